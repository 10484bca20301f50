//! Our generators as those of the older versions of `rand`, with the words and the seeds that
//! they have in today's.

use crate::{KeyRng, Sampler};

macro_rules! generators {
    ($rand:ident) => {
        generators!($rand: Sampler, KeyRng);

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
    ($rand:ident: $($type:ty),*) => {$(
        impl $rand::RngCore for $type {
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

            only_in!($rand);
        }
    )*};
}

/// The methods that one version has beyond the others.
macro_rules! only_in {
    (rand_09) => {};
    (rand_08) => {
        fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), rand_08::Error> {
            rand_core::Rng::fill_bytes(self, bytes);
            Ok(())
        }
    };
}

#[cfg(feature = "rand_09")]
generators!(rand_09);
#[cfg(feature = "rand_08")]
generators!(rand_08);
