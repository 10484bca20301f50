//! State that keeps to whole cache lines, wherever its owner is put.
//!
//! A vector that straddles two pages makes a short fill twice as slow. Yet no type
//! may ask for more than 16-byte alignment, which is all that `malloc`, Python and
//! macOS's thread-local storage promise. So the state has room to slide in, and
//! is aligned to a line again after it has been moved.

#![allow(unsafe_code)]

use super::block::Block;
use super::source::SLOTS;
use crate::xoshiro::Lanes;

/// The bytes in a cache line.
pub(crate) const LINE: usize = 64;
const WORDS: usize = size_of::<State>() / 8;
/// The most words from a 16-byte boundary to the next line.
const ROOM: usize = (LINE - 16) / 8;

/// All that vector instructions load and store: nothing but `u64`.
#[repr(C)]
pub(crate) struct State {
    pub(crate) lanes: Lanes,
    pub(crate) blocks: [Block; SLOTS],
}

#[derive(Clone)]
#[repr(C, align(16))]
pub(super) struct Aligned {
    words: [u64; WORDS + ROOM],
    /// The index at which the state begins; at most `ROOM`.
    start: usize,
}

impl Aligned {
    pub(super) fn new(lanes: Lanes) -> Self {
        let mut aligned = Self { words: [0; WORDS + ROOM], start: 0 };
        aligned.get_mut().lanes = lanes;
        aligned
    }

    #[inline(always)]
    pub(super) fn get(&self) -> &State {
        // SAFETY: `WORDS` words follow `start`, and any words are a valid `State`.
        unsafe { &*self.words.as_ptr().add(self.start).cast() }
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self) -> &mut State {
        // SAFETY: as for `get`; a `State` has no padding.
        unsafe { &mut *self.words.as_mut_ptr().add(self.start).cast() }
    }

    /// The index of the first word that begins a cache line.
    #[inline(always)]
    fn first_line(&self) -> usize {
        (self.words.as_ptr().addr().wrapping_neg() / 8) & ROOM
    }

    #[inline(always)]
    pub(super) fn is_aligned(&self) -> bool {
        self.start == self.first_line()
    }

    /// Puts the state at the start of a cache line.
    pub(super) fn align(&mut self) {
        let start = self.first_line();
        self.words.copy_within(self.start..self.start + WORDS, start);
        self.start = start;
    }
}
