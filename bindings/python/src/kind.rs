//! The distributions, with NumPy's rules for their parameters.
//!
//! Where the crate takes the parameters, a sample has its bits. Where it refuses what
//! NumPy accepts, the same standard values go through the plain formula.

use std::collections::HashMap;

use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;
use simd_normal::*;

/// In NumPy's order. Those that a distribution does not have are ignored.
pub(crate) type Parameters<T> = [T; 4];

/// The elements that a second pass follows the first by, within the first-level cache.
const PASS: usize = 2048;

pub(crate) trait Real: Float {
    fn of(value: f64) -> Self;
    fn below(self) -> Self;
}

impl Real for f32 {
    fn of(value: f64) -> Self {
        value as f32
    }
    fn below(self) -> Self {
        self.next_down()
    }
}

impl Real for f64 {
    fn of(value: f64) -> Self {
        value
    }
    fn below(self) -> Self {
        self.next_down()
    }
}

/// An exception that can be made without the GIL.
pub(crate) enum Refusal {
    Value(String),
    Overflow(String),
}

impl From<Refusal> for PyErr {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Value(message) => PyValueError::new_err(message),
            Refusal::Overflow(message) => PyOverflowError::new_err(message),
        }
    }
}

#[pyclass(module = "simd_normal._native", frozen, from_py_object)]
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    /// The four methods take `loc` and `scale`.
    BoxMuller,
    Polar,
    InverseCdf,
    Ziggurat,
    /// `mean` and `sigma`.
    LogNormal,
    /// Nothing, and `scale`.
    Exponential,
    /// `low` and `high`.
    Uniform,
    /// `loc`, `scale`, `low` and `high`.
    Truncated,
}

fn truncated<F: Real>(parameters: Parameters<f64>) -> Result<TruncatedNormal<F>, Refusal> {
    let [loc, scale, low, high] = parameters.map(F::of);
    let in_numpys_words =
        |error: Error| error.to_string().replace("mu ", "loc ").replace("sigma ", "scale ");
    TruncatedNormal::new(loc, scale, low, high)
        .map_err(|error| Refusal::Value(in_numpys_words(error)))
}

#[inline]
fn check_range<F: Real>([low, high, ..]: Parameters<f64>) -> Result<(), Refusal> {
    let message =
        || format!("high - low range exceeds valid bounds: low is {low:?} and high is {high:?}");
    if (F::of(high) - F::of(low)).into().is_finite() {
        Ok(())
    } else {
        Err(Refusal::Overflow(message()))
    }
}

fn at(columns: Parameters<&[f64]>, i: usize) -> Parameters<f64> {
    [columns[0][i], columns[1][i], columns[2][i], columns[3][i]]
}

impl Kind {
    fn method(self) -> Method {
        match self {
            Self::Polar => Method::Polar,
            Self::InverseCdf => Method::InverseCdf,
            Self::Ziggurat => Method::Ziggurat,
            _ => Method::BoxMuller,
        }
    }

    /// Calls `work` with the distribution of the standard values.
    fn with_standard<F: Real>(self, work: impl FnOnce(&dyn Distribution<F>)) {
        const VALID: &str = "the standard parameters are valid";
        let (zero, one) = (F::of(0.0), F::of(1.0));
        match self {
            Self::Exponential => work(&Exponential::new(one).expect(VALID)),
            Self::Uniform => work(&Uniform::new(zero, one).expect(VALID)),
            Self::Truncated => work(&TruncatedNormal::new(zero, one, -one, one).expect(VALID)),
            _ => work(&Normal::new(zero, one).expect(VALID).with_method(self.method())),
        }
    }

    pub(crate) fn skip<F: Real>(self, sampler: &mut Sampler, count: u64) {
        self.with_standard::<F>(|standard| sampler.skip(count, standard));
    }

    #[inline]
    fn check<F: Real>(self, parameters @ [a, b, ..]: Parameters<f64>) -> Result<(), Refusal> {
        let negative = |value: f64| value.is_sign_negative() && !value.is_nan();
        match self {
            Self::Truncated => truncated::<F>(parameters).map(drop),
            Self::Uniform => check_range::<F>(parameters).and_then(|()| match negative(b - a) {
                true => {
                    Err(Refusal::Value(format!("high - low < 0: low is {a:?} and high is {b:?}")))
                }
                false => Ok(()),
            }),
            Self::LogNormal if negative(b) => {
                Err(Refusal::Value(format!("sigma < 0: it is {b:?}")))
            }
            _ if negative(b) => Err(Refusal::Value(format!("scale < 0: it is {b:?}"))),
            _ => Ok(()),
        }
    }

