//! Standard normals from anywhere, turned into vectors in place.

use crate::common::*;
use nalgebra::DMatrix;
use proptest::prelude::*;
use simd_normal::*;

for_both_types!(
    both_layouts_have_the_bits_of_a_fill,
    a_batch_of_covariances_has_the_bits_of_their_distributions,
    a_canonical_batch_is_that_of_the_inverses_and_has_the_bits_of_its_parts,
    a_batch_takes_and_refuses_what_the_constructors_do,
    a_singular_covariance_is_seen_whatever_its_pivots,
    no_matrix_of_a_batch_vouches_for_another,
    one_precision_gives_many_vectors_the_bits_of_each_alone,
    only_definite_matrices_are_taken_and_the_rest_are_listed,
    a_refusal_names_the_item_and_changes_nothing,
);

type InPlace<F> = fn(&mut [F], usize, &[F], &[F]) -> Result<(), Error>;

fn normals<F: Real>(rng: &mut Sampler, len: usize) -> Vec<F> {
    draw(rng, &standard(Method::Auto), len)
}

/// `X Xᵀ` for a random `X` of `rank` columns, as asymmetric as rounding leaves a product.
fn product<F: Real>(rng: &mut Sampler, n: usize, rank: usize) -> Vec<F> {
    let x = DMatrix::from_vec(n, rank, normals::<f64>(rng, n * rank));
    (&x * x.transpose()).iter().map(|entry| F::of(entry * rng.normal(1.0, F::EPS / 2.0))).collect()
}

/// Sizes on both sides of each block's edge, and most often the small ones.
fn dimensions() -> impl Strategy<Value = usize> {
    prop_oneof![3 => 1..18_usize, 1 => 18..70_usize]
}

/// Item `index`, or the only one.
fn item<F>(items: &[F], len: usize, index: usize) -> &[F] {
    &items[index * len % items.len()..][..len]
}

fn both_layouts_have_the_bits_of_a_fill<F: Real>() {
    proptest!(seeded(60), |(n in dimensions(), count in 0..200_usize, seed: u64)| {
        let mut rng = Sampler::new(seed);
        let normal = MultivariateNormal::new(&normals::<F>(&mut rng, n), &product(&mut rng, n, 2 * n)).unwrap();
        let filled = draw(&mut rng.clone(), &normal, n * count);
        let planes = |z: &[F]| (0..z.len()).map(|at| z[at % count * n + at / count]).collect::<Vec<_>>();
        let mut z = normals::<F>(&mut rng, n * count);
        let mut planar = planes(&z);
        normal.correlate(&mut z);
        normal.correlate_planar(&mut planar);
        prop_assert!(bits(&z) == bits(&filled) && bits(&planar) == bits(&planes(&filled)));
    });
}

fn a_batch_of_covariances_has_the_bits_of_their_distributions<F: Real>() {
    proptest!(seeded(150), |(n in dimensions(), count in 1..20_usize, shared: [bool; 2], seed: u64)| {
        let (mut rng, [vectors, matrices]) = (Sampler::new(seed), shared.map(|one| if one { 1 } else { count }));
        let means = normals::<F>(&mut rng, n * vectors);
        let rank = |index: usize| if index % 5 == 3 { n / 2 } else { 2 * n };
        let covariances: Vec<F> = (0..matrices).flat_map(|index| product(&mut rng, n, rank(index))).collect();
        let mut expected = normals::<F>(&mut rng, n * count);
        let mut z = expected.clone();
        MultivariateNormal::correlate_each(&mut z, n, &means, &covariances).unwrap();
        for (index, z) in expected.chunks_mut(n).enumerate() {
            MultivariateNormal::new(item(&means, n, index), item(&covariances, n * n, index)).unwrap().correlate(z);
        }
        prop_assert!(bits(&z) == bits(&expected));
    });
}

fn a_canonical_batch_is_that_of_the_inverses_and_has_the_bits_of_its_parts<F: Real>() {
    proptest!(seeded(150), |(n in dimensions(), count in 1..20_usize, shared: [bool; 2], seed: u64)| {
        let (mut rng, [vectors, matrices]) = (Sampler::new(seed), shared.map(|one| if one { 1 } else { count }));
        let terms = normals::<F>(&mut rng, n * vectors);
        let precisions: Vec<F> = (0..matrices).flat_map(|_| product(&mut rng, n, 3 * n + 10)).collect();
        let normals = normals::<F>(&mut rng, n * count);
        let mut batch = normals.clone();
        MultivariateNormal::correlate_canonical(&mut batch, n, &terms, &precisions).unwrap();
        for (index, sample) in batch.chunks(n).enumerate() {
            let (z, term, precision) = (item(&normals, n, index), item(&terms, n, index), item(&precisions, n * n, index));
            let wide = |values: &[F]| DMatrix::from_vec(n, values.len() / n, widened(values.to_vec()));
            let inverse = wide(precision).try_inverse().unwrap();
            let (mean, noise) = (&inverse * wide(term), inverse.cholesky().unwrap().l() * wide(z));
            // The condition number is about 14.
            prop_assert!((wide(sample) - &mean - &noise).amax() <= 64.0 * F::EPS * (mean.amax() + noise.amax()));

            let mut alone = z.to_vec();
            MultivariateNormal::correlate_canonical(&mut alone, n, term, precision).unwrap();
            prop_assert!(bits(&alone) == bits(sample));
        }
    });
}

