//! The lanes that are open. They are gathered from many tiles, so that they fill vectors.

use core::array::from_fn;

use super::one::Generator;
use super::passes::Pick;
use super::rows::{OPEN, Rows, TILE, pad};
use super::{Cases, Passes, Prepared};
use crate::backend::Engine;
use crate::real::Real;

/// So few lanes are settled sooner one by one.
const FEW: usize = 6;

/// Lane `i` has column `TILE + i` of the rows.
pub(super) struct Open<'a> {
    passes: &'a Passes,
    engine: Engine,
    len: usize,
    /// Where in the buffer each lane's value goes.
    places: [usize; OPEN],
    generators: [Generator; OPEN],
    /// Those of all the tiles that the lanes came from.
    cases: Cases,
}

impl<'a> Open<'a> {
    #[inline(always)]
    pub(super) fn new(passes: &'a Passes, engine: Engine) -> Self {
        let generators = [Generator::default(); OPEN];
        Self { passes, engine, len: 0, places: [0; OPEN], generators, cases: 0 }
    }

    /// Takes over the lanes that were `picked` in the tile that begins at `out[first]`.
    pub(super) fn take<F: Real>(
        &mut self,
        rows: &mut Rows,
        picked: &[u16],
        first: usize,
        out: &mut [F],
    ) {
        self.cases |= rows.cases;
        for &from in picked {
            while self.len == OPEN {
                self.round(rows, out);
            }
            let (from, lane) = (usize::from(from) % TILE, self.len);
            self.places[lane] = first + from;
            self.generators[lane] =
                Generator::of(rows.words[..self.passes.words].iter().map(|row| row[from]));
            self.copy(rows, from, lane);
            self.len += 1;
        }
    }

    /// Settles all the lanes.
    pub(super) fn finish<F: Real>(&mut self, rows: &mut Rows, out: &mut [F]) {
        while self.len > FEW {
            self.round(rows, out);
        }
        for (lane, generator) in self.generators[..self.len].iter().enumerate() {
            let (at, own) = (TILE + lane, if rows.each { TILE + lane } else { 0 });
            let constants = rows.constants.each_ref().map(|row| row[own]);
            let words =
                from_fn(|word| if word < self.passes.words { rows.words[word][at] } else { 0 });
            let prepared = Prepared { constants, cases: self.cases };
            if let Some(value) = (self.passes.settle_one)(&prepared, words, *generator) {
                out[self.places[lane]] = F::narrow(value);
            }
        }
    }

    /// Tests every lane, and lets those that are rejected propose again. Few stay open.
    fn round<F: Real>(&mut self, rows: &mut Rows, out: &mut [F]) {
        let Passes { words, test, propose, .. } = *self.passes;
        rows.cases = self.cases;
        for (more, generator) in
            rows.values[TILE..].iter_mut().zip(&mut self.generators[..self.len])
        {
            *more = f64::from_bits(generator.next());
        }
        pad(rows.values, TILE + self.len);
        self.keep_picked(rows, test);
        if self.len == 0 {
            return;
        }

        for row in &mut rows.words[..words] {
            for (word, generator) in row[TILE..].iter_mut().zip(&mut self.generators[..self.len]) {
                *word = generator.next();
            }
        }
        let (places, len) = (self.places, self.len);
        self.keep_picked(rows, propose);
        for (&place, &value) in places[..len].iter().zip(&rows.values[TILE..]) {
            out[place] = F::narrow(value);
        }
    }

    /// Runs `pass` over the lanes, and keeps those that it picks.
    fn keep_picked(&mut self, rows: &mut Rows, pass: Pick) {
        let mut picked = [0; _];
        let picked = rows.run(self.passes, pass, self.engine, TILE..TILE + self.len, &mut picked);
        self.len = picked.len();
        for (lane, &column) in (0..OPEN).zip(picked) {
            let from = usize::from(column) % OPEN;
            self.places[lane] = self.places[from];
            self.generators[lane] = self.generators[from];
            self.copy(rows, TILE + from, lane);
        }
    }

    /// Gives `lane` the words and the constants of column `from`.
    #[inline(always)]
    fn copy(&self, rows: &mut Rows, from: usize, lane: usize) {
        rows.words[..self.passes.words].iter_mut().for_each(|row| row[TILE + lane] = row[from]);
        if rows.each {
            rows.constants.iter_mut().for_each(|row| row[TILE + lane] = row[from]);
        }
    }
}
