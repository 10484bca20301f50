//! Chooses how to invert an interval's distribution function.
//!
//! The interval is first mirrored, if need be, so that its start `a` (in
//! deviations) is the bound nearer the mean. The quantile serves unless it would
//! lose the interval in rounding: when the interval is narrow, or so far out
//! that its mass underflows. There a series gives the distance from the start.

use core::hint::black_box;

use super::series::{ENDLESS, Series};
use crate::entries::measure_interval;
use crate::kernels::interval::{FAR, FAR_FOR_F32};
use crate::kernels::truncated::{Inversion, Truncation};
use crate::math::scalar::mills;
use crate::position::Source;
use crate::real::{Real, two_to};

/// An interval this much narrower than the density's own scale is flat.
const FLAT: f64 = two_to(-60);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Plan {
    pub(super) truncation: Truncation,
    /// Whether `f32` samples are computed in `f64` and then rounded.
    pub(super) needs_f64: bool,
}

/// `(to - from) / sigma`, even where the difference alone overflows.
///
/// Programs write the largest float for an open bound. The quotient may then be infinite,
/// but scaling by powers of two keeps it from raising the overflow flag.
#[inline]
fn deviations(from: f64, to: f64, sigma: f64) -> f64 {
    let half = to / 2.0 - from / 2.0;
    if half.abs() < two_to(600) || half.is_infinite() {
        return (to - from) / sigma;
    }
    large_deviations(half, sigma)
}

/// Not inlined, so that the compiler cannot start on both ways at once.
#[inline(never)]
fn large_deviations(half: f64, sigma: f64) -> f64 {
    let scaled = half * two_to(-512) / sigma;
    let gain = if scaled.abs() < two_to(511) { two_to(513) } else { f64::INFINITY };
    scaled * black_box(gain)
}

impl Plan {
    /// The plan for checked parameters, or `None` if a sample could overflow.
    #[inline(always)]
    pub(super) fn new<F: Real>([mu, sigma, low, high]: [f64; 4]) -> Option<Self> {
        let (from_low, from_high, width) = if sigma == 0.0 {
            (f64::NEG_INFINITY, f64::INFINITY, f64::INFINITY)
        } else {
            (deviations(mu, low, sigma), deviations(mu, high, sigma), deviations(low, high, sigma))
        };
        let (a, b, start, direction) = if -from_low > from_high {
            (-from_high, -from_low, high, -1.0)
        } else {
            (from_low, from_high, low, 1.0)
        };

        let masses = if a < FAR { measure_interval(a, b, width) } else { None };
        // `span` holds every value of the inversion.
        let (inversion, origin, unit, span) = if let Some(masses) = masses {
            let reach = Source::InverseCdf.magnitudes::<F>().1;
            (Inversion::Quantile(masses), mu, sigma, [a.max(-reach), b.min(a.max(0.0) + reach)])
        } else {
            // Mills' ratio tends to 1 / a, which can be above 0 where `a` overflows.
            let scale = if a.is_finite() { mills(a) } else { sigma / (start - mu).abs() };
            // It is below 4, so a greater width than this is endless in its units too.
            let (unit, end) = if width < FLAT * scale {
                ((high - low) / FLAT, FLAT)
            } else {
                (sigma * scale, width.min(ENDLESS * 4.0) / scale)
            };
            let (inversion, end) = Series::new(a).up_to(end);
            (inversion, start, unit, [0.0, end])
        };

        let unit = direction * unit;
        let fits = |distance: f64| {
            let offset = distance * unit;
            F::narrow(offset).widen().is_finite() && F::narrow(offset + origin).widen().is_finite()
        };
        // Adding 0 turns -0 into 0, which all CPUs order alike.
        let [origin, low, high] =
            [origin, low.max(-F::LARGEST), high.min(F::LARGEST)].map(|x| x + 0.0);
        span.into_iter().all(fits).then_some(Self {
            truncation: Truncation { inversion, origin, unit, low, high },
            needs_f64: a >= FAR_FOR_F32 || matches!(inversion, Inversion::Series { .. }),
        })
    }
}