fn a_batch_takes_and_refuses_what_the_constructors_do<F: Real>() {
    let outcomes = std::cell::Cell::new([0; 2]);
    proptest!(seeded(1500), |(n in 2..20_usize, size in -2.0..18.0_f64, flaw in 0..3_usize, seed: u64)| {
        let (mut rng, zeros) = (Sampler::new(seed), vec![F::of(0.0); n]);
        let mut matrix = product::<F>(&mut rng, n, if flaw == 2 { n } else { n - 1 });
        let (at, sign) = [(0, 1.0), (0, -1.0), (1, 1.0)][flaw];
        matrix[at] = F::of(matrix[at].get() + sign * 0.1_f64.powf(size));
        let calls: [(InPlace<F>, _); 2] = [
            (MultivariateNormal::correlate_each, MultivariateNormal::new(&zeros, &matrix)),
            (MultivariateNormal::correlate_canonical, MultivariateNormal::from_precision(&zeros, &matrix)),
        ];
        for (call, made) in calls {
            let (made, alone) = (made.map(drop), call(&mut zeros.clone(), n, &zeros, &matrix));
            // Only a constructor goes on to recommend a tolerance.
            let message = |outcome: Result<(), Error>| outcome.err().map_or(String::new(), |error| error.to_string());
            prop_assert!(alone.is_ok() == made.is_ok() && message(made).starts_with(&message(alone)));
            let batch = call(&mut zeros.repeat(8), n, &zeros, &matrix.repeat(8));
            prop_assert_eq!(batch.map_err(|error| error.kind()), made.map_err(|error| error.kind()));
            outcomes.update(|[taken, refused]| if made.is_ok() { [taken + 1, refused] } else { [taken, refused + 1] });
        }
    });
    assert!(outcomes.get().iter().all(|&count| count > 500), "{outcomes:?}");
}

/// Every pivot of Kahan's matrix is large, though its least eigenvalue is far below rounding.
fn a_singular_covariance_is_seen_whatever_its_pivots<F: Real>() {
    for (n, below) in [(16, -5.0), (60, -1.0)] {
        let lower = DMatrix::from_fn(n, n, |i, j| if j < i { below } else { f64::from(i == j) });
        let matrix: Vec<F> =
            (&lower * lower.transpose()).iter().map(|&entry| F::of(entry)).collect();
        let mut z = vec![F::of(0.0); n];
        assert!(!MultivariateNormal::new(&z, &matrix).unwrap().is_definite());
        let error =
            MultivariateNormal::correlate_canonical(&mut z, n, &vec![F::of(0.0); n], &matrix);
        assert_eq!(error.unwrap_err().kind(), ErrorKind::NotDefinite);
    }
}

fn one_precision_gives_many_vectors_the_bits_of_each_alone<F: Real>() {
    proptest!(seeded(40), |(n in dimensions(), count in 1..300_usize, shared: bool, spoilt in 0..900_usize, seed: u64)| {
        let mut rng = Sampler::new(seed);
        let (terms, precision) = (normals::<F>(&mut rng, if shared { n } else { n * count }), product::<F>(&mut rng, n, 3 * n));
        let mut batch = normals::<F>(&mut rng, n * count);
        batch.iter_mut().skip(spoilt * n).take(1).for_each(|z| *z = F::of(f64::INFINITY));
        let mut alone = batch.clone();
        MultivariateNormal::correlate_canonical(&mut batch, n, &terms, &precision).unwrap();
        for (index, z) in alone.chunks_mut(n).enumerate() {
            MultivariateNormal::correlate_canonical(z, n, item(&terms, n, index), &precision).unwrap();
        }
        prop_assert!(batch.iter().zip(&alone).all(|(a, b)| a == b || a.get().is_nan() && b.get().is_nan()));
    });
}

/// The matrices are `f64`, whatever the samples are.
fn only_definite_matrices_are_taken_and_the_rest_are_listed<F: Real>() {
    proptest!(seeded(60), |(n in dimensions(), count in 2..30_usize, seed: u64)| {
        let mut rng = Sampler::new(seed);
        let mut means = normals::<F>(&mut rng, n * count);
        means[seed as usize % (n * count)] = F::of(f64::NAN);
        let rank = |index: usize| if index % 5 == 3 { n / 2 } else { 2 * n };
        let covariances: Vec<f64> = (0..count).flat_map(|index| product(&mut rng, n, rank(index))).collect();
        let mut expected = normals::<F>(&mut rng, n * count);
        let mut z = expected.clone();
        let left = MultivariateNormal::correlate_definite(&mut z, n, &means, &covariances).unwrap();
        for (index, z) in expected.chunks_mut(n).enumerate() {
            let made = MultivariateNormal::new_mixed(item(&means, n, index), item(&covariances, n * n, index));
            let definite = made.ok().filter(MultivariateNormal::is_definite);
            prop_assert_eq!(left.contains(&index), definite.is_none());
            definite.inspect(|normal| normal.correlate(z));
        }
        prop_assert!(bits(&z) == bits(&expected));
    });
}

