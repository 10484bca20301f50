//! A parallel fill is the serial one, on any number of threads.

#![cfg(feature = "rayon")]

use crate::common::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use simd_normal::*;

for_both_types!(
    values_and_state_are_those_of_the_serial_fill,
    the_callers_back_end_is_kept,
    one_long_sample_is_split
);

fn pool(threads: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

fn values_and_state_are_those_of_the_serial_fill<F: Real>() {
    let pools = [1, 2, 3, 7].map(pool);
    let threshold = (2 << 20) / size_of::<F>();
    for case in cases::<F>() {
        for (used, len) in
            [(0, 0), (1, 100), (0, threshold), (5, threshold + 1), (3, 3 * threshold + 77)]
        {
            let mut start = Sampler::new(len as u64);
            case.bits(&mut start, used);
            let (mut serial, len) = (start.clone(), len.next_multiple_of(case.dimension));
            let expected = draw(&mut serial, &*case.distribution, len);
            for pool in &pools {
                let (mut sampler, mut buf) = (start.clone(), vec![F::of(f64::NAN); len]);
                pool.install(|| sampler.par_fill_with(&mut buf, &*case.distribution));
                assert!(buf == expected, "{}, {len} on {pool:?}", case.name);
                assert_eq!(sampler.to_bytes(), serial.to_bytes(), "{}, {len}", case.name);
            }
        }
    }
}

fn one_long_sample_is_split<F: Real>() {
    let means = draw(&mut Sampler::new(2), &standard::<F>(Method::Ziggurat), 1_500_001);
    let normal = Elementwise::normal(&means, F::of(2.0)).unwrap();
    let [zero, one, end] = [0.0, 1.0, f64::INFINITY].map(F::of);
    let probit = Elementwise::truncated_normal(&means, one, zero, end).unwrap();
    for each in [normal, normal.with_method(Method::Polar), probit] {
        let (mut serial, mut parallel) = (Sampler::new(1), Sampler::new(1));
        let mut buf = vec![zero; means.len()];
        pool(3).install(|| parallel.par_fill_with(&mut buf, &each));
        assert!(buf == draw(&mut serial, &each, means.len()));
        assert_eq!(parallel.to_bytes(), serial.to_bytes());
    }
}

fn the_callers_back_end_is_kept<F: Real>() {
    let (mu, sigma) = (F::of(1.0), F::of(2.0));
    for mut sampler in samplers(1) {
        let expected = draw(&mut sampler.clone(), &Normal::new(mu, sigma).unwrap(), 600_001);
        let (backend, mut buf) = (sampler.backend(), vec![F::default(); 600_001]);
        pool(3).install(|| sampler.par_fill_normal(&mut buf, mu, sigma));
        assert!(buf == expected && sampler.backend() == backend);
    }
}

/// Long enough that what the first round leaves over needs a second.
#[test]
fn polar_over_several_rounds() {
    let (polar, mut serial, mut parallel) =
        (standard::<f64>(Method::Polar), Sampler::new(1), Sampler::new(1));
    let mut buf = vec![0.0; 30_000_000];
    pool(3).install(|| parallel.par_fill_with(&mut buf, &polar));
    assert!(buf.chunks(100_000).all(|part| part == draw(&mut serial, &polar, part.len())));
    assert_eq!(parallel.to_bytes(), serial.to_bytes());
}
