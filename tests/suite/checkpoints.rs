//! A checkpoint goes on exactly, and no bytes can harm the reader.

use crate::common::*;
use proptest::collection::vec;
use proptest::prelude::*;
use rand::Rng;
use simd_normal::*;

for_both_types!(a_restored_sampler_goes_on_exactly_on_any_back_end);

fn refusal(bytes: &[u8]) -> String {
    Sampler::from_bytes(bytes).unwrap_err().to_string()
}

/// A sampler with something waiting in every slot.
fn busy() -> Sampler {
    let mut sampler = fused(Sampler::new(42));
    sampler.next_u32();
    draw(&mut sampler, &standard::<f64>(Method::BoxMuller), 3);
    draw(&mut sampler, &Exponential::new(1_f32).unwrap(), 5);
    draw(&mut sampler, &truncated::<f64>([0.0, 1.0, -1.0, 1.0]), 7);
    sampler
}

fn a_restored_sampler_goes_on_exactly_on_any_back_end<F: Real>() {
    for case in cases::<F>() {
        for used in 0..35 {
            let mut original = busy();
            case.bits(&mut original, used);
            let bytes = original.to_bytes();
            let expected = (case.bits(&mut original, 70), original.next_u64());
            for backend in Backend::available().filter(|backend| backend.is_fused()) {
                let mut restored =
                    Sampler::from_bytes(&bytes).unwrap().with_backend(backend).unwrap();
                assert_eq!(restored.to_bytes(), bytes);
                assert_eq!(
                    (case.bits(&mut restored, 70), restored.next_u64()),
                    expected,
                    "{}",
                    case.name
                );
            }
        }
    }
}

#[test]
fn raw_bytes_go_on_from_the_middle_of_a_word() {
    let mut whole = [0; 300];
    Sampler::new(42).fill_bytes(&mut whole);
    for used in 0..whole.len() {
        let (mut sampler, mut got) = (Sampler::new(42), [0; 300]);
        sampler.fill_bytes(&mut got[..used]);
        Sampler::from_bytes(&sampler.to_bytes()).unwrap().fill_bytes(&mut got[used..]);
        assert_eq!(got, whole, "after {used} bytes");
    }
}

#[test]
fn the_stored_version_1_checkpoint_opens_whole() {
    let stored = include_bytes!("../fixtures/checkpoint-v1.bin");
    assert_eq!(Sampler::from_bytes(stored).unwrap().to_bytes(), busy().to_bytes());
}

#[test]
fn a_wrong_length_or_version_or_any_flipped_bit_is_named() {
    let bytes = busy().to_bytes();
    assert!((0..bytes.len()).all(|len| refusal(&bytes[..len]).contains("truncated")));
    assert!(refusal(&[&bytes[..], &[0; 1 << 20]].concat()).contains("oversized"));
    assert!(refusal(b"SNRM\x02\0\0\0 and whatever follows").contains("format version 2"));
    for bit in 0..8 * bytes.len() {
        let mut altered = bytes.clone();
        altered[bit / 8] ^= 1 << (bit % 8);
        let expected = ["not a checkpoint", "version", "checksum"][(bit / 32).min(2)];
        assert!(refusal(&altered).contains(expected));
    }
}

#[test]
fn an_impossible_state_is_named_even_with_a_right_checksum() {
    let slot = |index: usize| 40 + 130 * index;
    let edits: [(usize, &[u8], &str); 12] = [
        (8, &[0; 32], "the generator is all zero"),
        (slot(0) + 1, &[200], "slot 0 has a wrong length"),
        (slot(1) + 1, &[103], "slot 1 has a wrong length"),
        (slot(0), &[1, 0], "slot 0 has padding that is not zero"),
        (slot(1), &[9], "slot 1 has a wrong tag"),
        (slot(1), &[0], "slot 1 has a wrong tag"),
        (slot(1) + 1, &[0; 129], "slot 1 has a wrong tag"),
        (slot(1) + 2, &f64::NAN.to_le_bytes(), "slot 1 has a value out of range"),
        (slot(1) + 2, &0_f64.to_le_bytes(), "slot 1 has a value out of range"),
        (slot(1) + 2, &1e300_f64.to_le_bytes(), "slot 1 has a value out of range"),
        (slot(2) + 2, &(-1_f32).to_le_bytes(), "slot 2 has a value out of range"),
        (slot(3) + 2, &1.5_f64.to_le_bytes(), "slot 3 has a value out of range"),
    ];
    for (at, edit, expected) in edits {
        let mut bytes = busy().to_bytes();
        bytes[at..][..edit.len()].copy_from_slice(edit);
        reseal(&mut bytes);
        let message = refusal(&bytes);
        assert!(message.contains("impossible state") && message.ends_with(expected), "{message}");
    }
}

