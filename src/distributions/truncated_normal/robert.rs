//! One try of Robert (1995), "Simulation of truncated normal variables", from one word.
//!
//! Mirror the interval so that its start `a`, in deviations, is the bound nearer the mean, and let
//! `w` be its width. A uniform `p` proposes a distance `y` from the start, which stands with the
//! chance `e^-q`:
//!
//! | Proposal | `y` | `q` |
//! | --- | --- | --- |
//! | uniform | `w p` | `((a + y)^2 - max(a, 0)^2) / 2` |
//! | exponential of rate `a + d` | `-ln(p) / (a + d)`, if at most `w` | `(y - d)^2 / 2` |
//!
//! Three things make it faster, and it stays exact:
//!
//! - Any `d` will do. A piecewise linear one is nearly as good as Robert's best, and needs no
//!   square root, nor `a^2`, which could overflow.
//! - The logarithm is a short polynomial, so the proposal is only nearly exponential. Its density
//!   is known, though, and the chance to stand is multiplied by the ratio of the two, [`weight`].
//! - The whole word gives `p`. Its last 12 bits, which move `p` by under 2^-52, are also the
//!   leading bits of the uniform that decides. With a rough `e^-q` they decide 499 tries in 500.
//!
//! One at a time, the latency of this chain limits it. It does not gain from a branch for each
//! proposal, or from running in an SSE2 register.

use core::f64::consts::{LN_2, LOG2_E};

use super::interval::Interval;
use crate::distributions::rejection::{Cases, Formula, Inputs, Proposal, SplitMix};
use crate::math::exp2;
use crate::real::{Real, two_to};
use crate::simd::{Doubles, Mask, Register, rare};

pub(super) struct Robert;

/// No exponential proposal reaches so many deviations.
const ENDLESS: f64 = 128.0;
/// With a greater `sigma`, the width or a distance could overflow.
const HUGE: f64 = two_to(1000);
const COARSE_BITS: u32 = 12;
/// The most that the coarse uniform differs from the fine one.
const COARSE_ERROR: f64 = two_to(-1 - COARSE_BITS as i32);
const ONE: u64 = 1_f64.to_bits();

impl Formula for Robert {
    const WORDS: usize = 1;
    const SQUEEZES: bool = false;

    type Retry = Self;

    fn normals(_: Cases) -> u8 {
        0
    }

    #[cfg_attr(optimised, inline(always))]
    fn propose<R: Register, const N: usize>(inputs: Inputs<R, N>) -> Proposal<R, N> {
        by_robert(Interval::of(inputs), inputs.word(0))
    }
}

#[cfg_attr(optimised, inline(always))]
pub(super) fn by_robert<R: Register, const N: usize>(
    interval: Interval<Doubles<R, N>>,
    word: Doubles<R, N>,
) -> Proposal<R, N> {
    let Interval { mut mu, mut sigma, mut low, mut high } = interval;
    let mut gain = mu.splat(1.0);
    // With a smaller mean, no bound is further from it than the largest float.
    let huge = (mu.abs() - two_to(969)).max(sigma - HUGE).greater(0.0);
    let varies = sigma.greater(0.0);
    if (huge | !varies).any() {
        rare();
        gain = huge.select(256.0, 1.0);
        (mu, low, high) = (mu / gain, low / gain, high / gain);
        // A `sigma` is 0 here only if it has underflowed, or if the thread counts a subnormal as 0.
        sigma = (sigma / gain).greater(0.0).select(sigma / gain, f64::MIN_POSITIVE);
    }
    let (above, below) = (low - mu, mu - high);
    // `side` is negative if the interval is mirrored.
    let (side, width) = (above - below, (high - low).min(sigma * ENDLESS));
    let (a, w) = (above.max(below) / sigma, width / sigma);
    let d = (1.0 - a * 0.3).max((0.5 - a).max(0.0));
    let rate = a + d;
    let uniform = (w * rate).less(d * 0.75 + 1.0);

    let coarse = coarse_bits(word).or_bits(ONE) - (1.0 - COARSE_ERROR);
    let p = (word.shr_words(12).or_bits(ONE) - 1.0) + coarse * two_to(-52);
    let (mut distance, mut q, mut inside) = (p, p, uniform);
    if uniform.any() {
        let y = w * p;
        let from_peak = y + a.min(0.0);
        (distance, q) = (width * p, from_peak * from_peak * 0.5 + y * a.max(0.0));
    }
    if !uniform.all() {
        let y = (p.octaves_below(-1) + near_log2(place_in_octave(p))) * (LN_2 / rate);
        let own = (y - d) * (y - d) * 0.5;
        inside = uniform | !y.greater(w);
        (distance, q) = if uniform.any() {
            (uniform.select(distance, y * sigma), uniform.select(q, own))
        } else {
            (y * sigma, own)
        };
    }
    let x = side.less(0.0).select(high, low) + distance.times_sign_of(side);
    let sure = match roughly_stands(coarse, q) {
        Some(sure) => sure,
        None => {
            rare();
            let weight = uniform.select(1.0, weight(place_in_octave(p)));
            fine_uniform(word).less(weight * exp2((q * -LOG2_E).max(-1023.0)))
        }
    };
    Proposal { value: interval.clamp(x * gain), sure: sure & inside }
}

