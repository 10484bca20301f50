//! Functions of one `f64`, for the constants that follow from parameters. They
//! reach the output, so they too must have the same bits on every machine.

use crate::real::Real;
use crate::simd::scalar::Scalar;
use crate::simd::{Register, Vector};

/// One float as a vector, so that a kernel's formula can be applied to it.
#[inline(always)]
pub(crate) fn lift<const FUSED: bool, F: Real>(x: F) -> Vector<F, Scalar<FUSED>, 1> {
    Vector::new([Scalar(0).splat(x)])
}

/// The float that was lifted.
#[inline(always)]
pub(crate) fn lower<const FUSED: bool, F: Real>(x: Vector<F, Scalar<FUSED>, 1>) -> F {
    F::with_bits(x.registers[0].0)
}

/// Functions with no fused multiply-add, which is slow where it is emulated.
pub(crate) mod unfused {
    use core::f64::consts::LN_2;

    use super::{Scalar, Vector, lift, lower};
    use crate::math::minus_log2_of_sum;
    use crate::real::two_to;

    /// The instruction, where `libm` would be a call.
    #[inline(always)]
    pub(crate) fn sqrt(x: f64) -> f64 {
        lower::<false, _>(lift(x).sqrt())
    }

    /// The logarithm of any positive finite float.
    pub(crate) fn ln(x: f64) -> f64 {
        // Away from the subnormals and from the largest floats.
        let shift = if x < two_to(-900) { 100 } else { -100 * i32::from(x > two_to(900)) };
        -LN_2 * lower::<false, _>(minus_log2_of_sum(shift, lift(0.0), lift(x * two_to(shift))))
    }

    /// `ln(1 + x)`, for `x` from 0 to 2^1000.
    pub(crate) fn ln_1p(x: f64) -> f64 {
        0.0 - LN_2 * lower::<false, _>(minus_log2_of_sum(0, lift(1.0), lift(x)))
    }

    /// Three at once, so that their chains overlap.
    pub(crate) fn exp(xs: [f64; 3]) -> [f64; 3] {
        let xs = Vector::<f64, _, 3>::new(xs.map(|x| Scalar::<false>(x.to_bits())));
        crate::math::exp(xs).registers.map(|x| f64::from_bits(x.0))
    }

    /// The `z` with `Phi(z) = p`, given `2p - 1` and `4p(1 - p)`.
    pub(crate) fn quantile(centred: f64, product: f64) -> f64 {
        lower::<false, _>(crate::math::quantile(lift(centred), lift(product), 0))
    }
}
