//! The known-answer test without a test harness, which wasm does not have.

#[path = "../../../tests/common/calls.rs"]
mod calls;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../../tests/common/cases.rs"]
mod cases;
mod lengths;
#[path = "../../../tests/common/pins.rs"]
mod pins;

pub use lengths::sweep;
pub use pins::{listing, verify};

/// The number of back ends that were checked. A mismatch panics.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
pub extern "C" fn verified_back_ends() -> usize {
    verify().len()
}
