//! `Portable` on `wide`'s 128-bit types: NEON, wasm simd128, or SSE2 on 32-bit x86.

use bytemuck::must_cast as cast;
use wide::{f32x4, f64x2, i32x4, u32x4, u64x2};

use super::{Job, Register};
use crate::real::Real;

/// Whether this build's multiply-add rounds once.
pub(crate) const FUSED: bool = cfg!(target_arch = "aarch64");

#[inline(never)]
pub(crate) fn run<J: Job>(job: J) -> J::Output {
    job.run(Portable(u64x2::splat(0)))
}

#[derive(Clone, Copy)]
struct Portable(u64x2);

/// Evaluates `$body` with the named registers seen as vectors of `F`.
macro_rules! as_floats {
    ($($name:ident = $register:expr),* => $body:expr) => {
        if F::SINGLE {
            $(let $name: f32x4 = cast($register.0);)*
            Self(cast($body))
        } else {
            $(let $name: f64x2 = cast($register.0);)*
            Self(cast($body))
        }
    };
}

macro_rules! binary {
    ($($name:ident $(<$float:ident>)? = |$a:ident, $b:ident| $body:expr;)*) => {
        $(binary!(@one $name $($float)?, $a, $b, $body);)*
    };
    (@one $name:ident, $a:ident, $b:ident, $body:expr) => {
        #[cfg_attr(optimised, inline(always))]
        fn $name(self, other: Self) -> Self {
            let ($a, $b) = (self.0, other.0);
            Self($body)
        }
    };
    (@one $name:ident $float:ident, $a:ident, $b:ident, $body:expr) => {
        #[cfg_attr(optimised, inline(always))]
        fn $name<$float: Real>(self, other: Self) -> Self {
            as_floats!($a = self, $b = other => $body)
        }
    };
}

impl Register for Portable {
    type Raw = u64x2;
    type Mask = Self;

    const STAGE_WIDTH: usize = 2;
    const FUSED: bool = FUSED;

    binary! {
        and = |a, b| a & b;
        or = |a, b| a | b;
        xor = |a, b| a ^ b;
        add_words = |a, b| a + b;
        add_halves = |a, b| cast(cast::<_, u32x4>(a) + cast::<_, u32x4>(b));
        add<F> = |a, b| a + b;
        sub<F> = |a, b| a - b;
        mul<F> = |a, b| a * b;
        div<F> = |a, b| a / b;
        min<F> = |a, b| a.fast_min(b);
        max<F> = |a, b| a.fast_max(b);
        less<F> = |a, b| a.simd_lt(b);
    }

    #[cfg_attr(optimised, inline(always))]
    fn raw(self) -> u64x2 {
        self.0
    }

    #[cfg_attr(optimised, inline(always))]
    fn with(self, raw: u64x2) -> Self {
        Self(raw)
    }

    #[cfg_attr(optimised, inline(always))]
    fn splat<F: Real>(self, value: F) -> Self {
        let bits = value.bits();
        // Written out: a build for size leaves `[half; 4]` as a loop through memory.
        let half = bits as u32;
        Self(if F::SINGLE { cast([half, half, half, half]) } else { cast([bits, bits]) })
    }

    #[cfg_attr(optimised, inline(always))]
    fn mul_halves(self, factor: u32) -> [Self; 2] {
        let (lanes, factor) = (cast::<_, u32x4>(self.0), u32x4::splat(factor));
        [Self(cast(lanes * factor)), Self(cast(lanes.mul_keep_high(factor)))]
    }

    #[cfg_attr(optimised, inline(always))]
    fn shl(self, bits: u32) -> Self {
        Self(self.0 << bits)
    }

    #[cfg_attr(optimised, inline(always))]
    fn shr(self, bits: u32) -> Self {
        Self(self.0 >> bits)
    }

    #[cfg_attr(optimised, inline(always))]
    fn sqrt<F: Real>(self) -> Self {
        as_floats!(a = self => a.sqrt())
    }

    // `wide` does not promise what its `mul_add` does, so the choice is made here.
    #[cfg_attr(optimised, inline(always))]
    fn mul_add<F: Real>(self, factor: Self, term: Self) -> Self {
        #[cfg(target_arch = "aarch64")]
        return Self(super::neon::mul_add::<F>(self.0, factor.0, term.0));
        #[cfg(not(target_arch = "aarch64"))]
        self.mul::<F>(factor).add::<F>(term)
    }

    #[cfg_attr(optimised, inline(always))]
    fn select<F: Real>(self, mask: Self, other: Self) -> Self {
        as_floats!(mask = mask, a = self, b = other => mask.select(a, b))
    }

    #[cfg_attr(optimised, inline(always))]
    fn mask_bits<F: Real>(self, mask: Self) -> u32 {
        if F::SINGLE {
            cast::<_, f32x4>(mask.0).to_bitmask()
        } else {
            cast::<_, f64x2>(mask.0).to_bitmask()
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn any_sign<F: Real>(self) -> bool {
        #[cfg(target_arch = "aarch64")]
        return super::neon::any_sign::<F>(self.0);
        #[cfg(not(target_arch = "aarch64"))]
        return self.mask_bits::<F>(self) != 0;
    }

    #[cfg_attr(optimised, inline(always))]
    fn mask_any<F: Real>(self, mask: Self) -> bool {
        mask.any_sign::<F>()
    }

    #[cfg(target_arch = "aarch64")]
    #[cfg_attr(optimised, inline(always))]
    fn i64_to_f64(self) -> Self {
        Self(super::neon::i64_to_f64(self.0))
    }

    #[cfg_attr(optimised, inline(always))]
    fn zip<F: Real>(self, other: Self) -> [Self; 2] {
        [
            as_floats!(a = self, b = other => a.interleave_low(b)),
            as_floats!(a = self, b = other => a.interleave_high(b)),
        ]
    }

    #[cfg_attr(optimised, inline(always))]
    fn i32_to_f32(self) -> Self {
        Self(cast(cast::<_, i32x4>(self.0).round_float()))
    }
}
