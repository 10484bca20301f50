//! Parameters, read as NumPy's generator reads them.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString};

use crate::array::{Array, Element};
use crate::host::{Object, as_array, as_double, call, host, named};
use crate::refusal::reserved;
use crate::rules::Ruled;

pub(crate) enum Operand<'py> {
    Number(f64),
    /// In C's order, with its shape. If it is complex, each element is two values.
    Owned {
        values: Vec<f64>,
        shape: Vec<isize>,
        complex: bool,
    },
    /// Of a type that is read in place.
    Array(Array<'py>),
}

/// The value of a number of Python's or NumPy's own, or of such an array without axes.
#[inline]
pub(crate) fn plain_number(value: &Object<'_>) -> Option<f64> {
    let (host, class) = (host(value.py()), value.get_type_ptr().cast());
    let is_real = |array: Array| array.rank() == 0 && array.is_real();
    let plain = match class == host.ndarray.as_ptr() {
        true => Array::new(value).is_some_and(is_real),
        false => host.numbers.iter().any(|each| each.as_ptr() == class),
    };
    plain.then(|| value.extract().ok())?
}

/// Reads the parameters of a call. The first is complex if `complex` is set.
pub(crate) fn read_all<'py>(
    names: Ruled,
    values: &[&Object<'py>],
    complex: bool,
) -> PyResult<Vec<Operand<'py>>> {
    let refused = |at: usize, error| {
        let wanted = if complex && at == 0 { "complex128" } else { "float64" };
        named(values[at].py(), error, format!("{} cannot be read as {wanted}", names[at].0))
    };
    let read = |at: usize| {
        Operand::new(values[at], complex && at == 0).map_err(|error| refused(at, error))
    };
    let mut operands = (0..values.len()).map(read).collect::<PyResult<Vec<_>>>()?;
    // Where none has an axis, NumPy asks each object for its value. That converts units,
    // turns a masked value into NaN, and refuses None.
    if operands.iter().all(|each| each.rank() == 0) {
        for (at, operand) in operands.iter_mut().enumerate() {
            if !matches!(operand, Operand::Number(_)) {
                operand.ask(values[at], complex && at == 0).map_err(|error| refused(at, error))?;
            }
        }
    }
    Ok(operands)
}

impl<'py> Operand<'py> {
    pub(crate) fn new(value: &Object<'py>, complex: bool) -> PyResult<Self> {
        let host = host(value.py());
        let in_place =
            |array: &Array| array.element().is_some_and(|each| each.is_complex() == complex);
        if let Some(array) = Array::new(value).filter(in_place) {
            return Ok(Self::Array(array));
        }
        if complex {
            return Ok(Self::Array(Array::made(as_array(value, &host.complex_dtype)?)));
        }
        if let Some(number) = plain_number(value) {
            return Ok(Self::Number(number));
        }
        if let Ok(list) = value.cast_exact::<PyList>() {
            let mut values = reserved(list.len())?;
            values.extend(list.iter().map_while(|each| plain_number(&each)));
            if values.len() == list.len() {
                return Ok(Self::Owned { shape: vec![values.len() as isize], values, complex });
            }
        }
        Ok(Self::Array(Array::made(as_array(value, &host.double[1])?)))
    }

    /// The value of an object without axes, which has been read as `self`.
    fn ask(&mut self, value: &Object<'py>, complex: bool) -> PyResult<()> {
        // NumPy refuses a number that is text, and has no complex parameters. The manual allows
        // both, and their data stand unless the object gives a real value.
        if complex {
            let real = Array::new(value).filter(Array::is_real).and_then(|_| as_double(value).ok());
            if let Some(real) = real {
                *self = Self::Owned { values: vec![real, 0.0], shape: Vec::new(), complex };
            } else if value.is_none() {
                as_double(value)?;
            }
        } else if value.cast::<PyString>().is_err() && value.cast::<PyBytes>().is_err() {
            *self = Self::Number(as_double(value)?);
        }
        Ok(())
    }

    /// Whether its numbers are `float64`.
    pub(crate) fn is_double(&self) -> bool {
        match self {
            Self::Number(_) | Self::Owned { .. } => true,
            Self::Array(array) => array.element().map(Element::real) == Some(Element::Double),
        }
    }

    /// Whether its numbers were rounded to `float32`, or more coarsely.
    pub(crate) fn is_narrow(&self) -> bool {
        let narrow = |array: &Array| {
            matches!(array.element(), Some(Element::Single | Element::Half | Element::Brain))
        };
        matches!(self, Self::Array(array) if narrow(array))
    }

    pub(crate) fn is_complex(&self) -> bool {
        match self {
            Self::Number(_) => false,
            Self::Owned { complex, .. } => *complex,
            Self::Array(array) => !array.is_real(),
        }
    }

    fn rank(&self) -> usize {
        match self {
            Self::Number(_) => 0,
            Self::Owned { shape, .. } => shape.len(),
            Self::Array(array) => array.rank(),
        }
    }

    pub(crate) fn shape(&self) -> Vec<isize> {
        match self {
            Self::Number(_) => Vec::new(),
            Self::Owned { shape, .. } => shape.clone(),
            Self::Array(array) => array.shape(),
        }
    }

    /// The mask, if this is a masked array with one for each element. This may run any code.
    pub(crate) fn mask(&self) -> Option<Self> {
        let Self::Array(array) = self else { return None };
        let py = array.object().py();
        let name = PyString::new(py, "mask").into_any();
        let mask = Array::new(&call(py, &host(py).getattr, &[array.object(), &name]).ok()?)?;
        (mask.shape() == array.shape() && mask.element().is_some()).then_some(Self::Array(mask))
    }
}
