//! Parameters, their checks, and the kernels that each distribution runs.

mod exponential;
#[cfg(test)]
mod forced_bits_tests;
mod log_normal;
#[cfg(feature = "alloc")]
mod multivariate_normal;
mod normal;
mod truncated_normal;
mod uniform;

pub use exponential::Exponential;
pub use log_normal::LogNormal;
#[cfg(feature = "alloc")]
pub use multivariate_normal::MultivariateNormal;
pub use normal::{Method, Normal};
pub use truncated_normal::TruncatedNormal;
pub use uniform::Uniform;

use crate::position::{Position, Source};
use crate::real::Real;
use crate::{Error, Float};

/// A distribution that a [`Sampler`](crate::Sampler) can fill a slice of `F`
/// from. This trait is sealed; import it only to name it as a bound.
#[expect(private_bounds, reason = "seals the trait and hides the kernels")]
pub trait Distribution<F: Float>: Recipe<F> + Send + Sync {}

/// How a distribution draws. Each element of a buffer takes one value from
/// `source`, which is all that skipping and threads need to know.
pub(crate) trait Recipe<F> {
    fn source(&self) -> Source;

    /// The elements in one sample.
    fn sample_len(&self) -> usize {
        1
    }

    /// The elements that can only be drawn together. A sample is a multiple of it.
    fn grain(&self) -> usize {
        1
    }

    /// The multiple of the grain that is drawn fastest.
    fn batch(&self) -> usize {
        self.grain()
    }

    /// Fills `buf` with whole grains, from the start of a sample.
    fn draw_into(&self, position: &mut Position, buf: &mut [F]);

    /// The same, from `start` elements after the start of a sample.
    #[inline]
    fn draw_part(&self, position: &mut Position, _start: usize, buf: &mut [F]) {
        self.draw_into(position, buf);
    }
}

/// The elements that a second pass follows the first by, within the first-level cache.
const PASS_LEN: usize = 2048;

/// The checks that every distribution with a `mu` and a `sigma` makes.
fn check_mu_sigma<F: Real>(mu: F, sigma: F) -> Result<(), Error> {
    Error::require_finite("mu", mu)?;
    let holds = (0.0..f64::INFINITY).contains(&sigma.widen());
    Error::require(holds, "sigma", "finite and not negative", sigma)
}
