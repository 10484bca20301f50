//! The gamma distribution, by Marsaglia and Tsang (2000), "A simple method for generating gamma
//! variables".
//!
//! For a shape `a` above 1, let `d = a - 1/3` and `c = 1 / (3 sqrt(d))`. A normal `z` gives
//! `t = cz` and `w = 1 + t`, and proposes `d w^3`. With a uniform `u`, that stands if `w > 0` and
//!
//! ```text
//! -ln(1 - u) > -3d (ln w - t + t^2/2 - t^3/3) = (tz)^2 / 3 * (1/4 - t/5 + t^2/6 - ...)
//! ```
//!
//! The left side is at least `u`, and the series is at most `1 / (4 min(1, w))`. So the value is
//! sure to stand if `12 u min(1, w) > (tz)^2`. This squeeze leaves about `1 / (36d)` of the lanes
//! pending, where the paper's leaves 8% at every shape.
//!
//! A shape below 1 takes the value for `a + 1`, times `U^(1/a)` for another uniform `U`.
//!
//! The shapes 1/2 and 1, where that is slowest, are half the sum of one or two squared normals.

use core::f64::consts::LN_2;
use core::marker::PhantomData;

use super::check_positive;
use super::rejection::{CONSTANTS, Cases, Formula, Inputs, Prepared, Proposal, Setup};
use crate::math::{exp2, minus_log2_of_sum};
use crate::parameter::Parameter;
use crate::real::two_to;
use crate::simd::{Doubles, Mask, Register};
use crate::{Elementwise, Error, Float};

/// The gamma distribution with a `shape` and a `scale`, and so with mean `shape * scale`.
///
/// It takes the place of `rand_distr::Gamma`, in a fill or on any generator of `rand`. A sample
/// takes two 64-bit words, and is the same on every CPU. An `f32` is the rounded `f64`.
///
/// The method is exact for every shape, and a sample is never NaN. It is 0 if it lies below the
/// least float: at shape 0.001 that is 47% of `f64` and 90% of `f32`, and it is rarer than one
/// in 10^19 from shape 0.06 (`f64`) or 0.43 (`f32`) on, at scale 1. It is infinite if it lies
/// above the largest float, which none does if `(2 * shape + 100) * scale` is finite. Above a
/// scale of about 10^290, a small shape also gives 0 for some values that would be subnormal: at
/// shape 0.001 and scale 10^300, 24.2% are 0 where 23.8% should be.
///
/// ```
/// use simd_normal::{Gamma, Sampler};
///
/// let mut buf = [0.0_f64; 1000];
/// Sampler::new(42).fill_with(&mut buf, &Gamma::new(2.5, 2.0)?);
/// assert!((4.5..5.5).contains(&(buf.iter().sum::<f64>() / 1000.0)));
/// # Ok::<(), simd_normal::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gamma<F> {
    prepared: Prepared,
    float: PhantomData<F>,
}

impl<F: Float> Gamma<F> {
    /// The gamma distribution with this `shape` and `scale`. For a rate, pass `1 / rate`. It is
    /// cheap enough to make a new one for each draw.
    ///
    /// # Errors
    ///
    /// If a parameter is NaN, infinite or not positive.
    #[inline]
    pub fn new(shape: F, scale: F) -> Result<Self, Error> {
        check_positive("shape", shape)?;
        check_positive("scale", scale)?;
        Ok(Self { prepared: Prepared::new::<Cubed, F, 2>([shape, scale]), float: PhantomData })
    }
}

impl<'a, F: Float> Elementwise<'a, F> {
    /// A [`Gamma`] for each element.
    ///
    /// ```
    /// use simd_normal::{Elementwise, Sampler};
    ///
    /// // A Gibbs step: each observation of a Student-t regression has a precision of its own.
    /// let (nu, counts, squares) = (4.0, [1.0, 3.0, 12.0], [0.2, 9.0, 11.0]);
    /// let shapes = counts.map(|n| (nu + n) / 2.0);
    /// let scales = squares.map(|sum| 2.0 / (nu + sum)); // a scale is 1 / rate
    ///
    /// let mut precisions = [[0.0; 3]; 10_000]; // that many steps, to test the mean
    /// let each = Elementwise::gamma(&shapes, &scales)?.cycled();
    /// Sampler::new(42).fill_with(precisions.as_flattened_mut(), &each);
    /// let mean = precisions.iter().map(|step| step[1]).sum::<f64>() / 10_000.0;
    /// assert!((mean - shapes[1] * scales[1]).abs() < 0.015);
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the slices differ in length, or [`Gamma::new`] refuses an element's parameters.
    pub fn gamma(
        shape: impl Into<Parameter<'a, F>>,
        scale: impl Into<Parameter<'a, F>>,
    ) -> Result<Self, Error> {
        Self::new::<Gamma<F>, 2>([shape.into(), scale.into()])
    }
}

