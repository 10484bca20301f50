//! The functions that code compiled by Numba calls, without the GIL. `_numba.py` declares them.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::slice;

use pyo3::prelude::*;
use simd_normal::Key;

use crate::draw::{Supply, Values};
use crate::keyed::{Keyed, kind_of};
use crate::lend::Floats;
use crate::refusal::Refusal;
use crate::rules::check_all;

type Parts = [u32; 5];

extern "C" fn new(seed: u64, result: &mut Parts) {
    *result = Key::new(seed).to_parts();
}

extern "C" fn child(key: &Parts, id: u64, result: &mut Parts) {
    *result = Key::from_parts(*key).child(id).to_parts();
}

/// Fills as `Key.normal` or `Key.uniform` does, and gives 0. It gives 1 if they would raise
/// `ValueError`, and 2 if `OverflowError`; nothing is then written.
///
/// # Safety
///
/// Unless `len` is 0, `out` must be the only use of `len` aligned floats of `bytes` bytes each.
unsafe extern "C" fn fill(
    key: &Parts,
    normal: c_int,
    a: f64,
    b: f64,
    out: *mut u8,
    len: usize,
    bytes: c_int,
) -> c_int {
    let (kind, numbers) = (kind_of(normal != 0), [a, b, 0.0, 0.0]);
    let checked = if bytes == 4 {
        check_all::<f32>(kind, &numbers)
    } else {
        check_all::<f64>(kind, &numbers)
    };
    let filled = checked.and_then(|()| {
        let out = match bytes {
            _ if len == 0 => return Ok(()),
            // SAFETY: the caller's.
            4 => Floats::Single(unsafe { slice::from_raw_parts_mut(out.cast(), len) }),
            // SAFETY: the caller's.
            _ => Floats::Double(unsafe { slice::from_raw_parts_mut(out.cast(), len) }),
        };
        Keyed { key: Key::from_parts(*key), ids: None, normal: normal != 0 }
            .fill(Values::Same(&numbers), out)
    });
    match filled {
        Ok(()) => 0,
        Err(Refusal::Overflow(_)) => 2,
        Err(_) => 1,
    }
}

/// The name and the address of each function.
#[pyfunction]
pub(crate) fn addresses() -> [(&'static str, usize); 3] {
    [("new", new as *const ()), ("child", child as *const ()), ("fill", fill as *const ())]
        .map(|(name, function)| (name, function.expose_provenance()))
}
