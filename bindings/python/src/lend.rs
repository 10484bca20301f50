//! Lending the memory of arrays to code that cannot call Python.
//!
//! Python code could resize an array, and so free what a slice points to. Here the borrower is a
//! closure that is `Send`, and so can hold no Python object or token, and what it borrows cannot
//! outlive it. A buffer that is lent for writing overlaps nothing that is lent for reading.
//!
//! What no type can rule out is another thread's use of the same array. As with NumPy's own
//! functions, programs must leave an array alone while a call has it.

#![allow(unsafe_code)]

use std::borrow::Cow;
use std::slice;

use half::{bf16, f16};
use pyo3::prelude::*;

use crate::array::{Array, C_ORDER, Element, FORTRAN_ORDER, Layout, WRITABLE};
use crate::broadcast::{Source, Walk};
use crate::memory::{Memory, overlap};
use crate::operand::Operand;
use crate::refusal::{Refusal, changed, collected};

/// A shorter fill is over before another thread could use the GIL.
const DETACH_FROM: usize = 2048;

/// All that a borrower can do with the GIL: let go of it.
#[derive(Clone, Copy)]
pub(crate) struct Gil<'py>(Python<'py>);

impl Gil<'_> {
    /// Runs `work` on `len` elements, without the GIL if they are many.
    #[inline(always)]
    pub(crate) fn sized<T: Send>(self, len: usize, work: impl FnOnce() -> T + Send) -> T {
        if len >= DETACH_FROM { self.0.detach(work) } else { work() }
    }
}

/// The memory of a contiguous array, in its own order. A complex element is two reals.
pub(crate) enum Floats<'a> {
    Double(&'a mut [f64]),
    Single(&'a mut [f32]),
    Half(&'a mut [f16]),
    Brain(&'a mut [bf16]),
}

/// An array that is lent for writing.
pub(crate) struct Target<'a> {
    pub(crate) floats: Floats<'a>,
    pub(crate) shape: &'a [isize],
    /// Whether its first axis is the fastest, and its last is not.
    pub(crate) fortran: bool,
}

/// Whether two arrays are the same elements in the same places.
fn is_same(a: &Layout<'_>, b: &Layout<'_>) -> bool {
    let steps_alike = a
        .shape
        .iter()
        .zip(a.strides.iter().zip(b.strides))
        .all(|(&len, (a, b))| len == 1 || a == b);
    (a.data, a.shape, a.element, a.swapped) == (b.data, b.shape, b.element, b.swapped)
        && steps_alike
}

/// Copies `operand` if filling `out` would change it in other places than each element's own.
pub(crate) fn keep_apart(operand: &mut Operand<'_>, out: &Array<'_>) -> Result<(), Refusal> {
    let Operand::Array(input) = &*operand else { return Ok(()) };
    // SAFETY: the layouts are only compared, which runs no Python code.
    let layouts = unsafe { input.layout().zip(out.layout()) };
    if layouts.is_some_and(|(input, out)| overlap(&input, &out) && !is_same(&input, &out)) {
        let (shape, complex) = (input.shape(), !input.is_real());
        *operand =
            Operand::Owned { values: copied(out.object().py(), operand, complex)?, shape, complex };
    }
    Ok(())
}

/// All the values of `operand`, in C's order. If it is `complex`, each element is two.
pub(crate) fn copied(
    py: Python<'_>,
    operand: &Operand<'_>,
    complex: bool,
) -> Result<Vec<f64>, Refusal> {
    reading(py, [operand], |own, _| {
        match Walk::new(own[0].shape, complex, false, own).values()? {
            Cow::Borrowed(values) => collected(values.iter().copied()),
            Cow::Owned(values) => Ok(values),
        }
    })
}

/// The values of `operands`, of which none overlaps `out` unless it is `out`.
///
/// # Safety
///
/// No Python code may run while the result is in use.
#[inline]
unsafe fn sources<'a, 'py: 'a>(
    operands: impl IntoIterator<Item = &'a Operand<'py>>,
    out: Option<&Layout<'_>>,
) -> Result<Vec<Source<'a>>, Refusal> {
    let source = |operand: &'a Operand| match operand {
        Operand::Number(number) => Ok(Source::number(*number)),
        Operand::Owned { values, shape, complex } => Ok(Source::in_order(values, shape, *complex)),
        Operand::Array(array) => {
            // SAFETY: the contract is the same.
            let layout = unsafe { array.layout() }.ok_or_else(changed)?;
            match out.filter(|out| overlap(&layout, out)) {
                Some(out) if is_same(&layout, out) => Ok(Source::out(layout.shape)),
                Some(_) => Err(changed()),
                None => {
                    // SAFETY: the layout stays true, and only `out` is written to.
                    let memory = unsafe { Memory::new(&layout) };
                    Ok(Source::new(
                        memory,
                        layout.shape,
                        layout.strides,
                        layout.element.is_complex(),
                    ))
                }
            }
        }
    };
    let mut sources = Vec::with_capacity(4);
    for operand in operands {
        sources.push(source(operand)?);
    }
    Ok(sources)
}

