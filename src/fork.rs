//! Noticing a `fork` without a system call for each fill.

#![allow(unsafe_code)]

use core::sync::atomic::{AtomicUsize, Ordering};

static FORKS: AtomicUsize = AtomicUsize::new(0);

/// A number that changes in the child of every fork after [`watch`].
#[inline]
pub(crate) fn count() -> usize {
    FORKS.load(Ordering::Relaxed)
}

/// Starts counting forks, where there are any.
pub(crate) fn watch() {
    #[cfg(all(unix, not(target_os = "emscripten")))]
    {
        use core::sync::atomic::AtomicBool;

        extern "C" fn in_child() {
            FORKS.fetch_add(1, Ordering::Relaxed);
        }

        // Not a `Once`, which a fork can leave locked for ever. If two threads
        // race here, each fork is merely counted twice.
        static WATCHING: AtomicBool = AtomicBool::new(false);
        if !WATCHING.load(Ordering::Acquire) {
            // SAFETY: the handler only adds to an atomic, which is allowed in the
            // child of a threaded process.
            let status = unsafe { libc::pthread_atfork(None, None, Some(in_child)) };
            assert_eq!(status, 0, "pthread_atfork failed");
            WATCHING.store(true, Ordering::Release);
        }
    }
}
