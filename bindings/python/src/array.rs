//! NumPy's arrays: their layout, and their memory.
//!
//! As with NumPy's own functions, other threads must leave an array alone while it is in use.

#![allow(unsafe_code)]

use std::ffi::{c_int, c_long};
use std::marker::PhantomData;
use std::ops::Range;
use std::slice;

use half::{bf16, f16};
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
    /// Of this many bytes. A bool is an unsigned byte.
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
            Self::Signed(size) | Self::Unsigned(size) => size,
        }
    }
}

fn is_instance(object: &Object<'_>, class: &Py<PyAny>) -> bool {
    // SAFETY: both are live, and the callers' classes are types.
    unsafe { ffi::PyObject_TypeCheck(object.as_ptr(), class.as_ptr().cast()) != 0 }
}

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

    fn raw(&self) -> &RawDtype {
        // SAFETY: this holds a dtype.
        unsafe { &*self.0.as_ptr().cast() }
    }

    pub(crate) fn object(&self) -> &Object<'py> {
        &self.0
    }

    pub(crate) fn is_swapped(&self) -> bool {
        self.raw().byte_order == if cfg!(target_endian = "little") { b'>' } else { b'<' }
    }

    #[inline]
    pub(crate) fn element(&self) -> Option<Element> {
        const INTEGERS: [usize; 5] = [1, 2, size_of::<c_int>(), size_of::<c_long>(), 8];
        Some(match self.raw().number {
            12 => Element::Double,
            11 => Element::Single,
            14 => Element::ComplexSingle,
            15 => Element::ComplexDouble,
            23 => Element::Half,
            0 => Element::Unsigned(1),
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

/// The memory of a contiguous array, in its own order. A complex element is two reals.
pub(crate) enum Floats<'a> {
    Double(&'a mut [f64]),
    Single(&'a mut [f32]),
    Half(&'a mut [f16]),
    Brain(&'a mut [bf16]),
}

/// An `ndarray`, or an instance of a subclass.
pub(crate) struct Array<'py>(Object<'py>);

impl<'py> Array<'py> {
    #[inline]
    pub(crate) fn new(object: &Object<'py>) -> Option<Self> {
        is_instance(object, &host(object.py()).ndarray).then(|| Self(object.clone()))
    }

    /// One that NumPy has just made.
    pub(crate) fn made(object: Object<'py>) -> Self {
        Self::new(&object).expect("NumPy makes arrays")
    }

    #[inline]
    pub(crate) fn empty(shape: &[isize], dtype: &Dtype<'py>) -> PyResult<Self> {
        // SAFETY: it is a dtype.
        unsafe { host::new_array(shape, &dtype.0) }.map(Self)
    }

    fn raw(&self) -> &RawArray {
        // SAFETY: this holds an array.
        unsafe { &*self.0.as_ptr().cast() }
    }

    fn for_each_axis(&self, values: *const isize) -> &[isize] {
        match self.raw().rank {
            0 => &[],
            // SAFETY: the shape and the strides have an entry for each axis.
            rank => unsafe { slice::from_raw_parts(values, rank as usize) },
        }
    }

    pub(crate) fn object(&self) -> &Object<'py> {
        &self.0
    }

    pub(crate) fn shape(&self) -> &[isize] {
        self.for_each_axis(self.raw().shape)
    }

    pub(crate) fn strides(&self) -> &[isize] {
        self.for_each_axis(self.raw().strides)
    }

    pub(crate) fn len(&self) -> usize {
        self.shape().iter().product::<isize>() as usize
    }

    /// Whether it has any of these flags.
    pub(crate) fn is(&self, flags: c_int) -> bool {
        self.raw().flags & flags != 0
    }

    pub(crate) fn dtype(&self) -> Dtype<'py> {
        // SAFETY: an array holds a reference to its dtype.
        Dtype(unsafe { Bound::from_borrowed_ptr(self.0.py(), self.raw().dtype) })
    }

    /// Whether its elements are real, and of a type that is read here.
    pub(crate) fn is_real(&self) -> bool {
        self.dtype().element().is_some_and(|each| !each.is_complex())
    }

    /// Its elements, if they are of a type that is read here.
    pub(crate) fn memory(&self) -> Option<Memory<'_>> {
        let (dtype, mut span) = (self.dtype(), 0..0);
        let element = dtype.element()?;
        if self.len() > 0 {
            span.end = element.size() as isize;
            for (len, stride) in self.shape().iter().zip(self.strides()) {
                *if *stride < 0 { &mut span.start } else { &mut span.end } += (len - 1) * stride;
            }
        }
        let (first, swapped) = (self.raw().data.cast_const(), dtype.is_swapped());
        Some(Memory { first, span, element: element.real(), swapped, owner: PhantomData })
    }

    /// Its memory, if that is floats which can be filled. No [`Memory`] in use may overlap it.
    #[inline]
    pub(crate) fn floats(&mut self) -> Option<Floats<'_>> {
        /// The memory must be as `floats` checks, and hold `len` of `T`.
        unsafe fn typed<'a, T>(data: *mut u8, len: usize) -> &'a mut [T] {
            // SAFETY: the caller's.
            if len == 0 { &mut [] } else { unsafe { slice::from_raw_parts_mut(data.cast(), len) } }
        }
        let (data, dtype) = (self.raw().data, self.dtype());
        let element = dtype.element()?;
        let len = self.len() << usize::from(element.is_complex());
        let placed = len == 0 || data.addr().is_multiple_of(element.real().size());
        if !(placed && self.is(C_ORDER | FORTRAN_ORDER) && self.is(WRITABLE)) || dtype.is_swapped()
        {
            return None;
        }
        // SAFETY: that has just been checked, and the array keeps its memory while it lives.
        unsafe {
            match element.real() {
                Element::Double => Some(Floats::Double(typed(data, len))),
                Element::Single => Some(Floats::Single(typed(data, len))),
                Element::Half => Some(Floats::Half(typed(data, len))),
                Element::Brain => Some(Floats::Brain(typed(data, len))),
                _ => None,
            }
        }
    }
}

/// Real numbers at offsets in bytes from a first one, to be read without the GIL.
#[derive(Clone)]
pub(crate) struct Memory<'a> {
    first: *const u8,
    /// The offsets that the array's bytes lie within.
    span: Range<isize>,
    element: Element,
    swapped: bool,
    owner: PhantomData<&'a [u8]>,
}

