//! A parallel fill where only some of rayon's threads can be had.

#![cfg(all(target_os = "linux", feature = "rayon"))]
#![allow(unsafe_code, reason = "the environment says how many threads rayon wants")]

mod common;
#[path = "common/limits.rs"]
mod limits;

use common::*;
use simd_normal::*;

#[test]
fn the_values_are_the_same_and_the_pool_is_left_alone() {
    // SAFETY: this file has one test, so no other thread reads the environment.
    unsafe { std::env::set_var("RAYON_NUM_THREADS", "8") };
    let normal = standard::<f64>(Method::Polar);
    let (expected, mut buf) = (draw(&mut Sampler::new(1), &normal, 1 << 20), vec![0.0; 1 << 20]);
    // Room for two stacks of 2 MiB.
    let before = limits::leave_room(5 << 20);
    Sampler::new(1).par_fill_with(&mut buf, &normal);
    limits::limit_memory(before);
    assert!(buf == expected);
    assert!(rayon::ThreadPoolBuilder::new().num_threads(1).build_global().is_ok());
}
