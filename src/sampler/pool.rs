//! Finding rayon's pool: the one that the caller runs in, or else the global one.

use core::error::Error;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::panic::catch_unwind;

use rayon::ThreadPoolBuilder;

/// The size of the global pool, or 0 until it is known. Not a `Once`, which a fork can leave
/// locked for ever.
static GLOBAL_THREADS: AtomicUsize = AtomicUsize::new(0);

/// The threads to fill on. It is 1 where the global pool could not start.
pub(super) fn threads() -> usize {
    if rayon::current_thread_index().is_some() {
        return rayon::current_num_threads();
    }
    if GLOBAL_THREADS.load(Relaxed) == 0 {
        GLOBAL_THREADS.store(start_global_pool().unwrap_or(1), Relaxed);
    }
    GLOBAL_THREADS.load(Relaxed)
}

/// Does what any first use of rayon does, but without its panic where threads cannot be had.
fn start_global_pool() -> Option<usize> {
    match ThreadPoolBuilder::new().build_global() {
        Err(error) if error.source().is_some() => None,
        // Where the program has tried before, only a panic tells whether it failed.
        _ => catch_unwind(rayon::current_num_threads).ok(),
    }
}
