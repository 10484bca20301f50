//! Gamma, chi-square and Student's t: their laws, their hard inputs, and their three drivers.
//! `docs/reproducibility.md` checks their values against a reference program.

#![cfg(feature = "rand")]

use crate::common::cells::{Cells, GAMMA, STUDENT_T};
use crate::common::checks::{Check, assert_pass, count_p, sum_p};
use crate::common::stuck::Stuck;
use crate::common::*;
use proptest::prelude::*;
use rand::rngs::SmallRng;
use rand::{Rng, RngExt, SeedableRng};
use simd_normal::*;

const LEN: usize = 1 << 22;

for_both_types!(
    all_drivers_and_back_ends_give_the_same_bits,
    an_element_gets_what_a_fill_with_its_parameters_gives,
    hard_parameters_and_words_give_a_value,
    a_small_shape_rounds_to_zero_only_below_the_least_float,
    a_large_shape_skips_no_float,
    refusals_name_the_argument_and_its_value,
);

fn gamma<F: Real>(shape: f64, scale: f64) -> Gamma<F> {
    Gamma::new(F::of(shape), F::of(scale)).unwrap()
}

fn student<F: Real>(nu: f64) -> StudentT<F> {
    StudentT::new(F::of(nu)).unwrap()
}

fn checks_of(fixture: &str, samples: impl Fn(f64, &mut Sampler) -> Vec<f64>) -> Vec<Check> {
    let of = |(id, mut cells): (u64, Cells)| {
        cells.count(&samples(cells.parameters[0], &mut Sampler::stream(0, id)));
        cells.checks()
    };
    (0..).zip(Cells::all(fixture)).flat_map(of).collect()
}

#[test]
fn each_shape_and_degree_fits_its_law() {
    assert_pass(
        "gamma",
        &checks_of(GAMMA, |shape, sampler| draw(sampler, &gamma(shape, 1.0), LEN)),
    );
    assert_pass("t", &checks_of(STUDENT_T, |nu, sampler| draw(sampler, &student(nu), LEN)));
}

#[test]
fn the_cells_see_a_shape_that_is_a_little_off() {
    let mut cells = Cells::of(GAMMA, &[2.5]).unwrap();
    cells.count(&draw(&mut Sampler::new(0), &gamma(2.51, 1.0), LEN));
    assert_eq!(checks::failures(&cells.checks())[..2], ["tails", "cells"]);
}

/// With `u` below 2^-16 and `z` beyond 2, the first proposal is always rejected. What takes its
/// place must have the whole law.
#[test]
fn the_rare_path_alone_fits_the_law() {
    fn forced(rng: &mut impl Rng, distribution: impl rand::distr::Distribution<f64>) -> Vec<f64> {
        let is_far = |&word: &u64| Stuck([word]).sample::<f64, _>(StandardNormal).abs() > 2.0;
        let mut sample = || {
            let first = std::iter::repeat_with(|| rng.next_u64()).find(is_far).unwrap();
            let second = rng.next_u64() << 16 | first >> 13 & 0xffff;
            distribution.sample(&mut Stuck([first, second, rng.next_u64()]))
        };
        (0..LEN / 16).map(|_| sample()).collect()
    }
    let (mut rng, mut checks) = (SmallRng::seed_from_u64(0), Vec::new());
    for (fixture, parameter) in [(GAMMA, 0.1), (GAMMA, 1.000001), (GAMMA, 1e3), (STUDENT_T, 5.0)] {
        let mut cells = Cells::of(fixture, &[parameter]).unwrap();
        cells.count(&match fixture {
            GAMMA => forced(&mut rng, gamma(parameter, 1.0)),
            _ => forced(&mut rng, student(parameter)),
        });
        checks.extend(cells.checks());
    }
    assert_pass("forced", &checks);
}

#[test]
fn known_moments_and_chances_hold() {
    let n = LEN as f64;
    let count = |values: &[f64], holds: &dyn Fn(f64) -> bool| {
        values.iter().filter(|&&x| holds(x)).count() as u64
    };
    // The kurtosis of a gamma is 3 + 6 / shape.
    let moments = |shape: f64, scale: f64| {
        let values = draw(&mut Sampler::new(0), &gamma::<f64>(shape, scale), LEN);
        let standard = || values.iter().map(|x| (x - shape * scale) / (shape.sqrt() * scale));
        let squares = standard().map(|z| z * z - 1.0).sum();
        [sum_p(standard().sum(), n, 1.0), sum_p(squares, n, 2.0 + 6.0 / shape)]
    };
    let below_one = draw(&mut Sampler::new(1), &gamma(0.9, 1.5), LEN);
    let t = draw(&mut Sampler::new(2), &student(5.0), LEN);
    let checks = [
        Check::of("moments", [moments(0.9, 1.5), moments(1e10, 1.0), moments(1e24, 3.0)].concat()),
        Check::of("median", [count_p(count(&below_one, &|x| x < 0.895115), n, 0.5)]),
        Check::of("t", [count_p(count(&t, &|x| x.abs() > 3.0), n, 0.030099)]),
    ];
    assert_pass("known", &checks);
}

