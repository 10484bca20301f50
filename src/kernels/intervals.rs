//! The truncated normal with an interval for each element, set up in lanes.
//!
//! Each lane takes the operations that the plan of a single interval takes, and so gets its
//! bits. A lane that needs more than the quantile is only marked.

use core::mem::MaybeUninit;

use bytemuck::{Zeroable, cast_slice_mut};

use super::interval::{FAR, FAR_FOR_F32, measure};
use super::truncated::quantile_past;
use crate::math::Split;
use crate::real::{Real, two_to};
use crate::simd::{Job, Register, Vector, apart, scratch};

/// The elements that are set up together.
pub(crate) const TILE: usize = 128;
/// The rows of a tile hold values up to a multiple of this, the most values in a vector.
pub(crate) const PADDING: usize = 16;

/// The way of an element whose sample is computed in its own type.
pub(crate) const AS_IT_IS: f64 = 0.0;
/// That of an `f32` that is computed in `f64`.
pub(crate) const WIDENED: f64 = 1.0;
/// That of an element that needs a plan of its own.
pub(crate) const ALONE: f64 = 2.0;

/// A bound beyond this is as good as infinite, for a mean and a deviation within [`moderate`].
const OPEN: f64 = two_to(600);

/// With a mean and a deviation up to this, no sample can overflow.
#[inline(always)]
pub(crate) fn moderate<F: Real>() -> f64 {
    if F::SINGLE { two_to(118) } else { two_to(400) }
}

pub(crate) type Row = [f64; TILE];

/// `mu`, `sigma`, `low`, `high`, and the signed uniforms.
pub(crate) type Given = [Row; 5];
/// For each element: its way, the doubled masses below and above the bound that it counts
/// from, the mass inside, and the `origin`, `unit`, `low` and `high` of a `Truncation`.
pub(crate) type Plans = [Row; 8];

/// Plans the first `len` elements, and tells whether any has another way than [`AS_IT_IS`].
/// It must run on a fused back end.
pub(crate) struct SetUp<'a> {
    pub(crate) given: &'a Given,
    pub(crate) plans: &'a mut Plans,
    pub(crate) len: usize,
    pub(crate) single: bool,
}

impl Job for SetUp<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) -> bool {
        let Self { given, plans, len, single } = self;
        let (largest, moderate) =
            if single { (f32::LARGEST, moderate::<f32>()) } else { (f64::MAX, moderate::<f64>()) };
        // Three passes, so that the long chains of the second have the registers to themselves.
        // The rows of the masses first hold `a`, `b` and the width.
        let (len, lanes) = (len.min(TILE), R::WORDS);
        let mut at = 0;
        while at < len {
            let (mu, sigma) = (one(cpu, &given[0], at), one(cpu, &given[1], at));
            let (low, high) = (one(cpu, &given[2], at), one(cpu, &given[3], at));

            // An element that is left alone is measured as the whole line, which is harmless.
            let (nearer, no) = ((-0.0 - low).min(high), mu.splat(AS_IT_IS));
            let both_huge = nearer.less(f64::INFINITY).select(nearer, 0.0).greater(OPEN / 2.0);
            let mut way = both_huge.select(ALONE, no);
            way = nearer.less(-moderate).select(ALONE, way);
            way = mu.abs_min(f64::MAX).max(sigma).greater(moderate).select(ALONE, way);
            let varies = sigma.greater(0.0);
            way = varies.select(sigma, 1.0).less(1.0 / moderate).select(ALONE, way);
            let alone = way.greater(no);
            let (origin, unit) = (alone.select(0.0, mu), alone.select(1.0, sigma));
            // So is a constant, whose unit of 0 then leaves its origin.
            let whole = varies.select(way, ALONE).greater(no);
            let (mu, sigma) = (whole.select(0.0, mu), whole.select(1.0, sigma));
            let least =
                whole.select(f64::NEG_INFINITY, low.less(-OPEN).select(f64::NEG_INFINITY, low));
            let most = whole.select(f64::INFINITY, high.greater(OPEN).select(f64::INFINITY, high));

            let (from_low, from_high) = ((least - mu) / sigma, (most - mu) / sigma);
            let mirrored = (-0.0 - from_low).greater(from_high);
            let a = mirrored.select(-0.0 - from_high, from_low);
            let b = mirrored.select(-0.0 - from_low, from_high);
            if single {
                way = a.less(FAR_FOR_F32).select(way, WIDENED);
            }
            a.less(FAR).select(way, ALONE).store(&mut plans[0][at..]);
            a.min(FAR).store(&mut plans[1][at..]);
            b.store(&mut plans[2][at..]);
            ((most - least) / sigma).store(&mut plans[3][at..]);
            (origin + 0.0).store(&mut plans[4][at..]);
            mirrored.select(-0.0 - unit, unit).store(&mut plans[5][at..]);
            (low.max(-largest) + 0.0).store(&mut plans[6][at..]);
            (high.min(largest) + 0.0).store(&mut plans[7][at..]);
            at += lanes;
        }

