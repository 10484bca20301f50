//! Bad input is refused with a clear message, and nothing is lost.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, Location};
use std::sync::Once;

use crate::common::*;
use simd_normal::*;

const NAN: f64 = f64::NAN;
const INF: f64 = f64::INFINITY;

for_both_types!(
    every_entry_point_refuses_a_bad_normal,
    constructors_name_the_argument_and_its_value,
    a_normal_is_taken_up_to_its_stated_limit,
    a_sigma_of_zero_gives_mu,
    a_buffer_of_part_of_a_vector_panics,
);

/// Checks that `action` panics with `expected` on the line that calls this.
#[track_caller]
fn panics(expected: &str, action: impl FnOnce()) {
    thread_local!(static PLACE: Cell<Option<(String, u32)>> = const { Cell::new(None) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            PLACE.set(info.location().map(|place| (place.file().to_owned(), place.line())));
            print(info);
        }));
    });
    let payload = panic::catch_unwind(AssertUnwindSafe(action)).unwrap_err();
    assert_eq!(payload.downcast_ref::<String>().unwrap(), expected);
    assert_eq!(PLACE.take(), Some((file!().to_owned(), Location::caller().line())));
}

fn every_entry_point_refuses_a_bad_normal<F: Real>() {
    for (mu, sigma, expected) in [
        (0.0, -1.0, "sigma must be finite and not negative, but is -1.0"),
        (0.0, -F::TINY, "sigma must be finite and not negative, but is -"),
        (0.0, NAN, "sigma must be finite and not negative, but is NaN"),
        (0.0, INF, "sigma must be finite and not negative, but is inf"),
        (NAN, 1.0, "mu must be finite, but is NaN"),
        (-INF, 1.0, "mu must be finite, but is -inf"),
        (0.0, F::MAX / 9.0, "samples could overflow with mu = 0.0"),
        (-F::MAX, F::MAX / 1000.0, "samples could overflow with mu = -"),
    ] {
        let (mu, sigma) = (F::of(mu), F::of(sigma));
        let message = Normal::new(mu, sigma).unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
        assert_eq!(LogNormal::new(mu, sigma).unwrap_err().to_string(), message);
        let error = TruncatedNormal::new(mu, sigma, F::of(-INF), F::of(INF)).unwrap_err();
        assert!(error.to_string().starts_with(expected), "{error}");

        let (mut sampler, mut buf) = (Sampler::new(1), [F::of(7.0); 40]);
        sampler.normal(F::of(0.0), F::of(1.0));
        let before = sampler.to_bytes();
        panics(&message, || fill_normal(&mut buf, mu, sigma));
        panics(&message, || sampler.fill_normal(&mut buf, mu, sigma));
        panics(&message, || sampler.fill_normal(&mut [], mu, sigma));
        panics(&message, || _ = sampler.normal(mu, sigma));
        panics(&message, || Key::new(1).fill_normal(&mut buf, mu, sigma));
        panics(&message, || Key::new(1).children(0..4).fill_normal(&mut buf, mu, sigma));
        #[cfg(feature = "rayon")]
        panics(&message, || sampler.par_fill_normal(&mut buf, mu, sigma));
        assert_eq!((buf, sampler.to_bytes()), ([F::of(7.0); 40], before));
    }
}

