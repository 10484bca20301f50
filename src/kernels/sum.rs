//! From a buffer of our own into the caller's: adding, and rounding.

use crate::real::Real;
use crate::simd::{Job, Register, Vector};

/// Adds the second slice to the first, which is as long.
pub(crate) struct Add<'a, F>(pub(crate) &'a mut [F], pub(crate) &'a [F]);

impl<F: Real> Job for Add<'_, F> {
    type Output = ();
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let len = Vector::<F, R, 2>::LEN;
        let (mut signals, mut noises) = (self.0.chunks_exact_mut(len), self.1.chunks_exact(len));
        for (signal, noise) in (&mut signals).zip(&mut noises) {
            (Vector::<F, R, 2>::load(cpu, signal) + Vector::load(cpu, noise)).store(signal);
        }
        for (signal, &noise) in signals.into_remainder().iter_mut().zip(noises.remainder()) {
            *signal = *signal + noise;
        }
    }
}

/// Rounds the first slice into the second, which is as long.
pub(crate) struct Narrow<'a>(pub(crate) &'a [f64], pub(crate) &'a mut [f32]);

impl Job for Narrow<'_> {
    type Output = ();
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, _: R) {
        for at in 0..self.0.len().min(self.1.len()) {
            self.1[at] = self.0[at] as f32;
        }
    }
}
