//! What the ziggurat's layers leave, by forcing integers that pick no layer.
//!
//! The wedges, the cap and the tail are each tested on their own, against closed forms.

use std::f64::consts::FRAC_PI_2;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256StarStar;
use simd_normal::Method;

use super::checks::{Check, chi_square_p, count_p, uniform_p, upper_tail};
use super::forced::forced_state;
use super::ziggurat::{EDGES, LAYERS, OVERHANG, curve};
use super::{Real, draw, standard, with_first_lane};

/// The area of a layer.
pub fn layer_area() -> f64 {
    FRAC_PI_2.sqrt() / 1024.0
}

/// The area under the curve from `from` to `to`, above its height at `outer`.
pub fn area(from: f64, to: f64, outer: f64) -> f64 {
    // Gauss–Legendre with three points, on eight panels.
    let step = (to - from) / 8.0;
    let height = |x: f64| curve(outer) * ((outer - x) * (outer + x) / 2.0).exp_m1();
    let panel = |i: i32| {
        let (middle, side) = (from + step * (f64::from(i) + 0.5), step * 0.15_f64.sqrt());
        8.0 * height(middle) + 5.0 * (height(middle - side) + height(middle + side))
    };
    (0..8).map(panel).sum::<f64>() * step / 18.0
}

pub fn tail_area() -> f64 {
    2.0 * FRAC_PI_2.sqrt() * upper_tail(EDGES[0])
}

/// An integer that picks no layer in each half of a word, or in the whole.
pub fn overhanging<F: Real>(rng: &mut impl RngExt) -> u64 {
    let mut word: u64 = rng.random();
    for at in (0..64).step_by(F::BITS as usize) {
        word = word & !(1023 << at) | rng.random_range(0..OVERHANG) << at;
    }
    word
}

/// At least `count` samples from integers that pick no layer.
pub fn forced_samples<F: Real>(count: usize) -> Vec<f64> {
    let (mut rng, mut samples) = (Xoshiro256StarStar::seed_from_u64(1), Vec::new());
    let (half, width) = (512 / F::BITS as usize, 64 / F::BITS as usize);
    while samples.len() < count {
        let words = [overhanging::<F>(&mut rng), overhanging::<F>(&mut rng)];
        let mut sampler = with_first_lane(forced_state(words, rng.random(), rng.random()));
        let block = draw(&mut sampler, &standard::<F>(Method::Ziggurat), 2 * half);
        samples.extend(block.chunks(half).flat_map(|step| &step[..width]).map(|z| z.get()));
    }
    samples
}

pub fn overhang_checks(samples: &[f64]) -> Vec<Check> {
    const PARTS: usize = 4;
    let (n, whole) = (samples.len() as f64, OVERHANG as f64 * layer_area());
    let (tail_from, cap_to) = (EDGES[0], EDGES[LAYERS - 1]);
    let (mut parts, mut cap, mut tail) = (vec![[0; PARTS]; LAYERS - 1], [0; 64], Vec::new());
    for x in samples.iter().map(|z| z.abs()) {
        match EDGES.partition_point(|&edge| edge > x) {
            0 => tail.push(upper_tail(x) / upper_tail(tail_from)),
            LAYERS => cap[(x / cap_to * 64.0) as usize] += 1,
            inner => {
                let across = (x - EDGES[inner]) / (EDGES[inner - 1] - EDGES[inner]);
                parts[inner - 1][(across * PARTS as f64) as usize] += 1;
            }
        }
    }
    // The share of a region's area that lies in one of its equally wide parts.
    let share = |inner: f64, outer: f64, part: usize, of: usize| {
        let edge = |part: usize| inner + (outer - inner) * part as f64 / of as f64;
        area(edge(part), edge(part + 1), outer) / area(inner, outer, outer)
    };
    let wedges = || parts.iter().zip(EDGES.windows(2));
    let wedge_area = |edges: &[f64]| area(edges[1], edges[0], edges[0]);
    let all_wedges: f64 = EDGES.windows(2).map(wedge_area).sum();
    let masses =
        wedges().map(|(counts, edges)| count_p(counts.iter().sum(), n, wedge_area(edges) / whole));
    let shapes = wedges()
        .map(|(counts, edges)| chi_square_p(counts, |part| share(edges[1], edges[0], part, PARTS)));
    let together = chi_square_p(parts.as_flattened(), |bin| {
        let edges = &EDGES[bin / PARTS..];
        wedge_area(edges) / all_wedges * share(edges[1], edges[0], bin % PARTS, PARTS)
    });
    let negative = samples.iter().filter(|&&z| z < 0.0).count() as u64;
    vec![
        Check::of("each wedge's mass", masses),
        Check::of("each wedge's shape", shapes),
        Check::of("all wedges", [together]),
        Check::of(
            "cap",
            [
                count_p(cap.iter().sum(), n, area(0.0, cap_to, cap_to) / whole),
                chi_square_p(&cap, |part| share(0.0, cap_to, part, 64)),
            ],
        ),
        Check::of(
            "tail",
            [count_p(tail.len() as u64, n, tail_area() / whole), uniform_p(tail, 64)],
        ),
        Check::of("overhang's sign", [count_p(negative, n, 0.5)]),
    ]
}
