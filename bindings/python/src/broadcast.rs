//! Broadcasting: the parameters of a run of elements, as numbers or slices.
//!
//! Whatever needs a cast or a copy passes through a small buffer, so a fill makes no
//! temporary of the output's size.

use std::borrow::Cow;
use std::ops::Range;

use simd_normal::Parameter;

use crate::memory::Memory;
use crate::parameters::{PASS, Parameters, Real, inward};
use crate::refusal::{Refusal, reserved};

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

/// A parameter, as it is lent.
#[derive(Clone)]
pub(crate) struct Source<'a> {
    pub(crate) shape: &'a [isize],
    values: Held<'a>,
}

#[derive(Clone)]
enum Held<'a> {
    Number(f64),
    /// With a stride for each of its axes, which means nothing where the length is 1.
    Strided {
        memory: Memory<'a>,
        strides: Cow<'a, [isize]>,
        complex: bool,
    },
    /// Those that the result holds before it is filled.
    Out,
}

impl<'a> Source<'a> {
    pub(crate) fn number(number: f64) -> Self {
        Self { shape: &[], values: Held::Number(number) }
    }

    pub(crate) fn out(shape: &'a [isize]) -> Self {
        Self { shape, values: Held::Out }
    }

    /// Values in C's order.
    pub(crate) fn in_order(values: &'a [f64], shape: &'a [isize], complex: bool) -> Self {
        let (mut strides, mut stride) = (shape.to_vec(), 8 << usize::from(complex));
        strides.iter_mut().rev().for_each(|each| (*each, stride) = (stride, stride * *each));
        Self::new(Memory::of(values), shape, strides, complex)
    }

    /// A single value is a number, unless it is complex and not 0.
    pub(crate) fn new(
        memory: Memory<'a>,
        shape: &'a [isize],
        strides: impl Into<Cow<'a, [isize]>>,
        complex: bool,
    ) -> Self {
        if shape.iter().all(|&len| len == 1) {
            let mut parts = Vec::new();
            memory.read(0, memory.size(), 1 + usize::from(complex), &mut parts, |part| part);
            match parts[..] {
                [value] => return Self { shape, ..Self::number(value) },
                [0.0, 0.0] => return Self { shape, ..Self::number(0.0) },
                _ => {}
            }
        }
        Self { shape, values: Held::Strided { memory, strides: strides.into(), complex } }
    }

    /// Whether it broadcasts to `shape`.
    pub(crate) fn fits(&self, shape: &[isize]) -> bool {
        let mut pairs = self.shape.iter().rev().zip(shape.iter().rev());
        self.shape.len() <= shape.len() && pairs.all(|(&own, &len)| own == 1 || own == len)
    }
}

/// The parameters of all the elements of a result.
#[derive(Clone, Copy)]
pub(crate) enum Values<'a> {
    Same(&'a Parameters<f64>),
    Each(&'a Walk<'a>),
}