fn no_matrix_of_a_batch_vouches_for_another<F: Real>() {
    for (place, entry) in (0..17).flat_map(|place| [(place, 1.0), (place, 0.0)]) {
        let mut matrices = [[4.0, 0.0, 0.0, 4.0].map(F::of); 17];
        matrices[place] = [F::of(entry); 4];
        let mut z = [[1.5, -0.25].map(F::of); 17];
        let (flat, mean) = (z.as_flattened_mut(), [F::of(0.0); 2]);
        MultivariateNormal::correlate_each(flat, 2, &mean, matrices.as_flattened()).unwrap();
        let mut expected = [[3.0, -0.5].map(F::of); 17];
        expected[place] = [F::of(1.5 * entry); 2];
        assert_eq!(z, expected);
    }
}

fn a_refusal_names_the_item_and_changes_nothing<F: Real>() {
    let (each, canonical): (InPlace<F>, InPlace<F>) =
        (MultivariateNormal::correlate_each, MultivariateNormal::correlate_canonical);
    let (ones, identities) = (vec![1.0; 40], [1.0, 0.0, 0.0, 1.0].repeat(20));
    let with = |items: &[f64], at: usize, value: f64| {
        let mut items = items.to_vec();
        items[at] = value;
        items
    };
    for (call, n, vectors, matrices, expected) in [
        (each, 2, &ones, &with(&identities, 51, -1.0), "at index 12: covariance is indefinite"),
        (each, 2, &ones, &with(&identities, 77, 0.5), "at index 19: covariance is not symmetric"),
        (each, 2, &ones, &with(&identities, 36, f64::NAN), "at index 9: covariance[0][0] must be"),
        (each, 2, &with(&ones, 21, f64::NAN), &identities, "at index 10: mean[1] must be finite"),
        (each, 2, &with(&ones, 39, f64::NAN), &identities[..4].to_vec(), "at index 19: mean[1]"),
        (each, 2, &ones, &vec![1.0, 2.0, 2.0, 1.0], "covariance is indefinite"),
        (canonical, 2, &ones, &with(&identities, 51, 0.0), "at index 12: precision is singular"),
        (canonical, 2, &with(&ones, 2, f64::INFINITY), &identities, "at index 1: linear[0] must"),
        (canonical, 2, &vec![F::MAX; 2], &with(&identities, 44, 0.5), "at index 11: samples would"),
        (
            canonical,
            2,
            &with(&ones, 22, F::MAX),
            &vec![0.5, 0.0, 0.0, 1.0],
            "at index 11: samples would",
        ),
        (each, 0, &ones, &identities, "wrong shape: dimension is 0"),
        (each, 3, &ones, &identities, "wrong shape: z has length 40, which is not a multiple of"),
        (each, 2, &ones[..4].to_vec(), &identities, "wrong shape: means has length 4, but needs 2"),
        (canonical, 2, &ones, &ones, "wrong shape: precisions has length 40, but needs 4"),
    ] {
        let typed = |values: &[f64]| values.iter().map(|&value| F::of(value)).collect::<Vec<_>>();
        let before = normals::<F>(&mut Sampler::new(1), 40);
        let mut z = before.clone();
        let message = call(&mut z, n, &typed(vectors), &typed(matrices)).unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
        assert_eq!(bits(&z), bits(&before), "{message}");
    }
    assert!(each(&mut [], 3, &[], &[]).is_ok() && canonical(&mut [], 3, &[], &[]).is_ok());
    assert_eq!(each(&mut [], usize::MAX / 8, &[], &[]).unwrap_err().kind(), ErrorKind::WrongShape);
}

/// Independent components take a matrix past 16 dimensions, and so to the code for large ones.
#[test]
fn small_and_large_precisions_round_alike() {
    proptest!(seeded(50), |(n in 1..17_usize, seed: u64)| {
        let mut rng = Sampler::new(seed);
        let small = DMatrix::from_vec(n, n, product::<f64>(&mut rng, n, 2 * n));
        let mut large = DMatrix::identity(n + 16, n + 16);
        large.view_mut((0, 0), (n, n)).copy_from(&small);
        let (terms, mut padded) = (normals::<f64>(&mut rng, n + 16), normals::<f64>(&mut rng, n + 16));
        let mut z = padded[..n].to_vec();
        MultivariateNormal::correlate_canonical(&mut z, n, &terms[..n], small.as_slice()).unwrap();
        MultivariateNormal::correlate_canonical(&mut padded, n + 16, &terms, large.as_slice()).unwrap();
        prop_assert_eq!(z, &padded[..n]);
    });
}

#[test]
#[should_panic(expected = "z has length 3, which is not a multiple of the dimension 2")]
fn part_of_a_vector_is_refused() {
    MultivariateNormal::new(&[0.0; 2], &[1.0; 4]).unwrap().correlate_planar(&mut [0.0; 3]);
}
