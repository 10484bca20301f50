//! The distributions, with NumPy's rules for their parameters.
//!
//! Where the crate takes the parameters, a sample has its bits. Where it refuses what
//! NumPy accepts, the same standard values go through the plain formula.

use simd_normal::*;

use crate::memory::Stored;
use crate::refusal::Refusal;

/// In NumPy's order. Those that a distribution does not have are ignored.
pub(crate) type Parameters<T> = [T; 4];

/// The elements that a second pass follows the first by, within the first-level cache.
pub(crate) const PASS: usize = 2048;

pub(crate) trait Real: Float + Stored {
    fn of(value: f64) -> Self;
    fn below(self) -> Self;
}

impl Real for f32 {
    fn of(value: f64) -> Self {
        value as f32
    }
    fn below(self) -> Self {
        self.next_down()
    }
}

impl Real for f64 {
    fn of(value: f64) -> Self {
        value
    }
    fn below(self) -> Self {
        self.next_down()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// `loc` and `scale`.
    Normal(Method),
    /// `mean` and `sigma`.
    LogNormal(Method),
    /// Nothing, and `scale`.
    Exponential,
    /// `low` and `high`.
    Uniform,
    /// `loc`, `scale`, `low` and `high`.
    Truncated,
}

fn truncated<F: Real>(parameters: Parameters<f64>) -> Result<TruncatedNormal<F>, Refusal> {
    let [loc, scale, low, high] = parameters.map(F::of);
    TruncatedNormal::new(loc, scale, low, high).map_err(in_numpys_words)
}

#[cold]
fn in_numpys_words(error: Error) -> Refusal {
    Refusal::Value(error.to_string().replace("mu ", "loc ").replace("sigma ", "scale "))
}

#[inline]
pub(crate) fn check_range<F: Real>([low, high, ..]: Parameters<f64>) -> Result<(), Refusal> {
    let message =
        || format!("high - low range exceeds valid bounds: low is {low:?} and high is {high:?}");
    if (F::of(high) - F::of(low)).into().is_finite() {
        Ok(())
    } else {
        Err(Refusal::Overflow(message()))
    }
}

pub(crate) fn at<F: Copy>(parameter: Parameter<F>, index: usize) -> F {
    match parameter {
        Parameter::All(value) => value,
        Parameter::Each(values) => values[index],
    }
}

/// Replaces each value with `formula` of it and its two parameters.
#[inline]
fn map<F: Real>(out: &mut [F], a: Parameter<F>, b: Parameter<F>, formula: impl Fn(F, F, F) -> F) {
    out.iter_mut().enumerate().for_each(|(i, x)| *x = formula(*x, at(a, i), at(b, i)));
}

impl Kind {
    pub(crate) fn names(self) -> &'static [&'static str] {
        match self {
            Self::Normal(_) => &["loc", "scale"],
            Self::LogNormal(_) => &["mean", "sigma"],
            Self::Exponential => &["", "scale"],
            Self::Uniform => &["low", "high"],
            Self::Truncated => &["loc", "scale", "low", "high"],
        }
    }

    /// Whether the first parameter has no rule.
    pub(crate) fn rules_only_scale(self) -> bool {
        !matches!(self, Self::Uniform | Self::Truncated)
    }

    /// Calls `work` with the distribution of the standard values.
    pub(crate) fn with_standard<F: Real>(self, work: impl FnOnce(&dyn Distribution<F>)) {
        const VALID: &str = "the standard parameters are valid";
        let (zero, one) = (F::of(0.0), F::of(1.0));
        match self {
            Self::Exponential => work(&Exponential::new(one).expect(VALID)),
            Self::Uniform => work(&Uniform::new(zero, one).expect(VALID)),
            Self::Truncated => work(&TruncatedNormal::new(zero, one, -one, one).expect(VALID)),
            Self::Normal(method) | Self::LogNormal(method) => {
                work(&Normal::new(zero, one).expect(VALID).with_method(method));
            }
        }
    }

    #[inline(always)]
    pub(crate) fn check<F: Real>(
        self,
        parameters @ [a, b, ..]: Parameters<f64>,
    ) -> Result<(), Refusal> {
        let negative = |value: f64| value.is_sign_negative() && !value.is_nan();
        match self {
            Self::Truncated => truncated::<F>(parameters).map(drop),
            Self::Uniform => check_range::<F>(parameters).and_then(|()| match negative(b - a) {
                true => {
                    Err(Refusal::Value(format!("high - low < 0: low is {a:?} and high is {b:?}")))
                }
                false => Ok(()),
            }),
            _ if negative(b) => {
                Err(Refusal::Value(format!("{} < 0: it is {b:?}", self.names()[1])))
            }
            _ => Ok(()),
        }
    }

