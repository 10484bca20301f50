//! `rand_core`'s traits.

use core::convert::Infallible;

use rand_core::{SeedableRng, TryRng};

use super::Sampler;
use crate::entries::{fill_next, next};
use crate::xoshiro::seed;

impl SeedableRng for Sampler {
    type Seed = [u8; 32];

    /// Any seed will do. All zeros give the stream of `Sampler::new(0)`.
    fn from_seed(seed: [u8; 32]) -> Self {
        Self::seeded(seed::from_bytes(seed))
    }

    fn seed_from_u64(seed: u64) -> Self {
        Self::new(seed)
    }
}

/// Raw random bits, for `rand` and `rand_distr`. Taking them never
/// fails, so `Sampler` is an [`Rng`](rand_core::Rng).
impl TryRng for Sampler {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(u32::from_le(next(&mut self.position)))
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(u64::from_le(next(&mut self.position)))
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        fill_next(&mut self.position, out);
        Ok(())
    }
}
