//! Marsaglia's polar method.
//!
//! A block is 16 (`f32`) or 8 (`f64`) points `(x, y)` of the square. Those with
//! `s = x^2 + y^2 < 1` are accepted and give `x f` and then `y f`, where
//! `f = sqrt(-2 ln s / s)`. No coordinate is ever 0, so neither is `s`.
//!
//! A first pass masks the rejected lanes and compacts the others into a tile, so
//! that the second pass spends the logarithm on accepted points only.

use core::f64::consts::LN_2;

use bytemuck::cast_slice_mut;

use super::draw::{Signed, top};
use super::fill::{Kernel, Scale};
use super::stream::{BLOCK_BYTES, Block, Source, block_len};
use crate::backend::Engine;
use crate::math::{log2_evaluate, log2_reduce};
use crate::real::{Real, two_to};
use crate::simd::{Job, Register, Vector};
use crate::xoshiro::{Group, Lanes};

/// The size of each coordinate's tile.
const TILE_WORDS: usize = 256;

pub(super) struct Polar;

/// Never fused, so that every back end accepts the same points.
#[inline(always)]
fn square_radius<F: Real, R: Register, const N: usize>(
    x: Vector<F, R, N>,
    y: Vector<F, R, N>,
) -> Vector<F, R, N> {
    x * x + y * y
}

/// Draws one block's points for a group of lanes, and the bits of those accepted.
#[inline(always)]
fn candidates<F: Real, R: Register>(cpu: R, lanes: &mut Lanes, index: usize) -> (R, R, u32) {
    let mut group = lanes.group(cpu, index);
    let [x, y] = Signed::<F, R, 1>::halves(&mut group);
    lanes.set_group(index, group);
    let accepted = square_radius(x.value, y.value).less(two_to(2 * top::<F>()));
    (x.value.registers[0], y.value.registers[0], accepted.bits())
}

/// Draws a block, appends its accepted points to the `count` in `xs` and `ys`,
/// and returns the new count.
#[inline(always)]
fn gather<F: Real, R: Register>(
    cpu: R,
    lanes: &mut Lanes,
    xs: &mut [F],
    ys: &mut [F],
    mut count: usize,
) -> usize {
    for index in 0..Group::<R>::COUNT {
        let (x, y, accepted) = candidates::<F, R>(cpu, lanes, index);
        x.store_picked(accepted, &mut xs[count..]);
        y.store_picked(accepted, &mut ys[count..]);
        count += accepted.count_ones() as usize;
    }
    count
}

/// The standard values of the points at the front of `xs` and `ys`.
#[inline(always)]
fn transform<F: Real, R: Register, const N: usize>(
    cpu: R,
    xs: &[F],
    ys: &[F],
) -> [Vector<F, R, N>; 2] {
    let (x, y) = (Vector::load(cpu, xs), Vector::load(cpu, ys));
    let s = square_radius(x, y);
    let [reduced, octaves] = log2_reduce(2 * top::<F>(), s);
    // This division waits for nothing, so it runs beside the polynomial.
    let scale = (2.0 * LN_2 / s).pin();
    let factor = (log2_evaluate(reduced, octaves) * scale).sqrt();
    [x * factor, y * factor]
}

/// Stores the lanes of `x` and `y` in turn.
#[inline(always)]
fn store_pairs<F: Real, R: Register, const N: usize>([x, y]: [Vector<F, R, N>; 2], out: &mut [F]) {
    let width = R::lanes::<F>();
    let out = &mut out[..2 * N * width];
    for i in 0..N {
        let [low, high] = x.registers[i].zip::<F>(y.registers[i]);
        low.store(&mut out[2 * i * width..]);
        high.store(&mut out[(2 * i + 1) * width..]);
    }
}

impl Kernel for Polar {
    const SOURCE: Source = Source::Polar;

    #[inline(always)]
    fn bulk<F: Real, R: Register, const N: usize>(
        cpu: R,
        lanes: &mut Lanes,
        scale: Scale<F>,
        out: &mut [F],
    ) -> usize {
        let points = block_len::<F>() / 2;
        let stride = Vector::<F, R, N>::LEN;
        if out.len() < 2 * stride.max(points) {
            return 0;
        }
        let mut local = lanes.clone();
        let mut tiles = [[0_u64; TILE_WORDS]; 2];
        let [xs, ys] = &mut tiles;
        let (xs, ys) = (cast_slice_mut::<_, F>(xs), cast_slice_mut::<_, F>(ys));
        let mut written = 0;
        loop {
            // Whole strides are written, so that is what must fit.
            let room = ((out.len() - written) / 2).min(xs.len()) / stride * stride;
            if room < points {
                *lanes = local;
                return written;
            }
            let mut count = 0;
            while count <= room - points {
                count = gather(cpu, &mut local, xs, ys, count);
            }
            for at in (0..count).step_by(stride) {
                let [x, y] = transform::<F, R, N>(cpu, &xs[at..], &ys[at..]);
                store_pairs([scale.apply(x), scale.apply(y)], &mut out[written + 2 * at..]);
            }
            written += 2 * count;
        }
    }

    #[inline(always)]
    fn block<F: Real, R: Register>(cpu: R, lanes: &mut Lanes, block: &mut [F]) -> usize {
        let mut points = Block::ZERO;
        let (xs, ys) = points.values_mut::<F>().split_at_mut(block.len() / 2);
        let count = gather(cpu, lanes, xs, ys, 0);
        // Writing to the second half lets a copy of fixed size align the values
        // with the end of the block.
        let mut pairs = [0_u64; 2 * BLOCK_BYTES / 8];
        let pairs = cast_slice_mut::<_, F>(&mut pairs);
        for at in (0..xs.len()).step_by(R::lanes::<F>()) {
            let values = transform::<F, R, 1>(cpu, &xs[at..], &ys[at..]);
            store_pairs(values, &mut pairs[block.len() + 2 * at..]);
        }
        block.copy_from_slice(&pairs[2 * count..][..block.len()]);
        2 * count
    }

    #[inline(always)]
    fn finish<F: Real, R: Register>(scale: Scale<F>, values: Vector<F, R, 1>) -> Vector<F, R, 1> {
        scale.apply(values)
    }
}

/// Steps through `blocks` blocks and counts the values that they would give.
#[inline(always)]
pub(super) fn count<F: Real>(engine: Engine, lanes: &mut Lanes, blocks: u64) -> u64 {
    struct Count<'a, F>(&'a mut Lanes, u64, core::marker::PhantomData<F>);

    impl<F: Real> Job for Count<'_, F> {
        type Output = u64;

        #[inline(always)]
        fn run<R: Register, const N: usize>(self, cpu: R) -> u64 {
            let mut local = self.0.clone();
            let mut accepted = 0;
            for index in 0..Group::<R>::COUNT {
                for _ in 0..self.1 {
                    accepted +=
                        u64::from(candidates::<F, R>(cpu, &mut local, index).2.count_ones());
                }
            }
            *self.0 = local;
            2 * accepted
        }
    }

    engine.run(Count::<F>(lanes, blocks, core::marker::PhantomData))
}
