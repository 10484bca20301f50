//! The truncated normal that a user would write on `rand_distr`: the rejection sampler of Robert
//! (1995), "Simulation of truncated normal variables", which needs no set-up.

#![allow(dead_code, reason = "each program uses a part")]

use rand::{Rng, RngExt};
use rand_distr::num_traits::Float;
use rand_distr::{Distribution, Exp1, StandardNormal};

/// `mu`, `sigma`, `low` and `high`, with `high` no nearer the mean than `low`.
#[derive(Clone, Copy)]
pub struct Robert<F>(pub [F; 4]);

impl<F: Float> Robert<F> {
    /// For any interval. It is mirrored if need be, with no branch.
    #[inline(always)]
    pub fn either_way([mu, sigma, low, high]: [F; 4]) -> Self {
        let pick = |yes, no| std::hint::select_unpredictable(mu - low > high - mu, yes, no);
        Self([mu, pick(-sigma, sigma), pick(high, low), pick(low, high)])
    }
}

/// A standard normal between `a` and `b`. Each proposal is tested by an exponential, which is
/// cheaper than a uniform and `exp`.
#[inline(always)]
fn standard(a: f64, b: f64, rng: &mut (impl Rng + ?Sized)) -> f64 {
    let peak = a.max(0.0);
    if (b - a) * (1.0 + peak) < 2.5 {
        loop {
            let z = a + (b - a) * rng.random::<f64>();
            if z * z - peak * peak <= 2.0 * rng.sample::<f64, _>(Exp1) {
                return z;
            }
        }
    } else if a < 0.7 {
        // From 0 on, the normal is folded.
        let kept = u64::MAX >> u32::from(a >= 0.0);
        loop {
            let z = f64::from_bits(rng.sample::<f64, _>(StandardNormal).to_bits() & kept);
            if (a..=b).contains(&z) {
                return z;
            }
        }
    }
    let rate = (a + (a * a + 4.0).sqrt()) / 2.0;
    loop {
        // The inverse of the rate is `rate - a`.
        let z = a + rng.sample::<f64, _>(Exp1) * (rate - a);
        if (z - rate) * (z - rate) <= 2.0 * rng.sample::<f64, _>(Exp1) && z <= b {
            return z;
        }
    }
}

impl<F: Float + Into<f64>> Distribution<F> for Robert<F> {
    #[inline(always)]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> F {
        let [mu, sigma, low, high] = self.0.map(Into::<f64>::into);
        F::from(mu + sigma * standard((low - mu) / sigma, (high - mu) / sigma, rng))
            .expect("floats convert")
    }
}
