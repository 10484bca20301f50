//! Loops on a generator that the program owns, each written once for `rand_distr` and for this
//! crate.
//!
//! As in `baseline.rs`, each loop has a generator type of its own and is a method of its
//! distribution, so that `rand_distr`'s ziggurat is sure to be inlined into it.

#![allow(dead_code, reason = "each program uses a part")]

use std::hint::black_box;

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use rand_distr::Distribution;
use simd_normal::{Backend, Key};

use super::baseline::{Own, generator};
use super::loops::Real;
use super::rounds::{Timed, timed};

const LEN: usize = 4032;

/// Either crate's `StandardNormal`.
pub trait Standard: Copy + 'static {
    /// `rand_distr` makes an `f32` by rounding an `f64`.
    fn next<F: Real>(self, rng: &mut impl Rng) -> F;

    /// Fills from a generator that is copied into registers.
    fn fill<F: Real, R: Rng + Clone>(self, rng: &mut R, buf: &mut [F], mu: F, sigma: F);

    /// One sample, from a library's function that borrows the generator.
    fn lend<F: Real, R: Rng>(self, rng: &mut Own<R, (F, u8)>) -> F;

    /// A part of `buf` for each id, from a generator that is seeded for it.
    fn seed_each<F: Real>(self, now: u64, ids: &[u64], buf: &mut [F], mu: F, sigma: F);
}

macro_rules! standard {
    ($type:ty, |$this:ident, $rng:ident| $next:expr) => {
        impl Standard for $type {
            #[inline(always)]
            fn next<F: Real>(self, $rng: &mut impl Rng) -> F {
                let $this = self;
                $next
            }

            #[inline(never)]
            fn fill<F: Real, R: Rng + Clone>(self, rng: &mut R, buf: &mut [F], mu: F, sigma: F) {
                let mut own = Own::<R, (F, ())>::new(rng.clone());
                for x in buf {
                    *x = mu + sigma * self.next(&mut own);
                }
                *rng = own.0;
            }

            #[inline(never)]
            fn lend<F: Real, R: Rng>(self, rng: &mut Own<R, (F, u8)>) -> F {
                self.next(rng)
            }

            #[inline(never)]
            fn seed_each<F: Real>(self, now: u64, ids: &[u64], buf: &mut [F], mu: F, sigma: F) {
                for (id, part) in ids.iter().zip(buf.chunks_exact_mut(buf.len() / ids.len())) {
                    let mut own = Own::<_, (F, u16)>::new(SmallRng::seed_from_u64(now ^ id));
                    for x in part {
                        *x = mu + sigma * self.next(&mut own);
                    }
                }
            }
        }
    };
}

standard!(rand_distr::StandardNormal, |normal, rng| {
    F::from(Distribution::<f64>::sample(&normal, rng)).expect("floats convert")
});
standard!(simd_normal::StandardNormal, |normal, rng| normal.sample(rng));

/// `rng.sample` on xoshiro256++, inlined into a loop.
pub fn inlined<F: Real>(normal: impl Standard, mu: F, sigma: F) -> Timed<'static> {
    let mut rng = generator();
    timed(LEN, 0, move |buf| normal.fill(&mut rng, buf, mu, sigma))
}

/// A `SmallRng` behind `&mut R`, in a function that is not inlined and draws one sample.
pub fn lent<F: Real>(normal: impl Standard) -> Timed<'static> {
    let mut rng = Own::new(SmallRng::seed_from_u64(1));
    timed(LEN, 0, move |buf: &mut [F]| buf.fill_with(|| normal.lend(&mut rng)))
}

/// Times `fill(step, ids, buf)`, with `len` values for each id. The ids are in no order.
fn steps<F: Real>(
    len: usize,
    mut fill: impl FnMut(u64, &[u64], &mut [F]) + 'static,
) -> Timed<'static> {
    let (ids, mut step): (Vec<u64>, _) =
        ((0..LEN / len).map(|at| at as u64 * 7919 % 10_007).collect(), 0);
    timed(ids.len() * len, 0, move |buf| {
        step += 1;
        fill(step, black_box(&ids), buf);
    })
}

/// A `SmallRng` for each time step and id.
pub fn seeded<F: Real>(normal: impl Standard, len: usize, mu: F, sigma: F) -> Timed<'static> {
    steps(len, move |step, ids, buf| normal.seed_each(step << 32, ids, buf, mu, sigma))
}

/// All the ids' keys at once.
pub fn children<F: Real>(backend: Backend, len: usize, mu: F, sigma: F) -> Timed<'static> {
    steps(len, move |step, ids, buf| {
        let children = Key::new(1).child(step).children(ids);
        children.with_backend(backend).expect("it is available").fill_normal(buf, mu, sigma);
    })
}

/// One key at a time, on the back end of the process.
pub fn each_key<F: Real>(len: usize, mu: F, sigma: F) -> Timed<'static> {
    steps(len, move |step, ids, buf| {
        let now = Key::new(1).child(step);
        for (&id, part) in ids.iter().zip(buf.chunks_exact_mut(len)) {
            now.child(id).fill_normal(part, mu, sigma);
        }
    })
}
