//! Keys: noise that is a pure function of a seed and a few numbers.

mod children;
mod ids;
mod rng;
#[cfg(feature = "serde")]
mod serde;

use core::fmt;

use rand_core::SeedableRng;

use crate::backend::Engine;
use crate::kernels::keyed::{OneKey, Output};
use crate::loops::fill::Scale;
use crate::philox::{Address, MOST_COUNT, Seeded};
use crate::{Float, Normal, Sampler, Uniform};
pub use children::Children;
pub use ids::Ids;
pub use rng::KeyRng;

/// A name for some noise, such as "seed 42, time step 7, particle 1000". Not for cryptography.
///
/// A key has no state: it gives the same values whenever, wherever and in whatever order it is
/// asked. So a simulation that takes its noise from keys does not depend on how its work is
/// shared among threads or machines. The values are the same on every CPU.
///
/// **A key that is used twice gives the same noise twice.** Take a [`child`](Self::child) for
/// each use. Different keys give independent values, and so do the normals, the uniforms, the
/// generator and the sampler of one key.
///
/// ```
/// use simd_normal::Key;
///
/// let now = Key::new(42).child(7); // time step 7
///
/// let mut kick = [0.0; 3];
/// now.child(1000).fill_normal(&mut kick, 0.0, 0.1); // particle 1000
///
/// // Many particles at once are faster, and each gets the same values.
/// let mut kicks = [[0.0; 3]; 2];
/// now.children(&[5, 1000]).fill_normal(kicks.as_flattened_mut(), 0.0, 0.1);
/// assert_eq!(kicks[1], kick);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[must_use]
pub struct Key(Address);

impl Key {
    /// The most values that a key gives in one fill: 2^30. For more, use its
    /// [`sampler`](Self::sampler) or several children.
    pub const MAX_LEN: usize = 2 * MOST_COUNT;

    /// The key for `seed`.
    #[inline]
    pub const fn new(seed: u64) -> Self {
        Self(Address { lineage: [0; 3], id: seed })
    }

    /// The key for `id` under this one: for a time step, a particle, a path, or a kind of noise.
    ///
    /// Children can have children, to any depth. The order matters: `child(1).child(2)` is
    /// unrelated to `child(2).child(1)`.
    #[inline]
    pub fn child(self, id: u64) -> Self {
        Self(self.0.child(id))
    }

