//! The ends of a symmetric matrix's spectrum, from products and Cholesky's method alone.

use alloc::vec;
use alloc::vec::Vec;
use core::array::from_fn;

use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::lower::{Line, Lower, ROWS, panel};
use super::memory::OrNoMemory;
use super::vectorised;
use crate::math::scalar::unfused::sqrt;
use crate::real::two_to;

/// Operations on a symmetric matrix, whose blocks on the diagonal hold both triangles.
impl Lower {
    /// The greatest magnitude.
    pub(super) fn largest(&self) -> f64 {
        let greater = |most: f64, entry: f64| if entry.abs() > most { entry.abs() } else { most };
        let lanes = self
            .lines
            .iter()
            .fold([0.0; ROWS], |most, line| from_fn(|i| greater(most[i], line[i])));
        lanes.into_iter().fold(0.0, greater)
    }

    /// Divides each entry by the divisor of its row, and then by that of its column.
    pub(super) fn divide(&mut self, divisors: &[f64]) {
        vectorised(
            #[inline(always)]
            || {
                for first in (0..self.n).step_by(ROWS) {
                    let own: Line = from_fn(|i| divisors.get(first + i).copied().unwrap_or(1.0));
                    for (line, column) in
                        self.panel_mut(first)[..first + ROWS].iter_mut().zip(divisors)
                    {
                        *line = from_fn(|i| line[i] / own[i] / column);
                    }
                }
            },
        );
    }

    /// `x` is padded to whole lines.
    fn times(&self, x: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; x.len()];
        vectorised(
            #[inline(always)]
            || {
                for (index, own) in x.as_chunks::<ROWS>().0.iter().enumerate() {
                    let ((left, diagonal, _), mut sum) = (panel(&self.lines, index), [0.0; ROWS]);
                    for ((line, x), earlier) in left.iter().zip(x).zip(&mut product) {
                        sum = from_fn(|i| sum[i] + line[i] * x);
                        let four: [f64; 4] =
                            from_fn(|i| line[i] * own[i] + line[i + 4] * own[i + 4]);
                        *earlier += (four[0] + four[2]) + (four[1] + four[3]);
                    }
                    diagonal
                        .iter()
                        .zip(own)
                        .for_each(|(line, x)| sum = from_fn(|i| sum[i] + line[i] * x));
                    product[index * ROWS..][..ROWS].copy_from_slice(&sum);
                }
            },
        );
        product
    }

    /// Cholesky's method on the matrix with `shift` added to its diagonal, as far as it gets.
    pub(super) fn factor_shifted(&self, shift: f64) -> OrNoMemory<(Self, Result<(), usize>)> {
        let mut factor = self.copy()?;
        (0..self.n).for_each(|i| factor.set(i, i, self.get(i, i) + shift));
        let outcome = factor.factorise();
        Ok((factor, outcome))
    }
}

/// Four sums run side by side, in a fixed order.
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let sums = a.iter().zip(b).fold([0.0; 4], |sums, (a, b)| from_fn(|i| sums[i] + a[i] * b[i]));
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}

/// `x`, of length 1 unless it is 0.
pub(super) fn unit(mut x: Vec<f64>) -> Vec<f64> {
    let largest =
        x.iter().fold(f64::MIN_POSITIVE.to_bits(), |most, entry| entry.abs().to_bits().max(most));
    x.iter_mut().for_each(|entry| *entry *= 1.0 / f64::from_bits(largest));
    let scale = 1.0 / sqrt(dot(&x, &x)).max(f64::MIN_POSITIVE);
    x.iter_mut().for_each(|entry| *entry *= scale);
    x
}

/// A fixed vector that favours no direction.
pub(super) fn any_direction(n: usize) -> Vec<f64> {
    let mut generator = SplitMix64::seed_from_u64(0);
    (0..n).map(|_| generator.next_u64() as i64 as f64 * two_to(-63)).collect()
}

/// Raises `sign * x'Ax` over unit vectors by conjugate gradients, each step in the plane of `x` and
/// the search direction, until it hardly grows. It never passes the greatest eigenvalue of `sign * A`.
fn climb(matrix: &Lower, sign: f64, mut x: Vec<f64>) -> (f64, Vec<f64>) {
    let mixed = |a: f64, x: &[f64], b: f64, y: &[f64]| -> Vec<f64> {
        x.iter().zip(y).map(|(x, y)| a * x + b * y).collect()
    };
    x.resize(matrix.n.next_multiple_of(ROWS), 0.0);
    x = unit(x);
    let (mut image, mut direction, mut last) = (matrix.times(&x), x.clone(), f64::INFINITY);
    let mut value = sign * dot(&x, &image);
    for _ in 0..24 {
        let gradient = mixed(sign, &image, -value, &x);
        let slope = dot(&gradient, &gradient);
        if slope.is_nan() || slope <= 1e-12 * value * value + 1e-100 {
            break;
        }
        direction = mixed(1.0, &gradient, slope / last, &direction);
        let aside = unit(mixed(1.0, &direction, -dot(&direction, &x), &x));
        let other = matrix.times(&aside);
        let (half, coupling) = ((value - sign * dot(&aside, &other)) / 2.0, sign * dot(&x, &other));
        let root = sqrt(half * half + coupling * coupling);
        let turn = unit(if half > 0.0 {
            vec![root + half, coupling]
        } else {
            vec![coupling, root - half]
        });
        (x, image) = (mixed(turn[0], &x, turn[1], &aside), mixed(turn[0], &image, turn[1], &other));
        (value, last) = (value + (root - half), slope);
        if root - half < value.abs() / 256.0 {
            break;
        }
    }
    (value, x)
}

/// Never too large, and never negative.
pub(super) fn largest_eigenvalue(matrix: &Lower) -> f64 {
    let estimate = climb(matrix, 1.0, any_direction(matrix.n)).0.max(0.0);
    (0..matrix.n).map(|i| matrix.get(i, i)).fold(estimate, f64::max)
}

/// Looks for an addition to the diagonal that makes a matrix definite, in few factorisations. Each that
/// fails shows a direction of negative variance, and that shows how much more to try.
pub(super) struct Search<'a> {
    matrix: &'a Lower,
    /// What is tried next. After the first try, it is at most three times the defect.
    pub(super) shift: f64,
    margin: f64,
}

impl<'a> Search<'a> {
    pub(super) fn new(matrix: &'a Lower, shift: f64) -> Self {
        Self { matrix, shift, margin: 1.5 }
    }

    /// A lower bound on the defect, and the unit vector that shows it. `None` if the shift is enough.
    pub(super) fn next(&mut self) -> OrNoMemory<Option<(f64, Vec<f64>)>> {
        let (mut factor, Err(row)) = self.matrix.factor_shifted(self.shift)? else {
            return Ok(None);
        };
        Ok(self.shift.is_finite().then(|| self.raised(factor.negative_direction(row), self.shift)))
    }

    /// The same from a direction that was found elsewhere.
    pub(super) fn refined(&mut self, direction: Vec<f64>) -> (f64, Vec<f64>) {
        self.raised(direction, 0.0)
    }

    fn raised(&mut self, direction: Vec<f64>, failed: f64) -> (f64, Vec<f64>) {
        let (defect, direction) = climb(self.matrix, -1.0, direction);
        self.shift = self.shift.max(self.margin * defect.max(failed).max(f64::EPSILON));
        self.margin = 3.0;
        (defect, direction)
    }
}