// SAFETY: it only reads, as a shared slice would.
unsafe impl Sync for Memory<'_> {}

/// A float that an array can hold.
pub(crate) trait Stored: Copy {
    const ELEMENT: Element;
}

impl Stored for f32 {
    const ELEMENT: Element = Element::Single;
}

impl Stored for f64 {
    const ELEMENT: Element = Element::Double;
}

impl<'a> Memory<'a> {
    pub(crate) fn of(values: &'a [f64]) -> Self {
        let (first, span) = (values.as_ptr().cast(), 0..size_of_val(values) as isize);
        Self { first, span, element: Element::Double, swapped: false, owner: PhantomData }
    }

    /// The bytes in a number.
    pub(crate) fn size(&self) -> isize {
        self.element.size() as isize
    }

    pub(crate) fn overlaps(&self, other: &Memory<'_>) -> bool {
        let ends = |each: &Memory| {
            [each.span.start, each.span.end].map(|at| each.first.wrapping_offset(at))
        };
        let ([start, end], [other_start, other_end]) = (ends(self), ends(other));
        start < other_end && other_start < end
    }

    /// The address of the first of `len` numbers, at least one, that lie `stride` apart.
    fn run(&self, offset: isize, stride: isize, len: usize) -> *const u8 {
        let within = |at: isize| self.span.start <= at && at + self.size() <= self.span.end;
        assert!(within(offset) && within(offset + (len as isize - 1) * stride));
        self.first.wrapping_offset(offset)
    }

    /// Such a run, if it is a slice of `F`.
    pub(crate) fn slice<F: Stored>(
        &self,
        offset: isize,
        stride: isize,
        len: usize,
    ) -> Option<&'a [F]> {
        let start = self.run(offset, stride, len).cast::<F>();
        let fits = self.element == F::ELEMENT
            && !self.swapped
            && stride == self.size()
            && start.is_aligned();
        // SAFETY: the run lies within the array, and has the layout of a slice.
        fits.then(|| unsafe { slice::from_raw_parts(start, len) })
    }

    /// Appends `convert` of each number in such a run to `to`.
    pub(crate) fn read<T>(
        &self,
        offset: isize,
        stride: isize,
        len: usize,
        to: &mut Vec<T>,
        convert: impl Fn(f64) -> T,
    ) {
        let (start, swapped) = (self.run(offset, stride, len), self.swapped);
        macro_rules! each {
            ($type:ty) => {
                each!($type, |number| number as f64)
            };
            ($type:ty, $widen:expr) => {
                to.extend((0..len as isize).map(|i| {
                    let at = start.wrapping_offset(i * stride).cast::<[u8; size_of::<$type>()]>();
                    // SAFETY: the run lies within the array, and bytes need no alignment.
                    let mut bytes = unsafe { *at };
                    if swapped {
                        bytes.reverse();
                    }
                    convert($widen(<$type>::from_ne_bytes(bytes)))
                }))
            };
        }
        match self.element {
            Element::Double | Element::ComplexDouble => each!(f64, f64::from),
            Element::Single | Element::ComplexSingle => each!(f32),
            Element::Half => each!(f16, f64::from),
            Element::Brain => each!(bf16, f64::from),
            Element::Signed(1) => each!(i8),
            Element::Signed(2) => each!(i16),
            Element::Signed(4) => each!(i32),
            Element::Signed(_) => each!(i64),
            Element::Unsigned(1) => each!(u8),
            Element::Unsigned(2) => each!(u16),
            Element::Unsigned(4) => each!(u32),
            Element::Unsigned(_) => each!(u64),
        }
    }
}
