//! Cholesky's method, with no pivoting. In unfused `f64`, an entry is
//!
//! ```text
//! s = A[i][j] - L[i][0] L[j][0] - L[i][1] L[j][1] - ...      from left to right
//! L[j][j] = sqrt(s),  or  L[i][j] = s * (1 / L[j][j])
//! ```
//!
//! so neither the blocks here nor the lanes of `small.rs` change a bit. LAPACK's and faer's bits
//! vary with the CPU.

use alloc::vec;
use core::f64::consts::E;

use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::lower::{Line, Lines, Lower, Panel, ROWS, panel, start};
use super::memory::OrNoMemory;
use crate::backend::Engine;
use crate::math::scalar::unfused::sqrt;
use crate::simd::{Doubles, Job, Mask, Register, unrolled};

/// What became of a matrix as the caller gave it.
pub(super) struct Attempt {
    /// The factor of its mean with its transpose, if every pivot was positive.
    pub(super) factor: Option<Lower>,
    /// Whether it is finite, and as symmetric as was asked.
    pub(super) symmetric: bool,
    /// About the trace of the inverse of its correlations; infinite if there is no factor.
    ///
    /// Pivots do not show that a matrix is singular, but this does. It is the mean of `|L⁻¹ D s|²`
    /// over eight fixed noises `s`, where `D` holds the deviations (Kenney and Laub, 1994). It is
    /// 100 times too low for about one matrix in 10^7, and 1,000 times for one in 10^11.
    pub(super) trace: f64,
}

/// No entry of those noises, whose variance is 1, has a larger square.
pub(super) const LARGEST_SQUARE: f64 = 3.0;

/// Tries the row-major `matrix`. An entry may be `allowed`, as a correlation, from its mean with its
/// mirror image. If a cheap bound shows that the trace is below `enough`, it is given as 0.
#[inline(never)]
pub(super) fn attempt(n: usize, matrix: &[f64], allowed: f64, enough: f64) -> OrNoMemory<Attempt> {
    let (mut factor, padded) = (Lower::zero(n)?, n.next_multiple_of(ROWS));
    let mut rows = vec![1.0; 2 * padded];
    let (deviations, padding) = rows.split_at_mut(padded);
    padding.fill(0.0);
    (0..n).for_each(|i| deviations[i] = sqrt(matrix[i * (n + 1)].max(0.0)));
    let symmetric = Engine::chosen().run(Average {
        matrix,
        deviations,
        zeros: padding,
        allowed,
        to: &mut factor,
    });
    if !factor.factorise() {
        return Ok(Attempt { factor: None, symmetric, trace: f64::INFINITY });
    }
    // The eigenvalues of correlations sum to `n`, so the least is above their product over `e`.
    let root_of_product: f64 = (0..n).map(|i| factor.get(i, i) / deviations[i]).product();
    if LARGEST_SQUARE * E * (n as f64) < enough * root_of_product * root_of_product {
        return Ok(Attempt { factor: Some(factor), symmetric, trace: 0.0 });
    }
    let (mut noise, mut probes) = (SplitMix64::seed_from_u64(0), Lines::zeros(padded)?);
    for (probe, deviation) in probes[..n].iter_mut().zip(&*deviations) {
        let (bytes, unit) = (noise.next_u64().to_le_bytes(), deviation * (1.0 / 74.0));
        *probe = bytes.map(|byte| (f64::from(byte) - 127.5) * unit);
    }
    factor.solve_lanes(&mut probes, 0);
    let mut sums = [0.0; ROWS];
    probes.iter().for_each(|probe| (0..ROWS).for_each(|k| sums[k] += probe[k] * probe[k]));
    Ok(Attempt { factor: Some(factor), symmetric, trace: sums.iter().sum::<f64>() / ROWS as f64 })
}

/// The mean of an entry and its mirror image, and whether they differ by less than `limit`.
#[cfg_attr(optimised, inline(always))]
pub(super) fn averaged<R: Register, const N: usize>(
    [entry, mirror]: [Doubles<R, N>; 2],
    limit: Doubles<R, N>,
) -> (Doubles<R, N>, Mask<f64, R, N>) {
    let half = (entry - mirror).abs() * 0.5;
    (entry.min(mirror) + half, half.less(limit))
}

/// Writes the mean of a matrix and its transpose, and tells whether they were close.
struct Average<'a> {
    matrix: &'a [f64],
    deviations: &'a [f64],
    /// The row that pads the last panel.
    zeros: &'a [f64],
    allowed: f64,
    to: &'a mut Lower,
}

impl Job for Average<'_> {
    type Output = bool;
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) -> bool {
        let Self { matrix, deviations, zeros, allowed, to: &mut Lower { n, ref mut lines } } = self;
        let mut close = Doubles::new([cpu.splat(0.0)]).less(1.0);
        for first in (0..n).step_by(R::WORDS) {
            let end = n.min((first + 1).next_multiple_of(ROWS));
            let mut rows = [&zeros[..end]; ROWS];
            (0..R::WORDS)
                .filter(|i| first + i < n)
                .for_each(|i| rows[i] = &matrix[(first + i) * n..][..end]);
            let limits = Doubles::<R, 1>::load(cpu, &deviations[first..]) * allowed;
            let (lines, deviations) =
                (&mut lines[start(first / ROWS)..][..end], &deviations[..end]);
            for j in 0..end {
                let mut down = [0.0; ROWS];
                (0..R::WORDS).for_each(|i| down[i] = rows[i][j]);
                let across = Doubles::new([cpu.load_most(&matrix[j * n..][first..n])]);
                let (mean, is_close) =
                    averaged([Doubles::load(cpu, &down), across], limits * deviations[j]);
                mean.store(&mut lines[j][first % ROWS / R::WORDS * R::WORDS..]);
                close = close & is_close;
            }
        }
        close.all()
    }
}

