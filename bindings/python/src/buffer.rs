//! Python's buffers as slices.
//!
//! As with NumPy's own functions, other threads must leave an array alone while it is in use.

#![allow(unsafe_code)]

use std::ops::Range;
use std::slice;

use pyo3::buffer::PyUntypedBuffer;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::kind::Parameters;

/// A contiguous and aligned buffer of native floats, which are taken in the order of memory.
fn floats(object: &Bound<'_, PyAny>) -> PyResult<PyUntypedBuffer> {
    let buffer = PyUntypedBuffer::get(object)?;
    let size = buffer.item_size();
    let typed = matches!((buffer.format().to_bytes(), size), (b"f", 4) | (b"d", 8));
    let placed = buffer.len_bytes() == 0 || buffer.buf_ptr().addr().is_multiple_of(size);
    if typed && placed && (buffer.is_c_contiguous() || buffer.is_fortran_contiguous()) {
        Ok(buffer)
    } else {
        Err(PyValueError::new_err("an array must be contiguous, aligned, native floats"))
    }
}

fn addresses(buffer: &PyUntypedBuffer) -> Range<usize> {
    buffer.buf_ptr().addr()..buffer.buf_ptr().addr() + buffer.len_bytes()
}

pub(crate) enum Floats<'a> {
    Single(&'a mut [f32]),
    Double(&'a mut [f64]),
}

pub(crate) struct Output(PyUntypedBuffer);

impl Output {
    pub(crate) fn new(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        let buffer = floats(object)?;
        if buffer.readonly() {
            Err(PyValueError::new_err("out is read-only"))
        } else {
            Ok(Self(buffer))
        }
    }

    /// Checks that `inputs` are as long as this, and lie elsewhere.
    pub(crate) fn check_beside(&self, inputs: &[Input]) -> PyResult<()> {
        let own = addresses(&self.0);
        let fits = |input: &Input| {
            let other = addresses(&input.0);
            input.0.item_count() == self.0.item_count()
                && (other.end <= own.start || own.end <= other.start)
        };
        let error =
            || PyValueError::new_err("parameters must be as long as out, and apart from it");
        inputs.iter().all(fits).then_some(()).ok_or_else(error)
    }

    pub(crate) fn floats(&mut self) -> Floats<'_> {
        let (start, len) = (self.0.buf_ptr(), self.0.item_count());
        // SAFETY: `new` checked the type, the layout and that it may be written, and the
        // memory stays until the buffer is released.
        unsafe {
            match (self.0.item_size(), len) {
                (4, 0) => Floats::Single(&mut []),
                (_, 0) => Floats::Double(&mut []),
                (4, _) => Floats::Single(slice::from_raw_parts_mut(start.cast(), len)),
                _ => Floats::Double(slice::from_raw_parts_mut(start.cast(), len)),
            }
        }
    }
}

/// Values of `f64`.
pub(crate) struct Input(PyUntypedBuffer);

impl Input {
    pub(crate) fn new(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        let buffer = floats(object)?;
        if buffer.item_size() == 8 {
            Ok(Self(buffer))
        } else {
            Err(PyValueError::new_err("parameters must be float64"))
        }
    }

    /// At least one, all of one length.
    pub(crate) fn all(objects: &[Bound<'_, PyAny>]) -> PyResult<Vec<Self>> {
        let inputs = objects.iter().map(Self::new).collect::<PyResult<Vec<_>>>()?;
        let even = inputs.windows(2).all(|pair| pair[0].0.item_count() == pair[1].0.item_count());
        if even && !inputs.is_empty() {
            Ok(inputs)
        } else {
            Err(PyValueError::new_err("parameters must be equally long"))
        }
    }

    /// The first stands in for those that a distribution does not have.
    pub(crate) fn columns(inputs: &[Self]) -> Parameters<&[f64]> {
        std::array::from_fn(|i| inputs.get(i).unwrap_or(&inputs[0]).values())
    }

    pub(crate) fn values(&self) -> &[f64] {
        match self.0.item_count() {
            0 => &[],
            // SAFETY: `new` checked the type and the layout, and the memory stays until the
            // buffer is released.
            len => unsafe { slice::from_raw_parts(self.0.buf_ptr().cast(), len) },
        }
    }
}
