//! A new matrix for each vector, with no distribution made.

use alloc::vec::Vec;

use super::{MultivariateNormal, check_finite, check_overflow, correlate};
use crate::error::BadMatrix;
use crate::linalg::factor::Factor;
use crate::linalg::given::Given;
use crate::linalg::lower::Lower;
use crate::linalg::memory::reserved;
use crate::linalg::precision::Reversed;
use crate::linalg::product::Affine;
use crate::linalg::small::{self, Form, LANES, SMALL, SMALL_ALONE};
use crate::{Error, Float};

impl<F: Float> MultivariateNormal<F> {
    /// Turns standard normals into samples in place, with a mean and a covariance for each vector.
    /// Use it where a matrix serves only once, as in a filter or an adaptive sampler.
    ///
    /// `z` holds whole vectors of `dimension` components. `means` and `covariances` each hold one
    /// item for all vectors, or one for each. A vector gets the bits that [`new`](Self::new) and
    /// [`correlate`](Self::correlate) would give it, and a batch is much faster than its parts. One
    /// clearly definite matrix of up to 12 dimensions needs no allocation.
    ///
    /// ```
    /// use simd_normal::{MultivariateNormal, Sampler};
    ///
    /// let covariances = [[1.0, 0.8, 0.8, 1.0], [4.0, 0.0, 0.0, 9.0]];
    /// let mut z = [0.0_f64; 4];
    /// Sampler::new(42).fill_normal(&mut z, 0.0, 1.0);
    /// let last = z[3];
    /// MultivariateNormal::correlate_each(&mut z, 2, &[0.0, 5.0], covariances.as_flattened())?;
    /// assert_eq!(z[3], 5.0 + 3.0 * last);
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the lengths do not fit together, or `new` would refuse a mean or a covariance. The message
    /// gives its index, and `z` stays as it was.
    pub fn correlate_each(
        z: &mut [F],
        dimension: usize,
        means: &[F],
        covariances: &[F],
    ) -> Result<(), Error> {
        Batch::new(Form::MeanAndCovariance, z.len(), dimension, means, covariances)?.correlate(z)
    }

    /// As [`correlate_each`](Self::correlate_each), for a caller that deals with doubtful matrices itself.
    /// It turns only the vectors whose covariance is clearly definite in `f64` and whose mean is finite,
    /// and returns the indices of the others, whose normals stay in `z`.
    ///
    /// The covariances may have another type than `z`, as in [`new_mixed`](Self::new_mixed).
    ///
    /// ```
    /// use simd_normal::MultivariateNormal;
    ///
    /// let mut z = [1.0_f32; 3];
    /// let left = MultivariateNormal::correlate_definite(&mut z, 1, &[0.0], &[4.0, -1.0, 9.0])?;
    /// assert_eq!((z, left), ([2.0, 1.0, 3.0], vec![1]));
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the lengths do not fit together. `z` then stays as it was.
    pub fn correlate_definite<M: Float>(
        z: &mut [F],
        dimension: usize,
        means: &[F],
        covariances: &[M],
    ) -> Result<Vec<usize>, Error> {
        let batch = Batch::new(Form::MeanAndCovariance, z.len(), dimension, means, covariances)?;
        let mut left = Vec::new();
        batch.by_matrices(z, &mut |first, z| {
            let factor = Factor::plain(batch.matrix(first)).ok().and_then(Result::ok);
            if factor.is_none_or(|factor| batch.multiply(factor.lower, first, z).is_err()) {
                left.extend(first..first + z.len() / dimension);
            }
            Ok(())
        })?;
        Ok(left)
    }

