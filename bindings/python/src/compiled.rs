//! The functions that code compiled by Numba calls, without the GIL. Numba's cache holds
//! calls of them, so their arguments never change.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::slice;

use pyo3::prelude::*;
use simd_normal::Key;

use crate::broadcast::Values;
use crate::draw::Supply;
use crate::ids::Ids;
use crate::keyed::{Keyed, kind_of};
use crate::lend::Floats;
use crate::narrow::Narrow;
use crate::refusal::Refusal;
use crate::rules::check_all;

type Parts = [u32; 5];

extern "C" fn new(seed: u64, result: &mut Parts) {
    *result = Key::new(seed).to_parts();
}

extern "C" fn child(key: &Parts, id: u64, result: &mut Parts) {
    *result = Key::from_parts(*key).child(id).to_parts();
}

/// What a fill gives. After any but the first, nothing has been written.
#[repr(C)]
enum Status {
    Filled = 0,
    Negative = 1,
    TooWide = 2,
    TooLong = 3,
    BadOut = 4,
    Rounding = 5,
    Overflow = 6,
}

/// Fills as `Key.normal` or `Key.uniform` does.
///
/// # Safety
///
/// Unless `len` is 0, `out` must be the only use of `len` floats of `bytes` bytes each.
#[inline(always)]
unsafe fn fill_from(
    keyed: Keyed<'_>,
    numbers: [f64; 4],
    out: *mut u8,
    len: usize,
    bytes: c_int,
) -> Status {
    let kind = kind_of(keyed.normal);
    let checked = if bytes == 4 {
        check_all::<f32>(kind.ruled(), &numbers)
    } else {
        check_all::<f64>(kind.ruled(), &numbers)
    };
    let out = match checked {
        Err(Refusal::Overflow(_)) => return Status::TooWide,
        Err(Refusal::Rounding(_)) => return Status::Rounding,
        Err(Refusal::Value(_) | Refusal::Memory(_)) => return Status::Negative,
        Ok(()) if bytes == 4 && keyed.normal && Narrow::SingleNormal.refusal(numbers).is_some() => {
            return Status::Overflow;
        }
        Ok(()) if len == 0 => return Status::Filled,
        // Numba takes every array for aligned.
        Ok(()) if out.addr() & (bytes as usize - 1) != 0 => return Status::BadOut,
        Ok(()) if bytes == 4 => {
            // SAFETY: it is aligned, and the rest is the caller's.
            Floats::Single(unsafe { slice::from_raw_parts_mut(out.cast(), len) })
        }
        // SAFETY: the same.
        Ok(()) => Floats::Double(unsafe { slice::from_raw_parts_mut(out.cast(), len) }),
    };
    keyed.fill(Values::Same(&numbers), out).map_or(Status::TooLong, |()| Status::Filled)
}

/// # Safety
///
/// As for [`fill_from`].
unsafe extern "C" fn fill(
    key: &Parts,
    normal: c_int,
    a: f64,
    b: f64,
    out: *mut u8,
    len: usize,
    bytes: c_int,
) -> Status {
    let keyed = Keyed { key: Key::from_parts(*key), ids: None, normal: normal != 0 };
    // SAFETY: the contract is the same.
    unsafe { fill_from(keyed, [a, b, 0.0, 0.0], out, len, bytes) }
}

/// The same for `count` children, which divides `len`. Their ids are `first` and every `step`th
/// from there if `width` is 0. Otherwise they lie at `ids`, and a negative `width` marks them as signed.
///
/// # Safety
///
/// As for [`fill_from`], and there must be `count` ids of `|width|` bytes each.
unsafe extern "C" fn fill_children(
    key: &Parts,
    normal: c_int,
    a: f64,
    b: f64,
    out: *mut u8,
    len: usize,
    bytes: c_int,
    ids: *const u8,
    width: c_int,
    first: u64,
    step: u64,
    count: usize,
) -> Status {
    let (signed, width) = (width < 0, width.unsigned_abs() as usize);
    let ids = if width * count == 0 {
        Ids::Range { first, step, len: count }
    } else if ids.addr() < out.addr() + len * bytes as usize
        && out.addr() < ids.addr() + width * count
    {
        return Status::BadOut;
    } else {
        // SAFETY: the caller's, and `out` does not overlap them.
        Ids::Stored { bytes: unsafe { slice::from_raw_parts(ids, width * count) }, width, signed }
    };
    let keyed = Keyed { key: Key::from_parts(*key), ids: Some(ids), normal: normal != 0 };
    // SAFETY: the caller's.
    unsafe { fill_from(keyed, [a, b, 0.0, 0.0], out, len, bytes) }
}

/// The name and the address of each function.
#[pyfunction]
pub(crate) fn addresses() -> [(&'static str, usize); 4] {
    [
        ("new", new as *const ()),
        ("child", child as _),
        ("fill", fill as _),
        ("fill_children", fill_children as _),
    ]
    .map(|(name, function)| (name, function.expose_provenance()))
}
