//! A rare call from a user's hot loop, which leaves the loop's floats in their registers.
//!
//! On Unix's x86-64 every call may overwrite all the float registers. However rare the call,
//! the compiler then keeps the loop's sums in memory, and each step of a recurrence pays for
//! store forwarding. Windows' convention preserves ten of them, and can be had on any system.

/// The result of `work`, which must not panic: that would abort.
#[cfg(x86_vectors)]
#[cold]
#[inline(never)]
pub(crate) extern "win64" fn aside<T, W: FnOnce() -> T>(work: W) -> T {
    work()
}

/// The result of `work`.
#[cfg(not(x86_vectors))]
#[cold]
#[inline(never)]
pub(crate) fn aside<T, W: FnOnce() -> T>(work: W) -> T {
    work()
}
