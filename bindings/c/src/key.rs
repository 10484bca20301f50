//! Keys, and their fills.

use std::ffi::{c_int, c_void};

use simd_normal::{Float, Key, Normal, Uniform};

use crate::pointer::{array, buffer, give, shared};
use crate::sampler::{self, SamplerHandle};
use crate::status::{Failure, Outcome, Status, guarded};

/// A name for some noise, such as "seed 42, time step 7, particle 1000". It has no state and
/// nothing to free, and its parts mean the same in every release and language.
///
/// A key that is used twice gives the same noise twice: take a child for each use.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct KeyValue {
    pub parts: [u32; 5],
}

impl KeyValue {
    fn of(key: Key) -> Self {
        Self { parts: key.to_parts() }
    }

    fn key(self) -> Key {
        Key::from_parts(self.parts)
    }
}

#[derive(Clone, Copy)]
enum Wanted<F> {
    Normal(F, F),
    Uniform(F, F),
}

#[cold]
fn bad_length(len: usize, count: usize) -> Failure {
    Status::SimdNormalBadLength.because(match len.is_multiple_of(count) {
        true => format!("buf asks for {} values from one key, which has only 2^30", len / count),
        false => {
            format!("buf has length {len}, which is not a multiple of the number of ids, {count}")
        }
    })
}

/// Fills from the key, or from its children if there are `ids`.
#[inline(always)]
unsafe fn fill<F: Float>(
    key: KeyValue,
    ids: Option<(*const u64, usize)>,
    buf: *mut F,
    len: usize,
    wanted: Wanted<F>,
) -> Outcome {
    match wanted {
        Wanted::Normal(mu, sigma) => drop(Normal::new(mu, sigma)?),
        Wanted::Uniform(low, high) => drop(Uniform::new(low, high)?),
    }
    let count = ids.map_or(1, |(_, count)| count);
    if !len.is_multiple_of(count) || len > Key::MAX_LEN && len / count > Key::MAX_LEN {
        return Err(bad_length(len, count));
    }
    // SAFETY: the header's contract.
    let (ids, buf) = unsafe {
        (ids.map(|(ids, _)| array("ids", ids, count)).transpose()?, buffer("buf", buf, len)?)
    };
    match (ids, wanted) {
        (None, Wanted::Normal(mu, sigma)) => key.key().fill_normal(buf, mu, sigma),
        (None, Wanted::Uniform(low, high)) => key.key().fill_uniform(buf, low, high),
        (Some(ids), Wanted::Normal(mu, sigma)) => {
            key.key().children(ids).fill_normal(buf, mu, sigma)
        }
        (Some(ids), Wanted::Uniform(low, high)) => {
            key.key().children(ids).fill_uniform(buf, low, high)
        }
    }
    Ok(())
}

/// The key for `seed`.
#[unsafe(no_mangle)]
pub extern "C" fn simd_normal_key_new(seed: u64) -> KeyValue {
    KeyValue::of(Key::new(seed))
}

/// The key for `id` under this one: for a time step, a particle or a path. Children can have
/// children, and different keys give independent values.
#[unsafe(no_mangle)]
pub extern "C" fn simd_normal_key_child(key: KeyValue, id: u64) -> KeyValue {
    KeyValue::of(key.key().child(id))
}

/// The sampler that a key seeds, for the other distributions. Never NULL; free it with
/// simd_normal_free.
#[unsafe(no_mangle)]
pub extern "C" fn simd_normal_key_sampler(key: KeyValue) -> *mut SamplerHandle {
    sampler::new(key.key().sampler())
}

twins!(
    /// Fills `buf` with the key's normal samples, by the ziggurat. A shorter fill gives the start of
    /// a longer one. `len` is at most 2^30.
    pub unsafe extern "C" fn simd_normal_key_fill_normal(
        key: KeyValue,
        buf: *mut F,
        len: usize,
        mu: F,
        sigma: F,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe { fill(key, None, buf, len, Wanted::Normal(mu, sigma)) })
    }

    /// As simd_normal_key_fill_normal_f64, for uniform samples on [low, high).
    pub unsafe extern "C" fn simd_normal_key_fill_uniform(
        key: KeyValue,
        buf: *mut F,
        len: usize,
        low: F,
        high: F,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe { fill(key, None, buf, len, Wanted::Uniform(low, high)) })
    }

    /// Cuts `buf` into `count` equal parts, and fills each as the child for its id would. With few
    /// values for each id, this is several times as fast as a child at a time.
    pub unsafe extern "C" fn simd_normal_key_children_fill_normal(
        key: KeyValue,
        ids: *const u64,
        count: usize,
        buf: *mut F,
        len: usize,
        mu: F,
        sigma: F,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe { fill(key, Some((ids, count)), buf, len, Wanted::Normal(mu, sigma)) })
    }

    /// As simd_normal_key_children_fill_normal_f64, for uniform samples on [low, high).
    pub unsafe extern "C" fn simd_normal_key_children_fill_uniform(
        key: KeyValue,
        ids: *const u64,
        count: usize,
        buf: *mut F,
        len: usize,
        low: F,
        high: F,
    ) -> c_int {
        // SAFETY: the header's contract.
        guarded(|| unsafe { fill(key, Some((ids, count)), buf, len, Wanted::Uniform(low, high)) })
    }
);

/// The fills above, for the Fortran module, where a pure procedure that writes cannot return
/// a value. `which` is the sum of 1 for float, 2 for uniform and 4 for children.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simd_normal_key_fill_for_fortran(
    key: *const KeyValue,
    ids: *const u64,
    count: usize,
    buf: *mut c_void,
    len: usize,
    a: f64,
    b: f64,
    which: c_int,
    status: *mut c_int,
) {
    let ids = (which & 4 != 0).then_some((ids, count));
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        let key = *shared("key", key)?;
        give(status, || {
            Ok(guarded(|| match which & 3 {
                0 => fill(key, ids, buf.cast(), len, Wanted::Normal(a, b)),
                1 => fill(key, ids, buf.cast(), len, Wanted::Normal(a as f32, b as f32)),
                2 => fill(key, ids, buf.cast(), len, Wanted::Uniform(a, b)),
                _ => fill(key, ids, buf.cast(), len, Wanted::Uniform(a as f32, b as f32)),
            }))
        })
    });
}
