//! The memory that a fill works in: a row for each word and each constant, a column for each
//! sample. The columns of a tile come first, and then those of the pending lanes.

use core::mem::MaybeUninit;

use super::{CONSTANTS, Cases, Constants, Inputs, MOST_WORDS};
use crate::simd::{Doubles, Register, scratch};

/// The samples in a tile.
pub(super) const TILE: usize = 256;
/// The pending lanes that are gathered for a round.
pub(super) const PENDING: usize = 64;
/// The lanes of the widest vector. A pass may run on to a multiple of it.
pub(super) const WIDEST: usize = 32;
pub(super) const COLUMNS: usize = TILE + PENDING;

pub(super) type Row<T> = [T; COLUMNS];

/// Uninitialised memory for [`Rows`]. Each row begins a cache line.
#[repr(C, align(64))]
pub(super) struct Room {
    words: MaybeUninit<[Row<u64>; MOST_WORDS]>,
    normals: MaybeUninit<[Row<f64>; MOST_WORDS]>,
    constants: MaybeUninit<[Row<f64>; CONSTANTS]>,
    values: MaybeUninit<Row<f64>>,
}

pub(super) struct Rows<'a> {
    pub(super) words: &'a mut [Row<u64>; MOST_WORDS],
    pub(super) normals: &'a mut [Row<f64>; MOST_WORDS],
    pub(super) constants: &'a mut [Row<f64>; CONSTANTS],
    /// The constants of all columns, if they have not each their own.
    pub(super) shared: Option<[f64; CONSTANTS]>,
    pub(super) cases: Cases,
    /// The values that a pass proposed, or the further words that it is to test them with.
    pub(super) values: &'a mut Row<f64>,
}

impl Room {
    /// A constant, since a debug build would copy a function's result several times.
    pub(super) const EMPTY: Self = Self {
        words: MaybeUninit::uninit(),
        normals: MaybeUninit::uninit(),
        constants: MaybeUninit::uninit(),
        values: MaybeUninit::uninit(),
    };

    #[inline(always)]
    pub(super) fn rows(&mut self, shared: Option<[f64; CONSTANTS]>, cases: Cases) -> Rows<'_> {
        Rows {
            words: scratch(&mut self.words),
            normals: scratch(&mut self.normals),
            constants: scratch(&mut self.constants),
            shared,
            cases,
            values: scratch(&mut self.values),
        }
    }
}

impl Rows<'_> {
    /// The vectors that begin at column `at`.
    #[inline(always)]
    pub(super) fn inputs<R: Register, const N: usize>(
        &self,
        cpu: R,
        at: usize,
    ) -> Inputs<'_, R, N> {
        // The limit changes nothing, but spares each row its bounds check.
        let len = Doubles::<R, N>::LEN;
        let at = at.min(COLUMNS - len);
        let ([a, b, c], [d, e, f, g], [x, y, z]) = (&*self.words, &*self.constants, &*self.normals);
        let each = [&d[at..][..len], &e[at..][..len], &f[at..][..len], &g[at..][..len]];
        Inputs {
            cpu,
            normals: Some([&x[at..][..len], &y[at..][..len], &z[at..][..len]]),
            cases: self.cases,
            constants: self.shared.map_or(Constants::Each(each), Constants::Shared),
            words: [&a[at..][..len], &b[at..][..len], &c[at..][..len]],
        }
    }
}

/// Repeats the entry before `end` up to a whole vector, so that no lane holds what could be
/// slow or raise a flag.
#[inline]
pub(super) fn pad<T: Copy>(row: &mut Row<T>, end: usize) {
    let last = row[end - 1];
    row[end..end.next_multiple_of(WIDEST)].fill(last);
}
