//! The ends of a symmetric matrix's spectrum, from products and Cholesky's method alone.

use alloc::vec::Vec;

use libm::sqrt;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::lower::Lower;
use super::matrix::{Symmetric, dot, largest};
use super::memory::OrNoMemory;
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
) -> OrNoMemory<Option<(f64, Lower)>> {
    let (mut fails, mut holds, mut found) = (-52 * STEPS - 1, 60 * STEPS, None);
    while holds - fails > 1 {
        let middle = (fails + holds).div_euclid(2);
        let fraction = f64::from(middle.rem_euclid(STEPS)) / f64::from(STEPS);
        let t = two_to(middle.div_euclid(STEPS)) * (1.0 + fraction);
        match matrix.factor_shifted(&|i| shift(t, i))? {
            Some(factor) => (holds, found) = (middle, Some((t, factor))),
            None => fails = middle,
        }
    }
    Ok(found)
}

/// The unit vector that `map` stretches most, nearly, by the power method.
pub(super) fn dominant(n: usize, steps: usize, map: &dyn Fn(Vec<f64>) -> Vec<f64>) -> Vec<f64> {
    let mut generator = SplitMix64::seed_from_u64(0);
    let mut x: Vec<f64> =
        (0..n).map(|_| generator.next_u64() as i64 as f64 * two_to(-63)).collect();
    for _ in 0..steps {
        x = map(x);
        let size = largest(&x).max(f64::MIN_POSITIVE);
        x.iter_mut().for_each(|entry| *entry /= size);
    }
    let length = sqrt(dot(&x, &x)).max(f64::MIN_POSITIVE);
    x.into_iter().map(|entry| entry / length).collect()
}

/// The largest eigenvalue of a matrix that is nearly semi-definite; never too large.
pub(super) fn largest_eigenvalue(matrix: &Symmetric) -> f64 {
    let x = dominant(matrix.n, 32, &|x| matrix.times(&x));
    matrix.diagonal().into_iter().fold(dot(&x, &matrix.times(&x)), f64::max)
}

/// The unit eigenvector of the least eigenvalue of a factor's matrix, nearly.
pub(super) fn least_eigenvector(factor: &Lower) -> Vec<f64> {
    dominant(factor.n, 32, &|x| factor.solve(x))
}
