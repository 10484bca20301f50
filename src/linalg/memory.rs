//! Memory for matrices, the want of which is an error and not an abort.

use alloc::vec::Vec;
use core::hint::black_box;

use crate::error::BadMatrix;

/// A result that can only fail for want of memory.
pub(crate) type OrNoMemory<T> = Result<T, BadMatrix>;

/// What must be left after a large allocation. The rows and columns that pass while a matrix is
/// worked on come out of this, and so need no checks of their own.
const HEADROOM_BYTES: usize = 1 << 20;
/// A smaller allocation is one of those.
const LARGE_BYTES: usize = 1 << 14;

/// An empty vector with room for `len` values.
pub(crate) fn reserved<T>(len: usize) -> OrNoMemory<Vec<T>> {
    let (mut values, mut headroom, bytes) =
        (Vec::new(), Vec::<u8>::new(), len.saturating_mul(size_of::<T>()));
    let fits = values.try_reserve_exact(len).is_ok()
        && (bytes < LARGE_BYTES || headroom.try_reserve_exact(HEADROOM_BYTES).is_ok());
    black_box(headroom);
    if fits { Ok(values) } else { Err(BadMatrix::NoMemory { bytes }) }
}
