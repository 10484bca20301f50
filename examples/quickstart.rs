//! Fills ten million normals and shows what came out, and how fast.
//!
//! `cargo run --release --example quickstart`

use std::f32::consts::TAU;
use std::hint::black_box;
use std::time::Instant;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use simd_normal::Sampler;

fn print_moments(samples: &[f32]) {
    let mean_of = |term: &dyn Fn(f64) -> f64| {
        samples.iter().map(|&x| term(x.into())).sum::<f64>() / samples.len() as f64
    };
    let mean = mean_of(&|x| x);
    let deviation = mean_of(&|x| (x - mean).powi(2)).sqrt();
    let moment = |power: i32| mean_of(&|x| ((x - mean) / deviation).powi(power));
    println!("mean       {mean:8.4}   (expected 0)");
    println!("deviation  {deviation:8.4}   (expected 1)");
    println!("skewness   {:8.4}   (expected 0)", moment(3));
    println!("kurtosis   {:8.4}   (expected 3)\n", moment(4));
}

fn print_histogram(samples: &[f32]) {
    let mut counts = [0_usize; 17];
    for x in samples.iter().filter(|x| x.abs() < 4.25) {
        counts[((2.0 * x).round() + 8.0) as usize] += 1;
    }
    for (bin, count) in counts.iter().enumerate() {
        let bar = "#".repeat(50 * count / counts[8]);
        println!("{:+.1} {count:8} |{bar}", bin as f64 / 2.0 - 4.0);
    }
}

/// Nanoseconds for each sample.
fn time(buf: &mut [f32], fill: impl FnOnce(&mut [f32])) -> f64 {
    let began = Instant::now();
    fill(black_box(buf));
    began.elapsed().as_secs_f64() * 1e9 / buf.len() as f64
}

fn print_speed(sampler: &mut Sampler, buf: &mut [f32]) {
    let (mu, sigma) = black_box((0.0, 1.0));
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(42);
    let ziggurat = rand_distr::Normal::new(mu, sigma).expect("the parameters are valid");
    let mut best = [f64::INFINITY; 3];
    for _round in 0..5 {
        let times = [
            time(buf, |buf| sampler.fill_normal(buf, mu, sigma)),
            time(buf, |buf| {
                for pair in buf.as_chunks_mut().0 {
                    let radius = sigma * (-2.0 * (1.0 - rng.random::<f32>()).ln()).sqrt();
                    let (sin, cos) = (TAU * rng.random::<f32>()).sin_cos();
                    *pair = [mu + radius * cos, mu + radius * sin];
                }
            }),
            time(buf, |buf| buf.fill_with(|| rng.sample(ziggurat))),
        ];
        best = std::array::from_fn(|i| best[i].min(times[i]));
    }
    println!("\nsimd-normal         {:5.2} ns a sample (best of 5 rounds)", best[0]);
    for (name, time) in [("scalar Box–Muller", best[1]), ("rand_distr::Normal", best[2])] {
        println!("{name:<19} {time:5.2} ns a sample: a speed-up of {:.1}x", time / best[0]);
    }
    if cfg!(debug_assertions) {
        println!("This is a debug build; pass --release for real timings.");
    }
}

fn main() {
    let mut sampler = Sampler::new(42);
    let mut buf = vec![0.0_f32; 10_000_000];
    sampler.fill_normal(&mut buf, 0.0, 1.0);

    println!("{} f32 normals on the {} back end\n", buf.len(), sampler.backend());
    print_moments(&buf);
    print_histogram(&buf);
    print_speed(&mut sampler, &mut buf);
}
