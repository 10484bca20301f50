//! The distance past a point `a` as a power series.
//!
//! Let a share `e^-t` of the tail beyond `a` lie beyond `a + d`. Then `d' = R(a + d)`,
//! where `R` is Mills' ratio. In units of `R(a)`, `d = t + c2 t^2 + ...`, which
//! converges for `|t| < -ln Q(a)`.

use crate::kernels::truncated::{Inversion, TERMS};
use crate::math::scalar::{exp, mills, polynomial};

/// No uniform gives a distance above 46, so an interval longer than this is as
/// good as endless.
pub(super) const ENDLESS: f64 = 60.0;

pub(super) struct Series {
    /// `d / t`, lowest power first.
    ratio: [f64; TERMS],
    /// `d'`, lowest power first.
    slope: [f64; TERMS],
}

/// The Taylor series of `R(a + d R(a)) / R(a)` in `d`.
fn mills_series(a: f64) -> [f64; TERMS] {
    // R' = zR - 1 ties each three neighbouring terms together. The recurrence
    // is stable upwards for small `a`, and downwards, as Laplace's continued
    // fraction, for large `a`.
    let r = mills(a);
    let mut terms = [1.0; TERMS];
    if a < 4.0 {
        terms[1] = a * r - 1.0;
        for n in 2..TERMS {
            terms[n] = r * (a * terms[n - 1] + r * terms[n - 2]) / n as f64;
        }
    } else {
        let mut fraction = 0.0;
        for n in (1..64).rev() {
            fraction = 1.0 / (a + (n + 1) as f64 * fraction);
            if n < TERMS {
                terms[n] = -r * fraction;
            }
        }
        for n in 2..TERMS {
            terms[n] *= terms[n - 1];
        }
    }
    terms
}

impl Series {
    pub(super) fn new(a: f64) -> Self {
        let outer = mills_series(a);
        // powers[k][n] is the coefficient of t^n in d^k.
        let mut powers = [[0.0; TERMS]; TERMS];
        powers[0][0] = 1.0;
        let (mut ratio, mut slope) = ([1.0; TERMS], [1.0; TERMS]);
        for n in 1..TERMS {
            slope[n] = 0.0;
            for k in 1..=n {
                powers[k][n] = (0..=n - k).map(|j| ratio[j] * powers[k - 1][n - 1 - j]).sum();
                slope[n] += outer[k] * powers[k][n];
            }
            ratio[n] = slope[n] / (n + 1) as f64;
        }
        Self { ratio, slope }
    }

    /// The inversion for the distances up to `end`, and a bound on those it gives.
    pub(super) fn up_to(self, end: f64) -> (Inversion, f64) {
        let series = self.ratio;
        // `end` is 0 / 0 if the whole tail is within rounding of its start.
        if end.is_nan() || end > ENDLESS {
            return (Inversion::Series { inside: 1.0, beyond: 0.0, series }, ENDLESS);
        }
        // Newton's method, which rises to the root because d is concave.
        let mut t = end;
        for _ in 0..6 {
            t += (end - t * polynomial(t, &series)) / polynomial(t, &self.slope);
        }
        let beyond = exp(-t);
        let inside = if t < 1.0 {
            // The series of 1 - e^-t, which does not cancel.
            (1..=20).rfold(0.0, |rest, n| t / f64::from(n) * (1.0 - rest))
        } else {
            1.0 - beyond
        };
        (Inversion::Series { inside, beyond, series }, end)
    }
}