    pub(crate) fn check_each<F: Real>(self, columns: Parameters<&[f64]>) -> Result<(), Refusal> {
        match self {
            Self::Truncated => {}
            // As in NumPy, a range that overflows is reported before one that is negative.
            Self::Uniform => {
                (0..columns[0].len()).try_for_each(|i| check_range::<F>(at(columns, i)))?
            }
            _ if !columns[1].iter().fold(false, |any, x| any | x.is_sign_negative()) => {
                return Ok(());
            }
            _ => {}
        }
        (0..columns[0].len()).try_for_each(|i| self.check::<F>(at(columns, i)))
    }

    /// Draws standard values, and puts each through the formula with its `[a, b]`.
    #[inline]
    fn by_formula<F: Real>(
        self,
        sampler: &mut Sampler,
        out: &mut [F],
        parameters: impl Iterator<Item = [f64; 2]>,
    ) {
        self.with_standard(|standard| sampler.fill_with(out, standard));
        let each = out.iter_mut().zip(parameters.map(|[a, b]| (F::of(a), F::of(b))));
        match self {
            Self::Exponential => each.for_each(|(x, (_, scale))| *x = *x * scale),
            Self::Uniform => each.for_each(|(u, (low, high))| {
                let x = *u * (high - low) + low;
                *u = if x >= high && low < high { high.below() + F::of(0.0) } else { x };
            }),
            Self::LogNormal => each
                .for_each(|(z, (mean, sigma))| *z = F::of(libm::exp((*z * sigma + mean).into()))),
            _ => each.for_each(|(z, (loc, scale))| *z = *z * scale + loc),
        }
    }

    /// Nothing changes if the parameters are refused.
    #[inline]
    pub(crate) fn fill<F: Real>(
        self,
        sampler: &mut Sampler,
        out: &mut [F],
        parameters: Parameters<f64>,
    ) -> Result<(), Refusal> {
        if let Self::Truncated = self {
            sampler.fill_with(out, &truncated(parameters)?);
            return Ok(());
        }
        self.check::<F>(parameters)?;
        let (a, b, one) = (F::of(parameters[0]), F::of(parameters[1]), F::of(1.0));
        let mut with = |distribution: &dyn Distribution<F>| sampler.fill_with(out, distribution);
        let direct = match self {
            Self::LogNormal => LogNormal::new(a, b).ok().map(|each| with(&each)),
            // The crate multiplies by 1 / rate, which is not always the scale again.
            Self::Exponential if one / (one / b) != b => None,
            Self::Exponential => Exponential::new(one / b).ok().map(|each| with(&each)),
            Self::Uniform => Uniform::new(a, b).ok().map(|each| with(&each)),
            _ => Normal::new(a, b).ok().map(|each| with(&each.with_method(self.method()))),
        };
        if direct.is_none() {
            for part in out.chunks_mut(PASS) {
                self.by_formula(sampler, part, std::iter::repeat([parameters[0], parameters[1]]));
            }
        }
        Ok(())
    }

    /// The parameters have passed [`check_each`](Self::check_each).
    pub(crate) fn fill_each<F: Real>(
        self,
        sampler: &mut Sampler,
        out: &mut [F],
        columns: Parameters<&[f64]>,
    ) -> Result<(), Refusal> {
        if !matches!(self, Self::LogNormal | Self::Truncated) {
            for ((part, a), b) in
                out.chunks_mut(PASS).zip(columns[0].chunks(PASS)).zip(columns[1].chunks(PASS))
            {
                self.by_formula(sampler, part, a.iter().zip(b).map(|(&a, &b)| [a, b]));
            }
            return Ok(());
        }
        // These two have no formula here with the crate's bits, so each run of equal
        // parameters is a fill. Intervals are slow to set up, and broadcasting repeats them.
        let (mut start, mut intervals) = (0, HashMap::new());
        while start < out.len() {
            let parameters = at(columns, start);
            let end =
                (start + 1..out.len()).find(|&i| at(columns, i) != parameters).unwrap_or(out.len());
            let (run, key) = (&mut out[start..end], parameters.map(f64::to_bits));
            match (self, intervals.get(&key)) {
                (Self::LogNormal, _) => self.fill(sampler, run, parameters)?,
                (_, Some(known)) => sampler.fill_with(run, known),
                (_, None) => {
                    let interval = truncated::<F>(parameters)?;
                    sampler.fill_with(run, &interval);
                    if intervals.len() < PASS {
                        intervals.insert(key, interval);
                    }
                }
            }
            start = end;
        }
        Ok(())
    }
}
