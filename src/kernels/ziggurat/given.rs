//! The ziggurat on bits that come from elsewhere than a sampler's lanes.

use super::{INDEX_MASK, OVERHANG, uniform, width_table, without_layer};
use crate::aside::aside;
use crate::math::scalar::{lift, lower};
use crate::real::Real;

/// The standard value of one word. For `f32` its low half is the integer, and its high half
/// the spare.
#[inline(always)]
pub(crate) fn of_word<F: Real>(word: u64) -> F {
    let index = (word & INDEX_MASK) as usize;
    if index < OVERHANG {
        return aside(move || without_layer(word, (word >> 32) as u32));
    }
    lower::<false, F>(uniform(lift(F::with_bits(word)))) * width_table::<F>()[index]
}
