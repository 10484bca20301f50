//! Jumping ahead.
//!
//! A step is a linear map T over GF(2). By Cayley–Hamilton, T^n = p(T) where p
//! is x^n modulo T's characteristic polynomial, so any jump is the xor of those
//! of the next 256 states that p's coefficients pick.

use super::polynomial::{ONE, Polynomial, square, times_x};
use super::{Group, LANES, Lanes, State};
use crate::backend::Engine;
use crate::simd::{Job, Register};

// `MODULUS` and `SQUARES`, and `LANE_JUMPS`, whose entry k is x^(k * 2^128).
include!(concat!(env!("OUT_DIR"), "/jumps.rs"));

impl Lanes {
    /// The lanes whose first has the state `first`; each is 2^128 steps ahead of
    /// the one before.
    pub(crate) fn from_first(engine: Engine, first: State) -> Self {
        Self::spread(engine, first, 0)
    }

    /// The lanes for a seed: lane k is k + 1 jumps of 2^128 ahead of it, so that
    /// even a sparse seed starts well mixed.
    pub(crate) fn from_seed(engine: Engine, seed: State) -> Self {
        Self::spread(engine, seed, 1)
    }

    fn spread(engine: Engine, state: State, first_jump: usize) -> Self {
        let mut lanes = Self(state.map(|word| [word; LANES]));
        let polynomials = core::array::from_fn(|lane| LANE_JUMPS[first_jump + lane]);
        engine.run(Jump { lanes: &mut lanes, polynomials });
        lanes
    }

    /// Moves every lane `steps` ahead, in O(log steps).
    pub(crate) fn advance(&mut self, engine: Engine, steps: u128) {
        if steps == 0 {
            return;
        }
        let mut power = ONE;
        for bit in (0..=steps.ilog2()).rev() {
            power = square(power, &SQUARES);
            if steps >> bit & 1 == 1 {
                power = times_x(power, MODULUS);
            }
        }
        engine.run(Jump { lanes: self, polynomials: [power; LANES] });
    }
}

/// Applies one polynomial to each lane.
struct Jump<'a> {
    lanes: &'a mut Lanes,
    polynomials: [Polynomial; LANES],
}

impl Job for Jump<'_> {
    type Output = ();
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let coefficients = Lanes([0, 1, 2, 3].map(|word| self.polynomials.map(|p| p[word])));
        for index in 0..Group::<R>::COUNT {
            let mut group = self.lanes.group(cpu, index);
            let mut sum = [cpu.splat_word(0); 4];
            for word in coefficients.group(cpu, index).0 {
                let mut inverse = word.xor(cpu.splat_word(u64::MAX));
                for _ in 0..64 {
                    // All ones where the coefficient is 1, since 0 - 1 wraps.
                    let picked = inverse.and(cpu.splat_word(1)).add_words(cpu.splat_word(u64::MAX));
                    for (sum, state) in sum.iter_mut().zip(group.0) {
                        *sum = sum.xor(state.and(picked));
                    }
                    inverse = inverse.shr(1);
                    group.step();
                }
            }
            self.lanes.set_group(index, Group(sum));
        }
    }
}
