//! Takes a covariance that is slightly indefinite, or says how far off it is.
//!
//! Rounding comes in two kinds. Differences of large numbers, as in a posterior, are off
//! relative to the whole matrix. Printed or narrowed entries are off relative to their
//! own variances. Each kind has a rule and a repair, and both repairs come down to the
//! least addition to the diagonal with which Cholesky's method succeeds.

use alloc::vec;
use alloc::vec::Vec;

use libm::sqrt;

use super::covariance::Covariance;
use super::lower::Lower;
use super::matrix::{Symmetric, dot};
use super::memory::OrNoMemory;
use super::spectrum::{OVERSHOOT, largest_eigenvalue, least_eigenvector, least_shift};
use crate::error::BadMatrix;

/// Covers the errors of both estimated eigenvalues.
const MARGIN: f64 = 1.5;
/// What a block may be off by, in `EPSILON` of the largest eigenvalue, however small it is itself.
const STRAY: f64 = 64.0;
/// A shrinking of the correlations that is too small to be worth avoiding.
const UNSEEN: f64 = 1e-4;

/// The factor of a semi-definite matrix near `covariance`.
pub(super) fn repaired(covariance: &Covariance, tolerance: f64) -> Result<Lower, BadMatrix> {
    let (allowed, whole) = (covariance.allowed(tolerance), Whole::new(covariance)?);
    let noise: Vec<f64> = whole.noise().collect();
    if let Some((row, column)) = covariance.asymmetry(allowed, &noise) {
        let (value, mirror) = (covariance.value(row, column), covariance.value(column, row));
        return Err(BadMatrix::Asymmetric { row, column, value, mirror });
    }

    // A caller with a tolerance knows that the correlations are at fault.
    let by_correlations = || with_correlations_repaired(covariance, allowed);
    let tried = match (tolerance > covariance.rounding()).then(by_correlations).transpose()? {
        Some(Ok(factor)) => return Ok(factor),
        other => other,
    };
    let fallback = match whole.repaired(covariance)? {
        Ok(Repair { factor, even_handed: true }) => return Ok(factor),
        other => other,
    };
    match (tried.map_or_else(by_correlations, Ok)?, fallback) {
        (Ok(factor), _) | (_, Ok(Repair { factor, .. })) => Ok(factor),
        (Err(Some(defect)), _) => Err(BadMatrix::Correlations { defect: defect.into() }),
        (Err(None), Err(defect)) => {
            let variance = |i: usize| covariance.get(i, i);
            let negative = (0..covariance.n).filter(|&i| variance(i) < -noise[i]);
            let negative = negative
                .min_by(|&a, &b| variance(a).total_cmp(&variance(b)))
                .map(|i| (i, covariance.value(i, i)));
            Err(BadMatrix::Indefinite { defect: defect.into(), negative })
        }
    }
}

/// The mean of an entry and its mirror image.
fn averaged(covariance: &Covariance, i: usize, j: usize) -> f64 {
    let (entry, mirror) = (covariance.get(i, j), covariance.get(j, i));
    if entry == mirror { entry } else { entry / 2.0 + mirror / 2.0 }
}

/// Whether component `i` has no variance and no covariance at all.
fn is_constant(covariance: &Covariance, i: usize) -> bool {
    (0..covariance.n).all(|j| averaged(covariance, i, j) == 0.0)
}

/// For each component, the first of those that a chain of covariances links it to. A covariance
/// counts if both triangles have it.
fn blocks(covariance: &Covariance) -> Vec<usize> {
    let mut blocks: Vec<usize> = (0..covariance.n).collect();
    for (i, j) in (0..covariance.n).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let (kept, joined) = (blocks[i].min(blocks[j]), blocks[i].max(blocks[j]));
        if kept != joined && covariance.get(i, j) != 0.0 && covariance.get(j, i) != 0.0 {
            blocks.iter_mut().filter(|block| **block == joined).for_each(|block| *block = kept);
        }
    }
    blocks
}

/// A covariance whose rounding is judged against its largest eigenvalue, as SciPy does. But a large
/// variance is no excuse for a defect among components that have nothing to do with it.
pub(super) struct Whole {
    matrix: Symmetric,
    /// What `matrix` counts in, so that nothing overflows.
    unit: f64,
    /// For each component, how far below 0 rounding can put an eigenvalue of its block.
    allowed: Vec<f64>,
}

struct Repair {
    factor: Lower,
    /// Whether it serves the small variances nearly as well as any repair.
    even_handed: bool,
}

impl Whole {
    pub(super) fn new(covariance: &Covariance) -> OrNoMemory<Self> {
        let mut matrix = Symmetric::new(covariance.n, |i, j| averaged(covariance, i, j))?;
        let unit = sqrt(matrix.largest().max(f64::MIN_POSITIVE));
        matrix.entries.iter_mut().for_each(|entry| *entry /= unit);
        let share = covariance.by_type(1e3, 1e6) * covariance.epsilon();
        let (largest, mut traces, blocks) =
            (largest_eigenvalue(&matrix), vec![0.0; matrix.n], blocks(covariance));
        (0..matrix.n).for_each(|i| traces[blocks[i]] += matrix.get(i, i).max(0.0));
        let stray = STRAY * covariance.epsilon() * largest;
        let allowed =
            blocks.iter().map(|&block| (MARGIN * share * largest.min(traces[block])).max(stray));
        Ok(Self { allowed: allowed.collect(), matrix, unit })
    }

    /// For each component, the error in an entry that is put down to rounding.
    pub(super) fn noise(&self) -> impl Iterator<Item = f64> {
        self.allowed.iter().map(|allowed| allowed * self.unit)
    }

