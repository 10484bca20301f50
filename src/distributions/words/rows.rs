//! The memory that a fill works in: a row for each word and each constant, a column for each
//! sample. The columns of a tile come first, and then those of the lanes that are open.

use core::ops::Range;

use super::passes::Pick;
use super::{CONSTANTS, Cases, Doubles, Given, MOST_WORDS, Passes};
use crate::backend::Engine;
use crate::entries::normals_of_words;
use crate::simd::Register;

/// The samples in a tile.
pub(super) const TILE: usize = 256;
/// The open lanes that are gathered before they are tested.
pub(super) const OPEN: usize = 64;
/// The lanes of the widest vector. A pass may run on to a multiple of it.
pub(super) const WIDEST: usize = 32;
pub(super) const COLUMNS: usize = TILE + OPEN;

pub(super) type Row<T> = [T; COLUMNS];

pub(super) struct Rows<'a> {
    pub(super) words: &'a mut [Row<u64>; MOST_WORDS],
    pub(super) normals: &'a mut [Row<f64>; MOST_WORDS],
    pub(super) constants: &'a mut [Row<f64>; CONSTANTS],
    /// Whether each column has its own constants. If not, the first `WIDEST` serve all.
    pub(super) each: bool,
    pub(super) cases: Cases,
    /// The values that a pass proposed, or the further words that it is to test them with.
    pub(super) values: &'a mut Row<f64>,
}

/// The columns that a pass picked, in order, and room to write one more.
pub(super) type Picked = [u16; TILE + 1];

impl Rows<'_> {
    /// The vectors that begin at column `at`.
    #[inline(always)]
    pub(super) fn given<R: Register, const N: usize>(&self, cpu: R, at: usize) -> Given<'_, R, N> {
        // The limit changes nothing, but spares each row its check.
        let (len, limit) = (Doubles::<R, N>::LEN, COLUMNS - Doubles::<R, N>::LEN);
        let (at, own) = (at.min(limit), if self.each { at.min(limit) } else { 0 });
        let ([a, b, c], [d, e, f, g]) = (&*self.words, &*self.constants);
        let [x, y, z] = &*self.normals;
        Given {
            cpu,
            normals: Some([&x[at..][..len], &y[at..][..len], &z[at..][..len]]),
            cases: self.cases,
            constants: [&d[own..][..len], &e[own..][..len], &f[own..][..len], &g[own..][..len]],
            words: [&a[at..][..len], &b[at..][..len], &c[at..][..len]],
        }
    }

    /// Runs `pass` over `columns`, once it has all that it reads, and lists those that it picks.
    #[inline]
    pub(super) fn run<'p>(
        &mut self,
        passes: &Passes,
        pass: Pick,
        engine: Engine,
        columns: Range<usize>,
        picked: &'p mut Picked,
    ) -> &'p [u16] {
        let Range { start, end } = columns;
        let padded = start..end.next_multiple_of(WIDEST);
        if padded.end > end {
            self.words[..passes.words].iter_mut().for_each(|row| pad(row, end));
            if self.each {
                self.constants.iter_mut().for_each(|row| pad(row, end));
            }
        }
        let wanted = (passes.normals)(self.cases);
        for word in (0..MOST_WORDS).filter(|word| wanted >> word & 1 == 1) {
            let (words, normals) = (&self.words[word], &mut self.normals[word]);
            normals_of_words(engine, &words[padded.clone()], &mut normals[padded.clone()]);
        }
        let (all_bits, mut count) = (pass(engine, self, columns), 0);
        for first in (start..end).step_by(64) {
            let mut bits = all_bits[first / 64] & u64::MAX >> (first + 64).saturating_sub(end);
            // Four at a time, whether they are there or not, so that the loop's end is foreseen.
            loop {
                for _ in 0..4 {
                    picked[count] = first as u16 + bits.trailing_zeros() as u16;
                    count += usize::from(bits != 0);
                    bits &= bits.wrapping_sub(1);
                }
                if bits == 0 {
                    break;
                }
            }
        }
        &picked[..count]
    }
}

/// Repeats the entry before `end` up to a whole vector, so that no lane holds what could be
/// slow or raise a flag.
#[inline]
pub(super) fn pad<T: Copy>(row: &mut Row<T>, end: usize) {
    let last = row[end - 1];
    row[end..end.next_multiple_of(WIDEST)].fill(last);
}
