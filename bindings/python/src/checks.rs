//! The checks of parameters that broadcast: their shapes, and NumPy's rules for each element.

use pyo3::prelude::*;

use crate::arguments::shape_text;
use crate::array::Element;
use crate::broadcast::{Source, Walk, common_shape};
use crate::kind::{Kind, Sampled};
use crate::lend::reading;
use crate::narrow::Narrow;
use crate::operand::Operand;
use crate::parameters::{Parameters, at};
use crate::refusal::{Outcome, Refusal};
use crate::rules::{Rule, check_width};

/// Says that the shapes of the parameters do not fit each other, or else what `with` names.
#[cold]
fn mismatch(kind: &dyn Kind, sources: &[Source<'_>], with: &str) -> Refusal {
    let named = kind.ruled().iter().zip(sources).filter(|(_, each)| !each.shape.is_empty());
    let shapes: Vec<_> = named
        .map(|((name, _), each)| format!("{name} has shape {}", shape_text(each.shape)))
        .collect();
    Refusal::Value(format!("shape mismatch: {}{with}", shapes.join(", ")))
}

/// The shape that the parameters broadcast to.
pub(crate) fn own_shape(kind: &dyn Kind, sources: &[Source<'_>]) -> Result<Vec<isize>, Refusal> {
    common_shape(sources.iter().map(|each| each.shape)).ok_or_else(|| mismatch(kind, sources, ""))
}

/// Refuses unless they broadcast to `shape`, which the caller knows as `name`.
pub(crate) fn check_fit(
    kind: &dyn Kind,
    sources: &[Source<'_>],
    name: &str,
    shape: &[isize],
) -> Outcome {
    if sources.iter().all(|each| each.fits(shape)) {
        return Ok(());
    }
    Err(mismatch(
        kind,
        sources,
        &format!(", which is not compatible with {name} {}", shape_text(shape)),
    ))
}

/// Raises what a fill with the parameters of any element would. A rule holds for the elements of
/// the parameters that it reads, even if broadcasting leaves nothing to draw.
///
/// It tells whether every rule [plainly holds](Rule::plainly_holds).
pub(crate) fn check<F: Sampled>(
    py: Python<'_>,
    kind: &dyn Kind,
    operands: &[Operand<'_>],
) -> Result<bool, Refusal> {
    let mut all_plain = true;
    for (first, &(name, rule)) in kind.ruled().iter().enumerate() {
        let may_overflow = F::ELEMENT == Element::Single && operands[first].is_double();
        if rule == Rule::Covered || matches!(rule, Rule::Free | Rule::Exponent) && !may_overflow {
            continue;
        }
        let (complex, operands) = (operands[first].is_complex(), &operands[first..][..rule.len()]);
        let plain = reading(py, operands, |sources, gil| {
            let mut walk = Walk::new(&own_shape(kind, sources)?, complex, false, sources);
            walk.copying = rule == Rule::Interval;
            let all = 0..walk.len();
            Ok(gil.sized(walk.len(), || match walk.copying {
                true => walk
                    .try_pieces(all, |_, each| F::law(kind).elementwise(each).map(drop).ok_or(())),
                false => walk.try_pieces(all, |piece, each| {
                    rule.plainly_holds::<F>(piece.len(), each).then_some(()).ok_or(())
                }),
            }))
        })?;
        if plain.is_ok() {
            continue;
        }
        all_plain = false;
        // NumPy's rules pass over masked elements. The masks take the unused places.
        let masks: Vec<_> =
            operands.iter().take_while(|_| rule.len() < 4).filter_map(Operand::mask).collect();
        reading(py, operands.iter().chain(&masks), |sources, _| {
            let shape = own_shape(kind, &sources[..rule.len()])?;
            check_fit(kind, sources, "their masks in", &shape)?;
            let walk = Walk::new(&shape, complex, false, sources);
            let each_element = |check: &dyn Fn(Parameters<f64>) -> Outcome| {
                walk.try_pieces(0..walk.len(), |piece, each| {
                    let elements = (0..piece.len()).map(|i| each.map(|parameter| at(parameter, i)));
                    let mut unmasked = piece
                        .zip(elements)
                        .filter(|(_, each)| each[rule.len()..].iter().all(|&mask| mask == 0.0));
                    unmasked.try_for_each(|(index, each)| {
                        check(each)
                            .map_err(|refusal| refusal.at(index >> usize::from(complex), &shape))
                    })
                })
            };
            // As in NumPy, a range that overflows is reported before one that is negative.
            if rule == Rule::Range {
                each_element(&|[low, high, ..]| check_width::<F>(low, high))?;
            }
            each_element(&|values| rule.check::<F>(name, &values))
        })?;
    }
    Ok(all_plain)
}

/// Refuses unless the samples of every element fit a narrow type.
pub(crate) fn check_narrow(
    py: Python<'_>,
    kind: &dyn Kind,
    narrow: Narrow,
    operands: &[Operand<'_>],
) -> Outcome {
    let complex = operands[0].is_complex();
    reading(py, operands, |sources, _| {
        let shape = own_shape(kind, sources)?;
        let walk = Walk::new(&shape, complex, false, sources);
        walk.try_pieces(0..walk.len(), |piece, each| {
            let element = |i| each.map(|parameter| at(parameter, i));
            if !(0..piece.len()).fold(false, |any, i| any | narrow.is_doubtful(element(i))) {
                return Ok(());
            }
            let refusal = (0..piece.len()).find_map(|i| Some((i, narrow.refusal(element(i))?)));
            refusal.map_or(Ok(()), |(i, message)| {
                Err(Refusal::Value(message).at((piece.start + i) >> usize::from(complex), &shape))
            })
        })
    })
}
