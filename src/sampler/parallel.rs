//! Fills on rayon's threads that give the bits of a serial fill.
//!
//! Each task jumps a copy of the sampler to where its part of the buffer begins.

use core::f64::consts::FRAC_PI_4;
use core::iter;

use super::share::share;
use super::{Sampler, check_length, pool};
use crate::distributions::Takes;
use crate::error::or_panic;
use crate::position::{Source, block_len};
use crate::{Distribution, Error, Float, Normal};

/// A shorter buffer is filled before other threads would have woken.
const PARALLEL_BYTES: usize = 2 << 20;
/// A shorter task would spend too much of its time on the jump.
const TASK_BYTES: usize = 128 << 10;
/// Polar keeps a count for each run, on the stack.
const MOST_RUNS: usize = 1024;

/// The threads to fill `buf` on, or `None` to fill it serially.
fn threads_for<F>(buf: &[F]) -> Option<usize> {
    // Asking for the pool's size would start the pool, so that comes second.
    (size_of_val(buf) >= PARALLEL_BYTES).then(pool::threads).filter(|&count| count > 1)
}

impl Sampler {
    /// [`fill_normal`](Self::fill_normal) on the current rayon pool, with the same
    /// values. Needs the feature `rayon`.
    ///
    /// # Panics
    ///
    /// As `fill_normal`.
    #[inline]
    #[track_caller]
    pub fn par_fill_normal<F: Float>(&mut self, buf: &mut [F], mu: F, sigma: F) {
        self.par_fill_with(buf, &Normal::or_panic(mu, sigma));
    }

    /// [`fill_with`](Self::fill_with) on the current rayon pool. Needs the feature
    /// `rayon`.
    ///
    /// The values, and the state that is left, are those of the serial fill for
    /// any number of threads. A buffer under 2 MiB is filled on the calling thread.
    /// It also works in the child of a `fork`.
    ///
    /// Rayon can try to start its global pool only once. If there are no threads to be had:
    ///
    /// - The first parallel fill fails to start the pool, and it and all later ones run on the calling
    ///   thread. The program cannot use the global pool afterwards, as after any such failure in rayon.
    /// - If the program's own `build_global` has already failed, the first fill meets rayon's panic,
    ///   catches it, and runs on the calling thread. The panic is printed, and with `panic = "abort"` it
    ///   ends the program.
    ///
    /// A pool that the program builds for itself is affected by neither.
    ///
    /// ```
    /// use simd_normal::{Exponential, Sampler};
    ///
    /// let waits = Exponential::new(1.5)?;
    /// let (mut serial, mut parallel) = (vec![0.0; 300_000], vec![0.0; 300_000]);
    /// Sampler::new(42).fill_with(&mut serial, &waits);
    /// Sampler::new(42).par_fill_with(&mut parallel, &waits);
    /// assert_eq!(serial, parallel);
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// As `fill_with`.
    #[inline]
    #[track_caller]
    pub fn par_fill_with<F: Float, D: Distribution<F> + ?Sized>(
        &mut self,
        buf: &mut [F],
        distribution: &D,
    ) {
        or_panic(self.try_par_fill_with(buf, distribution));
    }

    /// [`par_fill_with`](Self::par_fill_with), with an error in place of a panic. Needs the
    /// feature `rayon`.
    ///
    /// # Errors
    ///
    /// As [`try_fill_with`](Self::try_fill_with).
    #[inline]
    pub fn try_par_fill_with<F: Float, D: Distribution<F> + ?Sized>(
        &mut self,
        buf: &mut [F],
        distribution: &D,
    ) -> Result<(), Error> {
        check_length("buf", buf, distribution)?;
        match threads_for(buf) {
            None => distribution.draw_into(&mut self.position, 0, buf),
            Some(_) if distribution.takes() == Takes::Value(Source::Polar) => {
                self.par_polar(buf, distribution)
            }
            Some(threads) => self.par_fixed_rate(buf, distribution, threads),
        }
        Ok(())
    }

    fn par_fixed_rate<F: Float, D: Distribution<F> + ?Sized>(
        &mut self,
        buf: &mut [F],
        distribution: &D,
        threads: usize,
    ) {
        let (total, mut rest) = (buf.len(), buf);
        // Parts shrink as the end nears, so that few jumps are needed and yet
        // the threads finish together.
        let parts = iter::from_fn(move || {
            let len = (rest.len() / (2 * threads)).max(TASK_BYTES / size_of::<F>());
            let len = len.next_multiple_of(distribution.grain()).min(rest.len());
            let start = total - rest.len();
            rest.split_off_mut(..len).filter(|_| len > 0).map(|part| (start, part))
        });
        share(threads, parts, |(start, part)| {
            let mut sampler = self.clone();
            sampler.skip_elements(start as u128, distribution);
            distribution.draw_into(&mut sampler.position, start, part);
        });
        self.skip_elements(total as u128, distribution);
    }

    /// Where a polar task begins depends on the acceptances before it. So equal
    /// runs of blocks are first counted, and then those that fit are drawn.
    fn par_polar<F: Float, D: Distribution<F> + ?Sized>(
        &mut self,
        buf: &mut [F],
        distribution: &D,
    ) {
        let (mut rest, mut done, grain) = (buf, 0_usize, distribution.grain());
        while let Some(threads) = threads_for(rest) {
            let tasks = (8 * threads).min(size_of_val(rest) / TASK_BYTES).min(MOST_RUNS);
            // Aiming 1% short makes it all but certain that every run fits.
            let per_block = 1.01 * FRAC_PI_4 * block_len::<F>() as f64;
            let blocks = ((rest.len() / tasks) as f64 / per_block) as u64;
            // The first run begins with the leftovers.
            let at_run = |run: usize, skipped: usize| {
                let mut sampler = self.clone();
                if run > 0 {
                    sampler.position.set_leftovers::<F>(Source::Polar, 0);
                    sampler.position.advance(run as u128 * u128::from(blocks));
                }
                sampler.skip_values::<F>(skipped as u128, Source::Polar);
                sampler
            };

            let mut counts = [0; MOST_RUNS];
            counts[0] = self.position.leftovers::<F>(Source::Polar).len();
            share(threads, counts[..tasks].iter_mut().enumerate(), |(run, count)| {
                *count += F::count_polar(&mut at_run(run, 0).position, blocks) as usize;
            });

            // A part ends with a whole grain, and so may take values of the next run.
            // Something is always left, so that a serial fill draws the last block.
            let (began, mut runs, mut counted) = (done, 0, done);
            let parts = counts[..tasks].iter().map_while(|&count| {
                let len = (counted + count).next_multiple_of(grain) - done;
                let part = (len < rest.len()).then(|| rest.split_off_mut(..len))??;
                let task = (runs, done - counted, done, part);
                (runs, counted, done) = (runs + 1, counted + count, done + len);
                Some(task)
            });
            share(threads, parts.fuse(), |(run, skipped, start, part)| {
                distribution.draw_into(&mut at_run(run, skipped).position, start, part);
            });
            *self = at_run(runs, done - counted);
            if done == began {
                break;
            }
        }
        distribution.draw_into(&mut self.position, done, rest);
    }
}
