//! The one path of a draw: read, check, allocate, fill. Every check comes before the first value.

use std::convert::Infallible;
use std::f64::consts::FRAC_1_SQRT_2;

use half::slice::HalfFloatSliceExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyFloat};
use simd_normal::{Elementwise, Sampler};

use crate::arguments::{Wanted, shape_text};
use crate::array::{Array, C_ORDER, Element, Floats};
use crate::bitgen::Guarded;
use crate::broadcast::{Source, Walk, common_shape};
use crate::host::Object;
use crate::kind::{Kind, PASS, Parameters, Real, Refusal, at, check_range};
use crate::operand::{Operand, plain_number, read_all};
use crate::sized;
use crate::threads::in_parts;

/// The parameters of all the elements of a result.
#[derive(Clone, Copy)]
enum Values<'a> {
    Same(Parameters<f64>),
    Each(&'a Walk<'a>),
}

/// Samples of `kind`, whose parameters are `given` in NumPy's order.
pub(crate) fn draw<'py>(
    sampler: &Guarded,
    kind: Kind,
    given: &[&Object<'py>],
    wanted: &Wanted<'_, 'py>,
) -> PyResult<Object<'py>> {
    // Plain numbers need no broadcasting, and so no memory.
    let mut numbers = [0.0; 4];
    let read = |(number, given): (&mut f64, &&Object)| {
        plain_number(given).map(|value| *number = value).is_some()
    };
    if !wanted.element.is_complex() && numbers.iter_mut().zip(given).all(read) {
        match wanted.is_single() {
            true => kind.check::<f32>(numbers)?,
            false => kind.check::<f64>(numbers)?,
        }
        if wanted.size.is_none() && wanted.out.is_none() {
            return one(sampler, kind, Values::Same(numbers), wanted);
        }
        return many(sampler, kind, Values::Same(numbers), wanted.result(&[])?, wanted);
    }

    let mut operands = read_all(kind.names(), given, wanted.element.is_complex())?;
    let mismatch = |operands: &[Operand], with: String| {
        let named = kind.names().iter().zip(operands).filter(|(_, each)| !each.shape().is_empty());
        let shapes: Vec<_> = named
            .map(|(name, each)| format!("{name} has shape {}", shape_text(each.shape())))
            .collect();
        PyValueError::new_err(format!("shape mismatch: {}{with}", shapes.join(", ")))
    };
    let shape = common_shape(operands.iter().map(Operand::shape))
        .ok_or_else(|| mismatch(&operands, String::new()))?;
    let py = given[0].py();
    match wanted.is_single() {
        true => check::<f32>(py, kind, &operands, &shape)?,
        false => check::<f64>(py, kind, &operands, &shape)?,
    }
    let scalar = shape.is_empty() && wanted.size.is_none() && wanted.out.is_none();
    let result = if scalar { None } else { Some(wanted.result(&shape)?) };
    if let Some(result) = &result {
        if common_shape([&shape[..], result.shape()].into_iter()).as_deref() != Some(result.shape())
        {
            let name = if wanted.out.is_some() { "out.shape" } else { "size" };
            return Err(mismatch(
                &operands,
                format!(", which is not compatible with {name} {}", shape_text(result.shape())),
            ));
        }
        operands.iter_mut().for_each(|each| each.keep_apart_from(result));
    }

    let sources: Vec<Source> = operands.iter().map(Operand::source).collect();
    let (shape, fortran) =
        result.as_ref().map_or((&[][..], false), |each| (each.shape(), !each.is(C_ORDER)));
    let mut walk = Walk::new(shape, wanted.element.is_complex(), fortran, &sources);
    if wanted.element.is_complex() {
        // Each part has half of the variance.
        walk.gains[1] = FRAC_1_SQRT_2;
    }
    let values = walk.numbers().map_or(Values::Each(&walk), Values::Same);
    match result {
        None => one(sampler, kind, values, wanted),
        Some(result) => many(sampler, kind, values, result, wanted),
    }
}

