//! The best back end is chosen, and one that the CPU lacks is refused.

use simd_normal::{Backend, Sampler};

/// What std finds, which the crate does not ask.
fn cpu_has(backend: Backend) -> bool {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::is_x86_feature_detected as has;
        match backend {
            Backend::Avx512 => return has!("avx512f") && has!("avx512dq") && has!("avx512vl"),
            Backend::Avx2 => return has!("avx2") && has!("fma"),
            _ => {}
        }
    }
    matches!(backend, Backend::Portable | Backend::Scalar)
}

const FASTEST_FIRST: [Backend; 4] =
    [Backend::Avx512, Backend::Avx2, Backend::Portable, Backend::Scalar];

#[test]
fn the_available_back_ends_are_those_of_the_cpu() {
    let expected: Vec<Backend> =
        FASTEST_FIRST.into_iter().filter(|&backend| cpu_has(backend)).collect();
    assert_eq!(Backend::available().collect::<Vec<_>>(), expected);
    assert_eq!(Sampler::new(1).backend(), expected[0]);
}

#[test]
fn a_back_end_is_granted_or_refused_by_name() {
    let mut sampler = Sampler::new(1);
    sampler.normal(0.0, 1.0);
    for backend in FASTEST_FIRST {
        let outcome =
            sampler.with_backend(backend).map(|moved| (moved.backend(), moved.to_bytes()));
        let expected = match cpu_has(backend) {
            true => Ok((backend, sampler.to_bytes())),
            false => Err(format!("backend {backend} is not available on this CPU")),
        };
        assert_eq!(outcome.map_err(|error| error.to_string()), expected);
    }
}
