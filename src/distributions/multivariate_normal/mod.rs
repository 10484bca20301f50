//! The multivariate normal distribution.

mod each;

use alloc::vec::Vec;

use super::{Distribution, PASS_LEN, Recipe, Takes};
use crate::backend::Engine;
use crate::error::{BadMatrix, Value};
use crate::linalg::factor::Factor;
use crate::linalg::given::Given;
use crate::linalg::lower::Lower;
use crate::linalg::precision::Reversed;
use crate::linalg::product::{Affine, padded};
use crate::loops::fill::Scale;
use crate::position::{Position, REACH};
use crate::{Error, Float, Method};

/// The normal distribution of vectors with a given mean and covariance.
///
/// A buffer takes whole vectors, one after another. Each is `mean + L z`, where
/// `z` is the next [`dimension`](Self::dimension) standard normals and `L` is
/// lower triangular: the Cholesky factor, if the covariance is not singular.
///
/// For normals of your own, use [`correlate`](Self::correlate). For a matrix that changes with each
/// vector, use [`correlate_each`](Self::correlate_each) or
/// [`correlate_canonical`](Self::correlate_canonical).
///
/// If there is not enough memory to factor a matrix, its constructor returns an error.
///
/// ```
/// use simd_normal::{MultivariateNormal, Sampler};
///
/// let pair = MultivariateNormal::new(&[0.0, 5.0], &[1.0, 0.8, 0.8, 1.0])?;
/// let mut points = [[0.0_f64; 2]; 100];
/// Sampler::new(42).fill_with(points.as_flattened_mut(), &pair);
/// # Ok::<(), simd_normal::Error>(())
/// ```
///
/// # `ndarray` and `nalgebra`
///
/// Both lend a contiguous array as a slice. A fill puts whole vectors one after
/// another, so they are the rows of an `ndarray` array and the columns of a
/// `nalgebra` matrix. A covariance is symmetric, so its order does not matter.
///
/// ```
/// use nalgebra::{DMatrix, Matrix2, Vector2};
/// use ndarray::Array2;
/// use simd_normal::{MultivariateNormal, Sampler};
///
/// let (mean, covariance) = (Vector2::new(0.0, 5.0), Matrix2::new(1.0, 0.8, 0.8, 1.0));
/// let pair = MultivariateNormal::new(mean.as_slice(), covariance.as_slice())?;
///
/// let mut rows = Array2::<f64>::zeros((1000, 2));
/// Sampler::new(42).fill_with(rows.as_slice_mut().expect("a new array is contiguous"), &pair);
///
/// let mut columns = DMatrix::<f64>::zeros(2, 1000);
/// Sampler::new(42).fill_with(columns.as_mut_slice(), &pair);
/// assert_eq!(rows[[7, 1]], columns[(1, 7)]);
/// # Ok::<(), simd_normal::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MultivariateNormal<F> {
    factor: Lower<F>,
    /// With zeros after it.
    mean: Vec<F>,
    definite: bool,
    method: Method,
}

impl<F: Float> MultivariateNormal<F> {
    /// Factors the row-major `covariance`, in O(dimension³) time.
    ///
    /// It may be singular, and its variances may differ in scale by any amount. Rounding may have
    /// left it slightly indefinite or asymmetric, if one of these holds:
    ///
    /// - Each correlation is within 1e-4 (`f32`) or 1e-5 (`f64`) of those of a valid matrix. This suits
    ///   matrices that were printed or narrowed. The correlations are then repaired, as
    ///   [`with_tolerance`](Self::with_tolerance) describes.
    /// - Its defect is at most 32·`EPSILON` (`f32`) or 4096·`EPSILON` (`f64`) of its largest eigenvalue.
    ///   The defect is how far below 0 its least eigenvalue lies. This suits posteriors. The directions that
    ///   rounding has made negative are then left out, and a small variance that has no part in them stays.
    ///
    /// A matrix that just misses both may be taken too. The factor is the same on every machine.
    ///
    /// # Errors
    ///
    /// If `mean` is empty or `covariance` does not have `mean.len()` squared
    /// entries, if an entry is NaN or infinite, or if `covariance` is asymmetric
    /// or indefinite by more than that. The message says how much to add to every variance.
    pub fn new(mean: &[F], covariance: &[F]) -> Result<Self, Error> {
        Self::new_mixed(mean, covariance)
    }

