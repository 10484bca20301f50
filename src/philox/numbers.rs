//! What Philox needs of its 32-bit numbers, so that it is written once for one counter and for
//! a register of them.

use crate::simd::Register;

/// A `u32`, or a register with one in each 32-bit lane.
pub(crate) trait Numbers: Copy {
    /// `number` in every lane.
    fn like(self, number: u32) -> Self;
    fn plus(self, number: u32) -> Self;
    fn mix(self, other: Self) -> Self;
    /// As [`Register::mul_halves`].
    fn times(self, factor: u32) -> [Self; 2];
    /// As [`Register::product_order`].
    #[inline(always)]
    fn reordered(self) -> Self {
        self
    }
    /// As [`Register::barrier`].
    #[inline(always)]
    fn barrier(self) -> Self {
        self
    }
}

impl Numbers for u32 {
    #[inline(always)]
    fn like(self, number: u32) -> Self {
        number
    }

    #[inline(always)]
    fn plus(self, number: u32) -> Self {
        self.wrapping_add(number)
    }

    #[inline(always)]
    fn mix(self, other: Self) -> Self {
        self ^ other
    }

    #[inline(always)]
    fn times(self, factor: u32) -> [Self; 2] {
        let product = u64::from(self) * u64::from(factor);
        [product as u32, (product >> 32) as u32]
    }
}

impl<R: Register> Numbers for R {
    #[cfg_attr(optimised, inline(always))]
    fn like(self, number: u32) -> Self {
        self.splat(f32::from_bits(number))
    }

    #[cfg_attr(optimised, inline(always))]
    fn plus(self, number: u32) -> Self {
        self.add_halves(self.like(number))
    }

    #[cfg_attr(optimised, inline(always))]
    fn mix(self, other: Self) -> Self {
        self.xor(other)
    }

    #[cfg_attr(optimised, inline(always))]
    fn times(self, factor: u32) -> [Self; 2] {
        self.mul_halves(factor)
    }

    #[cfg_attr(optimised, inline(always))]
    fn reordered(self) -> Self {
        self.product_order()
    }

    #[cfg_attr(optimised, inline(always))]
    fn barrier(self) -> Self {
        self.barrier()
    }
}

/// A register with a number in the low half of each 64-bit lane; the high halves mean nothing.
///
/// It holds half as many, but a product takes fewer steps. That suits a fill so short that it
/// only waits for its ten rounds.
#[derive(Clone, Copy)]
pub(crate) struct Spaced<R>(pub(crate) R);

impl<R: Register> Numbers for Spaced<R> {
    #[cfg_attr(optimised, inline(always))]
    fn like(self, number: u32) -> Self {
        Self(self.0.like(number))
    }

    #[cfg_attr(optimised, inline(always))]
    fn plus(self, number: u32) -> Self {
        Self(self.0.plus(number))
    }

    #[cfg_attr(optimised, inline(always))]
    fn mix(self, other: Self) -> Self {
        Self(self.0.mix(other.0))
    }

    #[cfg_attr(optimised, inline(always))]
    fn times(self, factor: u32) -> [Self; 2] {
        let product = self.0.mul_low_half(factor);
        [Self(product), Self(product.shr(32))]
    }

    #[cfg_attr(optimised, inline(always))]
    fn barrier(self) -> Self {
        Self(self.0.barrier())
    }
}

impl<R: Register> Spaced<R> {
    /// The words with these numbers below those of `high`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn below(self, high: Self) -> R {
        self.0.and(self.0.splat_word(0xffff_ffff)).or(high.0.shl(32))
    }
}
