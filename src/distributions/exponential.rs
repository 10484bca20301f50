//! The exponential distribution.

use super::{Distribution, Recipe, Takes};
use crate::loops::fill::Scale;
use crate::position::{Position, Source};
use crate::real::flushes_subnormals;
use crate::{Error, Float};

/// The exponential distribution with a given rate, and so with mean `1 / rate`.
///
/// A sample is `-ln(u) * (1 / rate)`. It is always above 0, and the tail reaches
/// 45 times the mean. That holds on a thread that flushes subnormals to zero too.
///
/// ```
/// use simd_normal::{Exponential, Sampler};
///
/// let mut buf = [0.0_f32; 100];
/// Sampler::new(42).fill_with(&mut buf, &Exponential::new(1.5)?);
/// assert!(buf.iter().all(|&x| x > 0.0));
/// # Ok::<(), simd_normal::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exponential<F> {
    scale: Scale<F>,
}

impl<F: Float> Exponential<F> {
    /// The exponential distribution with this `rate`.
    ///
    /// # Errors
    ///
    /// If `rate` is NaN, infinite or not positive, or if a sample could
    /// overflow: `46 / rate` must be finite.
    pub fn new(rate: F) -> Result<Self, Error> {
        let positive = rate.widen() > 0.0 && rate.widen().is_finite();
        Error::require(positive, "rate", "finite and positive", rate)?;
        let mean = F::narrow(1.0) / rate;
        let (least, greatest) = Source::Exponential.magnitudes::<F>();
        let fits = (mean * F::narrow(greatest)).widen().is_finite();
        Error::require(fits, "rate", "large enough that no sample can overflow", rate)?;
        // At the very highest rates, a small sample would round to 0.
        let underflows = (mean * F::narrow(least)).widen() == 0.0;
        let offset = F::narrow(if underflows { F::SMALLEST } else { 0.0 });
        Ok(Self { scale: Scale::new(offset, mean) })
    }
}

impl<F: Float> Distribution<F> for Exponential<F> {}

impl<F: Float> Recipe<F> for Exponential<F> {
    fn takes(&self) -> Takes {
        Takes::Value(Source::Exponential)
    }

    fn draw_into(&self, position: &mut Position, _: usize, buf: &mut [F]) {
        let least = Source::Exponential.magnitudes::<F>().0;
        if self.scale.factor < F::narrow(F::LEAST_NORMAL / least) && flushes_subnormals() {
            let lifted = Scale::new(F::narrow(F::LEAST_NORMAL), self.scale.factor);
            return F::fill_from(position, Source::Exponential, lifted, buf);
        }
        F::fill_from(position, Source::Exponential, self.scale, buf);
    }
}
