//! The multivariate normal distribution.

mod factor;

use super::{Distribution, PASS_LEN, Recipe};
use crate::error::{Cause, Matrix, Value};
use crate::kernels::Scale;
use crate::kernels::correlate::{Affine, BATCH};
use crate::kernels::position::Position;
use crate::kernels::source::Source;
use crate::{Error, Float};

/// The normal distribution of vectors with a given mean and covariance.
///
/// A buffer takes whole vectors, one after another. Each is `mean + L z`, where
/// `z` is the next [`dimension`](Self::dimension) standard normals and `L` is
/// lower triangular: the Cholesky factor, if the covariance is not singular.
///
/// ```
/// use simd_normal::{MultivariateNormal, Sampler};
///
/// let pair = MultivariateNormal::new(&[0.0, 5.0], &[1.0, 0.8, 0.8, 1.0])?;
/// let mut points = [[0.0_f64; 2]; 100];
/// Sampler::new(42).fill_with(points.as_flattened_mut(), &pair);
/// # Ok::<(), simd_normal::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct MultivariateNormal<F> {
    affine: Affine<F>,
}

impl<F: Float> MultivariateNormal<F> {
    /// Factors the row-major `covariance`, in O(dimension³) time.
    ///
    /// It may be singular, and its variances may differ in scale by any amount.
    /// Rounding may have left it asymmetric or indefinite, by up to 1e-4 (`f32`)
    /// or 1e-8 (`f64`) in a correlation. A variance that rounding has left at or
    /// just below 0, next to the largest, makes its component constant.
    ///
    /// # Errors
    ///
    /// If `mean` is empty or `covariance` does not have `mean.len()` squared
    /// entries, if an entry is NaN or infinite, or if `covariance` is asymmetric
    /// or indefinite by more than that.
    pub fn new(mean: &[F], covariance: &[F]) -> Result<Self, Error> {
        Self::build(mean, covariance).map_err(|problem| Cause::Matrix(problem).into())
    }

    fn build(mean: &[F], covariance: &[F]) -> Result<Self, Matrix> {
        let dimension = mean.len();
        if dimension == 0 {
            return Err(Matrix::Empty);
        }
        if dimension.checked_mul(dimension) != Some(covariance.len()) {
            return Err(Matrix::Shape { dimension, len: covariance.len() });
        }
        let not_finite = |values: &[F]| values.iter().position(|x| !x.widen().is_finite());
        if let Some(index) = not_finite(mean) {
            return Err(Matrix::Mean { index, value: Value::from(mean[index]) });
        }
        if let Some(index) = not_finite(covariance) {
            let (row, column) = (index / dimension, index % dimension);
            return Err(Matrix::Entry { row, column, value: Value::from(covariance[index]) });
        }
        // No sample can overflow: a deviation is the root of a finite variance,
        // and so far below the spacing of floats near the largest.
        let factor = factor::lower_triangular(dimension, covariance)?;
        Ok(Self { affine: Affine::new(mean, |row, column| F::narrow(factor[row][column])) })
    }

    /// The number of components in a vector.
    pub fn dimension(&self) -> usize {
        self.affine.dimension()
    }
}

impl<F: Float> Distribution<F> for MultivariateNormal<F> {}

impl<F: Float> Recipe<F> for MultivariateNormal<F> {
    fn source(&self) -> Source {
        Source::BoxMuller
    }

    fn sample_len(&self) -> usize {
        self.dimension()
    }

    fn draw_into(&self, position: &mut Position, buf: &mut [F]) {
        for chunk in buf.chunks_mut(PASS_LEN.next_multiple_of(BATCH * self.dimension())) {
            F::fill_from(position, self.source(), Scale::identity(), chunk);
            F::correlate(position.engine, &self.affine, chunk);
        }
    }
}
