//! Exceptions that can be made without the GIL.

use pyo3::exceptions::{PyMemoryError, PyOverflowError, PyValueError};
use pyo3::prelude::*;

pub(crate) enum Refusal {
    Value(String),
    /// A parameter that the samples' type cannot hold.
    Rounding(String),
    Overflow(String),
    Memory(String),
}

pub(crate) type Outcome = Result<(), Refusal>;

impl Refusal {
    /// The same refusal, of the element at `index`, in C's order, of parameters of this shape.
    #[cold]
    pub(crate) fn at(mut self, mut index: usize, shape: &[isize]) -> Self {
        let mut indices = vec![0; shape.len()];
        for (own, &len) in indices.iter_mut().zip(shape).rev() {
            (*own, index) = (index % len as usize, index / len as usize);
        }
        let (Self::Value(message)
        | Self::Rounding(message)
        | Self::Overflow(message)
        | Self::Memory(message)) = &mut self;
        if !shape.is_empty() {
            *message += &format!(", at index {indices:?}");
        }
        self
    }
}

impl From<Refusal> for PyErr {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Value(message) | Refusal::Rounding(message) => PyValueError::new_err(message),
            Refusal::Overflow(message) => PyOverflowError::new_err(message),
            Refusal::Memory(message) => PyMemoryError::new_err(message),
        }
    }
}

#[cold]
pub(crate) fn changed() -> Refusal {
    Refusal::Value("an array was changed while the call was reading its arguments".into())
}

/// An empty vector with room for `len` values, whose number the caller's arguments decide.
pub(crate) fn reserved<T>(len: usize) -> Result<Vec<T>, Refusal> {
    let mut values = Vec::new();
    match values.try_reserve_exact(len) {
        Ok(()) => Ok(values),
        Err(_) => Err(Refusal::Memory(format!("there is no memory for a copy of {len} values"))),
    }
}

/// Such a vector, with these values.
pub(crate) fn collected<T>(values: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, Refusal> {
    let mut all = reserved(values.len())?;
    all.extend(values);
    Ok(all)
}
