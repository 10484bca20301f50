//! Fills from the caller's own arrays of parameters, which are read only during the call.

use std::ffi::c_int;

use simd_normal::{Method, Parameter};

use crate::family::MOST_PARAMETERS;
use crate::kept::Real;
use crate::names::{family_of, method_of};
use crate::pointer::{apart, array, buffer, exclusive};
use crate::sampler::SamplerHandle;
use crate::status::{Outcome, Status, bad_length, guarded};

/// A parameter of simd_normal_fill_each_f64: a value for each element, or one for all.
#[repr(C)]
pub struct ParameterF64 {
    pub values: *const f64,
    pub len: usize,
}

/// As simd_normal_parameter_f64, for float.
#[repr(C)]
pub struct ParameterF32 {
    pub values: *const f32,
    pub len: usize,
}

/// `buf` becomes a reference only once no parameter is found to overlap it.
unsafe fn fill_each<F: Real>(
    sampler: *mut SamplerHandle,
    (buf, len): (*mut F, usize),
    (family, method): (c_int, c_int),
    given: impl ExactSizeIterator<Item = (*const F, usize)>,
    (repeat_each, cycled): (usize, bool),
) -> Outcome {
    let (family, method) = (family_of(family)?, method_of(method)?);
    if !family.has_methods() && !matches!(method, Method::BoxMuller | Method::Auto) {
        return Err(Status::SimdNormalBadParameter.because(format!(
            "method is {method:?}, but only the normal and the log-normal have a choice: pass 0"
        )));
    }
    let names = family.parameters();
    if given.len() != names.len() {
        return Err(Status::SimdNormalBadLength.because(format!(
            "family has the parameters ({}), but their count is {}",
            names.join(", "),
            given.len()
        )));
    }
    // SAFETY: the header's contract.
    let written = unsafe { array("buf", buf, len) }?.as_ptr_range();
    let mut parameters = [Parameter::All(F::default()); MOST_PARAMETERS];
    for ((parameter, name), (values, len)) in parameters.iter_mut().zip(names).zip(given) {
        // SAFETY: the header's contract.
        *parameter = match unsafe { array(name, values, len) }? {
            &[value] => Parameter::All(value),
            values => Parameter::Each(apart(name, values, ("buf", &written))?),
        };
    }
    // As in a distribution, numbers that are repeated are the parameters of one particle.
    let one_particle =
        repeat_each != 1 && parameters.iter().all(|each| matches!(each, Parameter::All(_)));
    let mut given = parameters;
    if let (true, Parameter::All(first)) = (one_particle, &parameters[0]) {
        given[0] = Parameter::Each(std::slice::from_ref(first));
    }
    let once = family.of(given)?.with_method(method);
    let each = if cycled || one_particle { once.cycled() } else { once };
    let each = each.try_repeat_each(repeat_each).map_err(bad_length)?;
    // SAFETY: the header's contract, and the check above.
    let (sampler, buf) = unsafe { (exclusive("sampler", sampler)?, buffer("buf", buf, len)?) };
    sampler.0.try_fill_with(buf, &each).map_err(bad_length)
}

twins!(
    /// Fills `buf` from a `simd_normal_family`, whose `count` parameters may differ from element to
    /// element. It allocates nothing, and keeps no pointer. The arrays are as long as `buf`, and
    /// may not overlap it. `method` is SIMD_NORMAL_AUTO, or for the normal and the log-normal any
    /// `simd_normal_method`. The other families take 0 too.
    pub unsafe extern "C" fn simd_normal_fill_each(
        sampler: *mut SamplerHandle,
        buf: *mut F,
        len: usize,
        family: c_int,
        method: c_int,
        parameters: *const ParameterF,
        count: usize,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            let given = array("parameters", parameters, count)?;
            let given = given.iter().map(|each| (each.values, each.len));
            fill_each(sampler, (buf, len), (family, method), given, (1, false))
        })
    }

    /// As simd_normal_fill_each_f64, for arrays that are shorter than `buf`. Each of their values
    /// serves `repeat_each` neighbouring elements. If `cycled`, they start again when they end.
    pub unsafe extern "C" fn simd_normal_fill_each_repeating(
        sampler: *mut SamplerHandle,
        buf: *mut F,
        len: usize,
        family: c_int,
        method: c_int,
        parameters: *const ParameterF,
        count: usize,
        repeat_each: usize,
        cycled: bool,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            let given = array("parameters", parameters, count)?;
            let given = given.iter().map(|each| (each.values, each.len));
            fill_each(sampler, (buf, len), (family, method), given, (repeat_each, cycled))
        })
    }
);
