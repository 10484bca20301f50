//! NumPy's C interface to a bit generator, through which its own methods draw our words.

#![allow(unsafe_code)]

use std::ffi::c_void;
use std::ptr::NonNull;

use pyo3::prelude::*;
use simd_normal::Sampler;
use simd_normal::rand_core::Rng;

/// `bitgen_t`, from `numpy/random/bitgen.h`.
#[repr(C)]
struct Bitgen {
    state: *mut c_void,
    next_uint64: unsafe extern "C" fn(*mut c_void) -> u64,
    next_uint32: unsafe extern "C" fn(*mut c_void) -> u32,
    next_double: unsafe extern "C" fn(*mut c_void) -> f64,
    next_raw: unsafe extern "C" fn(*mut c_void) -> u64,
}

unsafe extern "C" fn next_uint64(state: *mut c_void) -> u64 {
    // SAFETY: `state` is the sampler of `attach`, and NumPy holds the lock that guards it.
    unsafe { &mut *state.cast::<Sampler>() }.next_u64()
}

unsafe extern "C" fn next_uint32(state: *mut c_void) -> u32 {
    // SAFETY: as for `next_uint64`.
    unsafe { &mut *state.cast::<Sampler>() }.next_u32()
}

/// The value that `Uniform` on [0, 1) would give.
unsafe extern "C" fn next_double(state: *mut c_void) -> f64 {
    // SAFETY: the contract is the same.
    (unsafe { next_uint64(state) } >> 11) as f64 * (f64::EPSILON / 2.0)
}

/// A sampler that never moves, since every `Generator` keeps a copy of its address.
pub(crate) struct Pinned(NonNull<Sampler>);

// SAFETY: this owns a `Sampler`, as a `Box` would.
unsafe impl Send for Pinned {}
// SAFETY: a shared reference gives no access.
unsafe impl Sync for Pinned {}

impl Pinned {
    pub(crate) fn new(sampler: Sampler) -> Self {
        Self(NonNull::from(Box::leak(Box::new(sampler))))
    }

    pub(crate) fn get(&mut self) -> &mut Sampler {
        // SAFETY: the only other access is NumPy's, under the bit generator's lock, which
        // the package holds whenever it uses an attached sampler.
        unsafe { self.0.as_mut() }
    }

    pub(crate) fn attach(&mut self, capsule: &Bound<'_, PyAny>) -> PyResult<()> {
        // SAFETY: `capsule` is a live object; anything but such a capsule gives null and an error.
        let bitgen =
            unsafe { pyo3::ffi::PyCapsule_GetPointer(capsule.as_ptr(), c"BitGenerator".as_ptr()) };
        let bitgen = NonNull::new(bitgen.cast()).ok_or_else(|| PyErr::fetch(capsule.py()))?;
        let state = self.0.as_ptr().cast();
        // SAFETY: a capsule of that name points to the `bitgen_t` inside its bit generator.
        unsafe {
            bitgen.write(Bitgen {
                state,
                next_uint64,
                next_uint32,
                next_double,
                next_raw: next_uint64,
            })
        };
        Ok(())
    }
}

impl Drop for Pinned {
    fn drop(&mut self) {
        // SAFETY: this came from `Box::leak`, and is dropped once.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}
