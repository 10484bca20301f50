//! Marsaglia's polar method.
//!
//! A block is 16 (`f32`) or 8 (`f64`) points `(x, y)` of the square. Those with
//! `s = x^2 + y^2 < 1` are accepted and give `x f` and then `y f`, where
//! `f = sqrt(-2 ln s / s)`. No coordinate is ever 0, so neither is `s`. In the logarithm it is at
//! least 2^-64, which ends the radius where Box–Muller's ends, and changes one pair in 2·10^19.
//!
//! A first pass masks the rejected lanes and compacts the others into a tile, so
//! that the second pass spends the logarithm on accepted points only. The second
//! is pipelined as in `loops/pipeline.rs`. It mostly waits for the divider, so where one
//! register holds all the lanes, it gathers the next tile meanwhile.

use core::f64::consts::LN_2;
use core::marker::PhantomData;
use core::mem::MaybeUninit;

use bytemuck::cast_slice_mut;

use super::draw::{point, top};
use crate::loops::fill::{Kernel, Scale};
use crate::math::{ReducedLog, log2_evaluate, log2_reduce};
use crate::position::{BLOCK_BYTES, Source, block_len};
use crate::real::{Real, two_to};
use crate::simd::{Job, Register, Vector, scratch};
use crate::xoshiro::{Group, LANES, Lanes};

/// The size of each coordinate's tile.
const TILE_WORDS: usize = 256;

pub(crate) struct Polar;

/// A word of coordinates for the lanes that hold no point. Zeros would be divided by.
#[inline(always)]
fn ones<F: Real>() -> u64 {
    let one = F::narrow(1.0).bits();
    if F::SINGLE { one << 32 | one } else { one }
}

/// Never fused, so that every back end accepts the same points.
#[inline(always)]
fn square_radius<F: Real, R: Register>(x: Vector<F, R, 1>, y: Vector<F, R, 1>) -> Vector<F, R, 1> {
    x * x + y * y
}

