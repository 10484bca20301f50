//! An interval for each element, a tile at a time.
//!
//! One pass makes the plans, and the next the samples that are computed in `f64`. In `f32` a third
//! makes the others, as a fill from one interval would. To that, a finished sample is a constant.

use core::mem::MaybeUninit;

use bytemuck::cast_slice;

use super::plan::{Grid, Standard, is_local};
use super::sample::{Placement, Tail, quantile_past};
use crate::backend::Engine;
use crate::kernels::sum::Narrow;
use crate::parameter::{Cycle, Parameter};
use crate::real::Real;
use crate::simd::{Doubles, Job, Register, Vector, apart, scratch, unrolled};

const LEN: usize = 128;
/// The lanes of the widest vector. A pass runs on to a multiple of it.
const WIDEST: usize = 32;
/// The registers that are interleaved to hide latency.
const N: usize = 4;

type Rows<F, const COUNT: usize> = [[F; LEN]; COUNT];

// The rows of a tile's plans. The quantile needs the first eight.
const MASSES: usize = 0;
const UNIFORM: usize = 3;
const PLACEMENT: usize = 4;
const TAIL: usize = 8;
const STANDARD: usize = 12;
const KIND: usize = 15;

#[cfg_attr(optimised, inline(always))]
fn load<F: Real, R: Register, const N: usize>(
    cpu: R,
    rows: &[[F; LEN]],
    at: usize,
) -> [Vector<F, R, N>; 4] {
    let mut four = [Vector::new([cpu; N]); 4];
    unrolled!(row in ..4 => four[row] = Vector::load(cpu, &rows[row][at..]));
    four
}

#[cfg_attr(optimised, inline(always))]
fn store<R: Register, const N: usize>(
    four: [Doubles<R, N>; 4],
    rows: &mut [[f64; LEN]],
    at: usize,
) {
    unrolled!(row in ..4 => four[row].store(&mut rows[row][at..]));
}

/// Where the vectors start. The limit spares each row its bounds check.
#[inline(always)]
fn starts(len: usize, width: usize) -> impl Iterator<Item = usize> {
    (0..len.div_ceil(width).min(LEN / width)).map(move |vector| vector * width)
}

/// Signed uniforms, and the checked parameters of their elements.
pub(crate) struct Intervals<'a, F> {
    pub(crate) parameters: &'a [Parameter<'a, F>; 4],
    pub(crate) cycle: Cycle,
    pub(crate) buf: &'a mut [F],
}

/// Replaces the uniforms with samples.
#[inline(always)]
pub(crate) fn invert_each<F: Real + Into<f64>>(
    engine: Engine,
    Intervals { parameters, mut cycle, buf }: Intervals<F>,
) {
    let (mut a, mut b, mut c) =
        (MaybeUninit::uninit(), MaybeUninit::uninit(), MaybeUninit::uninit());
    let (given, plans): (&mut Rows<f64, 4>, &mut Rows<f64, 16>) =
        (scratch(&mut a), scratch(&mut b));
    let singles: &mut Rows<f32, 8> = scratch(&mut c);
    for (index, part) in buf.chunks_mut(LEN).enumerate() {
        let (len, padded) = (part.len(), part.len().next_multiple_of(WIDEST));
        // A number is still there from the first tile.
        let changing = parameters
            .iter()
            .zip(&mut *given)
            .filter(|(each, _)| index == 0 || each.len().is_some());
        let uniforms =
            (Parameter::Each(part), Cycle { period: len, first: 0 }, &mut plans[UNIFORM]);
        for (values, cycle, row) in
            changing.map(|(&each, row)| (each, cycle, row)).chain([uniforms])
        {
            values.widen_into(cycle, &mut row[..len]);
            let last = row[len - 1];
            row[len..padded].fill(last);
        }
        engine.or_fused().run(SetUp { given, plans, len: padded, grid: Grid::of::<F>() });
        engine.run(InDoubles { plans, len: padded, single: F::SINGLE });
        if F::SINGLE {
            for (from, to) in plans.iter().zip(&mut *singles) {
                engine.run(Narrow(&from[..padded], to));
            }
            engine.run(InSingles(singles, len));
            part.copy_from_slice(cast_slice(&singles[UNIFORM][..len]));
        } else {
            part.copy_from_slice(cast_slice(&plans[UNIFORM][..len]));
        }
        cycle = cycle.after(len);
    }
}

