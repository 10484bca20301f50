//! Bits in, values out. Each kernel is written once, for all back ends.
//!
//! A kernel that consumes random bits is a [`fill::Kernel`] and runs in the loop
//! of `fill.rs`; `source.rs` lists them. One that rewrites a buffer
//! is a [`map::Map`].

mod blocks;
mod box_muller;
mod draw;
mod drawn;
mod entry;
mod exponential;
mod fill;
#[cfg(test)]
mod forced_bits_tests;
mod inverse_cdf;
mod log_normal;
pub(crate) mod map;
mod pipeline;
mod polar;
pub(crate) mod truncated;
mod uniform;
mod ziggurat;

pub(crate) use drawn::Drawn;
pub(crate) use entry::Compiled;
pub(crate) use fill::Scale;
