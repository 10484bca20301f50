//! The loops that run a distribution's vector code over columns of [`Rows`].

use core::marker::PhantomData;
use core::ops::Range;

use super::rows::{COLUMNS, Row, Rows, TILE, WIDEST, pad};
use super::{CONSTANTS, Formula, MOST_WORDS, Setup, SplitMix};
use crate::backend::Engine;
use crate::entries::normals_of_words;
use crate::simd::{Doubles, Job, Register, unrolled};

/// The registers that are interleaved to hide latency.
const N: usize = 4;

/// A bit for each column.
type Bits = [u64; COLUMNS / 64];
/// Room for a list of columns, and to write one more.
pub(super) type List = [u16; TILE + 1];

/// Deals the little-endian words of whole samples out to the rows.
pub(super) struct Deal<'a, K>(
    pub(super) &'a [u64],
    pub(super) &'a mut [Row<u64>; MOST_WORDS],
    pub(super) PhantomData<K>,
);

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

/// Writes the next word of each generator.
pub(super) struct Advance<'a>(pub(super) &'a mut [SplitMix], pub(super) &'a mut [u64]);

impl Job for Advance<'_> {
    type Output = ();
    const MAY_FUSE: bool = false;

    /// The compiler vectorises it.
    #[inline(always)]
    fn run<R: Register>(self, _: R) {
        for (generator, word) in self.0.iter_mut().zip(self.1) {
            *word = generator.next();
        }
    }
}

/// Turns the parameters in the first rows of constants into constants, in that many columns, and
/// finds their cases.
pub(super) struct Derive<'a, 'b, L>(
    pub(super) &'a mut Rows<'b>,
    pub(super) usize,
    pub(super) PhantomData<L>,
);

impl<L: Setup> Job for Derive<'_, '_, L> {
    type Output = ();
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let (constants, mut cases, mut at) = (&mut *self.0.constants, 0, 0);
        while at < self.1.min(COLUMNS - WIDEST) {
            let mut parameters = [Doubles::<R, N>::new([cpu; N]); CONSTANTS];
            unrolled!(row in ..L::PARAMETERS => parameters[row] = Doubles::load(cpu, &constants[row][at..]));
            let (found, needed) = L::constants(parameters);
            if const { L::DERIVES } {
                unrolled!(row in ..CONSTANTS => found[row].store(&mut constants[row][at..]));
            }
            cases |= needed;
            at += Doubles::<R, N>::LEN;
        }
        self.0.cases = cases;
    }
}

/// Writes the proposals of `columns` to the values, and lists the columns that are not sure.
#[inline]
pub(super) fn propose<'a, K: Formula>(
    engine: Engine,
    rows: &mut Rows,
    columns: Range<usize>,
    list: &'a mut List,
) -> &'a [u16] {
    if K::is_a_retry(rows.cases) {
        return propose::<K::Retry>(engine, rows, columns, list);
    }
    complete::<K>(engine, rows, columns.clone());
    listed(engine.run(Pass::<K, false>(rows, columns.clone(), PhantomData)), columns, list)
}

/// Lists those of `columns` that the full test rejects. The values hold their further words.
#[inline]
pub(super) fn test<'a, K: Formula>(
    engine: Engine,
    rows: &mut Rows,
    columns: Range<usize>,
    list: &'a mut List,
) -> &'a [u16] {
    pad(rows.values, columns.end);
    complete::<K>(engine, rows, columns.clone());
    listed(engine.run(Pass::<K, true>(rows, columns.clone(), PhantomData)), columns, list)
}

/// Writes all else that a pass over `columns` reads: the padding, and the normals.
#[inline]
fn complete<K: Formula>(engine: Engine, rows: &mut Rows, Range { start, end }: Range<usize>) {
    let padded = start..end.next_multiple_of(WIDEST);
    if padded.end > end {
        rows.words[..K::WORDS].iter_mut().for_each(|row| pad(row, end));
        if rows.shared.is_none() {
            rows.constants.iter_mut().for_each(|row| pad(row, end));
        }
    }
    let wanted = K::normals(rows.cases);
    for word in (0..K::WORDS).filter(|word| wanted >> word & 1 == 1) {
        let (words, normals) = (&rows.words[word], &mut rows.normals[word]);
        normals_of_words(engine, &words[padded.clone()], &mut normals[padded.clone()]);
    }
}

/// Those of `columns` whose bit is set, in order.
#[inline]
fn listed(all_bits: Bits, Range { start, end }: Range<usize>, list: &mut List) -> &[u16] {
    let mut count = 0;
    for first in (start..end).step_by(64) {
        let mut bits = all_bits[first / 64] & u64::MAX >> (first + 64).saturating_sub(end);
        // Four at a time, whether they are there or not, which helps the branch predictor.
        loop {
            for _ in 0..4 {
                list[count] = first as u16 + bits.trailing_zeros() as u16;
                count += usize::from(bits != 0);
                bits &= bits.wrapping_sub(1);
            }
            if bits == 0 {
                break;
            }
        }
    }
    &list[..count]
}

/// Proposes, or tests. It sets the bit of each column that does not stand, and maybe of padding.
struct Pass<'a, 'b, K, const TEST: bool>(&'a mut Rows<'b>, Range<usize>, PhantomData<K>);

impl<K: Formula, const TEST: bool> Job for Pass<'_, '_, K, TEST> {
    type Output = Bits;
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) -> Bits {
        // The loop stands twice, so that each knows where its constants are.
        match self.0.shared {
            Some(shared) => self.run_with(cpu, Some(shared)),
            None => self.run_with(cpu, None),
        }
    }
}

impl<K: Formula, const TEST: bool> Pass<'_, '_, K, TEST> {
    #[cfg_attr(optimised, inline(always))]
    fn run_with<R: Register>(self, cpu: R, shared: Option<[f64; CONSTANTS]>) -> Bits {
        let (Self(rows, Range { start: mut at, end }, _), mut failed) = (self, Bits::default());
        // A local copy, so that the compiler knows that no store aliases it.
        let Rows { words, normals, constants, cases, values, .. } = rows;
        let rows = Rows { words, normals, constants, shared, cases: *cases, values };
        let len = Doubles::<R, N>::LEN;
        while at < end.min(COLUMNS + 1 - len) {
            let inputs = rows.inputs::<R, N>(cpu, at);
            let stands = if TEST {
                K::accepts(inputs, Doubles::load(cpu, &rows.values[at..]))
            } else {
                let proposal = K::propose(inputs);
                proposal.value.store(&mut rows.values[at..]);
                proposal.sure
            };
            failed[at / 64] |= (stands.each_lane() ^ ((1 << len) - 1)) << (at % 64);
            at += len;
        }
        failed
    }
}
