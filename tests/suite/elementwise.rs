//! `Elementwise` gives the bits of one fill for each element, and refuses as those would.

use crate::common::*;
use proptest::prelude::*;
use simd_normal::*;

const INF: f64 = f64::INFINITY;

for_both_types!(
    normals_and_log_normals_are_those_of_single_fills,
    intervals_are_those_of_single_fills,
    extreme_parameters_are_taken_or_refused_as_single_ones_are,
    a_fault_is_found_and_named_at_every_index,
    no_elements_are_no_error,
    with_no_elements_a_bad_number_is_still_refused,
    short_samples_in_a_long_buffer_meet_their_own_parameters,
    constants_and_narrow_intervals_are_those_of_single_fills,
    each_value_serves_its_neighbours,
);

type Made<'a, F> = Result<Box<dyn Distribution<F> + 'a>, Error>;

#[derive(Clone, Copy, Debug)]
enum Family {
    Normal(Method),
    LogNormal(Method),
    Truncated,
    Rejection,
}

impl Family {
    fn single<F: Real>(self, [mu, sigma, low, high]: [F; 4]) -> Made<'static, F> {
        Ok(match self {
            Self::Normal(method) => Box::new(Normal::new(mu, sigma)?.with_method(method)),
            Self::LogNormal(method) => Box::new(LogNormal::new(mu, sigma)?.with_method(method)),
            Self::Truncated => Box::new(TruncatedNormal::new(mu, sigma, low, high)?),
            Self::Rejection => Box::new(TruncatedNormal::by_rejection(mu, sigma, low, high)?),
        })
    }

    fn each<F: Real>(self, [mu, sigma, low, high]: [Parameter<F>; 4]) -> Made<F> {
        Ok(Box::new(Elementwise::cycled(match self {
            Self::Normal(method) => Elementwise::normal(mu, sigma)?.with_method(method),
            Self::LogNormal(method) => Elementwise::log_normal(mu, sigma)?.with_method(method),
            Self::Truncated => {
                Elementwise::truncated_normal(mu, sigma, low, high)?.with_method(Method::Polar)
            }
            Self::Rejection => Elementwise::truncated_by_rejection(mu, sigma, low, high)?
                .with_method(Method::Polar),
        })))
    }

    /// Compares `samples` samples. Parameter `i` is a number if bit `i` of `numbers` is set.
    fn compare<F: Real>(self, elements: &[[f64; 4]], numbers: u8, samples: usize) {
        let is_number = |i: usize| numbers >> i & 1 == 1;
        let row =
            |at: usize| [0, 1, 2, 3].map(|i| F::of(elements[if is_number(i) { 0 } else { at }][i]));
        let rows: Vec<[F; 4]> = (0..elements.len()).map(row).collect();
        let columns = [0, 1, 2, 3].map(|i| rows.iter().map(|row| row[i]).collect::<Vec<F>>());
        let parameter = |i: usize| {
            if is_number(i) { Parameter::from(rows[0][i]) } else { (&columns[i]).into() }
        };
        let singles: Result<Vec<_>, _> = rows.iter().map(|&row| self.single(row)).collect();
        let each = self.each([0, 1, 2, 3].map(parameter));
        assert_eq!(each.is_ok(), singles.is_ok(), "{self:?} of {rows:?}");
        let (Ok(each), Ok(singles)) = (each, singles) else { return };
        for mut sampler in samplers(elements.len() as u64) {
            let mut alone = sampler.clone();
            for (at, got) in draw(&mut sampler, &each, samples * rows.len()).into_iter().enumerate()
            {
                let expected = draw(&mut alone, &singles[at % rows.len()], 1);
                assert_eq!(
                    bits(&[got]),
                    bits(&expected),
                    "{self:?} of {:?} on {sampler:?}",
                    rows[at % rows.len()]
                );
            }
            assert_eq!(sampler.to_bytes(), alone.to_bytes());
        }
    }
}

fn lengths() -> impl Strategy<Value = usize> {
    prop_oneof![4 => 1..40_usize, 2 => 100..300_usize, 1 => 1000..2200_usize]
}

