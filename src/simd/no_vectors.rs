//! `Portable` on a target without vectors: plain floats, unfused.

use super::Job;
use super::scalar::Scalar;

pub(crate) const FUSED: bool = false;

#[inline(never)]
pub(crate) fn run<J: Job>(job: J) -> J::Output {
    job.run(Scalar::<FUSED>(0))
}
