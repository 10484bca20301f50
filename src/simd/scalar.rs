//! Plain floats, one lane at a time. `Backend::Scalar` is the fused form, and
//! `Backend::Portable` is the unfused one on a target without vectors.

use bytemuck::must_cast as cast;

use super::{Job, Register};
use crate::real::Real;

// Each is exactly rounded. `libm` reaches the instruction only on x86 and aarch64.
#[cfg(not(any(feature = "std", target_family = "wasm")))]
use libm::{sqrt, sqrtf};

#[cfg(all(not(feature = "std"), target_family = "wasm"))]
#[allow(unsafe_code)]
// SAFETY: the compiler's own runtime has both on wasm, and they take any argument.
unsafe extern "C" {
    safe fn sqrt(x: f64) -> f64;
    safe fn sqrtf(x: f32) -> f32;
}

#[cfg(feature = "std")]
#[inline(always)]
fn sqrt(x: f64) -> f64 {
    x.sqrt()
}

#[cfg(feature = "std")]
#[inline(always)]
fn sqrtf(x: f32) -> f32 {
    x.sqrt()
}

#[inline(never)]
pub(crate) fn run<J: Job>(job: J) -> J::Output {
    job.run(Scalar::<true>(0))
}

/// One word: an `f64`, or two `f32`.
#[derive(Clone, Copy)]
pub(crate) struct Scalar<const FUSED: bool>(pub(crate) u64);

/// Evaluates `$single` on each `f32` of the named registers, or `$double` on
/// their `f64`.
macro_rules! each_lane {
    ($($name:ident = $register:expr),* => $single:expr, $double:expr) => {
        if F::SINGLE {
            let first = {
                $(let [$name, _]: [f32; 2] = cast($register.0);)*
                $single
            };
            $(let [_, $name]: [f32; 2] = cast($register.0);)*
            Self(cast([first, $single]))
        } else {
            $(let $name = f64::from_bits($register.0);)*
            Self(cast($double))
        }
    };
}

macro_rules! binary {
    ($($name:ident = |$a:ident, $b:ident| $body:expr;)*) => {$(
        #[cfg_attr(optimised, inline(always))]
        fn $name<F: Real>(self, other: Self) -> Self {
            each_lane!($a = self, $b = other => $body, $body)
        }
    )*};
}

impl<const FUSED: bool> Register for Scalar<FUSED> {
    type Raw = u64;
    type Mask = Self;

    const STAGE_WIDTH: usize = 0;
    const FUSED: bool = FUSED;

    binary! {
        add = |a, b| a + b;
        sub = |a, b| a - b;
        mul = |a, b| a * b;
        div = |a, b| a / b;
        min = |a, b| if a < b { a } else { b };
        max = |a, b| if a > b { a } else { b };
    }

    #[cfg_attr(optimised, inline(always))]
    fn raw(self) -> u64 {
        self.0
    }

    #[cfg_attr(optimised, inline(always))]
    fn with(self, raw: u64) -> Self {
        Self(raw)
    }

    #[cfg_attr(optimised, inline(always))]
    fn splat<F: Real>(self, value: F) -> Self {
        Self(if F::SINGLE { value.bits() << 32 | value.bits() } else { value.bits() })
    }

    #[cfg_attr(optimised, inline(always))]
    fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[cfg_attr(optimised, inline(always))]
    fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[cfg_attr(optimised, inline(always))]
    fn xor(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }

    #[cfg_attr(optimised, inline(always))]
    fn add_words(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }

    #[cfg_attr(optimised, inline(always))]
    fn add_halves(self, other: Self) -> Self {
        let [a, b]: [[u32; 2]; 2] = cast([self.0, other.0]);
        Self(cast([a[0].wrapping_add(b[0]), a[1].wrapping_add(b[1])]))
    }

    #[cfg_attr(optimised, inline(always))]
    fn mul_halves(self, factor: u32) -> [Self; 2] {
        let [a, b]: [u32; 2] = cast(self.0);
        let (a, b) = (u64::from(a) * u64::from(factor), u64::from(b) * u64::from(factor));
        [Self(cast([a as u32, b as u32])), Self(cast([(a >> 32) as u32, (b >> 32) as u32]))]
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
        each_lane!(a = self => sqrtf(a), sqrt(a))
    }

    #[cfg_attr(optimised, inline(always))]
    fn mul_add<F: Real>(self, factor: Self, term: Self) -> Self {
        if FUSED {
            each_lane!(a = self, b = factor, c = term => libm::fmaf(a, b, c), libm::fma(a, b, c))
        } else {
            self.mul::<F>(factor).add::<F>(term)
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn less<F: Real>(self, other: Self) -> Self {
        each_lane!(a = self, b = other => -i32::from(a < b), -i64::from(a < b))
    }

    #[cfg_attr(optimised, inline(always))]
    fn select<F: Real>(self, mask: Self, other: Self) -> Self {
        Self(self.0 & mask.0 | other.0 & !mask.0)
    }

    #[cfg_attr(optimised, inline(always))]
    fn mask_bits<F: Real>(self, mask: Self) -> u32 {
        let [first, second]: [u32; 2] = cast(mask.0);
        if F::SINGLE { first & 1 | second & 2 } else { first & 1 }
    }

    #[cfg_attr(optimised, inline(always))]
    fn any_sign<F: Real>(self) -> bool {
        self.0 & self.splat(F::with_bits(F::SIGN_MASK)).0 != 0
    }

    #[cfg_attr(optimised, inline(always))]
    fn zip<F: Real>(self, other: Self) -> [Self; 2] {
        if F::SINGLE {
            let [a, b]: [[u32; 2]; 2] = cast([self.0, other.0]);
            [Self(cast([a[0], b[0]])), Self(cast([a[1], b[1]]))]
        } else {
            [self, other]
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn i32_to_f32(self) -> Self {
        let [first, second]: [i32; 2] = cast(self.0);
        Self(cast([first as f32, second as f32]))
    }

    #[cfg_attr(optimised, inline(always))]
    fn i64_to_f64(self) -> Self {
        Self(cast(self.0 as i64 as f64))
    }
}
