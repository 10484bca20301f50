//! The exponential by inverse transform: `-ln u`.

use core::f64::consts::LN_2;

use super::draw::{Signed, top};
use crate::loops::pipeline::Staged;
use crate::math::{ReducedLog, log2_evaluate, log2_reduce};
use crate::position::Source;
use crate::real::{Real, two_to};
use crate::simd::{Register, Vector};
use crate::xoshiro::Group;

pub(crate) struct Exponential;

/// Reads the word as unsigned, so that its sign bit is not wasted.
#[inline(always)]
fn unsigned<F: Real, R: Register, const N: usize>(v: Vector<F, R, N>) -> Vector<F, R, N> {
    let range = two_to(top::<F>() + 1);
    v.less(0.0).select(v + range, v).min(range * (1.0 - F::EPS / 2.0))
}

impl Staged for Exponential {
    const SOURCE: Source = Source::Exponential;

    type Drawn<V: Copy> = [V; 2];
    type Reduced<V: Copy> = [ReducedLog<V>; 2];
    type Evaluated<V: Copy> = [ReducedLog<V>; 2];

    #[inline(always)]
    fn draw<F: Real, R: Register, const N: usize>(
        group: &mut Group<R>,
    ) -> Self::Drawn<Vector<F, R, N>> {
        let [first, second] = Signed::halves(group);
        [first.value, second.value]
    }

    #[inline(always)]
    fn reduce<F: Real, R: Register, const N: usize>(
        [first, second]: Self::Drawn<Vector<F, R, N>>,
    ) -> Self::Reduced<Vector<F, R, N>> {
        let top = top::<F>() + 1;
        [log2_reduce(top, unsigned(first)), log2_reduce(top, unsigned(second))]
    }

    #[inline(always)]
    fn evaluate<F: Real, R: Register, const N: usize>(
        logs: Self::Reduced<Vector<F, R, N>>,
    ) -> Self::Evaluated<Vector<F, R, N>> {
        // With nothing else to do, `combine` has room for the polynomial.
        logs
    }

    #[inline(always)]
    fn combine<F: Real, R: Register, const N: usize>(
        [first, second]: Self::Evaluated<Vector<F, R, N>>,
    ) -> [Vector<F, R, N>; 2] {
        [log2_evaluate(first) * LN_2, log2_evaluate(second) * LN_2]
    }
}
