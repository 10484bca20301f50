//! Normal vectors with a matrix for each, or for each of several groups.

use pyo3::prelude::*;
use simd_normal::{Error, ErrorKind, Method, MultivariateNormal, Normal, Sampler};

use crate::arguments::Wanted;
use crate::bitgen::Guarded;
use crate::host::Object;
use crate::lend::{Floats, copied, writing};
use crate::operand::Operand;
use crate::parameters::Real;
use crate::refusal::{Outcome, Refusal, collected};
use crate::threads::in_parts;
use crate::vectors::{are_singles, result};

/// Means and covariances, or linear terms and precisions.
pub(crate) struct Stack {
    canonical: bool,
    n: usize,
    /// One for all samples, or one for each, in `order`.
    vectors: Vec<f64>,
    matrices: Vec<f64>,
    /// The samples of the first matrix, then those of the second, and so on. If it is empty, there
    /// is one matrix for all, or one for each in turn.
    order: Vec<f64>,
}

impl Stack {
    pub(crate) fn new(canonical: bool, n: usize, arrays: [Object<'_>; 3]) -> PyResult<Self> {
        let [vectors, matrices, order] = arrays
            .map(|each| PyResult::Ok(copied(each.py(), &Operand::new(&each, false)?, false)?));
        Ok(Self { canonical, n, vectors: vectors?, matrices: matrices?, order: order? })
    }

    /// Neither `out` nor the sampler changes unless every matrix is taken.
    pub(crate) fn draw<'py>(
        &self,
        sampler: &Guarded,
        method: Method,
        wanted: &Wanted<'_, 'py>,
    ) -> PyResult<Object<'py>> {
        let (result, workers) = (result(self.n, wanted)?, wanted.workers);
        sampler.with(result.object().py(), |sampler| {
            writing(&[], &result, |_, target, gil| match target.floats {
                Floats::Double(out) => gil.sized(out.len() * self.n, || {
                    fill(sampler, method, workers, out, |z| {
                        self.correlate(z, &self.vectors, &self.matrices)
                    })
                }),
                Floats::Single(out) => gil.sized(out.len() * self.n, || {
                    fill(sampler, method, workers, out, |z| self.correlate_singles(z))
                }),
                _ => Err(Refusal::Value("out must be of float64 or float32".into())),
            })
        })??;
        Ok(result.object().clone())
    }

    /// A matrix is factored in its own precision.
    fn correlate_singles(&self, z: &mut [f32]) -> Outcome {
        let narrowed = |values: &[f64]| collected(values.iter().map(|&value| value as f32));
        if are_singles(&self.matrices) && self.vectors.iter().all(|&x| (x as f32).is_finite()) {
            return self.correlate(z, &narrowed(&self.vectors)?, &narrowed(&self.matrices)?);
        }
        let mut wide = collected(z.iter().map(|&z| f64::from(z)))?;
        self.correlate(&mut wide, &self.vectors, &self.matrices)?;
        z.iter_mut().zip(&wide).for_each(|(z, &wide)| *z = wide as f32);
        z.iter().position(|z| z.is_infinite()).map_or(Ok(()), |at| {
            Err(Refusal::Value(format!("a sample of {:e} would overflow float32", wide[at])))
        })
    }

    fn correlate<F: Real>(&self, z: &mut [F], vectors: &[F], matrices: &[F]) -> Outcome {
        let (n, each) = (self.n, MultivariateNormal::correlate_each);
        let call = if self.canonical { MultivariateNormal::correlate_canonical } else { each };
        if self.order.is_empty() {
            return call(z, n, vectors, matrices).map_err(|error| refusal(error, String::new()));
        }
        let repeats = self.order.len() * n * n / matrices.len();
        let mut group = collected(z[..repeats * n].iter().copied())?;
        for (index, (places, matrix)) in
            self.order.chunks(repeats).zip(matrices.chunks(n * n)).enumerate()
        {
            let places = places.iter().map(|&place| place as usize * n..(place as usize + 1) * n);
            group.chunks_mut(n).zip(places.clone()).for_each(|(to, at)| to.copy_from_slice(&z[at]));
            let own = if vectors.len() == n {
                vectors
            } else {
                &vectors[index * group.len()..][..group.len()]
            };
            call(&mut group, n, own, matrix)
                .map_err(|error| refusal(error, format!("at index {index}: ")))?;
            group.chunks(n).zip(places).for_each(|(from, at)| z[at].copy_from_slice(from));
        }
        Ok(())
    }
}

fn fill<F: Real>(
    sampler: &mut Sampler,
    method: Method,
    workers: usize,
    out: &mut [F],
    correlate: impl FnOnce(&mut [F]) -> Outcome,
) -> Outcome {
    let standard = Normal::new(F::of(0.0), F::of(1.0)).expect("it is valid").with_method(method);
    let (mut moved, mut z) =
        (sampler.clone(), collected(std::iter::repeat_n(F::default(), out.len()))?);
    let skip = |sampler: &mut Sampler, len: usize| sampler.skip(len as u64, &standard);
    in_parts(&mut moved, &mut z, 1, workers, skip, |sampler, _, part| {
        sampler.fill_with(part, &standard);
        Ok(())
    })?;
    correlate(&mut z)?;
    out.copy_from_slice(&z);
    *sampler = moved;
    Ok(())
}

fn refusal(error: Error, place: String) -> Refusal {
    let message = format!(
        "{place}{}",
        error.with_names(&[("`with_tolerance`", "a tolerance, in Rust or C,")])
    );
    if error.kind() == ErrorKind::OutOfMemory {
        Refusal::Memory(message)
    } else {
        Refusal::Value(message)
    }
}
