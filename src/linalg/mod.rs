//! Factoring matrices and multiplying by them, with the same bits on every machine.

mod cholesky;
pub(crate) mod correlate;
pub(crate) mod covariance;
mod dense;
mod factor;
mod matrix;
pub(crate) mod precision;
mod repair;
mod room;
mod spectrum;
