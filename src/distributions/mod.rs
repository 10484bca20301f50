//! Parameters, their checks, and the kernels that each distribution runs.

#[macro_use]
mod borrowed;
#[macro_use]
mod rejection;

mod chi_squared;
mod elementwise;
mod exponential;
#[cfg(test)]
mod forced_bits_tests;
mod gamma;
#[cfg(test)]
mod gamma_tests;
mod log_normal;
#[cfg(feature = "alloc")]
mod multivariate_normal;
mod normal;
mod standard_normal;
mod student_t;
mod truncated_normal;
mod uniform;

use borrowed::OfWords;
pub use chi_squared::ChiSquared;
pub use elementwise::Elementwise;
pub use exponential::Exponential;
pub use gamma::Gamma;
pub use log_normal::LogNormal;
#[cfg(feature = "alloc")]
pub use multivariate_normal::MultivariateNormal;
pub use normal::{Method, Normal};
pub use standard_normal::StandardNormal;
pub use student_t::StudentT;
pub use truncated_normal::TruncatedNormal;
pub use uniform::Uniform;

use crate::error::Cause;
use crate::position::{Position, Source};
use crate::real::Real;
use crate::{Error, Float};

/// A distribution that a [`Sampler`](crate::Sampler) can fill a slice of `F`
/// from. This trait is sealed; import it only to name it as a bound.
///
/// A reference to a distribution is one too, as is a `Box` or an `Arc` of it.
#[expect(private_bounds, reason = "seals the trait and hides the kernels")]
pub trait Distribution<F: Float>: Recipe<F> + Send + Sync {}

/// What each element of a fill takes from the stream. Skipping and threads rely on this to find
/// where any element starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Takes {
    /// Exactly one standard value.
    Value(Source),
    /// So many 64-bit words.
    Words(usize),
}

impl Takes {
    fn source(self) -> Source {
        match self {
            Self::Value(source) => source,
            Self::Words(_) => Source::Words,
        }
    }
}

/// How a distribution fills a buffer.
pub(crate) trait Recipe<F> {
    fn takes(&self) -> Takes;

    /// The elements in one sample.
    fn sample_len(&self) -> usize {
        1
    }

    /// Whether a buffer may hold more than one sample.
    fn fills_many(&self) -> bool {
        true
    }

    /// The elements that can only be drawn together. A sample is a multiple of it.
    fn grain(&self) -> usize {
        1
    }

    /// The multiple of the grain that is drawn fastest.
    fn batch(&self) -> usize {
        self.grain()
    }

    /// Fills `buf` with whole grains, from `start` elements after the start of a sample.
    fn draw_into(&self, position: &mut Position, start: usize, buf: &mut [F]);
}

/// Lets a pointer to a distribution stand for it.
macro_rules! through_pointer {
    ($($(#[$condition:meta])? $pointer:ty),*) => {$(
        $(#[$condition])?
        impl<F: Float, D: Distribution<F> + ?Sized> Distribution<F> for $pointer {}

        $(#[$condition])?
        impl<F: Float, D: Distribution<F> + ?Sized> Recipe<F> for $pointer {
            fn takes(&self) -> Takes {
                D::takes(self)
            }
            fn sample_len(&self) -> usize {
                D::sample_len(self)
            }
            fn fills_many(&self) -> bool {
                D::fills_many(self)
            }
            fn grain(&self) -> usize {
                D::grain(self)
            }
            fn batch(&self) -> usize {
                D::batch(self)
            }
            fn draw_into(&self, position: &mut Position, start: usize, buf: &mut [F]) {
                D::draw_into(self, position, start, buf);
            }
        }
    )*};
}

through_pointer!(
    &D,
    #[cfg(feature = "alloc")]
    alloc::boxed::Box<D>,
    #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
    alloc::sync::Arc<D>
);

/// The elements that a second pass follows the first by, within the first-level cache.
const PASS_LEN: usize = 2048;

/// The checks that every distribution with a `mu` and a `sigma` makes.
fn check_mu_sigma<F: Real>(mu: F, sigma: F) -> Result<(), Error> {
    Error::require_finite("mu", mu)?;
    check_spread("sigma", sigma)
}

#[inline(always)]
fn check_positive<F: Real>(name: &'static str, value: F) -> Result<(), Error> {
    Error::require(is_positive_up_to(f64::MAX, value), name, "finite and positive", value)
}

/// As integers, 0, the negative numbers and NaN all lie beyond the limit.
#[inline(always)]
fn is_positive_up_to<F: Real>(limit: f64, value: F) -> bool {
    value.widen().to_bits().wrapping_sub(1) < limit.to_bits()
}

fn check_spread<F: Real>(name: &'static str, value: F) -> Result<(), Error> {
    let holds = (0.0..f64::INFINITY).contains(&value.widen());
    Error::require(holds, name, "finite and not negative", value)
}

/// The error of a `from_mean_cv` whose samples could overflow.
fn too_varied<F: Real>(mean: F, cv: F) -> Error {
    Cause::Overflow([("mean", mean.into()), ("cv", cv.into())]).into()
}