by_rejection!(Gamma, Cubed, "gamma", [shape, scale]);

/// Marsaglia and Tsang's cubed normal.
pub(super) struct Cubed;

// The constants.
/// `d`; for squares, the weight of the second.
const D: usize = 0;
/// `c`; 0 for squares.
const C: usize = 1;
/// `-1 / (2a)` for a shape below 1, and else 0.
const POWER: usize = 2;
const SCALE: usize = 3;

// The cases.
const CUBE: Cases = 1;
const BELOW_ONE: Cases = 2;
const SQUARE: Cases = 4;
const SECOND_SQUARE: Cases = 8;

/// A smaller shape gives the same samples as this one: all lie below the least float.
pub(super) const LEAST_SHAPE: f64 = two_to(-100);
/// The leading bits of `u` that the squeeze reads.
const COARSE_BITS: u32 = 16;

/// A third of the series above, as far as `|t|` below 1/32 needs it.
const SERIES: [f64; 8] = {
    let (mut terms, mut power) = ([0.0; _], 0);
    while power < terms.len() {
        terms[power] = if power % 2 == 0 { 1.0 } else { -1.0 } / (3 * (power + 4)) as f64;
        power += 1;
    }
    terms
};

impl Setup for Cubed {
    type Formula = Self;

    const PARAMETERS: usize = 2;

    #[cfg_attr(optimised, inline(always))]
    fn constants<R: Register, const N: usize>(
        [shape, scale, ..]: [Doubles<R, N>; CONSTANTS],
    ) -> ([Doubles<R, N>; CONSTANTS], Cases) {
        constants(shape, scale)
    }
}

#[cfg_attr(optimised, inline(always))]
pub(super) fn constants<R: Register, const N: usize>(
    shape: Doubles<R, N>,
    scale: Doubles<R, N>,
) -> ([Doubles<R, N>; CONSTANTS], Cases) {
    if !shape.less(1.0_f64.next_up()).any() {
        let d = shape - 1.0 / 3.0;
        return ([d, (1.0 / 3.0) / d.sqrt(), shape.splat(0.0), scale], CUBE);
    }
    let (from_one, from_half) = ((shape - 1.0).abs(), (shape - 0.5).abs());
    let cube = from_one.min(from_half).greater(0.0);
    let below_one = cube.select(shape, 1.0).less(1.0);
    let d = shape + below_one.select(2.0 / 3.0, -1.0 / 3.0);
    let c = cube.select((1.0 / 3.0) / d.sqrt(), 0.0);
    let power = below_one.select(-0.5 / shape.max(LEAST_SHAPE), 0.0);
    let case = |needed: bool, case| Cases::from(needed) * case;
    let cases = case(cube.any(), CUBE)
        | case(below_one.any(), BELOW_ONE)
        | case(from_half.min(from_one).less(LEAST_SHAPE).any(), SQUARE)
        | case(from_one.less(LEAST_SHAPE).any(), SECOND_SQUARE);
    ([cube.select(d, shape - 0.5), c, power, scale], cases)
}

/// A proposal in factors, since their product may underflow where a caller's result does not.
/// It is `body * scale * 4^exponent`.
pub(super) struct Factors<R: Register, const N: usize> {
    /// It may be 0 or negative where it does not stand.
    pub(super) body: Doubles<R, N>,
    pub(super) scale: Doubles<R, N>,
    /// Never above 0.
    pub(super) exponent: Option<Doubles<R, N>>,
    pub(super) sure: Mask<f64, R, N>,
}

/// The leading bits of `u`, as an integer.
///
/// The first word is `z` and the second is `U`, so `u` is the xor of their last bits. Each word
/// masks the other: `u` is independent of `z`, and independent of `U`.
#[cfg_attr(optimised, inline(always))]
fn coarse<R: Register, const N: usize>(inputs: Inputs<R, N>) -> Doubles<R, N> {
    inputs.word(0).shr_words(13).xor_bits(inputs.word(1)).and_bits((1 << COARSE_BITS) - 1)
}

