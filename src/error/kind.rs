//! The kinds of error, for callers to match.

#[cfg(feature = "alloc")]
use super::{BadMatrix, Precision};
use super::{Cause, Error};

/// What went wrong, as [`Error::kind`] tells it. Later releases may add kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// One number is not allowed: a NaN, say, or a negative `sigma`.
    InvalidParameter,
    /// No sample can lie between `low` and `high`.
    EmptyRange,
    /// The parameters are so large that a sample could overflow.
    Overflow,
    /// The lengths of slices do not fit together, or a factor is not lower triangular.
    WrongShape,
    /// A covariance or a precision is not symmetric.
    NotSymmetric,
    /// A covariance is indefinite, or a precision is indefinite or singular.
    NotDefinite,
    /// The bytes are not a checkpoint that this release can open.
    InvalidCheckpoint,
    /// This CPU lacks the back end, or the operating system gave no seed.
    Unavailable,
    /// There is not enough memory to factor a matrix.
    OutOfMemory,
}

impl Error {
    /// The kind of error.
    ///
    /// ```
    /// use simd_normal::{ErrorKind, Uniform};
    ///
    /// assert_eq!(Uniform::new(1.0, 1.0).unwrap_err().kind(), ErrorKind::EmptyRange);
    /// ```
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match &self.cause {
            Cause::Parameter { .. } | Cause::LongSkip(_) => ErrorKind::InvalidParameter,
            Cause::EmptyRange { .. } | Cause::CrossedBounds { .. } | Cause::NoMass { .. } => {
                ErrorKind::EmptyRange
            }
            Cause::WideRange { .. }
            | Cause::Overflow(_)
            | Cause::LogNormalOverflow { .. }
            | Cause::TruncatedOverflow { .. } => ErrorKind::Overflow,
            Cause::UnequalLengths(_)
            | Cause::LongBuffer { .. }
            | Cause::PartSample { .. }
            | Cause::LongSample { .. } => ErrorKind::WrongShape,
            Cause::Unavailable(_) => ErrorKind::Unavailable,
            #[cfg(os_seeds)]
            Cause::NoSeed(_) => ErrorKind::Unavailable,
            Cause::Checkpoint(_) => ErrorKind::InvalidCheckpoint,
            #[cfg(feature = "alloc")]
            Cause::Matrix(problem) => problem.kind(),
        }
    }
}

#[cfg(feature = "alloc")]
impl BadMatrix {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Empty
            | Self::WrongLength { .. }
            | Self::PartVector { .. }
            | Self::HugeDimension(_)
            | Self::WrongItems { .. }
            | Self::AboveDiagonal { .. } => ErrorKind::WrongShape,
            Self::Component { .. } | Self::Entry { .. } => ErrorKind::InvalidParameter,
            Self::Asymmetric { .. } | Self::Precision(Precision::Asymmetric { .. }) => {
                ErrorKind::NotSymmetric
            }
            Self::Indefinite { .. } | Self::Precision(_) => ErrorKind::NotDefinite,
            Self::Overflow { .. } | Self::MeanOverflow { .. } => ErrorKind::Overflow,
            Self::NoMemory { .. } => ErrorKind::OutOfMemory,
        }
    }
}
