//! The matrices that factoring works on, in `f64`.

use alloc::vec;
use alloc::vec::Vec;

use super::dense::{STRIP, Strip};
use super::lower::Lower;
use super::memory::{OrNoMemory, reserved};

/// A symmetric matrix. Only its lower triangle counts.
pub(super) struct Symmetric {
    pub(super) n: usize,
    /// Row by row, and padded both ways to whole strips.
    pub(super) entries: Vec<f64>,
}

impl Symmetric {
    /// `entry(row, column)` is asked for the lower triangle only.
    pub(super) fn new(n: usize, mut entry: impl FnMut(usize, usize) -> f64) -> OrNoMemory<Self> {
        let stride = n.next_multiple_of(STRIP);
        let mut entries = reserved(stride * stride)?;
        entries.resize(stride * stride, 0.0);
        for (i, row) in entries.chunks_exact_mut(stride).take(n).enumerate() {
            row[..=i].iter_mut().enumerate().for_each(|(j, slot)| *slot = entry(i, j));
        }
        Ok(Self { n, entries })
    }

    /// The factor with `shift(i)` added to each diagonal entry, if that sum is positive definite.
    pub(super) fn factor_shifted(&self, shift: &dyn Fn(usize) -> f64) -> OrNoMemory<Option<Lower>> {
        let mut lower = Lower::new(self.n, |i, j| self.row(i)[j])?;
        (0..self.n).for_each(|i| lower.set(i, i, self.get(i, i) + shift(i)));
        Ok(lower.factorise().then_some(lower))
    }

    /// A row as far as the diagonal.
    pub(super) fn row(&self, i: usize) -> &[f64] {
        &self.entries[i * self.n.next_multiple_of(STRIP)..][..=i]
    }

    pub(super) fn get(&self, i: usize, j: usize) -> f64 {
        self.row(i.max(j))[i.min(j)]
    }

    pub(super) fn diagonal(&self) -> Vec<f64> {
        (0..self.n).map(|i| self.get(i, i)).collect()
    }

    pub(super) fn largest(&self) -> f64 {
        (0..self.n).map(|i| largest(self.row(i))).fold(0.0, f64::max)
    }

    pub(super) fn times(&self, x: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; self.n];
        for i in 0..self.n {
            add_multiple(&mut product[..i], x[i], self.row(i));
            product[i] = dot(self.row(i), x);
        }
        product
    }
}

/// The columns of a factor. Strip `s` of all of them lies together.
pub(super) struct Columns(pub(super) Vec<Vec<Strip>>);

impl Columns {
    /// No columns yet, of length `n`.
    pub(super) fn new(n: usize) -> OrNoMemory<Self> {
        (0..n.div_ceil(STRIP)).map(|_| reserved(n)).collect::<OrNoMemory<_>>().map(Self)
    }

    pub(super) fn count(&self) -> usize {
        self.0[0].len()
    }

    /// Adds a column, which is padded to whole strips.
    pub(super) fn push(&mut self, column: &[f64]) {
        self.0
            .iter_mut()
            .zip(column.as_chunks().0)
            .for_each(|(all, &strip)| all.push(Strip(strip)));
    }

    /// An entry; 0 beyond the last column.
    pub(super) fn get(&self, row: usize, column: usize) -> f64 {
        self.0[row / STRIP].get(column).map_or(0.0, |strip| strip.0[row % STRIP])
    }
}

/// The greatest magnitude.
pub(super) fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

/// Over the shorter's length. Four sums run side by side, in a fixed order.
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let len = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..len].as_chunks::<4>(), b[..len].as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}

/// `to += weight * from`, over the shorter's length.
pub(super) fn add_multiple(to: &mut [f64], weight: f64, from: &[f64]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to += weight * from);
}
