//! The exponential by inverse transform: `-ln u`.

use core::f64::consts::LN_2;

use super::blocks::{Carry, FixedRate};
use super::draw::{Signed, top};
use super::stream::Source;
use crate::math::{log2_evaluate, log2_reduce};
use crate::real::{Real, two_to};
use crate::simd::{Register, Vector};
use crate::xoshiro::Group;

pub(super) struct Exponential;

/// Reads the word as unsigned, so that its sign bit is not wasted.
#[inline(always)]
fn unsigned<F: Real, R: Register, const N: usize>(v: Vector<F, R, N>) -> Vector<F, R, N> {
    let range = two_to(top::<F>() + 1);
    v.less(0.0).select(v + range, v).min(range * (1.0 - F::EPS / 2.0))
}

impl FixedRate for Exponential {
    const SOURCE: Source = Source::Exponential;

    #[inline(always)]
    fn draw<F: Real, R: Register, const N: usize>(group: &mut Group<R>) -> Carry<F, R, N> {
        let [first, second] = Signed::halves(group);
        [first.value, second.value, first.value, second.value]
    }

    #[inline(always)]
    fn reduce<F: Real, R: Register, const N: usize>(
        [first, second, ..]: Carry<F, R, N>,
    ) -> Carry<F, R, N> {
        let [a, b] = log2_reduce(top::<F>() + 1, unsigned(first));
        let [c, d] = log2_reduce(top::<F>() + 1, unsigned(second));
        [a, b, c, d]
    }

    #[inline(always)]
    fn combine<F: Real, R: Register, const N: usize>(
        [a, b, c, d]: Carry<F, R, N>,
    ) -> [Vector<F, R, N>; 2] {
        [log2_evaluate(a, b) * LN_2, log2_evaluate(c, d) * LN_2]
    }
}
