//! AVX-512 F, DQ and VL: all eight lanes in one register.

#![allow(unsafe_code, clippy::missing_transmute_annotations, clippy::useless_transmute)]

use core::arch::x86_64::*;
use core::mem::transmute as cast;

use super::x86::{by_type, intrinsics, products};
use super::{Job, LaneSet, Register};
use crate::real::Real;

cpufeatures::new!(features, "avx512f", "avx512dq", "avx512vl", "avx2", "fma", "popcnt");

/// Proof that the CPU has AVX-512.
#[derive(Clone, Copy)]
pub(crate) struct Token(());

impl Token {
    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "avx512f,avx512dq,avx512vl,popcnt")]
        fn enabled<J: Job>(job: J) -> J::Output {
            job.run(Avx512(_mm512_setzero_si512()))
        }
        // SAFETY: only `detect` makes a token, once it has found these features.
        unsafe { enabled(job) }
    }
}

#[derive(Clone, Copy)]
struct Avx512(__m512i);

/// The mask of the first `count` lanes, or of all 16.
#[cfg_attr(optimised, inline(always))]
fn first(count: usize) -> u16 {
    ((1_u32 << count.min(16)) - 1) as u16
}

impl LaneSet for u16 {
    #[cfg_attr(optimised, inline(always))]
    fn union(self, other: Self) -> Self {
        self | other
    }

    #[cfg_attr(optimised, inline(always))]
    fn complement<F: Real>(self) -> Self {
        if F::SINGLE { !self } else { (!(self as u8)).into() }
    }
}

impl Register for Avx512 {
    type Raw = __m512i;
    type Mask = u16;

    products!(_mm512_mul_epu32, _mm512_shuffle_ps);

    intrinsics! {
        and(other) = _mm512_and_si512;
        or(other) = _mm512_or_si512;
        xor(other) = _mm512_xor_si512;
        add_words(other) = _mm512_add_epi64;
        add_halves(other) = _mm512_add_epi32;
        i32_to_f32() = _mm512_cvtepi32_ps;
        i64_to_f64() = _mm512_cvtepi64_pd;
        add(other) = _mm512_add_ps | _mm512_add_pd;
        sub(other) = _mm512_sub_ps | _mm512_sub_pd;
        mul(other) = _mm512_mul_ps | _mm512_mul_pd;
        div(other) = _mm512_div_ps | _mm512_div_pd;
        min(other) = _mm512_min_ps | _mm512_min_pd;
        max(other) = _mm512_max_ps | _mm512_max_pd;
        sqrt() = _mm512_sqrt_ps | _mm512_sqrt_pd;
        mul_add(factor, term) = _mm512_fmadd_ps | _mm512_fmadd_pd;
    }

