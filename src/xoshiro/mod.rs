//! Eight lanes of xoshiro256++ (Blackman and Vigna), which always step together.

mod jump;
mod polynomial;
pub(crate) mod seed;

use crate::simd::{Register, unrolled};

/// The number of generators, whatever the width of a register.
pub(crate) const LANES: usize = 8;

/// The state of one generator.
pub(crate) type State = [u64; 4];

/// The state of all lanes: word `w` of lane `k` is at `[w][k]`.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Lanes(pub(crate) [[u64; LANES]; 4]);

impl Lanes {
    /// The `index`th group of as many lanes as fit in `R`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn group<R: Register>(&self, cpu: R, index: usize) -> Group<R> {
        let [a, b, c, d] = &self.0;
        let at = index * R::WORDS;
        Group([cpu.load(&a[at..]), cpu.load(&b[at..]), cpu.load(&c[at..]), cpu.load(&d[at..])])
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn set_group<R: Register>(&mut self, index: usize, group: Group<R>) {
        unrolled!(word in ..4 => group.0[word].store_at(&mut self.0[word], index * R::WORDS));
    }
}

/// The state of the lanes that fit in one register.
#[derive(Clone, Copy)]
pub(crate) struct Group<R>([R; 4]);

impl<R: Register> Group<R> {
    /// The number of groups that make up the lanes.
    pub(crate) const COUNT: usize = LANES / R::WORDS;

    /// Proof that `R` can run.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn cpu(&self) -> R {
        self.0[0]
    }

    #[cfg_attr(optimised, inline(always))]
    fn step(&mut self) {
        let [a, b, c, d] = self.0;
        let bd = b.xor(d);
        self.0 = [a.xor(bd), a.xor3(c, b), a.xor3(c, b.shl(17)), bd.rotl(45)];
    }

    /// The next xoshiro256++ word of each lane.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn next(&mut self) -> R {
        let [a, _, _, d] = self.0;
        self.step();
        a.add_words(d).rotl(23).add_words(a)
    }

    /// A word of spare bits that costs no step: xoshiro256**'s output for this
    /// state. Over all states it is exactly independent of the last word and the
    /// next, which depend on words 1 and 2 of the state only through their xor.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn spare(&self) -> R {
        spare_from(self.spare_source())
    }

    /// The word of the state that [`spare_from`] needs, to be kept for later.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn spare_source(&self) -> R {
        self.0[1]
    }
}

/// The [`spare`](Group::spare) word of the group that `source` was taken from.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn spare_from<R: Register>(source: R) -> R {
    let rotated = source.add_words(source.shl(2)).rotl(7);
    rotated.add_words(rotated.shl(3))
}
