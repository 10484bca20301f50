//! NumPy's arrays: their types and shapes. Their memory is lent out by `lend.rs`.
//!
//! Python code can change an array at any time, so nothing here borrows from one.

#![allow(unsafe_code)]

use std::ffi::{c_int, c_long};
use std::slice;

use pyo3::ffi::{self, PyObject};
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::host::{self, Object, host};

/// The start of `PyArrayObject`, from `numpy/ndarraytypes.h`.
#[repr(C)]
struct RawArray {
    head: PyObject,
    data: *mut u8,
    rank: c_int,
    shape: *const isize,
    strides: *const isize,
    base: *mut PyObject,
    dtype: *mut PyObject,
    flags: c_int,
}

/// The start of `PyArray_Descr`, as far as NumPy 1 and 2 agree.
#[repr(C)]
struct RawDtype {
    head: PyObject,
    scalar_type: *mut PyObject,
    kind: u8,
    code: u8,
    byte_order: u8,
    flags: u8,
    number: c_int,
}

pub(crate) const C_ORDER: c_int = 1;
pub(crate) const FORTRAN_ORDER: c_int = 2;
pub(crate) const ALIGNED: c_int = 0x100;
pub(crate) const WRITABLE: c_int = 0x400;

const NATIVE_DOUBLE: &str = if cfg!(target_endian = "little") { "<f8" } else { ">f8" };
const NATIVE_SINGLE: &str = if cfg!(target_endian = "little") { "<f4" } else { ">f4" };

/// The types of element that are read or written here.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Element {
    Double,
    Single,
    Half,
    Brain,
    ComplexDouble,
    ComplexSingle,
    /// A byte, which is 1 unless it is 0.
    Bool,
    /// Of this many bytes.
    Signed(usize),
    Unsigned(usize),
}

impl Element {
    pub(crate) fn is_complex(self) -> bool {
        matches!(self, Self::ComplexDouble | Self::ComplexSingle)
    }

    /// The type of one part.
    pub(crate) fn real(self) -> Self {
        match self {
            Self::ComplexDouble => Self::Double,
            Self::ComplexSingle => Self::Single,
            _ => self,
        }
    }

    pub(crate) fn size(self) -> usize {
        match self {
            Self::ComplexDouble => 16,
            Self::Double | Self::ComplexSingle => 8,
            Self::Single => 4,
            Self::Half | Self::Brain => 2,
            Self::Bool => 1,
            Self::Signed(size) | Self::Unsigned(size) => size,
        }
    }
}

fn is_instance(object: &Object<'_>, class: &Py<PyAny>) -> bool {
    // SAFETY: `object` is live. Of `class` only the address is used, so it need not be a type.
    unsafe { ffi::PyObject_TypeCheck(object.as_ptr(), class.as_ptr().cast()) != 0 }
}

#[derive(Clone)]
pub(crate) struct Dtype<'py>(Object<'py>);

impl<'py> Dtype<'py> {
    /// `numpy.dtype(spelling)`, which for the commonest takes longer than a sample.
    #[inline]
    pub(crate) fn new(spelling: &Object<'py>) -> PyResult<Self> {
        let (py, host) = (spelling.py(), host(spelling.py()));
        let name = || spelling.cast_exact::<PyString>().ok()?.to_str().ok();
        let double =
            spelling.is(&host.double[0]) || spelling.is(&host.numbers[0]) || spelling.is_none();
        Ok(Self(
            if double
                || matches!(
                    name(),
                    Some("f8" | NATIVE_DOUBLE | "float64" | "d" | "double" | "float")
                )
            {
                host.double[1].bind(py).clone()
            } else if spelling.is(&host.single[0])
                || matches!(name(), Some("f4" | NATIVE_SINGLE | "float32" | "f" | "single"))
            {
                host.single[1].bind(py).clone()
            } else if is_instance(spelling, &host.dtype) {
                spelling.clone()
            } else {
                host::call(py, &host.dtype, &[spelling])?
            },
        ))
    }

    /// Its byte order and its number.
    fn fields(&self) -> (u8, c_int) {
        let raw = self.0.as_ptr().cast::<RawDtype>();
        // SAFETY: this holds a dtype, and the GIL.
        unsafe { ((*raw).byte_order, (*raw).number) }
    }