#[test]
fn infinite_degrees_give_the_normal_of_the_third_word() {
    let normals = draw::<f64>(&mut Sampler::new(1), &StandardNormal, 30_000);
    let t = draw(&mut Sampler::new(1), &student::<f64>(f64::INFINITY), 10_000);
    assert!(t.into_iter().eq(normals.into_iter().skip(2).step_by(3)));
}

fn all_drivers_and_back_ends_give_the_same_bits<F: Real>() {
    fn compare<F: Real, D: Distribution<F> + rand::distr::Distribution<F>>(
        of: D,
        doubles: impl Distribution<f64>,
    ) {
        let mut borrowed = Sampler::new(7);
        let expected: Vec<F> = (0..30_000).map(|_| borrowed.sample(&of)).collect();
        for mut sampler in samplers(7) {
            assert!(bits(&draw(&mut sampler, &of, 30_000)) == bits(&expected), "{sampler:?}");
            assert_eq!(sampler, borrowed);
        }
        assert!(draw(&mut Sampler::new(7), &doubles, 30_000).into_iter().map(F::of).eq(expected));
    }
    for x in [2_f64.powi(-10), 0.25, 0.5, 1.0, 1.0625, 2.0, 2.5, 2_f64.powi(40)] {
        compare(gamma::<F>(x, 3.0), gamma(x, 3.0));
        compare(ChiSquared::new(F::of(x)).unwrap(), gamma(x / 2.0, 2.0));
        compare(student::<F>(x), student(x));
    }
}

fn an_element_gets_what_a_fill_with_its_parameters_gives<F: Real>() {
    let shape = prop_oneof![0.001..3.0, 1.0..1e6, Just(0.5), Just(1.0), Just(2.0), Just(1e38)];
    // Long runs of one shape give whole vectors and tiles of one kind.
    let runs =
        prop::collection::vec((shape, prop_oneof![4 => 1..4_usize, 1 => 1..600_usize]), 1..12);
    proptest!(seeded(60), |(runs in runs, repeats in 1..40_usize, seed: u64)| {
        let shapes: Vec<F> = runs.into_iter().flat_map(|(x, len)| vec![F::of(x); len]).collect();
        let scales: Vec<F> = (0..shapes.len()).map(|at| F::of(0.5 + (at % 3) as f64)).collect();
        let len = shapes.len() * if shapes.len() < 100 { repeats } else { 2 };
        let alone: [&dyn Fn(usize) -> Box<dyn Distribution<F>>; 4] = [
            &|at| Box::new(Gamma::new(shapes[at], scales[at]).unwrap()),
            &|at| Box::new(Gamma::new(shapes[0], scales[at]).unwrap()),
            &|at| Box::new(ChiSquared::new(shapes[at]).unwrap()),
            &|at| Box::new(StudentT::new(shapes[at]).unwrap()),
        ];
        let together = [
            Elementwise::gamma(&shapes, &scales)?,
            Elementwise::gamma(shapes[0], &scales)?.with_method(Method::Polar),
            Elementwise::chi_squared(&shapes)?,
            Elementwise::student_t(&shapes)?,
        ];
        for (alone, together) in alone.into_iter().zip(together.map(Elementwise::cycled)) {
            let mut one = Sampler::new(seed);
            let expected: Vec<F> = (0..len).flat_map(|at| draw(&mut one, &alone(at % shapes.len()), 1)).collect();
            for mut sampler in samplers(seed) {
                prop_assert!(bits(&draw(&mut sampler, &together, len)) == bits(&expected));
                prop_assert_eq!(&sampler, &one);
            }
        }
    });
}

fn hard_parameters_and_words_give_a_value<F: Real>() {
    let ends = [0, 1, 1 << 10, 1 << 63, u64::MAX >> 1, u64::MAX, 0xffff, !0xffff];
    let samples = |of: &dyn Fn(&mut dyn Rng) -> F| -> Vec<f64> {
        let words =
            ends.iter().flat_map(|&a| ends.iter().flat_map(move |&b| ends.map(|c| [a, b, c])));
        let mut rng = SmallRng::seed_from_u64(1);
        widened(
            words
                .map(|words| of(&mut Stuck(words)))
                .chain((0..2000).map(|_| of(&mut rng)))
                .collect(),
        )
    };
    let sizes = [F::TINY, 1e-20, 0.01, 0.5, 0.9, 1.0, 1.0 + F::EPS, 7.0, 1e30, F::MAX];
    for x in sizes {
        for scale in sizes {
            let greatest = (2.0 * x + 100.0) * F::of(scale).get();
            for value in samples(&|rng| rng.sample(gamma::<F>(x, scale))) {
                assert!(
                    value >= 0.0 && (value <= greatest || greatest > F::MAX),
                    "{x}, {scale}: {value}"
                );
            }
        }
        assert!(
            samples(&|rng| rng.sample(ChiSquared::new(F::of(x)).unwrap()))
                .iter()
                .all(|&x| x >= 0.0)
        );
        assert!(samples(&|rng| rng.sample(student::<F>(x))).iter().all(|x| !x.is_nan()));
    }
    let filled = |shape| widened(draw(&mut Sampler::new(1), &gamma::<F>(shape, 1.0), 100_000));
    assert!(filled(1e-20).iter().all(|&x| x == 0.0));
    let huge = F::of(1e200_f64.min(F::MAX)).get();
    assert!(filled(huge).iter().all(|&x| x == huge));
}

