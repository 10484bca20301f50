//! Functions of one `f64`, for the constants that follow from parameters. They
//! reach the output, so they too must have the same bits on every machine.

use core::f64::consts::LN_2;

use super::coefficients::MILLS_F64;
use crate::simd::Vector;
use crate::simd::scalar::Scalar;

const SQRT_2_PI: f64 = 2.506_628_274_631_000_7;

fn lift<const FUSED: bool>(x: f64) -> Vector<f64, Scalar<FUSED>, 1> {
    Vector::new([Scalar(x.to_bits())])
}

fn lower<const FUSED: bool>(x: Vector<f64, Scalar<FUSED>, 1>) -> f64 {
    f64::from_bits(x.registers[0].0)
}

/// The same functions with no fused multiply-add, which is slow where it is emulated.
pub(crate) mod unfused {
    use super::{Scalar, Vector, lift, lower};

    /// Three at once, so that their chains overlap.
    pub(crate) fn exp(xs: [f64; 3]) -> [f64; 3] {
        let xs = Vector::<f64, _, 3>::new(xs.map(|x| Scalar::<false>(x.to_bits())));
        crate::math::exp(xs).registers.map(|x| f64::from_bits(x.0))
    }

    /// The `z` with `Phi(z) = p`, given `2p - 1` and `4p(1 - p)`.
    pub(crate) fn quantile(centred: f64, product: f64) -> f64 {
        lower::<false>(crate::math::quantile(lift(centred), lift(product), 0))
    }
}

pub(crate) fn exp(x: f64) -> f64 {
    lower::<true>(super::exp(lift(x)))
}

/// `-ln(x)`, for a positive normal `x`.
pub(crate) fn neg_ln(x: f64) -> f64 {
    LN_2 * lower::<true>(super::log2_below(0, lift(x)))
}

/// The polynomial with these coefficients, lowest power first; unfused.
pub(crate) fn polynomial(x: f64, coefficients: &[f64]) -> f64 {
    coefficients.iter().rfold(0.0, |sum, coefficient| sum * x + coefficient)
}

/// Mills' ratio `Q(z) / phi(z)`, for `z` from -1 to infinity.
pub(crate) fn mills(z: f64) -> f64 {
    if z < 0.0 {
        return SQRT_2_PI * exp(0.5 * z * z) - mills(-z);
    }
    polynomial(1.0 - 8.0 / (z + 4.0), MILLS_F64) / (z + 4.0)
}

/// `Q(z)`, the chance that a standard normal is above `z`.
pub(crate) fn upper_tail(z: f64) -> f64 {
    if z < 0.0 {
        return 1.0 - upper_tail(-z);
    }
    exp(-0.5 * z * z) / SQRT_2_PI * mills(z)
}
