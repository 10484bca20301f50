//! The checks that both algorithms make.

use crate::distributions::check_mu_sigma;
use crate::distributions::elementwise::{Elements, extremes};
use crate::error::{Cause, Value};
use crate::math::scalar::unfused::sqrt;
use crate::parameter::Parameter;
use crate::position::REACH;
use crate::real::two_to;
use crate::{Error, Float};

#[inline(always)]
pub(super) fn check<F: Float>([mu, sigma, low, high]: [F; 4]) -> Result<(), Error> {
    if is_moderate(mu, sigma, low, high) && low <= high {
        Ok(())
    } else {
        in_full(mu, sigma, low, high)
    }
}

/// The parameters come one by one, since copying an array of them would stall on store forwarding.
#[cold]
#[inline(never)]
fn in_full<F: Float>(mu: F, sigma: F, low: F, high: F) -> Result<(), Error> {
    let parameters = [mu, sigma, low, high];
    check_mu_sigma(mu, sigma)?;
    Error::require(!low.widen().is_nan(), "low", "a number", low)?;
    Error::require(!high.widen().is_nan(), "high", "a number", high)?;
    let is_constant = sigma.widen() == 0.0;
    let (is_crossed, no_mass) = (low > high, is_constant && !(low..=high).contains(&mu));
    Error::require(is_crossed || low.widen() < f64::INFINITY, "low", "below infinity", low)?;
    Error::require(
        is_crossed || high.widen() > f64::NEG_INFINITY,
        "high",
        "above minus infinity",
        high,
    )?;
    let [mu, sigma, low, high] = parameters.map(Value::from);
    if is_crossed {
        Err(Cause::CrossedBounds { low, high }.into())
    } else if no_mass {
        Err(Cause::NoMass { mu, low, high }.into())
    } else if !is_constant && can_overflow::<F>(parameters.map(F::widen)) {
        Err(Cause::TruncatedOverflow { mu, sigma, low, high }.into())
    } else {
        Ok(())
    }
}

/// Whether a sample could overflow, or its distance from the mean, where it may be measured from there.
fn can_overflow<F: Float>([mu, sigma, low, high]: [f64; 4]) -> bool {
    // Halves, so that no difference overflows.
    let (nearest, most) = (mu.clamp(low, high), F::LARGEST / 2.0);
    let start = (nearest / 2.0 - mu / 2.0).abs() / sigma * 2.0;
    // So many deviations on, the density has fallen as far as a plain normal's has at its end.
    let tail = REACH * REACH / (start + sqrt(start * start + REACH * REACH));
    let reach = sigma * (tail / 2.0);
    let ends = [(nearest / 2.0 - reach).max(low / 2.0), (nearest / 2.0 + reach).min(high / 2.0)];
    // Both algorithms measure these intervals from a bound.
    let is_local = start > 17.0 || (ends[1] - ends[0]) / sigma * 2.0 < (2.0 + start) / 17.0;
    ends.into_iter().any(|end| end.abs() > most || !is_local && (end - mu / 2.0).abs() > most)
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
            Some([extremes(low)[1], extremes(high)[0]]).filter(|[low, high]| low <= high)
        }
    };
    nearest.is_some_and(|[low, high]| (0..2).all(|end| is_moderate(mu[end], sigma[end], low, high)))
}
