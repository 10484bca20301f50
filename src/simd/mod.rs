//! The operations that the kernels need, once for each back end.
//!
//! A [`Register`] is one machine register: a bag of bits that each operation
//! reads as `u64`, `f32` or `f64` lanes. A [`Vector`] is a few registers of one
//! float type with ordinary operators, and is what formulas are written in.
//!
//! Hot code is `#[inline(always)]`, because only [`Job`] entry points
//! enable CPU features and an intrinsic is inlined only into such a function.
//! For the same reason the hot paths use loops where closures would be usual.
//! Counted loops also stay fast in a debug build with the `opt-level` override,
//! which leaves some iterator adaptors as calls.
//!
//! A method of a register that is one instruction is only `#[inline]`. It is inlined all the
//! same, but after it is simplified, which shortens the build. A `sparing` build, such as one for
//! size, would leave it as a call, and so must be told. `.ci/run` checks both kinds.
//!
//! What is called most is inlined only in `optimised` builds: the others give each
//! inlined temporary its own stack slot, and a kernel's frame would near 1 MB.

#[cfg(x86_vectors)]
pub(crate) mod avx2;
#[cfg(x86_vectors)]
pub(crate) mod avx512;
#[cfg(all(vectors, target_arch = "aarch64"))]
mod neon;
#[cfg_attr(x86_vectors, path = "sse2.rs")]
#[cfg_attr(all(vectors, not(x86_vectors)), path = "wide128.rs")]
#[cfg_attr(not(vectors), path = "no_vectors.rs")]
pub(crate) mod portable;
pub(crate) mod scalar;
mod scratch;
mod vector;
#[cfg(x86_vectors)]
mod x86;

use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};

use crate::real::{Real, two_to};
pub(crate) use scratch::{SCRATCH_IS_FREE, scratch};
pub(crate) use vector::{Doubles, Mask, Vector};

