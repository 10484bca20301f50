//! The bounds that let a try be decided early, and the weight that keeps it exact.

use super::robert::{ROUGH_ERROR, WEIGHT_GAP, near_log2, rough_exp, weight};
use crate::math::scalar::{lift, lower};

fn grid(end: f64) -> impl Iterator<Item = f64> {
    (0..=1_000_000).map(move |at| f64::from(at) * end / 1e6)
}

#[test]
fn the_rough_exponential_keeps_its_error() {
    for q in grid(20.0).chain([1e300, f64::INFINITY]) {
        assert!((lower::<false, _>(rough_exp(lift(q))) - (-q).exp()).abs() < ROUGH_ERROR, "{q}");
    }
}

#[test]
fn the_weight_is_a_chance_near_one() {
    for t in grid(1.0) {
        assert!((1.0 - WEIGHT_GAP..1.0).contains(&lower::<false, _>(weight(lift(t)))), "{t}");
    }
}

/// The mass of the tries that stand, up to each point, must be a true exponential's.
#[test]
fn the_weight_makes_the_proposal_exponential() {
    let (at, mut mass) = (|t: f64| lower::<false, _>(near_log2(lift(t))), 0.0);
    for t in grid(1.0).skip(1) {
        mass += lower::<false, _>(weight(lift(t - 5e-7))) * 1e-6;
        let exact = (1.0 - (-at(t)).exp2()) * 1.3856 / core::f64::consts::LN_2;
        assert!((mass - exact).abs() < 1e-11, "{t}");
    }
    assert_eq!([at(0.0), at(1.0)], [0.0, 1.0]);
}
