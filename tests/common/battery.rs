//! Statistical tests on a stream of standard normals, in constant memory.
//!
//! With those of `tails.rs`, `overhang.rs` and `cells.rs`, the checks are:
//!
//! | Check | What it examines |
//! | --- | --- |
//! | moments | the first four, as Hermite polynomials |
//! | chi-square | 1,024 bins of about equal probability; too even a spread fails too |
//! | tail counts | the count beyond each half σ up to 9.5σ, on each side |
//! | two dimensions | 64 × 64 bins, for neighbours and for the two values of a pair |
//! | lags, lanes and pairs | the correlation of z, and of z², at lags 1 to 64 and for each place in a block |
//! | forced tail | the tail's shape out to 9σ, with the uniforms forced below each power of two in turn |
//! | wedges, cap and tail | the mass and shape of each, with the ziggurat's rare path forced |
//! | repeats | that f64 samples repeat no more often than 53 random bits would |
//! | cells | for gamma and t at shapes from 0.001 to 1e12, and for truncated normals on each side of each seam, counts in cells that reach both ends; also with the rare path forced |

use std::sync::LazyLock;

use wide::f32x8;

use super::Real;
use super::checks::{Check, at_least_p, chi_square_p, count_p, sum_p, upper_tail};

/// The samples that are drawn and examined at once.
pub const CHUNK: usize = 2048;

/// The histogram's cells to a deviation, and how many deviations it covers each way.
const FINE: usize = 4096;
const REACH: usize = 10;
const CELLS: usize = 2 * REACH * FINE;
/// The bins of about equal probability in one dimension, and along each of two.
const BINS: usize = 1024;
const SIDE: usize = 64;
const LAGS: usize = 64;
/// Correlations are kept apart for each place in the longest block. So every pair
/// of lanes has its own, and so have the two values of a pair.
pub const PLACES: usize = 32;

/// The chance of a value below each cell's lower edge, and below the last one's upper.
static BELOW: LazyLock<Vec<f64>> = LazyLock::new(|| {
    (0..=CELLS).map(|cell| upper_tail(REACH as f64 - cell as f64 / FINE as f64)).collect()
});

/// For each cell its bin, and the exact chance of each bin.
fn binning(bins: usize) -> (Vec<u16>, Vec<f64>) {
    let (mut bin_of, mut chances) = (Vec::new(), vec![0.0; bins]);
    for edges in BELOW.windows(2) {
        let bin = ((edges[0] * bins as f64) as usize).min(bins - 1);
        bin_of.push(bin as u16);
        chances[bin] += edges[1] - edges[0];
    }
    (bin_of, chances)
}

/// Sums of `x[i] * x[i - lag]`, for each lag and each place of `i`.
pub struct Correlations {
    /// The end of the chunk before, this one, and a row of padding.
    window: Vec<f32>,
    pub sums: [[f64; PLACES]; LAGS],
}

impl Correlations {
    pub fn new() -> Self {
        Self { window: vec![0.0; LAGS + CHUNK + 8], sums: [[0.0; PLACES]; LAGS] }
    }

    pub fn add(&mut self, values: impl Iterator<Item = f32>) {
        self.window.copy_within(CHUNK..CHUNK + LAGS, 0);
        self.window[LAGS..].iter_mut().zip(values).for_each(|(to, value)| *to = value);
        let row =
            |values: &[f32], at: usize| f32x8::from_array(values[at..][..8].try_into().unwrap());
        // A row that lies `near + 1` back from one place lies `near + 1 + 16k` back
        // from a later one, so each unaligned load serves four lags. Rows of eight
        // keep all of this in the 16 registers of AVX2.
        for near in 0..16 {
            for first in [0, 8] {
                let (now, past) = (LAGS + first, LAGS + first - near - 1);
                let blocks = |from| self.window[from..][..CHUNK].as_chunks::<PLACES>().0;
                let mut sums = [[f32x8::ZERO; 2]; LAGS / 16];
                let mut rows = [16, 32, 48, 48, 48].map(|back| row(&self.window, past - back));
                for (now, past) in blocks(now).iter().zip(blocks(past)) {
                    rows = [row(past, 16), row(past, 0), rows[0], rows[1], rows[2]];
                    for (k, sums) in sums.iter_mut().enumerate() {
                        sums[0] = row(now, 0).mul_add(rows[k + 1], sums[0]);
                        sums[1] = row(now, 16).mul_add(rows[k], sums[1]);
                    }
                }
                for (k, sums) in sums.into_iter().enumerate() {
                    for (half, sums) in sums.into_iter().enumerate() {
                        let totals = &mut self.sums[near + 16 * k][first + 16 * half..][..8];
                        (0..8).for_each(|lane| totals[lane] += f64::from(sums.to_array()[lane]));
                    }
                }
            }
        }
    }

