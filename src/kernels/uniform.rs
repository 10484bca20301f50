//! The generators' words, and the uniform distribution that is read from them.

use crate::loops::blocks::{FixedRate, place, tile_len};
use crate::loops::fill::Scale;
use crate::position::{BLOCK_BYTES, Source, block_len};
use crate::real::{Real, two_to};
use crate::simd::{Job, Register, Vector, unrolled};
use crate::xoshiro::{Group, Lanes};

/// Its standard values are raw words, which `next_u64` and its kin share.
pub(crate) struct Uniform;

impl FixedRate for Uniform {
    const SOURCE: Source = Source::Words;
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn halves<F: Real, R: Register>(group: &mut Group<R>) -> [Vector<F, R, 1>; 2] {
        let (first, second) = (group.next(), group.next());
        [Vector::new([first.little_endian::<f64>()]), Vector::new([second.little_endian::<f64>()])]
    }

    #[inline(always)]
    fn finish<F: Real, R: Register>(scale: Scale<F>, words: Vector<F, R, 1>) -> Vector<F, R, 1> {
        of_integers(scale, words.little_endian())
    }
}

/// The samples for random integers as wide as `F`.
#[inline(always)]
pub(super) fn of_integers<F: Real, R: Register>(
    scale: Scale<F>,
    integers: Vector<F, R, 1>,
) -> Vector<F, R, 1> {
    // The top 24 or 53 bits: as many as an evenly spaced grid on [0, 1) holds.
    let bits = F::FRACTION_BITS + 1;
    let index = integers.shr_words(F::WIDTH - bits).and_bits((1 << bits) - 1);
    scale.apply(index.int_to_float() * two_to(-(bits as i32))).min(scale.ceiling.widen())
}

/// Fills whole blocks with the words' little-endian bytes.
pub(crate) struct Bytes<'a>(pub(crate) &'a mut Lanes, pub(crate) &'a mut [[u8; BLOCK_BYTES]]);

impl Job for Bytes<'_> {
    type Output = ();
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        // A group's steps are one chain of operations, and two chains keep the CPU busy.
        if const { R::WORDS == 2 || R::WORDS == 4 } {
            self.side_by_side::<R, 2>(cpu);
        } else {
            self.side_by_side::<R, 1>(cpu);
        }
    }
}

impl Bytes<'_> {
    #[inline(always)]
    fn side_by_side<R: Register, const G: usize>(self, cpu: R) {
        let Self(lanes, blocks) = self;
        for tile in blocks.chunks_mut(tile_len::<f64, R>() / block_len::<f64>()) {
            for set in 0..Group::<R>::COUNT / G {
                let mut groups = [lanes.group(cpu, set * G); G];
                unrolled!(g in ..G => groups[g] = lanes.group(cpu, set * G + g));
                for block in &mut *tile {
                    unrolled!(half in ..2 => unrolled!(g in ..G => {
                        let words = groups[g].next().little_endian::<f64>();
                        words.store_at(block, 8 * place::<f64, R>(set * G + g, half));
                    }));
                }
                unrolled!(g in ..G => lanes.set_group(set * G + g, groups[g]));
            }
        }
    }
}
