//! Eight lanes of xoshiro256++ (Blackman and Vigna), which always step together.

mod jump;
mod polynomial;
pub(crate) mod seed;

use crate::simd::Register;

/// The number of generators, whatever the width of a register.
pub(crate) const LANES: usize = 8;

/// The state of one generator.
pub(crate) type State = [u64; 4];

/// The state of all lanes: word `w` of lane `k` is at `[w][k]`.
#[derive(Clone)]
#[repr(align(64))]
pub(crate) struct Lanes(pub(crate) [[u64; LANES]; 4]);

impl Lanes {
    /// The state of lane 0, from which the others follow.
    #[cfg(any(feature = "alloc", test))]
    pub(crate) fn first(&self) -> State {
        self.0.map(|word| word[0])
    }

    /// The `index`th group of as many lanes as fit in `R`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn group<R: Register>(&self, cpu: R, index: usize) -> Group<R> {
        let [a, b, c, d] = &self.0;
        let at = index * R::WORDS;
        Group([cpu.load(&a[at..]), cpu.load(&b[at..]), cpu.load(&c[at..]), cpu.load(&d[at..])])
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn set_group<R: Register>(&mut self, index: usize, group: Group<R>) {
        for (register, word) in group.0.iter().zip(&mut self.0) {
            register.store(&mut word[index * R::WORDS..]);
        }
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
        let b = self.0[1];
        let rotated = b.add_words(b.shl(2)).rotl(7);
        rotated.add_words(rotated.shl(3))
    }
}
