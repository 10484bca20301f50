//! Bayesian probit regression by the Gibbs sampler of Albert and Chib (1993), with a flat prior.
//!
//! `cargo run --release --example probit`

#[path = "../benches/common/robert.rs"]
mod robert;

use std::time::Instant;

use nalgebra::{Cholesky, Matrix4, MatrixXx4, U4, Vector4};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use robert::Robert;
use simd_normal::{Elementwise, Sampler};

const TRUTH: [f64; 4] = [0.3, 1.0, -0.5, 0.25];
const ROWS: usize = 32_768;
const BURN_IN: usize = 50;
const SWEEPS: usize = 400;

/// Each row's latent value lies on the side of 0 that its outcome gives.
struct Data {
    x: MatrixXx4<f64>,
    lows: Vec<f64>,
    highs: Vec<f64>,
    /// The precision of the coefficients, given the latent values.
    precision: Cholesky<f64, U4>,
}

fn data() -> Data {
    let mut sampler = Sampler::new(1);
    let x = MatrixXx4::from_fn(ROWS, |_, at| if at == 0 { 1.0 } else { sampler.normal(0.0, 1.0) });
    let bounds = |&mean: &f64| match sampler.normal(mean, 1.0) > 0.0 {
        true => (0.0, f64::INFINITY),
        false => (f64::NEG_INFINITY, 0.0),
    };
    let (lows, highs) = (&x * Vector4::from(TRUTH)).iter().map(bounds).unzip();
    let precision: Matrix4<f64> = x.tr_mul(&x);
    Data { x, lows, highs, precision: precision.cholesky().expect("the columns are independent") }
}

/// The posterior mean and deviation of each coefficient. `draw` gives the latent values for their
/// means, and four standard normals.
fn gibbs(
    data: &Data,
    mut draw: impl FnMut(&[f64], &mut [f64]) -> Vector4<f64>,
) -> [Vector4<f64>; 2] {
    let (mut means, mut latent) = (data.x.column(0).into_owned(), data.x.column(0).into_owned());
    let (mut beta, mut sum, mut squares) = (Vector4::zeros(), Vector4::zeros(), Vector4::zeros());
    for sweep in 0..BURN_IN + SWEEPS {
        means.gemv(1.0, &data.x, &beta, 0.0);
        let z = draw(means.as_slice(), latent.as_mut_slice());
        beta = data.precision.solve(&(data.x.tr_mul(&latent) + data.precision.l() * z));
        if sweep >= BURN_IN {
            (sum, squares) = (sum + beta, squares + beta.component_mul(&beta));
        }
    }
    let mean = sum / SWEEPS as f64;
    [mean, (squares / SWEEPS as f64 - mean.component_mul(&mean)).map(f64::sqrt)]
}

fn on_simd_normal(data: &Data) -> [Vector4<f64>; 2] {
    let mut sampler = Sampler::new(42);
    gibbs(data, |means, latent| {
        let each = Elementwise::truncated_by_rejection(means, 1.0, &data.lows, &data.highs);
        sampler.fill_with(latent, &each.expect("the means are finite"));
        Vector4::from_fn(|_, _| sampler.normal(0.0, 1.0))
    })
}

fn on_robert(data: &Data) -> [Vector4<f64>; 2] {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(42);
    gibbs(data, |means, latent| {
        let rows = means.iter().zip(&data.lows).zip(&data.highs);
        for (z, ((&mean, &low), &high)) in latent.iter_mut().zip(rows) {
            *z = rng.sample(Robert::<_, true>([mean, 1.0, low, high]));
        }
        Vector4::from_fn(|_, _| rng.sample(rand_distr::StandardNormal))
    })
}

fn main() {
    let programs = [("simd-normal", on_simd_normal as fn(&Data) -> _), ("Robert", on_robert)];
    let (data, mut best) = (data(), [f64::INFINITY; 2]);
    for round in 0..5 {
        for (best, (name, program)) in best.iter_mut().zip(programs) {
            let began = Instant::now();
            let [mean, deviation] = program(&data);
            *best = best.min(began.elapsed().as_secs_f64());
            if round == 4 {
                println!(
                    "{name:12} {:.3?} ± {:.3} in {best:.3} s",
                    mean.as_slice(),
                    deviation.max()
                );
            }
        }
    }
    println!("{:12} {TRUTH:.3?}\nspeed-up {:.1}x", "the truth", best[1] / best[0]);
}

#[test]
fn the_posterior_holds_the_true_coefficients() {
    // 4 deviations in each of four: a false alarm once in 4,000.
    let [mean, deviation] = on_simd_normal(&data());
    for at in 0..4 {
        assert!((mean[at] - TRUTH[at]).abs() < 4.0 * deviation[at] && deviation[at] < 0.02);
    }
}
