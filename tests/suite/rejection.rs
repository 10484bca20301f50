//! The truncated normal by rejection, against mpmath and on hard intervals.

#![cfg(feature = "rand")]

use crate::common::cells::{Cells, TRUNCATED};
use crate::common::checks::{Check, assert_pass, count_p, failures, sum_p, uniform_p};
use crate::common::stuck::Stuck;
use crate::common::*;
use rand::rngs::SmallRng;
use rand::{Rng, RngExt, SeedableRng};
use simd_normal::*;

const INF: f64 = f64::INFINITY;
const LEN: usize = 1 << 21;

for_both_types!(
    a_fill_gives_what_its_words_give_one_at_a_time,
    known_means_hold,
    extreme_intervals_keep_their_shape,
    a_narrow_interval_is_even_down_to_two_floats,
    a_generator_that_is_stuck_gives_a_value,
);

fn checks_of(samples: impl Fn([f64; 2], Sampler) -> Vec<f64>) -> Vec<Check> {
    let of = |(id, mut cells): (u64, Cells)| {
        let drawn = samples([cells.parameters[0], cells.parameters[1]], Sampler::stream(0, id));
        cells.count(&drawn);
        if drawn.is_empty() { Vec::new() } else { cells.checks() }
    };
    (0..).zip(Cells::all(TRUNCATED)).flat_map(of).collect()
}

#[test]
fn each_side_of_each_seam_fits_its_law() {
    // A mean and a deviation that move no seam in rounding.
    let checks = checks_of(|[low, high], mut sampler| {
        let scaled = draw(
            &mut sampler,
            &by_rejection::<f64>([8.0, 4.0, 8.0 + 4.0 * low, 8.0 + 4.0 * high]),
            LEN,
        );
        scaled.into_iter().map(|x| (x - 8.0) / 4.0).collect()
    });
    assert_pass("rejection", &checks);
}

#[test]
fn the_cells_see_a_mean_that_is_a_little_off() {
    let mut cells = Cells::of(TRUNCATED, &[1.0, 2.0]).unwrap();
    cells.count(&draw(&mut Sampler::new(0), &by_rejection([0.03, 1.0, 1.0, 2.0]), LEN));
    assert!(!failures(&cells.checks()).is_empty());
}

/// The words count up from one whose normal misses, so the later tries have only that to go by.
#[test]
fn the_later_tries_alone_fit_the_law() {
    let checks = checks_of(|[low, high], mut sampler| {
        let misses = |word: u64| {
            let z: f64 = Stuck([word]).sample(StandardNormal);
            let z = if low >= 0.0 {
                z.abs()
            } else if high <= 0.0 {
                -z.abs()
            } else {
                z
            };
            (z < low - 1e-3 || z > high + 1e-3) && word & 1023 >= 3
        };
        let tries_a_normal = high - low >= 2.0 && low.max(-high) <= 3.0;
        let first = (0..100_000).map(|_| sampler.next_u64()).find(|&word| misses(word));
        let Some(first) = first.filter(|_| tries_a_normal) else { return Vec::new() };
        let distribution = by_rejection::<f64>([0.0, 1.0, low, high]);
        (0..LEN as u64 / 4).map(|count| Stuck([first ^ count << 10]).sample(distribution)).collect()
    });
    assert!(checks.len() >= 3 * 8);
    assert_pass("later tries", &checks);
}

/// The least words are the far tail of the first exponential, where `e^-t` of the mass lies beyond `t`.
#[test]
fn the_tail_is_not_cut() {
    let far = by_rejection::<f64>([-1e9, 1.0, 0.0, INF]);
    for bits in 1..64 {
        let t = Stuck([1 << bits]).sample(far) * 1e9;
        let expected = -((2_f64.powi(bits) + 0.5) / 2_f64.powi(64)).ln();
        assert!((t - expected).abs() < 1e-3, "{bits}: {t}");
    }
    assert!(Stuck([0]).sample(by_rejection::<f64>([0.0, 1.0, 0.0, INF])) > 9.0);
}

fn a_fill_gives_what_its_words_give_one_at_a_time<F: Real>() {
    for cells in Cells::all(TRUNCATED) {
        let distribution = by_rejection::<F>([0.0, 1.0, cells.parameters[0], cells.parameters[1]]);
        let mut words = Sampler::new(1);
        let expected: Vec<F> = (0..20_000).map(|_| words.sample(distribution)).collect();
        for mut sampler in samplers(1) {
            assert_eq!(bits(&draw(&mut sampler, &distribution, expected.len())), bits(&expected));
            assert_eq!(sampler, words);
        }
    }
}

