//! The scalar samplers to compare with, and timing by interleaved rounds.

#![allow(dead_code, reason = "each benchmark uses a part")]

pub mod baseline;
pub mod borrowed;
pub mod cpu;
pub mod gamma;
pub mod loops;
pub mod robert;
pub mod rounds;
pub mod truncated;

use std::hint::black_box;

pub use baseline::generator;
use rand::RngExt;
use rand_distr::num_traits::{self, FloatConst};
use rand_distr::{Distribution, Open01, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A float that both this crate and `rand_distr` can sample.
pub trait Both: simd_normal::Float + num_traits::Float + FloatConst + nalgebra::RealField {
    fn of(value: f64) -> Self {
        <Self as num_traits::NumCast>::from(value).unwrap()
    }
}

impl Both for f32 {}
impl Both for f64 {}

/// A mean and a deviation that the compiler cannot see.
pub fn parameters<F: Both>() -> (F, F) {
    black_box((F::of(0.25), F::of(1.5)))
}

/// The baseline: `rand_distr::Normal` on `Xoshiro256PlusPlus`, inlined.
pub fn baseline<F: Both>() -> impl FnMut(&mut [F])
where
    StandardNormal: Distribution<F>,
{
    let (mu, sigma) = parameters();
    baseline::baseline(mu, sigma)
}

/// Fills two values at a time from a standard `pair`.
fn by_pairs<F: Both>(pair: impl Fn(&mut Xoshiro256PlusPlus) -> [F; 2]) -> impl FnMut(&mut [F]) {
    let ((mu, sigma), mut rng) = (parameters::<F>(), generator());
    move |buf| {
        for chunk in buf.chunks_mut(2) {
            for (x, z) in chunk.iter_mut().zip(pair(&mut rng)) {
                *x = mu + sigma * z;
            }
        }
    }
}

pub fn textbook_box_muller<F: Both>() -> impl FnMut(&mut [F])
where
    Open01: Distribution<F>,
{
    use num_traits::Float as Std;
    by_pairs(|rng| {
        let radius = Std::sqrt(F::of(-2.0) * Std::ln(rng.sample::<F, _>(Open01)));
        let (sin, cos) = Std::sin_cos(F::TAU() * rng.sample(Open01));
        [radius * cos, radius * sin]
    })
}

pub fn textbook_polar<F: Both>() -> impl FnMut(&mut [F])
where
    Open01: Distribution<F>,
{
    use num_traits::Float as Std;
    by_pairs(|rng| {
        loop {
            let [x, y] = [(); 2].map(|()| F::of(2.0) * rng.sample(Open01) - F::of(1.0));
            let s = x * x + y * y;
            if s > F::of(0.0) && s < F::of(1.0) {
                let factor = Std::sqrt(F::of(-2.0) * Std::ln(s) / s);
                return [x * factor, y * factor];
            }
        }
    })
}

/// A dense covariance: that of a Brownian path at times 1, 2, ...
pub fn covariance<F: Both>(dimension: usize) -> Vec<F> {
    let entry = |at: usize| F::of(1.0 + (at / dimension).min(at % dimension) as f64);
    (0..dimension * dimension).map(entry).collect()
}
