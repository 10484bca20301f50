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
        let leftovers = position.leftovers::<T>(Source::Words);
        let (front, rest) = out.split_at_mut(leftovers.len().min(out.len()));
        front.copy_from_slice(&leftovers[..front.len()]);
        let left = leftovers.len() - front.len();
        position.set_leftovers::<T>(Source::Words, left);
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

/// There may be no leftovers.
#[inline(never)]
fn fill_blocks(position: &mut Position, blocks: &mut [[u8; BLOCK_BYTES]]) {
    position.engine.run(Bytes(&mut position.state().lanes, blocks));
}

/// Replaces the leftover words with a new block.
#[inline(never)]
fn refill_words(position: &mut Position) {
    if position.is_aligned() {
        refill::<f64, Uniform>(position);
    } else {
        position.align_then(refill_words);
    }
}
