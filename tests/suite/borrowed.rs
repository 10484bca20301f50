//! The distributions on a program's own generator, with each version of `rand`.

#![cfg(feature = "rand")]

use std::convert::Infallible;

use crate::common::battery::{Battery, CHUNK};
use crate::common::checks::{Check, assert_pass, uniform_p, upper_tail};
use crate::common::*;
use rand::distr::Distribution;
use rand::rngs::{SmallRng, StdRng};
use rand::{Rng, RngExt, SeedableRng, TryRng};
use simd_normal::{LogNormal, Method, Normal, Sampler, StandardNormal};

for_both_types!(
    a_word_gives_the_reference_value,
    the_tails_reach_nine_deviations,
    a_sample_takes_one_word_and_keeps_nothing,
    the_samples_are_normal,
    log_normals_are_the_exponentials_of_normals,
    truncated_samples_invert_the_distribution_function,
    the_other_constructors_of_rand_distr_are_there,
);

/// Gives one word, and refuses to be asked in any other way.
struct Once(Option<u64>);

impl TryRng for Once {
    type Error = Infallible;

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.0.take().expect("a sample takes one word"))
    }
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        panic!("a sample takes a whole word")
    }
    fn try_fill_bytes(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
        panic!("a sample takes a whole word")
    }
}

fn of_word<F: Real>(distribution: impl Distribution<F>, word: u64) -> f64 {
    distribution.sample(&mut Once(Some(word))).get()
}

fn a_word_gives_the_reference_value<F: Real>() {
    let mut rng = SmallRng::seed_from_u64(1);
    for trial in 0..200_000 {
        // Every other word has one of the three indices without a layer, or the first with one.
        let word = rng.next_u64() & if trial % 2 == 0 { !0 } else { !1020 };
        let integer = if F::BITS == 32 { (word as i32).into() } else { word as i64 };
        let expected = ziggurat::sample::<F>(integer, (word >> 32) as i64).get();
        let got = of_word::<F>(StandardNormal, word);
        // Only the tail's quantile is computed in another way.
        let tolerance = if got.abs() > ziggurat::EDGES[0] { 8.0 * F::EPS * got.abs() } else { 0.0 };
        assert!((got - expected).abs() <= tolerance, "{word:#x}: {got} for {expected}");
    }
}

fn the_tails_reach_nine_deviations<F: Real>() {
    let least_odd = if F::BITS == 32 { 1 << 32 } else { 1 << 10 };
    assert!(of_word::<F>(StandardNormal, 0) > 9.1);
    assert!(of_word::<F>(StandardNormal, least_odd) < -9.1);
    assert!(of_word(truncated::<F>([0.0, 1.0, -f64::INFINITY, f64::INFINITY]), 0) < -9.1);
}

fn a_sample_takes_one_word_and_keeps_nothing<F: Real>() {
    let (mu, sigma) = (F::of(0.3), F::of(1.7));
    for method in METHODS {
        let normal = Normal::new(mu, sigma).unwrap().with_method(method);
        assert_eq!((normal.mean(), normal.std_dev()), (mu, sigma));
        for seed in [1, 2, 1] {
            let (mut rng, mut words) = (StdRng::seed_from_u64(seed), StdRng::seed_from_u64(seed));
            let unsized_rng: &mut dyn Rng = &mut rng;
            for x in normal.sample_iter(unsized_rng).take(2001) {
                let z = F::of(of_word::<F>(StandardNormal, words.next_u64()));
                assert_eq!((x, normal.from_zscore(z)), (mu + sigma * z, x));
            }
        }
    }
}

#[test]
fn a_samplers_words_give_its_ziggurat_fill() {
    let normal = Normal::new(0.3, 1.7).unwrap();
    let sampled: Vec<f64> = Sampler::new(1).sample_iter(normal).take(100_000).collect();
    assert!(sampled == draw(&mut Sampler::new(1), &normal.with_method(Method::Ziggurat), 100_000));
    let sampled: Vec<f64> = Sampler::new(1).sample_iter(StandardNormal).take(1000).collect();
    assert_eq!(sampled, draw::<f64>(&mut Sampler::new(1), &StandardNormal, 1000));
}

