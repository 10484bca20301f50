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
use rand_xoshiro::rand_core::{SeedableRng, TryRng};

/// The generator of the loop that `Loop` names.
struct Own<Loop>(Xoshiro256PlusPlus, PhantomData<Loop>);

impl<Loop> TryRng for Own<Loop> {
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
    fn fill<F: Float, T: Finish<F>>(&self, rng: &mut Xoshiro256PlusPlus, buf: &mut [F], finish: T);
}

impl Fill for StandardNormal {
    #[inline(never)]
    fn fill<F: Float, T: Finish<F>>(&self, rng: &mut Xoshiro256PlusPlus, buf: &mut [F], finish: T) {
        let mut own = Own::<(F, T)>(rng.clone(), PhantomData);
        for slot in buf {
            // `rand_distr` makes an `f32` by rounding an `f64`.
            let z: f64 = self.sample(&mut own);
            *slot = finish(F::from(z).expect("floats convert"), &mut own.0);
        }
        *rng = own.0;
    }
}

/// Fills with `finish` of each standard normal.
pub fn each_from<F: Float>(finish: impl Finish<F>) -> impl FnMut(&mut [F]) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    move |buf| StandardNormal.fill(&mut rng, buf, finish)
}

/// Fills as `rand_distr::Normal::sample` does.
pub fn baseline<F: Float>(mu: F, sigma: F) -> impl FnMut(&mut [F])
where
    StandardNormal: Distribution<F>,
{
    let normal = Normal::new(mu, sigma).expect("the parameters are valid");
    each_from(move |z, _: &mut _| normal.from_zscore(z))
}