fn constructors_name_the_argument_and_its_value<F: Real>() {
    let of = F::of;
    let uniform = |low, high| Uniform::new(of(low), of(high)).unwrap_err();
    let exponential = |rate| Exponential::new(of(rate)).unwrap_err();
    let truncated =
        |sigma, low, high| TruncatedNormal::new(of(0.0), of(sigma), of(low), of(high)).unwrap_err();
    for (error, expected) in [
        (uniform(NAN, 1.0), "low must be finite, but is NaN"),
        (uniform(0.0, INF), "high must be finite, but is inf"),
        (uniform(0.1, 0.1), "empty: low = 0.1 must be below high = 0.1"),
        (uniform(2.0, 1.0), "empty: low = 2.0 must be below high = 1.0"),
        (uniform(-F::MAX, F::MAX), "would overflow"),
        (exponential(0.0), "rate must be finite and positive, but is 0.0"),
        (exponential(-1.5), "rate must be finite and positive, but is -1.5"),
        (exponential(NAN), "rate must be finite and positive, but is NaN"),
        (exponential(INF), "rate must be finite and positive, but is inf"),
        (exponential(40.0 / F::MAX), "rate must be large enough that no sample can overflow"),
        (LogNormal::new(of(1.0), of(80.0)).unwrap_err(), "overflow with mu = 1.0 and sigma = 80.0"),
        (truncated(1.0, NAN, 1.0), "low must be a number, but is NaN"),
        (truncated(1.0, 0.0, NAN), "high must be a number, but is NaN"),
        (truncated(1.0, 2.0, 1.0), "empty: low = 2.0 must not be above high = 1.0"),
        (truncated(1.0, INF, INF), "low must be below infinity, but is inf"),
        (truncated(1.0, -INF, -INF), "high must be above minus infinity, but is -inf"),
        (truncated(0.0, 1.0, 2.0), "mu = 0.0 must lie between low = 1.0 and high = 2.0"),
        (truncated(F::MAX / 100.0, F::MAX, INF), "samples could overflow"),
    ] {
        assert!(error.to_string().contains(expected), "{error}");
    }
}

/// The docs of `Normal::new` say that `|mu| + 9.5 * sigma` must be finite.
fn a_normal_is_taken_up_to_its_stated_limit<F: Real>() {
    for mu in [0.0, F::MAX / 2.0, -F::MAX / 4.0] {
        let sigma = |share: f64| F::of((F::MAX - mu.abs()) / 9.5 * share);
        let normal = Normal::new(F::of(mu), sigma(0.999)).unwrap();
        assert_eq!((normal.mu(), normal.sigma()), (F::of(mu), sigma(0.999)));
        assert_eq!(Normal::new(F::of(mu), sigma(1.001)).unwrap_err().kind(), ErrorKind::Overflow);
    }
}

fn a_sigma_of_zero_gives_mu<F: Real>() {
    for method in METHODS {
        for mu in [2.5, -F::MAX].map(F::of) {
            let constant = Normal::new(mu, F::of(0.0)).unwrap().with_method(method);
            assert!(samplers(1).all(|mut sampler| draw(&mut sampler, &constant, 300) == [mu; 300]));
        }
    }
}

fn a_buffer_of_part_of_a_vector_panics<F: Real>() {
    let pair = MultivariateNormal::new(&[F::of(0.0); 2], &[F::of(1.0); 4]).unwrap();
    let (mut sampler, mut buf) = (Sampler::new(1), [F::of(7.0); 5]);
    let message = "buf has length 5, which is not a multiple of the dimension 2";
    panics(message, || sampler.fill_with(&mut buf, &pair));
    #[cfg(feature = "rayon")]
    panics(message, || sampler.par_fill_with(&mut buf, &pair));
    for outcome in [
        sampler.try_fill_with(&mut buf, &pair),
        sampler.try_add_with(&mut buf, &pair),
        #[cfg(feature = "rayon")]
        sampler.try_par_fill_with(&mut buf, &pair),
    ] {
        let error = outcome.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::WrongShape);
        assert_eq!(error.with_names(&[("signal", "buf")]).to_string(), message);
    }
    assert_eq!((buf, sampler.to_bytes()), ([F::of(7.0); 5], Sampler::new(1).to_bytes()));
}

#[test]
fn a_log_normal_that_could_overflow_gives_the_limit() {
    let single = LogNormal::new(0_f32, 10.0).unwrap_err().to_string();
    assert!(single.ends_with("mu + 9.5 * sigma must be at most 88.72 for f32; f64 allows 709.78"));
    assert!(LogNormal::new(0_f64, 80.0).unwrap_err().to_string().ends_with("at most 709.78"));
}

