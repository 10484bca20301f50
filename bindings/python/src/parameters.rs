//! The parameters of a run of elements, in the type that they are drawn in.

use simd_normal::{Float, Parameter};

use crate::memory::Stored;

/// In NumPy's order. Those that a distribution does not have are ignored.
pub(crate) type Parameters<T> = [T; 4];
pub(crate) type Each<'a, F> = Parameters<Parameter<'a, F>>;

/// The elements that a second pass follows the first by, within the first-level cache.
pub(crate) const PASS: usize = 2048;

pub(crate) trait Real: Float + Stored {
    const EPSILON: f64;
    fn of(value: f64) -> Self;
    fn below(self) -> Self;
}

macro_rules! real {
    ($($float:ty),*) => {$(
        impl Real for $float {
            const EPSILON: f64 = <$float>::EPSILON as f64;
            fn of(value: f64) -> Self { value as Self }
            fn below(self) -> Self { self.next_down() }
        }
    )*};
}
real!(f32, f64);

/// The parameter at `index`, in `F`. Only a truncated normal has more than two, and those are its
/// bounds: they are rounded inwards, so that no sample lies outside the given ones.
#[inline(always)]
pub(crate) fn inward<F: Real>(index: usize, value: f64) -> F {
    let near = F::of(value);
    match index {
        2 if near.into() < value => -(-near).below(),
        3 if near.into() > value => near.below(),
        _ => near,
    }
}

/// The parameters in `F`.
#[inline(always)]
pub(crate) fn rounded<F: Real>(all: &[f64]) -> Parameters<F> {
    [0, 1, 2, 3].map(|at| inward(at, all[at]))
}

/// The parameters of a truncated normal, whose mean is moved within the bounds if it is the only
/// sample. Rounding the bounds inwards can leave it outside.
pub(crate) fn constant_within<F: Real>([loc, scale, low, high]: Parameters<F>) -> Parameters<F> {
    let nearest = if loc < low {
        low
    } else if loc > high {
        high
    } else {
        loc
    };
    [if scale == F::default() { nearest } else { loc }, scale, low, high]
}

/// Whether a finite `value` is infinite in `F`.
#[inline(always)]
pub(crate) fn overflows<F: Real>(value: f64) -> bool {
    (F::of(value).into().abs() == f64::INFINITY) & (value.abs() < f64::INFINITY)
}

/// Whether `value` keeps fewer than 12 bits in `F`: it overflows, vanishes, or nearly vanishes.
#[inline(always)]
pub(crate) fn is_coarse<F: Real>(value: f64) -> bool {
    (F::of(value).into() - value).abs() > value.abs() / 4096.0
}

pub(crate) fn are_alike<F>(each: &Each<F>) -> bool {
    each.iter().all(|each| matches!(each, Parameter::All(_)))
}

pub(crate) fn at<F: Copy>(parameter: Parameter<F>, index: usize) -> F {
    match parameter {
        Parameter::All(value) => value,
        Parameter::Each(values) => values[index],
    }
}

/// Replaces each value with `formula` of it and its first two parameters.
#[inline]
pub(crate) fn map<F: Real>(out: &mut [F], [a, b, ..]: Each<F>, formula: impl Fn(F, F, F) -> F) {
    out.iter_mut().enumerate().for_each(|(i, x)| *x = formula(*x, at(a, i), at(b, i)));
}
