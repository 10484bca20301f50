//! The checks of parameters that broadcast: their shapes, and NumPy's rules for each element.

use pyo3::prelude::*;
use simd_normal::Elementwise;

use crate::arguments::shape_text;
use crate::broadcast::{Source, Walk, common_shape};
use crate::kind::{Kind, Parameters, Real, at, check_range};
use crate::lend::reading;
use crate::operand::Operand;
use crate::refusal::Refusal;

/// Says that the shapes of the parameters do not fit each other, or else what `with` names.
#[cold]
fn mismatch(kind: Kind, sources: &[Source<'_>], with: &str) -> Refusal {
    let named = kind.names().iter().zip(sources).filter(|(_, each)| !each.shape.is_empty());
    let shapes: Vec<_> =
        named.map(|(name, each)| format!("{name} has shape {}", shape_text(each.shape))).collect();
    Refusal::Value(format!("shape mismatch: {}{with}", shapes.join(", ")))
}

/// The shape that the parameters broadcast to.
pub(crate) fn own_shape(kind: Kind, sources: &[Source<'_>]) -> Result<Vec<isize>, Refusal> {
    common_shape(sources.iter().map(|each| each.shape)).ok_or_else(|| mismatch(kind, sources, ""))
}

/// Refuses unless they broadcast to `shape`, which the caller knows as `name`.
pub(crate) fn check_fit(
    kind: Kind,
    sources: &[Source<'_>],
    name: &str,
    shape: &[isize],
) -> Result<(), Refusal> {
    if sources.iter().all(|each| each.fits(shape)) {
        return Ok(());
    }
    Err(mismatch(
        kind,
        sources,
        &format!(", which is not compatible with {name} {}", shape_text(shape)),
    ))
}

/// The shape whose elements have a rule. Where only the scale has one, it holds even
/// if broadcasting leaves nothing to draw.
fn ruled(kind: Kind, sources: &mut [Source<'_>]) -> Result<Vec<isize>, Refusal> {
    if !kind.rules_only_scale() {
        return own_shape(kind, sources);
    }
    sources[0] = Source::number(0.0);
    Ok(sources[1].shape.to_vec())
}

/// Raises what a fill with the parameters of any element would.
pub(crate) fn check<F: Real>(
    py: Python<'_>,
    kind: Kind,
    operands: &mut Vec<Operand<'_>>,
) -> Result<(), Refusal> {
    let plain = reading(py, operands, |sources, gil| {
        let shape = ruled(kind, sources)?;
        let mut walk = Walk::new(&shape, false, false, sources);
        walk.copying = kind == Kind::Truncated;
        let all = 0..walk.len();
        Ok(gil.sized(walk.len(), || match kind {
            Kind::Truncated => walk.try_pieces::<F, ()>(all, |_, [a, b, c, d]| {
                Elementwise::truncated_normal(a, b, c, d).map(drop).map_err(drop)
            }),
            _ => walk.try_pieces(all, |piece, each| {
                kind.plainly_valid::<F>(piece.len(), each).then_some(()).ok_or(())
            }),
        }))
    })?;
    if plain.is_ok() {
        return Ok(());
    }

    // NumPy's rules pass over masked elements. The masks take the unused places.
    let (count, first) = (operands.len(), usize::from(kind.rules_only_scale()));
    if kind != Kind::Truncated {
        let masks: Vec<Operand> = operands[first..].iter().filter_map(Operand::mask).collect();
        operands.extend(masks);
    }
    let outcome = reading(py, operands, |sources, _| {
        let shape = ruled(kind, &mut sources[..count])?;
        check_fit(kind, sources, "their masks in", &shape)?;
        let walk = Walk::new(&shape, false, false, sources);
        let each_element = |rule: &dyn Fn(Parameters<f64>) -> Result<(), Refusal>| {
            walk.try_pieces(0..walk.len(), |piece, each| {
                let elements = (0..piece.len()).map(|i| each.map(|parameter| at(parameter, i)));
                elements
                    .filter(|each| kind == Kind::Truncated || each[2..] == [0.0; 2])
                    .try_for_each(rule)
            })
        };
        // As in NumPy, a range that overflows is reported before one that is negative.
        if kind == Kind::Uniform {
            each_element(&check_range::<F>)?;
        }
        each_element(&|parameters| kind.check::<F>(parameters))
    });
    operands.truncate(count);
    outcome
}
