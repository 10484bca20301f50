//! Fills on several threads that give the values of one.
//!
//! The threads are new, so that this works in the child of a fork. All have ended when a fill
//! returns, and only then does Python look at a Ctrl-C.

use std::sync::{Mutex, OnceLock};
use std::thread;

use simd_normal::Sampler;

use crate::refusal::Outcome;

/// The count of workers that stands for as many as the process has cores.
pub(crate) const EVERY_CORE: usize = 0;
/// A smaller part is filled before a thread would have started.
const PART_BYTES: usize = 1 << 20;

/// Calls `fill(sampler, start, part)` for parts of `out`, side by side, and gives the first
/// refusal.
///
/// A part is a multiple of `unit` elements, and gets a copy of the sampler that `skip` has
/// moved to its start.
#[inline(always)]
pub(crate) fn in_parts<T: Send>(
    sampler: &mut Sampler,
    out: &mut [T],
    unit: usize,
    workers: usize,
    skip: impl Fn(&mut Sampler, usize),
    fill: impl Fn(&mut Sampler, usize, &mut [T]) -> Outcome + Sync,
) -> Outcome {
    if workers == 1 || size_of_val(out) / PART_BYTES <= 1 {
        return fill(sampler, 0, out);
    }
    on_threads(sampler, out, unit, workers, skip, fill)
}

#[cold]
fn on_threads<T: Send>(
    sampler: &mut Sampler,
    mut out: &mut [T],
    unit: usize,
    workers: usize,
    skip: impl Fn(&mut Sampler, usize),
    fill: impl Fn(&mut Sampler, usize, &mut [T]) -> Outcome + Sync,
) -> Outcome {
    let most = size_of_val(out) / PART_BYTES;
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    let parts = most.min(if workers == EVERY_CORE { cores() } else { workers });
    let (len, mut start) = (out.len().div_ceil(parts).next_multiple_of(unit), 0);
    let (waiting, refusal) = (Mutex::new(Vec::new()), OnceLock::new());
    let fill = |sampler: &mut Sampler, start, part: &mut [T]| {
        _ = fill(sampler, start, part).map_err(|first| refusal.set(first));
    };
    let fill_one = || {
        let task = waiting.lock().ok().and_then(|mut tasks| tasks.pop());
        if let Some((mut own, start, part)) = task {
            fill(&mut own, start, part);
        }
    };
    thread::scope(|scope| {
        while out.len() > len {
            let part = out.split_off_mut(..len).expect("it is longer");
            waiting.lock().expect("no holder panics").push((sampler.clone(), start, part));
            if thread::Builder::new().spawn_scoped(scope, fill_one).is_err() {
                fill_one();
            }
            skip(sampler, len);
            start += len;
        }
        fill(sampler, start, out);
    });
    refusal.into_inner().map_or(Ok(()), Err)
}
