//! The truncated normal against mpmath and SciPy, and on any interval.

use crate::common::checks::{Check, assert_pass, sum_p};
use crate::common::forced::forced_state;
use crate::common::*;
use proptest::prelude::*;
use simd_normal::*;

for_both_types!(
    chosen_uniforms_give_the_tabled_samples,
    moments_are_those_of_scipy,
    any_parameters_give_an_error_or_samples_in_bounds,
    extreme_scales_keep_their_shape,
    samples_move_smoothly_across_every_seam,
    samples_lie_strictly_inside,
    equal_bounds_give_the_bound,
);

fn chosen_uniforms_give_the_tabled_samples<F: Real>() {
    for row in table(include_str!("../fixtures/truncated.txt")) {
        let [mu, sigma, low, high, v, expected] = row[..] else { panic!("{row:?}") };
        // For the last uniforms, the word and the spare bits are all zeros or all ones.
        let word = ((v * 2_f64.powi(63)).floor() as i64 >> (64 - F::BITS)) as u64;
        let (word, spare) = match v.abs() < 1e-19 {
            true if F::BITS == 32 => (0, word),
            _ => (word, 0),
        };
        // Where the mean is far away or the interval narrow, it must not blur the sample.
        let distance = (low - mu).max(mu - high) / sigma;
        let is_local = distance > 16.0 || high - low < 0.1 * sigma;
        let size = expected.abs()
            + if is_local { (high - low).min(sigma / distance.abs()) } else { mu.abs() + sigma };
        for backend in Backend::available() {
            let mut sampler =
                with_first_lane(forced_state([word, 0], spare, 1)).with_backend(backend).unwrap();
            let got = draw(&mut sampler, &truncated::<F>([mu, sigma, low, high]), 1)[0].get();
            assert!((got - expected).abs() <= 8.0 * F::EPS * size, "{row:?} on {backend}: {got}");
        }
    }
}

fn moments_are_those_of_scipy<F: Real>() {
    const N: usize = 400_000;
    let p_value = |values: Vec<f64>, mean: f64| {
        let variance = values.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / N as f64;
        sum_p(values.iter().map(|x| x - mean).sum(), N as f64, variance)
    };
    let mut sampler = Sampler::new(0);
    let mut samples =
        |low, high| widened(draw(&mut sampler, &truncated::<F>([0.0, 1.0, low, high]), N));
    let mut p_values = Vec::new();
    for (low, high, mean) in
        [(5.5, 1e6, 5.671410), (10.0, 11.0, 10.098068), (40.0, f64::INFINITY, 40.024969)]
    {
        p_values.extend([p_value(samples(low, high), mean), p_value(samples(-high, -low), -mean)]);
    }
    let squares = samples(-1.0, 1.0).iter().map(|x| x * x).collect();
    p_values.push(p_value(squares, 0.5395600937548968_f64.powi(2)));
    assert_pass("SciPy", &[Check::of("moments", p_values)]);
}

