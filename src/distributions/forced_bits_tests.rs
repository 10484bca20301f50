//! Chosen words in all eight lanes, which no seed can arrange.

#[path = "../../tests/common/forced.rs"]
mod forced;

use std::vec;
use std::vec::Vec;

use crate::backend::Engine;
use crate::distributions::Recipe;
use crate::entries::Compiled;
use crate::loops::fill::Scale;
use crate::position::{Position, REACH, Source, block_len};
use crate::xoshiro::Lanes;
use crate::{Exponential, Float, LogNormal, TruncatedNormal, Uniform};

/// All zeros, all ones, and the ends of the signed range, for either width; the
/// ziggurat's least negative keys, and its least uniform in its narrowest layer.
const EXTREMES: [u64; 9] = [
    1,
    1 << 10,
    1 << 63 | 1023,
    0,
    u64::MAX,
    1 << 63,
    u64::MAX >> 1,
    0x8000_0000_8000_0000,
    0x7fff_ffff_7fff_ffff,
];

fn position(engine: Engine, words: [u64; 2], spare: u64) -> Position {
    let states: [_; 8] = core::array::from_fn(|lane| {
        forced::forced_state(words, spare, 0x9e37_79b9_7f4a_7c15_u64.wrapping_mul(lane as u64 + 1))
    });
    Position::new(engine, Lanes([0, 1, 2, 3].map(|word| states.map(|state| state[word]))))
}

/// The first block for all extreme words, on both the short and the bulk path.
fn extremes<F: Float>(engine: Engine, fill: impl Fn(&mut Position, &mut [F])) -> Vec<f64> {
    let mut values = Vec::new();
    for first in EXTREMES {
        for second in EXTREMES {
            for spare in EXTREMES {
                for len in [block_len::<F>(), 1000] {
                    let mut buf = vec![F::narrow(f64::NAN); len];
                    fill(&mut position(engine, [first, second], spare), &mut buf);
                    values.extend(buf[..block_len::<F>()].iter().map(|x| x.widen()));
                }
            }
        }
    }
    values
}

fn standard<F: Compiled>(source: Source) -> impl Fn(&mut Position, &mut [F]) {
    move |position, buf| F::fill_from(position, source, Scale::identity(), buf)
}

fn on_every_engine(check_f32: fn(Engine), check_f64: fn(Engine)) {
    Engine::available().for_each(check_f32);
    Engine::available().for_each(check_f64);
}

#[test]
fn standard_values_are_never_zero_and_within_the_bounds_that_checks_rely_on() {
    fn check<F: Float>(engine: Engine) {
        for source in Source::ALL.iter().copied().filter(|&source| source != Source::Words) {
            let (least, greatest) = source.magnitudes::<F>();
            let greatest = if source == Source::Polar { REACH } else { greatest };
            for value in extremes(engine, standard::<F>(source)) {
                assert!((least..=greatest).contains(&value.abs()), "{source:?} gave {value}");
                assert!(value > 0.0 || source != Source::Exponential);
            }
        }
    }
    on_every_engine(check::<f32>, check::<f64>);
}

#[test]
fn both_tails_of_every_method_reach_nine_sigma() {
    fn check<F: Float>(engine: Engine) {
        for source in [Source::BoxMuller, Source::Polar, Source::InverseCdf, Source::Ziggurat] {
            let mut values = extremes(engine, standard::<F>(source));
            if source == Source::Polar {
                // A point near the origin and an axis. The spare bits of an `f32`'s second
                // coordinate cannot be forced: search them.
                for (free, small) in (0..20_000).zip([1 << 29, !0 << 29].into_iter().cycle()) {
                    let first = if F::SINGLE { 0 } else { small };
                    let state = forced::forced_state([first, 0], small, free * 0x1234_5678_9abc);
                    let mut buf = [F::default()];
                    standard(source)(
                        &mut Position::new(engine, Lanes(state.map(|w| [w; 8]))),
                        &mut buf,
                    );
                    values.push(buf[0].widen());
                }
            }
            assert!(
                values.iter().any(|&z| z > 9.0) && values.iter().any(|&z| z < -9.0),
                "{source:?}"
            );
        }
    }
    on_every_engine(check::<f32>, check::<f64>);
}

#[test]
fn polar_goes_on_after_a_block_with_no_lane_accepted() {
    fn check<F: Float>(engine: Engine) {
        for len in [1, 1000] {
            let mut corner = position(engine, [0x7fff_ffff_7fff_ffff; 2], 0);
            let mut next_block = corner.clone();
            assert_eq!(F::count_polar(&mut next_block, 1), 0);
            let [mut got, mut expected] = [(); 2].map(|()| vec![F::narrow(f64::NAN); len]);
            standard(Source::Polar)(&mut corner, &mut got);
            standard(Source::Polar)(&mut next_block, &mut expected);
            assert_eq!(got, expected);
        }
    }
    on_every_engine(check::<f32>, check::<f64>);
}

#[test]
fn extreme_parameters_keep_extreme_words_in_range() {
    fn check<F: Float>(engine: Engine) {
        let within = |recipe: &dyn Recipe<F>, low: f64, high: f64| {
            for value in extremes(engine, |position, buf| recipe.draw_into(position, 0, buf)) {
                assert!((low..=high).contains(&value), "{value:e} is outside [{low:e}, {high:e}]");
            }
        };
        let (of, end) = (F::narrow, f64::INFINITY);
        for (low, high) in
            [(1.0, 1.0 + F::EPS), (100.0, 101.0), (-F::LARGEST, 0.0), (0.0, F::SMALLEST)]
        {
            within(&Uniform::new(of(low), of(high)).unwrap(), low, of(high).below().widen());
        }
        for rate in [47.0 / F::LARGEST, 1.0, F::LARGEST] {
            within(&Exponential::new(of(rate)).unwrap(), F::SMALLEST, F::LARGEST);
        }
        for (mu, sigma) in
            [(0.0, F::LARGEST.ln() / 9.51), (-1000.0, 1.0), (F::LARGEST.ln() - 0.01, 0.0)]
        {
            within(&LogNormal::new(of(mu), of(sigma)).unwrap(), F::SMALLEST, F::LARGEST);
        }
        for (low, high) in
            [(-end, end), (0.0, end), (2.5, end), (-end, -27.5), (40.0, end), (1.0, 1.03125)]
        {
            let truncated = TruncatedNormal::new(of(0.0), of(1.0), of(low), of(high)).unwrap();
            within(&truncated, low.max(high.min(0.0) - 9.5), high.min(low.max(0.0) + 9.5));
        }
    }
    on_every_engine(check::<f32>, check::<f64>);
}
