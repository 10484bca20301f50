//! NumPy's C interface to a bit generator, through which its own methods draw our words.

#![allow(unsafe_code)]

use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::NonNull;

use pyo3::ffi;
use pyo3::prelude::*;
use simd_normal::Sampler;

use crate::host::{call_bare, host};
use crate::words::Words;

/// `bitgen_t`, from `numpy/random/bitgen.h`.
#[repr(C)]
struct Bitgen {
    state: *mut c_void,
    next_uint64: unsafe extern "C" fn(*mut c_void) -> u64,
    next_uint32: unsafe extern "C" fn(*mut c_void) -> u32,
    next_double: unsafe extern "C" fn(*mut c_void) -> f64,
    next_raw: unsafe extern "C" fn(*mut c_void) -> u64,
}

impl Bitgen {
    fn of(words: *mut Words) -> Self {
        Self { state: words.cast(), next_uint64, next_uint32, next_double, next_raw: next_uint64 }
    }
}

unsafe extern "C" fn next_uint64(state: *mut c_void) -> u64 {
    // SAFETY: `state` is the sampler of `attach`, and NumPy holds the lock that guards it.
    unsafe { &mut *state.cast::<Words>() }.next_u64()
}

unsafe extern "C" fn next_uint32(state: *mut c_void) -> u32 {
    // SAFETY: as for `next_uint64`.
    unsafe { &mut *state.cast::<Words>() }.next_u32()
}

/// The value that `Uniform` on [0, 1) would give.
unsafe extern "C" fn next_double(state: *mut c_void) -> f64 {
    // SAFETY: the contract is the same.
    (unsafe { next_uint64(state) } >> 11) as f64 * (f64::EPSILON / 2.0)
}

/// The `bitgen_t` inside the bit generator that `capsule` is of.
fn bitgen_of(capsule: &Bound<'_, PyAny>) -> PyResult<NonNull<Bitgen>> {
    // SAFETY: `capsule` is a live object; anything but such a capsule gives null and an error.
    let bitgen = unsafe { ffi::PyCapsule_GetPointer(capsule.as_ptr(), c"BitGenerator".as_ptr()) };
    NonNull::new(bitgen.cast()).ok_or_else(|| PyErr::fetch(capsule.py()))
}

/// The lock of a bit generator, which is first made an `RLock`, as it is from NumPy 2.4 on.
/// Programs hold it while they read the state, which takes it again.
fn reentrant_lock<'py>(
    bit_generator: &Bound<'py, PyAny>,
    bitgen: NonNull<Bitgen>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, lock) = (bit_generator.py(), bit_generator.getattr("lock")?);
    let reentrant = &host(py).reentrant_lock;
    // NumPy offers no way to set it. In `numpy/random/bit_generator.pxd` it lies just before
    // the `bitgen_t`.
    let field = bitgen.as_ptr().cast::<*mut ffi::PyObject>().wrapping_sub(1);
    // SAFETY: the word before the `bitgen_t` is within the same object, after its header.
    if lock.get_type().is(reentrant) || unsafe { *field } != lock.as_ptr() {
        return Ok(lock);
    }
    let new = call_bare(py, reentrant)?;
    // SAFETY: the field has been seen to hold the lock, and so owns a reference. That is given
    // up, and the field gets one to the new lock.
    drop(unsafe { Bound::from_owned_ptr(py, field.replace(new.clone().into_ptr())) });
    Ok(new)
}

/// A sampler with its bit generator's lock. It never moves, since every `Generator` keeps a
/// copy of its address.
pub(crate) struct Guarded {
    sampler: NonNull<Words>,
    acquire: Py<PyAny>,
    release: Py<PyAny>,
}

// SAFETY: this owns its `Words`, as a `Box` would.
unsafe impl Send for Guarded {}
// SAFETY: every access holds the lock.
unsafe impl Sync for Guarded {}

impl Guarded {
    /// Lets NumPy draw words from `sampler`.
    ///
    /// # Safety
    ///
    /// Nothing may draw from `bit_generator` during this call, nor after the result is dropped.
    pub(crate) unsafe fn new(sampler: Sampler, bit_generator: &Bound<'_, PyAny>) -> PyResult<Self> {
        let bitgen = bitgen_of(&bit_generator.getattr("capsule")?)?;
        let lock = reentrant_lock(bit_generator, bitgen)?;
        let (acquire, release) =
            (lock.getattr("acquire")?.unbind(), lock.getattr("release")?.unbind());
        let guarded = Self {
            sampler: NonNull::from(Box::leak(Box::new(Words::new(sampler)))),
            acquire,
            release,
        };
        // SAFETY: `bitgen` lies inside `bit_generator`, from which nothing is drawing.
        unsafe { bitgen.write(Bitgen::of(guarded.sampler.as_ptr())) };
        Ok(guarded)
    }

    /// Runs `work` under the lock. It must run no Python code, which could take the lock again.
    #[inline]
    pub(crate) fn with<T>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Sampler) -> T,
    ) -> PyResult<T> {
        call_bare(py, &self.acquire)?;
        // SAFETY: the only other access is NumPy's, under the same lock.
        let words = unsafe { &mut *self.sampler.as_ptr() };
        let result = catch_unwind(AssertUnwindSafe(|| work(words.settled())));
        call_bare(py, &self.release)?;
        Ok(result.unwrap_or_else(|panic| resume_unwind(panic)))
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        // SAFETY: this came from `Box::leak`, and is dropped once.
        drop(unsafe { Box::from_raw(self.sampler.as_ptr()) });
    }
}
