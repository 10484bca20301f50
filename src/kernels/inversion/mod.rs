//! The truncated normal by inverse transform: one signed uniform `v` a sample, and no rejection.
//!
//! A share `|v| / 2` of the interval's mass lies between the sample and `low` if `v` is positive,
//! or `high` if it is negative. So both ends are fine, and a sample is smooth in the parameters.
//!
//! An interval is mirrored, with its uniform, so that its start `a` (in deviations) is the bound
//! nearer the mean. An *ordinary* interval is measured from the mean, by the normal quantile. That
//! would lose a narrow or far one in rounding, so such a *local* interval is measured from its
//! start, by the hazard.
//!
//! `plan.rs` derives the constants, and `sample.rs` applies them. `each.rs` runs both with an
//! interval in each lane, and this file for one interval.

mod each;
mod plan;
mod sample;

use crate::loops::map::Map;
use crate::real::Real;
use crate::simd::{Doubles, Job, Register, Vector, unrolled};
pub(crate) use each::{Intervals, invert_each};
use plan::{Grid, Standard, is_local};
use sample::{Masses, Placement, Tail};

/// The plan of one interval, as a map from uniforms to samples.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Inversion {
    shape: Shape,
    placement: Placement<f64>,
    /// Whether `f32` samples must be computed in `f64`, and then rounded.
    pub(crate) needs_f64: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Ordinary(Masses<f64>),
    Local(Tail<f64>),
}

/// Makes the plan for checked parameters. They come one by one, since copying an array of them
/// would stall on store forwarding.
pub(crate) struct SetUp<F>(pub(crate) F, pub(crate) F, pub(crate) F, pub(crate) F);

impl<F: Real> Job for SetUp<F> {
    type Output = Inversion;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) -> Inversion {
        let (parameters, mut given) = ([self.0, self.1, self.2, self.3], [Doubles::new([cpu]); 4]);
        unrolled!(i in ..4 => given[i] = given[i].splat(parameters[i].widen()));
        let (interval, placement) = Standard::of(given, Grid::of::<F>());
        let shape = if is_local(interval.kind).any() {
            Shape::Local(Tail::first_of(interval.tail()))
        } else {
            Shape::Ordinary(Masses::first_of(interval.masses()))
        };
        let needs_f64 = interval.kind.first() > 0.0;
        Inversion { shape, placement: Placement::first_of(placement), needs_f64 }
    }
}

impl Map for Inversion {
    const TAKES_ZERO: bool = false;

    #[cfg_attr(optimised, inline(always))]
    fn apply<F: Real, R: Register, const N: usize>(&self, v: Vector<F, R, N>) -> Vector<F, R, N> {
        let placement = self.placement.across(v);
        let v = v.times_sign_of(placement.unit);
        placement.sample(match &self.shape {
            Shape::Ordinary(masses) => masses.across(v).distance(v),
            Shape::Local(tail) if const { !F::SINGLE } => {
                let v = Doubles::new(v.registers);
                Vector::new(tail.across(v).distance(v).registers)
            }
            Shape::Local(_) => unreachable!("a local interval needs f64"),
        })
    }
}
