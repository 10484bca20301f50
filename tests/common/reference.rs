//! The stream as `docs/reproducibility.md` defines it, one value at a time, on
//! `rand_xoshiro` and std's maths. It shares no code with the crate.

use std::f64::consts::FRAC_PI_4;
use std::marker::PhantomData;

use rand::{Rng, SeedableRng};
use rand_xoshiro::{Xoshiro256PlusPlus, Xoshiro256StarStar};

use super::Real;

pub struct Reference<F> {
    pub lanes: [Xoshiro256PlusPlus; 8],
    float: PhantomData<F>,
}

/// The rounded uniforms behind a pair of Box–Muller samples.
pub struct Pair {
    pub u: f64,
    /// In [-1, 1], for an angle from 0 to pi/2.
    pub turn: f64,
    pub signs: [f64; 2],
}

impl<F: Real> Reference<F> {
    const RANGE: f64 = (1_u64 << (F::BITS - 1)) as f64;
    const BELOW_ONE: f64 = 1.0 - F::EPS / 2.0;

    pub fn new(seed: u64) -> Self {
        let mut generator = Xoshiro256PlusPlus::seed_from_u64(seed);
        generator.jump();
        Self::with_first_lane(generator)
    }

    pub fn with_first_lane(mut generator: Xoshiro256PlusPlus) -> Self {
        let lanes = std::array::from_fn(|_| {
            let lane = generator.clone();
            generator.jump();
            lane
        });
        Self { lanes, float: PhantomData }
    }

    fn round(value: f64) -> f64 {
        F::of(value).get()
    }

    /// One step: each signed integer, with its spare one.
    fn step(&mut self) -> Vec<(i64, i64)> {
        let mut integers = Vec::new();
        for lane in &mut self.lanes {
            let word = lane.next_u64();
            let spare = Xoshiro256StarStar::from_seed(lane.state()).next_u64();
            match F::BITS {
                64 => integers.push((word as i64, spare as i64)),
                _ => integers.extend(
                    [0, 32].map(|at| ((word >> at) as i32 as i64, (spare >> at) as i32 as i64)),
                ),
            }
        }
        integers
    }

    /// One step of signed uniforms on [-1, 1].
    pub fn signed(&mut self) -> Vec<f64> {
        let unscaled = |(k, spare): (i64, i64)| match F::BITS {
            64 => k as f64 + 0.5,
            _ if k.abs() >= 1 << 19 => Self::round(k as f64),
            _ => Self::round(
                k as f64 + Self::round(Self::round(spare as f64) + 0.5) / 2_f64.powi(32),
            ),
        };
        self.step().into_iter().map(|integers| unscaled(integers) / Self::RANGE).collect()
    }

    pub fn pairs(&mut self) -> Vec<Pair> {
        let pair = |(v, (k, _)): (f64, (i64, i64))| Pair {
            u: v.abs().min(Self::BELOW_ONE),
            turn: Self::round(k as f64) / Self::RANGE,
            signs: [v.signum(), if k & 1 == 0 { 1.0 } else { -1.0 }],
        };
        self.signed().into_iter().zip(self.step()).map(pair).collect()
    }

    /// A block's accepted points, as `[x, y, s]`.
    pub fn points(&mut self) -> Vec<[f64; 3]> {
        let point = |(x, y): (f64, f64)| {
            let [a, b] = [x, y].map(|w| F::of(w * Self::RANGE));
            [x, y, (a * a + b * b).get() / Self::RANGE / Self::RANGE]
        };
        self.signed()
            .into_iter()
            .zip(self.signed())
            .map(point)
            .filter(|point| point[2] < 1.0)
            .collect()
    }

    pub fn box_muller(&mut self) -> Vec<f64> {
        let (pairs, mut block) = (self.pairs(), Vec::new());
        for (half, wave) in [f64::cos, f64::sin].into_iter().enumerate() {
            let sample =
                |pair: &Pair| (-2.0 * pair.u.ln()).sqrt() * wave((pair.turn + 1.0) * FRAC_PI_4);
            block.extend(pairs.iter().map(|pair| sample(pair) * pair.signs[half]));
        }
        block
    }

    pub fn polar(&mut self) -> Vec<f64> {
        let pair = |[x, y, s]: [f64; 3]| {
            [x, y].map(|w| w * (-2.0 * s.max(0.5_f64.powi(64)).ln() / s).sqrt())
        };
        self.points().into_iter().flat_map(pair).collect()
    }

    pub fn inverse_cdf(&mut self) -> Vec<f64> {
        let size =
            |v: f64| statrs::function::erf::erfc_inv(v.abs().min(Self::BELOW_ONE)) * 2_f64.sqrt();
        self.signed().into_iter().map(|v| size(v) * v.signum()).collect()
    }

    pub fn ziggurat(&mut self) -> Vec<f64> {
        self.step()
            .into_iter()
            .map(|(k, spare)| super::ziggurat::sample::<F>(k, spare).get())
            .collect()
    }

    pub fn exponential(&mut self) -> Vec<f64> {
        let u = |v: f64| {
            if v < 0.0 { Self::round(1.0 + v / 2.0).min(Self::BELOW_ONE) } else { v / 2.0 }
        };
        self.signed().into_iter().map(|v| -u(v).ln()).collect()
    }

    pub fn uniform(&mut self) -> Vec<f64> {
        let u = |k: i64| if F::BITS == 64 { k as u64 >> 11 } else { u64::from(k as u32 >> 8) };
        self.step().into_iter().map(|(k, _)| u(k) as f64 * F::EPS / 2.0).collect()
    }
}
