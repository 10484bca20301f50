//! Ordinary parameters raise no floating-point flag that programs trap on.

#![cfg(target_arch = "x86_64")]
#![allow(unsafe_code, reason = "the flags are in a register")]

use std::arch::asm;
use std::hint::black_box;

use crate::common::*;
use simd_normal::*;

for_both_types!(
    fills,
    other_calls,
    keys,
    constructors,
    truncated_intervals,
    covariances,
    quantiles
);

/// Which of invalid (1), divide-by-zero (4) and overflow (8) `work` raises.
fn raised(work: &mut dyn FnMut()) -> u32 {
    let mut status = 0x1f80_u32;
    // SAFETY: these clear and read this thread's flags, and leave its modes as usual.
    unsafe {
        asm!("ldmxcsr [{}]", in(reg) &status);
        black_box(work)();
        asm!("stmxcsr [{}]", in(reg) &mut status);
    }
    status & 0b1101
}

#[track_caller]
fn assert_quiet<T>(what: impl std::fmt::Debug, mut work: impl FnMut() -> T) {
    assert_eq!(raised(&mut || drop(black_box(work()))), 0, "{what:?}");
}

#[test]
fn each_flag_is_seen() {
    for (a, b, flag) in [(0.0, 0.0, 1), (1.0, 0.0, 4), (f64::MAX, 0.5, 8)] {
        assert_eq!(raised(&mut || _ = black_box(black_box(a) / black_box(b))), flag);
    }
}

fn fills<F: Real>() {
    for case in cases::<F>() {
        for mut sampler in samplers(1) {
            for samples in (0..70).chain([1000, 100_000 / case.dimension]) {
                assert_quiet((case.name, sampler.backend(), samples), || {
                    sampler.skip(samples as u64, &*case.distribution);
                    case.bits(&mut sampler, samples)
                });
            }
        }
    }
}

fn other_calls<F: Real>() {
    for len in (0..=70).chain([127, 300, 2100]) {
        for (name, call) in calls::calls::<F>() {
            assert_quiet((name, len), || call(len));
        }
        #[cfg(feature = "std")]
        assert_quiet(len, || fill_normal(&mut vec![F::default(); len], F::of(1.0), F::of(2.0)));
    }
}

fn keys<F: Real>() {
    for backend in Backend::available() {
        for (ids, len) in [1, 25].into_iter().flat_map(|ids| (0..100).map(move |len| (ids, len))) {
            let children = Key::new(1).children(0..ids).with_backend(backend).unwrap();
            let mut buf = vec![F::default(); ids as usize * len];
            assert_quiet((backend, ids, len), || {
                children.fill_normal(&mut buf, F::of(0.0), F::of(F::MAX / 14.0));
                children.fill_uniform(&mut buf, F::of(0.0), F::of(F::MAX));
            });
        }
    }
}

/// Makes a distribution, which may be refused, and draws from it on every back end.
#[track_caller]
fn assert_quiet_in_use<F: Real, D: Distribution<F>>(
    what: impl std::fmt::Debug,
    len: usize,
    make: impl Fn() -> Result<D, Error>,
) {
    assert_quiet(("making", &what), &make);
    let Ok(distribution) = make() else { return };
    for mut sampler in samplers(1) {
        assert_quiet((sampler.backend(), &what), || draw(&mut sampler, &distribution, len));
    }
}

fn constructors<F: Real>() {
    let sizes = [0.0, 1e-20, 0.01, 1.0, 7.0, 1e20, F::MAX / 100.0];
    for a in sizes.into_iter().flat_map(|x| [x, -x]).map(F::of) {
        assert_quiet_in_use(("exponential", a), 37, || Exponential::new(a));
        let small = F::of(a.get().min(1e20));
        assert_quiet_in_use(("gamma", a), 5037, || Gamma::new(a, F::of(2.0)));
        assert_quiet_in_use(("t", a), 5037, || StudentT::new(F::of(a.get().abs() + 0.7)));
        let shapes = [small, F::of(0.5), F::of(1.0), F::of(0.3), F::of(F::MAX / 4.0)];
        assert_quiet_in_use(("each gamma", a), 5035, || {
            Ok(Elementwise::gamma(&shapes, F::of(2.0))?.cycled())
        });
        for b in sizes.map(F::of) {
            assert_quiet_in_use(("uniform", a, b), 37, || Uniform::new(a, b));
            for method in METHODS {
                let normal = || Normal::new(a, b).map(|each| each.with_method(method));
                assert_quiet_in_use((method, a, b), 2037, normal);
                assert_quiet_in_use(("log-normal", a, b), 37, || {
                    LogNormal::new(a, b).map(|each| each.with_method(method))
                });
                let means = [a; 70];
                assert_quiet_in_use(("each", a, b), 70, || {
                    Elementwise::log_normal(&means, b).map(|each| each.with_method(method))
                });
            }
        }
    }
}

