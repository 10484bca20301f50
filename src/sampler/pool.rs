//! Finding out how many threads can be had.
//!
//! Rayon starts its global pool once. If that fails, every later use of it panics, the
//! program's own too. So the threads are first tried in a pool that is thrown away.

use core::error::Error;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::panic::catch_unwind;

use rayon::{ThreadBuilder, ThreadPoolBuilder};

/// The size of the current pool, or 1 if it has no threads and can get none now.
pub(super) fn threads() -> usize {
    if rayon::current_thread_index().is_some() || global_pool_runs() {
        rayon::current_num_threads()
    } else {
        1
    }
}

fn global_pool_runs() -> bool {
    // Not a `Once`, which a fork can leave locked for ever.
    static RUNS: AtomicBool = AtomicBool::new(false);
    static LOST: AtomicBool = AtomicBool::new(false);
    let unknown = !RUNS.load(Relaxed) && !LOST.load(Relaxed);
    if unknown && ThreadPoolBuilder::new().build_scoped(ThreadBuilder::run, |_| ()).is_ok() {
        let runs = match ThreadPoolBuilder::new().build_global() {
            Ok(()) => true,
            // The program has tried before, and only a panic tells whether it failed.
            Err(error) => {
                error.source().is_none() && catch_unwind(rayon::current_num_threads).is_ok()
            }
        };
        if runs { &RUNS } else { &LOST }.store(true, Relaxed);
    }
    RUNS.load(Relaxed)
}
