//! A Monte Carlo engine whose answer does not depend on who runs which batch.
//!
//! Each batch has its own stream, and the batches' sums are added in order.
//! `libm`'s `exp` has the same bits everywhere, which std's does not promise.

use simd_normal::{LogNormal, Sampler};

pub const SPOT: f64 = 100.0;
pub const STRIKE: f64 = 100.0;
pub const RATE: f64 = 0.05;
pub const VOLATILITY: f64 = 0.2;
pub const YEARS: f64 = 1.0;

pub const SEED: u64 = 42;
pub const BATCHES: u64 = 1000;
const PATHS: usize = 1024;
/// The Asian call averages the price at the end of each step.
const STEPS: usize = 52;

/// The sum of the payoffs and of their squares: European, then Asian.
pub type Sums = [f64; 4];

/// The mean and deviation of the logarithm of one step's growth.
pub fn step_parameters() -> (f64, f64) {
    let step = YEARS / STEPS as f64;
    ((RATE - VOLATILITY * VOLATILITY / 2.0) * step, VOLATILITY * step.sqrt())
}

/// Runs one batch of paths on the growth factors that `fill` draws.
pub fn simulate(mut fill: impl FnMut(&mut [f64])) -> Sums {
    let (mut prices, mut totals, mut growth) = ([SPOT; PATHS], [0.0; PATHS], [0.0; PATHS]);
    for _ in 0..STEPS {
        fill(&mut growth);
        for path in 0..PATHS {
            prices[path] *= growth[path];
            totals[path] += prices[path];
        }
    }
    let payoffs = |(price, total): (f64, f64)| {
        let [european, asian] = [price, total / STEPS as f64].map(|x| (x - STRIKE).max(0.0));
        [european, european * european, asian, asian * asian]
    };
    add_in_order(prices.into_iter().zip(totals).map(payoffs))
}

/// Batch number `id`, on its own stream.
pub fn batch(id: u64) -> Sums {
    let (mu, sigma) = step_parameters();
    let growth = LogNormal::new(mu, sigma).expect("the constants are valid");
    let mut sampler = Sampler::stream(SEED, id);
    simulate(|buf| sampler.fill_with(buf, &growth))
}

/// Float addition is not associative, so the order is part of the answer.
pub fn add_in_order(parts: impl IntoIterator<Item = Sums>) -> Sums {
    parts.into_iter().fold([0.0; 4], |sums, part| std::array::from_fn(|i| sums[i] + part[i]))
}

/// Both prices with their standard errors, from the sums of all the batches.
pub fn prices(sums: Sums) -> [(f64, f64); 2] {
    let (n, discount) = (BATCHES as f64 * PATHS as f64, libm::exp(-RATE * YEARS));
    [0, 2].map(|at| {
        let (mean, mean_square) = (sums[at] / n, sums[at + 1] / n);
        (discount * mean, discount * ((mean_square - mean * mean) / (n - 1.0)).sqrt())
    })
}

pub fn report(sums: Sums) {
    for (name, (price, error)) in ["European", "Asian"].iter().zip(prices(sums)) {
        let bits = price.to_bits();
        println!("  {name:<8} call {price:9.6}  standard error {error:.6}  bits {bits:016x}");
    }
}
