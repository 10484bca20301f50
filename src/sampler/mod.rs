//! The public sampler: making one, and filling from it.

mod add;
mod checkpoint;
#[cfg(feature = "alloc")]
mod draws;
#[cfg(feature = "rayon")]
mod parallel;
#[cfg(feature = "rayon")]
mod pool;
mod rng;
#[cfg(feature = "serde")]
mod serde;
#[cfg(feature = "rayon")]
mod share;
mod skip;

use core::fmt;

use crate::aside::aside;
use crate::backend::Engine;
use crate::error::{Cause, or_panic};
use crate::position::{LINE, Position, Source};
use crate::xoshiro::{Lanes, State, seed};
use crate::{Backend, Distribution, Error, Float, Normal};
#[cfg(feature = "alloc")]
pub use draws::Draws;

/// A seeded generator that fills buffers with samples. Not for cryptography.
///
/// Make one and keep it: making it takes as long as 800 to 2,400 normals. For many short paths,
/// use a [`Key`](crate::Key). A sampler takes under 1 KiB, and a fill never allocates.
///
/// A seed gives the same values throughout a minor version, and on every CPU with a
/// [fused](Backend::is_fused) back end. How you split the work into calls does not matter: a
/// fill of 15 and a fill of 1 give what a fill of 16 would. A clone repeats the values of its
/// original, so use [`stream`](Self::stream) for independent ones.
///
/// It is also a generator for `rand`, so all of `rand_distr` works on it. Two samplers are equal
/// if they stand at the same place in the same stream, whatever their back ends.
///
/// ```
/// use simd_normal::Sampler;
///
/// let (mut whole, mut parts) = ([0.0_f32; 16], [0.0_f32; 16]);
/// Sampler::new(42).fill_normal(&mut whole, 10.0, 2.0);
///
/// let mut sampler = Sampler::new(42);
/// sampler.fill_normal(&mut parts[..15], 10.0, 2.0);
/// parts[15] = sampler.normal(10.0, 2.0);
/// assert_eq!(whole, parts);
/// ```
///
/// With `rand` and `rand_distr`:
///
/// ```
/// use rand::RngExt;
/// use simd_normal::Sampler;
///
/// let mut sampler = Sampler::new(42);
/// let mut returns = [0.0_f64; 252];
/// sampler.fill_normal(&mut returns, 0.0, 0.01);
///
/// let jumps: f64 = sampler.sample(rand_distr::Poisson::new(3.0)?);
/// let day = sampler.random_range(0..returns.len());
/// returns[day] -= 0.05 * jumps;
/// # Ok::<(), rand_distr::PoissonError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
#[must_use]
pub struct Sampler {
    pub(crate) position: Position,
}

impl Sampler {
    /// The sampler for `seed`, on the [back end](Backend) of the process. The same as
    /// `SeedableRng::seed_from_u64`.
    pub fn new(seed: u64) -> Self {
        Self::seeded(seed::from_u64(seed))
    }

    /// One of many independent samplers for a `seed`: give each thread, task or rank its `id`.
    ///
    /// Every pair of `seed` and `id` gives a stream that is unrelated to the others, and to those
    /// of [`new`](Self::new). The ids may be 0, 1, 2 and so on, and a large one costs no more.
    ///
    /// ```
    /// use simd_normal::Sampler;
    ///
    /// let first: f64 = Sampler::stream(1, 2).normal(0.0, 1.0);
    /// assert_ne!(first, Sampler::stream(2, 1).normal(0.0, 1.0));
    /// ```
    ///
    /// # The chance of overlap
    ///
    /// Each `(seed, id)` is mixed into its own point on the generator's cycle of
    /// 2^256 − 1 states. A stream's eight lanes lie 2^128 states apart, so two streams can
    /// meet at any of 15 offsets. A lane passes at most 0.375 states a sample, which is for Student's t;
    /// a gamma takes 0.25, and a normal under 0.16.
    ///
    /// Take a million streams of 10^15 samples each, and treat their starts as random.
    /// There are 5·10^11 pairs, and each overlaps with a chance of at most
    /// 15 · 2 · 3.75·10^14 / 2^256. The chance of **any overlap is about 5·10^−50**.
    pub fn stream(seed: u64, id: u64) -> Self {
        Self::seeded(seed::from_stream(seed, id))
    }

    /// A sampler that the operating system seeds, so that every run differs. Needs the feature
    /// `std`, and Unix, Windows or WASI.
    ///
    /// # Errors
    ///
    /// If the operating system gives no seed.
    #[cfg(os_seeds)]
    pub fn from_os() -> Result<Self, Error> {
        let mut bytes = [0; 32];
        getrandom::fill(&mut bytes).map_err(Cause::NoSeed)?;
        Ok(Self::seeded(seed::from_bytes(bytes)))
    }

    fn seeded(seed: State) -> Self {
        let engine = Engine::chosen();
        Self { position: Position::new(engine, Lanes::from_seed(engine, seed)) }
    }

