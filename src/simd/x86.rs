//! What the x86-64 back ends share.

/// Implements [`Register`](super::Register) methods that are one integer
/// intrinsic, or one intrinsic for each float type.
macro_rules! intrinsics {
    ($($name:ident($($argument:ident),*) = $single:ident $(| $double:ident)?;)*) => {
        $(intrinsics!(@one $name($($argument),*) $single $($double)?);)*
    };
    (@one $name:ident($($argument:ident),*) $intrinsic:ident) => {
        #[cfg_attr(optimised, inline(always))]
        fn $name(self $(, $argument: Self)*) -> Self {
            // SAFETY: `self` proves that the CPU has the instruction.
            Self(cast(unsafe { $intrinsic(self.0 $(, $argument.0)*) }))
        }
    };
    (@one $name:ident($($argument:ident),*) $single:ident $double:ident) => {
        #[cfg_attr(optimised, inline(always))]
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

pub(super) use {by_type, intrinsics};
