//! One sample at a time, in plain floats.

use core::slice::from_ref;

use super::{Constants, Formula, Inputs, MOST_WORDS, Prepared};
use crate::aside::aside;
use crate::math::scalar::{lift, lower};
use crate::simd::scalar::Scalar;

pub(in crate::distributions) type Words = [u64; MOST_WORDS];

/// The small generator of a pending lane: SplitMix64 (Steele, Lea and Flood, 2014). It never repeats
/// within 2^64 words, so even the words of a generator that is stuck lead to a value.
///
/// `rand_xoshiro` has the same, but seeding that is a call, which a short fill would wait for.
#[derive(Clone, Copy, Default)]
pub(in crate::distributions) struct SplitMix(pub(in crate::distributions) u64);

impl SplitMix {
    #[inline(always)]
    pub(super) fn of(words: impl Iterator<Item = u64>) -> Self {
        Self(words.reduce(|seed, word| Self(seed).next() ^ word).unwrap_or(0))
    }

    #[inline(always)]
    pub(in crate::distributions) fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }
}

#[inline(always)]
pub(in crate::distributions) fn inputs<'a>(
    prepared: &Prepared,
    [a, b, c]: &'a Words,
) -> Inputs<'a, Scalar<false>, 1> {
    Inputs {
        cpu: Scalar(0),
        cases: prepared.cases,
        constants: Constants::Shared(prepared.constants),
        words: [from_ref(a), from_ref(b), from_ref(c)],
        normals: None,
    }
}

/// The sample for the first words of `drawn`.
#[inline(always)]
pub(in crate::distributions) fn sample<K: Formula>(prepared: &Prepared, drawn: &[u64]) -> f64 {
    let mut words = [0; MOST_WORDS];
    words[..K::WORDS].copy_from_slice(&drawn[..K::WORDS]);
    let first = inputs(prepared, &words);
    let proposal =
        if K::is_a_retry(first.cases) { K::Retry::propose(first) } else { K::propose(first) };
    let value = lower(proposal.value);
    if proposal.sure.any() {
        return value;
    }
    // A copy, so that the caller's can stay in registers.
    let prepared = *prepared;
    // A squeeze seldom fails, but rejection is common.
    if K::SQUEEZES {
        aside(move || {
            resolve::<K::Retry>(&prepared, words, SplitMix::of(words[..K::WORDS].iter().copied()))
                .unwrap_or(value)
        })
    } else {
        resolve::<K::Retry>(&prepared, words, SplitMix::of(words[..K::WORDS].iter().copied()))
            .unwrap_or(value)
    }
}

/// The value that replaces the proposal of a pending lane, unless that stands.
#[inline(always)]
pub(super) fn resolve<K: Formula>(
    prepared: &Prepared,
    mut words: Words,
    mut generator: SplitMix,
) -> Option<f64> {
    let mut value = None;
    while !(K::SQUEEZES
        && K::accepts(inputs(prepared, &words), lift(f64::from_bits(generator.next()))).any())
    {
        words[..K::WORDS].fill_with(|| generator.next());
        let proposal = K::propose(inputs(prepared, &words));
        value = Some(lower(proposal.value));
        if proposal.sure.any() {
            break;
        }
    }
    value
}
