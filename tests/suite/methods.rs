//! `with_method` changes the normals behind a distribution, and nothing else.

use crate::common::forced::forced_state;
use crate::common::*;
use simd_normal::*;

for_both_types!(
    samples_follow_from_the_methods_normals,
    what_polar_would_overflow_is_the_largest_float
);

fn samples_follow_from_the_methods_normals<F: Real>() {
    let log_normal = LogNormal::new(F::of(0.5), F::of(0.25)).unwrap();
    let pair =
        MultivariateNormal::from_cholesky(&[1.0, 2.0].map(F::of), &[2.0, 0.0, 1.0, 4.0].map(F::of))
            .unwrap();
    for method in METHODS {
        for sampler in samplers(1) {
            let z = draw(&mut sampler.clone(), &standard::<F>(method), 5000);
            let got = draw(&mut sampler.clone(), &log_normal.with_method(method), 5000);
            for (got, &z) in got.iter().zip(&z) {
                let expected = (z * F::of(0.25) + F::of(0.5)).get().exp();
                assert!((got.get() / expected - 1.0).abs() <= 2.0 * F::EPS, "{method:?}");
            }
            // The products are exact, so fusing them changes nothing.
            let got = draw(&mut sampler.clone(), &pair.clone().with_method(method), 5000);
            for (got, z) in got.chunks(2).zip(z.chunks(2)) {
                let [one, two, four] = [1.0, 2.0, 4.0].map(F::of);
                assert_eq!(got, [two * z[0] + one, z[0] + four * z[1] + two], "{method:?}");
            }
        }
    }
}

/// A sampler whose first polar value is beyond 9.6 on the side of `sign`.
fn far_out<F: Real>(sign: f64) -> Sampler {
    let first = if F::BITS == 32 { 0 } else { (3.0 * sign) as i64 as u64 };
    let mut candidates = (1..100_000).map(|free| {
        let spare = ((1 << 27) as f64 * sign) as i64 as u64;
        let sampler = with_first_lane(forced_state([first, 0], spare, free * 0x1234_5678_9abc));
        let z = draw(&mut sampler.clone(), &standard::<F>(Method::Polar), 1)[0].get();
        (sampler, z)
    });
    candidates.find(|(_, z)| z * sign > 9.6).unwrap().0
}

fn what_polar_would_overflow_is_the_largest_float<F: Real>() {
    let (zero, sigma, scale) = (F::of(0.0), [F::of(F::MAX.ln() / 9.51)], F::MAX / 9.51);
    let log_normal = LogNormal::new(zero, sigma[0]).unwrap().with_method(Method::Polar);
    let each = Elementwise::log_normal(zero, &sigma).unwrap().with_method(Method::Polar);
    let lower = [scale, 0.0, 1.0, 0.0].map(F::of);
    let pair =
        MultivariateNormal::from_cholesky(&[zero; 2], &lower).unwrap().with_method(Method::Polar);
    for backend in Backend::available() {
        let on = |sampler: &Sampler| sampler.with_backend(backend).unwrap();
        let sampler = far_out::<F>(1.0);
        for distribution in [&log_normal as &dyn Distribution<F>, &each] {
            let got = widened(draw(&mut on(&sampler), distribution, 100));
            assert!(got[0] == F::MAX && got[2..].iter().all(|&x| x > 0.0 && x < F::MAX));
        }
        for sign in [1.0, -1.0] {
            let sampler = far_out::<F>(sign);
            let z = draw(&mut on(&sampler), &standard::<F>(Method::Polar), 100);
            let got = draw(&mut on(&sampler), &pair, 100);
            assert_eq!(got[..2], [F::of(sign * F::MAX), z[0]]);
            assert!((2..100).step_by(2).all(|i| got[i..i + 2] == [lower[0] * z[i], z[i]]));
        }
    }
}
