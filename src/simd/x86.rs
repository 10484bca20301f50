//! What the x86-64 back ends share.
//!
//! Their `cast` is `transmute`, between registers of one width, for which any bits are valid.
//! `bytemuck`'s casts go through memory, and removing that again is a tenth of the build.

/// Implements [`Register`](super::Register) methods that are one integer
/// intrinsic, or one intrinsic for each float type.
macro_rules! intrinsics {
    ($($name:ident($($argument:ident),*) = $single:ident $(| $double:ident)?;)*) => {
        $(intrinsics!(@one $name($($argument),*) $single $($double)?);)*
    };
    (@one $name:ident($($argument:ident),*) $intrinsic:ident) => {
        #[cfg_attr(sparing, inline(always))]
        #[cfg_attr(not(sparing), inline)]
        fn $name(self $(, $argument: Self)*) -> Self {
            // SAFETY: `self` proves that the CPU has the instruction.
            Self(unsafe { cast($intrinsic(self.0 $(, $argument.0)*)) })
        }
    };
    (@one $name:ident($($argument:ident),*) $single:ident $double:ident) => {
        #[cfg_attr(sparing, inline(always))]
        #[cfg_attr(not(sparing), inline)]
        fn $name<F: Real>(self $(, $argument: Self)*) -> Self {
            by_type!($single(cast(self.0) $(, cast($argument.0))*), $double(cast(self.0) $(, cast($argument.0))*))
        }
    };
}

/// Inside a method of a register, the register that the first intrinsic call
/// gives for `f32`, or the second for `f64`. Neither may touch memory.
macro_rules! by_type {
    ($single:expr, $double:expr $(,)?) => {
        // SAFETY: the method's `self` proves that the CPU has the instructions.
        unsafe { if F::SINGLE { Self(cast($single)) } else { Self(cast($double)) } }
    };
}

/// Implements the products of `u32` lanes, given the intrinsics that multiply the even lanes
/// and that pick two lanes of each four from each of two registers.
macro_rules! products {
    ($multiply:ident, $pick:ident) => {
        #[cfg_attr(optimised, inline(always))]
        fn mul_halves(self, factor: u32) -> [Self; 2] {
            let factor = self.splat_word(factor.into()).0;
            // SAFETY: `self` proves that the CPU has the instructions.
            unsafe {
                let even = cast($multiply(self.0, factor));
                let odd = cast($multiply(self.shr(32).0, factor));
                [
                    Self(cast($pick::<0b10_00_10_00>(even, odd))),
                    Self(cast($pick::<0b11_01_11_01>(even, odd))),
                ]
            }
        }

        #[cfg_attr(optimised, inline(always))]
        fn mul_low_half(self, factor: u32) -> Self {
            // SAFETY: `self` proves that the CPU has the instruction.
            Self(unsafe { $multiply(self.0, self.splat_word(factor.into()).0) })
        }

        #[cfg_attr(optimised, inline(always))]
        fn product_order(self) -> Self {
            // SAFETY: `self` proves that the CPU has the instruction.
            Self(unsafe { cast($pick::<0b11_01_10_00>(cast(self.0), cast(self.0))) })
        }
    };
}

pub(super) use {by_type, intrinsics, products};
