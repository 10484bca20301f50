//! Keys give the values of their definition, keep their laws, and are independent.

use std::collections::HashSet;

use crate::common::battery::{Battery, CHUNK};
use crate::common::checks::assert_pass;
use crate::common::keyed::{ReferenceKey, philox};
use crate::common::*;
use proptest::prelude::*;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use simd_normal::rand_core::SeedableRng;
use simd_normal::*;
use statrs::function::erf::erfc_inv;

for_both_types!(
    a_key_gives_the_reference_values,
    children_give_what_each_child_gives,
    every_length_is_the_start_of_a_longer_one,
    a_fill_may_begin_at_any_index,
    uniforms_stay_below_their_bound,
    seeds_steps_and_ids_side_by_side_are_normal,
    the_parts_of_one_key_are_independent,
);

/// One of the two fills, with parameters.
#[derive(Clone, Copy, Debug)]
enum Fill {
    Normal(f64, f64),
    Uniform(f64, f64),
}

const STANDARD: Fill = Fill::Normal(0.0, 1.0);
const FILLS: [Fill; 2] = [Fill::Normal(0.3, 1.7), Fill::Uniform(-1.0, 2.0)];

impl Fill {
    fn of<F: Real>(self, key: Key, len: usize) -> Vec<F> {
        let mut buf = vec![F::of(f64::NAN); len];
        match self {
            Self::Normal(a, b) => key.fill_normal(&mut buf, F::of(a), F::of(b)),
            Self::Uniform(a, b) => key.fill_uniform(&mut buf, F::of(a), F::of(b)),
        }
        buf
    }

    /// The values on every back end, which must agree, and write nothing beside the buffer.
    fn of_all<F: Real>(self, children: Children, len: usize) -> Vec<F> {
        let all = Backend::available().map(|backend| {
            let (children, mut buf) =
                (children.with_backend(backend).unwrap(), vec![F::of(F::MAX); len + 2]);
            match self {
                Self::Normal(a, b) => children.fill_normal(&mut buf[1..=len], F::of(a), F::of(b)),
                Self::Uniform(a, b) => children.fill_uniform(&mut buf[1..=len], F::of(a), F::of(b)),
            }
            assert_eq!([buf.remove(0).get(), buf.remove(len).get()], [F::MAX; 2]);
            buf
        });
        all.reduce(|first, other| (assert!(bits(&first) == bits(&other)), first).1).unwrap()
    }
}

/// From Random123's `tests/kat_vectors`.
#[test]
fn the_reference_is_philox() {
    assert_eq!(philox([0; 4], [0; 2]), [0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8]);
    assert_eq!(philox([!0; 4], [!0; 2]), [0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd]);
    assert_eq!(
        philox([0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344], [0xa4093822, 0x299f31d0]),
        [0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1]
    );
}

fn a_key_gives_the_reference_values<F: Real>() {
    proptest!(seeded(100), |(seed: u64, path in prop::collection::vec(any::<u64>(), 0..4), len in 0..5000_usize)| {
        let key = path.iter().fold(Key::new(seed), |key, &id| key.child(id));
        let reference = path.iter().fold(ReferenceKey::new(seed), |key, &id| key.child(id));
        prop_assert_eq!(key.to_parts(), reference.0);
        prop_assert_eq!(Key::from_parts(reference.0), key);
        prop_assert_eq!(key.sampler(), Sampler::from_seed(reference.seed(0)));
        let (mut rng, mut expected) = (key.rng(), Xoshiro256PlusPlus::from_seed(reference.seed(1)));
        prop_assert_eq!(rng.random::<(u64, u32, [u8; 5])>(), expected.random());

        let (standard, scaled) = (STANDARD.of::<F>(key, len), FILLS[0].of::<F>(key, len));
        for (index, uniform) in FILLS[1].of::<F>(key, len).into_iter().enumerate() {
            let (z, expected) = (standard[index].get(), reference.normal::<F>(index).get());
            // Only the tail's quantile is computed in another way.
            let tolerance = if z.abs() > ziggurat::EDGES[0] { 8.0 * F::EPS * z.abs() } else { 0.0 };
            prop_assert!((z - expected).abs() <= tolerance, "{z} for {expected}");
            prop_assert_eq!(scaled[index], standard[index] * F::of(1.7) + F::of(0.3));
            prop_assert_eq!(uniform, reference.uniform::<F>(index) * F::of(3.0) - F::of(1.0));
        }
    });
}

