//! `dtype`, `size`, `out`, `workers` and `method`, with the exceptions that NumPy raises.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyString, PyTuple};
use simd_normal::Method;

use crate::array::{ALIGNED, Array, C_ORDER, Dtype, Element, FORTRAN_ORDER, WRITABLE};
use crate::host::{Object, call, host, named, repr, str};

pub(crate) const METHODS: [(&str, Method); 5] = [
    ("auto", Method::Auto),
    ("box-muller", Method::BoxMuller),
    ("polar", Method::Polar),
    ("inverse-cdf", Method::InverseCdf),
    ("ziggurat", Method::Ziggurat),
];

/// An index into [`METHODS`].
pub(crate) fn method_index(name: &Object<'_>) -> PyResult<usize> {
    let text = name.cast::<PyString>().ok().and_then(|text| text.to_str().ok());
    METHODS.iter().position(|each| Some(each.0) == text).ok_or_else(|| {
        let names = METHODS.map(|each| format!("'{}'", each.0)).join(", ");
        PyValueError::new_err(format!("method must be one of [{names}], but is {}", repr(name)))
    })
}

pub(crate) fn shape_text(shape: &[isize]) -> String {
    let lengths: Vec<String> = shape.iter().map(isize::to_string).collect();
    format!("({}{})", lengths.join(", "), if shape.len() == 1 { "," } else { "" })
}

/// What a call says of its result.
pub(crate) struct Wanted<'a, 'py> {
    pub(crate) size: Option<&'a Object<'py>>,
    pub(crate) out: Option<&'a Object<'py>>,
    pub(crate) dtype: Dtype<'py>,
    pub(crate) element: Element,
    pub(crate) workers: usize,
}

/// The types that a call can give. Each has those before it too.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Types {
    /// `float64` and `float32`.
    Plain,
    Halves,
    Complex,
}

impl<'a, 'py> Wanted<'a, 'py> {
    #[inline]
    pub(crate) fn new(
        [size, dtype, out, workers]: [&'a Object<'py>; 4],
        types: Types,
    ) -> PyResult<Self> {
        let (dtype, element) = data_type(dtype, types)?;
        let given = |each: &'a Object<'py>| (!each.is_none()).then_some(each);
        let workers = given(workers).map_or(Ok(1), worker_count)?;
        Ok(Self { size: given(size), out: given(out), dtype, element, workers })
    }

    /// Whether samples are computed in `f32`.
    pub(crate) fn is_single(&self) -> bool {
        self.element.real() != Element::Double
    }

    /// The shape that `size` stands for.
    pub(crate) fn shape(&self) -> PyResult<Option<Vec<isize>>> {
        let Some(size) = self.size else { return Ok(None) };
        // The elements of this array take no room.
        let nothing = Dtype::new(host(size.py()).void_dtype.bind(size.py()))?;
        Ok(Some(allocate(size, &nothing)?.shape()))
    }

    /// `out`, or a new array of `size`, or else one of `shape`.
    #[inline]
    pub(crate) fn result(&self, shape: &[isize]) -> PyResult<Array<'py>> {
        match (self.out, self.size) {
            (Some(out), _) => checked_out(out, &self.dtype, self.shape()?.as_deref()),
            (None, Some(size)) => allocate(size, &self.dtype),
            (None, None) => self.of_shape(shape),
        }
    }

    pub(crate) fn of_shape(&self, shape: &[isize]) -> PyResult<Array<'py>> {
        let py = self.dtype.object().py();
        Array::empty(shape, &self.dtype)
            .map_err(|error| named(py, error, format!("size cannot be {}", shape_text(shape))))
    }
}

