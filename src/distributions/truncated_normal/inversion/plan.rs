//! The plan of one interval: the set-up in one lane, and the check that no sample can overflow.

use core::array::from_fn;

use bytemuck::{cast, cast_slice_mut};

use super::map::{Inversion, Masses, Placement, Series, Truncation};
use super::series::{self, BySeries};
use super::set_up::{FAR, FAR_FOR_F32, Standard, measure};
use crate::backend::Engine;
use crate::distributions::truncated_normal::interval::Interval;
use crate::loops::map::{InPlace, Map};
use crate::math::Split;
use crate::math::scalar::{lift, lower};
use crate::position::REACH;
use crate::real::Real;
use crate::simd::{Doubles, Job, Register, apart};

/// The intervals whose series are set up together: those in the widest register.
pub(super) const BATCH: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::distributions::truncated_normal) struct Plan {
    truncation: Truncation,
    /// Whether `f32` samples are computed in `f64` and then rounded.
    needs_f64: bool,
}

impl Plan {
    /// The plan for checked parameters, or `None` if a sample could overflow.
    #[inline(always)]
    pub(in crate::distributions::truncated_normal) fn new<F: Real>(
        [mu, sigma, low, high]: [f64; 4],
    ) -> Option<Self> {
        let Some(ByQuantile { masses, placement, a, b }) =
            by_quantile(mu, sigma, low, high, F::LARGEST)
        else {
            let mut only = BySeries::default();
            by_series(&[[mu, sigma, low, high]], F::LARGEST, &mut |_, found| only = *found);
            return Self::of_series::<F>(&only);
        };
        let reach = REACH;
        let truncation = Truncation { inversion: Inversion::Quantile(masses), placement };
        Self { truncation, needs_f64: a >= FAR_FOR_F32 }
            .if_finite::<F>([a.max(-reach), b.min(a.max(0.0) + reach)])
    }

    /// The same, for an interval that [`by_series`] has set up.
    #[inline(always)]
    pub(super) fn of_series<F: Real>(
        &BySeries { series, placement, end }: &BySeries<f64>,
    ) -> Option<Self> {
        let truncation = Truncation { inversion: Inversion::Series(series), placement };
        Self { truncation, needs_f64: true }.if_finite::<F>([0.0, end])
    }

    /// This plan, if its samples are finite for all the distances within `span`.
    #[inline(always)]
    fn if_finite<F: Real>(self, span: [f64; 2]) -> Option<Self> {
        let Placement { origin, unit, .. } = self.truncation.placement;
        let is_finite = |x: f64| F::narrow(x).widen().is_finite();
        let fits =
            |distance: f64| is_finite(distance * unit) && is_finite(distance * unit + origin);
        span.into_iter().all(fits).then_some(self)
    }

    /// Replaces signed uniforms with samples.
    #[inline]
    pub(in crate::distributions::truncated_normal) fn invert<F: Real>(
        &self,
        engine: Engine,
        buf: &mut [F],
    ) {
        if F::SINGLE {
            self.invert_singles(engine, cast_slice_mut(buf));
        } else {
            self.invert_doubles(engine, cast_slice_mut(buf));
        }
    }

    #[inline(never)]
    fn invert_doubles(&self, engine: Engine, buf: &mut [f64]) {
        engine.run(InPlace(&self.truncation, buf));
    }

    #[inline(never)]
    fn invert_singles(&self, engine: Engine, buf: &mut [f32]) {
        if !self.needs_f64 {
            return engine.run(InPlace(&self.truncation, buf));
        }
        let mut wide = [0.0; 128];
        for part in buf.chunks_mut(wide.len()) {
            let wide = &mut wide[..part.len()];
            wide.iter_mut().zip(&*part).for_each(|(to, from)| *to = from.widen());
            self.invert_doubles(engine, wide);
            part.iter_mut().zip(&*wide).for_each(|(to, &from)| *to = from as f32);
        }
    }

    /// The sample for one signed uniform. It is unfused, so that every CPU can afford the same bits.
    #[inline]
    pub(in crate::distributions::truncated_normal) fn sample<F: Real>(&self, v: F) -> F {
        #[inline(never)]
        fn single(truncation: &Truncation, v: f32) -> f32 {
            lower(truncation.apply(lift::<false, _>(v)))
        }
        #[inline(never)]
        fn double(truncation: &Truncation, v: f64) -> f64 {
            lower(truncation.apply(lift::<false, _>(v)))
        }
        if F::SINGLE && !self.needs_f64 {
            cast(single(&self.truncation, cast(v)))
        } else {
            F::narrow(double(&self.truncation, v.widen()))
        }
    }
}

