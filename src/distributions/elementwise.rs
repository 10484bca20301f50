//! Distributions with parameters for each element.
//!
//! A distribution that has this form implements [`Family`] in its own file, and has its
//! constructor there.

use core::fmt;
use core::mem::MaybeUninit;

use bytemuck::cast_slice_mut;

use super::{Distribution, Recipe, Takes};
use crate::error::{Cause, or_panic};
use crate::kernels::repeat::RepeatEach;
use crate::parameter::{Cycle, Parameter};
use crate::position::Position;
use crate::simd::scratch;
use crate::{Error, Float, Method};

/// The most parameters that a family has.
pub(super) const MOST_PARAMETERS: usize = 4;
/// The stack that repeated parameters are written to.
const REPEATED_BYTES: usize = 16 << 10;

/// A kind of distribution with `N` parameters, which may differ from element to element.
pub(super) trait Family<F: Float, const N: usize> {
    /// That of its constructor. It tells families apart in `==` and `Debug`.
    const NAME: &str;
    const PARAMETERS: &[&str; N];
    /// Valid parameters. One of them stands in for a slice that is empty.
    const STAND_INS: [f64; N];
    const TAKES: Takes;
    /// Whether its standard values are normals, by any [`Method`].
    const HAS_METHODS: bool = false;

    /// The check of one element.
    fn check(values: [F; N]) -> Result<(), Error>;

    /// Whether every element is sure to pass, found out faster than by checking each. By default
    /// it checks the corners of the extremes, which is enough for up to two parameters whose valid
    /// values are a convex set.
    #[inline(always)]
    fn surely_valid(elements: &Elements<F>) -> bool {
        const { assert!(N <= 2) };
        let corner = |ends: usize| core::array::from_fn(|at| elements.extremes[at][ends >> at & 1]);
        (0..1 << N).all(|ends| Self::check(corner(ends)).is_ok())
    }

    /// Fills `buf`, which is not empty.
    fn draw(elements: &Elements<F>, position: &mut Position, cycle: Cycle, buf: &mut [F]);
}

/// What a family draws from.
#[derive(Clone, Copy)]
pub(super) struct Elements<'a, F> {
    /// In the family's order. Those beyond its own are 0.
    pub(super) parameters: [Parameter<'a, F>; MOST_PARAMETERS],
    /// The least and the greatest value of the first two; NaN if one is.
    pub(super) extremes: [[F; 2]; 2],
    pub(super) takes: Takes,
}

/// Fills a buffer whose elements have different means, deviations, bounds or shapes.
///
/// Each parameter is one number for all elements, or a borrowed slice with a number for each.
/// Nothing is copied, so it is cheap to make a new one whenever the parameters change.
///
/// The buffer must be as long as the slices. For a longer one, say how the parameters repeat, by
/// [`cycled`](Self::cycled) or [`repeat_each`](Self::repeat_each). The values are those that a loop
/// would give if it filled one element at a time, each from its own distribution.
///
/// ```
/// use simd_normal::{Elementwise, Sampler};
///
/// let (means, mut latent) = ([0.3, -1.2, 2.0], [0.0; 3]);
/// let probit = Elementwise::truncated_by_rejection(&means[..], 1.0, 0.0, f64::INFINITY)?;
/// Sampler::new(42).fill_with(&mut latent, &probit);
/// assert!(latent.iter().all(|&x| x >= 0.0));
///
/// let error = Elementwise::normal(0.0, &[1.0, -2.0]).unwrap_err();
/// assert_eq!(error.to_string(), "sigma[1] must be finite and not negative, but is -2.0");
/// # Ok::<(), simd_normal::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Elementwise<'a, F> {
    elements: Elements<'a, F>,
    /// The elements in a sample, if any parameter is a slice.
    len: Option<usize>,
    /// The elements in a row that each value of a slice serves.
    neighbours: usize,
    cycled: bool,
    // These three are those of its family.
    name: &'static str,
    has_methods: bool,
    draw: fn(&Elements<F>, &mut Position, Cycle, &mut [F]),
}

impl<'a, F: Float> Elementwise<'a, F> {
    /// The same distribution, with its normals sampled by `method`.
    ///
    /// Only the normal and the log-normal have methods. The others stay as they are.
    #[must_use]
    pub fn with_method(mut self, method: Method) -> Self {
        if self.has_methods {
            self.elements.takes = Takes::Value(method.source::<F>());
        }
        self
    }

