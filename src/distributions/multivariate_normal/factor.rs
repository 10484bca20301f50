//! Factors a covariance: as it is if it can be, or else after a repair.

use alloc::vec::Vec;

use libm::sqrt;

use super::matrix::{Columns, Symmetric, largest};
use super::{cholesky, repair};
use crate::error::{Matrix, Value};
use crate::real::Real;

/// A lower triangular factor: `columns`, with each row times its scale.
pub(super) struct Factor {
    pub(super) columns: Columns,
    pub(super) scales: Vec<f64>,
}

impl Factor {
    pub(super) fn get(&self, row: usize, column: usize) -> f64 {
        self.scales[row] * self.columns.get(row, column)
    }
}

/// A square matrix of finite entries, and what is rounding in its own type.
pub(super) struct Covariance {
    pub(super) n: usize,
    entries: Vec<f64>,
    single: bool,
    /// The roots of the variances; 0 for a negative one.
    pub(super) deviations: Vec<f64>,
}

impl Covariance {
    pub(super) fn new<F: Real>(n: usize, entries: &[F]) -> Self {
        let entries: Vec<f64> = entries.iter().map(|entry| entry.widen()).collect();
        let deviations = entries.iter().step_by(n + 1).map(|entry| sqrt(entry.max(0.0))).collect();
        Self { n, entries, single: F::SINGLE, deviations }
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

    pub(super) fn epsilon(&self) -> f64 {
        self.by_type(f32::EPS, f64::EPS)
    }

    /// The factor, given that correlations may be off by `tolerance` as well as rounded.
    pub(super) fn factor(&self, tolerance: f64) -> Result<Factor, Matrix> {
        self.as_it_is().map_or_else(|| repair::repaired(self, tolerance), Ok)
    }

    /// Pivoted Cholesky on the correlations, so that nothing depends on the units. What
    /// it leaves unexplained must be small. These limits decide which matrices keep
    /// their released bits, and so never change.
    fn as_it_is(&self) -> Option<Factor> {
        let (tolerance, deviations) = (self.by_type(1e-4, 1e-8), &self.deviations);
        // A constant component has no scale of its own to judge rounding by.
        let largest = largest(deviations);
        let noise = 16.0 * self.epsilon() * largest * largest;
        let mut sound = true;
        let correlations = Symmetric::new(self.n, |row, column| {
            let constant = deviations[row] == 0.0 || deviations[column] == 0.0;
            let [below, above] =
                [self.get(row, column), self.get(column, row)].map(|entry| match entry {
                    entry if !constant => entry / deviations[row] / deviations[column],
                    entry if entry.abs() <= noise => 0.0,
                    _ => f64::INFINITY,
                });
            sound &= (below - above).abs() <= tolerance
                && below.abs().max(above.abs()) <= 1.0 + tolerance;
            (below + above) / 2.0
        });
        let least_pivot = 8.0 * self.epsilon() + self.n as f64 * f64::EPSILON;
        let columns = cholesky::pivoted(sound.then_some(correlations)?, least_pivot, tolerance)?;
        Some(Factor { columns, scales: deviations.clone() })
    }
}
