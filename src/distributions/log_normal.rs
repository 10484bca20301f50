//! The log-normal distribution.

use super::{Distribution, PASS_LEN, Recipe};
use crate::error::{Cause, Value};
use crate::position::{Position, Source};
use crate::real::flushes_subnormals;
use crate::{Error, Float, Normal};

/// The distribution of `exp(x)`, where `x` is normal with mean `mu` and standard
/// deviation `sigma`.
///
/// `x` is the sample that [`Normal::new`] would give. The result is always above
/// 0: one that would underflow is the smallest positive float, or the smallest
/// normal one on a thread that flushes subnormals to zero.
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
        let limit = F::narrow(if F::SINGLE { 88.72 } else { 709.78 });
        if greatest > limit {
            let [mu, sigma, limit] = [mu, sigma, limit].map(Value::from);
            return Err(Cause::LogNormalOverflow { mu, sigma, limit }.into());
        }
        Ok(Self { logarithm })
    }
}

impl<F: Float> Distribution<F> for LogNormal<F> {}

impl<F: Float> Recipe<F> for LogNormal<F> {
    fn source(&self) -> Source {
        self.logarithm.source()
    }

    fn draw_into(&self, position: &mut Position, buf: &mut [F]) {
        let reach = self.source().magnitudes::<F>().1 * self.logarithm.sigma().widen();
        let can_be_subnormal =
            self.logarithm.mu().widen() - reach < if F::SINGLE { -87.0 } else { -708.0 };
        let flushing = can_be_subnormal && flushes_subnormals();
        for chunk in buf.chunks_mut(PASS_LEN) {
            self.logarithm.draw_into(position, chunk);
            F::map_exp(position.engine, flushing, chunk);
        }
    }
}