/// The last bits of `word`, at the top of a significand.
#[cfg_attr(optimised, inline(always))]
fn coarse_bits<R: Register, const N: usize>(word: Doubles<R, N>) -> Doubles<R, N> {
    word.shl_words(64 - COARSE_BITS).shr_words(12)
}

/// The uniform that decides. Retries are seeded by the word, so its complement seeds the rest of this.
#[cfg_attr(optimised, inline(always))]
fn fine_uniform<R: Register, const N: usize>(word: Doubles<R, N>) -> Doubles<R, N> {
    let rest = word.map_words(|word| SplitMix(!word).next()).shr_words(12 + COARSE_BITS);
    coarse_bits(word).xor_bits(rest).or_bits(ONE) - (1.0 - two_to(-53))
}

/// The `t` in (0, 1] for which `p` is `1 - t/2` times a power of two.
#[cfg_attr(optimised, inline(always))]
fn place_in_octave<R: Register, const N: usize>(p: Doubles<R, N>) -> Doubles<R, N> {
    2.0 - p.and_bits(f64::FRACTION_MASK).or_bits(ONE)
}

/// The coefficients of `t` to `t^5` that keep [`weight`] flattest. They sum to exactly 1, so the
/// octaves join with no gap or overlap.
const LOG: [f64; 5] =
    [47250.0 / 65536.0, 11902.0 / 65536.0, 4421.0 / 65536.0, -367.0 / 65536.0, 2330.0 / 65536.0];

/// About `-log2(1 - t/2)`.
#[cfg_attr(optimised, inline(always))]
pub(super) fn near_log2<R: Register, const N: usize>(t: Doubles<R, N>) -> Doubles<R, N> {
    let square = t * t;
    t * LOG[0] + square * (t * LOG[2] + LOG[1]) + square * square * (t * LOG[4] + LOG[3])
}

/// The most that [`weight`] lies below 1.
pub(super) const WEIGHT_GAP: f64 = 0.00104;

/// A true exponential's density over the proposal's, scaled to stay just below 1.
#[cfg_attr(optimised, inline(always))]
pub(super) fn weight<R: Register, const N: usize>(t: Doubles<R, N>) -> Doubles<R, N> {
    let slope =
        (((t * (5.0 * LOG[4]) + 4.0 * LOG[3]) * t + 3.0 * LOG[2]) * t + 2.0 * LOG[1]) * t + LOG[0];
    slope * exp2(0.0 - near_log2(t)) * 1.3856
}

/// The lanes that stand, if the coarse uniform can tell that of all. This changes no value.
#[cfg_attr(optimised, inline(always))]
fn roughly_stands<R: Register, const N: usize>(
    coarse: Doubles<R, N>,
    q: Doubles<R, N>,
) -> Option<Mask<f64, R, N>> {
    if N == 1 {
        // With no other lanes to wait for, the tangent at 0 is often enough.
        let below_tangent = q.less((1.0 - COARSE_ERROR - WEIGHT_GAP) - coarse);
        if below_tangent.all() {
            return Some(below_tangent);
        }
    }
    let margin = rough_exp(q) - (coarse + WEIGHT_GAP / 2.0);
    let unclear = margin.abs().less(COARSE_ERROR + ROUGH_ERROR + WEIGHT_GAP / 2.0);
    if unclear.any() { None } else { Some(margin.greater(0.0)) }
}

/// A bound on the absolute error of [`rough_exp`].
pub(super) const ROUGH_ERROR: f64 = two_to(-12);

/// `e^-q` for any `q` from 0 on, as the 16th power of a minimax quadratic.
#[cfg_attr(optimised, inline(always))]
pub(super) fn rough_exp<R: Register, const N: usize>(q: Doubles<R, N>) -> Doubles<R, N> {
    let q = q.min(8.958);
    let root = (q * 0.001_802_75 - 0.062_398_4) * q + 1.0;
    let square = root * root;
    let fourth = square * square;
    let eighth = fourth * fourth;
    eighth * eighth
}
