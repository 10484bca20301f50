//! Generator states that give chosen words.

/// A xoshiro256++ state whose next two words are `words`, and whose spare word
/// after the first step is `spare`. Every `free` gives another such state.
pub fn forced_state(words: [u64; 2], spare: u64, free: u64) -> [u64; 4] {
    const INVERSE_OF_5: u64 = 0xcccc_cccc_cccc_cccd;
    const INVERSE_OF_9: u64 = 0x8e38_e38e_38e3_8e39;
    // `free` is word 0 after the step; the rest follows backwards from the outputs.
    let last = |a: u64, word: u64| word.wrapping_sub(a).rotate_right(23).wrapping_sub(a);
    let b_xor_d = last(free, words[1]).rotate_right(45);
    let a = free ^ b_xor_d;
    let d = last(a, words[0]);
    let b = b_xor_d ^ d;
    let next_b = spare.wrapping_mul(INVERSE_OF_9).rotate_right(7).wrapping_mul(INVERSE_OF_5);
    [a, b, next_b ^ a ^ b, d]
}
