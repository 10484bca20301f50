//! The one layout: a lower triangle, of a factor or of a symmetric matrix.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};

use bytemuck::{cast_slice, cast_slice_mut};

use super::memory::{OrNoMemory, reserved};
use crate::math::scalar::unfused::sqrt;
use crate::real::Real;

/// The rows in a panel of `f64`.
pub(super) const ROWS: usize = rows::<f64>();

/// The rows in a panel of `F`.
pub(super) const fn rows<F>() -> usize {
    64 / size_of::<F>()
}

/// One column of a panel.
pub(super) type Line = [f64; ROWS];

/// Lines that lie on cache lines. Asking the allocator for that is slower than a small factor.
#[derive(Debug)]
pub(super) struct Lines {
    values: Vec<f64>,
    offset: usize,
}

impl Lines {
    pub(super) fn zeros(len: usize) -> OrNoMemory<Self> {
        Ok(Self::within(reserved((len + 1) * ROWS)?, len))
    }

    fn within(mut values: Vec<f64>, len: usize) -> Self {
        let offset = values.as_ptr().addr().wrapping_neg() / size_of::<f64>() % ROWS;
        values.resize(offset + len * ROWS, 0.0);
        Self { values, offset }
    }
}

impl Clone for Lines {
    fn clone(&self) -> Self {
        let mut copy = Self::within(Vec::with_capacity((self.len() + 1) * ROWS), self.len());
        copy.copy_from_slice(self);
        copy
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

/// Panels of [`rows`] rows, padded with zeros. Each holds its columns to the end of its block on the
/// diagonal, and then, once it is a Cholesky factor, the reciprocals of that diagonal.
#[derive(Clone, Debug)]
pub(crate) struct Lower<F = f64> {
    pub(crate) n: usize,
    pub(super) lines: Lines,
    float: PhantomData<F>,
}

/// The lines before a panel.
#[inline(always)]
pub(super) fn start<F>(panel: usize) -> usize {
    panel * (panel + 1) / 2 * rows::<F>() + panel
}

/// A panel's columns before its diagonal, those on it, and the reciprocals.
pub(super) type Panel<'a> = (&'a [Line], &'a [Line; ROWS], &'a Line);

#[inline(always)]
pub(super) fn panel(lines: &[Line], index: usize) -> Panel<'_> {
    let (left, rest) = lines[start::<f64>(index)..].split_at(index * ROWS);
    (left, &rest.as_chunks().0[0], &rest[ROWS])
}

impl<F: Real> Lower<F> {
    pub(super) fn zero(n: usize) -> OrNoMemory<Self> {
        let lines = Lines::zeros(start::<F>(n.div_ceil(rows::<F>())))?;
        Ok(Self { n, lines, float: PhantomData })
    }

    /// `entry(row, column)` is asked for the lower triangle only, row by row.
    pub(crate) fn new(n: usize, mut entry: impl FnMut(usize, usize) -> F) -> OrNoMemory<Self> {
        let mut lower = Self::zero(n)?;
        for row in 0..n {
            let lines = lower.panel_mut(row).iter_mut().take(row + 1).enumerate();
            lines.for_each(|(j, line)| cast_slice_mut(line)[row % rows::<F>()] = entry(row, j));
        }
        Ok(lower)
    }

    /// The lines from the first of the panel that holds `row`.
    #[inline(always)]
    pub(super) fn panel_of(&self, row: usize) -> &[Line] {
        &self.lines[start::<F>(row / rows::<F>())..]
    }

    #[inline(always)]
    pub(super) fn panel_mut(&mut self, row: usize) -> &mut [Line] {
        &mut self.lines[start::<F>(row / rows::<F>())..]
    }

    /// An entry of the lower triangle.
    #[inline(always)]
    pub(crate) fn get(&self, row: usize, column: usize) -> F {
        cast_slice(&self.panel_of(row)[column])[row % rows::<F>()]
    }
}

impl Lower {
    pub(super) fn set(&mut self, row: usize, column: usize, entry: f64) {
        self.panel_mut(row)[column][row % ROWS] = entry;
    }

    /// The deviation that a factor gives to a component.
    pub(super) fn length(&self, row: usize) -> f64 {
        sqrt((0..=row).map(|j| self.get(row, j) * self.get(row, j)).sum())
    }

    pub(crate) fn copy(&self) -> OrNoMemory<Self> {
        let mut copy = Self::zero(self.n)?;
        copy.lines.copy_from_slice(&self.lines);
        Ok(copy)
    }

    /// The factor in the type of its samples.
    pub(crate) fn rounded<F: Real>(self) -> OrNoMemory<Lower<F>> {
        if !F::SINGLE {
            return Ok(Lower { n: self.n, lines: self.lines, float: PhantomData });
        }
        let mut rounded = Lower::<F>::zero(self.n)?;
        for first in (0..self.n).step_by(ROWS) {
            let lines = &self.panel_of(first)[..first + ROWS];
            for (to, line) in rounded.panel_mut(first).iter_mut().zip(lines) {
                let to = &mut cast_slice_mut(to)[first % rows::<F>()..][..ROWS];
                to.copy_from_slice(&line.map(F::narrow));
            }
        }
        Ok(rounded)
    }
}

impl<F: Real> PartialEq for Lower<F> {
    fn eq(&self, other: &Self) -> bool {
        let same_row = |i| (0..=i).all(|j| self.get(i, j) == other.get(i, j));
        self.n == other.n && (0..self.n).all(same_row)
    }
}
