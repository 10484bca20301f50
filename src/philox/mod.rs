//! Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011, "Parallel random numbers: as easy as
//! 1, 2, 3"), which scrambles a counter of four 32-bit numbers under a key of two. A round is
//!
//! ```text
//! (c0, c1, c2, c3) <- (high(M1 c2) ^ c1 ^ k0, low(M1 c2), high(M0 c0) ^ c3 ^ k1, low(M0 c0))
//! ```
//!
//! and after each, the key grows by a constant.
//!
//! Our counters are `(low half of an id, count, lineage, high half of the id)`, and a fill takes
//! many ids or many counts under one key and lineage. With that order, five of the six products
//! in the first three rounds depend on the id or on the count, but not on both. So those rounds
//! are written out in parts, each of which serves many counters.
//!
//! In a register, a product changes the order of the lanes, and each half of a counter gets the
//! product of the other. So `c0` and `c1` are kept in the changed order throughout.

mod address;
mod numbers;

use crate::simd::unrolled;
pub(crate) use address::{Address, MOST_COUNT, Purpose, Seeded};
pub(crate) use numbers::{Numbers, Spaced};

const M0: u32 = 0xd251_1f53;
const M1: u32 = 0xcd9e_8d57;
const KEY_STEPS: [u32; 2] = [0x9e37_79b9, 0xbb67_ae85];
const ROUNDS: usize = 10;
/// The rounds that are written out in parts.
const FIRST_ROUNDS: usize = 3;

/// Philox under one key, for the counters of one lineage.
pub(crate) struct Philox<N> {
    key: [N; 2],
    /// The halves of `M1` times the lineage.
    lineage: [N; 2],
}

/// What the first rounds make of an id.
#[derive(Clone, Copy)]
pub(crate) struct OfId<N>([N; 4]);

/// What they make of a count.
#[derive(Clone, Copy)]
pub(crate) struct OfCount<N>([N; 2]);

impl<N: Numbers> Philox<N> {
    #[inline(always)]
    pub(crate) fn new(any: N, [k0, k1, lineage]: [u32; 3]) -> Self {
        Self { key: [any.like(k0), any.like(k1)], lineage: any.like(lineage).times(M1) }
    }

    #[cfg_attr(optimised, inline(always))]
    fn key(&self, round: usize, part: usize) -> N {
        self.key[part].plus(KEY_STEPS[part].wrapping_mul(round as u32))
    }

    #[inline(always)]
    pub(crate) fn of_id(&self, low: N, high: N) -> OfId<N> {
        let [low0, high0] = low.reordered().times(M0);
        let [low1, high1] = high0.mix(high).mix(self.key(0, 1)).times(M1);
        let [low2, high2] = high1.mix(self.lineage[0]).mix(self.key(1, 0)).times(M0);
        OfId([low0.mix(self.key(1, 1)), low1.mix(self.key(2, 0)), high2.mix(self.key(2, 1)), low2])
    }

    #[inline(always)]
    pub(crate) fn of_count(&self, count: N) -> OfCount<N> {
        OfCount(count.reordered().mix(self.lineage[1].mix(self.key(0, 0))).times(M0))
    }

    /// The results of `G` counters, or registers of them. They run side by side, since a round
    /// waits for the last.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn scramble<const G: usize>(
        &self,
        ids: [OfId<N>; G],
        counts: [OfCount<N>; G],
    ) -> [[N; 4]; G] {
        let mut counters = [ids[0].0; G];
        unrolled!(g in ..G => {
            let (OfId(id), OfCount([low0, high0])) = (ids[g], counts[g]);
            let [low1, high1] = high0.mix(id[0]).times(M1);
            counters[g] = [high1.mix(id[1]), low1, id[2].mix(low0), id[3]];
        });
        unrolled!(later in ..ROUNDS - FIRST_ROUNDS, up to 16 => unrolled!(g in ..G => {
            let ([c0, c1, c2, c3], round) = (counters[g], FIRST_ROUNDS + later);
            let ([low0, high0], [low1, high1]) = (c0.times(M0), c2.times(M1));
            let (c0, c2) = (high1.mix(c1.mix(self.key(round, 0))), high0.mix(c3.mix(self.key(round, 1))));
            counters[g] = match round {
                _ if round == ROUNDS - 1 => [c0.reordered(), low1.reordered(), c2, low0],
                _ if G == 1 => [c0, low1, c2, low0],
                _ => [c0.barrier(), low1, c2.barrier(), low0],
            };
        }));
        counters
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::backend::Engine;
    use crate::simd::{Job, Register};

    #[derive(Clone, Copy)]
    struct Scramble([u32; 4], [u32; 2]);

    impl Scramble {
        fn on<N: Numbers>(self, any: N) -> [[N; 4]; 2] {
            let Self([c0, c1, c2, c3], [k0, k1]) = self;
            let philox = Philox::new(any, [k0, k1, c2]);
            let (id, count) =
                (philox.of_id(any.like(c0), any.like(c3)), philox.of_count(any.like(c1)));
            philox.scramble([id; 2], [count; 2])
        }
    }

    impl Job for Scramble {
        type Output = std::vec::Vec<u32>;

        fn run<R: Register>(self, cpu: R) -> Self::Output {
            bytemuck::cast_slice(&self.on(cpu).map(|numbers| numbers.map(R::raw))).to_vec()
        }
    }

    /// From Random123's `tests/kat_vectors`.
    #[test]
    fn every_lane_of_every_back_end_gives_the_known_answers() {
        for (counter, key, answer) in [
            ([0; 4], [0; 2], [0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8]),
            ([0xffffffff; 4], [0xffffffff; 2], [0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd]),
            (
                [0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344],
                [0xa4093822, 0x299f31d0],
                [0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1],
            ),
        ] {
            assert_eq!(Scramble(counter, key).on(0), [answer; 2]);
            for engine in Engine::available() {
                let got = engine.run(Scramble(counter, key));
                let lanes = answer.map(|number| std::vec![number; got.len() / 8]);
                assert_eq!(got, lanes.concat().repeat(2));
            }
        }
    }
}
