//! The log-normal distribution.

use super::elementwise::{Elements, Family};
use super::normal::draw_each;
use super::{
    Distribution, OfWords, PASS_LEN, Recipe, Takes, check_positive, check_spread, too_varied,
};
use crate::aside::aside;
use crate::backend::Engine;
use crate::error::{Cause, Value};
use crate::kernels::log_normal::PositiveExp;
use crate::loops::map::Map;
use crate::math::scalar::{lift, lower, unfused};
use crate::math::{exp_of_one, ordinary_within};
use crate::parameter::{Cycle, Parameter};
use crate::position::{Position, Source};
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
        let greatest = mu + sigma * F::narrow(logarithm.method().source().magnitudes::<F>().1);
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
        let sigma = lower(lift::<false, _>(variance).sqrt());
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
        aside(move || match x <= last_logarithm() {
            true => {
                lower(PositiveExp { flushing: flushes_subnormals() }.apply(lift::<false, F>(x)))
            }
            false => x + F::narrow(f64::INFINITY),
        })
    }

    /// The same distribution, with its logarithm sampled by `method`.
    ///
    /// The tails of [`Method::Polar`] go beyond the 9.5 deviations that [`new`](Self::new)
    /// checks. A sample out there that would overflow is the largest float.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { logarithm: self.logarithm.with_method(method) }
    }
}

fn limit<F: Float>() -> F {
    F::narrow(if F::SINGLE { 88.72 } else { 709.78 })
}

/// The last float below the logarithm of the largest.
fn last_logarithm<F: Float>() -> F {
    F::narrow(if F::SINGLE { 88.722_831_726_074_22 } else { 709.782_712_893_384 })
}

/// Turns normal samples into log-normal ones.
#[derive(Clone, Copy)]
struct Exp {
    kernel: PositiveExp,
    /// Whether a result can overflow.
    saturating: bool,
}

impl Exp {
    /// For this thread, and samples from `source` whose means lie within `means` and whose
    /// deviations are at most `sigma`.
    #[inline]
    fn new<F: Float>(source: Source, means: [F; 2], sigma: F) -> Self {
        let reach = source.magnitudes::<F>().1 * sigma.widen();
        let can_be_subnormal = means[0].widen() < reach - ordinary_within::<F>();
        Self {
            kernel: PositiveExp { flushing: can_be_subnormal && flushes_subnormals() },
            saturating: source == Source::Polar && means[1].widen() > limit::<F>().widen() - reach,
        }
    }

    #[inline]
    fn apply<F: Float>(self, engine: Engine, buf: &mut [F]) {
        if self.saturating {
            self.saturate(engine, buf)
        } else {
            F::map_exp(engine, self.kernel, buf)
        }
    }

    #[cold]
    fn saturate<F: Float>(self, engine: Engine, buf: &mut [F]) {
        let last = last_logarithm();
        for run in buf.chunk_by_mut(|&a, &b| (a > last) == (b > last)) {
            if run[0] > last {
                run.fill(F::narrow(F::LARGEST))
            } else {
                F::map_exp(engine, self.kernel, run)
            }
        }
    }
}

impl<F: Float> Distribution<F> for LogNormal<F> {}

impl<F: Float> Recipe<F> for LogNormal<F> {
    fn takes(&self) -> Takes {
        Takes::Value(self.logarithm.method().source())
    }

    fn draw_into(&self, position: &mut Position, _: usize, buf: &mut [F]) {
        let exp = Exp::new(
            self.logarithm.method().source(),
            [self.logarithm.mu(); 2],
            self.logarithm.sigma(),
        );
        for chunk in buf.chunks_mut(PASS_LEN) {
            self.logarithm.draw_into(position, 0, chunk);
            exp.apply(position.engine, chunk);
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
    /// A [`LogNormal`] for each element, sampled by Box–Muller.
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
    const TAKES: Takes = Takes::Value(Source::BoxMuller);
    const HAS_METHODS: bool = true;

    #[inline]
    fn check([mu, sigma]: [F; 2]) -> Result<(), Error> {
        Self::new(mu, sigma).map(drop)
    }

    fn draw(elements: &Elements<F>, position: &mut Position, cycle: Cycle, buf: &mut [F]) {
        let ([means, [_, sigma]], engine) = (elements.extremes, position.engine);
        let exp = Exp::new(elements.takes.source(), means, sigma);
        draw_each(elements, position, cycle, buf, |part| exp.apply(engine, part));
    }
}
