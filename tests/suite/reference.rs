//! Every output agrees with an independent scalar reference.

use crate::common::double::{Double, PI, double};
use crate::common::forced::forced_state;
use crate::common::reference::Reference;
use crate::common::*;
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use simd_normal::*;

for_both_types!(
    every_kernel_agrees_with_std,
    normals_are_within_four_epsilon_of_the_radius,
    parameters_are_applied_unfused,
    log_normal_is_the_exponential_of_the_normal,
    fused_back_ends_agree_exactly_and_unfused_nearly,
);

fn every_kernel_agrees_with_std<F: Real>() {
    type Block<F> = fn(&mut Reference<F>) -> Vec<f64>;
    let kernels: [(&dyn Distribution<F>, Block<F>, f64); 6] = [
        (&standard(Method::BoxMuller), Reference::box_muller, 16.0),
        (&standard(Method::Polar), Reference::polar, 8.0),
        (&standard(Method::InverseCdf), Reference::inverse_cdf, 8.0),
        (&standard(Method::Ziggurat), Reference::ziggurat, 8.0),
        (&Exponential::new(F::of(1.0)).unwrap(), Reference::exponential, 4.0),
        (&Uniform::new(F::of(0.0), F::of(1.0)).unwrap(), Reference::uniform, 0.0),
    ];
    for (distribution, block, epsilons) in kernels {
        let mut reference = Reference::new(7);
        let expected: Vec<f64> = (0..4000).flat_map(|_| block(&mut reference)).collect();
        for mut sampler in samplers(7) {
            for (got, expected) in
                draw(&mut sampler, distribution, expected.len()).iter().zip(&expected)
            {
                let tolerance = epsilons * F::EPS * expected.abs().max(1.0);
                assert!(
                    (got.get() - expected).abs() <= tolerance,
                    "{sampler:?}: {got} for {expected}"
                );
            }
        }
    }
}

/// Each exact sample of the next block, with its pair's radius.
fn exact_block<F: Real>(reference: &mut Reference<F>, method: Method) -> Vec<(Double, f64)> {
    let radius = |u: f64| (Double::ln(u) * -2.0).sqrt();
    if method == Method::Polar {
        let radius = |s: f64| radius(s.max(0.5_f64.powi(64)));
        let pair =
            |[x, y, s]: [f64; 3]| [x, y].map(|w| (radius(s) / double(s).sqrt() * w, radius(s).0));
        return reference.points().into_iter().flat_map(pair).collect();
    }
    let pairs = reference.pairs().into_iter().map(|pair| {
        let (r, waves) = (radius(pair.u), ((double(pair.turn) + 1.0) * PI * 0.25).cos_sin());
        [0, 1].map(|half| (r * waves[half] * pair.signs[half], r.0))
    });
    let (cosines, sines): (Vec<_>, Vec<_>) = pairs.map(|[cos, sin]| (cos, sin)).unzip();
    [cosines, sines].concat()
}

fn normals_are_within_four_epsilon_of_the_radius<F: Real>() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for method in [Method::BoxMuller, Method::Polar] {
        let mut worst = 0_f64;
        for _ in 0..4000 {
            // The first lane has words of any size, near both ends of their range.
            let mut word = || {
                let half = |rng: &mut Xoshiro256PlusPlus| {
                    let small =
                        rng.random::<i64>() >> (64 - F::BITS + rng.random_range(0..F::BITS));
                    (small as u64 ^ rng.random_range(0..2) << (F::BITS - 1)) << (64 - F::BITS)
                };
                half(&mut rng) | half(&mut rng).unbounded_shr(F::BITS)
            };
            let state = forced_state([word(), word()], word(), rng.random());
            let seed = state.map(u64::to_le_bytes).as_flattened().try_into().unwrap();
            let mut reference =
                Reference::<F>::with_first_lane(Xoshiro256PlusPlus::from_seed(seed));
            let exact = exact_block(&mut reference, method);
            for backend in Backend::available() {
                let mut sampler = with_first_lane(state).with_backend(backend).unwrap();
                let samples = draw(&mut sampler, &standard::<F>(method), exact.len());
                for (got, (exact, radius)) in samples.iter().zip(&exact) {
                    let error = (*exact - got.get()).0.abs() / radius / F::EPS;
                    assert!(error <= 4.0, "{method:?} on {backend}: {got} for {exact:?}");
                    worst = worst.max(error);
                }
            }
        }
        println!("{method:?} {}: worst error {worst:.2} EPSILON * r", F::NAME);
    }
}

fn parameters_are_applied_unfused<F: Real>() {
    let (mu, sigma, rate) = (F::of(0.1), F::of(3.3), F::of(0.7));
    for sampler in samplers(1) {
        let drawn =
            |distribution: &dyn Distribution<F>| draw(&mut sampler.clone(), distribution, 1001);
        let scaled =
            |unit, offset, factor| drawn(unit).into_iter().map(move |x| offset + factor * x);
        let normals = METHODS.map(standard);
        for normal in &normals {
            let direct = drawn(&Normal::new(mu, sigma).unwrap().with_method(normal.method()));
            assert!(scaled(normal, mu, sigma).eq(direct));
        }
        let (zero, one) = (F::of(0.0), F::of(1.0));
        let (uniform, exponential) =
            (Uniform::new(zero, one).unwrap(), Exponential::new(one).unwrap());
        assert!(scaled(&uniform, mu, sigma - mu).eq(drawn(&Uniform::new(mu, sigma).unwrap())));
        assert!(scaled(&exponential, zero, one / rate).eq(drawn(&Exponential::new(rate).unwrap())));
    }
}

