//! Memory for matrices, the want of which is an error and not an abort.

use alloc::vec::Vec;
use core::hint::black_box;

use crate::error::BadMatrix;

/// A result that can only fail for want of memory.
pub(crate) type OrNoMemory<T> = Result<T, BadMatrix>;

/// What must be left after a large allocation. The rows and columns that pass while a matrix is
/// worked on come out of this, and so need no checks of their own.
///
/// It is never touched. glibc gives memory back once twice its largest freed block lies unused. So with
/// less than this, a loop that makes a few temporary matrices pays for their pages again in each step.
fn headroom(bytes: usize) -> usize {
    bytes.saturating_mul(8).clamp(1 << 20, 1 << 24)
}

/// A smaller allocation is one of those.
const LARGE_BYTES: usize = 1 << 14;

/// An empty vector with room for `len` values.
pub(crate) fn reserved<T>(len: usize) -> OrNoMemory<Vec<T>> {
    let (mut values, mut rest, bytes) =
        (Vec::new(), Vec::<u8>::new(), len.saturating_mul(size_of::<T>()));
    let fits = values.try_reserve_exact(len).is_ok()
        && (bytes < LARGE_BYTES || rest.try_reserve_exact(headroom(bytes)).is_ok());
    black_box(rest);
    if fits { Ok(values) } else { Err(BadMatrix::NoMemory { bytes }) }
}