fn known_means_hold<F: Real>() {
    let rows = [
        ([0.0, 1.0, 10.0, 11.0], 10.098068),
        ([0.0, 1.0, 5.5, 1e6], 5.671410),
        ([0.0, 1.0, -INF, -40.0], -40.024969),
        ([0.5382424, 0.05, 0.80921564, 0.86921564], 0.8178645),
        ([-1e9, 1.0, 0.0, INF], 1e-9),
        ([1e30, 1.0, -INF, 0.0], -1e-30),
        ([10.0, 1e-4, -5e6, F::MAX], 10.0),
    ];
    let p_values = rows.map(|(parameters, mean)| {
        let samples = widened(draw(&mut Sampler::new(0), &by_rejection::<F>(parameters), 400_000));
        let (n, errors) = (samples.len() as f64, samples.iter().map(|x| x - mean));
        sum_p(errors.clone().sum(), n, errors.map(|x| x * x).sum::<f64>() / n)
    });
    assert_pass("means", &[Check::of("means", p_values)]);
}

fn extreme_intervals_keep_their_shape<F: Real>() {
    let drawn =
        |parameters| widened(draw(&mut Sampler::new(2), &by_rejection::<F>(parameters), 1000));
    let normals = widened(
        draw(&mut Sampler::new(2), &standard::<f64>(Method::Ziggurat), 1000)
            .into_iter()
            .map(F::of)
            .collect(),
    );
    assert_eq!(drawn([0.0, 1.0, -F::MAX, F::MAX]), normals);
    assert_eq!(drawn([3.0, 0.0, 3.0, 4.0]), [3.0; 1000]);
    for sigma in [F::TINY, F::TINY.sqrt()] {
        assert_eq!(drawn([0.5, sigma, 1.0, 2.0]), [1.0; 1000]);
    }
    // Scaling by a power of two scales the samples, though the width overflows.
    let most = (F::MAX.log2().round() - 1.0).exp2();
    for parameters in [[0.0, 1.0, -1.0, 1.5], [0.0, 1.5, -1.0, 1.0], [-0.5, 0.125, 1.0, 1.25]] {
        let scaled: Vec<f64> = drawn(parameters).into_iter().map(|x| x * most).collect();
        assert_eq!(drawn(parameters.map(|x| x * most)), scaled);
    }
}

fn a_narrow_interval_is_even_down_to_two_floats<F: Real>() {
    let drawn =
        |parameters| widened(draw(&mut Sampler::new(3), &by_rejection::<F>(parameters), 100_000));
    let halves =
        [(1.0, 1.0 + F::EPS), (0.0, F::TINY), (-2.0 - 2.0 * F::EPS, -2.0)].map(|(low, high)| {
            let samples = drawn([0.0, 1.0, low, high]);
            assert!(samples.iter().all(|&x| x == low || x == high));
            count_p(samples.iter().filter(|&&x| x == low).count() as u64, 1e5, 0.5)
        });
    let flat = [[5.0, 1.0, 0.0, 1e-30], [0.0, F::MAX, 0.0, 1e-30]]
        .map(|parameters| uniform_p(drawn(parameters).into_iter().map(|x| x * 1e30), 64));
    assert_pass("narrow", &[Check::of("two floats", halves), Check::of("flat", flat)]);
    // Every float between the bounds occurs.
    let mut all = drawn([0.0, 1.0, 1.0, 1.0 + 4500.0 * F::EPS]);
    all.sort_by(f64::total_cmp);
    all.dedup();
    assert_eq!(all.len(), 4501);
}

fn a_generator_that_is_stuck_gives_a_value<F: Real>() {
    let mut rng = SmallRng::seed_from_u64(1);
    let words = [0, 1, 1023, 4095, 1 << 63, u64::MAX >> 1, u64::MAX, u64::MAX << 12];
    for word in words.into_iter().chain((0..200).map(|_| rng.next_u64() >> 20 << 10)) {
        for low in [-9.0_f64, -8.0, -3.0, 0.0, 2.9, 38.0, 1e6] {
            for high in [low + 0.5, low + 2.0, 2.0 * low.abs() + 1.0, INF] {
                let x = Stuck([word]).sample(by_rejection::<F>([0.0, 1.0, low, high])).get();
                assert!(x.is_finite() && (F::of(low).get()..=F::of(high).get()).contains(&x));
            }
        }
    }
}
