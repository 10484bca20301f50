//! A multivariate normal that is given by its precision.

use crate::common::*;
use nalgebra::DMatrix;
use proptest::prelude::*;
use simd_normal::*;

for_both_types!(
    the_factor_is_that_of_the_inverse,
    a_matrix_of_lower_rank_is_refused_in_any_units,
    a_strong_autoregression_is_taken,
    asymmetry_that_is_rounding_in_a_covariance_is_rounding_here,
    each_wrong_matrix_says_what_is_wrong,
);

fn new<F: Real>(precision: &DMatrix<f64>) -> Result<MultivariateNormal<F>, Error> {
    let entries: Vec<F> = precision.transpose().iter().map(|&entry| F::of(entry)).collect();
    MultivariateNormal::from_precision(&vec![F::of(0.0); precision.nrows()], &entries)
}

/// `X Xᵀ` for a random `X` of `rank` columns, and units that differ widely.
fn products<F: Real>(n: usize, rank: usize, seed: u64) -> (DMatrix<f64>, DMatrix<f64>) {
    let mut rng = Sampler::new(seed);
    let x = DMatrix::from_fn(n, rank, |_, _| rng.normal(0.0, 1.0));
    let mut unit = |_, _| (rng.normal(0.0, F::MAX.log2() / 20.0)).round().exp2();
    let units = DMatrix::from_diagonal(&nalgebra::DVector::from_fn(n, &mut unit));
    (&x * x.transpose(), units)
}

fn the_factor_is_that_of_the_inverse<F: Real>() {
    proptest!(seeded(60), |(n in 1..80_usize, seed: u64)| {
        let (precision, units) = products::<F>(n, 3 * n + 10, seed);
        let distribution = new::<F>(&(&units * &precision * &units)).unwrap();
        let factor = precision.try_inverse().unwrap().cholesky().unwrap().l();
        let [x, z] = columns(&Sampler::new(seed), &distribution, 9);
        let expected = factor * z;
        // The condition number is about 14.
        prop_assert!((units * x - &expected).amax() <= 64.0 * F::EPS * expected.amax());
    });
}

fn a_matrix_of_lower_rank_is_refused_in_any_units<F: Real>() {
    proptest!(seeded(500), |(rank in 1..50_usize, more in 1..4_usize, seed: u64)| {
        let (precision, units) = products::<F>(rank + more, rank, seed);
        let message = new::<F>(&(&units * precision * &units)).map(drop).unwrap_err().to_string();
        prop_assert!(message.starts_with("precision is singular"), "{message}");
    });
}

/// Its variance is `1 / (1 - rho^2)` throughout. At `rho = 1` it is a random walk with no start.
fn a_strong_autoregression_is_taken<F: Real>() {
    const N: usize = 200;
    let precision = |rho: f64| {
        DMatrix::from_fn(N, N, |i, j| match i.abs_diff(j) {
            0 if i == 0 || i == N - 1 => 1.0,
            0 => 1.0 + rho * rho,
            1 => -rho,
            _ => 0.0,
        })
    };
    let rho = 1.0 - 1.0 / 1024.0;
    let variances = implied_covariance(&new::<F>(&precision(rho)).unwrap()).diagonal();
    assert!((variances * (1.0 - rho * rho)).add_scalar(-1.0).amax() < 1e-4);
    assert!(new::<F>(&(precision(1.0) * 0.3)).unwrap_err().to_string().contains("singular"));
}

#[test]
fn an_f32_inverse_by_lu_is_symmetric_enough() {
    let covariance = DMatrix::<f32>::from_fn(100, 100, |i, j| {
        (-((i as f32 - j as f32) / 99.0).powi(2) / 0.08).exp() + if i == j { 1e-3 } else { 0.0 }
    });
    let inverse = covariance.clone().lu().try_inverse().unwrap().cast::<f64>();
    assert!((&inverse - inverse.transpose()).amax() > 0.2);
    let implied = implied_covariance(&new::<f32>(&inverse).unwrap());
    assert!((implied - covariance.cast::<f64>()).amax() < 0.002);
}

fn asymmetry_that_is_rounding_in_a_covariance_is_rounding_here<F: Real>() {
    let taken = (0..60).map(|halvings| {
        let rough = DMatrix::from_row_slice(
            3,
            3,
            &[1e6, 1.0, 1.0, 1.0, 1.0, 0.0, 1.0, 0.5_f64.powi(halvings), 1.0],
        );
        let entries: Vec<F> = rough.iter().map(|&entry| F::of(entry)).collect();
        let as_covariance = MultivariateNormal::new(&[F::of(0.0); 3], &entries).is_ok();
        assert!(!as_covariance || new::<F>(&rough).is_ok(), "{rough}");
        as_covariance
    });
    // Half of 2^-16 is within the rounding of a correlation in either type.
    assert!(taken.collect::<Vec<_>>()[16..].iter().all(|&taken| taken));
}

/// Its rows sum to 0, and a plain sum of them is off by more than rounding its entries could be.
#[test]
fn the_precision_of_differences_from_the_mean_is_singular() {
    for n in (2..40).chain([223]).chain((300..420).step_by(7)) {
        let precision = DMatrix::from_fn(n, n, |i, j| if i == j { n as f64 - 1.0 } else { -1.0 });
        assert_eq!(new::<f64>(&precision).unwrap_err().kind(), ErrorKind::NotDefinite, "{n}");
    }
}

/// A walk that is integrated twice: its last variance is the sum of the first `N` squares.
#[test]
fn a_large_precision_is_not_singular_for_its_size() {
    const N: usize = 1600;
    let mut precision = vec![0.0; N * N];
    for row in 0..N {
        let entries = || [1.0, -2.0, 1.0].into_iter().zip((0..=row).rev());
        for ((a, i), (b, j)) in entries().flat_map(|x| entries().map(move |y| (x, y))) {
            precision[i * N + j] += a * b;
        }
    }
    let walk = MultivariateNormal::from_precision(&[0.0; N], &precision).unwrap();
    // The last component is the sum of (N - j) z_j, whose variance is 1,366,613,600.
    let [x, z] = columns(&Sampler::new(1), &walk, 20);
    let weights = DMatrix::from_fn(1, N, |_, j| (N - j) as f64);
    let (last, exact) = (x.row(N - 1), weights * z);
    assert!((last.norm_squared() / exact.norm_squared() - 1.0).abs() < 1e-3);
}

fn each_wrong_matrix_says_what_is_wrong<F: Real>() {
    for (entries, expected) in [
        ([1.0, 1.0, 1.0, 1.0], "precision is singular"),
        ([1.0, 2.0, 2.0, 1.0], "precision is singular or indefinite"),
        ([1.0, 0.0, 0.0, 0.0], "[1][1] must be positive, but is 0.0"),
        ([-1.0, 0.0, 0.0, 1.0], "[0][0] must be positive, but is -1.0"),
        ([1.0, 0.0, 0.5, 1.0], "precision is not symmetric: [1][0] is 0.5, but [0][1] is 0.0"),
        ([1.0, 0.0, 0.5, 1.0], "if they are rough, average them"),
        ([1.0, f64::NAN, 0.0, 1.0], "precision[0][1] must be finite, but is NaN"),
        ([F::TINY, F::MAX, F::MAX, F::TINY], "precision is singular or indefinite"),
    ] {
        let message = new::<F>(&DMatrix::from_row_slice(2, 2, &entries)).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    let short = MultivariateNormal::from_precision(&[F::of(0.0); 2], &[F::of(1.0); 3]);
    assert!(short.unwrap_err().to_string().contains("precision needs 2 x 2 entries, but has 3"));
}
