//! The covariances that users bring: posteriors, low-rank products, rounded and typed ones.

use crate::common::*;
use nalgebra::DMatrix;
use proptest::prelude::*;
use rand::RngExt;
use simd_normal::*;

type Matrix = DMatrix<f64>;

for_both_types!(
    posteriors_are_sampled,
    rounded_low_rank_correlations_are_sampled_at_any_scale,
    the_worst_case_of_each_rule_is_taken,
    small_variances_beside_a_posterior_keep_their_accuracy,
    truly_indefinite_matrices_are_refused_with_a_remedy_that_works,
    a_tolerance_keeps_the_variances_and_the_sound_correlations,
    extreme_scales_give_finite_samples_or_an_error,
    a_large_variance_excuses_no_defect_elsewhere,
    a_correlation_next_to_1_keeps_its_difference,
    the_jitter_of_a_refusal_works_and_is_near_the_defect,
    the_tolerance_of_a_refusal_works_at_any_scale,
    a_small_variance_is_left_alone_beside_small_ones_that_are_noise,
);

fn narrowed<F: Real>(matrix: &Matrix) -> Vec<F> {
    matrix.transpose().iter().map(|&entry| F::of(entry)).collect()
}

fn build<F: Real>(matrix: &Matrix, tolerance: Option<f64>) -> Result<MultivariateNormal<F>, Error> {
    let (mean, entries) = (vec![F::of(0.0); matrix.nrows()], narrowed(matrix));
    match tolerance {
        None => MultivariateNormal::new(&mean, &entries),
        Some(tolerance) => MultivariateNormal::with_tolerance(&mean, &entries, F::of(tolerance)),
    }
}

/// The covariance that is sampled, less `matrix`.
fn error<F: Real>(matrix: &Matrix, tolerance: Option<f64>) -> Matrix {
    implied_covariance(&build::<F>(matrix, tolerance).unwrap()) - matrix
}

/// `error` in units of the deviations of `matrix`.
fn relative(error: Matrix, matrix: &Matrix) -> Matrix {
    error.map_with_location(|i, j, entry| entry / matrix[(i, i)].sqrt() / matrix[(j, j)].sqrt())
}

/// How far the least eigenvalue is below 0, and the largest.
fn spectrum(matrix: &Matrix) -> (f64, f64) {
    let values = ((matrix + matrix.transpose()) / 2.0).symmetric_eigenvalues();
    ((-values.min()).max(0.0), values.max())
}

/// The posterior of a squared-exponential process on a grid, in the arithmetic of `F`.
fn posterior<F: Real>(n: usize, observed: &[f64]) -> Matrix {
    let grid = (0..n).map(|i| 2.0 * i as f64 / (n - 1) as f64 - 1.0);
    let x: Vec<f64> = grid.chain(observed.iter().copied()).collect();
    let round = |value: f64| F::of(value).get();
    let mut k =
        Matrix::from_fn(x.len(), x.len(), |i, j| round((-(x[i] - x[j]).powi(2) / 2.0).exp()));
    for at in n..x.len() {
        let gain = k.column(at).map(|entry| round(entry / k[(at, at)]));
        k = k.map_with_location(|i, j, entry| round(entry - round(gain[i] * k[(at, j)])));
    }
    k.view((0, 0), (n, n)).into()
}

fn correlations(n: usize, rank: usize, rng: &mut Sampler) -> Matrix {
    let loadings = Matrix::from_fn(n, rank, |_, _| rng.normal(0.0, 1.0));
    let product = &loadings * loadings.transpose();
    relative(product.clone(), &product)
}

fn to_decimals(matrix: &Matrix, decimals: i32) -> Matrix {
    matrix.map(|entry| (entry * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals))
}

fn share_of_the_whole<F: Real>() -> f64 {
    F::EPS * if F::BITS == 32 { 32.0 } else { 4096.0 }
}

fn rounding<F: Real>() -> f64 {
    if F::BITS == 32 { 1e-4 } else { 1e-5 }
}

