//! `mean + L z` for each vector of a buffer, in place.
//!
//! `L` is lower triangular, so working from the last rows up overwrites only
//! components that no later row needs. Each component is a sum over the columns
//! in order; a wider register only adds zero terms, which change nothing.

use alloc::vec::Vec;

use super::position::block_len;
use crate::real::Real;
use crate::simd::{Job, Register};

/// The vectors that share each load of `L`.
pub(crate) const BATCH: usize = 8;

/// A mean and a lower triangular factor, laid out for the kernel.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Affine<F> {
    dimension: usize,
    /// Padded with zeros to whole panels.
    mean: Vec<F>,
    /// Panels of `panel_rows` rows, each column by column up to its diagonal.
    panels: Vec<F>,
}

/// The rows in a panel: the lanes of the widest register.
const fn panel_rows<F>() -> usize {
    block_len::<F>() / 2
}

impl<F: Real> Affine<F> {
    /// `factor(row, column)` is asked for the lower triangle only.
    pub(crate) fn new(mean: &[F], factor: impl Fn(usize, usize) -> F) -> Self {
        let (dimension, rows, zero) = (mean.len(), panel_rows::<F>(), F::narrow(0.0));
        let mut panels = Vec::new();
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
        Self { dimension, mean, panels }
    }

    pub(crate) fn dimension(&self) -> usize {
        self.dimension
    }

    /// Transforms the `V` vectors in `batch`.
    #[inline(always)]
    fn apply<R: Register, const V: usize>(&self, cpu: R, batch: &mut [F]) {
        let (dimension, rows, width) = (self.dimension, panel_rows::<F>(), R::lanes::<F>());
        for first in (0..dimension.div_ceil(width)).rev().map(|index| index * width) {
            let end = dimension.min(first + width);
            let panel = first / rows;
            let columns = &self.panels[panel * (panel + 1) / 2 * rows * rows..][..end * rows];
            let mut inputs = [&batch[..end]; V];
            for (v, input) in inputs.iter_mut().enumerate() {
                *input = &batch[v * dimension..][..end];
            }
            let mut sums = [cpu.splat_word(0); V];
            for (j, column) in (0..end).zip(columns.chunks_exact(rows)) {
                let column = cpu.load(&column[first % rows / width * width..]);
                for (sum, input) in sums.iter_mut().zip(inputs) {
                    *sum = column.mul_add::<F>(cpu.splat(input[j]), *sum);
                }
            }
            let mean = cpu.load(&self.mean[first..]);
            for (v, sum) in sums.into_iter().enumerate() {
                sum.add::<F>(mean).store_most(&mut batch[v * dimension..][first..end]);
            }
        }
    }
}

pub(super) struct Correlate<'a, F>(pub(super) &'a Affine<F>, pub(super) &'a mut [F]);

impl<F: Real> Job for Correlate<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let Self(affine, buf) = self;
        // Backwards, so that no load falls under a masked store still in flight.
        let mut batches = buf.rchunks_exact_mut(BATCH * affine.dimension);
        for batch in &mut batches {
            affine.apply::<R, BATCH>(cpu, batch);
        }
        for vector in batches.into_remainder().rchunks_exact_mut(affine.dimension) {
            affine.apply::<R, 1>(cpu, vector);
        }
    }
}
