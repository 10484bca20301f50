//! The four parameters, as rejection reads them.

use crate::distributions::rejection::Inputs;
use crate::simd::{Doubles, Register, rare};

#[derive(Clone, Copy)]
pub(super) struct Interval<T> {
    pub(super) mu: T,
    pub(super) sigma: T,
    pub(super) low: T,
    pub(super) high: T,
}

impl<T> From<[T; 4]> for Interval<T> {
    #[cfg_attr(optimised, inline(always))]
    fn from([mu, sigma, low, high]: [T; 4]) -> Self {
        Self { mu, sigma, low, high }
    }
}

impl<R: Register, const N: usize> Interval<Doubles<R, N>> {
    /// The intervals whose parameters are the constants of `inputs`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn of(inputs: Inputs<R, N>) -> Self {
        [inputs.constant(0), inputs.constant(1), inputs.constant(2), inputs.constant(3)].into()
    }

    /// `x`, unless rounding has put it outside. Adding 0 turns -0 into 0, so that all CPUs agree.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn clamp(self, x: Doubles<R, N>) -> Doubles<R, N> {
        // Alone, a sample is faster with a branch that is predicted than with two selects.
        if N == 1 {
            if (x.greater(self.low) & x.less(self.high)).all() {
                return x + 0.0;
            }
            rare();
        }
        x.max(self.low).min(self.high) + 0.0
    }
}
