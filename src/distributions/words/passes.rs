//! The loops that run a distribution's vector code over columns of [`Rows`].

use core::marker::PhantomData;
use core::ops::Range;

use super::rows::{COLUMNS, Row, Rows, WIDEST};
use super::{Cases, Doubles, Formula, Law, MOST_WORDS, PARAMETERS, Prepared, Rule, one};
use crate::backend::Engine;
use crate::math::scalar::{lift, lower};
use crate::simd::{Job, Register, unrolled};

/// The registers that are interleaved to hide latency.
const N: usize = 4;

/// A pass over some columns, which sets a bit for each that it picks. It may pick padding too.
pub(super) type Pick = fn(Engine, &mut Rows, Range<usize>) -> Bits;
pub(super) type Bits = [u64; COLUMNS / 64];

/// A distribution with its types taken away, so that the drivers are compiled once for all.
pub(in crate::distributions) struct Passes {
    pub(in crate::distributions) names: &'static [&'static str],
    pub(in crate::distributions) rules: &'static [Rule],
    pub(in crate::distributions) words: usize,
    pub(super) normals: fn(Cases) -> u8,
    /// Deals the little-endian words of whole samples out to the rows.
    pub(super) deal: fn(Engine, &[u64], &mut [Row<u64>; MOST_WORDS]),
    /// Turns the parameters in the first rows of constants into constants, in that many columns.
    pub(super) prepare: fn(Engine, &mut Rows, usize),
    /// Writes values, and picks the lanes that are open.
    pub(super) propose: Pick,
    /// Picks the lanes that are rejected.
    pub(super) test: Pick,
    pub(super) prepare_one: fn([f64; PARAMETERS]) -> Prepared,
    pub(super) sample_one: fn(&Prepared, &[u64]) -> f64,
    pub(super) settle_one: fn(&Prepared, one::Words, one::Generator) -> Option<f64>,
}

impl Passes {
    pub(in crate::distributions) const fn of<L: Law>() -> Self {
        Self {
            names: L::NAMES,
            rules: L::RULES,
            words: L::Formula::WORDS,
            normals: L::Formula::normals,
            deal: deal::<L::Formula>,
            prepare: |engine, rows, len| engine.run(Prepare::<L>(rows, len, PhantomData)),
            propose: pick::<L::Formula, false>,
            test: pick::<L::Formula, true>,
            prepare_one: |[first, second]| {
                let ([a, b, c, d], cases) = L::constants([lift::<false, _>(first), lift(second)]);
                Prepared { constants: [lower(a), lower(b), lower(c), lower(d)], cases }
            },
            sample_one: one::sample::<L::Formula>,
            settle_one: one::settle::<L::Formula>,
        }
    }
}

/// Distributions differ in their names.
impl PartialEq for Passes {
    fn eq(&self, other: &Self) -> bool {
        self.names == other.names
    }
}

impl core::fmt::Debug for Passes {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.names.fmt(f)
    }
}

fn deal<K: Formula>(engine: Engine, drawn: &[u64], rows: &mut [Row<u64>; MOST_WORDS]) {
    engine.run(Deal::<K>(drawn, rows, PhantomData));
}

struct Deal<'a, K>(&'a [u64], &'a mut [Row<u64>; MOST_WORDS], PhantomData<K>);

impl<K: Formula> Job for Deal<'_, K> {
    type Output = ();
    const MAY_FUSE: bool = false;

    /// The compiler finds the shuffles.
    #[inline(always)]
    fn run<R: Register>(self, _: R) {
        let Self(drawn, rows, _) = self;
        for (at, words) in (0..COLUMNS).zip(drawn.chunks_exact(K::WORDS)) {
            unrolled!(word in ..K::WORDS => rows[word][at] = u64::from_le(words[word]));
        }
    }
}

struct Prepare<'a, 'b, L>(&'a mut Rows<'b>, usize, PhantomData<L>);

impl<L: Law> Job for Prepare<'_, '_, L> {
    type Output = ();
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let (constants, mut cases, mut at) = (&mut *self.0.constants, 0, 0);
        while at < self.1.min(COLUMNS - WIDEST) {
            let mut parameters = [Doubles::<R, N>::load(cpu, &constants[0][at..]); PARAMETERS];
            if L::NAMES.len() > 1 {
                parameters[1] = Doubles::load(cpu, &constants[1][at..]);
            }
            let (found, needed) = L::constants(parameters);
            unrolled!(row in ..super::CONSTANTS => found[row].store(&mut constants[row][at..]));
            cases |= needed;
            at += Doubles::<R, N>::LEN;
        }
        self.0.cases = cases;
    }
}

fn pick<K: Formula, const TEST: bool>(
    engine: Engine,
    rows: &mut Rows,
    columns: Range<usize>,
) -> Bits {
    engine.run(Picking::<K, TEST>(rows, columns, PhantomData))
}

struct Picking<'a, 'b, K, const TEST: bool>(&'a mut Rows<'b>, Range<usize>, PhantomData<K>);

impl<K: Formula, const TEST: bool> Job for Picking<'_, '_, K, TEST> {
    type Output = Bits;
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) -> Bits {
        let (Self(rows, Range { start: mut at, end }, _), mut picked) = (self, Bits::default());
        // A copy, which no store can be taken to change.
        let Rows { words, normals, constants, each, cases, values } = rows;
        let rows = Rows { words, normals, constants, each: *each, cases: *cases, values };
        let len = Doubles::<R, N>::LEN;
        while at < end.min(COLUMNS + 1 - len) {
            let given = rows.given::<R, N>(cpu, at);
            let done = if TEST {
                K::accepts(given, Doubles::load(cpu, &rows.values[at..]))
            } else {
                let proposal = K::propose(given);
                proposal.value.store(&mut rows.values[at..]);
                proposal.sure
            };
            picked[at / 64] |= (done.each_lane() ^ ((1 << len) - 1)) << (at % 64);
            at += len;
        }
        picked
    }
}
