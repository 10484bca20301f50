//! Standard normals from anywhere, turned into vectors in place.

use std::ffi::c_int;

use simd_normal::{Error, ErrorKind, MultivariateNormal};

use crate::kept::{DistributionHandle, Real};
use crate::pointer::{apart, array, buffer, shared};
use crate::status::{Outcome, Status, bad_length, guarded};

unsafe fn by_distribution<F: Real>(
    distribution: *const DistributionHandle,
    (z, len): (*mut F, usize),
    how: fn(&MultivariateNormal<F>, &mut [F]),
) -> Outcome {
    // SAFETY: the header's contract.
    let (kept, z) =
        unsafe { (shared("distribution", distribution)?.typed::<F>()?, buffer("z", z, len)?) };
    let Some(normal) = &kept.vectors else {
        let reason = "distribution must be a multivariate normal, but is of another kind";
        return Err(Status::SimdNormalBadParameter.because(reason));
    };
    if !len.is_multiple_of(kept.dimension) {
        let reason = format!(
            "z has length {len}, which is not a multiple of the dimension {}",
            kept.dimension
        );
        return Err(Status::SimdNormalBadLength.because(reason));
    }
    how(normal, z);
    Ok(())
}

/// `z` becomes a reference only once neither of the others is found to overlap it.
#[inline]
unsafe fn by_matrices<F: Real>(
    (z, len): (*mut F, usize),
    dimension: usize,
    [vectors, matrices]: [(&str, *const F, usize); 2],
    how: impl FnOnce(&mut [F], usize, &[F], &[F]) -> Result<(), Error>,
) -> Outcome {
    // SAFETY: the header's contract.
    let written = unsafe { array("z", z, len) }?.as_ptr_range();
    let read = |(name, values, len)| {
        // SAFETY: the same.
        apart(name, unsafe { array(name, values, len) }?, ("z", &written))
    };
    let (vectors, matrices) = (read(vectors)?, read(matrices)?);
    // SAFETY: the same, and the checks above.
    how(unsafe { buffer("z", z, len) }?, dimension, vectors, matrices).map_err(|error| {
        if error.kind() == ErrorKind::WrongShape { bad_length(error) } else { error.into() }
    })
}

twins!(
    /// Turns the standard normals in `z` into samples of a multivariate `distribution`, in place.
    /// They may come from a key, another generator or quantiles. `z` holds whole vectors, one
    /// after another.
    pub unsafe extern "C" fn simd_normal_correlate(
        distribution: *const DistributionHandle,
        z: *mut F,
        len: usize,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            by_distribution(distribution, (z, len), MultivariateNormal::correlate)
        })
    }

    /// As simd_normal_correlate_f64, with the same bits, where `z` holds the first components of all
    /// vectors, then all the second ones, and so on.
    pub unsafe extern "C" fn simd_normal_correlate_planar(
        distribution: *const DistributionHandle,
        z: *mut F,
        len: usize,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            by_distribution(distribution, (z, len), MultivariateNormal::correlate_planar)
        })
    }

    /// Turns the standard normals in `z` into vectors of `dimension` components, with no distribution
    /// made. `means` and `covariances` each hold one item for all vectors, or one for each, and may not
    /// overlap `z`. Every length counts numbers. Many small matrices are much faster in one call.
    pub unsafe extern "C" fn simd_normal_correlate_each(
        z: *mut F,
        len: usize,
        dimension: usize,
        means: *const F,
        means_len: usize,
        covariances: *const F,
        covariances_len: usize,
    ) -> c_int {
        let given = [("means", means, means_len), ("covariances", covariances, covariances_len)];
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            by_matrices((z, len), dimension, given, MultivariateNormal::correlate_each)
        })
    }

    /// As simd_normal_correlate_each_f64, for the normal whose covariance is the inverse of a precision
    /// Q, and whose mean is that inverse times a linear term b. That is the Gibbs step of a regression.
    pub unsafe extern "C" fn simd_normal_correlate_canonical(
        z: *mut F,
        len: usize,
        dimension: usize,
        linear_terms: *const F,
        linear_terms_len: usize,
        precisions: *const F,
        precisions_len: usize,
    ) -> c_int {
        let given = [
            ("linear_terms", linear_terms, linear_terms_len),
            ("precisions", precisions, precisions_len),
        ];
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            by_matrices((z, len), dimension, given, MultivariateNormal::correlate_canonical)
        })
    }
);
