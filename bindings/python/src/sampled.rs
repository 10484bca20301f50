//! Draws from a generator's sampler.

use pyo3::prelude::*;
use simd_normal::Sampler;

use crate::arguments::Wanted;
use crate::bitgen::Guarded;
use crate::broadcast::{Values, Walk};
use crate::draw::{Supply, call, narrowed};
use crate::halves::Half;
use crate::host::Object;
use crate::kind::{Kind, Sampled};
use crate::lend::Floats;
use crate::parameters::{PASS, rounded};
use crate::refusal::Outcome;
use crate::threads::in_parts;

/// Samples of `kind`, whose parameters are `given` in NumPy's order.
pub(crate) fn draw<'py>(
    sampler: &Guarded,
    kind: &dyn Kind,
    given: &[&Object<'py>],
    wanted: &Wanted<'_, 'py>,
) -> PyResult<Object<'py>> {
    let (py, workers, half) = (given[0].py(), wanted.workers, Half::of(wanted.element, kind));
    let allocate = |shape: &[isize]| {
        let scalar = shape.is_empty() && wanted.size.is_none() && wanted.out.is_none();
        (!scalar).then(|| wanted.result(shape)).transpose()
    };
    call(kind, given, wanted, allocate, |checked| {
        Ok(sampler.with(py, |sampler| {
            checked.fill(wanted, FromSampler { sampler, kind, workers, half })
        })??)
    })
}

struct FromSampler<'a> {
    sampler: &'a mut Sampler,
    kind: &'a dyn Kind,
    workers: usize,
    half: Option<Half>,
}

impl Supply for FromSampler<'_> {
    #[inline(always)]
    fn fill(self, values: Values<'_>, out: Floats<'_>) -> Outcome {
        let (Self { sampler, kind, workers, half }, single) =
            (self, !matches!(out, Floats::Double(_)));
        let skip = |sampler: &mut Sampler, len: usize| match single {
            true => {
                f32::law(kind).with_standard(&mut |standard| sampler.skip(len as u64, standard))
            }
            false => {
                f64::law(kind).with_standard(&mut |standard| sampler.skip(len as u64, standard))
            }
        };
        let singles = |own: &mut Sampler, start: usize, part: &mut [f32]| match half {
            None => fill(own, kind, values, start, part),
            Some(half) => {
                half.fill_within(values, start, part, |part| fill(own, kind, values, start, part))
            }
        };
        match out {
            Floats::Double(out) => in_parts(sampler, out, 1, workers, skip, |own, start, part| {
                fill(own, kind, values, start, part)
            }),
            Floats::Single(out) => in_parts(sampler, out, 1, workers, skip, singles),
            Floats::Half(out) => in_parts(sampler, out, 1, workers, skip, |own, start, part| {
                narrowed(part, PASS, values.reads_out(), |at, wide| singles(own, start + at, wide))
            }),
            Floats::Brain(out) => in_parts(sampler, out, 1, workers, skip, |own, start, part| {
                narrowed(part, PASS, values.reads_out(), |at, wide| singles(own, start + at, wide))
            }),
        }
    }
}

/// Fills `out`, which begins `start` elements into the result.
#[inline(always)]
fn fill<F: Sampled>(
    sampler: &mut Sampler,
    kind: &dyn Kind,
    values: Values<'_>,
    start: usize,
    out: &mut [F],
) -> Outcome {
    match values {
        Values::Same(numbers) => F::law(kind).fill(sampler, out, rounded(numbers)),
        Values::Each(walk) => fill_pieces(sampler, kind, walk, start, out),
    }
}

fn fill_pieces<F: Sampled>(
    sampler: &mut Sampler,
    kind: &dyn Kind,
    walk: &Walk<'_>,
    mut start: usize,
    mut out: &mut [F],
) -> Outcome {
    let mut buffers = Default::default();
    while !out.is_empty() {
        let piece = walk.piece(start..start + out.len());
        let part = out.split_off_mut(..piece.len()).expect("a piece lies within it");
        let parameters = walk.parameters(&piece, part, &mut buffers);
        F::law(kind).fill_each(sampler, part, parameters)?;
        start = piece.end;
    }
    Ok(())
}
