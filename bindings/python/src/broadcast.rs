//! Broadcasting: the parameters of a run of elements, as numbers or slices.
//!
//! Whatever needs a cast or a copy passes through a small buffer, so a fill makes no
//! temporary of the output's size.

use std::ops::Range;

use simd_normal::Parameter;

use crate::array::Memory;
use crate::kind::{PASS, Parameters, Real};

/// A last axis this long is worth taking row by row, so that nothing need be copied.
const LONG_ROW: usize = 128;

/// The shape that `shapes` broadcast to, if there is one.
pub(crate) fn common_shape<'a>(
    shapes: impl Iterator<Item = &'a [isize]> + Clone,
) -> Option<Vec<isize>> {
    let mut common = vec![1; shapes.clone().map(<[_]>::len).max().unwrap_or(0)];
    for shape in shapes {
        for (common, &own) in common.iter_mut().rev().zip(shape.iter().rev()) {
            if *common == 1 {
                *common = own;
            } else if own != 1 && own != *common {
                return None;
            }
        }
    }
    Some(common)
}

/// Where a parameter's values come from.
#[derive(Clone)]
pub(crate) enum Source<'a> {
    Number(f64),
    /// With a stride for each of its axes, which is 0 where the length is 1.
    Strided {
        memory: Memory<'a>,
        strides: Vec<isize>,
        complex: bool,
    },
}

impl<'a> Source<'a> {
    /// A single value is a number, unless it is complex and not 0.
    pub(crate) fn new(
        memory: Memory<'a>,
        shape: &[isize],
        strides: &[isize],
        complex: bool,
    ) -> Self {
        if shape.iter().all(|&len| len == 1) {
            let mut parts = Vec::new();
            memory.read(0, memory.size(), 1 + usize::from(complex), &mut parts, |part| part);
            match parts[..] {
                [value] => return Self::Number(value),
                [0.0, 0.0] => return Self::Number(0.0),
                _ => {}
            }
        }
        let strides =
            shape.iter().zip(strides).map(|(&len, &stride)| if len == 1 { 0 } else { stride });
        Self::Strided { memory, strides: strides.collect(), complex }
    }
}

#[derive(Clone, Copy)]
struct Axis {
    len: usize,
    strides: Parameters<isize>,
}

/// Parameters that have been broadcast to one shape.
pub(crate) struct Walk<'a> {
    sources: &'a [Source<'a>],
    /// The fastest first, and at least one. Those that continue one another are joined.
    axes: Vec<Axis>,
    /// What each parameter is multiplied by.
    pub(crate) gains: Parameters<f64>,
}

