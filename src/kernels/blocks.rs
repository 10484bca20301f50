//! The block loop of every kernel that gives one value for each word it draws.
//!
//! A block is two steps: the first half of its values belongs to the first step,
//! in the order of the lanes, and the second half to the second. Where a
//! register holds fewer than eight lanes, each group of lanes runs through a
//! tile of blocks on its own, so that its state stays in registers.

use super::fill::{Kernel, Scale};
use super::stream::{Source, block_len};
use crate::real::Real;
use crate::simd::{Register, Vector};
use crate::xoshiro::{Group, Lanes};

/// The blocks in a tile: 4 KiB, which stays in the first-level cache.
const TILE: usize = 32;

pub(super) trait FixedRate {
    const SOURCE: Source;

    /// Draws `N` blocks. Register `i` of each half belongs to block `i`.
    fn halves<F: Real, R: Register, const N: usize>(group: &mut Group<R>) -> [Vector<F, R, N>; 2];

    /// Turns standard values into samples.
    #[inline(always)]
    fn finish<F: Real, R: Register, const N: usize>(
        scale: Scale<F>,
        values: Vector<F, R, N>,
    ) -> Vector<F, R, N> {
        scale.apply(values)
    }
}

/// Stores the share of lane group `index` in the first `N` blocks of `out`.
#[inline(always)]
fn store<F: Real, R: Register, const N: usize>(
    halves: [Vector<F, R, N>; 2],
    index: usize,
    out: &mut [F],
) {
    let len = block_len::<F>();
    let at = index % Group::<R>::COUNT * R::lanes::<F>();
    for i in 0..N {
        halves[0].registers[i].store(&mut out[i * len + at..]);
        halves[1].registers[i].store(&mut out[i * len + len / 2 + at..]);
    }
}

impl<K: FixedRate> Kernel for K {
    const SOURCE: Source = K::SOURCE;

    #[inline(always)]
    fn bulk<F: Real, R: Register, const N: usize>(
        cpu: R,
        lanes: &mut Lanes,
        scale: Scale<F>,
        out: &mut [F],
    ) -> usize {
        let stride = N * block_len::<F>();
        let whole = out.len() / stride * stride;
        let tile_len = if Group::<R>::COUNT == 1 { usize::MAX } else { TILE / N * stride };
        for tile in out[..whole].chunks_mut(tile_len) {
            for index in 0..Group::<R>::COUNT {
                let mut group = lanes.group(cpu, index);
                for blocks in tile.chunks_exact_mut(stride) {
                    let [first, second] = K::halves::<F, R, N>(&mut group);
                    store([K::finish(scale, first), K::finish(scale, second)], index, blocks);
                }
                lanes.set_group(index, group);
            }
        }
        whole
    }

    #[inline(always)]
    fn block<F: Real, R: Register>(cpu: R, lanes: &mut Lanes, block: &mut [F]) -> usize {
        for index in 0..Group::<R>::COUNT {
            let mut group = lanes.group(cpu, index);
            store(K::halves::<F, R, 1>(&mut group), index, block);
            lanes.set_group(index, group);
        }
        block.len()
    }

    #[inline(always)]
    fn finish<F: Real, R: Register>(scale: Scale<F>, values: Vector<F, R, 1>) -> Vector<F, R, 1> {
        K::finish(scale, values)
    }
}
