//! What hosts do to a library: place it anywhere, fork, and flush subnormals.

#![allow(unsafe_code, reason = "the hosts' behaviour is the point")]

mod common;

use common::*;
use simd_normal::*;

#[test]
fn no_public_type_needs_more_than_16_byte_alignment() {
    macro_rules! alignments {
        ($($each:ty),*) => { [$(align_of::<$each>()),*] };
    }
    let all = alignments!(
        Sampler,
        Key,
        Children,
        Error,
        Backend,
        Method,
        Normal<f64>,
        LogNormal<f64>,
        TruncatedNormal<f64>,
        MultivariateNormal<f64>,
        Elementwise<f64>,
        Draws<f64>,
        Uniform<f64>,
        Exponential<f64>
    );
    assert!(all.iter().all(|&alignment| alignment <= 16), "{all:?}");
}

#[test]
fn a_sampler_goes_on_exactly_wherever_it_is_moved() {
    for case in cases::<f32>() {
        for mut still in samplers(1) {
            // With this stride, neighbours lie at every multiple of 16 in a cache line.
            let mut places: Vec<(Sampler, [u8; 16 + 64 - size_of::<Sampler>() % 64])> =
                (0..4).map(|_| (still.clone(), [0; _])).collect();
            let offsets: Vec<_> =
                places.iter().map(|place| std::ptr::from_ref(&place.0).addr() % 64).collect();
            assert!([0, 16, 32, 48].iter().all(|offset| offsets.contains(offset)));
            for (turn, len) in [3, 200, 1, 7, 40, 0, 2, 5000, 1].into_iter().enumerate() {
                assert_eq!(places[turn % 4].0.to_bytes(), still.to_bytes());
                assert_eq!(case.bits(&mut places[turn % 4].0, len), case.bits(&mut still, len));
                places.swap(turn % 4, (turn + 1) % 4);
            }
        }
    }
}

/// The most that `docs/platforms.md` names, and room for the test's own frames.
#[test]
fn a_fill_fits_in_a_small_stack() {
    for (case, mut sampler) in samplers(1)
        .flat_map(|each| cases::<f64>().into_iter().map(move |case| (case, each.clone())))
    {
        let thread = std::thread::Builder::new().stack_size(96 << 10);
        let filled = thread.spawn(move || case.bits(&mut sampler, 300)).unwrap().join().unwrap();
        assert!(filled.into_iter().map(f64::from_bits).all(f64::is_finite));
    }
}

#[cfg(all(unix, feature = "rayon"))]
#[test]
fn parallel_fills_finish_in_forked_children() {
    /// Whether `check` holds in a child, which is killed if it hangs.
    fn in_a_child(check: &dyn Fn() -> bool) -> bool {
        // SAFETY: the child runs only `check`, and leaves without the parent's handlers.
        unsafe {
            let (child, mut status) = (libc::fork(), -1);
            if child == 0 {
                libc::alarm(60);
                libc::_exit((!check()).into());
            }
            libc::waitpid(child, &raw mut status, 0) == child && status == 0
        }
    }
    let same_values = || {
        METHODS.map(standard::<f64>).iter().all(|normal| {
            let mut buf = vec![0.0; 1 << 19];
            Sampler::new(1).par_fill_with(&mut buf, normal);
            buf == draw(&mut Sampler::new(1), normal, 1 << 19)
        })
    };
    // First the pool has only been used by the program, so the fork goes unseen.
    rayon::broadcast(|_| ());
    std::thread::sleep(std::time::Duration::from_millis(200));
    assert!(in_a_child(&same_values));
    assert!(same_values());
    assert!(in_a_child(&|| same_values() && in_a_child(&same_values)));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    assert!(pool.install(|| same_values() && in_a_child(&same_values)));
}

#[cfg(target_arch = "x86_64")]
mod flushing_subnormals {
    use std::arch::asm;
    use std::hint::black_box;

    use super::*;

    for_both_types!(
        ordinary_parameters_give_the_usual_values,
        extreme_ones_stay_in_range,
        a_flushed_deviation_gives_the_nearest_bound
    );

    /// Flush-to-zero, denormals-are-zero, and both.
    const MODES: [u32; 3] = [0x8000, 0x0040, 0x8040];

    fn in_mode<T>(mode: u32, work: &mut dyn FnMut() -> T) -> T {
        const USUAL: u32 = 0x1f80;
        // SAFETY: this changes only how this thread treats subnormals, as a host does
        // around a call that the compiler cannot see into.
        let set = |bits: u32| unsafe { asm!("ldmxcsr [{}]", in(reg) &bits) };
        set(USUAL | mode);
        let result = black_box(black_box(work)());
        set(USUAL);
        result
    }