/// `for $i in 0..$count`, written out, for a constant `$count` from 1 to 4, or
/// to 16 if it says so.
///
/// A build for size would leave it as a loop, with the registers in memory.
macro_rules! unrolled {
    ($i:ident in ..$count:expr => $body:expr) => {{
        const { assert!($count >= 1 && $count <= 4) };
        $crate::simd::unrolled!($i, $count, $body; 0 1 2 3);
    }};
    ($i:ident in ..$count:expr, up to 16 => $body:expr) => {{
        const { assert!($count >= 1 && $count <= 16) };
        $crate::simd::unrolled!($i, $count, $body; 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    }};
    ($i:ident, $count:expr, $body:expr; $($index:literal)*) => {$(
        if const { $count > $index } {
            // The remainder keeps even dead code within bounds.
            let $i: usize = const { $index % $count };
            $body;
        }
    )*};
}
pub(crate) use unrolled;

/// `$work`, as a piece that is optimised before it joins its function.
///
/// The optimiser's time grows faster than a function's size, and a whole kernel
/// is very large until it is simplified. Each piece has one caller, so it is inlined.
macro_rules! apart {
    ($cpu:expr, $work:expr) => {
        $cpu.apart(
            #[inline(always)]
            || $work,
        )
    };
}
pub(crate) use apart;

/// Work that is written once and runs on any back end.
pub(crate) trait Job {
    type Output;

    /// Whether fusing can change its result. If not, `Portable` serves `Scalar` too.
    const MAY_FUSE: bool = true;

    /// Does the work. `cpu` proves that `R` can run here.
    fn run<R: Register>(self, cpu: R) -> Self::Output;
}

/// Tells the compiler that a branch is seldom taken.
#[cold]
#[cfg_attr(optimised, inline(always))]
pub(crate) fn rare() {}

/// The number of `T` that make up a `Raw` exactly.
const fn elements<Raw, T>() -> usize {
    assert!(size_of::<Raw>().is_multiple_of(size_of::<T>()));
    size_of::<Raw>() / size_of::<T>()
}

/// A truth value for each lane of a register.
pub(crate) trait LaneSet: Copy {
    fn union(self, other: Self) -> Self;
    fn complement<F: Real>(self) -> Self;
}

/// Most back ends keep it in a register, with all the bits of a lane alike.
impl<R: Register> LaneSet for R {
    #[cfg_attr(optimised, inline(always))]
    fn union(self, other: Self) -> Self {
        self.or(other)
    }

    #[cfg_attr(optimised, inline(always))]
    fn complement<F: Real>(self) -> Self {
        self.xor(self.splat_word(u64::MAX))
    }
}

/// One register of a back end.
///
/// A value can only come from another value or from CPU detection, so having
/// one proves that its instructions exist and every method is safe. Every float
/// operation is exactly rounded, so that all back ends agree.
pub(crate) trait Register: Copy {
    /// The contents, as plain data.
    type Raw: Pod;
    /// One truth value for each lane.
    type Mask: LaneSet;

    /// The number of `u64` lanes: 1, 2, 4 or 8.
    const WORDS: usize = size_of::<Self::Raw>() / 8;
    /// The blocks, 1 or 2, that each stage of a pipeline is best given at once;
    /// 0 where a pipeline gains nothing.
    const STAGE_WIDTH: usize = 1;
    /// Whether `mul_add` rounds once.
    const FUSED: bool = true;

    fn raw(self) -> Self::Raw;
    /// A register holding `raw`.
    fn with(self, raw: Self::Raw) -> Self;
    /// A register holding `value` in every lane.
    fn splat<F: Real>(self, value: F) -> Self;

    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// Wrapping sum of `u64` lanes.
    fn add_words(self, other: Self) -> Self;
    /// Wrapping sum of `u32` lanes.
    fn add_halves(self, other: Self) -> Self;
    /// The low and the high halves of the products of `u32` lanes with `factor`, each in
    /// [`product_order`](Self::product_order).
    fn mul_halves(self, factor: u32) -> [Self; 2];
    /// Left shift of `u64` lanes.
    fn shl(self, bits: u32) -> Self;
    /// Right shift of `u64` lanes.
    fn shr(self, bits: u32) -> Self;

    fn add<F: Real>(self, other: Self) -> Self;
    fn sub<F: Real>(self, other: Self) -> Self;
    fn mul<F: Real>(self, other: Self) -> Self;
    fn div<F: Real>(self, other: Self) -> Self;
    fn sqrt<F: Real>(self) -> Self;
    /// `self * factor + term`: one rounding on a fused back end, else two.
    fn mul_add<F: Real>(self, factor: Self, term: Self) -> Self;
    /// `self` where it is less than `other`, else `other`.
    fn min<F: Real>(self, other: Self) -> Self;
    /// `self` where it is greater than `other`, else `other`.
    fn max<F: Real>(self, other: Self) -> Self;

    fn less<F: Real>(self, other: Self) -> Self::Mask;
    /// `self` where `mask` is set, else `other`.
    fn select<F: Real>(self, mask: Self::Mask, other: Self) -> Self;
    /// Bit `i` is lane `i` of `mask`.
    fn mask_bits<F: Real>(self, mask: Self::Mask) -> u32;
    /// Whether any lane has its sign bit set.
    fn any_sign<F: Real>(self) -> bool;

    /// The lanes of `self` and `other` in turn.
    fn zip<F: Real>(self, other: Self) -> [Self; 2];
    /// Reads the lanes as `i32` and rounds them to `f32`.
    fn i32_to_f32(self) -> Self;

    /// The result of `work`, which the compiler simplifies on its own and then
    /// inlines into its one caller. Use it through [`apart!`].
    #[inline]
    fn apart<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    /// Whether any lane of `mask` is set.
    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn mask_any<F: Real>(self, mask: Self::Mask) -> bool {
        self.mask_bits::<F>(mask) != 0
    }

    /// Of the first `LEN` entries of `table`, those that the lanes of `integers` pick,
    /// modulo `LEN`.
    #[cfg_attr(optimised, inline(always))]
    fn look_up<F: Real, const LEN: usize>(self, table: &[F], integers: &Self::Raw) -> Self {
        let (table, integers) =
            (&table[..LEN], cast_slice::<_, F>(core::slice::from_ref(integers)));
        let mut raw = [self.raw()];
        let lanes = cast_slice_mut::<_, F>(&mut raw);
        unrolled!(lane in ..elements::<Self::Raw, F>(), up to 16 => {
            lanes[lane] = table[integers[lane].bits() as usize % LEN];
        });
        self.with(raw[0])
    }

    /// In each `u64` lane, the product of its low half with `factor`.
    #[cfg_attr(optimised, inline(always))]
    fn mul_low_half(self, factor: u32) -> Self {
        let mut raw = [self.raw()];
        for word in cast_slice_mut::<_, u64>(&mut raw) {
            *word = (*word & 0xffff_ffff) * u64::from(factor);
        }
        self.with(raw[0])
    }

    /// The `u32` lanes in the order that [`mul_halves`](Self::mul_halves) leaves them in. Done
    /// twice, it changes nothing. x86 swaps the middle two of each four, which is cheapest there.
    #[cfg_attr(optimised, inline(always))]
    fn product_order(self) -> Self {
        self
    }

    /// [`zip`](Self::zip) of each 128 bits on their own, which wide registers do faster.
    #[cfg_attr(optimised, inline(always))]
    fn zip_within<F: Real>(self, other: Self) -> [Self; 2] {
        const { assert!(Self::WORDS <= 2) };
        self.zip::<F>(other)
    }

    /// The xor of three registers.
    #[cfg_attr(optimised, inline(always))]
    fn xor3(self, second: Self, third: Self) -> Self {
        self.xor(second).xor(third)
    }

    /// The same value, but computed after all earlier barriers.
    ///
    /// Left alone, the compiler saves registers by finishing one chain of
    /// operations before it starts the next, and the CPU then waits on latency.
    #[cfg_attr(optimised, inline(always))]
    fn barrier(self) -> Self {
        self
    }

    /// Reads the lanes as `i64` and rounds them to `f64`.
    #[cfg_attr(optimised, inline(always))]
    fn i64_to_f64(self) -> Self {
        // Each half goes into the significand of a power of two, the high half
        // offset by 2^31. Only the last sum rounds.
        let high = self.shr(32).xor(self.splat(two_to(84) + two_to(63)));
        let low = self.and(self.splat_word(0xffff_ffff)).or(self.splat(two_to(52)));
        let offsets = self.splat(two_to(84) + two_to(63) + two_to(52));
        high.sub::<f64>(offsets).add::<f64>(low)
    }

    /// `top - floor(log2(self))`, for positive normal lanes.
    #[cfg_attr(optimised, inline(always))]
    fn octaves_below<F: Real>(self, top: i32) -> Self {
        let top = f64::from(top) + f64::from(F::BIAS);
        if F::SINGLE {
            let field = self.and(self.splat(f32::INFINITY)).i32_to_f32();
            field.mul_add::<f32>(self.splat(-f32::EPSILON), self.splat(top as f32))
        } else {
            let field = self.shr(52).or(self.splat(two_to(52)));
            self.splat(two_to(52) + top).sub::<f64>(field)
        }
    }

    /// The lesser of `|self|` and the positive `limit`; neither is NaN.
    #[cfg_attr(optimised, inline(always))]
    fn abs_min<F: Real>(self, limit: Self) -> Self {
        self.and(self.splat(F::with_bits(!F::SIGN_MASK))).min::<F>(limit)
    }

    /// Writes the lanes that `bits` picks to the front of `to`, in order. The
    /// rest of a register's width of `to` may be overwritten.
    #[cfg_attr(optimised, inline(always))]
    fn store_picked<F: Real>(self, bits: u32, to: &mut [F]) {
        let raw = [self.raw()];
        let (lanes, to) = (cast_slice::<_, F>(&raw), &mut to[..Self::lanes::<F>()]);
        let mut count = 0;
        unrolled!(lane in ..elements::<Self::Raw, F>(), up to 16 => {
            to[count] = lanes[lane];
            count += (bits >> lane & 1) as usize;
        });
        // The last sum is not needed.
        _ = count;
    }

    /// Loads `from`, which is shorter than a register, followed by zeros.
    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn load_short<F: Real>(self, from: &[F]) -> Self {
        let mut raw = [Self::Raw::zeroed()];
        for (lane, slot) in cast_slice_mut::<_, F>(&mut raw).iter_mut().enumerate() {
            if let Some(&value) = from.get(lane) {
                *slot = value;
            }
        }
        self.with(raw[0])
    }

    /// Stores the first lanes in `to`, which is shorter than a register.
    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn store_short<F: Real>(self, to: &mut [F]) {
        let raw = [self.raw()];
        for (lane, &value) in cast_slice::<_, F>(&raw).iter().enumerate() {
            if let Some(slot) = to.get_mut(lane) {
                *slot = value;
            }
        }
    }

    /// The number of `F` lanes.
    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn lanes<F: Real>() -> usize {
        const { elements::<Self::Raw, F>() }
    }

    /// A register holding `word` in every `u64` lane.
    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn splat_word(self, word: u64) -> Self {
        self.splat(f64::from_bits(word))
    }

    /// Left rotation of `u64` lanes; one instruction where the CPU has it.
    #[cfg_attr(optimised, inline(always))]
    fn rotl(self, bits: u32) -> Self {
        self.shl(bits).or(self.shr(64 - bits))
    }

    /// Loads the front of `from`, at any alignment.
    #[cfg_attr(optimised, inline(always))]
    #[allow(unsafe_code)]
    fn load<T: Pod>(self, from: &[T]) -> Self {
        let front = &from[..const { elements::<Self::Raw, T>() }];
        // SAFETY: `front` is as large as a `Raw`, and both types are plain data.
        self.with(unsafe { front.as_ptr().cast::<Self::Raw>().read_unaligned() })
    }

    /// Stores to the front of `to`, at any alignment. A build for size would leave
    /// `copy_from_slice` as a call.
    #[cfg_attr(optimised, inline(always))]
    #[allow(unsafe_code)]
    fn store<T: Pod>(self, to: &mut [T]) {
        let front = &mut to[..const { elements::<Self::Raw, T>() }];
        // SAFETY: as for `load`.
        unsafe { front.as_mut_ptr().cast::<Self::Raw>().write_unaligned(self.raw()) }
    }

    /// Stores to `to` from index `at` on.
    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn store_at<T: Pod>(self, to: &mut [T], at: usize) {
        self.store(&mut to[at..]);
    }

    /// Loads a register from `from`, or all that there is.
    #[cfg_attr(optimised, inline(always))]
    fn load_most<F: Real>(self, from: &[F]) -> Self {
        if from.len() >= Self::lanes::<F>() { self.load(from) } else { self.load_short(from) }
    }

    /// Stores a register to `to`, or all that fits.
    #[cfg_attr(optimised, inline(always))]
    fn store_most<F: Real>(self, to: &mut [F]) {
        if to.len() >= Self::lanes::<F>() { self.store(to) } else { self.store_short(to) }
    }

    /// Converts `F`-wide lanes between native and little-endian byte order.
    #[cfg_attr(sparing, inline(always))]
    #[cfg_attr(not(sparing), inline)]
    fn little_endian<F: Real>(self) -> Self {
        if cfg!(target_endian = "little") {
            return self;
        }
        let mut raw = [self.raw()];
        for lane in cast_slice_mut::<_, u8>(&mut raw).chunks_exact_mut(size_of::<F>()) {
            lane.reverse();
        }
        self.with(raw[0])
    }
}
