//! The stream's raw bits.

use bytemuck::{Pod, cast_slice_mut};

use crate::kernels::uniform::{Bytes, Uniform};
use crate::loops::fill::refill;
use crate::position::{BLOCK_BYTES, Position, Source, block_len};

/// The next aligned `T` of the little-endian bytes.
#[inline]
pub(crate) fn next<T: Pod>(position: &mut Position) -> T {
    loop {
        match position.take(Source::Words) {
            Some(word) => return word,
            None => refill_words(position),
        }
    }
}

/// Fills `out` with the next aligned `T` of the little-endian bytes.
#[inline]
pub(crate) fn fill_next<T: Pod>(position: &mut Position, mut out: &mut [T]) {
    loop {
        let waiting = position.waiting::<T>(Source::Words);
        let (front, rest) = out.split_at_mut(waiting.len().min(out.len()));
        front.copy_from_slice(&waiting[..front.len()]);
        let left = waiting.len() - front.len();
        position.set_waiting::<T>(Source::Words, left);
        let (blocks, rest) = rest.split_at_mut(rest.len() - rest.len() % block_len::<T>());
        if !blocks.is_empty() {
            fill_blocks(position, cast_slice_mut(blocks));
        }
        if rest.is_empty() {
            return;
        }
        refill_words(position);
        out = rest;
    }
}

/// None may be waiting.
#[inline(never)]
fn fill_blocks(position: &mut Position, blocks: &mut [[u8; BLOCK_BYTES]]) {
    position.engine.run(Bytes(&mut position.state().lanes, blocks));
}

/// Replaces the waiting words with a new block.
#[inline(never)]
fn refill_words(position: &mut Position) {
    if position.is_settled() {
        refill::<f64, Uniform>(position);
    } else {
        position.settle_then(refill_words);
    }
}
