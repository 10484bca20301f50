//! Normal vectors from linear terms and precisions.

use pyo3::prelude::*;
use simd_normal::{Method, MultivariateNormal};

use crate::arguments::Wanted;
use crate::bitgen::Guarded;
use crate::factor::{Entries, refusal, with_entries};
use crate::host::Object;
use crate::lend::{Floats, copied, writing};
use crate::operand::Operand;
use crate::parameters::Real;
use crate::refusal::{Outcome, Refusal, changed, collected};
use crate::stacks::{Stack, fill_normals, gathered, new_result};

/// The samples, in a new array. The sampler moves only if every precision is taken.
pub(crate) fn draw<'py>(
    sampler: &Guarded,
    method: Method,
    [linear, precision]: [&Object<'py>; 2],
    wanted: &Wanted<'_, 'py>,
) -> PyResult<Object<'py>> {
    let (py, linear, precision) =
        (linear.py(), Operand::new(linear, false)?, [Operand::new(precision, false)?]);
    let (shape, terms) = (linear.shape(), copied(py, &linear, false)?);
    if let Some(at) = terms.iter().position(|term| !term.is_finite()) {
        return Err(Refusal::Value(format!("linear must be finite, but is {}", terms[at]))
            .at(at, &shape)
            .into());
    }
    let result = new_result(shape.last().map_or(0, |&n| n as usize), wanted)?;
    let (is_narrow, workers) = (precision[0].is_narrow(), wanted.workers);
    sampler.with(py, |sampler| {
        writing(&precision, &result, |sources, target, gil| {
            let (stack, mut moved) =
                (Stack::new(target.shape, &shape, sources[0].shape)?, sampler.clone());
            let entries = Entries::of(&sources[0], is_narrow)?;
            let solve =
                |z: &mut [f64]| with_entries!(&entries, |all| correlate(&stack, z, &terms, all));
            gil.sized(stack.count * stack.n * stack.n, || match target.floats {
                Floats::Double(z) => {
                    fill_normals(&mut moved, method, workers, z).and_then(|()| solve(z))
                }
                // The crate solves in `f64` too, but would take only rounded terms.
                Floats::Single(z) => {
                    fill_normals(&mut moved, method, workers, z)?;
                    let mut wide = collected(z.iter().map(|&z| f64::from(z)))?;
                    solve(&mut wide)?;
                    z.iter_mut().zip(&wide).for_each(|(z, &wide)| *z = wide as f32);
                    z.iter().position(|z| z.is_infinite()).map_or(Ok(()), |at| {
                        Err(Refusal::Value(format!(
                            "a sample of {:e} would overflow float32",
                            wide[at]
                        )))
                    })
                }
                _ => Err(changed()),
            })?;
            *sampler = moved;
            Ok(())
        })
    })??;
    Ok(result.into_object())
}

fn correlate<M: Real>(stack: &Stack, z: &mut [f64], terms: &[f64], precisions: &[M]) -> Outcome {
    let (n, call) = (stack.n, MultivariateNormal::correlate_canonical_mixed::<M>);
    if [1, stack.count].contains(&stack.matrices) {
        return call(z, n, &stack.spread(terms)?, precisions).map_err(|error| refusal("", error));
    }
    let [firsts, places] = stack.groups()?;
    for (index, (first, precision)) in firsts.iter().zip(precisions.chunks(n * n)).enumerate() {
        let starts = |of: usize| places.iter().map(move |place| first[of] + place[of]);
        let own = if places.iter().all(|place| place[1] == 0) { 1 } else { places.len() };
        let (mut group, terms) =
            (gathered(n, z, starts(0))?, gathered(n, terms, starts(1).take(own))?);
        call(&mut group, n, &terms, precision)
            .map_err(|error| refusal(&format!("at index {index}: "), error))?;
        group.chunks(n).zip(starts(0)).for_each(|(from, at)| z[at..][..n].copy_from_slice(from));
    }
    Ok(())
}