    pub(crate) fn object(&self) -> &Object<'py> {
        &self.0
    }

    pub(crate) fn is_swapped(&self) -> bool {
        self.fields().0 == if cfg!(target_endian = "little") { b'>' } else { b'<' }
    }

    #[inline]
    pub(crate) fn element(&self) -> Option<Element> {
        const INTEGERS: [usize; 5] = [1, 2, size_of::<c_int>(), size_of::<c_long>(), 8];
        Some(match self.fields().1 {
            12 => Element::Double,
            11 => Element::Single,
            14 => Element::ComplexSingle,
            15 => Element::ComplexDouble,
            23 => Element::Half,
            0 => Element::Bool,
            number @ 1..=10 if number % 2 == 1 => Element::Signed(INTEGERS[number as usize / 2]),
            number @ 1..=10 => Element::Unsigned(INTEGERS[number as usize / 2 - 1]),
            _ => return self.is_bfloat16().then_some(Element::Brain),
        })
    }

    fn is_bfloat16(&self) -> bool {
        let name =
            self.0.getattr("type").and_then(|class| class.getattr("__name__")?.extract::<String>());
        let size = self.0.getattr("itemsize").and_then(|size| size.extract::<usize>());
        name.is_ok_and(|name| name == "bfloat16") && size.is_ok_and(|size| size == 2)
    }
}

/// Where the elements of an array lie.
pub(crate) struct Layout<'a> {
    pub(crate) data: *mut u8,
    pub(crate) shape: &'a [isize],
    pub(crate) strides: &'a [isize],
    pub(crate) element: Element,
    pub(crate) swapped: bool,
}

/// An `ndarray`, or an instance of a subclass, with the type that it had when it was first seen.
#[derive(Clone)]
pub(crate) struct Array<'py> {
    object: Object<'py>,
    dtype: Dtype<'py>,
    element: Option<Element>,
}

impl<'py> Array<'py> {
    #[inline]
    pub(crate) fn new(object: &Object<'py>) -> Option<Self> {
        is_instance(object, &host(object.py()).ndarray).then(|| {
            let raw = object.as_ptr().cast::<RawArray>();
            // SAFETY: it is an array, and so holds a reference to its dtype.
            let dtype = Dtype(unsafe { Bound::from_borrowed_ptr(object.py(), (*raw).dtype) });
            Self { object: object.clone(), element: dtype.element(), dtype }
        })
    }

    /// One that NumPy has just made.
    #[inline]
    pub(crate) fn made(object: Object<'py>) -> Self {
        Self::new(&object).expect("NumPy makes arrays")
    }

    #[inline]
    pub(crate) fn empty(shape: &[isize], dtype: &Dtype<'py>) -> PyResult<Self> {
        // SAFETY: it is a dtype.
        unsafe { host::new_array(shape, &dtype.0) }.map(Self::made)
    }

    /// A copy of its fields as they are now.
    #[inline]
    fn raw(&self) -> RawArray {
        // SAFETY: this holds an array, and the GIL. The copy is plain numbers.
        unsafe { self.object.as_ptr().cast::<RawArray>().read() }
    }

    /// Its shape and its strides.
    ///
    /// # Safety
    ///
    /// No Python code may change the array while they are in use.
    #[inline]
    unsafe fn axes(&self) -> [&[isize]; 2] {
        let RawArray { rank, shape, strides, .. } = self.raw();
        // SAFETY: each has an entry for each axis, and the caller sees that they stay.
        let each = |values| unsafe { slice::from_raw_parts(values, rank as usize) };
        if rank == 0 { [&[]; 2] } else { [each(shape), each(strides)] }
    }

    /// Where its elements lie, unless their type is not read here or has been changed.
    ///
    /// # Safety
    ///
    /// No Python code may change the array while the result is in use.
    #[inline]
    pub(crate) unsafe fn layout(&self) -> Option<Layout<'_>> {
        // SAFETY: the contract is the same.
        let ([shape, strides], raw) = (unsafe { self.axes() }, self.raw());
        let element = self.element.filter(|_| raw.dtype == self.dtype.0.as_ptr())?;
        Some(Layout { data: raw.data, shape, strides, element, swapped: self.dtype.is_swapped() })
    }

    pub(crate) fn object(&self) -> &Object<'py> {
        &self.object
    }

    pub(crate) fn into_object(self) -> Object<'py> {
        self.object
    }

    pub(crate) fn rank(&self) -> usize {
        self.raw().rank as usize
    }

    pub(crate) fn shape(&self) -> Vec<isize> {
        // SAFETY: it is copied at once.
        (unsafe { self.axes() })[0].to_vec()
    }

    pub(crate) fn strides(&self) -> Vec<isize> {
        // SAFETY: they are copied at once.
        (unsafe { self.axes() })[1].to_vec()
    }

    /// Whether it has any of these flags.
    #[inline]
    pub(crate) fn is(&self, flags: c_int) -> bool {
        self.raw().flags & flags != 0
    }

    pub(crate) fn dtype(&self) -> &Dtype<'py> {
        &self.dtype
    }

    /// The type of its elements, if that is read here.
    pub(crate) fn element(&self) -> Option<Element> {
        self.element
    }

    /// Whether its elements are real, and of a type that is read here.
    pub(crate) fn is_real(&self) -> bool {
        self.element.is_some_and(|each| !each.is_complex())
    }
}
