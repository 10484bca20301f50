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
use alloc::vec::Vec;
use core::f64::consts::E;

use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::given::Given;
use super::lower::{Line, Lines, Lower, Panel, ROWS, panel, start};
use super::memory::OrNoMemory;
use crate::backend::Engine;
use crate::math::scalar::unfused::sqrt;
use crate::simd::{Doubles, Job, Register, unrolled};

/// What became of a matrix as the caller gave it.
pub(crate) struct Attempt {
    /// The factor of its mean with its transpose, or else the first row whose pivot was not positive.
    pub(super) factor: Result<Lower, usize>,
    /// Whether it is finite, and symmetric within rounding.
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

/// If a cheap bound shows that the trace is below `enough`, it is given as 0.
#[inline(never)]
pub(super) fn attempt(given: Given, enough: f64) -> OrNoMemory<Attempt> {
    let (n, deviations) = (given.n, given.deviations());
    let (mut factor, symmetric) = given.averaged(&deviations)?;
    if let Err(row) = factor.factorise() {
        return Ok(Attempt { factor: Err(row), symmetric, trace: f64::INFINITY });
    }
    // The eigenvalues of correlations sum to `n`, so the least is above their product over `e`.
    let root_of_product: f64 = (0..n).map(|i| factor.get(i, i) / deviations[i]).product();
    if LARGEST_SQUARE * E * (n as f64) < enough * root_of_product * root_of_product {
        return Ok(Attempt { factor: Ok(factor), symmetric, trace: 0.0 });
    }
    let (mut noise, mut probes) =
        (SplitMix64::seed_from_u64(0), Lines::zeros(n.next_multiple_of(ROWS))?);
    for (probe, deviation) in probes[..n].iter_mut().zip(&deviations) {
        let (bytes, unit) = (noise.next_u64().to_le_bytes(), deviation * (1.0 / 74.0));
        *probe = bytes.map(|byte| (f64::from(byte) - 127.5) * unit);
    }
    factor.solve_lanes(&mut probes, 0);
    let mut sums = [0.0; ROWS];
    probes.iter().for_each(|probe| (0..ROWS).for_each(|k| sums[k] += probe[k] * probe[k]));
    Ok(Attempt { factor: Ok(factor), symmetric, trace: sums.iter().sum::<f64>() / ROWS as f64 })
}

impl Lower {
    /// Replaces a symmetric matrix with its factor, up to any row whose pivot is not positive.
    pub(super) fn factorise(&mut self) -> Result<(), usize> {
        (0..self.n.div_ceil(ROWS)).try_for_each(|index| {
            let (done, own) = self.lines.split_at_mut(start::<f64>(index));
            let (own, reciprocals) = own.split_at_mut((index + 1) * ROWS);
            if index > 0 {
                eliminate(Eliminate {
                    factor: done,
                    len: own.len(),
                    own,
                    from: 0,
                    rows: index * ROWS,
                });
            }
            let (diagonal, first) = (&mut own.as_chunks_mut().0[index], index * ROWS);
            factorise_block(diagonal, &mut reciprocals[0], self.n - first)
                .map_err(|row| first + row)
        })
    }

    /// The vector `x` for which `x'Ax` is the pivot that stopped [`factorise`](Self::factorise).
    pub(super) fn negative_direction(&mut self, row: usize) -> Vec<f64> {
        let (mut x, end) = (vec![[0.0; ROWS]; row / ROWS + 1], (row + 1).next_multiple_of(ROWS));
        (x[row / ROWS][row % ROWS], self.panel_mut(row)[end][row % ROWS]) = (1.0, 1.0);
        self.solve_backward(&mut x);
        x.into_flattened()
    }

    /// Replaces the vector in each lane of `x` with its product by `L⁻¹`. `x` may hold several sets of
    /// lanes, each padded to whole panels. Panels before `from` are 0.
    pub(super) fn solve_lanes(&self, x: &mut [Line], from: usize) {
        let len = self.n.next_multiple_of(ROWS);
        eliminate(Eliminate { factor: &self.lines, own: x, len, from, rows: self.n });
    }

    /// `Lᵀ` with its rows and columns reversed. A forward solve with it has the bits of a backward one.
    pub(super) fn flipped(&self) -> OrNoMemory<Self> {
        let n = self.n;
        let mut flipped = Self::new(n, |i, j| self.get(n - 1 - j, n - 1 - i))?;
        (0..n)
            .for_each(|i| flipped.set(i, (i + 1).next_multiple_of(ROWS), 1.0 / flipped.get(i, i)));
        Ok(flipped)
    }

    /// `L⁻¹ values`, padded to whole lines.
    pub(super) fn solve_forward(&self, values: impl Iterator<Item = f64>) -> Vec<Line> {
        let mut x = vec![[0.0; ROWS]; self.n.div_ceil(ROWS)];
        x.as_flattened_mut().iter_mut().zip(values).for_each(|(to, value)| *to = value);
        for index in 0..x.len() {
            let ((left, diagonal, reciprocals), mut own) = (panel(&self.lines, index), x[index]);
            for (line, solved) in left.iter().zip(x.as_flattened()) {
                (0..ROWS).for_each(|row| own[row] -= line[row] * solved);
            }
            for row in 0..ROWS {
                (0..row).for_each(|k| own[row] -= diagonal[k][row] * own[k]);
                own[row] *= reciprocals[row];
            }
            x[index] = own;
        }
        x
    }

