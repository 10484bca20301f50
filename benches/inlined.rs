//! The baseline at its best: a program so small, with so few callers, that the
//! compiler inlines `rand_distr`'s ziggurat into the loop.

#[path = "common/rounds.rs"]
mod rounds;

use std::hint::black_box;
use std::time::Duration;

use rand::SeedableRng;
use rand_distr::{Distribution, Normal};
use rand_xoshiro::Xoshiro256PlusPlus;
use rounds::{best_times, timed};
use simd_normal::Sampler;

fn main() {
    let (mu, sigma) = black_box((0.25, 1.5));
    let normal = Normal::new(mu, sigma).unwrap();
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut singles, mut doubles) = (Sampler::new(1), Sampler::new(1));
    let mut contenders = [
        // Only `f64`: `rand_distr` makes an `f32` by rounding one, and a second
        // caller would stop the inlining.
        timed(4096, 0, move |buf| buf.fill_with(|| normal.sample(&mut rng))),
        timed(4096, 0, move |buf| singles.fill_normal(buf, mu as f32, sigma as f32)),
        timed(4096, 0, move |buf| doubles.fill_normal(buf, mu, sigma)),
    ];
    let times = best_times(&mut contenders, Duration::from_secs(3));
    for (name, time) in
        ["baseline, inlined", "fill_normal, f32", "fill_normal, f64"].iter().zip(&times)
    {
        println!("{name:<18} {time:.3} ns {:6.2}×", times[0] / time);
    }
}
