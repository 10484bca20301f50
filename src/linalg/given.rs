//! A covariance or a precision as the caller gave it, and its mean with its transpose.

use alloc::vec::Vec;

use bytemuck::cast_slice;

use super::lower::{Lower, ROWS};
use super::memory::OrNoMemory;
use crate::backend::Engine;
use crate::error::{BadMatrix, Value};
use crate::math::scalar::unfused::sqrt;
use crate::real::Real;
use crate::simd::{Doubles, Job, Mask, Register};

/// The error in a correlation that is put down to rounding.
#[inline]
pub(super) fn rounding(single: bool) -> f64 {
    if single { 1e-4 } else { 1e-5 }
}

/// A square row-major matrix. Its type says how it was rounded.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a> {
    pub(super) n: usize,
    pub(super) single: bool,
    /// Whether its rows and columns count from the last.
    pub(super) reversed: bool,
    /// One of these is empty.
    singles: &'a [f32],
    doubles: &'a [f64],
}

impl<'a> Given<'a> {
    pub(crate) fn new<M: Real>(n: usize, entries: &'a [M]) -> Self {
        let (singles, doubles) =
            if M::SINGLE { (cast_slice(entries), &[][..]) } else { (&[][..], cast_slice(entries)) };
        Self { n, single: M::SINGLE, reversed: false, singles, doubles }
    }

    pub(super) fn reversed(self) -> Self {
        Self { reversed: true, ..self }
    }

    #[inline]
    pub(super) fn get(self, row: usize, column: usize) -> f64 {
        let at = row * self.n + column;
        let at = if self.reversed { self.n * self.n - 1 - at } else { at };
        if self.single { self.singles[at].into() } else { self.doubles[at] }
    }

    /// An entry, for a message.
    pub(super) fn value(self, row: usize, column: usize) -> Value {
        let entry = self.get(row, column);
        if self.single { (entry as f32).into() } else { entry.into() }
    }

    pub(super) fn epsilon(self) -> f64 {
        if self.single { f32::EPS } else { f64::EPS }
    }

    /// The roots of the variances; 0 for a negative one.
    pub(super) fn deviations(self) -> Vec<f64> {
        let mut roots: Vec<f64> = (0..self.n).map(|i| self.get(i, i)).collect();
        roots.iter_mut().for_each(|root| *root = sqrt(if *root > 0.0 { *root } else { 0.0 }));
        roots
    }

    pub(crate) fn check_entries(self, name: &'static str) -> Result<(), BadMatrix> {
        let single = self.singles.iter().position(|entry| !entry.is_finite());
        single.or(self.doubles.iter().position(|entry| !entry.is_finite())).map_or(Ok(()), |at| {
            let (row, column) = (at / self.n, at % self.n);
            Err(BadMatrix::Entry { name, row, column, value: self.value(row, column) })
        })
    }

    /// The mean with its transpose, and whether every entry is finite and within [`rounding`] of that.
    #[inline(never)]
    pub(super) fn averaged(self, deviations: &[f64]) -> OrNoMemory<(Lower, bool)> {
        let (mut mean, engine) = (Lower::zero(self.n)?, Engine::chosen());
        let close = match (self.single, self.reversed) {
            (true, true) => engine.run(Average::<_, true>(self.singles, deviations, &mut mean)),
            (true, false) => engine.run(Average::<_, false>(self.singles, deviations, &mut mean)),
            (false, true) => engine.run(Average::<_, true>(self.doubles, deviations, &mut mean)),
            (false, false) => engine.run(Average::<_, false>(self.doubles, deviations, &mut mean)),
        };
        Ok((mean, close))
    }
}

/// The mean of an entry and its mirror image, and whether they are less than `limit` from it.
#[cfg_attr(optimised, inline(always))]
pub(super) fn averaged<R: Register, const N: usize>(
    [entry, mirror]: [Doubles<R, N>; 2],
    limit: Doubles<R, N>,
) -> (Doubles<R, N>, Mask<f64, R, N>) {
    let half = (entry - mirror).abs() * 0.5;
    (entry.min(mirror) + half, half.less(limit))
}

struct Average<'a, M, const REVERSED: bool>(&'a [M], &'a [f64], &'a mut Lower);

impl<M: Real, const REVERSED: bool> Job for Average<'_, M, REVERSED> {
    type Output = bool;
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(mut self, cpu: R) -> bool {
        let (whole, mut close) = (self.2.n / R::WORDS * R::WORDS, true);
        for first in (0..whole).step_by(R::WORDS) {
            close &= self.band(cpu, first, R::WORDS);
        }
        close & (whole == self.2.n || self.band(cpu, whole, self.2.n - whole))
    }
}

impl<M: Real, const REVERSED: bool> Average<'_, M, REVERSED> {
    /// Takes `len` rows, one in each lane. Any further lanes repeat the last, and are then cleared.
    #[inline(always)]
    fn band<R: Register>(&mut self, cpu: R, first: usize, len: usize) -> bool {
        let (n, Self(entries, deviations, to)) = (self.2.n, self);
        // Entry `i` of a row's `len` from column `from` on is `part(row, from, len)[place(i, len)]`.
        let place = |i: usize, len: usize| if REVERSED { len - 1 - i } else { i };
        let part = |row: usize, from: usize, len: usize| {
            &entries[if REVERSED { (n - row) * n - from - len } else { row * n + from }..][..len]
        };
        let (end, own) = (n.min((first + 1).next_multiple_of(ROWS)), |i: usize| i.min(len - 1));
        let (mut rows, mut roots, mut live) = ([&entries[..end]; ROWS], [0.0; ROWS], [0.0; ROWS]);
        for i in 0..R::WORDS {
            (rows[i], roots[i], live[i]) =
                (part(first + own(i), 0, end), deviations[first + own(i)], f64::from(i < len));
        }
        let (limits, live) =
            (Doubles::<R, 1>::load(cpu, &roots) * rounding(M::SINGLE), Doubles::load(cpu, &live));
        let (lines, deviations, mut close) =
            (&mut to.panel_mut(first)[..end], &deviations[..end], live.less(2.0));
        for j in 0..end {
            let (mut down, mut across, row) = ([0.0; ROWS], [0.0; ROWS], part(j, first, len));
            for i in 0..R::WORDS {
                (down[i], across[i]) =
                    (rows[i][place(j, end)].widen(), row[place(own(i), len)].widen());
            }
            // Equal entries are close even where a deviation is 0.
            let pair = [Doubles::load(cpu, &down), Doubles::load(cpu, &across)];
            let (mean, is_close) = averaged(pair, (limits * deviations[j]).max(f64::MIN_POSITIVE));
            (mean * live).store(&mut lines[j][first % ROWS / R::WORDS * R::WORDS..]);
            close = close & is_close;
        }
        close.all()
    }
}
