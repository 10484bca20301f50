//! Normals and uniforms from keys.
//!
//! A counter gives 128 bits: the integers of two `f64` or four `f32`. For one key, the lanes take
//! successive counters. For many keys with few values each, they take one key each. Either way
//! the integers go to a tile in the order of their samples, and a second pass makes the floats.
//! Doing both in one loop is no faster.

mod one;
mod siblings;

use super::uniform;
use super::ziggurat::of_bits;
use crate::loops::fill::Scale;
use crate::philox::{Address, Purpose};
use crate::real::Real;
use crate::simd::{Register, Vector, unrolled};
pub(crate) use one::OneKey;
pub(crate) use siblings::{SHORT_BYTES, Siblings};

/// The registers of counters that run side by side.
const SIDE: usize = 3;

/// What a key's bits are turned into: normals, or else uniforms.
#[derive(Clone, Copy)]
pub(crate) struct Output<F> {
    pub(crate) normal: bool,
    pub(crate) scale: Scale<F>,
}

/// The values from one counter.
#[inline(always)]
const fn per_counter<F>() -> usize {
    16 / size_of::<F>()
}

/// The counters in a register.
#[inline(always)]
const fn lanes<R: Register>() -> usize {
    2 * R::WORDS
}

/// The spare integer of value `index` of a key.
#[inline(never)]
fn spare(key: &Address, index: usize) -> u32 {
    key.bits(Purpose::SpareF32, index / 4)[index % 4]
}

/// The results of a register of counters, as integers as wide as `F`. Each counter's lie
/// together, at its [`place`].
#[cfg_attr(optimised, inline(always))]
fn integers<F: Real, R: Register>([a, b, c, d]: [R; 4]) -> [R::Raw; 4] {
    let (first, second, mut all) = (a.zip_within::<f32>(b), c.zip_within::<f32>(d), [a.raw(); 4]);
    unrolled!(i in ..4 => {
        let together = first[i / 2].zip_within::<f64>(second[i / 2])[i % 2];
        all[i] = together.little_endian::<f32>().little_endian::<F>().raw();
    });
    all
}

/// Where [`integers`] puts the counter of a lane, among those of its register.
#[inline(always)]
const fn place<R: Register>(lane: usize) -> usize {
    lane % 4 * lanes::<R>().div_ceil(4) + lane / 4
}

impl<F: Real> Output<F> {
    #[inline(always)]
    fn purpose(&self) -> Purpose {
        match (self.normal, F::SINGLE) {
            (true, false) => Purpose::NormalF64,
            (true, true) => Purpose::NormalF32,
            (false, false) => Purpose::UniformF64,
            (false, true) => Purpose::UniformF32,
        }
    }

    /// Fills `out` from the front of `tile`, and reads no register beyond its end. `spare` is as
    /// for [`of_bits::of_integers`].
    #[cfg_attr(optimised, inline(always))]
    fn finish<R: Register>(
        &self,
        cpu: R,
        tile: &[R::Raw],
        spare: impl Fn(usize) -> u32,
        out: &mut [F],
    ) {
        let (scale, lanes, mut done) = (self.scale, R::lanes::<F>(), 0);
        if !self.normal {
            for (&integers, part) in tile.iter().zip(out.chunks_mut(lanes)) {
                let integers = Vector::new([cpu.with(integers)]);
                uniform::of_integers(scale, integers).registers[0].store_most(part);
            }
            return;
        }
        for (integers, part) in tile.as_chunks::<4>().0.iter().zip(out.chunks_exact_mut(4 * lanes))
        {
            of_bits::of_integers(cpu, scale, integers, |at| spare(done + at), part);
            done += 4 * lanes;
        }
        let rest = tile[done / lanes..].as_chunks::<1>().0;
        for (integers, part) in rest.iter().zip(out[done..].chunks_mut(lanes)) {
            of_bits::of_integers(cpu, scale, integers, |at| spare(done + at), part);
            done += lanes;
        }
    }
}