#[test]
fn each_error_has_its_kind() {
    use ErrorKind::*;
    let pair = |matrix: [f64; 4]| {
        let makers = [
            MultivariateNormal::new,
            MultivariateNormal::from_precision,
            MultivariateNormal::from_cholesky,
        ];
        makers.map(|make| make(&[0.0; 2], &matrix).err().map(|error| error.kind()))
    };
    assert_eq!(pair([1.0, NAN, 0.0, 1.0]), [Some(InvalidParameter); 3]);
    assert_eq!(pair([1.0, 0.0, 0.5, 1.0]), [Some(NotSymmetric), Some(NotSymmetric), None]);
    assert_eq!(pair([1.0, 2.0, 2.0, 1.0]), [NotDefinite, NotDefinite, WrongShape].map(Some));
    assert_eq!(pair([f64::MAX, 0.0, 0.0, 1.0]), [None, None, Some(Overflow)]);
    for (error, kind) in [
        (Normal::new(0.0, -1.0).unwrap_err(), InvalidParameter),
        (Normal::new(0.0, f64::MAX).unwrap_err(), Overflow),
        (LogNormal::new(0.0, 80.0).unwrap_err(), Overflow),
        (Uniform::new(-f64::MAX, f64::MAX).unwrap_err(), Overflow),
        (Uniform::new(1.0, 0.0).unwrap_err(), EmptyRange),
        (TruncatedNormal::new(0.0, 0.0, 1.0, 2.0).unwrap_err(), EmptyRange),
        (Elementwise::normal(&[0.0; 2], &[1.0; 3]).unwrap_err(), WrongShape),
        (Elementwise::normal(0.0, &[1.0, NAN]).unwrap_err(), InvalidParameter),
        (MultivariateNormal::new(&[0.0; 2], &[1.0; 3]).unwrap_err(), WrongShape),
        (Sampler::from_bytes(b"SNRM").unwrap_err(), InvalidCheckpoint),
    ] {
        assert_eq!(error.kind(), kind, "{error}");
    }
}

#[test]
fn a_key_refuses_what_it_cannot_fill() {
    let (key, mut buf) = (Key::new(1), [7.0; 5]);
    let uneven =
        |ids: u64| format!("buf has length 5, which is not a multiple of the number of ids, {ids}");
    panics(&uneven(2), || key.children(&[1, 2]).fill_normal(&mut buf, 0.0, 1.0));
    panics(&uneven(0), || key.children(&[]).fill_uniform(&mut buf, 0.0, 1.0));
    panics(&uneven(1 << 32 | 5), || key.children(0..1 << 32 | 5).fill_normal(&mut buf, 0.0, 1.0));
    let empty = "the range is empty: low = 1.0 must be below high = 1.0";
    panics(empty, || key.fill_uniform(&mut buf, 1.0, 1.0));
    panics(empty, || key.children(0..5).fill_uniform(&mut buf, 1.0, 1.0));
    assert_eq!(buf, [7.0; 5]);
}

/// The pages of the buffer are never touched, so they take no memory.
#[cfg(target_pointer_width = "64")]
#[test]
fn a_key_refuses_more_values_than_it_has() {
    let (key, mut buf) = (Key::new(1), vec![0.0_f32; Key::MAX_LEN + 1]);
    let message = "buf asks for 1073741825 values from one key, which has only 2^30";
    panics(message, || key.fill_normal(&mut buf, 0.0, 1.0));
    panics(message, || key.children(&[1]).fill_uniform(&mut buf, 0.0, 1.0));
    assert_eq!(buf[..9], [0.0; 9]);
}

#[test]
fn an_enum_that_wraps_an_error_can_derive_what_it_did_with_rand_distr() {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    enum Failure {
        Sampling(Error),
    }
    let failure = Failure::Sampling(Normal::new(f64::NAN, 1.0).unwrap_err());
    let copies = [failure, failure];
    assert_eq!(copies[0], copies[1]);
    assert_ne!(failure, Failure::Sampling(Normal::new(0.0, f64::NAN).unwrap_err()));
}
