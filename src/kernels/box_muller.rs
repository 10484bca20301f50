//! Box–Muller: `r cos(angle)` and `r sin(angle)`, with `r = sqrt(-2 ln u)`.
//!
//! The first step gives `u`, and the second an angle in the first quadrant. Two
//! signs carry it round the circle: the top bit of the first step's word goes to
//! the cosine, and the bottom bit of the second's to the sine.

use super::blocks::{Carry, FixedRate};
use super::draw::{Signed, integers, top};
use super::stream::Source;
use crate::math::{log2_evaluate, log2_reduce, quarter_circle};
use crate::real::Real;
use crate::simd::{Register, Vector};
use crate::xoshiro::Group;

pub(super) struct BoxMuller;

impl FixedRate for BoxMuller {
    const SOURCE: Source = Source::BoxMuller;

    #[inline(always)]
    fn draw<F: Real, R: Register, const N: usize>(group: &mut Group<R>) -> Carry<F, R, N> {
        let mut u = Signed::<F, R, N>::blank(group.cpu());
        let mut angle = u.value;
        for i in 0..N {
            u.draw(i, group);
            angle.registers[i] = integers::<F, R>(group.next()).registers[0];
        }
        [u.value, angle, u.magnitude, u.magnitude]
    }

    #[inline(always)]
    fn reduce<F: Real, R: Register, const N: usize>(
        [sign, angle, u, _]: Carry<F, R, N>,
    ) -> Carry<F, R, N> {
        let [reduced, octaves] = log2_reduce(top::<F>(), u);
        [sign, angle, reduced, octaves]
    }

    #[inline(always)]
    fn evaluate<F: Real, R: Register, const N: usize>(
        [sign, angle, reduced, octaves]: Carry<F, R, N>,
    ) -> Carry<F, R, N> {
        let radius = log2_evaluate(reduced, octaves).sqrt();
        [sign, angle, radius, radius]
    }

    #[inline(always)]
    fn combine<F: Real, R: Register, const N: usize>(
        [sign, angle, radius, _]: Carry<F, R, N>,
    ) -> [Vector<F, R, N>; 2] {
        let [cos, sin] = quarter_circle(angle.int_to_float());
        [
            radius.times_sign_of(sign) * cos,
            radius.times_sign_of(angle.shl_words(F::WIDTH - 1)) * sin,
        ]
    }
}
