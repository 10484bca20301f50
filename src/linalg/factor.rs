//! The route of a covariance: a plain factor if it is clearly definite, one with pivoting if it is
//! singular, or else a repair or a refusal.

use super::cholesky::{Attempt, attempt};
use super::given::{Given, rounding};
use super::lower::Lower;
use super::memory::OrNoMemory;
use super::pivoted::pivoted;
use super::repair::with_correlations_repaired;
use super::rule::Judge;
use crate::error::BadMatrix;
use crate::math::scalar::unfused::sqrt;
use crate::real::two_to;

/// The [`Attempt::trace`] below which a matrix is clearly definite in `f64`. That of a singular one
/// is at least 100 times as large.
pub(super) const CLEAR: f64 = two_to(43);

/// If a repair of the whole moves a deviation by more than so many roundings, one of the correlations
/// is better.
const KEPT: f64 = 4.0;

pub(crate) struct Factor {
    pub(crate) lower: Lower,
    /// Whether the matrix was positive definite by more than the rounding of its type.
    pub(crate) definite: bool,
}

impl Factor {
    /// The plain factor, or else the attempt that failed.
    pub(crate) fn plain(given: Given) -> OrNoMemory<Result<Self, Attempt>> {
        let clear_in_its_type = CLEAR.min(1.0 / (32.0 * given.epsilon()));
        Ok(match attempt(given, clear_in_its_type)? {
            Attempt { factor: Ok(lower), symmetric: true, trace } if trace < CLEAR => {
                Ok(Self { lower, definite: trace < clear_in_its_type })
            }
            failed => Err(failed),
        })
    }

    /// Correlations may be off by `tolerance` as well as rounded. It is `None` if the caller's
    /// users cannot give one.
    pub(crate) fn new(given: Given, tolerance: Option<f64>) -> Result<Self, BadMatrix> {
        let (n, (symmetric, reached)) = match Self::plain(given)? {
            Ok(factor) => return Ok(factor),
            Err(failed) => (given.n, (failed.symmetric, failed.factor.err().unwrap_or(given.n))),
        };
        let judge = Judge::new(given, tolerance, symmetric)?;
        // Pivoting takes far longer than a verdict, unless the matrix is small or its rank is low.
        let cheap = if n <= 32 { n } else { n / 4 };
        if reached <= cheap
            && let Some(factor) = Self::by_pivoting(&judge, cheap)?
        {
            return Ok(factor);
        }
        let is_near_as_a_whole = judge.verdict()?;
        if cheap < n
            && let Some(factor) = Self::by_pivoting(&judge, n)?
        {
            return Ok(factor);
        }
        if is_near_as_a_whole {
            // The largest variances go first, so what is left out at the end is only the defect.
            let columns = pivoted(judge.whole.copy()?, given.epsilon(), f64::INFINITY, n)?;
            let lower = columns.expect("any is allowed").into_lower(&|_| sqrt(judge.unit))?;
            let is_kept = |(i, &deviation): (usize, &f64)| {
                deviation == 0.0
                    || (lower.length(i) / deviation - 1.0).abs() <= KEPT * rounding(given.single)
            };
            if judge.deviations.iter().enumerate().all(is_kept) || !judge.correlations_are_near()? {
                return Ok(Self { lower, definite: false });
            }
        }
        let correlations = judge.correlations.as_ref().expect("they are near valid ones");
        let lower = with_correlations_repaired(correlations, &judge.deviations)?;
        Ok(Self { lower, definite: false })
    }

    /// Works on the correlations, so that nothing depends on the units. What a factor of `most` columns
    /// leaves unexplained must be small.
    fn by_pivoting(judge: &Judge, most: usize) -> OrNoMemory<Option<Self>> {
        let (given, Some(correlations)) = (judge.given, &judge.correlations) else {
            return Ok(None);
        };
        let tolerance = if given.single { 1e-4 } else { 1e-8 };
        let Some(columns) = pivoted(correlations.copy()?, given.epsilon(), tolerance, most)? else {
            return Ok(None);
        };
        let definite = columns.last_pivot > 16.0 * given.n as f64 * given.epsilon();
        Ok(Some(Self { lower: columns.into_lower(&|row| judge.deviations[row])?, definite }))
    }
}
