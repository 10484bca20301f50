//! A parallel fill that can get no threads is a serial one, and spoils nothing.
//!
//! The limit holds for the whole process, so this file has one test.

#![cfg(all(target_os = "linux", feature = "rayon"))]
#![allow(unsafe_code, reason = "the limit is a system call")]

mod common;

use common::*;
use simd_normal::*;

/// Sets the soft limit on the address space, and returns the one before.
fn limit_memory(bytes: libc::rlim_t) -> libc::rlim_t {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: both calls get a valid struct.
    unsafe {
        assert_eq!(libc::getrlimit(libc::RLIMIT_AS, &raw mut limit), 0);
        assert_eq!(libc::setrlimit(libc::RLIMIT_AS, &libc::rlimit { rlim_cur: bytes, ..limit }), 0);
    }
    limit.rlim_cur
}

fn memory_in_use() -> libc::rlim_t {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let size = status.split("VmSize:").nth(1).unwrap().split_whitespace().next().unwrap();
    size.parse::<libc::rlim_t>().unwrap() << 10
}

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

    let before = limit_memory(memory_in_use() + (1 << 20));
    let (refused, same) = (std::thread::Builder::new().spawn(|| ()).is_err(), same_values());
    limit_memory(before);
    assert!(refused && same);

    assert!(same_values());
    assert_eq!(rayon::join(|| 1, || 2), (1, 2), "the program can still use the pool");
}
