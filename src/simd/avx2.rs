//! AVX2 with FMA: four lanes to a register.

#![allow(unsafe_code, clippy::missing_transmute_annotations, clippy::useless_transmute)]

use core::arch::x86_64::*;
use core::mem::transmute as cast;

use super::x86::{by_type, intrinsics, products};
use super::{Job, Register};
use crate::real::Real;

// `PICK_F32` and `PICK_F64`: for each mask, the shuffle that compacts its lanes.
include!(concat!(env!("OUT_DIR"), "/shuffles.rs"));

cpufeatures::new!(features, "avx2", "fma", "popcnt");

/// Proof that the CPU has AVX2 and FMA.
#[derive(Clone, Copy)]
pub(crate) struct Token(());

impl Token {
    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "avx2,fma,popcnt")]
        fn enabled<J: Job>(job: J) -> J::Output {
            // An aligned local makes the compiler align the frame. Without it, on
            // half of all runs spilled registers straddle cache lines.
            core::hint::black_box(&mut core::mem::MaybeUninit::<__m256i>::uninit());
            job.run(Avx2(_mm256_setzero_si256()))
        }
        // SAFETY: only `detect` makes a token, once it has found these features.
        unsafe { enabled(job) }
    }
}

#[derive(Clone, Copy)]
struct Avx2(__m256i);

impl Register for Avx2 {
    type Raw = __m256i;
    type Mask = Self;

    const STAGE_WIDTH: usize = 2;

    products!(_mm256_mul_epu32, _mm256_shuffle_ps);

    intrinsics! {
        and(other) = _mm256_and_si256;
        or(other) = _mm256_or_si256;
        xor(other) = _mm256_xor_si256;
        add_words(other) = _mm256_add_epi64;
        add_halves(other) = _mm256_add_epi32;
        i32_to_f32() = _mm256_cvtepi32_ps;
        add(other) = _mm256_add_ps | _mm256_add_pd;
        sub(other) = _mm256_sub_ps | _mm256_sub_pd;
        mul(other) = _mm256_mul_ps | _mm256_mul_pd;
        div(other) = _mm256_div_ps | _mm256_div_pd;
        min(other) = _mm256_min_ps | _mm256_min_pd;
        max(other) = _mm256_max_ps | _mm256_max_pd;
        sqrt() = _mm256_sqrt_ps | _mm256_sqrt_pd;
        mul_add(factor, term) = _mm256_fmadd_ps | _mm256_fmadd_pd;
    }

    #[cfg_attr(optimised, inline(always))]
    fn apart<T>(self, work: impl FnOnce() -> T) -> T {
        #[inline]
        #[target_feature(enable = "avx2,fma,popcnt")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` proves that the CPU has these features.
        unsafe { enabled(work) }
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn barrier(self) -> Self {
        #[inline]
        #[target_feature(enable = "avx2")]
        fn barrier(mut value: __m256i) -> __m256i {
            // SAFETY: the assembly is empty.
            unsafe {
                core::arch::asm!("/* {0} */", inout(ymm_reg) value, options(nomem, nostack, preserves_flags))
            };
            value
        }
        // SAFETY: `self` proves that the CPU has the registers.
        Self(unsafe { barrier(self.0) })
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn raw(self) -> __m256i {
        self.0
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn with(self, raw: __m256i) -> Self {
        Self(raw)
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn splat<F: Real>(self, value: F) -> Self {
        by_type!(_mm256_set1_epi32(value.bits() as i32), _mm256_set1_epi64x(value.bits() as i64))
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn shl(self, bits: u32) -> Self {
        // SAFETY: `self` proves that the CPU has AVX2.
        Self(unsafe { _mm256_sll_epi64(self.0, cast(u128::from(bits))) })
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn shr(self, bits: u32) -> Self {
        // SAFETY: `self` proves that the CPU has AVX2.
        Self(unsafe { _mm256_srl_epi64(self.0, cast(u128::from(bits))) })
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn less<F: Real>(self, other: Self) -> Self {
        by_type!(
            _mm256_cmp_ps::<_CMP_LT_OQ>(cast(self.0), cast(other.0)),
            _mm256_cmp_pd::<_CMP_LT_OQ>(cast(self.0), cast(other.0)),
        )
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn select<F: Real>(self, mask: Self, other: Self) -> Self {
        by_type!(
            _mm256_blendv_ps(cast(other.0), cast(self.0), cast(mask.0)),
            _mm256_blendv_pd(cast(other.0), cast(self.0), cast(mask.0)),
        )
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn mask_bits<F: Real>(self, mask: Self) -> u32 {
        // SAFETY: `self` proves that the CPU has AVX2.
        let bits = unsafe {
            if F::SINGLE {
                _mm256_movemask_ps(cast(mask.0))
            } else {
                _mm256_movemask_pd(cast(mask.0))
            }
        };
        bits as u32
    }

    #[cfg_attr(optimised, inline(always))]
    fn any_sign<F: Real>(self) -> bool {
        self.mask_bits::<F>(self) != 0
    }

    #[cfg_attr(optimised, inline(always))]
    fn zip_within<F: Real>(self, other: Self) -> [Self; 2] {
        let (a, b) = (self.0, other.0);
        let low = by_type!(_mm256_unpacklo_epi32(a, b), _mm256_unpacklo_epi64(a, b));
        let high = by_type!(_mm256_unpackhi_epi32(a, b), _mm256_unpackhi_epi64(a, b));
        [low, high]
    }

    #[cfg_attr(optimised, inline(always))]
    fn zip<F: Real>(self, other: Self) -> [Self; 2] {
        let [low, high] = self.zip_within::<F>(other);
        // Without a barrier, the compiler picks four slow cross-lane shuffles in place of two.
        let (low, high) = (low.barrier(), high.barrier());
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe {
            [
                Self(_mm256_permute2x128_si256::<0x20>(low.0, high.0)),
                Self(_mm256_permute2x128_si256::<0x31>(low.0, high.0)),
            ]
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn store_picked<F: Real>(self, bits: u32, to: &mut [F]) {
        let bits = bits as usize;
        let shuffle = if F::SINGLE { &PICK_F32[bits % 256] } else { &PICK_F64[bits % 16] };
        // SAFETY: `self` proves that the CPU has AVX2.
        Self(unsafe { _mm256_permutevar8x32_epi32(self.0, self.load(shuffle).0) }).store(to);
    }
}
