//! Samplers: making, copying, saving and freeing them, and their raw words.

use std::ffi::c_int;

use simd_normal::Sampler;
use simd_normal::rand_core::{Rng, SeedableRng};

use crate::names::{backend_of, value_of};
use crate::pointer::{array, buffer, exclusive, free, give, handle, shared};
use crate::status::{Status, guarded};

/// A reproducible source of samples. A seed gives the same values however the draws are
/// split into calls or threads.
pub struct SamplerHandle(pub(crate) Sampler);

pub(crate) fn new(sampler: Sampler) -> *mut SamplerHandle {
    handle(SamplerHandle(sampler))
}

/// The sampler for `seed`. Never NULL; free it with simd_normal_free.
#[unsafe(no_mangle)]
pub extern "C" fn simd_normal_new(seed: u64) -> *mut SamplerHandle {
    new(Sampler::new(seed))
}

/// Stream number `id` of `seed`: one for each path, task or rank. All pairs give unrelated
/// streams. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn simd_normal_stream(seed: u64, id: u64) -> *mut SamplerHandle {
    new(Sampler::stream(seed, id))
}

/// The sampler for the 32 bytes at `seed`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_from_seed(
    seed: *const u8,
    result: *mut *mut SamplerHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        give(result, || Ok(new(Sampler::from_seed(*shared("seed", seed.cast())?))))
    })
}

/// A sampler that the operating system seeds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_from_os(result: *mut *mut SamplerHandle) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe { give(result, || Ok(new(Sampler::from_os()?))) })
}

/// A copy, which repeats the values of `sampler`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_clone(
    sampler: *const SamplerHandle,
    result: *mut *mut SamplerHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe { give(result, || Ok(new(shared("sampler", sampler)?.0.clone()))) })
}

/// Frees a sampler. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_free(sampler: *mut SamplerHandle) {
    // SAFETY: the header's contract.
    unsafe { free(sampler) }
}

/// The `simd_normal_backend` that `sampler` runs on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_get_backend(
    sampler: *const SamplerHandle,
    result: *mut c_int,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe { give(result, || value_of(shared("sampler", sampler)?.0.backend())) })
}

/// Moves `sampler` to a `simd_normal_backend`, at the same place in its stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_set_backend(
    sampler: *mut SamplerHandle,
    backend: c_int,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        let sampler = &mut exclusive("sampler", sampler)?.0;
        *sampler = sampler.with_backend(backend_of(backend)?)?;
        Ok(())
    })
}

/// The length of the checkpoint of `sampler`, in bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_checkpoint_size(
    sampler: *const SamplerHandle,
    result: *mut usize,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe { give(result, || Ok(shared("sampler", sampler)?.0.to_bytes().len())) })
}

/// Writes a checkpoint, from which any later release goes on exactly, in C, Rust or Python.
/// `len` must be at least simd_normal_checkpoint_size, which is how much is written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_to_bytes(
    sampler: *const SamplerHandle,
    bytes: *mut u8,
    len: usize,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        let checkpoint = shared("sampler", sampler)?.0.to_bytes();
        let needed = checkpoint.len();
        let short = || {
            Status::SimdNormalBadLength
                .because(format!("len must be at least {needed}, but is {len}"))
        };
        buffer("bytes", bytes, len)?
            .get_mut(..needed)
            .ok_or_else(short)?
            .copy_from_slice(&checkpoint);
        Ok(())
    })
}

/// The sampler that a checkpoint of exactly `len` bytes holds, on the back end of the process.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_from_bytes(
    bytes: *const u8,
    len: usize,
    result: *mut *mut SamplerHandle,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        let opened = Sampler::from_bytes(array("bytes", bytes, len)?);
        give(result, || Ok(new(opened?)))
    })
}

/// The next 64 random bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_next_u64(
    sampler: *mut SamplerHandle,
    result: *mut u64,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe { give(result, || Ok(exclusive("sampler", sampler)?.0.next_u64())) })
}

/// The next 32 random bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_next_u32(
    sampler: *mut SamplerHandle,
    result: *mut u32,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe { give(result, || Ok(exclusive("sampler", sampler)?.0.next_u32())) })
}

/// Fills `bytes` with random bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_fill_bytes(
    sampler: *mut SamplerHandle,
    bytes: *mut u8,
    len: usize,
) -> c_int {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        exclusive("sampler", sampler)?.0.fill_bytes(buffer("bytes", bytes, len)?);
        Ok(())
    })
}
