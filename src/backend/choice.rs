//! The back end of the whole process, which an environment variable can choose.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::ffi::OsStr;
use std::io::Write;
use std::{env, format, io};

use super::{Backend, Engine, FASTEST_FIRST};

const VARIABLE: &str = "SIMD_NORMAL_BACKEND";
const NOT_YET: u8 = u8::MAX;

/// A `Backend` as its number. A `OnceLock` could be left locked in the child of a `fork`.
static CHOSEN: AtomicU8 = AtomicU8::new(NOT_YET);

#[inline]
pub(super) fn engine() -> Engine {
    let number = CHOSEN.load(Relaxed);
    let chosen = FASTEST_FIRST.into_iter().find(|&backend| backend as u8 == number);
    chosen.and_then(Engine::of).unwrap_or_else(choose)
}

/// Of threads that come here together, the first to store its choice decides, and it alone warns.
#[cold]
#[inline(never)]
fn choose() -> Engine {
    let name = env::var_os(VARIABLE).unwrap_or_default();
    let wanted = if name.is_empty() { Ok(Engine::fastest()) } else { named(&name) };
    let backend = wanted.unwrap_or_else(|_| Engine::fastest()).backend();
    let is_first = CHOSEN.compare_exchange(NOT_YET, backend as u8, Relaxed, Relaxed).is_ok();
    if let (true, Err(problem)) = (is_first, wanted) {
        // One write keeps the lines of MPI ranks apart, and its failure is no reason to panic.
        let line = format!("simd-normal: {VARIABLE} is {name:?}, {problem}; using {backend}\n");
        _ = io::stderr().write_all(line.as_bytes());
    }
    engine()
}

fn named(name: &OsStr) -> Result<Engine, &'static str> {
    let is_named = |backend: &Backend| name.eq_ignore_ascii_case(backend.name());
    let backend = FASTEST_FIRST.into_iter().find(is_named);
    Engine::of(backend.ok_or("but must be avx512, avx2, portable or scalar")?)
        .ok_or("which this CPU lacks")
}
