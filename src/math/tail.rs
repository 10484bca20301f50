//! The normal's mass beyond a point, from Mills' ratio `R(z) = Q(z) / phi(z)`.
//!
//! The results reach samples, so every caller runs this on a fused back end.

use super::coefficients::MILLS_F64;
use super::exp;
use crate::simd::{Register, Vector};

const SQRT_2_PI: f64 = 2.506_628_274_631_000_7;
/// From here on the mass is 0 in `f64`.
const EMPTY: f64 = 40.0;

/// `R(z)`, for `z` from 0 to infinity. Unfused.
#[inline(always)]
fn mills<R: Register, const N: usize>(z: Vector<f64, R, N>) -> Vector<f64, R, N> {
    let (x, mut power) = (1.0 - 8.0 / (z + 4.0), MILLS_F64.len() - 1);
    let mut sum = z.splat(MILLS_F64[power]);
    while power > 0 {
        power -= 1;
        sum = (sum * x + MILLS_F64[power]).pin();
    }
    sum / (z + 4.0)
}

/// `R(z)`, for `z` from -1 to infinity.
#[inline(always)]
pub(crate) fn mills_ratio<R: Register, const N: usize>(z: Vector<f64, R, N>) -> Vector<f64, R, N> {
    let ratio = mills(z.abs());
    if z.less(0.0).any() { reflected(z, ratio) } else { ratio }
}

/// `R(z)`, given `R(|z|)`. Below -1 it is some positive number.
#[inline(always)]
fn reflected<R: Register, const N: usize>(
    z: Vector<f64, R, N>,
    ratio: Vector<f64, R, N>,
) -> Vector<f64, R, N> {
    let size = z.abs_min(1.0);
    z.less(0.0).select(SQRT_2_PI * exp(0.5 * size * size) - ratio.min(2.0), ratio)
}

/// The normal's mass on each side of a point.
#[derive(Clone, Copy)]
pub(crate) struct Split<V> {
    pub(crate) point: V,
    /// `R(|point|)`, if that is below `EMPTY`.
    pub(crate) ratio: V,
    /// `Q(|point|)`.
    pub(crate) beyond: V,
}

impl<R: Register, const N: usize> Split<Vector<f64, R, N>> {
    #[inline(always)]
    pub(crate) fn at(point: Vector<f64, R, N>) -> Self {
        let z = point.abs_min(EMPTY);
        if !z.less(EMPTY).any() {
            return Self { point, ratio: z, beyond: z.splat(0.0) };
        }
        let ratio = mills(z);
        Self { point, ratio, beyond: exp(-0.5 * z * z) / SQRT_2_PI * ratio }
    }

    #[inline(always)]
    pub(crate) fn below(self) -> Vector<f64, R, N> {
        self.point.greater(0.0).select(1.0 - self.beyond, self.beyond)
    }

    #[inline(always)]
    pub(crate) fn above(self) -> Vector<f64, R, N> {
        self.point.less(0.0).select(1.0 - self.beyond, self.beyond)
    }

    /// `R(point)`, from -1 to `EMPTY`. Elsewhere it is some positive number.
    #[inline(always)]
    pub(crate) fn mills(self) -> Vector<f64, R, N> {
        reflected(self.point, self.ratio)
    }
}
