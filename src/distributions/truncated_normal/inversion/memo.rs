//! The plans by series that a fill has made. Data that are rounded or binned often repeat a few
//! intervals, and looking one up is several times as fast as setting it up, even in lanes.

use super::plan::Plan;

const CAPACITY: usize = 64;
const SLOTS: usize = 256;

/// The bits of an interval's parameters.
type Key = [u64; 4];

/// A hash table with linear probing. It is sparse, so that a search soon ends.
pub(super) struct Memo {
    /// For each slot, 1 more than an index into `entries`, or 0 if it is empty.
    slots: [u8; SLOTS],
    /// Once all the others are taken, only the last changes: a longer cycle of intervals would
    /// evict them all. That one has no slot.
    entries: [Option<(Key, Plan)>; CAPACITY],
    len: usize,
}

impl Memo {
    pub(super) fn new() -> Self {
        Self { slots: [0; SLOTS], entries: [None; CAPACITY], len: 0 }
    }

    /// The slot that holds `key`, or else the empty one where it belongs.
    #[inline]
    fn slot_of(&self, key: Key) -> usize {
        let mix = |hash: u64, word: u64| {
            (hash.rotate_left(32) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let mut slot = (key.into_iter().fold(0, mix) >> (64 - SLOTS.ilog2())) as usize;
        while self.slots[slot] != 0 && self.entry_at(slot, key).is_none() {
            slot = (slot + 1) % SLOTS;
        }
        slot
    }

    /// The plan that `slot` leads to, if it is that of `key`. An empty slot leads to the last.
    #[inline]
    fn entry_at(&self, slot: usize, key: Key) -> Option<&Plan> {
        let index = usize::from(self.slots[slot]).checked_sub(1).unwrap_or(CAPACITY - 1);
        self.entries[index].as_ref().filter(|entry| entry.0 == key).map(|entry| &entry.1)
    }

    #[inline]
    pub(super) fn get(&self, parameters: [f64; 4]) -> Option<&Plan> {
        let key = parameters.map(f64::to_bits);
        self.entry_at(self.slot_of(key), key)
    }

    pub(super) fn insert(&mut self, parameters: [f64; 4], plan: &Plan) {
        let key = parameters.map(f64::to_bits);
        let slot = self.slot_of(key);
        if self.slots[slot] == 0 {
            self.entries[self.len] = Some((key, *plan));
            if self.len < CAPACITY - 1 {
                self.len += 1;
                self.slots[slot] = self.len as u8;
            }
        }
    }
}