/// Half the sum of the squares of one or two normals.
#[cfg_attr(optimised, inline(always))]
fn squares<R: Register, const N: usize>(inputs: Inputs<R, N>, z: Doubles<R, N>) -> Doubles<R, N> {
    let first = z * z * 0.5;
    if inputs.cases & SECOND_SQUARE == 0 {
        return first;
    }
    let other = inputs.normal(1);
    first + other * other * inputs.constant(D).min(0.5)
}

#[cfg_attr(optimised, inline(always))]
pub(super) fn factors<R: Register, const N: usize>(inputs: Inputs<R, N>) -> Factors<R, N> {
    let z = inputs.normal(0);
    if inputs.cases & CUBE == 0 {
        let (body, sure) = (squares(inputs, z), z.splat(0.0).less(1.0));
        return Factors { body, scale: inputs.constant(SCALE), exponent: None, sure };
    }
    let t = inputs.constant(C) * z;
    let (w, tz) = (t + 1.0, t * z);
    let u = coarse(inputs).or_bits(two_to(52).to_bits()) - two_to(52);
    // The two are equal. Without vectors `min` can be a branch, and here half would be mispredicted.
    let least = if cfg!(vectors) { w.min(1.0) } else { (t - t.abs()) * 0.5 + 1.0 };
    let sure = (u * least).greater(tz * tz * (two_to(COARSE_BITS as i32) / 12.0));
    // The last factor makes up for the rounding of all three, or a large shape would skip floats.
    let mut body = inputs.constant(D) * (w * w) * (w + (t - (w - 1.0)) * 3.0);
    if inputs.cases & SQUARE != 0 {
        body = inputs.constant(C).greater(0.0).select(body, squares(inputs, z));
    }
    let mut exponent = None;
    if inputs.cases & BELOW_ONE != 0 {
        // As a signed number, `U` is fine near both 0 and 1.
        let signed = inputs.word(1).int_to_float() + 0.5;
        let whole = two_to(63) - signed.splat(two_to(63)).times_sign_of(signed);
        exponent = Some(minus_log2_of_sum(64, whole, signed) * inputs.constant(POWER));
    }
    Factors { body, scale: inputs.constant(SCALE), exponent, sure }
}

impl Formula for Cubed {
    const WORDS: usize = 2;
    const SQUEEZES: bool = true;

    type Retry = Self;

    fn normals(cases: Cases) -> u8 {
        if cases & SECOND_SQUARE == 0 { 0b01 } else { 0b11 }
    }

    #[cfg_attr(optimised, inline(always))]
    fn propose<R: Register, const N: usize>(inputs: Inputs<R, N>) -> Proposal<R, N> {
        let Factors { body, scale, exponent, sure } = factors(inputs);
        let Some(exponent) = exponent else { return Proposal { value: body * scale, sure } };
        let root = exp2(exponent.max(-1023.0));
        Proposal { value: (body * root) * (scale * root), sure }
    }

    #[cfg_attr(optimised, inline(always))]
    fn accepts<R: Register, const N: usize>(
        inputs: Inputs<R, N>,
        more: Doubles<R, N>,
    ) -> Mask<f64, R, N> {
        let bits =
            coarse(inputs).shl_words(52 - COARSE_BITS).xor_bits(more.shr_words(12 + COARSE_BITS));
        let u = bits.or_bits(1_f64.to_bits()) - (1.0 - two_to(-53));
        let exponential = minus_log2_of_sum(0, u.splat(1.0), 0.0 - u) * LN_2;

        let z = inputs.normal(0);
        let t = inputs.constant(C) * z;
        // The logarithm cancels against the powers of a small `t`, so there the series is used.
        let near = (t * z) * (t * z) * t.polynomial_in_tree(&SERIES);
        let small = t.abs().less(two_to(-5));
        // At this least `t` the bound is above 69, which no exponential here reaches.
        let t = t.max(-1.0 + two_to(-53));
        let minus_log = minus_log2_of_sum(0, t.splat(1.0), t) * LN_2;
        let far = (minus_log + t * (1.0 + t * (-0.5 + t * (1.0 / 3.0)))) * 3.0 * inputs.constant(D);
        exponential.greater(small.select(near, far))
    }
}
