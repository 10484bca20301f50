//! A new matrix for each vector, with no distribution made.

use super::{MultivariateNormal, check_finite, correlate};
use crate::error::BadMatrix;
use crate::linalg::correlate::Affine;
use crate::linalg::factor::Factor;
use crate::linalg::memory::reserved;
use crate::linalg::precision::Reversed;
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

struct Batch<'a, F> {
    form: Form,
    n: usize,
    count: usize,
    vectors: Items<'a, F>,
    matrices: Items<'a, F>,
}

impl<'a, F: Float> Batch<'a, F> {
    #[inline]
    fn new(
        form: Form,
        len: usize,
        n: usize,
        vectors: &'a [F],
        matrices: &'a [F],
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
        let vectors = Items::new(names[0], vectors, n, count)?;
        let matrices = Items::new(names[1], matrices, n.saturating_mul(n), count)?;
        Ok(Self { form, n, count, vectors, matrices })
    }

    fn correlate(&self, z: &mut [F]) -> Result<(), Error> {
        if self.count == 1 {
            return self.one(0, z);
        }
        if self.matrices.step == 0 && self.form == Form::MeanAndCovariance {
            return self.by_one_factor(0, z);
        }
        let mut normals = reserved(z.len())?;
        normals.extend_from_slice(z);
        self.many(z).inspect_err(|_| z.copy_from_slice(&normals))
    }

    #[inline]
    fn item(&self, index: usize) -> [&'a [F]; 2] {
        [self.vectors.get(index), self.matrices.get(index)]
    }

    #[inline]
    fn one(&self, index: usize, z: &mut [F]) -> Result<(), Error> {
        if self.n <= SMALL_ALONE
            && small::correlate::<F, 1>(self.form, z, |_| self.item(index)) == 1
        {
            return Ok(());
        }
        self.by_one_factor(index, z)
    }

    fn many(&self, z: &mut [F]) -> Result<(), Error> {
        if self.matrices.step == 0 && (self.n > SMALL || z.is_empty()) {
            return self.by_one_factor(0, z);
        }
        for (group, z) in z.chunks_mut(LANES * self.n).enumerate() {
            let (first, mut done) = (group * LANES, 0);
            if self.n <= SMALL && z.len() == LANES * self.n {
                done = small::correlate::<F, LANES>(self.form, z, |lane| self.item(first + lane));
            }
            for lane in (0..LANES.min(self.count - first)).filter(|lane| done >> lane & 1 == 0) {
                self.one(first + lane, &mut z[lane * self.n..][..self.n])?;
            }
        }
        Ok(())
    }

    /// The vectors from index `first` on, which share its matrix.
    #[inline(never)]
    fn by_one_factor(&self, first: usize, z: &mut [F]) -> Result<(), Error> {
        let (n, matrix, blame) = (self.n, self.matrices.get(first), self.matrices.blame(first));
        let name = if self.form == Form::Canonical { "linear" } else { "mean" };
        for index in first..first + z.len() / n {
            check_finite(name, self.vectors.get(index)).map_err(self.vectors.blame(index))?;
        }
        if self.form == Form::Canonical {
            let factor = Reversed::new(n, matrix).map_err(blame)?;
            return (first..).zip(z.chunks_exact_mut(n)).try_for_each(|(index, z)| {
                let blamed = if self.vectors.step > 0 { &self.vectors } else { &self.matrices };
                factor.correlate(z, self.vectors.get(index)).map_err(blamed.blame(index))
            });
        }
        let factor = Factor::new(n, matrix, 0.0).map_err(blame)?;
        if z.len() == n {
            F::correlate_once(&factor.lower, z);
        } else {
            correlate(&Affine::new(&[], &factor.lower)?, z);
        }
        for (index, samples) in (first..).zip(z.chunks_exact_mut(n)) {
            let means = self.vectors.get(index);
            samples.iter_mut().zip(means).for_each(|(sample, &mean)| *sample = *sample + mean);
        }
        Ok(())
    }
}
