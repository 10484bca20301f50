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
);

fn chosen_uniforms_give_the_tabled_samples<F: Real>() {
    for row in table(include_str!("../fixtures/truncated.txt")) {
        let [mu, sigma, low, high, v, expected] = row[..] else { panic!("{row:?}") };
        let word = ((v * 2_f64.powi(63)) as i64 >> (64 - F::BITS)) as u64;
        // Where the mean is far away or the interval narrow, it must not blur the sample.
        let distance = (low - mu).max(mu - high) / sigma;
        let by_series = distance >= 28.0 || high - low < 0.05 * sigma;
        let size = expected.abs()
            + if by_series { (high - low).min(sigma / distance.abs()) } else { mu.abs() + sigma };
        for backend in Backend::available() {
            let mut sampler =
                with_first_lane(forced_state([word, 0], 0, 1)).with_backend(backend).unwrap();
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
            prop_assert!(!(tame && sigma.get() > 0.0 && low < high));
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
    assert_eq!(drawn([0.0, F::TINY, 1.0, 2.0]), [1.0; 1000]);
    // A deviation far wider than the interval leaves it flat.
    for (flat, nearly) in drawn([0.0, F::MAX, 0.0, 1.0]).iter().zip(drawn([0.0, 1e9, 0.0, 1.0])) {
        assert!((flat - nearly).abs() <= 8.0 * F::EPS * flat);
    }
}