    /// A copy of this sampler that runs on `backend`, such as for a benchmark. Calls that take no
    /// sampler follow [the process](Backend#choosing-one).
    ///
    /// # Errors
    ///
    /// If `backend` is not [available](Backend::available) on this CPU.
    pub fn with_backend(&self, backend: Backend) -> Result<Self, Error> {
        let mut sampler = self.clone();
        sampler.position.engine = Engine::of(backend).ok_or(Cause::Unavailable(backend))?;
        Ok(sampler)
    }

    /// The back end that this sampler runs on.
    #[must_use]
    pub fn backend(&self) -> Backend {
        self.position.engine.backend()
    }

    /// Fills `buf` with normal samples of mean `mu` and standard deviation
    /// `sigma`, by [`Method::Auto`](crate::Method::Auto).
    ///
    /// # Complex noise
    ///
    /// Circular noise of power `P` has a variance of `P / 2` in each part. With
    /// `num-complex`'s feature `bytemuck`, a slice of complex numbers is a slice of floats.
    ///
    /// ```
    /// use num_complex::Complex32;
    /// use simd_normal::Sampler;
    ///
    /// let power = 4.0_f32;
    /// let mut noise = vec![Complex32::ZERO; 50_000];
    /// let parts = bytemuck::cast_slice_mut(&mut noise);
    /// Sampler::new(42).fill_normal(parts, 0.0, (power / 2.0).sqrt());
    ///
    /// let measured = noise.iter().map(Complex32::norm_sqr).sum::<f32>() / 50_000.0;
    /// assert!((measured - power).abs() < 0.1);
    /// ```
    ///
    /// # Panics
    ///
    /// With the error of [`Normal::new`], before `buf` or the sampler changes.
    #[inline]
    #[track_caller]
    pub fn fill_normal<F: Float>(&mut self, buf: &mut [F], mu: F, sigma: F) {
        self.fill_with(buf, &Normal::or_panic(mu, sigma));
    }

    /// Fills `buf` with samples from `distribution`.
    ///
    /// # Panics
    ///
    /// With the error of [`try_fill_with`](Self::try_fill_with), before `buf` or the sampler changes.
    #[inline]
    #[track_caller]
    pub fn fill_with<F: Float, D: Distribution<F> + ?Sized>(
        &mut self,
        buf: &mut [F],
        distribution: &D,
    ) {
        or_panic(self.try_fill_with(buf, distribution));
    }

    /// [`fill_with`](Self::fill_with), with an error in place of a panic.
    ///
    /// ```
    /// use simd_normal::{Elementwise, ErrorKind, Sampler};
    ///
    /// let three = Elementwise::normal(0.0, &[1.0, 2.0, 3.0])?;
    /// let error = Sampler::new(42).try_fill_with(&mut [0.0; 2], &three).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::WrongShape);
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If each sample is a vector and its length does not divide that of `buf`, or if `buf` is
    /// longer than the slices of an [`Elementwise`](crate::Elementwise) that was not told how they
    /// repeat. `buf` and the sampler then stay as they were.
    #[inline]
    pub fn try_fill_with<F: Float, D: Distribution<F> + ?Sized>(
        &mut self,
        buf: &mut [F],
        distribution: &D,
    ) -> Result<(), Error> {
        check_length("buf", buf, distribution)?;
        distribution.draw_into(&mut self.position, 0, buf);
        Ok(())
    }

    /// One normal sample: the value that [`fill_normal`](Self::fill_normal) would
    /// write next. In a hot loop, `into_draws` is faster.
    ///
    /// # Panics
    ///
    /// With the error of [`Normal::new`], before the sampler changes.
    #[inline]
    #[track_caller]
    pub fn normal<F: Float>(&mut self, mu: F, sigma: F) -> F {
        let normal = Normal::or_panic(mu, sigma);
        loop {
            match self.position.take::<F>(Source::default_normal::<F>()) {
                Some(z) => return normal.from_zscore(z),
                None => aside(|| F::refill_normals(&mut self.position)),
            }
        }
    }
}

#[inline]
pub(crate) fn check_length<F: Float, D: Distribution<F> + ?Sized>(
    name: &'static str,
    buf: &[F],
    distribution: &D,
) -> Result<(), Error> {
    let (len, dimension) = (buf.len(), distribution.sample_len());
    if len > dimension && dimension > 0 && !distribution.fills_many() {
        Err(Cause::LongBuffer { name, len, dimension }.into())
    } else if !len.is_multiple_of(dimension) {
        Err(Cause::PartSample { name, len, dimension }.into())
    } else {
        Ok(())
    }
}

/// The first index from which `values` begin a cache line, where fills are fastest.
#[inline]
fn to_next_line<F>(values: &[F]) -> usize {
    values.as_ptr().addr().wrapping_neg() % LINE / size_of::<F>()
}

impl fmt::Debug for Sampler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sampler").field("backend", &self.backend()).finish_non_exhaustive()
    }
}