fn normals_and_log_normals_are_those_of_single_fills<F: Real>() {
    proptest!(seeded(150), |(len in lengths(), numbers in 0..4_u8, samples in 1..4_usize, method in 0..4_usize, seed: u64)| {
        let mut rng = Sampler::new(seed);
        let elements: Vec<_> = (0..len).map(|_| [rng.normal(0.0, 5.0), rng.normal(0.0_f64, 1.0).max(0.0), 0.0, 0.0]).collect();
        Family::Normal(METHODS[method]).compare::<F>(&elements, numbers, samples);
        Family::LogNormal(METHODS[method]).compare::<F>(&elements, numbers, samples);
    });
}

fn intervals_are_those_of_single_fills<F: Real>() {
    proptest!(seeded(200), |(len in lengths(), numbers in 0..4_u8, samples in 1..4_usize, spread in 0.0..4.0_f64, seed: u64)| {
        let mut rng = Sampler::new(seed);
        let mut z = || rng.normal(0.0_f64, 1.0);
        let mut element = || {
            let (low, width) = (z() * spread.exp(), (3.0 * z()).exp().max(1e-3));
            let (low, high) = match z() {
                ..-1.0 => (-INF, low),
                1.0.. => (low, INF),
                _ => (low, low + width),
            };
            [z(), z().exp(), low, high]
        };
        let mut elements: Vec<_> = (0..len).map(|_| element()).collect();
        Family::Truncated.compare::<F>(&elements, numbers, samples);
        Family::Rejection.compare::<F>(&elements, numbers, samples);
        elements.iter_mut().for_each(|each| [each[2], each[3]] = [0.0, INF]);
        Family::Truncated.compare::<F>(&elements, numbers | 12, samples);
        Family::Rejection.compare::<F>(&elements, numbers | 12, samples);
    });
}

fn extreme_parameters_are_taken_or_refused_as_single_ones_are<F: Real>() {
    let huge =
        [F::MAX.sqrt(), 2_f64.powi(600), 2_f64.powi(601), F::MAX / 1000.0, F::MAX / 12.0, F::MAX];
    let sizes = [0.0, F::TINY, 1.0 / F::MAX.sqrt(), 1.0, 3.0, 28.0, 80.0, INF, f64::NAN];
    let numbers = || sizes.into_iter().chain(huge).flat_map(|x| [x, -x]);
    let mut taken = Vec::new();
    for (mu, sigma) in numbers().flat_map(|mu| numbers().map(move |sigma| (mu, sigma))) {
        for family in [Family::Normal(Method::Polar), Family::LogNormal(Method::Polar)] {
            family.compare::<F>(&[[1.0; 4], [mu, sigma, 0.0, 0.0], [-700.0, 8.0, 0.0, 0.0]], 0, 2);
        }
        for (low, high) in numbers().flat_map(|low| numbers().map(move |high| (low, high))) {
            let [a, b, c, d] = [mu, sigma, low, high].map(F::of);
            let is_taken = TruncatedNormal::new(a, b, c, d).is_ok();
            let each = Elementwise::truncated_normal(&[a], b, c, &[d]).map(drop);
            assert_eq!(each.is_ok(), is_taken, "{:?}", [a, b, c, d]);
            let each = Elementwise::truncated_by_rejection(a, b, &[c; 17], &[d; 17]).map(drop);
            assert_eq!(each.is_ok(), is_taken, "{:?}", [a, b, c, d]);
            assert_eq!(
                TruncatedNormal::by_rejection(a, b, c, d).err(),
                TruncatedNormal::new(a, b, c, d).err()
            );
            taken.extend(is_taken.then_some([mu, sigma, low, high]));
        }
    }
    Family::Truncated.compare::<F>(&taken, 0, 1);
    Family::Rejection.compare::<F>(&taken, 0, 3);
}

