//! The shape of the far tail, by forcing the uniforms into it.
//!
//! At each depth the first lane is given random words on the condition that its
//! uniform is below 2^-depth. The chance of a sample further out than the one it
//! gives, over that limit, must then be uniform.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256StarStar;
use simd_normal::Method;

use super::checks::{Check, uniform_p, upper_tail};
use super::forced::forced_state;
use super::{Real, draw, standard, with_first_lane};

/// The words of one forced draw: of both steps, and the spare after the first.
pub struct Words {
    pub steps: [u64; 2],
    pub spare: u64,
    pub free: u64,
}

/// A word and its spare for a signed uniform below about 2^-depth, and the exact limit.
fn small<F: Real>(rng: &mut impl RngExt, depth: u32) -> (u64, u64, f64) {
    let top = F::BITS - 1;
    let either_side =
        |rng: &mut _, bits: u32| RngExt::random_range(rng, -(1_i64 << bits)..1 << bits);
    let twice = |half: i64| u64::from(half as u32) * 0x1_0000_0001;
    if F::BITS == 64 {
        (either_side(rng, top - depth) as u64, rng.random(), 0.5_f64.powi(depth as i32))
    } else if depth <= top {
        // Integer k stands for k - 1/2 to k + 1/2.
        let most = 1_i64 << (top - depth);
        (twice(rng.random_range(-most..=most)), rng.random(), (most as f64 + 0.5) / 2_f64.powi(31))
    } else {
        (0, twice(either_side(rng, 63 - depth)), 0.5_f64.powi(depth as i32))
    }
}

/// A word and its spare for a ziggurat key below 2^(64 - depth), and that limit's chance.
fn low_ticket<F: Real>(rng: &mut impl RngExt, depth: u32) -> (u64, u64, f64) {
    let (key, limit) = (rng.random::<u64>() >> depth, 0.5_f64.powi(depth as i32));
    let twice = |half: u32| u64::from(half) * 0x1_0000_0001;
    match F::BITS {
        64 => (key.rotate_left(10), rng.random(), limit),
        _ => (twice(((key >> 32) as u32).rotate_left(10)), twice(key as u32), limit),
    }
}

/// The first pair of samples that the crate makes of `words`.
pub fn first_pair<F: Real>(method: Method, words: Words) -> [f64; 2] {
    let mut sampler = with_first_lane(forced_state(words.steps, words.spare, words.free));
    let partner = if method == Method::Polar { 1 } else { 512 / F::BITS as usize };
    let values = draw(&mut sampler, &standard::<F>(method), partner + 1);
    [values[0].get(), values[partner].get()]
}

/// Tests every depth, and so every seam, out to 9 deviations.
pub fn tail_shape<F: Real>(
    method: Method,
    samples: usize,
    pair: impl Fn(Words) -> [f64; 2],
) -> Check {
    let mut rng = Xoshiro256StarStar::seed_from_u64(1);
    // Polar's two uniforms each go half as deep.
    // The ziggurat's tail has a chance of 2^-14.1.
    let depths = match method {
        Method::Polar => 1..=30,
        Method::InverseCdf => 1..=62,
        Method::Ziggurat => 15..=62,
        _ => 1..=59,
    };
    let force = if method == Method::Ziggurat { low_ticket::<F> } else { small::<F> };
    let at_depth = |depth: u32| {
        let shares = (0..samples).filter_map(|_| {
            let (first, spare, limit) = force(&mut rng, depth);
            let second =
                if method == Method::Polar { small::<F>(&mut rng, depth).0 } else { rng.random() };
            let [x, y] = pair(Words { steps: [first, second], spare, free: rng.random() });
            let beyond_radius = (-(x * x + y * y) / 2.0).exp();
            match method {
                // All that lies beyond polar's last radius is on it, which at the last depth is the
                // edge of the first bin. Rounding must not move it to the second.
                Method::Polar => {
                    Some(beyond_radius / limit / limit * 0.9999).filter(|&share| share < 0.9999)
                }
                Method::InverseCdf | Method::Ziggurat => Some(2.0 * upper_tail(x.abs()) / limit),
                _ => Some(beyond_radius / limit),
            }
        });
        // Only 2^(63 - depth) uniforms lie this deep.
        uniform_p(shares, 1 << (63 - depth).min(4))
    };
    Check::of("forced tail", depths.map(at_depth))
}
