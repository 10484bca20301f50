//! The directions in which keys can be laid side by side for a battery.

use simd_normal::{Float, Key};

/// Each names the one number of `Key::new(seed).child(step).child(id)` that counts up. With
/// `values` the id does, but each key gives a long run.
pub const DIRECTIONS: [&str; 4] = ["seeds", "steps", "ids", "values"];

/// Fills buffers of an even length with standard normals: two from each key in `direction`.
pub fn along<F: Float + From<f32>>(
    direction: &str,
    seed: u64,
) -> Option<impl FnMut(&mut [F]) + use<F>> {
    let (direction, mut count) = (DIRECTIONS.iter().position(|&each| each == direction)?, 0);
    Some(move |buf: &mut [F]| {
        for part in buf.chunks_mut(if direction == 3 { usize::MAX } else { 2 }) {
            let key = match direction {
                0 => Key::new(count).child(seed).child(0),
                1 => Key::new(seed).child(count).child(0),
                _ => Key::new(seed).child(0).child(count),
            };
            key.fill_normal(part, F::from(0.0), F::from(1.0));
            count += 1;
        }
    })
}
