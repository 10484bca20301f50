//! Where a key's bits lie among Philox's keys and counters. `docs/reproducibility.md` defines
//! the layout.

use super::{Numbers, OfId, Philox};

const COUNT_BITS: u32 = 29;
/// The counters that a key has for each purpose.
pub(crate) const MOST_COUNT: usize = 1 << COUNT_BITS;

/// What bits are for. No two purposes share a counter, and the numbers never change.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    NormalF64 = 0,
    NormalF32 = 1,
    SpareF32 = 2,
    UniformF64 = 3,
    UniformF32 = 4,
    Children = 5,
    Sampler = 6,
}

impl Purpose {
    /// The second number of its counter `count`.
    #[inline(always)]
    pub(crate) fn number(self, count: usize) -> u32 {
        (self as u32) << COUNT_BITS | count as u32
    }
}

/// A key: what it shares with its siblings, and its id among them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Address {
    /// Philox's key, and the third number of every counter.
    pub(crate) family: [u32; 3],
    pub(crate) id: u64,
}

impl Address {
    /// Philox for this key's family, and its id in every lane.
    #[inline(always)]
    pub(crate) fn open<N: Numbers>(&self, any: N) -> (Philox<N>, OfId<N>) {
        let philox = Philox::new(any, self.family);
        let id = philox.of_id(any.like(self.id as u32), any.like((self.id >> 32) as u32));
        (philox, id)
    }

    /// What one counter gives.
    #[inline(always)]
    pub(crate) fn bits(&self, purpose: Purpose, count: usize) -> [u32; 4] {
        let (philox, id) = self.open(0);
        philox.scramble([id], [philox.of_count(purpose.number(count))])[0]
    }

    #[inline]
    pub(crate) fn child(&self, id: u64) -> Self {
        let [a, b, c, _] = self.bits(Purpose::Children, 0);
        Self { family: [a, b, c], id }
    }
}
