//! The free `fill_normal`, on a sampler for each thread.

mod fork;

use core::cell::RefCell;

use rand_core::SeedableRng;

use crate::{Float, Normal, Sampler};

std::thread_local! {
    /// The sampler, and the fork count when it was seeded. It has no destructor,
    /// so it can be used from those of other thread-locals.
    static LOCAL: RefCell<Option<(Sampler, usize)>> = const { RefCell::new(None) };
}

/// Fills `buf` with normal samples of mean `mu` and standard deviation `sigma`.
///
/// Each thread has its own sampler, which the operating system seeds on first
/// use and again in the child of a `fork`. For values that can be repeated, use a
/// [`Sampler`]. Needs the feature `std`, and Unix, Windows or WASI.
///
/// ```
/// let mut buf = vec![0.0_f32; 4096];
/// simd_normal::fill_normal(&mut buf, 0.0, 1.0);
/// assert!(buf.iter().all(|z| z.is_finite() && *z != 0.0));
/// ```
///
/// # Panics
///
/// With the error of [`Normal::new`], or if the operating system gives no seed.
/// Either happens before `buf` changes.
#[inline]
#[track_caller]
pub fn fill_normal<F: Float>(buf: &mut [F], mu: F, sigma: F) {
    let normal = Normal::or_panic(mu, sigma);
    LOCAL.with_borrow_mut(|local| match local {
        Some((sampler, forks)) if *forks == fork::count() => sampler.fill_with(buf, &normal),
        _ => reseed(local).fill_with(buf, &normal),
    });
}

#[cold]
fn reseed(local: &mut Option<(Sampler, usize)>) -> &mut Sampler {
    fork::watch();
    let forks = fork::count();
    let mut seed = [0; 32];
    if let Err(error) = getrandom::fill(&mut seed) {
        panic!("the operating system gave no seed: {error}");
    }
    &mut local.insert((Sampler::from_seed(seed), forks)).0
}
