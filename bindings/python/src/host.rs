//! Calling Python and NumPy in ways that may let go of the GIL.
//!
//! At exit, Python ends a daemon thread where it next takes the GIL, by unwinding it. PyO3 and
//! the `numpy` crate declare their calls as never unwinding, so there the process would
//! abort. Every call that can wait, or run Python code, is made here instead, and parks such
//! a thread for good.

#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::hint::black_box;
use std::mem::{forget, transmute};
use std::ptr::{null, null_mut};
use std::time::Duration;

use pyo3::exceptions::PyImportError;
use pyo3::ffi::{self, PyObject};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyString, PyType};

pub(crate) type Object<'py> = Bound<'py, PyAny>;

type FromAny = unsafe extern "C-unwind" fn(
    *mut PyObject,
    *mut PyObject,
    c_int,
    c_int,
    c_int,
    *mut PyObject,
) -> *mut PyObject;
type NewFromDescr = unsafe extern "C-unwind" fn(
    *mut PyObject,
    *mut PyObject,
    c_int,
    *const isize,
    *const isize,
    *mut c_void,
    c_int,
    *mut PyObject,
) -> *mut PyObject;

/// What the package uses of Python and NumPy, looked up once.
pub(crate) struct Host {
    pub(crate) ndarray: Py<PyAny>,
    pub(crate) dtype: Py<PyAny>,
    pub(crate) empty: Py<PyAny>,
    /// The scalar types `float64` and `float32`, each with its dtype.
    pub(crate) double: [Py<PyAny>; 2],
    pub(crate) single: [Py<PyAny>; 2],
    /// The dtypes of `complex128`, and of elements that take no room.
    pub(crate) complex_dtype: Py<PyAny>,
    pub(crate) void_dtype: Py<PyAny>,
    /// The types of number whose conversion to a float runs no Python code. `float` is
    /// the first, and the commonest follow.
    pub(crate) numbers: Vec<Py<PyAny>>,
    pub(crate) index: Py<PyAny>,
    pub(crate) getattr: Py<PyAny>,
    /// The type of `threading.RLock()`.
    pub(crate) reentrant_lock: Py<PyAny>,
    repr: Py<PyAny>,
    from_any: FromAny,
    new_from_descr: NewFromDescr,
}

static HOST: PyOnceLock<Host> = PyOnceLock::new();

pub(crate) fn load(py: Python<'_>) -> PyResult<()> {
    let (numpy, builtins) = (py.import("numpy")?, py.import("builtins")?);
    let dtype = numpy.getattr("dtype")?;
    let with_dtype =
        |name| PyResult::Ok([numpy.getattr(name)?.unbind(), dtype.call1((name,))?.unbind()]);
    let mut numbers = vec![builtins.getattr("float")?.unbind(), builtins.getattr("int")?.unbind()];
    for code in "dflqiebhBHILQ?g".chars() {
        numbers.push(dtype.call1((code,))?.getattr("type")?.unbind());
    }
    numbers.push(builtins.getattr("bool")?.unbind());

    let core =
        py.import("numpy._core._multiarray_umath").and_then(|core| core.getattr("_ARRAY_API"));
    let capsule = core.or_else(|_| py.import("numpy.core.multiarray")?.getattr("_ARRAY_API"))?;
    // SAFETY: the capsule holds NumPy's table of functions, which is never freed. Its first
    // entry gives the version of the layout, and in versions 1 and 2 these are as declared.
    let (from_any, new_from_descr) = unsafe {
        let table = ffi::PyCapsule_GetPointer(capsule.as_ptr(), null()).cast::<*const c_void>();
        if table.is_null() {
            return Err(PyErr::fetch(py));
        }
        let version = transmute::<*const c_void, extern "C" fn() -> u32>(*table)() >> 24;
        if version > 2 {
            return Err(PyImportError::new_err(format!(
                "NumPy's C interface has the unknown version {version}"
            )));
        }
        (
            transmute::<*const c_void, FromAny>(*table.add(69)),
            transmute::<*const c_void, NewFromDescr>(*table.add(94)),
        )
    };
    let host = Host {
        ndarray: numpy.getattr("ndarray")?.unbind(),
        empty: numpy.getattr("empty")?.unbind(),
        double: with_dtype("float64")?,
        single: with_dtype("float32")?,
        complex_dtype: dtype.call1(("complex128",))?.unbind(),
        void_dtype: dtype.call1((Vec::<u32>::new(),))?.unbind(),
        dtype: dtype.unbind(),
        numbers,
        index: py.import("operator")?.getattr("index")?.unbind(),
        getattr: builtins.getattr("getattr")?.unbind(),
        reentrant_lock: py.import("_thread")?.getattr("RLock")?.unbind(),
        repr: builtins.getattr("repr")?.unbind(),
        from_any,
        new_from_descr,
    };
    HOST.get_or_init(py, || host);
    Ok(())
}