#[inline]
pub(crate) fn data_type<'py>(
    spelling: &Object<'py>,
    types: Types,
) -> PyResult<(Dtype<'py>, Element)> {
    let refused =
        |error| named(spelling.py(), error, format!("dtype cannot be {}", repr(spelling)));
    let dtype = Dtype::new(spelling).map_err(refused)?;
    let allowed = |element: &Element| match element {
        Element::Double | Element::Single => true,
        Element::Bool | Element::Signed(_) | Element::Unsigned(_) => false,
        Element::Half | Element::Brain => types >= Types::Halves,
        Element::ComplexDouble | Element::ComplexSingle => types == Types::Complex,
    };
    match dtype.element().filter(allowed).filter(|_| !dtype.is_swapped()) {
        Some(element) => Ok((dtype, element)),
        None => {
            let more = match types {
                Types::Plain => "",
                Types::Halves => ", float16, bfloat16",
                Types::Complex => ", complex128, complex64, float16, bfloat16",
            };
            let name = repr(dtype.object());
            Err(PyTypeError::new_err(format!(
                "Unsupported dtype {name}: it must be one of float64, float32{more}"
            )))
        }
    }
}

fn worker_count(workers: &Object<'_>) -> PyResult<usize> {
    let py = workers.py();
    let Ok(count) = call(py, &host(py).index, &[workers]) else {
        return Err(PyTypeError::new_err(format!(
            "workers must be an integer, but is {}",
            repr(workers)
        )));
    };
    if count.eq(-1)? {
        // Asking takes tens of microseconds, so that waits until a fill is long.
        Ok(crate::threads::EVERY_CORE)
    } else if count.gt(0)? {
        Ok(count.extract().unwrap_or(usize::MAX))
    } else {
        let message =
            format!("workers must be positive, or -1 for every core, but is {}", repr(&count));
        Err(PyValueError::new_err(message))
    }
}

#[inline]
fn allocate<'py>(size: &Object<'py>, dtype: &Dtype<'py>) -> PyResult<Array<'py>> {
    let length = |each: &Object<'py>| each.cast_exact::<PyInt>().ok()?.extract::<isize>().ok();
    let lengths = || {
        size.cast_exact::<PyTuple>()
            .ok()?
            .iter()
            .map(|each| length(&each))
            .collect::<Option<Vec<_>>>()
    };
    let py = size.py();
    let made = if let Some(len) = length(size) {
        Array::empty(&[len], dtype)
    } else if let Some(shape) = lengths() {
        Array::empty(&shape, dtype)
    } else {
        call(py, &host(py).empty, &[size, dtype.object()]).map(Array::made)
    };
    made.map_err(|error| named(py, error, format!("size cannot be {}", repr(size))))
}

/// `out`, if it can be filled. Fortran's order is allowed, as in NumPy.
pub(crate) fn checked_out<'py>(
    out: &Object<'py>,
    dtype: &Dtype<'py>,
    shape: Option<&[isize]>,
) -> PyResult<Array<'py>> {
    let Some(array) = Array::new(out) else {
        let name = out.get_type().name()?;
        return Err(PyTypeError::new_err(format!("out must be a NumPy array, but is a {name}")));
    };
    let own = array.dtype();
    let faults = [
        (!array.is(C_ORDER | FORTRAN_ORDER), "strided"),
        (!array.is(WRITABLE), "read-only"),
        (!array.is(ALIGNED), "misaligned"),
        (own.is_swapped(), "byte-swapped"),
    ];
    if faults.iter().any(|fault| fault.0) {
        let found: Vec<_> = faults.iter().filter(|fault| fault.0).map(|fault| fault.1).collect();
        return Err(PyValueError::new_err(format!(
            "out must be contiguous, writable, aligned and in machine byte-order, but is {}",
            found.join(" and ")
        )));
    }
    if array.element() != dtype.element() {
        let (own, wanted) = (str(own.object()), str(dtype.object()));
        return Err(PyTypeError::new_err(format!(
            "out has the wrong type: it is {own}, but dtype is {wanted}"
        )));
    }
    if let Some(shape) = shape.filter(|&shape| shape != array.shape()) {
        let (size, own) = (shape_text(shape), shape_text(&array.shape()));
        return Err(PyValueError::new_err(format!(
            "size must match out.shape: they are {size} and {own}"
        )));
    }
    Ok(array)
}