impl Lower {
    /// Replaces the lower triangle of a symmetric matrix with its factor, if it is definite.
    pub(super) fn factorise(&mut self) -> bool {
        (0..self.n.div_ceil(ROWS)).all(|index| {
            let (done, own) = self.lines.split_at_mut(start(index));
            let (own, reciprocals) = own.split_at_mut((index + 1) * ROWS);
            eliminate(Eliminate { factor: done, own, from: 0, panels: index });
            let diagonal = &mut own.as_chunks_mut().0[index];
            factorise_block(diagonal, &mut reciprocals[0], self.n - index * ROWS)
        })
    }

    /// Replaces a vector in each lane of `x` with its product by `L⁻¹`. Panels before `from` are 0.
    pub(super) fn solve_lanes(&self, x: &mut [Line], from: usize) {
        eliminate(Eliminate { factor: &self.lines, own: x, from, panels: self.n.div_ceil(ROWS) });
    }
}

/// A block on the diagonal, with `rows` rows or more. Its time is that of its roots and reciprocals.
#[inline(never)]
fn factorise_block(block: &mut [Line; ROWS], reciprocals: &mut Line, rows: usize) -> bool {
    unrolled!(j in ..ROWS, up to 16 => if j < rows {
        let mut column = block[j];
        (0..j).for_each(|k| (j..ROWS).for_each(|i| column[i] -= block[k][i] * block[k][j]));
        if column[j].is_nan() || column[j] <= 0.0 {
            return false;
        }
        let pivot = sqrt(column[j]);
        reciprocals[j] = 1.0 / pivot;
        block[j] = [0.0; ROWS];
        block[j][j] = pivot;
        (j + 1..ROWS).for_each(|i| block[j][i] = column[i] * reciprocals[j]);
    });
    true
}

/// Solves the rows of `own` with so many `panels` of `factor`. If it has a block after those, that
/// is its diagonal, and loses the products of what was solved.
struct Eliminate<'a> {
    factor: &'a [Line],
    own: &'a mut [Line],
    from: usize,
    panels: usize,
}

#[inline(never)]
fn eliminate(job: Eliminate) {
    Engine::chosen().run(job);
}

impl Job for Eliminate<'_> {
    type Output = ();
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let Self { factor, own, from, panels } = self;
        for index in from..own.len() / ROWS {
            let (left, rest) = own.split_at_mut(index * ROWS);
            let block = &mut rest.as_chunks_mut().0[0];
            let other = (index < panels).then(|| panel(factor, index));
            let columns =
                [&left[from * ROWS..], &other.map_or(&*left, |other| other.0)[from * ROWS..]];
            // Eight sums hide the latency, and fit in the registers.
            if const { R::WORDS == 8 } {
                subtract_products::<R, 1, 8>(cpu, block, columns);
            } else {
                subtract_products::<R, 2, 4>(cpu, block, columns);
            }
            if let Some(other) = other {
                solve_block(cpu, block, other);
            }
        }
    }
}

/// Takes `own[k][i] * other[k][j]` from `block[j][i]`, in tiles of `N` registers by `COLUMNS`.
#[inline(always)]
fn subtract_products<R: Register, const N: usize, const COLUMNS: usize>(
    cpu: R,
    block: &mut [Line; ROWS],
    [own, other]: [&[Line]; 2],
) {
    let width = Doubles::<R, N>::LEN;
    for tile in 0..ROWS / width * (ROWS / COLUMNS) {
        let (i, j) = (tile % (ROWS / width) * width, tile / (ROWS / width) * COLUMNS);
        let mut sums = [Doubles::<R, N>::new([cpu; N]); COLUMNS];
        unrolled!(c in ..COLUMNS, up to 16 => sums[c] = Doubles::load(cpu, &block[j + c][i..]));
        for (own, other) in own.iter().zip(other) {
            let own = Doubles::load(cpu, &own[i..]);
            unrolled!(c in ..COLUMNS, up to 16 => sums[c] = sums[c] - own * other[j + c]);
        }
        unrolled!(c in ..COLUMNS, up to 16 => sums[c].store(&mut block[j + c][i..]));
    }
}

#[inline(always)]
fn solve_block<R: Register>(cpu: R, block: &mut [Line; ROWS], (_, diagonal, reciprocals): Panel) {
    for i in (0..ROWS / R::WORDS).map(|part| part * R::WORDS) {
        let mut solved = [Doubles::new([cpu]); ROWS];
        unrolled!(j in ..ROWS, up to 16 => {
            let mut rest = Doubles::load(cpu, &block[j][i..]);
            for k in 0..j {
                rest = rest - solved[k] * diagonal[k][j];
            }
            solved[j] = rest * reciprocals[j];
            solved[j].store(&mut block[j][i..]);
        });
    }
}
