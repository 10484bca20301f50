//! Distributions: made once, and used by any number of fills and threads.

use std::ffi::c_int;
use std::sync::Arc;

use simd_normal::*;

use crate::kept::{DistributionHandle, Kept, Real, Typed};
use crate::names::method_of;
use crate::pointer::{array, exclusive, free, give, shared};
use crate::sampler::SamplerHandle;
use crate::status::{Outcome, Status, guarded};

/// A distribution of scalars that has only one method.
fn new<F: Real>(distribution: impl Distribution<F> + 'static) -> Outcome<*mut DistributionHandle> {
    Kept::new(distribution, 1).handle()
}

fn normal<F: Real>(mu: F, sigma: F, method: c_int) -> Outcome<*mut DistributionHandle> {
    let normal = Normal::new(mu, sigma)?.with_method(method_of(method)?);
    Kept::with_methods(Arc::new(normal), 1, Normal::with_method).handle()
}

fn log_normal<F: Real>(mu: F, sigma: F) -> Outcome<*mut DistributionHandle> {
    Kept::with_methods(Arc::new(LogNormal::new(mu, sigma)?), 1, LogNormal::with_method).handle()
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
    let normal = Arc::new(make(mean, matrix)?);
    let mut kept = Kept::with_methods(normal.clone(), dimension, MultivariateNormal::with_method);
    kept.vectors = Some(normal);
    kept.handle()
}

twins!(
    /// The normal of mean `mu` and deviation `sigma`, sampled by a `simd_normal_method`.
    pub unsafe extern "C" fn simd_normal_normal_new(
        mu: F,
        sigma: F,
        method: c_int,
        result: *mut *mut DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe { give(result, || normal(mu, sigma, method)) })
    }

    /// The distribution whose logarithm is normal with this mean and deviation.
    pub unsafe extern "C" fn simd_normal_log_normal_new(
        mu: F,
        sigma: F,
        result: *mut *mut DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe { give(result, || log_normal(mu, sigma)) })
    }

    /// The normal, given that it lies in [low, high], by rejection, which is the faster to make.
    /// The bounds are in the data's units, and either may be infinite.
    pub unsafe extern "C" fn simd_normal_truncated_by_rejection_new(
        mu: F,
        sigma: F,
        low: F,
        high: F,
        result: *mut *mut DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            give(result, || new(TruncatedNormal::by_rejection(mu, sigma, low, high)?))
        })
    }

    /// The same distribution by inverse transform. Its samples move smoothly with the parameters,
    /// and a long fill is mostly faster.
    pub unsafe extern "C" fn simd_normal_truncated_normal_new(
        mu: F,
        sigma: F,
        low: F,
        high: F,
        result: *mut *mut DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe { give(result, || new(TruncatedNormal::new(mu, sigma, low, high)?)) })
    }

    /// The uniform distribution on [low, high).
    pub unsafe extern "C" fn simd_normal_uniform_new(
        low: F,
        high: F,
        result: *mut *mut DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe { give(result, || new(Uniform::new(low, high)?)) })
    }

    /// The exponential distribution of mean 1 / rate.
    pub unsafe extern "C" fn simd_normal_exponential_new(
        rate: F,
        result: *mut *mut DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe { give(result, || new(Exponential::new(rate)?)) })
    }

    /// The gamma distribution of mean shape * scale. A small shape can give samples of 0.
    pub unsafe extern "C" fn simd_normal_gamma_new(
        shape: F,
        scale: F,
        result: *mut *mut DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe { give(result, || new(Gamma::new(shape, scale)?)) })
    }

    /// The chi-square distribution with `k` degrees of freedom, which need not be whole.
    pub unsafe extern "C" fn simd_normal_chi_squared_new(
        k: F,
        result: *mut *mut DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe { give(result, || new(ChiSquared::new(k)?)) })
    }

    /// Student's t with `nu` degrees of freedom. Infinite degrees give a standard normal.
    pub unsafe extern "C" fn simd_normal_student_t_new(
        nu: F,
        result: *mut *mut DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe { give(result, || new(StudentT::new(nu)?)) })
    }

    /// The normal of vectors with `dimension` components. `covariance` is square, and may be
    /// singular or spoilt by rounding. Each correlation may also be off by `tolerance`, which
    /// is usually 0. This takes O(dimension^3) time.
    pub unsafe extern "C" fn simd_normal_multivariate_new(
        mean: *const F,
        covariance: *const F,
        dimension: usize,
        tolerance: F,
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
    pub unsafe extern "C" fn simd_normal_multivariate_from_cholesky(
        mean: *const F,
        lower: *const F,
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

    /// The normal of vectors whose covariance is the inverse of `precision`, which is square and
    /// not singular. This takes O(dimension^3) time.
    pub unsafe extern "C" fn simd_normal_multivariate_from_precision(
        mean: *const F,
        precision: *const F,
        dimension: usize,
        result: *mut *mut DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            give(result, || {
                vectors(
                    mean,
                    ("precision", precision),
                    dimension,
                    MultivariateNormal::from_precision,
                )
            })
        })
    }
);

/// A new distribution like this one, whose normals are sampled by a `simd_normal_method`.
/// One that is truncated, uniform, exponential or of the gamma family is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_distribution_with_method(
    distribution: *const DistributionHandle,
    method: c_int,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        give(result, || match &shared("distribution", distribution)?.0 {
            Typed::Single(kept) => kept.by(method_of(method)?),
            Typed::Double(kept) => kept.by(method_of(method)?),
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
    guarded(|| unsafe { give(result, || Ok(shared("distribution", distribution)?.dimension())) })
}

/// Frees a distribution. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_distribution_free(distribution: *mut DistributionHandle) {
    // SAFETY: the header's contract.
    unsafe { free(distribution) }
}

/// Moves `sampler` on exactly as if `n` samples had been drawn, in O(log n) time for all
/// but the polar method, which refuses more than 2^40 elements. A multivariate sample is a whole vector.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_skip(
    sampler: *mut SamplerHandle,
    n: u64,
    distribution: *const DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        let sampler = &mut exclusive("sampler", sampler)?.0;
        match &shared("distribution", distribution)?.0 {
            Typed::Single(kept) => sampler.try_skip(n, &kept.distribution)?,
            Typed::Double(kept) => sampler.try_skip(n, &kept.distribution)?,
        }
        Ok(())
    })
}