/// Draws one block's points for a group of lanes, and the bits of those accepted.
#[inline(always)]
fn candidates<F: Real, R: Register>(cpu: R, lanes: &mut Lanes, index: usize) -> (R, R, u32) {
    let mut group = lanes.group(cpu, index);
    let [x, y] = point::<F, R>(&mut group);
    lanes.set_group(index, group);
    let accepted = square_radius(x, y).less(two_to(2 * top::<F>()));
    (x.registers[0], y.registers[0], accepted.each_lane() as u32)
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

/// What the first stage of `f` hands to the second.
#[derive(Clone, Copy)]
struct Reduced<V> {
    log: ReducedLog<V>,
    /// `2 ln 2 / s`.
    weight: V,
}

/// The first stage of `f`, for the register of points from `at` on.
#[inline(always)]
fn reduce<F: Real, R: Register>(cpu: R, xs: &[F], ys: &[F], at: usize) -> Reduced<Vector<F, R, 1>> {
    let s = square_radius(Vector::load(cpu, &xs[at..]), Vector::load(cpu, &ys[at..]));
    let top = 2 * top::<F>();
    Reduced { log: log2_reduce(top, s.max(two_to(top - 64))), weight: 2.0 * LN_2 / s }
}

/// The second stage of `f`, but for the root.
#[inline(always)]
fn square_factor<F: Real, R: Register>(
    Reduced { log, weight }: Reduced<Vector<F, R, 1>>,
) -> Vector<F, R, 1> {
    log2_evaluate(log) * weight
}

/// The standard values of the register of points from `at` on.
#[inline(always)]
fn products<F: Real, R: Register>(
    cpu: R,
    xs: &[F],
    ys: &[F],
    at: usize,
    f: Vector<F, R, 1>,
) -> [Vector<F, R, 1>; 2] {
    [f * Vector::load(cpu, &xs[at..]), f * Vector::load(cpu, &ys[at..])]
}

/// Stores the lanes of `x` and `y` in turn.
#[inline(always)]
fn store_pairs<F: Real, R: Register>([x, y]: [Vector<F, R, 1>; 2], out: &mut [F]) {
    Vector::<F, R, 2>::new(x.registers[0].zip::<F>(y.registers[0])).store(out);
}

impl Kernel for Polar {
    const SOURCE: Source = Source::Polar;

    #[inline(always)]
    fn least_blocks<R: Register>() -> usize {
        4
    }

    #[inline(always)]
    fn bulk<F: Real, R: Register>(
        cpu: R,
        lanes: &mut Lanes,
        scale: Scale<F>,
        out: &mut [F],
    ) -> usize {
        let (points, width) = (block_len::<F>() / 2, R::lanes::<F>());
        let mut local = *lanes;
        // Each tile has three registers more, for the pipeline to read ahead into.
        let mut tiles = MaybeUninit::uninit();
        let [a, b, c, d] = scratch::<[u64; TILE_WORDS + 3 * LANES], 4>(&mut tiles);
        let [mut xs, mut ys, mut next_xs, mut next_ys]: [&mut [F]; 4] =
            [cast_slice_mut(a), cast_slice_mut(b), cast_slice_mut(c), cast_slice_mut(d)];
        let (mut written, mut count) = (0, 0);
        loop {
            // Whole registers are written, so that is what must fit.
            let room =
                ((out.len() - written) / 2 - count).min(xs.len() - 3 * points) / points * points;
            // What is read beyond the last point must be an acceptable one too.
            let padding = Vector::<F, R, 3>::new([cpu.splat_word(ones::<F>()); 3]);
            padding.store(&mut xs[count..]);
            padding.store(&mut ys[count..]);
            let mut gathered = 0;
            let mut f = square_factor(reduce(cpu, xs, ys, 0)).sqrt();
            let mut reduced = reduce(cpu, xs, ys, width);
            for at in (0..count).step_by(width) {
                let [x, y] = products(cpu, xs, ys, at, f);
                store_pairs([scale.apply(x), scale.apply(y)], &mut out[written + 2 * at..]);
                f = square_factor(reduced).sqrt();
                reduced = reduce(cpu, xs, ys, at + 2 * width);
                if Group::<R>::COUNT == 1 && gathered + points <= room {
                    gathered = gather(cpu, &mut local, next_xs, next_ys, gathered);
                }
            }
            written += 2 * count;
            if room == 0 {
                *lanes = local;
                return written;
            }
            while gathered + points <= room {
                gathered = gather(cpu, &mut local, next_xs, next_ys, gathered);
            }
            (xs, ys, next_xs, next_ys, count) = (next_xs, next_ys, xs, ys, gathered);
        }
    }

    #[inline(always)]
    fn block<F: Real, R: Register>(cpu: R, lanes: &mut Lanes, block: &mut [F]) -> usize {
        let mut points = [ones::<F>(); BLOCK_BYTES / 8];
        let (xs, ys) = cast_slice_mut::<_, F>(&mut points).split_at_mut(block.len() / 2);
        let count = gather(cpu, lanes, xs, ys, 0);
        // Writing to the second half lets a copy of fixed size align the values
        // with the end of the block.
        let mut pairs = [0_u64; 2 * BLOCK_BYTES / 8];
        let pairs = cast_slice_mut::<_, F>(&mut pairs);
        for at in (0..xs.len()).step_by(R::lanes::<F>()) {
            // An idle lane may hold a rejected point, whose negative logarithm must raise no flag.
            let f = square_factor(reduce(cpu, xs, ys, at)).and_bits(!F::SIGN_MASK).sqrt();
            let values = products(cpu, xs, ys, at, f);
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
pub(crate) struct Count<'a, F> {
    pub(crate) lanes: &'a mut Lanes,
    pub(crate) blocks: u64,
    pub(crate) float: PhantomData<F>,
}

impl<F: Real> Job for Count<'_, F> {
    type Output = u64;
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) -> u64 {
        let mut local = *self.lanes;
        let mut points = 0;
        for index in 0..Group::<R>::COUNT {
            for _ in 0..self.blocks {
                let (_, _, accepted) = candidates::<F, R>(cpu, &mut local, index);
                points += u64::from(accepted.count_ones());
            }
        }
        *self.lanes = local;
        2 * points
    }
}