    /// Replaces `x` with `L⁻ᵀ x`.
    pub(super) fn solve_backward(&self, x: &mut [Line]) {
        for index in (0..x.len()).rev() {
            let ((left, diagonal, reciprocals), mut own) = (panel(&self.lines, index), x[index]);
            for row in (0..ROWS).rev() {
                own[row] *= reciprocals[row];
                (0..row).for_each(|k| own[k] -= diagonal[k][row] * own[row]);
            }
            for (line, earlier) in left.iter().zip(x.as_flattened_mut()) {
                (0..ROWS).rev().for_each(|row| *earlier -= line[row] * own[row]);
            }
            x[index] = own;
        }
    }

    /// `(L Lᵀ)⁻¹ x`.
    pub(super) fn solve(&self, x: Vec<f64>) -> Vec<f64> {
        let mut x = self.solve_forward(x.into_iter());
        self.solve_backward(&mut x);
        x.as_flattened()[..self.n].to_vec()
    }
}

/// A block on the diagonal, with `rows` rows or more. Its time is that of its roots and reciprocals.
#[inline(never)]
fn factorise_block(
    block: &mut [Line; ROWS],
    reciprocals: &mut Line,
    rows: usize,
) -> Result<(), usize> {
    unrolled!(j in ..ROWS, up to 16 => if j < rows {
        let mut column = block[j];
        (0..j).for_each(|k| (j..ROWS).for_each(|i| column[i] -= block[k][i] * block[k][j]));
        if column[j].is_nan() || column[j] <= 0.0 {
            return Err(j);
        }
        let pivot = sqrt(column[j]);
        reciprocals[j] = 1.0 / pivot;
        block[j] = [0.0; ROWS];
        block[j][j] = pivot;
        (j + 1..ROWS).for_each(|i| block[j][i] = column[i] * reciprocals[j]);
    });
    Ok(())
}

/// Solves each `len` lines of `own` with so many `rows` of `factor`. If they have a block after those,
/// that is their diagonal, and loses the products of what was solved.
struct Eliminate<'a> {
    factor: &'a [Line],
    own: &'a mut [Line],
    len: usize,
    from: usize,
    rows: usize,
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
        let Self { factor, own, len, from, rows } = self;
        for index in from..len / ROWS {
            let other = (index * ROWS < rows).then(|| panel(factor, index));
            for own in own.chunks_mut(len) {
                let (left, rest) = own.split_at_mut(index * ROWS);
                let block = &mut rest.as_chunks_mut().0[0];
                let others = other.map_or(&*left, |other| other.0);
                if index > from {
                    subtract_products(cpu, block, [&left[from * ROWS..], &others[from * ROWS..]]);
                }
                if let Some(other) = other {
                    solve_block(cpu, block, other, rows - index * ROWS);
                }
            }
        }
    }
}

/// Takes each column's products from a symmetric matrix, by way of a copy in `room`.
pub(super) fn subtract_columns(matrix: &mut Lower, columns: &[f64], room: &mut [Line]) {
    struct Subtract<'a>(&'a mut Lower, &'a [Line], usize);

    impl Job for Subtract<'_> {
        type Output = ();
        const MAY_FUSE: bool = false;

        #[inline(always)]
        fn run<R: Register>(self, cpu: R) {
            let Self(matrix, packed, count) = self;
            for (index, own) in packed.chunks_exact(count).enumerate() {
                let blocks = &mut matrix.panel_mut(index * ROWS).as_chunks_mut().0[..=index];
                for (block, other) in blocks.iter_mut().zip(packed.chunks_exact(count)) {
                    subtract_products(cpu, block, [own, other]);
                }
            }
        }
    }
    let (n, count) = (matrix.n, columns.len() / matrix.n);
    for (k, column) in columns.chunks_exact(n).enumerate() {
        for (index, part) in column.chunks(ROWS).enumerate() {
            room[index * count + k] = core::array::from_fn(|i| part.get(i).copied().unwrap_or(0.0));
        }
    }
    if count > 0 {
        Engine::chosen().run(Subtract(matrix, &room[..n.div_ceil(ROWS) * count], count));
    }
}

/// Takes `own[k][i] * other[k][j]` from `block[j][i]`. Eight sums hide the latency, and fit in the registers.
#[inline(always)]
fn subtract_products<R: Register>(cpu: R, block: &mut [Line; ROWS], columns: [&[Line]; 2]) {
    if const { R::WORDS == 8 } {
        in_tiles::<R, 1, 8>(cpu, block, columns);
    } else {
        in_tiles::<R, 2, 4>(cpu, block, columns);
    }
}

#[inline(always)]
fn in_tiles<R: Register, const N: usize, const COLUMNS: usize>(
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
fn solve_block<R: Register>(
    cpu: R,
    block: &mut [Line; ROWS],
    (_, diagonal, reciprocals): Panel,
    rows: usize,
) {
    for i in (0..ROWS / R::WORDS).map(|part| part * R::WORDS) {
        let mut solved = [Doubles::new([cpu]); ROWS];
        unrolled!(j in ..ROWS, up to 16 => if j < rows {
            let mut rest = Doubles::load(cpu, &block[j][i..]);
            for k in 0..j {
                rest = rest - solved[k] * diagonal[k][j];
            }
            solved[j] = rest * reciprocals[j];
            solved[j].store(&mut block[j][i..]);
        });
    }
}
