//! The distance past a point `a` as a power series, for an interval in each lane.
//!
//! Let a share `e^-t` of the tail beyond `a` lie beyond `a + d`. Then `d' = R(a + d)`,
//! where `R` is Mills' ratio. In units of `R(a)`, `d = t + c2 t^2 + ...`, which
//! converges for `|t| < -ln Q(a)`.

use core::array::from_fn;

use super::map::{Placement, Series, TERMS};
use super::set_up::Standard;
use crate::distributions::truncated_normal::interval::Interval;
use crate::math::{exp, mills_ratio};
use crate::real::two_to;
use crate::simd::{Doubles, Register, rare, unrolled};

/// No uniform gives a distance above 46, so an interval longer than this is as
/// good as endless.
const ENDLESS: f64 = 60.0;
/// An interval this much narrower than the density's own scale is flat.
const FLAT: f64 = two_to(-60);

/// Coefficients, lowest power first.
type Terms<R, const N: usize> = [Doubles<R, N>; TERMS];

#[derive(Clone, Copy, Default)]
pub(super) struct BySeries<V> {
    pub(super) series: Series<V>,
    pub(super) placement: Placement<V>,
    /// A bound on the distances that it gives.
    pub(super) end: V,
}

/// For intervals that are narrow or far. No sample is greater than `largest`.
#[cfg_attr(optimised, inline(always))]
pub(super) fn set_up<R: Register, const N: usize>(
    interval: Interval<Doubles<R, N>>,
    largest: f64,
) -> BySeries<Doubles<R, N>> {
    let Interval { mu, sigma, low, high } = interval;
    let standard @ Standard { a, width, mirrored, .. } = Standard::of(interval);
    let (start, mills) = (mirrored.select(high, low), mills_ratio(a));
    let (mut scale, overflowed) = (mills, a.greater(f64::MAX));
    if overflowed.any() {
        // Mills' ratio tends to 1 / a, which can be above 0 where `a` overflows.
        scale = overflowed.select(sigma / overflowed.select((start - mu).abs(), 1.0), mills);
    }
    // The scale is below 4, so a greater width than this is endless in its units too.
    let (mut unit, mut end) = (sigma * scale, width.min(ENDLESS * 4.0) / scale);
    let flat = width.less(scale * FLAT);
    if flat.any() {
        rare();
        unit = flat.select((flat.select(high, start) - flat.select(low, start)) / FLAT, unit);
        end = flat.select(FLAT, end);
    }

    let (ratio, slope) = distance_series(&mills_series(a, mills));
    // `end` is 0 / 0 if the whole tail is within rounding of its start.
    let ends = end.less(ENDLESS.next_up());
    let mut series = Series { inside: a.splat(1.0), beyond: a.splat(0.0), ratio };
    if ends.any() {
        let t = time_at(ends.select(end, 0.0), &ratio, &slope);
        let beyond = exp(-0.0 - t);
        series.inside = ends.select(t.less(1.0).select(one_less_exp(t), 1.0 - beyond), 1.0);
        series.beyond = ends.select(beyond, 0.0);
    }
    BySeries {
        series,
        placement: standard.place(interval, start, unit, largest),
        end: ends.select(end, ENDLESS),
    }
}

/// The Taylor series of `R(a + d R(a)) / R(a)` in `d`, where `r` is `R(a)`.
#[cfg_attr(optimised, inline(always))]
fn mills_series<R: Register, const N: usize>(a: Doubles<R, N>, r: Doubles<R, N>) -> Terms<R, N> {
    // R' = zR - 1 ties each three neighbouring terms together. The recurrence
    // is stable upwards for small `a`, and downwards, as Laplace's continued
    // fraction, for large `a`.
    let (small, mut terms) = (a.less(4.0), [a.splat(1.0); TERMS]);
    if small.any() {
        let a = a.min(4.0);
        terms[1] = a * r - 1.0;
        for n in 2..TERMS {
            terms[n] = r * (a * terms[n - 1] + r * terms[n - 2]) / n as f64;
        }
    }
    if !small.all() {
        let (a, mut fraction, mut factors) = (a.max(4.0), a.splat(0.0), terms);
        for n in (1..64).rev() {
            fraction = 1.0 / (a + fraction * (n + 1) as f64);
            if n < TERMS {
                factors[n] = (-0.0 - r) * fraction;
            }
        }
        let mut product = factors[0];
        for n in 1..TERMS {
            product = product * factors[n];
            terms[n] = small.select(terms[n], product);
        }
    }
    terms
}

/// The series of `d / t` and of `d'`, given that of `d'` in `d`.
#[cfg_attr(optimised, inline(always))]
fn distance_series<R: Register, const N: usize>(outer: &Terms<R, N>) -> (Terms<R, N>, Terms<R, N>) {
    /// The powers whose Cauchy products are summed side by side, to hide the latency of a sum.
    const AT_ONCE: usize = 4;
    /// Where the coefficients of `(d / t)^k` begin. Only `TERMS - k` of them are needed. Zeros
    /// come before them, for the products that end before the others do.
    const fn row(k: usize) -> usize {
        (k - 1) * (TERMS + AT_ONCE - 1) - k * (k - 1) / 2 + AT_ONCE - 1
    }
    let (zero, one) = (outer[0].splat(0.0), outer[0].splat(1.0));
    let (mut ratio, mut slope) = ([one; TERMS], [one; TERMS]);
    let mut powers = [zero; row(TERMS + AT_ONCE - 1)];
    for n in 1..TERMS {
        powers[row(1) + n - 1] = ratio[n - 1];
        let (mut total, mut first) = (outer[1] * ratio[n - 1], 2);
        while first <= n {
            // Sum `i` is the coefficient of t^n in d^(first + i).
            let (len, mut sums) = (n - first + 1, [zero; AT_ONCE]);
            let lower: [_; AT_ONCE] = from_fn(|i| &powers[row(first + i - 1) - i..][..len]);
            for (j, &factor) in ratio[..len].iter().enumerate() {
                unrolled!(i in ..AT_ONCE => sums[i] = sums[i] + factor * lower[i][len - 1 - j]);
            }
            unrolled!(i in ..AT_ONCE => if first + i <= n {
                powers[row(first + i) + n - first - i] = sums[i];
                total = total + outer[first + i] * sums[i];
            });
            first += AT_ONCE;
        }
        (slope[n], ratio[n]) = (total, total / (n + 1) as f64);
    }
    (ratio, slope)
}

/// The `t` at which `d` is `end`. Newton's method rises to the root, because `d` is concave.
#[cfg_attr(optimised, inline(always))]
fn time_at<R: Register, const N: usize>(
    end: Doubles<R, N>,
    ratio: &Terms<R, N>,
    slope: &Terms<R, N>,
) -> Doubles<R, N> {
    let mut t = end;
    for _ in 0..6 {
        let (mut value, mut derivative) = (ratio[TERMS - 1], slope[TERMS - 1]);
        for power in (0..TERMS - 1).rev() {
            (value, derivative) = (value * t + ratio[power], derivative * t + slope[power]);
        }
        t = t + (end - t * value) / derivative;
    }
    t
}

/// `1 - e^-t` for `t` below 1, by its series, which does not cancel.
#[cfg_attr(optimised, inline(always))]
fn one_less_exp<R: Register, const N: usize>(t: Doubles<R, N>) -> Doubles<R, N> {
    let mut rest = t.splat(0.0);
    for n in (1..=20).rev() {
        rest = t / f64::from(n) * (1.0 - rest);
    }
    rest
}