    fn ordinary_parameters_give_the_usual_values<F: Real>() {
        for mode in MODES {
            for backend in Backend::available() {
                let listing = in_mode(mode, &mut || {
                    let sampler = Sampler::new(1).with_backend(backend).unwrap();
                    cases::<F>()
                        .iter()
                        .map(|case| case.bits(&mut sampler.clone(), 20_000))
                        .collect::<Vec<_>>()
                });
                let sampler = Sampler::new(1).with_backend(backend).unwrap();
                for (case, got) in cases::<F>().iter().zip(listing) {
                    assert!(case.bits(&mut sampler.clone(), 20_000) == got, "{}", case.name);
                }

                let mut usual =
                    [0.0, 1.0, -0.0, 0.5, 0.975, 1e-37, -1e-30, 1.5, f64::NAN].map(F::of);
                let mut flushed = usual;
                sampler.normal_quantile(&mut usual);
                in_mode(mode, &mut || sampler.normal_quantile(&mut flushed));
                assert_eq!(bits(&flushed), bits(&usual));
                assert_eq!(widened(flushed[..2].to_vec()), [f64::NEG_INFINITY, f64::INFINITY]);
            }
        }
    }

    fn a_flushed_deviation_gives_the_nearest_bound<F: Real>() {
        let deviations = [F::of(1.0), F::of(1e5 * F::TINY)];
        let [mu, low, high] = [2.0, 0.0, 1.0].map(F::of);
        let inverted = Elementwise::truncated_normal(mu, &deviations, low, high).unwrap();
        let rejected = Elementwise::truncated_by_rejection(mu, &deviations, low, high).unwrap();
        for (mode, sampler) in
            MODES.into_iter().flat_map(|mode| samplers(1).map(move |each| (mode, each)))
        {
            for each in [inverted, rejected] {
                let drawn = in_mode(mode, &mut || sampler.clone().into_draws(each).nth(1));
                // Inversion stays strictly inside, unless the deviation counts as 0.
                assert!((1.0 - F::EPS / 2.0..=1.0).contains(&drawn.unwrap().get()), "{drawn:?}");
            }
        }
    }

    fn extreme_ones_stay_in_range<F: Real>() {
        let (end, least) = (f64::INFINITY, F::TINY / F::EPS);
        let sizes =
            [0.0, F::TINY, least, 1.5 * least, 1e6 * least, 1.0, 38.0, F::MAX / 50.0, F::MAX];
        let numbers: Vec<F> =
            sizes.into_iter().chain([end]).flat_map(|x| [x, -x]).map(F::of).collect();
        let taken = std::cell::Cell::new(0);
        // Each is made in the usual mode or the flushing one, and drawn in the latter.
        let check = |what: &[F],
                     low: f64,
                     high: f64,
                     make: &dyn Fn() -> Option<Box<dyn Distribution<F>>>| {
            for (made_in, mode) in MODES.into_iter().flat_map(|mode| [(0, mode), (mode, mode)]) {
                let Some(distribution) = in_mode(made_in, &mut || make()) else { continue };
                taken.set(taken.get() + 1);
                for mut sampler in samplers(1) {
                    let samples =
                        widened(in_mode(mode, &mut || draw(&mut sampler, &*distribution, 34)));
                    let sound = |x: &f64| x.is_finite() && (low..=high).contains(x);
                    assert!(
                        samples.iter().all(sound),
                        "{what:?} in {made_in:x}, {mode:x}: {samples:?}"
                    );
                }
            }
        };
        fn boxed<F: Real>(
            made: Result<impl Distribution<F> + 'static, Error>,
        ) -> Option<Box<dyn Distribution<F>>> {
            made.ok().map(|distribution| Box::new(distribution) as _)
        }
        let (zero, one) = (F::of(0.0), F::of(1.0));
        for mu in [-100.0, -730.0].map(F::of) {
            check(&[mu], least, end, &|| boxed(LogNormal::new(mu, one)));
        }
        for &a in &numbers {
            check(&[a], least, end, &|| boxed(Exponential::new(a)));
            for &b in &numbers {
                // A subnormal bound counts as 0.
                let (low, high) = (a.get() - least, b.get() + least);
                check(&[a, b], least, end, &|| boxed(LogNormal::new(a, b)));
                check(&[a, b], -end, end, &|| boxed(Normal::new(a, b)));
                check(&[a, b], low, high, &|| boxed(Uniform::new(a, b)));
                check(&[a, b], -end, end, &|| {
                    boxed(MultivariateNormal::new(&[zero; 2], &[a, b, b, a]))
                });
                for sigma in sizes.map(F::of) {
                    for mu in [zero, one] {
                        check(&[mu, sigma, a, b], low, high, &|| {
                            boxed(TruncatedNormal::new(mu, sigma, a, b))
                        });
                        check(&[mu, sigma, a, b], low, high, &|| {
                            boxed(Elementwise::truncated_normal(mu, sigma, a, b))
                        });
                        check(&[mu, sigma, a, b], low, high, &|| {
                            boxed(TruncatedNormal::by_rejection(mu, sigma, a, b))
                        });
                        check(&[mu, sigma, a, b], low, high, &|| {
                            boxed(Elementwise::truncated_by_rejection(mu, sigma, a, b))
                        });
                    }
                }
            }
        }
        assert!(taken.get() > 5000, "only {} were taken", taken.get());
    }
}