/// Near 0 the chance below `x` is `x^shape / Γ(1 + shape)`.
#[test]
fn the_lower_tail_is_as_deep_as_the_others_and_the_upper_too() {
    // The first word gives a small `z` and a large `u`.
    let of = |shape, scale, second| {
        Stuck([0x8000_0000_1000_03ff, second]).sample(gamma::<f64>(shape, scale))
    };
    assert!((of(0.25, 1.0, 0).powf(0.25) / 2_f64.powi(-65) - 1.0).abs() < 0.05);
    assert!(of(1e-19, 1.0, u64::MAX) > 0.4);
    // The scale is applied before anything underflows: 2^-1300 is no float.
    assert!((of(0.05, 2_f64.powi(1000), 0).log2() + 300.0).abs() < 1.0);
}

fn a_small_shape_rounds_to_zero_only_below_the_least_float<F: Real>() {
    let zeros = draw(&mut Sampler::new(0), &gamma::<F>(0.001, 1.0), LEN)
        .into_iter()
        .filter(|x| x.get() == 0.0);
    let share = F::TINY.powf(0.001) * 0.5_f64.powf(0.001) / statrs::function::gamma::gamma(1.001);
    let infinite = draw(&mut Sampler::new(0), &student::<F>(0.01), LEN)
        .into_iter()
        .filter(|x| x.get().is_infinite());
    // By mpmath's incomplete beta function.
    let beyond = if F::BITS == 32 { 0.399658483158282 } else { 0.0008025281493660555 };
    let checks = [
        Check::of("zeros", [count_p(zeros.count() as u64, LEN as f64, share)]),
        Check::of("infinities", [count_p(infinite.count() as u64, LEN as f64, beyond)]),
    ];
    assert_pass(F::NAME, &checks);
}

fn a_large_shape_skips_no_float<F: Real>() {
    // The floats just above a power of two, in the first tenth of a deviation or less.
    let shape = 2_f64.powi(if F::BITS == 32 { 20 } else { 80 });
    let mut seen = [false; 200];
    for x in widened(draw(&mut Sampler::new(0), &gamma::<F>(shape, 1.0), LEN)) {
        if let (true, Some(seen)) =
            (x >= shape, seen.get_mut(((x / shape - 1.0) / F::EPS) as usize))
        {
            *seen = true;
        }
    }
    assert_eq!(seen, [true; 200]);
}

fn refusals_name_the_argument_and_its_value<F: Real>() {
    let one = F::of(1.0);
    let message = |made: Result<Elementwise<F>, Error>| made.unwrap_err().to_string();
    for bad in [0.0, -0.0, -1.5, f64::NAN, f64::NEG_INFINITY, f64::INFINITY].map(F::of) {
        let said = |name: &str| format!("{name} must be finite and positive, but is {bad:?}");
        assert_eq!(Gamma::new(bad, one).unwrap_err().to_string(), said("shape"));
        assert_eq!(Gamma::new(one, bad).unwrap_err().to_string(), said("scale"));
        assert_eq!(Gamma::new(one, bad).unwrap_err().kind(), ErrorKind::InvalidParameter);
        assert_eq!(ChiSquared::new(bad).unwrap_err().to_string(), said("k"));
        let mut many = [one; 100];
        many[77] = bad;
        assert_eq!(message(Elementwise::gamma(&many, one)), said("shape[77]"));
        assert_eq!(message(Elementwise::gamma(&[one; 100], &many)), said("scale[77]"));
        assert_eq!(message(Elementwise::gamma(&[one; 100], bad)), said("scale"));
        assert_eq!(message(Elementwise::gamma(&[], bad)), said("scale"));
        assert_eq!(message(Elementwise::chi_squared(&many)), said("k[77]"));
        if bad.get() != f64::INFINITY {
            let said = |name: &str| format!("{name} must be positive, but is {bad:?}");
            assert_eq!(StudentT::new(bad).unwrap_err().to_string(), said("nu"));
            assert_eq!(message(Elementwise::student_t(&many)), said("nu[77]"));
        }
    }
    assert_eq!(
        message(Elementwise::gamma(&[one; 2], &[one; 3])),
        "unequal lengths: shape has length 2, but scale has length 3"
    );
    assert!(Elementwise::gamma(&[], one).is_ok());
}
