//! Fills for `bench.mjs` to time, since wasm has no clock of its own.

#[path = "../../../benches/common/baseline.rs"]
mod baseline;

use std::cell::RefCell;
use std::hint::black_box;

use rand_distr::{Distribution, StandardNormal, num_traits};
use simd_normal::{Float, Method, Normal, Sampler};

const LEN: usize = 4096;

type Contender = Box<dyn FnMut()>;

fn on_a_buffer<F: Float>(mut fill: impl FnMut(&mut [F]) + 'static) -> Contender {
    let mut buf = vec![F::default(); LEN];
    Box::new(move || fill(black_box(&mut buf)))
}

/// In the order of `NAMES` in `bench.mjs`.
fn contenders<F: Float + num_traits::Float>(mu: F, sigma: F) -> Vec<Contender>
where
    StandardNormal: Distribution<F>,
{
    let (mu, sigma) = black_box((mu, sigma));
    let normal = Normal::new(mu, sigma).expect("the parameters are valid");
    let ours =
        [Method::Ziggurat, Method::BoxMuller, Method::Polar, Method::InverseCdf].map(|method| {
            let (mut sampler, normal) = (Sampler::new(1), normal.with_method(method));
            on_a_buffer(move |buf| sampler.fill_with(buf, &normal))
        });
    [on_a_buffer(baseline::baseline(mu, sigma))].into_iter().chain(ours).collect()
}

thread_local! {
    static CONTENDERS: RefCell<[Vec<Contender>; 2]> =
        RefCell::new([contenders(0.25_f32, 1.5), contenders(0.25_f64, 1.5)]);
}

/// Has a contender fill its buffer once, and returns the number of samples.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
pub extern "C" fn fill(double: bool, index: usize) -> usize {
    CONTENDERS.with_borrow_mut(|all| all[usize::from(double)][index]());
    LEN
}
