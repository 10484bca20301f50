//! Fills from the caller's own arrays of parameters, which are read only during the call.

use std::ffi::c_int;

use simd_normal::{Elementwise, Method, Parameter};

use crate::kept::{Real, check_whole};
use crate::names::{FamilyName, family_of, method_of};
use crate::pointer::{array, buffer, exclusive};
use crate::sampler::SamplerHandle;
use crate::status::{Outcome, Status, guarded};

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

const MOST_PARAMETERS: usize = 4;

fn names_of(family: FamilyName) -> &'static [&'static str] {
    use FamilyName::*;
    match family {
        SimdNormalFamilyNormal | SimdNormalFamilyLogNormal => &["mu", "sigma"],
        SimdNormalFamilyTruncatedNormal | SimdNormalFamilyTruncatedByRejection => {
            &["mu", "sigma", "low", "high"]
        }
        SimdNormalFamilyGamma => &["shape", "scale"],
        SimdNormalFamilyChiSquared => &["k"],
        SimdNormalFamilyStudentT => &["nu"],
    }
}

fn elementwise<F: Real>(
    family: FamilyName,
    method: Method,
    [a, b, c, d]: [Parameter<F>; MOST_PARAMETERS],
) -> Outcome<Elementwise<F>> {
    use FamilyName::*;
    Ok(match family {
        SimdNormalFamilyNormal => Elementwise::normal(a, b)?.with_method(method),
        SimdNormalFamilyLogNormal => Elementwise::log_normal(a, b)?.with_method(method),
        _ if method != Method::BoxMuller => {
            return Err(Status::SimdNormalBadParameter.because(format!(
                "method is {method:?}, but only the normal and the log-normal have a choice: pass 0"
            )));
        }
        SimdNormalFamilyTruncatedNormal => Elementwise::truncated_normal(a, b, c, d)?,
        SimdNormalFamilyTruncatedByRejection => Elementwise::truncated_by_rejection(a, b, c, d)?,
        SimdNormalFamilyGamma => Elementwise::gamma(a, b)?,
        SimdNormalFamilyChiSquared => Elementwise::chi_squared(a)?,
        SimdNormalFamilyStudentT => Elementwise::student_t(a)?,
    })
}

/// `buf` becomes a reference only once no parameter is found to overlap it.
unsafe fn fill_each<F: Real>(
    sampler: *mut SamplerHandle,
    (buf, len): (*mut F, usize),
    (family, method): (c_int, c_int),
    given: impl ExactSizeIterator<Item = (*const F, usize)>,
) -> Outcome {
    let (family, method) = (family_of(family)?, method_of(method)?);
    let names = names_of(family);
    if given.len() != names.len() {
        return Err(Status::SimdNormalBadLength.because(format!(
            "family has the parameters ({}), but their count is {}",
            names.join(", "),
            given.len()
        )));
    }
    // SAFETY: the header's contract.
    let written = unsafe { array("buf", buf, len) }?.as_ptr_range();
    let (mut parameters, mut dimension) = ([Parameter::All(F::default()); MOST_PARAMETERS], 1);
    for ((parameter, name), (values, len)) in parameters.iter_mut().zip(names).zip(given) {
        // SAFETY: the header's contract.
        *parameter = match unsafe { array(name, values, len) }? {
            &[value] => Parameter::All(value),
            values => {
                let read = values.as_ptr_range();
                if read.start.max(written.start) < read.end.min(written.end) {
                    let reason = format!("{name} at {:p} overlaps buf: pass a copy", read.start);
                    return Err(Status::SimdNormalBadParameter.because(reason));
                }
                dimension = len;
                Parameter::Each(values)
            }
        };
    }
    let distribution = elementwise(family, method, parameters)?;
    check_whole(len, dimension)?;
    // SAFETY: the header's contract, and the check above.
    let (sampler, buf) = unsafe { (exclusive("sampler", sampler)?, buffer("buf", buf, len)?) };
    sampler.0.fill_with(buf, &distribution);
    Ok(())
}

twins!(
    /// Fills `buf` from a `simd_normal_family`, whose `count` parameters may differ from element to
    /// element. It allocates nothing, and keeps no pointer. The arrays have one length, which `len`
    /// must be a multiple of, and may not overlap `buf`. `method` is a `simd_normal_method` for
    /// the normal and the log-normal, and 0 for the rest.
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
            fill_each(sampler, (buf, len), (family, method), given)
        })
    }
);