    /// The same distribution, whose slices start again when they end. A buffer's length may then
    /// be any multiple of theirs.
    ///
    /// ```
    /// use simd_normal::{Elementwise, Sampler};
    ///
    /// let (per_axis, mut xyz) = ([0.1, 0.1, 0.0], [[0.0; 3]; 100]);
    /// let in_a_plane = Elementwise::normal(0.0, &per_axis)?.cycled();
    /// Sampler::new(42).add_with(xyz.as_flattened_mut(), &in_a_plane);
    /// assert!(xyz.iter().all(|&[x, _, z]| x != 0.0 && z == 0.0));
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    #[must_use]
    pub fn cycled(self) -> Self {
        Self { cycled: true, ..self }
    }

    /// The same distribution, in which each value of a slice serves `count` neighbouring elements.
    /// A sample, and so a buffer, is `count` times as long, or empty if that is 0. It can be
    /// [`cycled`](Self::cycled) too.
    ///
    /// ```
    /// use simd_normal::{Elementwise, Sampler};
    ///
    /// let (per_particle, mut xyz) = ([0.0, 0.1], [[0.0; 3]; 2]);
    /// let first_is_frozen = Elementwise::normal(0.0, &per_particle)?.repeat_each(3);
    /// Sampler::new(42).add_with(xyz.as_flattened_mut(), &first_is_frozen);
    /// assert!(xyz[0] == [0.0; 3] && !xyz[1].contains(&0.0));
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// With the error of [`try_repeat_each`](Self::try_repeat_each).
    #[must_use]
    #[track_caller]
    pub fn repeat_each(self, count: usize) -> Self {
        or_panic(self.try_repeat_each(count))
    }

    /// [`repeat_each`](Self::repeat_each), with an error in place of a panic.
    ///
    /// # Errors
    ///
    /// If no slice could be as long as a sample.
    #[inline]
    pub fn try_repeat_each(self, count: usize) -> Result<Self, Error> {
        let Some(len @ 1..) = self.len else { return Ok(self) };
        if len.saturating_mul(count) > isize::MAX as usize / size_of::<F>() {
            return Err(Cause::LongSample { count, len }.into());
        }
        Ok(Self { len: Some(len * count), neighbours: self.neighbours * count, ..self })
    }

    /// The elements in one sample: the length of the slices, times any count of
    /// [`repeat_each`](Self::repeat_each). It is 1 if no parameter is a slice.
    #[must_use]
    pub fn dimension(&self) -> usize {
        self.len.unwrap_or(1)
    }

