//! The ends of a symmetric matrix's spectrum, from products and Cholesky's method alone.

use alloc::vec::Vec;

use libm::sqrt;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::cholesky;
use super::matrix::{Columns, Symmetric, add_multiple, dot, largest};
use super::room::Room;
use crate::real::two_to;

/// The steps from one power of two to the next that a search tries.
const STEPS: i32 = 16;
/// What a search finds is at most this much too large.
pub(super) const OVERSHOOT: f64 = 1.0 + 1.0 / STEPS as f64;

/// About the least `t`, from 2^-52 to 2^60, for which adding `shift(t, i)` to the
/// diagonal makes `matrix` positive definite; and the factor of that sum.
pub(super) fn least_shift(
    matrix: &Symmetric,
    shift: &dyn Fn(f64, usize) -> f64,
) -> Room<Option<(f64, Columns)>> {
    let (mut fails, mut holds, mut found) = (-52 * STEPS - 1, 60 * STEPS, None);
    while holds - fails > 1 {
        let middle = (fails + holds).div_euclid(2);
        let fraction = f64::from(middle.rem_euclid(STEPS)) / f64::from(STEPS);
        let t = two_to(middle.div_euclid(STEPS)) * (1.0 + fraction);
        match cholesky::shifted(matrix, &|i| shift(t, i))? {
            Some(columns) => (holds, found) = (middle, Some((t, columns))),
            None => fails = middle,
        }
    }
    Ok(found)
}

/// The unit vector that `map` stretches most, nearly, by the power method.
fn dominant(n: usize, map: &dyn Fn(Vec<f64>) -> Vec<f64>) -> Vec<f64> {
    let mut generator = SplitMix64::seed_from_u64(0);
    let mut x: Vec<f64> =
        (0..n).map(|_| generator.next_u64() as i64 as f64 * two_to(-63)).collect();
    for _ in 0..32 {
        x = map(x);
        let size = largest(&x).max(f64::MIN_POSITIVE);
        x.iter_mut().for_each(|entry| *entry /= size);
    }
    let length = sqrt(dot(&x, &x)).max(f64::MIN_POSITIVE);
    x.into_iter().map(|entry| entry / length).collect()
}

/// The largest eigenvalue of a matrix that is nearly semi-definite; never too large.
pub(super) fn largest_eigenvalue(matrix: &Symmetric) -> f64 {
    let x = dominant(matrix.n, &|x| matrix.times(&x));
    matrix.diagonal().into_iter().fold(dot(&x, &matrix.times(&x)), f64::max)
}

/// Solves systems with the matrix of a factor.
pub(super) struct Solver(Symmetric);

impl Solver {
    pub(super) fn new(n: usize, factor: &Columns) -> Room<Self> {
        Symmetric::new(n, |row, column| factor.get(row, column)).map(Self)
    }

    pub(super) fn solve(&self, mut x: Vec<f64>) -> Vec<f64> {
        for i in 0..x.len() {
            let row = self.0.row(i);
            x[i] = (x[i] - dot(&row[..i], &x)) / row[i];
        }
        for i in (0..x.len()).rev() {
            let row = self.0.row(i);
            let solved = x[i] / row[i];
            add_multiple(&mut x[..i], -solved, row);
            x[i] = solved;
        }
        x
    }

    /// The unit eigenvector of the least eigenvalue, nearly.
    pub(super) fn least_eigenvector(&self) -> Vec<f64> {
        dominant(self.0.n, &|x| self.solve(x))
    }
}