/// The error in a correlation that needs no repair, and so is left as it is.
fn unrepaired<F: Real>() -> f64 {
    if F::BITS == 32 { 1e-4 } else { 1e-8 }
}

fn posteriors_are_sampled<F: Real>() {
    let taken = std::cell::Cell::new(0);
    proptest!(seeded(60), |(n in 3..102_usize, count in 1..7_usize, seed: u64)| {
        let mut rng = Sampler::new(seed);
        let observed: Vec<f64> = (0..count).map(|_| rng.random_range(-4.0..4.0)).collect();
        let matrix = posterior::<F>(n, &observed);
        let (defect, largest) = spectrum(&matrix);
        let defect = defect.max((&matrix - matrix.transpose()).amax());
        if defect <= share_of_the_whole::<F>() * largest {
            taken.set(taken.get() + 1);
            let allowed = 4.0 * defect + unrepaired::<F>() * largest;
            let error = error::<F>(&matrix, None);
            // A matrix that meets both rules may be repaired for the sake of its small entries.
            let by_correlations = || matrix.diagonal().min() > 0.0 && {
                let defect = spectrum(&relative(matrix.clone(), &matrix)).0;
                relative(error.clone(), &matrix).amax() <= 2.0 * defect.min(rounding::<F>())
            };
            prop_assert!(error.amax() <= allowed || by_correlations(), "{:e} for {defect:e}", error.amax());
        }
    });
    assert!(taken.get() >= 30, "only {} posteriors met the rule", taken.get());
}

#[test]
fn the_reported_matrices_are_sampled() {
    fn check<F: Real>(matrix: &Matrix, allowed: f64) {
        let error = error::<F>(matrix, None).amax();
        assert!(error <= allowed, "{error:e} is above {allowed:e}");
    }
    let square = |entries: [f64; 9]| Matrix::from_row_slice(3, 3, &entries);
    check::<f32>(&posterior::<f32>(50, &[0.0]), 4e-6);
    check::<f64>(&square([1.0, 0.0, 0.0, 0.0, 1e-16, 2e-16, 0.0, 2e-16, 1e-16]), 1e-14);
    check::<f64>(&square([1e12, 0.0, 0.0, 0.0, 1e-12, 2e-12, 0.0, 2e-12, 1e-12]), 1e-2);
    let printed =
        [1.53394, 1.22232, 2.78342, 1.22232, 0.974014, 2.21157, 2.78342, 2.21157, 9.86881];
    check::<f64>(&square(printed), 5e-7);
    check::<f32>(&square([1.0, 0.537, -0.6059, 0.537, 1.0, 0.3458, -0.6059, 0.3458, 1.0]), 3e-4);
    let singular = correlations(30, 10, &mut Sampler::new(1));
    check::<f32>(&to_decimals(&singular, 4), 5e-4);
    check::<f64>(&to_decimals(&singular, 8), 5e-8);
    check::<f64>(&singular.map(|entry| f64::from(3.7 * entry as f32)), 2e-6);
}

fn rounded_low_rank_correlations_are_sampled_at_any_scale<F: Real>() {
    proptest!(seeded(60), |(n in 2..90_usize, rank in 1..60_usize, more in 0..4, reach in 0.0..1.0_f64, seed: u64)| {
        let mut rng = Sampler::new(seed);
        let rounded = to_decimals(&correlations(n, rank, &mut rng), more + if F::BITS == 32 { 4 } else { 5 });
        let scales: Vec<f64> = (0..n).map(|_| (40.0 * reach * rng.random_range(-1.0..1.0_f64)).exp2()).collect();
        let matrix = rounded.map_with_location(|i, j, entry| entry * scales[i] * scales[j]);
        let allowed = 4.0 * spectrum(&rounded).0 + unrepaired::<F>();
        let error = error::<F>(&matrix, None);
        let (absolute, error) = (error.amax(), relative(error, &matrix).amax());
        // A matrix that meets both rules may be repaired for the sake of its large entries.
        let by_the_whole = absolute <= 5.0 * share_of_the_whole::<F>() * spectrum(&matrix).1 && error <= 11.0 * rounding::<F>();
        prop_assert!(error <= allowed || by_the_whole, "{error} is above {allowed}");
    });
}