    /// A distribution of family `D` for each element.
    #[inline(always)]
    pub(super) fn new<D: Family<F, N>, const N: usize>(
        given: [Parameter<'a, F>; N],
    ) -> Result<Self, Error> {
        let len = common_len(D::PARAMETERS, given)?;
        let mut elements = Elements {
            parameters: [Parameter::All(F::default()); _],
            extremes: [[F::default(); 2]; _],
            takes: D::TAKES,
        };
        for (at, parameter) in given.into_iter().enumerate() {
            elements.parameters[at] = parameter;
        }
        elements.extremes = [extremes(elements.parameters[0]), extremes(elements.parameters[1])];
        if !D::surely_valid(&elements) {
            check_each::<F, D, N>(given, len.unwrap_or(1))?;
        }
        let (name, has_methods) = (D::NAME, D::HAS_METHODS);
        Ok(Self { elements, len, neighbours: 1, cycled: false, name, has_methods, draw: D::draw })
    }

    /// Draws a part at a time, from copies of the slices with their values repeated.
    #[inline(never)]
    fn draw_repeating(&self, position: &mut Position, mut cycle: Cycle, buf: &mut [F]) {
        let mut room = MaybeUninit::uninit();
        let room: &mut [F] = cast_slice_mut(scratch::<u64, { REPEATED_BYTES / 8 }>(&mut room));
        let slices = self.elements.parameters.iter().filter(|each| each.len().is_some()).count();
        let part_len = room.len() / slices.next_power_of_two();
        for part in buf.chunks_mut(part_len) {
            let (mut elements, mut rows) = (self.elements, room.chunks_exact_mut(part_len));
            // The family repeats a sample that is shorter than the part.
            let period = cycle.period.min(part.len());
            for parameter in &mut elements.parameters {
                if let Parameter::Each(values) = *parameter {
                    let row = &mut rows.next().expect("each slice has a row")[..period];
                    let count = self.neighbours;
                    F::repeat_each(position.engine, RepeatEach { values, count, cycle, row });
                    *parameter = Parameter::Each(row);
                }
            }
            (self.draw)(&elements, position, Cycle { period, first: 0 }, part);
            cycle = cycle.after(part.len());
        }
    }
}

/// The length of those that are slices, if any is.
#[inline(always)]
fn common_len<F: Float, const N: usize>(
    names: &[&'static str; N],
    given: [Parameter<F>; N],
) -> Result<Option<usize>, Error> {
    let mut slices = names.iter().zip(given).filter_map(|(&name, each)| Some((name, each.len()?)));
    let Some(first) = slices.next() else { return Ok(None) };
    match slices.find(|other| other.1 != first.1) {
        Some(other) => Err(Cause::UnequalLengths([first, other]).into()),
        None => Ok(Some(first.1)),
    }
}

/// The least and the greatest value. They are NaN if one is, or if there is none.
#[inline(always)]
pub(super) fn extremes<F: Float>(parameter: Parameter<F>) -> [F; 2] {
    match parameter {
        Parameter::All(value) => [value; 2],
        Parameter::Each([]) => [F::narrow(f64::NAN); 2],
        Parameter::Each(values) => F::extremes(values).unwrap_or([F::narrow(f64::NAN); 2]),
    }
}

/// Finds the first of `len` elements that is refused.
#[inline(never)]
fn check_each<F: Float, D: Family<F, N>, const N: usize>(
    given: [Parameter<F>; N],
    len: usize,
) -> Result<(), Error> {
    if len == 0 {
        // The numbers must still be fit for some element.
        let values = core::array::from_fn(|at| match given[at] {
            Parameter::All(value) => value,
            Parameter::Each(_) => F::narrow(D::STAND_INS[at]),
        });
        return D::check(values)
            .or_else(|error| if error.is_of_a_combination() { Ok(()) } else { Err(error) });
    }
    let slices = core::array::from_fn(|at| given.get(at).is_some_and(|each| each.len().is_some()));
    (0..len).try_for_each(|index| {
        D::check(given.map(|each| each.at(index)))
            .map_err(|error| error.at(index, D::PARAMETERS, slices))
    })
}

impl<F: Float> Distribution<F> for Elementwise<'_, F> {}

impl<F: Float> Recipe<F> for Elementwise<'_, F> {
    fn takes(&self) -> Takes {
        self.elements.takes
    }

    fn sample_len(&self) -> usize {
        self.dimension()
    }

    fn fills_many(&self) -> bool {
        self.cycled || self.len.is_none()
    }

    #[inline]
    fn draw_into(&self, position: &mut Position, start: usize, buf: &mut [F]) {
        if !buf.is_empty() {
            let cycle = Cycle { period: self.len.unwrap_or(usize::MAX), first: 0 }.after(start);
            match self.neighbours {
                1 => (self.draw)(&self.elements, position, cycle, buf),
                _ => self.draw_repeating(position, cycle, buf),
            }
        }
    }
}

impl<F: PartialEq> PartialEq for Elementwise<'_, F> {
    fn eq(&self, other: &Self) -> bool {
        let (own, others) = (&self.elements, &other.elements);
        (self.name, self.neighbours, self.cycled) == (other.name, other.neighbours, other.cycled)
            && own.parameters == others.parameters
            && own.takes == others.takes
    }
}

impl<F: fmt::Debug> fmt::Debug for Elementwise<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Elementwise")
            .field("family", &self.name)
            .field("parameters", &self.elements.parameters)
            .field("repeat_each", &self.neighbours)
            .field("cycled", &self.cycled)
            .field("takes", &self.elements.takes)
            .finish()
    }
}

impl<F: Float> From<F> for Parameter<'_, F> {
    fn from(value: F) -> Self {
        Self::All(value)
    }
}

impl<'a, F: Float> From<&'a [F]> for Parameter<'a, F> {
    fn from(values: &'a [F]) -> Self {
        Self::Each(values)
    }
}

impl<'a, F: Float, const N: usize> From<&'a [F; N]> for Parameter<'a, F> {
    fn from(values: &'a [F; N]) -> Self {
        Self::Each(values)
    }
}

#[cfg(feature = "alloc")]
impl<'a, F: Float> From<&'a alloc::vec::Vec<F>> for Parameter<'a, F> {
    fn from(values: &'a alloc::vec::Vec<F>) -> Self {
        Self::Each(values)
    }
}
