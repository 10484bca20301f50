//! Truncated normals with an interval for each element: in lanes, or else one by one.

use core::mem::MaybeUninit;

use crate::entries::{Compiled, set_up_intervals};
use crate::kernels::intervals::{
    ALONE, AS_IT_IS, Given, Invert, PADDING, Plans, SetUp, TILE, WIDENED, moderate,
};
use crate::loops::fill::Scale;
use crate::parameter::{Cycle, Parameter};
use crate::position::{Position, Source};
use crate::simd::scratch;
use crate::{Float, TruncatedNormal};

/// What pads a tile: half the line, where even a uniform of 0 raises no flag.
const FILLER: [f64; 5] = [0.0, 1.0, 0.0, f64::INFINITY, 0.5];
/// The intervals that a fill remembers.
const REMEMBERED: usize = 64;

/// Whether `TruncatedNormal::new` is sure to take these, found out without its set-up.
#[inline]
pub(super) fn plainly_valid<F: Float>(parameters: [F; 4]) -> bool {
    let ([mu, sigma, low, high], most) = (parameters.map(F::widen), moderate::<F>());
    let has_mass = sigma > 0.0 || sigma == 0.0 && (low..=high).contains(&mu);
    mu.abs() <= most && has_mass && sigma <= most && low < high && low <= most && high >= -most
}

/// Intervals that were set up alone, which is slow. Data often repeat a few of them.
struct Known<F> {
    intervals: [Option<([u64; 4], TruncatedNormal<F>)>; REMEMBERED],
    /// A hash table of their numbers, from 1. It is sparse, so that a search soon ends at a 0.
    numbers: [u8; 256],
    count: usize,
}

impl<F: Float> Known<F> {
    fn new() -> Self {
        Self { intervals: [None; REMEMBERED], numbers: [0; 256], count: 0 }
    }

    fn get(&mut self, parameters: [F; 4]) -> &TruncatedNormal<F> {
        let bits = parameters.map(F::bits);
        let mix = |hash: u64, &word: &u64| {
            (hash.rotate_left(32) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let mut slot = (bits.iter().fold(0, mix) >> 56) as u8;
        let holds = |at: usize| self.intervals[at].as_ref().is_some_and(|each| each.0 == bits);
        let at = loop {
            match usize::from(self.numbers[usize::from(slot)]).checked_sub(1) {
                Some(at) if holds(at) => break at,
                Some(_) => slot = slot.wrapping_add(1),
                // Once all places are taken, only the last changes: a longer cycle would
                // evict them all.
                None if self.count == REMEMBERED - 1 => break self.count,
                None => {
                    self.count += 1;
                    self.numbers[usize::from(slot)] = self.count as u8;
                    break self.count - 1;
                }
            }
        };
        self.intervals[at].take_if(|each| each.0 != bits);
        &self.intervals[at].get_or_insert_with(|| (bits, TruncatedNormal::unchecked(parameters))).1
    }
}

/// Fills `buf` from checked parameters.
pub(super) fn draw<F: Float>(
    position: &mut Position,
    parameters: &[Parameter<F>; 4],
    mut cycle: Cycle,
    buf: &mut [F],
) {
    let (mut for_given, mut for_plans) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    let (given, plans): (&mut Given, &mut Plans) =
        (scratch(&mut for_given), scratch(&mut for_plans));
    let (engine, mut known) = (position.engine, None);
    for tile in buf.chunks_mut(TILE) {
        F::fill_from(position, Source::Signed, Scale::identity(), tile);
        let len = gather(parameters, cycle, tile, given);
        cycle = cycle.after(tile.len());
        let others = set_up_intervals(engine, SetUp { given, plans, len, single: F::SINGLE });
        F::invert_intervals(engine, Invert { plans, way: AS_IT_IS, buf: tile });
        if !others {
            continue;
        }
        if plans[0][..len].contains(&WIDENED) {
            f64::invert_intervals(
                engine,
                Invert { plans, way: WIDENED, buf: &mut given[4][..len] },
            );
        }
        for (at, value) in tile.iter_mut().enumerate() {
            if plans[0][at] == WIDENED {
                *value = F::narrow(given[4][at]);
            } else if plans[0][at] == ALONE {
                let known = known.get_or_insert_with(Known::new);
                let interval = known.get([0, 1, 2, 3].map(|row| F::narrow(given[row][at])));
                interval.invert(engine, core::slice::from_mut(value));
            }
        }
    }
}

/// Puts the parameters and the `uniforms` of a tile in rows, and returns their padded length.
fn gather<F: Float>(
    parameters: &[Parameter<F>; 4],
    cycle: Cycle,
    uniforms: &[F],
    given: &mut Given,
) -> usize {
    let (len, padded) = (uniforms.len(), uniforms.len().next_multiple_of(PADDING));
    given[4].iter_mut().zip(uniforms).for_each(|(to, from)| *to = from.widen());
    for (parameter, row) in parameters.iter().zip(&mut *given) {
        parameter.widen_into(cycle, &mut row[..len]);
    }
    given.iter_mut().zip(FILLER).for_each(|(row, filler)| row[len..padded].fill(filler));
    padded
}
