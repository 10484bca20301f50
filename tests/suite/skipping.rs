//! Skipping is drawing, without the values.

use crate::common::reference::Reference;
use crate::common::*;
use proptest::prelude::*;
use rand::Rng;
use simd_normal::*;

for_both_types!(a_skip_leaves_the_state_of_a_draw, a_huge_skip_is_rand_xoshiros_jump);

fn a_skip_leaves_the_state_of_a_draw<F: Real>() {
    let cases = cases::<F>();
    let counts =
        prop_oneof![0..3_usize, 0..70_usize, (0..9_usize).prop_map(|n| 16 * n), 0..5000_usize];
    proptest!(seeded(60), |(seed: u64, used in 0..40_usize, other in 0..cases.len(), n in counts)| {
        for case in &cases {
            for mut drawn in samplers(seed) {
                cases[other].bits(&mut drawn, 1);
                case.bits(&mut drawn, used);
                let mut skipped = drawn.clone();
                case.bits(&mut drawn, n);
                skipped.skip(n as u64, &*case.distribution);
                prop_assert_eq!(skipped.to_bytes(), drawn.to_bytes(), "{}", case.name);
                prop_assert_eq!(case.bits(&mut skipped, 40), case.bits(&mut drawn, 40));
            }
        }
    });
}

fn a_huge_skip_is_rand_xoshiros_jump<F: Real>() {
    for case in cases::<F>().into_iter().filter(|case| !case.name.contains("polar")) {
        for n in [1 << 40, 0x1234_5678_9abc_def1, u64::MAX] {
            // A block takes two steps, even if only a part of it is used.
            let blocks = ((u128::from(n) + 3) * case.dimension as u128 * u128::from(case.width))
                .div_ceil(1024);
            for mut sampler in samplers(9) {
                case.bits(&mut sampler, 3);
                sampler.skip(n, &*case.distribution);
                // Words may wait; the checkpoint holds the lanes alone.
                let first = rand_core::utils::read_words(&sampler.to_bytes()[8..40]);
                let mut lanes = with_first_lane(first).with_backend(sampler.backend()).unwrap();
                for mut lane in Reference::<F>::new(9).lanes {
                    lane.jump_ce(blocks as u64, 1);
                    lane.jump_ce((blocks >> 64) as u64, 65);
                    assert_eq!(lanes.next_u64(), lane.next_u64(), "{}", case.name);
                }
            }
        }
    }
}

#[test]
fn a_stream_is_seeded_as_documented() {
    let mix = |mut x: u64| {
        x = x.wrapping_add(0x9e37_79b9_7f4a_7c15);
        x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        x ^ x >> 31
    };
    for (seed, id) in [(0, 0), (1, 2), (2, 1), (u64::MAX, u64::MAX)] {
        let mut x = vec![seed, id];
        (0..8).for_each(|i| x.push(x[i].wrapping_add(mix(x[i + 1].wrapping_add(i as u64)))));
        let bytes: Vec<u8> = x[6..].iter().flat_map(|word| word.to_le_bytes()).collect();
        let expected: Sampler = rand::SeedableRng::from_seed(bytes.try_into().unwrap());
        assert_eq!(Sampler::stream(seed, id).to_bytes(), expected.to_bytes());
    }
}

#[test]
fn a_polar_skip_that_would_take_years_is_refused() {
    let (mut sampler, polar) = (Sampler::new(1), standard::<f64>(Method::Polar));
    let message = sampler.try_skip(u64::MAX, &polar).unwrap_err().to_string();
    assert!(message.starts_with("n is 18446744073709551615, but polar"), "{message}");
    let pairs = Elementwise::normal(0.0, &[1.0; 2]).unwrap().with_method(Method::Polar);
    assert!(sampler.try_skip((1 << 39) + 1, &pairs).is_err());
    assert_eq!(sampler, Sampler::new(1));
    assert!(std::panic::catch_unwind(|| Sampler::new(1).skip(u64::MAX, &polar)).is_err());
    assert!(
        std::panic::catch_unwind(|| Sampler::new(1).into_draws(polar).nth(usize::MAX)).is_err()
    );
}
