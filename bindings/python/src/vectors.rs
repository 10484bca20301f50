//! Normal vectors from means and covariances. A covariance is factored once, whatever the means.

use pyo3::prelude::*;
use simd_normal::{Method, MultivariateNormal, Sampler};

use crate::arguments::Wanted;
use crate::array::Element;
use crate::bitgen::Guarded;
use crate::factor::{Entries, Factor, largest_variance, least_tol, refusal, with_entries};
use crate::host::Object;
use crate::lend::{Floats, copied, writing};
use crate::narrow::MODERATE;
use crate::operand::Operand;
use crate::parameters::{PASS, Real, overflows};
use crate::refusal::{Outcome, Refusal, changed, collected, reserved};
use crate::stacks::{Place, Stack, fill_normals, new_result, result};
use crate::threads::in_parts;

/// The crate's products are fastest on a multiple of so many vectors.
const BATCH: usize = 48;

/// The flat indices of some matrices.
type Indices = Vec<usize>;

/// One call of `multivariate_normal`.
pub(crate) struct Vectors<'a> {
    pub(crate) method: Method,
    /// The matrices that NumPy has passed, in order of their indices. Unless each vector has a matrix
    /// of its own, they are all there.
    pub(crate) passed: &'a [(usize, &'a Factor)],
    /// The greatest [`least_tol`] for which NumPy need not be asked.
    pub(crate) tol: f64,
}

impl Vectors<'_> {
    /// The array, and the matrices that are left to NumPy's factor, whose vectors still hold normals.
    /// The array may be a new one though there is an `out`.
    ///
    /// If NumPy must first pass some matrices, it gives those and no array, and draws nothing.
    pub(crate) fn draw<'py>(
        &self,
        sampler: &Guarded,
        [mean, cov]: [&Object<'py>; 2],
        wanted: &Wanted<'_, 'py>,
    ) -> PyResult<(Option<Object<'py>>, Indices)> {
        let (py, mean, workers) = (mean.py(), Operand::new(mean, false)?, wanted.workers);
        let (shape, means) = (mean.shape(), copied(py, &mean, false)?);
        if wanted.element == Element::Single
            && let Some(at) = means.iter().position(|&x| overflows::<f32>(x))
        {
            let message = format!("mean is {:?}, which float32 rounds to infinity", means[at]);
            return Err(Refusal::Rounding(message).at(at, &shape).into());
        }
        let (n, cov) = (shape.last().map_or(0, |&n| n as usize), [Operand::new(cov, false)?]);
        if let [(_, factor)] = self.passed
            && factor.is_covariance()
            && cov[0].shape().iter().product::<isize>() as usize == n * n
            && means.len() == n
        {
            let result = result(n, wanted)?;
            sampler.with(py, |sampler| {
                writing(&[], &result, |_, target, gil| match target.floats {
                    Floats::Single(out) => {
                        gil.sized(out.len(), || fill(sampler, factor, &means, out, workers))
                    }
                    Floats::Double(out) => {
                        gil.sized(out.len(), || fill(sampler, factor, &means, out, workers))
                    }
                    _ => Err(changed()),
                })
            })??;
            return Ok((Some(result.into_object()), Vec::new()));
        }
        let (result, is_narrow) = (new_result(n, wanted)?, cov[0].is_narrow());
        let outcome = sampler.with(py, |sampler| {
            writing(&cov, &result, |sources, target, gil| {
                let stack = Stack::new(target.shape, &shape, sources[0].shape)?;
                let is_each = stack.matrices == stack.count && self.passed.len() < stack.count;
                let entries = is_each.then(|| Entries::of(&sources[0], is_narrow)).transpose()?;
                gil.sized(stack.count * n * n, || match target.floats {
                    Floats::Single(z) => {
                        self.of_stack(sampler, workers, &stack, z, &means, entries)
                    }
                    Floats::Double(z) => {
                        self.of_stack(sampler, workers, &stack, z, &means, entries)
                    }
                    _ => Err(changed()),
                })
            })
        })??;
        Ok(outcome.map_or_else(|asked| (None, asked), |left| (Some(result.into_object()), left)))
    }

    /// Those left to NumPy's factor, or else those that NumPy must pass. `entries` are there if each
    /// vector has a matrix of its own.
    fn of_stack<F: Real>(
        &self,
        sampler: &mut Sampler,
        workers: usize,
        stack: &Stack,
        z: &mut [F],
        means: &[f64],
        entries: Option<Entries>,
    ) -> Result<Result<Indices, Indices>, Refusal> {
        let (mut moved, means) = (sampler.clone(), collected(means.iter().map(|&x| F::of(x)))?);
        fill_normals(&mut moved, self.method, workers, z)?;
        let mut waiting = self.passed.to_vec();
        if let Some(entries) = entries {
            let (undone, doubtful) =
                with_entries!(&entries, |all| self.definite(stack, z, &means, all))?;
            if doubtful.len() > waiting.len() {
                return Ok(Err(doubtful));
            }
            waiting.retain(|each| undone.binary_search(&each.0).is_ok());
            if waiting.len() < undone.len() {
                return Err(changed());
            }
        }
        let left = by_factors(stack, z, &means, &waiting)?;
        *sampler = moved;
        Ok(Ok(left))
    }

    /// Turns the vectors whose own matrices are clearly definite. It gives the others, and then
    /// those too that NumPy must pass all the same.
    fn definite<F: Real, M: Real>(
        &self,
        stack: &Stack,
        z: &mut [F],
        means: &[F],
        entries: &[M],
    ) -> Result<(Indices, Indices), Refusal> {
        let (n, means) = (stack.n, stack.spread(means)?);
        let undone = MultivariateNormal::correlate_definite(z, n, &means, entries)
            .map_err(|error| refusal("", error))?;
        let could_overflow = |matrix| {
            F::ELEMENT == Element::Single && largest_variance(n, matrix) > MODERATE * MODERATE
        };
        let is_symmetric = |matrix: &[M]| {
            matrix.chunks_exact(n).enumerate().fold(true, |all, (i, row)| {
                let column = matrix[i..].chunks_exact(n).map(|down| down[0]);
                row[..i].iter().zip(column).fold(all, |all, (&a, b)| all & (a == b))
            })
        };
        let is_unsure = |matrix| {
            !is_symmetric(matrix) && least_tol(n, matrix) > self.tol || could_overflow(matrix)
        };
        let unsure = entries.chunks_exact(n * n).enumerate().filter(|each| is_unsure(each.1));
        let mut doubtful: Indices =
            unsure.map(|each| each.0).chain(undone.iter().copied()).collect();
        doubtful.sort_unstable();
        doubtful.dedup();
        Ok((undone, doubtful))
    }
}

