//! NumPy's rules for the parameters of one element.

use simd_normal::{Parameter, TruncatedNormal};

use crate::parameters::{Each, Parameters, Real, at};
use crate::refusal::{Outcome, Refusal};

/// NumPy's name for each parameter, and its rule.
pub(crate) type Ruled = &'static [(&'static str, Rule)];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rule {
    Free,
    NotNegative,
    Positive,
    /// This and the next are the bounds of a uniform.
    Range,
    /// This and the next three are what the crate's truncated normal takes.
    Interval,
}

/// Refuses unless these parameters keep all their rules.
#[inline]
pub(crate) fn check_all<F: Real>(ruled: Ruled, all: &Parameters<f64>) -> Outcome {
    let mut ruled = ruled.iter().enumerate();
    ruled.try_for_each(|(at, &(name, rule))| rule.check::<F>(name, &all[at..]))
}

#[inline]
pub(crate) fn check_width<F: Real>(low: f64, high: f64) -> Outcome {
    let message =
        || format!("high - low range exceeds valid bounds: low is {low:?} and high is {high:?}");
    (F::of(high) - F::of(low))
        .into()
        .is_finite()
        .then_some(())
        .ok_or_else(|| Refusal::Overflow(message()))
}

impl Rule {
    /// The parameters that it reads.
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Free => 0,
            Self::NotNegative | Self::Positive => 1,
            Self::Range => 2,
            Self::Interval => 4,
        }
    }

    /// `values` begin with the parameter `name`.
    #[inline(always)]
    pub(crate) fn check<F: Real>(self, name: &str, values: &[f64]) -> Outcome {
        let (a, negative) = (values[0], |value: f64| value.is_sign_negative() && !value.is_nan());
        let message = match self {
            Self::Free => None,
            Self::NotNegative => negative(a).then(|| format!("{name} < 0: it is {a:?}")),
            Self::Positive => (a <= 0.0).then(|| format!("{name} <= 0: it is {a:?}")),
            Self::Range => {
                let b = values[1];
                check_width::<F>(a, b)?;
                negative(b - a).then(|| format!("high - low < 0: low is {a:?} and high is {b:?}"))
            }
            Self::Interval => {
                let [a, b, c, d] = [0, 1, 2, 3].map(|at| F::of(values[at]));
                let names = [("mu", "loc"), ("sigma", "scale")];
                TruncatedNormal::new(a, b, c, d)
                    .err()
                    .map(|error| error.with_names(&names).to_string())
            }
        };
        message.map_or(Ok(()), |message| Err(Refusal::Value(message)))
    }

    /// Whether `check` is sure to pass for `len` elements. This is much faster.
    pub(crate) fn plainly_holds<F: Real>(self, len: usize, [a, b, ..]: Each<f64>) -> bool {
        let fits = |low: f64, high: f64| {
            (F::of(high) - F::of(low)).into() < f64::INFINITY && (high - low).is_sign_positive()
        };
        let values = match &a {
            Parameter::All(value) => std::slice::from_ref(value),
            Parameter::Each(values) => values,
        };
        match self {
            Self::Free => true,
            Self::NotNegative => {
                values.iter().fold(0, |bits, each| bits | each.to_bits()) >> 63 == 0
            }
            Self::Positive => values.iter().fold(true, |all, &each| all & (each > 0.0)),
            Self::Range => (0..len).fold(true, |all, i| all & fits(at(a, i), at(b, i))),
            Self::Interval => false,
        }
    }
}
