//! Distributions with parameters for each element.

use std::ffi::c_int;
use std::sync::Arc;

use simd_normal::{Elementwise, Error, Parameter};

use crate::kept::{DistributionHandle, Kept, Real, room};
use crate::pointer::{array, give};
use crate::status::{Outcome, guarded};

type Made<F> = Result<Elementwise<'static, F>, Error>;

/// Whether a distribution has a choice of methods.
enum Methods {
    One,
    Several,
}

/// The distribution that `make` gives for a copy of the parameters, so that they may change,
/// be freed, or be the buffer that is filled.
fn new<F: Real, const N: usize>(
    methods: Methods,
    given: [&[F]; N],
    make: fn([Parameter<'static, F>; N]) -> Made<F>,
) -> Outcome<*mut DistributionHandle> {
    let mut copy = room("the parameters", given.iter().map(|each| each.len()).sum())?;
    given.iter().for_each(|each| copy.extend_from_slice(each));
    let copy = Arc::new(copy);
    // SAFETY: the copy never changes, and each `Kept` that has the distribution holds it.
    let mut rest: &'static [F] = unsafe { &*std::ptr::from_ref(copy.as_slice()) };
    let distribution =
        make(given.map(|each| match rest.split_off(..each.len()).unwrap_or_default() {
            &[value] => Parameter::All(value),
            values => Parameter::Each(values),
        }))?;
    let dimension = given.iter().map(|each| each.len()).find(|&len| len != 1).unwrap_or(1);
    let mut kept = match methods {
        Methods::Several => Kept::with_methods(distribution, dimension, Elementwise::with_method),
        Methods::One => Kept::new(distribution, dimension),
    };
    kept.parameters = Some(copy);
    kept.handle()
}

twins!(
    /// A normal for each element. Each parameter has a value for each, or one for all; they are
    /// copied. A sample is a vector of all the elements, and each has the value that a fill of
    /// length 1 would give it. For parameters that change, see simd_normal_fill_each_f64.
    pub unsafe extern "C" fn simd_normal_normal_each_new(
        mu: *const F,
        mu_len: usize,
        sigma: *const F,
        sigma_len: usize,
        result: *mut *mut DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            give(result, || {
                new(
                    Methods::Several,
                    [array("mu", mu, mu_len)?, array("sigma", sigma, sigma_len)?],
                    |[mu, sigma]| Elementwise::normal(mu, sigma),
                )
            })
        })
    }

    /// As simd_normal_normal_each_new_f64, for the log-normal.
    pub unsafe extern "C" fn simd_normal_log_normal_each_new(
        mu: *const F,
        mu_len: usize,
        sigma: *const F,
        sigma_len: usize,
        result: *mut *mut DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            give(result, || {
                new(
                    Methods::Several,
                    [array("mu", mu, mu_len)?, array("sigma", sigma, sigma_len)?],
                    |[mu, sigma]| Elementwise::log_normal(mu, sigma),
                )
            })
        })
    }

    /// As simd_normal_normal_each_new_f64, for the truncated normal.
    pub unsafe extern "C" fn simd_normal_truncated_normal_each_new(
        mu: *const F,
        mu_len: usize,
        sigma: *const F,
        sigma_len: usize,
        low: *const F,
        low_len: usize,
        high: *const F,
        high_len: usize,
        result: *mut *mut DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            give(result, || {
                let given = [
                    array("mu", mu, mu_len)?,
                    array("sigma", sigma, sigma_len)?,
                    array("low", low, low_len)?,
                    array("high", high, high_len)?,
                ];
                new(Methods::One, given, |[mu, sigma, low, high]| {
                    Elementwise::truncated_normal(mu, sigma, low, high)
                })
            })
        })
    }

    /// As simd_normal_normal_each_new_f64, for the gamma distribution.
    pub unsafe extern "C" fn simd_normal_gamma_each_new(
        shape: *const F,
        shape_len: usize,
        scale: *const F,
        scale_len: usize,
        result: *mut *mut DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            give(result, || {
                let given = [array("shape", shape, shape_len)?, array("scale", scale, scale_len)?];
                new(Methods::One, given, |[shape, scale]| Elementwise::gamma(shape, scale))
            })
        })
    }
);
