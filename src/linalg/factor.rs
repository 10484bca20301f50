//! Factors a covariance: as it is if it can be, or else after a repair.

use super::covariance::Covariance;
use super::matrix::{Factor, Symmetric, largest};
use super::room::Room;
use super::{cholesky, repair};
use crate::error::Matrix;

impl Covariance {
    /// The factor, given that correlations may be off by `tolerance` as well as rounded.
    pub(crate) fn factor(&self, tolerance: f64) -> Result<Factor, Matrix> {
        self.as_it_is()?.map_or_else(|| repair::repaired(self, tolerance), Ok)
    }

    /// Pivoted Cholesky on the correlations, so that nothing depends on the units. What
    /// it leaves unexplained must be small. These limits decide which matrices keep
    /// their released bits, and so never change.
    fn as_it_is(&self) -> Room<Option<Factor>> {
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
        })?;
        if !sound {
            return Ok(None);
        }
        let least_pivot = 8.0 * self.epsilon() + self.n as f64 * f64::EPSILON;
        Ok(cholesky::pivoted(correlations, least_pivot, tolerance)?.map(|(columns, pivot)| {
            let definite = pivot > 16.0 * self.n as f64 * self.epsilon();
            Factor { columns, scales: deviations.clone(), definite }
        }))
    }
}
