//! Fills of every short length and of some long ones, for Valgrind to watch.
//!
//! Each buffer is a heap block of its exact size, and each value decides a branch. So a write
//! out of bounds is reported, and so is a value that depends on unwritten memory.

use simd_normal::{Backend, Key, Sampler};

use crate::cases::{Real, bits, cases, draw};

fn lengths() -> impl Iterator<Item = usize> {
    (0..=70).chain([127, 257, 300, 1025, 2100, 4500])
}

fn distributions<F: Real>(backend: Backend) {
    let start = Sampler::new(42).with_backend(backend).expect("it is available");
    for case in cases::<F>() {
        let counts = || lengths().map(|len| len / case.dimension);
        let whole = case.bits(&mut start.clone(), counts().sum());
        let (mut filler, mut adder, mut done) = (start.clone(), start.clone(), 0);
        for len in counts().map(|count| count * case.dimension) {
            let mut sum = vec![F::of(-0.0); len];
            adder.add_with(&mut sum, &*case.distribution);
            assert_eq!(bits(&sum), whole[done..][..len], "{}", case.name);
            assert_eq!(
                bits(&draw(&mut filler, &*case.distribution, len)),
                bits(&sum),
                "{}",
                case.name
            );
            done += len;
        }
    }
}

fn keys<F: Real>(backend: Backend) {
    for (len, count) in lengths().zip([1, 11, 70].into_iter().cycle()) {
        let children =
            |ids| Key::new(42).children(ids).with_backend(backend).expect("it is available");
        let (mut all, mut last) = (vec![F::default(); len * count], vec![F::default(); len]);
        let count = count as u64;
        children(0..count).fill_normal(&mut all, F::of(1.0), F::of(2.0));
        children(count - 1..count).fill_normal(&mut last, F::of(1.0), F::of(2.0));
        assert!(bits(&all).ends_with(&bits(&last)) && all.iter().all(|x| x.get().abs() < 20.0));
        children(0..count).fill_uniform(&mut all, F::of(1.0), F::of(2.0));
        assert!(all.iter().all(|x| (1.0..2.0).contains(&x.get())));
    }
}

/// Runs them on every back end of this CPU, and returns those.
pub fn sweep() -> Vec<Backend> {
    let on = |&backend: &Backend| {
        distributions::<f32>(backend);
        distributions::<f64>(backend);
        keys::<f32>(backend);
        keys::<f64>(backend);
    };
    Backend::available().inspect(on).collect()
}
