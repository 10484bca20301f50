//! Values one at a time, from a buffer that bulk fills keep full. Each costs a compare, a load
//! and a store on top of the fill.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use super::skip::check_skip;
use super::{Sampler, to_next_line};
use crate::aside::aside;
use crate::error::or_panic;
use crate::position::LINE;
use crate::{Distribution, Float, Normal};

/// The size of the first fill, and of that after a jump. Each is four times the last.
const LEAST_BYTES: usize = 128;
const MOST_BYTES: usize = 8192;
/// The elements that are made in the time of a jump, roughly.
const JUMP_LEN: usize = 8192;

/// Samples one at a time, for a loop that cannot fill a buffer. Needs the feature `alloc`.
///
/// Make one with [`Sampler::into_draws`]. It fills a buffer of its own and hands out the values,
/// so they are those of one long fill, at nearly its speed. It is also an endless [`Iterator`].
/// If each sample is a vector, it hands out the elements in order.
///
/// ```
/// use simd_normal::{Draws, Normal, Sampler};
///
/// struct Particle {
///     x: f64,
///     noise: Draws<f64, Normal<f64>>,
/// }
///
/// let normal = Normal::new(0.0, 1.0)?;
/// let mut particle = Particle { x: 0.0, noise: Sampler::new(42).into_draws(normal) };
/// while particle.x.abs() < 1.0 {
///     particle.x += 0.01 * particle.noise.draw();
/// }
/// # Ok::<(), simd_normal::Error>(())
/// ```
#[must_use]
pub struct Draws<F, D = Normal<F>> {
    /// Those from `next` on have not been drawn. It never moves, and its length stays.
    values: Vec<F>,
    next: usize,
    /// Behind a pointer, so that no call can reach the fields above, and the caller's loop
    /// can keep them in registers.
    supply: Box<Supply<D>>,
}

#[derive(Clone)]
struct Supply<D> {
    distribution: D,
    /// Stands after the last value that was made.
    ahead: Sampler,
    /// Where that is within a sample.
    phase: usize,
    /// Stands `since_mark` values before `ahead`, and never after one that is buffered.
    mark: Sampler,
    since_mark: usize,
    /// The size of the next fill.
    bytes: usize,
}

impl Sampler {
    /// Turns the sampler into [`Draws`], which gives values from `distribution` one at a time.
    /// The distribution may be a reference. Needs the feature `alloc`.
    ///
    /// # Panics
    ///
    /// If a sample has no elements, as with an `Elementwise` of empty slices.
    #[track_caller]
    pub fn into_draws<F: Float, D: Distribution<F>>(self, distribution: D) -> Draws<F, D> {
        let len = distribution.sample_len();
        assert!(len > 0, "distribution has samples of length {len}, so there is nothing to draw");
        let values = buffer(&distribution);
        let supply = Supply {
            distribution,
            ahead: self.clone(),
            phase: 0,
            mark: self,
            since_mark: 0,
            bytes: LEAST_BYTES,
        };
        Draws { next: values.len(), values, supply: Box::new(supply) }
    }
}

/// The elements in the largest fill.
fn most_len<F: Float>(distribution: &impl Distribution<F>) -> usize {
    (MOST_BYTES / size_of::<F>()).next_multiple_of(distribution.batch())
}

/// Room for the largest fill, which then begins a cache line.
fn buffer<F: Float>(distribution: &impl Distribution<F>) -> Vec<F> {
    let mut values = vec![F::default(); most_len(distribution) + LINE / size_of::<F>()];
    values.truncate(to_next_line(&values) + most_len(distribution));
    values
}

impl<F: Float, D: Distribution<F>> Draws<F, D> {
    /// The next value.
    #[inline]
    pub fn draw(&mut self) -> F {
        loop {
            if let Some(&value) = self.values.get(self.next) {
                self.next += 1;
                return value;
            }
            self.refill(0);
        }
    }

    /// Takes the next values as a slice. It may be shorter than `most`, so call this in a loop.
    /// It is empty only if `most` is 0.
    ///
    /// A loop over a slice can be vectorised, which one that calls [`draw`](Self::draw) cannot.
    ///
    /// ```
    /// use simd_normal::{Normal, Sampler};
    ///
    /// let mut z = Sampler::new(42).into_draws(Normal::new(0.0, 1.0)?);
    /// let (mut left, mut squares) = (1000, 0.0);
    /// while left > 0 {
    ///     let some = z.draw_slice(left);
    ///     squares += some.iter().map(|z| z * z).sum::<f64>();
    ///     left -= some.len();
    /// }
    /// assert!((800.0..1200.0).contains(&squares));
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    #[inline]
    pub fn draw_slice(&mut self, most: usize) -> &[F] {
        let len = self.peek_slice().len().min(most);
        self.next += len;
        &self.values[self.next - len..self.next]
    }

    /// Shows one or more of the next values, and does not use them up.
    ///
    /// This is for a loop that finds out only as it runs how many values it needs, such as a walk
    /// to a barrier. Afterwards, pass the number that it used to
    /// [`draw_slice`](Self::draw_slice), to move past them.
    #[inline]
    pub fn peek_slice(&mut self) -> &[F] {
        if self.next >= self.values.len() {
            self.refill(0);
        }
        &self.values[self.next..]
    }