    /// As [`new`](Self::new), for a covariance whose type may differ from the samples'. It is judged
    /// by the rounding of its own type, and only its factor is rounded to `F`.
    ///
    /// # Errors
    ///
    /// As `new`, and if a sample could overflow.
    pub fn new_mixed<M: Float>(mean: &[F], covariance: &[M]) -> Result<Self, Error> {
        Self::of_covariance(mean, covariance, 0.0)
    }

    /// As [`new`](Self::new), but each correlation may also be up to `tolerance` from
    /// those of a semi-definite matrix: 0.005 if they were typed to two decimals, or a
    /// few standard errors if they were estimated pair by pair.
    ///
    /// The variances are kept. A correlation moves by no more than about the size of
    /// their least eigenvalue, which in many dimensions can exceed `tolerance`.
    ///
    /// ```
    /// use simd_normal::MultivariateNormal;
    ///
    /// let typed = [1.0, 0.9, 0.9, 0.9, 1.0, 0.61, 0.9, 0.61, 1.0];
    /// assert!(MultivariateNormal::new(&[0.0; 3], &typed).is_err());
    /// assert!(MultivariateNormal::with_tolerance(&[0.0; 3], &typed, 0.005).is_ok());
    /// ```
    ///
    /// If that eigenvalue is below −1e-4, correlations that have no part in it move far less. There is
    /// no repair if a factor with pivoting reproduces each correlation within 1e-4 (`f32`) or 1e-8
    /// (`f64`). A singular or repaired matrix takes ten times as long as a definite one, or more.
    ///
    /// # Errors
    ///
    /// As `new`, and if `tolerance` is NaN, infinite or negative.
    pub fn with_tolerance(mean: &[F], covariance: &[F], tolerance: F) -> Result<Self, Error> {
        let holds = (0.0..f64::INFINITY).contains(&tolerance.widen());
        Error::require(holds, "tolerance", "finite and not negative", tolerance)?;
        Self::of_covariance(mean, covariance, tolerance.widen())
    }

    fn of_covariance<M: Float>(
        mean: &[F],
        covariance: &[M],
        tolerance: f64,
    ) -> Result<Self, Error> {
        let given = Given::new(check_shapes(mean, "covariance", covariance.len())?, covariance);
        let Factor { lower, definite } = Factor::new(given, Some(tolerance))?;
        // In the matrix's own type no sample can overflow: a deviation is the root of a finite
        // variance, and so far below the spacing of floats near the largest.
        if size_of::<F>() < size_of::<M>() {
            check_overflow::<F, _>(mean, &lower)?;
        }
        Ok(Self::from_factor(mean, lower.rounded()?, definite))
    }

    /// The distribution of `mean + L z`, whose covariance is `L Lᵀ`, in O(dimension²) time.
    ///
    /// `lower` is `L`: square, row-major, and zero above the diagonal. Its diagonal may
    /// hold zeros and negative numbers.
    ///
    /// ```
    /// use simd_normal::MultivariateNormal;
    ///
    /// // The covariance is [[4, 2], [2, 10]].
    /// let pair = MultivariateNormal::from_cholesky(&[0.0, 5.0], &[2.0, 0.0, 1.0, 3.0])?;
    /// assert_eq!(pair.dimension(), 2);
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `mean` is empty or `lower` does not have `mean.len()` squared entries, if an
    /// entry is NaN or infinite, if one above the diagonal is not 0, or if a sample
    /// could overflow.
    pub fn from_cholesky(mean: &[F], lower: &[F]) -> Result<Self, Error> {
        let dimension = check_shapes(mean, "lower", lower.len())?;
        Given::new(dimension, lower).check_entries("lower")?;
        let rows = || lower.chunks_exact(dimension).enumerate();
        let not_zero = |entries: &[F]| entries.iter().position(|entry| entry.widen() != 0.0);
        for (row, entries) in rows() {
            if let Some(column) = not_zero(&entries[row + 1..]).map(|at| row + 1 + at) {
                let upper = rows().all(|(row, entries)| not_zero(&entries[..row]).is_none());
                let value = Value::from(entries[column]);
                return Err(BadMatrix::AboveDiagonal { row, column, value, upper }.into());
            }
        }
        let definite = lower.iter().step_by(dimension + 1).all(|entry| entry.widen() != 0.0);
        let lower = Lower::new(dimension, |row, column| lower[row * dimension + column])?;
        check_overflow::<F, _>(mean, &lower)?;
        Ok(Self::from_factor(mean, lower, definite))
    }

