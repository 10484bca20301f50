//! The non-generic entry points.
//!
//! Behind them, every kernel is compiled inside this crate. So its speed does
//! not depend on the caller's settings, and a profile override can optimise it
//! in a debug build.

use core::marker::PhantomData;

use super::box_muller::BoxMuller;
#[cfg(feature = "alloc")]
use super::correlate::{Affine, Correlate};
use super::exponential::Exponential;
use super::fill::{Fill, Refill, Scale};
use super::inverse_cdf::{InverseCdf, Quantile};
use super::log_normal::PositiveExp;
use super::map::InPlace;
use super::polar::{Count, Polar};
use super::stream::{Source, Stream};
use super::truncated::{SignedUniform, Truncation};
use super::uniform::Uniform;
use crate::backend::Engine;
use crate::real::Real;
use crate::xoshiro::Lanes;

/// A float type that has kernels.
pub(crate) trait Compiled: Real {
    /// Fills `out` with the next values from `source`, scaled.
    fn fill_from(stream: &mut Stream, source: Source, scale: Scale<Self>, out: &mut [Self]);
    /// Replaces the waiting block of `source` with a new one.
    fn refill(stream: &mut Stream, source: Source);
    /// Steps through `blocks` blocks and counts the polar values in them.
    fn count_polar(engine: Engine, lanes: &mut Lanes, blocks: u64) -> u64;
    fn map_quantile(engine: Engine, buf: &mut [Self]);
    fn map_exp(engine: Engine, buf: &mut [Self]);
    fn map_truncation(engine: Engine, truncation: &Truncation, buf: &mut [Self]);
    #[cfg(feature = "alloc")]
    fn correlate(engine: Engine, affine: &Affine<Self>, buf: &mut [Self]);
}

/// Evaluates `$body` with `$kernel` as the kernel of `$source`.
macro_rules! with_kernel {
    ($source:expr, $kernel:ident => $body:expr) => {
        with_kernel!($source, $kernel => $body; Words Uniform, BoxMuller BoxMuller, Polar Polar,
            InverseCdf InverseCdf, Exponential Exponential, Signed SignedUniform)
    };
    ($source:expr, $kernel:ident => $body:expr; $($variant:ident $type:ident),*) => {
        match $source {
            $(Source::$variant => {
                type $kernel = $type;
                $body
            })*
        }
    };
}

macro_rules! compile {
    ($($float:ty),*) => {$(
        impl Compiled for $float {
            #[inline(never)]
            fn fill_from(stream: &mut Stream, source: Source, scale: Scale<Self>, out: &mut [Self]) {
                let engine = stream.engine;
                with_kernel!(source, K => engine.run(Fill { stream, scale, out, kernel: PhantomData::<K> }))
            }

            #[inline(never)]
            fn refill(stream: &mut Stream, source: Source) {
                let engine = stream.engine;
                with_kernel!(source, K => engine.run(Refill::<Self, K>(stream, PhantomData)))
            }

            #[inline(never)]
            fn count_polar(engine: Engine, lanes: &mut Lanes, blocks: u64) -> u64 {
                engine.run(Count::<Self> { lanes, blocks, float: PhantomData })
            }

            #[inline(never)]
            fn map_quantile(engine: Engine, buf: &mut [Self]) {
                engine.run(InPlace(&Quantile, buf));
            }

            #[inline(never)]
            fn map_exp(engine: Engine, buf: &mut [Self]) {
                engine.run(InPlace(&PositiveExp, buf));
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