    #[cfg_attr(optimised, inline(always))]
    fn apart<T>(self, work: impl FnOnce() -> T) -> T {
        #[inline]
        #[target_feature(enable = "avx512f,avx512dq,avx512vl,popcnt")]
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
        #[target_feature(enable = "avx512f")]
        fn barrier(mut value: __m512i) -> __m512i {
            // SAFETY: the assembly is empty.
            unsafe {
                core::arch::asm!("/* {0} */", inout(zmm_reg) value, options(nomem, nostack, preserves_flags))
            };
            value
        }
        // SAFETY: `self` proves that the CPU has the registers.
        Self(unsafe { barrier(self.0) })
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn xor3(self, second: Self, third: Self) -> Self {
        // SAFETY: `self` proves that the CPU has AVX-512.
        Self(unsafe { _mm512_ternarylogic_epi64::<0x96>(self.0, second.0, third.0) })
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn raw(self) -> __m512i {
        self.0
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn with(self, raw: __m512i) -> Self {
        Self(raw)
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn splat<F: Real>(self, value: F) -> Self {
        by_type!(_mm512_set1_epi32(value.bits() as i32), _mm512_set1_epi64(value.bits() as i64))
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn shl(self, bits: u32) -> Self {
        // SAFETY: `self` proves that the CPU has AVX-512.
        Self(unsafe { _mm512_sll_epi64(self.0, cast(u128::from(bits))) })
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn shr(self, bits: u32) -> Self {
        // SAFETY: `self` proves that the CPU has AVX-512.
        Self(unsafe { _mm512_srl_epi64(self.0, cast(u128::from(bits))) })
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn less<F: Real>(self, other: Self) -> u16 {
        // SAFETY: `self` proves that the CPU has AVX-512.
        unsafe {
            if F::SINGLE {
                _mm512_cmp_ps_mask::<_CMP_LT_OQ>(cast(self.0), cast(other.0))
            } else {
                _mm512_cmp_pd_mask::<_CMP_LT_OQ>(cast(self.0), cast(other.0)).into()
            }
        }
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn select<F: Real>(self, mask: u16, other: Self) -> Self {
        by_type!(
            _mm512_mask_blend_epi32(mask, other.0, self.0),
            _mm512_mask_blend_epi64(mask as u8, other.0, self.0),
        )
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn mask_bits<F: Real>(self, mask: u16) -> u32 {
        mask.into()
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn any_sign<F: Real>(self) -> bool {
        // SAFETY: `self` proves that the CPU has AVX-512.
        unsafe {
            if F::SINGLE {
                _mm512_movepi32_mask(self.0) != 0
            } else {
                _mm512_movepi64_mask(self.0) != 0
            }
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn zip_within<F: Real>(self, other: Self) -> [Self; 2] {
        let (a, b) = (self.0, other.0);
        let low = by_type!(_mm512_unpacklo_epi32(a, b), _mm512_unpacklo_epi64(a, b));
        let high = by_type!(_mm512_unpackhi_epi32(a, b), _mm512_unpackhi_epi64(a, b));
        [low, high]
    }

    #[cfg_attr(optimised, inline(always))]
    fn zip<F: Real>(self, other: Self) -> [Self; 2] {
        const SINGLE: [[u32; 16]; 2] = [
            [0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23],
            [8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31],
        ];
        const DOUBLE: [[u64; 8]; 2] = [[0, 8, 1, 9, 2, 10, 3, 11], [4, 12, 5, 13, 6, 14, 7, 15]];
        let mut halves = [self; 2];
        for (i, half) in halves.iter_mut().enumerate() {
            *half = by_type!(
                _mm512_permutex2var_epi32(self.0, cast(SINGLE[i]), other.0),
                _mm512_permutex2var_epi64(self.0, cast(DOUBLE[i]), other.0),
            );
        }
        halves
    }

    #[cfg_attr(optimised, inline(always))]
    fn octaves_below<F: Real>(self, top: i32) -> Self {
        let exponent = by_type!(_mm512_getexp_ps(cast(self.0)), _mm512_getexp_pd(cast(self.0)));
        self.splat(F::narrow(top.into())).sub::<F>(exponent)
    }

    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn abs_min<F: Real>(self, limit: Self) -> Self {
        const LESSER_MAGNITUDE_UNSIGNED: i32 = 0b1010;
        by_type!(
            _mm512_range_ps::<LESSER_MAGNITUDE_UNSIGNED>(cast(self.0), cast(limit.0)),
            _mm512_range_pd::<LESSER_MAGNITUDE_UNSIGNED>(cast(self.0), cast(limit.0)),
        )
    }

    #[cfg_attr(optimised, inline(always))]
    fn store_picked<F: Real>(self, bits: u32, to: &mut [F]) {
        // Compressing straight to memory is very slow on Zen 4, and the zeroing
        // form has a false dependency there on its destination.
        let packed = by_type!(
            _mm512_mask_compress_epi32(self.0, bits as u16, self.0),
            _mm512_mask_compress_epi64(self.0, bits as u8, self.0),
        );
        packed.store(to);
    }

    #[cfg_attr(optimised, inline(always))]
    fn load_short<F: Real>(self, from: &[F]) -> Self {
        let mask = first(size_of_val(from) / 4);
        // SAFETY: `self` proves that the CPU has AVX-512. The mask covers only
        // bytes of `from`, and masked-off lanes are not accessed.
        Self(unsafe { _mm512_maskz_loadu_epi32(mask, from.as_ptr().cast()) })
    }

    #[cfg_attr(optimised, inline(always))]
    fn store_short<F: Real>(self, to: &mut [F]) {
        let mask = first(size_of_val(to) / 4);
        // SAFETY: as for `load_short`; any bits are a valid `F`.
        unsafe { _mm512_mask_storeu_epi32(to.as_mut_ptr().cast(), mask, self.0) }
    }
}
