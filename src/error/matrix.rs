//! What can be wrong with a mean vector and a covariance matrix or its factor.

use core::fmt;

use super::{Cause, Error, Name, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BadMatrix {
    Empty,
    WrongLength {
        name: &'static str,
        dimension: usize,
        len: usize,
    },
    PartVector {
        dimension: usize,
        len: usize,
    },
    HugeDimension(usize),
    /// A slice holds neither one `item` of so many entries, nor `count` of them.
    WrongItems {
        name: &'static str,
        item: usize,
        count: usize,
        len: usize,
    },
    MeanOverflow {
        largest: Value,
    },
    Component {
        name: &'static str,
        index: usize,
        value: Value,
    },
    Entry {
        name: &'static str,
        row: usize,
        column: usize,
        value: Value,
    },
    Asymmetric {
        row: usize,
        column: usize,
        value: Value,
        mirror: Value,
        /// Whether to recommend a tolerance.
        rough: bool,
    },
    Indefinite {
        /// What makes it definite, if it is added to every variance.
        jitter: Size,
        /// A variance that is to blame.
        negative: Option<(usize, Value)>,
        /// One to recommend.
        tolerance: Option<Size>,
    },
    AboveDiagonal {
        row: usize,
        column: usize,
        value: Value,
        upper: bool,
    },
    Overflow {
        row: usize,
        mean: Value,
        largest: Value,
    },
    Precision(Precision),
    NoMemory {
        bytes: usize,
    },
}

/// What can be wrong with the inverse of a covariance.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Precision {
    Asymmetric { row: usize, column: usize, value: Value, mirror: Value },
    Diagonal { index: usize, value: Value },
    Singular,
}

/// An upper bound on a defect, which prints with three digits and is still one. It is kept as
/// bits, so that an error always equals itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Size(u64);

impl From<f64> for Size {
    fn from(size: f64) -> Self {
        Self((size * 1.005).to_bits())
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = f64::from_bits(self.0);
        match [0.001, 0.01, 0.1, 1.0, 10.0].iter().position(|&limit| size < limit) {
            Some(decade @ 1..) => write!(f, "{:.*}", 6 - decade, size),
            _ => write!(f, "{size:.2e}"),
        }
    }
}

impl From<BadMatrix> for Error {
    fn from(problem: BadMatrix) -> Self {
        Cause::Matrix(problem).into()
    }
}

impl From<Precision> for BadMatrix {
    fn from(problem: Precision) -> Self {
        Self::Precision(problem)
    }
}

impl BadMatrix {
    /// `remedy` is the caller's name for the way to give a tolerance.
    pub(super) fn write(&self, f: &mut fmt::Formatter<'_>, remedy: Name) -> fmt::Result {
        match self {
            Self::Empty => write!(f, "wrong shape: mean has length 0, but needs at least 1"),
            Self::WrongLength { name, dimension, len } => write!(
                f,
                "wrong shape: mean has length {dimension}, so {name} needs \
                 {dimension} x {dimension} entries, but has {len}"
            ),
            Self::PartVector { dimension: 0, .. } => {
                write!(f, "wrong shape: dimension is 0, but must be at least 1")
            }
            Self::PartVector { dimension, len } => write!(
                f,
                "wrong shape: z has length {len}, which is not a multiple of the dimension {dimension}"
            ),
            Self::HugeDimension(dimension) => {
                write!(f, "wrong shape: dimension is {dimension}, whose square overflows")
            }
            Self::WrongItems { name, item, count, len } => write!(
                f,
                "wrong shape: {name} has length {len}, but needs {item} entries for all vectors, \
                 or {item} for each of {count}"
            ),
            Self::MeanOverflow { largest } => write!(
                f,
                "samples would overflow: linear terms up to {largest} are too large for the precision"
            ),
            Self::Component { name, index, value } => {
                write!(f, "{name}[{index}] must be finite, but is {value}")
            }
            Self::Entry { name, row, column, value } => {
                write!(f, "{name}[{row}][{column}] must be finite, but is {value}")
            }
            Self::Asymmetric { row, column, value, mirror, rough } => {
                write!(
                    f,
                    "covariance is not symmetric: [{row}][{column}] is {value}, \
                     but [{column}][{row}] is {mirror}. Give both triangles; if they are rough, \
                     average them"
                )?;
                if *rough { write!(f, " or use {remedy}") } else { Ok(()) }
            }
            Self::Indefinite { jitter, negative, tolerance } => {
                write!(
                    f,
                    "covariance is indefinite (not positive semi-definite) by more than is allowed for"
                )?;
                if let Some((i, value)) = negative {
                    write!(f, ": the variance [{i}][{i}] = {value} is negative")?;
                }
                write!(f, ". If that is noise, add {jitter} to every variance")?;
                tolerance.map_or(Ok(()), |size| {
                    write!(
                        f,
                        ". Also, the least eigenvalue of its correlations is about -{size}. \
                         If they are only that rough, {remedy} repairs them, given {size}"
                    )
                })
            }
            Self::AboveDiagonal { row, column, value, upper } => {
                write!(f, "lower must be lower triangular, but [{row}][{column}] is {value}")?;
                f.write_str(match upper {
                    true => ": it is upper triangular, or column-major, so pass its transpose",
                    false => ": set the entries above the diagonal to 0",
                })
            }
            Self::Overflow { row, mean, largest } => write!(
                f,
                "samples could overflow with mean[{row}] = {mean} and entries up to {largest} \
                 in row {row} of lower"
            ),
            Self::Precision(problem) => write!(f, "{problem}"),
            Self::NoMemory { bytes } => {
                write!(f, "out of memory: factoring the matrix needs another {bytes} bytes")
            }
        }
    }
}

impl fmt::Display for Precision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SINGULAR: &str = "precision is singular or indefinite (not positive definite)";
        match self {
            Self::Asymmetric { row, column, value, mirror } => write!(
                f,
                "precision is not symmetric: [{row}][{column}] is {value}, \
                 but [{column}][{row}] is {mirror}. Give both triangles; if they are rough, \
                 average them"
            ),
            Self::Diagonal { index, value } => {
                write!(f, "{SINGULAR}: [{index}][{index}] must be positive, but is {value}")
            }
            Self::Singular => write!(
                f,
                "{SINGULAR}: its least eigenvalue is negative, or 0 within rounding, \
                 so some direction has no finite variance"
            ),
        }
    }
}
