//! The normal's hazard `h(z) = phi(z) / Q(z)`, where `Q` is the mass above `z`.
//!
//! It is `z + g(z)`, and one rational function gives the excess `g` from -1/4 on.

use super::coefficients::{EXCESS_ABOVE_F64, EXCESS_BELOW_F64};
use super::exp_in_parts;
use crate::simd::{Doubles, Register, unrolled};

/// `g(a)`, and the divided difference `(g(a + t) - g(a)) / t`, which does not cancel however
/// small `t` is.
#[inline(always)]
pub(crate) fn excess<R: Register, const N: usize>(
    a: Doubles<R, N>,
    t: Doubles<R, N>,
) -> [Doubles<R, N>; 2] {
    const { assert!(EXCESS_BELOW_F64.len() <= 11) };
    let [above, above_slope] = with_slope(a, a + t, EXCESS_ABOVE_F64);
    let [below, below_slope] = with_slope(a, a + t, EXCESS_BELOW_F64);
    let value = above / below;
    [value, value.neg_mul_add(below_slope, above_slope) / t.mul_add(below_slope, below)]
}

/// A polynomial at `from`, and its divided difference from there to `to`, by Horner's rule twice.
#[inline(always)]
fn with_slope<R: Register, const N: usize>(
    from: Doubles<R, N>,
    to: Doubles<R, N>,
    coefficients: &[f64],
) -> [Doubles<R, N>; 2] {
    let last = coefficients.len() - 1;
    let mut slope = from.splat(coefficients[last]);
    let mut value = from.mul_add(slope, coefficients[last - 1]);
    // As a loop, it would pass its registers through memory.
    unrolled!(step in ..9, up to 16 => if step + 2 <= last {
        slope = slope.mul_add(to, value).barrier();
        value = value.mul_add(from, coefficients[last - 2 - step]);
    });
    [value, slope]
}

/// `2 Q(z) = 2 phi(z) / h(z)`, for `z` from 0 to 37.
#[inline(always)]
pub(crate) fn twice_tail<R: Register, const N: usize>(z: Doubles<R, N>) -> Doubles<R, N> {
    const SQRT_2_OVER_PI: f64 = 0.797_884_560_802_865_4;
    let [power, rest] = exp_in_parts(z * z * -0.5);
    let (above, below) =
        (z.polynomial_in_pairs(EXCESS_ABOVE_F64), z.polynomial_in_pairs(EXCESS_BELOW_F64));
    power.mul_add(rest, power) * (below * SQRT_2_OVER_PI / z.mul_add(below, above))
}
