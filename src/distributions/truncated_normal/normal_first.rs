//! The truncated normal by rejection, with one word a try.
//!
//! The first try is the word's ziggurat normal, folded if the interval lies on one side of the
//! mean. If it falls inside, it is the sample. Every other try is Robert's, in `robert.rs`, and so
//! is the first for an interval that is narrow or far. A try that stands has the right law,
//! whichever kind it is, so the mixture has too.

use super::interval::Interval;
use super::robert::{Robert, by_robert};
use crate::distributions::rejection::{CONSTANTS, Cases, Formula, Inputs, Proposal, Setup};
use crate::real::Real;
use crate::simd::{Doubles, Mask, Register};

/// The first try.
pub(super) struct NormalFirst;

/// The cases that a lane tries a normal, and that it skips that.
const NORMAL: Cases = 1;
const SKIPS: Cases = 2;
/// An interval that begins beyond so many deviations is far.
const FAR: f64 = 3.0;

impl Setup for NormalFirst {
    type Formula = Self;

    const PARAMETERS: usize = 4;
    const DERIVES: bool = false;

    #[cfg_attr(optimised, inline(always))]
    fn constants<R: Register, const N: usize>(
        parameters: [Doubles<R, N>; CONSTANTS],
    ) -> ([Doubles<R, N>; CONSTANTS], Cases) {
        let skips = is_narrow_or_far(parameters.into());
        (parameters, if skips.all() { SKIPS } else { NORMAL | (SKIPS * u8::from(skips.any())) })
    }
}

/// Narrow is under two deviations. The width itself could overflow, and half of it could be flushed
/// to 0, which would send a wide interval to Robert's tries, far from its mass.
#[cfg_attr(optimised, inline(always))]
fn is_narrow_or_far<R: Register, const N: usize>(
    Interval { mu, sigma, low, high }: Interval<Doubles<R, N>>,
) -> Mask<f64, R, N> {
    (low + sigma).greater(high - sigma) | (low - mu).max(mu - high).greater(sigma * FAR)
}

impl Formula for NormalFirst {
    const WORDS: usize = 1;
    const SQUEEZES: bool = false;

    type Retry = Robert;

    fn normals(_: Cases) -> u8 {
        1
    }

    #[inline(always)]
    fn is_a_retry(cases: Cases) -> bool {
        cases & NORMAL == 0
    }

    #[cfg_attr(optimised, inline(always))]
    fn propose<R: Register, const N: usize>(inputs: Inputs<R, N>) -> Proposal<R, N> {
        let interval @ Interval { mu, sigma, low, high } = Interval::of(inputs);
        let normal = by_normal(interval, inputs.normal(0));
        if inputs.are_shared() || inputs.cases & SKIPS == 0 {
            return normal;
        }
        let skips = is_narrow_or_far(interval);
        if !skips.any() {
            return normal;
        }
        // The other lanes get an interval that raises no flag.
        let (low, high) = (skips.select(low, mu), skips.select(high, mu));
        let sigma = skips.select(sigma, 1.0);
        let other = by_robert(Interval { mu, sigma, low, high }, inputs.word(0));
        Proposal {
            value: skips.select(other.value, normal.value),
            sure: skips & other.sure | !skips & normal.sure,
        }
    }
}

#[cfg_attr(optimised, inline(always))]
fn by_normal<R: Register, const N: usize>(
    interval: Interval<Doubles<R, N>>,
    z: Doubles<R, N>,
) -> Proposal<R, N> {
    let Interval { mu, sigma, low, high } = interval;
    let (least, most, offset) = (low - mu, high - mu, z * sigma);
    // On one side of the mean, the sign is cleared or set. Selects have the lower latency on plain
    // floats, and masks take fewer vector operations.
    // The differences are compared, since for `f32` the compiler turns `low < mu` into a branch.
    let (below, above) = (least.less(0.0), most.greater(0.0));
    let offset = if N == 1 {
        above.select(below.select(offset, offset.abs()), -0.0 - offset.abs())
    } else {
        offset.and_or(below.select(-0.0, 0.0).or_bits(!f64::SIGN_MASK), above.select(0.0, -0.0))
    };
    Proposal {
        value: interval.clamp(mu + offset),
        sure: !(offset.less(least) | offset.greater(most)),
    }
}
