//! Prices a European call under the variance-gamma model of Madan, Carr and Chang (1998): a
//! Brownian motion whose clock is a gamma process.
//!
//! `cargo run --release --example variance_gamma`

use std::time::Instant;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use simd_normal::{Gamma, Sampler, StandardNormal};

const SPOT: f64 = 100.0;
const STRIKE: f64 = 100.0;
const RATE: f64 = 0.05;
const YEARS: f64 = 1.0;
/// The motion's volatility and drift, and the variance of its clock in a year.
const SIGMA: f64 = 0.12;
const THETA: f64 = -0.14;
const NU: f64 = 0.2;

const STEPS: usize = 12;
const PATHS: usize = 1024;
const BATCHES: usize = 500;
/// The shape of the clock's advance in one step.
const SHAPE: f64 = YEARS / STEPS as f64 / NU;

/// The logarithm of the price when the motion is at 0, which makes the discounted price fair.
fn log_forward() -> f64 {
    SPOT.ln() + (RATE + (1.0 - THETA * NU - SIGMA * SIGMA * NU / 2.0).ln() / NU) * YEARS
}

/// The price and its standard error. `draw` gives the gammas and the normals of one step.
fn simulate(mut draw: impl FnMut(&mut [f64; PATHS], &mut [f64; PATHS])) -> (f64, f64) {
    let (mut times, mut normals, mut sum, mut squares) = ([0.0; PATHS], [0.0; PATHS], 0.0, 0.0);
    for _ in 0..BATCHES {
        let mut logs = [log_forward(); PATHS];
        for _ in 0..STEPS {
            draw(&mut times, &mut normals);
            for ((log, time), z) in logs.iter_mut().zip(times).zip(normals) {
                *log += THETA * time + SIGMA * time.sqrt() * z;
            }
        }
        for payoff in logs.map(|log| (log.exp() - STRIKE).max(0.0) * (-RATE * YEARS).exp()) {
            (sum, squares) = (sum + payoff, squares + payoff * payoff);
        }
    }
    let count = (PATHS * BATCHES) as f64;
    (sum / count, ((squares / count - (sum / count).powi(2)) / count).sqrt())
}

fn on_simd_normal() -> (f64, f64) {
    let (mut sampler, clock) = (Sampler::new(42), Gamma::new(SHAPE, NU).expect("they are valid"));
    simulate(|times, normals| {
        sampler.fill_with(times, &clock);
        sampler.fill_with(normals, &StandardNormal);
    })
}

fn on_rand_distr() -> (f64, f64) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(42);
    let clock = rand_distr::Gamma::new(SHAPE, NU).expect("they are valid");
    simulate(|times, normals| {
        times.fill_with(|| rng.sample(clock));
        normals.fill_with(|| rng.sample(rand_distr::StandardNormal));
    })
}

/// Given the clock, the price is log-normal. This integrates that call over the clock's density.
fn by_integral() -> f64 {
    let cdf = |z: f64| libm::erfc(-z / std::f64::consts::SQRT_2) / 2.0;
    let (shape, step) = (YEARS / NU, 1e-3);
    let term = |time: f64| {
        let (mean, deviation) = (log_forward() + THETA * time, SIGMA * time.sqrt());
        let d = (mean - STRIKE.ln()) / deviation;
        let call =
            (mean + deviation * deviation / 2.0).exp() * cdf(d + deviation) - STRIKE * cdf(d);
        call * ((shape - 1.0) * (time / NU).ln() - time / NU - libm::lgamma(shape)).exp() / NU
    };
    (1..20_000).map(|at| term(f64::from(at) * step) * step).sum::<f64>() * (-RATE * YEARS).exp()
}

fn main() {
    let programs = [("simd-normal", on_simd_normal as fn() -> _), ("rand_distr", on_rand_distr)];
    let mut best = [f64::INFINITY; 2];
    for round in 0..5 {
        for (best, (name, program)) in best.iter_mut().zip(programs) {
            let began = Instant::now();
            let (price, error) = program();
            *best = best.min(began.elapsed().as_secs_f64());
            if round == 4 {
                println!("{name:12} {price:.4} ± {error:.4} in {best:.3} s");
            }
        }
    }
    println!("{:12} {:.4}\nspeed-up {:.1}x", "the integral", by_integral(), best[1] / best[0]);
}

#[test]
fn the_price_is_that_of_the_integral() {
    // 4 standard errors: a false alarm once in 16,000.
    let (price, error) = on_simd_normal();
    assert!((price - by_integral()).abs() < 4.0 * error && error < 0.02);
}