/// Turns the vectors of these matrices, and gives those matrices that are left to NumPy's factor.
fn by_factors<F: Real>(
    stack: &Stack,
    z: &mut [F],
    means: &[F],
    factors: &[(usize, &Factor)],
) -> Result<Indices, Refusal> {
    if factors.is_empty() {
        return Ok(Vec::new());
    }
    let (n, (count, step, others)) = (stack.n, stack.split());
    let [firsts, runs] = others.groups()?;
    let place =
        |first: Place, run: &Place, at: usize| [0, 1].map(|i| first[i] + run[i] + at * step[i]);
    let (mut taken, mut left) = (Vec::new(), Vec::new());
    for &(index, factor) in factors {
        let first = *firsts.get(index).ok_or_else(changed)?;
        match factor.centred::<F>().filter(|each| each.dimension() == n) {
            Some(centred) => taken.push((first, centred)),
            None => left.push(index),
        }
    }
    let len = (PASS / n).max(1).next_multiple_of(BATCH).min(count).max(1);
    let mut tile = collected(std::iter::repeat_n(F::default(), len * n))?;
    // The vectors of different matrices may take turns, so all matrices use a stretch while it is in the cache.
    for (run, at) in runs.iter().flat_map(|run| (0..count).step_by(len).map(move |at| (run, at))) {
        for &(first, centred) in &taken {
            let ([vector, mean], tile) =
                (place(first, run, at), &mut tile[..len.min(count - at) * n]);
            by_factor(centred, step, &mut z[vector..], &means[mean..], tile);
        }
    }
    Ok(left)
}

/// Turns as many vectors as `tile` holds. They and their means lie `step` apart.
fn by_factor<F: Real>(
    centred: &MultivariateNormal<F>,
    step: Place,
    z: &mut [F],
    means: &[F],
    tile: &mut [F],
) {
    let n = centred.dimension();
    let count = tile.len() / n;
    // Many short vectors are faster component by component.
    if n <= 12 && count >= BATCH {
        for (j, row) in tile.chunks_exact_mut(count).enumerate() {
            let (last, row) = row.split_last_mut().expect("there are vectors");
            row.iter_mut().zip(z[j..].chunks_exact(step[0])).for_each(|(to, z)| *to = z[0]);
            *last = z[row.len() * step[0] + j];
        }
        centred.correlate_planar(tile);
        for (j, row) in tile.chunks_exact_mut(count).enumerate() {
            match step[1] {
                0 => row.iter_mut().for_each(|x| *x = *x + means[j]),
                step => row.iter_mut().enumerate().for_each(|(i, x)| *x = *x + means[i * step + j]),
            }
            let (&last, row) = row.split_last().expect("there are vectors");
            z[j..].chunks_exact_mut(step[0]).zip(row).for_each(|(to, &x)| to[0] = x);
            z[row.len() * step[0] + j] = last;
        }
    } else {
        for (i, to) in tile.chunks_exact_mut(n).enumerate() {
            to.copy_from_slice(&z[i * step[0]..][..n]);
        }
        centred.correlate(tile);
        for (i, x) in tile.chunks_exact(n).enumerate() {
            let sums = x.iter().zip(&means[i * step[1]..]).map(|(&x, &mean)| x + mean);
            z[i * step[0]..].iter_mut().zip(sums).for_each(|(to, sum)| *to = sum);
        }
    }
}

/// One mean and one matrix need no pass over the result but the fill.
fn fill<F: Real>(
    sampler: &mut Sampler,
    factor: &Factor,
    mean: &[f64],
    out: &mut [F],
    workers: usize,
) -> Outcome {
    let n = mean.len();
    let centred = factor
        .centred::<F>()
        .filter(|each| each.dimension() == n && out.len().is_multiple_of(n))
        .ok_or_else(changed)?;
    // The crate adds its mean last too, so these are its bits.
    let len = (2 * PASS).next_multiple_of(BATCH * n);
    let mut means = reserved(out.len().min(len))?;
    (0..out.len().min(len) / n).for_each(|_| means.extend(mean.iter().map(|&x| F::of(x))));
    let fill = |sampler: &mut Sampler, _, part: &mut [F]| {
        for piece in part.chunks_mut(len) {
            sampler.fill_with(piece, centred);
            piece.iter_mut().zip(&means).for_each(|(x, &mean)| *x = *x + mean);
        }
        Ok(())
    };
    let skip = |sampler: &mut Sampler, len: usize| sampler.skip((len / n) as u64, centred);
    in_parts(sampler, out, n, workers, skip, fill)
}
