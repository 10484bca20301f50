//! The pending lanes. They are gathered from many tiles, so that they fill vectors.

use core::array::from_fn;
use core::marker::PhantomData;

use bytemuck::cast_slice_mut;

use super::one::{SplitMix, resolve};
use super::passes::{Advance, List, propose, test};
use super::rows::{PENDING, Rows, TILE};
use super::{Cases, Formula, Prepared};
use crate::backend::Engine;
use crate::real::Real;

/// So few lanes are resolved sooner one by one.
const FEW: usize = 6;

/// Lanes that try again by `K`. Lane `i` has column `TILE + i` of the rows.
pub(super) struct Pending<K> {
    engine: Engine,
    len: usize,
    /// Where in the buffer each lane's value goes.
    places: [usize; PENDING],
    generators: [SplitMix; PENDING],
    /// Those of all the tiles that the lanes came from.
    cases: Cases,
    formula: PhantomData<K>,
}

impl<K: Formula> Pending<K> {
    #[inline(always)]
    pub(super) fn new(engine: Engine) -> Self {
        let generators = [SplitMix::default(); PENDING];
        Self { engine, len: 0, places: [0; PENDING], generators, cases: 0, formula: PhantomData }
    }

    /// Takes over these `columns` of the tile that begins at `out[first]`.
    #[inline]
    pub(super) fn take<F: Real>(
        &mut self,
        rows: &mut Rows,
        mut columns: &[u16],
        first: usize,
        out: &mut [F],
    ) {
        self.cases |= rows.cases;
        while !columns.is_empty() {
            while self.len == PENDING {
                self.round(rows, out);
            }
            let some =
                columns.split_off(..columns.len().min(PENDING - self.len)).unwrap_or_default();
            for (lane, &column) in (self.len..PENDING).zip(some) {
                let from = usize::from(column) % TILE;
                self.places[lane] = first + from;
                self.generators[lane] =
                    SplitMix::of(rows.words[..K::WORDS].iter().map(|row| row[from]));
                Self::copy(rows, from, lane);
            }
            self.len += some.len();
        }
    }

    /// Resolves all the lanes.
    pub(super) fn finish<F: Real>(&mut self, rows: &mut Rows, out: &mut [F]) {
        while self.len > FEW {
            self.round(rows, out);
        }
        for (lane, &generator) in self.generators[..self.len].iter().enumerate() {
            let at = TILE + lane;
            let constants =
                rows.shared.unwrap_or_else(|| rows.constants.each_ref().map(|row| row[at]));
            let words =
                from_fn(|word| if word < Self::KEPT_WORDS { rows.words[word][at] } else { 0 });
            if let Some(value) =
                resolve::<K>(&Prepared { constants, cases: self.cases }, words, generator)
            {
                out[self.places[lane]] = F::narrow(value);
            }
        }
    }

    /// Lets every lane that is rejected try again. Few stay pending.
    #[inline(never)]
    fn round<F: Real>(&mut self, rows: &mut Rows, out: &mut [F]) {
        let (tiles_cases, list): (_, &mut List) = (rows.cases, &mut [0; _]);
        rows.cases = self.cases;
        if K::SQUEEZES {
            self.advance(cast_slice_mut(&mut rows.values[TILE..]));
            let rejected = test::<K>(self.engine, rows, TILE..TILE + self.len, list);
            self.keep(rows, rejected);
        }
        if self.len > 0 {
            rows.words[..K::WORDS].iter_mut().for_each(|row| self.advance(&mut row[TILE..]));
            let unsure = propose::<K>(self.engine, rows, TILE..TILE + self.len, list);
            for (&place, &value) in self.places[..self.len].iter().zip(&rows.values[TILE..]) {
                out[place] = F::narrow(value);
            }
            self.keep(rows, unsure);
        }
        rows.cases = tiles_cases;
    }

    /// Writes the next word of each lane.
    #[inline]
    fn advance(&mut self, words: &mut [u64]) {
        self.engine.run(Advance(&mut self.generators[..self.len], words));
    }

    /// Keeps only the lanes in these `columns`.
    #[inline]
    fn keep(&mut self, rows: &mut Rows, columns: &[u16]) {
        self.len = columns.len();
        for (lane, &column) in (0..PENDING).zip(columns) {
            let from = usize::from(column) % PENDING;
            self.places[lane] = self.places[from];
            self.generators[lane] = self.generators[from];
            Self::copy(rows, TILE + from, lane);
        }
    }

    /// Only a full test reads the words of the last try again.
    const KEPT_WORDS: usize = if K::SQUEEZES { K::WORDS } else { 0 };

    /// Gives `lane` the words and the constants of column `from`.
    #[inline(always)]
    fn copy(rows: &mut Rows, from: usize, lane: usize) {
        rows.words[..Self::KEPT_WORDS].iter_mut().for_each(|row| row[TILE + lane] = row[from]);
        if rows.shared.is_none() {
            rows.constants.iter_mut().for_each(|row| row[TILE + lane] = row[from]);
        }
    }
}
