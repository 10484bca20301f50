//! A parallel fill that can get no threads is a serial one, and spoils nothing.
//!
//! The limit holds for the whole process, so this file has one test.

#![cfg(all(target_os = "linux", feature = "rayon"))]

mod common;
#[path = "common/limits.rs"]
mod limits;

use common::*;
use simd_normal::*;

#[test]
fn with_no_room_for_a_thread_and_then_with_room() {
    let normals = METHODS.map(standard::<f64>);
    let expected = normals.map(|normal| draw(&mut Sampler::new(1), &normal, 1 << 19));
    let mut buf = vec![0.0; 1 << 19];
    let mut same_values = || {
        normals.iter().zip(&expected).all(|(normal, expected)| {
            Sampler::new(1).par_fill_with(&mut buf, normal);
            buf == *expected
        })
    };

    let before = limits::leave_room(1 << 20);
    let (refused, same) = (std::thread::Builder::new().spawn(|| ()).is_err(), same_values());
    limits::limit_memory(before);
    assert!(refused && same);

    assert!(same_values());
    assert_eq!(rayon::join(|| 1, || 2), (1, 2), "the program can still use the pool");
}
