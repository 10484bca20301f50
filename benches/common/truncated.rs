//! The truncated normal's loops, written once for Robert's sampler and for this crate.

#![allow(dead_code, reason = "each program uses a part")]

use std::rc::Rc;

use rand_distr::Distribution;
use rand_xoshiro::Xoshiro256PlusPlus;
use simd_normal::{Elementwise, Error, Parameter, Sampler};

use super::baseline::{Own, generator};
use super::loops::Real;
use super::rounds::{Timed, timed};

/// With fewer elements, the branch predictor would learn the cases of Robert's sampler.
const LEN: usize = 32_768;

/// A mean and two bounds for each element. The deviation is 1.
pub struct Intervals<F> {
    pub means: Vec<F>,
    pub lows: Vec<F>,
    pub highs: Vec<F>,
}

/// The means are from N(0, 1). `bounds` is given an element's latent value, which is its mean
/// plus another normal.
pub fn intervals<F: Real>(bounds: impl Fn(f64) -> [f64; 2]) -> Rc<Intervals<F>> {
    let (mut sampler, of) = (Sampler::new(2), |x: f64| F::from(x).expect("floats convert"));
    let mut all = Intervals { means: Vec::new(), lows: Vec::new(), highs: Vec::new() };
    for _ in 0..LEN {
        let mean = sampler.normal(0.0, 1.0);
        let [low, high] = bounds(sampler.normal(mean, 1.0));
        all.means.push(of(mean));
        all.lows.push(of(low));
        all.highs.push(of(high));
    }
    Rc::new(all)
}

/// A constructor of `Elementwise`.
pub type Each<F> = for<'a> fn([Parameter<'a, F>; 4]) -> Result<Elementwise<'a, F>, Error>;

/// A fill of all the elements, with its set-up and checks.
pub fn each<F: Real>(mut sampler: Sampler, all: &Rc<Intervals<F>>, new: Each<F>) -> Timed<'static> {
    let all = Rc::clone(all);
    timed(LEN, 0, move |buf| {
        let [mu, low, high] = [&all.means, &all.lows, &all.highs].map(|each| each[..].into());
        sampler.fill_with(
            buf,
            &new([mu, Parameter::All(F::one()), low, high]).expect("they are valid"),
        );
    })
}

trait Loop<F: Real>: Distribution<F> + Sized {
    /// In a `CHAIN`, each mean depends a little on the last sample, as in a Gibbs sampler.
    #[inline(never)]
    fn renewing<N: Fn([F; 4]) -> Self, const CHAIN: bool>(
        rng: &mut Xoshiro256PlusPlus,
        buf: &mut [F],
        all: &Intervals<F>,
        [sigma, pull]: [F; 2],
        new: N,
    ) {
        let (mut own, mut last) = (Own::<_, N>::new(rng.clone()), F::zero());
        let parameters = all.means.iter().zip(&all.lows).zip(&all.highs);
        for (x, ((&mean, &low), &high)) in buf.iter_mut().zip(parameters) {
            let mu = if CHAIN { mean + pull * last } else { mean };
            last = new([mu, sigma, low, high]).sample(&mut own);
            *x = last;
        }
        *rng = own.0;
    }
}

impl<F: Real, D: Distribution<F>> Loop<F> for D {}

/// One at a time on xoshiro256++, with a `new` distribution for each.
pub fn renewed<F: Real, D: Distribution<F>, const CHAIN: bool>(
    all: &Rc<Intervals<F>>,
    new: impl Fn([F; 4]) -> D + Copy + 'static,
) -> Timed<'static> {
    let (mut rng, all) = (generator(), Rc::clone(all));
    let hidden = std::hint::black_box([1.0, 0.01].map(|x| F::from(x).expect("floats convert")));
    timed(LEN, 0, move |buf| D::renewing::<_, CHAIN>(&mut rng, buf, &all, hidden, new))
}
