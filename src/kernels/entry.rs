//! The non-generic entry points.
//!
//! Behind them, every kernel is compiled inside this crate. So its speed does
//! not depend on the caller's settings, and a profile override can optimise it
//! in a debug build.

use core::marker::PhantomData;

use super::fill::Scale;
use super::inverse_cdf::Quantile;
use super::log_normal::PositiveExp;
use super::map::InPlace;
use super::polar::Count;
use super::position::Position;
use super::source::Source;
use super::truncated::Truncation;
use crate::backend::Engine;
#[cfg(feature = "alloc")]
use crate::linalg::correlate::{Affine, Correlate};
use crate::real::Real;

/// A float type that has the kernels that draw.
pub(crate) trait Drawn: Real {
    /// Fills `out` with the next values from `source`, scaled.
    fn fill_from(position: &mut Position, source: Source, scale: Scale<Self>, out: &mut [Self]);
    /// Replaces the waiting block of `source` with a new one.
    fn refill(position: &mut Position, source: Source);
}

/// Implements [`Drawn`] with a function for each kernel, which a caller that knows
/// its source reaches directly.
macro_rules! entry_points {
    ($float:ty; $($name:ident = $kernel:ty,)*) => {
        const _: () = {
            use super::fill::{Scale, fill, refill};
            use super::position::Position;

            impl super::entry::Drawn for $float {
                #[inline]
                fn fill_from(position: &mut Position, source: Source, scale: Scale<Self>, out: &mut [Self]) {
                    match source {
                        $(Source::$name => {
                            #[inline(never)]
                            fn entry(position: &mut Position, scale: Scale<$float>, out: &mut [$float]) {
                                if position.is_settled() {
                                    fill::<$float, $kernel>(position, scale, out);
                                } else {
                                    position.settle_then(|position| entry(position, scale, out));
                                }
                            }
                            entry(position, scale, out);
                        })*
                    }
                }

                #[inline]
                fn refill(position: &mut Position, source: Source) {
                    match source {
                        $(Source::$name => {
                            #[inline(never)]
                            fn entry(position: &mut Position) {
                                if position.is_settled() {
                                    refill::<$float, $kernel>(position);
                                } else {
                                    position.settle_then(entry);
                                }
                            }
                            entry(position);
                        })*
                    }
                }
            }
        };
    };
}
pub(super) use entry_points;

/// A float type that has all the kernels.
pub(crate) trait Compiled: Drawn {
    /// Steps through `blocks` blocks and counts the polar values in them.
    fn count_polar(position: &mut Position, blocks: u64) -> u64;
    fn map_quantile(engine: Engine, buf: &mut [Self]);
    fn map_exp(engine: Engine, flushing: bool, buf: &mut [Self]);
    fn map_truncation(engine: Engine, truncation: &Truncation, buf: &mut [Self]);
    #[cfg(feature = "alloc")]
    fn correlate(engine: Engine, affine: &Affine<Self>, buf: &mut [Self]);
}

macro_rules! compile {
    ($($float:ty),*) => {$(
        impl Compiled for $float {
            #[inline(never)]
            fn count_polar(position: &mut Position, blocks: u64) -> u64 {
                position.engine.run(Count::<Self> { lanes: &mut position.state().lanes, blocks, float: PhantomData })
            }

            #[inline(never)]
            fn map_quantile(engine: Engine, buf: &mut [Self]) {
                engine.run(InPlace(&Quantile, buf));
            }

            #[inline(never)]
            fn map_exp(engine: Engine, flushing: bool, buf: &mut [Self]) {
                engine.run(InPlace(&PositiveExp { flushing }, buf));
            }

            #[inline(never)]
            fn map_truncation(engine: Engine, truncation: &Truncation, buf: &mut [Self]) {
                engine.run(InPlace(truncation, buf));
            }

            #[cfg(feature = "alloc")]
            #[inline(never)]
            fn correlate(engine: Engine, affine: &Affine<Self>, buf: &mut [Self]) {
                engine.run(Correlate(affine, buf));
            }
        }
    )*};
}

compile!(f32, f64);
