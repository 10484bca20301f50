//! Writes random words to standard output, without end, for outside batteries.
//!
//! ```text
//! cargo run --release --example words -- raw | dieharder -g 200 -a
//! cargo run --release --example words -- box-muller f64 | dieharder -g 200 -a
//! cargo run --release --example words -- key-steps f64 | dieharder -g 200 -a
//! ```
//!
//! `raw` gives the generator's bytes. A method gives Φ(z) of each normal sample:
//! the top 32 bits for `f64`, and the top 16 for `f32`. `key-seeds`, `key-steps` and `key-ids`
//! do the same for the first two normals of successive keys, and `key-values` for long runs.
//! `gamma`, `chi-squared` and `student-t` give the top 32 bits of their own distribution function,
//! for an `f64` with a shape or degrees from 1 to 1,000.
//!
//! Even a perfectly rounded `f32` normal would fail a long run as it is, since each
//! 16-bit cell holds a whole number of floats. So an `f32` sample is first mixed with
//! a little of an independent `f64` one. The sum is still exactly normal, and it is
//! spread over the gaps of the sample's grid, yet by only a fraction of a cell.

#[path = "../tests/common/directions.rs"]
mod directions;

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use simd_normal::rand_core::Rng;
use simd_normal::{ChiSquared, Distribution, Float, Gamma, Method, Normal, Sampler, StudentT};
use statrs::distribution::{self as laws, ContinuousCDF};

const USAGE: &str = "usage: words raw
       words box-muller|polar|inverse-cdf|ziggurat f32|f64
       words key-seeds|key-steps|key-ids|key-values f32|f64
       words gamma|chi-squared|student-t 1..1000";

/// The deviation of an `f32` sample's spread: 4 times the widest gap of any method's
/// grid, and a fifth of the narrowest cell.
const SPREAD: f64 = 1.0 / (1 << 17) as f64;

fn write_raw(mut sampler: Sampler, mut out: impl Write) -> io::Result<()> {
    let mut bytes = vec![0; 1 << 16];
    loop {
        sampler.fill_bytes(&mut bytes);
        out.write_all(&bytes)?;
    }
}

fn write_probabilities<F: Float>(
    mut fill: impl FnMut(&mut [F]),
    mut out: impl Write,
) -> io::Result<()> {
    let (mut samples, mut bytes) = (vec![F::default(); 1 << 14], Vec::new());
    let spread = if size_of::<F>() == 4 { SPREAD } else { 0.0 };
    let (mut other, mut offsets) = (Sampler::stream(0, 0), vec![0.0; samples.len()]);
    let kept = (1.0 - spread * spread).sqrt();
    loop {
        other.fill_normal(&mut offsets, 0.0, spread);
        fill(&mut samples);
        bytes.clear();
        for (&z, offset) in samples.iter().zip(&offsets) {
            let p = libm::erfc(-(kept * z.into() + offset) / std::f64::consts::SQRT_2) / 2.0;
            let word = (p * 2_f64.powi(32)) as u32;
            bytes.extend(&word.to_le_bytes()[4 - size_of::<F>() / 2..]);
        }
        out.write_all(&bytes)?;
    }
}

fn write_normals<F: Float + From<f32>>(source: &str, out: impl Write) -> Option<io::Result<()>> {
    let method = match source {
        "box-muller" => Method::BoxMuller,
        "polar" => Method::Polar,
        "inverse-cdf" => Method::InverseCdf,
        "ziggurat" => Method::Ziggurat,
        _ => {
            return Some(write_probabilities::<F>(
                directions::along(source.strip_prefix("key-")?, 0)?,
                out,
            ));
        }
    };
    let normal = Normal::new(F::from(0.0), F::from(1.0)).ok()?.with_method(method);
    let mut sampler = Sampler::new(0);
    Some(write_probabilities(|buf| sampler.fill_with(buf, &normal), out))
}

fn write_shares(
    ours: impl Distribution<f64>,
    law: impl ContinuousCDF<f64, f64>,
    out: impl Write,
) -> io::Result<()> {
    let mut out = io::BufWriter::new(out);
    let word = |x| (law.cdf(x) * 2_f64.powi(32)) as u32;
    Sampler::new(0).into_draws(ours).try_for_each(|x| out.write_all(&word(x).to_le_bytes()))
}

fn write_family(name: &str, x: f64, out: impl Write) -> Option<io::Result<()>> {
    Some(match name {
        "gamma" => write_shares(Gamma::new(x, 1.0).ok()?, laws::Gamma::new(x, 1.0).ok()?, out),
        "chi-squared" => {
            write_shares(ChiSquared::new(x).ok()?, laws::ChiSquared::new(x).ok()?, out)
        }
        "student-t" => {
            write_shares(StudentT::new(x).ok()?, laws::StudentsT::new(0.0, 1.0, x).ok()?, out)
        }
        _ => return None,
    })
}

fn run(args: &[&str]) -> Option<io::Result<()>> {
    let out = io::stdout().lock();
    match *args {
        ["raw"] => Some(write_raw(Sampler::new(0), out)),
        [source, "f32"] => write_normals::<f32>(source, out),
        [source, "f64"] => write_normals::<f64>(source, out),
        [name, x] => write_family(name, x.parse().ok().filter(|x| (1.0..=1e3).contains(x))?, out),
        _ => None,
    }
}

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    match run(&args.iter().map(String::as_str).collect::<Vec<_>>()) {
        None => eprintln!("cannot use the arguments {args:?}\n{USAGE}"),
        Some(Err(error)) if error.kind() != ErrorKind::BrokenPipe => eprintln!("{error}"),
        // The reader has had enough.
        Some(_) => return ExitCode::SUCCESS,
    }
    ExitCode::FAILURE
}
