//! The values of one key, with successive counters in the lanes.
//!
//! The latency of Philox's ten rounds limits a short fill. Scalar code does not help, nor does
//! packing the numbers more tightly.

use core::hint::black_box;
use core::mem::MaybeUninit;

use super::{Output, SIDE, integers, lanes, per_counter, place, spare};
use crate::backend::Engine;
use crate::kernels::draw;
use crate::philox::{Address, Numbers, OfId, Philox, Spaced};
use crate::real::Real;
use crate::simd::{Job, Register, scratch, unrolled};

/// The registers of counters in a tile.
const TILE: usize = 6 * SIDE;

/// Fills `out` with the values of `key`.
pub(crate) struct OneKey<'a, F> {
    pub(crate) key: &'a Address,
    pub(crate) output: &'a Output<F>,
    pub(crate) out: &'a mut [F],
}

impl<F: Real> OneKey<'_, F> {
    #[inline(always)]
    pub(crate) fn run_on(self, engine: Engine) {
        let (len, each) = (self.out.len(), engine.words() * per_counter::<F>());
        if len <= each {
            engine.run(Short::<F, 1>(self));
        } else if len <= 2 * each {
            engine.run(Short::<F, 2>(self));
        } else {
            self.run_from(engine, 0);
        }
    }

    /// Begins with the value at `start`, which is the first of a counter's.
    #[inline(always)]
    pub(crate) fn run_from(self, engine: Engine, start: usize) {
        engine.run(Long(self, start));
    }
}

/// A fill from no more counters than `G` registers have words.
struct Short<'a, F, const G: usize>(OneKey<'a, F>);

impl<F: Real, const G: usize> Job for Short<'_, F, G> {
    type Output = ();
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let (OneKey { key, output, out }, any) = (self.0, Spaced(cpu));
        let ((philox, id), first) = (key.philox(any), any.like(output.purpose().number(0)));
        let mut counts = [philox.of_count(any); G];
        unrolled!(g in ..G => {
            // Zipping puts the even lanes before the odd ones.
            let mut places = [0; 8];
            unrolled!(lane in ..8, up to 16 => places[lane] = (g * R::WORDS + lane / 2 + lane % 2 * R::WORDS / 2) as u64);
            counts[g] = philox.of_count(first.mix(Spaced(cpu.load(&places))));
        });
        let (results, mut tile) = (philox.scramble([id; G], counts), [[cpu.raw(); 2]; G]);
        unrolled!(g in ..G => unrolled!(i in ..2 => {
            let [a, b, c, d] = results[g];
            let words = a.below(b).zip_within::<f64>(c.below(d))[i];
            tile[g][i] = draw::integers::<F, R>(words).registers[0].raw();
        }));
        // Through memory, from where the ziggurat's indices are cheapest to take.
        black_box(&mut tile);
        let len = out.len().min(2 * G * R::lanes::<F>());
        output.finish(cpu, tile.as_flattened(), |at| spare(key, at), &mut out[..len]);
    }
}

/// Fills `tile` from the counters that begin with the number `first`.
#[cfg_attr(optimised, inline(always))]
fn make<F: Real, R: Register, const G: usize>(
    philox: &Philox<R>,
    id: OfId<R>,
    first: R,
    tile: &mut [[R::Raw; 4]],
) {
    let mut counts = [philox.of_count(first); G];
    unrolled!(g in ..G => {
        let mut places = [0; 16];
        unrolled!(lane in ..16, up to 16 => places[lane] = (g * lanes::<R>() + place::<R>(lane)) as u32);
        counts[g] = philox.of_count(first.add_halves(first.load(&places)));
    });
    let (results, tile) = (philox.scramble([id; G], counts), &mut tile[..G]);
    unrolled!(g in ..G => tile[g] = integers::<F, R>(results[g]));
}

/// A fill of any length, and the index of its first value.
struct Long<'a, F>(OneKey<'a, F>, usize);

impl<F: Real> Job for Long<'_, F> {
    type Output = ();
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let Self(OneKey { key, output, out }, start) = self;
        let (philox, id) = key.philox(cpu);
        let first = output.purpose().number(start / per_counter::<F>());
        let each = lanes::<R>() * per_counter::<F>();
        let mut room = MaybeUninit::uninit();
        let tile = scratch::<[R::Raw; 4], TILE>(&mut room);
        for (index, part) in out.chunks_mut(TILE * each).enumerate() {
            let (needed, mut made) = (part.len().div_ceil(each), 0);
            while made < needed {
                let first = cpu.like(first + ((index * TILE + made) * lanes::<R>()) as u32);
                if needed - made == 1 {
                    make::<F, R, 1>(&philox, id, first, &mut tile[made..]);
                } else {
                    make::<F, R, SIDE>(&philox, id, first, &mut tile[made..]);
                }
                made += SIDE;
            }
            output.finish(
                cpu,
                tile.as_flattened(),
                |at| spare(key, start + index * TILE * each + at),
                part,
            );
        }
    }
}
