//! Timing on a noisy machine: every contender runs once in each round, and its
//! best round counts.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// A contender, which returns the time it took for each element, in nanoseconds.
pub type Timed<'a> = Box<dyn FnMut() -> f64 + 'a>;

/// Times calls of `fill` on `len` elements that begin `offset` elements into a
/// cache line, enough of them to swamp the clock.
pub fn timed<'a, F: Copy + Default + 'a>(
    len: usize,
    offset: usize,
    mut fill: impl FnMut(&mut [F]) + 'a,
) -> Timed<'a> {
    let mut storage = vec![F::default(); len + offset + 64];
    let start = storage.as_ptr().align_offset(64) + offset;
    let calls = 32_768_usize.div_ceil(len);
    Box::new(move || {
        let buf = &mut storage[start..][..len];
        // Untimed first, to bring back the caches and the clock speed that the
        // contender before may have changed.
        for _ in 0..32_768 / len {
            fill(black_box(&mut *buf));
        }
        let began = Instant::now();
        for _ in 0..calls {
            fill(black_box(&mut *buf));
        }
        began.elapsed().as_secs_f64() * 1e9 / (calls * len) as f64
    })
}

/// The best time of each contender, over as many rounds as fit in `budget`.
pub fn best_times(contenders: &mut [Timed], budget: Duration) -> Vec<f64> {
    // An untimed round first, which takes the page faults.
    contenders.iter_mut().for_each(|contender| _ = contender());
    let mut best = vec![f64::INFINITY; contenders.len()];
    let began = Instant::now();
    while began.elapsed() < budget {
        for (best, contender) in best.iter_mut().zip(&mut *contenders) {
            *best = best.min(contender());
        }
    }
    best
}