fn gives_finite_samples<F: Real>(sampler: &Sampler, cases: &[Case<F>]) -> bool {
    let finite = |case: &Case<F>| {
        case.bits(&mut sampler.clone(), 40).into_iter().all(|bits| f64::from_bits(bits).is_finite())
    };
    cases.iter().all(finite)
}

#[test]
fn resealed_edits_give_an_error_or_a_sound_sampler() {
    let (singles, doubles, original) = (cases::<f32>(), cases::<f64>(), busy().to_bytes());
    let heads = (0..4_usize, 0..2_usize).prop_map(|(slot, byte)| 40 + 130 * slot + byte);
    let edits = vec((prop_oneof![0..560_usize, heads], prop_oneof![any::<u8>(), 0..13_u8]), 1..4);
    proptest!(seeded(3000), |(edits in edits)| {
        let mut bytes = original.clone();
        edits.into_iter().for_each(|(at, byte)| bytes[at] = byte);
        reseal(&mut bytes);
        match Sampler::from_bytes(&bytes) {
            Ok(sampler) => {
                prop_assert_eq!(sampler.to_bytes(), bytes);
                prop_assert!(gives_finite_samples(&sampler, &singles) && gives_finite_samples(&sampler, &doubles));
            }
            Err(error) => prop_assert!(error.to_string().contains("checkpoint")),
        }
    });
}

#[test]
fn random_bytes_are_refused() {
    proptest!(seeded(1000), |(head in 0..=8_usize, rest in vec(any::<u8>(), 0..700))| {
        let bytes = [&b"SNRM\x01\0\0\0"[..head], &rest].concat();
        prop_assert!(Sampler::from_bytes(&bytes).is_err());
    });
}

/// Polar would spin on a generator that stayed near one value.
#[test]
fn the_sparsest_states_do_not_hang() {
    for word in 0..4 {
        let mut state = [0; 4];
        state[word] = 1;
        assert!(gives_finite_samples(&with_first_lane(state), &cases::<f32>()));
        assert!(gives_finite_samples(&with_first_lane(state), &cases::<f64>()));
    }
}

#[cfg(feature = "serde")]
#[test]
fn serde_survives_json_and_makes_the_same_checks() {
    let json = serde_json::to_string(&busy()).unwrap();
    let bytes = busy().to_bytes();
    assert_eq!(serde_json::from_str::<Sampler>(&json).unwrap().to_bytes(), bytes);

    let mut altered = bytes.clone();
    altered[20] ^= 1;
    for (bad, expected) in [
        (altered, "checksum"),
        (bytes[..100].to_vec(), "truncated"),
        (bytes.repeat(9), "oversized"),
    ] {
        let error =
            serde_json::from_str::<Sampler>(&serde_json::to_string(&bad).unwrap()).unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn samplers_are_equal_where_their_checkpoints_are() {
    let mut all: Vec<Sampler> = samplers(1).chain([Sampler::new(2)]).collect();
    for case in cases::<f32>().iter().take(8) {
        for samples in [1, 2, 32] {
            let (mut drawn, mut skipped) = (Sampler::new(1), Sampler::new(1));
            case.bits(&mut drawn, samples);
            skipped.skip(samples as u64, &case.distribution);
            assert_eq!(drawn, skipped);
            all.extend([Sampler::from_bytes(&drawn.to_bytes()).unwrap(), drawn]);
        }
    }
    for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
        assert_eq!(a == b, a.to_bytes() == b.to_bytes());
    }
}
