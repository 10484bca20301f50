//! The gamma family's loops, written once for `rand_distr` and for this crate. Other
//! distributions use them too.
//!
//! As in `baseline.rs`, a loop is a method of its distribution and has a generator type of its own.

#![allow(dead_code, reason = "each program uses a part")]

use std::borrow::Borrow;
use std::hint::black_box;

use rand::SeedableRng;
use rand::rngs::SmallRng;
use rand_distr::Distribution;
use rand_xoshiro::Xoshiro256PlusPlus;
use simd_normal::{Elementwise, Float, Key, Sampler};

use super::baseline::{Own, generator};
use super::rounds::{Timed, timed};

const LEN: usize = 4096;

trait Loop<F>: Distribution<F> + Sized {
    /// A distribution for each element, from `new` of its index.
    #[inline(never)]
    fn fill<B: Borrow<Self>, N: Fn(usize) -> B>(
        rng: &mut Xoshiro256PlusPlus,
        buf: &mut [F],
        new: N,
    ) {
        let mut own = Own::<_, N>::new(rng.clone());
        for (at, x) in buf.iter_mut().enumerate() {
            *x = new(at).borrow().sample(&mut own);
        }
        *rng = own.0;
    }
}

impl<F, D: Distribution<F>> Loop<F> for D {}

/// `sample` on xoshiro256++, in a loop.
pub fn sampled<F: Float, D: Distribution<F> + 'static>(distribution: D) -> Timed<'static> {
    let (mut rng, distribution) = (generator(), black_box(distribution));
    timed(LEN, 0, move |buf| D::fill(&mut rng, buf, |_| &distribution))
}

/// The same, with `new` for each draw.
pub fn renewed<F: Float, D: Distribution<F>>(
    shapes: &[F],
    new: impl Fn(F) -> D + Copy + 'static,
) -> Timed<'static> {
    let (mut rng, shapes) = (generator(), shapes.to_vec());
    timed(shapes.len(), 0, move |buf| D::fill(&mut rng, buf, |at| new(shapes[at])))
}

pub fn filled<F: Float>(
    mut sampler: Sampler,
    distribution: impl simd_normal::Distribution<F> + 'static,
) -> Timed<'static> {
    timed(LEN, 0, move |buf| sampler.fill_with(buf, &distribution))
}

/// Shapes from `low` to `high`, in no order.
pub fn shapes<F: Float>(low: F, high: F) -> Vec<F> {
    let mut shapes = vec![low; LEN];
    Key::new(1).fill_uniform(&mut shapes, low, high);
    shapes
}

/// `Elementwise`, with its set-up.
pub fn each<F: Float>(mut sampler: Sampler, shapes: &[F], scale: F) -> Timed<'static> {
    let shapes = shapes.to_vec();
    timed(shapes.len(), 0, move |buf| {
        sampler.fill_with(buf, &Elementwise::gamma(&shapes, scale).expect("they are valid"));
    })
}

/// One sample for each id, from a `SmallRng` that is seeded for it.
pub fn seeded<F: Float>(distribution: impl Distribution<F> + 'static) -> Timed<'static> {
    let mut step = 0;
    timed(LEN, 0, move |buf: &mut [F]| {
        step += 1_u64 << 32;
        for (id, x) in (0..).zip(buf) {
            *x = distribution.sample(&mut Own::<_, F>::new(SmallRng::seed_from_u64(step ^ id)));
        }
    })
}

/// One sample for each id, from its key.
pub fn keyed<F: Float>(distribution: impl Distribution<F> + 'static) -> Timed<'static> {
    let mut step = 0;
    timed(LEN, 0, move |buf: &mut [F]| {
        step += 1;
        let now = Key::new(1).child(step);
        for (id, x) in (0..).zip(buf) {
            *x = distribution.sample(&mut now.child(id).rng());
        }
    })
}