/// Lends the values of `operands` to `work`.
#[inline]
pub(crate) fn reading<'a, 'py: 'a, T>(
    py: Python<'_>,
    operands: impl IntoIterator<Item = &'a Operand<'py>>,
    work: impl FnOnce(&[Source<'_>], Gil<'_>) -> Result<T, Refusal> + Send,
) -> Result<T, Refusal> {
    // SAFETY: callers pass slices or chains of them. `work` cannot call Python, nor keep its loan.
    work(&unsafe { sources(operands, None) }?, Gil(py))
}

/// Lends the values of `operands` to `work`, and the memory of `out`.
#[inline(always)]
pub(crate) fn writing<T>(
    operands: &[Operand<'_>],
    out: &Array<'_>,
    work: impl FnOnce(&[Source<'_>], Target<'_>, Gil<'_>) -> Result<T, Refusal> + Send,
) -> Result<T, Refusal> {
    /// # Safety
    ///
    /// Unless `len` is 0, `data` must be aligned, and this must be the only use of `len` of `T`.
    unsafe fn typed<'a, T>(data: *mut u8, len: usize) -> &'a mut [T] {
        // SAFETY: the caller's.
        if len == 0 { &mut [] } else { unsafe { slice::from_raw_parts_mut(data.cast(), len) } }
    }
    let unfit =
        || Refusal::Value("out must be contiguous, writable, aligned, native floats".into());
    // SAFETY: nothing here calls Python. `work` cannot either, nor keep what it borrows.
    let layout = unsafe { out.layout() }.ok_or_else(changed)?;
    let lent;
    let sources = match operands {
        [] => &[][..],
        _ => {
            // SAFETY: the same.
            lent = unsafe { sources(operands, Some(&layout)) }?;
            &lent
        }
    };
    let Layout { data, shape, element, swapped, .. } = layout;
    let len = (shape.iter().product::<isize>() as usize) << usize::from(element.is_complex());
    let placed = len == 0 || data.addr().is_multiple_of(element.real().size());
    if !(placed && out.is(C_ORDER | FORTRAN_ORDER) && out.is(WRITABLE)) || swapped {
        return Err(unfit());
    }
    // SAFETY: it is contiguous and aligned, and no source overlaps it. A second loan could only
    // be taken inside `work`, which has no array to ask for one with.
    let floats = unsafe {
        match element.real() {
            Element::Double => Floats::Double(typed(data, len)),
            Element::Single => Floats::Single(typed(data, len)),
            Element::Half => Floats::Half(typed(data, len)),
            Element::Brain => Floats::Brain(typed(data, len)),
            _ => return Err(unfit()),
        }
    };
    work(sources, Target { floats, shape, fortran: !out.is(C_ORDER) }, Gil(out.object().py()))
}
