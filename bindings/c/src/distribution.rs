//! Distributions: made once, and used by any number of fills and threads.

use std::ffi::c_int;

use simd_normal::*;

use crate::names::method_of;
use crate::pointer::{array, exclusive, free, give, handle, shared};
use crate::sampler::SamplerHandle;
use crate::status::{Outcome, Status, guarded};

/// A distribution of float or of double, whose parameters have been checked. It keeps no
/// pointer to them. Free it with simd_normal_distribution_free.
pub struct DistributionHandle {
    typed: Typed,
    dimension: usize,
}

pub(crate) enum Typed {
    Single(Box<dyn Distribution<f32>>),
    Double(Box<dyn Distribution<f64>>),
}

pub(crate) trait Real: Float {
    fn wrap(distribution: Box<dyn Distribution<Self>>) -> Typed;
    fn unwrap(typed: &Typed) -> Option<&dyn Distribution<Self>>;
}

impl Real for f32 {
    fn wrap(distribution: Box<dyn Distribution<Self>>) -> Typed {
        Typed::Single(distribution)
    }
    fn unwrap(typed: &Typed) -> Option<&dyn Distribution<Self>> {
        if let Typed::Single(distribution) = typed { Some(&**distribution) } else { None }
    }
}

impl Real for f64 {
    fn wrap(distribution: Box<dyn Distribution<Self>>) -> Typed {
        Typed::Double(distribution)
    }
    fn unwrap(typed: &Typed) -> Option<&dyn Distribution<Self>> {
        if let Typed::Double(distribution) = typed { Some(&**distribution) } else { None }
    }
}

impl DistributionHandle {
    /// The distribution, if it can fill `len` elements of `F`.
    pub(crate) fn for_buffer<F: Real>(&self, len: usize) -> Outcome<&dyn Distribution<F>> {
        let other = || {
            let name = std::any::type_name::<F>();
            Status::SimdNormalWrongType.because(format!(
                "distribution must be made by an _{name} function, but is of the other type"
            ))
        };
        let distribution = F::unwrap(&self.typed).ok_or_else(other)?;
        if !len.is_multiple_of(self.dimension) {
            let reason = format!(
                "buf has length {len}, which is not a multiple of the dimension {}",
                self.dimension
            );
            return Err(Status::SimdNormalBadLength.because(reason));
        }
        Ok(distribution)
    }
}

fn new<F: Real>(
    distribution: impl Distribution<F> + 'static,
    dimension: usize,
) -> Outcome<*mut DistributionHandle> {
    Ok(handle(DistributionHandle { typed: F::wrap(Box::new(distribution)), dimension }))
}

/// The multivariate normal that `make` gives for a mean and a square matrix.
unsafe fn vectors<F: Real>(
    mean: *const F,
    (name, matrix): (&str, *const F),
    dimension: usize,
    make: impl FnOnce(&[F], &[F]) -> Result<MultivariateNormal<F>, Error>,
) -> Outcome<*mut DistributionHandle> {
    let overflow = || {
        Status::SimdNormalBadLength
            .because(format!("the square of dimension {dimension} overflows"))
    };
    let entries = dimension.checked_mul(dimension).ok_or_else(overflow)?;
    // SAFETY: the header's contract.
    let (matrix, mean) =
        unsafe { (array(name, matrix, entries)?, array("mean", mean, dimension)?) };
    new(make(mean, matrix)?, dimension)
}

/// The normal of mean `mu` and deviation `sigma`, sampled by a `simd_normal_method`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_normal_new_f64(
    mu: f64,
    sigma: f64,
    method: c_int,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        give(result, || new(Normal::new(mu, sigma)?.with_method(method_of(method)?), 1))
    })
}

/// As simd_normal_normal_new_f64, for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_normal_new_f32(
    mu: f32,
    sigma: f32,
    method: c_int,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        give(result, || new(Normal::new(mu, sigma)?.with_method(method_of(method)?), 1))
    })
}

/// The distribution whose logarithm is normal with this mean and deviation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_log_normal_new_f64(
    mu: f64,
    sigma: f64,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe { give(result, || new(LogNormal::new(mu, sigma)?, 1)) })
}

