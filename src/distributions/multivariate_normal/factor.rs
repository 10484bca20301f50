//! Factors a covariance that may be singular or spoilt by rounding.
//!
//! 1. Scale to correlations, so that no tolerance depends on the units.
//! 2. Run Cholesky with diagonal pivoting, which is stable on singular matrices.
//!    What it cannot explain must be as small as rounding, or the matrix is refused.
//! 3. Pivoting leaves the rows out of order. Plane rotations make the factor
//!    triangular again without changing its product with its transpose.
//!
//! All of it is unfused `f64` in a fixed order, and so the same on every machine.
//! `nalgebra` has no pivoted Cholesky and makes no such promise.

use alloc::vec;
use alloc::vec::Vec;

use libm::sqrt;

use crate::error::Matrix;
use crate::real::Real;

type Rows = Vec<Vec<f64>>;

/// The error in a correlation that is put down to rounding.
fn tolerance<F: Real>() -> f64 {
    if F::SINGLE { 1e-4 } else { 1e-8 }
}

/// A lower triangular `L` with `L L' = covariance`, whose entries are finite.
pub(super) fn lower_triangular<F: Real>(n: usize, covariance: &[F]) -> Result<Rows, Matrix> {
    let deviations: Vec<f64> =
        covariance.iter().step_by(n + 1).map(|variance| sqrt(variance.widen().max(0.0))).collect();
    let mut rest = correlations(covariance, &deviations)?;
    let mut columns = pivoted_cholesky(&mut rest, 8.0 * F::EPS + n as f64 * f64::EPSILON);
    if let Some(index) = rest.iter().flatten().position(|x| x.abs() > tolerance::<F>()) {
        let value = covariance[index].into();
        return Err(Matrix::Indefinite { row: index / n, column: index % n, value });
    }
    triangulate(&mut columns);
    let entry = |row: usize, column: usize| columns.get(column).map_or(0.0, |c| c[row]);
    Ok((0..n).map(|i| (0..=i).map(|j| deviations[i] * entry(i, j)).collect()).collect())
}

/// The symmetric correlation matrix, with zeros for constant components.
fn correlations<F: Real>(covariance: &[F], deviations: &[f64]) -> Result<Rows, Matrix> {
    let n = deviations.len();
    // A constant component has no scale of its own to judge rounding by.
    let largest = deviations.iter().fold(0.0, |largest, &next| next.max(largest));
    let noise = 16.0 * F::EPS * largest * largest;
    let mut result = vec![vec![0.0; n]; n];
    for row in 0..n {
        for column in 0..=row {
            let (value, mirror) = (covariance[row * n + column], covariance[column * n + row]);
            let constant = deviations[row] == 0.0 || deviations[column] == 0.0;
            let [below, above] = [value, mirror].map(|entry| match entry.widen() {
                entry if !constant => entry / deviations[row] / deviations[column],
                entry if entry.abs() <= noise => 0.0,
                entry => entry * f64::INFINITY,
            });
            if (below - above).abs() > tolerance::<F>() {
                let (value, mirror) = (value.into(), mirror.into());
                return Err(Matrix::Asymmetric { row, column, value, mirror });
            }
            if below.abs().max(above.abs()) > 1.0 + tolerance::<F>() {
                return Err(Matrix::Indefinite { row, column, value: value.into() });
            }
            result[row][column] = (below + above) / 2.0;
            result[column][row] = result[row][column];
        }
    }
    Ok(result)
}

/// The factor's columns. `rest` is left holding what they do not explain.
fn pivoted_cholesky(rest: &mut Rows, least_pivot: f64) -> Rows {
    let n = rest.len();
    let mut columns = Vec::new();
    while columns.len() < n {
        let pivot = (0..n).fold(0, |best, i| if rest[i][i] > rest[best][best] { i } else { best });
        let variance = rest[pivot][pivot];
        if variance <= least_pivot {
            break;
        }
        // In a semi-definite matrix no entry exceeds the pivot. Holding them to
        // that keeps a tiny pivot from magnifying the noise beside it.
        let root = sqrt(variance);
        let column: Vec<f64> =
            rest[pivot].iter().map(|entry| entry.clamp(-variance, variance) / root).collect();
        for (row, weight) in rest.iter_mut().zip(&column) {
            for (entry, other) in row.iter_mut().zip(&column) {
                *entry -= weight * other;
            }
        }
        columns.push(column);
    }
    columns
}

/// Rotates the columns until column `i` is 0 above row `i` and not negative on it.
fn triangulate(columns: &mut Rows) {
    for i in 0..columns.len() {
        let (kept, others) = columns[i..].split_at_mut(1);
        let kept = &mut kept[0][i..];
        for other in others.iter_mut().map(|column| &mut column[i..]) {
            let length = sqrt(kept[0] * kept[0] + other[0] * other[0]);
            // Anything shorter is far below rounding, and its squares underflow.
            if other[0] == 0.0 || length < 1e-100 {
                continue;
            }
            let (cos, sin) = (kept[0] / length, other[0] / length);
            for (x, y) in kept.iter_mut().zip(other) {
                (*x, *y) = (cos * *x + sin * *y, cos * *y - sin * *x);
            }
        }
        if kept[0] < 0.0 {
            kept.iter_mut().for_each(|x| *x = -*x);
        }
    }
}
