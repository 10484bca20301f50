//! The set-up of an inversion, for an interval in each lane. Its constants reach the samples of a
//! borrowed generator, which are the same on every CPU, so it must run on a fused back end.

use super::sample::{Masses, Placement, Tail};
use crate::math::{excess, exp_in_parts, twice_tail};
use crate::real::{Real, two_to};
use crate::simd::{Doubles, Mask, Register, rare};

/// From this start on, an interval is local however wide it is.
const FAR: f64 = 16.0;
/// From this start on, `f32` arithmetic is too coarse for the quantile.
const FAR_FOR_F32: f64 = 3.0;
/// Beside an ordinary interval's mass, that beyond this point is nothing.
const EMPTY: f64 = 24.0;
/// The same for a local interval, and this distance from its start.
const LOCAL_END: f64 = 6.0;
/// From this start on, the tail is an exponential.
const EXPONENTIAL: f64 = two_to(40);
/// Below this width, the density is constant.
const FLAT: f64 = two_to(-100);

/// The floats that samples are rounded to.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    epsilon: f64,
    smallest: f64,
    largest: f64,
    /// What takes the bits of an `f64` to the next of these floats.
    step: u64,
}

impl Grid {
    #[inline(always)]
    pub(super) fn of<F: Real>() -> Self {
        let step = 1 << (f64::FRACTION_BITS - F::FRACTION_BITS);
        Self { epsilon: F::EPS, smallest: F::SMALLEST, largest: F::LARGEST, step }
    }

    /// The next float above `bound`, or the point that is `margin` above it if that is further.
    #[cfg_attr(optimised, inline(always))]
    fn above<R: Register, const N: usize>(
        self,
        bound: Doubles<R, N>,
        margin: Doubles<R, N>,
    ) -> Doubles<R, N> {
        let next = bound
            .less(0.0)
            .select(bound.add_word(self.step.wrapping_neg()), bound.add_word(self.step));
        next.max(bound + margin.max(self.smallest))
    }
}

/// A mirrored interval, in deviations.
#[derive(Clone, Copy)]
pub(super) struct Standard<R: Register, const N: usize> {
    pub(super) start: Doubles<R, N>,
    pub(super) end: Doubles<R, N>,
    pub(super) width: Doubles<R, N>,
    /// 2 for a local interval, 1 for another whose samples need `f64`, and else 0.
    pub(super) kind: Doubles<R, N>,
}

impl<R: Register, const N: usize> Standard<R, N> {
    /// The interval of checked parameters, and the way back to their units.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn of(
        [mu, sigma, low, high]: [Doubles<R, N>; 4],
        grid: Grid,
    ) -> (Self, Placement<Doubles<R, N>>) {
        // A bound far beyond all mass moves in, so that the largest float is as good as infinity.
        // A `sigma` of 0 leaves a point, as equal bounds do.
        let (low, high) = (low.max(-grid.largest), high.min(grid.largest));
        let (nearest, reach) = (mu.max(low).min(high), sigma * 32.0);
        let (from, to) = (low.max(nearest - reach), high.min(nearest + reach));
        let varies = sigma.greater(0.0);
        let (mut below, mut above, mut span) = (mu - from, to - mu, to - from);
        let (mut unit, mut gain) = (varies.select(sigma, 1.0), sigma.splat(1.0));
        let is_huge = to.max(0.0 - from).greater(two_to(960));
        if is_huge.any() {
            rare();
            // Those differences may have overflowed.
            gain = is_huge.select(4.0, 1.0);
            let (mu, from, to) = (mu / gain, from / gain, to / gain);
            (below, above, span) = (mu - from, to - mu, to - from);
            unit = is_huge.select((unit / gain).max(f64::MIN_POSITIVE), unit);
        }
        let (mirrored, distance) = (above.less(below), 0.0 - below.min(above));
        let (start, mut width) = (distance / unit, span / unit);
        let end = below.max(above) / unit;
        let local = width.less(start.mul_add(0.0625, 0.125)) | start.greater(FAR);
        let is_exponential = start.greater(EXPONENTIAL);
        if (is_exponential | width.less(FLAT)).any() {
            rare();
            // A smaller deviation gives the same shape, and nothing overflows or underflows.
            let steep = unit / is_exponential.select(distance, unit)
                * is_exponential.select(EXPONENTIAL, 1.0);
            unit = (unit * steep).min(span / FLAT);
            width = (span / unit.greater(0.0).select(unit, 1.0)).max(FLAT / 2.0);
        }

        // What rounds to a bound moves inside. Where a sample is a difference, it moves by a part
        // of that difference's rounding, so that at a bound of 0 it has a finite reciprocal.
        let margin = unit.min(span) * (grid.epsilon / 8.0);
        let least = grid.above(low, (local & !mirrored).select(0.0, margin));
        let most = 0.0 - grid.above(0.0 - high, (local & mirrored).select(0.0, margin));
        let has_room = varies & !least.greater(most);
        // Adding 0 turns -0 into 0, which all CPUs order alike.
        let placement = Placement {
            origin: local.select(mirrored.select(to, from), mu) + 0.0,
            unit: unit * gain * mirrored.select(-1.0, 1.0),
            low: has_room.select(least, low) + 0.0,
            high: has_room.select(most, high) + 0.0,
        };
        let kind = local.select(2.0, start.greater(FAR_FOR_F32).select(1.0, 0.0));
        (Self { start, end, width, kind }, placement)
    }

    /// In a local lane, they are those of the whole line.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn masses(self) -> Masses<Doubles<R, N>> {
        let local = is_local(self.kind);
        let start = local.select(-EMPTY, self.start);
        let (at_start, at_end) =
            (tail_or_zero(start.abs()), tail_or_zero(local.select(EMPTY, self.end)));
        let straddles = start.less(0.0);
        let beyond_start = straddles.select(2.0 - at_start, at_start);
        Masses {
            below_start: straddles.select(at_start, 2.0 - at_start),
            below_end: 2.0 - at_end,
            above_start: beyond_start,
            above_end: at_end,
            inside: (beyond_start - at_end) * 0.5,
        }
    }

    /// In an ordinary lane, it holds harmless numbers.
    ///
    /// The share beyond the end is `Q(a + w) / Q(a) = exp(-w (a + w/2)) h(a) / h(a + w)`. The share
    /// inside is what the first factor lacks of 1, plus what the second takes: neither cancels.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn tail(self) -> Tail<Doubles<R, N>> {
        let (start, width) = (self.start.max(-0.125).min(EXPONENTIAL), self.width.min(LOCAL_END));
        let [excess, slope] = excess(start, width);
        let [power, rest] = exp_in_parts(((width * -0.5 - start) * width).max(-700.0));
        let (density, rise) = (power.mul_add(rest, power), width.mul_add(slope, width));
        let lost = density * (rise / (start + excess + rise));
        let inside = lost - power.mul_add(rest, power - 1.0);
        Tail { start, excess, inside, beyond: density - lost }
    }
}

#[cfg_attr(optimised, inline(always))]
pub(super) fn is_local<R: Register, const N: usize>(kind: Doubles<R, N>) -> Mask<f64, R, N> {
    kind.greater(1.5)
}

/// `2 Q(z)`, for `z` from 0 up.
#[cfg_attr(optimised, inline(always))]
fn tail_or_zero<R: Register, const N: usize>(z: Doubles<R, N>) -> Doubles<R, N> {
    let has_mass = z.less(EMPTY);
    if has_mass.any() { has_mass.select(twice_tail(z.min(EMPTY)), 0.0) } else { z.splat(0.0) }
}
