//! The factor of a covariance that is given by its inverse.
//!
//! Cholesky's method from the last row up writes the precision as `U Uᵀ`, with `U` upper
//! triangular. The inverse of `Uᵀ` is then the covariance's own lower triangular factor.
//! All of it works on the precision scaled to a unit diagonal, so that units do not matter.

use alloc::vec::Vec;

use super::cholesky;
use super::covariance::Covariance;
use super::matrix::{Symmetric, add_multiple, dot};
use super::repair::Whole;
use super::room::reserved;
use super::spectrum::Solver;
use crate::error::{Matrix, Precision};

/// An inverse that has grown this much belongs to a singular matrix, and may soon overflow.
const HUGE: f64 = 1e30;

/// A precision is often an inverse by LU, and so rougher than a covariance. It may be this many
/// times as asymmetric.
const MAGNIFIED: f64 = 4.0;

/// The lower triangular factor of the inverse of a precision.
pub(crate) struct InverseFactor {
    /// Row by row, the inverse of the factor of the reversed matrix.
    inverse: Vec<f64>,
    roots: Vec<f64>,
}

impl InverseFactor {
    /// `given` holds the precision.
    pub(crate) fn new(given: &Covariance) -> Result<Self, Matrix> {
        let (n, roots) = (given.n, given.deviations.clone());
        let reversed = scaled_and_reversed(given)?;
        let singular = Matrix::Precision(Precision::Singular);
        let factor = cholesky::shifted(&reversed, &|_| 0.0)?.ok_or(singular)?;

        let (mut inverse, mut trace) = (reserved(n * n)?, 0.0);
        inverse.resize(n * n, 0.0);
        for i in 0..n {
            let (above, below) = inverse.split_at_mut(i * n);
            let (row, pivot) = (&mut below[..=i], factor.get(i, i));
            row[i] = 1.0;
            for (k, earlier) in above.chunks_exact(n).enumerate() {
                add_multiple(row, -factor.get(i, k), &earlier[..=k]);
            }
            row.iter_mut().for_each(|entry| *entry /= pivot);
            trace += dot(row, row);
            if trace > HUGE {
                return Err(singular);
            }
        }

        // Rounding the entries moves an eigenvalue by up to this, times a sum that is at
        // most n. The least eigenvalue is at least 1 / trace, which mostly decides it.
        let noise = |sum: f64| 4.0 * given.epsilon() * sum;
        if trace * noise(n as f64) >= 1.0 {
            let v = Solver::new(n, &factor)?.least_eigenvector();
            let sizes: Vec<f64> = v.iter().map(|entry| entry.abs()).collect();
            let magnitudes = Symmetric::new(n, |i, j| reversed.get(i, j).abs())?;
            if dot(&v, &reversed.times(&v)) <= noise(dot(&sizes, &magnitudes.times(&sizes))) {
                return Err(singular);
            }
        }
        Ok(Self { inverse, roots })
    }

    pub(crate) fn get(&self, row: usize, column: usize) -> f64 {
        let n = self.roots.len();
        self.inverse[(n - 1 - column) * n + (n - 1 - row)] / self.roots[row]
    }
}

/// The precision with a unit diagonal, and with its rows and columns in reverse order.
fn scaled_and_reversed(given: &Covariance) -> Result<Symmetric, Matrix> {
    let (n, roots) = (given.n, &given.deviations);
    if let Some(index) = roots.iter().position(|&root| root == 0.0) {
        let value = given.value(index, index);
        return Err(Matrix::Precision(Precision::Diagonal { index, value }));
    }
    // The second measure of rounding is dearer, and seldom needed.
    if given.asymmetry(given.allowed(0.0), 0.0).is_some()
        && let Some((row, column)) =
            given.asymmetry(given.allowed(0.0), MAGNIFIED * Whole::new(given)?.noise())
    {
        let (value, mirror) = (given.value(row, column), given.value(column, row));
        return Err(Matrix::Precision(Precision::Asymmetric { row, column, value, mirror }));
    }
    let mut sound = true;
    let matrix = Symmetric::new(n, |i, j| {
        let (row, column) = (n - 1 - j, n - 1 - i);
        let [below, above] = [given.get(row, column), given.get(column, row)]
            .map(|entry| entry / roots[row] / roots[column]);
        let mean = (below + above) / 2.0;
        sound &= i == j || mean.abs() < 1.0;
        if i == j { 1.0 } else { mean }
    })?;
    sound.then_some(matrix).ok_or(Matrix::Precision(Precision::Singular))
}
