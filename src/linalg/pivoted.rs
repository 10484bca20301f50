//! Cholesky's method with pivoting, for a matrix that may be singular. It takes up to 11/6·n³
//! multiplies, where the plain method takes n³/6. All of it is unfused `f64`.

use alloc::vec::Vec;

use super::cholesky::subtract_columns;
use super::lower::{Lines, Lower, ROWS};
use super::memory::{OrNoMemory, reserved};
use super::vectorised;
use crate::math::scalar::unfused::sqrt;

/// The columns whose products are taken from the matrix at once (cache blocking).
const AT_ONCE: usize = 32;

/// A factor that is not triangular.
pub(super) struct Columns {
    n: usize,
    /// Column after column.
    entries: Vec<f64>,
    /// 0 if the columns are fewer than the rows.
    pub(super) last_pivot: f64,
}

/// A factor of at most `most` columns, if it explains every entry within `tolerance`.
///
/// Diagonal pivoting is stable on singular matrices. It passes over a variance whose rest is only
/// rounding: its own, or that of entries with this `epsilon`, if rests below 0 show that they were rounded.
pub(super) fn pivoted(
    mut rest: Lower,
    epsilon: f64,
    tolerance: f64,
    most: usize,
) -> OrNoMemory<Option<Columns>> {
    let (n, mut last_pivot) = (rest.n, 0.0);
    let variances: Vec<f64> = (0..n).map(|i| rest.get(i, i)).collect();
    let (mut left, mut entries) = (variances.clone(), reserved::<f64>(most * n)?);
    let mut packed = Lines::zeros(n.div_ceil(ROWS) * AT_ONCE.min(n))?;
    for count in 0..=n {
        let shares = || left.iter().zip(&variances).enumerate().filter(|each| *each.1.1 > 0.0);
        let lowest = shares()
            .fold(0.0, |least, (_, (left, of))| if *left < least * of { left / of } else { least });
        let floor =
            (-4.0 * lowest).clamp(8.0 * f64::EPSILON, 8.0 * epsilon) + n as f64 * f64::EPSILON;
        let (pivot, variance) = shares().fold((0, 0.0), |best, (i, (&left, of))| {
            if left > best.1 && left > floor * of { (i, left) } else { best }
        });
        let is_done = variance == 0.0 || count == n;
        if lowest < -tolerance || count == most && !is_done {
            return Ok(None);
        }
        let pending = count.saturating_sub(1) / AT_ONCE * AT_ONCE * n;
        if is_done || count % AT_ONCE == 0 {
            subtract_columns(&mut rest, &entries[pending..], &mut packed);
        }
        if is_done {
            last_pivot = if count == n { last_pivot } else { 0.0 };
            break;
        }
        entries.extend((0..n).map(|j| rest.get(pivot.max(j), pivot.min(j))));
        let (earlier, column) =
            entries[count / AT_ONCE * AT_ONCE * n..].split_at_mut(count % AT_ONCE * n);
        vectorised(
            #[inline(always)]
            || {
                for other in earlier.chunks_exact(n) {
                    let weight = other[pivot];
                    column
                        .iter_mut()
                        .zip(other)
                        .for_each(|(entry, other)| *entry -= weight * other);
                }
                // In a semi-definite matrix no entry exceeds the pivot. Holding them to
                // that keeps a tiny pivot from magnifying the noise beside it.
                let root = sqrt(variance);
                for (entry, left) in column.iter_mut().zip(&mut left) {
                    *entry = entry.clamp(-variance, variance) / root;
                    *left -= *entry * *entry;
                }
            },
        );
        last_pivot = variance;
    }
    Ok((rest.largest() <= tolerance).then_some(Columns { n, entries, last_pivot }))
}

impl Columns {
    /// Pivoting leaves the rows out of order. Plane rotations make column `i` 0 above row `i` and not
    /// negative on it, without changing the factor's product with its transpose. Then each row is scaled.
    pub(super) fn into_lower(self, scale: &dyn Fn(usize) -> f64) -> OrNoMemory<Lower> {
        let (mut lower, Self { n, mut entries, .. }) = (Lower::zero(self.n)?, self);
        let scales: Vec<f64> = (0..n).map(scale).collect();
        for i in 0..entries.len() / n {
            let (own, others) = entries[i * n..].split_at_mut(n);
            let own = &mut own[i..];
            vectorised(
                #[inline(always)]
                || {
                    for other in others.chunks_exact_mut(n).map(|other| &mut other[i..]) {
                        let length = sqrt(own[0] * own[0] + other[0] * other[0]);
                        // Anything shorter is far below rounding, and its squares underflow.
                        if other[0] != 0.0 && length >= 1e-150 {
                            let (cos, sin) = (own[0] / length, other[0] / length);
                            for (x, y) in own.iter_mut().zip(other) {
                                (*x, *y) = (*x * cos + *y * sin, *y * cos - *x * sin);
                            }
                        }
                    }
                },
            );
            let sign = if own[0] < 0.0 { -1.0 } else { 1.0 };
            (i..n).for_each(|row| lower.set(row, i, scales[row] * (sign * own[row - i])));
        }
        Ok(lower)
    }
}