fn log_normal_is_the_exponential_of_the_normal<F: Real>() {
    for (mu, sigma) in [(0.0, 1.0), (3.0, 9.0), (F::TINY.ln(), 9.0)] {
        let (mu, sigma) = (F::of(mu), F::of(sigma));
        for mut sampler in samplers(2) {
            let logarithms = draw(&mut sampler.clone(), &Normal::new(mu, sigma).unwrap(), 5000);
            let samples = draw(&mut sampler, &LogNormal::new(mu, sigma).unwrap(), 5000);
            for (x, got) in widened(logarithms).into_iter().zip(widened(samples)) {
                assert!(
                    got > 0.0 && (got - x.exp()).abs() <= 2.0 * F::EPS * got + F::TINY,
                    "{x}: {got}"
                );
            }
        }
    }
}

fn fused_back_ends_agree_exactly_and_unfused_nearly<F: Real>() {
    println!("back ends on this CPU: {:?}", Backend::available().collect::<Vec<_>>());
    for case in cases::<F>() {
        let len = 100_000_usize.next_multiple_of(case.dimension);
        let mut scalar = Sampler::new(3).with_backend(Backend::Scalar).unwrap();
        let expected = draw(&mut scalar, &*case.distribution, len);
        for mut sampler in samplers(3) {
            let got = draw(&mut sampler, &*case.distribution, len);
            if sampler.backend().is_fused() {
                assert!(bits(&got) == bits(&expected), "{} on {sampler:?}", case.name);
            }
            for (got, expected) in got.iter().zip(&expected) {
                let tolerance = 16.0 * F::EPS * (expected.get().abs() + case.dimension as f64);
                assert!(
                    (got.get() - expected.get()).abs() <= tolerance,
                    "{}: {got} for {expected}",
                    case.name
                );
            }
            assert_eq!(sampler.next_u64(), scalar.clone().next_u64(), "{}", case.name);
        }
    }
}

#[test]
fn words_are_those_of_rand_xoshiro() {
    for mut sampler in samplers(42) {
        let mut reference = Reference::<f64>::new(42);
        for _ in 0..1000 {
            for lane in &mut reference.lanes {
                assert_eq!(sampler.next_u64(), lane.next_u64());
            }
        }
    }
}

#[test]
fn every_way_to_seed_is_that_of_rand_xoshiro() {
    let mut sparse = [0; 32];
    sparse[0] = 1;
    for (mut sampler, mut expected) in [
        (Sampler::seed_from_u64(42), Xoshiro256PlusPlus::seed_from_u64(42)),
        (Sampler::new(0), Xoshiro256PlusPlus::seed_from_u64(0)),
        (Sampler::from_seed([0; 32]), Xoshiro256PlusPlus::seed_from_u64(0)),
        (Sampler::from_seed(sparse), Xoshiro256PlusPlus::from_seed(sparse)),
    ] {
        for _lane in 0..8 {
            expected.jump();
            assert_eq!(sampler.next_u64(), expected.clone().next_u64());
        }
    }
}

#[test]
fn narrower_reads_are_aligned_parts_of_the_same_words() {
    let mut source = Sampler::new(5);
    let bytes: Vec<u8> = (0..100).flat_map(|_| source.next_u64().to_le_bytes()).collect();
    let (mut sampler, mut three, mut rest) = (Sampler::new(5), [0; 3], [0; 700]);
    sampler.fill_bytes(&mut three);
    assert_eq!(three, bytes[..3]);
    assert_eq!(sampler.next_u32().to_le_bytes(), bytes[4..8]);
    assert_eq!(sampler.next_u32().to_le_bytes(), bytes[8..12]);
    assert_eq!(sampler.next_u64().to_le_bytes(), bytes[16..24]);
    let u = draw(&mut sampler, &Uniform::new(0_f32, 1.0).unwrap(), 1)[0];
    assert_eq!(((u * 16_777_216.0) as u32).to_le_bytes()[..3], bytes[25..28]);
    sampler.fill_bytes(&mut rest);
    assert_eq!(rest, bytes[28..728]);
}

#[test]
fn rand_and_rand_distr_run_on_a_sampler() {
    let mut sampler = Sampler::new(6);
    let gamma = rand_distr::Gamma::new(3.0, 1.0).unwrap();
    let total: f64 =
        (0..10_000).map(|_| sampler.sample(gamma) + sampler.random_range(-1.0..1.0)).sum();
    assert!(checks::sum_p(total - 30_000.0, 10_000.0, 3.0 + 1.0 / 3.0) > checks::FALSE_ALARM);
}

#[test]
fn long_runs_of_bytes_are_the_words() {
    for mut sampler in samplers(42) {
        let mut by_words = sampler.clone();
        for len in [8, 128, 120, 256, 40_008, 128] {
            let mut bytes = vec![0; len + 1];
            sampler.fill_bytes(&mut bytes[1..]);
            assert!(bytes[1..].chunks(8).all(|word| word == by_words.next_u64().to_le_bytes()));
            assert_eq!(sampler.to_bytes(), by_words.to_bytes());
        }
    }
}
