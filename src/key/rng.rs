//! The small generator of a key.

use core::convert::Infallible;
use core::fmt;

use rand_core::{SeedableRng, TryRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A small generator for `rand`, as [`Key::rng`](crate::Key::rng) gives it. Not for cryptography.
///
/// It is xoshiro256++, and gives the same words on every CPU. The features
/// `rand_09` and `rand_08` make it a generator of those versions too.
#[derive(Clone, PartialEq, Eq)]
#[must_use]
pub struct KeyRng(Xoshiro256PlusPlus);

impl KeyRng {
    #[inline]
    pub(super) fn new(seed: [u8; 32]) -> Self {
        Self(Xoshiro256PlusPlus::from_seed(seed))
    }
}

impl TryRng for KeyRng {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.0.try_next_u32()
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.try_next_u64()
    }

    #[inline]
    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        self.0.try_fill_bytes(out)
    }
}

impl fmt::Debug for KeyRng {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyRng").finish_non_exhaustive()
    }
}
