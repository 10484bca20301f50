//! The ziggurat on one word. `ziggurat_distribution.hpp` calls it for the words that pick no layer.

use std::convert::Infallible;

use rand::{RngExt, TryRng};
use simd_normal::{Float, StandardNormal};

/// A generator of one word.
struct Given(u64);

impl TryRng for Given {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.0 as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.0)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        simd_normal::rand_core::utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}

fn of_word<F: Float>(word: u64) -> F {
    Given(word).sample(StandardNormal)
}

/// The standard normal sample for 64 random bits from any generator, by the ziggurat. It is the
/// same on every CPU, and its tails reach 9 deviations. The low bits must be random too: if `x` is
/// from a congruential generator, first do `x = (x ^ x >> 32) * 0x9e3779b97f4a7c15, x ^= x >> 32`.
#[unsafe(no_mangle)]
pub extern "C" fn simd_normal_ziggurat_from_bits_f64(bits: u64) -> f64 {
    of_word(bits)
}

/// As simd_normal_ziggurat_from_bits_f64, for float.
#[unsafe(no_mangle)]
pub extern "C" fn simd_normal_ziggurat_from_bits_f32(bits: u64) -> f32 {
    of_word(bits)
}
