//! Fills for `bench.mjs` to time, since wasm has no clock of its own.

#[path = "../../../benches/common/baseline.rs"]
mod baseline;

use std::cell::RefCell;
use std::hint::black_box;

use rand_distr::{Distribution, Exp1, Open01, StandardNormal, num_traits};
use simd_normal::{Float, Gamma, Method, Normal, Sampler, StudentT};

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
    Exp1: Distribution<F>,
    Open01: Distribution<F>,
{
    let (mu, sigma) = black_box((mu, sigma));
    let normal = Normal::new(mu, sigma).expect("the parameters are valid");
    let ours =
        [Method::Ziggurat, Method::BoxMuller, Method::Polar, Method::InverseCdf].map(|method| {
            let (mut sampler, normal) = (Sampler::new(1), normal.with_method(method));
            on_a_buffer(move |buf| sampler.fill_with(buf, &normal))
        });
    let of = |value: f64| black_box(F::from(value).expect("floats convert"));
    let gammas = [0.1, 0.6, 1.0, 1.01, 2.5].map(of).map(|shape| {
        pair(rand_distr::Gamma::new(shape, sigma).unwrap(), Gamma::new(shape, sigma).unwrap())
    });
    let t = pair(rand_distr::StudentT::new(of(5.0)).unwrap(), StudentT::new(of(5.0)).unwrap());
    let normals = [on_a_buffer(baseline::baseline(mu, sigma))].into_iter().chain(ours);
    normals.chain(gammas.into_iter().flatten()).chain(t).collect()
}

fn pair<F: Float>(
    theirs: impl Distribution<F> + 'static,
    ours: impl simd_normal::Distribution<F> + 'static,
) -> [Contender; 2] {
    let (mut rng, mut sampler) = (baseline::generator(), Sampler::new(1));
    [
        on_a_buffer(move |buf| buf.fill_with(|| theirs.sample(&mut rng))),
        on_a_buffer(move |buf| sampler.fill_with(buf, &ours)),
    ]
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
