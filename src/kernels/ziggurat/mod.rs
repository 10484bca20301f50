//! A ziggurat whose layers all lie under the curve (McFarland, 2016, "A modified
//! ziggurat algorithm for generating exponentially and normally distributed
//! pseudorandom numbers").
//!
//! Each layer holds 1/1024 of the mass, so the low ten bits of an integer pick one,
//! and the sample is its width times a uniform from the other bits. Nothing is
//! tested against the curve. Only 1,021 layers fit: the first three indices stand
//! for all that they leave, which `overhang.rs` samples without taking a step.
//!
//! All but 0.3% of `f32` samples lie on 1,021 interleaved grids: a layer's width times an odd
//! multiple of 2^−22, rounded. One grid's spacing is from 8.1e-8 in the top layer to 1.9e-6 in the
//! lowest. Fewer grids overlap further out, and from 3.84σ to 4.02σ only the lowest does. In `f64`
//! the multiples are of 2^−51.
//!
//! No multiply-add is fused, so every back end gives the same bits.
//!
//! The words pass through a tile in memory, from which scalar loads take the indices:
//! that beats hardware gathers, by far on Intel. They are read a few turns after they
//! are drawn, so that no load stalls on store forwarding. A turn that met an index without a
//! layer is only noted, and mended after the tile, which keeps calls out of the loop.
//!
//! Its instructions limit it: 11 for an `f64` on AVX2, of which 4 fetch the width. It does not gain
//! from hardware gathers (but in `f32` on Intel's AVX-512), mending a sample inside the loop,
//! separate passes, storing the indices masked, or noting the misses in a vector.

pub(crate) mod of_bits;
mod overhang;
mod tables;

use core::mem::MaybeUninit;

use bytemuck::cast_slice;

use super::draw::integers;
use crate::loops::blocks::{place, store};
use crate::loops::fill::{Kernel, Scale};
use crate::position::{BLOCK_BYTES, Source, block_len};
use crate::real::{Real, two_to};
use crate::simd::{Register, Vector, scratch, unrolled};
use crate::xoshiro::{Group, Lanes, spare_from};
use tables::{EDGES, LAYERS};

const INDEX_BITS: u32 = 10;
const INDICES: usize = 1 << INDEX_BITS;
const INDEX_MASK: u64 = INDICES as u64 - 1;
/// The indices below this have no layer.
const OVERHANG: usize = INDICES - LAYERS;

/// The turns in a tile: one for each bit of the word that notes them.
const TILE: usize = u64::BITS as usize;
/// The turns from a draw to its use. A fill that is no longer takes a tile of this size,
/// whose loops the compiler writes out.
const LAG: usize = 8;
const PAGE: usize = 4096;

/// The width for each index, negative where there is no layer. Those for `f32` take
/// the scale of an integer with them, so that no product overflows.
static WIDTHS: ([f32; INDICES], [f64; INDICES]) = {
    let (mut single, mut double) = ([-two_to(-31) as f32; INDICES], [-1.0; INDICES]);
    let mut layer = 0;
    while layer < LAYERS {
        single[OVERHANG + layer] = (EDGES[layer] * two_to(-31)) as f32;
        double[OVERHANG + layer] = EDGES[layer];
        layer += 1;
    }
    (single, double)
};

pub(crate) struct Ziggurat;

/// The bits above the index, made odd, as a uniform: symmetric, and never 0.
#[inline(always)]
fn uniform<F: Real, R: Register>(integers: Vector<F, R, 1>) -> Vector<F, R, 1> {
    if F::SINGLE {
        integers.and_bits(!INDEX_MASK).or_bits(1 << (INDEX_BITS - 1)).int_to_float()
    } else {
        integers.shr_words(12).or_bits(2_f64.to_bits() | 1) - 3.0
    }
}

/// The widths that the integers in memory pick.
#[inline(always)]
fn widths<F: Real, R: Register>(cpu: R, integers: &R::Raw) -> Vector<F, R, 1> {
    Vector::new([cpu.look_up::<F, INDICES>(width_table(), integers)])
}

/// A bit for each lane whose index has no layer.
#[inline(always)]
fn lanes_without_layer<F: Real, R: Register>(integers: R) -> u32 {
    // As the last bits of a float, indices keep their order.
    let indices = Vector::<F, R, 1>::new([integers]).and_bits(INDEX_MASK);
    indices.or_bits(F::narrow(1.0).bits()).less(1.0 + OVERHANG as f64 * F::EPS).each_lane() as u32
}

