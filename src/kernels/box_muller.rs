//! Box–Muller: `r cos(angle)` and `r sin(angle)`, with `r = sqrt(-2 ln u)`.
//!
//! The first step gives `u` and a sign for `r`. The second gives an angle on the
//! right half of the circle, and the sign carries it to the left half.

use super::blocks::FixedRate;
use super::draw::{Signed, integers, top};
use super::stream::Source;
use crate::math::{log2_below, scaled_sin_cos};
use crate::real::{Real, two_to};
use crate::simd::{Register, Vector};
use crate::xoshiro::Group;

pub(super) struct BoxMuller;

impl FixedRate for BoxMuller {
    const SOURCE: Source = Source::BoxMuller;

    #[inline(always)]
    fn halves<F: Real, R: Register, const N: usize>(group: &mut Group<R>) -> [Vector<F, R, N>; 2] {
        let mut u = Signed::<F, R, N>::blank(group.cpu());
        let mut angle = u.value;
        for i in 0..N {
            u.draw(i, group);
            angle.registers[i] = integers::<F, R>(group.next()).registers[0];
        }
        let radius = log2_below(top::<F>(), u.magnitude).sqrt().times_sign_of(u.value);
        // The middle of the integer's cell, so never 0. The product is exact.
        let unit = two_to(-top::<F>());
        let [sin, cos] = scaled_sin_cos(angle.mul_add(unit, unit / 2.0));
        [radius * cos, radius * sin]
    }
}
