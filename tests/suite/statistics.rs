//! The quick form of the statistical tests, and proof that they can fail.
//!
//! Each run of checks rejects a perfect sampler with a chance of `FALSE_ALARM`.

use std::f64::consts::PI;

use crate::common::battery::{Battery, CHUNK, Correlations, PLACES, repeats};
use crate::common::checks::{Check, assert_pass, failures, uniform_p, upper_tail};
use crate::common::tails::{first_pair, tail_shape};
use crate::common::*;
use simd_normal::*;
use statrs::function::erf::erfc_inv;
use statrs::function::gamma::gamma_ur;

/// Enough that a deviation 0.1% off is 11 standard errors away.
const CHUNKS: u64 = (1 << 26) / CHUNK as u64;
const FEW_CHUNKS: u64 = CHUNKS / 32;

for_both_types!(
    every_method_is_normal,
    every_method_has_the_right_tail,
    adjacent_streams_and_seeds_interleaved_are_normal,
    the_other_distributions_map_back_to_normals,
    a_deviation_that_is_slightly_off_is_rejected,
    a_duplicated_lane_is_rejected,
    a_24_bit_radius_is_rejected,
);

fn every_method_is_normal<F: Real>() {
    for method in METHODS {
        let mut sampler = Sampler::new(0);
        let battery = Battery::run(CHUNKS, |buf| sampler.fill_with(buf, &standard::<F>(method)));
        assert_pass(&format!("{method:?}"), &battery.checks());
    }
}

fn every_method_has_the_right_tail<F: Real>() {
    for method in METHODS {
        let check = tail_shape::<F>(method, 2000, |words| first_pair::<F>(method, words));
        assert_pass(&format!("{method:?}"), &[check]);
    }
}

#[test]
fn f64_samples_do_not_repeat_as_32_bit_ones_would() {
    for method in METHODS {
        let samples = draw(&mut Sampler::new(0), &standard::<f64>(method), 1 << 22);
        assert_pass(&format!("{method:?}"), &[repeats(bits(&samples)).0]);
    }
    let coarse = draw(&mut Sampler::new(0), &standard::<f32>(Method::BoxMuller), 1 << 22);
    assert_eq!(failures(&[repeats(bits(&coarse)).0]), ["repeats"]);
}

fn next<F: Real>(sampler: &mut Sampler) -> F {
    sampler.normal(F::of(0.0), F::of(1.0))
}

fn adjacent_streams_and_seeds_interleaved_are_normal<F: Real>() {
    type Make = fn(u64) -> Sampler;
    let families: [(&str, Make); 4] = [
        ("ids", |i| Sampler::stream(0, i)),
        ("seeds of a stream", |i| Sampler::stream(i, 0)),
        ("a grid, with (1, 2) and (2, 1)", |i| Sampler::stream(i / 32, i % 32)),
        ("seeds", Sampler::new),
    ];
    for (name, make) in families {
        let mut samplers: Vec<Sampler> = (0..1024).map(make).collect();
        let battery = Battery::run(4 * FEW_CHUNKS, |buf: &mut [F]| {
            buf.iter_mut().enumerate().for_each(|(i, z)| *z = next(&mut samplers[i % 1024]));
        });
        assert_pass(name, &battery.checks());
    }
}

#[test]
fn the_first_values_of_a_million_streams_are_normal() {
    let first = |id| {
        let mut sampler = Sampler::stream(0, id);
        (next::<f32>(&mut sampler.clone()), next::<f64>(&mut sampler))
    };
    let (singles, doubles): (Vec<_>, Vec<_>) = (0..1 << 20).map(first).unzip();
    assert_pass("f32", &examine(&singles));
    assert_pass("f64", &examine(&doubles));
    assert_pass("f64", &[repeats(bits(&doubles)).0]);
}

fn examine<F: Real>(values: &[F]) -> Vec<Check> {
    let mut chunks = values.chunks_exact(CHUNK);
    Battery::run(chunks.len() as u64, |buf| buf.copy_from_slice(chunks.next().unwrap())).checks()
}

