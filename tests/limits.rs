//! Parallel fills and factors where little memory is left.
//!
//! A limit holds for a whole process, as does rayon's global pool. So each test runs in a child.

#![cfg(target_os = "linux")]
#![allow(unsafe_code, reason = "the limit is a system call")]

#[cfg(feature = "rayon")]
mod common;

use std::process::Command;

#[cfg(feature = "rayon")]
use common::*;
use simd_normal::*;

/// Runs the calling test again in a child, which then runs `work`. Returns the child's messages.
fn in_a_child(rayon_threads: &str, work: impl FnOnce()) -> String {
    const MARK: &str = "SIMD_NORMAL_TEST_CHILD";
    if std::env::var_os(MARK).is_some() {
        work();
        std::process::exit(77);
    }
    let child = Command::new(std::env::current_exe().unwrap())
        .args([std::thread::current().name().unwrap(), "--exact", "--nocapture"])
        // With one arena, a thread reserves no memory for itself.
        .envs([(MARK, "1"), ("RAYON_NUM_THREADS", rayon_threads), ("MALLOC_ARENA_MAX", "1")])
        // Large blocks go back to the system, so that none is left over from an earlier call.
        .env("MALLOC_MMAP_THRESHOLD_", "131072")
        .output()
        .unwrap();
    let messages = String::from_utf8(child.stderr).unwrap();
    assert_eq!(child.status.code(), Some(77), "{messages}");
    messages
}

fn status(field: &str) -> libc::rlim_t {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    status.split(field).nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap()
}

/// Runs `work` with `bytes` more address space than is in use.
fn with_room<T>(bytes: libc::rlim_t, work: impl FnOnce() -> T) -> T {
    let mut usual = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the call gets a valid struct.
    assert_eq!(unsafe { libc::getrlimit(libc::RLIMIT_AS, &raw mut usual) }, 0);
    // SAFETY: so does this one.
    let set = |limit| assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_AS, &raw const limit) }, 0);
    set(libc::rlimit { rlim_cur: (status("VmSize:") << 10) + bytes, ..usual });
    let result = work();
    set(usual);
    result
}

#[test]
fn a_factor_that_does_not_fit_is_an_error() {
    in_a_child("1", || {
        const N: usize = 300;
        let matrix = |entry: &dyn Fn(f64, f64) -> f64| -> Vec<f64> {
            (0..N * N).map(|at| entry((at / N) as f64, (at % N) as f64)).collect()
        };
        let kernel = |a: f64, b: f64| 1.0 / (1.0 + (a - b) * (a - b) / 4000.0);
        let (mean, identity) = ([0.0; N], matrix(&|a, b| f64::from(a == b)));
        let dense = matrix(&|a, b| (1.0 + a) * (1.0 + b) / (1.0 + (a - b).abs()));
        let typed = matrix(&|a, b| (kernel(a, b) * 100.0).round() / 100.0);
        let makers: [&dyn Fn() -> Result<MultivariateNormal<f64>, Error>; 4] = [
            &|| MultivariateNormal::from_cholesky(&mean, &identity),
            &|| MultivariateNormal::from_precision(&mean, &dense),
            &|| MultivariateNormal::new(&mean, &dense),
            &|| MultivariateNormal::with_tolerance(&mean, &typed, 0.005),
        ];
        for (index, make) in makers.into_iter().enumerate() {
            let mut outcomes = (0..).map(|step| with_room(step * (40 << 10), make)).peekable();
            let mut refusals = 0;
            while let Some(Err(error)) = outcomes.next_if(Result::is_err) {
                assert_eq!(error.kind(), ErrorKind::OutOfMemory, "{index}: {error}");
                refusals += 1;
            }
            assert!(refusals > 0, "{index}");
            assert!(outcomes.next() == Some(make()), "{index}");
        }
    });
}

#[cfg(feature = "rayon")]
mod threads {
    use super::*;

    /// Checks a parallel fill by each method, with `room` left.
    fn fill_with_room(room: libc::rlim_t) {
        let mut buf = vec![0.0; 1 << 19];
        for normal in METHODS.map(standard::<f64>) {
            with_room(room, || Sampler::new(1).par_fill_with(&mut buf, &normal));
            assert!(buf == draw(&mut Sampler::new(1), &normal, buf.len()));
        }
    }

    #[test]
    fn a_pool_that_just_fits_works_for_the_program_afterwards() {
        let messages = in_a_child("2", || {
            // Room for two stacks of 2 MiB.
            fill_with_room(5 << 20);
            assert_eq!((rayon::join(|| 1, || 2), rayon::current_num_threads()), ((1, 2), 2));
        });
        assert_eq!(messages, "");
    }

    #[test]
    fn the_programs_own_pool_is_used_and_no_other_thread_starts() {
        let messages = in_a_child("8", || {
            rayon::ThreadPoolBuilder::new().num_threads(1).build_global().unwrap();
            let before = status("VmPeak:");
            let mut buf = vec![0.0; 1 << 19];
            with_room(9 << 20, || Sampler::new(1).par_fill_normal(&mut buf, 0.0, 1.0));
            Sampler::new(1).par_fill_normal(&mut buf, 0.0, 1.0);
            // The buffer takes 4 MiB, and any new thread's stack 2 more.
            assert!(status("VmPeak:") - before < 5 << 10);
        });
        assert_eq!(messages, "");
    }

    #[test]
    fn where_the_pool_cannot_start_a_fill_is_serial_and_quiet() {
        let messages = in_a_child("8", || {
            assert!(with_room(1 << 20, || std::thread::Builder::new().spawn(|| ()).is_err()));
            fill_with_room(1 << 20);
            fill_with_room(1 << 30);
        });
        assert_eq!(messages, "");
    }

    #[test]
    fn after_the_programs_own_failure_rayon_complains_once() {
        let messages = in_a_child("8", || {
            let no_thread = |_| Err(std::io::ErrorKind::WouldBlock.into());
            assert!(
                rayon::ThreadPoolBuilder::new().spawn_handler(no_thread).build_global().is_err()
            );
            fill_with_room(1 << 30);
        });
        assert_eq!(messages.matches("global thread pool has not been initialized").count(), 1);
    }
}
