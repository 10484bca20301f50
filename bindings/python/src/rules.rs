//! The rules for the parameters of one element: NumPy's, and that `float32` must hold them.

use simd_normal::{Error, Parameter, TruncatedNormal};

use crate::array::Element;
use crate::narrow::MODERATE;
use crate::parameters::{
    Each, Parameters, Real, at, constant_within, is_coarse, overflows, rounded,
};
use crate::refusal::{Outcome, Refusal};

/// NumPy's name for each parameter, and its rule.
pub(crate) type Ruled = &'static [(&'static str, Rule)];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rule {
    Free,
    /// Free too. Rounded to minus infinity, it still gives the right samples.
    Exponent,
    /// Not negative.
    Spread,
    Positive,
    /// Positive. Rounded to infinity, it still gives the right samples.
    Degrees,
    /// This and the next are the bounds of a uniform.
    Range,
    /// This and the next three are what the crate's truncated normal takes.
    Interval,
    /// An earlier parameter's rule reads this one.
    Covered,
}

/// Refuses unless these parameters keep all their rules.
#[inline]
pub(crate) fn check_all<F: Real>(ruled: Ruled, all: &Parameters<f64>) -> Outcome {
    let mut ruled = ruled.iter().enumerate();
    ruled.try_for_each(|(at, &(name, rule))| rule.check::<F>(name, &all[at..]))
}

#[inline]
pub(crate) fn check_width<F: Real>(low: f64, high: f64) -> Outcome {
    if (F::of(high) - F::of(low)).into().is_finite() {
        return Ok(());
    }
    let of_type = if (high - low).is_finite() { " of float32" } else { "" };
    Err(Refusal::Overflow(format!(
        "high - low range exceeds valid bounds{of_type}: low is {low:?} and high is {high:?}"
    )))
}

/// Says what `F` makes of a parameter.
fn rounding<F: Real>(name: &str, value: f64) -> String {
    format!("{name} is {value:?}, which float32 rounds to {:?}", F::of(value))
}

pub(crate) fn none_between(name: &str, low: f64, high: f64) -> String {
    format!("no {name} lies between low = {low:?} and high = {high:?}")
}

/// The crate's refusal of an interval. Rounding is named only where it is the cause.
#[cold]
fn refused_interval<F: Real>(error: Error, values: &[f64]) -> Option<String> {
    let said = |error: Error| error.with_names(&[("mu", "loc"), ("sigma", "scale")]).to_string();
    if let Err(error) = TruncatedNormal::by_rejection(values[0], values[1], values[2], values[3]) {
        return Some(said(error));
    }
    let all @ [_, _, low, high] = rounded::<F>(values);
    if low > high {
        return Some(none_between("float32", values[2], values[3]));
    }
    let [a, b, c, d] = constant_within(all);
    if values[1] == 0.0 && TruncatedNormal::by_rejection(a, b, c, d).is_ok() {
        return None;
    }
    let spoilt =
        ["loc", "scale"].into_iter().zip(values).filter(|(_, value)| is_coarse::<F>(**value));
    Some(spoilt.fold(format!("in float32, {}", said(error)), |message, (name, &value)| {
        format!("{message}; {}", rounding::<F>(name, value))
    }))
}

/// Whether all the magnitudes are at most `most`. As integers, this is vectorised.
fn are_within(values: &[f64], most: f64) -> bool {
    let outside = |bits: u64| most.to_bits().wrapping_sub(bits);
    values.iter().fold(0, |signs, each| signs | outside(each.abs().to_bits())) >> 63 == 0
}

impl Rule {
    /// The parameters that it reads.
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Covered => 0,
            Self::Free | Self::Spread | Self::Exponent | Self::Positive | Self::Degrees => 1,
            Self::Range => 2,
            Self::Interval => 4,
        }
    }

    /// Whether rounding `value` to `F` would spoil the samples.
    #[inline(always)]
    fn is_spoilt<F: Real>(self, value: f64) -> bool {
        F::ELEMENT == Element::Single
            && match self {
                Self::Free | Self::Spread | Self::Positive => overflows::<F>(value),
                Self::Exponent => overflows::<F>(value) & (value > 0.0),
                Self::Degrees | Self::Range | Self::Interval | Self::Covered => false,
            }
    }

    /// `values` begin with the parameter `name`.
    #[inline(always)]
    pub(crate) fn check<F: Real>(self, name: &str, values: &[f64]) -> Outcome {
        let (a, negative) = (values[0], |value: f64| value.is_sign_negative() && !value.is_nan());
        let message = match self {
            Self::Free | Self::Exponent | Self::Covered => None,
            Self::Spread => negative(a).then(|| format!("{name} < 0: it is {a:?}")),
            Self::Positive | Self::Degrees => {
                (a <= 0.0).then(|| format!("{name} <= 0: it is {a:?}"))
            }
            Self::Range => {
                let b = values[1];
                check_width::<F>(a, b)?;
                negative(b - a).then(|| format!("high - low < 0: low is {a:?} and high is {b:?}"))
            }
            Self::Interval => {
                // Opaque, or the compiler compares them before rounding, and misses a subnormal
                // that the fill will count as 0.
                let [a, b, c, d] = std::hint::black_box(rounded::<F>(values));
                // Both constructors refuse alike, and this one has no set-up.
                TruncatedNormal::by_rejection(a, b, c, d)
                    .err()
                    .and_then(|error| refused_interval::<F>(error, values))
            }
        };
        match message {
            Some(message) => Err(Refusal::Value(message)),
            None if self.is_spoilt::<F>(a) => Err(Refusal::Rounding(rounding::<F>(name, a))),
            None => Ok(()),
        }
    }

    /// Whether `check` is sure to pass for `len` elements, and in `f32` a spread is at most
    /// [`MODERATE`]. This is much faster.
    pub(crate) fn plainly_holds<F: Real>(self, len: usize, [a, b, ..]: Each<f64>) -> bool {
        let fits = |low: f64, high: f64| {
            (F::of(high) - F::of(low)).into() < f64::INFINITY && (high - low).is_sign_positive()
        };
        let values = match &a {
            Parameter::All(value) => std::slice::from_ref(value),
            Parameter::Each(values) => values,
        };
        let holds = match self {
            Self::Free | Self::Exponent | Self::Covered => true,
            Self::Spread => values.iter().fold(0, |bits, each| bits | each.to_bits()) >> 63 == 0,
            Self::Positive | Self::Degrees => {
                values.iter().fold(true, |all, &each| all & (each > 0.0))
            }
            Self::Range => (0..len).fold(true, |all, i| all & fits(at(a, i), at(b, i))),
            Self::Interval => false,
        };
        holds
            && (F::ELEMENT == Element::Double
                || are_within(values, MODERATE)
                || self != Self::Spread && !values.iter().any(|&each| self.is_spoilt::<F>(each)))
    }
}
