//! Factoring matrices and multiplying by them, with the same bits on every machine.
//! `docs/matrices.md` follows a matrix through these files.

mod cholesky;
pub(crate) mod factor;
pub(crate) mod given;
pub(crate) mod lower;
pub(crate) mod memory;
mod pivoted;
pub(crate) mod planar;
pub(crate) mod precision;
pub(crate) mod product;
mod repair;
mod rule;
pub(crate) mod small;
mod spectrum;

use crate::backend::Engine;
use crate::simd::{Job, Register};

/// Runs plain loops that the compiler may vectorise for the back end. That changes no bit.
#[inline(always)]
fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    struct Plain<W>(W);

    impl<T, W: FnOnce() -> T> Job for Plain<W> {
        type Output = T;
        const MAY_FUSE: bool = false;

        #[inline(always)]
        fn run<R: Register>(self, _: R) -> T {
            self.0()
        }
    }
    Engine::chosen().run(Plain(work))
}
