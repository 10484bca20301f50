//! `mean + L z` for each vector of a buffer, in place.
//!
//! `L` is lower triangular, so working from the last rows up overwrites only
//! components that no later row needs. Each component is a sum over the columns
//! in order; a wider register only adds zero terms, which change nothing.

use alloc::vec;
use alloc::vec::Vec;

use super::lower::{Lower, ROWS, start};
use super::memory::{OrNoMemory, reserved};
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
    /// A short `mean` ends in zeros.
    pub(crate) fn new(mean: &[F], factor: &Lower) -> OrNoMemory<Self> {
        let mut affine = Self::of_zeros(factor.n)?;
        // Adding 0 turns -0 into 0, which hides the sign of a sum of zeros.
        affine.mean.iter_mut().zip(mean).for_each(|(to, &value)| *to = value + F::narrow(0.0));
        for first in (0..factor.n).step_by(ROWS) {
            let (lines, rows) =
                (&factor.lines[start(first / ROWS)..][..first + ROWS], panel_rows::<F>());
            let columns = affine.panels[Self::start(first)..].chunks_exact_mut(rows);
            for (column, line) in columns.zip(lines) {
                column[first % rows..][..ROWS].copy_from_slice(&line.map(F::narrow));
            }
        }
        Ok(affine)
    }

    fn of_zeros(dimension: usize) -> OrNoMemory<Self> {
        let padded = dimension.next_multiple_of(panel_rows::<F>());
        let mut panels = reserved(Self::start(padded))?;
        panels.resize(Self::start(padded), F::narrow(0.0));
        Ok(Self { dimension, mean: vec![F::narrow(0.0); padded], panels })
    }

    /// Where the panel that holds `row` starts.
    #[inline(always)]
    fn start(row: usize) -> usize {
        let (panel, rows) = (row / panel_rows::<F>(), panel_rows::<F>());
        panel * (panel + 1) / 2 * rows * rows
    }

    /// The `LEN` rows from `first` on, which is a multiple of that, as far as their diagonal.
    #[inline(always)]
    pub(super) fn columns<const LEN: usize>(
        &self,
        first: usize,
    ) -> impl Iterator<Item = &[F; LEN]> {
        let (rows, end) = (panel_rows::<F>(), self.dimension.min(first + LEN));
        let columns = self.panels[Self::start(first)..][..end * rows].chunks_exact(rows);
        columns.map(move |column| &column.as_chunks().0[first % rows / LEN])
    }

    #[inline(always)]
    pub(crate) fn mean(&self, row: usize) -> F {
        self.mean[row]
    }

    /// An entry of the lower triangle.
    pub(crate) fn get(&self, row: usize, column: usize) -> F {
        self.panels[Self::start(row) + column * panel_rows::<F>() + row % panel_rows::<F>()]
    }

    pub(crate) fn dimension(&self) -> usize {
        self.dimension
    }

    /// The values that a buffer should hold a multiple of, for speed.
    pub(crate) fn batch_len(&self) -> usize {
        self.dimension * if self.dimension <= SMALL { BATCH } else { GROUP }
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
        let columns = &self.panels[Self::start(first)..][..end * rows];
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

/// `L z` for one vector, which would not repay laying the factor out.
pub(crate) struct Once<'a, F>(pub(crate) &'a Lower, pub(crate) &'a mut [F]);

impl<F: Real> Job for Once<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let (Self(factor, z), width) = (self, R::lanes::<F>().min(ROWS));
        for first in (0..z.len().div_ceil(width)).rev().map(|band| band * width) {
            let (end, mut sum) =
                (z.len().min(first + width), Vector::<F, R, 1>::new([cpu.splat_word(0)]));
            for (line, &normal) in factor.lines[start(first / ROWS)..].iter().zip(&z[..end]) {
                let mut column = [F::narrow(0.0); 2 * ROWS];
                (0..width)
                    .for_each(|i| column[i] = F::narrow(line[first % ROWS / width * width + i]));
                sum = Vector::load(cpu, &column).mul_add(Vector::new([cpu.splat(normal)]), sum);
            }
            (sum + 0.0).registers[0].store_most(&mut z[first..end]);
        }
    }
}
