//! `with_method` changes the normals behind a distribution, and nothing else.

use crate::common::forced::forced_state;
use crate::common::*;
use simd_normal::*;

for_both_types!(
    samples_follow_from_the_methods_normals,
    the_default_depends_on_the_type_alone,
    polar_ends_where_box_muller_does,
    a_stored_polar_value_beyond_that_opens,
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

fn the_default_depends_on_the_type_alone<F: Real>() {
    let named = if F::BITS == 32 { Method::BoxMuller } else { Method::Ziggurat };
    let (zero, one, ones) = (F::of(0.0), F::of(1.0), [F::of(1.0); 3]);
    let log_normal = LogNormal::new(zero, one).unwrap();
    let vectors = MultivariateNormal::new(&[zero], &[one]).unwrap();
    let each = [Elementwise::normal(zero, &ones), Elementwise::log_normal(zero, &ones)];
    let each = each.map(|made| made.unwrap().cycled());
    let pairs: [[&dyn Distribution<F>; 2]; 6] = [
        [&Normal::new(zero, one).unwrap(), &standard(named)],
        [&standard(Method::default()), &standard(named)],
        [&log_normal, &log_normal.with_method(named)],
        [&vectors, &vectors.clone().with_method(named)],
        [&each[0], &each[0].with_method(named)],
        [&each[1], &each[1].with_method(named)],
    ];
    for sampler in samplers(1) {
        for [default, named] in pairs {
            assert_eq!(
                draw(&mut sampler.clone(), default, 300),
                draw(&mut sampler.clone(), named, 300)
            );
        }
        let (mut filled, mut alone, mut buf) = (sampler.clone(), sampler.clone(), [zero; 5000]);
        filled.fill_normal(&mut buf, zero, one);
        assert!(buf[..] == draw(&mut sampler.clone(), &standard::<F>(named), 5000));
        assert!(buf.iter().all(|&z| z == alone.normal(zero, one)) && alone == filled);
    }
}

fn polar_ends_where_box_muller_does<F: Real>() {
    let end = (128.0 * std::f64::consts::LN_2).sqrt();
    let radii = (1..2000).flat_map(|free| {
        let sampler = with_first_lane(forced_state([0, 0], 1 << 20, free * 0x1234_5678_9abc));
        Backend::available().map(move |backend| {
            let mut sampler = sampler.with_backend(backend).unwrap();
            let pair = widened(draw(&mut sampler, &standard::<F>(Method::Polar), 2));
            pair[0].hypot(pair[1])
        })
    });
    assert!((radii.fold(0.0, f64::max) / end - 1.0).abs() < 4.0 * F::EPS);
}

fn a_stored_polar_value_beyond_that_opens<F: Real>() {
    let (mut bytes, size) = (Sampler::new(1).to_bytes(), F::BITS as usize / 8);
    let value = if size == 4 { 13_f32.to_bits().into() } else { 13_f64.to_bits() };
    bytes[170..172].copy_from_slice(&[4 + u8::from(size == 8), size as u8]);
    bytes[172..180].copy_from_slice(&u64::to_le_bytes(value));
    reseal(&mut bytes);
    let sampler = Sampler::from_bytes(&bytes).unwrap();
    assert_eq!(sampler.to_bytes(), bytes);
    assert_eq!(draw(&mut sampler.clone(), &standard::<F>(Method::Polar), 1), [F::of(13.0)]);
    let steep = LogNormal::new(F::of(-1e7), F::of(1e6)).unwrap().with_method(Method::Polar);
    let far = draw(&mut sampler.clone(), &steep, 1)[0].get();
    assert!((F::MAX / 2.0..=F::MAX).contains(&far));
}
