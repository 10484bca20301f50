//! The loops of a Gibbs sampler in Rust, which the C benchmark times on its own arrays.

use std::cell::RefCell;
use std::slice::{from_raw_parts, from_raw_parts_mut};

use rand::SeedableRng;
use rand::distr::Distribution;
use rand_xoshiro::Xoshiro256PlusPlus;
use simd_normal::{Elementwise, Float, Sampler, TruncatedNormal};

thread_local! {
    static STATE: RefCell<(Sampler, Xoshiro256PlusPlus)> =
        RefCell::new((Sampler::new(1), Xoshiro256PlusPlus::seed_from_u64(1)));
}

/// `rows` holds `len` means, then as many lower bounds, and then the upper ones.
unsafe fn draw<F: Float + From<f32>>(chain: bool, out: *mut F, rows: *const F, len: usize) {
    // SAFETY: the caller's.
    let (out, rows) = unsafe { (from_raw_parts_mut(out, len), from_raw_parts(rows, 3 * len)) };
    let [means, lows, highs] = [0, 1, 2].map(|row| &rows[row * len..][..len]);
    let [mut last, sigma, pull] = std::hint::black_box([0.0, 1.0, 0.01].map(F::from));
    STATE.with_borrow_mut(|(sampler, rng)| {
        if !chain {
            let each = Elementwise::truncated_by_rejection(means, sigma, lows, highs);
            return sampler.fill_with(out, &each.expect("they are valid"));
        }
        for (x, ((&mean, &low), &high)) in out.iter_mut().zip(means.iter().zip(lows).zip(highs)) {
            let next = TruncatedNormal::by_rejection(mean + pull * last, sigma, low, high);
            last = next.expect("they are valid").sample(rng);
            *x = last;
        }
    });
}

/// Draws `len` truncated normals, in a `chain` or as one sweep.
///
/// # Safety
///
/// `out` has `len` floats of the type, and `rows` has three times as many others.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rust_gibbs(
    double: bool,
    chain: bool,
    out: *mut u8,
    rows: *const u8,
    len: usize,
) {
    // SAFETY: the caller's.
    unsafe {
        match double {
            true => draw::<f64>(chain, out.cast(), rows.cast(), len),
            false => draw::<f32>(chain, out.cast(), rows.cast(), len),
        }
    }
}