    /// As [`correlate_each`](Self::correlate_each), for the normal with the covariance `Q⁻¹` and the
    /// mean `Q⁻¹ b`, given a precision `Q` and a linear term `b`. That is the Gibbs step of a
    /// regression, and no inverse is formed.
    ///
    /// Up to rounding, the samples are those of [`from_precision`](Self::from_precision) for that
    /// mean. They are the same on every CPU.
    ///
    /// ```
    /// use simd_normal::MultivariateNormal;
    ///
    /// // Normals of 0 give the mean.
    /// let mut z = [0.0; 2];
    /// MultivariateNormal::correlate_canonical(&mut z, 2, &[1.0, 3.0], &[2.0, -1.0, -1.0, 1.0])?;
    /// assert_eq!(z, [4.0, 7.0]);
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the lengths do not fit together, if a linear term is NaN or infinite, if `from_precision`
    /// would refuse a precision, or if a mean would overflow. The message gives its index, and `z`
    /// stays as it was.
    pub fn correlate_canonical(
        z: &mut [F],
        dimension: usize,
        linear_terms: &[F],
        precisions: &[F],
    ) -> Result<(), Error> {
        Self::correlate_canonical_mixed(z, dimension, linear_terms, precisions)
    }

    /// As [`correlate_canonical`](Self::correlate_canonical), for precisions whose type may differ from
    /// the samples'. Each is judged by the rounding of its own type.
    ///
    /// # Errors
    ///
    /// As `correlate_canonical`.
    pub fn correlate_canonical_mixed<M: Float>(
        z: &mut [F],
        dimension: usize,
        linear_terms: &[F],
        precisions: &[M],
    ) -> Result<(), Error> {
        Batch::new(Form::Canonical, z.len(), dimension, linear_terms, precisions)?.correlate(z)
    }
}

/// One item for all vectors, or one for each.
#[derive(Clone, Copy)]
struct Items<'a, F> {
    values: &'a [F],
    len: usize,
    /// 0 if one serves all.
    step: usize,
}

impl<'a, F> Items<'a, F> {
    #[inline]
    fn new(
        name: &'static str,
        values: &'a [F],
        len: usize,
        count: usize,
    ) -> Result<Self, BadMatrix> {
        let shared = values.len() == len;
        if !shared && len.checked_mul(count) != Some(values.len()) {
            return Err(BadMatrix::WrongItems { name, item: len, count, len: values.len() });
        }
        Ok(Self { values, len, step: if shared { 0 } else { len } })
    }

    #[inline]
    fn get(&self, index: usize) -> &'a [F] {
        &self.values[index * self.step..][..self.len]
    }

    /// `problem`, as an error of item `index`.
    fn blame(&self, index: usize) -> impl Fn(BadMatrix) -> Error {
        let each = self.step > 0;
        move |problem| Error::from(problem).of_item(each.then_some(index))
    }
}

/// Takes all the vectors of one matrix, and the index of the first.
type Rest<'a, F> = &'a mut dyn FnMut(usize, &mut [F]) -> Result<(), Error>;

struct Batch<'a, F, M> {
    form: Form,
    n: usize,
    count: usize,
    vectors: Items<'a, F>,
    matrices: Items<'a, M>,
}

impl<'a, F: Float, M: Float> Batch<'a, F, M> {
    #[inline]
    fn new(
        form: Form,
        len: usize,
        n: usize,
        vectors: &'a [F],
        matrices: &'a [M],
    ) -> Result<Self, BadMatrix> {
        // One small matrix should not wait for a division.
        let count = if len == n { 1 } else { len.checked_div(n).unwrap_or(0) };
        if n == 0 || count * n != len {
            return Err(BadMatrix::PartVector { dimension: n, len });
        }
        let names = match form {
            Form::MeanAndCovariance => ["means", "covariances"],
            Form::Canonical => ["linear_terms", "precisions"],
        };
        let entries = n.checked_mul(n).ok_or(BadMatrix::HugeDimension(n))?;
        let vectors = Items::new(names[0], vectors, n, count)?;
        let matrices = Items::new(names[1], matrices, entries, count)?;
        Ok(Self { form, n, count, vectors, matrices })
    }

