//! Parameters that pass one by one, but whose samples a narrow type cannot hold.

use half::{bf16, f16};

use crate::array::Element;
use crate::halves::Half;
use crate::kind::{Kind, Law};
use crate::parameters::{Parameters, is_coarse};

/// No normal lies more deviations than this from its mean.
const REACH: f64 = 9.5;

/// What a narrow type can do to the samples of a law.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Narrowing {
    Harmless,
    Normal,
    Truncated,
    Gamma,
}

/// The check that a law needs in one type.
#[derive(Clone, Copy)]
pub(crate) enum Narrow {
    Normal(Half),
    Truncated(Half),
    SingleGamma,
}

impl Narrow {
    #[inline]
    pub(crate) fn of(element: Element, kind: &dyn Kind) -> Option<Self> {
        let half = match element {
            Element::Half => Some(Half::Float16),
            Element::Brain => Some(Half::Bfloat16),
            Element::Single => None,
            _ => return None,
        };
        match Law::<f64>::narrowing(kind) {
            Narrowing::Harmless => None,
            Narrowing::Normal => half.map(Self::Normal),
            Narrowing::Truncated => half.map(Self::Truncated),
            Narrowing::Gamma => Some(Self::SingleGamma),
        }
    }

    /// Whether [`refusal`](Self::refusal) may find something. This is vectorised.
    #[inline(always)]
    pub(crate) fn is_doubtful(self, [a, b, ..]: Parameters<f64>) -> bool {
        match self {
            Self::Normal(half) => a.abs() + REACH * b > largest(half),
            Self::Truncated(_) => true,
            Self::SingleGamma => b < f32::MIN_POSITIVE.into(),
        }
    }

    pub(crate) fn refusal(self, all @ [a, b, low, high]: Parameters<f64>) -> Option<String> {
        let overflow = |half: Half| {
            let (name, most) = (half.name(), largest(half));
            format!(
                "samples could overflow {name}, whose largest value is {most:?}, with loc = {a:?} and scale = {b:?}"
            )
        };
        match self {
            Self::Normal(half) => {
                (self.is_doubtful(all) && a.is_finite() && b.is_finite()).then(|| overflow(half))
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
