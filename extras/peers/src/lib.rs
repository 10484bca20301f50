//! Lets `compare.py` time the Rust samplers between its own rounds.

#[path = "../../../benches/common/baseline.rs"]
mod baseline;
#[path = "../../../benches/common/cpu.rs"]
mod cpu;
#[path = "../../../benches/common/gamma.rs"]
mod gamma;
mod gibbs;
#[allow(dead_code, reason = "the rounds are run from Python")]
#[path = "../../../benches/common/rounds.rs"]
mod rounds;

use std::cell::RefCell;
use std::hint::black_box;

use rand_distr::{Distribution, Exp1, Open01, StandardNormal};
use rounds::{Timed, timed};
use simd_normal::{Backend, Float, Gamma, Sampler};
use stochastic_rs_distributions::SimdFloatExt;
use stochastic_rs_distributions::gamma::SimdGamma;
use stochastic_rs_distributions::normal::SimdNormal;
use stochastic_rs_distributions::simd_rng::Deterministic;

const LEN: usize = 4096;

/// In the order of `RUST` in `compare.py`. A back end that the CPU lacks is `None`.
fn contenders<F: Float + SimdFloatExt>(mu: F, sigma: F) -> [Option<Timed<'static>>; 5]
where
    StandardNormal: Distribution<F>,
{
    let (mu, sigma) = black_box((mu, sigma));
    let ours = |backend: Backend| -> Option<Timed<'static>> {
        let mut sampler = Sampler::new(1).with_backend(backend).ok()?;
        Some(timed(LEN, 0, move |buf| sampler.fill_normal(buf, mu, sigma)))
    };
    let stochastic = SimdNormal::<F>::new(mu, sigma, &Deterministic::new(1));
    [
        ours(Backend::Avx512),
        ours(Backend::Avx2),
        ours(Backend::Portable),
        Some(timed(LEN, 0, move |buf| stochastic.fill_slice(buf))),
        Some(timed(LEN, 0, baseline::baseline(mu, sigma))),
    ]
}

thread_local! {
    static CONTENDERS: RefCell<[[Option<Timed<'static>>; 5]; 2]> =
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

/// One round of the contender at `index` of `contenders`, on gamma.
fn time_gamma<F: Float + SimdFloatExt>(index: usize, shape: F, scale: F) -> Option<f64>
where
    StandardNormal: Distribution<F>,
    Exp1: Distribution<F>,
    Open01: Distribution<F>,
{
    let mut round = match [Backend::Avx512, Backend::Avx2, Backend::Portable].get(index) {
        Some(&backend) => gamma::filled(
            Sampler::new(1).with_backend(backend).ok()?,
            Gamma::new(shape, scale).ok()?,
        ),
        None if index == 3 => {
            let stochastic = SimdGamma::<F>::new(shape, scale, &Deterministic::new(1));
            timed(LEN, 0, move |buf| stochastic.fill_slice(buf))
        }
        None => gamma::sampled(rand_distr::Gamma::new(shape, scale).ok()?),
    };
    Some(round())
}

/// As `time_round`, for a gamma with this `shape`.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
pub extern "C" fn time_gamma_round(double: bool, index: usize, shape: f64) -> f64 {
    let time =
        if double { time_gamma(index, shape, 1.5) } else { time_gamma(index, shape as f32, 1.5) };
    time.unwrap_or(f64::INFINITY)
}

/// Prints the CPU's name.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
pub extern "C" fn print_cpu() {
    println!("CPU: {}\n", cpu::cpu_name());
}

/// One round of `fill_normal` on `len` elements, for the bindings to be compared with.
fn time_fill<F: Float>(len: usize, mu: F, sigma: F) -> f64 {
    let (mut sampler, (mu, sigma)) = (Sampler::new(1), black_box((mu, sigma)));
    let mut round = timed(len, 0, move |buf| sampler.fill_normal(buf, mu, sigma));
    // The first takes the page faults.
    round().min(round())
}

/// Nanoseconds a sample of `fill_normal` on `len` elements.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
pub extern "C" fn time_fill_normal(double: bool, len: usize) -> f64 {
    if double { time_fill(len, 1_f64, 2.0) } else { time_fill(len, 1_f32, 2.0) }
}