fn a_fault_is_found_and_named_at_every_index<F: Real>() {
    let (zero, one) = (F::of(0.0), F::of(1.0));
    let message = |made: Result<Elementwise<F>, Error>| made.unwrap_err().to_string();
    for (len, at) in [1, 7, 64, 150].into_iter().flat_map(|len| (0..len).map(move |at| (len, at))) {
        let with = |fault: f64| {
            (0..len).map(|i| if i == at { F::of(fault) } else { one }).collect::<Vec<_>>()
        };
        for fault in [f64::NAN, -f64::NAN, INF, -INF] {
            let expected = format!("mu[{at}] must be finite, but is {fault:?}");
            assert_eq!(message(Elementwise::normal(&with(fault), one)), expected);
            assert_eq!(
                message(Elementwise::truncated_normal(&with(fault), one, zero, one)),
                expected
            );
        }
        let expected = format!("sigma[{at}] must be finite and not negative, but is -2.0");
        assert_eq!(message(Elementwise::normal(zero, &with(-2.0))), expected);
        assert_eq!(message(Elementwise::log_normal(&with(1.0), &with(-2.0))), expected);
        assert_eq!(message(Elementwise::truncated_normal(zero, &with(-2.0), zero, one)), expected);
        assert!(
            message(Elementwise::log_normal(&with(800.0), one)).starts_with(&format!(
                "samples could overflow with mu[{at}] = 800.0 and sigma = 1.0"
            ))
        );
        assert_eq!(
            message(Elementwise::truncated_normal(zero, one, zero, &with(-1.0))),
            format!("the range is empty: low = 0.0 must not be above high[{at}] = -1.0")
        );
        for (low, fault) in [(0.0, -1.0), (0.0, f64::NAN), (1.0, 2.0), (1.0, 1.0)] {
            let lows: Vec<F> = (0..len).map(|i| F::of(if i == at { low } else { 0.0 })).collect();
            let made =
                Elementwise::truncated_by_rejection(zero, one, &lows, &with(fault)).map(drop);
            assert_eq!(
                made.is_err_and(|error| error.to_string().contains(&format!("high[{at}]"))),
                low == 0.0
            );
        }
        assert_eq!(
            message(Elementwise::normal(&with(1.0), -one)),
            "sigma must be finite and not negative, but is -1.0"
        );
    }
    assert_eq!(
        message(Elementwise::truncated_normal(zero, &[one; 3], &[zero; 3], &[one; 4])),
        "unequal lengths: sigma has length 3, but high has length 4"
    );
}

fn no_elements_are_no_error<F: Real>() {
    let (none, mut sampler) = (Elementwise::normal(&[], F::of(1.0)).unwrap(), Sampler::new(1));
    sampler.fill_with(&mut [], &none);
    sampler.add_with(&mut [], &none);
    sampler.skip(5, &none);
    assert_eq!(sampler.to_bytes(), Sampler::new(1).to_bytes());
}

fn with_no_elements_a_bad_number_is_still_refused<F: Real>() {
    let [zero, one, nan] = [0.0, 1.0, f64::NAN].map(F::of);
    for (made, expected) in [
        (Elementwise::normal(&[], -one), "sigma must be finite and not negative, but is -1.0"),
        (Elementwise::log_normal(nan, &[]), "mu must be finite, but is NaN"),
        (Elementwise::truncated_normal(&[], one, nan, &[]), "low must be a number, but is NaN"),
        (
            Elementwise::truncated_normal(&[], zero, one, zero),
            "the range is empty: low = 1.0 must not be above high = 0.0",
        ),
    ] {
        assert_eq!(made.unwrap_err().to_string(), expected);
    }
    // Some means would suit each of these.
    assert!(Elementwise::log_normal(&[], F::of(100.0)).is_ok());
    assert!(Elementwise::truncated_normal(&[], zero, one, F::of(2.0)).is_ok());
}

fn short_samples_in_a_long_buffer_meet_their_own_parameters<F: Real>() {
    for len in (1..40).chain([127, 128, 129]) {
        let elements: Vec<_> = (0..len).map(|i| [i as f64, 0.5 + i as f64, 0.0, 0.0]).collect();
        for numbers in 0..3 {
            Family::Normal(Method::Ziggurat).compare::<F>(&elements, numbers, 2500 / len);
        }
    }
}

fn constants_and_narrow_intervals_are_those_of_single_fills<F: Real>() {
    let constant = |i: usize| [i as f64 - 5.0, [0.0, -0.0, 1.0][i % 3], -5.0, 200.0];
    Family::Truncated.compare::<F>(&(0..200).map(constant).collect::<Vec<_>>(), 0, 2);
    let narrow = |i: usize| [(i * i % 300) as f64 / 100.0, 1.0, 0.0, (i % 3) as f64 / 1000.0];
    for family in [Family::Truncated, Family::Rejection] {
        family.compare::<F>(&(0..700).map(narrow).collect::<Vec<_>>(), 0, 1);
    }
    let (means, deviations) = ([0.5, 2.0].map(F::of), [1.0, 0.0].map(F::of));
    assert!(Elementwise::truncated_normal(&means, &deviations, F::of(0.0), F::of(1.0)).is_err());
}