impl<'a> Walk<'a> {
    /// The sources must broadcast to `shape`. With `pairs`, each element is two that follow
    /// one another. With `fortran`, the first axis is the fastest.
    pub(crate) fn new(
        shape: &[isize],
        pairs: bool,
        fortran: bool,
        sources: &'a [Source<'a>],
    ) -> Self {
        let axis = |len: isize, from_last: Option<usize>| {
            let stride = |source: &Source| match (source, from_last) {
                (Source::Strided { strides, .. }, Some(at)) => {
                    strides.iter().rev().nth(at).copied()
                }
                (Source::Strided { memory, complex: true, .. }, None) => Some(memory.size()),
                _ => None,
            };
            let strides = [0, 1, 2, 3].map(|at| sources.get(at).and_then(stride).unwrap_or(0));
            Axis { len: len as usize, strides }
        };
        let rank = shape.len();
        let in_order = (0..rank).map(|at| if fortran { rank - 1 - at } else { at });
        let all = pairs
            .then(|| axis(2, None))
            .into_iter()
            .chain(in_order.map(|at| axis(shape[rank - 1 - at], Some(at))));
        let mut axes = vec![Axis { len: 1, strides: [0; 4] }];
        for next in all.filter(|each| each.len != 1) {
            let last = axes.last_mut().expect("there is one");
            if last.len == 1 {
                *last = next;
            } else if last.strides.map(|stride| stride * last.len as isize) == next.strides {
                last.len *= next.len;
            } else {
                axes.push(next);
            }
        }
        Self { sources, axes, gains: [1.0; 4] }
    }

    pub(crate) fn len(&self) -> usize {
        self.axes.iter().map(|axis| axis.len).product()
    }

    /// The parameters, if they are the same for all elements.
    pub(crate) fn numbers(&self) -> Option<Parameters<f64>> {
        let mut numbers = [0.0; 4];
        for (at, source) in self.sources.iter().enumerate() {
            let Source::Number(number) = source else { return None };
            numbers[at] = number * self.gains[at];
        }
        Some(numbers)
    }

    /// Calls `work` with each piece of `range` and its parameters, until it fails.
    pub(crate) fn try_pieces<F: Real, E>(
        &self,
        range: Range<usize>,
        mut work: impl FnMut(Range<usize>, Parameters<Parameter<F>>) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut buffers, row): (Parameters<Vec<F>>, _) = (Default::default(), self.axes[0].len);
        let mut start = range.start;
        while start < range.end {
            let most = if row >= LONG_ROW { PASS.min(row - start % row) } else { PASS };
            let (piece, mut at) = (start..range.end.min(start + most), 0..);
            start = piece.end;
            let parameters = buffers
                .each_mut()
                .map(|buffer| self.parameter(at.next().unwrap_or(0), &piece, buffer));
            work(piece, parameters)?;
        }
        Ok(())
    }

    /// The first parameter of every element.
    pub(crate) fn collect(&self) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.len());
        let Ok(()) = self.try_pieces::<f64, std::convert::Infallible>(
            0..self.len(),
            |piece, [first, ..]| {
                match first {
                    Parameter::All(value) => values.resize(piece.end, value),
                    Parameter::Each(each) => values.extend(each),
                }
                Ok(())
            },
        );
        values
    }

    fn offset(&self, which: usize, mut element: usize) -> isize {
        let along = |axis: &Axis| {
            let index = element % axis.len;
            element /= axis.len;
            index as isize * axis.strides[which]
        };
        self.axes.iter().map(along).sum()
    }

    fn parameter<'b, F: Real>(
        &'b self,
        which: usize,
        piece: &Range<usize>,
        buffer: &'b mut Vec<F>,
    ) -> Parameter<'b, F> {
        let (gain, Axis { len: row, strides }) = (self.gains[which], self.axes[0]);
        let (convert, stride) = (move |value: f64| F::of(value * gain), strides[which]);
        let memory = match self.sources.get(which) {
            None => return Parameter::All(F::default()),
            Some(&Source::Number(number)) => return Parameter::All(convert(number)),
            Some(Source::Strided { memory, .. }) => memory,
        };
        buffer.clear();
        if piece.start % row + piece.len() <= row {
            let offset = self.offset(which, piece.start);
            if stride == 0 {
                memory.read(offset, 0, 1, buffer, convert);
                return Parameter::All(buffer[0]);
            }
            if let Some(values) = memory.slice(offset, stride, piece.len()).filter(|_| gain == 1.0)
            {
                return Parameter::Each(values);
            }
        }
        // The values repeat after the slowest axis on which they change.
        let changing = self.axes.iter().rposition(|axis| axis.strides[which] != 0).unwrap_or(0);
        let period =
            self.axes[..=changing].iter().map(|axis| axis.len).product::<usize>().min(piece.len());
        buffer.reserve(piece.len());
        while buffer.len() < period {
            let element = piece.start + buffer.len();
            let len = (row - element % row).min(period - buffer.len());
            memory.read(self.offset(which, element), stride, len, buffer, convert);
        }
        while buffer.len() < piece.len() {
            buffer.extend_from_within(..buffer.len().min(piece.len() - buffer.len()));
        }
        Parameter::Each(buffer)
    }
}
