//! From C's pointers to references, with every check that can be made.
//!
//! What is left to the caller of each function: a pointer that is aligned and not null is
//! valid for that use, for as long as the reference lives.

use std::mem::MaybeUninit;
use std::ops::Range;
use std::slice;

use crate::status::{Failure, Outcome, Status};

#[inline]
fn check<T>(name: &str, pointer: *const T) -> Outcome {
    #[cold]
    fn refusal(name: &str, address: usize, alignment: usize) -> Failure {
        match address {
            0 => Status::SimdNormalNullPointer.because(format!("{name} must not be NULL")),
            _ => Status::SimdNormalMisaligned.because(format!(
                "{name} must be aligned to {alignment} bytes, but is {address:#x}"
            )),
        }
    }
    let sound = !pointer.is_null() && pointer.is_aligned();
    if sound { Ok(()) } else { Err(refusal(name, pointer.addr(), align_of::<T>())) }
}

#[inline]
fn check_array<T>(name: &str, pointer: *const T, len: usize) -> Outcome {
    check(name, pointer)?;
    let bytes = len.checked_mul(size_of::<T>()).filter(|&bytes| bytes <= isize::MAX as usize);
    if bytes.and_then(|bytes| pointer.addr().checked_add(bytes)).is_none() {
        return Err(
            Status::SimdNormalBadLength.because(format!("the length {len} of {name} overflows"))
        );
    }
    Ok(())
}

#[inline]
pub(crate) unsafe fn shared<'a, T>(name: &str, pointer: *const T) -> Outcome<&'a T> {
    check(name, pointer)?;
    // SAFETY: checked, and otherwise the caller's.
    Ok(unsafe { &*pointer })
}

#[inline]
pub(crate) unsafe fn exclusive<'a, T>(name: &str, pointer: *mut T) -> Outcome<&'a mut T> {
    check(name, pointer)?;
    // SAFETY: checked, and otherwise the caller's.
    Ok(unsafe { &mut *pointer })
}

#[inline]
pub(crate) unsafe fn array<'a, T>(name: &str, pointer: *const T, len: usize) -> Outcome<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    check_array(name, pointer, len)?;
    // SAFETY: checked, and otherwise the caller's.
    Ok(unsafe { slice::from_raw_parts(pointer, len) })
}

/// An array of plain numbers. A fill reads none before it has written it, unless it adds.
#[inline]
pub(crate) unsafe fn buffer<'a, T>(
    name: &str,
    pointer: *mut T,
    len: usize,
) -> Outcome<&'a mut [T]> {
    if len == 0 {
        return Ok(&mut []);
    }
    check_array(name, pointer, len)?;
    // SAFETY: checked, and otherwise the caller's.
    Ok(unsafe { slice::from_raw_parts_mut(pointer, len) })
}

/// `values`, unless they overlap the array that is written.
#[inline]
pub(crate) fn apart<'a, T>(
    name: &str,
    values: &'a [T],
    (other, written): (&str, &Range<*const T>),
) -> Outcome<&'a [T]> {
    let read = values.as_ptr_range();
    if read.start.max(written.start) < read.end.min(written.end) {
        let reason = format!("{name} at {:p} overlaps {other}: pass a copy", read.start);
        return Err(Status::SimdNormalBadParameter.because(reason));
    }
    Ok(values)
}

/// Stores what `make` gives, which is not called unless there is a place for it.
#[inline]
pub(crate) unsafe fn give<T>(result: *mut T, make: impl FnOnce() -> Outcome<T>) -> Outcome {
    // SAFETY: the caller's.
    let place = unsafe { exclusive("result", result.cast::<MaybeUninit<T>>()) }?;
    place.write(make()?);
    Ok(())
}

pub(crate) fn handle<T>(value: T) -> *mut T {
    Box::into_raw(Box::new(value))
}

/// `pointer` is null, or came from [`handle`] and is not used again.
pub(crate) unsafe fn free<T>(pointer: *mut T) {
    if !pointer.is_null() {
        // SAFETY: the caller's.
        drop(unsafe { Box::from_raw(pointer) });
    }
}
