//! Moves correlations that are slightly invalid to valid ones nearby, and keeps the variances.

use alloc::vec;
use alloc::vec::Vec;

use super::lower::Lower;
use super::memory::OrNoMemory;
use crate::real::two_to;

/// A shrinking of the correlations that is too small to be worth avoiding.
const UNSEEN: f64 = 1e-4;
/// The steps from one power of two to the next that [`least_shift`] tries.
const STEPS: i32 = 16;

/// The factor of valid correlations near these, with each row times its deviation.
pub(super) fn with_correlations_repaired(given: &Lower, deviations: &[f64]) -> OrNoMemory<Lower> {
    let n = given.n;
    let correlations = Lower::new(n, |i, j| if i == j { 1.0 } else { given.get(i, j) })?;
    let (defect, mut factor) = least_shift(&correlations)?;
    // A shift of the diagonal lifts all eigenvalues alike, and so shrinks every correlation. Those of
    // `R + c^2 (R + 2c)^-1` are `(l + c)^2 / (l + 2c)`: never negative, and nearly `l` if that is large.
    let c = 0.75 * defect;
    if defect > UNSEEN
        && let (shifted, Ok(())) = correlations.factor_shifted(2.0 * c)?
    {
        let mut lift = Vec::new();
        let lifted = Lower::new(n, |i, j| {
            if j == 0 {
                let mut unit = vec![0.0; n];
                unit[i] = c * c;
                lift = shifted.solve(unit);
            }
            correlations.get(i, j) + lift[j]
        })?;
        factor = least_shift(&lifted)?.1;
    }
    let scales: Vec<f64> = (0..n).map(|i| deviations[i] / factor.length(i)).collect();
    Lower::new(n, |i, j| scales[i] * factor.get(i, j))
}

/// About the least addition to the diagonal, from 2^-52 on, that makes `matrix` definite, and the
/// factor of that sum.
fn least_shift(matrix: &Lower) -> OrNoMemory<(f64, Lower)> {
    let (mut fails, mut holds, mut found) = (-52 * STEPS - 1, 60 * STEPS, None);
    while holds - fails > 1 {
        let middle = (fails + holds).div_euclid(2);
        let fraction = f64::from(middle.rem_euclid(STEPS)) / f64::from(STEPS);
        let shift = two_to(middle.div_euclid(STEPS)) * (1.0 + fraction);
        match matrix.factor_shifted(shift)? {
            (factor, Ok(())) => (holds, found) = (middle, Some((shift, factor))),
            _ => fails = middle,
        }
    }
    Ok(found.expect("the rule takes no correlation above 2^30"))
}