    /// The distribution whose covariance is the inverse of the row-major `precision`, in
    /// O(dimension³) time. Up to rounding, it gives the samples of [`new`](Self::new) for
    /// that covariance.
    ///
    /// ```
    /// use simd_normal::{MultivariateNormal, Sampler};
    ///
    /// // The covariance is [[2, 1], [1, 1]].
    /// let pair = MultivariateNormal::from_precision(&[0.0, 5.0], &[1.0, -1.0, -1.0, 2.0])?;
    /// Sampler::new(42).fill_with(&mut [0.0; 2], &pair);
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `mean` is empty or `precision` does not have `mean.len()` squared entries, if an
    /// entry is NaN or infinite, or if `precision` is indefinite, singular, or several
    /// times more asymmetric than `new` allows. It counts as singular if changing its entries by
    /// 4·`EPSILON` of themselves could make it so.
    pub fn from_precision(mean: &[F], precision: &[F]) -> Result<Self, Error> {
        let dimension = check_shapes(mean, "precision", precision.len())?;
        // No sample can overflow: short of singular, a deviation is at most
        // 1 / sqrt(EPSILON) over the root of a positive float.
        let lower = Reversed::new(Given::new(dimension, precision))?.inverse()?;
        Ok(Self::from_factor(mean, lower.rounded()?, true))
    }

    fn from_factor(mean: &[F], factor: Lower<F>, definite: bool) -> Self {
        Self { factor, mean: padded(mean.iter().copied()), definite, method: Method::Auto }
    }

    fn affine(&self) -> Affine<'_, F> {
        Affine::new(&self.factor, &self.mean)
    }

    /// The same distribution, with `z` sampled by `method`.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Whether the covariance is clearly positive definite: it needed no repair, and is
    /// further from singular than rounding could account for.
    ///
    /// A factor counts if its diagonal has no 0, and a precision always does.
    pub fn is_definite(&self) -> bool {
        self.definite
    }

    /// The number of components in a vector.
    pub fn dimension(&self) -> usize {
        self.factor.n
    }

    /// Turns standard normals into samples, in place. `z` holds whole vectors, one after another.
    ///
    /// The normals may come from anywhere: a borrowed generator, a key, quantiles of Sobol points, or
    /// antithetic pairs. With a sampler's normals, the result equals that sampler's fill, unless
    /// `with_backend` has moved the sampler: this call runs on the [back end](crate::Backend) of the
    /// process. A NaN or an infinity spoils its own vector, and no other.
    ///
    /// ```
    /// use simd_normal::{Key, MultivariateNormal};
    ///
    /// let pair = MultivariateNormal::new(&[0.0, 5.0], &[1.0, 0.8, 0.8, 1.0])?;
    /// let mut z = [0.0_f64; 200];
    /// Key::new(42).fill_normal(&mut z, 0.0, 1.0);
    /// pair.correlate(&mut z);
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If the length of `z` is not a multiple of the dimension.
    #[track_caller]
    pub fn correlate(&self, z: &mut [F]) {
        self.require_whole(z.len());
        correlate(self.affine(), z);
    }

    /// As [`correlate`](Self::correlate), with the same bits, where `z` holds the first components of
    /// all vectors, then all the second ones, and so on.
    ///
    /// ```
    /// use simd_normal::MultivariateNormal;
    ///
    /// let pair = MultivariateNormal::from_cholesky(&[0.0, 5.0], &[2.0, 0.0, 1.0, 3.0])?;
    /// let mut z = [[1.0, 0.0, -1.0], [0.0, 1.0, -1.0]];
    /// pair.correlate_planar(z.as_flattened_mut());
    /// assert_eq!(z, [[2.0, 0.0, -2.0], [6.0, 8.0, 1.0]]);
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If the length of `z` is not a multiple of the dimension.
    #[track_caller]
    pub fn correlate_planar(&self, z: &mut [F]) {
        self.require_whole(z.len());
        F::correlate_planar(self.affine(), z);
    }

    #[track_caller]
    fn require_whole(&self, len: usize) {
        let dimension = self.dimension();
        assert!(
            len.is_multiple_of(dimension),
            "{}",
            Error::from(BadMatrix::PartVector { dimension, len })
        );
    }
}

