//! The non-generic entry points.
//!
//! Behind them, every kernel is compiled inside this crate. So its speed does
//! not depend on the caller's settings, and a profile override can optimise it
//! in a debug build.

mod drawn;
mod words;

use core::marker::PhantomData;

use crate::backend::Engine;
use crate::kernels::each::{Extremes, NearestBounds, ScaleEach};
use crate::kernels::inverse_cdf::{OneQuantile, Quantile};
use crate::kernels::inversion::{Intervals, Inversion, SetUp, invert_each};
use crate::kernels::keyed::{OneKey, Output, Siblings};
use crate::kernels::log_normal::PositiveExp;
use crate::kernels::polar::Count;
use crate::kernels::repeat::RepeatEach;
use crate::kernels::sum::{Add, Narrow};
use crate::kernels::ziggurat::of_bits::Normals;
#[cfg(feature = "alloc")]
use crate::linalg::{
    memory::OrNoMemory,
    planar::Planar,
    precision::Reversed,
    product::{Affine, Correlate},
};
use crate::loops::map::{InPlace, Map};
use crate::math::scalar::{lift, lower};
use crate::philox::Address;
use crate::position::Position;
use crate::real::Real;
pub(crate) use drawn::Drawn;
pub(crate) use words::{fill_next, next};

/// A float type that has all the kernels.
pub(crate) trait Compiled: Drawn {
    /// Steps through `blocks` blocks and counts the polar values in them.
    fn count_polar(position: &mut Position, blocks: u64) -> u64;
    fn add_noise(engine: Engine, signal: &mut [Self], noise: &[Self]);
    fn extremes(values: &[Self]) -> Option<[Self; 2]>;
    fn nearest_bounds(lows: &[Self], highs: &[Self]) -> Option<[Self; 2]>;
    fn scale_each(engine: Engine, job: ScaleEach<Self>);
    fn repeat_each(engine: Engine, job: RepeatEach<Self>);
    fn fill_key(engine: Engine, key: &Address, output: &Output<Self>, out: &mut [Self]);
    fn fill_key_from(engine: Engine, job: OneKey<Self>, start: usize);
    fn fill_siblings(engine: Engine, job: Siblings<Self>);
    fn map_quantile(engine: Engine, buf: &mut [Self]);
    fn one_quantile(engine: Engine, p: Self) -> Self;
    fn map_exp(engine: Engine, exp: PositiveExp, buf: &mut [Self]);
    fn plan_inversion(mu: Self, sigma: Self, low: Self, high: Self) -> Inversion;
    fn invert(engine: Engine, inversion: &Inversion, buf: &mut [Self]);
    /// Unfused, so that every CPU can afford the same bits.
    fn invert_one(inversion: &Inversion, v: Self) -> Self;
    fn invert_each(engine: Engine, job: Intervals<Self>);
    #[cfg(feature = "alloc")]
    fn correlate(engine: Engine, affine: Affine<Self>, buf: &mut [Self]);
    #[cfg(feature = "alloc")]
    fn correlate_planar(affine: Affine<Self>, buf: &mut [Self]);
    #[cfg(feature = "alloc")]
    fn correlate_lanes(factor: &Reversed, z: &mut [Self], linear: &[Self]) -> OrNoMemory<usize>;
}

macro_rules! compile {
    ($($float:ty),*) => {$(
        impl Compiled for $float {
            #[inline(never)]
            fn count_polar(position: &mut Position, blocks: u64) -> u64 {
                position.engine.run(Count::<Self> { lanes: &mut position.state().lanes, blocks, float: PhantomData })
            }

            #[inline(never)]
            fn add_noise(engine: Engine, signal: &mut [Self], noise: &[Self]) {
                engine.run(Add(signal, noise));
            }

            #[inline(never)]
            fn extremes(values: &[Self]) -> Option<[Self; 2]> {
                Engine::chosen().run(Extremes(values))
            }

            #[inline(never)]
            fn nearest_bounds(lows: &[Self], highs: &[Self]) -> Option<[Self; 2]> {
                Engine::chosen().run(NearestBounds(lows, highs))
            }

            #[inline(never)]
            fn scale_each(engine: Engine, job: ScaleEach<Self>) {
                engine.run(job);
            }

            #[inline(never)]
            fn repeat_each(engine: Engine, job: RepeatEach<Self>) {
                engine.run(job);
            }

            #[inline(never)]
            fn fill_key(engine: Engine, key: &Address, output: &Output<Self>, out: &mut [Self]) {
                OneKey { key, output, out }.run_on(engine);
            }

            #[inline(never)]
            fn fill_key_from(engine: Engine, job: OneKey<Self>, start: usize) {
                job.run_from(engine, start);
            }

            #[inline(never)]
            fn fill_siblings(engine: Engine, job: Siblings<Self>) {
                engine.run(job);
            }

            #[inline(never)]
            fn map_quantile(engine: Engine, buf: &mut [Self]) {
                engine.run(InPlace(&Quantile, buf));
            }

            #[inline(never)]
            fn one_quantile(engine: Engine, p: Self) -> Self {
                engine.run(OneQuantile(p))
            }

            #[inline(never)]
            fn map_exp(engine: Engine, exp: PositiveExp, buf: &mut [Self]) {
                engine.run(InPlace(&exp, buf));
            }

            #[inline(never)]
            fn plan_inversion(mu: Self, sigma: Self, low: Self, high: Self) -> Inversion {
                Engine::chosen().or_fused().run(SetUp(mu, sigma, low, high))
            }

            #[inline(never)]
            fn invert(engine: Engine, inversion: &Inversion, buf: &mut [Self]) {
                engine.run(InPlace(inversion, buf));
            }

            #[inline(never)]
            fn invert_one(inversion: &Inversion, v: Self) -> Self {
                lower(inversion.apply(lift::<false, _>(v)))
            }

            #[inline(never)]
            fn invert_each(engine: Engine, job: Intervals<Self>) {
                invert_each(engine, job);
            }

            #[cfg(feature = "alloc")]
            #[inline(never)]
            fn correlate(engine: Engine, affine: Affine<Self>, buf: &mut [Self]) {
                engine.run(Correlate(affine, buf));
            }

            #[cfg(feature = "alloc")]
            #[inline(never)]
            fn correlate_planar(affine: Affine<Self>, buf: &mut [Self]) {
                Engine::chosen().run(Planar(affine, buf));
            }

            #[cfg(feature = "alloc")]
            #[inline(never)]
            fn correlate_lanes(factor: &Reversed, z: &mut [Self], linear: &[Self]) -> OrNoMemory<usize> {
                factor.correlate_lanes(z, linear)
            }
        }
    )*};
}

compile!(f32, f64);

/// Rounds `from` into `to`, which is as long.
#[inline(always)]
pub(crate) fn narrow_into<F: Real>(engine: Engine, from: &[f64], to: &mut [F]) {
    #[inline(never)]
    fn entry(engine: Engine, from: &[f64], to: &mut [f32]) {
        engine.run(Narrow(from, to));
    }
    if F::SINGLE {
        entry(engine, from, bytemuck::cast_slice_mut(to));
    } else {
        to.copy_from_slice(bytemuck::cast_slice(from));
    }
}

/// The ziggurat's standard normal for each word.
#[inline(never)]
pub(crate) fn normals_of_words(engine: Engine, words: &[u64], out: &mut [f64]) {
    engine.run(Normals(words, out));
}
