//! The ids of many children.

use core::ops::Range;

/// The ids of a range are written out this many at a time.
const RUN: usize = 256;

/// The ids that [`Key::children`](crate::Key::children) takes.
///
/// A range of `u64` turns into this by itself, and so does a reference to a slice, an array or a
/// vector of them. There is no need to name it.
#[derive(Clone, Copy, Debug)]
pub struct Ids<'a>(List<'a>);

#[derive(Clone, Copy, Debug)]
enum List<'a> {
    Each(&'a [u64]),
    Range { start: u64, len: u64 },
}

// There is only one type of id, so that literals such as `&[1, 2]` and `0..10` need no suffix.
// With a second they would be `i32`, and `0..1 << 40` would no longer compile.
impl<'a, T: AsRef<[u64]> + ?Sized> From<&'a T> for Ids<'a> {
    #[inline]
    fn from(ids: &'a T) -> Self {
        Self(List::Each(ids.as_ref()))
    }
}

impl From<Range<u64>> for Ids<'_> {
    #[inline]
    fn from(ids: Range<u64>) -> Self {
        Self(List::Range { start: ids.start, len: ids.end.saturating_sub(ids.start) })
    }
}

impl Ids<'_> {
    #[inline]
    pub(super) fn len(self) -> u64 {
        match self.0 {
            List::Each(ids) => ids.len() as u64,
            List::Range { len, .. } => len,
        }
    }

    /// Calls `work` with slices that make up the ids, in order.
    #[inline]
    pub(super) fn for_each_run(self, mut work: impl FnMut(&[u64])) {
        match self.0 {
            List::Each(ids) => work(ids),
            List::Range { start, len } => {
                let mut run = [0; RUN];
                for done in (0..len).step_by(RUN) {
                    let run = &mut run[..(len - done).min(RUN as u64) as usize];
                    run.iter_mut().enumerate().for_each(|(at, id)| *id = start + done + at as u64);
                    work(run);
                }
            }
        }
    }
}
