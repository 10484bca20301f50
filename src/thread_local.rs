//! The free `fill_normal` and `fill_with`, on a sampler for each thread.

use core::cell::RefCell;

use crate::error::or_panic;
use crate::sampler::check_length;
use crate::{Backend, Distribution, Float, Method, Normal, Sampler, fork};

std::thread_local! {
    /// The sampler, and the fork count when it was seeded. It has no destructor,
    /// so it can be used from those of other thread-locals.
    static LOCAL: RefCell<Option<(Sampler, usize)>> = const { RefCell::new(None) };
}

/// Fills `buf` with normal samples of mean `mu` and standard deviation `sigma`.
///
/// It takes the fastest [`Method`] for the CPU and the type. Each
/// thread has its own sampler, which the operating system seeds on first use and
/// again in the child of a `fork`. For values that can be repeated, use a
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
    with_sampler(|sampler| {
        // With no seed, the method may follow the CPU.
        let method =
            if sampler.backend() == Backend::Avx512 { Method::Auto } else { Method::Ziggurat };
        sampler.fill_with(buf, &normal.with_method(method));
    });
}

/// Fills `buf` with samples from `distribution`, with no seed.
///
/// It draws from the sampler of [`fill_normal`], and so is as safe across a `fork`. A normal is
/// sampled by its own [`Method`]. Needs the feature `std`, and Unix, Windows or WASI.
///
/// ```
/// let mut buf = [0.0_f64; 100];
/// simd_normal::fill_with(&mut buf, &simd_normal::Gamma::new(2.5, 2.0)?);
/// assert!(buf.iter().all(|&x| x > 0.0));
/// # Ok::<(), simd_normal::Error>(())
/// ```
///
/// # Panics
///
/// As [`Sampler::fill_with`], or if the operating system gives no seed. Either happens before
/// `buf` changes.
#[inline]
#[track_caller]
pub fn fill_with<F: Float, D: Distribution<F> + ?Sized>(buf: &mut [F], distribution: &D) {
    // Outside the closure, so that a panic names the caller's line.
    or_panic(check_length("buf", buf, distribution));
    with_sampler(|sampler| sampler.fill_with(buf, distribution));
}

#[inline]
fn with_sampler(work: impl FnOnce(&mut Sampler)) {
    LOCAL.with_borrow_mut(|local| {
        work(match local {
            Some((sampler, forks)) if *forks == fork::count() => sampler,
            _ => reseed(local),
        });
    });
}

#[cold]
fn reseed(local: &mut Option<(Sampler, usize)>) -> &mut Sampler {
    fork::watch();
    let forks = fork::count();
    let sampler = or_panic(Sampler::from_os());
    &mut local.insert((sampler, forks)).0
}
