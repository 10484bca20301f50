//! Parameters that pass one by one, but whose samples a narrow type cannot hold.

use half::{bf16, f16};
use simd_normal::{Error, ErrorKind, Exponential, LogNormal, Normal};

use crate::array::Element;
use crate::halves::Half;
use crate::kind::{Kind, Law};
use crate::parameters::{Parameters, is_coarse};

/// No normal lies more deviations than this from its mean.
const REACH: f64 = 9.5;
/// No `float32` normal or exponential of a smaller scale can overflow, whatever its mean: next to
/// the largest float, its distance from the mean is lost in rounding.
pub(crate) const MODERATE: f64 = 1e30;

/// What a narrow type can do to the samples of a law.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Narrowing {
    Harmless,
    Normal,
    LogNormal,
    Exponential,
    Truncated,
    Gamma,
}

/// The check that a law needs in one type.
#[derive(Clone, Copy)]
pub(crate) enum Narrow {
    Normal(Half),
    Truncated(Half),
    SingleNormal,
    SingleLogNormal,
    SingleExponential,
    SingleGamma,
}

impl Narrow {
    #[inline]
    pub(crate) fn of(element: Element, kind: &dyn Kind) -> Option<Self> {
        let half = match element {
            Element::Half => Some(Half::Float16),
            Element::Brain => Some(Half::Bfloat16),
            Element::Single | Element::ComplexSingle => None,
            _ => return None,
        };
        match Law::<f64>::narrowing(kind) {
            Narrowing::Harmless => None,
            Narrowing::Normal => Some(half.map_or(Self::SingleNormal, Self::Normal)),
            Narrowing::LogNormal => Some(Self::SingleLogNormal),
            Narrowing::Exponential => Some(Self::SingleExponential),
            Narrowing::Truncated => half.map(Self::Truncated),
            Narrowing::Gamma => Some(Self::SingleGamma),
        }
    }

    /// Whether it takes all parameters whose scales are at most [`MODERATE`].
    pub(crate) fn takes_moderate_scales(self) -> bool {
        matches!(self, Self::SingleNormal | Self::SingleExponential)
    }

    /// Whether [`refusal`](Self::refusal) may find something. This is vectorised.
    #[inline(always)]
    pub(crate) fn is_doubtful(self, [a, b, ..]: Parameters<f64>) -> bool {
        match self {
            Self::Normal(half) => a.abs() + REACH * b > largest(half),
            Self::Truncated(_) => true,
            Self::SingleNormal => b > MODERATE,
            Self::SingleLogNormal => (a + REACH * b > 88.0) | (b > 1e3),
            Self::SingleExponential => a > MODERATE,
            Self::SingleGamma => (b < f32::MIN_POSITIVE.into()) | ((a + 1.0) * b > MODERATE),
        }
    }

    #[inline]
    pub(crate) fn refusal(self, all: Parameters<f64>) -> Option<String> {
        if self.is_doubtful(all) { self.examined(all) } else { None }
    }

    fn examined(self, [a, b, low, high]: Parameters<f64>) -> Option<String> {
        let too_large = |name: &str, most: f64, given: String| {
            format!("samples could overflow {name}, whose largest value is {most:?}, with {given}")
        };
        let overflow = |half: Half| {
            too_large(half.name(), largest(half), format!("loc = {a:?} and scale = {b:?}"))
        };
        let single = |given: String| too_large("float32", f32::MAX.into(), given);
        let overflows =
            |error: Option<Error>| error.is_some_and(|it| it.kind() == ErrorKind::Overflow);
        // As in NumPy, a parameter that is not finite gives samples that are not.
        let finite = a.is_finite() && b.is_finite();
        match self {
            Self::Normal(half) => finite.then(|| overflow(half)),
            Self::SingleNormal => overflows(Normal::new(a as f32, b as f32).err())
                .then(|| single(format!("loc = {a:?} and scale = {b:?}"))),
            Self::SingleLogNormal => overflows(LogNormal::new(a as f32, b as f32).err())
                .then(|| single(format!("mean = {a:?} and sigma = {b:?}"))),
            Self::SingleExponential => (finite && Exponential::new(1.0 / a as f32).is_err())
                .then(|| single(format!("scale = {a:?}"))),
            // A gamma passes this bound as seldom as a normal passes its reach (Laurent and Massart, 2000).
            Self::SingleGamma
                if finite
                    && a > 0.0
                    && (a + REACH * (a.sqrt() + REACH / 2.0)) * b > f32::MAX.into() =>
            {
                Some(single(format!("shape = {a:?} and scale = {b:?}")))
            }
            Self::Truncated(half) => {
                // Beyond a start `s`, the tail ends where the density has fallen as far as a plain normal's.
                let end = |mean: f64, start: f64, bound: f64| {
                    bound.min(mean + (start - mean).max(0.0).hypot(REACH * b))
                };
                let is_near = a.abs().max(low).max(-high) + REACH * b <= largest(half);
                let overflows =
                    !is_near && end(a, low, high).max(end(-a, -high, -low)) > largest(half);
                half.refusal(low, high).or_else(|| overflows.then(|| overflow(half)))
            }
            // The shape magnifies the rounding of the scale, which may cost a few of the least floats.
            Self::SingleGamma => {
                let error = (f64::from(b as f32) - b).abs() * a;
                (is_coarse::<f32>(b) && error > f32::from_bits(4).into()).then(|| {
                    format!(
                        "scale is {b:?}, which float32 rounds to {:?}, and shape is {a:?}",
                        b as f32
                    )
                })
            }
        }
    }
}

#[inline(always)]
fn largest(half: Half) -> f64 {
    match half {
        Half::Float16 => f16::MAX.to_f64_const(),
        Half::Bfloat16 => bf16::MAX.to_f64_const(),
    }
}
