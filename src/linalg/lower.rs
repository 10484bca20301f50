//! A lower triangular matrix, and the solving of one system with it.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

use super::memory::{OrNoMemory, reserved};

/// The rows in a panel.
pub(super) const ROWS: usize = 8;

/// One column of a panel.
pub(super) type Line = [f64; ROWS];

/// Lines that lie on cache lines. Asking the allocator for that is slower than a small factor.
pub(super) struct Lines {
    values: Vec<f64>,
    offset: usize,
}

impl Lines {
    pub(super) fn zeros(len: usize) -> OrNoMemory<Self> {
        let mut values: Vec<f64> = reserved((len + 1) * ROWS)?;
        let offset = values.as_ptr().addr().wrapping_neg() / size_of::<f64>() % ROWS;
        values.resize(offset + len * ROWS, 0.0);
        Ok(Self { values, offset })
    }
}

impl Deref for Lines {
    type Target = [Line];

    #[inline(always)]
    fn deref(&self) -> &[Line] {
        self.values[self.offset..].as_chunks().0
    }
}

impl DerefMut for Lines {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Line] {
        self.values[self.offset..].as_chunks_mut().0
    }
}

/// Panels of [`ROWS`] rows, padded with zeros. Each holds its columns as far as its diagonal, and
/// then, once it is a Cholesky factor, the reciprocals of that diagonal.
pub(crate) struct Lower {
    pub(super) n: usize,
    pub(super) lines: Lines,
}

/// The lines before a panel.
#[inline(always)]
pub(super) fn start(panel: usize) -> usize {
    panel * (panel + 1) / 2 * ROWS + panel
}

/// A panel's columns before its diagonal, those on it, and the reciprocals.
pub(super) type Panel<'a> = (&'a [Line], &'a [Line; ROWS], &'a Line);

#[inline(always)]
pub(super) fn panel(lines: &[Line], index: usize) -> Panel<'_> {
    let (left, rest) = lines[start(index)..].split_at(index * ROWS);
    (left, &rest.as_chunks().0[0], &rest[ROWS])
}

impl Lower {
    pub(super) fn zero(n: usize) -> OrNoMemory<Self> {
        Ok(Self { n, lines: Lines::zeros(start(n.div_ceil(ROWS)))? })
    }

    /// `entry(row, column)` is asked for the lower triangle only.
    pub(crate) fn new(n: usize, entry: impl Fn(usize, usize) -> f64) -> OrNoMemory<Self> {
        let mut lower = Self::zero(n)?;
        for row in 0..n {
            for (column, line) in lower.lines[start(row / ROWS)..][..=row].iter_mut().enumerate() {
                line[row % ROWS] = entry(row, column);
            }
        }
        Ok(lower)
    }

    /// An entry of the lower triangle.
    pub(super) fn get(&self, row: usize, column: usize) -> f64 {
        self.lines[start(row / ROWS) + column][row % ROWS]
    }

    pub(super) fn set(&mut self, row: usize, column: usize, entry: f64) {
        self.lines[start(row / ROWS) + column][row % ROWS] = entry;
    }

    pub(super) fn with_rows_times(&self, scales: &[f64]) -> OrNoMemory<Self> {
        Self::new(self.n, |row, column| scales[row] * self.get(row, column))
    }

    /// Replaces `x` with `L⁻¹ x`, for a Cholesky factor.
    pub(super) fn solve_forward(&self, x: &mut [Line]) {
        for index in 0..x.len() {
            let ((left, diagonal, reciprocals), mut own) = (panel(&self.lines, index), x[index]);
            for (line, solved) in left.iter().zip(x.as_flattened()) {
                (0..ROWS).for_each(|row| own[row] -= line[row] * solved);
            }
            for row in 0..ROWS {
                (0..row).for_each(|k| own[row] -= diagonal[k][row] * own[k]);
                own[row] *= reciprocals[row];
            }
            x[index] = own;
        }
    }

    /// Replaces `x` with `L⁻ᵀ x`, for a Cholesky factor.
    pub(super) fn solve_backward(&self, x: &mut [Line]) {
        for index in (0..x.len()).rev() {
            let ((left, diagonal, reciprocals), mut own) = (panel(&self.lines, index), x[index]);
            for row in (0..ROWS).rev() {
                own[row] *= reciprocals[row];
                (0..row).for_each(|k| own[k] -= diagonal[k][row] * own[row]);
            }
            for (line, earlier) in left.iter().zip(x.as_flattened_mut()) {
                (0..ROWS).rev().for_each(|row| *earlier -= line[row] * own[row]);
            }
            x[index] = own;
        }
    }

    /// `values`, padded for a solve.
    pub(super) fn padded(&self, values: impl Iterator<Item = f64>) -> Vec<Line> {
        let mut x = vec![[0.0; ROWS]; self.n.div_ceil(ROWS)];
        x.as_flattened_mut().iter_mut().zip(values).for_each(|(to, value)| *to = value);
        x
    }

    /// `(L Lᵀ)⁻¹ x`, for a Cholesky factor.
    pub(super) fn solve(&self, x: Vec<f64>) -> Vec<f64> {
        let mut x = self.padded(x.into_iter());
        self.solve_forward(&mut x);
        self.solve_backward(&mut x);
        x.as_flattened()[..self.n].to_vec()
    }
}