#[inline]
pub(crate) fn host(py: Python<'_>) -> &'static Host {
    HOST.get(py).expect("importing the module has loaded it")
}

struct Park;

impl Drop for Park {
    fn drop(&mut self) {
        loop {
            std::thread::sleep(Duration::MAX);
        }
    }
}

/// The result of `work`, unless that unwinds.
#[inline]
fn parking<T>(work: impl FnOnce() -> T) -> T {
    let park = Park;
    let result = work();
    forget(park);
    result
}

/// The new reference that `work` returns, or its exception.
#[inline]
unsafe fn guarded(py: Python<'_>, work: impl FnOnce() -> *mut PyObject) -> PyResult<Object<'_>> {
    // SAFETY: the caller's.
    unsafe { Bound::from_owned_ptr_or_err(py, parking(work)) }
}

/// The value of a number, as NumPy's generator asks for it.
pub(crate) fn as_double(value: &Object<'_>) -> PyResult<f64> {
    type Convert = unsafe extern "C" fn(*mut PyObject) -> f64;
    type Unwinding = unsafe extern "C-unwind" fn(*mut PyObject) -> f64;
    // SAFETY: as for `call`.
    let number = unsafe {
        let convert = transmute::<Convert, Unwinding>(black_box(ffi::PyFloat_AsDouble));
        parking(|| convert(value.as_ptr()))
    };
    PyErr::take(value.py()).map_or(Ok(number), Err)
}

/// `function(*arguments)`, for up to three arguments.
#[inline]
pub(crate) fn call<'py>(
    py: Python<'py>,
    function: &Py<PyAny>,
    arguments: &[&Object<'py>],
) -> PyResult<Object<'py>> {
    type Call = unsafe extern "C" fn(*mut PyObject, ...) -> *mut PyObject;
    type Unwinding = unsafe extern "C-unwind" fn(*mut PyObject, ...) -> *mut PyObject;
    let [a, b, c] = [0, 1, 2].map(|at| arguments.get(at).map_or(null_mut(), |each| each.as_ptr()));
    // SAFETY: the two types differ only in allowing what the function may do anyway. The
    // arguments are live objects, and a null ends them.
    unsafe {
        let call = transmute::<Call, Unwinding>(black_box(ffi::PyObject_CallFunctionObjArgs));
        guarded(py, || call(function.as_ptr(), a, b, c, null_mut::<PyObject>()))
    }
}

/// `function()`, which this does faster than [`call`].
#[inline]
pub(crate) fn call_bare<'py>(py: Python<'py>, function: &Py<PyAny>) -> PyResult<Object<'py>> {
    type Call = unsafe extern "C" fn(*mut PyObject) -> *mut PyObject;
    type Unwinding = unsafe extern "C-unwind" fn(*mut PyObject) -> *mut PyObject;
    // SAFETY: as for `call`.
    unsafe {
        let call = transmute::<Call, Unwinding>(black_box(ffi::PyObject_CallNoArgs));
        guarded(py, || call(function.as_ptr()))
    }
}

/// `value` as an array of `dtype`, as NumPy's generator makes it: by a safe cast.
pub(crate) fn as_array<'py>(value: &Object<'py>, dtype: &Py<PyAny>) -> PyResult<Object<'py>> {
    let py = value.py();
    let (from_any, dtype) = (host(py).from_any, dtype.clone_ref(py).into_ptr());
    // SAFETY: both are live objects, and the call takes over the reference to the dtype.
    unsafe { guarded(py, || from_any(value.as_ptr(), dtype, 0, 0, 0, null_mut())) }
}

/// `numpy.empty(shape, dtype)`, without reading arguments. `dtype` must be a dtype.
#[inline]
pub(crate) unsafe fn new_array<'py>(shape: &[isize], dtype: &Object<'py>) -> PyResult<Object<'py>> {
    let (py, rank) = (dtype.py(), shape.len() as c_int);
    let (host, dtype) = (host(py), dtype.clone().into_ptr());
    let (new, class) = (host.new_from_descr, host.ndarray.as_ptr());
    // SAFETY: the call checks the shape, and takes over the reference to the dtype.
    unsafe {
        guarded(py, || new(class, dtype, rank, shape.as_ptr(), null(), null_mut(), 0, null_mut()))
    }
}

/// The beginning of what `function` says of `value`, for a message.
fn text(function: &Py<PyAny>, value: &Object<'_>) -> String {
    let whole: String =
        call(value.py(), function, &[value]).and_then(|text| text.extract()).unwrap_or_default();
    whole.char_indices().nth(200).map(|(end, _)| format!("{}...", &whole[..end])).unwrap_or(whole)
}

pub(crate) fn repr(value: &Object<'_>) -> String {
    text(&host(value.py()).repr, value)
}

pub(crate) fn str(value: &Object<'_>) -> String {
    text(&value.py().get_type::<PyString>().into_any().unbind(), value)
}

/// An exception of the same built-in type as `error`, with `context` before its message.
#[cold]
pub(crate) fn named(py: Python<'_>, error: PyErr, context: String) -> PyErr {
    use pyo3::exceptions::{PyMemoryError, PyOverflowError, PyTypeError, PyValueError};
    let kinds: [Bound<PyType>; 4] = [
        py.get_type::<PyValueError>(),
        py.get_type::<PyTypeError>(),
        py.get_type::<PyOverflowError>(),
        py.get_type::<PyMemoryError>(),
    ];
    match kinds.into_iter().find(|kind| error.is_instance(py, kind)) {
        Some(kind) => PyErr::from_type(kind, format!("{context}: {}", str(error.value(py)))),
        None => error,
    }
}
