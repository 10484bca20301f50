//! Holds each function to its stated worst error, fused and as `Portable` runs it.
//!
//! `f32` is checked against std's `f64` maths, and `f64` against double-doubles.
//! The ignored test takes every `f32` input and 100 times the `f64` samples:
//! `cargo test --release --lib -- --ignored --nocapture`.

#[path = "../../tests/common/double.rs"]
mod double;

use core::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_4, LN_2};
use std::vec::Vec;
use std::{println, vec};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::scalar::{lift, lower};
use super::{
    exp, exp_of_one, exp2, log2_below, minus_log2_of_sum, ordinary_within, quarter_circle,
};
use crate::backend::Engine;
use crate::entries::Compiled;
use crate::loops::map::{InPlace, Map};
use crate::real::{Real, two_to};
use crate::simd::{Register, Vector};
use double::{Double, PI, double};

#[derive(Clone, Copy, Debug)]
enum Function {
    Log2,
    Cos,
    Sin,
    Exp,
    Quantile,
}

impl Map for Function {
    #[inline(always)]
    fn apply<F: Real, R: Register, const N: usize>(&self, x: Vector<F, R, N>) -> Vector<F, R, N> {
        match self {
            Self::Log2 => log2_below(1, x),
            Self::Cos => quarter_circle(x)[0],
            Self::Sin => quarter_circle(x)[1],
            Self::Exp => exp(x),
            Self::Quantile => unreachable!("the quantile runs as its kernel"),
        }
    }
}

impl Function {
    /// The stated worst errors, rounded up, in EPSILON, for `f32` and `f64`.
    fn bounds(self) -> [f64; 2] {
        match self {
            Self::Log2 => [2.26, 2.63],
            Self::Cos | Self::Sin => [1.34, 1.35],
            Self::Exp => [0.87, 0.82],
            Self::Quantile => [4.01, 3.61],
        }
    }

    fn evaluate<F: Compiled>(self, engine: Engine, inputs: &[F]) -> Vec<F> {
        let mut buf = inputs.to_vec();
        match self {
            Self::Quantile => F::map_quantile(engine, &mut buf),
            _ => engine.run(InPlace(&self, &mut buf)),
        }
        buf
    }

    /// The true values, to well beyond `f32`.
    fn rough(self, inputs: Vec<f64>) -> Vec<f64> {
        let (scale, angle) = ((2.0 * LN_2).sqrt(), |x: f64| (x * two_to(-31) + 1.0) * FRAC_PI_4);
        let each = |function: &dyn Fn(f64) -> f64| inputs.iter().map(|&x| function(x)).collect();
        match self {
            Self::Log2 => each(&|x| -(x / 2.0).log2()),
            Self::Cos => each(&|x| scale * angle(x).cos()),
            Self::Sin => each(&|x| scale * angle(x).sin()),
            Self::Exp => each(&f64::exp),
            // The `f64` form has its own coefficients, and is itself checked here.
            Self::Quantile => self.evaluate(Engine::chosen(), &inputs),
        }
    }

    /// How far `got` is from the true value, to well beyond `f64`.
    fn distance(self, x: f64, got: f64) -> f64 {
        let circle = || ((double(x * two_to(-63)) + 1.0) * PI * 0.25).cos_sin();
        let scale = (double::LN_2 * 2.0).sqrt();
        let exact = match self {
            Self::Log2 => -Double::ln(x / 2.0) / double::LN_2,
            Self::Cos => circle()[0] * scale,
            Self::Sin => circle()[1] * scale,
            Self::Exp => double(x).exp(),
            Self::Quantile => return Double::quantile_error(x, got),
        };
        (exact - got).0.abs()
    }

    /// What an error is relative to.
    fn size<F: Real>(self, got: f64) -> f64 {
        match self {
            Self::Cos | Self::Sin => (2.0 * LN_2).sqrt(),
            _ => got.abs().max(F::SMALLEST / F::EPS),
        }
    }

