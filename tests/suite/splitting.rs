//! However a fill is split or aligned, it gives the bits of one call.

use crate::common::*;
use proptest::collection::vec;
use proptest::prelude::*;
use rand::Rng;
use simd_normal::*;

for_both_types!(
    any_split_at_any_alignment_is_one_fill,
    every_short_length_writes_its_slots_and_no_others,
    long_fills_cross_tiles_without_a_seam,
    single_values_are_the_same_stream,
    waiting_values_take_the_new_parameters,
    families_wait_side_by_side,
    a_change_of_method_or_type_drops_the_rest_of_the_block,
);

fn any_split_at_any_alignment_is_one_fill<F: Real>() {
    let cases = cases::<F>();
    let lens = vec(prop_oneof![0..4_usize, 0..70_usize, 0..700_usize], 1..8);
    proptest!(seeded(40), |(seed: u64, offset in 0..16_usize, lens in lens)| {
        for case in &cases {
            for mut whole in samplers(seed) {
                let mut split = whole.clone();
                let expected = case.bits(&mut whole, lens.iter().sum());
                let mut buf = std::vec![F::of(f64::NAN); offset + expected.len()];
                let mut at = offset;
                for len in lens.iter().map(|len| len * case.dimension) {
                    split.fill_with(&mut buf[at..at + len], &*case.distribution);
                    at += len;
                }
                prop_assert!(bits(&buf[offset..]) == expected, "{} on {split:?}", case.name);
                prop_assert_eq!(split.to_bytes(), whole.to_bytes());
            }
        }
    });
}

fn every_short_length_writes_its_slots_and_no_others<F: Real>() {
    for case in cases::<F>() {
        for sampler in samplers(1) {
            let expected = case.bits(&mut sampler.clone(), 130);
            for samples in 0..=130 {
                // Successive lengths begin at each offset of a cache line.
                let (start, len) = (16 + samples % 16, samples * case.dimension);
                let mut buf = std::vec![F::of(f64::NAN); start + len + 64];
                sampler.clone().fill_with(&mut buf[start..start + len], &*case.distribution);
                assert_eq!(bits(&buf[start..start + len]), expected[..len], "{}", case.name);
                assert_eq!(
                    buf.iter().filter(|x| x.get().is_finite()).count(),
                    len,
                    "{}",
                    case.name
                );
            }
        }
    }
}

fn long_fills_cross_tiles_without_a_seam<F: Real>() {
    for case in cases::<F>() {
        for mut sampler in samplers(2) {
            let expected = case.bits(&mut sampler.clone(), 9 * 1001);
            let nines: Vec<u64> = (0..1001).flat_map(|_| case.bits(&mut sampler, 9)).collect();
            assert!(nines == expected, "{} on {sampler:?}", case.name);
        }
    }
}

fn single_values_are_the_same_stream<F: Real>() {
    let (mu, sigma) = (F::of(0.3), F::of(1.7));
    for mut sampler in samplers(3) {
        let expected = draw(&mut sampler.clone(), &Normal::new(mu, sigma).unwrap(), 400);
        let mut buf = std::vec![F::default(); 400];
        for chunk in buf.chunks_mut(40) {
            sampler.fill_normal(&mut chunk[..7], mu, sigma);
            chunk[7..].fill_with(|| sampler.normal(mu, sigma));
        }
        assert_eq!(buf, expected);
        assert!(buf.windows(2).all(|pair| pair[0] != pair[1]));
    }
}

fn waiting_values_take_the_new_parameters<F: Real>() {
    let (mu, sigma) = (F::of(100.0), F::of(5.0));
    for method in METHODS {
        for mut sampler in samplers(4) {
            let z = draw(&mut sampler.clone(), &standard::<F>(method), 2);
            assert_eq!(draw(&mut sampler, &standard::<F>(method), 1), [z[0]]);
            let moved = Normal::new(mu, sigma).unwrap().with_method(method);
            assert_eq!(draw(&mut sampler, &moved, 1), [mu + sigma * z[1]]);
        }
    }
}

fn families_wait_side_by_side<F: Real>() {
    let names = ["box-muller", "uniform", "exponential", "truncated-centre"];
    let cases: Vec<_> =
        cases::<F>().into_iter().filter(|case| names.contains(&case.name)).collect();
    assert_eq!(cases.len(), names.len());
    let (mut in_turn, mut in_runs) = (Sampler::new(5), Sampler::new(5));
    let expected: Vec<Vec<u64>> = cases.iter().map(|case| case.bits(&mut in_runs, 16)).collect();
    for i in 0..16 {
        for (case, expected) in cases.iter().zip(&expected) {
            assert_eq!(case.bits(&mut in_turn, 1), [expected[i]]);
        }
    }
    assert_eq!(in_turn.next_u64(), in_runs.next_u64());
}

fn a_change_of_method_or_type_drops_the_rest_of_the_block<F: Real>() {
    let after = |used: usize, change: &dyn Fn(&mut Sampler) -> Vec<u64>| {
        let mut sampler = Sampler::new(6);
        draw(&mut sampler, &standard::<F>(Method::BoxMuller), used);
        (change(&mut sampler), draw(&mut sampler, &standard::<F>(Method::BoxMuller), 5))
    };
    let block = 1024 / F::BITS as usize;
    let other_method =
        |sampler: &mut Sampler| bits(&draw(sampler, &standard::<F>(Method::Polar), 3));
    assert_eq!(after(1, &other_method), after(block, &other_method));
    let other_type = |sampler: &mut Sampler| match F::BITS {
        32 => bits(&[sampler.normal(0_f64, 1.0)]),
        _ => bits(&[sampler.normal(0_f32, 1.0)]),
    };
    assert_eq!(after(1, &other_type), after(block, &other_type));
    // An empty fill is no change.
    let nothing = |sampler: &mut Sampler| bits(&draw(sampler, &standard::<F>(Method::Polar), 0));
    assert_eq!(after(1, &nothing), after(1, &|_| Vec::new()));
}
