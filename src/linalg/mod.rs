//! Factoring matrices and multiplying by them, with the same bits on every machine.

mod cholesky;
pub(crate) mod correlate;
pub(crate) mod covariance;
mod dense;
pub(crate) mod factor;
pub(crate) mod lower;
mod matrix;
pub(crate) mod memory;
mod pivoted;
pub(crate) mod planar;
pub(crate) mod precision;
mod repair;
pub(crate) mod small;
mod spectrum;
