//! The block loop of every kernel that gives one value for each word it draws.
//!
//! A block is two steps: the first half of its values belongs to the first step,
//! in the order of the lanes, and the second half to the second. Where a
//! register holds fewer than eight lanes, each group of lanes runs through a
//! tile of blocks on its own, so that its state stays in registers.
//!
//! One block is a long chain of dependent operations, too long for the CPU to
//! overlap with the next by itself. So a kernel comes in four stages, and each
//! turn of the loop runs them all, on four successive blocks.

use super::fill::{Kernel, Scale};
use super::stream::{Source, block_len};
use crate::real::Real;
use crate::simd::{Register, Vector};
use crate::xoshiro::{Group, Lanes};

/// The blocks in a tile: 16 KiB, which stays in the first-level cache.
const TILE: usize = 128;
/// The turns from a block's draw to its store.
const DEPTH: usize = 3;

/// What one stage hands to the next. Register `i` belongs to block `i` of `N`,
/// and a part that no stage reads costs nothing.
pub(super) type Carry<F, R, const N: usize> = [Vector<F, R, N>; 4];

pub(super) trait FixedRate {
    const SOURCE: Source;

    /// Takes the steps of `N` blocks.
    fn draw<F: Real, R: Register, const N: usize>(group: &mut Group<R>) -> Carry<F, R, N>;

    /// Reduces the arguments of the logarithms.
    #[cfg_attr(optimised, inline(always))]
    fn reduce<F: Real, R: Register, const N: usize>(carry: Carry<F, R, N>) -> Carry<F, R, N> {
        carry
    }

    /// Evaluates the logarithms.
    #[cfg_attr(optimised, inline(always))]
    fn evaluate<F: Real, R: Register, const N: usize>(carry: Carry<F, R, N>) -> Carry<F, R, N> {
        carry
    }

    /// The standard values of the two halves.
    #[cfg_attr(optimised, inline(always))]
    fn combine<F: Real, R: Register, const N: usize>(
        carry: Carry<F, R, N>,
    ) -> [Vector<F, R, N>; 2] {
        [carry[0], carry[1]]
    }

    /// Turns standard values into samples.
    #[cfg_attr(optimised, inline(always))]
    fn finish<F: Real, R: Register, const N: usize>(
        scale: Scale<F>,
        values: Vector<F, R, N>,
    ) -> Vector<F, R, N> {
        scale.apply(values)
    }
}

/// Stores the share of lane group `index` in the first `N` blocks of `out`.
#[cfg_attr(optimised, inline(always))]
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

/// Blocks that are drawn, reduced and evaluated.
struct Pipeline<F, R, const N: usize>([Carry<F, R, N>; DEPTH]);

impl<F: Real, R: Register, const N: usize> Pipeline<F, R, N> {
    /// Moves each block on by one stage, which frees the first place.
    #[cfg_attr(optimised, inline(always))]
    fn advance<K: FixedRate>(&mut self) {
        self.0[2] = K::evaluate(self.0[1]);
        self.0[1] = K::reduce(self.0[0]);
    }

    /// Stores the oldest block and advances the others.
    #[cfg_attr(optimised, inline(always))]
    fn emit<K: FixedRate>(&mut self, scale: Scale<F>, index: usize, out: &mut [F]) {
        let [first, second] = K::combine(self.0[2]);
        store([K::finish(scale, first), K::finish(scale, second)], index, out);
        self.advance::<K>();
    }
}

/// [`Kernel::bulk`], `N` blocks a turn.
#[cfg_attr(optimised, inline(always))]
fn pipelined<K: FixedRate, F: Real, R: Register, const N: usize>(
    cpu: R,
    lanes: &mut Lanes,
    scale: Scale<F>,
    out: &mut [F],
) -> usize {
    let stride = N * block_len::<F>();
    let tile_len = if Group::<R>::COUNT == 1 { usize::MAX } else { TILE / N * stride };
    let mut written = 0;
    for tile in out.chunks_mut(tile_len) {
        let Some(turns) = (tile.len() / stride).checked_sub(DEPTH) else { break };
        let (steady, last) = tile[..(turns + DEPTH) * stride].split_at_mut(turns * stride);
        for index in 0..Group::<R>::COUNT {
            let mut group = lanes.group(cpu, index);
            let mut pipeline = Pipeline([K::draw::<F, R, N>(&mut group); DEPTH]);
            for _ in 1..DEPTH {
                pipeline.advance::<K>();
                pipeline.0[0] = K::draw(&mut group);
            }
            for blocks in steady.chunks_exact_mut(stride) {
                pipeline.emit::<K>(scale, index, blocks);
                pipeline.0[0] = K::draw(&mut group);
            }
            for blocks in last.chunks_exact_mut(stride) {
                pipeline.emit::<K>(scale, index, blocks);
            }
            lanes.set_group(index, group);
        }
        written += (turns + DEPTH) * stride;
    }
    written
}

impl<K: FixedRate> Kernel for K {
    const SOURCE: Source = K::SOURCE;

    #[cfg_attr(optimised, inline(always))]
    fn bulk<F: Real, R: Register>(
        cpu: R,
        lanes: &mut Lanes,
        scale: Scale<F>,
        out: &mut [F],
    ) -> usize {
        if R::STAGE_WIDTH == 2 {
            pipelined::<K, F, R, 2>(cpu, lanes, scale, out)
        } else {
            pipelined::<K, F, R, 1>(cpu, lanes, scale, out)
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn block<F: Real, R: Register>(cpu: R, lanes: &mut Lanes, block: &mut [F]) -> usize {
        for index in 0..Group::<R>::COUNT {
            let mut group = lanes.group(cpu, index);
            store(K::combine(K::evaluate(K::reduce(K::draw::<F, R, 1>(&mut group)))), index, block);
            lanes.set_group(index, group);
        }
        block.len()
    }

    #[cfg_attr(optimised, inline(always))]
    fn finish<F: Real, R: Register>(scale: Scale<F>, values: Vector<F, R, 1>) -> Vector<F, R, 1> {
        K::finish(scale, values)
    }
}
