//! The truncated normal distribution. It has two algorithms, which share `checks.rs`: inversion, in
//! `kernels/inversion/`, and rejection, in `normal_first.rs` with `robert.rs`.

mod checks;
mod interval;
mod normal_first;
#[cfg(test)]
mod normal_first_tests;
mod robert;

use core::marker::PhantomData;

use super::elementwise::{Elements, Family};
use super::rejection::{Driver, Formula, Prepared, Request, sample};
use super::{Distribution, OfWords, PASS_LEN, Recipe, Takes};
use crate::backend::Engine;
use crate::entries::Compiled;
use crate::kernels::draw::signed_of_word;
use crate::kernels::inversion::{Intervals, Inversion};
use crate::loops::fill::Scale;
use crate::parameter::{Cycle, Parameter};
use crate::position::{Position, Source};
use crate::{Elementwise, Error, Float};
use normal_first::NormalFirst;

/// A normal distribution restricted to `[low, high]`.
///
/// Choose [`new`](Self::new), the inverse transform, to fill from one interval, or if samples must
/// move smoothly with the parameters, as for the Geweke–Hajivassiliou–Keane (GHK) simulator and
/// common random numbers. Choose [`by_rejection`](Self::by_rejection) if the parameters change at
/// each draw.
///
/// Both are exact, however narrow or far out the interval is. Where a bound is infinite, the samples
/// reach as far into that tail as the plain normal's do.
///
/// It is also a distribution for `rand`, whose samples are the same on every CPU.
///
/// ```
/// use simd_normal::{Sampler, TruncatedNormal};
///
/// let far_tail = TruncatedNormal::new(0.0, 1.0, 40.0, f64::INFINITY)?;
/// let mut buf = [0.0; 100];
/// Sampler::new(42).fill_with(&mut buf, &far_tail);
/// assert!(buf.iter().all(|x| (40.0..42.0).contains(x)));
/// # Ok::<(), simd_normal::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TruncatedNormal<F> {
    algorithm: Algorithm,
    float: PhantomData<F>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Algorithm {
    Inversion(Inversion),
    Rejection(Prepared),
}

static BY_REJECTION: Driver = Driver::of::<NormalFirst>();

impl<F: Float> TruncatedNormal<F> {
    /// The normal with mean `mu` and deviation `sigma`, given that it lies between `low` and
    /// `high`, by inverse transform. Either bound may be infinite. A `sigma` of 0 gives `mu`, and
    /// equal bounds give that bound.
    ///
    /// For one seed, a sample is continuous in all four parameters, and never falls when the mean
    /// or a bound rises, up to rounding. It lies strictly between the bounds if any float does.
    /// Beside a bound of 0 its reciprocal is finite, unless the distribution itself lies that low.
    ///
    /// # Errors
    ///
    /// If `mu` or `sigma` is NaN or infinite, if `sigma` is negative, if a bound
    /// is NaN, if no finite number lies from `low` to `high`, if `sigma` is 0 and `mu` is out of
    /// bounds, or if a sample could overflow.
    #[inline]
    pub fn new(mu: F, sigma: F, low: F, high: F) -> Result<Self, Error> {
        checks::check([mu, sigma, low, high])?;
        let plan = F::plan_inversion(mu, sigma, low, high);
        Ok(Self { algorithm: Algorithm::Inversion(plan), float: PhantomData })
    }

    /// The same distribution, by rejection. This does little more than check its arguments, so a
    /// Gibbs sampler can make one for each draw.
    ///
    /// A sample takes one 64-bit word, however many tries it needs, and is the same on every CPU,
    /// in a fill and on a borrowed generator. An `f32` is the rounded `f64`. Beyond 10^308 deviations
    /// from the mean, where the distance from the bound would be subnormal, it is the bound.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    #[inline(always)]
    pub fn by_rejection(mu: F, sigma: F, low: F, high: F) -> Result<Self, Error> {
        checks::check([mu, sigma, low, high])?;
        let prepared = Prepared::new::<NormalFirst, F, 4>([mu, sigma, low, high]);
        Ok(Self { algorithm: Algorithm::Rejection(prepared), float: PhantomData })
    }
}

impl<F: Float> Distribution<F> for TruncatedNormal<F> {}

impl<F: Float> Recipe<F> for TruncatedNormal<F> {
    fn takes(&self) -> Takes {
        match self.algorithm {
            Algorithm::Inversion(_) => Takes::Value(Source::Signed),
            Algorithm::Rejection(_) => Takes::Words(NormalFirst::WORDS),
        }
    }

