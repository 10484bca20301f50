//! The ziggurat's tables, and its wedges, cap and tail each on their own.

use crate::common::checks::{assert_pass, failures};
use crate::common::forced::forced_state;
use crate::common::overhang::*;
use crate::common::reference::Reference;
use crate::common::tails::{first_pair, tail_shape};
use crate::common::ziggurat::*;
use crate::common::*;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use simd_normal::*;

for_both_types!(
    every_back_end_gives_the_same_bits,
    forced_integers_give_the_reference_values,
    the_overhang_is_right_and_a_fault_in_any_part_is_rejected,
    a_tail_of_32_bits_is_rejected,
);

#[test]
fn every_layer_has_the_same_area_and_touches_the_curve() {
    for (layer, &width) in EDGES.iter().enumerate() {
        let floor = layer.checked_sub(1).map_or(0.0, |below| curve(EDGES[below]));
        // The subtraction loses up to ten bits.
        assert!((width * (curve(width) - floor) / layer_area() - 1.0).abs() < 1e-12, "{layer}");
    }
}

#[test]
fn the_tickets_and_the_alias_table_give_each_region_its_area() {
    let close = |tickets: f64, area: f64| {
        (tickets / 2_f64.powi(54) * layer_area() / area - 1.0).abs() < 1e-9
    };
    let cap = EDGES[LAYERS - 1];
    assert!(
        close(TAIL_TICKETS as f64, tail_area()) && close(CAP_TICKETS as f64, area(0.0, cap, cap))
    );
    assert_eq!((TAIL_TICKETS % 2, CAP_TICKETS % 2), (0, 0), "the last bit is the sign");

    let mut shares = [0_u64; 1024];
    for (column, entry) in ALIAS.iter().enumerate() {
        shares[column] += entry >> 10;
        shares[*entry as usize % 1024] += (1 << 54) - (entry >> 10);
    }
    let tickets = ((OVERHANG << 54) - TAIL_TICKETS - CAP_TICKETS) as f64;
    for (share, edges) in shares.iter().zip(EDGES.windows(2)) {
        let expected = area(edges[1], edges[0], edges[0]);
        assert!(close(tickets * *share as f64 / 2_f64.powi(64), expected), "{edges:?}");
    }
    assert_eq!(shares[LAYERS - 1..], [0; 4]);
}

#[test]
fn the_curve_stays_between_the_bounds_that_spare_a_test() {
    let height = |inner: f64, outer: f64, across: f64| {
        (curve(inner + across * (outer - inner)) - curve(outer)) / (curve(inner) - curve(outer))
    };
    for across in (0..1000).map(|i| f64::from(i) / 1000.0) {
        for (edges, &slack) in EDGES.windows(2).zip(SLACK) {
            let off_chord = height(edges[1], edges[0], across) - (1.0 - across);
            assert!(off_chord.abs() < 0.5_f64.powi(slack.into()), "{edges:?}");
        }
        let share = height(0.0, EDGES[LAYERS - 1], across) / (1.0 - across * across);
        assert!(share > 0.99 && share <= 1.0, "{share} of the parabola at {across}");
    }
}

fn every_back_end_gives_the_same_bits<F: Real>() {
    let normal = Normal::new(F::of(0.1), F::of(3.3)).unwrap().with_method(Method::Ziggurat);
    let all: Vec<_> =
        samplers(1).map(|mut sampler| bits(&draw(&mut sampler, &normal, 1 << 21))).collect();
    assert!(all.iter().all(|bits| *bits == all[0]));
}

/// The reference tests every point against the curve, so this checks the shortcuts too.
fn forced_integers_give_the_reference_values<F: Real>() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let block = 1024 / F::BITS as usize;
    for trial in 0..20_000 {
        let words = [overhanging::<F>(&mut rng), overhanging::<F>(&mut rng)];
        let state = forced_state(words, rng.random(), rng.random());
        let seed = state.map(u64::to_le_bytes).as_flattened().try_into().unwrap();
        let mut reference = Reference::<F>::with_first_lane(Xoshiro256PlusPlus::from_seed(seed));
        let expected = [reference.ziggurat(), reference.ziggurat()].concat();
        // A single block, short tiles and whole ones.
        let len = [1, 3, 64][trial % 3] * block;
        for backend in Backend::available() {
            let mut sampler = with_first_lane(state).with_backend(backend).unwrap();
            let samples = widened(draw(&mut sampler, &standard::<F>(Method::Ziggurat), len));
            for (got, expected) in samples.iter().zip(&expected) {
                // Only the tail's quantile is computed in another way.
                let tolerance = if got.abs() > EDGES[0] { 8.0 * F::EPS * got.abs() } else { 0.0 };
                assert!((got - expected).abs() <= tolerance, "{backend}: {got} for {expected}");
            }
        }
    }
}

fn the_overhang_is_right_and_a_fault_in_any_part_is_rejected<F: Real>() {
    let samples = forced_samples::<F>(1 << 22);
    assert_pass("the overhang", &overhang_checks(&samples));

    let planted = |inner: f64, outer: f64, fault: &dyn Fn(f64) -> f64| {
        let each = |&z: &f64| {
            if (inner..outer).contains(&z.abs()) { fault(z.abs()).copysign(z) } else { z }
        };
        failures(&overhang_checks(&samples.iter().map(each).collect::<Vec<_>>()))
    };
    // The wedge with the least mass, where a fault is hardest to see.
    let wedge_area = |edges: &&[f64]| area(edges[1], edges[0], edges[0]);
    let least = EDGES.windows(2).min_by(|a, b| wedge_area(a).total_cmp(&wedge_area(b))).unwrap();
    let (outer, inner, cap) = (least[0], least[1], EDGES[LAYERS - 1]);
    let flat = |x: f64| outer - (outer - x).powi(2) / (outer - inner);
    assert!(planted(inner, outer, &flat).contains(&"each wedge's shape"));
    let moved = |x: f64| if x < 0.9 * inner + 0.1 * outer { x + outer - inner } else { x };
    assert!(planted(inner, outer, &moved).contains(&"each wedge's mass"));
    assert_eq!(planted(0.0, cap, &|x| x * 0.99), ["cap"]);
    assert_eq!(planted(EDGES[0], 10.0, &|x| x + 0.1 * (x - EDGES[0])), ["tail"]);
}

fn a_tail_of_32_bits_is_rejected<F: Real>() {
    let check = tail_shape::<F>(Method::Ziggurat, 200, |mut words| {
        words.steps[0] &= if F::BITS == 32 { !0 } else { !0 << 42 | 1023 };
        words.spare = 0;
        first_pair::<F>(Method::Ziggurat, words)
    });
    assert_eq!(failures(&[check]), ["forced tail"]);
}
