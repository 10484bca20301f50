//! A position in the stream: the lanes, and the unused rest of each last block.

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use crate::backend::Engine;
use crate::real::{Real, two_to};
use crate::xoshiro::Lanes;

/// The size of a block: two steps of eight lanes.
pub(crate) const BLOCK_BYTES: usize = 128;
/// The steps that a block takes.
pub(crate) const BLOCK_STEPS: u128 = 2;
/// The number of blocks that can wait side by side.
pub(crate) const SLOTS: usize = 4;

/// The number of `T` in a block.
#[inline(always)]
pub(crate) const fn block_len<T>() -> usize {
    BLOCK_BYTES / size_of::<T>()
}

/// What a block holds: standard values, to which no parameter has been applied.
///
/// The numbers are part of the checkpoint format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    /// The generators' words, as little-endian bytes.
    Words = 0,
    BoxMuller = 1,
    Polar = 2,
    InverseCdf = 3,
    Exponential = 4,
    /// Uniforms on [-1, 1], fine near 0, for the truncated normal.
    Signed = 5,
}

impl Source {
    pub(crate) const ALL: [Self; 6] = [
        Self::Words,
        Self::BoxMuller,
        Self::Polar,
        Self::InverseCdf,
        Self::Exponential,
        Self::Signed,
    ];

    /// Where the rest of a block waits. Each family has a place of its own, so a
    /// loop that mixes them wastes nothing.
    #[inline(always)]
    pub(crate) const fn slot(self) -> usize {
        match self {
            Self::Words => 0,
            Self::BoxMuller | Self::Polar | Self::InverseCdf => 1,
            Self::Exponential => 2,
            Self::Signed => 3,
        }
    }

    /// Names this source and the type of its values. Words serve every type.
    #[inline(always)]
    pub(crate) const fn tag<T>(self) -> u8 {
        match self {
            Self::Words => 0,
            _ => 2 * self as u8 + (size_of::<T>() == 8) as u8,
        }
    }

    /// Bounds on the magnitude of a value, with some room. Parameter checks and
    /// the checkpoint reader both rely on them.
    #[inline(always)]
    pub(crate) const fn magnitudes<F: Real>(self) -> (f64, f64) {
        match self {
            Self::Words => (0.0, f64::INFINITY),
            Self::BoxMuller | Self::InverseCdf => (two_to(-100), 9.5),
            Self::Polar => (two_to(-100), 13.5),
            Self::Exponential => (F::EPS / 4.0, 46.0),
            Self::Signed => (two_to(-64), 1.0),
        }
    }
}

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Block([u64; BLOCK_BYTES / 8]);

impl Block {
    pub(crate) const ZERO: Self = Self([0; BLOCK_BYTES / 8]);

    #[inline(always)]
    pub(crate) fn values<T: Pod>(&self) -> &[T] {
        cast_slice(&self.0)
    }

    #[inline(always)]
    pub(crate) fn values_mut<T: Pod>(&mut self) -> &mut [T] {
        cast_slice_mut(&mut self.0)
    }
}

#[derive(Clone)]
pub(crate) struct Stream {
    pub(crate) lanes: Lanes,
    pub(crate) blocks: [Block; SLOTS],
    /// For each block, `tag << 8 | offset of the first unused byte`, so that one
    /// comparison tells whether a value of the right kind waits.
    cursors: [u32; SLOTS],
    pub(crate) engine: Engine,
}

impl Stream {
    /// A stream with nothing waiting.
    pub(crate) fn new(engine: Engine, lanes: Lanes) -> Self {
        Self { lanes, blocks: [Block::ZERO; SLOTS], cursors: [BLOCK_BYTES as u32; SLOTS], engine }
    }

    /// The index in its block of the next `T` from `source`; `block_len` or more
    /// if none waits. Words that are partly used are passed over.
    #[inline(always)]
    fn position<T>(&self, source: Source) -> usize {
        let offset = self.cursors[source.slot()] ^ u32::from(source.tag::<T>()) << 8;
        let round_up = if source == Source::Words { size_of::<T>() - 1 } else { 0 };
        (offset as usize + round_up) / size_of::<T>()
    }

    /// The values from `source` that wait.
    #[inline(always)]
    pub(crate) fn waiting<T: Pod>(&self, source: Source) -> &[T] {
        let values = self.blocks[source.slot()].values();
        &values[self.position::<T>(source).min(values.len())..]
    }

    /// Says that the last `count` values of the block of `source` wait.
    #[inline(always)]
    pub(crate) fn set_waiting<T>(&mut self, source: Source, count: usize) {
        let offset = BLOCK_BYTES - count * size_of::<T>();
        self.cursors[source.slot()] = u32::from(source.tag::<T>()) << 8 | offset as u32;
    }

    /// Takes the next value from `source`, if one waits.
    #[inline(always)]
    pub(crate) fn take<T: Pod>(&mut self, source: Source) -> Option<T> {
        let position = self.position::<T>(source);
        let value = *self.blocks[source.slot()].values().get(position)?;
        self.set_waiting::<T>(source, block_len::<T>() - position - 1);
        Some(value)
    }

    /// The tag and the unused bytes of a slot.
    #[cfg(feature = "alloc")]
    pub(crate) fn rest(&self, slot: usize) -> (u8, &[u8]) {
        let [offset, tag, ..] = self.cursors[slot].to_le_bytes();
        (tag, &self.blocks[slot].values()[offset.into()..])
    }
}