impl Values<'_> {
    /// Whether a parameter is the result itself.
    pub(crate) fn reads_out(self) -> bool {
        matches!(self, Self::Each(walk) if walk.reads_out())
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
    /// Whether to copy even what could be borrowed, so that no other thread can change it.
    pub(crate) copying: bool,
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
            let stride = |source: &Source| match (&source.values, from_last) {
                (Held::Strided { strides, .. }, Some(at)) => {
                    let (&len, &stride) = source.shape.iter().zip(&**strides).rev().nth(at)?;
                    (len != 1).then_some(stride)
                }
                (Held::Strided { memory, complex: true, .. }, None) => Some(memory.size()),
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
        Self { sources, axes, gains: [1.0; 4], copying: false }
    }

    pub(crate) fn len(&self) -> usize {
        self.axes.iter().map(|axis| axis.len).fold(1, usize::saturating_mul)
    }

    /// The parameters, if they are the same for all elements.
    pub(crate) fn numbers(&self) -> Option<Parameters<f64>> {
        let mut numbers = [0.0; 4];
        for (at, source) in self.sources.iter().enumerate() {
            let Held::Number(number) = source.values else { return None };
            numbers[at] = number * self.gains[at];
        }
        Some(numbers)
    }

    /// Whether any parameter is the result itself.
    pub(crate) fn reads_out(&self) -> bool {
        self.sources.iter().any(|source| matches!(source.values, Held::Out))
    }

    /// Calls `work` with each piece of `range` and its parameters, until it fails. No parameter
    /// may be the result itself.
    pub(crate) fn try_pieces<F: Real, E>(
        &self,
        range: Range<usize>,
        mut work: impl FnMut(Range<usize>, Parameters<Parameter<F>>) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut buffers, mut start): (Parameters<Vec<F>>, _) = (Default::default(), range.start);
        while start < range.end {
            let piece = self.piece(start..range.end);
            start = piece.end;
            work(piece.clone(), self.parameters(&piece, &[], &mut buffers))?;
        }
        Ok(())
    }

    /// The front of `range`, as far as is best taken at once.
    pub(crate) fn piece(&self, range: Range<usize>) -> Range<usize> {
        let row = self.axes[0].len;
        let most = if row >= LONG_ROW { PASS.min(row - range.start % row) } else { PASS };
        range.start..range.end.min(range.start + most)
    }

    /// The parameters of a piece, where the result holds `old`.
    pub(crate) fn parameters<'b, F: Real>(
        &'b self,
        piece: &Range<usize>,
        old: &[F],
        buffers: &'b mut Parameters<Vec<F>>,
    ) -> Parameters<Parameter<'b, F>> {
        let mut which = 0..;
        buffers
            .each_mut()
            .map(|buffer| self.parameter(which.next().unwrap_or(0), piece, old, buffer))
    }

    /// The first parameter of every element. It is borrowed if it lies side by side as `F`.
    pub(crate) fn values<F: Real>(&self) -> Result<Cow<'a, [F]>, Refusal> {
        if let (Held::Strided { memory, .. }, &[Axis { len: len @ 1.., strides }]) =
            (&self.sources[0].values, &self.axes[..])
            && let Some(values) = memory.slice(0, strides[0], len)
        {
            return Ok(Cow::Borrowed(values));
        }
        let mut values = reserved(self.len())?;
        self.try_pieces::<F, Refusal>(0..self.len(), |piece, [first, ..]| {
            match first {
                Parameter::All(value) => values.resize(piece.end, value),
                Parameter::Each(each) => values.extend(each),
            }
            Ok(())
        })?;
        Ok(Cow::Owned(values))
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
        old: &[F],
        buffer: &'b mut Vec<F>,
    ) -> Parameter<'b, F> {
        let (gain, Axis { len: row, strides }) = (self.gains[which], self.axes[0]);
        let (convert, stride) = (move |value: f64| inward(which, value * gain), strides[which]);
        buffer.clear();
        let memory = match self.sources.get(which).map(|source| &source.values) {
            None => return Parameter::All(F::default()),
            Some(&Held::Number(number)) => return Parameter::All(convert(number)),
            Some(Held::Strided { memory, .. }) => memory,
            Some(Held::Out) => {
                buffer.extend_from_slice(&old[..piece.len()]);
                return Parameter::Each(buffer);
            }
        };
        if piece.start % row + piece.len() <= row {
            let offset = self.offset(which, piece.start);
            if stride == 0 {
                memory.read(offset, 0, 1, buffer, convert);
                return Parameter::All(buffer[0]);
            }
            if let Some(values) =
                memory.slice(offset, stride, piece.len()).filter(|_| gain == 1.0 && !self.copying)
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
            let (offset, left) = (self.offset(which, element), period - buffer.len());
            match self.axes.get(1) {
                // A column: a value for each of many whole rows.
                Some(next) if stride == 0 && element.is_multiple_of(row) && left >= row => {
                    let rows = (next.len - element / row % next.len).min(left / row);
                    memory.read(offset, next.strides[which], rows, buffer, convert);
                    repeat_last(buffer, rows, row);
                }
                _ => memory.read(offset, stride, (row - element % row).min(left), buffer, convert),
            }
        }
        while buffer.len() < piece.len() {
            buffer.extend_from_within(..buffer.len().min(piece.len() - buffer.len()));
        }
        Parameter::Each(buffer)
    }
}

/// Makes each of the last `len` values stand `count` times.
fn repeat_last<F: Real>(buffer: &mut Vec<F>, len: usize, count: usize) {
    /// Each store writes so many values, and the next overwrites those that are too many.
    const WIDTH: usize = 4;
    let (start, end) = (buffer.len() - len, buffer.len() + len * (count - 1));
    buffer.resize(end + WIDTH + len, F::default());
    buffer.copy_within(start..start + len, end + WIDTH);
    let (to, from) = buffer[start..].split_at_mut(len * count + WIDTH);
    for (at, &value) in from.iter().enumerate() {
        match count {
            ..=WIDTH => to[at * count..][..WIDTH].fill(value),
            _ => to[at * count..][..count].fill(value),
        }
    }
    buffer.truncate(end);
}
