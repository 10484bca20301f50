//! Cholesky's method with pivoting, for a matrix that may be singular.
//!
//! Each step takes one column's products from the matrix. They are taken many columns at a time
//! (cache blocking), but each entry still loses them one by one in order. All of it is unfused `f64`,
//! and so the same on every machine. It takes 11/6·n³ multiplies, where the plain method takes n³/6.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use libm::sqrt;

use super::dense::{Rotation, STRIP, rotate, subtract_products};
use super::matrix::{Columns, Symmetric, add_multiple};
use super::memory::{OrNoMemory, reserved};

/// The columns that are taken from the matrix at once.
const PANEL: usize = 32;

/// A matrix, less the products of the columns found so far.
struct Elimination {
    /// Still holds the products of the columns from `applied` on.
    rest: Symmetric,
    columns: Columns,
    applied: usize,
}

impl Elimination {
    fn new(rest: Symmetric) -> OrNoMemory<Self> {
        Ok(Self { columns: Columns::new(rest.n)?, rest, applied: 0 })
    }

    /// What is left of row `i`.
    fn row(&self, i: usize) -> Vec<f64> {
        let mut row = vec![0.0; self.rest.n.next_multiple_of(STRIP)];
        (0..self.rest.n).for_each(|j| row[j] = self.rest.get(i, j));
        let weights = &self.columns.0[i / STRIP][self.applied..];
        for (part, strips) in row.chunks_mut(STRIP).zip(&self.columns.0) {
            for (weight, strip) in weights.iter().zip(&strips[self.applied..]) {
                add_multiple(part, -weight.0[i % STRIP], &strip.0);
            }
        }
        row
    }

    fn push(&mut self, column: &[f64]) {
        self.columns.push(column);
        if self.columns.count() == self.applied + PANEL {
            self.apply();
        }
    }

    fn apply(&mut self) {
        let strips: Vec<_> = self.columns.0.iter().map(|all| &all[self.applied..]).collect();
        subtract_products(&mut self.rest.entries, &strips);
        self.applied = self.columns.count();
    }
}

/// A lower triangular factor, if it explains every entry within `tolerance`, and the last
/// pivot that was looked at.
///
/// Diagonal pivoting is stable on singular matrices. It stops at a pivot that is only rounding: its
/// own, or that of entries with this `epsilon`, if variances below 0 show that they were rounded.
pub(super) fn pivoted(
    matrix: Symmetric,
    epsilon: f64,
    tolerance: f64,
) -> OrNoMemory<Option<(Columns, f64)>> {
    let (n, mut variances) = (matrix.n, matrix.diagonal());
    let (mut elimination, mut variance) = (Elimination::new(matrix)?, 0.0);
    for _ in 0..n {
        variance = variances.iter().fold(0.0, |most, &next| if next > most { next } else { most });
        let shown = variances.iter().fold(0.0_f64, |most, next| (-4.0 * next).max(most));
        if variance <= shown.clamp(8.0 * f64::EPSILON, 8.0 * epsilon) + n as f64 * f64::EPSILON {
            break;
        }
        let Some(pivot) = variances.iter().position(|&each| each == variance) else {
            return Ok(None);
        };
        // In a semi-definite matrix no entry exceeds the pivot. Holding them to
        // that keeps a tiny pivot from magnifying the noise beside it.
        let (root, mut column) = (sqrt(variance), elimination.row(pivot));
        column.iter_mut().for_each(|entry| *entry = entry.clamp(-variance, variance) / root);
        variances.iter_mut().zip(&column).for_each(|(left, entry)| *left -= entry * entry);
        elimination.push(&column);
    }
    elimination.apply();
    let explained = elimination.rest.largest() <= tolerance;
    drop(elimination.rest);
    Ok(if explained { Some((triangulate(elimination.columns)?, variance)) } else { None })
}

/// Pivoting leaves the rows out of order. Plane rotations make column `i` 0 above row
/// `i` and not negative on it, without changing the factor's product with its transpose.
///
/// Row `i` decides the rotations of column `i`, so each strip of rows can take all of
/// them in turn while it is in the cache. What ends up above the diagonal means nothing.
fn triangulate(mut columns: Columns) -> OrNoMemory<Columns> {
    let count = columns.count();
    let mut rotations = reserved(count * count.saturating_sub(1) / 2)?;
    let mut sweeps: Vec<(Range<usize>, bool)> = Vec::new();
    for (index, strips) in columns.0.iter_mut().enumerate() {
        for i in 0..count.min((index + 1) * STRIP) {
            if i == sweeps.len() {
                let others = (i + 1..count).map(|j| (j, strips[j].0[i % STRIP]));
                let first = rotations.len();
                let negate = sweep(strips[i].0[i % STRIP], others, &mut rotations);
                sweeps.push((first..rotations.len(), negate));
            }
            let (own, negate) = sweeps[i].clone();
            rotate(strips, i, &rotations[own]);
            if negate {
                strips[i].0.iter_mut().for_each(|entry| *entry = -*entry);
            }
        }
    }
    Ok(columns)
}

/// Adds the rotations that gather a row's `others` into `kept`, and tells whether that is then
/// negative.
fn sweep(
    mut kept: f64,
    others: impl Iterator<Item = (usize, f64)>,
    rotations: &mut Vec<Rotation>,
) -> bool {
    for (other, entry) in others.filter(|&(_, entry)| entry != 0.0) {
        let length = sqrt(kept * kept + entry * entry);
        // Anything shorter is far below rounding, and its squares underflow.
        if length >= 1e-100 {
            let (cos, sin) = (kept / length, entry / length);
            kept = cos * kept + sin * entry;
            rotations.push(Rotation { other, cos, sin });
        }
    }
    kept < 0.0
}
