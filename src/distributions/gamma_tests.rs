//! The squeeze and the full test, on chosen words.

#[path = "../../tests/common/double.rs"]
#[allow(dead_code, clippy::duplicate_mod, reason = "the accuracy tests use the rest")]
mod double;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::gamma::Cubed;
use super::rejection::{Formula, Prepared, inputs};
use crate::kernels::ziggurat::of_bits::of_word;
use crate::math::scalar::lift;
use double::{Double, double};

/// What `-ln(1 - u)` must exceed, from the paper's formula in double-doubles.
fn bound(shape: f64, z: f64) -> f64 {
    let d = shape - 1.0 / 3.0;
    let w = double(z) / (double(d) * 9.0).sqrt() + 1.0;
    if w.0 <= 0.0 {
        return f64::INFINITY;
    }
    let log = Double::ln(w.0) + double(w.1) / w.0;
    -(double(z) * z * 0.5 + (double(1.0) - w * w * w + log * 3.0) * d).0
}

/// Whether the squeeze is sure, and whether the full test accepts, for `u = units * 2^-52`.
fn verdicts(shape: f64, first: u64, units: u64) -> [bool; 2] {
    let prepared = Prepared::new::<Cubed, f64, 2>([shape, 1.0]);
    let words = [first, (first >> 13) ^ (units >> 36), 0];
    let more = lift(f64::from_bits(units << 28));
    let inputs = inputs(&prepared, &words);
    [Cubed::propose(inputs).sure.any(), Cubed::accepts(inputs, more).any()]
}

fn config() -> Config {
    Config {
        cases: 50_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

fn shapes() -> impl Strategy<Value = f64> {
    prop_oneof![1.000_000_001..3.0, (0.01..12.0).prop_map(|power| 10_f64.powf(power))]
}

/// Any word, or one from the tails.
fn words() -> impl Strategy<Value = u64> {
    prop_oneof![any::<u64>(), (any::<u64>(), 5..54_u32).prop_map(|(word, by)| word >> by & !1023)]
}

#[test]
fn the_squeeze_never_accepts_what_the_full_test_rejects() {
    proptest!(config(), |(shape in shapes(), first in words())| {
        // The worst case is the least `u` that the squeeze is sure of.
        let (mut pending, mut sure) = (0_u64, 1 << 16);
        while sure - pending > 1 {
            let middle = pending.midpoint(sure);
            *if verdicts(shape, first, middle << 36)[0] { &mut sure } else { &mut pending } = middle;
        }
        if sure < 1 << 16 {
            let u = sure as f64 / 65536.0;
            prop_assert!(-(-u).ln_1p() > bound(shape, of_word(first)));
            prop_assert_eq!(verdicts(shape, first, sure << 36), [true; 2]);
        }
    });
}

#[test]
fn the_full_test_changes_its_verdict_where_the_formula_does() {
    proptest!(config(), |(shape in shapes(), first in words())| {
        let edge = -(-bound(shape, of_word(first))).exp_m1();
        let units = |u: f64| ((u * 2_f64.powi(52)) as u64).min((1 << 52) - 1);
        if edge > 1e-12 {
            prop_assert!(!verdicts(shape, first, units(edge - 1e-12))[1]);
        }
        prop_assert_eq!(verdicts(shape, first, units(edge + 1e-12))[1] || edge > 1.0 - 1e-12, true);
        prop_assert!(edge < 1.0 || !verdicts(shape, first, units(1.0))[1]);
    });
}
