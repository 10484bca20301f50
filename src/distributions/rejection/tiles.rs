//! Filling a buffer from a sampler's words, a tile at a time.
//!
//! In a gamma, words, normals and proposals take about a fifth of the time each. A pending lane
//! costs several ordinary ones, and rounds of 128 lanes in place of 64 do not help.

use core::marker::PhantomData;

use bytemuck::cast_slice_mut;

use super::one::sample;
use super::passes::{Deal, Derive, propose};
use super::pending::Pending;
use super::rows::{Room, Rows, TILE, pad};
use super::{CONSTANTS, Cases, Formula, MOST_WORDS, Prepared, Setup};
use crate::Float;
use crate::backend::Engine;
use crate::entries::{fill_next, narrow_into, next};
use crate::parameter::{Cycle, Parameter};
use crate::position::Position;
use crate::simd::SCRATCH_IS_FREE;

/// A shorter fill is faster one sample at a time.
const SHORT: usize = if SCRATCH_IS_FREE { 16 } else { 96 };

/// The parameters of a fill, which have been checked.
pub(in crate::distributions) enum Request<'a, F> {
    All(&'a Prepared),
    Each([Parameter<'a, F>; CONSTANTS], Cycle),
}

impl<'a, F: Float> Request<'a, F> {
    /// The same request, where `G` is another name for `F`.
    #[inline(always)]
    fn cast<G: Float>(self) -> Request<'a, G> {
        match self {
            Self::All(prepared) => Request::All(prepared),
            Self::Each([a, b, c, d], cycle) => {
                Request::Each([a.cast(), b.cast(), c.cast(), d.cast()], cycle)
            }
        }
    }
}

/// The fills of one distribution. As a `static`, it has them compiled inside this crate.
pub(in crate::distributions) struct Driver {
    singles: fn(&mut Position, &Request<f32>, &mut [f32]),
    doubles: fn(&mut Position, &Request<f64>, &mut [f64]),
}

impl Driver {
    pub(in crate::distributions) const fn of<L: Setup>() -> Self {
        Self { singles: fill::<L, f32>, doubles: fill::<L, f64> }
    }

    /// Fills `out` with the next samples.
    #[inline(always)]
    pub(in crate::distributions) fn fill<F: Float>(
        &self,
        position: &mut Position,
        request: Request<F>,
        out: &mut [F],
    ) {
        if F::SINGLE {
            (self.singles)(position, &request.cast(), cast_slice_mut(out));
        } else {
            (self.doubles)(position, &request.cast(), cast_slice_mut(out));
        }
    }
}

#[inline(never)]
fn fill<L: Setup, F: Float>(position: &mut Position, request: &Request<F>, out: &mut [F]) {
    if out.len() >= SHORT {
        return in_tiles::<L, F>(position, request, out);
    }
    let mut words = [0; MOST_WORDS];
    for (at, slot) in out.iter_mut().enumerate() {
        words[..L::Formula::WORDS].fill_with(|| u64::from_le(next(position)));
        let prepared = match request {
            Request::All(prepared) => **prepared,
            Request::Each(parameters, cycle) => {
                let index = cycle.after(at).first;
                Prepared::new::<L, F, CONSTANTS>(parameters.map(|each| each.at(index)))
            }
        };
        *slot = F::narrow(sample::<L::Formula>(&prepared, &words));
    }
}

#[inline(never)]
fn in_tiles<L: Setup, F: Float>(position: &mut Position, request: &Request<F>, out: &mut [F]) {
    let engine = position.engine;
    let mut room = Room::EMPTY;
    let rows = &mut match request {
        Request::All(prepared) => room.rows(Some(prepared.constants), prepared.cases),
        Request::Each(..) => room.rows(None, Cases::MAX),
    };
    let (mut pending, mut list) = (Pending::<<L::Formula as Formula>::Retry>::new(engine), [0; _]);
    for first in (0..out.len()).step_by(TILE) {
        let len = (out.len() - first).min(TILE);
        draw_words::<L::Formula>(position, rows, len);
        if let Request::Each(parameters, cycle) = request {
            write_constants::<L, F>(engine, parameters, *cycle, first..first + len, rows);
        }
        let unsure = propose::<L::Formula>(engine, rows, 0..len, &mut list);
        narrow_into(engine, &rows.values[..len], &mut out[first..][..len]);
        pending.take(rows, unsure, first, out);
    }
    pending.finish(rows, out);
}

/// Writes the words of `len` samples.
#[inline]
fn draw_words<K: Formula>(position: &mut Position, rows: &mut Rows, len: usize) {
    if K::WORDS == 1 && cfg!(target_endian = "little") {
        return fill_next(position, &mut rows.words[0][..len]);
    }
    // The normals are made only afterwards, so their rows can hold the words as they come.
    let drawn: &mut [u64] = cast_slice_mut(&mut rows.normals.as_flattened_mut()[..len * K::WORDS]);
    fill_next(position, drawn);
    position.engine.run(Deal::<K>(drawn, rows.words, PhantomData));
}

/// Writes the constants of these `elements` of the buffer.
#[inline]
fn write_constants<L: Setup, F: Float>(
    engine: Engine,
    parameters: &[Parameter<F>; CONSTANTS],
    cycle: Cycle,
    elements: core::ops::Range<usize>,
    rows: &mut Rows,
) {
    let len = elements.len();
    for (parameter, row) in parameters[..L::PARAMETERS].iter().zip(&mut *rows.constants) {
        // A number is still there from the first tile, unless constants have replaced it.
        if L::DERIVES || elements.start == 0 || parameter.len().is_some() {
            parameter.widen_into(cycle.after(elements.start), &mut row[..len]);
            pad(row, len);
        }
    }
    engine.run(Derive::<L>(rows, len, PhantomData));
}