fn the_samples_are_normal<F: Real>() {
    let mut rng = SmallRng::seed_from_u64(0);
    let fill = |buf: &mut [F]| buf.fill_with(|| rng.sample(StandardNormal));
    assert_pass("SmallRng", &Battery::run((1 << 24) / CHUNK as u64, fill).checks());
}

fn log_normals_are_the_exponentials_of_normals<F: Real>() {
    let mut rng = SmallRng::seed_from_u64(1);
    // Beyond this the exponential is computed in another way.
    let edge = if F::BITS == 32 { 87.0 } else { 708.0 };
    for (mu, sigma) in [(0.5, 0.75), (-40.0, 4.0), (70.0, 1.0), (edge, 0.1), (-edge, 0.05)] {
        let (mu, sigma) = (F::of(mu), F::of(sigma));
        for word in (0..20_000).map(|_| rng.next_u64()) {
            let expected = of_word(Normal::new(mu, sigma).unwrap(), word).exp();
            let got = of_word(LogNormal::new(mu, sigma).unwrap(), word);
            assert!(
                (got / expected - 1.0).abs() <= if F::BITS == 32 { 1.0 } else { 1.5 } * F::EPS,
                "{got} for {expected}"
            );
        }
    }
    assert_eq!(of_word(LogNormal::new(F::of(-900.0), F::of(1.0)).unwrap(), 77), F::TINY);
}

fn truncated_samples_invert_the_distribution_function<F: Real>() {
    let checks = [(-1.0, 1.5), (0.0, f64::INFINITY), (5.5, 40.0), (1.0, 1.0625)].map(|(a, b)| {
        let interval = truncated::<F>([0.0, 1.0, a, b]);
        let samples = SmallRng::seed_from_u64(0).sample_iter(interval).take(200_000);
        let share = |x: F| {
            assert!((a..=b).contains(&x.get()));
            (upper_tail(x.get()) - upper_tail(b)) / (upper_tail(a) - upper_tail(b))
        };
        Check::of("bins", [uniform_p(samples.map(share), 64)])
    });
    assert_pass("truncated", &checks);
}

/// A single sample never fuses its multiply-adds, and sums its exponential in another order.
#[test]
fn a_samplers_words_give_the_other_fills_up_to_rounding() {
    fn compare<D: Distribution<f64> + simd_normal::Distribution<f64> + Copy>(distribution: D) {
        for mut sampler in samplers(1) {
            let sampled = sampler.clone().sample_iter(distribution);
            for (got, filled) in sampled.zip(draw(&mut sampler, &distribution, 20_000)) {
                assert!(
                    (got - filled).abs() <= 16.0 * f64::EPSILON * filled.abs().max(1.0),
                    "{got} for {filled}"
                );
            }
        }
    }
    compare(LogNormal::new(0.5, 0.75).unwrap().with_method(Method::Ziggurat));
    compare(truncated::<f64>([1.0, 2.0, -1.0, 4.0]));
    compare(truncated::<f64>([0.0, 1.0, 40.0, f64::INFINITY]));
}

/// The tests of an older `rand`, whose trait for distributions is `$distribution`.
#[cfg(any(feature = "rand_09", feature = "rand_08"))]
macro_rules! older_version {
    ($rand:ident, $distribution:path) => {
        use simd_normal::rand_core as ours;
        use simd_normal::{LogNormal, Normal, Sampler, StandardNormal, TruncatedNormal};
        use $distribution;
        use $rand::{Rng, RngCore, SeedableRng};

        #[test]
        fn a_sampler_has_the_same_seeds_and_words() {
            let mut sampler = Sampler::seed_from_u64(7);
            let (mut today, mut bytes, mut expected) = (Sampler::new(7), [0; 301], [0; 301]);
            assert_eq!(sampler.next_u32(), ours::Rng::next_u32(&mut today));
            assert_eq!(sampler.next_u64(), ours::Rng::next_u64(&mut today));
            sampler.fill(&mut bytes[..]);
            ours::Rng::fill_bytes(&mut today, &mut expected);
            assert_eq!((bytes, sampler.to_bytes()), (expected, today.to_bytes()));
            let seeded: Sampler = ours::SeedableRng::from_seed([9; 32]);
            assert_eq!(Sampler::from_seed([9; 32]).to_bytes(), seeded.to_bytes());
        }

        #[test]
        fn a_keys_generator_gives_the_same_gammas() {
            fn compare<D: Distribution<f64> + rand::distr::Distribution<f64>>(distribution: D) {
                let key = simd_normal::Key::new(7);
                let expected = rand::RngExt::sample_iter(key.rng(), &distribution).take(1000);
                assert!(Rng::sample_iter(key.rng(), &distribution).take(1000).eq(expected));
            }
            compare(simd_normal::Gamma::new(0.3, 1.7).unwrap());
            compare(simd_normal::ChiSquared::new(2.5).unwrap());
            compare(simd_normal::StudentT::new(5.0).unwrap());
        }

        #[test]
        fn the_distributions_give_the_same_values() {
            fn compare<D: Distribution<f32> + rand::distr::Distribution<f32>>(distribution: D) {
                let mut rng = $rand::rngs::SmallRng::seed_from_u64(1);
                for _ in 0..1000 {
                    let expected = super::of_word(&distribution, rng.clone().next_u64());
                    assert_eq!(f64::from(rng.sample::<f32, _>(&distribution)), expected);
                }
            }
            compare(StandardNormal);
            compare(Normal::new(0.3, 1.7).unwrap());
            compare(LogNormal::new(0.3, 1.7).unwrap());
            compare(TruncatedNormal::new(0.3, 1.7, 0.0, 1.0).unwrap());
        }
    };
}

