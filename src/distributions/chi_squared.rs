//! The chi-square distribution: a gamma with shape `k / 2` and scale 2.

use core::marker::PhantomData;

use super::check_positive;
use super::gamma::{Cubed, constants};
use super::rejection::{CONSTANTS, Cases, Prepared, Setup};
use crate::parameter::Parameter;
use crate::simd::{Doubles, Register};
use crate::{Elementwise, Error, Float};

/// The chi-square distribution with `k` degrees of freedom, which need not be whole.
///
/// It takes the place of `rand_distr::ChiSquared`. Its samples are those of a
/// [`Gamma`](crate::Gamma) with shape `k / 2` and scale 2, and round to 0 as they do.
///
/// ```
/// use simd_normal::{ChiSquared, Sampler};
///
/// let mut buf = [0.0_f64; 100];
/// Sampler::new(42).fill_with(&mut buf, &ChiSquared::new(2.5)?);
/// assert!(buf.iter().all(|&x| x > 0.0));
/// # Ok::<(), simd_normal::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChiSquared<F> {
    prepared: Prepared,
    float: PhantomData<F>,
}

impl<F: Float> ChiSquared<F> {
    /// The chi-square distribution with `k` degrees of freedom.
    ///
    /// # Errors
    ///
    /// If `k` is NaN, infinite or not positive.
    #[inline]
    pub fn new(k: F) -> Result<Self, Error> {
        check_positive("k", k)?;
        Ok(Self { prepared: Prepared::new::<Degrees, F, 1>([k]), float: PhantomData })
    }
}

impl<'a, F: Float> Elementwise<'a, F> {
    /// A [`ChiSquared`] for each element.
    ///
    /// # Errors
    ///
    /// If [`ChiSquared::new`] refuses an element's `k`.
    pub fn chi_squared(k: impl Into<Parameter<'a, F>>) -> Result<Self, Error> {
        Self::new::<ChiSquared<F>, 1>([k.into()])
    }
}

by_rejection!(ChiSquared, Degrees, "chi_squared", [k]);

struct Degrees;

impl Setup for Degrees {
    type Formula = Cubed;

    const PARAMETERS: usize = 1;

    #[cfg_attr(optimised, inline(always))]
    fn constants<R: Register, const N: usize>(
        [k, ..]: [Doubles<R, N>; CONSTANTS],
    ) -> ([Doubles<R, N>; CONSTANTS], Cases) {
        constants(k * 0.5, k.splat(2.0))
    }
}
