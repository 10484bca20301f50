//! Fills ten million normals and shows what came out, and how fast.
//!
//! `cargo run --release --example quickstart`

#[path = "../benches/common/baseline.rs"]
mod baseline;
#[path = "../benches/common/cpu.rs"]
mod cpu;
#[path = "../benches/common/rounds.rs"]
mod rounds;

use std::hint::black_box;
use std::time::Duration;

use rand_distr::{Distribution, StandardNormal, num_traits};
use rounds::{Timed, best_times, timed};
use simd_normal::{Backend, Float, Method, Normal, Sampler};

const LEN: usize = 4096;
const METHODS: [Method; 2] = [Method::BoxMuller, Method::Ziggurat];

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

/// The baseline, and then each of `METHODS` on each back end.
fn contenders<F: Float + num_traits::Float>(
    mu: F,
    sigma: F,
    backends: &[Backend],
) -> Vec<Timed<'static>>
where
    StandardNormal: Distribution<F>,
{
    let (mu, sigma) = black_box((mu, sigma));
    let normal = Normal::new(mu, sigma).expect("the parameters are valid");
    let mut all = vec![timed(LEN, 0, baseline::baseline(mu, sigma))];
    for &backend in backends {
        for method in METHODS {
            let mut sampler = Sampler::new(42).with_backend(backend).expect("it is available");
            all.push(timed(LEN, 0, move |buf| sampler.fill_with(buf, &normal.with_method(method))));
        }
    }
    all
}

fn print_speed() {
    let backends: Vec<_> = Backend::available().filter(|&each| each != Backend::Scalar).collect();
    let mut all = contenders(0_f32, 1.0, &backends);
    all.extend(contenders(0_f64, 1.0, &backends));
    let times = best_times(&mut all, Duration::from_secs(1));
    println!("\nCPU: {}. Nanoseconds a sample, by the faster method:", cpu::cpu_name());
    for (name, times) in ["f32", "f64"].iter().zip(times.chunks(times.len() / 2)) {
        println!("{name} rand_distr {:5.2}  (its ziggurat, inlined)", times[0]);
        for (backend, pair) in backends.iter().zip(times[1..].chunks(2)) {
            let faster = usize::from(pair[1] < pair[0]);
            let (time, method) = (pair[faster], METHODS[faster]);
            println!("{name} {backend:<10} {time:5.2}  {:4.1}x  {method:?}", times[0] / time);
        }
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
    print_speed();
}
