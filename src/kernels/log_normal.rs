//! From normal samples to log-normal ones.

use crate::loops::map::Map;
use crate::math::exp;
use crate::real::Real;
use crate::simd::{Register, Vector};

/// `e^x`, but never 0.
#[derive(Clone, Copy)]
pub(crate) struct PositiveExp {
    /// Whether a subnormal would count as 0.
    pub(crate) flushing: bool,
    /// Whether a result can overflow, and is then the largest float.
    pub(crate) saturating: bool,
}

impl Map for PositiveExp {
    #[inline(always)]
    fn apply<F: Real, R: Register, const N: usize>(&self, x: Vector<F, R, N>) -> Vector<F, R, N> {
        // The last floats below the logarithms of the largest.
        let limit = if F::SINGLE { 88.722_831_726_074_22 } else { 709.782_712_893_384 };
        let floor = if self.flushing { 1 << F::FRACTION_BITS } else { 1 };
        let held = if self.saturating { x.min(limit) } else { x };
        let result = exp(held).max(x.splat(0.0).or_bits(floor));
        if self.saturating { x.greater(limit).select(F::LARGEST, result) } else { result }
    }
}
