//! Distributions that are a pure function of a fixed number of words.
//!
//! Such a distribution says in one file what its parameters are ([`Law`]) and how words become
//! a value ([`Formula`]). [`of_words!`] then gives it fills, `Elementwise` and a borrowed
//! generator, from drivers that are written once.
//!
//! A sample is drawn like this, alone in `one.rs` and in vectors in `tiles.rs` and `open.rs`:
//!
//! 1. The formula proposes a value. Mostly it can tell at once that the value stands.
//! 2. If it cannot, the lane is *open*, and its words seed a small generator. With a word from
//!    that, the formula's full test accepts the value or rejects it.
//! 3. A rejected lane takes new words from the small generator, and begins again.
//!
//! So the stream gives each sample the same number of words, whatever becomes of it. All of it
//! is unfused `f64`, for either type and on every back end: an `f32` is the rounded `f64`.

mod one;
mod open;
mod passes;
mod rows;
mod tiles;

use crate::Error;
use crate::kernels::ziggurat::given::of_word;
use crate::math::scalar::{lift, lower};
use crate::real::Real;
use crate::simd::{Doubles, Mask, Register, Vector};
#[cfg(test)]
pub(super) use one::given;
pub(super) use one::sample;
pub(super) use passes::Passes;
pub(super) use tiles::{Request, fill};

/// The most parameters, constants and words that a distribution can have.
pub(super) const PARAMETERS: usize = 2;
pub(super) const CONSTANTS: usize = 4;
const MOST_WORDS: usize = 3;

/// A set of bits, one for each branch of a formula that some lane needs. A bit that a lane does
/// not need must not change its value.
pub(super) type Cases = u8;

/// A distribution's parameters, and what follows from them.
pub(super) trait Law {
    type Formula: Formula;

    const NAMES: &[&str];
    /// A rule for each name.
    const RULES: &[Rule];

    /// The constants of the formula, for parameters that keep the rules.
    fn constants<R: Register, const N: usize>(
        parameters: [Doubles<R, N>; PARAMETERS],
    ) -> ([Doubles<R, N>; CONSTANTS], Cases);
}

/// How words become a value. It may not use `mul_add`.
pub(super) trait Formula {
    /// The words that a sample takes.
    const WORDS: usize;

    /// Bit `i` tells whether word `i` is read as a normal.
    fn normals(cases: Cases) -> u8;

    /// A value, and the lanes in which it is sure to stand.
    fn propose<R: Register, const N: usize>(given: Given<R, N>) -> Proposal<R, N>;

    /// The lanes in which that value stands, given the bits of one `more` word.
    fn accepts<R: Register, const N: usize>(
        given: Given<R, N>,
        more: Doubles<R, N>,
    ) -> Mask<f64, R, N>;
}

pub(super) struct Proposal<R: Register, const N: usize> {
    pub(super) value: Doubles<R, N>,
    pub(super) sure: Mask<f64, R, N>,
}

/// The constants and the words of some samples. They stay in memory until they are asked for.
#[derive(Clone, Copy)]
pub(super) struct Given<'a, R, const N: usize> {
    cpu: R,
    pub(super) cases: Cases,
    constants: [&'a [f64]; CONSTANTS],
    words: [&'a [u64]; MOST_WORDS],
    /// Those of the words, if a pass has made them.
    normals: Option<[&'a [f64]; MOST_WORDS]>,
}

impl<R: Register, const N: usize> Given<'_, R, N> {
    #[inline(always)]
    pub(super) fn constant(self, index: usize) -> Doubles<R, N> {
        Vector::load(self.cpu, self.constants[index])
    }

    /// The bits of a word.
    #[inline(always)]
    pub(super) fn word(self, index: usize) -> Doubles<R, N> {
        Vector::load(self.cpu, bytemuck::cast_slice(self.words[index]))
    }

    /// The ziggurat's standard normal for a word.
    #[inline(always)]
    pub(super) fn normal(self, index: usize) -> Doubles<R, N> {
        match self.normals {
            Some(normals) => Vector::load(self.cpu, normals[index]),
            None => Vector::new([self.cpu.splat(of_word::<f64>(self.words[index][0])); N]),
        }
    }
}

/// The values that a parameter may have: those above 0, up to a limit.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    text: &'static str,
    greatest: f64,
}

impl Rule {
    pub(super) const FINITE_AND_POSITIVE: Self =
        Self { text: "finite and positive", greatest: f64::MAX };
    pub(super) const POSITIVE: Self = Self { text: "positive", greatest: f64::INFINITY };

    #[inline(always)]
    pub(super) fn check<F: Real>(self, name: &'static str, value: F) -> Result<(), Error> {
        // As integers, 0, the negative numbers and NaN all lie beyond the limit.
        let holds = value.widen().to_bits().wrapping_sub(1) < self.greatest.to_bits();
        Error::require(holds, name, self.text, value)
    }
}

/// The constants for one set of parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Prepared {
    constants: [f64; CONSTANTS],
    cases: Cases,
}

impl Prepared {
    #[inline(always)]
    pub(super) fn new<L: Law, F: Real, const P: usize>(given: [F; P]) -> Result<Self, Error> {
        let mut parameters = [lift::<false, f64>(1.0); PARAMETERS];
        for at in 0..P {
            L::RULES[at].check(L::NAMES[at], given[at])?;
            parameters[at] = lift(given[at].widen());
        }
        let ([a, b, c, d], cases) = L::constants(parameters);
        Ok(Self { constants: [lower(a), lower(b), lower(c), lower(d)], cases })
    }
}

/// Makes a distribution of `$type<F>`, which has a field `prepared` for `$law`. The static
/// `$passes` is what `Elementwise` needs, and has the vector code compiled inside this crate.
macro_rules! of_words {
    ($type:ident, $law:ty, $passes:ident) => {
        static $passes: $crate::distributions::words::Passes =
            $crate::distributions::words::Passes::of::<$law>();

        const _: () = {
            use $crate::Float;
            use $crate::distributions::words::{Formula, Law, Request, fill, sample};
            use $crate::distributions::{Distribution, OfWords, Recipe, Takes};
            use $crate::position::Position;

            const WORDS: usize = <$law as Law>::Formula::WORDS;

            impl<F: Float> Distribution<F> for $type<F> {}

            impl<F: Float> Recipe<F> for $type<F> {
                fn takes(&self) -> Takes {
                    Takes::Words(WORDS)
                }

                #[inline]
                fn draw_into(&self, position: &mut Position, _: usize, buf: &mut [F]) {
                    fill(&$passes, position, Request::All(&self.prepared), buf);
                }
            }

            impl<F: Float> OfWords<F, WORDS> for $type<F> {
                #[inline(always)]
                fn of_words(&self, words: [u64; WORDS]) -> F {
                    F::narrow(sample::<<$law as Law>::Formula>(&self.prepared, &words))
                }
            }

            borrowed!($type<F>);
        };
    };
}
