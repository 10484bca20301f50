//! The truncated normal distribution.

mod interval;
mod inversion;

use core::marker::PhantomData;

use super::{Distribution, OfWords, PASS_LEN, Recipe, Takes, check_mu_sigma};
use crate::error::{Cause, Value};
use crate::kernels::draw::signed_of_word;
use crate::loops::fill::Scale;
use crate::position::{Position, Source};
use crate::real::two_to;
use crate::{Error, Float};
use inversion::Plan;
pub(super) use inversion::fill_each;

/// A normal distribution restricted to `[low, high]`.
///
/// It is sampled by inverse transform and rejects nothing, so the time is bounded however narrow
/// or far out the interval is. Where a bound is infinite, the samples reach at least as far into
/// that tail as the plain normal's do.
///
/// It is also a distribution for `rand`, whose samples are the same on every CPU.
///
/// ```
/// use simd_normal::{Sampler, TruncatedNormal};
///
/// let far_tail = TruncatedNormal::new(0.0, 1.0, 40.0, f64::INFINITY)?;
/// let mut buf = [0.0; 100];
/// Sampler::new(42).fill_with(&mut buf, &far_tail);
/// assert!(buf.iter().all(|x| (40.0..42.0).contains(x)));
/// # Ok::<(), simd_normal::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TruncatedNormal<F> {
    plan: Plan,
    float: PhantomData<F>,
}

impl<F: Float> TruncatedNormal<F> {
    /// The normal with mean `mu` and deviation `sigma`, given that it lies
    /// between `low` and `high`. Either bound may be infinite. A `sigma` of 0
    /// gives `mu`.
    ///
    /// # Errors
    ///
    /// If `mu` or `sigma` is NaN or infinite, if `sigma` is negative, if a bound
    /// is NaN, if `low` is not below `high`, if `sigma` is 0 and `mu` is out of
    /// bounds, or if a sample could overflow.
    pub fn new(mu: F, sigma: F, low: F, high: F) -> Result<Self, Error> {
        check_mu_sigma(mu, sigma)?;
        check_bounds(low, high)?;
        let no_mass = sigma.widen() == 0.0 && !(low..=high).contains(&mu);
        let parameters = [mu, sigma, low, high];
        let [mu, sigma, low, high] = parameters.map(Value::from);
        if no_mass {
            return Err(Cause::NoMass { mu, low, high }.into());
        }
        let plan = Plan::new::<F>(parameters.map(F::widen)).ok_or(Cause::TruncatedOverflow {
            mu,
            sigma,
            low,
            high,
        })?;
        Ok(Self { plan, float: PhantomData })
    }
}

/// Whether `TruncatedNormal::new` is sure to take these, found out without its set-up.
#[inline]
pub(super) fn plainly_valid<F: Float>(parameters: [F; 4]) -> bool {
    // With a mean and a deviation up to this, no sample can overflow.
    let most = if F::SINGLE { two_to(118) } else { two_to(400) };
    let [mu, sigma, low, high] = parameters.map(F::widen);
    let has_mass = sigma > 0.0 || sigma == 0.0 && (low..=high).contains(&mu);
    mu.abs() <= most && has_mass && sigma <= most && low < high && low <= most && high >= -most
}

/// The checks that need no other parameter.
pub(super) fn check_bounds<F: Float>(low: F, high: F) -> Result<(), Error> {
    Error::require(!low.widen().is_nan(), "low", "a number", low)?;
    Error::require(!high.widen().is_nan(), "high", "a number", high)?;
    if low < high {
        Ok(())
    } else {
        Err(Cause::EmptyRange { low: Value::from(low), high: Value::from(high) }.into())
    }
}

impl<F: Float> Distribution<F> for TruncatedNormal<F> {}

impl<F: Float> Recipe<F> for TruncatedNormal<F> {
    fn takes(&self) -> Takes {
        Takes::Value(Source::Signed)
    }

    fn draw_into(&self, position: &mut Position, _: usize, buf: &mut [F]) {
        for chunk in buf.chunks_mut(PASS_LEN) {
            F::fill_from(position, Source::Signed, Scale::identity(), chunk);
            self.plan.invert(position.engine, chunk);
        }
    }
}

borrowed!(TruncatedNormal<F>);

impl<F: Float> OfWords<F, 1> for TruncatedNormal<F> {
    #[inline]
    fn of_words(&self, [word]: [u64; 1]) -> F {
        self.plan.sample(signed_of_word::<F>(word))
    }
}
