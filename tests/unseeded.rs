//! The free fills never repeat: not across calls, threads or forks.

use std::thread;

use simd_normal::{Gamma, fill_normal, fill_with};

fn fresh() -> [f64; 3] {
    let mut buf = [0.0; 3];
    fill_with(&mut buf[..1], &Gamma::new(2.5, 1.0).unwrap());
    fill_normal(&mut buf[1..], 0.0, 1.0);
    buf
}

#[test]
fn calls_and_threads_get_their_own_values() {
    let threads = [(); 4].map(|()| thread::spawn(|| [fresh(), fresh()]));
    let mut values: Vec<f64> =
        threads.into_iter().flat_map(|t| t.join().unwrap()).flatten().collect();
    values.sort_by(f64::total_cmp);
    values.dedup();
    assert_eq!(values.len(), 24);
}

/// The seed is the system's, so these bounds are 9 standard errors and more.
#[test]
fn the_parameters_apply() {
    let mut buf = vec![f32::NAN; 1_000_000];
    fill_normal(&mut buf, 10.0, 2.0);
    let mean_of = |term: fn(f64) -> f64| buf.iter().map(|&x| term(x.into())).sum::<f64>() / 1e6;
    assert!(mean_of(|x| x - 10.0).abs() < 0.02);
    assert!((mean_of(|x| (x - 10.0).powi(2)).sqrt() - 2.0).abs() < 0.02);
    fill_with(&mut buf, &Gamma::new(4.0, 0.5).unwrap());
    assert!((buf.iter().map(|&x| f64::from(x)).sum::<f64>() / 1e6 - 2.0).abs() < 0.01);
}

#[cfg(unix)]
#[test]
#[allow(unsafe_code, reason = "forking is the point")]
fn children_of_a_fork_diverge_from_the_parent_and_each_other() {
    use std::io::{Read, Write};

    fn from_a_child() -> [f64; 3] {
        let (mut reader, mut writer) = std::io::pipe().unwrap();
        // SAFETY: the child only draws, writes to the pipe and exits; it takes no lock.
        let child = unsafe { libc::fork() };
        if child == 0 {
            let failed = writer.write_all(bytemuck::bytes_of(&fresh())).is_err();
            // SAFETY: `_exit` ends the child without running the parent's handlers.
            unsafe { libc::_exit(failed.into()) };
        }
        drop(writer);
        let mut values = [0.0; 3];
        reader.read_exact(bytemuck::bytes_of_mut(&mut values)).unwrap();
        // SAFETY: the status may be null.
        assert_eq!(unsafe { libc::waitpid(child, std::ptr::null_mut(), 0) }, child);
        values
    }

    // This leaves values waiting, which must not be shared either.
    fresh();
    let [first, second, parent] = [from_a_child(), from_a_child(), fresh()];
    assert!(
        (0..3).all(|i| first[i] != parent[i] && second[i] != parent[i] && first[i] != second[i])
    );
}

#[test]
fn the_operating_system_seeds_each_sampler_anew() {
    let from_os = || simd_normal::Sampler::from_os().unwrap();
    assert_ne!(from_os(), from_os());
}