fn any_parameters_give_an_error_or_samples_in_bounds<F: Real>() {
    let exponents = F::TINY.log2()..F::MAX.log2();
    let size = prop_oneof![
        Just(0.0),
        Just(F::MAX),
        Just(f64::INFINITY),
        exponents.prop_map(f64::exp2),
        (-30.0..8.0).prop_map(f64::exp2),
        0.0..45.0,
    ];
    let number = (size.clone(), any::<bool>())
        .prop_map(|(size, negative)| if negative { -size } else { size });
    proptest!(seeded(10_000), |(mu in number.clone(), sigma in size.clone(), a in number.clone(), b in number, width in size, near: bool, rejects: bool)| {
        let (low, high) = if near { (a, a + width) } else { (a.min(b), a.max(b)) };
        let [mu, sigma, low, high] = [mu, sigma, low, high].map(F::of);
        let new = if rejects { TruncatedNormal::by_rejection } else { TruncatedNormal::new };
        let Ok(distribution) = new(mu, sigma, low, high) else {
            let modest = |x: F| x.get().abs() < F::MAX / 100.0;
            let tame = [mu, sigma].into_iter().all(modest) && [low, high].iter().all(|&x| modest(x) || x.get().is_infinite());
            prop_assert!(!(tame && sigma.get() > 0.0 && low <= high && low.get() < F::MAX && high.get() > -F::MAX));
            return Ok(());
        };
        let expected = draw(&mut fused(Sampler::new(1)), &distribution, 70);
        for mut sampler in samplers(1) {
            let samples = draw(&mut sampler, &distribution, 70);
            prop_assert!(samples.iter().all(|x| x.get().is_finite() && (low..=high).contains(x)), "{samples:?}");
            prop_assert!(!(rejects || sampler.backend().is_fused()) || bits(&samples) == bits(&expected));
        }
        // Clamping would hide a NaN, so the spread is checked too.
        let [mu, sigma, low, high] = [mu, sigma, low, high].map(F::get);
        let nearest = mu.clamp(low, high);
        let spread = (high - low).min(sigma * (sigma / (nearest - mu).abs()).min(1.0));
        // Rejection gives the bound if that is more deviations off than an f64 can count.
        let is_beyond_counting = rejects && ((nearest - mu) / sigma).is_infinite();
        if spread > 1e5 * (F::EPS * nearest.abs() + F::TINY) && !is_beyond_counting {
            let mean = expected.iter().map(|x| (x.get() - nearest).abs() / spread / 70.0).sum::<f64>();
            prop_assert!((0.1..2.0).contains(&mean), "mean distance {mean}");
        }
    });
}

fn extreme_scales_keep_their_shape<F: Real>() {
    let drawn = |parameters| widened(draw(&mut Sampler::new(2), &truncated::<F>(parameters), 1000));
    let end = f64::INFINITY;
    assert_eq!(drawn([0.0, 1.0, -F::MAX, F::MAX]), drawn([0.0, 1.0, -end, end]));
    assert_eq!(drawn([3.0, 0.0, 3.0, 4.0]), [3.0; 1000]);
    assert_eq!(drawn([0.0, F::TINY, 1.0, 2.0]), [1.0 + F::EPS; 1000]);
    // A deviation far wider than the interval leaves it flat.
    for (flat, nearly) in drawn([0.0, F::MAX, 0.0, 1.0]).iter().zip(drawn([0.0, 1e9, 0.0, 1.0])) {
        assert!((flat - nearly).abs() <= 8.0 * F::EPS * flat);
    }
}

/// The samples for the first uniforms of one seed.
fn held<F: Real>(parameters: [f64; 4]) -> Vec<f64> {
    widened(draw(&mut Sampler::new(3), &truncated::<F>(parameters), 64))
}

fn samples_move_smoothly_across_every_seam<F: Real>() {
    let end = f64::INFINITY;
    let start = || prop_oneof![-3.0..0.0, 0.0..20.0, (4.0..50.0_f64).prop_map(f64::exp2)];
    // Starts and widths in deviations: at the mirror, at each change of method, and anywhere.
    let interval = prop_oneof![
        (-8.0..4.0_f64).prop_map(|size| (-size.exp2(), 2.0 * size.exp2())),
        (-0.05..16.0).prop_map(|a| (a, (2.0 + a) / 16.0)),
        (
            prop::sample::select(vec![0.0, 3.0, 16.0, 2_f64.powi(40)]),
            prop_oneof![Just(end), 0.01..9.0]
        ),
        (start(), prop::sample::select(vec![2_f64.powi(-100), 6.0, 32.0])),
        (0.0..16.0).prop_map(|a| (a, 24.0 - a)),
        (start(), prop_oneof![Just(end), (-20.0..4.0_f64).prop_map(f64::exp2)]),
    ];
    proptest!(seeded(3000), |((a, width) in interval, sigma in 0.25..4.0_f64, mirrored: bool, which in 0..4_usize)| {
        // The start lies at 0, so that both types can tell the narrowest bounds apart.
        let middle = match mirrored {
            false => [-a * sigma, sigma, 0.0, width * sigma],
            true => [a * sigma, sigma, -width * sigma, 0.0],
        };
        let spread = sigma * width.min(1.0 / a.max(1.0));
        let step = 64.0 * F::EPS * if middle[which] == 0.0 { spread } else { middle[which].abs() };
        prop_assume!(step.is_finite());
        let [before, after] = [-step, step].map(|by| {
            let mut moved = middle;
            moved[which] += by;
            held::<F>(moved)
        });
        let is_local = a > 16.1 || width < 0.1;
        for (before, after) in before.into_iter().zip(after) {
            let rounding = 16.0 * F::EPS * (before.abs() + if is_local { spread } else { (1.0 + a.abs()) * sigma });
            // No sample moves faster than its mean or a bound. Its distance from the nearest of
            // those grows at most as the square of sigma.
            let most = match which {
                1 => 4.0 * step / sigma * (before - middle[0].clamp(middle[2], middle[3])).abs().max(spread),
                0 if is_local => 2.0 * step * (before.abs() + spread) * 9.0 * spread / (sigma * sigma),
                _ => 2.0 * step,
            };
            prop_assert!((after - before).abs() <= most + rounding, "{before} to {after}");
            prop_assert!(which == 1 || after >= before - rounding, "{before} falls to {after}");
        }
    });
    for (below, above) in
        held::<F>([-1e-9, 1.0, -1.0, 1.0]).iter().zip(held::<F>([1e-9, 1.0, -1.0, 1.0]))
    {
        assert!((above - below).abs() <= 2e-9 + 8.0 * F::EPS);
    }
}

