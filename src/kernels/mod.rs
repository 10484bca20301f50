//! Bits in, values out: one formula a file, written once for all back ends.

pub(crate) mod box_muller;
pub(crate) mod draw;
pub(crate) mod each;
pub(crate) mod exponential;
pub(crate) mod inverse_cdf;
pub(crate) mod inversion;
pub(crate) mod keyed;
pub(crate) mod log_normal;
pub(crate) mod polar;
pub(crate) mod repeat;
pub(crate) mod sum;
pub(crate) mod uniform;
pub(crate) mod ziggurat;
