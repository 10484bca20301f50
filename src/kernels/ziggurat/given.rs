//! The ziggurat on bits that come from elsewhere than a sampler's lanes.

use bytemuck::cast_slice;

use super::{
    INDEX_BITS, INDEX_MASK, OVERHANG, lanes_without_layer, uniform, width_table, widths,
    without_layer,
};
use crate::aside::aside;
use crate::loops::fill::Scale;
use crate::math::scalar::{lift, lower};
use crate::real::{Real, two_to};
use crate::simd::{Register, Vector, rare, unrolled};

/// The standard value of one word. For `f32` its low half is the integer, and its high half
/// the spare.
#[inline(always)]
pub(crate) fn of_word<F: Real>(word: u64) -> F {
    let index = (word & INDEX_MASK) as usize;
    if index < OVERHANG {
        return aside(move || without_layer(word, (word >> 32) as u32));
    }
    uniform_of_word::<F>(word) * width_table::<F>()[index]
}

/// [`uniform`] of one integer.
#[inline(always)]
fn uniform_of_word<F: Real>(word: u64) -> F {
    if !F::SINGLE {
        return lower::<false, F>(uniform(lift(F::with_bits(word))));
    }
    // On x86 a scalar conversion waits for whatever its register held, often the last sample.
    // So the integer is added to the bits of a float whose last place is worth 2^9.
    let base = F::narrow(1.5 * two_to(32));
    let odd = i64::from(word as i32) >> (INDEX_BITS - 1) | 1;
    F::with_bits(base.bits().wrapping_add_signed(odd)) - base
}

/// Writes the samples of `N` registers of integers to `out`, which must reach into the last.
/// `spare` gives the spare of the integer at an index, and is rarely asked.
#[inline(always)]
pub(crate) fn of_integers<F: Real, R: Register, const N: usize>(
    cpu: R,
    scale: Scale<F>,
    integers: &[R::Raw; N],
    spare: impl Fn(usize) -> u32,
    out: &mut [F],
) {
    let mut signs = cpu.splat_word(0);
    unrolled!(i in ..N => {
        let width = widths::<F, R>(cpu, &integers[i]);
        signs = signs.or(width.registers[0]);
        let samples = scale.apply(uniform(Vector::new([cpu.with(integers[i])])) * width);
        samples.registers[0].store_most(&mut out[i * R::lanes::<F>()..]);
    });
    if signs.any_sign::<F>() {
        rare();
        let mut lanes = 0_u64;
        unrolled!(i in ..N => {
            lanes |= u64::from(lanes_without_layer::<F, R>(cpu.with(integers[i]))) << (i * R::lanes::<F>());
        });
        mend(scale, cast_slice(integers), lanes, spare, out);
    }
}

/// Rewrites those of `lanes` that `out` has.
#[inline(always)]
fn mend<F: Real>(
    scale: Scale<F>,
    integers: &[F],
    mut lanes: u64,
    spare: impl Fn(usize) -> u32,
    out: &mut [F],
) {
    while lanes != 0 {
        let lane = lanes.trailing_zeros() as usize;
        lanes &= lanes - 1;
        if let Some(sample) = out.get_mut(lane) {
            let spare = if F::SINGLE { spare(lane) } else { 0 };
            *sample =
                without_layer::<F>(integers[lane].bits(), spare) * scale.factor + scale.offset;
        }
    }
}
