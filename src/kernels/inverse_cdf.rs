//! The normal by inverse transform, from our own uniforms or from a caller's.

use super::draw::{Signed, top};
use crate::loops::map::Map;
use crate::loops::pipeline::Staged;
use crate::math::{log2_below, quantile, quantile_of_log};
use crate::position::Source;
use crate::real::{Real, two_to};
use crate::simd::{Job, Register, Vector, apart};
use crate::xoshiro::Group;

/// A uniform's magnitude is the chance of a greater `|z|`, and its sign is that
/// of `z`. So both tails are equally fine.
pub(crate) struct InverseCdf;

/// The arguments of the quantile of `p`.
#[derive(Clone, Copy)]
pub(crate) struct Arguments<V> {
    /// `2p - 1`.
    centred: V,
    /// `4p(1 - p)`, and once evaluated, its negated logarithm.
    product: V,
}

impl<F: Real, R: Register, const N: usize> Arguments<Vector<F, R, N>> {
    #[inline(always)]
    fn of(u: Signed<F, R, N>) -> Self {
        let beyond = u.magnitude * two_to(-top::<F>());
        Self { centred: (1.0 - beyond).times_sign_of(u.value), product: beyond * (2.0 - beyond) }
    }

    #[inline(always)]
    fn with_log(self) -> Self {
        Self { product: log2_below(0, self.product), ..self }
    }
}

impl Staged for InverseCdf {
    const SOURCE: Source = Source::InverseCdf;

    type Drawn<V: Copy> = [Arguments<V>; 2];
    type Reduced<V: Copy> = [Arguments<V>; 2];
    type Evaluated<V: Copy> = [Arguments<V>; 2];

    #[inline(always)]
    fn draw<F: Real, R: Register, const N: usize>(
        group: &mut Group<R>,
    ) -> Self::Drawn<Vector<F, R, N>> {
        let [first, second] = Signed::halves(group);
        [Arguments::of(first), Arguments::of(second)]
    }

    #[inline(always)]
    fn reduce<F: Real, R: Register, const N: usize>(
        halves: Self::Drawn<Vector<F, R, N>>,
    ) -> Self::Reduced<Vector<F, R, N>> {
        // `evaluate` takes the whole logarithm, so that fewer values are in flight.
        halves
    }

    #[inline(always)]
    fn evaluate<F: Real, R: Register, const N: usize>(
        [first, second]: Self::Reduced<Vector<F, R, N>>,
    ) -> Self::Evaluated<Vector<F, R, N>> {
        [first.with_log(), second.with_log()]
    }

    #[inline(always)]
    fn combine<F: Real, R: Register, const N: usize>(
        [first, second]: Self::Evaluated<Vector<F, R, N>>,
    ) -> [Vector<F, R, N>; 2] {
        [
            quantile_of_log(first.centred, first.product),
            quantile_of_log(second.centred, second.product),
        ]
    }
}

/// The quantile of `p`, given `p` or an exact `1 - p` as `tail`, which is between 0 and 1.
#[inline(always)]
fn of_tail<F: Real, R: Register, const N: usize>(
    p: Vector<F, R, N>,
    tail: Vector<F, R, N>,
) -> Vector<F, R, N> {
    /// A power of two that makes every subnormal normal.
    const LIFT: i32 = 60;
    quantile(p + p - 1.0, tail * two_to(LIFT + 2) * (1.0 - tail), LIFT)
}

/// The quantile of one probability between 0 and 1, which need not pass through memory.
pub(crate) struct OneQuantile<F>(pub(crate) F);

impl<F: Real> Job for OneQuantile<F> {
    type Output = F;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) -> F {
        let p = Vector::<F, R, 1>::new([cpu.splat(self.0)]);
        apart!(cpu, of_tail(p, p)).first()
    }
}

/// The quantile of any float.
pub(crate) struct Quantile;

impl Map for Quantile {
    #[inline(always)]
    fn apply<F: Real, R: Register, const N: usize>(&self, p: Vector<F, R, N>) -> Vector<F, R, N> {
        let nearer = p.min(1.0 - p);
        let inside = nearer.greater(0.0);
        let (x, z) = (p + p - 1.0, of_tail(p, inside.select(nearer, 0.5)));
        // No subnormal constant, which a host that flushes them would take for 0.
        let outside = nearer.less(0.0).select(f64::NAN, x.splat(f64::INFINITY).times_sign_of(x));
        inside.select(z, nearer.less(1.0).select(outside, f64::NAN))
    }
}
