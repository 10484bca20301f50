//! The checks that both algorithms make.

use super::inversion::Plan;
use crate::distributions::check_mu_sigma;
use crate::distributions::elementwise::{Elements, extremes};
use crate::error::{Cause, Value};
use crate::parameter::Parameter;
use crate::real::two_to;
use crate::{Error, Float};

/// The plan of an inversion, or why the parameters are refused.
#[inline(always)]
pub(super) fn checked_plan<F: Float>(
    parameters @ [mu, sigma, low, high]: [F; 4],
) -> Result<Plan, Error> {
    check_mu_sigma(mu, sigma)?;
    Error::require(!low.widen().is_nan(), "low", "a number", low)?;
    Error::require(!high.widen().is_nan(), "high", "a number", high)?;
    let (is_empty, no_mass) = (low >= high, sigma.widen() == 0.0 && !(low..=high).contains(&mu));
    let [mu, sigma, low, high] = parameters.map(Value::from);
    if is_empty {
        return Err(Cause::EmptyRange { low, high }.into());
    } else if no_mass {
        return Err(Cause::NoMass { mu, low, high }.into());
    }
    Plan::new::<F>(parameters.map(F::widen))
        .ok_or_else(|| Cause::TruncatedOverflow { mu, sigma, low, high }.into())
}

/// The refusals of [`checked_plan`], mostly without its set-up.
#[inline(always)]
pub(super) fn check<F: Float>([mu, sigma, low, high]: [F; 4]) -> Result<(), Error> {
    #[cold]
    #[inline(never)]
    fn in_full<F: Float>(parameters @ [mu, sigma, low, high]: [F; 4]) -> Result<(), Error> {
        let is_constant = sigma.widen() == 0.0 && (low..=high).contains(&mu) && low < high;
        if is_constant && mu.widen().is_finite() {
            Ok(())
        } else {
            checked_plan(parameters).map(drop)
        }
    }
    if is_moderate(mu, sigma, low, high) && low < high {
        Ok(())
    } else {
        in_full([mu, sigma, low, high])
    }
}

/// Whether `sigma` is positive, and the numbers are so small that no sample can overflow.
#[inline(always)]
fn is_moderate<F: Float>(mu: F, sigma: F, low: F, high: F) -> bool {
    let most = F::narrow(if F::SINGLE { two_to(118) } else { two_to(400) });
    F::narrow(mu.widen().abs()) <= most
        && sigma > F::default()
        && sigma <= most
        && low <= most
        && high >= -most
}

/// Whether every element is sure to pass [`check`].
#[inline]
pub(super) fn surely_valid<F: Float>(elements: &Elements<F>) -> bool {
    let [mu, sigma] = elements.extremes;
    let nearest = match elements.parameters {
        [_, _, Parameter::Each(lows), Parameter::Each(highs)] => F::nearest_bounds(lows, highs),
        [_, _, low, high] => {
            Some([extremes(low)[1], extremes(high)[0]]).filter(|[low, high]| low < high)
        }
    };
    nearest.is_some_and(|[low, high]| (0..2).all(|end| is_moderate(mu[end], sigma[end], low, high)))
}