    #[inline]
    fn draw_into(&self, position: &mut Position, _: usize, buf: &mut [F]) {
        match &self.algorithm {
            Algorithm::Inversion(plan) => {
                for chunk in buf.chunks_mut(PASS_LEN) {
                    F::fill_from(position, Source::Signed, Scale::identity(), chunk);
                    match F::SINGLE && plan.needs_f64 {
                        true => invert_in_f64(position.engine, plan, chunk),
                        false => F::invert(position.engine, plan, chunk),
                    }
                }
            }
            Algorithm::Rejection(prepared) => {
                BY_REJECTION.fill(position, Request::All(prepared), buf)
            }
        }
    }
}

fn invert_in_f64<F: Float>(engine: Engine, plan: &Inversion, buf: &mut [F]) {
    let mut wide = [0.0; 128];
    for part in buf.chunks_mut(wide.len()) {
        let wide = &mut wide[..part.len()];
        wide.iter_mut().zip(&*part).for_each(|(to, from)| *to = from.widen());
        f64::invert(engine, plan, wide);
        // Adding 0 turns -0 into 0, as in an `Elementwise`.
        part.iter_mut().zip(&*wide).for_each(|(to, &from)| *to = F::narrow(from) + F::default());
    }
}

borrowed!(TruncatedNormal<F>);

impl<F: Float> OfWords<F, 1> for TruncatedNormal<F> {
    #[inline(always)]
    fn of_words(&self, [word]: [u64; 1]) -> F {
        match &self.algorithm {
            Algorithm::Inversion(plan) if F::SINGLE && plan.needs_f64 => {
                F::narrow(f64::invert_one(plan, signed_of_word::<F>(word).widen()))
            }
            Algorithm::Inversion(plan) => F::invert_one(plan, signed_of_word(word)),
            Algorithm::Rejection(prepared) => F::narrow(sample::<NormalFirst>(prepared, &[word])),
        }
    }
}

impl<'a, F: Float> Elementwise<'a, F> {
    /// A [`TruncatedNormal::new`] for each element, by inverse transform. If samples need not be
    /// smooth in the parameters, [`truncated_by_rejection`](Self::truncated_by_rejection) is faster.
    ///
    /// # Errors
    ///
    /// If the slices differ in length, or [`TruncatedNormal::new`] refuses an element's
    /// parameters.
    pub fn truncated_normal(
        mu: impl Into<Parameter<'a, F>>,
        sigma: impl Into<Parameter<'a, F>>,
        low: impl Into<Parameter<'a, F>>,
        high: impl Into<Parameter<'a, F>>,
    ) -> Result<Self, Error> {
        Self::new::<Truncated<false>, 4>([mu.into(), sigma.into(), low.into(), high.into()])
    }

    /// A [`TruncatedNormal::by_rejection`] for each element.
    ///
    /// # Errors
    ///
    /// As [`truncated_normal`](Self::truncated_normal).
    pub fn truncated_by_rejection(
        mu: impl Into<Parameter<'a, F>>,
        sigma: impl Into<Parameter<'a, F>>,
        low: impl Into<Parameter<'a, F>>,
        high: impl Into<Parameter<'a, F>>,
    ) -> Result<Self, Error> {
        Self::new::<Truncated<true>, 4>([mu.into(), sigma.into(), low.into(), high.into()])
    }
}

struct Truncated<const REJECTS: bool>;

impl<F: Float, const REJECTS: bool> Family<F, 4> for Truncated<REJECTS> {
    const NAME: &str = if REJECTS { "truncated_by_rejection" } else { "truncated_normal" };
    const PARAMETERS: &[&str; 4] = &["mu", "sigma", "low", "high"];
    const STAND_INS: [f64; 4] = [0.0, 1.0, f64::NEG_INFINITY, f64::INFINITY];
    const TAKES: Takes =
        if REJECTS { Takes::Words(NormalFirst::WORDS) } else { Takes::Value(Source::Signed) };

    #[inline]
    fn check(values: [F; 4]) -> Result<(), Error> {
        checks::check(values)
    }

    #[inline]
    fn surely_valid(elements: &Elements<F>) -> bool {
        checks::surely_valid(elements)
    }

    fn draw(elements: &Elements<F>, position: &mut Position, cycle: Cycle, buf: &mut [F]) {
        if REJECTS {
            return BY_REJECTION.fill(position, Request::Each(elements.parameters, cycle), buf);
        }
        for (index, buf) in buf.chunks_mut(PASS_LEN / 4).enumerate() {
            F::fill_from(position, Source::Signed, Scale::identity(), buf);
            let (parameters, cycle) = (&elements.parameters, cycle.after(index * PASS_LEN / 4));
            F::invert_each(position.engine, Intervals { parameters, cycle, buf });
        }
    }
}
