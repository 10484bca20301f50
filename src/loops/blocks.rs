//! The block loop of every kernel that gives one value for each word it draws.
//!
//! A block is two steps: the first half of its values belongs to the first step,
//! in the order of the lanes, and the second half to the second. Where a
//! register holds fewer than eight lanes, each group of lanes runs through a
//! tile of blocks on its own, so that its state stays in registers.

use super::fill::{Kernel, Scale};
use crate::position::{Source, block_len};
use crate::real::Real;
use crate::simd::{Register, Vector, unrolled};
use crate::xoshiro::{Group, Lanes};

/// The blocks in a tile: 16 KiB, which stays in the first-level cache.
const TILE: usize = 128;

/// A kernel whose every block is full.
pub(crate) trait FixedRate: Sized {
    const SOURCE: Source;
    /// As [`Kernel::MAY_FUSE`].
    const MAY_FUSE: bool = true;

    /// Takes the two steps of a block, and gives the standard values of its halves.
    fn halves<F: Real, R: Register>(group: &mut Group<R>) -> [Vector<F, R, 1>; 2];

    /// As [`Kernel::finish`].
    #[cfg_attr(optimised, inline(always))]
    fn finish<F: Real, R: Register>(scale: Scale<F>, values: Vector<F, R, 1>) -> Vector<F, R, 1> {
        scale.apply(values)
    }

    /// As [`Kernel::least_blocks`].
    #[inline(always)]
    fn least_blocks<R: Register>() -> usize {
        2
    }

    /// The loop that serves as its [`Kernel::bulk`].
    #[cfg_attr(optimised, inline(always))]
    fn block_loop<F: Real, R: Register>(
        cpu: R,
        lanes: &mut Lanes,
        scale: Scale<F>,
        out: &mut [F],
    ) -> usize {
        by_blocks::<Self, F, R, true>(cpu, lanes, scale, out)
    }
}

/// The length of a tile. One group needs none.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn tile_len<F, R: Register>() -> usize {
    if Group::<R>::COUNT == 1 { usize::MAX } else { TILE * block_len::<F>() }
}

/// Where in a block the values of lane group `index` begin, in one of its halves.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn place<F: Real, R: Register>(index: usize, half: usize) -> usize {
    half * block_len::<F>() / 2 + index % Group::<R>::COUNT * R::lanes::<F>()
}

/// Stores the share of lane group `index` in the first `N` blocks of `out`.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn store<F: Real, R: Register, const N: usize>(
    [first, second]: [Vector<F, R, N>; 2],
    index: usize,
    out: &mut [F],
) {
    let len = block_len::<F>();
    unrolled!(i in ..N => {
        first.registers[i].store_at(out, i * len + place::<F, R>(index, 0));
        second.registers[i].store_at(out, i * len + place::<F, R>(index, 1));
    });
}

/// [`Kernel::bulk`], a block a turn. With `AHEAD`, each is drawn a turn before it is finished.
#[cfg_attr(optimised, inline(always))]
pub(super) fn by_blocks<K: FixedRate, F: Real, R: Register, const AHEAD: bool>(
    cpu: R,
    lanes: &mut Lanes,
    scale: Scale<F>,
    out: &mut [F],
) -> usize {
    let whole = out.len() - out.len() % block_len::<F>();
    for tile in out[..whole].chunks_mut(tile_len::<F, R>()) {
        let (steady, last) = tile.split_at_mut(tile.len() - usize::from(AHEAD) * block_len::<F>());
        for index in 0..Group::<R>::COUNT {
            let mut group = lanes.group(cpu, index);
            let mut ahead = if AHEAD { K::halves(&mut group) } else { [Vector::new([cpu]); 2] };
            for block in steady.chunks_exact_mut(block_len::<F>()) {
                let drawn = K::halves(&mut group);
                let [first, second] = if AHEAD { ahead } else { drawn };
                store([K::finish(scale, first), K::finish(scale, second)], index, block);
                ahead = drawn;
            }
            if AHEAD {
                store([K::finish(scale, ahead[0]), K::finish(scale, ahead[1])], index, last);
            }
            lanes.set_group(index, group);
        }
    }
    whole
}

impl<K: FixedRate> Kernel for K {
    const SOURCE: Source = K::SOURCE;
    const MAY_FUSE: bool = K::MAY_FUSE;

    #[inline(always)]
    fn least_blocks<R: Register>() -> usize {
        K::least_blocks::<R>()
    }

    #[cfg_attr(optimised, inline(always))]
    fn bulk<F: Real, R: Register>(
        cpu: R,
        lanes: &mut Lanes,
        scale: Scale<F>,
        out: &mut [F],
    ) -> usize {
        K::block_loop(cpu, lanes, scale, out)
    }

    #[cfg_attr(optimised, inline(always))]
    fn block<F: Real, R: Register>(cpu: R, lanes: &mut Lanes, block: &mut [F]) -> usize {
        for index in 0..Group::<R>::COUNT {
            let mut group = lanes.group(cpu, index);
            store(K::halves(&mut group), index, block);
            lanes.set_group(index, group);
        }
        block.len()
    }

    #[cfg_attr(optimised, inline(always))]
    fn finish<F: Real, R: Register>(scale: Scale<F>, values: Vector<F, R, 1>) -> Vector<F, R, 1> {
        K::finish(scale, values)
    }
}
