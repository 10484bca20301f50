//! A position in the stream: the lanes, and the leftovers of each last block.

mod aligned;
mod block;
mod source;

use bytemuck::Pod;

use crate::backend::Engine;
use crate::xoshiro::Lanes;
pub(crate) use aligned::LINE;
use aligned::{Aligned, State};
use block::BLOCK_STEPS;
pub(crate) use block::{BLOCK_BYTES, Block, block_len};
pub(crate) use source::{REACH, SLOTS, Source};

/// The leftovers of a block: `tag << 8 | offset of the first unused byte`, so that one
/// comparison tells whether a value of the right kind is there.
#[derive(Clone, Copy)]
pub(crate) struct Cursor(u32);

impl Cursor {
    /// Says that the last `count` values of the block are leftovers from `source`.
    #[inline(always)]
    pub(crate) fn new<T>(source: Source, count: usize) -> Self {
        let offset = BLOCK_BYTES - count * size_of::<T>();
        Self(u32::from(source.tag::<T>()) << 8 | offset as u32)
    }

    /// The index in its block of the next `T` from `source`; `block_len` or more
    /// if there is none. Words that are partly used are passed over.
    #[inline(always)]
    fn index<T>(self, source: Source) -> usize {
        let offset = self.0 ^ u32::from(source.tag::<T>()) << 8;
        let round_up = if source == Source::Words { size_of::<T>() - 1 } else { 0 };
        (offset as usize + round_up) / size_of::<T>()
    }

    /// The leftovers from `source` in `block`.
    #[inline(always)]
    pub(crate) fn leftovers<T: Pod>(self, source: Source, block: &Block) -> &[T] {
        &block.values()[self.index::<T>(source).min(block_len::<T>())..]
    }
}

#[derive(Clone)]
pub(crate) struct Position {
    state: Aligned,
    cursors: [Cursor; SLOTS],
    pub(crate) engine: Engine,
}

impl Position {
    /// A position with no leftovers.
    pub(crate) fn new(engine: Engine, lanes: Lanes) -> Self {
        Self { state: Aligned::new(lanes), cursors: [Cursor(BLOCK_BYTES as u32); SLOTS], engine }
    }

    /// Whether the state lies where vector work is fastest.
    #[inline(always)]
    pub(crate) fn is_aligned(&self) -> bool {
        self.state.is_aligned()
    }

    /// Taking `work` along keeps the caller from saving registers for this rare call.
    #[cold]
    #[inline(never)]
    pub(crate) fn align_then(&mut self, work: impl FnOnce(&mut Self)) {
        self.state.align();
        work(self);
    }

    #[inline(always)]
    pub(crate) fn state(&mut self) -> &mut State {
        self.state.get_mut()
    }

    /// The lanes and the slot of `source`, to work on side by side.
    #[inline(always)]
    pub(crate) fn lanes_and_slot(
        &mut self,
        source: Source,
    ) -> (&mut Lanes, &mut Block, &mut Cursor) {
        let State { lanes, blocks } = self.state.get_mut();
        (lanes, &mut blocks[source.slot()], &mut self.cursors[source.slot()])
    }

    /// The state of lane 0, from which the others follow.
    pub(crate) fn first_lane(&self) -> crate::xoshiro::State {
        self.state.get().lanes.0.map(|word| word[0])
    }

    /// Moves the lanes on by whole blocks.
    pub(crate) fn advance(&mut self, blocks: u128) {
        self.state.get_mut().lanes.advance(self.engine, blocks * BLOCK_STEPS);
    }

    /// The leftovers from `source`.
    #[inline(always)]
    pub(crate) fn leftovers<T: Pod>(&self, source: Source) -> &[T] {
        self.cursors[source.slot()].leftovers(source, &self.state.get().blocks[source.slot()])
    }

    /// Says that the last `count` values of the block of `source` are leftovers.
    #[inline(always)]
    pub(crate) fn set_leftovers<T>(&mut self, source: Source, count: usize) {
        self.cursors[source.slot()] = Cursor::new::<T>(source, count);
    }

    /// Takes the next leftover from `source`, if there is one.
    #[inline(always)]
    pub(crate) fn take<T: Pod>(&mut self, source: Source) -> Option<T> {
        let index = self.cursors[source.slot()].index::<T>(source);
        let value = *self.state.get().blocks[source.slot()].values().get(index)?;
        self.set_leftovers::<T>(source, block_len::<T>() - index - 1);
        Some(value)
    }

    /// The tag and the bytes of the leftovers in a slot. With none, the tag is 0.
    pub(crate) fn leftover_bytes(&self, slot: usize) -> (u8, &[u8]) {
        let [offset, tag, ..] = self.cursors[slot].0.to_le_bytes();
        let bytes = &self.state.get().blocks[slot].values()[offset.into()..];
        (if bytes.is_empty() { 0 } else { tag }, bytes)
    }
}

/// Compares what a checkpoint holds.
impl PartialEq for Position {
    fn eq(&self, other: &Self) -> bool {
        self.first_lane() == other.first_lane()
            && (0..SLOTS).all(|slot| self.leftover_bytes(slot) == other.leftover_bytes(slot))
    }
}

impl Eq for Position {}
