//! Truncated normals in `float16` and `bfloat16`, where rounding could cross a bound.
//!
//! A sample is the `float32` one, clamped to the outermost values of the type that lie within the
//! bounds as they were given, and then rounded.

use half::{bf16, f16};
use simd_normal::Parameter;

use crate::array::Element;
use crate::broadcast::Values;
use crate::kind::Kind;
use crate::parameters::{Each, at};
use crate::refusal::{Outcome, collected, reserved};
use crate::rules::none_between;

#[derive(Clone, Copy)]
pub(crate) enum Half {
    Float16,
    Bfloat16,
}

impl Half {
    /// The type, if it is one of these and its samples have bounds to keep.
    #[inline]
    pub(crate) fn of(element: Element, kind: &dyn Kind) -> Option<Self> {
        match element {
            Element::Half if kind.is_truncated() => Some(Self::Float16),
            Element::Brain if kind.is_truncated() => Some(Self::Bfloat16),
            _ => None,
        }
    }

    /// The least value of the type that is not below `bound`.
    fn at_least(self, bound: f64) -> f32 {
        let (near, widen): (u16, fn(u16) -> f32) = match self {
            Self::Float16 => (f16::from_f64(bound).to_bits(), |bits| f16::from_bits(bits).into()),
            Self::Bfloat16 => {
                (bf16::from_f64(bound).to_bits(), |bits| bf16::from_bits(bits).into())
            }
        };
        let next_up = if near >> 15 == 0 { near + 1 } else { near - 1 };
        widen(if f64::from(widen(near)) < bound { next_up } else { near })
    }

    fn inward(self, low: f64, high: f64) -> [f32; 2] {
        [self.at_least(low), -self.at_least(-high)]
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Float16 => "float16",
            Self::Bfloat16 => "bfloat16",
        }
    }

    /// Why the bounds are refused, if they hold no finite value of the type.
    pub(crate) fn refusal(self, low: f64, high: f64) -> Option<String> {
        let [least, most] = self.inward(low, high);
        (least.max(f32::MIN) > most.min(f32::MAX)).then(|| none_between(self.name(), low, high))
    }

    /// Lets `fill` write `out`, which begins `start` elements into the result, and clamps it.
    pub(crate) fn fill_within(
        self,
        values: Values<'_>,
        start: usize,
        out: &mut [f32],
        fill: impl FnOnce(&mut [f32]) -> Outcome,
    ) -> Outcome {
        // The bounds come first, since one may be the result itself.
        let mut bounds = reserved(out.len())?;
        match values {
            Values::Same(all) => self.append(all.map(Parameter::All), out.len(), &mut bounds),
            Values::Each(walk) => {
                let old = collected(out.iter().map(|&x| f64::from(x)))?;
                let mut buffers = Default::default();
                while bounds.len() < out.len() {
                    let piece = walk.piece(start + bounds.len()..start + out.len());
                    let each = walk.parameters(&piece, &old[bounds.len()..], &mut buffers);
                    self.append(each, piece.len(), &mut bounds);
                }
            }
        }
        fill(out)?;
        for (x, [least, most]) in out.iter_mut().zip(bounds) {
            let above = if *x < least { least } else { *x };
            *x = if above > most { most } else { above };
        }
        Ok(())
    }

    /// Appends the inward bounds of `len` elements.
    fn append(self, [_, _, low, high]: Each<f64>, len: usize, bounds: &mut Vec<[f32; 2]>) {
        match (low, high) {
            (Parameter::All(low), Parameter::All(high)) => {
                bounds.resize(bounds.len() + len, self.inward(low, high));
            }
            _ => bounds.extend((0..len).map(|i| self.inward(at(low, i), at(high, i)))),
        }
    }
}
