//! The truncated normal by inverse transform: one uniform a sample, no rejection.
//!
//! A signed uniform `v` counts mass from the interval's start if it is positive,
//! and back from its end if it is negative, so that both ends are fine.
//! `distributions/truncated_normal` picks one of two maps and derives its constants.

use core::f64::consts::LN_2;

use super::draw::{Signed, top};
use super::interval::Masses;
use crate::loops::blocks::FixedRate;
use crate::loops::map::Map;
use crate::math::{log2_below, quantile};
use crate::position::Source;
use crate::real::{Real, two_to};
use crate::simd::{Register, Vector};
use crate::xoshiro::Group;

/// The terms of [`Inversion::Series`].
pub(crate) const TERMS: usize = 18;

/// Uniforms on [-1, 1].
pub(crate) struct SignedUniform;

impl FixedRate for SignedUniform {
    const SOURCE: Source = Source::Signed;
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn halves<F: Real, R: Register>(group: &mut Group<R>) -> [Vector<F, R, 1>; 2] {
        let [first, second] = Signed::halves(group);
        let unit = two_to(-top::<F>());
        [first.value * unit, second.value * unit]
    }
}

/// A sample is `origin + unit * inversion(v)`, held within `[low, high]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Truncation {
    pub(crate) inversion: Inversion,
    pub(crate) origin: f64,
    pub(crate) unit: f64,
    pub(crate) low: f64,
    pub(crate) high: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Inversion {
    /// The normal quantile, measured from the mean.
    Quantile(Masses<f64>),
    /// A power series, measured from the start. Of the normal's tail beyond the
    /// start, a share `e^-t` lies beyond the point `t * series(t)`.
    Series {
        /// The share of that tail inside the interval.
        inside: f64,
        /// The share beyond the end.
        beyond: f64,
        series: [f64; TERMS],
    },
}

/// The point at which the doubled masses on either side have moved by `step` from `below`
/// and `above`.
#[inline(always)]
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

    #[inline(always)]
    fn apply<F: Real, R: Register, const N: usize>(&self, v: Vector<F, R, N>) -> Vector<F, R, N> {
        let from_end = v.less(0.0);
        let distance = match &self.inversion {
            Inversion::Quantile(Masses { below, above, inside }) => {
                let below = from_end.select(below[1], below[0]);
                let above = from_end.select(above[1], above[0]);
                quantile_past(below, above, v * *inside)
            }
            Inversion::Series { inside, beyond, series } => {
                let step = v * (0.5 * inside);
                let passed = from_end.select(step + *inside, step);
                // t = -ln(1 - passed). Early on, what rounding takes from
                // 1 - passed is put back; later it is counted from the end.
                let late = passed.greater(0.5);
                let left = late.select(*beyond - step, 1.0 - passed);
                let lost = late.select(0.0, (passed - (1.0 - left)) / left);
                let t = log2_below(0, left).mul_add(LN_2, lost);
                t * t.polynomial(series)
            }
        };
        (distance * self.unit + self.origin).max(self.low).min(self.high)
    }
}
