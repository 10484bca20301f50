//! Student's t: a normal over the root of a gamma with shape `nu / 2` and mean 1.

use core::marker::PhantomData;

use super::gamma::{Cubed, Factors, LEAST_SHAPE, constants, factors};
use super::is_positive_up_to;
use super::rejection::{CONSTANTS, Cases, Formula, Inputs, Prepared, Proposal, Setup};
use crate::math::exp2;
use crate::parameter::Parameter;
use crate::real::two_to;
use crate::simd::{Doubles, Mask, Register};
use crate::{Elementwise, Error, Float};

/// Student's t distribution with `nu` degrees of freedom, which need not be whole.
///
/// It takes the place of `rand_distr::StudentT`, in a fill or on any generator of `rand`. A
/// sample takes three 64-bit words, and is the same on every CPU. An `f32` is the rounded `f64`.
///
/// A sample is never NaN. It is infinite if it lies beyond the largest float: with 0.01 degrees
/// that is 0.08% of `f64` and 40% of `f32`, and it is rarer than one in 10^19 from 0.07 degrees
/// (`f64`) or 0.5 (`f32`) on.
///
/// ```
/// use simd_normal::{Sampler, StudentT};
///
/// let mut returns = [0.0_f64; 252];
/// Sampler::new(42).fill_with(&mut returns, &StudentT::new(5.0)?);
/// # Ok::<(), simd_normal::Error>(())
/// ```
///
/// For a multivariate t, divide each normal vector by the root of one gamma with mean 1:
///
/// ```
/// use simd_normal::{Gamma, MultivariateNormal, Sampler};
///
/// let (nu, mut sampler) = (10.0_f64, Sampler::new(42));
/// let (mut x, mut mixing) = (vec![[0.0; 2]; 50_000], vec![0.0; 50_000]);
/// let normal = MultivariateNormal::new(&[0.0; 2], &[1.0, 0.8, 0.8, 1.0])?;
/// sampler.fill_with(x.as_flattened_mut(), &normal);
/// sampler.fill_with(&mut mixing, &Gamma::new(nu / 2.0, 2.0 / nu)?);
/// for (vector, w) in x.iter_mut().zip(mixing) {
///     *vector = vector.map(|z| z / w.sqrt());
/// }
/// let covariance = x.iter().map(|[a, b]| a * b).sum::<f64>() / 50_000.0;
/// assert!((covariance - 0.8 * nu / (nu - 2.0)).abs() < 0.045);
/// # Ok::<(), simd_normal::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StudentT<F> {
    prepared: Prepared,
    float: PhantomData<F>,
}

impl<F: Float> StudentT<F> {
    /// Student's t with `nu` degrees of freedom. Infinite degrees give a standard normal.
    ///
    /// # Errors
    ///
    /// If `nu` is NaN or not positive.
    #[inline]
    pub fn new(nu: F) -> Result<Self, Error> {
        Error::require(is_positive_up_to(f64::INFINITY, nu), "nu", "positive", nu)?;
        Ok(Self { prepared: Prepared::new::<Ratio, F, 1>([nu]), float: PhantomData })
    }
}

impl<'a, F: Float> Elementwise<'a, F> {
    /// A [`StudentT`] for each element.
    ///
    /// # Errors
    ///
    /// If [`StudentT::new`] refuses an element's `nu`.
    pub fn student_t(nu: impl Into<Parameter<'a, F>>) -> Result<Self, Error> {
        Self::new::<StudentT<F>, 1>([nu.into()])
    }
}

by_rejection!(StudentT, Ratio, "student_t", [nu]);

struct Ratio;

/// With this shape the gamma is exactly 1, as it is with any greater.
const GREATEST_SHAPE: f64 = two_to(200);

impl Setup for Ratio {
    type Formula = Self;

    const PARAMETERS: usize = 1;

    #[cfg_attr(optimised, inline(always))]
    fn constants<R: Register, const N: usize>(
        [nu, ..]: [Doubles<R, N>; CONSTANTS],
    ) -> ([Doubles<R, N>; CONSTANTS], Cases) {
        let shape = (nu * 0.5).max(LEAST_SHAPE).min(GREATEST_SHAPE);
        constants(shape, 1.0 / shape)
    }
}

impl Formula for Ratio {
    const WORDS: usize = Cubed::WORDS + 1;
    const SQUEEZES: bool = true;

    type Retry = Self;

    fn normals(cases: Cases) -> u8 {
        Cubed::normals(cases) | 1 << Cubed::WORDS
    }

    #[cfg_attr(optimised, inline(always))]
    fn propose<R: Register, const N: usize>(inputs: Inputs<R, N>) -> Proposal<R, N> {
        let Factors { body, scale, exponent, sure } = factors(inputs);
        // A body that stands is above this floor. The others must not raise a flag.
        let value = inputs.normal(Cubed::WORDS) / (body.abs().max(two_to(-200)) * scale).sqrt();
        let Some(exponent) = exponent else { return Proposal { value, sure } };
        let root = exp2((exponent * -0.5).min(1023.0));
        Proposal { value: value * root * root, sure }
    }

    #[cfg_attr(optimised, inline(always))]
    fn accepts<R: Register, const N: usize>(
        inputs: Inputs<R, N>,
        more: Doubles<R, N>,
    ) -> Mask<f64, R, N> {
        Cubed::accepts(inputs, more)
    }
}