struct ByQuantile {
    masses: Masses<f64>,
    placement: Placement<f64>,
    a: f64,
    b: f64,
}

/// The set-up, unless the interval needs a series. No sample is greater than `largest`. The
/// parameters come in registers, since copying an array of them would stall store forwarding.
#[inline(never)]
fn by_quantile(mu: f64, sigma: f64, low: f64, high: f64, largest: f64) -> Option<ByQuantile> {
    Engine::best().or_fused().run(QuantileJob([mu, sigma, low, high], largest))
}

struct QuantileJob([f64; 4], f64);

impl Job for QuantileJob {
    type Output = Option<ByQuantile>;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) -> Self::Output {
        let (Self([mu, sigma, low, high], largest), any) = (self, Doubles::<R, 1>::new([cpu]));
        let interval =
            Interval::from([any.splat(mu), any.splat(sigma), any.splat(low), any.splat(high)]);
        let standard @ Standard { a, b, width, .. } = Standard::of(interval);
        if !a.less(FAR).any() {
            return None;
        }
        let (Masses { below, above, inside }, needs_series) =
            measure(Split::at(a), Split::at(b), width);
        let masses = Masses {
            below: [below[0].first(), below[1].first()],
            above: [above[0].first(), above[1].first()],
            inside: inside.first(),
        };
        let placement = lane_of(standard.place(interval, interval.mu, interval.sigma, largest), 0);
        (!needs_series.any()).then_some(ByQuantile {
            masses,
            placement,
            a: a.first(),
            b: b.first(),
        })
    }
}

type Take<'a> = &'a mut dyn FnMut(usize, &BySeries<f64>);

/// Gives `take` the index and the set-up of each interval. There are from one to [`BATCH`], and
/// all need a series.
#[inline(never)]
pub(super) fn by_series(intervals: &[[f64; 4]], largest: f64, take: Take) {
    let len = intervals.len();
    let rows = from_fn(|parameter| from_fn(|at| intervals[at.min(len - 1)][parameter]));
    // One interval is faster on plain floats, and needs less of the stack.
    let engine = if len == 1 { Engine::Scalar } else { Engine::best().or_fused() };
    engine.run(SeriesJob { rows: &rows, len, largest, take });
}

struct SeriesJob<'a> {
    rows: &'a [[f64; BATCH]; 4],
    len: usize,
    largest: f64,
    take: Take<'a>,
}

impl Job for SeriesJob<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        if const { R::WORDS == 1 || R::WORDS == BATCH } {
            self.run_with::<R, 1>(cpu)
        } else {
            self.run_with::<R, 2>(cpu)
        }
    }
}

impl SeriesJob<'_> {
    #[cfg_attr(optimised, inline(always))]
    fn run_with<R: Register, const N: usize>(self, cpu: R) {
        let (Self { rows, len, largest, take }, lanes) = (self, Doubles::<R, N>::LEN);
        for first in (0..len).step_by(lanes) {
            let intervals = Interval::from(rows.each_ref()).load::<R, N>(cpu, first);
            let BySeries { series, placement, end } =
                &apart!(cpu, series::set_up(intervals, largest));
            for lane in 0..lanes.min(len - first) {
                let series = Series {
                    inside: series.inside.lane(lane),
                    beyond: series.beyond.lane(lane),
                    ratio: from_fn(|power| series.ratio[power].lane(lane)),
                };
                take(
                    first + lane,
                    &BySeries { series, placement: lane_of(*placement, lane), end: end.lane(lane) },
                );
            }
        }
    }
}

#[cfg_attr(optimised, inline(always))]
fn lane_of<R: Register, const N: usize>(
    Placement { origin, unit, low, high }: Placement<Doubles<R, N>>,
    lane: usize,
) -> Placement<f64> {
    Placement {
        origin: origin.lane(lane),
        unit: unit.lane(lane),
        low: low.lane(lane),
        high: high.lane(lane),
    }
}
