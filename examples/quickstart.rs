//! Fills ten million normals and shows what came out, and how fast.
//!
//! `cargo run --release --example quickstart`

#[path = "../benches/common/baseline.rs"]
mod baseline;
#[path = "../benches/common/borrowed.rs"]
mod borrowed;
#[path = "../benches/common/cpu.rs"]
mod cpu;
#[path = "../benches/common/gamma.rs"]
mod gamma;
#[path = "../benches/common/loops.rs"]
mod loops;
#[path = "../benches/common/rounds.rs"]
mod rounds;

use std::hint::black_box;
use std::time::Duration;

use rand_distr::{Distribution, StandardNormal};
use rounds::{Timed, best_times, timed};
use simd_normal::{Backend, Gamma, Method, Normal, Sampler};

const LEN: usize = 4096;
const METHODS: [Method; 3] = [Method::Auto, Method::BoxMuller, Method::Polar];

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

/// For a fill and then for a loop that draws one at a time: the baseline, and each of
/// `METHODS` on each back end.
fn contenders<F: loops::Real>(mu: F, sigma: F, backends: &[Backend]) -> Vec<Timed<'static>>
where
    StandardNormal: Distribution<F>,
{
    let (mu, sigma) = black_box((mu, sigma));
    let mut fills = vec![timed(LEN, 0, baseline::baseline(mu, sigma))];
    let mut singles = vec![loops::langevin::<F>(baseline::generator())];
    for &backend in backends {
        for method in METHODS {
            let normal = Normal::new(mu, sigma).expect("they are valid").with_method(method);
            let mut sampler = Sampler::new(42).with_backend(backend).expect("it is available");
            singles.push(loops::langevin(loops::OneAtATime(sampler.clone().into_draws(normal))));
            fills.push(timed(LEN, 0, move |buf| sampler.fill_with(buf, &normal)));
        }
    }
    fills.into_iter().chain(singles).collect()
}

fn print_speed() {
    let backends: Vec<_> = Backend::available().filter(|&each| each != Backend::Scalar).collect();
    let mut all = contenders(0_f32, 1.0, &backends);
    all.extend(contenders(0_f64, 1.0, &backends));
    let times = best_times(&mut all, Duration::from_secs(2));
    println!("\nCPU: {}. Nanoseconds a sample, and the gain over rand_distr:", cpu::cpu_name());
    println!("{:16}{:45}one at a time, in a Langevin step", "", "bulk fill");
    println!(
        "{:16}{}",
        "",
        format!("{:15}{:15}{:15}", "default", "Box-Muller", "polar").repeat(2).trim_end()
    );
    for (name, times) in ["f32", "f64"].iter().zip(times.chunks(times.len() / 2)) {
        let (fills, singles) = times.split_at(times.len() / 2);
        println!(
            "{name} rand_distr {:5.2}{:40}{:5.2}  (its ziggurat, inlined)",
            fills[0], "", singles[0]
        );
        for (index, backend) in backends.iter().enumerate() {
            let cells = [fills, singles].into_iter().flat_map(|times| {
                let ours = &times[1 + METHODS.len() * index..][..METHODS.len()];
                ours.iter().map(|time| format!("{time:5.2} {:4.1}x", times[0] / time))
            });
            println!("{name} {backend:<10} {}", cells.collect::<Vec<_>>().join("    "));
        }
    }
}

const STATELESS: [&str; 3] =
    ["on your own generator", "by key, 3 values an id", "by key, 252 values an id"];

/// For each of `STATELESS`: `rand_distr`, and then this crate.
fn stateless<F: loops::Real>(mu: F, sigma: F) -> [Timed<'static>; 6] {
    let ((mu, sigma), best) = (black_box((mu, sigma)), Sampler::new(0).backend());
    [
        borrowed::inlined(StandardNormal, mu, sigma),
        borrowed::inlined(simd_normal::StandardNormal, mu, sigma),
        borrowed::seeded(StandardNormal, 3, mu, sigma),
        borrowed::children(best, 3, mu, sigma),
        borrowed::seeded(StandardNormal, 252, mu, sigma),
        borrowed::children(best, 252, mu, sigma),
    ]
}

fn print_speed_without_a_sampler() {
    let mut all: Vec<_> = stateless(0_f32, 1.0).into_iter().chain(stateless(0_f64, 1.0)).collect();
    let times = best_times(&mut all, Duration::from_secs(1));
    println!("\nWithout a Sampler. By key, rand_distr gets a SmallRng that is seeded for each id:");
    println!("{:30}rand_distr   ours", "");
    for (name, times) in ["f32", "f64"].iter().zip(times.chunks(times.len() / 2)) {
        for (label, [theirs, ours]) in STATELESS.iter().zip(times.as_chunks().0) {
            println!("{name} {label:<26}{theirs:10.2}{ours:7.2}  {:4.1}x", theirs / ours);
        }
    }
}

fn print_gamma_speed() {
    let shapes = [0.3, 2.5];
    let pairs = shapes.map(|shape| {
        let theirs = rand_distr::Gamma::new(shape, 2.0_f64).expect("they are valid");
        let ours = Gamma::new(shape, 2.0).expect("they are valid");
        [gamma::sampled(theirs), gamma::filled(Sampler::new(42), ours)]
    });
    let times = best_times({ pairs }.as_flattened_mut(), Duration::from_secs(1));
    println!("\n{:30}rand_distr   ours", "Gamma, in a fill:");
    for (shape, [theirs, ours]) in shapes.iter().zip(times.as_chunks().0) {
        println!("f64 shape {shape:<20}{theirs:10.2}{ours:7.2}  {:4.1}x", theirs / ours);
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
    print_speed_without_a_sampler();
    print_gamma_speed();
    if cfg!(debug_assertions) {
        println!("This is a debug build; pass --release for real timings.");
    }
}