fn the_worst_case_of_each_rule_is_taken<F: Real>() {
    for n in [2, 3, 33, 150] {
        // Components that sum to 0, with every correlation then moved the wrong way.
        let least = -1.0 / (n - 1) as f64;
        let moved = |by: f64| Matrix::from_fn(n, n, |i, j| if i == j { 1.0 } else { least - by });
        let allowed = 1.1 * n as f64 * rounding::<F>();
        assert!(error::<F>(&moved(rounding::<F>()), None).amax() <= allowed, "{n}");
        assert!(build::<F>(&moved(10.0 * rounding::<F>()), None).is_err(), "{n}");

        let mut lopsided = moved(0.0);
        lopsided[(0, 1)] += rounding::<F>();
        lopsided[(1, 0)] -= rounding::<F>();
        assert!(error::<F>(&lopsided, None).amax() <= 2.0 * rounding::<F>(), "{n}");

        // Eigenvalues n - 1 and 0, and then a negative variance, whose covariances are noise too.
        let defect = share_of_the_whole::<F>() * (n - 1) as f64;
        let with = |variance: f64| {
            Matrix::from_fn(n, n, |i, j| {
                if i + j == 0 { variance } else { f64::from(i * j > 0).max(F::EPS) }
            })
        };
        assert!(error::<F>(&with(-defect), None).amax() <= 2.2 * defect, "{n}");
        let message = build::<F>(&with(-2.0 * defect), None).unwrap_err().to_string();
        assert!(
            message.contains("[0][0] = -") && message.contains("to every variance"),
            "{message}"
        );
    }
}

fn small_variances_beside_a_posterior_keep_their_accuracy<F: Real>() {
    let mut matrix = posterior::<F>(51, &[0.0, 0.52]).resize(54, 54, 0.0);
    matrix[(25, 25)] = -100.0 * F::EPS;
    let small = Matrix::from_row_slice(2, 2, &[1e-24, 0.9e-24, 0.9e-24, 1e-24]);
    matrix.view_mut((51, 51), (2, 2)).copy_from(&small);
    let error = error::<F>(&matrix, None);
    assert!(error.amax() <= 400.0 * F::EPS, "{} epsilons", error.amax() / F::EPS);
    assert_eq!(error.row(53).amax(), 0.0);
    assert!(error.view((51, 51), (2, 2)).amax() <= 1e-24 * F::EPS.sqrt() * 100.0);
}

fn truly_indefinite_matrices_are_refused_with_a_remedy_that_works<F: Real>() {
    proptest!(seeded(40), |(n in 3..70_usize, size in -2.0..-1.1_f64, seed: u64)| {
        // Three components that contradict each other, among sound ones.
        let mut matrix = correlations(n, 4 * n, &mut Sampler::new(seed)).scale(0.1);
        matrix.fill_diagonal(1.0);
        for (i, j) in [(0, 1), (0, 2), (1, 2)] {
            matrix[(i, j)] = -0.5 - 10_f64.powf(size) / 2.0;
            matrix[(j, i)] = matrix[(i, j)];
        }
        let (defect, message) = (spectrum(&matrix).0, build::<F>(&matrix, None).unwrap_err().to_string());
        prop_assert!(message.contains("`with_tolerance`") && !message.contains('['), "{message}");
        let named: f64 = message.rsplit(' ').next().unwrap().parse().unwrap();
        prop_assert!((defect..1.1 * defect).contains(&named), "{message}, for {defect}");
        prop_assert!(error::<F>(&matrix, Some(named)).amax() <= named);
        prop_assert!(build::<F>(&matrix, Some(defect / 20.0)).is_err());
    });
}

