//! The constants that the quantile needs to invert an interval from `a` to `b`
//! deviations, where `a` is the bound nearer the mean.

use core::f64::consts::LN_2;

use crate::math::{Split, log2_below};
use crate::simd::{Job, Mask, Register, Vector};

/// From this start on, the mass may underflow, and a series converges over the whole tail.
pub(crate) const FAR: f64 = 28.0;
/// From this start on, `f32` arithmetic is too coarse for the quantile.
pub(crate) const FAR_FOR_F32: f64 = 3.0;
/// No interval this wide is narrow.
const WIDE: f64 = 16.0;

/// Shares of the normal's mass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Masses<V> {
    /// Twice that below the start and below the end.
    pub(crate) below: [V; 2],
    /// Twice that above the start and above the end.
    pub(crate) above: [V; 2],
    pub(crate) inside: V,
}

/// For `a` up to `FAR`: the masses, and whether the interval is so narrow that they lose
/// it in rounding. `width` is `b - a`, but from the bounds themselves.
#[inline(always)]
pub(crate) fn measure<R: Register, const N: usize>(
    start: Split<Vector<f64, R, N>>,
    end: Split<Vector<f64, R, N>>,
    width: Vector<f64, R, N>,
) -> (Masses<Vector<f64, R, N>>, Mask<f64, R, N>) {
    let masses = Masses {
        below: [2.0 * start.below(), 2.0 * end.below()],
        above: [2.0 * start.above(), 2.0 * end.above()],
        inside: start.above() - end.above(),
    };
    let width = start.point.greater(-1.0).select(width.min(WIDE), WIDE);
    let mut narrow = width.less(WIDE);
    if narrow.any() {
        // There a series converges fast. The hazard rises with a slope below 1, so this
        // bounds the series' argument. Its radius of convergence is -ln Q(a).
        let argument = width * (1.0 / start.mills() + width * 0.5);
        let radius = LN_2 * log2_below(0, start.above());
        narrow = argument.greater(radius * 0.125).select(WIDE, width).less(WIDE);
    }
    (masses, narrow)
}

/// The masses of one interval from `a`, `b` and its width, unless it is narrow. It must run on a
/// fused back end.
pub(crate) struct Measure(pub(crate) f64, pub(crate) f64, pub(crate) f64);

impl Job for Measure {
    type Output = Option<Masses<f64>>;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) -> Self::Output {
        let (Self(a, b, width), any) = (self, Vector::<f64, R, 1>::new([cpu]));
        let (start, end) = (Split::at(any.splat(a)), Split::at(any.splat(b)));
        let (Masses { below, above, inside }, narrow) = measure(start, end, any.splat(width));
        let masses = Masses {
            below: [below[0].first(), below[1].first()],
            above: [above[0].first(), above[1].first()],
            inside: inside.first(),
        };
        (!narrow.any()).then_some(masses)
    }
}
