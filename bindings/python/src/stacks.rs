//! Which vectors of a result belong to which matrix, and to which mean or linear term.

use std::borrow::Cow;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use simd_normal::{Method, Normal, Sampler};

use crate::arguments::{Wanted, checked_out, shape_text};
use crate::array::{Array, C_ORDER};
use crate::parameters::Real;
use crate::refusal::{Outcome, Refusal, changed, reserved};
use crate::threads::in_parts;

/// `out`, if it can take vectors of `n` components, or else a new array.
pub(crate) fn result<'py>(n: usize, wanted: &Wanted<'_, 'py>) -> PyResult<Array<'py>> {
    let shape = wanted.shape()?.map(|size| [&size[..], &[n as isize]].concat());
    let Some(out) = wanted.out else {
        return wanted.of_shape(&shape.unwrap_or(vec![n as isize]));
    };
    let out = checked_out(out, &wanted.dtype, shape.as_deref())?;
    if out.shape().last() == Some(&(n as isize)) && out.is(C_ORDER) {
        return Ok(out);
    }
    Err(PyValueError::new_err(format!(
        "out must be in C's order with a last axis of {n}, but has shape {} and strides {}",
        shape_text(&out.shape()),
        shape_text(&out.strides())
    )))
}

/// An array like [`result`], but never `out`: a call that may yet be refused works in this.
pub(crate) fn new_result<'py>(n: usize, wanted: &Wanted<'_, 'py>) -> PyResult<Array<'py>> {
    let result = result(n, wanted)?;
    if wanted.out.is_some() { wanted.of_shape(&result.shape()) } else { Ok(result) }
}

pub(crate) fn fill_normals<F: Real>(
    sampler: &mut Sampler,
    method: Method,
    workers: usize,
    z: &mut [F],
) -> Outcome {
    let standard = Normal::new(F::of(0.0), F::of(1.0)).expect("it is valid").with_method(method);
    let skip = |sampler: &mut Sampler, len: usize| sampler.skip(len as u64, &standard);
    in_parts(sampler, z, 1, workers, skip, |sampler, _, part| {
        sampler.fill_with(part, &standard);
        Ok(())
    })
}

/// Where a vector begins in the result, and where its term does among the terms.
pub(crate) type Place = [usize; 2];

/// The axes of a result before its last, and what lies along them.
pub(crate) struct Stack {
    pub(crate) n: usize,
    pub(crate) count: usize,
    pub(crate) matrices: usize,
    /// For each axis: its length, the step of a [`Place`], and whether the matrix changes.
    axes: Vec<(usize, Place, bool)>,
}

impl Stack {
    /// The shapes are whole, and Python has found that they broadcast.
    pub(crate) fn new(
        result: &[isize],
        terms: &[isize],
        matrices: &[isize],
    ) -> Result<Self, Refusal> {
        let from_end =
            |shape: &[isize], at: usize| shape.iter().rev().nth(at).map_or(1, |&len| len as usize);
        let (n, mut axes) = (from_end(result, 0), Vec::new());
        let (mut steps, mut fits) =
            ([n; 2], n > 0 && terms.len() <= result.len() && matrices.len() <= result.len() + 1);
        fits &= [from_end(terms, 0), from_end(matrices, 0), from_end(matrices, 1)] == [n; 3];
        for at in 1..result.len() {
            let (len, own, other) =
                (from_end(result, at), from_end(terms, at), from_end(matrices, at + 1));
            fits &= [own, other].iter().all(|&each| each == 1 || each == len);
            axes.push((len, [steps[0], if own == 1 { 0 } else { steps[1] }], other != 1));
            steps = [steps[0] * len, steps[1] * own];
        }
        let matrices = axes.iter().filter(|axis| axis.2).map(|axis| axis.0).product();
        fits.then(|| Self { n, count: steps[0] / n, matrices, axes }).ok_or_else(changed)
    }

    /// The places along those axes that are `taken`, given whether the matrix changes, in C's order.
    fn places(&self, taken: impl Fn(bool) -> bool) -> Result<Vec<Place>, Refusal> {
        let axes = self.axes.iter().filter(|axis| taken(axis.2));
        let len = axes.clone().map(|axis| axis.0).product();
        let mut places = reserved(len)?;
        places.extend((len > 0).then_some([0; 2]));
        for &(len, step, _) in axes {
            let inner = places.len();
            for at in inner..inner * len {
                places.push([places[at - inner][0] + step[0], places[at - inner][1] + step[1]]);
            }
        }
        Ok(places)
    }

    /// The place of each matrix's first vector, and those of all its vectors from there.
    pub(crate) fn groups(&self) -> Result<[Vec<Place>; 2], Refusal> {
        Ok([self.places(|changes| changes)?, self.places(|changes| !changes)?])
    }

    /// The length and the step of the longest axis along which the matrix stays, and the other axes.
    pub(crate) fn split(&self) -> (usize, Place, Self) {
        let mut axes = self.axes.clone();
        let longest = (0..axes.len()).rev().filter(|&at| !axes[at].2).max_by_key(|&at| axes[at].0);
        let (len, step, _) = longest.map_or((1, [self.n, 0], false), |at| axes.remove(at));
        (len, step, Self { axes, ..*self })
    }

    /// One term for all vectors, or one for each.
    pub(crate) fn spread<'a, F: Real>(&self, terms: &'a [F]) -> Result<Cow<'a, [F]>, Refusal> {
        if [self.n, self.n * self.count].contains(&terms.len()) {
            return Ok(terms.into());
        }
        gathered(self.n, terms, self.places(|_| true)?.iter().map(|place| place[1])).map(Cow::Owned)
    }
}

/// The vectors of `n` components that begin at `starts`.
pub(crate) fn gathered<F: Real>(
    n: usize,
    from: &[F],
    starts: impl ExactSizeIterator<Item = usize>,
) -> Result<Vec<F>, Refusal> {
    let mut all = reserved(n * starts.len())?;
    starts.for_each(|start| all.extend_from_slice(&from[start..][..n]));
    Ok(all)
}
