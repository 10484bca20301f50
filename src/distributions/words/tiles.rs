//! Filling a buffer from a sampler's words, a tile at a time.

use core::mem::MaybeUninit;

use bytemuck::{cast_mut, cast_slice_mut};

use super::open::Open;
use super::rows::{COLUMNS, Row, Rows, TILE, WIDEST, pad};
use super::{CONSTANTS, MOST_WORDS, PARAMETERS, Passes, Prepared};
use crate::backend::Engine;
use crate::entries::{fill_next, narrow_into, next};
use crate::parameter::{Cycle, Parameter};
use crate::position::{LINE, Position};
use crate::real::Real;
use crate::simd::{SCRATCH_IS_FREE, scratch};

/// A shorter fill is faster one sample at a time.
const SHORT: usize = if SCRATCH_IS_FREE { 16 } else { 96 };
/// The words as they are drawn share their room with the values and the normals.
const ROWS: usize = 2 * MOST_WORDS + CONSTANTS + 1;

/// The parameters of a fill, which have been checked.
#[derive(Clone, Copy)]
pub(in crate::distributions) enum Request<'a, F> {
    All(&'a Prepared),
    Each([Parameter<'a, F>; PARAMETERS], Cycle),
}

impl<'a, F: Real> Request<'a, F> {
    /// The same request, where `G` is another name for `F`.
    #[inline(always)]
    fn cast<G: Real>(self) -> Request<'a, G> {
        match self {
            Self::All(prepared) => Request::All(prepared),
            Self::Each([first, second], cycle) => {
                Request::Each([first.cast(), second.cast()], cycle)
            }
        }
    }
}

/// Fills `out` with the next samples.
#[inline(always)]
pub(in crate::distributions) fn fill<F: Real>(
    passes: &Passes,
    position: &mut Position,
    request: Request<F>,
    out: &mut [F],
) {
    #[inline(never)]
    fn singles(passes: &Passes, position: &mut Position, request: Request<f32>, out: &mut [f32]) {
        fill_any(passes, position, request, out);
    }
    #[inline(never)]
    fn doubles(passes: &Passes, position: &mut Position, request: Request<f64>, out: &mut [f64]) {
        fill_any(passes, position, request, out);
    }
    if F::SINGLE {
        singles(passes, position, request.cast(), cast_slice_mut(out));
    } else {
        doubles(passes, position, request.cast(), cast_slice_mut(out));
    }
}

#[inline(always)]
fn fill_any<F: Real + Into<f64>>(
    passes: &Passes,
    position: &mut Position,
    mut request: Request<F>,
    out: &mut [F],
) {
    if out.len() >= SHORT {
        return in_tiles(passes, position, request, out);
    }
    let mut words = [0; MOST_WORDS];
    for slot in out {
        words[..passes.words].fill_with(|| u64::from_le(next(position)));
        *slot = F::narrow(match &mut request {
            Request::All(prepared) => (passes.sample_one)(prepared, &words),
            Request::Each(parameters, cycle) => {
                let parameters = parameters.map(|each| each.at(cycle.first).widen());
                *cycle = cycle.after(1);
                (passes.sample_one)(&(passes.prepare_one)(parameters), &words)
            }
        });
    }
}

#[inline(never)]
fn in_tiles<F: Real + Into<f64>>(
    passes: &Passes,
    position: &mut Position,
    request: Request<F>,
    out: &mut [F],
) {
    let mut room = MaybeUninit::uninit();
    let room = scratch::<u64, { ROWS * COLUMNS + LINE / 8 }>(&mut room);
    let start = room.as_ptr().addr().wrapping_neg() % LINE / 8;
    let room: &mut [Row<u64>] = cast_slice_mut(&mut room[start..][..ROWS * COLUMNS]);
    let (words, room) = room.split_first_chunk_mut().expect("there are enough rows");
    let (constants, shared) = room.split_first_chunk_mut::<CONSTANTS>().expect("as above");
    let constants: &mut [Row<f64>; CONSTANTS] = cast_mut(constants);
    let shared = shared.first_chunk_mut::<{ MOST_WORDS + 1 }>().expect("as above");

    let mut cases = 0;
    if let Request::All(prepared) = request {
        cases = prepared.cases;
        constants.iter_mut().zip(prepared.constants).for_each(|(row, all)| row[..WIDEST].fill(all));
    }
    let (engine, each) = (position.engine, matches!(request, Request::Each(..)));
    let (mut open, mut picked) = (Open::new(passes, engine), [0; _]);
    for first in (0..out.len()).step_by(TILE) {
        let len = (out.len() - first).min(TILE);
        let drawn = &mut shared.as_flattened_mut()[..len * passes.words];
        fill_next(position, drawn);
        (passes.deal)(engine, drawn, words);

        let [values, normals @ ..] = shared;
        let (values, normals) = (cast_mut(values), cast_mut(normals));
        let rows = &mut Rows { words, normals, constants, each, cases, values };
        if let Request::Each(parameters, cycle) = request {
            prepare(passes, engine, parameters, cycle.after(first), len, rows);
        }
        let picked = rows.run(passes, passes.propose, engine, 0..len, &mut picked);
        narrow_into(engine, &rows.values[..len], &mut out[first..][..len]);
        open.take(rows, picked, first, out);
        if first + len == out.len() {
            open.finish(rows, out);
        }
    }
}

/// Works out the constants of `len` elements.
fn prepare<F: Real + Into<f64>>(
    passes: &Passes,
    engine: Engine,
    parameters: [Parameter<F>; PARAMETERS],
    cycle: Cycle,
    len: usize,
    rows: &mut Rows,
) {
    for (parameter, row) in parameters[..passes.names.len()].iter().zip(&mut *rows.constants) {
        parameter.widen_into(cycle, &mut row[..len]);
        pad(row, len);
    }
    (passes.prepare)(engine, rows, len);
}
