//! The normal quantile of a caller's own uniforms.

use crate::backend::Engine;
use crate::{Float, Sampler};

/// Replaces each probability `p` in `buf` with Φ⁻¹(`p`), the value that a
/// standard normal falls below with that probability.
///
/// This turns Sobol points, strata and copula samples into normals. The relative
/// error is within 8·`EPSILON` over all of (0, 1), subnormals included. 0 gives
/// −∞ and 1 gives +∞; anything outside, or NaN, gives NaN.
///
/// It is not strictly monotonic: from one float to the next, the result can step
/// backwards by up to 4 ulp.
///
/// ```
/// let mut buf = [0.5, 0.975, 0.0];
/// simd_normal::normal_quantile(&mut buf);
/// assert_eq!(buf[0], 0.0);
/// assert!((buf[1] - 1.959963984540054_f64).abs() < 1e-14);
/// assert_eq!(buf[2], f64::NEG_INFINITY);
/// ```
///
/// # Sobol points
///
/// This keeps the even spread of a low-discrepancy sequence, which
/// Box–Muller would mix up. A point at exactly 0 would give −∞, so move each to the
/// middle of its cell.
///
/// ```
/// use simd_normal::normal_quantile;
///
/// const DIMENSIONS: u32 = 4;
/// let half_a_cell = 0.5_f64.powi(24);
/// let mut z: Vec<f64> = (0..4096 * DIMENSIONS)
///     .map(|i| sobol_burley::sample(i / DIMENSIONS, i % DIMENSIONS, 42))
///     .map(|u| f64::from(u) + half_a_cell)
///     .collect();
/// normal_quantile(&mut z);
///
/// // Random points would be off by about 0.008.
/// assert!((z.iter().sum::<f64>() / z.len() as f64).abs() < 0.001);
/// ```
#[inline]
pub fn normal_quantile<F: Float>(buf: &mut [F]) {
    quantiles(Engine::chosen(), buf);
}

impl Sampler {
    /// [`normal_quantile`] on this sampler's back end. It draws nothing.
    pub fn normal_quantile<F: Float>(&self, buf: &mut [F]) {
        quantiles(self.position.engine, buf);
    }
}

#[inline]
fn quantiles<F: Float>(engine: Engine, buf: &mut [F]) {
    match buf {
        [p] if *p > F::narrow(0.0) && *p < F::narrow(1.0) => *p = F::one_quantile(engine, *p),
        _ => F::map_quantile(engine, buf),
    }
}