struct SetUp<'a> {
    given: &'a Rows<f64, 4>,
    plans: &'a mut Rows<f64, 16>,
    len: usize,
    grid: Grid,
}

impl Job for SetUp<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let Self { given, plans, len, grid } = self;
        // Two short loops spill less than one long one.
        for at in starts(len, Doubles::<R, 1>::LEN) {
            let (Standard { start, end, width, kind }, Placement { origin, unit, low, high }) =
                Standard::<R, 1>::of(load(cpu, given, at), grid);
            store([start, end, width, kind], &mut plans[STANDARD..], at);
            store([origin, unit, low, high], &mut plans[PLACEMENT..], at);
            let v = Doubles::<R, 1>::load(cpu, &plans[UNIFORM][at..]);
            v.times_sign_of(unit).store(&mut plans[UNIFORM][at..]);
        }
        for at in starts(len, Doubles::<R, N>::LEN) {
            let [start, end, width, kind] = load::<_, R, N>(cpu, &plans[STANDARD..], at);
            let interval = Standard { start, end, width, kind };
            // The next pass may run on wider vectors than this one, and so on rows that none of
            // these lanes needs. Those get a half-normal's tail, or the masses of the whole line.
            let (one, v) = (start.splat(1.0), Doubles::load(cpu, &plans[UNIFORM][at..]));
            if is_local(kind).any() {
                let Tail { start, excess, inside, beyond } = apart!(cpu, interval.tail());
                store([start, excess, inside, beyond], &mut plans[TAIL..], at);
            } else {
                store(
                    [one.splat(0.0), one.splat(0.8), one, one.splat(0.0)],
                    &mut plans[TAIL..],
                    at,
                );
            }
            if !is_local(kind).all() {
                let masses = apart!(cpu, interval.masses());
                let [below, above] = masses.around(v);
                store([below, above, masses.inside, v], &mut plans[MASSES..], at);
            } else {
                store([one, one, one.splat(0.5), v], &mut plans[MASSES..], at);
            }
        }
    }
}

/// Writes the samples over the uniforms. If they are `single`, it makes only those that need `f64`,
/// and writes them as plans of constants.
struct InDoubles<'a> {
    plans: &'a mut Rows<f64, 16>,
    len: usize,
    single: bool,
}

impl Job for InDoubles<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let (Self { plans, len, single }, width) = (self, Doubles::<R, N>::LEN);
        for at in starts(len, width) {
            let kind = Doubles::<R, N>::load(cpu, &plans[KIND][at..]);
            let (local, wanted) = (is_local(kind), kind.greater(if single { 0.5 } else { -0.5 }));
            let [below, above, inside, v] = load(cpu, &plans[MASSES..], at);
            let mut distance = v;
            if (wanted & !local).any() {
                distance = apart!(cpu, quantile_past([below, above], v * inside));
            }
            if local.any() {
                let [start, excess, inside, beyond] = load(cpu, &plans[TAIL..], at);
                distance = local.select(
                    apart!(cpu, Tail { start, excess, inside, beyond }.distance(v)),
                    distance,
                );
            }
            let [origin, unit, low, high] = load(cpu, &plans[PLACEMENT..], at);
            let sample = Placement { origin, unit, low, high }.sample(distance);
            if !single {
                sample.store(&mut plans[UNIFORM][at..]);
            } else if wanted.any() {
                let masses = [
                    wanted.select(1.0, below),
                    wanted.select(1.0, above),
                    wanted.select(0.5, inside),
                    v,
                ];
                store(masses, &mut plans[MASSES..], at);
                store(
                    [wanted.select(sample, origin), wanted.select(0.0, unit), low, high],
                    &mut plans[PLACEMENT..],
                    at,
                );
            }
        }
    }
}

/// Writes so many samples over their uniforms.
struct InSingles<'a>(&'a mut Rows<f32, 8>, usize);

impl Job for InSingles<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let (Self(plans, len), width) = (self, Vector::<f32, R, 2>::LEN);
        for at in starts(len, width) {
            let [below, above, inside, v] = load::<f32, R, 2>(cpu, &plans[MASSES..], at);
            let [origin, unit, low, high] = load(cpu, &plans[PLACEMENT..], at);
            let distance = apart!(cpu, quantile_past([below, above], v * inside));
            Placement { origin: origin + 0.0, unit, low, high }
                .sample(distance)
                .store(&mut plans[UNIFORM][at..]);
        }
    }
}
