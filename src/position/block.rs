//! The unit in which values are drawn.

use bytemuck::{Pod, cast_slice, cast_slice_mut};

/// The size of a block: two steps of eight lanes.
pub(crate) const BLOCK_BYTES: usize = 128;
/// The steps that a block takes.
pub(super) const BLOCK_STEPS: u128 = 2;

/// The number of `T` in a block.
#[inline(always)]
pub(crate) const fn block_len<T>() -> usize {
    BLOCK_BYTES / size_of::<T>()
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Block([u64; BLOCK_BYTES / 8]);

impl Block {
    #[inline(always)]
    pub(crate) fn values<T: Pod>(&self) -> &[T] {
        cast_slice(&self.0)
    }

    #[inline(always)]
    pub(crate) fn values_mut<T: Pod>(&mut self) -> &mut [T] {
        cast_slice_mut(&mut self.0)
    }
}