fn a_tolerance_keeps_the_variances_and_the_sound_correlations<F: Real>() {
    proptest!(seeded(30), |(n in 3..50_usize, rank in 1..20_usize, seed: u64)| {
        let mut rng = Sampler::new(seed);
        let mut typed = to_decimals(&correlations(n, rank, &mut rng), 2).resize(n + 2, n + 2, 0.0);
        typed.view_mut((n, n), (2, 2)).copy_from_slice(&[1.0, 0.5, 0.5, 1.0]);
        let matrix = typed.map_with_location(|i, j, entry| entry * 2_f64.powi((i + j) as i32));
        let error = relative(error::<F>(&matrix, Some(0.005)), &matrix);
        let defect = spectrum(&typed).0;
        prop_assert!(error.diagonal().amax() <= 1000.0 * F::EPS);
        prop_assert!(error.amax() <= defect + unrepaired::<F>());
        prop_assert!(error[(n, n + 1)].abs() <= 2.0 * defect * defect + 2e-4);
    });
}

fn extreme_scales_give_finite_samples_or_an_error<F: Real>() {
    let sizes = [0.0, F::TINY, 1e9 * F::TINY, F::EPS, 1.0, 1.000_001, F::MAX / 1e5, F::MAX];
    let mut rng = Sampler::new(1);
    for _ in 0..3000 {
        let sign = |rng: &mut Sampler| if rng.random_ratio(1, 8) { -1.0 } else { 1.0 };
        let mut matrix =
            Matrix::from_fn(3, 3, |_, _| sign(&mut rng) * sizes[rng.random_range(0..8)]);
        matrix.fill_upper_triangle_with_lower_triangle();
        for tolerance in [0.0, 0.5, F::MAX] {
            match build::<F>(&matrix, Some(tolerance)) {
                Ok(normal) => assert!(
                    draw(&mut rng, &normal, 30).iter().all(|x| x.get().is_finite()),
                    "{matrix}"
                ),
                Err(error) => assert!(!error.to_string().contains("NaN"), "{error}: {matrix}"),
            }
        }
    }
}

/// What a refusal says to add to every variance.
fn jitter(error: Error) -> f64 {
    let message = error.to_string();
    message.split_once("add ").unwrap().1.split(' ').next().unwrap().parse().unwrap()
}

fn the_jitter_of_a_refusal_works_and_is_near_the_defect<F: Real>() {
    let refused = std::cell::Cell::new(0);
    proptest!(seeded(150), |(n in 2..90_usize, rank in 1..100_usize, size in 0.0..1.0_f64, reach in 0.0..8.0_f64, seed: u64)| {
        let mut rng = Sampler::new(seed);
        let scales: Vec<f64> = (0..n).map(|_| rng.random_range(-reach..=reach).exp2()).collect();
        let noise = Matrix::from_fn(n, n, |_, _| rng.normal(0.0, F::EPS.powf(size)));
        let sound = correlations(n, rank, &mut rng).map_with_location(|i, j, entry| entry * scales[i] * scales[j]);
        let matrix = (sound + (&noise + noise.transpose())).map(|entry| F::of(entry).get());
        let (defect, largest) = spectrum(&matrix);
        if let Err(error) = build::<F>(&matrix, None) {
            refused.set(refused.get() + 1);
            prop_assert!(defect > share_of_the_whole::<F>() * largest, "{error}");
            prop_assert!((defect..3.1 * defect).contains(&jitter(error)), "{error}, for {defect:e}");
            let mended = matrix + Matrix::identity(n, n) * jitter(error);
            prop_assert!(build::<F>(&mended, None).is_ok(), "{error}");
        }
    });
    assert!(refused.get() >= 30, "only {} were refused", refused.get());
}