fn samples_lie_strictly_inside<F: Real>() {
    let end = f64::INFINITY;
    let intervals = [
        [-2.5, 1.0, 0.0, end],
        [0.0, 1.0, 0.0, end],
        [-1e9, 1.0, 0.0, end],
        [-5.0, 1.0, 0.0, 1.0],
        [3.0, 1.0, 0.0, 0.01],
        [0.0, 1e-20, 0.0, 1e-21],
        [1.0, 1.0, 1.0, 1.0 + 2.0 * F::EPS],
        [0.0, 1.0, 0.75, 4.0],
    ];
    for [mu, sigma, low, high] in intervals {
        for parameters @ [.., low, high] in [[mu, sigma, low, high], [-mu, sigma, -high, -low]] {
            // The uniforms nearest each bound, but for the very last few.
            for word in (6..40)
                .flat_map(|bit| [1 << bit, !0 << bit])
                .map(|word: u64| word >> (64 - F::BITS))
            {
                let mut sampler = with_first_lane(forced_state([word, 0], 1 << 30, 1));
                let x = draw(&mut sampler, &truncated::<F>(parameters), 1)[0];
                assert!(low < x.get() && x.get() < high, "{x} for {parameters:?}");
                assert!((F::of(1.0) / x).get().is_finite(), "{x} for {parameters:?}");
            }
        }
    }
    // Two neighbouring floats have nothing between them, and share the samples.
    let ones = held::<F>([0.0, 1.0, 1.0, 1.0 + F::EPS]).into_iter().filter(|&x| x == 1.0).count();
    assert!((8..56).contains(&ones));
}

fn equal_bounds_give_the_bound<F: Real>() {
    for (mu, sigma, bound) in
        [(0.0, 1.0, 0.0), (1.0, 2.0, -50.0), (3.0, 0.0, 3.0), (-F::MAX, 1.0, F::MAX)]
    {
        let parameters = [mu, sigma, bound, bound];
        for distribution in [truncated::<F>(parameters), by_rejection(parameters)] {
            assert_eq!(widened(draw(&mut Sampler::new(1), &distribution, 40)), [bound; 40]);
        }
    }
}

#[test]
fn a_distance_that_overflows_keeps_its_law() {
    let (parameters, spacing) =
        ([-1e308, 1e301, 1e308, f64::INFINITY], 1e308_f64.next_up() - 1e308);
    for distribution in [truncated::<f64>(parameters), by_rejection(parameters)] {
        let samples = draw(&mut Sampler::new(1), &distribution, 10_000);
        let mean = samples.iter().map(|x| (x - 1e308) / spacing).sum::<f64>() / 1e4;
        // The law is an exponential of mean sigma^2 / 2e308. This allows five standard errors.
        assert!((mean / (5e293 / spacing) - 1.0).abs() < 0.05, "{mean}");
    }
}
