//! The long form of the statistical tests: 10^11 samples for each method and type.
//!
//! `RUSTFLAGS=-Ctarget-cpu=native cargo run --release --example quality -- [samples] [seed] [source]`
//!
//! A source is a method, such as `Ziggurat`, or a direction in which keys are laid side by side:
//! `seeds`, `steps`, `ids` or `values`. With none, it runs all the methods. The sources `gamma`
//! and `truncated` are the gamma family and rejection in `f64`, whose `f32` is the same rounded.
//!
//! The flag speeds up the tests' own arithmetic. The sampler does not need it.

#[path = "../tests/common/mod.rs"]
mod common;
#[path = "../tests/common/directions.rs"]
mod directions;

use std::error::Error;

use common::battery::{Battery, CHUNK, repeats};
use common::cells::{Cells, GAMMA, STUDENT_T, TRUNCATED};
use common::checks::{Check, FALSE_ALARM, failures, upper_tail};
use common::overhang::{forced_samples, overhang_checks};
use common::tails::{first_pair, tail_shape};
use common::{METHODS, Real, bits, by_rejection, draw, standard};
use directions::{DIRECTIONS, along};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use simd_normal::{Distribution, Gamma, Method, Sampler, StudentT};

/// The battery on `chunks` chunks from `fill`, with its progress shown.
fn run<F: Real>(chunks: u64, bar: &ProgressBar, mut fill: impl FnMut(&mut [F])) -> Battery {
    let mut done = 0_u64;
    Battery::run(chunks, |buf: &mut [F]| {
        fill(buf);
        done += 1;
        if done.is_multiple_of(256) {
            bar.inc(256);
        }
    })
}

/// As [`examine`], for the keys in a direction.
fn examine_keys<F: Real + From<f32>>(
    direction: &str,
    seed: u64,
    chunks: u64,
    bar: &ProgressBar,
) -> (String, bool) {
    let battery = run::<F>(chunks, bar, along(direction, seed).expect("it is one of them"));
    let n = chunks * CHUNK as u64;
    conclude(
        format!("Keys by {direction}, {}, {n} samples\n", F::NAME),
        &battery,
        n,
        &battery.checks(),
    )
}

/// The report, and whether every check passed.
fn examine<F: Real>(
    mut sampler: Sampler,
    method: Method,
    chunks: u64,
    bar: &ProgressBar,
) -> (String, bool) {
    let normal = standard::<F>(method);
    let battery = run(chunks, bar, |buf: &mut [F]| sampler.fill_with(buf, &normal));
    let n = chunks * CHUNK as u64;
    let mut report = format!("{method:?}, {}, {n} samples on {}\n", F::NAME, sampler.backend());
    let mut checks = battery.checks();
    let forced = (n / 2_000_000).max(1000) as usize;
    checks.push(tail_shape::<F>(method, forced, |words| first_pair::<F>(method, words)));
    if method == Method::Ziggurat {
        checks.extend(overhang_checks(&forced_samples::<F>(
            (n / 1000).clamp(1 << 20, 1 << 27) as usize
        )));
    }
    if F::BITS == 64 {
        let len = n.min(1 << 28) as usize;
        let (check, count) = repeats(bits(&draw(&mut sampler, &normal, len)));
        report += &format!("  {count} repeats in {len} samples\n");
        checks.push(check);
    }
    conclude(report, &battery, n, &checks)
}

fn conclude(mut report: String, battery: &Battery, n: u64, checks: &[Check]) -> (String, bool) {
    for halves in 8..=15 {
        let (sigmas, count) = (halves as f64 / 2.0, battery.beyond(halves).iter().sum::<u64>());
        let expected = 2.0 * upper_tail(sigmas) * n as f64;
        report += &format!("  beyond {sigmas:.1} sigma: {count:9} (expected {expected:.2})\n");
    }
    verdicts(report, checks)
}

/// The distributions of the sources `gamma` and `truncated`, by their cells and their parameters.
const IN_CELLS: [(&str, &[f64]); 11] = [
    (GAMMA, &[0.01]),
    (GAMMA, &[0.9]),
    (GAMMA, &[1.0]),
    (GAMMA, &[1.000001]),
    (GAMMA, &[2.5]),
    (STUDENT_T, &[5.0]),
    (TRUNCATED, &[-1e-9, f64::INFINITY]),
    (TRUNCATED, &[-2.0, 2.0]),
    (TRUNCATED, &[1.0, 2.0]),
    (TRUNCATED, &[0.0, 1.749]),
    (TRUNCATED, &[38.0, f64::INFINITY]),
];

