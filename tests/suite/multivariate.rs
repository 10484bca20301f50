//! The multivariate normal: its factor, and which matrices it takes.

use crate::common::*;
use nalgebra::{DMatrix, DVector};
use proptest::prelude::*;
use rand::RngExt;
use simd_normal::*;

for_both_types!(
    samples_are_the_cholesky_factor_times_standard_normals,
    rounded_singular_and_badly_scaled_covariances_are_reproduced,
    equal_and_constant_components_are_exactly_so,
    each_wrong_matrix_says_what_is_wrong,
    the_largest_parameters_do_not_overflow,
    a_given_factor_is_used_as_it_is,
    only_a_matrix_that_is_clear_of_singular_is_definite,
    a_wrong_factor_or_tolerance_says_what_is_wrong,
);

fn new<F: Real>(mean: &[f64], covariance: &[f64]) -> Result<MultivariateNormal<F>, Error> {
    let narrowed = |values: &[f64]| values.iter().map(|&x| F::of(x)).collect::<Vec<F>>();
    MultivariateNormal::new(&narrowed(mean), &narrowed(covariance))
}

fn samples_are_the_cholesky_factor_times_standard_normals<F: Real>() {
    for n in (1..=18_usize).chain([31, 32, 33, 48, 49, 64, 65, 300]) {
        let covariance = DMatrix::from_fn(n, n, |i, j| {
            0.5_f64.powi(i.abs_diff(j).min(60) as i32) * ((i + 1) * (j + 1)) as f64
        });
        let mean = DVector::from_fn(n, |i, _| i as f64);
        let distribution = new::<F>(mean.as_slice(), covariance.as_slice()).unwrap();
        let factor = covariance.cholesky().unwrap().l();
        for sampler in samplers(1) {
            let [x, z] = columns(&sampler, &distribution, 19);
            for (x, z) in x.column_iter().zip(z.column_iter()) {
                for (i, error) in (&factor * z + &mean - x).iter().enumerate() {
                    assert!(
                        error.abs() <= 64.0 * F::EPS * (i + 1) as f64,
                        "{n}: row {i} is off by {error}"
                    );
                }
            }
        }
    }
}

fn rounded_singular_and_badly_scaled_covariances_are_reproduced<F: Real>() {
    proptest!(seeded(200), |(n in 1..40_usize, rank in 1..45_usize, decay in 0.3..1.0_f64, seed: u64)| {
        let mut rng = Sampler::new(seed);
        let reach = F::MAX.log2() * 0.4;
        let scales: Vec<f64> = (0..n).map(|_| rng.random_range(-reach..reach).exp2()).collect();
        let loadings = DMatrix::from_fn(n, rank, |i, k| scales[i] * decay.powi(k as i32) * rng.normal(0.0, 1.0));
        let exact = &loadings * loadings.transpose();
        let rounded = exact.map(|entry| entry * (1.0 + F::EPS * rng.random_range(-4.0..4.0)));
        let distribution = new::<F>(&vec![0.0; n], rounded.as_slice()).unwrap();

        let implied = implied_covariance(&distribution);
        for (i, j) in (0..n * n).map(|at| (at / n, at % n)) {
            let error = (implied[(i, j)] - exact[(i, j)]) / exact[(i, i)].sqrt() / exact[(j, j)].sqrt();
            prop_assert!(error.abs() <= 1000.0 * F::EPS, "[{i}][{j}] is off by {error}");
        }
    });
}

fn equal_and_constant_components_are_exactly_so<F: Real>() {
    for sampler in samplers(2) {
        let [x, z] = columns(&sampler, &new::<F>(&[0.0; 2], &[1.0; 4]).unwrap(), 100);
        assert!(x.row(0) == x.row(1) && x.row(0) == z.row(0));

        let twins_apart = [3.0, 1.0, 3.0, 1.0, 7.0, 1.0, 3.0, 1.0, 3.0];
        let [x, _] = columns(&sampler, &new::<F>(&[0.0; 3], &twins_apart).unwrap(), 100);
        assert!((x.row(0) - x.row(2)).amax() <= 4.0 * F::EPS);

        for variance in [0.0, -F::EPS] {
            let [x, _] =
                columns(&sampler, &new::<F>(&[5.0, 0.0], &[variance, 0.0, 0.0, 1.0]).unwrap(), 100);
            assert!(x.row(0).iter().all(|&value| value == 5.0) && x.row(1).amax() > 1.0);
        }
        let [x, _] = columns(&sampler, &new::<F>(&[5.0; 2], &[0.0; 4]).unwrap(), 100);
        assert!(x.iter().all(|&value| value == 5.0));
    }
}

