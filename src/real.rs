//! What the kernels need to know about `f32` and `f64`.

use core::ops::{Add, Mul, Sub};

use bytemuck::Pod;

/// The private face of a float type.
///
/// Constants and parameters travel as `f64`, which holds every `f32` exactly.
pub(crate) trait Real:
    Pod + PartialOrd + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// Whether this is `f32`. Branches on it vanish at compile time.
    const SINGLE: bool;
    /// Width in bits.
    const WIDTH: u32 = if Self::SINGLE { 32 } else { 64 };
    /// Stored bits of the significand.
    const FRACTION_BITS: u32 = if Self::SINGLE { 23 } else { 52 };
    /// The exponent field of 1.0.
    const BIAS: u32 = if Self::SINGLE { 127 } else { 1023 };
    /// The sign bit.
    const SIGN_MASK: u64 = 1 << (Self::WIDTH - 1);
    /// The stored bits of the significand.
    const FRACTION_MASK: u64 = (1 << Self::FRACTION_BITS) - 1;
    /// The exponent field.
    const EXPONENT_MASK: u64 = Self::SIGN_MASK - 1 - Self::FRACTION_MASK;
    /// The gap from 1 to the next float.
    const EPS: f64 = 1.0 / (1_u64 << Self::FRACTION_BITS) as f64;
    /// The largest finite value.
    const LARGEST: f64 = if Self::SINGLE { f32::MAX as f64 } else { f64::MAX };
    /// The smallest value above 0, a subnormal.
    const SMALLEST: f64 = if Self::SINGLE { f32::from_bits(1) as f64 } else { f64::from_bits(1) };
    /// The smallest positive value that is not subnormal.
    const LEAST_NORMAL: f64 =
        if Self::SINGLE { f32::MIN_POSITIVE as f64 } else { f64::MIN_POSITIVE };

    /// The nearest value to `value`.
    fn narrow(value: f64) -> Self;
    /// The same value as an `f64`.
    fn widen(self) -> f64;
    /// The value whose representation is the low bits of `bits`.
    fn with_bits(bits: u64) -> Self;
    /// The representation.
    fn bits(self) -> u64;
    /// The next float down.
    fn below(self) -> Self;
}

macro_rules! impl_real {
    ($float:ty, $bits:ty, $single:literal) => {
        impl Real for $float {
            const SINGLE: bool = $single;

            #[inline(always)]
            fn narrow(value: f64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn widen(self) -> f64 {
                self.into()
            }

            #[inline(always)]
            fn with_bits(bits: u64) -> Self {
                Self::from_bits(bits as $bits)
            }

            #[inline(always)]
            fn bits(self) -> u64 {
                self.to_bits().into()
            }

            #[inline(always)]
            fn below(self) -> Self {
                self.next_down()
            }
        }
    };
}

impl_real!(f32, u32, true);
impl_real!(f64, u64, false);

/// 2 to the power `exponent`, within the normal range of `f64`.
#[inline(always)]
pub(crate) const fn two_to(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// Whether this thread takes subnormals for 0, as audio hosts set it to. Asking is
/// slow on some CPUs, so ask only where a result can be that small.
#[cold]
pub(crate) fn flushes_subnormals() -> bool {
    use core::hint::black_box;
    black_box(black_box(f64::MIN_POSITIVE) / 2.0) == 0.0
}
