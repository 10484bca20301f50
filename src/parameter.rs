//! A parameter that may differ from element to element.

use core::ops::Range;

use bytemuck::{Pod, cast, cast_slice};

/// A parameter of an [`Elementwise`](crate::Elementwise) distribution.
///
/// It is one number for all elements, or a slice with a number for each. You can pass a number,
/// or a reference to a slice, an array or a vector, and it is converted. Name this type only if
/// your program chooses between a number and a slice at run time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parameter<'a, F> {
    /// The same for all elements.
    All(F),
    /// A value for each element.
    Each(&'a [F]),
}

impl<F: Copy> Parameter<'_, F> {
    pub(crate) fn len(self) -> Option<usize> {
        match self {
            Self::All(_) => None,
            Self::Each(values) => Some(values.len()),
        }
    }

    #[inline(always)]
    pub(crate) fn at(self, index: usize) -> F {
        match self {
            Self::All(value) => value,
            Self::Each(values) => values[index],
        }
    }

    /// The parameter of the elements in `range`.
    #[inline(always)]
    pub(crate) fn of(self, range: Range<usize>) -> Self {
        match self {
            Self::All(_) => self,
            Self::Each(values) => Self::Each(&values[range]),
        }
    }
}

impl<'a, F: Pod> Parameter<'a, F> {
    /// The same parameter, where `G` is another name for `F`.
    #[inline(always)]
    pub(crate) fn cast<G: Pod>(self) -> Parameter<'a, G> {
        match self {
            Self::All(value) => Parameter::All(cast(value)),
            Self::Each(values) => Parameter::Each(cast_slice(values)),
        }
    }
}

impl<F: Pod + Into<f64>> Parameter<'_, F> {
    /// Writes the parameter of the elements from `cycle` on to `row`.
    #[inline(always)]
    pub(crate) fn widen_into(self, mut cycle: Cycle, row: &mut [f64]) {
        let values = match self {
            Self::All(value) => return row.fill(value.into()),
            Self::Each(values) => values,
        };
        let mut done = cycle.period.min(row.len());
        let mut rest = &mut row[..done];
        while !rest.is_empty() {
            let (range, run) = cycle.next_run(&mut rest);
            if size_of::<F>() == size_of::<f64>() {
                run.copy_from_slice(cast_slice(&values[range]));
            } else {
                run.iter_mut().zip(&values[range]).for_each(|(to, &from)| *to = from.into());
            }
        }
        // A short sample is repeated by doubling.
        while done < row.len() {
            row.copy_within(..done.min(row.len() - done), done);
            done *= 2;
        }
    }
}

/// Where a buffer lies among samples that follow one another.
#[derive(Clone, Copy)]
pub(crate) struct Cycle {
    /// The elements in a sample; `usize::MAX` if they are all alike.
    pub(crate) period: usize,
    /// The element that the buffer begins with.
    pub(crate) first: usize,
}

impl Cycle {
    /// The same, `len` elements later.
    #[inline]
    pub(crate) fn after(self, len: usize) -> Self {
        let first = self.first + len;
        Self { first: if first < self.period { first } else { first % self.period }, ..self }
    }

    /// Takes off `buf` as much as lies in one sample, and says which elements those are.
    #[inline(always)]
    pub(crate) fn next_run<'b, T>(&mut self, buf: &mut &'b mut [T]) -> (Range<usize>, &'b mut [T]) {
        let len = (self.period - self.first).min(buf.len());
        let (range, run) = (self.first..self.first + len, core::mem::take(buf).split_at_mut(len));
        (self.first, *buf) = (0, run.1);
        (range, run.0)
    }
}