fn each_wrong_matrix_says_what_is_wrong<F: Real>() {
    let (two, three, nan) = (&[0.0; 2][..], &[0.0; 3][..], f64::NAN);
    let wrong: [(&[f64], &[f64], &str); 10] = [
        (&[], &[], "wrong shape: mean has length 0"),
        (two, &[1.0; 3], "covariance needs 2 x 2 entries, but has 3"),
        (&[0.0, nan], &[1.0; 4], "mean[1] must be finite, but is NaN"),
        (two, &[1.0, f64::INFINITY, 0.0, 1.0], "covariance[0][1] must be finite, but is inf"),
        (two, &[1.0, 0.5, 0.25, 1.0], "not symmetric: [1][0] is 0.25, but [0][1] is 0.5"),
        (two, &[1.0, 2.0, 2.0, 1.0], "indefinite"),
        (two, &[1.0, 1.001, 1.001, 1.0], "indefinite"),
        (two, &[1.0, 0.0, 0.0, -0.5], "[1][1] = -0.5"),
        (two, &[0.0, 0.5, 0.5, 1.0], "indefinite"),
        (three, &[1.0, 0.9, -0.9, 0.9, 1.0, 0.9, -0.9, 0.9, 1.0], "indefinite"),
    ];
    for (mean, covariance, expected) in wrong {
        let message = new::<F>(mean, covariance).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

fn the_largest_parameters_do_not_overflow<F: Real>() {
    let distribution = new::<F>(&[F::MAX, -F::MAX], &[F::MAX, 0.0, 0.0, F::MAX]).unwrap();
    assert!(columns(&Sampler::new(3), &distribution, 100)[0].iter().all(|x| x.is_finite()));
}

fn a_given_factor_is_used_as_it_is<F: Real>() {
    for n in [1, 5, 70] {
        // Its diagonal has zeros and both signs.
        let lower =
            DMatrix::from_fn(n, n, |i, j| if j <= i { ((i + j) % 5) as f64 - 2.0 } else { 0.0 });
        let entries: Vec<F> = lower.transpose().iter().map(|&entry| F::of(entry)).collect();
        let distribution =
            MultivariateNormal::from_cholesky(&vec![F::of(3.0); n], &entries).unwrap();
        for sampler in samplers(1) {
            let [x, z] = columns(&sampler, &distribution, 61);
            assert!(((&lower * z).add_scalar(3.0) - x).amax() <= 16.0 * n as f64 * F::EPS);
        }
    }
}

fn a_wrong_factor_or_tolerance_says_what_is_wrong<F: Real>() {
    let mean = [F::of(0.0); 2];
    let factor = |lower: [f64; 4]| MultivariateNormal::from_cholesky(&mean, &lower.map(F::of));
    let of_four = |at: usize, entry: f64| {
        let mut lower = [F::of(0.0); 16];
        lower[at] = F::of(entry);
        MultivariateNormal::from_cholesky(&[F::of(0.0); 4], &lower)
    };
    // Neither the mean nor the spread would overflow alone.
    let near_the_limit = |share: f64| {
        MultivariateNormal::from_cholesky(&[F::of(F::MAX * share)], &[F::of(F::MAX / 20.0)])
    };
    let within =
        |tolerance| MultivariateNormal::with_tolerance(&mean, &[F::of(1.0); 4], F::of(tolerance));
    for (outcome, expected) in [
        (factor([1.0, 0.5, 0.0, 1.0]), "[0][1] is 0.5: it is upper triangular"),
        (factor([1.0, 0.5, 0.5, 1.0]), "[0][1] is 0.5: set the entries above the diagonal to 0"),
        (of_four(7, 0.5), "[1][3] is 0.5"),
        (of_four(11, 0.5), "[2][3] is 0.5"),
        (of_four(14, f64::NAN), "lower[3][2] must be finite, but is NaN"),
        (factor([1.0, 0.0, f64::NAN, 1.0]), "lower[1][0] must be finite, but is NaN"),
        (factor([1.0, 0.0, F::MAX / 18.0, F::MAX / 18.0]), "could overflow with mean[1] = 0.0"),
        (near_the_limit(0.9), "could overflow with mean[0]"),
        (near_the_limit(-0.9), "could overflow with mean[0]"),
        (MultivariateNormal::from_cholesky(&mean, &mean), "lower needs 2 x 2 entries, but has 2"),
        (within(-0.5), "tolerance must be finite and not negative, but is -0.5"),
        (within(f64::NAN), "tolerance must be finite and not negative, but is NaN"),
    ] {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

fn only_a_matrix_that_is_clear_of_singular_is_definite<F: Real>() {
    let pair = |rho: f64| new::<F>(&[0.0; 2], &[1e-6, rho, rho, 1e6]).unwrap().is_definite();
    assert!(pair(0.0) && pair(-0.999) && pair(1.0 - 100.0 * F::EPS));
    assert!(!pair(1.0 - 8.0 * F::EPS) && !pair(1.0) && !pair(1.0 + 5e-6));
    assert!(!new::<F>(&[0.0; 2], &[1.0, 0.0, 0.0, 0.0]).unwrap().is_definite());
    let factor = |last: f64| {
        MultivariateNormal::from_cholesky(&[F::of(0.0); 2], &[1.0, 0.0, 1.0, last].map(F::of))
    };
    assert!(factor(-1e-9).unwrap().is_definite() && !factor(0.0).unwrap().is_definite());
    let identity = [1.0, 0.0, 0.0, 1.0].map(F::of);
    assert!(MultivariateNormal::from_cholesky(&[F::of(0.0); 2], &identity).unwrap().is_definite());
}
