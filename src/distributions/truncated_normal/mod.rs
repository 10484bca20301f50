//! The truncated normal distribution.

mod plan;
mod series;

use core::marker::PhantomData;

use super::{Distribution, OfWords, PASS_LEN, Recipe, Takes, check_mu_sigma};
use crate::backend::Engine;
use crate::entries::Compiled;
use crate::error::{Cause, Value};
use crate::kernels::draw::signed_of_word;
use crate::loops::fill::Scale;
use crate::position::{Position, Source};
use crate::{Error, Float};
use plan::Plan;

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

    /// For parameters that `new` has taken. It might not take them again, on a thread that
    /// counts subnormals as 0. If they then have no plan, the sample is the nearest to `mu`.
    pub(super) fn unchecked(parameters: [F; 4]) -> Self {
        let parameters @ [mu, _, low, high] = parameters.map(F::widen);
        let plan = Plan::new::<F>(parameters).or_else(|| Plan::new::<F>([mu, 0.0, low, high]));
        Self { plan: plan.expect("a finite mean cannot overflow"), float: PhantomData }
    }

    /// Replaces signed uniforms with samples.
    pub(super) fn invert(&self, engine: Engine, buf: &mut [F]) {
        let Plan { truncation, needs_f64 } = &self.plan;
        if !(F::SINGLE && *needs_f64) {
            return F::map_truncation(engine, truncation, buf);
        }
        let mut wide = [0.0; 128];
        for part in buf.chunks_mut(wide.len()) {
            let wide = &mut wide[..part.len()];
            wide.iter_mut().zip(&*part).for_each(|(to, from)| *to = from.widen());
            f64::map_truncation(engine, truncation, wide);
            part.iter_mut().zip(&*wide).for_each(|(to, &from)| *to = F::narrow(from));
        }
    }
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
            self.invert(position.engine, chunk);
        }
    }
}

borrowed!(TruncatedNormal<F>);

impl<F: Float> OfWords<F, 1> for TruncatedNormal<F> {
    #[inline]
    fn of_words(&self, [word]: [u64; 1]) -> F {
        let (Plan { truncation, needs_f64 }, v) = (&self.plan, signed_of_word::<F>(word));
        if *needs_f64 {
            F::narrow(f64::one_truncation(truncation, v.widen()))
        } else {
            F::one_truncation(truncation, v)
        }
    }
}
