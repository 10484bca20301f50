//! From normal samples to log-normal ones.

use crate::loops::map::Map;
use crate::math::{exp, last_logarithm};
use crate::real::Real;
use crate::simd::{Register, Vector};

/// `e^x`, but never 0 or infinite.
#[derive(Clone, Copy)]
pub(crate) struct PositiveExp {
    /// Whether a subnormal would count as 0.
    pub(crate) flushing: bool,
}

impl Map for PositiveExp {
    #[inline(always)]
    fn apply<F: Real, R: Register, const N: usize>(&self, x: Vector<F, R, N>) -> Vector<F, R, N> {
        let floor = if self.flushing { 1 << F::FRACTION_BITS } else { 1 };
        exp(x.min(last_logarithm::<F>())).max(x.splat(0.0).or_bits(floor))
    }
}
