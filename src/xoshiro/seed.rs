//! From what a user gives to 256 bits of state, which are never all zero.

use rand_core::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

use super::State;

/// The four little-endian words in 32 bytes.
pub(crate) fn words(bytes: &[u8]) -> State {
    rand_core::utils::read_words(bytes)
}

/// `rand_xoshiro`'s state for these bytes; all zeros stand for the seed 0.
pub(crate) fn from_bytes(seed: [u8; 32]) -> State {
    words(&Xoshiro256PlusPlus::from_seed(seed).state())
}

/// `rand_xoshiro`'s state for this seed.
pub(crate) fn from_u64(seed: u64) -> State {
    words(&Xoshiro256PlusPlus::seed_from_u64(seed).state())
}

/// The last four of eight Feistel rounds on `(seed, id)`.
///
/// Any two neighbouring words can be run back to the input, so different inputs
/// give different states. Two zeros in a row are followed by the mix of a round
/// number, which is not zero.
pub(crate) fn from_stream(seed: u64, id: u64) -> State {
    let mut chain = [0, 0, seed, id];
    for round in 0..8 {
        let [_, kept, older, newer] = chain;
        let mixed = SplitMix64::seed_from_u64(newer.wrapping_add(round)).next_u64();
        chain = [kept, older, newer, older.wrapping_add(mixed)];
    }
    chain
}
