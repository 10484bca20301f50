//! What a multivariate normal really samples.

use nalgebra::DMatrix;
use simd_normal::*;

use super::{Real, draw, standard, widened};

/// `count` vectors as columns, and the standard normals behind them.
pub fn columns<F: Real>(
    sampler: &Sampler,
    distribution: &MultivariateNormal<F>,
    count: usize,
) -> [DMatrix<f64>; 2] {
    let n = distribution.dimension();
    [distribution as &dyn Distribution<F>, &standard(Method::Auto)].map(|each| {
        let values = widened(draw(&mut sampler.clone(), each, n * count));
        // nalgebra's `amax`, by which the tests measure errors, passes over a NaN.
        assert!(values.iter().all(|x| x.is_finite()));
        DMatrix::from_vec(n, count, values)
    })
}

/// `L Lᵀ`, for a mean of 0. Samples are linear in the normals, so least squares recovers `L`.
pub fn implied_covariance<F: Real>(distribution: &MultivariateNormal<F>) -> DMatrix<f64> {
    let [x, z] = columns(&Sampler::new(1), distribution, 4 * distribution.dimension() + 8);
    let factor = x * z.transpose() * (&z * z.transpose()).try_inverse().unwrap();
    &factor * factor.transpose()
}