/// Raises what a fill with the parameters of any element would.
fn check<F: Real>(
    py: Python<'_>,
    kind: Kind,
    operands: &[Operand<'_>],
    shape: &[isize],
) -> PyResult<()> {
    let mut sources: Vec<Source> = operands.iter().map(Operand::source).collect();
    // Where only the scale has a rule, it holds even if broadcasting leaves nothing to draw.
    let (shape, ruled) =
        if kind.rules_only_scale() { (operands[1].shape(), 1) } else { (shape, 0) };
    sources[..ruled].fill(Source::Number(0.0));
    let walk = Walk::new(shape, false, false, &sources);
    let all = 0..walk.len();
    let plain = sized(py, walk.len(), || match kind {
        Kind::Truncated => walk.try_pieces::<F, ()>(all.clone(), |_, [a, b, c, d]| {
            Elementwise::truncated_normal(a, b, c, d).map(drop).map_err(drop)
        }),
        _ => walk.try_pieces(all.clone(), |piece, each| {
            kind.plainly_valid::<F>(piece.len(), each).then_some(()).ok_or(())
        }),
    });
    if plain.is_ok() {
        return Ok(());
    }

    // NumPy's rules pass over masked elements. The masks take the unused places.
    let masked = if kind == Kind::Truncated { &[] } else { &operands[ruled..] };
    let masks: Vec<Operand> = masked.iter().filter_map(Operand::mask).collect();
    sources.extend(masks.iter().map(Operand::source));
    let walk = Walk::new(shape, false, false, &sources);
    let each_element = |rule: &dyn Fn(Parameters<f64>) -> Result<(), Refusal>| {
        walk.try_pieces(all.clone(), |piece, each| {
            let elements = (0..piece.len()).map(|i| each.map(|parameter| at(parameter, i)));
            elements
                .filter(|each| kind == Kind::Truncated || each[2..] == [0.0; 2])
                .try_for_each(rule)
        })
    };
    // As in NumPy, a range that overflows is reported before one that is negative.
    if kind == Kind::Uniform {
        each_element(&check_range::<F>)?;
    }
    Ok(each_element(&|parameters| kind.check::<F>(parameters))?)
}

/// One sample, as a Python number.
#[inline]
fn one<'py>(
    sampler: &Guarded,
    kind: Kind,
    values: Values<'_>,
    wanted: &Wanted<'_, 'py>,
) -> PyResult<Object<'py>> {
    let (py, len) = (wanted.dtype.object().py(), 1 + usize::from(wanted.element.is_complex()));
    let (mut doubles, mut singles) = ([0.0_f64; 2], [0.0_f32; 2]);
    sampler.with(py, |sampler| match wanted.is_single() {
        true => fill(sampler, kind, values, 0, &mut singles[..len]),
        false => fill(sampler, kind, values, 0, &mut doubles[..len]),
    })?;
    let [real, imaginary] = match wanted.element.real() {
        Element::Double => doubles,
        Element::Half => singles.map(|x| half::f16::from_f32(x).into()),
        Element::Brain => singles.map(|x| half::bf16::from_f32(x).into()),
        _ => singles.map(f64::from),
    };
    Ok(match len {
        1 => PyFloat::new(py, real).into_any(),
        _ => PyComplex::from_doubles(py, real, imaginary).into_any(),
    })
}

#[inline]
fn many<'py>(
    sampler: &Guarded,
    kind: Kind,
    values: Values<'_>,
    mut result: Array<'py>,
    wanted: &Wanted<'_, 'py>,
) -> PyResult<Object<'py>> {
    let (py, len, workers, single) =
        (result.object().py(), result.len(), wanted.workers, wanted.is_single());
    let out = result.floats().ok_or_else(|| PyValueError::new_err("out must be aligned"))?;
    let skip = |sampler: &mut Sampler, len: usize| match single {
        true => kind.with_standard::<f32>(|standard| sampler.skip(len as u64, standard)),
        false => kind.with_standard::<f64>(|standard| sampler.skip(len as u64, standard)),
    };
    sampler.with(py, |sampler| {
        sized(py, len, || match out {
            Floats::Double(out) => in_parts(sampler, out, 1, workers, skip, |own, start, part| {
                fill(own, kind, values, start, part)
            }),
            Floats::Single(out) => in_parts(sampler, out, 1, workers, skip, |own, start, part| {
                fill(own, kind, values, start, part)
            }),
            Floats::Half(out) => in_parts(sampler, out, 1, workers, skip, |own, start, part| {
                narrowed(own, kind, values, start, part)
            }),
            Floats::Brain(out) => in_parts(sampler, out, 1, workers, skip, |own, start, part| {
                narrowed(own, kind, values, start, part)
            }),
        });
    })?;
    Ok(result.object().clone())
}

/// Fills `out`, which begins `start` elements into the result.
#[inline]
fn fill<F: Real>(
    sampler: &mut Sampler,
    kind: Kind,
    values: Values<'_>,
    start: usize,
    out: &mut [F],
) {
    match values {
        Values::Same(numbers) => kind.fill(sampler, out, numbers.map(F::of)),
        Values::Each(walk) => {
            let Ok(()) =
                walk.try_pieces::<F, Infallible>(start..start + out.len(), |piece, parameters| {
                    kind.fill_each(
                        sampler,
                        &mut out[piece.start - start..piece.end - start],
                        parameters,
                    );
                    Ok(())
                });
        }
    }
}

/// The same, with each `f32` sample rounded once.
fn narrowed<T>(sampler: &mut Sampler, kind: Kind, values: Values<'_>, start: usize, out: &mut [T])
where
    [T]: HalfFloatSliceExt,
{
    let mut wide = vec![0.0_f32; out.len().min(PASS)];
    for (index, part) in out.chunks_mut(PASS).enumerate() {
        let wide = &mut wide[..part.len()];
        fill(sampler, kind, values, start + index * PASS, wide);
        part.convert_from_f32_slice(wide);
    }
}
