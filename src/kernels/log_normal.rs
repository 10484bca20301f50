//! From normal samples to log-normal ones.

use super::map::Map;
use crate::math::exp;
use crate::real::Real;
use crate::simd::{Register, Vector};

/// `e^x`, but never 0.
pub(super) struct PositiveExp;

impl Map for PositiveExp {
    #[inline(always)]
    fn apply<F: Real, R: Register, const N: usize>(&self, x: Vector<F, R, N>) -> Vector<F, R, N> {
        exp(x).max(F::SMALLEST)
    }
}
