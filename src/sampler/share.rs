//! Sharing tasks among threads, in a way that survives `fork`.
//!
//! The child of a fork inherits rayon's pool without its threads, so whoever waits for
//! a job there waits for ever. Where a fork has been seen, helpers are therefore new
//! threads. One can go unseen, if only the program's own code had used the pool; so the
//! caller never waits for a helper that has not begun.

#![allow(unsafe_code)]

use core::iter;
use std::sync::{Arc, Mutex, PoisonError, RwLock};
use std::thread;

use crate::fork;

type Work<'a> = &'a (dyn Fn() + Sync);

/// Runs `work` on each task, on up to `threads` threads. The caller is one of them, so
/// the work begins while the others wake.
pub(super) fn share<T>(
    threads: usize,
    tasks: impl Iterator<Item = T> + Send,
    work: impl Fn(T) + Sync,
) {
    let tasks = Mutex::new(tasks);
    let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = || iter::from_fn(next).for_each(&work);
    fork::watch();
    if fork::count() == 0 { on_the_pool(threads, &drain) } else { on_new_threads(threads, &drain) }
}

fn on_new_threads(threads: usize, drain: Work) {
    thread::scope(|scope| {
        // A thread that cannot be had only leaves more to the others.
        (1..threads).for_each(|_| _ = thread::Builder::new().spawn_scoped(scope, drain));
        drain();
    });
}

/// Work that helpers may join until this is dropped.
struct Offer(Arc<RwLock<Option<Work<'static>>>>);

impl Drop for Offer {
    fn drop(&mut self) {
        *self.0.write().unwrap_or_else(PoisonError::into_inner) = None;
    }
}

fn on_the_pool(threads: usize, drain: Work) {
    // SAFETY: helpers use the reference only while they hold the read lock. Dropping
    // `offer`, on return or on a panic, waits for them and takes the reference away.
    let lent = unsafe { core::mem::transmute::<Work, Work<'static>>(drain) };
    let offer = Offer(Arc::new(RwLock::new(Some(lent))));
    for _ in 1..threads {
        let offered = Arc::clone(&offer.0);
        rayon::spawn(move || {
            if let Some(Some(drain)) = offered.read().ok().as_deref() {
                drain();
            }
        });
    }
    drain();
}
