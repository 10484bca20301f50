//! The normal by inverse transform, from our own uniforms or from a caller's.

use super::blocks::{Carry, FixedRate};
use super::draw::{Signed, top};
use super::map::Map;
use super::stream::Source;
use crate::math::{log2_below, quantile, quantile_of_log};
use crate::real::{Real, two_to};
use crate::simd::{Register, Vector};
use crate::xoshiro::Group;

/// A uniform's magnitude is the chance of a greater `|z|`, and its sign is that
/// of `z`. So both tails are equally fine.
pub(super) struct InverseCdf;

/// `2p - 1` and `4p(1 - p)`.
#[inline(always)]
fn arguments<F: Real, R: Register, const N: usize>(u: Signed<F, R, N>) -> [Vector<F, R, N>; 2] {
    let beyond = u.magnitude * two_to(-top::<F>());
    [(1.0 - beyond).times_sign_of(u.value), beyond * (2.0 - beyond)]
}

impl FixedRate for InverseCdf {
    const SOURCE: Source = Source::InverseCdf;

    #[inline(always)]
    fn draw<F: Real, R: Register, const N: usize>(group: &mut Group<R>) -> Carry<F, R, N> {
        let [first, second] = Signed::halves(group);
        let ([x, p], [y, q]) = (arguments(first), arguments(second));
        [x, p, y, q]
    }

    #[inline(always)]
    fn evaluate<F: Real, R: Register, const N: usize>(
        [x, p, y, q]: Carry<F, R, N>,
    ) -> Carry<F, R, N> {
        [x, log2_below(0, p), y, log2_below(0, q)]
    }

    #[inline(always)]
    fn combine<F: Real, R: Register, const N: usize>(
        [x, v, y, w]: Carry<F, R, N>,
    ) -> [Vector<F, R, N>; 2] {
        [quantile_of_log(x, v), quantile_of_log(y, w)]
    }
}

/// The quantile of any float.
pub(super) struct Quantile;

impl Map for Quantile {
    #[inline(always)]
    fn apply<F: Real, R: Register, const N: usize>(&self, p: Vector<F, R, N>) -> Vector<F, R, N> {
        /// A power of two that makes every subnormal normal.
        const LIFT: i32 = 60;
        let nearer = p.min(1.0 - p);
        let inside = nearer.greater(0.0);
        let tail = inside.select(nearer, 0.5);
        let x = p + p - 1.0;
        let z = quantile(x, tail * two_to(LIFT + 2) * (1.0 - tail), LIFT);
        let at_an_end = nearer.abs().less(F::SMALLEST);
        inside.select(z, at_an_end.select(x * f64::INFINITY, f64::NAN))
    }
}
