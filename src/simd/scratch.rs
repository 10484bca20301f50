//! Room on the stack for a loop that writes before it reads. Clearing it would take a
//! tenth of a fill's time.
//!
//! No caller reads a byte that it has not written:
//!
//! | Caller | Reads |
//! | --- | --- |
//! | `kernels/ziggurat` | the turns that it drew, and their spare bits only for `f32`, which stores them |
//! | `kernels/polar.rs` | the points that it gathered, and the three registers of ones behind them |
//! | `kernels/keyed` | the registers that reach into `out`, all of which it made whole |
//! | `kernels/inversion` | rows up to the length to which they were padded |
//! | `distributions/elementwise.rs` | the repeated parameters that it has just written |
//! | `distributions/rejection` | the columns that it wrote or padded |
//! | `linalg/small.rs`, `linalg/planar.rs` | the entries within the dimension, each after it was copied or computed |
//! | `sampler/add.rs` | what a fill has just written |
//!
//! Two checks hold them to that. With debug assertions, as in the tests, the room is full of
//! signalling NaNs. And `.ci/run` has Valgrind watch a release build's fills.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;

use bytemuck::{Pod, cast_slice_mut};

/// A signalling NaN as an `f64`, and one as an `f32` in its low half.
const POISON: u64 = 0x7ff0_0001_7f80_0001;

/// Whether the room need not be cleared.
pub(crate) const SCRATCH_IS_FREE: bool = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));

/// `room`, holding unspecified values.
#[inline(always)]
pub(crate) fn scratch<T: Pod, const N: usize>(room: &mut MaybeUninit<[T; N]>) -> &mut [T; N] {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    // SAFETY: the assembly is empty.
    unsafe {
        core::arch::asm!("/* {0} */", in(reg) room.as_mut_ptr(), options(nostack, preserves_flags));
    }
    #[cfg(not(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri))))]
    room.write([T::zeroed(); N]);
    // SAFETY: any bytes are a valid `T`. These were zeroed, or else are whatever the stack held.
    // The assembly was allowed to store those, so the compiler must take them as initialised,
    // and the program does not depend on them: each is written before it is read.
    let room = unsafe { room.assume_init_mut() };
    if cfg!(debug_assertions) {
        cast_slice_mut::<T, u64>(room).fill(POISON);
    }
    room
}
