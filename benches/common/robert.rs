//! The truncated normal that a user would write on `rand_distr`: the rejection sampler of Robert
//! (1995), "Simulation of truncated normal variables", which needs no set-up.

#![allow(dead_code, reason = "each program uses a part")]

use rand::{Rng, RngExt};
use rand_distr::num_traits::Float;
use rand_distr::{Distribution, Exp1, StandardNormal};

/// `mu`, `sigma`, `low` and `high`. Unless `EITHER_WAY`, `high` is no nearer the mean than `low`.
#[derive(Clone, Copy)]
pub struct Robert<F, const EITHER_WAY: bool>(pub [F; 4]);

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

impl<F: Float + Into<f64>, const EITHER_WAY: bool> Distribution<F> for Robert<F, EITHER_WAY> {
    #[inline(always)]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> F {
        let [mu, sigma, low, high] = self.0.map(Into::<f64>::into);
        let (a, b) = ((low - mu) / sigma, (high - mu) / sigma);
        // It is mirrored with no branch. A comparison is one instruction, and `f64::max` several.
        let greater = |x: f64, y: f64| if x > y { x } else { y };
        let (unit, a, b) = match EITHER_WAY {
            true => (sigma.copysign(a + b), greater(a, -b), greater(b, -a)),
            false => (sigma, a, b),
        };
        F::from(mu + unit * standard(a, b, rng)).expect("floats convert")
    }
}
