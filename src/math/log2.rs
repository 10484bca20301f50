//! The logarithm, in base 2 so that the exponent adds in without a product.

use core::f64::consts::FRAC_1_SQRT_2;

use super::coefficients::{LOG2_F32, LOG2_F64};
use crate::real::Real;
use crate::simd::{Register, Vector};

/// `top - log2(x)`, for positive normal `x`. For `x` below `2^top` the result is
/// above 0 and its error is relative, however near `x` comes.
///
/// Worst relative error, in EPSILON, with `top` = 1:
/// - `f32`: 2.25 at 1.9999572, fused or not.
/// - `f64`: 2.35 at 1.4142135623698617; unfused, 2.62 at 1.4142135623668313.
#[inline(always)]
pub(crate) fn log2_below<F: Real, R: Register, const N: usize>(
    top: i32,
    x: Vector<F, R, N>,
) -> Vector<F, R, N> {
    log2_evaluate(log2_reduce(top, x))
}

/// A logarithm that is half done.
#[derive(Clone, Copy)]
pub(crate) struct ReducedLog<V> {
    /// The polynomial's argument.
    argument: V,
    octaves: V,
}

/// The first half of [`log2_below`].
#[inline(always)]
pub(crate) fn log2_reduce<F: Real, R: Register, const N: usize>(
    top: i32,
    x: Vector<F, R, N>,
) -> ReducedLog<Vector<F, R, N>> {
    if F::SINGLE {
        // x = (1 - t/2) 2^(e+1) with t in (0, 1]. Neither part of the logarithm
        // is negative, so nothing cancels.
        let t = 2.0 - x.and_bits(F::FRACTION_MASK).or_bits(1_f32.to_bits().into());
        ReducedLog { argument: t, octaves: x.octaves_below(top - 1) }
    } else {
        // p is the power of two within a factor sqrt(2) of x, and
        // p / x = (1 + s) / (1 - s). The division halves the degree.
        let p = nearest_power(x);
        ReducedLog { argument: (p - x) / (p + x), octaves: p.octaves_below(top) }
    }
}

/// The second half of [`log2_below`].
#[inline(always)]
pub(crate) fn log2_evaluate<F: Real, R: Register, const N: usize>(
    ReducedLog { argument, octaves }: ReducedLog<Vector<F, R, N>>,
) -> Vector<F, R, N> {
    let ratio = if F::SINGLE {
        argument.polynomial(LOG2_F32)
    } else {
        (argument * argument).polynomial(LOG2_F64)
    };
    argument.mul_add(ratio, octaves)
}

/// The power of two within a factor sqrt(2) of an `f64`.
#[inline(always)]
fn nearest_power<F: Real, R: Register, const N: usize>(x: Vector<F, R, N>) -> Vector<F, R, N> {
    x.add_word(1_f64.to_bits() - FRAC_1_SQRT_2.to_bits()).and_bits(F::EXPONENT_MASK)
}

/// `top - log2(whole + part)`, where `whole` is 0 or `2^top` and the sum is positive. The sum
/// is not rounded, so the error is relative however small `part` is. Nothing is fused.
///
/// Its relative error is below 3 EPSILON.
#[inline(always)]
pub(crate) fn minus_log2_of_sum<R: Register, const N: usize>(
    top: i32,
    whole: Vector<f64, R, N>,
    part: Vector<f64, R, N>,
) -> Vector<f64, R, N> {
    let [s, octaves] = reduce_sum(top, whole, part);
    s * (s * s).polynomial_in_tree(LOG2_F64) + octaves
}

/// The `s` and the `octaves` for which [`minus_log2_of_sum`] is their [`log2_of_ratio`].
#[inline(always)]
pub(crate) fn reduce_sum<R: Register, const N: usize>(
    top: i32,
    whole: Vector<f64, R, N>,
    part: Vector<f64, R, N>,
) -> [Vector<f64, R, N>; 2] {
    let x = whole + part;
    let p = nearest_power(x);
    [(p - whole - part) / (p + x), p.octaves_below(top)]
}

/// `log2((1 + s) / (1 - s)) + octaves`, for `|s|` up to 0.17.
#[inline(always)]
pub(crate) fn log2_of_ratio<R: Register, const N: usize>(
    [s, octaves]: [Vector<f64, R, N>; 2],
) -> Vector<f64, R, N> {
    s.mul_add((s * s).polynomial_in_pairs(LOG2_F64), octaves)
}
