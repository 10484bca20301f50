//! The baseline at its fastest: `rand_distr`'s ziggurat on `Xoshiro256PlusPlus`,
//! inlined into the loop, with the generator in registers.
//!
//! Left to chance, the ziggurat often stays a call, and is up to 1.75 times slower.
//! The compiler always inlines a private function that has one caller in its own
//! codegen unit. So each loop has a generator type of its own, and is a method of
//! `StandardNormal`, which puts it in the ziggurat's unit. `.ci/run` checks that no
//! benchmark holds the ziggurat as a function.

use std::convert::Infallible;
use std::marker::PhantomData;

use rand_distr::num_traits::Float;
use rand_distr::{Distribution, Normal, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng, TryRng};

/// The generator of the loop that `Loop` names.
pub struct Own<R, Loop>(pub R, PhantomData<Loop>);

impl<R, Loop> Own<R, Loop> {
    #[inline(always)]
    pub fn new(rng: R) -> Self {
        Self(rng, PhantomData)
    }
}

impl<R: Rng, Loop> TryRng for Own<R, Loop> {
    type Error = Infallible;

    #[inline(always)]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.0.try_next_u32()
    }

    #[inline(always)]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.try_next_u64()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0.try_fill_bytes(bytes)
    }
}

/// Turns a standard normal into a sample, and may draw more words.
pub trait Finish<F>: Fn(F, &mut Xoshiro256PlusPlus) -> F + Copy {}
impl<F, T: Fn(F, &mut Xoshiro256PlusPlus) -> F + Copy> Finish<F> for T {}

trait Fill {
    fn fold<F: Float, I: Iterator, S, T>(
        &self,
        rng: &mut Xoshiro256PlusPlus,
        items: I,
        state: S,
        step: T,
    ) -> S
    where
        T: Fn(S, I::Item, F, &mut Xoshiro256PlusPlus) -> S;
}

impl Fill for StandardNormal {
    #[inline(never)]
    fn fold<F: Float, I: Iterator, S, T>(
        &self,
        rng: &mut Xoshiro256PlusPlus,
        items: I,
        mut state: S,
        step: T,
    ) -> S
    where
        T: Fn(S, I::Item, F, &mut Xoshiro256PlusPlus) -> S,
    {
        let mut own = Own::<_, (F, T)>::new(rng.clone());
        for item in items {
            // `rand_distr` makes an `f32` by rounding an `f64`.
            let z: f64 = self.sample(&mut own);
            state = step(state, item, F::from(z).expect("floats convert"), &mut own.0);
        }
        *rng = own.0;
        state
    }
}

/// A source of standard normals for a user's own loop.
#[allow(dead_code, reason = "only some programs time such loops")]
pub trait Normals<F> {
    /// Folds `items`, with a normal for each.
    fn fold<I: Iterator, S>(&mut self, items: I, state: S, step: impl Fn(S, I::Item, F) -> S) -> S;
}

impl<F: Float> Normals<F> for Xoshiro256PlusPlus {
    fn fold<I: Iterator, S>(&mut self, items: I, state: S, step: impl Fn(S, I::Item, F) -> S) -> S {
        StandardNormal.fold(self, items, state, move |state, item, z, _| step(state, item, z))
    }
}

pub fn generator() -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(1)
}

/// Fills with `finish` of each standard normal.
pub fn each_from<F: Float>(finish: impl Finish<F>) -> impl FnMut(&mut [F]) {
    let mut rng = generator();
    move |buf| {
        StandardNormal
            .fold(&mut rng, buf.iter_mut(), (), move |(), slot, z, rng| *slot = finish(z, rng))
    }
}

/// Fills as `rand_distr::Normal::sample` does.
pub fn baseline<F: Float>(mu: F, sigma: F) -> impl FnMut(&mut [F])
where
    StandardNormal: Distribution<F>,
{
    let normal = Normal::new(mu, sigma).expect("the parameters are valid");
    each_from(move |z, _: &mut _| normal.from_zscore(z))
}
