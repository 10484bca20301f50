//! `Portable` on x86-64: two lanes to a register.
//!
//! `wide` would give the same instructions, but compiling it takes a third of a
//! dependent crate's clean build.

#![allow(unsafe_code, clippy::missing_transmute_annotations, clippy::useless_transmute)]

use core::arch::x86_64::*;
use core::mem::transmute as cast;

use super::x86::{by_type, intrinsics, products};
use super::{Job, Register};
use crate::real::Real;

/// Whether this build's multiply-add rounds once.
pub(crate) const FUSED: bool = cfg!(target_feature = "fma");

#[inline(never)]
pub(crate) fn run<J: Job>(job: J) -> J::Output {
    job.run(Sse2(bytemuck::Zeroable::zeroed()))
}

/// The whole build requires SSE2, so this needs no token.
#[derive(Clone, Copy)]
struct Sse2(__m128i);

impl Register for Sse2 {
    type Raw = __m128i;
    type Mask = Self;

    const STAGE_WIDTH: usize = 2;
    const FUSED: bool = FUSED;

    products!(_mm_mul_epu32, _mm_shuffle_ps);

    intrinsics! {
        and(other) = _mm_and_si128;
        or(other) = _mm_or_si128;
        xor(other) = _mm_xor_si128;
        add_words(other) = _mm_add_epi64;
        add_halves(other) = _mm_add_epi32;
        i32_to_f32() = _mm_cvtepi32_ps;
        add(other) = _mm_add_ps | _mm_add_pd;
        sub(other) = _mm_sub_ps | _mm_sub_pd;
        mul(other) = _mm_mul_ps | _mm_mul_pd;
        div(other) = _mm_div_ps | _mm_div_pd;
        min(other) = _mm_min_ps | _mm_min_pd;
        max(other) = _mm_max_ps | _mm_max_pd;
        less(other) = _mm_cmplt_ps | _mm_cmplt_pd;
        sqrt() = _mm_sqrt_ps | _mm_sqrt_pd;
    }

    #[cfg(target_feature = "fma")]
    intrinsics! {
        mul_add(factor, term) = _mm_fmadd_ps | _mm_fmadd_pd;
    }

    #[cfg(not(target_feature = "fma"))]
    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn mul_add<F: Real>(self, factor: Self, term: Self) -> Self {
        self.mul::<F>(factor).add::<F>(term)
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn barrier(mut self) -> Self {
        // SAFETY: the assembly is empty.
        unsafe {
            core::arch::asm!("/* {0} */", inout(xmm_reg) self.0, options(nomem, nostack, preserves_flags))
        };
        self
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn raw(self) -> __m128i {
        self.0
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn with(self, raw: __m128i) -> Self {
        Self(raw)
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn splat<F: Real>(self, value: F) -> Self {
        by_type!(_mm_set1_epi32(value.bits() as i32), _mm_set1_epi64x(value.bits() as i64))
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn shl(self, bits: u32) -> Self {
        // SAFETY: the whole build requires SSE2.
        Self(unsafe { _mm_sll_epi64(self.0, self.splat_word(bits.into()).0) })
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn shr(self, bits: u32) -> Self {
        // SAFETY: the whole build requires SSE2.
        Self(unsafe { _mm_srl_epi64(self.0, self.splat_word(bits.into()).0) })
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn select<F: Real>(self, mask: Self, other: Self) -> Self {
        other.xor(self.xor(other).and(mask))
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn mask_bits<F: Real>(self, mask: Self) -> u32 {
        // SAFETY: the whole build requires SSE2.
        let bits = unsafe {
            if F::SINGLE { _mm_movemask_ps(cast(mask.0)) } else { _mm_movemask_pd(cast(mask.0)) }
        };
        bits as u32
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn any_sign<F: Real>(self) -> bool {
        self.mask_bits::<F>(self) != 0
    }

    #[cfg_attr(optimised, inline(always))]
    fn zip<F: Real>(self, other: Self) -> [Self; 2] {
        let (a, b) = (self.0, other.0);
        let low = by_type!(_mm_unpacklo_epi32(a, b), _mm_unpacklo_epi64(a, b));
        let high = by_type!(_mm_unpackhi_epi32(a, b), _mm_unpackhi_epi64(a, b));
        [low, high]
    }
}
