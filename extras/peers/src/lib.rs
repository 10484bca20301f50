//! Lets `compare.py` time the Rust samplers between its own rounds.

#[allow(dead_code, reason = "the rounds are run from Python")]
#[path = "../../../benches/common/rounds.rs"]
mod rounds;

use std::cell::RefCell;
use std::hint::black_box;

use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;
use rounds::{Timed, timed};
use simd_normal::{Backend, Float, Sampler};
use stochastic_rs_distributions::SimdFloatExt;
use stochastic_rs_distributions::normal::SimdNormal;
use stochastic_rs_distributions::simd_rng::Deterministic;

const LEN: usize = 4096;

/// In the order of `RUST` in `compare.py`. A back end that the CPU lacks is `None`.
fn contenders<F: Float + SimdFloatExt>(mu: F, sigma: F) -> [Option<Timed<'static>>; 4]
where
    StandardNormal: Distribution<F>,
{
    let (mu, sigma) = black_box((mu, sigma));
    let ours = |mut sampler: Sampler| timed(LEN, 0, move |buf| sampler.fill_normal(buf, mu, sigma));
    let stochastic = SimdNormal::<F>::new(mu, sigma, &Deterministic::new(1));
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let ziggurat = rand_distr::Normal::new(mu, sigma).expect("the parameters are valid");
    [
        Some(ours(Sampler::new(1))),
        Sampler::new(1).with_backend(Backend::Avx2).ok().map(ours),
        Some(timed(LEN, 0, move |buf| stochastic.fill_slice(buf))),
        Some(timed(LEN, 0, move |buf| buf.fill_with(|| rng.sample(ziggurat)))),
    ]
}

thread_local! {
    static CONTENDERS: RefCell<[[Option<Timed<'static>>; 4]; 2]> =
        RefCell::new([contenders(0.25_f32, 1.5), contenders(0.25_f64, 1.5)]);
}

/// One round of a contender, in nanoseconds a sample; infinite if it cannot run.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
pub extern "C" fn time_round(double: bool, index: usize) -> f64 {
    CONTENDERS.with_borrow_mut(|all| {
        all[usize::from(double)][index].as_mut().map_or(f64::INFINITY, |round| round())
    })
}
