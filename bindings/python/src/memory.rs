//! Reading the numbers of an array, whatever their type, strides and byte order.

#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ops::Range;
use std::slice;

use half::{bf16, f16};

use crate::array::{Element, Layout};

/// The offsets from its first element that an array's bytes lie within.
fn span(layout: &Layout<'_>) -> Range<isize> {
    if layout.shape.contains(&0) {
        return 0..0;
    }
    let mut span = 0..layout.element.size() as isize;
    for (len, stride) in layout.shape.iter().zip(layout.strides) {
        *if *stride < 0 { &mut span.start } else { &mut span.end } += (len - 1) * stride;
    }
    span
}

/// Whether two arrays may have a byte in common.
pub(crate) fn overlap(a: &Layout<'_>, b: &Layout<'_>) -> bool {
    let [[start, end], [other_start, other_end]] = [a, b].map(|each| {
        let span = span(each);
        [span.start, span.end].map(|at| each.data.wrapping_offset(at))
    });
    start.max(other_start) < end.min(other_end)
}

/// Real numbers at offsets in bytes from a first one, to be read without the GIL.
#[derive(Clone)]
pub(crate) struct Memory<'a> {
    first: *const u8,
    /// The offsets that the array's bytes lie within.
    span: Range<isize>,
    element: Element,
    swapped: bool,
    owner: PhantomData<&'a [u8]>,
}

// SAFETY: it only reads, as a shared slice would.
unsafe impl Sync for Memory<'_> {}

/// A float that an array can hold.
pub(crate) trait Stored: Copy {
    const ELEMENT: Element;
}

impl Stored for f32 {
    const ELEMENT: Element = Element::Single;
}

impl Stored for f64 {
    const ELEMENT: Element = Element::Double;
}

impl<'a> Memory<'a> {
    /// The numbers of an array. A complex element is two.
    ///
    /// # Safety
    ///
    /// `layout` must be true for `'a`, and nothing may write to those numbers while they are read.
    pub(crate) unsafe fn new(layout: &Layout<'a>) -> Self {
        let (first, span, element) =
            (layout.data.cast_const(), span(layout), layout.element.real());
        Self { first, span, element, swapped: layout.swapped, owner: PhantomData }
    }

    pub(crate) fn of(values: &'a [f64]) -> Self {
        let (first, span) = (values.as_ptr().cast(), 0..size_of_val(values) as isize);
        Self { first, span, element: Element::Double, swapped: false, owner: PhantomData }
    }

    /// The bytes in a number.
    pub(crate) fn size(&self) -> isize {
        self.element.size() as isize
    }

    /// The address of the first of `len` numbers, at least one, that lie `stride` apart.
    fn run(&self, offset: isize, stride: isize, len: usize) -> *const u8 {
        let within = |at: isize| self.span.start <= at && at <= self.span.end - self.size();
        let last = (len as isize - 1).checked_mul(stride).and_then(|far| far.checked_add(offset));
        assert!(within(offset) && last.is_some_and(within));
        self.first.wrapping_offset(offset)
    }

    /// Such a run, if it is a slice of `F`.
    pub(crate) fn slice<F: Stored>(
        &self,
        offset: isize,
        stride: isize,
        len: usize,
    ) -> Option<&'a [F]> {
        let start = self.run(offset, stride, len).cast::<F>();
        let fits = self.element == F::ELEMENT
            && !self.swapped
            && stride == self.size()
            && start.is_aligned();
        // SAFETY: the run lies within the array and has the layout of a slice, and `new`'s caller
        // sees that nothing writes to it.
        fits.then(|| unsafe { slice::from_raw_parts(start, len) })
    }

    /// Appends `convert` of each number in such a run to `to`.
    pub(crate) fn read<T>(
        &self,
        offset: isize,
        stride: isize,
        len: usize,
        to: &mut Vec<T>,
        convert: impl Fn(f64) -> T,
    ) {
        let (start, swapped) = (self.run(offset, stride, len), self.swapped);
        macro_rules! each {
            ($type:ty) => {
                each!($type, |number| number as f64)
            };
            ($type:ty, $widen:expr) => {
                to.extend((0..len as isize).map(|i| {
                    let at = start.wrapping_offset(i * stride).cast::<[u8; size_of::<$type>()]>();
                    // SAFETY: the run lies within the array, and bytes need no alignment.
                    let mut bytes = unsafe { *at };
                    if swapped {
                        bytes.reverse();
                    }
                    convert($widen(<$type>::from_ne_bytes(bytes)))
                }))
            };
        }
        match self.element {
            Element::Double | Element::ComplexDouble => each!(f64, f64::from),
            Element::Single | Element::ComplexSingle => each!(f32),
            Element::Half => each!(f16, f64::from),
            Element::Brain => each!(bf16, f64::from),
            Element::Bool => each!(u8, |byte| f64::from(byte != 0)),
            Element::Signed(1) => each!(i8),
            Element::Signed(2) => each!(i16),
            Element::Signed(4) => each!(i32),
            Element::Signed(_) => each!(i64),
            Element::Unsigned(1) => each!(u8),
            Element::Unsigned(2) => each!(u16),
            Element::Unsigned(4) => each!(u32),
            Element::Unsigned(_) => each!(u64),
        }
    }
}
