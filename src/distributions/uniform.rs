//! The uniform distribution.

use super::{Distribution, Recipe, Takes};
use crate::error::{Cause, Value};
use crate::loops::fill::Scale;
use crate::position::{Position, Source};
use crate::{Error, Float};

/// The uniform distribution on `[low, high)`.
///
/// A sample is `low + (high - low) * u`, where `u` is the top 24 bits of a 32-bit
/// word (`f32`) or the top 53 of a 64-bit one (`f64`), as a fraction. Where
/// rounding would give `high`, the sample is the float below it.
///
/// ```
/// use simd_normal::{Sampler, Uniform};
///
/// let mut buf = [0.0_f64; 100];
/// Sampler::new(42).fill_with(&mut buf, &Uniform::new(-1.0, 1.0)?);
/// assert!(buf.iter().all(|x| (-1.0..1.0).contains(x)));
/// # Ok::<(), simd_normal::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Uniform<F> {
    pub(crate) scale: Scale<F>,
}

impl<F: Float> Uniform<F> {
    /// The uniform distribution from `low`, inclusive, to `high`, exclusive.
    ///
    /// # Errors
    ///
    /// If a bound is NaN or infinite, if `low` is not below `high`, or if
    /// `high - low` overflows.
    #[inline]
    pub fn new(low: F, high: F) -> Result<Self, Error> {
        Error::require_finite("low", low)?;
        Error::require_finite("high", high)?;
        let (empty, width) = (low >= high, high - low);
        if empty || width.widen().is_infinite() {
            let (low, high) = (Value::from(low), Value::from(high));
            let cause = if empty {
                Cause::EmptyRange { low, high }
            } else {
                Cause::WideRange { low, high }
            };
            return Err(cause.into());
        }
        // Adding 0 turns a ceiling of -0 into 0, which all CPUs order alike.
        let ceiling = high.below() + F::narrow(0.0);
        Ok(Self { scale: Scale { offset: low, factor: width, ceiling } })
    }
}

impl<F: Float> Distribution<F> for Uniform<F> {}

impl<F: Float> Recipe<F> for Uniform<F> {
    fn takes(&self) -> Takes {
        Takes::Value(Source::Words)
    }

    fn draw_into(&self, position: &mut Position, _: usize, buf: &mut [F]) {
        F::fill_from(position, Source::Words, self.scale, buf);
    }
}
