//! The four parameters, as numbers, as vectors or as rows in memory.

use crate::simd::{Register, Vector};

#[derive(Clone, Copy)]
pub(super) struct Interval<T> {
    pub(super) mu: T,
    pub(super) sigma: T,
    pub(super) low: T,
    pub(super) high: T,
}

impl<T> From<[T; 4]> for Interval<T> {
    #[inline(always)]
    fn from([mu, sigma, low, high]: [T; 4]) -> Self {
        Self { mu, sigma, low, high }
    }
}

impl<const LEN: usize> Interval<&[f64; LEN]> {
    /// The intervals from column `at` on.
    #[inline(always)]
    pub(super) fn load<R: Register, const N: usize>(
        self,
        cpu: R,
        at: usize,
    ) -> Interval<Vector<f64, R, N>> {
        Interval {
            mu: Vector::load(cpu, &self.mu[at..]),
            sigma: Vector::load(cpu, &self.sigma[at..]),
            low: Vector::load(cpu, &self.low[at..]),
            high: Vector::load(cpu, &self.high[at..]),
        }
    }
}
