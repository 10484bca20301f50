//! `mean + L z` for each vector of a buffer, in place.
//!
//! `L` is lower triangular, so working from the last rows up overwrites only
//! components that no later row needs. Each component is a sum over the columns
//! in order; a wider register only adds zero terms, which change nothing.

use bytemuck::cast_slice;

use super::lower::{Line, Lower, rows, start};
use crate::real::Real;
use crate::simd::{Job, Register, Vector, unrolled};

/// The vectors that share each load of `L`, one register of rows at a time.
const BATCH: usize = 8;
/// Above this dimension it is two registers, so that loads do not limit the arithmetic.
const SMALL: usize = 48;
/// The vectors in a batch then: their sums fill three quarters of 16 registers.
const LARGE_BATCH: usize = 6;
/// The vectors that use a panel of a large `L` while it is in the cache.
const GROUP: usize = 8 * LARGE_BATCH;

/// A factor, and a mean that is [`padded`] or else empty.
#[derive(Clone, Copy)]
pub(crate) struct Affine<'a, F> {
    pub(super) n: usize,
    lines: &'a [Line],
    pub(super) mean: &'a [F],
}

/// Adding 0 turns -0 into 0, which hides the sign of a sum of zeros.
pub(crate) fn padded<F: Real>(mean: impl ExactSizeIterator<Item = F>) -> alloc::vec::Vec<F> {
    let (len, zero) = (mean.len().next_multiple_of(2 * rows::<F>()), F::narrow(0.0));
    let mut all = alloc::vec![zero; len];
    all.iter_mut().zip(mean).for_each(|(to, value)| *to = value + zero);
    all
}

impl<'a, F: Real> Affine<'a, F> {
    #[inline]
    pub(crate) fn new(factor: &'a Lower<F>, mean: &'a [F]) -> Self {
        Self { n: factor.n, lines: &factor.lines, mean }
    }

    /// The first `len` columns of the panel that holds `row`.
    #[inline(always)]
    pub(super) fn columns(self, row: usize, len: usize) -> &'a [Line] {
        &self.lines[start::<F>(row / rows::<F>())..][..len]
    }

    /// The values that a buffer should hold a multiple of, for speed.
    pub(crate) fn batch_len(self) -> usize {
        self.n * if self.n <= SMALL { BATCH } else { GROUP }
    }

    /// The first row of each `width` rows, from the last up.
    #[inline(always)]
    fn bands(self, width: usize) -> impl Iterator<Item = usize> {
        (0..self.n.div_ceil(width)).rev().map(move |index| index * width)
    }

    /// Transforms `N` registers of rows, from `first` on, of the `V` vectors in `batch`.
    #[inline(always)]
    fn apply<R: Register, const N: usize, const V: usize>(
        self,
        cpu: R,
        first: usize,
        batch: &mut [F],
    ) {
        let (Self { n: dimension, mean, .. }, lanes) = (self, R::lanes::<F>());
        let zeros = Vector::<F, R, N>::new([cpu.splat_word(0); N]);
        // A second register may lie in the next panel, which is longer, or beyond the last row.
        let (middle, end) = (dimension.min(first + lanes), dimension.min(first + N * lanes));
        let last = if end > middle { middle } else { first };
        let panels = [self.columns(first, middle), self.columns(last, end)];
        let offsets = [first, last].map(|row| row % rows::<F>() / lanes * lanes);
        let mut inputs = [&batch[..end]; V];
        for (v, input) in inputs.iter_mut().enumerate() {
            *input = &batch[v * dimension..][..end];
        }
        let (mut sums, mut column) = ([zeros; V], zeros);
        unrolled!(stage in ..N => for j in [0..middle.min(end), middle..end][stage].clone() {
            column.registers[0] = zeros.registers[0];
            unrolled!(i in ..N => if i >= stage {
                column.registers[i] = cpu.load(&cast_slice::<_, F>(&panels[i][j])[offsets[i]..]);
            });
            unrolled!(v in ..V, up to 16 => {
                sums[v] = column.mul_add(Vector::new([cpu.splat(inputs[v][j]); N]), sums[v]);
            });
        });
        let mean = if mean.is_empty() { zeros } else { Vector::load(cpu, &mean[first..]) };
        unrolled!(v in ..V, up to 16 => {
            let (sum, out) = (sums[v] + mean, &mut batch[v * dimension..][first..end]);
            unrolled!(i in ..N => if let Some(out) = out.get_mut(i * R::lanes::<F>()..) {
                sum.registers[i].store_most(out);
            });
        });
    }
}

pub(crate) struct Correlate<'a, F>(pub(crate) Affine<'a, F>, pub(crate) &'a mut [F]);

impl<F: Real> Job for Correlate<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let Self(affine, mut buf) = self;
        let dimension = affine.n;
        if dimension <= SMALL && buf.len() >= BATCH * dimension {
            // Backwards, so that no load falls under a masked store still in flight.
            let mut batches = buf.rchunks_exact_mut(BATCH * dimension);
            for batch in &mut batches {
                for first in affine.bands(R::lanes::<F>()) {
                    affine.apply::<R, 1, BATCH>(cpu, first, batch);
                }
            }
            buf = batches.into_remainder();
        }
        for first in affine.bands(2 * R::lanes::<F>()) {
            let mut rest = &mut *buf;
            while let Some(batch) = rest.split_off_mut(..LARGE_BATCH * dimension) {
                affine.apply::<R, 2, LARGE_BATCH>(cpu, first, batch);
            }
            while let Some(vector) = rest.split_off_mut(..dimension) {
                affine.apply::<R, 2, 1>(cpu, first, vector);
            }
        }
    }
}
