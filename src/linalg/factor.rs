//! Factors a covariance: plainly if it is clearly definite, with pivoting if it is singular, or
//! else after a repair.

use super::cholesky::{Attempt, attempt};
use super::covariance::{Covariance, rounding, widened};
use super::lower::Lower;
use super::matrix::{Symmetric, largest};
use super::memory::OrNoMemory;
use super::pivoted::pivoted;
use super::repair::repaired;
use crate::error::BadMatrix;
use crate::real::{Real, two_to};

/// The [`Attempt::trace`] below which a matrix is clearly definite in `f64`. That of a singular one
/// is at least 100 times as large.
pub(super) const CLEAR: f64 = two_to(43);

pub(crate) struct Factor {
    pub(crate) lower: Lower,
    /// Whether the matrix was positive definite by more than the rounding of its type.
    pub(crate) definite: bool,
}

impl Factor {
    /// Correlations may be off by `tolerance` as well as rounded.
    pub(crate) fn new<F: Real>(
        n: usize,
        covariance: &[F],
        tolerance: f64,
    ) -> Result<Self, BadMatrix> {
        let clear_in_its_type = CLEAR.min(1.0 / (32.0 * F::EPS));
        if let Attempt { factor: Some(lower), symmetric: true, trace } =
            attempt(n, &widened(covariance)?, rounding(F::SINGLE), clear_in_its_type)?
            && trace < CLEAR
        {
            return Ok(Self { lower, definite: trace < clear_in_its_type });
        }
        Self::of_doubtful(&Covariance::new(n, "covariance", covariance)?, tolerance)
    }

    fn of_doubtful(covariance: &Covariance, tolerance: f64) -> Result<Self, BadMatrix> {
        match Self::by_pivoting(covariance)? {
            Some(factor) => Ok(factor),
            None => Ok(Self { lower: repaired(covariance, tolerance)?, definite: false }),
        }
    }

    /// Works on the correlations, so that nothing depends on the units. What it leaves unexplained
    /// must be small.
    fn by_pivoting(given: &Covariance) -> OrNoMemory<Option<Self>> {
        let (n, tolerance, deviations) = (given.n, given.by_type(1e-4, 1e-8), &given.deviations);
        // A constant component has no scale of its own to judge rounding by.
        let largest = largest(deviations);
        let noise = 16.0 * given.epsilon() * largest * largest;
        let mut sound = true;
        let correlations = Symmetric::new(n, |row, column| {
            let constant = deviations[row] == 0.0 || deviations[column] == 0.0;
            let [below, above] =
                [given.get(row, column), given.get(column, row)].map(|entry| match entry {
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
        let Some((columns, pivot)) = pivoted(correlations, given.epsilon(), tolerance)? else {
            return Ok(None);
        };
        let lower = Lower::new(n, |row, column| deviations[row] * columns.get(row, column))?;
        Ok(Some(Self { lower, definite: pivot > 16.0 * n as f64 * given.epsilon() }))
    }
}
