//! One covariance: the crate's factor of it, and whether NumPy could have anything to say.

use std::borrow::Cow;
use std::iter::repeat_n;

use pyo3::prelude::*;
use simd_normal::{Error, ErrorKind, Method, MultivariateNormal};

use crate::arguments::{Types, data_type};
use crate::array::Element;
use crate::broadcast::{Source, Walk};
use crate::host::Object;
use crate::lend::reading;
use crate::operand::Operand;
use crate::parameters::Real;
use crate::refusal::{Refusal, collected};

/// The entries of matrices, in the type that says how they were rounded.
pub(crate) enum Entries<'a> {
    Single(Cow<'a, [f32]>),
    Double(Cow<'a, [f64]>),
}

/// Evaluates `$work` with `$slice` as the entries, whichever type they have.
macro_rules! with_entries {
    ($entries:expr, |$slice:ident| $work:expr) => {
        match $entries {
            Entries::Single($slice) => $work,
            Entries::Double($slice) => $work,
        }
    };
}
pub(crate) use with_entries;

impl<'a> Entries<'a> {
    /// They are read where they lie, if that is side by side and in this type.
    pub(crate) fn of(source: &'a Source<'a>, is_narrow: bool) -> Result<Self, Refusal> {
        let walk = Walk::new(source.shape, false, false, std::slice::from_ref(source));
        Ok(if is_narrow { Self::Single(walk.values()?) } else { Self::Double(walk.values()?) })
    }

    fn copy(&self) -> Result<Entries<'static>, Refusal> {
        Ok(match self {
            Self::Single(all) => Entries::Single(collected(all.iter().copied())?.into()),
            Self::Double(all) => Entries::Double(collected(all.iter().copied())?.into()),
        })
    }

    fn equals(&self, other: &Entries<'_>) -> bool {
        fn equal<M: Real>(a: &[M], b: &[M]) -> bool {
            let same =
                |(a, b): (&[M], &[M])| a.iter().zip(b).fold(true, |all, (a, b)| all & (a == b));
            a.len() == b.len() && a.chunks(256).zip(b.chunks(256)).all(same)
        }
        match (self, other) {
            (Self::Single(a), Entries::Single(b)) => equal(a, b),
            (Self::Double(a), Entries::Double(b)) => equal(a, b),
            _ => false,
        }
    }
}

/// A covariance, and the distribution of mean 0 that the crate makes of it.
#[pyclass(module = "simd_normal._native", frozen)]
pub(crate) struct Factor {
    entries: Entries<'static>,
    /// The type and the method that it draws with.
    way: (Element, Method),
    /// At most that of its type is there, and neither if the matrix is no covariance, even by rounding.
    single: Option<MultivariateNormal<f32>>,
    double: Option<MultivariateNormal<f64>>,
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
        let (is_narrow, kept) = (matrix.is_narrow(), last.as_ref().map(Bound::get));
        let made = reading(py, [&matrix], |sources, gil| {
            let (n, entries) = (
                sources[0].shape.last().map_or(1, |&n| n as usize),
                Entries::of(&sources[0], is_narrow)?,
            );
            if kept.is_some_and(|kept| kept.way == way && kept.entries.equals(&entries)) {
                return Ok(None);
            }
            gil.sized(n * n, || Self::new(n, entries.copy()?, way)).map(Some)
        })?;
        made.map_or_else(|| Ok(last.expect("it was kept")), |made| Bound::new(py, made))
    }

    fn new(n: usize, entries: Entries<'static>, way: (Element, Method)) -> Result<Self, Refusal> {
        let (single, double) = match way.0 {
            Element::Single => (centred(n, &entries, way.1)?, None),
            _ => (None, centred(n, &entries, way.1)?),
        };
        let definite = single.as_ref().is_some_and(MultivariateNormal::is_definite)
            || double.as_ref().is_some_and(MultivariateNormal::is_definite);
        let least_tol =
            if definite { with_entries!(&entries, |all| least_tol(n, all)) } else { f64::INFINITY };
        Ok(Self { entries, way, single, double, least_tol })
    }

    pub(crate) fn is_covariance(&self) -> bool {
        self.single.is_some() || self.double.is_some()
    }

    pub(crate) fn centred<F: Real>(&self) -> Option<&MultivariateNormal<F>> {
        let both: [&dyn std::any::Any; 2] = [&self.single, &self.double];
        both.into_iter().find_map(|each| each.downcast_ref::<Option<_>>()?.as_ref())
    }
}

/// None if the matrix is no covariance.
fn centred<F: Real>(
    n: usize,
    entries: &Entries,
    method: Method,
) -> Result<Option<MultivariateNormal<F>>, Refusal> {
    let zeros = collected(repeat_n(F::default(), n))?;
    match with_entries!(entries, |all| MultivariateNormal::new_mixed(&zeros, all)) {
        Ok(centred) => Ok(Some(centred.with_method(method))),
        Err(error) if error.kind() == ErrorKind::OutOfMemory => Err(refusal("cov: ", error)),
        Err(error) if error.kind() == ErrorKind::Overflow => {
            let largest = with_entries!(entries, |all| largest_variance(n, all));
            Err(Refusal::Value(format!(
                "samples could overflow float32: cov has a variance of {largest:?}"
            )))
        }
        Err(_) => Ok(None),
    }
}

pub(crate) fn refusal(place: &str, error: Error) -> Refusal {
    match error.kind() {
        ErrorKind::OutOfMemory => Refusal::Memory(format!("{place}{error}")),
        _ => Refusal::Value(format!("{place}{error}")),
    }
}

pub(crate) fn largest_variance<M: Real>(n: usize, entries: &[M]) -> f64 {
    (0..n).fold(0.0, |most, i| entries[i * (n + 1)].into().max(most))
}

/// NumPy holds a definite matrix against its polar factor, entry by entry, with `tol` as both the absolute
/// and the relative tolerance. They differ by at most 1.21 times the norm of the matrix less its transpose
/// (Araki and Yamagami, 1981). Asymmetry as small as NumPy's own rounding counts as none.
pub(crate) fn least_tol<M: Real>(n: usize, entries: &[M]) -> f64 {
    let unit = largest_variance(n, entries);
    let (mut squares, scale) = (0.0, 1.0 / unit.max(f64::MIN_POSITIVE));
    for i in 1..n {
        let off = |j: usize| (entries[i * n + j].into() - entries[j * n + i].into()) * scale;
        squares += (0..i).map(|j| off(j) * off(j)).sum::<f64>();
    }
    if 2.0 * squares <= (4.0 * n as f64 * f64::EPSILON).powi(2) {
        return 0.0;
    }
    let least = entries.iter().fold(unit, |least, &entry| entry.into().abs().min(least));
    2.0 * (2.0 * squares).sqrt() * unit / (1.0 + least)
}
