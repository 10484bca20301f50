//! `Draws` gives the values of a fill, and knows the sampler that the fill would leave.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use crate::common::*;
use proptest::prelude::*;
use simd_normal::*;

for_both_types!(any_mix_of_calls_follows_a_plain_fill, a_far_nth_is_a_skip, fold_goes_on_in_order);

#[derive(Clone, Copy, Debug)]
enum Call {
    Draw(usize),
    Slice(usize),
    Peek,
    Nth(usize),
    Clone,
    Sampler,
    Resume,
}

fn calls() -> impl Strategy<Value = Vec<Call>> {
    let count = || prop_oneof![3 => 0..5_usize, 3 => 0..300_usize, 1 => 0..20_000_usize];
    let call = prop_oneof![
        count().prop_map(Call::Draw),
        count().prop_map(Call::Slice),
        count().prop_map(Call::Nth),
        Just(Call::Peek),
        Just(Call::Clone),
        Just(Call::Sampler),
        Just(Call::Resume),
    ];
    prop::collection::vec(call, 0..16)
}

fn any_mix_of_calls_follows_a_plain_fill<F: Real>() {
    let cases = cases::<F>();
    proptest!(seeded(600), |(case in 0..cases.len(), before in 0..cases.len(), calls in calls(), seed: u64)| {
        let (mut start, Case { distribution, dimension, .. }) = (Sampler::new(seed), &cases[case]);
        cases[before].bits(&mut start, seed as usize % 3);
        let reach = |call: &Call| match *call {
            Call::Draw(n) | Call::Slice(n) | Call::Nth(n) => n + 1,
            _ => *dimension,
        };
        let len = calls.iter().map(reach).sum::<usize>() + 2048 + 48 * dimension;
        let plain = draw(&mut start.clone(), distribution, len.next_multiple_of(*dimension));

        let (mut draws, mut at) = (start.clone().into_draws(distribution), 0);
        for call in calls {
            match call {
                Call::Draw(n) => {
                    prop_assert!(draws.by_ref().take(n).eq(plain[at..][..n].iter().copied()));
                    at += n;
                }
                Call::Slice(most) => {
                    let some = draws.draw_slice(most);
                    prop_assert!((most.min(1)..=most).contains(&some.len()) && plain[at..].starts_with(some));
                    at += some.len();
                }
                Call::Peek => {
                    let some = draws.peek_slice();
                    prop_assert!(!some.is_empty() && plain[at..].starts_with(some));
                }
                Call::Nth(n) => {
                    prop_assert_eq!(draws.nth(n), Some(plain[at + n]));
                    at += n + 1;
                }
                Call::Clone => draws = draws.clone(),
                Call::Sampler => {
                    let mut filled = start.clone();
                    draw(&mut filled, distribution, at.next_multiple_of(*dimension));
                    prop_assert_eq!(draws.sampler().to_bytes(), filled.to_bytes());
                }
                Call::Resume => {
                    draws = Sampler::from_bytes(&draws.sampler().to_bytes())?.into_draws(distribution);
                    at = at.next_multiple_of(*dimension);
                }
            }
        }
        prop_assert_eq!(draws.draw(), plain[at]);
    });
}

fn a_far_nth_is_a_skip<F: Real>() {
    for case in cases::<F>().iter().filter(|case| !case.name.contains("polar")) {
        for mut sampler in samplers(1) {
            let mut draws = sampler.clone().into_draws(&case.distribution);
            draws.draw();
            // That is value number 2^BITS, which no `usize` can count to.
            let (index, dimension) = (usize::MAX as u128 + 1, case.dimension as u128);
            sampler.skip((index / dimension - 1) as u64, &case.distribution);
            let expected = draw(&mut sampler, &case.distribution, 2 * case.dimension);
            let within = (dimension + index % dimension) as usize;
            assert_eq!(draws.nth(usize::MAX), Some(expected[within]), "{}", case.name);
            assert_eq!(draws.sampler().to_bytes(), sampler.to_bytes(), "{}", case.name);
            assert_eq!(draws.sampler().backend(), sampler.backend());
        }
    }
}

fn fold_goes_on_in_order<F: Real>() {
    let normal = standard::<F>(Method::Ziggurat);
    let (mut draws, mut seen) = (Sampler::new(1).into_draws(normal), Vec::new());
    seen.push(draws.draw());
    let note = |count: usize, value: F| {
        seen.push(value);
        if count == 9_999 { resume_unwind(Box::new(())) } else { count + 1 }
    };
    catch_unwind(AssertUnwindSafe(|| draws.fold(1, note))).unwrap_err();
    assert_eq!(seen, draw(&mut Sampler::new(1), &normal, 10_000));
}

#[test]
fn it_can_be_a_field_and_move_to_another_thread() {
    #[derive(Clone, Debug)]
    struct Engine {
        plain: Draws<f32>,
        shared: Draws<f64, Arc<dyn Distribution<f64>>>,
    }
    let (single, double) = (standard(Method::Polar), Exponential::new(2.0).unwrap());
    let shared: Arc<dyn Distribution<f64>> = Arc::new(double);
    let mut engine = Engine {
        plain: Sampler::new(1).into_draws(single),
        shared: Sampler::new(2).into_draws(shared),
    }
    .clone();
    let got = std::thread::spawn(move || (engine.plain.draw(), engine.shared.draw()));
    let expected =
        (draw(&mut Sampler::new(1), &single, 1)[0], draw(&mut Sampler::new(2), &double, 1)[0]);
    assert_eq!(got.join().unwrap(), expected);
}

#[test]
fn a_few_draws_make_few_values() {
    let mut draws = Sampler::new(1).into_draws(standard::<f64>(Method::Ziggurat));
    assert_eq!(draws.peek_slice().len(), 16);
    draws.nth(5000);
    assert!((0..2).any(|_| draws.draw_slice(usize::MAX).len() >= 512));
}

/// `collect` and `zip` size their results by this.
#[test]
fn it_says_that_it_never_ends() {
    let draws = Sampler::new(1).into_draws(standard::<f64>(Method::Ziggurat));
    assert_eq!(draws.size_hint(), std::iter::repeat(0.0).size_hint());
}
