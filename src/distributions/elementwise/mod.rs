//! Distributions with parameters for each element.

use super::log_normal::Exp;
use super::truncated_normal::{check_bounds, fill_each, plainly_valid};
use super::words::{self, Passes, Request};
use super::{Distribution, PASS_LEN, Recipe, Takes, check_mu_sigma};
use crate::error::Cause;
use crate::kernels::each::ScaleEach;
use crate::loops::fill::Scale;
use crate::parameter::{Cycle, Parameter};
use crate::position::{Position, Source};
use crate::{Error, Float, LogNormal, Method, Normal, TruncatedNormal};

/// What stands for a parameter that has no value.
const HARMLESS: [f64; 4] = [0.0, 1.0, f64::NEG_INFINITY, f64::INFINITY];

/// Fills a buffer whose elements have different means, deviations, bounds or shapes.
///
/// Each parameter is one number for all elements, or a borrowed slice with a number for each.
/// Nothing is copied, so it is cheap to make a new one whenever the parameters change.
///
/// The buffer's length must be a multiple of the slices' length, and the parameters repeat:
/// three deviations and a buffer of 3,000 give 1,000 vectors of three. The values are those that
/// a loop would give if it filled one element at a time, each from its own distribution.
///
/// ```
/// use simd_normal::{Elementwise, Sampler};
///
/// let (means, mut latent) = ([0.3, -1.2, 2.0], [0.0; 3]);
/// let probit = Elementwise::truncated_normal(&means[..], 1.0, 0.0, f64::INFINITY)?;
/// Sampler::new(42).fill_with(&mut latent, &probit);
/// assert!(latent.iter().all(|&x| x >= 0.0));
///
/// let error = Elementwise::normal(0.0, &[1.0, -2.0]).unwrap_err();
/// assert_eq!(error.to_string(), "sigma[1] must be finite and not negative, but is -2.0");
/// # Ok::<(), simd_normal::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Elementwise<'a, F> {
    family: Family<F>,
    /// In the order of the family's names.
    parameters: [Parameter<'a, F>; 4],
    /// That of the slices, if there are any.
    len: Option<usize>,
    method: Method,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Family<F> {
    Normal,
    /// With the least and the greatest mean, and the greatest deviation.
    LogNormal([F; 2], F),
    Truncated,
    OfWords(&'static Passes),
}

impl<F> Family<F> {
    fn names(&self) -> &'static [&'static str] {
        match self {
            Self::Normal | Self::LogNormal(..) => &["mu", "sigma"],
            Self::Truncated => &["mu", "sigma", "low", "high"],
            Self::OfWords(passes) => passes.names,
        }
    }
}

impl<'a, F: Float> Elementwise<'a, F> {
    /// A [`Normal`] for each element, sampled by Box–Muller.
    ///
    /// # Errors
    ///
    /// If the slices differ in length, or [`Normal::new`] refuses an element's parameters.
    /// The message gives the first such index.
    pub fn normal(
        mu: impl Into<Parameter<'a, F>>,
        sigma: impl Into<Parameter<'a, F>>,
    ) -> Result<Self, Error> {
        let made = Self::unbounded(mu.into(), sigma.into())?;
        made.check_by_corners(Normal::new)?;
        Ok(made)
    }

    /// A [`LogNormal`] for each element, sampled by Box–Muller.
    ///
    /// # Errors
    ///
    /// If the slices differ in length, or [`LogNormal::new`] refuses an element's parameters.
    pub fn log_normal(
        mu: impl Into<Parameter<'a, F>>,
        sigma: impl Into<Parameter<'a, F>>,
    ) -> Result<Self, Error> {
        let made = Self::unbounded(mu.into(), sigma.into())?;
        let [means, [_, sigma]] = made.check_by_corners(LogNormal::new)?;
        Ok(Self { family: Family::LogNormal(means, sigma), ..made })
    }

    /// A [`TruncatedNormal`] for each element.
    ///
    /// An element whose interval is very narrow, or 28 deviations or more from its mean, is much
    /// slower than the others: it takes as long as [`TruncatedNormal::new`].
    ///
    /// # Errors
    ///
    /// If the slices differ in length, or [`TruncatedNormal::new`] refuses an element's
    /// parameters.
    pub fn truncated_normal(
        mu: impl Into<Parameter<'a, F>>,
        sigma: impl Into<Parameter<'a, F>>,
        low: impl Into<Parameter<'a, F>>,
        high: impl Into<Parameter<'a, F>>,
    ) -> Result<Self, Error> {
        let made =
            Self::new(Family::Truncated, [mu.into(), sigma.into(), low.into(), high.into()])?;
        let [mu, sigma, low, high] = made.parameters;
        let (mu, sigma) = (extremes(mu), extremes(sigma));
        let (low, high) = (extremes(low)[1], extremes(high)[0]);
        let plain = |mu, sigma| plainly_valid([mu, sigma, low, high]);
        if !mu.iter().all(|&mu| plain(mu, sigma[0]) && plain(mu, sigma[1])) {
            made.check_each(|each @ [mu, sigma, low, high]| match plainly_valid(each) {
                true => Ok(()),
                false => TruncatedNormal::new(mu, sigma, low, high).map(drop),
            })?;
        }
        Ok(made)
    }

    /// The same distribution, with its normals sampled by `method`.
    ///
    /// With [`Method::Polar`], a log-normal sample that would overflow is the largest float.
    /// The other distributions have only one method, and stay as they are.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        match self.family {
            Family::Normal | Family::LogNormal(..) => Self { method, ..self },
            Family::Truncated | Family::OfWords(_) => self,
        }
    }

    /// The distribution of `passes` for each element, with a parameter for each of its names.
    pub(super) fn of_words(
        passes: &'static Passes,
        given: &[Parameter<'a, F>],
    ) -> Result<Self, Error> {
        let mut parameters = [Parameter::All(F::narrow(1.0)); 4];
        parameters[..given.len()].copy_from_slice(given);
        let made = Self::new(Family::OfWords(passes), parameters)?;
        let check = |values: [F; 4]| {
            let named = passes.rules.iter().zip(passes.names).zip(values);
            named.into_iter().try_for_each(|((rule, name), value)| rule.check(name, value))
        };
        // A rule is an interval, so it holds for all values if it does for the extremes.
        let corners = parameters.map(extremes);
        if (0..2).any(|end| check(corners.map(|corner| corner[end])).is_err()) {
            made.check_each(check)?;
            check(
                parameters
                    .map(|each| if each.len().is_none() { each.at(0) } else { F::narrow(1.0) }),
            )?;
        }
        Ok(made)
    }

    #[inline(always)]
    fn unbounded(mu: Parameter<'a, F>, sigma: Parameter<'a, F>) -> Result<Self, Error> {
        let [.., low, high] = HARMLESS.map(|bound| Parameter::All(F::narrow(bound)));
        Self::new(Family::Normal, [mu, sigma, low, high])
    }

    #[inline(always)]
    fn new(family: Family<F>, parameters: [Parameter<'a, F>; 4]) -> Result<Self, Error> {
        let named = family.names().iter().zip(parameters);
        let mut slices = named.filter_map(|(&name, each)| Some((name, each.len()?)));
        let first = slices.next();
        if let Some(first) = first
            && let Some(other) = slices.find(|other| other.1 != first.1)
        {
            return Err(Cause::UnequalLengths([first, other]).into());
        }
        if let (Some((_, 0)), false) = (first, matches!(family, Family::OfWords(_))) {
            check_numbers(parameters)?;
        }
        Ok(Self { family, parameters, len: first.map(|first| first.1), method: Method::BoxMuller })
    }

    /// Checks with `new`, which takes all that lies between two pairs that it takes. Returns
    /// the extremes of `mu` and of `sigma`.
    fn check_by_corners<D>(
        &self,
        new: impl Fn(F, F) -> Result<D, Error>,
    ) -> Result<[[F; 2]; 2], Error> {
        let (mu, sigma) = (extremes(self.parameters[0]), extremes(self.parameters[1]));
        let takes = |mu: F| new(mu, sigma[1]).is_ok();
        if !(sigma[0] >= F::default() && takes(mu[0]) && takes(mu[1])) {
            self.check_each(|[mu, sigma, ..]| new(mu, sigma).map(drop))?;
        }
        Ok([mu, sigma])
    }

    fn check_each(&self, check: impl Fn([F; 4]) -> Result<(), Error>) -> Result<(), Error> {
        let slices = self.parameters.map(|each| each.len().is_some());
        (0..self.sample_len()).try_for_each(|index| {
            check(self.parameters.map(|each| each.at(index)))
                .map_err(|error| error.at(index, self.family.names(), slices))
        })
    }
}

/// With no elements to check, the parameters that are numbers must still keep their own rules.
#[cold]
fn check_numbers<F: Float>(parameters: [Parameter<F>; 4]) -> Result<(), Error> {
    let [mu, sigma, low, high] = [0, 1, 2, 3].map(|at| match parameters[at] {
        Parameter::All(value) => value,
        Parameter::Each(_) => F::narrow(HARMLESS[at]),
    });
    check_mu_sigma(mu, sigma)?;
    check_bounds(low, high)
}

/// The least and the greatest value; NaN if one is. For no values, any number will do.
#[inline]
fn extremes<F: Float>(parameter: Parameter<F>) -> [F; 2] {
    match parameter {
        Parameter::All(value) => [value; 2],
        Parameter::Each([]) => [F::narrow(1.0); 2],
        Parameter::Each(values) => F::extremes(values).unwrap_or([F::narrow(f64::NAN); 2]),
    }
}

impl<F: Float> Distribution<F> for Elementwise<'_, F> {}

impl<F: Float> Recipe<F> for Elementwise<'_, F> {
    fn takes(&self) -> Takes {
        match self.family {
            Family::Normal | Family::LogNormal(..) => Takes::Value(self.method.source()),
            Family::Truncated => Takes::Value(Source::Signed),
            Family::OfWords(passes) => Takes::Words(passes.words),
        }
    }

    fn sample_len(&self) -> usize {
        self.len.unwrap_or(1)
    }

    fn draw_into(&self, position: &mut Position, start: usize, buf: &mut [F]) {
        if buf.is_empty() {
            return;
        }
        let mut cycle = Cycle { period: self.len.unwrap_or(usize::MAX), first: 0 }.after(start);
        let exp = match self.family {
            Family::Normal => None,
            Family::LogNormal(means, sigma) => Some(Exp::new(self.method.source(), means, sigma)),
            Family::Truncated => return fill_each(position, &self.parameters, cycle, buf),
            Family::OfWords(passes) => {
                let [first, second, ..] = self.parameters;
                return words::fill(passes, position, Request::Each([first, second], cycle), buf);
            }
        };
        let [mu, sigma, ..] = self.parameters;
        // The parameters take room in the cache too.
        for chunk in buf.chunks_mut(PASS_LEN / 2) {
            F::fill_from(position, self.method.source(), Scale::identity(), chunk);
            F::scale_each(position.engine, ScaleEach { mu, sigma, cycle, buf: chunk });
            if let Some(exp) = exp {
                exp.apply(position.engine, chunk);
            }
            cycle = cycle.after(chunk.len());
        }
    }
}

impl<F: Float> From<F> for Parameter<'_, F> {
    fn from(value: F) -> Self {
        Self::All(value)
    }
}

impl<'a, F: Float> From<&'a [F]> for Parameter<'a, F> {
    fn from(values: &'a [F]) -> Self {
        Self::Each(values)
    }
}

impl<'a, F: Float, const N: usize> From<&'a [F; N]> for Parameter<'a, F> {
    fn from(values: &'a [F; N]) -> Self {
        Self::Each(values)
    }
}

#[cfg(feature = "alloc")]
impl<'a, F: Float> From<&'a alloc::vec::Vec<F>> for Parameter<'a, F> {
    fn from(values: &'a alloc::vec::Vec<F>) -> Self {
        Self::Each(values)
    }
}
