//! The generators' words, and the uniform distribution that is read from them.

use crate::loops::blocks::FixedRate;
use crate::loops::fill::Scale;
use crate::position::Source;
use crate::real::{Real, two_to};
use crate::simd::{Register, Vector};
use crate::xoshiro::Group;

/// Its standard values are raw words, which `next_u64` and its kin share.
pub(crate) struct Uniform;

impl FixedRate for Uniform {
    const SOURCE: Source = Source::Words;

    #[inline(always)]
    fn halves<F: Real, R: Register>(group: &mut Group<R>) -> [Vector<F, R, 1>; 2] {
        let (first, second) = (group.next(), group.next());
        [Vector::new([first.little_endian::<f64>()]), Vector::new([second.little_endian::<f64>()])]
    }

    #[inline(always)]
    fn finish<F: Real, R: Register>(scale: Scale<F>, words: Vector<F, R, 1>) -> Vector<F, R, 1> {
        // The top 24 or 53 bits: as many as an evenly spaced grid on [0, 1) holds.
        let bits = F::FRACTION_BITS + 1;
        let index = words.little_endian().shr_words(F::WIDTH - bits).and_bits((1 << bits) - 1);
        scale.apply(index.int_to_float() * two_to(-(bits as i32))).min(scale.ceiling.widen())
    }
}