fn the_other_distributions_map_back_to_normals<F: Real>() {
    let with_share_above = |share: f64| erfc_inv(2.0 * share) * 2_f64.sqrt();
    let within =
        |z: f64, a: f64, b: f64| (upper_tail(z) - upper_tail(b)) / (upper_tail(a) - upper_tail(b));
    // An element of an `Elementwise` has the bits of one of the others.
    for case in cases::<F>().into_iter().filter(|case| !case.name.starts_with("each-")) {
        let len = (FEW_CHUNKS as usize * CHUNK).next_multiple_of(case.dimension);
        let samples = widened(draw(&mut Sampler::new(0), &*case.distribution, len));
        let each = |to_normal: &dyn Fn(f64) -> f64| samples.iter().map(|&x| to_normal(x)).collect();
        // Half a step of the grid keeps a sample that was rounded to a bound finite.
        let by_share = |share: &dyn Fn(f64) -> f64| {
            each(&|x| with_share_above(share(x).clamp(F::EPS / 4.0, 1.0 - F::EPS / 2.0)))
        };
        let normals: Vec<f64> = match case.name {
            "box-muller" | "polar" | "inverse-cdf" | "ziggurat" => each(&|x| (x - 10.0) / 2.0),
            "uniform" => by_share(&|x| (x + 1.0) / 3.0),
            "exponential" => by_share(&|x| (-1.5 * x).exp()),
            "gamma" => by_share(&|x| gamma_ur(1.25, x / 2.0)),
            "gamma-small" => by_share(&|x| gamma_ur(0.375, x / 2.0)),
            "chi-squared" => by_share(&|x| (-x / 2.0).exp()),
            "student-t" => by_share(&|x| {
                let (angle, rest) = ((x / 5_f64.sqrt()).atan(), 5.0 / (5.0 + x * x));
                0.5 - (angle + angle.sin() * angle.cos() * (1.0 + rest * 2.0 / 3.0)) / PI
            }),
            "log-normal" | "log-normal-ziggurat" => each(&|x| (x.ln() - 0.5) / 0.75),
            "truncated-centre" | "rejection-centre" => {
                by_share(&|x| within((x - 1.0) / 2.0, -1.0, 1.5))
            }
            "rejection-tail" => by_share(&|x| within(-x, 1.5, 40.0)),
            "truncated-tail" | "truncated-narrow" | "truncated-far" | "rejection-narrow"
            | "rejection-far" => {
                // In f32 these have too few distinct values for fine bins.
                let mills = |z: f64| (1.0 - (1.0 - 3.0 / (z * z)) / (z * z)) / z;
                let share = |&x: &f64| match case.name {
                    "truncated-tail" => within(-x, 5.5, 40.0),
                    "truncated-narrow" | "rejection-narrow" => within(x, 1.0, 1.0625),
                    _ => ((40.0 - x) * (40.0 + x) / 2.0).exp() * mills(x) / mills(40.0),
                };
                assert_pass(
                    case.name,
                    &[Check::of("bins", [uniform_p(samples.iter().map(share), 16)])],
                );
                if F::BITS == 32 {
                    continue;
                }
                by_share(&|x| share(&x))
            }
            name if name.starts_with("multivariate-") => {
                // The steps of a Brownian path, less their drift of 1.
                let steps = |path: &[f64]| -> Vec<f64> {
                    let step =
                        |i: usize| if i == 0 { path[0] } else { path[i] - path[i - 1] - 1.0 };
                    (0..path.len().min(17)).map(step).collect()
                };
                samples.chunks(case.dimension).flat_map(steps).collect()
            }
            name => panic!("{name} needs a row here"),
        };
        assert_pass(case.name, &examine(&normals));
    }
}

fn a_deviation_that_is_slightly_off_is_rejected<F: Real>() {
    let mut sampler = Sampler::new(0);
    let battery = Battery::run(CHUNKS, |buf| sampler.fill_normal(buf, F::of(0.0), F::of(1.001)));
    assert!(failures(&battery.checks()).contains(&"moments"));
}

fn a_duplicated_lane_is_rejected<F: Real>() {
    let (mut sampler, width) = (Sampler::new(0), 64 / F::BITS as usize);
    let battery = Battery::run(FEW_CHUNKS, |buf: &mut [F]| {
        sampler.fill_with(buf, &standard(Method::BoxMuller));
        buf.chunks_mut(8 * width)
            .for_each(|step| step.copy_within(2 * width..3 * width, 7 * width));
    });
    assert!(failures(&battery.checks()).contains(&"lanes and pairs of z"));
}

fn a_24_bit_radius_is_rejected<F: Real>() {
    let check = tail_shape::<F>(Method::BoxMuller, 200, |mut words| {
        // Keep the sign and 24 bits, and put each uniform in the middle of its cell.
        let cell = 1_u64 << (F::BITS - 25);
        let each_integer = if F::BITS == 32 { 0x1_0000_0001 } else { 1 };
        words.steps[0] = words.steps[0] & !((cell - 1) * each_integer) | (cell / 2 * each_integer);
        words.spare = 0;
        first_pair::<F>(Method::BoxMuller, words)
    });
    assert_eq!(failures(&[check]), ["forced tail"]);
}

#[test]
fn the_batterys_correlations_are_the_plain_sums() {
    let value = |i: usize| (i * i % 23) as f32 - 11.0;
    let mut correlations = Correlations::new();
    (0..2).for_each(|chunk| correlations.add((0..CHUNK).map(|i| value(chunk * CHUNK + i))));
    for (lag, sums) in (1..).zip(correlations.sums) {
        let mut expected = [0.0; PLACES];
        (lag..2 * CHUNK).for_each(|i| expected[i % PLACES] += f64::from(value(i) * value(i - lag)));
        assert_eq!(sums, expected, "lag {lag}");
    }
}
