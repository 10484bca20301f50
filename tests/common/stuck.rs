//! A generator of chosen words.

use std::convert::Infallible;

use rand::TryRng;

/// Gives these words, round and round.
pub struct Stuck<const N: usize>(pub [u64; N]);

impl<const N: usize> TryRng for Stuck<N> {
    type Error = Infallible;

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.rotate_left(1);
        Ok(self.0[N - 1])
    }
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        panic!("a sample takes whole words")
    }
    fn try_fill_bytes(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
        panic!("a sample takes whole words")
    }
}
