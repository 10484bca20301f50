//! The inverse of the normal distribution function.
//!
//! With `x = 2p - 1` and `w = -log2(4p(1 - p))`, the ratio `z / x` is a smooth
//! function of `w` (the change of variable is from Giles, "Approximating the
//! erfinv function"). One polynomial in `w` reaches 3.9 deviations, which is all
//! but one lane in 10,000; a few in `sqrt(w)` cover the rest.

use super::coefficients::{
    QUANTILE_CENTRE_F32, QUANTILE_CENTRE_F64, QUANTILE_TAILS_F32, QUANTILE_TAILS_F64,
};
use super::log2_below;
use crate::real::Real;
use crate::simd::{Register, Vector};

/// The `z` with `Phi(z) = p`, given `x = 2p - 1` and the normal float
/// `product = 4p(1 - p) 2^top`. Callers can form both without cancellation.
///
/// WORST_QUANTILE
#[inline(always)]
pub(crate) fn quantile<F: Real, R: Register, const N: usize>(
    x: Vector<F, R, N>,
    product: Vector<F, R, N>,
    top: i32,
) -> Vector<F, R, N> {
    let (centre, tails) = if F::SINGLE {
        (QUANTILE_CENTRE_F32, QUANTILE_TAILS_F32)
    } else {
        (QUANTILE_CENTRE_F64, QUANTILE_TAILS_F64)
    };
    let w = log2_below(top, product);
    let centre_end = tails[0].0 * tails[0].0;
    let mut ratio = (w - centre_end / 2.0).polynomial(centre);
    if w.greater(centre_end).any() {
        let root = w.sqrt();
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
