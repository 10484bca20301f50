//! The one list of families. `examples/header.rs` writes it into the header, from which C++ and
//! Fortran take theirs.

use simd_normal::{Elementwise, Error, Float, Parameter};

pub(crate) const MOST_PARAMETERS: usize = 4;

pub(crate) type Made<'a, F> = Result<Elementwise<'a, F>, Error>;

/// Each row is a constructor of `Elementwise`. Its place is its number in C, so a new one goes last.
macro_rules! families {
    ($($family:ident = $name:ident($($parameter:ident),*), methods: $methods:literal;)*) => {
        #[derive(Clone, Copy)]
        pub(crate) enum Family {
            $($family,)*
        }

        impl Family {
            /// Each with its name.
            pub(crate) const ALL: &[(Self, &str)] = &[$((Self::$family, stringify!($name)),)*];

            pub(crate) fn parameters(self) -> &'static [&'static str] {
                match self {
                    $(Self::$family => &[$(stringify!($parameter)),*],)*
                }
            }

            pub(crate) fn has_methods(self) -> bool {
                match self {
                    $(Self::$family => $methods,)*
                }
            }

            /// Parameters beyond its own are ignored.
            #[inline]
            pub(crate) fn of<F: Float>(self, given: [Parameter<F>; MOST_PARAMETERS]) -> Made<F> {
                match (self, given) {
                    $((Self::$family, [$($parameter,)* ..]) => Elementwise::$name($($parameter),*),)*
                }
            }
        }
    };
}

families! {
    Normal = normal(mu, sigma), methods: true;
    LogNormal = log_normal(mu, sigma), methods: true;
    Truncated = truncated_normal(mu, sigma, low, high), methods: false;
    Rejection = truncated_by_rejection(mu, sigma, low, high), methods: false;
    Gamma = gamma(shape, scale), methods: false;
    ChiSquared = chi_squared(k), methods: false;
    StudentT = student_t(nu), methods: false;
}
