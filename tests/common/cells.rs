//! Testing a distribution in cells that reach both tails. `tools/cells.py` wrote them.

use super::checks::{Check, chi_square_p, count_p};
use super::table;

pub const GAMMA: &str = include_str!("../fixtures/gamma.txt");
pub const STUDENT_T: &str = include_str!("../fixtures/student-t.txt");
pub const TRUNCATED: &str = include_str!("../fixtures/truncated-cells.txt");

/// The most cells, and the groups that they are put in to look at pairs.
const CELLS: usize = 64;
const GROUPS: usize = 4;

/// Counts of the samples of one distribution.
pub struct Cells {
    pub parameters: Vec<f64>,
    /// The upper edges, padded with NaN, and the chance below each.
    edges: [f64; CELLS],
    below: Vec<f64>,
    /// By the cell of a sample and that of the next; no sample is in two pairs.
    pairs: Vec<[u64; CELLS]>,
}

impl Cells {
    /// Empty cells for each set of parameters in a fixture.
    pub fn all(fixture: &str) -> Vec<Self> {
        let rows: Vec<_> = table(fixture).collect();
        let (edge, chance) = (rows[0].len() - 2, rows[0].len() - 1);
        let cells = |rows: &[Vec<f64>]| Self {
            parameters: rows[0][..edge].to_vec(),
            edges: std::array::from_fn(|at| rows.get(at).map_or(f64::NAN, |row| row[edge])),
            below: [0.0]
                .into_iter()
                .chain(rows.iter().map(|row| row[chance]))
                .chain([1.0])
                .collect(),
            pairs: vec![[0; CELLS]; CELLS],
        };
        rows.chunk_by(|a, b| a[..edge] == b[..edge]).map(cells).collect()
    }

    pub fn of(fixture: &str, parameters: &[f64]) -> Option<Self> {
        Self::all(fixture).into_iter().find(|cells| cells.parameters == parameters)
    }

    pub fn count(&mut self, samples: &[f64]) {
        assert!(!samples.iter().any(|x| x.is_nan()));
        for pair in samples.as_chunks::<2>().0 {
            let [first, second] = pair.map(|x| {
                let step =
                    |cell: usize, by: usize| cell + by * usize::from(self.edges[cell + by - 1] < x);
                [32, 16, 8, 4, 2, 1].into_iter().fold(0, step)
            });
            self.pairs[first][second] += 1;
        }
    }

    /// The count below each edge, the cells where 50 samples are expected, and successive pairs.
    pub fn checks(&self) -> Vec<Check> {
        let (len, below) = (self.below.len() - 1, &self.below);
        let of_cell = |cell: usize| {
            (0..len).map(|other| self.pairs[cell][other] + self.pairs[other][cell]).sum()
        };
        let counts: Vec<u64> = (0..len).map(of_cell).collect();
        let (n, sum) =
            (counts.iter().sum::<u64>() as f64, |from, to| counts[from..to].iter().sum());
        let tail = |edge: usize| match below[edge] {
            p if p < 0.5 => count_p(sum(0, edge), n, p),
            p => count_p(sum(edge, len), n, 1.0 - p),
        };
        let wide =
            |&edge: &usize| edge % len == 0 || below[edge].min(1.0 - below[edge]) * n >= 50.0;
        let kept: Vec<usize> = (0..=len).filter(wide).collect();
        let merged: Vec<u64> = kept.windows(2).map(|ends| sum(ends[0], ends[1])).collect();

        let group =
            |cell: usize| ((below[cell] + 1e-6) * GROUPS as f64).min(GROUPS as f64 - 1.0) as usize;
        let (mut chances, mut pairs) = ([0.0; GROUPS], [[0; GROUPS]; GROUPS]);
        for first in 0..len {
            chances[group(first)] += below[first + 1] - below[first];
            (0..len)
                .for_each(|second| pairs[group(first)][group(second)] += self.pairs[first][second]);
        }
        let chance = |at: usize| chances[at / GROUPS] * chances[at % GROUPS];
        let possible: Vec<usize> = (0..GROUPS * GROUPS).filter(|&at| chance(at) > 0.0).collect();
        let pairs: Vec<u64> = possible.iter().map(|&at| pairs.as_flattened()[at]).collect();
        vec![
            Check::of("tails", (1..len).map(tail)),
            Check::of("cells", [chi_square_p(&merged, |at| below[kept[at + 1]] - below[kept[at]])]),
            Check::of("pairs", [chi_square_p(&pairs, |at| chance(possible[at]))]),
        ]
    }
}
