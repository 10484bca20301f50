//! Box–Muller: `r cos(angle)` and `r sin(angle)`, with `r = sqrt(-2 ln u)`.
//!
//! The first step gives `u`, and the second an angle in the first quadrant. Two
//! signs carry it round the circle: the top bit of the first step's word goes to
//! the cosine, and the bottom bit of the second's to the sine.
//!
//! Its vector operations limit it: 56 a block in `f32` and 63 in `f64`, of which 18 make the bits.
//! It does not gain from more interleaving, separate passes, Estrin's scheme, or a table in place
//! of the `f64` logarithm's division.

use super::draw::{Signed, integers, top};
use crate::loops::pipeline::Staged;
use crate::math::{ReducedLog, log2_evaluate, log2_reduce, quarter_circle};
use crate::position::Source;
use crate::real::Real;
use crate::simd::{Register, Vector, unrolled};
use crate::xoshiro::Group;

pub(crate) struct BoxMuller;

/// A pair whose `radial` part goes from `u`, through its logarithm, to the radius.
#[derive(Clone, Copy)]
pub(crate) struct Pair<V, Radial> {
    /// Has the sign of the cosine.
    sign: V,
    /// Integers, whose last bit is the sign of the sine.
    angle: V,
    radial: Radial,
}

impl Staged for BoxMuller {
    const SOURCE: Source = Source::BoxMuller;

    type Drawn<V: Copy> = Pair<V, V>;
    type Reduced<V: Copy> = Pair<V, ReducedLog<V>>;
    type Evaluated<V: Copy> = Pair<V, V>;

    #[inline(always)]
    fn draw<F: Real, R: Register, const N: usize>(
        group: &mut Group<R>,
    ) -> Self::Drawn<Vector<F, R, N>> {
        let mut u = Signed::<F, R, N>::blank(group.cpu());
        let mut angle = u.value;
        unrolled!(i in ..N => {
            u.draw(i, group);
            angle.registers[i] = integers::<F, R>(group.next()).registers[0];
        });
        Pair { sign: u.value, angle, radial: u.magnitude }
    }

    #[inline(always)]
    fn reduce<F: Real, R: Register, const N: usize>(
        Pair { sign, angle, radial: u }: Self::Drawn<Vector<F, R, N>>,
    ) -> Self::Reduced<Vector<F, R, N>> {
        Pair { sign, angle, radial: log2_reduce(top::<F>(), u) }
    }

    #[inline(always)]
    fn evaluate<F: Real, R: Register, const N: usize>(
        Pair { sign, angle, radial: log }: Self::Reduced<Vector<F, R, N>>,
    ) -> Self::Evaluated<Vector<F, R, N>> {
        Pair { sign, angle, radial: log2_evaluate(log).sqrt() }
    }

    #[inline(always)]
    fn combine<F: Real, R: Register, const N: usize>(
        Pair { sign, angle, radial: radius }: Self::Evaluated<Vector<F, R, N>>,
    ) -> [Vector<F, R, N>; 2] {
        let [cos, sin] = quarter_circle(angle.int_to_float());
        [
            radius.times_sign_of(sign) * cos,
            radius.times_sign_of(angle.shl_words(F::WIDTH - 1)) * sin,
        ]
    }
}
