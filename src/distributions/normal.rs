//! The normal distribution and its methods.

use super::elementwise::{Elements, Family};
use super::{
    Distribution, OfWords, PASS_LEN, Recipe, StandardNormal, Takes, check_mu_sigma, check_spread,
    too_varied,
};
use crate::error::{Cause, Value};
use crate::kernels::each::ScaleEach;
use crate::loops::fill::Scale;
use crate::parameter::{Cycle, Parameter};
use crate::position::{Position, REACH, Source};
use crate::real::Real;
use crate::{Elementwise, Error, Float};

/// An algorithm that turns random bits into normal samples.
///
/// The default suits most programs. The methods differ in speed, not in quality: each is exact up
/// to rounding, and its tails reach 9 standard deviations. Each gives its own values for a seed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Box–Muller, with both outputs used. The fastest for `f32` on AVX-512.
    BoxMuller,
    /// Marsaglia's polar method. It rejects some points, so
    /// [`skip`](crate::Sampler::skip) takes linear time.
    Polar,
    /// Inverse transform: Φ⁻¹ of one uniform. The upper tail is resolved as finely as the lower.
    InverseCdf,
    /// A ziggurat. The fastest for `f64`, and for long fills of `f32` without AVX-512.
    /// Its bits are the same on every back end, fused or not.
    Ziggurat,
    /// The default: Box–Muller for `f32`, and the ziggurat for `f64`. It depends on the type
    /// alone, never on the CPU or the length, so a seed gives one result.
    #[default]
    Auto,
}

impl Method {
    #[inline(always)]
    pub(crate) const fn source<F: Real>(self) -> Source {
        match self {
            Self::Auto => Source::default_normal::<F>(),
            Self::Ziggurat => Source::Ziggurat,
            Self::BoxMuller => Source::BoxMuller,
            Self::Polar => Source::Polar,
            Self::InverseCdf => Source::InverseCdf,
        }
    }
}

/// The normal distribution with mean `mu` and standard deviation `sigma`.
///
/// A sample is `mu + sigma * z`, with a rounding after each operation, where the
/// standard normal `z` is never 0.
///
/// It is also a distribution for `rand`. There it always uses the ziggurat, as
/// [`StandardNormal`](crate::StandardNormal) does, whatever its [`Method`].
///
/// ```
/// use simd_normal::{Method, Normal, Sampler};
///
/// let normal = Normal::new(10.0, 2.0)?.with_method(Method::Polar);
/// let mut buf = [0.0_f32; 100];
/// Sampler::new(42).fill_with(&mut buf, &normal);
/// # Ok::<(), simd_normal::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Normal<F> {
    mu: F,
    sigma: F,
    method: Method,
}

impl<F: Float> Normal<F> {
    /// A normal distribution, sampled by [`Method::Auto`]. A `sigma` of 0 gives `mu`.
    ///
    /// # Errors
    ///
    /// If a parameter is NaN or infinite, if `sigma` is negative, or if
    /// a sample could overflow: `|mu| + 9.5 * sigma` must be finite.
    #[inline]
    pub fn new(mu: F, sigma: F) -> Result<Self, Error> {
        Self::checked(mu, sigma).ok_or_else(|| refusal(mu, sigma))
    }

    /// The normal distribution with this `mean`, whose deviation is `cv` times the mean's size.
    ///
    /// # Errors
    ///
    /// If a parameter is NaN or infinite, if `cv` is negative, or if a sample could overflow.
    pub fn from_mean_cv(mean: F, cv: F) -> Result<Self, Error> {
        Error::require_finite("mean", mean)?;
        check_spread("cv", cv)?;
        Self::checked(mean, F::narrow(mean.widen().abs()) * cv).ok_or_else(|| too_varied(mean, cv))
    }

    /// As `new`, but a panic at the caller's line in place of an error.
    #[inline]
    #[track_caller]
    pub(crate) fn or_panic(mu: F, sigma: F) -> Self {
        match Self::checked(mu, sigma) {
            Some(normal) => normal,
            None => refuse(mu, sigma),
        }
    }

    /// All the checks in two comparisons, both of which a NaN fails.
    #[inline]
    fn checked(mu: F, sigma: F) -> Option<Self> {
        let reach = sigma * F::narrow(REACH);
        let greatest = F::narrow(mu.widen().abs()) + reach;
        let valid = sigma >= F::narrow(0.0) && greatest <= F::narrow(F::LARGEST);
        valid.then_some(Self { mu, sigma, method: Method::Auto })
    }

