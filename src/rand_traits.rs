//! `rand`'s traits, for each version of it that a feature asks for.

/// Makes each distribution one of the crate `$rand`.
macro_rules! distributions {
    ($rand:ident) => {
        use $crate::distributions::OfWord;
        use $crate::{Float, LogNormal, Normal, StandardNormal, TruncatedNormal};

        distributions!($rand: StandardNormal, Normal<F>, LogNormal<F>, TruncatedNormal<F>);
    };
    ($rand:ident: $($type:ty),*) => {$(
        impl<F: Float> Distribution<F> for $type {
            #[inline(always)]
            fn sample<R: $rand::Rng + ?Sized>(&self, rng: &mut R) -> F {
                self.of_word(rng.next_u64())
            }
        }
    )*};
}

/// Makes a sampler a generator of an older `$rand`, with the words and the seeds of today's.
#[cfg(any(feature = "rand_08", feature = "rand_09"))]
macro_rules! generator {
    ($rand:ident $(, $more:item)?) => {
        use $crate::Sampler;

        impl $rand::RngCore for Sampler {
            #[inline]
            fn next_u32(&mut self) -> u32 {
                rand_core::Rng::next_u32(self)
            }

            #[inline]
            fn next_u64(&mut self) -> u64 {
                rand_core::Rng::next_u64(self)
            }

            fn fill_bytes(&mut self, bytes: &mut [u8]) {
                rand_core::Rng::fill_bytes(self, bytes);
            }

            $($more)?
        }

        impl $rand::SeedableRng for Sampler {
            type Seed = [u8; 32];

            fn from_seed(seed: [u8; 32]) -> Self {
                rand_core::SeedableRng::from_seed(seed)
            }

            fn seed_from_u64(seed: u64) -> Self {
                Self::new(seed)
            }
        }
    };
}

#[cfg(feature = "rand")]
mod version_10 {
    use rand::distr::Distribution;

    distributions!(rand);
}

#[cfg(feature = "rand_09")]
mod version_9 {
    use rand_09::distr::Distribution;

    distributions!(rand_09);
    generator!(rand_09);
}

#[cfg(feature = "rand_08")]
mod version_8 {
    use rand_08::distributions::Distribution;

    distributions!(rand_08);
    generator!(
        rand_08,
        fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), rand_08::Error> {
            rand_core::Rng::fill_bytes(self, bytes);
            Ok(())
        }
    );
}
