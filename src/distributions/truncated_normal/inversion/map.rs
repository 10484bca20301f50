//! From a uniform to a sample.
//!
//! A signed uniform `v` counts mass from the interval's start if it is positive,
//! and back from its end if it is negative, so that both ends are fine.

use core::f64::consts::LN_2;

use crate::loops::map::Map;
use crate::math::{log2_below, quantile};
use crate::real::Real;
use crate::simd::{Operand, Register, Vector};

/// The terms of a [`Series`].
pub(super) const TERMS: usize = 18;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Truncation {
    pub(super) inversion: Inversion,
    pub(super) placement: Placement<f64>,
}

/// How a uniform becomes a distance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Inversion {
    /// The normal quantile, measured from the mean.
    Quantile(Masses<f64>),
    /// A power series, measured from the start.
    Series(Series<f64>),
}

/// Shares of the normal's mass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Masses<V> {
    /// Twice that below the start and below the end.
    pub(super) below: [V; 2],
    /// Twice that above the start and above the end.
    pub(super) above: [V; 2],
    pub(super) inside: V,
}

/// Of the normal's tail beyond the start, a share `e^-t` lies beyond the point `t * ratio(t)`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Series<V> {
    /// The share of that tail inside the interval.
    pub(super) inside: V,
    /// The share beyond the end.
    pub(super) beyond: V,
    /// Lowest power first.
    pub(super) ratio: [V; TERMS],
}

/// How a distance becomes a sample.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Placement<V> {
    pub(super) origin: V,
    pub(super) unit: V,
    pub(super) low: V,
    pub(super) high: V,
}

impl<V> Placement<V> {
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn sample<F: Real, R: Register, const N: usize>(
        self,
        distance: Vector<F, R, N>,
    ) -> Vector<F, R, N>
    where
        V: Operand<Vector<F, R, N>>,
    {
        (distance * self.unit + self.origin).max(self.low).min(self.high)
    }
}

/// The point at which the doubled masses on either side have moved by `step` from `below`
/// and `above`.
#[cfg_attr(optimised, inline(always))]
pub(super) fn quantile_past<F: Real, R: Register, const N: usize>(
    below: Vector<F, R, N>,
    above: Vector<F, R, N>,
    step: Vector<F, R, N>,
) -> Vector<F, R, N> {
    let (below, above) = (below + step, above - step);
    quantile((below - above) * 0.5, below * above, 0)
}

impl Map for Truncation {
    const TAKES_ZERO: bool = false;

    #[cfg_attr(optimised, inline(always))]
    fn apply<F: Real, R: Register, const N: usize>(&self, v: Vector<F, R, N>) -> Vector<F, R, N> {
        let from_end = v.less(0.0);
        let distance = match &self.inversion {
            Inversion::Quantile(Masses { below, above, inside }) => {
                let below = from_end.select(below[1], below[0]);
                let above = from_end.select(above[1], above[0]);
                quantile_past(below, above, v * *inside)
            }
            Inversion::Series(Series { inside, beyond, ratio }) => {
                let step = v * (0.5 * inside);
                let passed = from_end.select(step + *inside, step);
                // t = -ln(1 - passed). Early on, what rounding takes from
                // 1 - passed is put back; later it is counted from the end.
                let late = passed.greater(0.5);
                let left = late.select(*beyond - step, 1.0 - passed);
                let lost = late.select(0.0, (passed - (1.0 - left)) / left);
                let t = log2_below(0, left).mul_add(LN_2, lost);
                t * t.polynomial(ratio)
            }
        };
        self.placement.sample(distance)
    }
}
