//! The list of kernels that draw, and an entry point for each.

use crate::kernels::{box_muller, draw, exponential, inverse_cdf, polar, uniform, ziggurat};
use crate::loops::fill::{Scale, fill, refill};
use crate::position::{Position, Source};
use crate::real::Real;

/// A float type that has the kernels that draw.
pub(crate) trait Drawn: Real {
    /// Fills `out` with the next values from `source`, scaled.
    fn fill_from(position: &mut Position, source: Source, scale: Scale<Self>, out: &mut [Self]);
    /// Replaces the leftover normals with a new block by the default method.
    fn refill_normals(position: &mut Position);
}

/// Implements [`Drawn`] with a function for each kernel, which a caller that knows
/// its source reaches directly.
macro_rules! entry_points {
    ($($name:ident = $kernel:ty,)*) => {
        entry_points!(f32; $($name = $kernel,)*);
        entry_points!(f64; $($name = $kernel,)*);
    };
    ($float:ty; $($name:ident = $kernel:ty,)*) => {
        impl Drawn for $float {
            #[inline]
            fn fill_from(position: &mut Position, source: Source, scale: Scale<Self>, out: &mut [Self]) {
                match source {
                    $(Source::$name => {
                        #[inline(never)]
                        fn entry(position: &mut Position, scale: Scale<$float>, out: &mut [$float]) {
                            if position.is_aligned() {
                                fill::<$float, $kernel>(position, scale, out);
                            } else {
                                position.align_then(|position| entry(position, scale, out));
                            }
                        }
                        entry(position, scale, out);
                    })*
                }
            }

            #[inline(never)]
            fn refill_normals(position: &mut Position) {
                if !position.is_aligned() {
                    return position.align_then(Self::refill_normals);
                }
                // Only the default's kernel is compiled.
                $(if const { matches!(Source::default_normal::<Self>(), Source::$name) } {
                    refill::<Self, $kernel>(position);
                })*
            }
        }
    };
}

entry_points! {
    Words = uniform::Uniform,
    BoxMuller = box_muller::BoxMuller,
    Polar = polar::Polar,
    InverseCdf = inverse_cdf::InverseCdf,
    Exponential = exponential::Exponential,
    Signed = draw::SignedUniform,
    Ziggurat = ziggurat::Ziggurat,
}
