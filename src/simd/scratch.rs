//! Room on the stack for a loop that writes before it reads. Clearing it would take a
//! tenth of a fill's time.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;

use bytemuck::Pod;

/// `room`, holding unspecified values.
#[inline(always)]
pub(crate) fn scratch<T: Pod, const N: usize>(room: &mut MaybeUninit<[T; N]>) -> &mut [T; N] {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    // SAFETY: the assembly is empty. It may write through the pointer, so to the compiler it
    // stands for code that stores the bytes which are there already.
    unsafe {
        core::arch::asm!("/* {0} */", in(reg) room.as_mut_ptr(), options(nostack, preserves_flags));
    }
    #[cfg(not(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri))))]
    room.write([T::zeroed(); N]);
    // SAFETY: it has just been written, and any bytes are a valid `T`.
    unsafe { room.assume_init_mut() }
}
