//! The generators' words, and the uniform distribution that is read from them.

use super::blocks::{Carry, FixedRate};
use super::fill::Scale;
use super::stream::Source;
use crate::real::{Real, two_to};
use crate::simd::{Register, Vector};
use crate::xoshiro::Group;

/// Its standard values are raw words, which `next_u64` and its kin share.
pub(super) struct Uniform;

impl FixedRate for Uniform {
    const SOURCE: Source = Source::Words;

    #[inline(always)]
    fn draw<F: Real, R: Register, const N: usize>(group: &mut Group<R>) -> Carry<F, R, N> {
        let mut halves = [Vector::new([group.cpu(); N]); 4];
        for i in 0..N {
            halves[0].registers[i] = group.next().little_endian::<f64>();
            halves[1].registers[i] = group.next().little_endian::<f64>();
        }
        halves
    }

    #[inline(always)]
    fn finish<F: Real, R: Register, const N: usize>(
        scale: Scale<F>,
        words: Vector<F, R, N>,
    ) -> Vector<F, R, N> {
        // The top 24 or 53 bits: as many as an evenly spaced grid on [0, 1) holds.
        let bits = F::FRACTION_BITS + 1;
        let index = words.little_endian().shr_words(F::WIDTH - bits).and_bits((1 << bits) - 1);
        scale.apply(index.int_to_float() * two_to(-(bits as i32))).min(scale.ceiling.widen())
    }
}
