//! Distributions that are a pure function of a fixed number of words, by rejection.
//!
//! Such a distribution says what follows from its parameters ([`Setup`]) and how words become a
//! value ([`Formula`]). The drivers here are written once for all of them. A sample is drawn like
//! this, alone in `one.rs`, and in vectors in `tiles.rs` and `pending.rs`:
//!
//! 1. The formula proposes a value. Mostly it can tell at once that the value stands.
//! 2. If not, the lane is *pending*, and its words seed a small generator. If the formula had
//!    used only a squeeze, its full test accepts or rejects the value, with a word from that.
//! 3. A rejected lane takes new words from the small generator, and tries again.
//!
//! So the stream gives each sample the same number of words, whatever becomes of it. All of it
//! is unfused `f64`, for either type and on every back end: an `f32` is the rounded `f64`.

mod one;
mod passes;
mod pending;
mod rows;
mod tiles;

use super::elementwise::MOST_PARAMETERS;
use crate::kernels::ziggurat::of_bits::of_word;
use crate::math::scalar::{lift, lower};
use crate::real::Real;
use crate::simd::{Doubles, Mask, Register};
#[cfg(test)]
pub(super) use one::inputs;
pub(super) use one::{SplitMix, sample};
pub(super) use tiles::{Driver, Request};

/// The most constants and words that a sample can have.
pub(super) const CONSTANTS: usize = MOST_PARAMETERS;
const MOST_WORDS: usize = 3;

/// A set of bits, one for each branch of a formula that some lane needs. A bit that a lane does
/// not need must not change its value.
pub(super) type Cases = u8;

/// What follows from a distribution's parameters.
pub(super) trait Setup {
    type Formula: Formula;

    const PARAMETERS: usize;
    /// Whether the constants differ from the parameters. If not, they need not be stored again.
    const DERIVES: bool = true;

    /// The constants of the formula, for parameters that have been checked.
    fn constants<R: Register, const N: usize>(
        parameters: [Doubles<R, N>; CONSTANTS],
    ) -> ([Doubles<R, N>; CONSTANTS], Cases);
}

/// How words become a value. It may not use `mul_add`.
pub(super) trait Formula {
    /// The words that a try takes.
    const WORDS: usize;
    /// Whether `propose` only applies a squeeze, so that a value which is not sure may still
    /// stand. If so, `accepts` decides. If not, such a value has been rejected.
    const SQUEEZES: bool;

    /// The formula of every try after the first. It has the same words and constants.
    type Retry: Formula;

    /// Bit `i` tells whether word `i` is read as a normal.
    fn normals(cases: Cases) -> u8;

    /// Whether `Retry` makes the first try too. Its code is then not inlined here once more.
    #[inline(always)]
    fn is_a_retry(_: Cases) -> bool {
        false
    }

    /// A value, and the lanes in which it is sure to stand.
    fn propose<R: Register, const N: usize>(inputs: Inputs<R, N>) -> Proposal<R, N>;

    /// The lanes in which that value stands, given the bits of one `more` word.
    #[cfg_attr(optimised, inline(always))]
    fn accepts<R: Register, const N: usize>(
        inputs: Inputs<R, N>,
        _more: Doubles<R, N>,
    ) -> Mask<f64, R, N> {
        Self::propose(inputs).sure
    }
}

pub(super) struct Proposal<R: Register, const N: usize> {
    pub(super) value: Doubles<R, N>,
    pub(super) sure: Mask<f64, R, N>,
}

