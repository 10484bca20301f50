//! The gamma family. NumPy takes parameters of 0, infinity and NaN, which the crate refuses.
//! Such an element is drawn with parameters of 1, and then goes through the formula.

use simd_normal::{self as ours, Elementwise, Parameter, Sampler};

use crate::kind::{Law, VALID, Work};
use crate::narrow::Narrowing;
use crate::parameters::{Each, Real, map};
use crate::refusal::{Outcome, changed};
use crate::rules::Rule::{Degrees, Positive, Spread};
use crate::rules::Ruled;

/// Whether the crate takes `value` as a shape, and so as a scale or as degrees of chi-square.
fn is_ordinary<F: Real>(value: F) -> bool {
    ours::Gamma::new(value, F::of(1.0)).is_ok()
}

fn are_degrees<F: Real>(value: F) -> bool {
    ours::StudentT::new(value).is_ok()
}

/// [`Law::refused`], where `takes` tells which values of a parameter the crate takes.
fn mended<F: Real>(
    law: &dyn Law<F>,
    takes: fn(F) -> bool,
    sampler: &mut Sampler,
    out: &mut [F],
    each: Each<F>,
) -> Outcome {
    let mend = |value| if takes(value) { value } else { F::of(1.0) };
    let copies = each.map(|each| match each {
        Parameter::All(_) => Vec::new(),
        Parameter::Each(values) => values.iter().copied().map(mend).collect(),
    });
    let taken = [0, 1, 2, 3].map(|which| match each[which] {
        Parameter::All(value) => Parameter::All(mend(value)),
        Parameter::Each(_) => Parameter::Each(&copies[which]),
    });
    sampler.fill_with(out, &law.elementwise(taken).ok_or_else(changed)?);
    law.apply_formula(out, each);
    Ok(())
}

pub(crate) struct Gamma;

impl<F: Real> Law<F> for Gamma {
    fn parameters(&self) -> Ruled {
        &[("shape", Spread), ("scale", Spread)]
    }
    fn narrowing(&self) -> Narrowing {
        Narrowing::Gamma
    }
    fn with_standard(&self, work: Work<F>) {
        work(&ours::Gamma::new(F::of(1.0), F::of(1.0)).expect(VALID));
    }
    fn by_crate(&self, sampler: &mut Sampler, out: &mut [F], [a, b, ..]: [F; 4]) -> Option<()> {
        ours::Gamma::new(a, b).ok().map(|all| sampler.fill_with(out, &all))
    }
    fn elementwise<'a>(&self, [shape, scale, ..]: Each<'a, F>) -> Option<Elementwise<'a, F>> {
        Elementwise::gamma(shape, scale).ok()
    }
    fn apply_formula(&self, out: &mut [F], each: Each<F>) {
        map(out, each, |x, a, b| if is_ordinary(a) && is_ordinary(b) { x } else { a * b });
    }
    fn refused(&self, sampler: &mut Sampler, out: &mut [F], each: Each<F>) -> Outcome {
        mended(self, is_ordinary, sampler, out, each)
    }
}

pub(crate) struct ChiSquared;

impl<F: Real> Law<F> for ChiSquared {
    fn parameters(&self) -> Ruled {
        &[("df", Positive)]
    }
    fn with_standard(&self, work: Work<F>) {
        work(&ours::ChiSquared::new(F::of(1.0)).expect(VALID));
    }
    fn by_crate(&self, sampler: &mut Sampler, out: &mut [F], [df, ..]: [F; 4]) -> Option<()> {
        ours::ChiSquared::new(df).ok().map(|all| sampler.fill_with(out, &all))
    }
    fn elementwise<'a>(&self, [df, ..]: Each<'a, F>) -> Option<Elementwise<'a, F>> {
        Elementwise::chi_squared(df).ok()
    }
    fn apply_formula(&self, out: &mut [F], each: Each<F>) {
        map(out, each, |x, df, _| if is_ordinary(df) { x } else { df });
    }
    fn refused(&self, sampler: &mut Sampler, out: &mut [F], each: Each<F>) -> Outcome {
        mended(self, is_ordinary, sampler, out, each)
    }
}

pub(crate) struct StudentT;

impl<F: Real> Law<F> for StudentT {
    fn parameters(&self) -> Ruled {
        &[("df", Degrees)]
    }
    fn with_standard(&self, work: Work<F>) {
        work(&ours::StudentT::new(F::of(1.0)).expect(VALID));
    }
    fn by_crate(&self, sampler: &mut Sampler, out: &mut [F], [df, ..]: [F; 4]) -> Option<()> {
        ours::StudentT::new(df).ok().map(|all| sampler.fill_with(out, &all))
    }
    fn elementwise<'a>(&self, [df, ..]: Each<'a, F>) -> Option<Elementwise<'a, F>> {
        Elementwise::student_t(df).ok()
    }
    /// Degrees that round to 0 in `f32` give an infinity.
    fn apply_formula(&self, out: &mut [F], each: Each<F>) {
        map(out, each, |x, df, _| if are_degrees(df) { x } else { x / df });
    }
    fn refused(&self, sampler: &mut Sampler, out: &mut [F], each: Each<F>) -> Outcome {
        mended(self, are_degrees, sampler, out, each)
    }
}