        let mut room = MaybeUninit::uninit();
        let splits = scratch::<[Row; 2], 2>(&mut room);
        for (points, rest) in plans[1..3].iter().zip(&mut *splits) {
            if const { 4 * R::WORDS <= PADDING } {
                split_all::<R, 4>(cpu, &points[..len], rest);
            } else {
                split_all::<R, 2>(cpu, &points[..len], rest);
            }
        }

        let (mut at, mut others) = (0, false);
        while at < len {
            let (start, end) =
                (split(cpu, &plans[1], &splits[0], at), split(cpu, &plans[2], &splits[1], at));
            let (masses, narrow) = measure(start, end, one(cpu, &plans[3], at));
            let way = narrow.select(ALONE, one(cpu, &plans[0], at));
            others |= way.greater(AS_IT_IS).any();

            let from_end = one(cpu, &given[4], at).less(0.0);
            way.store(&mut plans[0][at..]);
            from_end.select(masses.below[1], masses.below[0]).store(&mut plans[1][at..]);
            from_end.select(masses.above[1], masses.above[0]).store(&mut plans[2][at..]);
            masses.inside.store(&mut plans[3][at..]);
            at += lanes;
        }
        others
    }
}

/// Writes the rest of the split at each point, `N` registers at a time.
#[inline(always)]
fn split_all<R: Register, const N: usize>(cpu: R, points: &[f64], [ratio, beyond]: &mut [Row; 2]) {
    let mut at = 0;
    while at < points.len() {
        let split = apart!(cpu, Split::at(Vector::<f64, R, N>::load(cpu, &points[at..])));
        split.ratio.store(&mut ratio[at..]);
        split.beyond.store(&mut beyond[at..]);
        at += Vector::<f64, R, N>::LEN;
    }
}

#[inline(always)]
fn one<R: Register>(cpu: R, row: &Row, at: usize) -> Vector<f64, R, 1> {
    Vector::load(cpu, &row[at..])
}

#[inline(always)]
fn split<R: Register>(
    cpu: R,
    points: &Row,
    rest: &[Row; 2],
    at: usize,
) -> Split<Vector<f64, R, 1>> {
    Split {
        point: one(cpu, points, at),
        ratio: one(cpu, &rest[0], at),
        beyond: one(cpu, &rest[1], at),
    }
}

/// Replaces the signed uniforms of the elements that go this `way` with samples.
pub(crate) struct Invert<'a, F> {
    pub(crate) plans: &'a Plans,
    pub(crate) way: f64,
    pub(crate) buf: &'a mut [F],
}

impl<F: Real> Job for Invert<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let Self { plans, way, buf } = self;
        let mut at = 0;
        while at < buf.len() {
            let v = Vector::<F, R, 1>::new([cpu.load_most(&buf[at..])]);
            let off = load(cpu, &plans[0], at) - way;
            let mine = (off * off).less(0.5);
            let below = mine.select(load(cpu, &plans[1], at), 1.0);
            let above = mine.select(load(cpu, &plans[2], at), 1.0);
            let step = mine.select(v * load(cpu, &plans[3], at), 0.0);
            let distance = apart!(cpu, quantile_past(below, above, step));
            let x = distance * load(cpu, &plans[5], at) + load(cpu, &plans[4], at);
            let x = x.max(load(cpu, &plans[6], at)).min(load(cpu, &plans[7], at));
            mine.select(x, v).registers[0].store_most(&mut buf[at..]);
            at += R::lanes::<F>();
        }
    }
}

/// The values of `row` from `at` on, rounded to `F`.
#[inline(always)]
fn load<F: Real, R: Register, const N: usize>(cpu: R, row: &Row, at: usize) -> Vector<F, R, N> {
    let mut raw = [R::Raw::zeroed(); N];
    let lanes = cast_slice_mut::<_, F>(&mut raw);
    for (lane, &value) in lanes.iter_mut().zip(&row[at..][..Vector::<F, R, N>::LEN]) {
        *lane = F::narrow(value);
    }
    Vector::load(cpu, lanes)
}
