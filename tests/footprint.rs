//! A sampler is small, and a fill never allocates.

#![allow(unsafe_code, reason = "counting allocations takes an allocator")]

mod common;

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use common::*;
use simd_normal::*;

struct Counting;

static BYTES: AtomicUsize = AtomicUsize::new(0);

// SAFETY: every call goes on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        BYTES.fetch_add(layout.size(), Relaxed);
        HERE.set(HERE.get() + layout.size());
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

thread_local!(static HERE: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });

fn check<F: Real>() {
    for case in cases::<F>() {
        let mut buf = vec![F::default(); 5001 * case.dimension];
        let before = HERE.get();
        assert!(before > 0, "the allocator counts");
        for mut sampler in samplers(1) {
            sampler.fill_with(&mut buf, &*case.distribution);
            sampler.add_with(&mut buf, &*case.distribution);
            sampler.skip(100_000, &*case.distribution);
        }
        fill_normal(&mut buf, F::of(0.0), F::of(1.0));
        Key::new(1).children(0..5001).fill_normal(&mut buf, F::of(0.0), F::of(1.0));
        assert_eq!(HERE.get(), before, "{}", case.name);

        // Rayon allocates a little for itself; a fill adds nothing that grows with it.
        #[cfg(feature = "rayon")]
        {
            let mut buf = vec![F::default(); (1_usize << 22).next_multiple_of(case.dimension)];
            Sampler::new(1).par_fill_with(&mut buf, &*case.distribution);
            rayon::broadcast(|_| ());
            let before = BYTES.load(Relaxed);
            Sampler::new(1).par_fill_with(&mut buf, &*case.distribution);
            assert!(BYTES.load(Relaxed) - before < 1 << 16, "{}", case.name);
        }
    }
}

#[test]
fn a_fill_does_not_allocate() {
    check::<f32>();
    check::<f64>();
}

#[test]
fn a_sampler_is_small_and_can_be_shared() {
    fn size<T: Clone + std::fmt::Debug + Send + Sync + rand_core::Rng + rand_core::SeedableRng>()
    -> usize {
        size_of::<T>()
    }
    assert!(size::<Sampler>() <= 1024);
}
