//! How a kernel runs over a buffer.
//!
//! A kernel that consumes random bits is a [`fill::Kernel`], mostly by way of
//! [`blocks::FixedRate`] or [`pipeline::Staged`]. One that rewrites a buffer is a [`map::Map`].

pub(crate) mod blocks;
pub(crate) mod fill;
pub(crate) mod map;
pub(crate) mod pipeline;
