//! The multivariate normal. A covariance is factored once, whatever the means.

use std::iter::repeat_n;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use simd_normal::{ErrorKind, Method, MultivariateNormal, Sampler};

use crate::arguments::{Types, Wanted, checked_out, data_type, shape_text};
use crate::array::{Array, C_ORDER, Element};
use crate::bitgen::Guarded;
use crate::broadcast::Walk;
use crate::host::Object;
use crate::lend::{Floats, Gil, copied, reading, writing};
use crate::operand::Operand;
use crate::parameters::{Each, PASS, Real, at, is_coarse};
use crate::refusal::{Refusal, collected, reserved};
use crate::threads::in_parts;

enum Centred {
    Single(MultivariateNormal<f32>),
    Double(MultivariateNormal<f64>),
}

/// A covariance, and the distribution of mean 0 that the crate makes of it.
#[pyclass(module = "simd_normal._native", frozen)]
pub(crate) struct Factor {
    entries: Vec<f64>,
    /// The type and the method that it draws with.
    way: (Element, Method),
    /// None if the matrix is not a covariance, even by rounding.
    centred: Option<Centred>,
    /// The least `tol` at which NumPy is sure to take the matrix. It is infinite unless the matrix
    /// is clearly positive definite.
    #[pyo3(get)]
    least_tol: f64,
}

impl Factor {
    /// The factor of `cov`, which is `last` if that is of the same numbers.
    pub(crate) fn of<'py>(
        cov: &Object<'py>,
        dtype: &Object<'py>,
        method: Method,
        last: Option<Bound<'py, Self>>,
    ) -> PyResult<Bound<'py, Self>> {
        let (py, way) = (cov.py(), (data_type(dtype, Types::Plain)?.1, method));
        let matrix = Operand::new(cov, false)?;
        let n = matrix.shape().first().map_or(0, |&len| len as usize);
        if let Some(last) = last.filter(|last| last.get().way == way)
            && holds(py, &matrix, &last.get().entries)?
        {
            return Ok(last);
        }
        let entries = copied(py, &matrix, false)?;
        let (centred, least_tol) = Gil::new(py).sized(entries.len(), || {
            let centred = match way.0 {
                Element::Single => {
                    single(n, &entries)?.map(|each| Centred::Single(each.with_method(method)))
                }
                _ => centred(n, &entries)?.map(|each| Centred::Double(each.with_method(method))),
            };
            let definite = match &centred {
                None => false,
                Some(Centred::Single(each)) => each.is_definite(),
                Some(Centred::Double(each)) => each.is_definite(),
            };
            Ok::<_, Refusal>((
                centred,
                if definite { least_tol(n, &entries) } else { f64::INFINITY },
            ))
        })?;
        Bound::new(py, Self { entries, way, centred, least_tol })
    }

    /// The array for the vectors, and whether it has been filled. It is left for NumPy if the
    /// matrix is no covariance, or the mean is not finite.
    pub(crate) fn draw<'py>(
        &self,
        sampler: &Guarded,
        mean: &Object<'py>,
        wanted: &Wanted<'_, 'py>,
    ) -> PyResult<(Object<'py>, bool)> {
        let (py, workers) = (mean.py(), wanted.workers);
        let mean = copied(py, &Operand::new(mean, false)?, false)?;
        let result = result(mean.len(), wanted)?;
        let filled = sampler.with(py, |sampler| {
            writing(&[], &result, |_, target, gil| match (target.floats, &self.centred) {
                (Floats::Single(out), Some(Centred::Single(each))) => {
                    fill(gil, sampler, each, &mean, out, workers)
                }
                (Floats::Double(out), Some(Centred::Double(each))) => {
                    fill(gil, sampler, each, &mean, out, workers)
                }
                (_, None) => Ok(false),
                _ => Err(Refusal::Value("out must be of the factor's type".into())),
            })
        })??;
        Ok((result.object().clone(), filled))
    }
}

/// NumPy holds a matrix against its polar factor, entry by entry, with `tol` as both the absolute and
/// the relative tolerance. They differ by at most 1.21 times the norm of the matrix less its transpose
/// (Araki and Yamagami, 1981). Asymmetry as small as NumPy's own rounding counts as none.
fn least_tol(n: usize, entries: &[f64]) -> f64 {
    let unit = entries.iter().step_by(n + 1).fold(0.0, |most, variance| variance.max(most));
    let (mut squares, scale) = (0.0, 1.0 / unit.max(f64::MIN_POSITIVE));
    for (i, row) in entries.chunks(n).enumerate() {
        let pairs = row[..i].iter().zip(entries[i..].iter().step_by(n));
        squares += pairs.map(|(entry, mirror)| ((entry - mirror) * scale).powi(2)).sum::<f64>();
    }
    let norm = (2.0 * squares).sqrt();
    if norm <= 4.0 * n as f64 * f64::EPSILON {
        return 0.0;
    }
    2.0 * norm * unit / (1.0 + entries.iter().fold(unit, |least, entry| entry.abs().min(least)))
}

