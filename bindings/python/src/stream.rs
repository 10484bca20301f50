//! A bit generator's stream, and the draws that a generator asks of it.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};
use simd_normal::rand_core::SeedableRng;
use simd_normal::{Method, Sampler};

use crate::arguments::{METHODS, Types, Wanted, method_index};
use crate::bitgen::Guarded;
use crate::host::Object;
use crate::sampled::draw;
use crate::vectors::Factor;
use crate::{laws, numpys};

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

/// A bit generator's place in its stream, and its settings.
#[pyclass(module = "simd_normal._native", frozen)]
pub(crate) struct Stream {
    sampler: Guarded,
    /// An index into `METHODS`.
    method: AtomicUsize,
    /// Whether `gamma` is "simd".
    our_gamma: AtomicBool,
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
        Ok(Self { sampler, method: AtomicUsize::new(0), our_gamma: AtomicBool::new(false) })
    }

    #[getter]
    fn method(&self) -> &'static str {
        METHODS[self.method.load(Relaxed)].0
    }

    #[getter]
    fn gamma(&self) -> &'static str {
        if self.our_gamma.load(Relaxed) { "simd" } else { "numpy" }
    }

    /// Sets the settings, and the place if a checkpoint is given. Either all change, or none.
    #[pyo3(signature = (method, our_gamma, checkpoint = None, /))]
    fn restore(
        &self,
        method: &Object<'_>,
        our_gamma: bool,
        checkpoint: Option<&[u8]>,
    ) -> PyResult<()> {
        let index = method_index(method)?;
        if let Some(checkpoint) = checkpoint {
            let restored = Sampler::from_bytes(checkpoint)
                .map_err(|error| PyValueError::new_err(error.to_string()))?;
            self.sampler.with(method.py(), |sampler| *sampler = restored)?;
        }
        self.method.store(index, Relaxed);
        self.our_gamma.store(our_gamma, Relaxed);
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

    /// Samples of the law at an index of `laws::NAMES`, whose parameters come last. `None` if
    /// the call is one for NumPy's method.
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
    ) -> PyResult<Option<Object<'py>>> {
        let none = a.py().None().into_bound(a.py());
        let given = [a, b.unwrap_or(&none), c.unwrap_or(&none), d.unwrap_or(&none)];
        let log_normal = laws::LogNormal(self.own_method());
        let kind = laws::all(&log_normal)[law];
        let (given, keywords) = (&given[..kind.ruled().len()], [size, dtype, out, workers]);
        match law.checked_sub(laws::FIRST_GAMMA).filter(|_| !self.our_gamma.load(Relaxed)) {
            Some(member) => numpys::draw(&self.sampler, numpys::MEMBERS[member], given, keywords),
            None => {
                let types = if kind.is_truncated() { Types::Halves } else { Types::Plain };
                draw(&self.sampler, kind, given, &Wanted::new(keywords, types)?).map(Some)
            }
        }
    }

    fn factor<'py>(
        &self,
        cov: &Object<'py>,
        dtype: &Object<'py>,
        last: Option<Bound<'py, Factor>>,
    ) -> PyResult<Bound<'py, Factor>> {
        Factor::of(cov, dtype, self.own_method(), last)
    }

    fn vectors<'py>(
        &self,
        mean: &Object<'py>,
        factor: &Factor,
        size: &Object<'py>,
        dtype: &Object<'py>,
        out: &Object<'py>,
        workers: &Object<'py>,
    ) -> PyResult<(Object<'py>, bool)> {
        factor.draw(&self.sampler, mean, &Wanted::new([size, dtype, out, workers], Types::Plain)?)
    }
}
