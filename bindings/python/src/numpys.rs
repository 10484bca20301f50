//! NumPy's own gamma family, for parameters that are plain numbers.
//!
//! A generator's methods choose between our values and NumPy's at each call. Going on to NumPy's
//! method would make a call for a few values a quarter slower than that method alone. So this calls
//! what the method would: the functions of NumPy's C API, from `numpy/random/distributions.h`.

#![allow(unsafe_code)]

use std::path::PathBuf;
use std::sync::OnceLock;

use libloading::Library;
use pyo3::prelude::*;
use pyo3::types::PyFloat;

use crate::arguments::{Types, Wanted};
use crate::bitgen::{Bitgen, Guarded};
use crate::host::Object;
use crate::lend::{Floats, writing};
use crate::operand::plain_number;

type Unary<F> = unsafe extern "C" fn(*mut Bitgen, F) -> F;

struct Functions {
    gamma: unsafe extern "C" fn(*mut Bitgen, f64, f64) -> f64,
    standard_gamma_f: Unary<f32>,
    chisquare: Unary<f64>,
    standard_t: Unary<f64>,
}

/// Unset if this build of NumPy does not export them.
static FUNCTIONS: OnceLock<Functions> = OnceLock::new();

/// The methods of the family, in the order of `laws::NAMES`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Member {
    StandardGamma,
    Gamma,
    ChiSquared,
    StudentT,
}

pub(crate) const MEMBERS: [Member; 4] =
    [Member::StandardGamma, Member::Gamma, Member::ChiSquared, Member::StudentT];

pub(crate) fn load(py: Python<'_>) {
    let find = || {
        let module = py.import("numpy.random._generator").ok()?;
        let path: PathBuf = module.getattr("__file__").ok()?.extract().ok()?;
        // SAFETY: Python has loaded this library, and never unloads it. The types are the header's.
        unsafe {
            let library = Library::new(path).ok()?;
            Some(Functions {
                gamma: *library.get(b"random_gamma").ok()?,
                standard_gamma_f: *library.get(b"random_standard_gamma_f").ok()?,
                chisquare: *library.get(b"random_chisquare").ok()?,
                standard_t: *library.get(b"random_standard_t").ok()?,
            })
        }
    };
    _ = find().map(|functions| FUNCTIONS.set(functions));
}

/// What NumPy's method gives, or `None` if that method must be asked.
pub(crate) fn draw<'py>(
    sampler: &Guarded,
    member: Member,
    given: &[&Object<'py>],
    keywords: [&Object<'py>; 4],
) -> PyResult<Option<Object<'py>>> {
    let positive =
        |at: usize| given.get(at).map_or(Some(1.0), |each| plain_number(each)).filter(|&x| x > 0.0);
    let (Some(functions), Some(a), Some(b), Ok(wanted)) =
        (FUNCTIONS.get(), positive(0), positive(1), Wanted::new(keywords, Types::Plain))
    else {
        return Ok(None);
    };
    let (py, single) = (given[0].py(), wanted.is_single());
    if wanted.out.is_some() || !keywords[3].is_none() || single && member != Member::StandardGamma {
        return Ok(None);
    }
    // SAFETY: each function takes any positive parameters, and only draws from `bitgen`.
    let next = |bitgen: &mut Bitgen| unsafe {
        match member {
            Member::StandardGamma if single => {
                (functions.standard_gamma_f)(bitgen, a as f32).into()
            }
            Member::StandardGamma | Member::Gamma => (functions.gamma)(bitgen, a, b),
            Member::ChiSquared => (functions.chisquare)(bitgen, a),
            Member::StudentT => (functions.standard_t)(bitgen, a),
        }
    };
    if wanted.size.is_none() {
        return Ok(Some(PyFloat::new(py, sampler.with_bitgen(py, next)?).into_any()));
    }
    let result = wanted.result(&[])?;
    let filled = sampler.with_bitgen(py, |bitgen| {
        writing(&[], &result, |_, target, gil| {
            match target.floats {
                Floats::Double(out) => gil.sized(out.len(), || out.fill_with(|| next(bitgen))),
                Floats::Single(out) => {
                    gil.sized(out.len(), || out.fill_with(|| next(bitgen) as f32))
                }
                Floats::Half(_) | Floats::Brain(_) => return Ok(None),
            }
            Ok(Some(()))
        })
    })??;
    Ok(filled.map(|()| result.into_object()))
}
