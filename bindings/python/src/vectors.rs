//! The multivariate normal. A covariance is factored once, whatever the means.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use simd_normal::{Method, MultivariateNormal, Sampler};

use crate::arguments::{Wanted, checked_out, data_type, shape_text};
use crate::array::{Array, C_ORDER, Element, Floats};
use crate::bitgen::Guarded;
use crate::host::Object;
use crate::kind::{PASS, Real};
use crate::operand::Operand;
use crate::sized;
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
    /// Whether the matrix is exactly symmetric and clearly positive definite.
    #[pyo3(get)]
    definite: bool,
}

impl Factor {
    /// The factor of `cov`, which is `last` if that is of the same numbers.
    pub(crate) fn of<'py>(
        cov: &Object<'py>,
        dtype: &Object<'py>,
        method: Method,
        last: Option<Bound<'py, Self>>,
    ) -> PyResult<Bound<'py, Self>> {
        let (py, way) = (cov.py(), (data_type(dtype, false)?.1, method));
        let matrix = Operand::new(cov, false)?;
        let n = matrix.shape().first().map_or(0, |&len| len as usize);
        if let Some(last) =
            last.filter(|last| last.get().way == way && matrix.holds(&last.get().entries))
        {
            return Ok(last);
        }
        let entries = matrix.values();
        let centred = sized(py, entries.len(), || match way.0 {
            Element::Single => centred(n, &entries, method).map(Centred::Single),
            _ => centred(n, &entries, method).map(Centred::Double),
        });
        let definite = match &centred {
            None => false,
            Some(Centred::Single(each)) => each.is_definite(),
            Some(Centred::Double(each)) => each.is_definite(),
        };
        let definite =
            definite && (0..n).all(|i| (0..i).all(|j| entries[i * n + j] == entries[j * n + i]));
        Bound::new(py, Self { entries, way, centred, definite })
    }

    /// The array for the vectors, and whether it has been filled. It is left for NumPy if the
    /// matrix is no covariance, or the mean is not finite.
    pub(crate) fn draw<'py>(
        &self,
        sampler: &Guarded,
        mean: &Object<'py>,
        wanted: &Wanted<'_, 'py>,
    ) -> PyResult<(Object<'py>, bool)> {
        let (py, mean) = (mean.py(), Operand::new(mean, false)?.values());
        let mut result = result(mean.len(), wanted)?;
        let filled = match (result.floats(), &self.centred) {
            (Some(Floats::Single(out)), Some(Centred::Single(each))) => {
                fill(py, sampler, each, &mean, out, wanted.workers)?
            }
            (Some(Floats::Double(out)), Some(Centred::Double(each))) => {
                fill(py, sampler, each, &mean, out, wanted.workers)?
            }
            (_, None) => false,
            _ => {
                return Err(PyValueError::new_err("out must be aligned, and of the factor's type"));
            }
        };
        Ok((result.object().clone(), filled))
    }
}

fn centred<F: Real>(n: usize, entries: &[f64], method: Method) -> Option<MultivariateNormal<F>> {
    let entries: Vec<F> = entries.iter().map(|&entry| F::of(entry)).collect();
    Some(MultivariateNormal::new(&vec![F::default(); n], &entries).ok()?.with_method(method))
}

fn result<'py>(dimension: usize, wanted: &Wanted<'_, 'py>) -> PyResult<Array<'py>> {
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
        shape_text(out.shape()),
        shape_text(out.strides())
    )))
}

/// Fills `out`, unless the mean is not finite.
fn fill<F: Real>(
    py: Python<'_>,
    sampler: &Guarded,
    centred: &MultivariateNormal<F>,
    mean: &[f64],
    out: &mut [F],
    workers: usize,
) -> PyResult<bool> {
    let n = centred.dimension();
    if mean.len() != n {
        return Err(PyValueError::new_err("mean and cov must have same length"));
    }
    let mean: Vec<F> = mean.iter().map(|&value| F::of(value)).collect();
    if !mean.iter().all(|&value| value.into().is_finite()) {
        return Ok(false);
    }
    // The crate adds its mean last too, so these are its bits. Its large factors are fastest
    // on 48 vectors at a time.
    let fill = |sampler: &mut Sampler, _, part: &mut [F]| {
        let len = (2 * PASS).next_multiple_of(48 * n);
        let means = mean.repeat(part.len().min(len) / n);
        for piece in part.chunks_mut(len) {
            sampler.fill_with(piece, centred);
            piece.iter_mut().zip(&means).for_each(|(x, &mean)| *x = *x + mean);
        }
    };
    let skip = |sampler: &mut Sampler, len: usize| sampler.skip((len / n) as u64, centred);
    sampler.with(py, |sampler| {
        sized(py, out.len(), || in_parts(sampler, out, n, workers, skip, fill))
    })?;
    Ok(true)
}
