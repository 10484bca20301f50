//! A Rao-Blackwellised particle filter (Schön, Gustafsson and Nordlund, 2005), in which each particle
//! draws from a covariance of its own at every step.
//!
//! Particles sample the position, and each tracks the velocity with a Kalman filter. The model is
//! linear here, so that one larger Kalman filter gives the exact likelihood to compare with.
//!
//! `cargo run --release --example particle_filter`

use std::f64::consts::TAU;
use std::time::Instant;

use nalgebra::{Matrix3, Matrix3x6, Matrix6, Vector3, Vector6};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use simd_normal::{MultivariateNormal, Sampler};

type Vector = Vector3<f64>;
type Matrix = Matrix3<f64>;

const STEPS: usize = 30;
const PARTICLES: usize = 4000;
/// The share of the velocity that lasts a step.
const DAMPING: f64 = 0.8;
const POSITION_NOISE: Matrix = Matrix::new(0.3, 0.1, 0.0, 0.1, 0.3, 0.1, 0.0, 0.1, 0.2);
const VELOCITY_NOISE: Matrix = Matrix::new(0.1, 0.0, 0.05, 0.0, 0.1, 0.0, 0.05, 0.0, 0.1);
/// The variance of each component of a measured position.
const MEASUREMENT: f64 = 2.0;

#[derive(Clone, Copy, Default)]
struct Particle {
    position: Vector,
    /// The mean and the covariance of the velocity, given the positions so far.
    velocity: Vector,
    spread: Matrix,
}

fn measurements() -> Vec<Vector> {
    let (mut sampler, mut truth) = (Sampler::new(1), Particle::default());
    let mut noise = |covariance: Matrix| {
        let z = Vector::from_fn(|_, _| sampler.normal(0.0, 1.0));
        covariance.cholesky().expect("it is definite").l() * z
    };
    let step = |_| {
        truth.position += truth.velocity + noise(POSITION_NOISE);
        truth.velocity = truth.velocity * DAMPING + noise(VELOCITY_NOISE);
        truth.position + noise(Matrix::identity() * MEASUREMENT)
    };
    (0..STEPS).map(step).collect()
}

/// The log-likelihood. `draw` gives a position for each mean and covariance, and one uniform.
fn filter(
    data: &[Vector],
    mut draw: impl FnMut(&mut [[f64; 3]], &[[f64; 3]], &[[[f64; 3]; 3]]) -> f64,
) -> f64 {
    let (mut particles, mut moved) = (vec![Particle::default(); PARTICLES], Vec::new());
    let (mut means, mut covariances) = (vec![[0.0; 3]; PARTICLES], vec![[[0.0; 3]; 3]; PARTICLES]);
    let (mut positions, mut likelihood) = (means.clone(), 0.0);
    for measured in data {
        for (i, particle) in particles.iter().enumerate() {
            means[i] = (particle.position + particle.velocity).into();
            covariances[i] = (particle.spread + POSITION_NOISE).into();
        }
        let uniform = draw(&mut positions, &means, &covariances);

        let mut total = 0.0;
        moved.clear();
        for (i, &Particle { velocity, spread, .. }) in particles.iter().enumerate() {
            let position = Vector::from(positions[i]);
            let gain = spread * Matrix::from(covariances[i]).try_inverse().expect("it is definite");
            let velocity = (velocity + gain * (position - Vector::from(means[i]))) * DAMPING;
            let spread = (spread - gain * spread) * (DAMPING * DAMPING) + VELOCITY_NOISE;
            total += (-(measured - position).norm_squared() / (2.0 * MEASUREMENT)).exp();
            moved.push((total, Particle { position, velocity, spread }));
        }
        likelihood += (total / PARTICLES as f64).ln() - 1.5 * (TAU * MEASUREMENT).ln();

        // Systematic resampling.
        let mut parent = 0;
        for (i, particle) in particles.iter_mut().enumerate() {
            while moved[parent].0 < (i as f64 + uniform) / PARTICLES as f64 * total {
                parent += 1;
            }
            *particle = moved[parent].1;
        }
    }
    likelihood
}

