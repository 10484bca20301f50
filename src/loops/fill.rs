//! The loop that every fill runs: use the leftovers, write whole blocks
//! straight to the buffer, and keep what is left over of the last block.

use core::marker::PhantomData;

use crate::math::scalar::{lift, lower};
use crate::position::{Cursor, Position, Source, block_len};
use crate::real::Real;
use crate::simd::{Job, Register, Vector, unrolled};
use crate::xoshiro::Lanes;

/// What turns a standard value into a sample: `offset + factor * value`.
///
/// This is never fused, so that plain scalar code gives the same bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale<F> {
    pub(crate) offset: F,
    pub(crate) factor: F,
    /// The greatest sample. Only the uniform kernel reads it.
    pub(crate) ceiling: F,
}

impl<F: Real> Scale<F> {
    #[inline(always)]
    pub(crate) fn new(offset: F, factor: F) -> Self {
        Self { offset, factor, ceiling: F::narrow(F::LARGEST) }
    }

    #[inline(always)]
    pub(crate) fn identity() -> Self {
        Self::new(F::narrow(0.0), F::narrow(1.0))
    }

    #[inline(always)]
    pub(crate) fn apply<R: Register, const N: usize>(
        self,
        value: Vector<F, R, N>,
    ) -> Vector<F, R, N> {
        value * self.factor.widen() + self.offset.widen()
    }
}

/// A way to turn blocks of random bits into samples.
pub(crate) trait Kernel {
    const SOURCE: Source;
    /// As [`Job::MAY_FUSE`].
    const MAY_FUSE: bool = true;

    /// The fewest blocks that repay the start of [`bulk`](Self::bulk), which leaves fewer undone.
    fn least_blocks<R: Register>() -> usize;

    /// Writes samples to the front of `out` from whole blocks, as long as that is worth it, and
    /// returns how many. What lies behind them may be overwritten. `out` has the least blocks.
    fn bulk<F: Real, R: Register>(
        cpu: R,
        lanes: &mut Lanes,
        scale: Scale<F>,
        out: &mut [F],
    ) -> usize;

    /// Draws one block, puts its standard values at the end of `block`, and
    /// returns how many there are.
    fn block<F: Real, R: Register>(cpu: R, lanes: &mut Lanes, block: &mut [F]) -> usize;

    /// Turns standard values into samples.
    fn finish<F: Real, R: Register>(scale: Scale<F>, values: Vector<F, R, 1>) -> Vector<F, R, 1>;
}

/// So few values are scaled sooner one by one than in a back end's registers.
const FEW: usize = 4;

/// Fills `out` with samples from `K`.
#[inline(always)]
pub(crate) fn fill<F: Real, K: Kernel>(position: &mut Position, scale: Scale<F>, out: &mut [F]) {
    let leftovers = position.leftovers::<F>(K::SOURCE);
    if out.len() <= FEW && out.len() <= leftovers.len() {
        let left = leftovers.len() - out.len();
        unrolled!(at in ..FEW => if at < out.len() {
            out[at] = lower::<false, F>(K::finish(scale, lift(leftovers[at])));
        });
        if !out.is_empty() {
            position.set_leftovers::<F>(K::SOURCE, left);
        }
    } else {
        position.engine.run(Fill::<F, K> { position, scale: &scale, out, kernel: PhantomData });
    }
}

struct Fill<'a, F, K> {
    position: &'a mut Position,
    /// A reference, since copying it in one piece would stall on store forwarding.
    scale: &'a Scale<F>,
    out: &'a mut [F],
    kernel: PhantomData<K>,
}

impl<F: Real, K: Kernel> Job for Fill<'_, F, K> {
    type Output = ();
    const MAY_FUSE: bool = K::MAY_FUSE;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let Self { position, scale, mut out, .. } = self;
        if out.len()
            >= position.leftovers::<F>(K::SOURCE).len() + K::least_blocks::<R>() * block_len::<F>()
        {
            return long::<F, K>(position, scale, out);
        }
        let scale = *scale;
        let (lanes, block, cursor) = position.lanes_and_slot(K::SOURCE);
        let mut left = serve::<F, K, R>(cpu, scale, cursor.leftovers(K::SOURCE, block), &mut out);
        while !out.is_empty() {
            let values = block.values_mut();
            let count = K::block::<F, R>(cpu, lanes, values);
            left = serve::<F, K, R>(cpu, scale, &values[values.len() - count..], &mut out);
        }
        *cursor = Cursor::new::<F>(K::SOURCE, left);
    }
}

/// Turns standard `values` into samples that it takes off the front of `out`. Tells how many
/// values are left.
#[inline(always)]
fn serve<F: Real, K: Kernel, R: Register>(
    cpu: R,
    scale: Scale<F>,
    values: &[F],
    out: &mut &mut [F],
) -> usize {
    let count = values.len().min(out.len());
    let (front, rest) = core::mem::take(out).split_at_mut(count);
    let mut done = 0;
    while done < count {
        let standard = Vector::new([cpu.load_most(&values[done..])]);
        K::finish(scale, standard).registers[0].store_most(&mut front[done..]);
        done += R::lanes::<F>();
    }
    *out = rest;
    values.len() - count
}

/// A function of its own, so that a short fill does not set up the stack frame of a long one.
#[inline(never)]
fn long<F: Real, K: Kernel>(position: &mut Position, scale: &Scale<F>, out: &mut [F]) {
    let (engine, kernel) = (position.engine, PhantomData::<K>);
    let left = engine.run(Bulk(Fill { position, scale, out, kernel }));
    if left > 0 {
        let done = out.len() - left;
        engine.run(Fill { position, scale, out: &mut out[done..], kernel });
    }
}

/// Does most of a fill, and tells how many elements are left.
struct Bulk<'a, F, K>(Fill<'a, F, K>);

impl<F: Real, K: Kernel> Job for Bulk<'_, F, K> {
    type Output = usize;
    const MAY_FUSE: bool = K::MAY_FUSE;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) -> usize {
        let Fill { position, scale: &scale, mut out, .. } = self.0;
        let (lanes, block, cursor) = position.lanes_and_slot(K::SOURCE);
        let left = serve::<F, K, R>(cpu, scale, cursor.leftovers(K::SOURCE, block), &mut out);
        *cursor = Cursor::new::<F>(K::SOURCE, left);
        out.len() - K::bulk::<F, R>(cpu, lanes, scale, out)
    }
}

/// Replaces the leftovers of `K` with a new block.
#[inline(always)]
pub(crate) fn refill<F: Real, K: Kernel>(position: &mut Position) {
    position.engine.run(Refill::<F, K>(position, PhantomData));
}

struct Refill<'a, F, K>(&'a mut Position, PhantomData<(F, K)>);

impl<F: Real, K: Kernel> Job for Refill<'_, F, K> {
    type Output = ();
    const MAY_FUSE: bool = K::MAY_FUSE;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let (lanes, block, cursor) = self.0.lanes_and_slot(K::SOURCE);
        *cursor = Cursor::new::<F>(K::SOURCE, K::block::<F, R>(cpu, lanes, block.values_mut()));
    }
}
