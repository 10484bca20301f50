//! Floats in `N` registers, with operators.

use core::marker::PhantomData;
use core::ops::{Add, BitAnd, BitOr, Div, Mul, Not, Sub};

use super::{LaneSet, Register, unrolled};
use crate::real::Real;

/// `N` registers of `F` lanes.
///
/// Each operation runs on all the registers before the next begins, which gives
/// the CPU `N` independent chains to overlap. `N` never changes a value.
#[derive(Clone, Copy)]
pub(crate) struct Vector<F, R, const N: usize> {
    pub(crate) registers: [R; N],
    float: PhantomData<F>,
}

/// A vector of `f64`.
pub(crate) type Doubles<R, const N: usize> = Vector<f64, R, N>;

/// A vector, or an `f64` that stands for itself, rounded to `F`, in every lane.
pub(crate) trait Operand<V>: Copy {
    fn like(self, vector: V) -> V;
}

impl<F: Real, R: Register, const N: usize> Operand<Self> for Vector<F, R, N> {
    #[cfg_attr(optimised, inline(always))]
    fn like(self, _: Self) -> Self {
        self
    }
}

impl<F: Real, R: Register, const N: usize> Operand<Vector<F, R, N>> for f64 {
    #[cfg_attr(optimised, inline(always))]
    fn like(self, vector: Vector<F, R, N>) -> Vector<F, R, N> {
        vector.splat(self)
    }
}

/// The vector whose register `$i` is `$body`, with `$a` that of `$vector`.
macro_rules! each {
    ($vector:expr, |$a:ident, $i:pat_param| $body:expr) => {{
        let mut result = $vector;
        unrolled!(index in ..N => {
            let ($a, $i) = (result.registers[index], index);
            result.registers[index] = $body;
        });
        result
    }};
}

impl<F: Real, R: Register, const N: usize> Vector<F, R, N> {
    /// The number of lanes.
    pub(crate) const LEN: usize = N * size_of::<R::Raw>() / size_of::<F>();

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn new(registers: [R; N]) -> Self {
        Self { registers, float: PhantomData }
    }

