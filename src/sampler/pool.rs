//! Finding out how many threads can be had.
//!
//! Rayon starts its global pool once. If that fails, every later use of it panics, the
//! program's own too. So the threads are first tried in a pool that is thrown away.

use core::error::Error;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::panic::catch_unwind;

use rayon::{ThreadBuilder, ThreadPoolBuilder};

// Neither is a `Once`, which a fork can leave locked for ever.
static GLOBAL_POOL_RUNS: AtomicBool = AtomicBool::new(false);
/// Where it cannot, the threads that could be started; 0 until any could.
static OWN_THREADS: AtomicUsize = AtomicUsize::new(0);

/// Whether [`threads`] has found a pool. If not, a fill must start its own.
pub(super) fn runs() -> bool {
    GLOBAL_POOL_RUNS.load(Relaxed) || rayon::current_thread_index().is_some()
}

/// The threads to fill on; at least 1.
pub(super) fn threads() -> usize {
    if !runs() && OWN_THREADS.load(Relaxed) == 0 {
        try_threads();
    }
    if runs() { rayon::current_num_threads() } else { OWN_THREADS.load(Relaxed).max(1) }
}

fn try_threads() {
    let started = AtomicUsize::new(0);
    let counted = |thread: ThreadBuilder| {
        started.fetch_add(1, Relaxed);
        thread.run();
    };
    let runs = ThreadPoolBuilder::new().build_scoped(counted, |_| ()).is_ok()
        && match ThreadPoolBuilder::new().build_global() {
            Ok(()) => true,
            // The program has tried before, and only a panic tells whether it failed.
            Err(error) => {
                error.source().is_none() && catch_unwind(rayon::current_num_threads).is_ok()
            }
        };
    if runs {
        GLOBAL_POOL_RUNS.store(true, Relaxed);
    } else {
        OWN_THREADS.store(started.into_inner(), Relaxed);
    }
}
