//! What a distribution says of itself, and the fills that follow from that.
//!
//! Where the crate takes the parameters, a sample has its bits. Where it refuses what
//! NumPy accepts, the same standard values go through the plain formula.

use simd_normal::{Distribution, Elementwise, Parameter, Sampler};

use crate::narrow::Narrowing;
use crate::parameters::{Each, PASS, Parameters, Real, are_alike, at};
use crate::refusal::Outcome;
use crate::rules::{Rule, Ruled};

pub(crate) type Work<'a, F> = &'a mut dyn FnMut(&dyn Distribution<F>);

pub(crate) const VALID: &str = "the standard parameters are valid";

/// A float type that every distribution can fill.
pub(crate) trait Sampled: Real {
    fn law(kind: &dyn Kind) -> &dyn Law<Self>;
}

impl Sampled for f32 {
    fn law(kind: &dyn Kind) -> &dyn Law<Self> {
        kind
    }
}

impl Sampled for f64 {
    fn law(kind: &dyn Kind) -> &dyn Law<Self> {
        kind
    }
}

/// A distribution, in either type.
pub(crate) trait Kind: Law<f32> + Law<f64> {
    fn ruled(&self) -> Ruled {
        Law::<f64>::parameters(self)
    }
    fn is_truncated(&self) -> bool {
        self.ruled()[0].1 == Rule::Interval
    }
}
impl<T: Law<f32> + Law<f64>> Kind for T {}

pub(crate) trait Law<F: Real>: Sync {
    fn parameters(&self) -> Ruled;
    fn narrowing(&self) -> Narrowing {
        Narrowing::Harmless
    }
    /// Calls `work` with the distribution of the standard values.
    fn with_standard(&self, work: Work<F>);
    /// Fills from the crate's distribution, unless that refuses the parameters.
    fn by_crate(&self, sampler: &mut Sampler, out: &mut [F], all: Parameters<F>) -> Option<()>;
    /// The crate's distribution for each element, if it has one and takes the parameters.
    fn elementwise<'a>(&self, _: Each<'a, F>) -> Option<Elementwise<'a, F>> {
        None
    }
    /// Turns standard values into samples.
    fn apply_formula(&self, out: &mut [F], each: Each<F>);

    /// Fills with one set of parameters, which have been checked. Only another thread that has
    /// changed them since can make this fail.
    fn fill(&self, sampler: &mut Sampler, out: &mut [F], all: Parameters<F>) -> Outcome {
        if self.by_crate(sampler, out, all).is_some() {
            return Ok(());
        }
        out.chunks_mut(PASS)
            .try_for_each(|part| self.refused(sampler, part, all.map(Parameter::All)))
    }

    /// The same, with parameters for each element.
    fn fill_each(&self, sampler: &mut Sampler, out: &mut [F], each: Each<F>) -> Outcome {
        match self.elementwise(each) {
            None => return self.refused(sampler, out, each),
            Some(_) if are_alike(&each) => self.fill(sampler, out, each.map(|each| at(each, 0)))?,
            Some(distribution) => sampler.fill_with(out, &distribution),
        }
        Ok(())
    }

    /// Fills where the crate does not take the parameters.
    fn refused(&self, sampler: &mut Sampler, out: &mut [F], each: Each<F>) -> Outcome {
        self.by_formula(sampler, out, each)
    }

    fn by_formula(&self, sampler: &mut Sampler, out: &mut [F], each: Each<F>) -> Outcome {
        self.with_standard(&mut |standard| sampler.fill_with(out, standard));
        self.apply_formula(out, each);
        Ok(())
    }
}