fn truncated_intervals<F: Real>() {
    let sizes = [0.0, 1e-9, 0.5, 1.0, 1.001, 3.5, 10.0, 27.0, 40.0, 1e6, F::MAX, f64::INFINITY];
    let bounds = || sizes.into_iter().flat_map(|x| [x, -x]).map(F::of);
    for (mu, sigma) in [(0.0, 1.0), (1.0, 0.25), (-3.0, 100.0), (0.5, 0.0)] {
        let (mu, sigma) = (F::of(mu), F::of(sigma));
        let is_far_off = |bound: F| bound.get() > 1e6;
        for low in bounds().filter(|&low| !is_far_off(low)) {
            for high in bounds().filter(|&high| low < high && !is_far_off(-high)) {
                let parameters = [mu, sigma, low, high];
                assert_quiet_in_use(parameters, 101, || TruncatedNormal::new(mu, sigma, low, high));
                let (means, deviations) = ([mu, F::of(0.0), mu], [sigma, F::of(2.0), sigma]);
                assert_quiet_in_use(("each", parameters), 33, || {
                    Elementwise::truncated_normal(&means, &deviations, low, high)
                        .map(Elementwise::cycled)
                });
                for len in [15, 501] {
                    assert_quiet_in_use(("rejection", parameters), len, || {
                        TruncatedNormal::by_rejection(mu, sigma, low, high)
                    });
                    // Beside an interval that is narrow.
                    let (lows, highs) = ([low, low, mu], [high, high, mu + F::of(1e-3)]);
                    assert_quiet_in_use(("each by rejection", parameters), len, || {
                        Elementwise::truncated_by_rejection(&means, &deviations, &lows, &highs)
                            .map(Elementwise::cycled)
                    });
                }
            }
        }
    }
}

fn covariances<F: Real>() {
    let kernel = |a: f64, b: f64| 1.0 / (1.0 + (a - b) * (a - b) / 4000.0);
    type Entry<'a> = &'a dyn Fn(f64, f64) -> f64;
    let entries: [(&str, Entry); 9] = [
        ("zero", &|_, _| 0.0),
        ("ones", &|_, _| 1.0),
        ("identity", &|a, b| f64::from(a == b)),
        ("a constant component", &|a, b| a.min(b)),
        ("singular", &|a, b| (1.0 + a.min(b)).min(20.0)),
        ("posterior", &|a, b| kernel(a, b) - kernel(a, 20.25) * kernel(20.25, b)),
        ("posterior on a point", &|a, b| kernel(a, b) - kernel(a, 2.0) * kernel(2.0, b)),
        ("printed", &|a, b| (kernel(a, b) * 1e6).round() / 1e6),
        ("typed", &|a, b| (kernel(a, b) * 100.0).round() / 100.0),
    ];
    for (name, entry) in entries {
        for n in [1, 2, 5, 45, 257] {
            let mean = vec![F::of(1.0); n];
            let matrix: Vec<F> =
                (0..n * n).map(|at| F::of(entry((at / n) as f64, (at % n) as f64))).collect();
            assert_quiet_in_use((name, n), 11 * n, || MultivariateNormal::new(&mean, &matrix));
            assert_quiet_in_use((name, n, "precision"), n, || {
                MultivariateNormal::from_precision(&mean, &matrix)
            });
            assert_quiet_in_use((name, n, "rough"), 11 * n, || {
                MultivariateNormal::with_tolerance(&mean, &matrix, F::of(0.005))
            });
        }
    }
}

fn quantiles<F: Real>() {
    let points = [0.5, 1e-30, 0.0, 0.975, 1.0, 0.5 - F::EPS, 0.5 + F::EPS, F::TINY].map(F::of);
    for sampler in samplers(1) {
        for len in 1..80 {
            let mut buf: Vec<F> = points.into_iter().cycle().take(len).collect();
            assert_quiet((sampler.backend(), len), || sampler.normal_quantile(&mut buf));
        }
    }
}
