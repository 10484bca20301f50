//! `normal_quantile` against mpmath and SciPy, and at its edges.

use crate::common::double::Double;
use crate::common::*;
use simd_normal::normal_quantile;

const TABLE: &str = include_str!("../fixtures/quantile.txt");

for_both_types!(it_matches_the_table, ends_and_outsiders, any_length_gives_the_same_bits);

fn it_matches_the_table<F: Real>() {
    let scipy =
        [[0.975, 1.959963984540054], [1e-10, -6.361340902404056], [1e-300, -37.0470962993612]];
    let rows = table(TABLE).chain(scipy.map(Vec::from)).filter(|row| F::of(row[0]).get() == row[0]);
    let (inputs, expected): (Vec<F>, Vec<f64>) = rows.map(|row| (F::of(row[0]), row[1])).unzip();
    assert!(inputs.len() > 200);
    for sampler in samplers(0) {
        let mut buf = inputs.clone();
        sampler.normal_quantile(&mut buf);
        for (got, expected) in buf.iter().zip(&expected) {
            assert!(
                (got.get() - expected).abs() <= 8.0 * F::EPS * expected.abs(),
                "{got} for {expected}"
            );
        }
    }
}

#[test]
fn the_double_double_yardstick_agrees_with_the_table() {
    for row in table(TABLE).filter(|row| row[1] != 0.0) {
        let (p, z) = (row[0], row[1]);
        assert!(Double::quantile_error(p, z) <= 0.51 * f64::EPSILON * z.abs(), "{p}");
        assert!(Double::quantile_error(p, z * (1.0 + 1e-15)) > 2.0 * f64::EPSILON * z.abs(), "{p}");
    }
}

fn ends_and_outsiders<F: Real>() {
    let end = f64::INFINITY;
    let inputs =
        [0.0, -0.0, 1.0, 0.5, -F::TINY, 1.0 + F::EPS, -1.0, 2.0, F::MAX, end, -end, f64::NAN];
    for sampler in samplers(0) {
        let mut buf = inputs.map(F::of);
        sampler.normal_quantile(&mut buf);
        let buf = buf.map(F::get);
        assert_eq!(buf[..4], [-end, -end, end, 0.0]);
        assert!(buf[4..].iter().all(|z| z.is_nan()), "{buf:?}");
    }
}

fn any_length_gives_the_same_bits<F: Real>() {
    // Neighbours from all over, so that rare branches are taken for some lanes only.
    let points: Vec<F> = table(TABLE).map(|row| F::of(row[0])).collect();
    let inputs: Vec<F> = (0..points.len()).map(|i| points[i * 37 % points.len()]).collect();
    let mut expected = inputs.clone();
    fused(simd_normal::Sampler::new(0)).normal_quantile(&mut expected);
    for sampler in samplers(0) {
        let mut whole = inputs.clone();
        sampler.normal_quantile(&mut whole);
        assert!(!sampler.backend().is_fused() || bits(&whole) == bits(&expected));
        for len in 1..=130 {
            let mut parts = inputs.clone();
            parts.chunks_mut(len).for_each(|part| sampler.normal_quantile(part));
            assert_eq!(bits(&parts), bits(&whole));
        }
    }
    let (mut free, mut best) = (inputs.clone(), inputs);
    normal_quantile(&mut free);
    simd_normal::Sampler::new(0).normal_quantile(&mut best);
    assert_eq!(bits(&free), bits(&best));
}

#[test]
fn a_single_value_has_the_bits_that_it_has_among_others() {
    fn check<F: Real>() {
        let shrinking = std::iter::successors(Some(0.999), |p| Some(p * 0.9));
        let points = shrinking.take_while(|&p| p > 10.0 * F::TINY).chain([0.0, 0.5, 1.0, 2.0]);
        let points: Vec<F> = points.map(F::of).collect();
        for sampler in samplers(1) {
            let (mut together, mut alone) = (points.clone(), points.clone());
            sampler.normal_quantile(&mut together);
            alone.chunks_mut(1).for_each(|one| sampler.normal_quantile(one));
            assert_eq!(bits(&alone), bits(&together));
        }
    }
    check::<f32>();
    check::<f64>();
}
