//! A covariance that is given by its inverse.
//!
//! Cholesky's method from the last row up writes the precision as `U Uᵀ`, with `U` upper
//! triangular. The inverse of `Uᵀ` is then the covariance's own lower triangular factor.

use alloc::vec::Vec;

use super::cholesky::{Attempt, attempt};
use super::covariance::{Covariance, rounding};
use super::lower::{Lines, Lower, ROWS};
use super::memory::{OrNoMemory, reserved};
use super::repair::Whole;
use super::spectrum::dominant;
use crate::error::{BadMatrix, Precision};
use crate::real::Real;

/// A precision is often an inverse by LU, and so rougher than a covariance. It may be this many
/// times as asymmetric.
const MAGNIFIED: f64 = 4.0;

/// A precision is singular if changing its entries by so many `EPSILON` could make it so.
const NOISE: f64 = 4.0;

/// The [`Attempt::trace`] below which a precision is clearly not singular. That noise moves an
/// eigenvalue by at most `n` times as much, the least is at least 1 / trace, and 32 is a margin.
pub(super) fn clear_below(n: usize, epsilon: f64) -> f64 {
    1.0 / (32.0 * NOISE * epsilon * n as f64)
}

/// The factor of a precision whose rows and columns are in reverse order.
pub(crate) struct Reversed(Lower);

impl Reversed {
    pub(crate) fn new<F: Real>(n: usize, precision: &[F]) -> Result<Self, BadMatrix> {
        let mut reversed = reserved(precision.len())?;
        reversed.extend(precision.iter().rev().map(|entry| entry.widen()));
        let clear = clear_below(n, F::EPS);
        match attempt(n, &reversed, rounding(F::SINGLE), clear)? {
            Attempt { factor: Some(factor), symmetric: true, trace } if trace < clear => {
                Ok(Self(factor))
            }
            Attempt { factor, symmetric, .. } => {
                drop(reversed);
                Self::of_doubtful(&Covariance::new(n, "precision", precision)?, factor, symmetric)
            }
        }
    }

    fn of_doubtful(
        given: &Covariance,
        factor: Option<Lower>,
        symmetric: bool,
    ) -> Result<Self, BadMatrix> {
        if let Some(index) = given.deviations.iter().position(|&root| root == 0.0) {
            let value = given.value(index, index);
            return Err(BadMatrix::Precision(Precision::Diagonal { index, value }));
        }
        if !symmetric {
            let noise: Vec<f64> = Whole::new(given)?.noise().map(|each| MAGNIFIED * each).collect();
            if let Some((row, column)) = given.asymmetry(given.allowed(0.0), &noise) {
                let (value, mirror) = (given.value(row, column), given.value(column, row));
                return Err(BadMatrix::Precision(Precision::Asymmetric {
                    row,
                    column,
                    value,
                    mirror,
                }));
            }
        }
        factor
            .filter(|factor| is_regular(given, factor))
            .map(Self)
            .ok_or(BadMatrix::Precision(Precision::Singular))
    }

    /// The lower triangular factor of the covariance.
    pub(crate) fn inverse(&self) -> OrNoMemory<Lower> {
        let n = self.0.n;
        let (mut inverse, mut columns) = (Lower::zero(n)?, Lines::zeros(n.next_multiple_of(ROWS))?);
        for first in (0..n).step_by(ROWS) {
            let lanes = 0..ROWS.min(n - first);
            columns[first..].fill([0.0; ROWS]);
            lanes.clone().for_each(|lane| columns[first + lane][lane] = 1.0);
            self.0.solve_lanes(&mut columns, first / ROWS);
            for (lane, i) in lanes.flat_map(|lane| (first + lane..n).map(move |i| (lane, i))) {
                inverse.set(n - 1 - (first + lane), n - 1 - i, columns[i][lane]);
            }
        }
        Ok(inverse)
    }

    /// Replaces `z` with `U⁻ᵀ (U⁻¹ linear + z)`.
    pub(crate) fn correlate<F: Real>(&self, z: &mut [F], linear: &[F]) -> Result<(), BadMatrix> {
        let mut x = self.0.padded(linear.iter().rev().map(|term| term.widen()));
        self.0.solve_forward(&mut x);
        x.as_flattened_mut().iter_mut().zip(z.iter().rev()).for_each(|(x, z)| *x += z.widen());
        self.0.solve_backward(&mut x);
        let samples = x.as_flattened()[..z.len()].iter().rev().map(|&x| F::narrow(x + 0.0));
        let is_finite = |value: F| value.widen().is_finite();
        if !samples.clone().all(is_finite) && z.iter().copied().all(is_finite) {
            let largest = linear.iter().fold(0.0, |most, term| term.widen().abs().max(most));
            return Err(BadMatrix::MeanOverflow { largest: F::narrow(largest).into() });
        }
        z.iter_mut().zip(samples).for_each(|(to, sample)| *to = sample);
        Ok(())
    }
}

/// Whether the precision is above its noise in the direction where its correlations are least.
fn is_regular(given: &Covariance, factor: &Lower) -> bool {
    let roots = || given.deviations.iter().rev();
    let scaled = |x: Vec<f64>| x.iter().zip(roots()).map(|(x, root)| x * root).collect();
    // The least eigenvalue of a singular matrix lies far below the next, so a few steps find it.
    let v = dominant(given.n, 4, &|x| scaled(factor.solve(scaled(x))));
    let v: Vec<f64> = v.iter().zip(roots()).map(|(v, root)| v / root).rev().collect();
    let (mut sum, mut magnitudes) = (0.0, 0.0);
    for (i, weight) in v.iter().enumerate() {
        let terms = v.iter().enumerate().map(|(j, v)| given.get(i, j) * v);
        let (row, sizes) = terms.fold((0.0, 0.0), |sums, x: f64| (sums.0 + x, sums.1 + x.abs()));
        (sum, magnitudes) = (sum + weight * row, magnitudes + weight.abs() * sizes);
    }
    sum > NOISE * given.epsilon() * magnitudes
}
