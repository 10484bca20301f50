//! Status codes, the last error, and the guard that keeps panics in.

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, CString, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};

use simd_normal::ErrorKind;

/// What a function that can fail returns.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum Status {
    SimdNormalOk = 0,
    /// A handle, a result or an array that is not empty is NULL.
    SimdNormalNullPointer = 1,
    /// A pointer is not aligned for its type.
    SimdNormalMisaligned = 2,
    /// A length overflows, is too small, or is not a whole number of vectors.
    SimdNormalBadLength = 3,
    /// A method, a back end or a family is none of those named here.
    SimdNormalUnknownValue = 4,
    /// A distribution's parameters are refused.
    SimdNormalBadParameter = 5,
    /// A distribution of one float type was asked to fill the other.
    SimdNormalWrongType = 6,
    /// The bytes are not a whole checkpoint.
    SimdNormalBadCheckpoint = 7,
    /// This CPU lacks the back end, or the operating system gave no seed.
    SimdNormalUnavailable = 8,
    /// Something else failed, such as starting threads.
    SimdNormalInternal = 9,
    /// There is no memory for a distribution's matrix or parameters.
    SimdNormalOutOfMemory = 10,
}

/// Boxed, so that success is one word.
pub(crate) struct Failure(Box<(Status, String)>);

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

impl Status {
    #[cold]
    pub(crate) fn because(self, reason: impl ToString) -> Failure {
        Failure(Box::new((self, reason.to_string())))
    }
}

/// The crate's refusal of a buffer's length, or of a sample's.
#[cold]
pub(crate) fn bad_length(error: simd_normal::Error) -> Failure {
    Status::SimdNormalBadLength.because(error.with_names(&[
        ("signal", "buf"),
        ("count", "the count of repeat_each"),
        ("`.cycled()`", "`cycled`"),
        ("`.repeat_each(n)`", "`repeat_each`"),
    ]))
}

impl From<simd_normal::Error> for Failure {
    #[cold]
    #[inline(never)]
    fn from(error: simd_normal::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::InvalidCheckpoint => Status::SimdNormalBadCheckpoint,
            ErrorKind::Unavailable => Status::SimdNormalUnavailable,
            ErrorKind::OutOfMemory => Status::SimdNormalOutOfMemory,
            _ => Status::SimdNormalBadParameter,
        };
        status.because(error.with_names(&[("`with_tolerance`", "the argument `tolerance`")]))
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
    /// Takes over once that has been destroyed, which is before C++'s static objects are.
    static LATE_ERROR: Cell<[u8; LATE_BYTES]> = const { Cell::new([0; LATE_BYTES]) };
}

/// Room for any of the library's own messages.
const LATE_BYTES: usize = 512;

/// Runs `work`, and turns its failure or its panic into a status.
#[inline]
pub(crate) fn guarded(work: impl FnOnce() -> Outcome) -> c_int {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(())) => Status::SimdNormalOk as c_int,
        Ok(Err(failure)) => report(failure),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or_else(|| panic.downcast_ref::<&str>().copied());
            report(Status::SimdNormalInternal.because(text.unwrap_or("an internal error")))
        }
    }
}

#[cold]
fn report(failure: Failure) -> c_int {
    let (status, message) = *failure.0;
    remember(CString::new(message).unwrap_or_default());
    status as c_int
}

fn remember(message: CString) {
    let (mut late, len) = ([0; LATE_BYTES], message.as_bytes().len().min(LATE_BYTES - 1));
    late[..len].copy_from_slice(&message.as_bytes()[..len]);
    LATE_ERROR.set(late);
    _ = LAST_ERROR.try_with(|last| last.replace(message));
}

/// The message of this thread's last error, or "" if it has had none. Never NULL.
/// It stays valid until the thread's next error.
#[unsafe(no_mangle)]
pub extern "C" fn simd_normal_last_error() -> *const c_char {
    let late = |_| LATE_ERROR.with(|late| late.as_ptr().cast_const().cast());
    LAST_ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or_else(late)
}

/// The library's version, such as "0.3.0".
#[unsafe(no_mangle)]
pub extern "C" fn simd_normal_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Makes `message` this thread's last error, and returns `status`. This is for wrappers in
/// other languages, whose own checks should be reported as the library's are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_set_last_error(
    status: c_int,
    message: *const c_char,
) -> c_int {
    // SAFETY: the header's contract.
    remember(if message.is_null() { c"" } else { unsafe { CStr::from_ptr(message) } }.into());
    status
}