/// As simd_normal_log_normal_new_f64, for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_log_normal_new_f32(
    mu: f32,
    sigma: f32,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe { give(result, || new(LogNormal::new(mu, sigma)?, 1)) })
}

/// The normal, given that it lies in [low, high]. The bounds are in the data's units, and
/// either may be infinite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_truncated_normal_new_f64(
    mu: f64,
    sigma: f64,
    low: f64,
    high: f64,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe { give(result, || new(TruncatedNormal::new(mu, sigma, low, high)?, 1)) })
}

/// As simd_normal_truncated_normal_new_f64, for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_truncated_normal_new_f32(
    mu: f32,
    sigma: f32,
    low: f32,
    high: f32,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe { give(result, || new(TruncatedNormal::new(mu, sigma, low, high)?, 1)) })
}

/// The uniform distribution on [low, high).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_uniform_new_f64(
    low: f64,
    high: f64,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe { give(result, || new(Uniform::new(low, high)?, 1)) })
}

/// As simd_normal_uniform_new_f64, for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_uniform_new_f32(
    low: f32,
    high: f32,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe { give(result, || new(Uniform::new(low, high)?, 1)) })
}

/// The exponential distribution of mean 1 / rate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_exponential_new_f64(
    rate: f64,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe { give(result, || new(Exponential::new(rate)?, 1)) })
}

/// As simd_normal_exponential_new_f64, for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_exponential_new_f32(
    rate: f32,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe { give(result, || new(Exponential::new(rate)?, 1)) })
}

/// The normal of vectors with `dimension` components. `covariance` is square, and may be
/// singular or spoilt by rounding. Each correlation may also be off by `tolerance`, which
/// is usually 0. This takes O(dimension^3) time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_multivariate_new_f64(
    mean: *const f64,
    covariance: *const f64,
    dimension: usize,
    tolerance: f64,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        let make = |mean: &_, covariance: &_| {
            MultivariateNormal::with_tolerance(mean, covariance, tolerance)
        };
        give(result, || vectors(mean, ("covariance", covariance), dimension, make))
    })
}

/// As simd_normal_multivariate_new_f64, for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_multivariate_new_f32(
    mean: *const f32,
    covariance: *const f32,
    dimension: usize,
    tolerance: f32,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        let make = |mean: &_, covariance: &_| {
            MultivariateNormal::with_tolerance(mean, covariance, tolerance)
        };
        give(result, || vectors(mean, ("covariance", covariance), dimension, make))
    })
}

/// The normal of vectors `mean + L z`, where `lower` is L: square, row-major, and zero
/// above its diagonal. This takes O(dimension^2) time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_multivariate_from_cholesky_f64(
    mean: *const f64,
    lower: *const f64,
    dimension: usize,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        give(result, || {
            vectors(mean, ("lower", lower), dimension, MultivariateNormal::from_cholesky)
        })
    })
}

/// As simd_normal_multivariate_from_cholesky_f64, for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_multivariate_from_cholesky_f32(
    mean: *const f32,
    lower: *const f32,
    dimension: usize,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        give(result, || {
            vectors(mean, ("lower", lower), dimension, MultivariateNormal::from_cholesky)
        })
    })
}

/// The elements in one sample: 1, unless the samples are vectors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_distribution_dimension(
    distribution: *const DistributionHandle,
    result: *mut usize,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe { give(result, || Ok(shared("distribution", distribution)?.dimension)) })
}

/// Frees a distribution. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_distribution_free(distribution: *mut DistributionHandle) {
    // SAFETY: the header's contract.
    unsafe { free(distribution) }
}

/// Moves `sampler` on exactly as if `n` samples had been drawn, in O(log n) time for all
/// but the polar method. A multivariate sample is a whole vector.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_skip(
    sampler: *mut SamplerHandle,
    n: u64,
    distribution: *const DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        let sampler = &mut exclusive("sampler", sampler)?.0;
        match &shared("distribution", distribution)?.typed {
            Typed::Single(distribution) => sampler.skip(n, &**distribution),
            Typed::Double(distribution) => sampler.skip(n, &**distribution),
        }
        Ok(())
    })
}
