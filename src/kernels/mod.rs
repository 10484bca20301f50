//! Bits in, values out. Each kernel is written once, for all back ends.
//!
//! A kernel that consumes random bits is a [`fill::Kernel`] and runs in the loop
//! of `fill.rs`. One that rewrites a buffer is a [`map::Map`].

mod blocks;
mod box_muller;
#[cfg(feature = "alloc")]
pub(crate) mod correlate;
mod draw;
mod entry;
mod exponential;
mod fill;
#[cfg(test)]
mod forced_bits;
mod inverse_cdf;
mod log_normal;
pub(crate) mod map;
mod polar;
pub(crate) mod stream;
pub(crate) mod truncated;
mod uniform;

pub(crate) use entry::Compiled;
pub(crate) use fill::Scale;