    /// The same distribution, sampled by `method`.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The mean.
    pub fn mu(&self) -> F {
        self.mu
    }

    /// The standard deviation.
    pub fn sigma(&self) -> F {
        self.sigma
    }

    /// The mean, by the name that `rand_distr` has for [`mu`](Self::mu).
    pub fn mean(&self) -> F {
        self.mu
    }

    /// The standard deviation, by the name that `rand_distr` has for [`sigma`](Self::sigma).
    pub fn std_dev(&self) -> F {
        self.sigma
    }

    /// The sample that lies `zscore` standard deviations from the mean.
    ///
    /// ```
    /// assert_eq!(simd_normal::Normal::new(10.0, 2.0)?.from_zscore(-1.5), 7.0);
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    #[inline]
    pub fn from_zscore(&self, zscore: F) -> F {
        zscore * self.sigma + self.mu
    }

    /// The method that a [`Sampler`](crate::Sampler) uses for this distribution.
    pub fn method(&self) -> Method {
        self.method
    }
}

/// Why `checked` refused.
#[cold]
fn refusal<F: Float>(mu: F, sigma: F) -> Error {
    let overflow = Cause::Overflow([("mu", Value::from(mu)), ("sigma", Value::from(sigma))]);
    check_mu_sigma(mu, sigma).err().unwrap_or(overflow.into())
}

#[cold]
#[track_caller]
fn refuse<F: Float>(mu: F, sigma: F) -> ! {
    panic!("{}", refusal(mu, sigma))
}

impl<F: Float> Distribution<F> for Normal<F> {}

impl<F: Float> Recipe<F> for Normal<F> {
    #[inline]
    fn takes(&self) -> Takes {
        Takes::Value(self.method.source::<F>())
    }

    #[inline]
    fn draw_into(&self, position: &mut Position, _: usize, buf: &mut [F]) {
        F::fill_from(position, self.method.source::<F>(), Scale::new(self.mu, self.sigma), buf);
    }
}

borrowed!(Normal<F>);

impl<F: Float> OfWords<F, 1> for Normal<F> {
    #[inline(always)]
    fn of_words(&self, [word]: [u64; 1]) -> F {
        self.from_zscore(StandardNormal.of_words([word]))
    }
}

impl<'a, F: Float> Elementwise<'a, F> {
    /// A [`Normal`] for each element, sampled by [`Method::Auto`].
    ///
    /// # Errors
    ///
    /// If the slices differ in length, or [`Normal::new`] refuses an element's parameters.
    /// The message gives the first such index.
    #[inline]
    pub fn normal(
        mu: impl Into<Parameter<'a, F>>,
        sigma: impl Into<Parameter<'a, F>>,
    ) -> Result<Self, Error> {
        Self::new::<Normal<F>, 2>([mu.into(), sigma.into()])
    }
}

impl<F: Float> Family<F, 2> for Normal<F> {
    const NAME: &str = "normal";
    const PARAMETERS: &[&str; 2] = &["mu", "sigma"];
    const STAND_INS: [f64; 2] = [0.0, 1.0];
    const TAKES: Takes = Takes::Value(Method::Auto.source::<F>());
    const HAS_METHODS: bool = true;

    #[inline]
    fn check([mu, sigma]: [F; 2]) -> Result<(), Error> {
        Self::new(mu, sigma).map(drop)
    }

    fn draw(elements: &Elements<F>, position: &mut Position, cycle: Cycle, buf: &mut [F]) {
        draw_each(elements, position, cycle, buf, |_| {});
    }
}

/// Fills `buf` with a normal for each element, and passes each part to `finish` while it is in the cache.
#[inline(always)]
pub(super) fn draw_each<F: Float>(
    elements: &Elements<F>,
    position: &mut Position,
    mut cycle: Cycle,
    buf: &mut [F],
    finish: impl Fn(&mut [F]),
) {
    let [mu, sigma, ..] = elements.parameters;
    // The parameters take room in the cache too.
    for chunk in buf.chunks_mut(PASS_LEN / 2) {
        F::fill_from(position, elements.takes.source(), Scale::identity(), chunk);
        F::scale_each(position.engine, ScaleEach { mu, sigma, cycle, buf: chunk });
        finish(chunk);
        cycle = cycle.after(chunk.len());
    }
}
