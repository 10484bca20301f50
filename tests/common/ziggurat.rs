//! The ziggurat as `docs/reproducibility.md` defines it, one value at a time, on std's
//! maths. It shares only the tables with the crate.

#[path = "../../src/kernels/ziggurat/tables.rs"]
mod tables;

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;
use statrs::function::erf::erfc_inv;

use super::Real;

pub const LAYERS: usize = tables::LAYERS;
pub const OVERHANG: u64 = 1024 - LAYERS as u64;
pub const TAIL_TICKETS: u64 = tables::TAIL_TICKETS;
pub const CAP_TICKETS: u64 = tables::CAP_TICKETS;
pub static EDGES: &[f64] = &tables::EDGES;
pub static SLACK: &[u8] = &tables::SLACK;
pub static ALIAS: &[u64] = &tables::ALIAS;

pub fn curve(x: f64) -> f64 {
    (-0.5 * x * x).exp()
}

/// The sample for the integer `k` and its `spare`.
pub fn sample<F: Real>(k: i64, spare: i64) -> F {
    match (((k & 1023) as u64).checked_sub(OVERHANG), F::BITS) {
        (Some(layer), 32) => {
            F::of(EDGES[layer as usize]) * F::of((k >> 9 | 1) as f64 / 2_f64.powi(22))
        }
        (Some(layer), _) => {
            F::of(EDGES[layer as usize] * ((k as u64 >> 12 | 1) as f64 / 2_f64.powi(51) - 1.0))
        }
        (None, 32) => {
            F::of(overhang(u64::from((k as u32).rotate_right(10)) << 32 | u64::from(spare as u32)))
        }
        (None, _) => F::of(overhang((k as u64).rotate_right(10))),
    }
}

fn overhang(ticket: u64) -> f64 {
    let (sign, rank) = (if ticket & 1 == 1 { -1.0 } else { 1.0 }, ticket >> 1);
    if ticket < TAIL_TICKETS {
        return sign * erfc_inv((rank as f64 + 0.5) / 2_f64.powi(63)) * 2_f64.sqrt();
    }
    let mut words = SplitMix64::seed_from_u64(rank);
    let wedge = (ticket >= TAIL_TICKETS + CAP_TICKETS).then(|| {
        let word = words.next_u64();
        let entry = ALIAS[word as usize % 1024];
        (if word >> 10 < entry >> 10 { word } else { entry }) as usize % 1024
    });
    let (outer, inner) = wedge.map_or((EDGES[LAYERS - 1], 0.0), |i| (EDGES[i], EDGES[i + 1]));
    let mut uniform = || (words.next_u64() >> 11 | 1) as f64 / 2_f64.powi(53);
    loop {
        let (across, up) = if let Some(wedge) = wedge {
            let size = 1.0 + 0.5_f64.powi(SLACK[wedge].into());
            let (a, b) = (uniform() * size, uniform() * size);
            (a.min(b), (a - b).abs())
        } else {
            let mut three = [uniform(), uniform(), uniform()];
            three.sort_by(f64::total_cmp);
            let across = (2.0 * three[1] - 1.0).abs();
            (across, uniform() * (1.0 - across * across))
        };
        let x = inner + across * (outer - inner);
        if across < 1.0 && curve(outer) + up * (curve(inner) - curve(outer)) < curve(x) {
            return sign * x;
        }
    }
}