#[cfg(feature = "rand_08")]
mod version_8 {
    older_version!(rand_08, rand_08::distributions::Distribution);
}

#[cfg(feature = "rand_09")]
mod version_9 {
    older_version!(rand_09, rand_09::distr::Distribution);

    #[test]
    fn ndarray_rand_takes_the_distributions_and_a_sampler() {
        use ndarray::Array2;
        use ndarray_rand::RandomExt;

        let array = Array2::<f64>::random_using((20, 5), StandardNormal, &mut Sampler::new(1));
        let filled = super::draw(&mut Sampler::new(1), &StandardNormal, 100);
        assert_eq!(array.as_slice(), Some(&filled[..]));
        let narrow = Array2::random((20, 5), Normal::new(100_f32, 0.1).unwrap());
        assert!(narrow.iter().all(|x| (99.0..101.0).contains(x)));
    }
}

/// The formulas are `rand_distr`'s, on the system's logarithm.
fn the_other_constructors_of_rand_distr_are_there<F: Real>() {
    for (mean, cv) in [(3.0, 0.5), (1.0, 0.0), (1e-30, 2.0), (0.75, 1e-3), (1.0, 1e12)] {
        let (ours, theirs) = (
            LogNormal::from_mean_cv(F::of(mean), F::of(cv)),
            rand_distr::LogNormal::from_mean_cv(mean, cv),
        );
        for z in [-2.0, 0.0, 1.5] {
            let ratio = ours.unwrap().from_zscore(F::of(z)).get() / theirs.unwrap().from_zscore(z);
            assert!((ratio - 1.0).abs() < 500.0 * F::EPS, "{mean}, {cv}, {z}: {ratio}");
        }
    }
    let (of, unit) = (F::of, LogNormal::new(F::of(0.0), F::of(1.0)).unwrap());
    assert_eq!(
        LogNormal::from_mean_cv(of(F::TINY), of(0.0)).unwrap().from_zscore(of(1.0)),
        of(F::TINY)
    );
    assert_eq!([1e4, -1e4].map(|z| unit.from_zscore(of(z)).get()), [f64::INFINITY, F::TINY]);
    assert!(unit.from_zscore(of(f64::NAN)).get().is_nan());
    assert_eq!(Normal::from_mean_cv(of(-4.0), of(0.5)), Normal::new(of(-4.0), of(2.0)));
    for (error, expected) in [
        (
            Normal::from_mean_cv(of(1.0), of(-1.0)).err(),
            "cv must be finite and not negative, but is -1.0",
        ),
        (
            Normal::from_mean_cv(of(2.0), of(F::MAX)).err(),
            "samples could overflow with mean = 2.0 and cv",
        ),
        (
            LogNormal::from_mean_cv(of(0.0), of(1.0)).err(),
            "mean must be finite and positive, but is 0.0",
        ),
        (LogNormal::from_mean_cv(of(F::MAX), of(1.0)).err(), "samples could overflow with mean = "),
    ] {
        assert!(error.as_ref().unwrap().to_string().starts_with(expected), "{error:?}");
    }
}
