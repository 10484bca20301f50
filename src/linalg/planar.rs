//! `mean + L z` for vectors that are stored component by component, with the bits of `product.rs`.

use alloc::vec;
use core::mem::MaybeUninit;

use bytemuck::{cast_slice, cast_slice_mut};

use super::lower::rows;
use super::product::Affine;
use crate::real::Real;
use crate::simd::{Job, Register, Vector, scratch, unrolled};

/// The rows that share each load of the normals.
const BAND: usize = 4;

pub(crate) struct Planar<'a, F>(pub(crate) Affine<'a, F>, pub(crate) &'a mut [F]);

impl<F: Real> Job for Planar<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        // The sums fill half of AVX-512's registers, or three quarters of the others'.
        if const { R::WORDS == 8 } {
            self.in_tiles::<R, 4>(cpu)
        } else {
            self.in_tiles::<R, 3>(cpu)
        }
    }
}

impl<F: Real> Planar<'_, F> {
    #[inline(always)]
    fn in_tiles<R: Register, const N: usize>(self, cpu: R) {
        let (Self(affine, z), width) = (self, Vector::<F, R, N>::LEN);
        let (n, count) = (affine.n, z.len() / affine.n);
        // A tile is copied together, since its rows may all fall in one set of the cache.
        let (mut stack, mut heap) = (MaybeUninit::<[u64; 1024]>::uninit(), vec![]);
        let tile = cast_slice_mut(scratch(&mut stack)).get_mut(..n * width).unwrap_or_else(|| {
            heap.resize(n * width, F::narrow(0.0));
            &mut heap
        });
        for at in (0..count).step_by(width) {
            let len = width.min(count - at);
            if len == width {
                for (j, row) in tile.chunks_exact_mut(width).enumerate() {
                    Vector::<F, R, N>::load(cpu, &z[j * count + at..]).store(row);
                }
            } else {
                tile.fill(F::narrow(0.0));
                copy_rows(len, &z[at..], count, tile, width);
            }
            // Backwards, so that the samples of a short tile can pass through it.
            for first in (0..n.div_ceil(BAND)).rev().map(|band| band * BAND) {
                let mut sums = [Vector::<F, R, N>::new([cpu.splat_word(0); N]); BAND];
                let band = |line| &cast_slice(line).as_chunks().0[first % rows::<F>() / BAND];
                let lines =
                    affine.columns(first, n.min(first + BAND)).iter().map(|line| band(&line[..]));
                let mut columns = lines.zip(tile.chunks_exact(width));
                for (entries, row) in columns.by_ref().take(first) {
                    add_column(cpu, &mut sums, entries, row, 0);
                }
                unrolled!(j in ..BAND => if let Some((entries, row)) = columns.next() {
                    add_column(cpu, &mut sums, entries, row, j);
                });
                unrolled!(i in ..BAND => if first + i < n {
                    let samples = sums[i] + Vector::new([cpu.splat(affine.mean[first + i]); N]);
                    let (to, at, stride) = if len == width { (&mut *z, at, count) } else { (&mut *tile, 0, width) };
                    samples.store(&mut to[(first + i) * stride + at..]);
                });
            }
            if len < width {
                copy_rows(len, tile, width, &mut z[at..], count);
            }
        }
    }
}

/// Adds `entries[i] * normals` to each sum from `from` on.
#[inline(always)]
fn add_column<F: Real, R: Register, const N: usize>(
    cpu: R,
    sums: &mut [Vector<F, R, N>; BAND],
    entries: &[F; BAND],
    normals: &[F],
    from: usize,
) {
    let normals = Vector::<F, R, N>::load(cpu, normals);
    unrolled!(i in ..BAND => if i >= from {
        sums[i] = normals.mul_add(Vector::new([cpu.splat(entries[i]); N]), sums[i]).barrier();
    });
}

/// Copies the first `len` values of each row.
#[inline(never)]
fn copy_rows<F: Copy>(len: usize, from: &[F], from_stride: usize, to: &mut [F], to_stride: usize) {
    for (from, to) in from.chunks(from_stride).zip(to.chunks_mut(to_stride)) {
        to[..len].copy_from_slice(&from[..len]);
    }
}
