//! Many children of one key, which fill one buffer.

use core::fmt;

use super::{Ids, check_len, normal, uniform};
use crate::backend::Engine;
use crate::error::Cause;
use crate::kernels::keyed::{Output, SHORT_BYTES, Siblings};
use crate::philox::Address;
use crate::{Backend, Error, Float};

/// With fewer ids than this, most lanes would be wasted on padding.
const FEW_IDS: usize = 10;

/// Some children of a key, as [`Key::children`](crate::Key::children) gives them.
///
/// A fill cuts its buffer into one equal part for each id, in order. Each part gets exactly what
/// [`Key::child`](crate::Key::child) of that id would give it.
///
/// ```
/// use simd_normal::Key;
///
/// // 1,000 paths of 12 steps.
/// let mut paths = vec![0.0; 1000 * 12];
/// Key::new(42).children(0..1000).fill_normal(&mut paths, 0.0, 1.0);
///
/// let mut last = [0.0; 12];
/// Key::new(42).child(999).fill_normal(&mut last, 0.0, 1.0);
/// assert!(paths.ends_with(&last));
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Children<'a> {
    lineage: [u32; 3],
    ids: Ids<'a>,
    engine: Engine,
}

impl<'a> Children<'a> {
    #[inline]
    pub(super) fn new(lineage: [u32; 3], ids: Ids<'a>) -> Self {
        Self { lineage, ids, engine: Engine::chosen() }
    }

    /// The same children, computed on `backend`. That changes no value.
    ///
    /// # Errors
    ///
    /// If `backend` is not [available](Backend::available) on this CPU.
    pub fn with_backend(self, backend: Backend) -> Result<Self, Error> {
        Ok(Self { engine: Engine::of(backend).ok_or(Cause::Unavailable(backend))?, ..self })
    }

    /// [`Key::fill_normal`](crate::Key::fill_normal) for each child.
    ///
    /// # Panics
    ///
    /// As that does, and if the number of ids does not divide the length of `buf`. Either
    /// happens before `buf` changes.
    #[inline]
    #[track_caller]
    pub fn fill_normal<F: Float>(self, buf: &mut [F], mu: F, sigma: F) {
        self.fill(buf, &normal(mu, sigma));
    }

    /// [`Key::fill_uniform`](crate::Key::fill_uniform) for each child.
    ///
    /// # Panics
    ///
    /// As that does, and if the number of ids does not divide the length of `buf`. Either
    /// happens before `buf` changes.
    #[inline]
    #[track_caller]
    pub fn fill_uniform<F: Float>(self, buf: &mut [F], low: F, high: F) {
        self.fill(buf, &uniform(low, high));
    }

    #[track_caller]
    fn fill<F: Float>(self, mut buf: &mut [F], output: &Output<F>) {
        let (Self { lineage, ids, engine }, total, count) = (self, buf.len(), self.ids.len());
        assert!(
            (total as u64).is_multiple_of(count),
            "buf has length {total}, which is not a multiple of the number of ids, {count}"
        );
        if total == 0 {
            return;
        }
        let len = total / count as usize;
        check_len(len);
        ids.for_each_run(|ids| {
            let out = buf.split_off_mut(..ids.len() * len).expect("the ids divide it");
            if ids.len() >= FEW_IDS && len * size_of::<F>() <= SHORT_BYTES {
                return F::fill_siblings(engine, Siblings { lineage, ids, len, output, out });
            }
            for (&id, part) in ids.iter().zip(out.chunks_mut(len)) {
                F::fill_key(engine, &Address { lineage, id }, output, part);
            }
        });
    }
}

impl fmt::Debug for Children<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (ids, backend) = (&self.ids, &self.engine.backend());
        f.debug_struct("Children")
            .field("ids", ids)
            .field("backend", backend)
            .finish_non_exhaustive()
    }
}
