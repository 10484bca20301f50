//! Writing each value of a slice several times in a row.

use crate::parameter::Cycle;
use crate::real::Real;
use crate::simd::{Job, Register};

/// Fills `row` with the elements from `cycle` on, of a sample in which each of `values` stands
/// `count` times.
pub(crate) struct RepeatEach<'a, F> {
    pub(crate) values: &'a [F],
    pub(crate) count: usize,
    pub(crate) cycle: Cycle,
    pub(crate) row: &'a mut [F],
}

impl<F: Real> Job for RepeatEach<'_, F> {
    type Output = ();
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, _: R) {
        let Self { values, count, mut cycle, mut row } = self;
        while !row.is_empty() {
            let (range, run) = cycle.next_run(&mut row);
            let (first, len) = (range.start / count, run.len());
            let (head, run) = run.split_at_mut((count - range.start % count).min(len));
            head.fill(values[first]);
            let values = &values[first + 1..];
            let done = match count {
                2 => in_arrays::<F, 2>(values, run),
                3 => in_arrays::<F, 3>(values, run),
                4 => in_arrays::<F, 4>(values, run),
                ..=8 => overlapping::<F, 8>(values, count, run),
                9..=16 => overlapping::<F, 16>(values, count, run),
                17..=32 => overlapping::<F, 32>(values, count, run),
                _ => 0,
            };
            for (group, &value) in run[done * count..].chunks_mut(count).zip(&values[done..]) {
                group.fill(value);
            }
        }
    }
}

/// Writes whole groups, and tells how many. The compiler finds the shuffles.
#[inline(always)]
fn in_arrays<F: Real, const COUNT: usize>(values: &[F], run: &mut [F]) -> usize {
    let groups = run.as_chunks_mut::<COUNT>().0;
    let values = &values[..groups.len()];
    for at in 0..groups.len() {
        groups[at] = [values[at]; COUNT];
    }
    groups.len()
}

/// The same by stores of a fixed width, whose excess the next group overwrites.
#[inline(always)]
fn overlapping<F: Real, const WIDTH: usize>(values: &[F], count: usize, run: &mut [F]) -> usize {
    let groups = run.len().saturating_sub(WIDTH) / count;
    for (at, &value) in values[..groups].iter().enumerate() {
        run[at * count..][..WIDTH].copy_from_slice(&[value; WIDTH]);
    }
    groups
}
