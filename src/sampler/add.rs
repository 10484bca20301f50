//! Adding samples to data, by way of a buffer that stays in the first-level cache.

use core::mem::MaybeUninit;

use bytemuck::cast_slice_mut;

use super::{Sampler, check_length, to_next_line};
use crate::error::or_panic;
use crate::position::LINE;
use crate::simd::scratch;
use crate::{Distribution, Error, Float};

const NOISE_BYTES: usize = 8192;
/// Where the room has to be cleared, a short signal should not pay for all of it.
const SHORT_LEN: usize = 32;

impl Sampler {
    /// Adds noise from `distribution` to `signal`, with no second buffer.
    ///
    /// Each element gains the value that [`fill_with`](Self::fill_with) would have written
    /// there, and the sampler moves on just as far.
    ///
    /// It allocates only for a `MultivariateNormal` of more than 48 dimensions.
    ///
    /// ```
    /// use simd_normal::{Normal, Sampler};
    ///
    /// let mut signal = [10.0_f32; 100];
    /// Sampler::new(42).add_with(&mut signal, &Normal::new(0.0, 0.1)?);
    /// assert!(signal.iter().all(|x| (9.0..11.0).contains(x)));
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// As `fill_with`.
    #[inline]
    #[track_caller]
    pub fn add_with<F: Float, D: Distribution<F> + ?Sized>(
        &mut self,
        signal: &mut [F],
        distribution: &D,
    ) {
        or_panic(self.try_add_with(signal, distribution));
    }

    /// [`add_with`](Self::add_with), with an error in place of a panic.
    ///
    /// # Errors
    ///
    /// As [`try_fill_with`](Self::try_fill_with).
    #[inline]
    pub fn try_add_with<F: Float, D: Distribution<F> + ?Sized>(
        &mut self,
        signal: &mut [F],
        distribution: &D,
    ) -> Result<(), Error> {
        check_length("signal", signal, distribution)?;
        if signal.len() > SHORT_LEN {
            self.add_long(signal, distribution);
        } else {
            self.add_through(&mut [F::default(); SHORT_LEN], signal, distribution);
        }
        Ok(())
    }

    fn add_long<F: Float, D: Distribution<F> + ?Sized>(
        &mut self,
        signal: &mut [F],
        distribution: &D,
    ) {
        let (len, batch) = (NOISE_BYTES / size_of::<F>(), distribution.batch().min(signal.len()));
        #[cfg(feature = "alloc")]
        if batch > len {
            return self.add_through(&mut alloc::vec![F::default(); batch], signal, distribution);
        }
        let mut room = MaybeUninit::uninit();
        let room: &mut [F] =
            cast_slice_mut(scratch::<u64, { (NOISE_BYTES + LINE) / 8 }>(&mut room));
        let start = to_next_line(room);
        self.add_through(&mut room[start..][..len - len % batch], signal, distribution);
    }

    /// `noise` holds whole grains, or all of `signal`.
    #[inline]
    fn add_through<F: Float, D: Distribution<F> + ?Sized>(
        &mut self,
        noise: &mut [F],
        signal: &mut [F],
        distribution: &D,
    ) {
        let len = noise.len();
        for (index, part) in signal.chunks_mut(len).enumerate() {
            let noise = &mut noise[..part.len()];
            distribution.draw_into(&mut self.position, index * len, noise);
            F::add_noise(self.position.engine, part, noise);
        }
    }
}