    #[inline]
    fn correlate(&self, z: &mut [F]) -> Result<(), Error> {
        let mut rest = |first, z: &mut [F]| self.by_one_factor(first, z);
        // These can only fail before they write.
        if self.count == 1 {
            return self.one(0, z, &mut rest);
        } else if self.matrices.step == 0 && self.form == Form::MeanAndCovariance {
            return rest(0, z);
        }
        let mut normals = reserved(z.len())?;
        normals.extend_from_slice(z);
        self.by_matrices(z, &mut rest).inspect_err(|_| z.copy_from_slice(&normals))
    }

    #[inline]
    fn item(&self, index: usize) -> (&'a [F], &'a [M]) {
        (self.vectors.get(index), self.matrices.get(index))
    }

    #[inline]
    fn one(&self, index: usize, z: &mut [F], rest: Rest<F>) -> Result<(), Error> {
        let is_done = self.n <= SMALL_ALONE
            && small::correlate::<F, M, 1>(self.form, z, |_| self.item(index)) == 1;
        if is_done { Ok(()) } else { rest(index, z) }
    }

    /// Takes small matrices in lanes, and leaves the others to `rest`.
    fn by_matrices(&self, z: &mut [F], rest: Rest<F>) -> Result<(), Error> {
        if self.matrices.step == 0 && self.count != 1 {
            return rest(0, z);
        }
        for (group, z) in z.chunks_mut(LANES * self.n).enumerate() {
            let (first, mut done) = (group * LANES, 0);
            if self.n <= SMALL && z.len() == LANES * self.n {
                done =
                    small::correlate::<F, M, LANES>(self.form, z, |lane| self.item(first + lane));
            }
            for lane in (0..LANES.min(self.count - first)).filter(|lane| done >> lane & 1 == 0) {
                self.one(first + lane, &mut z[lane * self.n..][..self.n], rest)?;
            }
        }
        Ok(())
    }

    fn matrix(&self, index: usize) -> Given<'a> {
        Given::new(self.n, self.matrices.get(index))
    }

    /// The means or linear terms of `len` values from vector `first` on, if they are finite.
    fn terms(&self, first: usize, len: usize) -> Result<&'a [F], Error> {
        let Items { values, step, .. } = self.vectors;
        let terms = &values[first * step..][..if step == 0 { self.n } else { len }];
        if !terms.iter().fold(true, |all, term| all & term.widen().is_finite()) {
            let name = if self.form == Form::Canonical { "linear" } else { "mean" };
            for (index, term) in (first..).zip(terms.chunks(self.n)) {
                check_finite(name, term).map_err(self.vectors.blame(index))?;
            }
        }
        Ok(terms)
    }

    /// The vectors from index `first` on, which share its matrix.
    #[inline(never)]
    fn by_one_factor(&self, first: usize, z: &mut [F]) -> Result<(), Error> {
        let (n, blame) = (self.n, self.matrices.blame(first));
        if self.form == Form::MeanAndCovariance {
            return self.multiply(
                Factor::new(self.matrix(first), None).map_err(blame)?.lower,
                first,
                z,
            );
        }
        let terms = self.terms(first, z.len())?;
        let factor = Reversed::new(self.matrix(first)).map_err(blame)?;
        let done = F::correlate_lanes(&factor, z, terms)?;
        (first..).zip(z.chunks_exact_mut(n)).skip(done).try_for_each(|(index, z)| {
            let index_of_blame = (self.vectors.step > 0 || self.matrices.step > 0).then_some(index);
            let outcome = factor.correlate(z, self.vectors.get(index));
            outcome.map_err(|problem| Error::from(problem).of_item(index_of_blame))
        })
    }

    fn multiply(&self, lower: Lower, first: usize, z: &mut [F]) -> Result<(), Error> {
        let means = self.terms(first, z.len())?;
        if size_of::<F>() < size_of::<M>() {
            means.chunks(self.n).try_for_each(|mean| check_overflow::<F, _>(mean, &lower))?;
        }
        correlate(Affine::new(&lower.rounded()?, &[]), z);
        for samples in z.chunks_mut(means.len().max(1)) {
            samples.iter_mut().zip(means).for_each(|(sample, &mean)| *sample = *sample + mean);
        }
        Ok(())
    }
}
