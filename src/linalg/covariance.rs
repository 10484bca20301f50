//! A covariance, or its inverse, as the caller gave it.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use libm::sqrt;

use super::memory::{OrNoMemory, reserved};
use crate::error::{BadMatrix, Value};
use crate::real::Real;

/// The error in a correlation that is put down to rounding.
#[inline]
pub(super) fn rounding(single: bool) -> f64 {
    if single { 1e-4 } else { 1e-5 }
}

pub(super) fn widened<F: Real>(given: &[F]) -> OrNoMemory<Cow<'_, [f64]>> {
    if !F::SINGLE {
        return Ok(Cow::Borrowed(bytemuck::cast_slice(given)));
    }
    let mut entries = reserved(given.len())?;
    entries.extend(given.iter().map(|entry| entry.widen()));
    Ok(Cow::Owned(entries))
}

pub(crate) fn check_entries<F: Real>(
    n: usize,
    name: &'static str,
    given: &[F],
) -> Result<(), BadMatrix> {
    given.iter().position(|entry| !entry.widen().is_finite()).map_or(Ok(()), |at| {
        Err(BadMatrix::Entry { name, row: at / n, column: at % n, value: given[at].into() })
    })
}

/// A square matrix of finite entries, and what is rounding in its own type.
pub(super) struct Covariance<'a> {
    pub(super) n: usize,
    entries: Cow<'a, [f64]>,
    single: bool,
    /// The roots of the variances; 0 for a negative one.
    pub(super) deviations: Vec<f64>,
}

impl<'a> Covariance<'a> {
    pub(super) fn new<F: Real>(
        n: usize,
        name: &'static str,
        given: &'a [F],
    ) -> Result<Self, BadMatrix> {
        check_entries(n, name, given)?;
        let entries = widened(given)?;
        let deviations = entries.iter().step_by(n + 1).map(|entry| sqrt(entry.max(0.0))).collect();
        Ok(Self { n, entries, single: F::SINGLE, deviations })
    }

    pub(super) fn get(&self, row: usize, column: usize) -> f64 {
        self.entries[row * self.n + column]
    }

    /// An entry as the caller gave it, for a message.
    pub(super) fn value(&self, row: usize, column: usize) -> Value {
        let entry = self.get(row, column);
        if self.single { (entry as f32).into() } else { entry.into() }
    }

    /// The first number for `f32`, or the second for `f64`.
    pub(super) fn by_type(&self, single: f64, double: f64) -> f64 {
        if self.single { single } else { double }
    }

    pub(super) fn rounding(&self) -> f64 {
        rounding(self.single)
    }

    /// That rounding, or a caller's `tolerance`. The entries were rounded once more to be stored.
    pub(super) fn allowed(&self, tolerance: f64) -> f64 {
        tolerance.max(self.rounding()) + 4.0 * self.epsilon()
    }

    /// The first entry that is further from the mean of itself and its mirror image than both
    /// `relative`, as a correlation, and the `noise` of one of its components.
    pub(super) fn asymmetry(&self, relative: f64, noise: &[f64]) -> Option<(usize, usize)> {
        (0..self.n).flat_map(|i| (0..i).map(move |j| (i, j))).find(|&(row, column)| {
            let off = self.get(row, column) / 2.0 - self.get(column, row) / 2.0;
            let absolute = noise[row].min(noise[column]);
            off.abs() > absolute.max(relative * self.deviations[row] * self.deviations[column])
        })
    }

    pub(super) fn epsilon(&self) -> f64 {
        self.by_type(f32::EPS, f64::EPS)
    }
}
