//! Where a key's bits lie among Philox's keys and counters. `docs/reproducibility.md` defines
//! the layout.

use super::{Numbers, OfId, Philox};

const COUNT_BITS: u32 = 29;
/// The counters that a key has for each purpose.
pub(crate) const MOST_COUNT: usize = 1 << COUNT_BITS;

/// Declares [`Purpose`], and checks that each number fits above a count.
macro_rules! purposes {
    ($($name:ident = $number:literal,)*) => {
        /// What bits are for. No two purposes share a counter, and the numbers never change.
        ///
        /// Only the number 7 is left, so a new use takes further counters of a purpose.
        #[derive(Clone, Copy)]
        pub(crate) enum Purpose {
            $($name = $number,)*
        }
        $(const _: () = assert!($number < 1 << (u32::BITS - COUNT_BITS), "it would wrap around");)*
    };
}

purposes! {
    NormalF64 = 0,
    NormalF32 = 1,
    SpareF32 = 2,
    UniformF64 = 3,
    UniformF32 = 4,
    Children = 5,
    Seeds = 6,
}

/// What a key can seed, and the first of its two counters of [`Purpose::Seeds`].
#[derive(Clone, Copy)]
pub(crate) enum Seeded {
    Sampler = 0,
    Rng = 2,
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
    pub(crate) lineage: [u32; 3],
    pub(crate) id: u64,
}

impl Address {
    /// Philox for this key's lineage, and its id in every lane.
    #[inline(always)]
    pub(crate) fn philox<N: Numbers>(&self, any: N) -> (Philox<N>, OfId<N>) {
        let philox = Philox::new(any, self.lineage);
        let id = philox.of_id(any.like(self.id as u32), any.like((self.id >> 32) as u32));
        (philox, id)
    }

    /// What one counter gives.
    #[inline(always)]
    pub(crate) fn bits(&self, purpose: Purpose, count: usize) -> [u32; 4] {
        let (philox, id) = self.philox(0);
        philox.scramble([id], [philox.of_count(purpose.number(count))])[0]
    }

    #[inline]
    pub(crate) fn seed(&self, of: Seeded) -> [u8; 32] {
        let (philox, id) = self.philox(0);
        let counts = [0, 1].map(|next| philox.of_count(Purpose::Seeds.number(of as usize + next)));
        bytemuck::must_cast(philox.scramble([id; 2], counts).map(|bits| bits.map(u32::to_le_bytes)))
    }

    #[inline]
    pub(crate) fn child(&self, id: u64) -> Self {
        let [a, b, c, _] = self.bits(Purpose::Children, 0);
        Self { lineage: [a, b, c], id }
    }
}
