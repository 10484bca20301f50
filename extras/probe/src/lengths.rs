//! Calls of every short length and of some long ones, for Valgrind to watch.
//!
//! Each buffer is a heap block of its exact size, and each value decides a branch. So a write
//! out of bounds is reported, and so is a value that depends on unwritten memory.

use simd_normal::{Backend, Key, Sampler};

use crate::calls::{calls, refusals};
use crate::cases::{Real, bits, cases, draw};

fn lengths() -> impl Iterator<Item = usize> {
    (0..=70).chain([127, 257, 300, 1025, 2100, 4500])
}

fn distributions<F: Real>() {
    let start = Sampler::new(42);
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

fn keys<F: Real>() {
    for (len, count) in lengths().zip([1, 11, 70].into_iter().cycle()) {
        let children = |ids| Key::new(42).children(ids);
        let (mut all, mut last) = (vec![F::default(); len * count], vec![F::default(); len]);
        let count = count as u64;
        children(0..count).fill_normal(&mut all, F::of(1.0), F::of(2.0));
        children(count - 1..count).fill_normal(&mut last, F::of(1.0), F::of(2.0));
        assert!(bits(&all).ends_with(&bits(&last)) && all.iter().all(|x| x.get().abs() < 20.0));
        children(0..count).fill_uniform(&mut all, F::of(1.0), F::of(2.0));
        assert!(all.iter().all(|x| (1.0..2.0).contains(&x.get())));
    }
}

fn other_calls<F: Real>() {
    for (name, call) in calls::<F>().into_iter().chain(refusals()) {
        assert!(lengths().flat_map(call).all(|value| !value.get().is_nan()), "{name}");
    }
}

/// The calls that need an operating system.
#[cfg(any(unix, windows))]
fn unseeded_and_parallel<F: Real>() {
    for len in lengths() {
        let mut buf = vec![F::default(); len];
        simd_normal::fill_normal(&mut buf, F::of(20.0), F::of(2.0));
        assert!(buf.iter().all(|x| (1.0..39.0).contains(&x.get())));
    }
    for method in [simd_normal::Method::Auto, simd_normal::Method::Polar] {
        let normal = crate::cases::standard::<F>(method);
        let mut buf = vec![F::default(); (2 << 20) / size_of::<F>() + 7];
        Sampler::new(42).par_fill_with(&mut buf, &normal);
        assert!(buf == draw(&mut Sampler::new(42), &normal, buf.len()));
    }
}

fn of_type<F: Real>() {
    distributions::<F>();
    keys::<F>();
    other_calls::<F>();
    #[cfg(any(unix, windows))]
    unseeded_and_parallel::<F>();
}

/// Runs them on the back end of the process, and returns that.
pub fn sweep() -> Backend {
    of_type::<f32>();
    of_type::<f64>();
    Sampler::new(0).backend()
}
