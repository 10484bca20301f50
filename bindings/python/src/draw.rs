//! The one path of a draw: read, allocate, check, fill. Every check comes before the first value.

use std::f64::consts::FRAC_1_SQRT_2;

use half::slice::HalfFloatSliceExt;
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyFloat};

use crate::arguments::Wanted;
use crate::array::{Array, Element};
use crate::broadcast::{Source, Values, Walk};
use crate::checks::{check, check_fit, check_narrow, own_shape};
use crate::host::Object;
use crate::kind::Kind;
use crate::lend::{Floats, Target, keep_apart, reading, writing};
use crate::narrow::Narrow;
use crate::operand::{Operand, plain_number, read_all};
use crate::parameters::Parameters;
use crate::refusal::{Outcome, Refusal, collected};
use crate::rules::check_all;

/// A call whose arguments have passed every check.
pub(crate) struct Checked<'a, 'py> {
    /// Empty if the parameters are plain numbers, which need no broadcasting and so no memory.
    operands: &'a [Operand<'py>],
    parameters: &'a Given<'a>,
    /// None for one sample, as a Python number.
    result: Option<&'a Array<'py>>,
}

/// What turns the lent operands of a call into its [`Values`].
struct Given<'a> {
    kind: &'a dyn Kind,
    numbers: Parameters<f64>,
    complex: bool,
}

impl Given<'_> {
    /// Calls `work` with the parameters for a result of `shape`.
    #[inline(always)]
    fn with_values(
        &self,
        sources: &[Source<'_>],
        shape: &[isize],
        fortran: bool,
        work: impl FnOnce(Values<'_>) -> Outcome,
    ) -> Outcome {
        if sources.is_empty() {
            return work(Values::Same(&self.numbers));
        }
        // Python code may have run since they were checked.
        check_fit(self.kind, sources, "the result's shape", shape)?;
        let mut walk = Walk::new(shape, self.complex, fortran, sources);
        // The crate relies on an interval that it has checked.
        walk.copying = self.kind.is_truncated();
        if self.complex {
            // Each part has half of the variance.
            walk.gains[1] = FRAC_1_SQRT_2;
        }
        work(walk.numbers().as_ref().map_or(Values::Each(&walk), Values::Same))
    }
}

/// Reads and checks the parameters of `kind`, which are `given` in NumPy's order, and returns
/// what `fill` makes. `allocate` gets the shape that they broadcast to.
///
/// Nothing is moved from stage to stage, since that would slow a call for one value by a tenth.
#[inline]
pub(crate) fn call<'py>(
    kind: &dyn Kind,
    given: &[&Object<'py>],
    wanted: &Wanted<'_, 'py>,
    allocate: impl FnOnce(&[isize]) -> PyResult<Option<Array<'py>>>,
    fill: impl FnOnce(Checked<'_, 'py>) -> PyResult<[f64; 2]>,
) -> PyResult<Object<'py>> {
    let (py, complex) = (given[0].py(), wanted.element.is_complex());
    let number = |at: usize| given.get(at).map_or(Some(0.0), |given| plain_number(given));
    let plain = || Some([number(0)?, number(1)?, number(2)?, number(3)?]);
    let numbers = if complex { None } else { plain() };
    let parameters = Given { kind, numbers: numbers.unwrap_or_default(), complex };
    let mut all;
    let (result, operands) = if let Some(numbers) = numbers {
        match wanted.is_single() {
            true => check_all::<f32>(kind.ruled(), &numbers)?,
            false => check_all::<f64>(kind.ruled(), &numbers)?,
        }
        if let Some(message) =
            Narrow::of(wanted.element, kind).and_then(|narrow| narrow.refusal(numbers))
        {
            return Err(Refusal::Value(message).into());
        }
        (allocate(&[])?, &[][..])
    } else {
        all = read_all(kind.ruled(), given, complex)?;
        (broadcast(kind, &mut all, wanted, allocate)?, &all[..])
    };
    let [real, imaginary] =
        fill(Checked { operands, parameters: &parameters, result: result.as_ref() })?;
    Ok(match result {
        Some(result) => result.into_object(),
        None if complex => PyComplex::from_doubles(py, real, imaginary).into_any(),
        None => PyFloat::new(py, real).into_any(),
    })
}

