//! Which covariances are taken, and what a refusal says.
//!
//! Rounding comes in two kinds, and either excuses a defect. Differences of large numbers, as in a
//! posterior, are off relative to the whole matrix. Printed or narrowed entries are off relative to
//! their own variances.

use alloc::vec::Vec;

use super::given::{Given, rounding};
use super::lower::Lower;
use super::memory::OrNoMemory;
use super::spectrum::{Search, dot, largest_eigenvalue};
use crate::error::{BadMatrix, Size};
use crate::real::{Real, two_to};

/// Covers the error of the estimated largest eigenvalue.
const MARGIN: f64 = 1.25;
/// Correlations that are further off than this are more likely wrong than rough.
const ROUGH: f64 = 0.1;

/// A finite matrix that is not clearly definite, in both of the scales that it is judged in.
pub(super) struct Judge<'a> {
    pub(super) given: Given<'a>,
    pub(super) deviations: Vec<f64>,
    /// Its mean with its transpose, in units of about its largest entry.
    pub(super) whole: Lower,
    pub(super) unit: f64,
    /// In those units, the defect that is put down to rounding.
    noise: f64,
    /// Those of a component with no variance are 0. There are none if such a component has more than
    /// noise in its row, or if a correlation is far beyond 1.
    pub(super) correlations: Option<Lower>,
    /// How far a correlation may be off.
    allowed: f64,
    offers_tolerance: bool,
}

impl<'a> Judge<'a> {
    /// Refuses a covariance that is not finite or not symmetric, unless it is known to be both.
    pub(super) fn new(
        given: Given<'a>,
        tolerance: Option<f64>,
        is_sound: bool,
    ) -> Result<Self, BadMatrix> {
        if !is_sound {
            given.check_entries("covariance")?;
        }
        let judge = Self::of_finite(given, tolerance)?;
        match (!is_sound).then(|| judge.asymmetry(1.0)).flatten() {
            None => Ok(judge),
            Some((row, column)) => {
                let (value, mirror) = (given.value(row, column), given.value(column, row));
                let rough =
                    judge.offers_tolerance && judge.asymmetry(ROUGH / judge.allowed).is_none();
                Err(BadMatrix::Asymmetric { row, column, value, mirror, rough })
            }
        }
    }

    pub(super) fn of_finite(given: Given<'a>, tolerance: Option<f64>) -> OrNoMemory<Self> {
        let (n, deviations) = (given.n, given.deviations());
        // The entries were rounded once more to be stored. The upper limit keeps sums finite.
        let allowed =
            tolerance.unwrap_or(0.0).clamp(rounding(given.single), 1e9) + 4.0 * given.epsilon();
        let mut whole = given.averaged(&deviations)?.0;
        let power = f64::from_bits(whole.largest().to_bits() & f64::EXPONENT_MASK);
        let (mut correlations, unit) = (whole.copy()?, power.clamp(two_to(-1022), two_to(1022)));
        let divisors: Vec<f64> =
            deviations.iter().map(|&each| if each > 0.0 { each } else { f64::INFINITY }).collect();
        correlations.divide(&divisors);
        whole.lines.as_flattened_mut().iter_mut().for_each(|entry| *entry *= 1.0 / unit);
        let share = if given.single { 32.0 } else { 4096.0 } * given.epsilon();
        let noise = MARGIN * share * largest_eigenvalue(&whole);
        let is_noise = |i: usize| {
            let row: Vec<f64> = (0..n).map(|j| whole.get(i.max(j), i.min(j))).collect();
            dot(&row, &row) <= noise * noise
        };
        let has_correlations = (0..n).filter(|&i| deviations[i] == 0.0).all(is_noise)
            && correlations.largest() <= 1.0 + allowed.max(ROUGH);
        let (correlations, offers_tolerance) =
            (has_correlations.then_some(correlations), tolerance.is_some());
        Ok(Self { given, deviations, whole, unit, noise, correlations, allowed, offers_tolerance })
    }

    /// The first entry that is further from its mean with its mirror image than both the noise and
    /// so many `times` what a correlation may be off.
    pub(super) fn asymmetry(&self, times: f64) -> Option<(usize, usize)> {
        let (given, deviations) = (self.given, &self.deviations);
        (0..given.n).flat_map(|i| (0..i).map(move |j| (i, j))).find(|&(i, j)| {
            let off = (given.get(i, j) / 2.0 - given.get(j, i) / 2.0).abs();
            off > self.noise * self.unit
                && off > times * self.allowed * deviations[i] * deviations[j]
        })
    }

    /// Refuses the matrix, or else tells whether its defect is within the noise of the whole.
    pub(super) fn verdict(&self) -> Result<bool, BadMatrix> {
        let mut search = Search::new(&self.whole, self.noise);
        let Some((_, direction)) = search.next()? else { return Ok(true) };
        let start = direction.iter().zip(&self.deviations).map(|(x, deviation)| x * deviation);
        let Err(least) = self.judge_correlations(Some(start.collect()))? else { return Ok(false) };
        while search.next()?.is_some() {}
        let variance = |i: usize| self.whole.get(i, i);
        let lowest = (0..self.given.n).min_by(|&a, &b| variance(a).total_cmp(&variance(b)));
        Err(BadMatrix::Indefinite {
            jitter: (search.shift * self.unit).into(),
            negative: lowest
                .filter(|&i| variance(i) < -self.noise)
                .map(|i| (i, self.given.value(i, i))),
            tolerance: self.advice(least)?,
        })
    }

    /// A tolerance that is sure to do, if the caller can give one and it is small.
    fn advice(&self, mut defect: f64) -> OrNoMemory<Option<Size>> {
        while let Some(correlations) = &self.correlations
            && self.offers_tolerance
            && defect <= ROUGH
        {
            let Some((more, _)) = Search::new(correlations, 1.04 * defect).next()? else {
                return Ok(Some((1.05 * defect).into()));
            };
            defect = more.max(1.04 * defect);
        }
        Ok(None)
    }

    pub(super) fn correlations_are_near(&self) -> OrNoMemory<bool> {
        Ok(self.judge_correlations(None)?.is_ok())
    }

    /// An error if some correlation is sure to be further than is allowed from those of every valid
    /// matrix. It holds a bound below their defect. `start` is a direction that may show this at once.
    fn judge_correlations(&self, start: Option<Vec<f64>>) -> OrNoMemory<Result<(), f64>> {
        let Some(correlations) = &self.correlations else { return Ok(Err(f64::INFINITY)) };
        let mut search = Search::new(correlations, self.allowed);
        let (excess, n) = (correlations.largest() - 1.0, self.given.n as f64);
        let mut found = start.map(|start| search.refined(start));
        loop {
            // Moving the correlations by d moves v'Rv by at most d times the sum of |v_i v_j|.
            if let Some((defect, v)) = found {
                let sum: f64 = v.iter().map(|entry| entry.abs()).sum();
                if excess > self.allowed
                    || defect > self.allowed * (sum * sum - 1.0) + 4.0 * n * f64::EPSILON
                {
                    return Ok(Err(defect.max(excess)));
                }
            }
            found = search.next()?;
            if found.is_none() {
                return Ok(Ok(()));
            }
        }
    }
}