    fn checks(&self, names: [&'static str; 2], n: f64, variance: f64) -> [Check; 2] {
        let by_lag = self.sums.iter().map(|sums| sum_p(sums.iter().sum(), n, variance));
        let by_place =
            self.sums.iter().flatten().map(|&sum| sum_p(sum, n / PLACES as f64, variance));
        [Check::of(names[0], by_lag), Check::of(names[1], by_place)]
    }
}

pub struct Battery {
    n: u64,
    /// Sums of the Hermite polynomials of degree 1 to 4, whose means are 0.
    hermite: [f64; 4],
    cells: Vec<u64>,
    side_of: Vec<u16>,
    /// Neighbours, and values half a block apart: the pairs of polar and of Box–Muller.
    squares: [Vec<u64>; 2],
    correlations: [Correlations; 2],
}

impl Battery {
    /// Examines `chunks` chunks from `fill`.
    pub fn run<F: Real>(chunks: u64, mut fill: impl FnMut(&mut [F])) -> Self {
        let mut battery = Self {
            n: chunks * CHUNK as u64,
            hermite: [0.0; 4],
            cells: vec![0; CELLS],
            side_of: binning(SIDE).0,
            squares: [(); 2].map(|()| vec![0; SIDE * SIDE]),
            correlations: [Correlations::new(), Correlations::new()],
        };
        let mut buf = [F::default(); CHUNK];
        for _ in 0..chunks {
            fill(&mut buf);
            battery.add_moments(&buf);
            battery.add_counts(&buf);
            let singles = || buf.iter().map(|z| z.get() as f32);
            battery.correlations[0].add(singles());
            battery.correlations[1].add(singles().map(|z| z * z - 1.0));
        }
        battery
    }

    fn add_moments<F: Real>(&mut self, buf: &[F; CHUNK]) {
        let mut sums = [[0.0; 16]; 4];
        for row in buf.as_chunks::<16>().0 {
            for (lane, z) in row.iter().map(|z| z.get()).enumerate() {
                let square = z * z;
                sums[0][lane] += z;
                sums[1][lane] += square - 1.0;
                sums[2][lane] += z * (square - 3.0);
                sums[3][lane] += square * (square - 6.0) + 3.0;
            }
        }
        self.hermite
            .iter_mut()
            .zip(sums)
            .for_each(|(total, sums)| *total += sums.iter().sum::<f64>());
    }

    fn add_counts<F: Real>(&mut self, buf: &[F; CHUNK]) {
        // Adding 2^52 rounds to a whole number, which the low bits then hold. The
        // offset makes that the floor, even for an `f32` that is exactly on an edge.
        let offset = (REACH * FINE) as f64 - 0.5 + 1e-9;
        let cells = buf.map(|z| (z.get() * FINE as f64 + offset + 2_f64.powi(52)).to_bits() as u32);
        let mut sides = [0; CHUNK];
        for (side, cell) in sides.iter_mut().zip(cells) {
            self.cells[cell as usize] += 1;
            *side = self.side_of[cell as usize];
        }
        for (square, apart) in self.squares.iter_mut().zip([1, 512 / F::BITS as usize]) {
            for pair in 0..CHUNK / 2 {
                let first = pair + (pair & !(apart - 1));
                square[usize::from(sides[first]) * SIDE + usize::from(sides[first + apart])] += 1;
            }
        }
    }

    /// The samples below `-halves / 2` and above `halves / 2` deviations.
    pub fn beyond(&self, halves: usize) -> [u64; 2] {
        let cells = CELLS / 2 - halves * FINE / 2;
        [&self.cells[..cells], &self.cells[CELLS - cells..]].map(|tail| tail.iter().sum())
    }

    pub fn checks(&self) -> Vec<Check> {
        let n = self.n as f64;
        let moments =
            self.hermite.iter().zip([1.0, 2.0, 6.0, 24.0]).map(|(&sum, v)| sum_p(sum, n, v));
        let (bin_of, chances) = binning(BINS);
        let mut bins = vec![0; BINS];
        bin_of.iter().zip(&self.cells).for_each(|(&bin, count)| bins[usize::from(bin)] += count);
        let tails = (0..2 * REACH).flat_map(|halves| {
            self.beyond(halves).map(|count| count_p(count, n, upper_tail(halves as f64 / 2.0)))
        });
        let sides = binning(SIDE).1;
        let square =
            |counts: &Vec<u64>| chi_square_p(counts, |bin| sides[bin / SIDE] * sides[bin % SIDE]);

        let mut checks = vec![
            Check::of("moments", moments),
            Check::of("chi-square", [chi_square_p(&bins, |bin| chances[bin])]),
            Check::of("tail counts", tails),
            Check::of("two dimensions", self.squares.iter().map(square)),
        ];
        checks.extend(self.correlations[0].checks(["lags of z", "lanes and pairs of z"], n, 1.0));
        checks.extend(self.correlations[1].checks(["lags of z²", "lanes and pairs of z²"], n, 4.0));
        checks
    }
}

/// That `values` repeat no more often than 53 random bits would; and the repeats.
pub fn repeats(mut values: Vec<u64>) -> (Check, u64) {
    values.sort_unstable();
    let count = values.windows(2).filter(|pair| pair[0] == pair[1]).count() as u64;
    let pairs = (values.len() as f64).powi(2) / 2.0;
    (Check::of("repeats", [at_least_p(count, pairs / 2_f64.powi(53))]), count)
}