/// As [`examine`], for one of [`IN_CELLS`].
fn examine_in_cells(
    mut sampler: Sampler,
    (fixture, parameters): (&str, &[f64]),
    chunks: u64,
    bar: &ProgressBar,
) -> (String, bool) {
    let (name, distribution): (_, Box<dyn Distribution<f64>>) = match (fixture, parameters) {
        (GAMMA, _) => ("Gamma", Box::new(Gamma::new(parameters[0], 1.0).expect("it is valid"))),
        (_, &[low, high]) => ("Rejection", Box::new(by_rejection([0.0, 1.0, low, high]))),
        _ => ("Student's t", Box::new(StudentT::new(parameters[0]).expect("it is valid"))),
    };
    let (mut cells, mut buf) =
        (Cells::of(fixture, parameters).expect("it has cells"), [0.0; CHUNK]);
    for _ in 0..chunks {
        sampler.fill_with(&mut buf, &distribution);
        cells.count(&buf);
        bar.inc(1);
    }
    verdicts(
        format!("{name} of {parameters:?}, {} samples\n", chunks * CHUNK as u64),
        &cells.checks(),
    )
}

fn verdicts(mut report: String, checks: &[Check]) -> (String, bool) {
    let failed = failures(checks);
    for check in checks {
        let verdict = if failed.contains(&check.name) { "FAILED" } else { "ok" };
        report += &format!("  {:<22} p = {:<8.3} {verdict}\n", check.name, check.p);
    }
    (report, failed.is_empty())
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut args = std::env::args().skip(1);
    let samples = args.next().unwrap_or("1e11".into());
    let count = samples.parse().ok().filter(|count: &f64| (1e7..=1e18).contains(count));
    let count = count.ok_or(format!("samples must be from 1e7 to 1e18, but is {samples}"))?;
    let seed = args.next().unwrap_or("0".into());
    let seed = seed.parse().map_err(|_| format!("seed must be a whole number, but is {seed}"))?;
    let only = args.next();
    // Each source is two jobs, one for each type.
    let names: Vec<String> = METHODS
        .iter()
        .map(|method| format!("{method:?}"))
        .chain(DIRECTIONS.map(String::from))
        .collect();
    let jobs: Vec<usize> = match only {
        None => (0..2 * METHODS.len()).collect(),
        Some(name) if name == "gamma" || name == "truncated" => {
            let wanted = |&at: &usize| (IN_CELLS[at].0 == TRUNCATED) == (name == "truncated");
            (0..IN_CELLS.len()).filter(wanted).map(|at| 2 * names.len() + at).collect()
        }
        Some(name) => match names.iter().position(|each| *each == name) {
            Some(at) => vec![2 * at, 2 * at + 1],
            None => {
                return Err(format!(
                    "source must be gamma, truncated or one of {names:?}, but is {name}"
                )
                .into());
            }
        },
    };

    let chunks = (count / CHUNK as f64).ceil() as u64;
    let total = jobs.len();
    let style = ProgressStyle::with_template("{wide_bar} {percent}% {elapsed} gone, {eta} left")?;
    let bar = ProgressBar::new(total as u64 * chunks).with_style(style);
    let passed = jobs.into_par_iter().with_max_len(1).filter(|&job| {
        let sampler = Sampler::stream(seed, job as u64);
        let (report, passed) = match (METHODS.get(job / 2), job % 2) {
            (Some(&method), 0) => examine::<f32>(sampler, method, chunks, &bar),
            (Some(&method), _) => examine::<f64>(sampler, method, chunks, &bar),
            _ if job >= 2 * names.len() => {
                examine_in_cells(sampler, IN_CELLS[job - 2 * names.len()], chunks, &bar)
            }
            (None, 0) => examine_keys::<f32>(&names[job / 2], seed, chunks, &bar),
            (None, _) => examine_keys::<f64>(&names[job / 2], seed, chunks, &bar),
        };
        bar.suspend(|| println!("{report}"));
        passed
    });
    let passed = passed.count();
    bar.finish_and_clear();
    println!("{passed} of {total} passed, each at a false-alarm rate of {FALSE_ALARM}");
    if passed == total { Ok(()) } else { Err("a statistical test failed".into()) }
}