    /// A sampler that stands just after the last value drawn, to take a checkpoint or to go on
    /// with another distribution. After 10 draws, it is the sampler that a fill of 10 would leave.
    ///
    /// A sampler cannot stand inside a vector. If you have drawn two elements of a vector of
    /// three, it stands after the third.
    ///
    /// This takes a few microseconds. With [`Method::Polar`](crate::Method::Polar) it also takes
    /// the time of a [`skip`](Sampler::skip) over the rest of that vector.
    ///
    /// ```
    /// use simd_normal::{Normal, Sampler};
    ///
    /// let normal = Normal::new(0.0, 1.0)?;
    /// let mut z = Sampler::new(42).into_draws(normal);
    /// z.draw();
    /// let checkpoint = z.sampler().to_bytes();
    /// assert_eq!(Sampler::from_bytes(&checkpoint)?.into_draws(normal).draw(), z.draw());
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    #[inline]
    pub fn sampler(&self) -> Sampler {
        self.supply.sampler_before::<F>(self.values.len() - self.next)
    }

    /// Drops the buffered values and `skipped` more, and buffers at least one.
    #[inline(always)]
    fn refill(&mut self, skipped: usize) {
        let (supply, values) = (&mut *self.supply, &mut self.values[..]);
        self.next = aside(move || supply.refill(values, skipped));
    }
}

impl<D> Supply<D> {
    /// Puts new values at the end of `values`, and returns the index of the one after `skipped`.
    fn refill<F: Float>(&mut self, values: &mut [F], mut skipped: usize) -> usize
    where
        D: Distribution<F>,
    {
        if skipped >= JUMP_LEN {
            let jump = skipped - skipped % self.distribution.grain();
            self.ahead.skip_elements(jump as u128, &self.distribution);
            self.count::<F>(jump);
            (skipped, self.bytes) = (skipped - jump, LEAST_BYTES);
        }
        loop {
            if self.since_mark >= JUMP_LEN {
                self.mark.clone_from(&self.ahead);
                self.since_mark = 0;
            }
            let len = match self.bytes {
                MOST_BYTES => most_len(&self.distribution),
                bytes => (bytes / size_of::<F>()).next_multiple_of(self.distribution.grain()),
            };
            self.bytes = (4 * self.bytes).min(MOST_BYTES);
            let start = values.len() - len;
            self.distribution.draw_into(&mut self.ahead.position, self.phase, &mut values[start..]);
            self.count::<F>(len);
            if skipped < len {
                return start + skipped;
            }
            skipped -= len;
        }
    }

    /// Notes that `ahead` has moved on by `len` values.
    fn count<F: Float>(&mut self, len: usize)
    where
        D: Distribution<F>,
    {
        let sample_len = self.distribution.sample_len();
        self.phase = (self.phase + len % sample_len) % sample_len;
        self.since_mark = self.since_mark.saturating_add(len);
    }

    /// The sampler at the first end of a sample that is at most `buffered` values before `ahead`.
    fn sampler_before<F: Float>(&self, buffered: usize) -> Sampler
    where
        D: Distribution<F>,
    {
        let sample_len = self.distribution.sample_len();
        let unfinished = (buffered % sample_len + sample_len - self.phase) % sample_len;
        let values = (self.since_mark - buffered) as u128 + unfinished as u128;
        let mut sampler = self.mark.clone();
        sampler.skip_elements(values, &self.distribution);
        sampler
    }
}

impl<F: Float, D: Distribution<F>> Iterator for Draws<F, D> {
    type Item = F;

    #[inline]
    fn next(&mut self) -> Option<F> {
        Some(self.draw())
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }

    /// Jumps with [`Sampler::skip`], if that is faster than drawing the values in between.
    /// It panics where that does.
    #[inline]
    #[track_caller]
    fn nth(&mut self, n: usize) -> Option<F> {
        or_panic(check_skip(n as u64, n as u128, self.supply.distribution.takes()));
        match n.checked_sub(self.values.len() - self.next) {
            None => self.next += n,
            Some(beyond) => self.refill(beyond),
        }
        self.next()
    }

    /// Never returns, since the values never end.
    #[inline]
    fn fold<B, G: FnMut(B, F) -> B>(mut self, mut state: B, mut step: G) -> B {
        loop {
            state = self.draw_slice(usize::MAX).iter().copied().fold(state, &mut step);
        }
    }
}

impl<F: Float, D: Distribution<F>> FusedIterator for Draws<F, D> {}

impl<F: Float, D: Distribution<F> + Clone> Clone for Draws<F, D> {
    fn clone(&self) -> Self {
        let (mut values, buffered) = (buffer(&self.supply.distribution), &self.values[self.next..]);
        let next = values.len() - buffered.len();
        values[next..].copy_from_slice(buffered);
        Self { values, next, supply: self.supply.clone() }
    }
}

impl<F, D> fmt::Debug for Draws<F, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Draws")
            .field("backend", &self.supply.ahead.backend())
            .finish_non_exhaustive()
    }
}
