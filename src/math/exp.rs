//! The exponential function.

use core::f64::consts::{LN_2, LOG2_E};

use super::coefficients::{EXP_F32, EXP_F64};
use crate::real::{Real, two_to};
use crate::simd::{Register, Vector};

/// ln 2 to 15 bits, so that its product with an exponent is exact in `f32` too.
const LN_2_HIGH: f64 = (LN_2 * 32768.0) as u32 as f64 / 32768.0;
/// ln 2 less `LN_2_HIGH`.
const LN_2_LOW: f64 = 1.428_606_820_309_417_3e-6;

/// `e^x`, for `x` up to the logarithm of the largest float. Results go down
/// through the subnormals to 0.
///
/// Worst relative error, in EPSILON (a subnormal counts as the least normal):
/// - `f32`: 0.86 at -87.69625; unfused, 0.82 at 5.2001858.
/// - `f64`: 0.62 at -96.75259468572858; unfused, 0.81 at -661.6002912802261.
#[inline(always)]
pub(crate) fn exp<F: Real, R: Register, const N: usize>(x: Vector<F, R, N>) -> Vector<F, R, N> {
    let x = x.max(if F::SINGLE { -105.0 } else { -746.0 });
    // x = k ln 2 + r, with |r| at most ln(2) / 2.
    let k = round(x * LOG2_E);
    let r = k.mul_add(-LN_2_LOW, k.mul_add(-LN_2_HIGH, x));
    // 2^k itself may be out of range, but its halves are not.
    let half = round(k * 0.5);
    r.polynomial(if F::SINGLE { EXP_F32 } else { EXP_F64 }) * power(half) * power(k - half)
}

/// `e^x` of one float, where `|x|` is at most [`ordinary_within`]. Nothing is fused.
///
/// The reduction and the polynomial are those of [`exp`]. With no other lanes to work on, the
/// time is that of the longest chain of operations, so the terms are summed in a tree (Estrin).
///
/// Its relative error is below 1 EPSILON.
#[inline(always)]
pub(crate) fn exp_of_one<F: Real>(x: F) -> F {
    let (of, c) = (F::narrow, if F::SINGLE { EXP_F32 } else { EXP_F64 });
    let shift = of(shifter::<F>() + f64::from(F::BIAS));
    let shifted = x * of(LOG2_E) + shift;
    let k = shifted - shift;
    let r = x - k * of(LN_2_HIGH) - k * of(LN_2_LOW);
    let (r2, pair) = (r * r, |power: usize| of(c[power]) + of(c[power + 1]) * r);
    let r4 = r2 * r2;
    let high = if F::SINGLE { of(c[6]) } else { pair(6) + pair(8) * r2 + pair(10) * r4 };
    // The first two coefficients are 1.
    let sum = of(1.0) + (r + r2 * (pair(2) + pair(4) * r2 + high * r4));
    sum * F::with_bits(shifted.bits() << F::FRACTION_BITS)
}

/// `e^x` as `power * (1 + rest)`, for `|x|` up to 708, so that `e^x - 1` need not cancel.
#[inline(always)]
pub(crate) fn exp_in_parts<R: Register, const N: usize>(
    x: Vector<f64, R, N>,
) -> [Vector<f64, R, N>; 2] {
    let shift = shifter::<f64>() + f64::from(f64::BIAS);
    let shifted = x.mul_add(LOG2_E, shift);
    let k = shifted - shift;
    let r = k.mul_add(-LN_2_LOW, k.mul_add(-LN_2_HIGH, x));
    [
        shifted.shl_words(f64::FRACTION_BITS),
        (r * r).mul_add(r.polynomial_in_pairs(&EXP_F64[2..]), r),
    ]
}

/// `2^x`, for `|x|` up to 1023. It is 0 below -1022.5, and exactly 1 at 0. Nothing is fused.
///
/// Its relative error is below 2 EPSILON, down to -1022.
#[inline(always)]
pub(crate) fn exp2<R: Register, const N: usize>(x: Vector<f64, R, N>) -> Vector<f64, R, N> {
    let shift = shifter::<f64>() + f64::from(f64::BIAS);
    let shifted = x + shift;
    /// Those of `e^r`, for `r` in units of ln 2.
    const COEFFICIENTS: [f64; EXP_F64.len()] = {
        let (mut all, mut at, mut unit) = ([0.0; _], 0, 1.0);
        while at < EXP_F64.len() {
            (all[at], unit) = (EXP_F64[at] * unit, unit * LN_2);
            at += 1;
        }
        all
    };
    (x - (shifted - shift)).polynomial_in_tree(&COEFFICIENTS)
        * shifted.shl_words(f64::FRACTION_BITS)
}

/// Up to this `|x|`, both `e^x` and the power of two in it are normal floats.
#[inline(always)]
pub(crate) fn ordinary_within<F: Real>() -> f64 {
    if F::SINGLE { 87.0 } else { 708.0 }
}

/// The last float below the logarithm of the largest.
#[inline(always)]
pub(crate) fn last_logarithm<F: Real>() -> f64 {
    if F::SINGLE { 88.722_831_726_074_22 } else { 709.782_712_893_384 }
}

/// A sum with this has its units in the last place.
#[inline(always)]
fn shifter<F: Real>() -> f64 {
    1.5 * two_to(F::FRACTION_BITS as i32)
}

#[inline(always)]
fn round<F: Real, R: Register, const N: usize>(x: Vector<F, R, N>) -> Vector<F, R, N> {
    x + shifter::<F>() - shifter::<F>()
}

/// `2^k`, for whole `k` in the normal range.
#[inline(always)]
fn power<F: Real, R: Register, const N: usize>(k: Vector<F, R, N>) -> Vector<F, R, N> {
    (k + (shifter::<F>() + f64::from(F::BIAS)))
        .shl_words(F::FRACTION_BITS)
        .and_bits(F::EXPONENT_MASK)
}
