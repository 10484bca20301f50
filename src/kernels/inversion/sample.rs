//! From a uniform to a distance, and from that to a sample.

use core::f64::consts::LN_2;

use crate::math::{excess, log2_of_ratio, quantile, reduce_sum};
use crate::real::Real;
use crate::simd::{Doubles, Register, Vector};

/// Shares of the normal's mass, for an ordinary interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Masses<V> {
    /// The first four are doubled.
    pub(super) below_start: V,
    pub(super) below_end: V,
    pub(super) above_start: V,
    pub(super) above_end: V,
    pub(super) inside: V,
}

impl<F: Real, R: Register, const N: usize> Masses<Vector<F, R, N>> {
    /// The masses below and above the end that `v` counts from.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn around(self, v: Vector<F, R, N>) -> [Vector<F, R, N>; 2] {
        let from_end = v.less(0.0);
        [
            from_end.select(self.below_end, self.below_start),
            from_end.select(self.above_end, self.above_start),
        ]
    }

    /// The sample's distance from the mean.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn distance(self, v: Vector<F, R, N>) -> Vector<F, R, N> {
        quantile_past(self.around(v), v * self.inside)
    }
}

/// The point at which the doubled masses on either side have moved by `step`.
#[cfg_attr(optimised, inline(always))]
pub(super) fn quantile_past<F: Real, R: Register, const N: usize>(
    [below, above]: [Vector<F, R, N>; 2],
    step: Vector<F, R, N>,
) -> Vector<F, R, N> {
    let (below, above) = (below + step, above - step);
    quantile((below - above) * 0.5, below * above, 0)
}

/// The normal's tail beyond the start of a local interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tail<V> {
    pub(super) start: V,
    /// The hazard at the start, less the start.
    pub(super) excess: V,
    /// The shares of the tail that lie inside the interval, and beyond its end.
    pub(super) inside: V,
    pub(super) beyond: V,
}

impl<R: Register, const N: usize> Tail<Doubles<R, N>> {
    /// The sample's distance `t` from the start `a`. If it leaves a share `e^-time` of the tail,
    /// then `time` is the integral of the hazard: `t (a + t/2) + ln(h(a + t) / h(a))`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn distance(self, v: Doubles<R, N>) -> Doubles<R, N> {
        let Self { start, excess: g, inside, beyond } = self;
        // The share that is left is passed in two terms, so that it is never rounded near 1.
        let from_end = v.less(0.0);
        let late = from_end & inside.greater(0.5);
        let part = v * (inside * -0.5) + late.select(beyond, from_end.select(0.0 - inside, 0.0));
        let time = log2_of_ratio(reduce_sum(0, late.select(0.0, 1.0), part)) * LN_2;

        // A guess, as if the hazard went on with its slope `h g`.
        let h = start + g;
        let t = (time + time) / (h + time.mul_add(h * (g + g), h * h).sqrt());
        let [_, slope] = excess(start, t);
        let (rise, g) = (t.mul_add(slope, t), t.mul_add(slope, g));
        let logarithm = log2_of_ratio([rise / (h + h + rise), h.splat(-0.0)]);

        // One step of fourth order, by the Taylor series of the distance in the time that is missing.
        let h = h + rise;
        let step = logarithm.mul_add(-LN_2, t.neg_mul_add(t.mul_add(0.5, start), time)) / h;
        let third = g.mul_add(g + g - h, 1.0) * (1.0 / 6.0);
        step.mul_add(step.mul_add(step.mul_add(third, g * -0.5), 1.0), t)
    }
}

/// How a distance becomes a sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Placement<V> {
    pub(super) origin: V,
    /// Negative if the interval is mirrored.
    pub(super) unit: V,
    pub(super) low: V,
    pub(super) high: V,
}

impl<F: Real, R: Register, const N: usize> Placement<Vector<F, R, N>> {
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn sample(self, distance: Vector<F, R, N>) -> Vector<F, R, N> {
        (distance * self.unit + self.origin).max(self.low).min(self.high)
    }
}

/// The ways between the constants of one interval and vectors of them.
macro_rules! for_one_interval {
    ($($name:ident: $($field:ident)*;)*) => {$(
        impl $name<f64> {
            #[cfg_attr(optimised, inline(always))]
            pub(super) fn first_of<R: Register>(lanes: $name<Doubles<R, 1>>) -> Self {
                Self { $($field: lanes.$field.first()),* }
            }

            #[cfg_attr(optimised, inline(always))]
            pub(super) fn across<F: Real, R: Register, const N: usize>(
                &self,
                like: Vector<F, R, N>,
            ) -> $name<Vector<F, R, N>> {
                $name { $($field: like.splat(self.$field)),* }
            }
        }
    )*};
}

for_one_interval! {
    Masses: below_start below_end above_start above_end inside;
    Tail: start excess inside beyond;
    Placement: origin unit low high;
}