    /// Every `stride`th `f32` that the function can be given.
    fn singles(self, stride: usize) -> impl Iterator<Item = f32> {
        let (low, high, negative_too) = match self {
            Self::Log2 => (f32::MIN_POSITIVE, 2_f32.next_down(), false),
            Self::Cos | Self::Sin => (0.0, two_to(31) as f32, true),
            Self::Exp => (0.0, 110.0, true),
            Self::Quantile => (f32::from_bits(1), 1_f32.next_down(), false),
        };
        let possible = move |x: &f32| match self {
            Self::Cos | Self::Sin => *x == *x as i64 as f32,
            Self::Exp => *x <= 88.72,
            _ => true,
        };
        let sizes = (low.to_bits()..=high.to_bits()).rev().step_by(stride).map(f32::from_bits);
        let negatives = sizes.clone().take_while(move |_| negative_too).map(|x| -x);
        sizes.chain(negatives).filter(possible)
    }

    /// Runs of neighbours at each edge and seam, and `count` random inputs.
    fn doubles(self, count: usize) -> Vec<f64> {
        let seam = |root: f64| (-root * root).exp2() / 4.0;
        let (low, high, edges) = match self {
            Self::Log2 => {
                (two_to(-130), 2_f64.next_down(), vec![1.0, FRAC_1_SQRT_2, 2.0 * FRAC_1_SQRT_2])
            }
            Self::Cos | Self::Sin => (-two_to(63), two_to(63), vec![two_to(62), two_to(53), 0.0]),
            Self::Exp => (-670.0, 709.78, vec![0.0, LN_2 / 2.0, -LN_2 / 2.0]),
            Self::Quantile => {
                let seams = [3.5, 6.0, 11.0, 20.0].map(seam);
                (
                    f64::SMALLEST,
                    1_f64.next_down(),
                    [&seams[..], &[0.25, 0.5, f64::MIN_POSITIVE]].concat(),
                )
            }
        };
        let mut inputs = Vec::new();
        for edge in edges.into_iter().chain([low, high]) {
            for next in [f64::next_up, f64::next_down] {
                inputs.extend(
                    core::iter::successors(Some(edge), |&x| Some(next(x))).take(count / 100),
                );
            }
        }
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..count / 2 {
            inputs.push(rng.random_range(low..high));
            if low > 0.0 {
                inputs.push(rng.random_range(low.ln()..high.ln()).exp());
                inputs.push(rng.random_range(-12.0..high.ln()).exp());
            }
        }
        inputs.retain(|x| (low..=high).contains(x));
        inputs
    }
}

/// The worst error so far on each engine, and its input.
struct Worst(Function, [(Engine, f64, f64); 2]);

impl Worst {
    fn new(function: Function) -> Self {
        let fused = Engine::available().find(|engine| engine.backend().is_fused()).unwrap();
        Self(function, [fused, Engine::Portable].map(|engine| (engine, 0.0, 0.0)))
    }

    fn check<F: Compiled>(&mut self, inputs: &[F], distance: impl Fn(usize, f64) -> f64) {
        let function = self.0;
        let positive = matches!(function, Function::Log2 | Function::Cos | Function::Sin);
        for (engine, worst, at) in &mut self.1 {
            for (i, got) in function.evaluate(*engine, inputs).into_iter().map(F::widen).enumerate()
            {
                let x = inputs[i].widen();
                let error = if got == 0.0 && x == 0.5 { 0.0 } else { distance(i, got) };
                let error = error / function.size::<F>(got) / F::EPS;
                assert!(
                    error.is_finite() && (got > 0.0 || !positive),
                    "{function:?}({x:e}) = {got:e}"
                );
                if error > *worst {
                    (*worst, *at) = (error, x);
                }
            }
        }
    }

    fn hold_to(&self, kind: &str, bound: f64) {
        for (engine, worst, at) in self.1 {
            println!("{:?} {kind} {}: {worst:.2} EPSILON at {at:e}", self.0, engine.backend());
            assert!(worst > 0.1 && worst <= bound, "the stated bound is {bound}");
        }
    }
}