impl MultivariateNormal<f64> {
    /// The same distribution for `f32` samples. Rounding the factor keeps a small variance, such as
    /// that of the difference of two close components, which rounding the covariance would lose.
    ///
    /// # Errors
    ///
    /// If an `f32` sample could overflow.
    pub fn to_f32(&self) -> Result<MultivariateNormal<f32>, Error> {
        let mean = &self.mean[..self.dimension()];
        check_overflow::<f32, _>(mean, &self.factor)?;
        let (mean, factor): (Vec<f32>, _) =
            (mean.iter().map(|&x| x as f32).collect(), self.factor.copy()?);
        Ok(MultivariateNormal::from_factor(&mean, factor.rounded()?, self.definite)
            .with_method(self.method))
    }
}

/// The values that stay in the cache from one pass to the next.
fn pass_len<F: Float>(affine: Affine<F>, len: usize) -> usize {
    // A short fill should not wait for a division.
    if len > PASS_LEN { PASS_LEN.next_multiple_of(affine.batch_len()) } else { PASS_LEN }
}

fn correlate<F: Float>(affine: Affine<F>, z: &mut [F]) {
    let len = pass_len(affine, z.len());
    z.chunks_mut(len).for_each(|chunk| F::correlate(Engine::chosen(), affine, chunk));
}

/// Refuses a factor whose samples the type `S` might not hold.
fn check_overflow<S: Float, F: Float>(
    mean: &[impl Float],
    lower: &Lower<F>,
) -> Result<(), BadMatrix> {
    for (row, &mean) in mean.iter().enumerate() {
        let sizes = (0..=row).map(|column| lower.get(row, column).widen().abs());
        let spread: f64 = sizes.clone().map(|size| REACH * size).sum();
        if !S::narrow(mean.widen().abs() + spread).widen().is_finite() {
            let largest = Value::from(F::narrow(sizes.fold(0.0, f64::max)));
            return Err(BadMatrix::Overflow { row, mean: Value::from(mean), largest });
        }
    }
    Ok(())
}

/// Equal ones give the same samples, however they were made.
impl<F: Float> PartialEq for MultivariateNormal<F> {
    fn eq(&self, other: &Self) -> bool {
        self.mean == other.mean && self.factor == other.factor && self.method == other.method
    }
}

/// The dimension, if the shapes agree and the mean is finite.
fn check_shapes<F: Float>(mean: &[F], name: &'static str, len: usize) -> Result<usize, BadMatrix> {
    let dimension = mean.len();
    if dimension == 0 {
        return Err(BadMatrix::Empty);
    }
    if dimension.checked_mul(dimension) != Some(len) {
        return Err(BadMatrix::WrongLength { name, dimension, len });
    }
    check_finite("mean", mean).map(|()| dimension)
}

fn check_finite<F: Float>(name: &'static str, vector: &[F]) -> Result<(), BadMatrix> {
    let index = vector.iter().position(|value| !value.widen().is_finite());
    index.map_or(Ok(()), |index| {
        Err(BadMatrix::Component { name, index, value: Value::from(vector[index]) })
    })
}

impl<F: Float> Distribution<F> for MultivariateNormal<F> {}

impl<F: Float> Recipe<F> for MultivariateNormal<F> {
    fn takes(&self) -> Takes {
        Takes::Value(self.method.source::<F>())
    }

    fn sample_len(&self) -> usize {
        self.dimension()
    }

    fn grain(&self) -> usize {
        self.dimension()
    }

    fn batch(&self) -> usize {
        self.affine().batch_len()
    }

    fn draw_into(&self, position: &mut Position, _: usize, buf: &mut [F]) {
        let len = pass_len(self.affine(), buf.len());
        for chunk in buf.chunks_mut(len) {
            F::fill_from(position, self.method.source::<F>(), Scale::identity(), chunk);
            F::correlate(position.engine, self.affine(), chunk);
        }
    }
}
