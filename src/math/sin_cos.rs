//! Sine and cosine over a quarter turn, with no range reduction and no swap.

use super::coefficients::{COS_F32, COS_F64, SIN_F32, SIN_F64};
use crate::real::{Real, two_to};
use crate::simd::{Register, Vector};

/// `K cos(angle)` and `K sin(angle)`, where the angle runs from 0 to pi/2 as `k`
/// runs over the signed integers as wide as `F`. The factor `K = sqrt(2 ln 2)`
/// turns `sqrt(-log2 u)` into a Box–Muller radius. Both results are above 0.
///
/// With `angle = pi/4 + a`, they are `cos a - sin a` and `cos a + sin a` up to a
/// constant, so the polynomials need only cover `|a| <= pi/4`.
///
/// Worst error, in EPSILON times `K`:
/// - `f32`: 1.08 at 1955236096; unfused, 1.33 at 2010697344.
/// - `f64`: 1.10 at 9.195061319982961e18; unfused, 1.34 at 9.071585203135771e18.
#[inline(always)]
pub(crate) fn quarter_circle<F: Real, R: Register, const N: usize>(
    k: Vector<F, R, N>,
) -> [Vector<F, R, N>; 2] {
    // Only `f64` has the range to take the integer's scale into its coefficients.
    let (x, cos, sin) =
        if F::SINGLE { (k * two_to(-31), COS_F32, SIN_F32) } else { (k, COS_F64, SIN_F64) };
    let square = x * x;
    let (cos, sin_ratio) = (square.polynomial(cos), square.polynomial(sin));
    [x.neg_mul_add(sin_ratio, cos), x.mul_add(sin_ratio, cos)]
}