/// The standard value of an integer whose index has no layer. Only `f32` reads `spare`.
#[inline(always)]
fn without_layer<F: Real>(integer: u64, spare: u32) -> F {
    // The index goes on top, and spare bits make up 64.
    let ticket = if F::SINGLE {
        u64::from((integer as u32).rotate_right(INDEX_BITS)) << 32 | u64::from(spare)
    } else {
        integer.rotate_right(INDEX_BITS)
    };
    F::narrow(overhang::sample(ticket))
}

/// The width for each index.
#[inline(always)]
fn width_table<F: Real>() -> &'static [F] {
    if F::SINGLE { cast_slice(&WIDTHS.0) } else { cast_slice(&WIDTHS.1) }
}

/// What `G` groups of lanes draw in a turn: for each half of a block, a register from each.
type Turn<R, const G: usize> = [[<R as Register>::Raw; G]; 2];

/// What `G` neighbouring groups of lanes drew for up to `T` blocks, a block a turn.
struct Tile<'a, R: Register, const G: usize, const T: usize> {
    integers: &'a mut [Turn<R, G>; T],
    /// Where the spare bits of each step come from. Only `f32` needs any.
    spare_sources: &'a mut [Turn<R, G>; T],
}

impl<R: Register, const G: usize, const T: usize> Tile<'_, R, G, T> {
    #[inline(always)]
    fn draw<F: Real>(&mut self, turn: usize, groups: &mut [Group<R>; G]) {
        unrolled!(half in ..2 => unrolled!(g in ..G => {
            self.integers[turn][half][g] = integers::<F, R>(groups[g].next()).registers[0].raw();
            if F::SINGLE {
                self.spare_sources[turn][half][g] = groups[g].spare_source().raw();
            }
        }));
    }

    /// Writes the samples of a turn to `block`, for the groups from `first` on. Tells whether
    /// any picked no layer and so is wrong.
    #[inline(always)]
    fn store<F: Real>(
        &self,
        cpu: R,
        turn: usize,
        scale: Scale<F>,
        first: usize,
        block: &mut [F],
    ) -> bool {
        let mut signs = cpu.splat_word(0);
        unrolled!(g in ..G => {
            let (a, b) = (&self.integers[turn][0][g], &self.integers[turn][1][g]);
            let widths = [widths::<F, R>(cpu, a), widths::<F, R>(cpu, b)];
            signs = signs.or(widths[0].registers[0].or(widths[1].registers[0]));
            let samples = [
                scale.apply(uniform(Vector::new([cpu.with(*a)])) * widths[0]),
                scale.apply(uniform(Vector::new([cpu.with(*b)])) * widths[1]),
            ];
            store(samples, first + g, block);
        });
        signs.any_sign::<F>()
    }

    /// Rewrites the samples of that call that picked no layer.
    #[inline(always)]
    fn mend<F: Real>(&self, cpu: R, turn: usize, scale: Scale<F>, first: usize, block: &mut [F]) {
        let (mut lanes, mut spares, width) = (0, self.integers[turn], G * R::lanes::<F>());
        unrolled!(half in ..2 => unrolled!(g in ..G => {
            let missed = lanes_without_layer::<F, R>(cpu.with(self.integers[turn][half][g]));
            lanes |= missed << (half * width + g * R::lanes::<F>());
            if F::SINGLE {
                let spare = spare_from(cpu.with(self.spare_sources[turn][half][g]));
                spares[half][g] = integers::<F, R>(spare).registers[0].raw();
            }
        }));
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            lanes &= lanes - 1;
            let integer = cast_slice::<_, F>(self.integers[turn].as_flattened())[lane].bits();
            let spare = cast_slice::<_, F>(spares.as_flattened())[lane].bits();
            let z = without_layer::<F>(integer, spare as u32);
            block[place::<F, R>(first, lane / width) + lane % width] =
                z * scale.factor + scale.offset;
        }
    }
}

/// Fills `out`, which is whole blocks, `T` of them at a time.
#[inline(always)]
fn in_tiles<F: Real, R: Register, const G: usize, const T: usize>(
    cpu: R,
    lanes: &mut Lanes,
    scale: Scale<F>,
    out: &mut [F],
    mut tile: Tile<R, G, T>,
) {
    let len = block_len::<F>();
    for part in out.chunks_mut(T * len) {
        let turns = (part.len() / len).min(T);
        let lag = turns.min(LAG);
        for set in 0..Group::<R>::COUNT / G {
            let (first, mut groups) = (set * G, [lanes.group(cpu, set * G); G]);
            unrolled!(g in ..G => groups[g] = lanes.group(cpu, first + g));
            // A bit for each turn; the last is the lowest.
            let mut to_mend = 0_u64;
            let (steady, last) = part.split_at_mut((turns - lag) * len);
            for turn in 0..lag {
                tile.draw::<F>(turn, &mut groups);
            }
            for (turn, block) in (LAG..T).zip(steady.chunks_exact_mut(len)) {
                to_mend =
                    to_mend << 1 | u64::from(tile.store(cpu, turn - LAG, scale, first, block));
                tile.draw::<F>(turn, &mut groups);
            }
            unrolled!(g in ..G => lanes.set_group(first + g, groups[g]));
            for (turn, block) in (turns - lag..T).zip(last.chunks_exact_mut(len)) {
                to_mend = to_mend << 1 | u64::from(tile.store(cpu, turn, scale, first, block));
            }
            while to_mend != 0 {
                let turn = turns - 1 - to_mend.trailing_zeros() as usize;
                to_mend &= to_mend - 1;
                tile.mend(cpu, turn, scale, first, &mut part[turn * len..]);
            }
        }
    }
}

