//! The block loop of the kernels that take a logarithm.
//!
//! One of their blocks is a long chain of dependent operations, too long for the
//! CPU to overlap with the next by itself. So such a kernel comes in four stages,
//! and each turn of the loop runs them all, on four successive blocks.

use super::blocks::{FixedRate, by_blocks, store, tile_len};
use super::fill::Scale;
use crate::position::{Source, block_len};
use crate::real::Real;
use crate::simd::{Register, Vector, apart};
use crate::xoshiro::{Group, Lanes};

/// The turns from a block's draw to its store.
const DEPTH: usize = 3;

/// A kernel in stages. It names the vectors `V` that each hands to the next;
/// register `i` of each belongs to block `i` of `N`.
pub(crate) trait Staged {
    const SOURCE: Source;

    type Drawn<V: Copy>: Copy;
    type Reduced<V: Copy>: Copy;
    type Evaluated<V: Copy>: Copy;

    /// Takes the steps of `N` blocks.
    fn draw<F: Real, R: Register, const N: usize>(
        group: &mut Group<R>,
    ) -> Self::Drawn<Vector<F, R, N>>;

    /// Reduces the arguments of the logarithms.
    fn reduce<F: Real, R: Register, const N: usize>(
        drawn: Self::Drawn<Vector<F, R, N>>,
    ) -> Self::Reduced<Vector<F, R, N>>;

    /// Evaluates the logarithms.
    fn evaluate<F: Real, R: Register, const N: usize>(
        reduced: Self::Reduced<Vector<F, R, N>>,
    ) -> Self::Evaluated<Vector<F, R, N>>;

    /// The standard values of the two halves.
    fn combine<F: Real, R: Register, const N: usize>(
        evaluated: Self::Evaluated<Vector<F, R, N>>,
    ) -> [Vector<F, R, N>; 2];
}

/// [`FixedRate::block_loop`], `N` blocks a turn.
#[cfg_attr(optimised, inline(always))]
fn pipelined<K: Staged, F: Real, R: Register, const N: usize>(
    cpu: R,
    lanes: &mut Lanes,
    scale: Scale<F>,
    out: &mut [F],
) -> usize {
    let stride = N * block_len::<F>();
    let mut written = 0;
    for tile in out.chunks_mut(tile_len::<F, R>()) {
        let Some(turns) = (tile.len() / stride).checked_sub(DEPTH) else { break };
        let (steady, last) = tile[..(turns + DEPTH) * stride].split_at_mut(turns * stride);
        for index in 0..Group::<R>::COUNT {
            let mut group = lanes.group(cpu, index);
            let mut drawn = apart!(cpu, K::draw::<F, R, N>(&mut group));
            let mut reduced = apart!(cpu, K::reduce(drawn));
            drawn = apart!(cpu, K::draw(&mut group));
            let mut evaluated = apart!(cpu, K::evaluate(reduced));
            reduced = apart!(cpu, K::reduce(drawn));
            drawn = apart!(cpu, K::draw(&mut group));
            for blocks in steady.chunks_exact_mut(stride) {
                emit(apart!(cpu, K::combine(evaluated)), scale, index, blocks);
                evaluated = apart!(cpu, K::evaluate(reduced));
                reduced = apart!(cpu, K::reduce(drawn));
                drawn = apart!(cpu, K::draw(&mut group));
            }
            for blocks in last.chunks_exact_mut(stride) {
                emit(apart!(cpu, K::combine(evaluated)), scale, index, blocks);
                evaluated = apart!(cpu, K::evaluate(reduced));
                reduced = apart!(cpu, K::reduce(drawn));
            }
            lanes.set_group(index, group);
        }
        written += (turns + DEPTH) * stride;
    }
    written
}

/// Scales the halves of `N` blocks and stores them.
#[cfg_attr(optimised, inline(always))]
fn emit<F: Real, R: Register, const N: usize>(
    [first, second]: [Vector<F, R, N>; 2],
    scale: Scale<F>,
    index: usize,
    out: &mut [F],
) {
    store([scale.apply(first), scale.apply(second)], index, out);
}

impl<K: Staged> FixedRate for K {
    const SOURCE: Source = K::SOURCE;

    #[inline(always)]
    fn least_blocks<R: Register>() -> usize {
        (DEPTH * R::STAGE_WIDTH).max(1)
    }

    #[cfg_attr(optimised, inline(always))]
    fn halves<F: Real, R: Register>(group: &mut Group<R>) -> [Vector<F, R, 1>; 2] {
        K::combine(K::evaluate(K::reduce(K::draw::<F, R, 1>(group))))
    }

    #[cfg_attr(optimised, inline(always))]
    fn block_loop<F: Real, R: Register>(
        cpu: R,
        lanes: &mut Lanes,
        scale: Scale<F>,
        out: &mut [F],
    ) -> usize {
        if const { R::STAGE_WIDTH == 2 } {
            pipelined::<K, F, R, 2>(cpu, lanes, scale, out)
        } else if const { R::STAGE_WIDTH == 1 } {
            pipelined::<K, F, R, 1>(cpu, lanes, scale, out)
        } else {
            by_blocks::<K, F, R, false>(cpu, lanes, scale, out)
        }
    }
}
