//! A few values for each of many keys of one lineage, with a key in each lane.
//!
//! Philox's vector operations take two thirds of the time. It does not gain from a 64-bit lane for
//! each 32-bit number, two or four registers side by side in place of three, or running the
//! ziggurat before the values are put in order.

use core::mem::MaybeUninit;

use bytemuck::{cast_slice, cast_slice_mut};

use super::{Output, SIDE, integers, lanes, per_counter, place, spare};
use crate::philox::{Address, Numbers, OfId, Philox};
use crate::real::Real;
use crate::simd::{Job, Register, scratch, unrolled};

/// The registers in a tile: a power of two.
const TILE: usize = 256;
/// The most counters for a key, so that the results of `SIDE` registers of keys fit in a tile.
const MOST_COUNTS: usize = TILE / 4 / SIDE;
/// The same, as bytes of samples.
pub(crate) const SHORT_BYTES: usize = 16 * MOST_COUNTS;

/// Fills `out` with `len` values, of at most [`SHORT_BYTES`], for each of the `ids`.
pub(crate) struct Siblings<'a, F> {
    pub(crate) lineage: [u32; 3],
    pub(crate) ids: &'a [u64],
    pub(crate) len: usize,
    pub(crate) output: &'a Output<F>,
    pub(crate) out: &'a mut [F],
}

/// For the first register of `ids`.
#[cfg_attr(optimised, inline(always))]
fn of_ids<R: Register>(cpu: R, philox: &Philox<R>, ids: &[u64]) -> OfId<R> {
    let (ids, mut low, mut high) = (&ids[..lanes::<R>()], [0; 16], [0; 16]);
    unrolled!(lane in ..2 * R::WORDS, up to 16 => {
        (low[lane], high[lane]) = (ids[lane] as u32, (ids[lane] >> 32) as u32);
    });
    philox.of_id(cpu.load(&low), cpu.load(&high))
}

/// Puts the integers of each lane's counter in `tile`, from `at` on and `stride` apart.
#[cfg_attr(optimised, inline(always))]
fn spread<F: Real, R: Register>(results: [R; 4], tile: &mut [F], mut at: usize, stride: usize) {
    let (integers, each) = (integers::<F, R>(results), per_counter::<F>());
    unrolled!(lane in ..2 * R::WORDS, up to 16 => {
        // The remainder changes nothing, but is much cheaper than a check of the bounds.
        let to = &mut tile[at % (TILE * R::lanes::<F>())..][..each];
        to.copy_from_slice(&cast_slice(&integers)[place::<R>(lane) * each..][..each]);
        at += stride;
    });
    _ = at;
}

impl<F: Real> Job for Siblings<'_, F> {
    type Output = ();
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let Self { lineage, ids, len, output, out } = self;
        let (philox, group) = (Philox::new(cpu, lineage), SIDE * lanes::<R>());
        let mut counts = [philox.of_count(cpu); MOST_COUNTS];
        let counts = &mut counts[..len.div_ceil(per_counter::<F>())];
        for (count, slot) in counts.iter_mut().enumerate() {
            *slot = philox.of_count(cpu.like(output.purpose().number(count)));
        }
        let mut room = MaybeUninit::uninit();
        let tile = scratch::<R::Raw, { TILE + 2 }>(&mut room);
        let batch = TILE * R::lanes::<F>() / (group * len) * group;
        for (ids, out) in ids.chunks(batch).zip(out.chunks_mut(batch * len)) {
            for (index, mut some) in ids.chunks(group).enumerate() {
                let mut padded;
                if some.len() < group {
                    padded = [0; SIDE * 16];
                    padded[..some.len()].copy_from_slice(some);
                    some = &padded;
                }
                let mut ids = [of_ids(cpu, &philox, some); SIDE];
                unrolled!(g in ..SIDE => ids[g] = of_ids(cpu, &philox, &some[g * lanes::<R>()..]));
                // The last counter first: what it puts beyond a key's values is then overwritten.
                for (count, &of_count) in counts.iter().enumerate().rev() {
                    let results = philox.scramble(ids, [of_count; SIDE]);
                    unrolled!(g in ..SIDE => {
                        let at = (index * group + g * lanes::<R>()) * len + count * per_counter::<F>();
                        spread::<F, R>(results[g], cast_slice_mut(tile), at, len);
                    });
                }
            }
            let spare = |at: usize| spare(&Address { lineage, id: ids[at / len] }, at % len);
            output.finish(cpu, tile, spare, out);
        }
    }
}
