//! Prices a European and an Asian call on all cores. The prices have the same
//! bits for any `RAYON_NUM_THREADS`.
//!
//! `cargo run --release --example option_pricing`

mod pricing;

use std::time::Instant;

use pricing::{BATCHES, RATE, SEED, SPOT, STRIKE, Sums, VOLATILITY, YEARS};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

fn black_scholes() -> f64 {
    let cdf = |z: f64| libm::erfc(-z / std::f64::consts::SQRT_2) / 2.0;
    let spread = VOLATILITY * YEARS.sqrt();
    let d = ((SPOT / STRIKE).ln() + RATE * YEARS) / spread + spread / 2.0;
    SPOT * cdf(d) - STRIKE * (-RATE * YEARS).exp() * cdf(d - spread)
}

fn batch_on_rand_distr(id: u64) -> Sums {
    let (mu, sigma) = pricing::step_parameters();
    let growth = rand_distr::LogNormal::new(mu, sigma).expect("the constants are valid");
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(SEED << 32 | id);
    pricing::simulate(|buf| buf.fill_with(|| rng.sample(growth)))
}

/// Prints the prices and returns the seconds taken.
fn run(name: &str, batch: fn(u64) -> Sums) -> f64 {
    let began = Instant::now();
    // `collect` keeps the order of the batches; a parallel `sum` would not.
    let parts: Vec<Sums> = (0..BATCHES).into_par_iter().map(batch).collect();
    let seconds = began.elapsed().as_secs_f64();
    println!("{name}: {seconds:.3} s");
    pricing::report(pricing::add_in_order(parts));
    seconds
}

fn main() {
    let ours = run("simd-normal", pricing::batch);
    let theirs = run("rand_distr", batch_on_rand_distr);
    println!("Black–Scholes value of the European call: {:.6}", black_scholes());
    println!("speed-up {:.1}x, threads: {}", theirs / ours, rayon::current_num_threads());
}

#[test]
fn the_european_price_is_that_of_black_scholes() {
    assert!((black_scholes() - 10.450583572185565).abs() < 1e-12);
    // 4 standard errors: a false alarm once in 16,000.
    let sums = pricing::add_in_order((0..BATCHES).map(pricing::batch));
    let [(european, error), (asian, _)] = pricing::prices(sums);
    assert!((european - black_scholes()).abs() < 4.0 * error && error < 0.02);
    assert!(0.5 * european < asian && asian < 0.6 * european);
}
