//! The fastest back end is chosen, unless the environment names one. One that the CPU lacks is refused.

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

#[cfg(feature = "std")]
mod environment {
    use std::ffi::OsStr;
    use std::process::Command;
    use std::sync::Barrier;

    use super::*;

    const VARIABLE: &str = "SIMD_NORMAL_BACKEND";

    fn fastest() -> Backend {
        FASTEST_FIRST.into_iter().find(|&backend| cpu_has(backend)).unwrap()
    }

    /// It prints the back end for the tests below, which run it in a process of its own.
    #[test]
    fn threads_that_begin_together_get_the_back_end_that_is_named() {
        let name = std::env::var_os(VARIABLE).unwrap_or_default();
        let is_named = |backend: &Backend| name.eq_ignore_ascii_case(backend.to_string());
        let expected = Backend::available().find(is_named).unwrap_or(fastest());
        let barrier = Barrier::new(4);
        let begin = || {
            barrier.wait();
            assert_eq!(Sampler::new(1).backend(), expected);
        };
        std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(begin))));
        println!("<{}>", Sampler::new(1).backend());
    }

    /// What a new process says on standard error, if it runs on `expected`.
    #[track_caller]
    fn complaint(name: Option<&OsStr>, expected: Backend) -> String {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(["threads_that_begin_together", "--nocapture"]).env_remove(VARIABLE);
        let output = command.envs(name.map(|name| (VARIABLE, name))).output().unwrap();
        let [out, error] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(output.status.success() && out.contains(&format!("<{expected}>")), "{out}{error}");
        error
    }

    #[test]
    fn in_a_child_no_name_means_the_fastest() {
        assert_eq!(complaint(None, fastest()) + &complaint(Some("".as_ref()), fastest()), "");
    }

    #[test]
    fn in_a_child_a_name_counts_in_any_case_if_the_cpu_has_it() {
        for (backend, name) in
            FASTEST_FIRST.into_iter().zip(["avx512", "AVX2", "Portable", "scALar"])
        {
            let (chosen, expected) = match cpu_has(backend) {
                true => (backend, String::new()),
                false => (
                    fastest(),
                    format!(
                        "simd-normal: {VARIABLE} is {name:?}, which this CPU lacks; using {}\n",
                        fastest()
                    ),
                ),
            };
            assert_eq!(complaint(Some(name.as_ref()), chosen), expected);
        }
    }

    #[test]
    fn in_a_child_an_unknown_name_gets_one_line() {
        for name in [
            OsStr::new("sse2"),
            OsStr::new("scalar\n"),
            #[cfg(unix)]
            std::os::unix::ffi::OsStrExt::from_bytes(b"\xff"),
        ] {
            let rule = "but must be avx512, avx2, portable or scalar";
            let expected =
                format!("simd-normal: {VARIABLE} is {name:?}, {rule}; using {}\n", fastest());
            assert_eq!(complaint(Some(name), fastest()), expected);
        }
    }
}
