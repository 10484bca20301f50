//! Signed uniforms that are fine near 0, which is where the tails come from.
//!
//! A word is read as a signed integer k and rounded to a float. The result is
//! left unscaled, on [-2^TOP, 2^TOP], since the logarithm takes the scale for free.
//!
//! - For `f64` it is k + 1/2, at least 2^-64 of the range.
//! - For `f32` it is k, but 32 bits alone would end the tail at 6.6 deviations.
//!   So a small k, one in 4096, gets a fraction in [-1/2, 1/2] from spare bits,
//!   and is then at least 2^-64 of the range. The fractions tile the line, so
//!   there is no gap or overlap where they begin.

use crate::loops::blocks::FixedRate;
use crate::math::scalar::{lift, lower};
use crate::position::Source;
use crate::real::{Real, two_to};
use crate::simd::{Register, Vector, rare, unrolled};
use crate::xoshiro::Group;

/// An `f32` integer below this is refined. Above it, the next integer moves a
/// Box–Muller radius by no more than the spacing of floats there.
const COARSE_BELOW: f64 = two_to(19);

/// The base-2 logarithm of the greatest magnitude.
#[inline(always)]
pub(super) const fn top<F: Real>() -> i32 {
    F::WIDTH as i32 - 1
}

/// Signed uniforms; never 0.
#[derive(Clone, Copy)]
pub(super) struct Signed<F, R, const N: usize> {
    pub(super) value: Vector<F, R, N>,
    /// `|value|`, but the float below 2^TOP where rounding reached 2^TOP.
    pub(super) magnitude: Vector<F, R, N>,
}

impl<F: Real, R: Register, const N: usize> Signed<F, R, N> {
    #[inline(always)]
    fn new(value: Vector<F, R, N>) -> Self {
        Self { value, magnitude: value.abs_min(two_to(top::<F>()) * (1.0 - F::EPS / 2.0)) }
    }

    /// Room for `N` draws, to be `set` one by one.
    #[inline(always)]
    pub(super) fn blank(cpu: R) -> Self {
        Self { value: Vector::new([cpu; N]), magnitude: Vector::new([cpu; N]) }
    }

    /// Draws register `i` with one step.
    #[inline(always)]
    pub(super) fn draw(&mut self, i: usize, group: &mut Group<R>) {
        let whole = unrefined::<F, R>(group);
        let mut drawn = Signed::new(whole);
        if F::SINGLE {
            let coarse = drawn.magnitude.less(COARSE_BELOW);
            if coarse.any() {
                rare();
                drawn =
                    Signed::new(coarse.select(whole + fraction(integers(group.spare())), whole));
            }
        }
        self.value.registers[i] = drawn.value.registers[0];
        self.magnitude.registers[i] = drawn.magnitude.registers[0];
    }

    /// Draws both halves of `N` blocks.
    #[inline(always)]
    pub(super) fn halves(group: &mut Group<R>) -> [Self; 2] {
        let mut halves = [Self::blank(group.cpu()); 2];
        unrolled!(i in ..N => {
            halves[0].draw(i, group);
            halves[1].draw(i, group);
        });
        halves
    }
}

/// The values of [`Signed::halves`] for one block. A caller that squares them
/// anyway pays for one test of coarseness in place of two.
#[inline(always)]
pub(super) fn point<F: Real, R: Register>(group: &mut Group<R>) -> [Vector<F, R, 1>; 2] {
    let mut again = *group;
    let (x, y) = (unrefined::<F, R>(group), unrefined::<F, R>(group));
    if F::SINGLE && (x * x).min(y * y).less(COARSE_BELOW * COARSE_BELOW).any() {
        rare();
        let [x, y] = Signed::halves(&mut again);
        return [x.value, y.value];
    }
    [x, y]
}

/// One step's signed uniforms, before any `f32` gets its fraction.
#[inline(always)]
fn unrefined<F: Real, R: Register>(group: &mut Group<R>) -> Vector<F, R, 1> {
    rounded(integers(group.next()))
}

#[inline(always)]
fn rounded<F: Real, R: Register>(integers: Vector<F, R, 1>) -> Vector<F, R, 1> {
    let whole = integers.int_to_float();
    if F::SINGLE { whole } else { whole + 0.5 }
}

/// What spare integers add to a small `f32`. The product is exact, so fusing changes nothing.
#[inline(always)]
fn fraction<F: Real, R: Register>(spare: Vector<F, R, 1>) -> Vector<F, R, 1> {
    spare.int_to_float().mul_add(two_to(-32), two_to(-33))
}

/// The signed uniform of one word, scaled to [-1, 1]. For `f32` the word's low half is the
/// integer, and its high half the spare.
#[inline(always)]
pub(crate) fn signed_of_word<F: Real>(word: u64) -> F {
    let mut value = rounded(lift(F::with_bits(word)));
    if F::SINGLE && lower(value).widen().abs() < COARSE_BELOW {
        value = value + fraction(lift(F::with_bits(word >> 32)));
    }
    lower::<false, F>(value * two_to(-top::<F>()))
}

/// The words as integers as wide as `F`; for `f32`, the low half comes first.
#[inline(always)]
pub(super) fn integers<F: Real, R: Register>(words: R) -> Vector<F, R, 1> {
    Vector::new([words.little_endian::<f64>().little_endian::<F>()])
}

/// Uniforms on [-1, 1].
pub(crate) struct SignedUniform;

impl FixedRate for SignedUniform {
    const SOURCE: Source = Source::Signed;
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn halves<F: Real, R: Register>(group: &mut Group<R>) -> [Vector<F, R, 1>; 2] {
        let [first, second] = Signed::halves(group);
        let unit = two_to(-top::<F>());
        [first.value * unit, second.value * unit]
    }
}
