//! Sine and cosine over half a turn, which needs no range reduction and no swap.

use super::coefficients::{COS_F32, COS_F64, SIN_F32, SIN_F64};
use crate::real::Real;
use crate::simd::{Register, Vector};

/// `K sin(x pi / 2)` and `K cos(x pi / 2)` for `x` in [-1, 1], where
/// `K = sqrt(2 ln 2)` turns `sqrt(-log2 u)` into a Box–Muller radius.
///
/// In powers of `w = 1 - x^2` every coefficient is positive, so the cosine is
/// above 0 even at the ends, and the sine is 0 only where `x` is.
///
/// WORST_SIN_COS
#[inline(always)]
pub(crate) fn scaled_sin_cos<F: Real, R: Register, const N: usize>(
    x: Vector<F, R, N>,
) -> [Vector<F, R, N>; 2] {
    let (sin, cos) = if F::SINGLE { (SIN_F32, COS_F32) } else { (SIN_F64, COS_F64) };
    let w = x.one_minus_square();
    [x * w.polynomial(sin), w.polynomial(cos)]
}