/// Whether `f32` holds all of these exactly.
pub(crate) fn are_singles(values: &[f64]) -> bool {
    values.iter().all(|&value| f64::from(value as f32) == value)
}

/// A matrix is factored in its own precision, unless only the rounding of `f32` excuses it.
fn single(n: usize, entries: &[f64]) -> Result<Option<MultivariateNormal<f32>>, Refusal> {
    if !are_singles(entries)
        && let Some(wide) = centred(n, entries)?
    {
        return Ok(wide.to_f32().ok());
    }
    if entries.iter().step_by(n + 1).any(|&variance| is_coarse::<f32>(variance)) {
        return Ok(None);
    }
    centred(n, &collected(entries.iter().map(|&entry| entry as f32))?)
}

/// None if the matrix is no covariance.
fn centred<F: Real>(n: usize, entries: &[F]) -> Result<Option<MultivariateNormal<F>>, Refusal> {
    match MultivariateNormal::new(&collected(repeat_n(F::default(), n))?, entries) {
        Ok(centred) => Ok(Some(centred)),
        Err(error) if error.kind() == ErrorKind::OutOfMemory => {
            Err(Refusal::Memory(format!("cov: {error}")))
        }
        Err(_) => Ok(None),
    }
}

pub(crate) fn result<'py>(dimension: usize, wanted: &Wanted<'_, 'py>) -> PyResult<Array<'py>> {
    let shape = wanted.shape()?.map(|size| [&size[..], &[dimension as isize]].concat());
    let Some(out) = wanted.out else {
        return wanted.of_shape(&shape.unwrap_or(vec![dimension as isize]));
    };
    let out = checked_out(out, &wanted.dtype, shape.as_deref())?;
    if out.shape().last() == Some(&(dimension as isize)) && out.is(C_ORDER) {
        return Ok(out);
    }
    Err(PyValueError::new_err(format!(
        "out must be in C's order with a last axis of {dimension}, but has shape {} and strides {}",
        shape_text(&out.shape()),
        shape_text(&out.strides())
    )))
}

/// Fills `out`, unless the mean is not finite.
fn fill<F: Real>(
    gil: Gil<'_>,
    sampler: &mut Sampler,
    centred: &MultivariateNormal<F>,
    mean: &[f64],
    out: &mut [F],
    workers: usize,
) -> Result<bool, Refusal> {
    let n = centred.dimension();
    if mean.len() != n || !out.len().is_multiple_of(n) {
        return Err(Refusal::Value("mean and cov must have same length".into()));
    }
    let mean: Vec<F> = mean.iter().map(|&value| F::of(value)).collect();
    if !mean.iter().all(|&value| value.into().is_finite()) {
        return Ok(false);
    }
    // The crate adds its mean last too, so these are its bits. Its large factors are fastest
    // on 48 vectors at a time.
    let len = (2 * PASS).next_multiple_of(48 * n);
    let mut means = reserved(out.len().min(len))?;
    (0..out.len().min(len) / n).for_each(|_| means.extend_from_slice(&mean));
    let fill = |sampler: &mut Sampler, _, part: &mut [F]| {
        for piece in part.chunks_mut(len) {
            sampler.fill_with(piece, centred);
            piece.iter_mut().zip(&means).for_each(|(x, &mean)| *x = *x + mean);
        }
        Ok(())
    };
    let skip = |sampler: &mut Sampler, len: usize| sampler.skip((len / n) as u64, centred);
    gil.sized(out.len(), || in_parts(sampler, out, n, workers, skip, fill))?;
    Ok(true)
}

/// Whether the values of `operand` are exactly these.
fn holds(py: Python<'_>, operand: &Operand<'_>, values: &[f64]) -> Result<bool, Refusal> {
    reading(py, [operand], |own, _| {
        let walk = Walk::new(own[0].shape, false, false, own);
        let same = |piece: std::ops::Range<usize>, [own, ..]: Each<f64>| {
            let pairs = values[piece].iter().enumerate();
            let bits =
                pairs.fold(0, |bits, (i, value)| bits | value.to_bits() ^ at(own, i).to_bits());
            (bits == 0).then_some(()).ok_or(())
        };
        Ok(walk.len() == values.len() && walk.try_pieces(0..values.len(), same).is_ok())
    })
}