/// The constants and the words of some samples. They stay in memory until they are asked for.
#[derive(Clone, Copy)]
pub(super) struct Inputs<'a, R, const N: usize> {
    cpu: R,
    pub(super) cases: Cases,
    constants: Constants<'a>,
    words: [&'a [u64]; MOST_WORDS],
    /// Those of the words, if a pass has made them.
    normals: Option<[&'a [f64]; MOST_WORDS]>,
}

#[derive(Clone, Copy)]
enum Constants<'a> {
    /// The same for all samples, so that the compiler can hoist what follows from them out of a loop.
    Shared([f64; CONSTANTS]),
    Each([&'a [f64]; CONSTANTS]),
}

impl<'a, R: Register, const N: usize> Inputs<'a, R, N> {
    #[inline(always)]
    pub(super) fn constant(self, index: usize) -> Doubles<R, N> {
        match self.constants {
            Constants::Shared(values) => Doubles::new([self.cpu.splat(values[index]); N]),
            Constants::Each(rows) => Doubles::load(self.cpu, rows[index]),
        }
    }

    /// Whether all samples have the same constants, and so the same cases.
    #[inline(always)]
    pub(super) fn are_shared(self) -> bool {
        matches!(self.constants, Constants::Shared(_))
    }

    /// The bits of a word.
    #[inline(always)]
    pub(super) fn word(self, index: usize) -> Doubles<R, N> {
        Doubles::load(self.cpu, bytemuck::cast_slice(self.words[index]))
    }

    /// The ziggurat's standard normal for a word.
    #[inline(always)]
    pub(super) fn normal(self, index: usize) -> Doubles<R, N> {
        match self.normals {
            Some(normals) => Doubles::load(self.cpu, normals[index]),
            None => Doubles::new([self.cpu.splat(of_word::<f64>(self.words[index][0])); N]),
        }
    }
}

/// The constants for one set of parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Prepared {
    constants: [f64; CONSTANTS],
    cases: Cases,
}

impl Prepared {
    /// For parameters that have been checked.
    #[inline(always)]
    pub(super) fn new<L: Setup, F: Real, const P: usize>(given: [F; P]) -> Self {
        let mut parameters = [lift::<false, f64>(1.0); CONSTANTS];
        for at in 0..P {
            parameters[at] = lift(given[at].widen());
        }
        let ([a, b, c, d], cases) = L::constants(parameters);
        Self { constants: [lower(a), lower(b), lower(c), lower(d)], cases }
    }
}

/// Gives fills, a borrowed generator and `Elementwise` to `$type<F>`, which has a field `prepared`
/// for `$setup`. Its `new` takes the parameters that are named, and must accept 1 for each.
macro_rules! by_rejection {
    ($type:ident, $setup:ty, $name:literal, [$($parameter:ident),*]) => {
        const _: () = {
            use $crate::distributions::elementwise::{Elements, Family};
            use $crate::distributions::rejection::{Driver, Formula, Setup, Request, sample};
            use $crate::distributions::{Distribution, OfWords, Recipe, Takes};
            use $crate::parameter::Cycle;
            use $crate::position::Position;
            use $crate::{Error, Float};

            const WORDS: usize = <$setup as Setup>::Formula::WORDS;
            const PARAMETERS: usize = <$setup as Setup>::PARAMETERS;
            static DRIVER: Driver = Driver::of::<$setup>();

            impl<F: Float> Distribution<F> for $type<F> {}

            impl<F: Float> Recipe<F> for $type<F> {
                fn takes(&self) -> Takes {
                    Takes::Words(WORDS)
                }

                #[inline]
                fn draw_into(&self, position: &mut Position, _: usize, buf: &mut [F]) {
                    DRIVER.fill(position, Request::All(&self.prepared), buf);
                }
            }

            impl<F: Float> OfWords<F, WORDS> for $type<F> {
                #[inline(always)]
                fn of_words(&self, words: [u64; WORDS]) -> F {
                    F::narrow(sample::<<$setup as Setup>::Formula>(&self.prepared, &words))
                }
            }

            borrowed!($type<F>);

            impl<F: Float> Family<F, PARAMETERS> for $type<F> {
                const NAME: &str = $name;
                const PARAMETERS: &[&str; PARAMETERS] = &[$(stringify!($parameter)),*];
                const STAND_INS: [f64; PARAMETERS] = [1.0; PARAMETERS];
                const TAKES: Takes = Takes::Words(WORDS);

                #[inline]
                fn check([$($parameter),*]: [F; PARAMETERS]) -> Result<(), Error> {
                    Self::new($($parameter),*).map(drop)
                }

                fn draw(elements: &Elements<F>, position: &mut Position, cycle: Cycle, buf: &mut [F]) {
                    DRIVER.fill(position, Request::Each(elements.parameters, cycle), buf);
                }
            }
        };
    };
}
