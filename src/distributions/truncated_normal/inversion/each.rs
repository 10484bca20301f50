//! A fill with an interval for each element, a tile at a time.

use core::iter;
use core::mem::MaybeUninit;

use bytemuck::cast_slice_mut;

use super::memo::Memo;
use super::plan::{BATCH, Plan, by_series};
use super::tile::{Columns, Exceptions, Invert, PADDING, Quantiles, Row, SetUp, TILE};
use crate::Float;
use crate::backend::Engine;
use crate::loops::fill::Scale;
use crate::parameter::{Cycle, Parameter};
use crate::position::{Position, Source};
use crate::simd::scratch;

/// What pads a tile: half the line, where even a uniform of 0 raises no flag.
const FILLER: [f64; 4] = [0.0, 1.0, 0.0, f64::INFINITY];

/// Fills `buf` from checked parameters.
#[inline]
pub(in crate::distributions) fn fill<F: Float>(
    position: &mut Position,
    parameters: &[Parameter<F>; 4],
    cycle: Cycle,
    buf: &mut [F],
) {
    #[inline(never)]
    fn singles(
        position: &mut Position,
        parameters: &[Parameter<f32>; 4],
        cycle: Cycle,
        buf: &mut [f32],
    ) {
        in_tiles(position, parameters, cycle, buf);
    }
    #[inline(never)]
    fn doubles(
        position: &mut Position,
        parameters: &[Parameter<f64>; 4],
        cycle: Cycle,
        buf: &mut [f64],
    ) {
        in_tiles(position, parameters, cycle, buf);
    }
    if F::SINGLE {
        singles(position, &parameters.map(Parameter::cast), cycle, cast_slice_mut(buf));
    } else {
        doubles(position, &parameters.map(Parameter::cast), cycle, cast_slice_mut(buf));
    }
}

#[inline(always)]
fn in_tiles<F: Float>(
    position: &mut Position,
    parameters: &[Parameter<F>; 4],
    mut cycle: Cycle,
    buf: &mut [F],
) {
    let (mut for_given, mut for_quantiles) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    let [given @ .., uniforms, wide] = scratch::<Row, 6>(&mut for_given);
    let quantiles = &mut Quantiles::new(scratch(&mut for_quantiles));
    let (engine, mut memo) = (position.engine, None);
    for tile in buf.chunks_mut(TILE) {
        F::fill_from(position, Source::Signed, Scale::identity(), tile);
        let (len, padded) = (tile.len(), tile.len().next_multiple_of(PADDING));
        uniforms.iter_mut().zip(&*tile).for_each(|(to, from)| *to = from.widen());
        uniforms[len..padded].fill(0.5);
        for ((parameter, row), filler) in parameters.iter().zip(&mut *given).zip(FILLER) {
            parameter.widen_into(cycle, &mut row[..len]);
            row[len..padded].fill(filler);
        }
        cycle = cycle.after(len);

        let intervals = given.each_ref().into();
        let Exceptions { need_series, too_far_for_f32 } = engine.or_fused().run(SetUp {
            intervals,
            uniforms,
            len: padded,
            largest: F::LARGEST,
            quantiles,
        });
        let widened = if F::SINGLE { too_far_for_f32 & !need_series } else { 0 };
        indices(need_series).for_each(|at| quantiles.idle(at));
        if widened != 0 {
            wide[..len].copy_from_slice(&uniforms[..len]);
            engine.run(Invert(quantiles, &mut wide[..len]));
            indices(widened).for_each(|at| quantiles.idle(at));
        }
        engine.run(Invert(quantiles, &mut *tile));
        indices(widened).for_each(|at| tile[at] = F::narrow(wide[at]));
        if need_series != 0 {
            indices(need_series).for_each(|at| tile[at] = F::narrow(uniforms[at]));
            invert_by_series(engine, given, need_series, memo.get_or_insert_with(Memo::new), tile);
        }
    }
}

/// Replaces the signed uniforms in these `columns` of `tile` with samples.
fn invert_by_series<F: Float>(
    engine: Engine,
    given: &[Row; 4],
    columns: Columns,
    memo: &mut Memo,
    tile: &mut [F],
) {
    let mut columns = indices(columns);
    loop {
        let (mut places, mut intervals, mut len) = ([0; BATCH], [[0.0; 4]; BATCH], 0);
        while len < BATCH
            && let Some(at) = columns.next()
        {
            let interval = given.each_ref().map(|row| row[at]);
            match memo.get(interval) {
                Some(plan) => plan.invert(engine, &mut tile[at..=at]),
                None => (places[len], intervals[len], len) = (at, interval, len + 1),
            }
        }
        if len == 0 {
            return;
        }
        by_series(&intervals[..len], F::LARGEST, &mut |index, found| {
            let (at, interval @ [mu, _, low, high]) = (places[index], intervals[index]);
            if let Some(plan) = &Plan::of_series::<F>(found) {
                plan.invert(engine, &mut tile[at..=at]);
                memo.insert(interval, plan);
            } else {
                // It passed its check, so this thread must count subnormals as 0.
                tile[at] = F::narrow(mu.max(low).min(high));
            }
        });
    }
}

#[inline]
fn indices(mut columns: Columns) -> impl Iterator<Item = usize> {
    iter::from_fn(move || {
        let at = (columns != 0).then(|| columns.trailing_zeros() as usize);
        columns &= columns.wrapping_sub(1);
        at
    })
}
