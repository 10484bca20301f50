//! The loop that every fill runs: use the leftovers, write whole blocks
//! straight to the buffer, and keep what is left over of the last block.

use core::marker::PhantomData;

use crate::position::{Cursor, Position, Source};
use crate::real::Real;
use crate::simd::{Job, Register, Vector};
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

    /// Writes samples to the front of `out` from whole blocks, as long as that
    /// is worth it, and returns how many. What lies behind them may be overwritten.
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

/// Fills `out` with samples from `K`.
#[inline(always)]
pub(crate) fn fill<F: Real, K: Kernel>(position: &mut Position, scale: Scale<F>, out: &mut [F]) {
    position.engine.run(Fill { position, scale, out, kernel: PhantomData::<K> });
}

struct Fill<'a, F, K> {
    position: &'a mut Position,
    scale: Scale<F>,
    out: &'a mut [F],
    kernel: PhantomData<K>,
}

impl<F: Real, K: Kernel> Job for Fill<'_, F, K> {
    type Output = ();
    const MAY_FUSE: bool = K::MAY_FUSE;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let Self { position, scale, mut out, .. } = self;
        let (lanes, block, cursor) = position.lanes_and_slot(K::SOURCE);
        while !out.is_empty() {
            let leftovers = cursor.leftovers::<F>(K::SOURCE, block);
            let count = leftovers.len().min(out.len());
            let (front, rest) = out.split_at_mut(count);
            let mut done = 0;
            while done < count {
                let values = Vector::new([cpu.load_most(&leftovers[done..])]);
                K::finish(scale, values).registers[0].store_most(&mut front[done..]);
                done += R::lanes::<F>();
            }
            *cursor = Cursor::new::<F>(K::SOURCE, leftovers.len() - count);
            if rest.is_empty() {
                return;
            }

            let written = K::bulk::<F, R>(cpu, lanes, scale, rest);
            out = &mut rest[written..];
            if !out.is_empty() {
                *cursor =
                    Cursor::new::<F>(K::SOURCE, K::block::<F, R>(cpu, lanes, block.values_mut()));
            }
        }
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
