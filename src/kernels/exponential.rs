//! The exponential by inverse transform: `-ln u`.

use core::f64::consts::LN_2;

use super::blocks::FixedRate;
use super::draw::{Signed, top};
use super::stream::Source;
use crate::math::log2_below;
use crate::real::{Real, two_to};
use crate::simd::{Register, Vector};
use crate::xoshiro::Group;

pub(super) struct Exponential;

#[inline(always)]
fn transform<F: Real, R: Register, const N: usize>(v: Vector<F, R, N>) -> Vector<F, R, N> {
    // Read the word as unsigned, so that its sign bit is not wasted.
    let range = two_to(top::<F>() + 1);
    let u = v.less(0.0).select(v + range, v).min(range * (1.0 - F::EPS / 2.0));
    log2_below(top::<F>() + 1, u) * LN_2
}

impl FixedRate for Exponential {
    const SOURCE: Source = Source::Exponential;

    #[inline(always)]
    fn halves<F: Real, R: Register, const N: usize>(group: &mut Group<R>) -> [Vector<F, R, N>; 2] {
        let [first, second] = Signed::halves(group);
        [transform(first.value), transform(second.value)]
    }
}
