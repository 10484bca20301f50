//! The distributions, each with NumPy's names and rules for its parameters.

use simd_normal::{self as ours, Elementwise, Method, Parameter, Sampler, TruncatedNormal};

use crate::gammas::{ChiSquared, Gamma, StudentT};
use crate::kind::{Kind, Law, VALID, Work};
use crate::narrow::Narrowing;
use crate::parameters::{Each, Real, are_alike, at, constant_within, map};
use crate::refusal::{Outcome, changed};
use crate::rules::Rule::{Covered, Exponent, Free, Interval, Range, Spread};
use crate::rules::Ruled;

/// Those that `Stream.draw` takes. Python finds the index of each by its name.
#[inline]
pub(crate) fn all(log_normal: &LogNormal) -> [(&'static str, &dyn Kind); 8] {
    [
        ("lognormal", log_normal),
        ("exponential", &Exponential),
        ("uniform", &Uniform),
        ("truncated_normal", &Truncated::Inversion),
        ("truncated_by_rejection", &Truncated::Rejection),
        ("gamma", &Gamma),
        ("chisquare", &ChiSquared),
        ("standard_t", &StudentT),
    ]
}

pub(crate) struct Normal(pub(crate) Method);

impl<F: Real> Law<F> for Normal {
    fn parameters(&self) -> Ruled {
        &[("loc", Free), ("scale", Spread)]
    }
    fn with_standard(&self, work: Work<F>) {
        work(&ours::Normal::new(F::of(0.0), F::of(1.0)).expect(VALID).with_method(self.0));
    }
    fn by_crate(&self, sampler: &mut Sampler, out: &mut [F], [a, b, ..]: [F; 4]) -> Option<()> {
        ours::Normal::new(a, b).ok().map(|all| sampler.fill_with(out, &all.with_method(self.0)))
    }
    fn elementwise<'a>(&self, [loc, scale, ..]: Each<'a, F>) -> Option<Elementwise<'a, F>> {
        Some(Elementwise::normal(loc, scale).ok()?.with_method(self.0))
    }
    fn narrowing(&self) -> Narrowing {
        Narrowing::Normal
    }
    fn apply_formula(&self, out: &mut [F], each: Each<F>) {
        map(out, each, |z, loc, scale| z * scale + loc);
    }
}

pub(crate) struct LogNormal(pub(crate) Method);

impl<F: Real> Law<F> for LogNormal {
    fn parameters(&self) -> Ruled {
        &[("mean", Exponent), ("sigma", Spread)]
    }
    fn with_standard(&self, work: Work<F>) {
        Normal(self.0).with_standard(work);
    }
    fn by_crate(&self, sampler: &mut Sampler, out: &mut [F], [a, b, ..]: [F; 4]) -> Option<()> {
        ours::LogNormal::new(a, b).ok().map(|all| sampler.fill_with(out, &all.with_method(self.0)))
    }
    fn elementwise<'a>(&self, [mean, sigma, ..]: Each<'a, F>) -> Option<Elementwise<'a, F>> {
        Some(Elementwise::log_normal(mean, sigma).ok()?.with_method(self.0))
    }
    fn narrowing(&self) -> Narrowing {
        Narrowing::LogNormal
    }
    fn apply_formula(&self, out: &mut [F], each: Each<F>) {
        map(out, each, |z, mean, sigma| match mean.into() {
            // A mean that has overflowed outweighs a product that does.
            f64::NEG_INFINITY if sigma.into().is_finite() => F::of(0.0),
            _ => F::of(libm::exp((z * sigma + mean).into())),
        });
    }
    /// The formula's exponential is not the crate's, so halving finds the elements that need it.
    fn refused(&self, sampler: &mut Sampler, out: &mut [F], each: Each<F>) -> Outcome {
        if out.len() == 1 || are_alike(&each) {
            return self.by_formula(sampler, out, each);
        }
        [0..out.len() / 2, out.len() / 2..out.len()].into_iter().try_for_each(|half| {
            let part = each.map(|each| match each {
                Parameter::All(_) => each,
                Parameter::Each(values) => Parameter::Each(&values[half.clone()]),
            });
            self.fill_each(sampler, &mut out[half], part)
        })
    }
}

