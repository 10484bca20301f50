//! Moving ahead without drawing.

use super::Sampler;
use crate::distributions::Takes;
use crate::error::{Cause, or_panic};
use crate::loops::fill::Scale;
use crate::position::{Source, block_len};
use crate::{Distribution, Error, Float};

/// Refuses to skip `n` samples, of so many `elements` in all, if that would take too long.
#[inline]
pub(super) fn check_skip(n: u64, elements: u128, takes: Takes) -> Result<(), Error> {
    match takes {
        Takes::Value(Source::Polar) if elements > 1 << 40 => Err(Cause::LongSkip(n).into()),
        _ => Ok(()),
    }
}

impl Sampler {
    /// Jumps over `n` samples of `distribution` without making them, so that each thread or rank
    /// can start at its own part of one stream.
    ///
    /// This takes O(log n) time, except for [`Method::Polar`](crate::Method::Polar),
    /// which must count its rejections and takes linear time. A multivariate
    /// sample is a whole vector.
    ///
    /// Pass the distribution that the fills use, so that it has their type: `f32` and `f64` take
    /// different numbers of bits.
    ///
    /// ```
    /// use simd_normal::{Normal, Sampler};
    ///
    /// let normal = Normal::<f32>::new(0.0, 1.0)?;
    /// let mut buf = [0.0; 1001];
    /// Sampler::new(42).fill_with(&mut buf, &normal);
    ///
    /// let mut sampler = Sampler::new(42);
    /// sampler.skip(1000, &normal);
    /// assert_eq!(sampler.normal(0.0, 1.0), buf[1000]);
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// With the error of [`try_skip`](Self::try_skip), before the sampler changes.
    #[track_caller]
    pub fn skip<F: Float, D: Distribution<F> + ?Sized>(&mut self, n: u64, distribution: &D) {
        or_panic(self.try_skip(n, distribution));
    }

    /// [`skip`](Self::skip), with an error in place of a panic.
    ///
    /// # Errors
    ///
    /// If the method is polar and the samples hold more than 2^40 elements, which take several
    /// minutes to count.
    pub fn try_skip<F: Float, D: Distribution<F> + ?Sized>(
        &mut self,
        n: u64,
        distribution: &D,
    ) -> Result<(), Error> {
        let elements = u128::from(n) * distribution.sample_len() as u128;
        check_skip(n, elements, distribution.takes())?;
        self.skip_elements(elements, distribution);
        Ok(())
    }

    pub(super) fn skip_elements<F: Float, D: Distribution<F> + ?Sized>(
        &mut self,
        elements: u128,
        distribution: &D,
    ) {
        match distribution.takes() {
            Takes::Words(words) => self.skip_values::<f64>(elements * words as u128, Source::Words),
            Takes::Value(source) => self.skip_values::<F>(elements, source),
        }
    }

    /// Passes over the leftovers and whole blocks, and draws what is left.
    pub(super) fn skip_values<F: Float>(&mut self, mut values: u128, source: Source) {
        let position = &mut self.position;
        let block = block_len::<F>() as u128;
        if values == 0 {
            return;
        }
        let leftovers = position.leftovers::<F>(source).len();
        position.set_leftovers::<F>(source, (leftovers as u128).saturating_sub(values) as usize);
        values = values.saturating_sub(leftovers as u128);
        if source == Source::Polar {
            // No block gives more than `block` values, so this never overshoots.
            while values >= block {
                let blocks = u64::try_from(values / block).unwrap_or(u64::MAX);
                values -= u128::from(F::count_polar(position, blocks));
            }
        } else if values >= block {
            position.advance(values / block);
            values %= block;
        }
        if values > 0 {
            let mut dropped = [F::default(); block_len::<f32>()];
            F::fill_from(position, source, Scale::identity(), &mut dropped[..values as usize]);
        }
    }
}