/// The three variances of the size of rounding contradict each other. The last two are sound.
fn the_tolerance_of_a_refusal_works_at_any_scale<F: Real>() {
    let (mut rng, mut named) = (Sampler::new(1), 0);
    for case in 0..3000 {
        let (n, size) = (3 + case % 6, 10_f64.powf(rng.random_range(-4.5..-1.5)));
        let scales: Vec<f64> = (0..n).map(|_| rng.random_range(-3.0..3.0_f64).exp2()).collect();
        let noise = Matrix::from_fn(n, n, |_, _| rng.normal(0.0, size));
        let matrix = (correlations(n, 1 + case % 5, &mut rng) + (&noise + noise.transpose()))
            .map_with_location(|i, j, entry| entry * (scales[i] * scales[j]));
        let message = build::<F>(&matrix, None).err().map(|error| error.to_string());
        if let Some((_, tolerance)) = message.as_ref().and_then(|text| text.split_once("given ")) {
            named += 1;
            assert!(build::<F>(&matrix, tolerance.parse().ok()).is_ok(), "{case}: {message:?}");
        }
    }
    assert!(named > 1000, "only {named} refusals named one");
}

fn a_small_variance_is_left_alone_beside_small_ones_that_are_noise<F: Real>() {
    let matrix = Matrix::from_fn(6, 6, |i, j| match (i.max(j), i.min(j)) {
        (0, 0) => 1.0,
        (1..=3, 1..=3) => F::EPS * if i == j { 4.0 } else { -3.6 },
        (4, 4) | (5, 5) => 1e-24,
        (4, 0) => 0.5e-12,
        (5, 4) => 0.25e-24,
        _ => 0.0,
    });
    let error = error::<F>(&matrix, None);
    assert!(error.amax() <= 32.0 * F::EPS);
    assert!(error.view((4, 4), (2, 2)).amax() <= 1e-24 * 16.0 * F::EPS, "{error}");
}

#[test]
fn an_exactly_observed_component_is_constant() {
    for p in (1..=1000).map(|tenths| f64::from(tenths) / 10.0) {
        let variance = p - (p / p.sqrt()).powi(2);
        let mut z = [1.0; 2];
        MultivariateNormal::correlate_each(&mut z, 2, &[0.0; 2], &[variance, 0.0, 0.0, 0.1])
            .unwrap();
        assert_eq!(z, [variance.max(0.0).sqrt(), 0.1_f64.sqrt()], "{p}");
    }
}

#[test]
fn a_large_variance_excuses_no_defect_that_it_is_linked_to() {
    for entries in [[1e4, 1e-3, 1e-3, -1.0], [1e4, 50.0, 50.0, 0.01_f32]] {
        assert_eq!(
            MultivariateNormal::new(&[0.0; 2], &entries).unwrap_err().kind(),
            ErrorKind::NotDefinite
        );
    }
    assert!(MultivariateNormal::new(&[0.0; 2], &[1e4, 0.05, 0.05, 1e-8]).is_err());
    let one_triangle = [1.0, 0.0, 0.0, 0.9, 1.0, 0.0, 0.0, 0.0, 7e4_f32];
    assert_eq!(
        MultivariateNormal::new(&[0.0; 3], &one_triangle).unwrap_err().kind(),
        ErrorKind::NotSymmetric
    );
}

#[test]
fn a_tolerance_is_recommended_only_where_it_can_be_given_and_is_small() {
    for (entries, is_small) in [
        ([1.0, 1.01, 1.01, 1.0], true),
        ([1.0, 2.0, 2.0, 1.0], false),
        ([1.0, 0.5, 0.51, 1.0], true),
        ([1.0, 0.0, 0.9, 1.0], false),
    ] {
        let recommends = |error: Error| error.to_string().contains("with_tolerance");
        assert_eq!(recommends(MultivariateNormal::new(&[0.0; 2], &entries).unwrap_err()), is_small);
        assert!(!recommends(
            MultivariateNormal::correlate_each(&mut [0.0; 2], 2, &[0.0; 2], &entries).unwrap_err()
        ));
    }
}