fn children_give_what_each_child_gives<F: Real>() {
    let id = prop_oneof![any::<u64>(), 0..20_u64, Just(u64::MAX)];
    let ids =
        prop_oneof![prop::collection::vec(id.clone(), 0..60), prop::collection::vec(id, 300..1200)];
    let len = prop_oneof![4 => 0..10_usize, 3 => 10..90_usize, 1 => 90..300_usize];
    proptest!(seeded(300), |(seed: u64, ids in ids, len in len, start in 0..u64::MAX - 1200)| {
        let (key, range) = (Key::new(seed).child(1), start..start + ids.len() as u64);
        for fill in FILLS {
            let each = |id: u64| fill.of::<F>(key.child(id), len);
            let listed = fill.of_all::<F>(key.children(&ids), ids.len() * len);
            prop_assert!(listed == ids.iter().copied().flat_map(each).collect::<Vec<_>>());
            let counted = fill.of_all::<F>(key.children(range.clone()), ids.len() * len);
            prop_assert!(counted == range.clone().flat_map(each).collect::<Vec<_>>());
        }
    });
}

/// Short fills and the ends of tiles each have a way of their own, and each must meet the
/// ziggurat's rare path. That takes many keys.
fn every_length_is_the_start_of_a_longer_one<F: Real>() {
    for (fill, id) in FILLS.into_iter().flat_map(|fill| (0..200).map(move |id| (fill, id))) {
        let (key, longest) = (Key::new(1), if id < 2 { 2500 } else { 130 });
        let whole = fill.of::<F>(key.child(id), longest);
        assert!(whole == fill.of::<F>(key.child(id), longest), "a key keeps no state");
        for len in 0..longest {
            assert!(fill.of_all::<F>(key.children(&[id]), len) == whole[..len], "{fill:?}, {len}");
        }
    }
}

#[test]
fn ids_are_taken_as_programs_write_them() {
    let (key, owned) = (Key::new(1), vec![3, 4, 5]);
    let values = |children: Children| STANDARD.of_all::<f64>(children, 6);
    let boxed: Box<[u64]> = owned.clone().into();
    for children in [
        key.children(&[3, 4, 5]),
        key.children(&owned),
        key.children(&owned[..]),
        key.children(&boxed),
    ] {
        assert_eq!(values(children), values(key.children(3..6)));
    }
    let last = STANDARD.of::<f64>(key.child(u64::MAX - 1), 2);
    assert!(values(key.children(u64::MAX - 3..u64::MAX)).ends_with(&last));
    let (start, end) = (5, 3);
    for none in [key.children(&[]), key.children(start..end)] {
        assert!(STANDARD.of_all::<f32>(none, 0).is_empty());
    }
}

/// No value tells the back ends apart, so without this the other tests might all run on one.
#[test]
fn children_take_the_back_end_that_they_are_given() {
    for backend in Backend::available() {
        let shown = format!("{:?}", Key::new(1).children(0..3).with_backend(backend).unwrap());
        assert!(shown.contains(&format!("backend: {backend:?},")), "{shown}");
    }
}

#[test]
fn a_key_is_shown_as_its_parts() {
    assert_eq!(format!("{:?}", Key::from_parts([1, 2, 3, 4, 5])), "Key([1, 2, 3, 4, 5])");
}

fn uniforms_stay_below_their_bound<F: Real>() {
    let narrow = Fill::Uniform(1.0, 1.0 + F::EPS);
    assert_eq!(narrow.of_all::<F>(Key::new(1).children(0..100), 300), [F::of(1.0); 300]);
}

#[test]
fn every_bit_and_every_place_of_a_number_counts() {
    let numbers = || (0..64).map(|bit| 1 << bit).chain([0, 3, u64::MAX]);
    let mut keys: Vec<Key> = numbers().map(Key::new).collect();
    let mut deeper = keys.clone();
    for _ in 0..2 {
        deeper = deeper.iter().flat_map(|key| numbers().map(|id| key.child(id))).collect();
        keys.extend(&deeper);
    }
    let firsts: HashSet<_> = keys.iter().map(|&key| bits(&STANDARD.of::<f64>(key, 2))).collect();
    assert_eq!((firsts.len(), keys.iter().collect::<HashSet<_>>().len()), (keys.len(), keys.len()));
}

const CHUNKS: u64 = (1 << 22) / CHUNK as u64;

