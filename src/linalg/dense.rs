//! The two inner loops of factoring with pivoting.
//!
//! Vectors run across independent entries, and each entry takes its unfused operations
//! in the order of the textbook loop. So the bits are the same on every back end.

use crate::backend::Engine;
use crate::simd::{Job, Register, Vector, unrolled};

/// The neighbouring entries of a row or column that are kept together.
pub(super) const STRIP: usize = 32;

/// On whole cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Strip(pub(super) [f64; STRIP]);

/// Takes `column[i] * column[j]` from entry `[i][j]` of `matrix`, for each column in
/// turn. It covers at least the lower triangle.
///
/// Rows are `strips.len()` strips long. `strips[s]` is strip `s` of each column.
pub(super) fn subtract_products(matrix: &mut [f64], strips: &[&[Strip]]) {
    Engine::chosen().run(SubtractProducts { matrix, strips });
}

struct SubtractProducts<'a> {
    matrix: &'a mut [f64],
    strips: &'a [&'a [Strip]],
}

impl Job for SubtractProducts<'_> {
    type Output = ();
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        // The sums fill half of the registers, of which AVX-512 has 32.
        if const { R::WORDS == 8 } {
            self.in_tiles::<R, 4>(cpu)
        } else {
            self.in_tiles::<R, 2>(cpu)
        }
    }
}

impl SubtractProducts<'_> {
    /// Works on four rows of `N` registers at a time.
    #[inline(always)]
    fn in_tiles<R: Register, const N: usize>(self, cpu: R) {
        const ROWS: usize = 4;
        let Self { matrix, strips } = self;
        let (stride, width) = (strips.len() * STRIP, Vector::<f64, R, N>::LEN);
        for (band, rows) in matrix.chunks_exact_mut(ROWS * stride).enumerate() {
            let i = band * ROWS;
            for j in (0..(i + ROWS).div_ceil(width)).map(|index| index * width) {
                let mut sums = [Vector::<f64, R, N>::new([cpu; N]); ROWS];
                unrolled!(row in ..ROWS => sums[row] = Vector::load(cpu, &rows[row * stride + j..]));
                let (down, across) =
                    (band % (STRIP / ROWS) * ROWS, j / width % (STRIP / width) * width);
                for (left, right) in strips[i / STRIP].iter().zip(strips[j / STRIP]) {
                    let right = Vector::load(cpu, &right.0[across..]);
                    unrolled!(row in ..ROWS => sums[row] = sums[row] - right * left.0[down + row]);
                }
                unrolled!(row in ..ROWS => sums[row].store(&mut rows[row * stride + j..]));
            }
        }
    }
}

/// A plane rotation of one column with a later one.
#[derive(Clone, Copy)]
pub(super) struct Rotation {
    pub(super) other: usize,
    pub(super) cos: f64,
    pub(super) sin: f64,
}

/// Rotates column `kept` with each other in turn, given one strip of every column.
pub(super) fn rotate(columns: &mut [Strip], kept: usize, rotations: &[Rotation]) {
    Engine::chosen().run(Rotate { columns, kept, rotations });
}

struct Rotate<'a> {
    columns: &'a mut [Strip],
    kept: usize,
    rotations: &'a [Rotation],
}

impl Job for Rotate<'_> {
    type Output = ();
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let Self { columns, kept, rotations } = self;
        for at in (0..STRIP).step_by(Vector::<f64, R, 4>::LEN) {
            let mut x = Vector::<f64, R, 4>::load(cpu, &columns[kept].0[at..]);
            for &Rotation { other, cos, sin } in rotations {
                let other = &mut columns[other].0[at..];
                let y = Vector::load(cpu, other);
                (y * cos - x * sin).store(other);
                x = x * cos + y * sin;
            }
            x.store(&mut columns[kept].0[at..]);
        }
    }
}
