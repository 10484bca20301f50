//! The set-up of an inversion, for an interval in each lane.
//!
//! An interval is first mirrored, if need be, so that its start `a` (in deviations) is the bound
//! nearer the mean. The quantile serves unless it would lose the interval in rounding: when the
//! interval is narrow, or so far out that its mass underflows. There `series.rs` takes over.
//!
//! The results reach samples, so all of this must run on a fused back end.

use core::f64::consts::LN_2;

use super::map::{Masses, Placement};
use crate::distributions::truncated_normal::interval::Interval;
use crate::math::{Split, log2_below};
use crate::real::two_to;
use crate::simd::{Doubles, Mask, Register};

/// From this start on, the mass may underflow, and a series converges over the whole tail.
pub(super) const FAR: f64 = 28.0;
/// From this start on, `f32` arithmetic is too coarse for the quantile.
pub(super) const FAR_FOR_F32: f64 = 3.0;
/// No interval this wide is narrow.
const WIDE: f64 = 16.0;

/// An interval in deviations from its mean.
#[derive(Clone, Copy)]
pub(super) struct Standard<R: Register, const N: usize> {
    pub(super) a: Doubles<R, N>,
    pub(super) b: Doubles<R, N>,
    /// `b - a`, but from the bounds themselves.
    pub(super) width: Doubles<R, N>,
    /// Whether `a` stands for `high`.
    pub(super) mirrored: Mask<f64, R, N>,
}

/// `(to - from) / sigma`, even where the difference alone overflows.
///
/// Programs write the largest float for a missing bound. The quotient may then be infinite,
/// but scaling by powers of two keeps it from raising the overflow flag.
#[cfg_attr(optimised, inline(always))]
fn deviations<R: Register, const N: usize>(
    from: Doubles<R, N>,
    to: Doubles<R, N>,
    sigma: Doubles<R, N>,
    has_huge: bool,
) -> Doubles<R, N> {
    if !has_huge {
        return (to - from) / sigma;
    }
    let large = (to * 0.5 - from * 0.5).abs().greater(two_to(600).next_down());
    let shrink = large.select(two_to(-513), 1.0);
    let scaled = (to * shrink - from * shrink) / sigma;
    scaled * large.select(scaled.abs().less(two_to(511)).select(two_to(513), f64::INFINITY), 1.0)
}

/// The magnitude of a finite number; 0 for an infinite one.
#[cfg_attr(optimised, inline(always))]
fn finite_size<R: Register, const N: usize>(x: Doubles<R, N>) -> Doubles<R, N> {
    x.abs().less(f64::INFINITY).select(x.abs(), 0.0)
}

impl<R: Register, const N: usize> Standard<R, N> {
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn of(Interval { mu, sigma, low, high }: Interval<Doubles<R, N>>) -> Self {
        // A constant is measured as the whole line. Its unit of 0 then leaves only its origin.
        let varies = sigma.greater(0.0);
        let (low, high) =
            (varies.select(low, f64::NEG_INFINITY), varies.select(high, f64::INFINITY));
        let sigma = varies.select(sigma, 1.0);

        let has_huge =
            finite_size(low).max(finite_size(high)).max(mu.abs()).greater(two_to(599)).any();
        let from_low = deviations(mu, low, sigma, has_huge);
        let from_high = deviations(mu, high, sigma, has_huge);
        let mirrored = (-0.0 - from_low).greater(from_high);
        Self {
            a: mirrored.select(-0.0 - from_high, from_low),
            b: mirrored.select(-0.0 - from_low, from_high),
            width: deviations(low, high, sigma, has_huge),
            mirrored,
        }
    }

    /// Distances of so many `unit` from `origin`, towards the end of `interval`. No sample is
    /// greater than `largest`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn place(
        self,
        interval: Interval<Doubles<R, N>>,
        origin: Doubles<R, N>,
        unit: Doubles<R, N>,
        largest: f64,
    ) -> Placement<Doubles<R, N>> {
        // Adding 0 turns -0 into 0, which all CPUs order alike.
        Placement {
            origin: origin + 0.0,
            unit: self.mirrored.select(-0.0 - unit, unit),
            low: interval.low.max(-largest) + 0.0,
            high: interval.high.min(largest) + 0.0,
        }
    }
}

/// The masses of the intervals from `start` to `end`, and the lanes that need a series instead.
#[cfg_attr(optimised, inline(always))]
pub(super) fn measure<R: Register, const N: usize>(
    start: Split<Doubles<R, N>>,
    end: Split<Doubles<R, N>>,
    width: Doubles<R, N>,
) -> (Masses<Doubles<R, N>>, Mask<f64, R, N>) {
    let masses = Masses {
        below: [2.0 * start.below(), 2.0 * end.below()],
        above: [2.0 * start.above(), 2.0 * end.above()],
        inside: start.above() - end.above(),
    };
    let near = start.point.less(FAR);
    let mut narrow = near & start.point.greater(-1.0) & width.less(WIDE);
    if narrow.any() {
        // There a series converges fast. The hazard rises with a slope below 1, so this
        // bounds the series' argument. Its radius of convergence is -ln Q(a).
        let width = width.min(WIDE);
        let argument = width * (1.0 / start.mills() + width * 0.5);
        let radius = LN_2 * log2_below(0, start.above().max(f64::MIN_POSITIVE));
        narrow = narrow & !argument.greater(radius * 0.125);
    }
    (masses, narrow | !near)
}