/// The battery's lags and places then compare the same value of neighbouring keys.
fn seeds_steps_and_ids_side_by_side_are_normal<F: Real>() {
    type Make = fn(u64) -> Key;
    let families: [(&str, Make); 7] = [
        ("seeds", Key::new),
        ("seeds above a step and an id", |i| Key::new(i).child(0).child(0)),
        ("steps", |i| Key::new(0).child(i).child(0)),
        ("ids", |i| Key::new(0).child(0).child(i)),
        ("the high halves of ids", |i| Key::new(0).child(0).child(i << 32)),
        ("a grid, with (1, 2) and (2, 1)", |i| Key::new(i % 8).child(i / 8 % 8).child(i / 64)),
        ("depths", |i| (0..i % 4).fold(Key::new(i / 4), |key, _| key.child(0))),
    ];
    for (name, make) in families {
        let mut keys = (0..).map(make);
        let battery = Battery::run(CHUNKS, |buf: &mut [F]| {
            for (part, key) in buf.chunks_mut(2).zip(&mut keys) {
                key.fill_normal(part, F::of(0.0), F::of(1.0));
            }
        });
        assert_pass(name, &battery.checks());
    }
}

fn the_parts_of_one_key_are_independent<F: Real>() {
    let to_normal =
        |u: f64| F::of(erfc_inv((2.0 * u + F::EPS / 2.0).min(2.0 - F::EPS)) * 2_f64.sqrt());
    let mut keys = (0..).map(|id| Key::new(0).child(id));
    let battery = Battery::run(CHUNKS, |buf: &mut [F]| {
        for (part, key) in buf.chunks_mut(32).zip(&mut keys) {
            let uniforms =
                Fill::Uniform(0.0, 1.0).of::<F>(key, 8).into_iter().map(|u| to_normal(u.get()));
            let other_type = match F::BITS {
                32 => STANDARD.of::<f64>(key, 8),
                _ => widened(STANDARD.of::<f32>(key, 8)),
            };
            let all = STANDARD.of::<F>(key, 8).into_iter().chain(uniforms);
            let all = all.chain(draw::<F>(&mut key.sampler(), &StandardNormal, 4));
            let small = key.rng().random_iter::<f64>().take(4).map(to_normal);
            let all = all.chain(small);
            part.iter_mut()
                .zip(all.chain(other_type.into_iter().map(F::of)))
                .for_each(|(x, z)| *x = z);
        }
    });
    assert_pass("normals, uniforms, the generators and the other type", &battery.checks());

    let mut ids = (0..).step_by(2);
    let long = Battery::run(8 * CHUNKS, |buf: &mut [F]| {
        let id = ids.next().unwrap();
        Key::new(0).children(id..id + 2).fill_normal(buf, F::of(0.0), F::of(1.0));
    });
    assert_pass("long fills", &long.checks());
}

#[cfg(feature = "serde")]
#[test]
fn a_key_goes_through_serde_as_its_parts() {
    #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
    struct Run {
        key: Key,
    }
    let run = Run { key: Key::new(42).child(u64::MAX) };
    let parts = ReferenceKey::new(42).child(u64::MAX).0;
    assert_eq!(toml::to_string(&run).unwrap(), format!("key = {parts:?}\n"));
    assert_eq!(toml::from_str(&format!("key = {parts:?}")), Ok(Run { ..run }));
    assert_eq!(bincode::serialize(&run).unwrap(), parts.map(u32::to_le_bytes).as_flattened());
    assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&run).unwrap()), Ok(run));
    assert!(serde_json::from_str::<Key>("[1, 2, 3, 4]").is_err());
}

#[test]
fn the_literals_of_a_range_are_u64() {
    let (key, first) = (Key::new(1), |children| STANDARD.of_all::<f64>(children, 2)[0]);
    assert_eq!(first(key.children(1 << 40..(1 << 40) + 2)), first(key.children(&[1 << 40])));
}

fn a_fill_may_begin_at_any_index<F: Real>() {
    let (key, of) = (Key::new(3), F::of);
    let [normals, uniforms] = FILLS.map(|fill| fill.of::<F>(key, 9000));
    for (start, len) in
        (0..9).chain([1001, 4000]).flat_map(|start| [0, 1, 2, 7, 5000].map(|len| (start, len)))
    {
        let mut part = vec![of(f64::NAN); len];
        key.fill_normal_at(start, &mut part, of(0.3), of(1.7));
        assert!(normals[start..].starts_with(&part), "{start}, {len}");
        key.fill_uniform_at(start, &mut part, of(-1.0), of(2.0));
        assert!(uniforms[start..].starts_with(&part), "{start}, {len}");
    }
    let (mut last, index) = ([F::default()], Key::MAX_LEN - 1);
    key.fill_uniform_at(index, &mut last, of(0.0), of(1.0));
    assert_eq!(last, [ReferenceKey::new(3).uniform(index)]);
    let beyond = move || key.fill_normal_at(index, &mut [0.0; 2], 0.0, 1.0);
    assert!(std::panic::catch_unwind(beyond).is_err());
}
