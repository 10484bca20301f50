//! Fills slices with Gaussian random numbers at vector speed, from a plain release
//! build. **Not for cryptography.**
//!
//! ```
//! use simd_normal::{Method, Normal, Sampler};
//!
//! let mut buf = vec![0.0_f32; 4096]; // or f64
//! let mut sampler = Sampler::new(42);
//! sampler.fill_normal(&mut buf, 10.0, 2.0);
//! sampler.fill_with(&mut buf, &Normal::new(10.0, 2.0)?.with_method(Method::Ziggurat));
//! # Ok::<(), simd_normal::Error>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | fill with normals, with no seed | `fill_normal` |
//! | fill reproducibly | [`Sampler::new`], then [`fill_normal`](Sampler::fill_normal), [`fill_with`](Sampler::fill_with) or [`normal`](Sampler::normal) |
//! | draw one value at a time, fast | `Sampler::into_draws` |
//! | add noise to data | [`Sampler::add_with`] |
//! | give each element its own parameters | [`Elementwise`] |
//! | choose a distribution | [`Normal`], [`LogNormal`], [`TruncatedNormal`], `MultivariateNormal`, [`Uniform`], [`Exponential`] |
//! | turn your own uniforms into normals | [`normal_quantile`] |
//! | work in parallel | [`Sampler::stream`], [`Sampler::skip`], `Sampler::par_fill_with` |
//! | save and resume | `Sampler::to_bytes`, [`Sampler::from_bytes`] |
//!
//! A seed gives the same bits in every release, however the draws are split into
//! calls or threads, on every CPU with a [fused](Backend::is_fused) back end.
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! | --- | --- | --- |
//! | `std` | yes | the free `fill_normal`; without it the crate is `no_std` |
//! | `alloc` | yes | `Draws`, `MultivariateNormal` and `Sampler::to_bytes` |
//! | `rayon` | no | `Sampler::par_fill_normal` and `Sampler::par_fill_with` |
//! | `serde` | no | `Serialize` and `Deserialize` for [`Sampler`] |
//!
//! # Debug builds
//!
//! Unoptimised vector code is very slow. This gives a debug build fast kernels, and in
//! `profile.release` does the same for `opt-level = "z"`:
//!
//! ```toml
//! [profile.dev.package.simd-normal]
//! opt-level = 3
//! ```

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod aside;
mod backend;
mod distributions;
mod entries;
mod error;
mod float;
#[cfg(any(feature = "rayon", os_seeds))]
mod fork;
mod kernels;
mod key;
#[cfg(feature = "alloc")]
mod linalg;
mod loops;
mod math;
mod parameter;
mod philox;
mod position;
mod quantile;
#[cfg(any(feature = "rand", feature = "rand_09", feature = "rand_08"))]
mod rand_traits;
mod real;
mod sampler;
mod simd;
#[cfg(os_seeds)]
mod thread_local;
mod xoshiro;

pub use rand_core;

pub use backend::Backend;
#[cfg(feature = "alloc")]
pub use distributions::MultivariateNormal;
pub use distributions::{
    Distribution, Elementwise, Exponential, LogNormal, Method, Normal, StandardNormal,
    TruncatedNormal, Uniform,
};
pub use error::{Error, ErrorKind};
pub use float::Float;
pub use key::{Children, Ids, Key};
pub use parameter::Parameter;
pub use quantile::normal_quantile;
#[cfg(feature = "alloc")]
pub use sampler::Draws;
pub use sampler::Sampler;
#[cfg(os_seeds)]
pub use thread_local::fill_normal;

/// Compiles and runs the examples in the manual.
#[cfg(all(doctest, feature = "std"))]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/recipes.md")]
    struct Recipes;
    #[doc = include_str!("../docs/covariances.md")]
    struct Covariances;
    #[cfg(feature = "rayon")]
    #[doc = include_str!("../docs/parallel.md")]
    struct Parallel;
}