    /// Whether [`check`](Self::check) is sure to pass for `len` elements. This is much faster.
    pub(crate) fn plainly_valid<F: Real>(
        self,
        len: usize,
        [a, b, ..]: Parameters<Parameter<f64>>,
    ) -> bool {
        let fits = |low: f64, high: f64| {
            (F::of(high) - F::of(low)).into() < f64::INFINITY && (high - low).is_sign_positive()
        };
        match (self, b) {
            (Self::Uniform, _) => (0..len).fold(true, |all, i| all & fits(at(a, i), at(b, i))),
            (_, Parameter::All(scale)) => scale.is_sign_positive(),
            (_, Parameter::Each(scales)) => {
                scales.iter().fold(0, |bits, each| bits | each.to_bits()) >> 63 == 0
            }
        }
    }

    /// Draws standard values, and puts each through the formula.
    fn by_formula<F: Real>(
        self,
        sampler: &mut Sampler,
        out: &mut [F],
        a: Parameter<F>,
        b: Parameter<F>,
    ) {
        self.with_standard(|standard| sampler.fill_with(out, standard));
        self.apply_formula(out, a, b);
    }

    /// Turns standard values into samples.
    pub(crate) fn apply_formula<F: Real>(self, out: &mut [F], a: Parameter<F>, b: Parameter<F>) {
        match self {
            Self::Exponential => map(out, a, b, |x, _, scale| x * scale),
            Self::Uniform => map(out, a, b, |u, low, high| {
                let x = u * (high - low) + low;
                if x >= high && low < high { high.below() + F::of(0.0) } else { x }
            }),
            Self::LogNormal(_) => {
                map(out, a, b, |z, mean, sigma| F::of(libm::exp((z * sigma + mean).into())))
            }
            _ => map(out, a, b, |z, loc, scale| z * scale + loc),
        }
    }

    /// Fills with one set of parameters, which have been checked. Only another thread that has
    /// changed them since can make this fail.
    #[inline]
    pub(crate) fn fill<F: Real>(
        self,
        sampler: &mut Sampler,
        out: &mut [F],
        [a, b, c, d]: Parameters<F>,
    ) -> Result<(), Refusal> {
        let one = F::of(1.0);
        let direct = match self {
            Self::Normal(method) => Normal::new(a, b).ok().map(|each| match (method, &mut *out) {
                (Method::BoxMuller, [only]) => *only = sampler.normal(a, b),
                _ => sampler.fill_with(out, &each.with_method(method)),
            }),
            Self::LogNormal(method) => LogNormal::new(a, b)
                .ok()
                .map(|each| sampler.fill_with(out, &each.with_method(method))),
            // The crate multiplies by 1 / rate, which is not always the scale again.
            Self::Exponential if one / (one / b) != b => None,
            Self::Exponential => {
                Exponential::new(one / b).ok().map(|each| sampler.fill_with(out, &each))
            }
            Self::Uniform => Uniform::new(a, b).ok().map(|each| sampler.fill_with(out, &each)),
            Self::Truncated => {
                let interval = TruncatedNormal::new(a, b, c, d).map_err(in_numpys_words)?;
                sampler.fill_with(out, &interval);
                Some(())
            }
        };
        if direct.is_none() {
            for part in out.chunks_mut(PASS) {
                self.by_formula(sampler, part, Parameter::All(a), Parameter::All(b));
            }
        }
        Ok(())
    }

    /// The same, with parameters for each element.
    pub(crate) fn fill_each<F: Real>(
        self,
        sampler: &mut Sampler,
        out: &mut [F],
        parameters: Parameters<Parameter<F>>,
    ) -> Result<(), Refusal> {
        let ([a, b, c, d], of_element) =
            (parameters, |i: usize| parameters.map(|each| at(each, i)));
        let alike = parameters.iter().all(|each| matches!(each, Parameter::All(_)));
        let each = match self {
            Self::Exponential | Self::Uniform => None,
            _ if alike => return self.fill(sampler, out, of_element(0)),
            Self::Normal(method) => {
                Elementwise::normal(a, b).ok().map(|each| each.with_method(method))
            }
            Self::LogNormal(method) => {
                Elementwise::log_normal(a, b).ok().map(|each| each.with_method(method))
            }
            Self::Truncated => {
                Some(Elementwise::truncated_normal(a, b, c, d).map_err(in_numpys_words)?)
            }
        };
        match (each, self) {
            (Some(each), _) => sampler.fill_with(out, &each),
            // The formula's exponential is not the crate's, so it is only for those refused.
            (None, Self::LogNormal(_)) if out.len() == 1 => {
                self.fill(sampler, out, of_element(0))?
            }
            (None, Self::LogNormal(_)) => {
                let middle = out.len() / 2;
                for range in [0..middle, middle..out.len()] {
                    let part = |each| match each {
                        Parameter::Each(values) => Parameter::Each(&values[range.clone()]),
                        all => all,
                    };
                    self.fill_each(sampler, &mut out[range.clone()], parameters.map(part))?;
                }
            }
            (None, _) => self.by_formula(sampler, out, a, b),
        }
        Ok(())
    }
}
