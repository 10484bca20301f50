//! The methods, back ends and families. They arrive as `int`, since C may pass any value.

use std::ffi::{CStr, c_char, c_int};

use simd_normal::{Backend, Method};

use crate::family::Family;
use crate::status::{Failure, Outcome, Status};

/// An algorithm for normal samples. Each gives its own values for a seed.
#[repr(C)]
pub enum MethodName {
    /// The fastest for float on AVX-512.
    SimdNormalBoxMuller = 0,
    /// Marsaglia's polar method. Skipping takes linear time.
    SimdNormalPolar = 1,
    /// Inverse transform.
    SimdNormalInverseCdf = 2,
    /// The fastest for double, with the same bits on every back end.
    SimdNormalZiggurat = 3,
    /// The default: Box-Muller for float, and the ziggurat for double.
    SimdNormalAuto = 4,
}

/// A set of instructions that the kernels run on. A process uses the fastest, unless the environment
/// variable SIMD_NORMAL_BACKEND is avx512, avx2, portable or scalar.
#[repr(C)]
pub enum BackendName {
    SimdNormalAvx512 = 0,
    SimdNormalAvx2 = 1,
    /// SSE2, NEON, or plain floats. Runs everywhere.
    SimdNormalPortable = 2,
    /// Slow, but fused on every CPU.
    SimdNormalScalar = 3,
}

const METHODS: [(c_int, Method); 5] = [
    (MethodName::SimdNormalBoxMuller as c_int, Method::BoxMuller),
    (MethodName::SimdNormalPolar as c_int, Method::Polar),
    (MethodName::SimdNormalInverseCdf as c_int, Method::InverseCdf),
    (MethodName::SimdNormalZiggurat as c_int, Method::Ziggurat),
    (MethodName::SimdNormalAuto as c_int, Method::Auto),
];

const BACKENDS: [(c_int, (Backend, &CStr)); 4] = [
    (BackendName::SimdNormalAvx512 as c_int, (Backend::Avx512, c"Avx512")),
    (BackendName::SimdNormalAvx2 as c_int, (Backend::Avx2, c"Avx2")),
    (BackendName::SimdNormalPortable as c_int, (Backend::Portable, c"Portable")),
    (BackendName::SimdNormalScalar as c_int, (Backend::Scalar, c"Scalar")),
];

fn unknown(name: &str, value: c_int) -> Failure {
    Status::SimdNormalUnknownValue
        .because(format!("{name} must be a simd_normal_{name}, but is {value}"))
}

fn find<T: Copy>(name: &str, table: &[(c_int, T)], value: c_int) -> Outcome<T> {
    table.iter().find(|row| row.0 == value).map(|row| row.1).ok_or_else(|| unknown(name, value))
}

pub(crate) fn method_of(value: c_int) -> Outcome<Method> {
    find("method", &METHODS, value)
}

pub(crate) fn family_of(value: c_int) -> Outcome<Family> {
    let row = usize::try_from(value).ok().and_then(|at| Family::ALL.get(at));
    row.map(|row| row.0).ok_or_else(|| unknown("family", value))
}

pub(crate) fn backend_of(value: c_int) -> Outcome<Backend> {
    Ok(find("backend", &BACKENDS, value)?.0)
}

pub(crate) fn value_of(backend: Backend) -> Outcome<c_int> {
    let unnamed =
        || Status::SimdNormalInternal.because(format!("backend {backend} has no name in C"));
    BACKENDS.iter().find(|row| row.1.0 == backend).map(|row| row.0).ok_or_else(unnamed)
}

/// Whether `backend` is a `simd_normal_backend` that this CPU can run.
#[unsafe(no_mangle)]
pub extern "C" fn simd_normal_backend_is_available(backend: c_int) -> bool {
    backend_of(backend).is_ok_and(|wanted| Backend::available().any(|each| each == wanted))
}

/// Whether `backend` is a `simd_normal_backend` whose multiply-add rounds once. All of
/// those give the same bits.
#[unsafe(no_mangle)]
pub extern "C" fn simd_normal_backend_is_fused(backend: c_int) -> bool {
    backend_of(backend).is_ok_and(Backend::is_fused)
}

/// The name of a `simd_normal_backend`, or "unknown". Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn simd_normal_backend_name(backend: c_int) -> *const c_char {
    find("backend", &BACKENDS, backend).map_or(c"unknown", |row| row.1).as_ptr()
}