    /// Loads the first `LEN` values of `from`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn load(cpu: R, from: &[F]) -> Self {
        let from = &from[..Self::LEN];
        each!(Self::new([cpu; N]), |cpu, i| cpu.load(&from[i * R::lanes::<F>()..]))
    }

    /// Stores to the first `LEN` places of `to`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn store(self, to: &mut [F]) {
        let to = &mut to[..Self::LEN];
        unrolled!(i in ..N => self.registers[i].store_at(to, i * R::lanes::<F>()));
    }

    /// A vector of this type with `value` in every lane.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn splat(self, value: f64) -> Self {
        let register = self.registers[0].splat(F::narrow(value));
        each!(self, |_old, _| register)
    }

    /// The value in the first lane.
    #[inline(always)]
    pub(crate) fn first(self) -> F {
        self.lane(0)
    }

    /// The value in a lane.
    #[inline(always)]
    pub(crate) fn lane(self, lane: usize) -> F {
        let lanes = R::lanes::<F>();
        bytemuck::cast_slice(&[self.registers[lane / lanes].raw()])[lane % lanes]
    }

    /// Keeps the bits of each lane that are set in `mask`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn and_bits(self, mask: u64) -> Self {
        let mask = self.registers[0].splat(F::with_bits(mask));
        each!(self, |a, _| a.and(mask))
    }

    /// Sets the bits of each lane that are set in `mask`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn or_bits(self, mask: u64) -> Self {
        let mask = self.registers[0].splat(F::with_bits(mask));
        each!(self, |a, _| a.or(mask))
    }

    /// Keeps the bits of each lane that are set in that of `kept`, and sets those of `set`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn and_or(self, kept: Self, set: Self) -> Self {
        each!(self, |a, i| a.and(kept.registers[i]).or(set.registers[i]))
    }

    /// Flips the bits of each lane that are set in that of `other`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn xor_bits(self, other: Self) -> Self {
        each!(self, |a, i| a.xor(other.registers[i]))
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn abs(self) -> Self {
        self.and_bits(!F::SIGN_MASK)
    }

    /// Adds `word` to each 64 bits.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn add_word(self, word: u64) -> Self {
        each!(self, |a, _| a.add_words(a.splat_word(word)))
    }

    /// Shifts each 64 bits left, so bits cross between `f32` lanes.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn shl_words(self, bits: u32) -> Self {
        each!(self, |a, _| a.shl(bits))
    }

    /// Shifts each 64 bits right, so bits cross between `f32` lanes.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn shr_words(self, bits: u32) -> Self {
        each!(self, |a, _| a.shr(bits))
    }

    /// Applies `work` to each 64 bits, one at a time.
    #[inline(always)]
    pub(crate) fn map_words(self, work: impl Fn(u64) -> u64) -> Self {
        each!(self, |a, _| {
            let mut raw = [a.raw()];
            bytemuck::cast_slice_mut(&mut raw).iter_mut().for_each(|word| *word = work(*word));
            a.with(raw[0])
        })
    }

    /// Converts the lanes between native and little-endian byte order.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn little_endian(self) -> Self {
        each!(self, |a, _| a.little_endian::<F>())
    }

    /// Reads each lane as a signed integer and rounds it to a float.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn int_to_float(self) -> Self {
        each!(self, |a, _| if F::SINGLE { a.i32_to_f32() } else { a.i64_to_f64() })
    }

    /// The lesser of `|self|` and the positive `limit`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn abs_min(self, limit: f64) -> Self {
        each!(self, |a, _| a.abs_min::<F>(a.splat(F::narrow(limit))))
    }

    /// Negates the lanes in which `sign` is negative.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn times_sign_of(self, sign: Self) -> Self {
        let sign = sign.and_bits(F::SIGN_MASK);
        each!(self, |a, i| a.xor(sign.registers[i]))
    }

    /// `top - floor(log2(self))`, for positive normal lanes.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn octaves_below(self, top: i32) -> Self {
        each!(self, |a, _| a.octaves_below::<F>(top))
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn sqrt(self) -> Self {
        each!(self, |a, _| a.sqrt::<F>())
    }

    /// The lesser in each lane; unspecified for NaN and for zeros of both signs.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn min(self, other: impl Operand<Self>) -> Self {
        let other = other.like(self);
        each!(self, |a, i| a.min::<F>(other.registers[i]))
    }

    /// The greater in each lane; unspecified for NaN and for zeros of both signs.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn max(self, other: impl Operand<Self>) -> Self {
        let other = other.like(self);
        each!(self, |a, i| a.max::<F>(other.registers[i]))
    }

    /// `self * factor + term`, fused if the back end is.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn mul_add(self, factor: impl Operand<Self>, term: impl Operand<Self>) -> Self {
        let (factor, term) = (factor.like(self), term.like(self));
        each!(self, |a, i| a.mul_add::<F>(factor.registers[i], term.registers[i]))
    }

    /// `term - self * factor`, fused if the back end is.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        if R::FUSED {
            // The compiler folds this exact negation into the instruction.
            (-0.0 - self).mul_add(factor, term)
        } else {
            term - self * factor
        }
    }

    /// Keeps the registers' chains interleaved up to here.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn barrier(self) -> Self {
        if N == 1 { self } else { each!(self, |a, _| a.barrier()) }
    }

    /// The polynomial with these coefficients, lowest power first, by Horner's rule.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn polynomial(self, coefficients: &[f64]) -> Self {
        let mut power = coefficients.len() - 1;
        let mut sum = self.splat(coefficients[power]);
        while power > 0 {
            power -= 1;
            sum = sum.mul_add(self, coefficients[power]).barrier();
        }
        sum
    }

    /// The same polynomial by Horner's rule in `self^2`, which halves the longest chain.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn polynomial_in_pairs(self, coefficients: &[f64]) -> Self {
        let (square, mut power) = (self * self, (coefficients.len() - 1) / 2 * 2);
        let mut sum = match coefficients[power..] {
            [first, second] => self.mul_add(second, first),
            _ => self.splat(coefficients[power]),
        };
        while power > 0 {
            power -= 2;
            let pair = self.mul_add(coefficients[power + 1], coefficients[power]);
            sum = sum.mul_add(square, pair).barrier();
        }
        sum
    }

    /// The same polynomial, unfused, for 5 to 12 coefficients. Its terms are summed in a tree
    /// (Estrin), which shortens the longest chain.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn polynomial_in_tree(self, coefficients: &[f64]) -> Self {
        let (len, square) = (coefficients.len(), self * self);
        let (fourth, mut sums) = (square * square, [self; 3]);
        unrolled!(four in ..3 => if 4 * four < len {
            let terms = &coefficients[4 * four..];
            sums[four] = self.linear(terms);
            if terms.len() > 2 {
                sums[four] = sums[four] + square * self.linear(&terms[2..]);
            }
        });
        let sum = sums[0] + fourth * sums[1];
        if len > 8 { sum + fourth * fourth * sums[2] } else { sum }
    }

    /// The polynomial of the first two coefficients, or of the only one.
    #[cfg_attr(optimised, inline(always))]
    fn linear(self, coefficients: &[f64]) -> Self {
        match *coefficients {
            [first, second, ..] => self * second + first,
            _ => self.splat(coefficients[0]),
        }
    }

    /// Which lanes are less than `other`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn less(self, other: impl Operand<Self>) -> Mask<F, R, N> {
        let other = other.like(self);
        let mut parts = [self.registers[0].less::<F>(other.registers[0]); N];
        unrolled!(i in ..N => parts[i] = self.registers[i].less::<F>(other.registers[i]));
        Mask { parts, origin: self }
    }

    /// Which lanes are greater than `other`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn greater(self, other: impl Operand<Self>) -> Mask<F, R, N> {
        other.like(self).less(self)
    }
}

