//! The quantile's set-up and inversion in vectors, for a tile of elements that each have an interval.
//!
//! The latency of a polynomial of 25 terms limits it. Two registers in the quantile do not help.

use core::mem::MaybeUninit;

use bytemuck::{Zeroable, cast_slice_mut};

use super::map::{Placement, quantile_past};
use super::set_up::{FAR_FOR_F32, Standard, measure};
use crate::distributions::truncated_normal::interval::Interval;
use crate::math::Split;
use crate::real::Real;
use crate::simd::{Doubles, Job, Register, Vector, apart, scratch};

/// The elements that are set up together.
pub(super) const TILE: usize = Columns::BITS as usize;
/// The rows of a tile hold values up to a multiple of this, the most values in a vector.
pub(super) const PADDING: usize = 16;

pub(super) type Row = [f64; TILE];
/// A bit for each element of a tile.
pub(super) type Columns = u128;

/// For each element, what `quantile_past` needs, and where its result goes.
pub(super) struct Quantiles<'a> {
    /// The doubled masses below and above the bound that the element's uniform counts from.
    below: &'a mut Row,
    above: &'a mut Row,
    inside: &'a mut Row,
    placement: Placement<&'a mut Row>,
}

impl<'a> Quantiles<'a> {
    pub(super) fn new([below, above, inside, origin, unit, low, high]: &'a mut [Row; 7]) -> Self {
        Self { below, above, inside, placement: Placement { origin, unit, low, high } }
    }

    /// Gives an element the median, whatever its uniform, so that its lane raises no flag.
    #[inline]
    pub(super) fn idle(&mut self, at: usize) {
        (self.below[at], self.above[at], self.inside[at]) = (1.0, 1.0, 0.0);
    }
}

/// The elements that the quantile cannot serve as it is.
pub(super) struct Exceptions {
    pub(super) need_series: Columns,
    pub(super) too_far_for_f32: Columns,
}

/// Sets up the first `len` elements. It must run on a fused back end.
pub(super) struct SetUp<'a, 'b> {
    pub(super) intervals: Interval<&'a Row>,
    pub(super) uniforms: &'a Row,
    pub(super) len: usize,
    /// The greatest sample.
    pub(super) largest: f64,
    pub(super) quantiles: &'a mut Quantiles<'b>,
}

/// The [`Split`] at each of a row of points.
struct Splits<'a> {
    point: &'a mut Row,
    ratio: &'a mut Row,
    beyond: &'a mut Row,
}

impl Job for SetUp<'_, '_> {
    type Output = Exceptions;

    /// Three passes, so that the long dependency chains of the second have the registers to themselves.
    #[inline(always)]
    fn run<R: Register>(self, cpu: R) -> Exceptions {
        let Self { intervals, uniforms, len, largest, quantiles } = self;
        let Quantiles { below, above, inside, placement } = quantiles;
        let (len, mut room) = (len.min(TILE), MaybeUninit::uninit());
        let [a, a_ratio, a_beyond, b, b_ratio, b_beyond, widths] = scratch::<Row, 7>(&mut room);
        let mut starts = Splits { point: a, ratio: a_ratio, beyond: a_beyond };
        let mut ends = Splits { point: b, ratio: b_ratio, beyond: b_beyond };

        let mut at = 0;
        while at < len {
            let interval = intervals.load::<R, 1>(cpu, at);
            let standard = Standard::of(interval);
            standard.a.store(&mut starts.point[at..]);
            standard.b.store(&mut ends.point[at..]);
            standard.width.store(&mut widths[at..]);
            let placed = standard.place(interval, interval.mu, interval.sigma, largest);
            placed.origin.store(&mut placement.origin[at..]);
            placed.unit.store(&mut placement.unit[at..]);
            placed.low.store(&mut placement.low[at..]);
            placed.high.store(&mut placement.high[at..]);
            at += R::WORDS;
        }

        for splits in [&mut starts, &mut ends] {
            if const { 4 * R::WORDS <= PADDING } {
                splits.complete::<R, 4>(cpu, len);
            } else {
                splits.complete::<R, 2>(cpu, len);
            }
        }

        let (mut at, mut exceptions) = (0, Exceptions { need_series: 0, too_far_for_f32: 0 });
        while at < len {
            let start = starts.load(cpu, at);
            let (masses, needs_series) =
                measure(start, ends.load(cpu, at), Doubles::load(cpu, &widths[at..]));
            let too_far = !start.point.less(FAR_FOR_F32);
            if (needs_series | too_far).any() {
                exceptions.need_series |= Columns::from(needs_series.each_lane()) << at;
                exceptions.too_far_for_f32 |= Columns::from(too_far.each_lane()) << at;
            }
            let from_end = Doubles::<R, 1>::load(cpu, &uniforms[at..]).less(0.0);
            from_end.select(masses.below[1], masses.below[0]).store(&mut below[at..]);
            from_end.select(masses.above[1], masses.above[0]).store(&mut above[at..]);
            masses.inside.store(&mut inside[at..]);
            at += R::WORDS;
        }
        exceptions
    }
}

impl Splits<'_> {
    /// Writes the rest of the split at each of `len` points, `N` registers at a time.
    #[cfg_attr(optimised, inline(always))]
    fn complete<R: Register, const N: usize>(&mut self, cpu: R, len: usize) {
        let mut at = 0;
        while at < len {
            let split = apart!(cpu, Split::at(Doubles::<R, N>::load(cpu, &self.point[at..])));
            split.ratio.store(&mut self.ratio[at..]);
            split.beyond.store(&mut self.beyond[at..]);
            at += Doubles::<R, N>::LEN;
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn load<R: Register>(&self, cpu: R, at: usize) -> Split<Doubles<R, 1>> {
        Split {
            point: Doubles::load(cpu, &self.point[at..]),
            ratio: Doubles::load(cpu, &self.ratio[at..]),
            beyond: Doubles::load(cpu, &self.beyond[at..]),
        }
    }
}

/// Replaces the signed uniforms of a tile with samples.
pub(super) struct Invert<'a, F>(pub(super) &'a Quantiles<'a>, pub(super) &'a mut [F]);

impl<F: Real> Job for Invert<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let Self(Quantiles { below, above, inside, placement }, buf) = self;
        let mut at = 0;
        while at < buf.len() {
            let v = Vector::<F, R, 1>::new([cpu.load_most(&buf[at..])]);
            let (below, above) = (narrowed(cpu, below, at), narrowed(cpu, above, at));
            let distance = apart!(cpu, quantile_past(below, above, v * narrowed(cpu, inside, at)));
            let placement = Placement {
                origin: narrowed(cpu, placement.origin, at),
                unit: narrowed(cpu, placement.unit, at),
                low: narrowed(cpu, placement.low, at),
                high: narrowed(cpu, placement.high, at),
            };
            placement.sample(distance).registers[0].store_most(&mut buf[at..]);
            at += R::lanes::<F>();
        }
    }
}

/// The values of `row` from `at` on, rounded to `F`.
#[cfg_attr(optimised, inline(always))]
fn narrowed<F: Real, R: Register>(cpu: R, row: &Row, at: usize) -> Vector<F, R, 1> {
    let mut raw = [R::Raw::zeroed()];
    let lanes = cast_slice_mut::<_, F>(&mut raw);
    for (lane, &value) in lanes.iter_mut().zip(&row[at..][..R::lanes::<F>()]) {
        *lane = F::narrow(value);
    }
    Vector::load(cpu, lanes)
}
