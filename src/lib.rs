#![no_std]
//! todo

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod backend;
mod distributions;
mod error;
mod float;
mod kernels;
mod math;
mod quantile;
mod real;
mod sampler;
mod simd;
#[cfg(all(feature = "std", any(unix, windows, target_os = "wasi")))]
mod thread_local;
mod xoshiro;

pub use rand_core;

pub use backend::Backend;
#[cfg(feature = "alloc")]
pub use distributions::MultivariateNormal;
pub use distributions::{
    Distribution, Exponential, LogNormal, Method, Normal, TruncatedNormal, Uniform,
};
pub use error::Error;
pub use float::Float;
pub use quantile::normal_quantile;
pub use sampler::Sampler;
#[cfg(all(feature = "std", any(unix, windows, target_os = "wasi")))]
pub use thread_local::fill_normal;
