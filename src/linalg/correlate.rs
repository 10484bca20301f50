//! `mean + L z` for each vector of a buffer, in place.
//!
//! `L` is lower triangular, so working from the last rows up overwrites only
//! components that no later row needs. Each component is a sum over the columns
//! in order; a wider register only adds zero terms, which change nothing.

use alloc::vec::Vec;

use super::room::reserved;
use crate::error::Matrix;
use crate::position::block_len;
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

/// A mean and a lower triangular factor, laid out for the kernel.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Affine<F> {
    dimension: usize,
    /// Padded with zeros to whole panels.
    mean: Vec<F>,
    /// Panels of `panel_rows` rows, each column by column up to its diagonal.
    panels: Vec<F>,
}

/// The rows in a panel: the lanes of two of the widest registers.
const fn panel_rows<F>() -> usize {
    block_len::<F>()
}

impl<F: Real> Affine<F> {
    /// `factor(row, column)` is asked for the lower triangle only.
    pub(crate) fn new(mean: &[F], factor: impl Fn(usize, usize) -> F) -> Result<Self, Matrix> {
        let (dimension, rows, zero) = (mean.len(), panel_rows::<F>(), F::narrow(0.0));
        let count = dimension.div_ceil(rows);
        let mut panels = reserved(count * (count + 1) / 2 * rows * rows)?;
        for first in (0..dimension).step_by(rows) {
            for column in 0..first + rows {
                panels.extend((first..first + rows).map(|row| {
                    if column <= row && row < dimension { factor(row, column) } else { zero }
                }));
            }
        }
        // Adding 0 turns -0 into 0, which hides the sign of a sum of zeros.
        let mut mean: Vec<F> = mean.iter().map(|&value| value + zero).collect();
        mean.resize(dimension.next_multiple_of(rows), zero);
        Ok(Self { dimension, mean, panels })
    }

    pub(crate) fn dimension(&self) -> usize {
        self.dimension
    }

    /// The vectors that a buffer should hold a multiple of, for speed.
    pub(crate) fn vectors_at_once(&self) -> usize {
        if self.dimension <= SMALL { BATCH } else { GROUP }
    }

    /// The first row of each `width` rows, from the last up.
    #[inline(always)]
    fn bands(&self, width: usize) -> impl Iterator<Item = usize> {
        (0..self.dimension.div_ceil(width)).rev().map(move |index| index * width)
    }

    /// Transforms `N` registers of rows, from `first` on, of the `V` vectors in `batch`.
    #[inline(always)]
    fn apply<R: Register, const N: usize, const V: usize>(
        &self,
        cpu: R,
        first: usize,
        batch: &mut [F],
    ) {
        let (dimension, rows, width) = (self.dimension, panel_rows::<F>(), Vector::<F, R, N>::LEN);
        let end = dimension.min(first + width);
        let panel = first / rows;
        let columns = &self.panels[panel * (panel + 1) / 2 * rows * rows..][..end * rows];
        let mut inputs = [&batch[..end]; V];
        for (v, input) in inputs.iter_mut().enumerate() {
            *input = &batch[v * dimension..][..end];
        }
        let mut sums = [Vector::<F, R, N>::new([cpu.splat_word(0); N]); V];
        for (j, column) in (0..end).zip(columns.chunks_exact(rows)) {
            let column = Vector::<F, R, N>::load(cpu, &column[first % rows / width * width..]);
            unrolled!(v in ..V, up to 16 => {
                sums[v] = column.mul_add(Vector::new([cpu.splat(inputs[v][j]); N]), sums[v]);
            });
        }
        let mean = Vector::<F, R, N>::load(cpu, &self.mean[first..]);
        unrolled!(v in ..V, up to 16 => {
            let (sum, out) = (sums[v] + mean, &mut batch[v * dimension..][first..end]);
            unrolled!(i in ..N => if let Some(out) = out.get_mut(i * R::lanes::<F>()..) {
                sum.registers[i].store_most(out);
            });
        });
    }
}

pub(crate) struct Correlate<'a, F>(pub(crate) &'a Affine<F>, pub(crate) &'a mut [F]);

impl<F: Real> Job for Correlate<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let Self(affine, buf) = self;
        let dimension = affine.dimension;
        if dimension <= SMALL {
            // Backwards, so that no load falls under a masked store still in flight.
            let mut batches = buf.rchunks_exact_mut(BATCH * dimension);
            for batch in &mut batches {
                for first in affine.bands(R::lanes::<F>()) {
                    affine.apply::<R, 1, BATCH>(cpu, first, batch);
                }
            }
            for vector in batches.into_remainder().rchunks_exact_mut(dimension) {
                for first in affine.bands(R::lanes::<F>()) {
                    affine.apply::<R, 1, 1>(cpu, first, vector);
                }
            }
            return;
        }
        for first in affine.bands(2 * R::lanes::<F>()) {
            let mut batches = buf.chunks_exact_mut(LARGE_BATCH * dimension);
            for batch in &mut batches {
                affine.apply::<R, 2, LARGE_BATCH>(cpu, first, batch);
            }
            for vector in batches.into_remainder().chunks_exact_mut(dimension) {
                affine.apply::<R, 2, 1>(cpu, first, vector);
            }
        }
    }
}
