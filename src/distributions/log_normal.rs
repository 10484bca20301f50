//! The log-normal distribution.

use super::elementwise::{Elements, Family};
use super::normal::draw_each;
use super::{
    Distribution, OfWords, PASS_LEN, Recipe, Takes, check_positive, check_spread, too_varied,
};
use crate::aside::aside;
use crate::error::{Cause, Value};
use crate::kernels::log_normal::PositiveExp;
use crate::loops::map::Map;
use crate::math::scalar::{lift, lower, unfused};
use crate::math::{exp_of_one, last_logarithm, ordinary_within};
use crate::parameter::{Cycle, Parameter};
use crate::position::{Position, REACH};
use crate::real::flushes_subnormals;
use crate::{Elementwise, Error, Float, Method, Normal, StandardNormal};

/// The distribution of `exp(x)`, where `x` is normal with mean `mu` and standard
/// deviation `sigma`.
///
/// `x` is the sample that [`Normal::new`] would give. The result is always above
/// 0: one that would underflow is the smallest positive float, or the smallest
/// normal one on a thread that flushes subnormals to zero.
///
/// It is also a distribution for `rand`. There `x` always comes from the ziggurat, and the
/// samples are the same on every CPU.
///
/// ```
/// use simd_normal::{LogNormal, Sampler};
///
/// let mut buf = [0.0_f64; 100];
/// Sampler::new(42).fill_with(&mut buf, &LogNormal::new(0.0, 0.2)?);
/// assert!(buf.iter().all(|&x| x > 0.0));
/// # Ok::<(), simd_normal::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LogNormal<F> {
    logarithm: Normal<F>,
}

impl<F: Float> LogNormal<F> {
    /// The log-normal distribution whose logarithm has this mean and deviation.
    ///
    /// # Errors
    ///
    /// As [`Normal::new`], and if a sample could overflow: `mu + 9.5 * sigma`
    /// may be at most 88.72 for `f32` and 709.78 for `f64`.
    pub fn new(mu: F, sigma: F) -> Result<Self, Error> {
        let logarithm = Normal::new(mu, sigma)?;
        let greatest = mu + sigma * F::narrow(REACH);
        let limit = limit::<F>();
        if greatest > limit {
            let [mu, sigma, limit] = [mu, sigma, limit].map(Value::from);
            return Err(Cause::LogNormalOverflow { mu, sigma, limit }.into());
        }
        Ok(Self { logarithm })
    }

    /// The log-normal distribution whose own `mean` is this, and whose own deviation is `cv`
    /// times that.
    ///
    /// # Errors
    ///
    /// If a parameter is NaN or infinite, if `mean` is not positive or `cv` is negative, or if a
    /// sample could overflow.
    pub fn from_mean_cv(mean: F, cv: F) -> Result<Self, Error> {
        check_positive("mean", mean)?;
        check_spread("cv", cv)?;
        let (ratio, log_mean) = (cv.widen(), unfused::ln(mean.widen()));
        // From here on the 1 is lost in rounding, and the square might overflow.
        let variance =
            if ratio < 1e10 { unfused::ln_1p(ratio * ratio) } else { 2.0 * unfused::ln(ratio) };
        let sigma = unfused::sqrt(variance);
        Self::new(F::narrow(log_mean - variance / 2.0), F::narrow(sigma))
            .map_err(|_| too_varied(mean, cv))
    }

    /// The sample whose logarithm lies `zscore` standard deviations from its mean. It is infinite
    /// if that overflows.
    ///
    /// ```
    /// let x: f64 = simd_normal::LogNormal::new(1.0, 0.5)?.from_zscore(-2.0);
    /// assert_eq!(x, 1.0);
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    #[inline(always)]
    pub fn from_zscore(&self, zscore: F) -> F {
        let (x, limit) = (self.logarithm.from_zscore(zscore), F::narrow(ordinary_within::<F>()));
        if x.bits() & !F::SIGN_MASK <= limit.bits() {
            return exp_of_one(x);
        }
        aside(move || match x <= F::narrow(last_logarithm::<F>()) {
            true => {
                lower(PositiveExp { flushing: flushes_subnormals() }.apply(lift::<false, F>(x)))
            }
            false => x + F::narrow(f64::INFINITY),
        })
    }

    /// The same distribution, with its logarithm sampled by `method`.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { logarithm: self.logarithm.with_method(method) }
    }
}

fn limit<F: Float>() -> F {
    F::narrow(if F::SINGLE { 88.72 } else { 709.78 })
}

/// The exponential for this thread, and for means from `mu` up with deviations up to `sigma`.
#[inline]
fn exp_for<F: Float>(mu: F, sigma: F) -> PositiveExp {
    let can_be_subnormal = mu.widen() < REACH * sigma.widen() - ordinary_within::<F>();
    PositiveExp { flushing: can_be_subnormal && flushes_subnormals() }
}

impl<F: Float> Distribution<F> for LogNormal<F> {}

impl<F: Float> Recipe<F> for LogNormal<F> {
    fn takes(&self) -> Takes {
        self.logarithm.takes()
    }

    fn draw_into(&self, position: &mut Position, _: usize, buf: &mut [F]) {
        let exp = exp_for(self.logarithm.mu(), self.logarithm.sigma());
        for chunk in buf.chunks_mut(PASS_LEN) {
            self.logarithm.draw_into(position, 0, chunk);
            F::map_exp(position.engine, exp, chunk);
        }
    }
}

borrowed!(LogNormal<F>);

impl<F: Float> OfWords<F, 1> for LogNormal<F> {
    #[inline(always)]
    fn of_words(&self, [word]: [u64; 1]) -> F {
        self.from_zscore(StandardNormal.of_words([word]))
    }
}

impl<'a, F: Float> Elementwise<'a, F> {
    /// A [`LogNormal`] for each element, sampled by [`Method::Auto`].
    ///
    /// # Errors
    ///
    /// If the slices differ in length, or [`LogNormal::new`] refuses an element's parameters.
    pub fn log_normal(
        mu: impl Into<Parameter<'a, F>>,
        sigma: impl Into<Parameter<'a, F>>,
    ) -> Result<Self, Error> {
        Self::new::<LogNormal<F>, 2>([mu.into(), sigma.into()])
    }
}

impl<F: Float> Family<F, 2> for LogNormal<F> {
    const NAME: &str = "log_normal";
    const PARAMETERS: &[&str; 2] = &["mu", "sigma"];
    const STAND_INS: [f64; 2] = [0.0, 1.0];
    const TAKES: Takes = Takes::Value(Method::Auto.source::<F>());
    const HAS_METHODS: bool = true;

    #[inline]
    fn check([mu, sigma]: [F; 2]) -> Result<(), Error> {
        Self::new(mu, sigma).map(drop)
    }

    fn draw(elements: &Elements<F>, position: &mut Position, cycle: Cycle, buf: &mut [F]) {
        let ([[mu, _], [_, sigma]], engine) = (elements.extremes, position.engine);
        let exp = exp_for(mu, sigma);
        draw_each(elements, position, cycle, buf, |part| F::map_exp(engine, exp, part));
    }
}