/// Checks parameters that are not plain numbers, and returns the array for their result.
fn broadcast<'py>(
    kind: &dyn Kind,
    operands: &mut [Operand<'py>],
    wanted: &Wanted<'_, 'py>,
    allocate: impl FnOnce(&[isize]) -> PyResult<Option<Array<'py>>>,
) -> PyResult<Option<Array<'py>>> {
    let py = wanted.dtype.object().py();
    // An array comes before the rules: it bounds the elements that there are to check.
    let own = reading(py, &*operands, |sources, _| own_shape(kind, sources))?;
    let (result, mut fit) = (allocate(&own)?, Ok(()));
    if let Some(result) = result.as_ref().filter(|_| wanted.out.is_some() || wanted.size.is_some())
    {
        let (name, shape) =
            (if wanted.out.is_some() { "out.shape" } else { "size" }, result.shape());
        fit = reading(py, &*operands, |sources, _| check_fit(kind, sources, name, &shape));
    }
    if fit.is_err() {
        wanted.of_shape(&own)?;
    }
    let plain = match wanted.is_single() {
        true => check::<f32>(py, kind, operands)?,
        false => check::<f64>(py, kind, operands)?,
    };
    if let Some(narrow) = Narrow::of(wanted.element, kind)
        && !(plain && narrow.takes_moderate_scales())
    {
        check_narrow(py, kind, narrow, operands)?;
    }
    // NumPy reports a broken rule first.
    fit?;
    if let Some(result) = result.as_ref().filter(|_| wanted.out.is_some()) {
        operands.iter_mut().try_for_each(|each| keep_apart(each, result))?;
    }
    Ok(result)
}

/// Where the samples of a call come from.
pub(crate) trait Supply: Send {
    /// Fills all of `out`.
    fn fill(self, values: Values<'_>, out: Floats<'_>) -> Outcome;
}

impl<'py> Checked<'_, 'py> {
    /// Fills the result from `supply`. This runs no Python code.
    #[inline]
    pub(crate) fn fill(
        self,
        wanted: &Wanted<'_, 'py>,
        supply: impl Supply,
    ) -> Result<[f64; 2], Refusal> {
        let Self { operands, parameters, result } = self;
        if let Some(result) = result {
            return writing(operands, result, |sources, Target { floats, shape, fortran }, gil| {
                let len = shape.iter().product::<isize>() as usize;
                parameters.with_values(sources, shape, fortran, |values| {
                    gil.sized(len, || supply.fill(values, floats))
                })?;
                Ok([0.0; 2])
            });
        }
        let (element, len) = (wanted.element.real(), 1 + usize::from(parameters.complex));
        // The commonest call of all, with nothing to choose on the way.
        if operands.is_empty() && element == Element::Double {
            let mut value = [0.0];
            supply.fill(Values::Same(&parameters.numbers), Floats::Double(&mut value))?;
            return Ok([value[0], 0.0]);
        }
        reading(wanted.dtype.object().py(), operands, |sources, _| {
            let (mut doubles, mut singles) = ([0.0_f64; 2], [0.0_f32; 2]);
            let out = match element {
                Element::Double => Floats::Double(&mut doubles[..len]),
                _ => Floats::Single(&mut singles[..len]),
            };
            parameters.with_values(sources, &[], false, |values| supply.fill(values, out))?;
            Ok(match element {
                Element::Double => doubles,
                Element::Half => singles.map(|x| half::f16::from_f32(x).into()),
                Element::Brain => singles.map(|x| half::bf16::from_f32(x).into()),
                _ => singles.map(f64::from),
            })
        })
    }
}

/// Calls `fill(start, wide)` for `len` elements of `out` at a time, and rounds each `f32` once.
/// With `reads_out`, `wide` first holds the old values.
pub(crate) fn narrowed<T>(
    out: &mut [T],
    len: usize,
    reads_out: bool,
    mut fill: impl FnMut(usize, &mut [f32]) -> Outcome,
) -> Outcome
where
    [T]: HalfFloatSliceExt,
{
    let mut wide = collected(std::iter::repeat_n(0.0_f32, out.len().min(len)))?;
    for (index, part) in out.chunks_mut(len).enumerate() {
        let wide = &mut wide[..part.len()];
        if reads_out {
            part.convert_to_f32_slice(wide);
        }
        fill(index * len, wide)?;
        part.convert_from_f32_slice(wide);
    }
    Ok(())
}
