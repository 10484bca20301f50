//! The ziggurat on one word. `ziggurat.hpp` calls it for the words that pick no layer.

use std::convert::Infallible;

use rand::{Rng, RngExt, SeedableRng, TryRng};
use rand_xoshiro::SplitMix64;
use simd_normal::{Float, StandardNormal};

/// A generator of one word.
struct OneWord(u64);

impl TryRng for OneWord {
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
    OneWord(word).sample(StandardNormal)
}

/// The same after a step of SplitMix64 (Steele, Lea and Flood, 2014), which spreads every bit over
/// the word. The ziggurat reads the low bits, and in many generators those are weak or fixed.
pub(crate) fn of_bits<F: Float>(bits: u64) -> F {
    of_word(SplitMix64::seed_from_u64(bits).next_u64())
}

/// The standard normal sample for 64 bits from any generator, by the ziggurat. They are mixed
/// first, so weak low bits do no harm. It is the same on every CPU, and its tails reach 9 deviations.
#[unsafe(no_mangle)]
pub extern "C" fn simd_normal_ziggurat_from_bits_f64(bits: u64) -> f64 {
    of_bits(bits)
}

/// As simd_normal_ziggurat_from_bits_f64, for float.
#[unsafe(no_mangle)]
pub extern "C" fn simd_normal_ziggurat_from_bits_f32(bits: u64) -> f32 {
    of_bits(bits)
}

/// For simd_normal.hpp, which has mixed the word itself. Not for programs.
#[unsafe(no_mangle)]
pub extern "C" fn simd_normal_ziggurat_for_cpp_f64(word: u64) -> f64 {
    of_word(word)
}

/// As simd_normal_ziggurat_for_cpp_f64, for float.
#[unsafe(no_mangle)]
pub extern "C" fn simd_normal_ziggurat_for_cpp_f32(word: u64) -> f32 {
    of_word(word)
}
