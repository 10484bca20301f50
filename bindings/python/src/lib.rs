//! The native part of the Python package: fills of flat buffers.
//!
//! Shapes, types, threads and NumPy's lock are dealt with in `python/simd_normal`.

mod bitgen;
mod buffer;
mod kind;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use simd_normal::rand_core::SeedableRng;
use simd_normal::{Error, MultivariateNormal};

use bitgen::Pinned;
use buffer::{Floats, Input, Output};
use kind::{Kind, Parameters, Real};

/// A shorter fill is over before another thread could use the GIL.
const DETACH_FROM: usize = 2048;

/// Runs `work` on `len` elements, without the GIL if they are many.
fn sized<T: Send>(py: Python<'_>, len: usize, work: impl FnOnce() -> T + Send) -> T {
    if len >= DETACH_FROM { py.detach(work) } else { work() }
}

fn value_error(error: Error) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// A position in a stream. Its user holds the bit generator's lock, if it has one.
#[pyclass(module = "simd_normal._native")]
struct Sampler(Pinned);

impl From<simd_normal::Sampler> for Sampler {
    fn from(sampler: simd_normal::Sampler) -> Self {
        Self(Pinned::new(sampler))
    }
}

#[pymethods]
impl Sampler {
    #[new]
    fn new(seed: u64) -> Self {
        simd_normal::Sampler::new(seed).into()
    }

    #[staticmethod]
    fn stream(seed: u64, id: u64) -> Self {
        simd_normal::Sampler::stream(seed, id).into()
    }

    #[staticmethod]
    fn from_seed(seed: [u8; 32]) -> Self {
        simd_normal::Sampler::from_seed(seed).into()
    }

    #[staticmethod]
    fn from_bytes(checkpoint: &[u8]) -> PyResult<Self> {
        Ok(simd_normal::Sampler::from_bytes(checkpoint).map_err(value_error)?.into())
    }

    #[pyo3(name = "to_bytes")]
    fn checkpoint<'py>(&mut self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, &self.0.get().to_bytes())
    }

    fn copy(&mut self) -> Self {
        self.0.get().clone().into()
    }

    /// Takes the position of `other`, at the address that NumPy knows.
    fn assign(&mut self, other: &mut Self) {
        self.0.get().clone_from(other.0.get());
    }

    /// Lets NumPy draw words from this sampler, which must then outlive `capsule`.
    fn attach(&mut self, capsule: &Bound<'_, PyAny>) -> PyResult<()> {
        self.0.attach(capsule)
    }

    fn skip(&mut self, py: Python<'_>, kind: Kind, single: bool, count: u64) {
        let sampler = self.0.get();
        py.detach(|| match single {
            true => kind.skip::<f32>(sampler, count),
            false => kind.skip::<f64>(sampler, count),
        });
    }

    /// Fills `out` with one set of parameters.
    #[pyo3(signature = (kind, out, a, b, c = 0.0, d = 0.0, /))]
    fn fill(
        &mut self,
        kind: Kind,
        out: &Bound<'_, PyAny>,
        a: f64,
        b: f64,
        c: f64,
        d: f64,
    ) -> PyResult<()> {
        let (py, mut out, sampler) = (out.py(), Output::new(out)?, self.0.get());
        Ok(match out.floats() {
            Floats::Single(out) => sized(py, out.len(), || kind.fill(sampler, out, [a, b, c, d])),
            Floats::Double(out) => sized(py, out.len(), || kind.fill(sampler, out, [a, b, c, d])),
        }?)
    }

    /// Fills `out` with a set of parameters for each element.
    fn fill_each(
        &mut self,
        kind: Kind,
        out: &Bound<'_, PyAny>,
        parameters: Vec<Bound<'_, PyAny>>,
    ) -> PyResult<()> {
        let (py, mut out, sampler) = (out.py(), Output::new(out)?, self.0.get());
        let inputs = Input::all(&parameters)?;
        out.check_beside(&inputs)?;
        let columns = Input::columns(&inputs);
        Ok(match out.floats() {
            Floats::Single(out) => sized(py, out.len(), || kind.fill_each(sampler, out, columns)),
            Floats::Double(out) => sized(py, out.len(), || kind.fill_each(sampler, out, columns)),
        }?)
    }

    /// Fills `out` with whole vectors.
    fn fill_vectors(&mut self, vectors: &Vectors, out: &Bound<'_, PyAny>) -> PyResult<()> {
        let (py, mut out, sampler) = (out.py(), Output::new(out)?, self.0.get());
        match (out.floats(), &vectors.0) {
            (Floats::Single(out), Factored::Single(normal))
                if out.len() % normal.dimension() == 0 =>
            {
                sized(py, out.len(), || sampler.fill_with(out, normal));
            }
            (Floats::Double(out), Factored::Double(normal))
                if out.len() % normal.dimension() == 0 =>
            {
                sized(py, out.len(), || sampler.fill_with(out, normal));
            }
            _ => {
                return Err(PyValueError::new_err("out must hold whole vectors of the right type"));
            }
        }
        Ok(())
    }
}