pub(crate) struct Exponential;

impl<F: Real> Law<F> for Exponential {
    fn parameters(&self) -> Ruled {
        &[("scale", Spread)]
    }
    fn with_standard(&self, work: Work<F>) {
        work(&ours::Exponential::new(F::of(1.0)).expect(VALID));
    }
    fn by_crate(&self, sampler: &mut Sampler, out: &mut [F], [scale, ..]: [F; 4]) -> Option<()> {
        // The crate multiplies by 1 / rate, which is not always the scale again.
        let rate = Some(F::of(1.0) / scale).filter(|&rate| F::of(1.0) / rate == scale)?;
        ours::Exponential::new(rate).ok().map(|all| sampler.fill_with(out, &all))
    }
    fn narrowing(&self) -> Narrowing {
        Narrowing::Exponential
    }
    fn apply_formula(&self, out: &mut [F], each: Each<F>) {
        // As in the crate, the least float is added where a small sample would round to 0.
        let (zero, least) = (F::of(0.0), F::of(F::EPSILON / 4.0));
        map(out, each, |x, scale, _| {
            x * scale + if scale > zero && scale * least == zero { -zero.below() } else { zero }
        });
    }
}

pub(crate) struct Uniform;

impl<F: Real> Law<F> for Uniform {
    fn parameters(&self) -> Ruled {
        &[("low", Range), ("high", Covered)]
    }
    fn with_standard(&self, work: Work<F>) {
        work(&ours::Uniform::new(F::of(0.0), F::of(1.0)).expect(VALID));
    }
    fn by_crate(&self, sampler: &mut Sampler, out: &mut [F], [a, b, ..]: [F; 4]) -> Option<()> {
        ours::Uniform::new(a, b).ok().map(|all| sampler.fill_with(out, &all))
    }
    fn apply_formula(&self, out: &mut [F], each: Each<F>) {
        map(out, each, |u, low, high| {
            let x = u * (high - low) + low;
            if x >= high && low < high { high.below() + F::of(0.0) } else { x }
        });
    }
}

pub(crate) enum Truncated {
    Inversion,
    Rejection,
}

impl Truncated {
    fn of<F: Real>(&self, [a, b, c, d]: [F; 4]) -> Option<TruncatedNormal<F>> {
        match self {
            Self::Inversion => TruncatedNormal::new(a, b, c, d).ok(),
            Self::Rejection => TruncatedNormal::by_rejection(a, b, c, d).ok(),
        }
    }
}

impl<F: Real> Law<F> for Truncated {
    fn parameters(&self) -> Ruled {
        &[("loc", Interval), ("scale", Covered), ("low", Covered), ("high", Covered)]
    }
    fn with_standard(&self, work: Work<F>) {
        work(&self.of([0.0, 1.0, -1.0, 1.0].map(F::of)).expect(VALID));
    }
    fn by_crate(&self, sampler: &mut Sampler, out: &mut [F], all: [F; 4]) -> Option<()> {
        self.of(all).map(|all| sampler.fill_with(out, &all))
    }
    fn elementwise<'a>(&self, [a, b, c, d]: Each<'a, F>) -> Option<Elementwise<'a, F>> {
        match self {
            Self::Inversion => Elementwise::truncated_normal(a, b, c, d).ok(),
            Self::Rejection => Elementwise::truncated_by_rejection(a, b, c, d).ok(),
        }
    }
    fn narrowing(&self) -> Narrowing {
        Narrowing::Truncated
    }
    /// Its rule is the crate's, so nothing is left to a formula.
    fn apply_formula(&self, _: &mut [F], _: Each<F>) {}
    /// The check has passed, so a constant has been rounded out of its bounds.
    fn refused(&self, sampler: &mut Sampler, out: &mut [F], each: Each<F>) -> Outcome {
        let means: Vec<F> =
            (0..out.len()).map(|i| constant_within(each.map(|each| at(each, i)))[0]).collect();
        let [_, scale, low, high] = each;
        sampler.fill_with(
            out,
            &self.elementwise([(&means).into(), scale, low, high]).ok_or_else(changed)?,
        );
        Ok(())
    }
}
