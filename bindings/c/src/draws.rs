//! Values one at a time. `inline.h` takes them, and calls here only for more.

use std::ffi::c_int;
use std::ptr::null;

use simd_normal::{Draws, Key, Sampler};

use crate::kept::{DistributionHandle, Kept, Real, Shared};
use crate::pointer::{exclusive, free, give, handle, shared};
use crate::sampler::SamplerHandle;
use crate::status::{Outcome, Status, guarded};

/// A source of single doubles, for simd_normal_draw_f64. Only the library makes one, and it is
/// larger than this. The values that wait lie from `next` up to `end`: a loop may read them
/// itself, and then move `next` past those that it used.
#[repr(C)]
pub struct DrawsF64 {
    pub next: *const f64,
    pub end: *const f64,
}

/// As simd_normal_draws_f64, for float.
#[repr(C)]
pub struct DrawsF32 {
    pub next: *const f32,
    pub end: *const f32,
}

/// What a pointer to either of those points to.
#[repr(C)]
struct Whole<F: 'static> {
    next: *const F,
    end: *const F,
    /// The first value that was lent. `draws` does not know that any have been used since.
    lent: *const F,
    draws: Draws<F, Shared<F>>,
    /// Holds what the distribution borrows.
    kept: Kept<F>,
}

impl<F: Real> Whole<F> {
    fn handle<T>(draws: Draws<F, Shared<F>>, kept: Kept<F>) -> *mut T {
        handle(Self { next: null(), end: null(), lent: null(), draws, kept }).cast()
    }

    fn used(&self) -> usize {
        (self.next.addr() - self.lent.addr()) / size_of::<F>()
    }

    fn refill(&mut self) {
        self.draws.draw_slice(self.used());
        let values = self.draws.peek_slice().as_ptr_range();
        (self.lent, self.next, self.end) = (values.start, values.start, values.end);
    }

    /// A copy of `draws` that stands at `next`.
    fn caught_up(&self) -> Draws<F, Shared<F>> {
        let mut draws = self.draws.clone();
        draws.draw_slice(self.used());
        draws
    }

    fn copy<T>(&self) -> *mut T {
        Self::handle(self.caught_up(), self.kept.clone())
    }

    fn sampler(&self) -> *mut SamplerHandle {
        handle(SamplerHandle(self.caught_up().sampler()))
    }
}

/// The sampler that a hash of the position seeds, so that each leads to a stream of its own. The
/// next words would not do: they can wait unused while the position moves on. The leftovers'
/// values stay out of the hash, since their last bits differ between back ends.
fn unrelated(sampler: &Sampler) -> Outcome<Sampler> {
    // Format 1 has four words of state from byte 8, and then slots that begin with a tag and a length.
    let checkpoint = sampler.to_bytes();
    let (state, slots) = checkpoint[8..].split_at(32);
    let state = state.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word));
    let slots = slots.chunks_exact(130).map(|slot| u64::from(slot[0]) << 8 | u64::from(slot[1]));
    let key = state.chain(slots).fold(Key::new(0), Key::child);
    Ok(key.sampler().with_backend(sampler.backend())?)
}

fn new<F: Real, T>(sampler: &mut Sampler, distribution: &DistributionHandle) -> Outcome<*mut T> {
    let kept = distribution.typed::<F>()?;
    if kept.dimension == 0 {
        let reason = "distribution has dimension 0, so there is nothing to draw";
        return Err(Status::SimdNormalBadLength.because(reason));
    }
    let source = std::mem::replace(sampler, unrelated(sampler)?);
    Ok(Whole::handle(source.into_draws(kept.distribution.clone()), kept.clone()))
}

twins!(
    /// Draws that give the values of a fill from `distribution`, beginning where `sampler` stands.
    /// For vectors those are the elements in order. `sampler` moves to an unrelated stream, so it
    /// never repeats them, and either argument may be freed. Free the result with simd_normal_draws_free_f64.
    pub unsafe extern "C" fn simd_normal_draws_new(
        sampler: *mut SamplerHandle,
        distribution: *const DistributionHandle,
        result: *mut *mut DrawsF,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            give(result, || {
                let sampler = &mut exclusive("sampler", sampler)?.0;
                new::<F, _>(sampler, shared("distribution", distribution)?)
            })
        })
    }

    /// Makes sure that at least one value waits. Earlier pointers to values are then stale.
    pub unsafe extern "C" fn simd_normal_draws_refill(draws: *mut DrawsF) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe { exclusive("draws", draws.cast::<Whole<F>>()).map(Whole::refill) })
    }

    /// A copy, which repeats the values of `draws`.
    pub unsafe extern "C" fn simd_normal_draws_clone(
        draws: *const DrawsF,
        result: *mut *mut DrawsF,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            give(result, || shared("draws", draws.cast::<Whole<F>>()).map(Whole::copy))
        })
    }

    /// A new sampler: the one that a fill of as many values as have been drawn would have left.
    /// A vector that is begun counts as drawn. This is how to take a checkpoint, or to go on in their
    /// stream. It is a copy, so use either it or the draws from then on.
    pub unsafe extern "C" fn simd_normal_draws_sampler(
        draws: *const DrawsF,
        result: *mut *mut SamplerHandle,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe {
            give(result, || shared("draws", draws.cast::<Whole<F>>()).map(Whole::sampler))
        })
    }

    /// Frees draws. NULL is fine.
    pub unsafe extern "C" fn simd_normal_draws_free(draws: *mut DrawsF) {
        // SAFETY: the header's contract.
        unsafe { free(draws.cast::<Whole<F>>()) }
    }
);