/// A truth value for each lane of a [`Vector`].
#[derive(Clone, Copy)]
pub(crate) struct Mask<F, R: Register, const N: usize> {
    parts: [R::Mask; N],
    origin: Vector<F, R, N>,
}

impl<F: Real, R: Register, const N: usize> Mask<F, R, N> {
    /// `yes` in the lanes that are set, `no` in the others.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn select(
        self,
        yes: impl Operand<Vector<F, R, N>>,
        no: impl Operand<Vector<F, R, N>>,
    ) -> Vector<F, R, N> {
        let no = no.like(self.origin);
        each!(yes.like(no), |a, i| a.select::<F>(self.parts[i], no.registers[i]))
    }

    /// Bit `i` is lane `i` of the whole vector.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn each_lane(self) -> u64 {
        let (cpu, mut bits) = (self.origin.registers[0], 0);
        unrolled!(i in ..N => bits |= u64::from(cpu.mask_bits::<F>(self.parts[i])) << (i * R::lanes::<F>()));
        bits
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn any(self) -> bool {
        let mut any = false;
        unrolled!(i in ..N => any |= self.origin.registers[0].mask_any::<F>(self.parts[i]));
        any
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn all(self) -> bool {
        !(!self).any()
    }
}

impl<F: Real, R: Register, const N: usize> BitOr for Mask<F, R, N> {
    type Output = Self;

    #[cfg_attr(optimised, inline(always))]
    fn bitor(mut self, other: Self) -> Self {
        unrolled!(i in ..N => self.parts[i] = self.parts[i].union(other.parts[i]));
        self
    }
}

impl<F: Real, R: Register, const N: usize> BitAnd for Mask<F, R, N> {
    type Output = Self;

    #[cfg_attr(optimised, inline(always))]
    fn bitand(self, other: Self) -> Self {
        !(!self | !other)
    }
}

impl<F: Real, R: Register, const N: usize> Not for Mask<F, R, N> {
    type Output = Self;

    #[cfg_attr(optimised, inline(always))]
    fn not(mut self) -> Self {
        unrolled!(i in ..N => self.parts[i] = self.parts[i].complement::<F>());
        self
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<F: Real, R: Register, const N: usize, O: Operand<Self>> $operator<O> for Vector<F, R, N> {
            type Output = Self;

            #[cfg_attr(optimised, inline(always))]
            fn $method(self, other: O) -> Self {
                let other = other.like(self);
                each!(self, |a, i| a.$method::<F>(other.registers[i]))
            }
        }

        impl<F: Real, R: Register, const N: usize> $operator<Vector<F, R, N>> for f64 {
            type Output = Vector<F, R, N>;

            #[cfg_attr(optimised, inline(always))]
            fn $method(self, other: Self::Output) -> Self::Output {
                other.splat(self).$method(other)
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);