#[test]
fn a_matrix_is_judged_by_its_own_type() {
    let rough = [1.0, 1.00005, 1.00005, 1.0_f32];
    let mut z = [1.0, 0.0_f64];
    MultivariateNormal::new_mixed(&[0.0; 2], &rough).unwrap().correlate(&mut z);
    assert_eq!(z, [1.0; 2]);
    assert!(MultivariateNormal::<f32>::new_mixed(&[0.0; 2], &rough.map(f64::from)).is_err());
    let error = MultivariateNormal::<f32>::new_mixed(&[0.0], &[1e80]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Overflow);

    let precision = [2e6 + 1.0, 2e6, 2e6, 2e6 + 1.0];
    let call = MultivariateNormal::correlate_canonical_mixed(
        &mut z,
        2,
        &[0.0; 2],
        &precision.map(|x| x as f32),
    );
    assert_eq!(call.unwrap_err().kind(), ErrorKind::NotDefinite);
    let mut z = [1.0, 0.0_f32];
    MultivariateNormal::correlate_canonical_mixed(&mut z, 2, &[0.0; 2], &precision).unwrap();
    assert!((z[0] - 0.5_f32.sqrt()).abs() < 1e-6, "{z:?}");
}

fn a_large_variance_excuses_no_defect_elsewhere<F: Real>() {
    let large = if F::BITS == 32 { 1e4 } else { 1e10 };
    for (entries, kind) in [
        ([large, 0.0, 0.0, 0.0, 1.0, 0.9, 0.0, 0.0, 1.0], ErrorKind::NotSymmetric),
        ([large, 1.0, 1.0, 0.0, 1.0, 0.9, 0.0, 0.0, 1.0], ErrorKind::NotSymmetric),
        ([large, 0.0, 0.0, 0.0, 1.0, 1.5, 0.0, 1.5, 1.0], ErrorKind::NotDefinite),
        ([large, 0.0, 0.0, 0.0, -1.0, 0.0, 0.0, 0.0, 1.0], ErrorKind::NotDefinite),
    ] {
        for matrix in
            [Matrix::from_row_slice(3, 3, &entries), Matrix::from_vec(3, 3, entries.into())]
        {
            assert_eq!(build::<F>(&matrix, None).unwrap_err().kind(), kind, "{matrix}");
            let precision =
                MultivariateNormal::from_precision(&[F::of(0.0); 3], &narrowed::<F>(&matrix));
            assert_eq!(precision.unwrap_err().kind(), kind, "{matrix}");
        }
    }
}

/// The difference has the variance `2 (1 - r)`. A constant beside the pair makes the matrix singular.
fn a_correlation_next_to_1_keeps_its_difference<F: Real>() {
    let r = f64::from(1.0 - 5e-7_f32);
    for third in [1.0, 0.0] {
        let matrix = Matrix::from_row_slice(3, 3, &[1.0, r, 0.0, r, 1.0, 0.0, 0.0, 0.0, third]);
        let mut z = [0.0, 1.0, 0.0].map(F::of);
        build::<F>(&matrix, None).unwrap().correlate(&mut z);
        assert!(((z[1].get() - z[0].get()) / (2.0 * (1.0 - r)).sqrt() - 1.0).abs() < 1e-6, "{z:?}");
    }
}

#[test]
fn an_f64_factor_serves_f32_samples() {
    let covariance = [1_336_227.01, -1_336_226.98, -1_336_226.98, 1_336_227.07];
    let normal = MultivariateNormal::new(&[0.0; 2], &covariance).unwrap().to_f32().unwrap();
    let mut z = [0.0, 1.0];
    normal.correlate(&mut z);
    assert!(((z[0] + z[1]).powi(2) - 0.12).abs() < 1e-6, "{z:?}");
    let wide = MultivariateNormal::new(&[0.0], &[1e80]).unwrap();
    assert_eq!(wide.to_f32().unwrap_err().kind(), ErrorKind::Overflow);
}