/// A sampler with its bit generator's lock, for calls so short that `with lock:` would count.
#[pyclass(module = "simd_normal._native", frozen)]
struct Locked {
    sampler: Py<Sampler>,
    acquire: Py<PyAny>,
    release: Py<PyAny>,
}

impl Locked {
    fn with<T>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Sampler) -> PyResult<T>,
    ) -> PyResult<T> {
        self.acquire.call0(py)?;
        let result = self
            .sampler
            .try_borrow_mut(py)
            .map_err(PyErr::from)
            .and_then(|mut sampler| work(&mut sampler));
        self.release.call0(py)?;
        result
    }
}

#[pymethods]
impl Locked {
    #[new]
    fn new(sampler: Py<Sampler>, lock: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (acquire, release) =
            (lock.getattr("acquire")?.unbind(), lock.getattr("release")?.unbind());
        Ok(Self { sampler, acquire, release })
    }

    /// One `float64`.
    fn one(&self, py: Python<'_>, kind: Kind, a: f64, b: f64) -> PyResult<f64> {
        let mut value = [0.0];
        self.with(py, |sampler| Ok(kind.fill(sampler.0.get(), &mut value, [a, b, 0.0, 0.0])?))?;
        Ok(value[0])
    }

    fn fill(&self, kind: Kind, out: &Bound<'_, PyAny>, a: f64, b: f64) -> PyResult<()> {
        self.with(out.py(), |sampler| sampler.fill(kind, out, a, b, 0.0, 0.0))
    }
}

enum Factored {
    Single(MultivariateNormal<f32>),
    Double(MultivariateNormal<f64>),
}

/// A multivariate normal distribution.
#[pyclass(module = "simd_normal._native", frozen)]
struct Vectors(Factored);

#[pymethods]
impl Vectors {
    #[new]
    fn new(mean: &Bound<'_, PyAny>, cov: &Bound<'_, PyAny>, single: bool) -> PyResult<Self> {
        fn factor<F: Real>(mean: &[f64], cov: &[f64]) -> Result<MultivariateNormal<F>, Error> {
            let narrowed = |values: &[f64]| values.iter().map(|&x| F::of(x)).collect::<Vec<F>>();
            MultivariateNormal::new(&narrowed(mean), &narrowed(cov))
        }
        let (py, mean, cov) = (mean.py(), Input::new(mean)?, Input::new(cov)?);
        let (mean, cov) = (mean.values(), cov.values());
        let factored = sized(py, cov.len(), || match single {
            true => factor(mean, cov).map(Factored::Single),
            false => factor(mean, cov).map(Factored::Double),
        });
        factored.map(Self).map_err(value_error)
    }
}

/// Raises what a fill with any of these sets of parameters would.
#[pyfunction]
fn check(
    py: Python<'_>,
    kind: Kind,
    single: bool,
    parameters: Vec<Bound<'_, PyAny>>,
) -> PyResult<()> {
    let inputs = Input::all(&parameters)?;
    let columns: Parameters<&[f64]> = Input::columns(&inputs);
    Ok(sized(py, columns[0].len(), || match single {
        true => kind.check_each::<f32>(columns),
        false => kind.check_each::<f64>(columns),
    })?)
}

/// Replaces each probability with its normal quantile.
#[pyfunction]
fn quantile(values: &Bound<'_, PyAny>) -> PyResult<()> {
    let (py, mut values) = (values.py(), Output::new(values)?);
    match values.floats() {
        Floats::Single(values) => sized(py, values.len(), || simd_normal::normal_quantile(values)),
        Floats::Double(values) => sized(py, values.len(), || simd_normal::normal_quantile(values)),
    }
    Ok(())
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Kind>()?;
    module.add_class::<Locked>()?;
    module.add_class::<Sampler>()?;
    module.add_class::<Vectors>()?;
    module.add_function(wrap_pyfunction!(check, module)?)?;
    module.add_function(wrap_pyfunction!(quantile, module)?)
}
