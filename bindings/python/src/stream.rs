//! A bit generator's stream, and the draws that a generator asks of it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};
use simd_normal::rand_core::SeedableRng;
use simd_normal::{Method, Sampler};

use crate::arguments::{METHODS, Types, Wanted, method_index};
use crate::bitgen::Guarded;
use crate::canonical;
use crate::factor::Factor;
use crate::host::Object;
use crate::laws;
use crate::sampled::draw;
use crate::vectors::Vectors;

/// The sampler for the arguments of `Sampler::new`, `stream` or `from_seed`.
fn seeded(seed: &Object<'_>) -> PyResult<Sampler> {
    Ok(if let Ok(bytes) = seed.cast::<PyBytes>() {
        Sampler::from_seed(bytes.as_bytes().try_into()?)
    } else if seed.is_instance_of::<PyTuple>() {
        seed.extract().map(|(seed, id)| Sampler::stream(seed, id))?
    } else {
        Sampler::new(seed.extract()?)
    })
}

/// A bit generator's place in its stream, and its method.
#[pyclass(module = "simd_normal._native", frozen)]
pub(crate) struct Stream {
    sampler: Guarded,
    /// An index into `METHODS`.
    method: AtomicUsize,
}

impl Stream {
    fn own_method(&self) -> Method {
        METHODS[self.method.load(Relaxed)].1
    }
}

#[pymethods]
#[expect(clippy::too_many_arguments, reason = "they are those of NumPy's methods")]
impl Stream {
    #[new]
    #[allow(unsafe_code)]
    fn new(seed: &Object<'_>, bit_generator: &Object<'_>) -> PyResult<Self> {
        let sampler = seeded(seed)?;
        // SAFETY: this class is private to the package. Only `BitGenerator.__init__` makes one,
        // runs once for an object, and keeps the result for that object's life.
        let sampler = unsafe { Guarded::new(sampler, bit_generator) }?;
        Ok(Self { sampler, method: AtomicUsize::new(0) })
    }

    #[getter]
    fn method(&self) -> &'static str {
        METHODS[self.method.load(Relaxed)].0
    }

    /// Sets the method, and the place if a checkpoint is given. Either both change, or neither.
    #[pyo3(signature = (method, checkpoint = None, /))]
    fn restore(&self, method: &Object<'_>, checkpoint: Option<&[u8]>) -> PyResult<()> {
        let index = method_index(method)?;
        if let Some(checkpoint) = checkpoint {
            let restored = Sampler::from_bytes(checkpoint)
                .map_err(|error| PyValueError::new_err(error.to_string()))?;
            self.sampler.with(method.py(), |sampler| *sampler = restored)?;
        }
        self.method.store(index, Relaxed);
        Ok(())
    }

    fn checkpoint<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        Ok(PyBytes::new(py, &self.sampler.with(py, |sampler| sampler.to_bytes())?))
    }

    fn normal<'py>(
        &self,
        loc: &Object<'py>,
        scale: &Object<'py>,
        size: &Object<'py>,
        dtype: &Object<'py>,
        out: &Object<'py>,
        workers: &Object<'py>,
        method: &Object<'py>,
    ) -> PyResult<Object<'py>> {
        let method =
            if method.is_none() { self.own_method() } else { METHODS[method_index(method)?].1 };
        let wanted = Wanted::new([size, dtype, out, workers], Types::Complex)?;
        draw(&self.sampler, &laws::Normal(method), &[loc, scale], &wanted)
    }

    /// Samples of the law at an index of `laws::all`, whose parameters come last.
    #[pyo3(signature = (law, size, dtype, out, workers, a, b = None, c = None, d = None, /))]
    fn draw<'py>(
        &self,
        law: usize,
        size: &Object<'py>,
        dtype: &Object<'py>,
        out: &Object<'py>,
        workers: &Object<'py>,
        a: &Object<'py>,
        b: Option<&Object<'py>>,
        c: Option<&Object<'py>>,
        d: Option<&Object<'py>>,
    ) -> PyResult<Object<'py>> {
        let none = a.py().None().into_bound(a.py());
        let given = [a, b.unwrap_or(&none), c.unwrap_or(&none), d.unwrap_or(&none)];
        let log_normal = laws::LogNormal(self.own_method());
        let kind = laws::all(&log_normal)[law].1;
        let types = if kind.is_truncated() { Types::Halves } else { Types::Plain };
        let wanted = Wanted::new([size, dtype, out, workers], types)?;
        draw(&self.sampler, kind, &given[..kind.ruled().len()], &wanted)
    }

    fn factor<'py>(
        &self,
        cov: &Object<'py>,
        dtype: &Object<'py>,
        last: Option<Bound<'py, Factor>>,
    ) -> PyResult<Bound<'py, Factor>> {
        Factor::of(cov, dtype, self.own_method(), last)
    }

    /// See [`Vectors`]. `wanted` is the size, dtype, out and workers.
    fn vectors<'py>(
        &self,
        means: &Object<'py>,
        covs: &Object<'py>,
        passed: Vec<(usize, Bound<'py, Factor>)>,
        tol: f64,
        wanted: (Object<'py>, Object<'py>, Object<'py>, Object<'py>),
    ) -> PyResult<(Option<Object<'py>>, Vec<usize>)> {
        let wanted = Wanted::new([&wanted.0, &wanted.1, &wanted.2, &wanted.3], Types::Plain)?;
        let passed: Vec<_> = passed.iter().map(|(index, factor)| (*index, factor.get())).collect();
        Vectors { method: self.own_method(), passed: &passed, tol }.draw(
            &self.sampler,
            [means, covs],
            &wanted,
        )
    }

    fn canonical<'py>(
        &self,
        terms: &Object<'py>,
        precisions: &Object<'py>,
        wanted: (Object<'py>, Object<'py>, Object<'py>, Object<'py>),
    ) -> PyResult<Object<'py>> {
        let wanted = Wanted::new([&wanted.0, &wanted.1, &wanted.2, &wanted.3], Types::Plain)?;
        canonical::draw(&self.sampler, self.own_method(), [terms, precisions], &wanted)
    }
}
