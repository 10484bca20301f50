//! The inverse of the normal distribution function.
//!
//! With `x = 2p - 1` and `w = -log2(4p(1 - p))`, the ratio `z / x` is a smooth
//! function of `w` (the change of variable is from Giles, "Approximating the
//! erfinv function"). One rational function of `w` reaches 3.9 deviations, which
//! is all but one lane in 10,000; a few polynomials in `sqrt(w)` cover the rest.

use super::coefficients::{
    QUANTILE_ABOVE_F32, QUANTILE_ABOVE_F64, QUANTILE_BELOW_F32, QUANTILE_BELOW_F64,
    QUANTILE_TAILS_F32, QUANTILE_TAILS_F64,
};
use super::log2_below;
use crate::real::Real;
use crate::simd::{Register, Vector, rare};

/// The `z` with `Phi(z) = p`, given `x = 2p - 1` and the normal float
/// `product = 4p(1 - p) 2^top`. Callers can form both without cancellation.
///
/// Worst relative error of `normal_quantile`, in EPSILON:
/// - `f32`: 3.59 at 7.695407e-5; unfused, 4.00 at 5.479271e-3.
/// - `f64`: 3.11 at 7.347902304608825e-4; unfused, 3.60 at 1.1313568441227046e-4.
#[inline(always)]
pub(crate) fn quantile<F: Real, R: Register, const N: usize>(
    x: Vector<F, R, N>,
    product: Vector<F, R, N>,
    top: i32,
) -> Vector<F, R, N> {
    quantile_of_log(x, log2_below(top, product))
}

/// The second half of [`quantile`], given `w`.
#[inline(always)]
pub(crate) fn quantile_of_log<F: Real, R: Register, const N: usize>(
    x: Vector<F, R, N>,
    w: Vector<F, R, N>,
) -> Vector<F, R, N> {
    let (above, below, tails) = if F::SINGLE {
        (QUANTILE_ABOVE_F32, QUANTILE_BELOW_F32, QUANTILE_TAILS_F32)
    } else {
        (QUANTILE_ABOVE_F64, QUANTILE_BELOW_F64, QUANTILE_TAILS_F64)
    };
    let mut ratio = w.polynomial(above) / w.polynomial(below);
    if w.greater(tails[0].0 * tails[0].0).any() {
        rare();
        // At the median, rounding can leave another lane just below 0.
        let root = w.max(0.0).sqrt();
        for &(start, middle, coefficients) in tails {
            let beyond = w.greater(start * start);
            if !beyond.any() {
                break;
            }
            ratio = beyond.select((root - middle).polynomial(coefficients), ratio);
        }
    }
    x * ratio
}