fn on_simd_normal(data: &[Vector], seed: u64) -> f64 {
    let mut sampler = Sampler::new(seed);
    filter(data, |positions, means, covariances| {
        let (z, covariances) =
            (positions.as_flattened_mut(), covariances.as_flattened().as_flattened());
        sampler.fill_normal(z, 0.0, 1.0);
        MultivariateNormal::correlate_each(z, 3, means.as_flattened(), covariances)
            .expect("they are definite");
        sampler.random()
    })
}

fn on_rand_distr(data: &[Vector], seed: u64) -> f64 {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    filter(data, |positions, means, covariances| {
        for ((position, &mean), &covariance) in positions.iter_mut().zip(means).zip(covariances) {
            let lower = Matrix::from(covariance).cholesky().expect("it is definite").unpack();
            let z = Vector::from_fn(|_, _| rng.sample(rand_distr::StandardNormal));
            *position = (Vector::from(mean) + lower * z).into();
        }
        rng.random()
    })
}

/// The exact log-likelihood, from a filter of the position and the velocity together.
fn by_kalman(data: &[Vector]) -> f64 {
    let (mut step, mut noise, seen) =
        (Matrix6::identity(), Matrix6::zeros(), Matrix3x6::identity());
    step.fixed_view_mut::<3, 3>(0, 3).fill_diagonal(1.0);
    step.fixed_view_mut::<3, 3>(3, 3).fill_diagonal(DAMPING);
    noise.fixed_view_mut::<3, 3>(0, 0).copy_from(&POSITION_NOISE);
    noise.fixed_view_mut::<3, 3>(3, 3).copy_from(&VELOCITY_NOISE);
    let (mut mean, mut spread) = (Vector6::zeros(), Matrix6::zeros());
    let likelihood = |measured: &Vector| {
        (mean, spread) = (step * mean, step * spread * step.transpose() + noise);
        let covariance: Matrix =
            seen * spread * seen.transpose() + Matrix::identity() * MEASUREMENT;
        let (surprise, precision) =
            (measured - seen * mean, covariance.try_inverse().expect("it is definite"));
        let gain = spread * seen.transpose() * precision;
        (mean, spread) = (mean + gain * surprise, spread - gain * seen * spread);
        -0.5 * (surprise.dot(&(precision * surprise)) + (covariance * TAU).determinant().ln())
    };
    data.iter().map(likelihood).sum()
}

fn main() {
    let programs = [
        ("simd-normal", on_simd_normal as fn(&[Vector], u64) -> f64),
        ("rand_distr", on_rand_distr),
    ];
    let (data, mut best) = (measurements(), [f64::INFINITY; 2]);
    for round in 0..30 {
        for (best, (name, program)) in best.iter_mut().zip(programs) {
            let began = Instant::now();
            let likelihood = program(&data, 42);
            *best = best.min(began.elapsed().as_secs_f64() * 1e3);
            if round == 29 {
                println!("{name:12} log-likelihood {likelihood:.2} in {best:.1} ms");
            }
        }
    }
    println!(
        "{:12} log-likelihood {:.2}\nspeed-up {:.2}x",
        "exact",
        by_kalman(&data),
        best[1] / best[0]
    );
}

#[test]
fn the_likelihood_is_a_kalman_filters() {
    // A filter's likelihood is unbiased. 4 standard errors of 40 runs: a false alarm once in 3,000.
    let data = measurements();
    let ratios: Vec<f64> =
        (0..40).map(|seed| (on_simd_normal(&data, seed) - by_kalman(&data)).exp()).collect();
    let mean = ratios.iter().sum::<f64>() / 40.0;
    let error =
        (ratios.iter().map(|ratio| (ratio - mean).powi(2)).sum::<f64>() / 39.0 / 40.0).sqrt();
    assert!((mean - 1.0).abs() < 4.0 * error && error < 0.1, "{mean} ± {error}");
}
