//! What NEON does in an instruction or two, but `wide` lacks or emulates.

#![allow(unsafe_code)]

use core::arch::aarch64::*;

use bytemuck::must_cast as cast;
use wide::u64x2;

use crate::real::Real;

/// `a * b + c`, rounded once.
#[cfg_attr(optimised, inline(always))]
pub(super) fn mul_add<F: Real>(a: u64x2, b: u64x2, c: u64x2) -> u64x2 {
    // SAFETY: the whole build requires NEON.
    unsafe {
        if F::SINGLE {
            cast(vfmaq_f32(cast(c), cast(a), cast(b)))
        } else {
            cast(vfmaq_f64(cast(c), cast(a), cast(b)))
        }
    }
}

#[cfg_attr(optimised, inline(always))]
pub(super) fn i64_to_f64(lanes: u64x2) -> u64x2 {
    // SAFETY: the whole build requires NEON.
    cast(unsafe { vcvtq_f64_s64(cast(lanes)) })
}

/// NEON cannot gather sign bits, but the top halves of all lanes fit one word.
#[cfg_attr(optimised, inline(always))]
pub(super) fn any_sign<F: Real>(lanes: u64x2) -> bool {
    // SAFETY: the whole build requires NEON.
    let signs = unsafe {
        if F::SINGLE {
            cast::<_, u64>(vshrn_n_u32::<16>(cast(lanes))) & 0x8000_8000_8000_8000
        } else {
            cast::<_, u64>(vshrn_n_u64::<32>(cast(lanes))) & 0x8000_0000_8000_0000
        }
    };
    signs != 0
}
