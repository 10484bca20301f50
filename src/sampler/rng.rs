//! `rand_core`'s traits.

use core::convert::Infallible;

use bytemuck::Pod;
use rand_core::{SeedableRng, TryRng};

use super::Sampler;
use crate::entries::{Drawn, fill_words};
use crate::position::Source;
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

impl Sampler {
    /// The next aligned `T` of the raw bytes.
    #[inline]
    fn word<T: Pod>(&mut self) -> T {
        loop {
            match self.position.take(Source::Words) {
                Some(word) => return word,
                None => f64::refill(&mut self.position, Source::Words),
            }
        }
    }
}

/// Raw random bits, for `rand` and `rand_distr`. Taking them never
/// fails, so `Sampler` is an [`Rng`](rand_core::Rng).
impl TryRng for Sampler {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(u32::from_le(self.word()))
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(u64::from_le(self.word()))
    }

    fn try_fill_bytes(&mut self, mut out: &mut [u8]) -> Result<(), Infallible> {
        loop {
            let waiting = self.position.waiting::<u8>(Source::Words);
            let (front, rest) = out.split_at_mut(waiting.len().min(out.len()));
            front.copy_from_slice(&waiting[..front.len()]);
            let left = waiting.len() - front.len();
            self.position.set_waiting::<u8>(Source::Words, left);
            let (blocks, rest) = rest.as_chunks_mut();
            if !blocks.is_empty() {
                fill_words(&mut self.position, blocks);
            }
            if rest.is_empty() {
                return Ok(());
            }
            f64::refill(&mut self.position, Source::Words);
            out = rest;
        }
    }
}
