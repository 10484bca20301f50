//! Sampling on a borrowed generator, for each version of `rand` that a feature asks for.

use crate::simd::unrolled;

/// A distribution whose sample is a pure function of `N` words from any generator. Nothing in
/// that is fused, so the sample is the same on every CPU.
#[allow(dead_code, reason = "only the features for `rand` call it")]
pub(super) trait OfWords<F, const N: usize> {
    fn of_words(&self, words: [u64; N]) -> F;

    /// A loop here would leave the generator's step in a slower order.
    #[inline(always)]
    fn of_next(&self, mut next: impl FnMut() -> u64) -> F {
        let mut words = [0; N];
        unrolled!(at in ..N => words[at] = next());
        self.of_words(words)
    }
}

/// Makes `$type`, which is [`OfWords`] for any float `F`, a distribution of `rand`.
macro_rules! borrowed {
    ($type:ty) => {
        #[cfg(feature = "rand")]
        borrowed!($type, rand::distr);
        #[cfg(feature = "rand_09")]
        borrowed!($type, rand_09::distr);
        #[cfg(feature = "rand_08")]
        borrowed!($type, rand_08::distributions);
    };
    ($type:ty, $rand:ident::$module:ident) => {
        impl<F: $crate::Float> $rand::$module::Distribution<F> for $type {
            #[inline(always)]
            fn sample<R: $rand::Rng + ?Sized>(&self, rng: &mut R) -> F {
                $crate::distributions::OfWords::of_next(
                    self,
                    #[inline(always)]
                    || rng.next_u64(),
                )
            }
        }
    };
}