fn check_all(stride: usize, count: usize) {
    use Function::*;
    for function in [Log2, Cos, Sin, Exp, Quantile] {
        let (mut worst, mut singles) = (Worst::new(function), function.singles(stride).peekable());
        while singles.peek().is_some() {
            let inputs: Vec<f32> = singles.by_ref().take(4096).collect();
            let exact = function.rough(inputs.iter().map(|x| x.widen()).collect());
            worst.check(&inputs, |i, got| (exact[i] - got).abs());
        }
        worst.hold_to("f32", function.bounds()[0]);

        let (mut worst, inputs) = (Worst::new(function), function.doubles(count));
        worst.check(&inputs, |i, got| function.distance(inputs[i], got));
        worst.hold_to("f64", function.bounds()[1]);
    }

    let singles = Exp.singles(stride).filter(|x| x.widen().abs() <= ordinary_within::<f32>());
    let singles = singles.map(|x| (exp_of_one(x).widen() / x.widen().exp() - 1.0).abs() / f32::EPS);
    let doubles = Exp.doubles(count).into_iter().filter(|x| x.abs() <= ordinary_within::<f64>());
    let doubles = doubles.map(|x| Exp.distance(x, exp_of_one(x)) / exp_of_one(x) / f64::EPS);
    for worst in [singles.max_by(f64::total_cmp), doubles.map(f64::abs).max_by(f64::total_cmp)] {
        let worst = worst.unwrap();
        println!("Exp of one: {worst:.2} EPSILON");
        assert!(worst > 0.1 && worst < 1.0);
    }
}

#[test]
fn sampled_inputs_are_within_the_stated_errors() {
    check_all(1009, 40_000);
}

#[test]
fn the_functions_of_the_gamma_family_are_within_their_stated_errors() {
    let (mut rng, of) = (Xoshiro256PlusPlus::seed_from_u64(1), lift::<false, f64>);
    let (mut worst_power, mut worst_log) = (0_f64, 0_f64);
    for _ in 0..100_000 {
        let x = rng.random_range(-960.0..1023.0);
        let got = lower(exp2(of(x)));
        worst_power = worst_power.max((((double::LN_2 * x).exp() - got).0 / got).abs());

        let size = rng.random_range(-65.0..0.0_f64).exp2();
        for (whole, part) in [(0.0, size), (1.0, -size), (1.0, 6.0 * size)] {
            let (got, sum) =
                (lower(minus_log2_of_sum(0, of(whole), of(part))), double(whole) + part);
            let exact = match size < 1e-9 && whole == 1.0 {
                true => double(part) - part * part / 2.0,
                false => Double::ln(sum.0) + double(sum.1) / sum.0,
            };
            worst_log = worst_log.max(((exact / double::LN_2 + got).0 / got).abs());
        }
    }
    let worst = [worst_power, worst_log].map(|error| error / f64::EPS);
    assert!((0.1..2.0).contains(&worst[0]) && (0.1..3.0).contains(&worst[1]), "{worst:?}");
    assert_eq!([0.0, -1023.0, 1023.0].map(|x| lower(exp2(of(x)))), [1.0, 0.0, two_to(1023)]);
}

#[test]
#[ignore = "takes minutes"]
fn every_f32_input_is_within_the_stated_errors() {
    check_all(1, 4_000_000);
}

/// A radius has half the logarithm's error and the root's rounding; a sample adds
/// the sine's error and the product's rounding. Polar has three roundings under
/// the root, with that of its constant, in place of the sine.
#[test]
fn the_stated_errors_add_up_to_less_than_four_epsilon() {
    for (log, sin) in Function::Log2.bounds().into_iter().zip(Function::Sin.bounds()) {
        assert!(log / 2.0 + 0.5 + sin + 0.5 <= 4.0);
        assert!((log + 1.5) / 2.0 + 0.5 + 0.5 <= 4.0);
    }
}
