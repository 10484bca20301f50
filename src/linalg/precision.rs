//! A covariance that is given by its inverse.
//!
//! Cholesky's method from the last row up writes the precision as `U Uᵀ`, with `U` upper
//! triangular. The inverse of `Uᵀ` is then the covariance's own lower triangular factor.

use alloc::vec::Vec;
use core::array::from_fn;

use super::cholesky::{Attempt, attempt};
use super::given::Given;
use super::lower::{Line, Lines, Lower, ROWS};
use super::memory::OrNoMemory;
use super::rule::Judge;
use super::spectrum::{any_direction, unit};
use super::vectorised;
use crate::error::{BadMatrix, Precision};
use crate::real::Real;
use crate::simd::unrolled;

/// A precision is often an inverse by LU, and so rougher than a covariance. Its correlations may be
/// this many times as asymmetric.
const MAGNIFIED: f64 = 16.0;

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
    pub(crate) fn new(given: Given) -> Result<Self, BadMatrix> {
        let clear = clear_below(given.n, given.epsilon());
        let Attempt { factor, symmetric, trace } = attempt(given.reversed(), clear)?;
        if !symmetric {
            given.check_entries("precision")?;
        }
        if factor.is_err()
            && let Some(index) = (0..given.n).find(|&i| given.get(i, i) <= 0.0)
        {
            return Err(Precision::Diagonal { index, value: given.value(index, index) }.into());
        }
        if !symmetric
            && let Some((row, column)) = Judge::of_finite(given, None)?.asymmetry(MAGNIFIED)
        {
            let (value, mirror) = (given.value(row, column), given.value(column, row));
            return Err(Precision::Asymmetric { row, column, value, mirror }.into());
        }
        let regular =
            factor.ok().filter(|factor| trace < clear || is_regular(given.reversed(), factor));
        regular.map(Self).ok_or(Precision::Singular.into())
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
        let mut x = self.0.solve_forward(linear.iter().rev().map(|term| term.widen()));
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

    /// The same with a vector in each lane, for one linear term or one for each. It returns how many
    /// vectors it has done, and leaves the last few, or all from near a sample that is not finite.
    pub(crate) fn correlate_lanes<F: Real>(&self, z: &mut [F], linear: &[F]) -> OrNoMemory<usize> {
        let (n, padded) = (self.0.n, self.0.n.next_multiple_of(ROWS));
        let (whole, step) = (z.len() - z.len() % (ROWS * n), if linear.len() > n { n } else { 0 });
        if whole == 0 {
            return Ok(0);
        }
        // Several sets of lanes pass through each stage together, so that their latencies overlap.
        let (flipped, sets) = (self.0.flipped()?, 128_usize.div_ceil(padded));
        let (mut terms, mut x) = (Lines::zeros(sets * padded)?, Lines::zeros(sets * padded)?);
        Ok(vectorised(
            #[inline(always)]
            || {
                let mut done = 0;
                for z in z[..whole].chunks_mut(sets * ROWS * n) {
                    let len = z.len() / (ROWS * n) * padded;
                    let (terms, x) = (&mut terms[..len], &mut x[..len]);
                    if done == 0 || step > 0 {
                        for (set, terms) in terms.chunks_exact_mut(padded).enumerate() {
                            let lanes = lanes(&linear[(done + set * ROWS) * step..], step, n);
                            terms[..n]
                                .iter_mut()
                                .rev()
                                .zip(lanes)
                                .for_each(|(to, line)| *to = line);
                        }
                        self.0.solve_lanes(terms, 0);
                    }
                    for (set, (x, terms)) in
                        x.chunks_exact_mut(padded).zip(terms.chunks_exact(padded)).enumerate()
                    {
                        for ((x, term), z) in x.iter_mut().zip(terms[..n].iter().rev()).zip(lanes(
                            &z[set * ROWS * n..],
                            n,
                            n,
                        )) {
                            *x = from_fn(|lane| term[lane] + z[lane]);
                        }
                    }
                    flipped.solve_lanes(x, 0);
                    let within = |all: u64, x: &f64| {
                        all | F::LARGEST.to_bits().wrapping_sub(x.abs().to_bits())
                    };
                    if x.as_flattened().iter().fold(0, within) >> 63 == 1 {
                        break;
                    }
                    for (x, z) in x.chunks_exact(padded).zip(z.chunks_exact_mut(ROWS * n)) {
                        for (lane, z) in (0..ROWS).zip(z.chunks_exact_mut(n)) {
                            z.iter_mut().zip(x).for_each(|(z, x)| *z = F::narrow(x[lane] + 0.0));
                        }
                    }
                    done += z.len() / n;
                }
                done
            },
        ))
    }
}

/// The `n` components of eight vectors that lie `step` apart.
#[inline(always)]
fn lanes<F: Real>(values: &[F], step: usize, n: usize) -> impl Iterator<Item = Line> {
    let mut vectors = [&values[..n]; ROWS];
    unrolled!(lane in ..ROWS, up to 16 => vectors[lane] = &values[lane * step..][..n]);
    (0..n).map(
        #[inline(always)]
        move |i| {
            let mut line = [0.0; ROWS];
            unrolled!(lane in ..ROWS, up to 16 => line[lane] = vectors[lane][i].widen());
            line
        },
    )
}

/// Whether the precision is above its noise in the direction where its correlations are least.
fn is_regular(given: Given, factor: &Lower) -> bool {
    let roots = given.deviations();
    let scaled = |x: Vec<f64>| x.iter().zip(&roots).map(|(x, root)| x * root).collect();
    // The least eigenvalue of a singular matrix lies far below the next, so a few steps find it.
    let v = (0..4).fold(any_direction(given.n), |x, _| unit(scaled(factor.solve(scaled(x)))));
    let v: Vec<f64> = v.iter().zip(&roots).map(|(v, root)| v / root).collect();
    let (mut sum, mut magnitudes) = (0.0, 0.0);
    for (i, weight) in v.iter().enumerate() {
        // A plain sum of `n` terms can be off by more than the noise, so its errors are summed too.
        let (mut row, mut lost) = (0.0, 0.0);
        for term in v.iter().enumerate().map(|(j, v)| given.get(i, j) * v) {
            let (next, taken) = (row + term, (row + term) - row);
            (row, lost) = (next, lost + ((row - (next - taken)) + (term - taken)));
            magnitudes += (weight * term).abs();
        }
        sum += weight * (row + lost);
    }
    sum > NOISE * given.epsilon() * magnitudes
}
