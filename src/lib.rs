//! Gaussian random numbers at vector speed, from a plain release build, with gamma, chi-square
//! and Student's t. **Not for cryptography.**
//!
//! There are three ways in. Which one fits depends on where your random bits come from.
//!
//! ```
//! use simd_normal::{Key, Normal, Sampler};
//!
//! // You own the generator. This is the fastest.
//! let mut buf = vec![0.0_f64; 3000]; // or f32
//! Sampler::new(42).fill_normal(&mut buf, 10.0, 2.0);
//!
//! // You borrow a generator, and would otherwise use `rand_distr`.
//! # #[cfg(feature = "rand")] {
//! use rand::prelude::*;
//! let x: f64 = SmallRng::seed_from_u64(42).sample(Normal::new(10.0, 2.0)?);
//! # }
//!
//! // You key your noise: three values for each of 1,000 particles, at time step 7.
//! Key::new(42).child(7).children(0..1000).fill_normal(&mut buf, 0.0, 0.1);
//! # Ok::<(), simd_normal::Error>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | fill a buffer from a seed | [`Sampler::new`], then [`fill_normal`](Sampler::fill_normal) or [`fill_with`](Sampler::fill_with) |
//! | fill a buffer with no seed | the free `fill_normal` and `fill_with` |
//! | take one value at a time in your own loop | `Sampler::into_draws` |
//! | sample on any generator of `rand` | [`StandardNormal`], [`Normal`], [`LogNormal`], [`TruncatedNormal`], [`Gamma`], [`ChiSquared`], [`StudentT`] |
//! | get noise that does not depend on order or threads | [`Key`]; for any distribution, [`Key::rng`] |
//! | add noise to data | [`Sampler::add_with`] |
//! | give each element its own parameters | [`Elementwise`] |
//! | fill from another distribution | [`LogNormal`], [`TruncatedNormal`], `MultivariateNormal`, [`Gamma`], [`ChiSquared`], [`StudentT`], [`Uniform`], [`Exponential`] |
//! | turn your own uniforms into normals | [`normal_quantile`] |
//! | share a sampler's work among threads | [`Sampler::stream`], [`Sampler::skip`], `Sampler::par_fill_with` |
//! | save and resume | `Sampler::to_bytes`, [`Sampler::from_bytes`] |
//!
//! A seed gives the same values throughout a minor version, however you split the work into calls or
//! threads. The ziggurat, the gamma family, [`TruncatedNormal::by_rejection`], keys and borrowed
//! generators are also the same on every CPU. For the rest, see [`Backend::is_fused`].
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! | --- | --- | --- |
//! | `std` | yes | the free `fill_normal` and `fill_with`, and `Sampler::from_os`; without it the crate is `no_std` |
//! | `alloc` | yes | `Draws`, `MultivariateNormal` and `Sampler::to_bytes` |
//! | `rand` | yes | `Distribution` of `rand` 0.10 |
//! | `rand_09`, `rand_08` | no | the same for `rand` 0.9 and 0.8, with [`Sampler`] and [`KeyRng`] as their generators |
//! | `rayon` | no | `Sampler::par_fill_normal` and `Sampler::par_fill_with` |
//! | `serde` | no | `Serialize` and `Deserialize` for [`Sampler`] and [`Key`] |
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
#[cfg(any(feature = "rand_09", feature = "rand_08"))]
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
    ChiSquared, Distribution, Elementwise, Exponential, Gamma, LogNormal, Method, Normal,
    StandardNormal, StudentT, TruncatedNormal, Uniform,
};
pub use error::{Error, ErrorKind};
pub use float::Float;
pub use key::{Children, Ids, Key, KeyRng};
pub use parameter::Parameter;
pub use quantile::normal_quantile;
#[cfg(feature = "alloc")]
pub use sampler::Draws;
pub use sampler::Sampler;
#[cfg(os_seeds)]
pub use thread_local::{fill_normal, fill_with};

/// Compiles and runs the examples in the manual.
#[cfg(all(doctest, feature = "std", feature = "rand"))]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/recipes.md")]
    struct Recipes;
    #[doc = include_str!("../docs/covariances.md")]
    struct Covariances;
    #[doc = include_str!("../docs/reproducibility.md")]
    struct Reproducibility;
    #[cfg(feature = "rayon")]
    #[doc = include_str!("../docs/parallel.md")]
    struct Parallel;
}
