//! The ziggurat on bits that come from elsewhere than a sampler's lanes.

use bytemuck::cast_slice;

use super::{
    INDEX_BITS, INDEX_MASK, INDICES, OVERHANG, lanes_without_layer, uniform, unscaled, width_table,
    widths, without_layer,
};
use crate::aside::aside;
use crate::loops::fill::Scale;
use crate::math::scalar::{lift, lower};
use crate::real::{Real, two_to};
use crate::simd::{Job, Register, Vector, rare, unrolled};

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

/// Writes [`of_word`] of each of the first slice to the second. They are equally long, and a
/// multiple of 16.
pub(crate) struct Normals<'a>(pub(crate) &'a [u64], pub(crate) &'a mut [f64]);

impl Job for Normals<'_> {
    type Output = ();
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        const TURN: usize = 16;
        for (words, out) in self.0.chunks(64 * TURN).zip(self.1.chunks_mut(64 * TURN)) {
            let (words, out) = (words.as_chunks::<TURN>().0, out.as_chunks_mut::<TURN>().0);
            // A bit for each turn that met an index without a layer; the last is the lowest.
            let mut to_mend = 0_u64;
            for (words, out) in words.iter().zip(&mut *out) {
                // Each index is loaded as a half word, or the compiler would pick it from the vector.
                let halves =
                    &cast_slice::<_, u32>(words)[usize::from(cfg!(target_endian = "big"))..];
                let mut signs = cpu.splat_word(0);
                unrolled!(i in ..TURN / R::WORDS, up to 16 => {
                    let (at, mut widths) = (i * R::WORDS, [0.0; 8]);
                    unrolled!(lane in ..R::WORDS, up to 16 => {
                        widths[lane] = width_table::<f64>()[halves[2 * (at + lane)] as usize % INDICES];
                    });
                    let widths = Vector::<f64, R, 1>::load(cpu, &widths);
                    signs = signs.or(widths.registers[0]);
                    (uniform(Vector::new([cpu.load(&words[at..])])) * widths).store(&mut out[at..]);
                });
                to_mend = to_mend << 1 | u64::from(signs.any_sign::<f64>());
            }
            while to_mend != 0 {
                let turn = words.len() - 1 - to_mend.trailing_zeros() as usize;
                to_mend &= to_mend - 1;
                let mut lanes = 0_u64;
                unrolled!(i in ..TURN / R::WORDS, up to 16 => {
                    let missed = lanes_without_layer::<f64, R>(cpu.load(&words[turn][i * R::WORDS..]));
                    lanes |= u64::from(missed) << (i * R::WORDS);
                });
                mend(unscaled(), cast_slice(&words[turn]), lanes, |_| 0, &mut out[turn]);
            }
        }
    }
}

/// [`uniform`] of one integer.
#[inline(always)]
fn uniform_of_word<F: Real>(word: u64) -> F {
    if !F::SINGLE {
        return lower::<false, F>(uniform(lift(F::with_bits(word))));
    }
    // On x86 a scalar conversion has a false dependency on its register, often the last sample.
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