    /// The repair, or how far below 0 the least eigenvalue is.
    ///
    /// Adding that much to every variance would do, and so would adding some share of each
    /// to itself. Each gets a small multiple of the lesser, so that small variances keep
    /// their accuracy if they are not at fault.
    fn repaired(&self, covariance: &Covariance) -> OrNoMemory<Result<Repair, f64>> {
        let (matrix, n) = (&self.matrix, self.matrix.n);
        let largest = matrix.largest();
        let Some((share, evenly)) = least_shift(matrix, &|t, _| t * largest)? else {
            return Ok(Err(f64::INFINITY));
        };
        let defect = share * largest;
        if matrix.factor_shifted(&|i| self.allowed[i])?.is_none() {
            return Ok(Err(defect * self.unit));
        }
        let (variances, deviations) = (matrix.diagonal(), &covariance.deviations);
        let at_fault = |i: usize| {
            // Only the smaller of two variances can be blamed for their correlation.
            let too_strong = |j: usize| {
                deviations[j] >= deviations[i]
                    && averaged(covariance, i, j).abs() > 1.01 * deviations[i] * deviations[j]
            };
            variances[i] <= 0.0 || (0..n).any(too_strong)
        };
        let at_fault: Vec<bool> = (0..n).map(at_fault).collect();
        let own =
            |share: f64, i: usize| if at_fault[i] { f64::INFINITY } else { share * variances[i] };
        let by_share =
            least_shift(matrix, &|t, i| if at_fault[i] { 2.0 * defect } else { own(t, i) })?;
        let balanced = by_share.and_then(|(share, _)| {
            // Rounding of one size throughout would swamp any variance below it. Where it
            // is plausible, the small variances may lose a little more than they need to.
            let plausible = variances.iter().all(|&variance| variance >= defect);
            let most = if plausible { 10.0 * covariance.rounding() / share } else { 0.0 }.max(3.0);
            let attempt = |times: f64| {
                matrix
                    .factor_shifted(&|i| own(times * share, i).min(times.min(3.0) * defect))
                    .transpose()
                    .map(|factor| Ok((factor?, times <= most)))
            };
            [1.25, 2.0, 3.0, 16.0, 256.0].into_iter().find_map(attempt)
        });
        let (factor, even_handed) = balanced.unwrap_or(OrNoMemory::Ok((evenly, false)))?;
        let scale = |i| if is_constant(covariance, i) { 0.0 } else { sqrt(self.unit) };
        let scales: Vec<f64> = (0..n).map(scale).collect();
        Ok(Ok(Repair { factor: factor.with_rows_times(&scales)?, even_handed }))
    }
}

/// The factor with the same variances, unless some correlation is sure to be further
/// than `allowed` from those of every semi-definite matrix. The error is how far below
/// 0 their least eigenvalue is, if there are correlations at all.
fn with_correlations_repaired(
    covariance: &Covariance,
    allowed: f64,
) -> OrNoMemory<Result<Lower, Option<f64>>> {
    let (n, deviations) = (covariance.n, &covariance.deviations);
    if (0..n).any(|i| deviations[i] == 0.0 && !is_constant(covariance, i)) {
        return Ok(Err(None));
    }
    let correlations = Symmetric::new(n, |i, j| match averaged(covariance, i, j) {
        _ if i == j => 1.0,
        0.0 => 0.0,
        entry => entry / deviations[i] / deviations[j],
    })?;
    let Some((defect, shifted)) = least_shift(&correlations, &|t, _| t)? else {
        return Ok(Err(None));
    };

    // Moving the correlations by d moves v'Rv by at most d times the sum of |v_i v_j|.
    let v = least_eigenvector(&shifted);
    let sum: f64 = v.iter().map(|entry| entry.abs()).sum();
    let too_far = correlations.largest() > 1.0 + allowed
        || defect > OVERSHOOT * allowed * n as f64
        || dot(&v, &correlations.times(&v))
            < -allowed * (sum * sum - 1.0) - 4.0 * n as f64 * f64::EPSILON;
    if too_far {
        return Ok(Err(Some(defect)));
    }

    let lifted =
        if defect > UNSEEN { lift_least_eigenvalues(&correlations, defect)? } else { None };
    let found = lifted.map_or(Ok(None), |lifted| least_shift(&lifted, &|t, _| t))?;
    let factor = found.map_or(shifted, |found| found.1);
    let length = |i: usize| sqrt((0..=i).map(|j| factor.get(i, j) * factor.get(i, j)).sum());
    let scales: Vec<f64> = (0..n).map(|i| deviations[i] / length(i)).collect();
    Ok(Ok(factor.with_rows_times(&scales)?))
}

/// `R + c^2 (R + 2c)^-1`, whose eigenvalues `(l + c)^2 / (l + 2c)` are never negative.
///
/// A shift of the diagonal would lift them all alike, and so shrink every correlation.
/// This leaves the large ones nearly as they are, and with them the sound correlations.
fn lift_least_eigenvalues(matrix: &Symmetric, defect: f64) -> OrNoMemory<Option<Symmetric>> {
    let (n, c) = (matrix.n, 0.75 * defect);
    let Some(factor) = matrix.factor_shifted(&|_| 2.0 * c)? else { return Ok(None) };
    let mut lift = Vec::new();
    Symmetric::new(n, |i, j| {
        if j == 0 {
            let mut unit = vec![0.0; n];
            unit[i] = c * c;
            lift = factor.solve(unit);
        }
        matrix.get(i, j) + lift[j]
    })
    .map(Some)
}