    /// The children for all the `ids`, to fill one buffer from. That is several times as fast as
    /// a [`child`](Self::child) at a time, where each needs only a few values.
    ///
    /// `ids` is a range of `u64`, or a reference to a slice, an array or a vector of them. It
    /// may be empty. For a length, write `0..len as u64`.
    ///
    /// With a child for each path, any path can be made again alone:
    ///
    /// ```
    /// use simd_normal::Key;
    ///
    /// const STEPS: usize = 12;
    /// let (key, sigma) = (Key::new(42), (1.0 / STEPS as f64).sqrt());
    ///
    /// let mut increments = vec![[0.0; STEPS]; 2000];
    /// key.children(0..2000).fill_normal(increments.as_flattened_mut(), 0.0, sigma);
    /// let variance = increments.iter().map(|path| path.iter().sum::<f64>().powi(2)).sum::<f64>() / 2000.0;
    /// assert!((variance - 1.0).abs() < 0.15);
    ///
    /// let mut again = [0.0; STEPS];
    /// key.child(1234).fill_normal(&mut again, 0.0, sigma);
    /// assert_eq!(again, increments[1234]);
    /// ```
    #[inline]
    pub fn children<'a>(self, ids: impl Into<Ids<'a>>) -> Children<'a> {
        Children::new(self.0.child(0).lineage, ids.into())
    }

    /// Fills `buf` with this key's normal samples, of mean `mu` and standard deviation `sigma`.
    ///
    /// They come from the ziggurat. A shorter fill gives the start of a longer one.
    ///
    /// # Panics
    ///
    /// With the error of [`Normal::new`], or if `buf` is longer than [`MAX_LEN`](Self::MAX_LEN).
    /// Either happens before `buf` changes.
    #[inline]
    #[track_caller]
    pub fn fill_normal<F: Float>(self, buf: &mut [F], mu: F, sigma: F) {
        self.fill(buf, &normal(mu, sigma));
    }

    /// Fills `buf` with this key's uniform samples on `[low, high)`.
    ///
    /// # Panics
    ///
    /// With the error of [`Uniform::new`], or if `buf` is longer than
    /// [`MAX_LEN`](Self::MAX_LEN). Either happens before `buf` changes.
    #[inline]
    #[track_caller]
    pub fn fill_uniform<F: Float>(self, buf: &mut [F], low: F, high: F) {
        self.fill(buf, &uniform(low, high));
    }

    /// Fills `buf` with the part of a longer [`fill_normal`](Self::fill_normal) that begins at
    /// the index `start`, so that one key's values can be made in pieces.
    ///
    /// ```
    /// let (key, mut whole, mut part) = (simd_normal::Key::new(42), [0.0; 100], [0.0; 30]);
    /// key.fill_normal(&mut whole, 0.0, 1.0);
    /// key.fill_normal_at(70, &mut part, 0.0, 1.0);
    /// assert!(whole.ends_with(&part));
    /// ```
    ///
    /// # Panics
    ///
    /// As that longer fill would.
    #[track_caller]
    pub fn fill_normal_at<F: Float>(self, start: usize, buf: &mut [F], mu: F, sigma: F) {
        self.fill_at(start, buf, &normal(mu, sigma));
    }

    /// As [`fill_normal_at`](Self::fill_normal_at), for [`fill_uniform`](Self::fill_uniform).
    ///
    /// # Panics
    ///
    /// As that longer fill would.
    #[track_caller]
    pub fn fill_uniform_at<F: Float>(self, start: usize, buf: &mut [F], low: F, high: F) {
        self.fill_at(start, buf, &uniform(low, high));
    }

    #[track_caller]
    fn fill_at<F: Float>(self, start: usize, buf: &mut [F], output: &Output<F>) {
        if start == 0 {
            return self.fill(buf, output);
        }
        check_len(start.saturating_add(buf.len()));
        // Every fourth value is the first of a counter's, in either type.
        let (engine, key, mut four) = (Engine::chosen(), &self.0, [F::default(); 4]);
        let (head, out) = buf.split_at_mut((start.next_multiple_of(4) - start).min(buf.len()));
        if !head.is_empty() {
            F::fill_key_from(engine, OneKey { key, output, out: &mut four }, start - start % 4);
            head.copy_from_slice(&four[start % 4..][..head.len()]);
        }
        F::fill_key_from(engine, OneKey { key, output, out }, start.next_multiple_of(4));
    }

    #[inline]
    #[track_caller]
    fn fill<F: Float>(self, buf: &mut [F], output: &Output<F>) {
        check_len(buf.len());
        F::fill_key(Engine::chosen(), &self.0, output, buf);
    }

    /// The small generator that this key seeds, for a few samples from any distribution of
    /// `rand`, ours or not. Making it takes about as long as a [`child`](Self::child).
    ///
    /// ```
    /// # #[cfg(feature = "rand")] {
    /// use rand::prelude::*;
    /// use simd_normal::{Gamma, Key};
    ///
    /// let (particle, gamma) = (Key::new(42).child(1000), Gamma::new(2.5, 1.0).unwrap());
    /// let energy: f64 = particle.rng().sample(gamma);
    /// assert_eq!(energy, particle.rng().sample(gamma));
    /// # }
    /// ```
    #[inline]
    pub fn rng(self) -> KeyRng {
        KeyRng::new(self.0.seed(Seeded::Rng))
    }

    /// The sampler that this key seeds, for long fills from any of our distributions.
    ///
    /// Making it takes as long as 800 to 2,400 samples.
    pub fn sampler(self) -> Sampler {
        Sampler::from_seed(self.0.seed(Seeded::Sampler))
    }

    /// The key as five numbers, to store or to pass to another language. They mean the same in
    /// every release.
    #[inline]
    #[must_use]
    pub const fn to_parts(self) -> [u32; 5] {
        let Address { lineage: [a, b, c], id } = self.0;
        [a, b, c, id as u32, (id >> 32) as u32]
    }

    /// The key that [`to_parts`](Self::to_parts) gave these for. Any five numbers are a key.
    #[inline]
    pub const fn from_parts([a, b, c, low, high]: [u32; 5]) -> Self {
        Self(Address { lineage: [a, b, c], id: (high as u64) << 32 | low as u64 })
    }
}

#[inline]
#[track_caller]
fn normal<F: Float>(mu: F, sigma: F) -> Output<F> {
    Normal::or_panic(mu, sigma);
    Output { normal: true, scale: Scale::new(mu, sigma) }
}

#[inline]
#[track_caller]
fn uniform<F: Float>(low: F, high: F) -> Output<F> {
    match Uniform::new(low, high) {
        Ok(uniform) => Output { normal: false, scale: uniform.scale },
        Err(error) => panic!("{error}"),
    }
}

#[inline]
#[track_caller]
fn check_len(len: usize) {
    assert!(len <= Key::MAX_LEN, "buf asks for {len} values from one key, which has only 2^30");
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Key").field(&self.to_parts()).finish()
    }
}
