//! The one error type, and all its messages.

mod element;
mod kind;
#[cfg(feature = "alloc")]
mod matrix;

use core::fmt;

use crate::Backend;
use crate::real::Real;
use element::{Assignment, Element, Name};
pub use kind::ErrorKind;
#[cfg(feature = "alloc")]
pub(crate) use matrix::{BadMatrix, Precision, Size};

#[cfg(feature = "alloc")]
const ITEM: &str = "item";

/// Why a parameter, a back end or a checkpoint was refused.
///
/// The message names the argument and its value. To act on an error, match its
/// [`kind`](Self::kind).
///
/// ```
/// let error = simd_normal::Normal::new(0.0, -1.0).unwrap_err();
/// assert_eq!(error.to_string(), "sigma must be finite and not negative, but is -1.0");
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Error {
    cause: Cause,
    element: Element,
}

/// A float that prints as its own type does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Value {
    bits: u64,
    single: bool,
}

impl<F: Real> From<F> for Value {
    fn from(value: F) -> Self {
        Self { bits: value.bits(), single: F::SINGLE }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.single {
            write!(f, "{:?}", f32::with_bits(self.bits))
        } else {
            write!(f, "{:?}", f64::with_bits(self.bits))
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    Parameter {
        name: &'static str,
        rule: &'static str,
        value: Value,
    },
    EmptyRange {
        low: Value,
        high: Value,
    },
    CrossedBounds {
        low: Value,
        high: Value,
    },
    WideRange {
        low: Value,
        high: Value,
    },
    Overflow([(&'static str, Value); 2]),
    LogNormalOverflow {
        mu: Value,
        sigma: Value,
        limit: Value,
    },
    TruncatedOverflow {
        mu: Value,
        sigma: Value,
        low: Value,
        high: Value,
    },
    NoMass {
        mu: Value,
        low: Value,
        high: Value,
    },
    UnequalLengths([(&'static str, usize); 2]),
    /// A buffer holds more than the one sample of parameters that do not repeat.
    LongBuffer {
        name: &'static str,
        len: usize,
        dimension: usize,
    },
    PartSample {
        name: &'static str,
        len: usize,
        dimension: usize,
    },
    LongSample {
        count: usize,
        len: usize,
    },
    LongSkip(u64),
    Unavailable(Backend),
    #[cfg(os_seeds)]
    NoSeed(getrandom::Error),
    #[cfg(feature = "alloc")]
    Matrix(BadMatrix),
    Checkpoint(Checkpoint),
}

/// What can be wrong with stored bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Checkpoint {
    Magic,
    Version(u32),
    Length { found: usize, expected: usize },
    Checksum { stored: u32, computed: u32 },
    ZeroState,
    Slot { slot: usize, problem: &'static str },
}

impl Error {
    /// The message, for a caller whose own users know the parameters by other names. A
    /// remedy such as `` `with_tolerance` ``, with its backticks, can be renamed too.
    ///
    /// ```
    /// let error = simd_normal::Normal::new(0.0, -1.0).unwrap_err();
    /// let message = error.with_names(&[("mu", "loc"), ("sigma", "scale")]).to_string();
    /// assert_eq!(message, "scale must be finite and not negative, but is -1.0");
    /// ```
    #[must_use]
    pub fn with_names<'a>(&'a self, names: &'a [(&str, &str)]) -> impl fmt::Display + 'a {
        Message(self, names)
    }

    /// `Ok` if `holds`, or else that the parameter `name` breaks `rule`.
    pub(crate) fn require<F: Real>(
        holds: bool,
        name: &'static str,
        rule: &'static str,
        value: F,
    ) -> Result<(), Self> {
        if holds {
            Ok(())
        } else {
            Err(Cause::Parameter { name, rule, value: value.into() }.into())
        }
    }

    /// The same error, of element `index`. `slices` tells which of `names` have one.
    pub(crate) fn at(
        self,
        index: usize,
        names: &'static [&'static str],
        slices: [bool; 4],
    ) -> Self {
        Self { element: Element { index, names, slices }, ..self }
    }

    /// The same error, of the mean or matrix that has this index in a batch.
    #[cfg(feature = "alloc")]
    pub(crate) fn of_item(self, index: Option<usize>) -> Self {
        index.map_or(self, |index| self.at(index, &[ITEM], [true; 4]))
    }

    /// Whether another mean or deviation would have mended it, though those given are valid.
    pub(crate) fn is_of_a_combination(&self) -> bool {
        self.kind() == ErrorKind::Overflow || matches!(self.cause, Cause::NoMass { .. })
    }

    pub(crate) fn require_finite<F: Real>(name: &'static str, value: F) -> Result<(), Self> {
        Self::require(value.widen().is_finite(), name, "finite", value)
    }
}

/// The value, or a panic with the error's message.
#[inline(always)]
#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self { cause, element: Element::default() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_names(&[]).fmt(f)
    }
}

/// An error, and other names for its parameters.
struct Message<'a>(&'a Error, &'a [(&'a str, &'a str)]);

impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(Error { cause, element }, names) = *self;
        let name = |own| {
            let other = names.iter().find(|pair| pair.0 == own);
            Name(other.map_or(own, |pair| pair.1), element.index_of(own))
        };
        let given = |parameter, value| Assignment(name(parameter), value);
        match cause {
            Cause::Parameter { name: parameter, rule, value } => {
                write!(f, "{} must be {rule}, but is {value}", name(parameter))
            }
            &Cause::EmptyRange { low, high } => {
                let (low, high) = (given("low", low), given("high", high));
                write!(f, "the range is empty: {low} must be below {high}")
            }
            &Cause::CrossedBounds { low, high } => {
                let (low, high) = (given("low", low), given("high", high));
                write!(f, "the range is empty: {low} must not be above {high}")
            }
            &Cause::WideRange { low, high } => {
                let (low, high) = (given("low", low), given("high", high));
                write!(f, "the width from {low} to {high} would overflow")
            }
            Cause::Overflow(parameters) => {
                let [first, second] = parameters.map(|(parameter, value)| given(parameter, value));
                write!(f, "samples could overflow with {first} and {second}")
            }
            &Cause::LogNormalOverflow { mu, sigma, limit } => {
                let (mu, sigma) = (given("mu", mu), given("sigma", sigma));
                write!(f, "samples could overflow with {mu} and {sigma}: ")?;
                write!(f, "{} + 9.5 * {} must be at most {limit}", mu.0.0, sigma.0.0)?;
                f.write_str(if limit.single { " for f32; f64 allows 709.78" } else { "" })
            }
            &Cause::TruncatedOverflow { mu, sigma, low, high } => {
                let (mu, sigma) = (given("mu", mu), given("sigma", sigma));
                let (low, high) = (given("low", low), given("high", high));
                write!(f, "samples could overflow with {mu}, {sigma}, {low} and {high}")
            }
            &Cause::NoMass { mu, low, high } => {
                let (mu, low, high) = (given("mu", mu), given("low", low), given("high", high));
                write!(f, "{} is 0, so {mu} must lie between {low} and {high}", name("sigma"))
            }
            &Cause::UnequalLengths([(first, len), (other, other_len)]) => {
                let (first, other) = (name(first), name(other));
                write!(f, "unequal lengths: {first} has length {len}, ")?;
                write!(f, "but {other} has length {other_len}")
            }
            Cause::LongBuffer { name: buffer, len, dimension } => write!(
                f,
                "{} has length {len}, but the parameters are for {dimension} elements: ask for {} \
                 to start them again when they end, or for {} to give each to several neighbours",
                name(buffer),
                name("`.cycled()`"),
                name("`.repeat_each(n)`")
            ),
            Cause::PartSample { name: buffer, len, dimension } => write!(
                f,
                "{} has length {len}, which is not a multiple of the dimension {dimension}",
                name(buffer)
            ),
            Cause::LongSample { count, len } => {
                write!(
                    f,
                    "{} is {count}, so a sample of {len} elements would overflow",
                    name("count")
                )
            }
            Cause::LongSkip(n) => write!(
                f,
                "n is {n}, but polar must count its rejections, and so skips at most 2^40 \
                 elements: use another method, or a stream for each part"
            ),
            Cause::Unavailable(backend) => {
                write!(f, "backend {backend} is not available on this CPU")
            }
            #[cfg(os_seeds)]
            Cause::NoSeed(error) => write!(f, "the operating system gave no seed: {error}"),
            #[cfg(feature = "alloc")]
            Cause::Matrix(problem) => {
                if let Some(index) = element.index_of(ITEM) {
                    write!(f, "at index {index}: ")?;
                }
                problem.write(f, name("`with_tolerance`"))
            }
            Cause::Checkpoint(problem) => problem.fmt(f),
        }
    }
}

impl fmt::Display for Checkpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Magic => write!(f, "not a checkpoint: the magic bytes \"SNRM\" are missing"),
            Self::Version(version) => {
                write!(f, "checkpoint has format version {version}, which this release cannot read")
            }
            Self::Length { found, expected } => {
                let how = if found < expected { "truncated" } else { "oversized" };
                write!(f, "checkpoint is {how}: read {found} bytes where its length is {expected}")
            }
            Self::Checksum { stored, computed } => write!(
                f,
                "checkpoint was altered: its checksum is {stored:#010x}, \
                 but its bytes give {computed:#010x}"
            ),
            Self::ZeroState => {
                write!(f, "checkpoint holds an impossible state: the generator is all zero")
            }
            Self::Slot { slot, problem } => {
                write!(f, "checkpoint holds an impossible state: slot {slot} has {problem}")
            }
        }
    }
}

/// Shows the message, which is what `unwrap` and `main` should print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({self})")
    }
}

impl core::error::Error for Error {}
