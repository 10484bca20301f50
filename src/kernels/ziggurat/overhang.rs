//! What the layers leave: the tails, a wedge beside each layer, and the cap.
//!
//! A sample is a function of a 64-bit ticket, which is uniform below 3 · 2^54: each ticket
//! has the chance 2^-64. Its last bit is the sign. The lowest tickets are the tails, by
//! inverse transform, so those are as fine as any other method's. The next are the
//! cap and the rest the wedges; there the ticket seeds a small generator, which tries
//! points until one is under the curve.
//!
//! All of it is unfused `f64`, for either type and on every back end.

use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::tables::{ALIAS, CAP_TICKETS, EDGES, LAYERS, SLACK, TAIL_TICKETS};
use super::{INDEX_BITS, INDEX_MASK};
use crate::math::scalar::unfused;
use crate::real::two_to;

/// The sample for `ticket`.
#[inline(never)]
pub(super) fn sample(ticket: u64) -> f64 {
    let seed = ticket >> 1;
    let size = if ticket >= TAIL_TICKETS + CAP_TICKETS {
        in_a_wedge(SplitMix64::seed_from_u64(seed))
    } else if ticket >= TAIL_TICKETS {
        in_the_cap(SplitMix64::seed_from_u64(seed))
    } else {
        in_the_tail(seed)
    };
    f64::from_bits(size.to_bits() | ticket << 63)
}

/// The point that `|z|` is above with the chance `(rank + 1/2) / 2^63`.
#[cold]
fn in_the_tail(rank: u64) -> f64 {
    let beyond = (rank as f64 + 0.5) * two_to(-63);
    unfused::quantile(1.0 - beyond, beyond * (2.0 - beyond))
}

/// An odd number below 2^53, which stands for a uniform on (0, 1).
#[inline(always)]
fn odd(generator: &mut SplitMix64) -> i64 {
    (generator.next_u64() >> 11 | 1) as i64
}

/// In its bounding box the cap lies under the parabola `1 - across^2`, and above
/// 99% of it. That parabola is the density of the median of three signed uniforms.
#[inline(always)]
fn in_the_cap(mut generator: SplitMix64) -> f64 {
    let outer = EDGES[LAYERS - 1];
    loop {
        let (a, b, c) = (odd(&mut generator), odd(&mut generator), odd(&mut generator));
        let median = c.clamp(a.min(b), a.max(b));
        let across = (median - (1 << 52)).abs() as f64 * two_to(-52);
        let (x, share) = (across * outer, odd(&mut generator) as f64 * two_to(-53));
        if share < 0.99 || is_under_curve(x, share * (1.0 - across * across), 0.0, outer) {
            return x;
        }
    }
}

/// Seen in its bounding box, with `across` from the inner edge and `up` from the
/// floor, a wedge is nearly the triangle `across + up < 1`. Points are drawn from a
/// triangle that is larger by the slack, and those in one that is smaller by as much
/// need no test.
#[inline(always)]
fn in_a_wedge(mut generator: SplitMix64) -> f64 {
    let wedge = pick(generator.next_u64());
    let (outer, inner) = (EDGES[wedge], EDGES[wedge + 1]);
    let slack = two_to(-i32::from(SLACK[wedge]));
    let unit = (1.0 + slack) * two_to(-53);
    loop {
        let (a, b) = (odd(&mut generator), odd(&mut generator));
        let (across, sum) = (a.min(b) as f64 * unit, a.max(b) as f64 * unit);
        let x = inner + across * (outer - inner);
        if sum < 1.0 - slack || across < 1.0 && is_under_curve(x, sum - across, inner, outer) {
            return x;
        }
    }
}

/// Picks a wedge in proportion to its area, by Walker's alias method.
#[inline(always)]
fn pick(word: u64) -> usize {
    let column = word & INDEX_MASK;
    let entry = ALIAS[column as usize];
    let own = word >> INDEX_BITS < entry >> INDEX_BITS;
    core::hint::select_unpredictable(own, column, entry & INDEX_MASK) as usize
}

#[cold]
fn is_under_curve(x: f64, up: f64, inner: f64, outer: f64) -> bool {
    let [curve, top, floor] = unfused::exp([x, inner, outer].map(|x| -0.5 * x * x));
    floor + up * (top - floor) < curve
}
