//! Distributions with parameters for each element.

use std::ffi::c_int;
use std::sync::Arc;

use simd_normal::{Elementwise, Method, Parameter};

use crate::family::{Family, MOST_PARAMETERS};
use crate::kept::{DistributionHandle, Kept, Real, Typed, room};
use crate::pointer::{array, give, shared};
use crate::status::{Outcome, bad_length, guarded};

/// A distribution with parameters for each element, and what it was made from.
#[derive(Clone)]
pub(crate) struct Each<F: 'static> {
    pub(crate) distribution: Elementwise<'static, F>,
    pub(crate) family: Family,
    arrays: [&'static [F]; MOST_PARAMETERS],
    method: Method,
    /// What the others borrow.
    _copy: Arc<Vec<F>>,
}

impl<F: Real> Each<F> {
    pub(crate) fn cycled(self) -> Self {
        Self { distribution: self.distribution.cycled(), ..self }
    }

    pub(crate) fn with_method(self, method: Method) -> Self {
        Self { distribution: self.distribution.with_method(method), method, ..self }
    }

    pub(crate) fn repeat_each(mut self, count: usize) -> Outcome<Self> {
        if self.distribution.dimension() == 1 {
            // The crate took arrays of one value as numbers. Now they are those of one particle,
            // and they still serve any number of particles.
            let of_one = self.family.of(self.arrays.map(Parameter::Each))?;
            self.distribution = of_one.with_method(self.method).cycled();
        }
        let distribution = self.distribution.try_repeat_each(count).map_err(bad_length)?;
        Ok(Self { distribution, ..self })
    }
}

/// The distribution for a copy of the parameters, so that they may change, be freed, or be the
/// buffer that is filled.
unsafe fn new<F: Real>(
    family: Family,
    given: &[(*const F, usize)],
) -> Outcome<*mut DistributionHandle> {
    let mut slices: [&[F]; MOST_PARAMETERS] = [&[]; _];
    for ((slice, name), &(values, len)) in slices.iter_mut().zip(family.parameters()).zip(given) {
        // SAFETY: the header's contract.
        *slice = unsafe { array(name, values, len) }?;
    }
    let mut copy = room("the parameters", slices.iter().map(|each| each.len()).sum())?;
    slices.iter().for_each(|each| copy.extend_from_slice(each));
    let copy = Arc::new(copy);
    // SAFETY: the copy is never written again, and each `Kept` that has the distribution holds it.
    let mut rest: &'static [F] = unsafe { &*std::ptr::from_ref(copy.as_slice()) };
    let arrays = slices.map(|each| rest.split_off(..each.len()).unwrap_or_default());
    let distribution = family.of(arrays.map(|array| match array {
        &[value] => Parameter::All(value),
        values => Parameter::Each(values),
    }))?;
    Kept::of_each(Each { distribution, family, arrays, method: Method::Auto, _copy: copy }).handle()
}

twins!(
    /// A normal for each element. Each parameter has a value for each, or one for all; they are
    /// copied. A sample is a vector of all the elements, and each has the value that a fill of
    /// length 1 would give it. A buffer holds one sample: for a longer one, see
    /// simd_normal_distribution_cycled and simd_normal_distribution_repeat_each. For parameters
    /// that change, see simd_normal_fill_each_f64.
    pub unsafe extern "C" fn simd_normal_normal_each_new(
        mu: *const F,
        mu_len: usize,
        sigma: *const F,
        sigma_len: usize,
        result: *mut *mut DistributionHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            give(result, || new(Family::Normal, &[(mu, mu_len), (sigma, sigma_len)]))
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
            give(result, || new(Family::LogNormal, &[(mu, mu_len), (sigma, sigma_len)]))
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
        let given = [(mu, mu_len), (sigma, sigma_len), (low, low_len), (high, high_len)];
        // SAFETY: the header's contract.
        guarded(|| unsafe { give(result, || new(Family::Truncated, &given)) })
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
            give(result, || new(Family::Gamma, &[(shape, shape_len), (scale, scale_len)]))
        })
    }
);

/// A new distribution like this one, whose parameters for each element start again when they end:
/// three deviations serve the x, y and z of every particle. A buffer may then hold any whole
/// number of samples, as it always may for the other distributions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_distribution_cycled(
    distribution: *const DistributionHandle,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        give(result, || match &shared("distribution", distribution)?.0 {
            Typed::Single(kept) => kept.cycled(),
            Typed::Double(kept) => kept.cycled(),
        })
    })
}

/// A new distribution like this one, in which each of the parameters for each element serves
/// `count` neighbours: with 3, a particle's deviation serves its x, y and z. A sample is `count`
/// times as long. A distribution that no `_each_new` function made is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_distribution_repeat_each(
    distribution: *const DistributionHandle,
    count: usize,
    result: *mut *mut DistributionHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        give(result, || match &shared("distribution", distribution)?.0 {
            Typed::Single(kept) => kept.repeat_each(count),
            Typed::Double(kept) => kept.repeat_each(count),
        })
    })
}