/// [`in_tiles`] with a small tile, which may stay in registers.
#[inline(always)]
fn in_small_tiles<F: Real, R: Register, const G: usize, const T: usize>(
    cpu: R,
    lanes: &mut Lanes,
    scale: Scale<F>,
    out: &mut [F],
) {
    let blank = [[[cpu.splat_word(0).raw(); G]; 2]; T];
    in_tiles(
        cpu,
        lanes,
        scale,
        out,
        Tile { integers: &mut { blank }, spare_sources: &mut { blank } },
    );
}

/// [`in_tiles`] with the whole tile.
#[inline(always)]
fn in_large_tiles<F: Real, R: Register, const G: usize>(
    cpu: R,
    lanes: &mut Lanes,
    scale: Scale<F>,
    out: &mut [F],
) {
    let (mut for_integers, mut for_spares) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    let room = scratch::<Turn<R, G>, { TILE + LAG }>(&mut for_integers);
    // With all the lanes, the tile and the buffer advance in step. A load stalls after a store
    // to the same offset in another page (4K aliasing), so the tile must not trail the buffer closely.
    let trail = out.as_ptr().addr().wrapping_sub(room.as_ptr().addr()) % PAGE;
    let start = if G == Group::<R>::COUNT && trail < LAG * BLOCK_BYTES { LAG } else { 0 };
    let integers = room[start..].first_chunk_mut::<TILE>().expect("there is room to move in");
    in_tiles(cpu, lanes, scale, out, Tile { integers, spare_sources: scratch(&mut for_spares) });
}

/// Adding -0 changes nothing, so the compiler drops this scale.
#[inline(always)]
fn unscaled<F: Real>() -> Scale<F> {
    Scale::new(F::narrow(-0.0), F::narrow(1.0))
}

/// [`Kernel::bulk`], with `G` groups side by side.
#[inline(always)]
fn whole_blocks<F: Real, R: Register, const G: usize>(
    cpu: R,
    lanes: &mut Lanes,
    scale: Scale<F>,
    out: &mut [F],
) -> usize {
    let blocks = out.len() / block_len::<F>();
    let whole = &mut out[..blocks * block_len::<F>()];
    if blocks > LAG {
        // Standard values are asked for most, and their loop needs two registers less.
        if const { R::WORDS == 4 } && scale == Scale::identity() {
            in_large_tiles::<F, R, G>(cpu, lanes, unscaled(), whole);
        } else {
            in_large_tiles::<F, R, G>(cpu, lanes, scale, whole);
        }
    } else {
        in_small_tiles::<F, R, G, LAG>(cpu, lanes, scale, whole);
    }
    whole.len()
}

impl Kernel for Ziggurat {
    const SOURCE: Source = Source::Ziggurat;
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn least_blocks<R: Register>() -> usize {
        3
    }

    #[inline(always)]
    fn bulk<F: Real, R: Register>(
        cpu: R,
        lanes: &mut Lanes,
        scale: Scale<F>,
        out: &mut [F],
    ) -> usize {
        // A group's steps are one chain of operations. Two chains keep the CPU busy, where
        // there are two and their states fit in the registers.
        if const { R::WORDS == 2 || R::WORDS == 4 } {
            whole_blocks::<F, R, 2>(cpu, lanes, scale, out)
        } else {
            whole_blocks::<F, R, 1>(cpu, lanes, scale, out)
        }
    }

    #[inline(always)]
    fn block<F: Real, R: Register>(cpu: R, lanes: &mut Lanes, block: &mut [F]) -> usize {
        in_small_tiles::<F, R, 1, 1>(cpu, lanes, unscaled(), &mut block[..block_len::<F>()]);
        block.len()
    }

    #[inline(always)]
    fn finish<F: Real, R: Register>(scale: Scale<F>, values: Vector<F, R, 1>) -> Vector<F, R, 1> {
        scale.apply(values)
    }
}
