//! The standard normal distribution, by the ziggurat.

use super::{Distribution, OfWords, Recipe, Takes};
use crate::Float;
use crate::kernels::ziggurat::of_bits::of_word;
use crate::loops::fill::Scale;
use crate::position::{Position, Source};

/// The normal distribution with mean 0 and standard deviation 1, sampled by the ziggurat.
///
/// It takes the place of `rand_distr::StandardNormal`, on any generator. A sample takes one
/// 64-bit word, and nothing is kept from one to the next, so a generator that is seeded again
/// repeats its samples. They are the same on every CPU, and reach 9 deviations in both types.
///
/// All our distributions read the low bits of a word, so those must be random. They are in every
/// generator of `rand`. If yours is a bare congruential one, end its `next_u64` with
/// `let x = (x ^ x >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15); x ^ x >> 32`.
///
/// ```
/// # #[cfg(feature = "rand")] {
/// use rand::prelude::*;
/// use simd_normal::StandardNormal;
///
/// let x: f64 = SmallRng::seed_from_u64(42).sample(StandardNormal);
/// assert!(x.abs() < 9.2);
/// # }
/// ```
///
/// A [`Sampler`](crate::Sampler) can fill a slice from it too, which is faster still:
///
/// ```
/// use simd_normal::{Sampler, StandardNormal};
///
/// let mut buf = [0.0_f64; 1000];
/// Sampler::new(42).fill_with(&mut buf, &StandardNormal);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct StandardNormal;

impl<F: Float> Distribution<F> for StandardNormal {}

impl<F: Float> Recipe<F> for StandardNormal {
    #[inline]
    fn takes(&self) -> Takes {
        Takes::Value(Source::Ziggurat)
    }

    #[inline]
    fn draw_into(&self, position: &mut Position, _: usize, buf: &mut [F]) {
        F::fill_from(position, Source::Ziggurat, Scale::identity(), buf);
    }
}

borrowed!(StandardNormal);

impl<F: Float> OfWords<F, 1> for StandardNormal {
    #[inline(always)]
    fn of_words(&self, [word]: [u64; 1]) -> F {
        of_word(word)
    }
}
