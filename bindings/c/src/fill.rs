//! Drawing samples.

use std::ffi::c_int;

use rand::distr::Distribution as _;
use simd_normal::{Distribution, Error, Gamma, Normal, Sampler, TruncatedNormal};

use crate::kept::{DistributionHandle, Real};
use crate::pointer::{buffer, exclusive, give, shared};
use crate::sampler::SamplerHandle;
use crate::status::{Outcome, bad_length, guarded};
use crate::ziggurat::of_bits;

/// Checks the sampler and the buffer, and only then lets `how` fill it.
#[inline]
unsafe fn fill<F: Real, D: Distribution<F> + ?Sized>(
    sampler: *mut SamplerHandle,
    buf: *mut F,
    len: usize,
    distribution: &D,
    how: impl FnOnce(&mut Sampler, &mut [F], &D) -> Result<(), Error>,
) -> Outcome {
    // SAFETY: the header's contract.
    let (sampler, buf) = unsafe { (exclusive("sampler", sampler)?, buffer("buf", buf, len)?) };
    how(&mut sampler.0, buf, distribution).map_err(bad_length)
}

#[inline]
fn one<F: Real>(sampler: &mut SamplerHandle, mu: F, sigma: F) -> Outcome<F> {
    Normal::new(mu, sigma)?;
    Ok(sampler.0.normal(mu, sigma))
}

fn unseeded<F: Real>(buf: &mut [F], mu: F, sigma: F) -> Outcome {
    Normal::new(mu, sigma)?;
    simd_normal::fill_normal(buf, mu, sigma);
    Ok(())
}

twins!(
    /// Fills `buf` with `len` normal samples of mean `mu` and deviation `sigma`, by the default
    /// method: Box-Muller for float, and the ziggurat for double.
    pub unsafe extern "C" fn simd_normal_fill_normal(
        sampler: *mut SamplerHandle,
        buf: *mut F,
        len: usize,
        mu: F,
        sigma: F,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            fill(sampler, buf, len, &Normal::new(mu, sigma)?, Sampler::try_fill_with)
        })
    }

    /// One normal sample: the value that a fill would write next.
    pub unsafe extern "C" fn simd_normal_normal(
        sampler: *mut SamplerHandle,
        mu: F,
        sigma: F,
        result: *mut F,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe { give(result, || one(exclusive("sampler", sampler)?, mu, sigma)) })
    }

    /// One normal sample that lies in [low, high]: the value that a fill from
    /// simd_normal_truncated_by_rejection_new_f64 would write next. It allocates nothing.
    pub unsafe extern "C" fn simd_normal_truncated_normal(
        sampler: *mut SamplerHandle,
        mu: F,
        sigma: F,
        low: F,
        high: F,
        result: *mut F,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            give(result, || {
                let sampler = &mut exclusive("sampler", sampler)?.0;
                Ok(TruncatedNormal::by_rejection(mu, sigma, low, high)?.sample(sampler))
            })
        })
    }

    /// One gamma sample: the value that a fill would write next. It allocates nothing.
    pub unsafe extern "C" fn simd_normal_gamma(
        sampler: *mut SamplerHandle,
        shape: F,
        scale: F,
        result: *mut F,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            give(result, || {
                Ok(Gamma::new(shape, scale)?.sample(&mut exclusive("sampler", sampler)?.0))
            })
        })
    }

    /// The normal sample for 64 random bits from another generator: `sigma` times
    /// simd_normal_ziggurat_from_bits_f64, plus `mu`.
    pub unsafe extern "C" fn simd_normal_normal_from_bits(
        bits: u64,
        mu: F,
        sigma: F,
        result: *mut F,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            give(result, || Ok(Normal::new(mu, sigma)?.from_zscore(of_bits(bits))))
        })
    }

    /// Fills `buf` with `len` elements from `distribution`. Vectors lie one after another, and
    /// `len` must hold a whole number of them.
    pub unsafe extern "C" fn simd_normal_fill(
        sampler: *mut SamplerHandle,
        buf: *mut F,
        len: usize,
        distribution: *const DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            fill(
                sampler,
                buf,
                len,
                shared("distribution", distribution)?.of_type()?,
                Sampler::try_fill_with,
            )
        })
    }

    /// Adds to each element of `buf` the value that simd_normal_fill_f64 would write there.
    pub unsafe extern "C" fn simd_normal_add(
        sampler: *mut SamplerHandle,
        buf: *mut F,
        len: usize,
        distribution: *const DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            fill(
                sampler,
                buf,
                len,
                shared("distribution", distribution)?.of_type()?,
                Sampler::try_add_with,
            )
        })
    }

    /// simd_normal_fill_normal_f64 on every core, with the same values. The environment
    /// variable RAYON_NUM_THREADS sets another number of threads. A buffer under 2 MiB is
    /// filled on the calling thread. This works in the child of a fork.
    pub unsafe extern "C" fn simd_normal_par_fill_normal(
        sampler: *mut SamplerHandle,
        buf: *mut F,
        len: usize,
        mu: F,
        sigma: F,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            fill(sampler, buf, len, &Normal::new(mu, sigma)?, Sampler::try_par_fill_with)
        })
    }

    /// simd_normal_fill_f64 on every core, with the same values.
    pub unsafe extern "C" fn simd_normal_par_fill(
        sampler: *mut SamplerHandle,
        buf: *mut F,
        len: usize,
        distribution: *const DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            fill(
                sampler,
                buf,
                len,
                shared("distribution", distribution)?.of_type()?,
                Sampler::try_par_fill_with,
            )
        })
    }

    /// Fills `buf` with normal samples that cannot be repeated, by the fastest method. Each
    /// thread has a sampler for this, which the operating system seeds, and seeds again in the
    /// child of a fork.
    pub unsafe extern "C" fn simd_normal_fill_unseeded(
        buf: *mut F,
        len: usize,
        mu: F,
        sigma: F,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe { unseeded(buffer("buf", buf, len)?, mu, sigma) })
    }

    /// Replaces each probability in `buf` with the value that a standard normal falls below
    /// with that probability. 0 and 1 give infinities, and anything outside gives NaN.
    pub unsafe extern "C" fn simd_normal_quantile(buf: *mut F, len: usize) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe { buffer("buf", buf, len).map(simd_normal::normal_quantile) })
    }

    /// simd_normal_quantile_f64 on the back end of `sampler`. It draws nothing.
    pub unsafe extern "C" fn simd_normal_sampler_quantile(
        sampler: *const SamplerHandle,
        buf: *mut F,
        len: usize,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            shared("sampler", sampler)?.0.normal_quantile(buffer("buf", buf, len)?);
            Ok(())
        })
    }
);
