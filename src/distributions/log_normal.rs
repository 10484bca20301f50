//! The log-normal distribution.

use super::{Distribution, OfWords, PASS_LEN, Recipe};
use crate::aside::aside;
use crate::backend::Engine;
use crate::error::{Cause, Value};
use crate::kernels::log_normal::PositiveExp;
use crate::loops::map::Map;
use crate::math::scalar::{lift, lower};
use crate::math::{exp_of_one, ordinary_within};
use crate::position::{Position, Source};
use crate::real::flushes_subnormals;
use crate::{Error, Float, Method, Normal};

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
        let greatest = mu + sigma * F::narrow(logarithm.source().magnitudes::<F>().1);
        let limit = limit::<F>();
        if greatest > limit {
            let [mu, sigma, limit] = [mu, sigma, limit].map(Value::from);
            return Err(Cause::LogNormalOverflow { mu, sigma, limit }.into());
        }
        Ok(Self { logarithm })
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

/// Turns normal samples into log-normal ones.
#[derive(Clone, Copy)]
pub(super) struct Exp {
    kernel: PositiveExp,
    /// Whether a result can overflow.
    saturating: bool,
}

impl Exp {
    /// For this thread, and samples from `source` whose means lie within `means` and whose
    /// deviations are at most `sigma`.
    #[inline]
    pub(super) fn new<F: Float>(source: Source, means: [F; 2], sigma: F) -> Self {
        let reach = source.magnitudes::<F>().1 * sigma.widen();
        let can_be_subnormal = means[0].widen() < reach - ordinary_within::<F>();
        Self {
            kernel: PositiveExp { flushing: can_be_subnormal && flushes_subnormals() },
            saturating: source == Source::Polar && means[1].widen() > limit::<F>().widen() - reach,
        }
    }

    #[inline]
    pub(super) fn apply<F: Float>(self, engine: Engine, buf: &mut [F]) {
        if self.saturating {
            self.saturate(engine, buf)
        } else {
            F::map_exp(engine, self.kernel, buf)
        }
    }

    #[cold]
    fn saturate<F: Float>(self, engine: Engine, buf: &mut [F]) {
        // The last floats below the logarithms of the largest.
        let last = F::narrow(if F::SINGLE { 88.722_831_726_074_22 } else { 709.782_712_893_384 });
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
    fn source(&self) -> Source {
        self.logarithm.source()
    }

    fn draw_into(&self, position: &mut Position, buf: &mut [F]) {
        let exp = Exp::new(self.source(), [self.logarithm.mu(); 2], self.logarithm.sigma());
        for chunk in buf.chunks_mut(PASS_LEN) {
            self.logarithm.draw_into(position, chunk);
            exp.apply(position.engine, chunk);
        }
    }
}

borrowed!(LogNormal<F>);

impl<F: Float> OfWords<F, 1> for LogNormal<F> {
    #[inline(always)]
    fn of_words(&self, [word]: [u64; 1]) -> F {
        let (x, limit) = (self.logarithm.of_words([word]), F::narrow(ordinary_within::<F>()));
        if x.bits() & !F::SIGN_MASK <= limit.bits() {
            return exp_of_one(x);
        }
        aside(move || {
            lower(PositiveExp { flushing: flushes_subnormals() }.apply(lift::<false, F>(x)))
        })
    }
}