#[test]
fn families_with_the_same_parameters_differ() {
    let inverted = Elementwise::truncated_normal(0.0, 1.0, 0.0, &[1.0]).unwrap();
    assert_eq!(inverted, inverted.with_method(Method::Polar));
    assert_ne!(inverted, Elementwise::truncated_by_rejection(0.0, 1.0, 0.0, &[1.0]).unwrap());
    assert_ne!(Elementwise::normal(1.0, 1.0), Elementwise::log_normal(1.0, 1.0));
}

fn each_value_serves_its_neighbours<F: Real>() {
    type Make<F> = for<'a> fn(&'a [F], &'a [F]) -> Result<Elementwise<'a, F>, Error>;
    let families: [Make<F>; 7] = [
        |a, b| Elementwise::normal(a, b),
        |a, _| Elementwise::log_normal(F::of(0.0), a),
        |a, b| Elementwise::truncated_normal(a, b, a, F::of(9.0)),
        |a, b| Elementwise::truncated_by_rejection(a, b, a, b),
        |a, b| Elementwise::gamma(a, b),
        |a, _| Elementwise::chi_squared(a),
        |_, b| Elementwise::student_t(b),
    ];
    for (len, count) in
        [(1, 3), (4, 3), (3, 5000), (700, 9)].into_iter().chain((0..9).map(|n| (1501, n)))
    {
        let column = |from: f64, each: usize| -> Vec<F> {
            (0..len * each).map(|at| F::of(from + (at / each % 97) as f64 / 97.0)).collect()
        };
        let (short, long) =
            ([column(0.5, 1), column(2.0, 1)], [column(0.5, count), column(2.0, count)]);
        for (make, sampler) in
            families.iter().flat_map(|make| samplers(1).map(move |each| (make, each)))
        {
            let repeated = make(&short[0], &short[1]).unwrap().repeat_each(count);
            let written_out = make(&long[0], &long[1]).unwrap();
            let (mut one, mut other) = (sampler.clone(), sampler);
            let expected = [(); 3].map(|()| draw(&mut other, &written_out, len * count));
            assert!(draw(&mut one, &repeated, len * count) == expected[0]);
            let mut sums = vec![F::default(); 2 * len * count];
            one.add_with(&mut sums, &repeated.cycled());
            assert!(sums == expected[1..].concat(), "{len} values, {count} times");
            assert_eq!(one, other);
        }
    }
}

#[test]
fn a_longer_buffer_is_refused_with_both_remedies() {
    let mut sampler = Sampler::new(1);
    let (noise, mut velocities) =
        (Elementwise::normal(0.0, &[0.0, 0.0, 0.0, 1.0]).unwrap(), [0.0; 12]);
    let add = std::panic::AssertUnwindSafe(|| sampler.add_with(&mut velocities, &noise));
    let message = *std::panic::catch_unwind(add).unwrap_err().downcast::<String>().unwrap();
    assert!(message.starts_with("signal has length 12, but the parameters are for 4 elements"));
    assert!(message.contains("cycled()") && message.contains("repeat_each("));
    assert!(sampler == Sampler::new(1) && velocities == [0.0; 12]);
    sampler.add_with(&mut velocities, &noise.repeat_each(3));
    assert_eq!(velocities.map(|v| v != 0.0), std::array::from_fn(|at| at >= 9));
}

#[test]
#[should_panic = "buf has length 4, which is not a multiple of the dimension 3"]
fn a_cycle_that_ends_inside_the_buffer_is_refused() {
    let each = Elementwise::normal(&[1.0_f32, 2.0, 3.0], 1.0).unwrap();
    Sampler::new(1).fill_with(&mut [0.0; 4], &each.cycled());
}

#[test]
fn a_sample_is_as_long_as_its_slices_times_their_repeats() {
    let (numbers, one) = (Elementwise::normal(0.0, 1.0).unwrap(), Elementwise::normal(0.0, &[1.0]));
    assert_eq!(numbers.repeat_each(3).dimension(), 1);
    let three = one.unwrap().try_repeat_each(3).unwrap();
    assert_eq!(three.cycled().dimension(), 3);
    let message = three.try_repeat_each(usize::MAX / 4).unwrap_err().to_string();
    assert_eq!(
        message,
        format!("count is {}, so a sample of 3 elements would overflow", usize::MAX / 4)
    );
}
