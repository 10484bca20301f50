//! How parameters for each element repeat in a buffer that is longer than they are.

use simd_normal::{Elementwise, Float};

use crate::status::{Outcome, Status};

/// An `Elementwise`, with the lengths of buffer that it takes.
#[derive(Clone, Copy)]
pub(crate) struct Repeats<'a, F> {
    pub(crate) distribution: Elementwise<'a, F>,
    /// The elements in a sample, unless all its parameters are numbers.
    len: Option<usize>,
    cycled: bool,
}

impl<'a, F: Float> Repeats<'a, F> {
    /// For parameters of these lengths, which the crate has found to agree.
    #[inline]
    pub(crate) fn once(
        distribution: Elementwise<'a, F>,
        lengths: impl IntoIterator<Item = usize>,
    ) -> Self {
        Self { distribution, len: lengths.into_iter().find(|&len| len != 1), cycled: false }
    }

    #[inline]
    pub(crate) fn dimension(&self) -> usize {
        self.len.unwrap_or(1)
    }

    #[inline]
    pub(crate) fn cycled(self) -> Self {
        Self { distribution: self.distribution.cycled(), cycled: true, ..self }
    }

    #[inline]
    pub(crate) fn repeat_each(self, count: usize) -> Outcome<Self> {
        let Some(len) = self.len else { return Ok(self) };
        if len.saturating_mul(count) > isize::MAX as usize / size_of::<F>() {
            let reason =
                format!("repeat_each is {count}, so a sample of {len} elements would overflow");
            return Err(Status::SimdNormalBadLength.because(reason));
        }
        Ok(Self {
            distribution: self.distribution.repeat_each(count),
            len: Some(len * count),
            ..self
        })
    }

    /// Refuses a buffer that the crate would panic on.
    #[inline]
    pub(crate) fn check(&self, len: usize) -> Outcome {
        match self.len {
            Some(own @ 1..) if len > own && !self.cycled => Err(Status::SimdNormalBadLength.because(format!(
                "buf has length {len}, but the parameters are for {own} elements: ask for `cycled` to \
                 start them again when they end, or for `repeat_each` to give each to several neighbours"
            ))),
            _ => check_whole(len, self.dimension()),
        }
    }
}

/// Refuses a buffer that does not hold a whole number of samples.
#[inline]
pub(crate) fn check_whole(len: usize, dimension: usize) -> Outcome {
    if len.is_multiple_of(dimension) {
        return Ok(());
    }
    Err(Status::SimdNormalBadLength.because(format!(
        "buf has length {len}, which is not a multiple of the dimension {dimension}"
    )))
}
