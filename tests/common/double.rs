//! Double-double arithmetic (Dekker), about 100 bits: the yardstick for `f64`.

use core::ops::{Add, Div, Mul, Neg, Sub};

/// The unevaluated sum of two floats.
#[derive(Clone, Copy, Debug)]
pub struct Double(pub f64, pub f64);

pub const PI: Double = Double(core::f64::consts::PI, 1.2246467991473532e-16);
pub const LN_2: Double = Double(core::f64::consts::LN_2, 2.3190468138462996e-17);

pub fn double(x: f64) -> Double {
    Double(x, 0.0)
}

fn exact_sum(a: f64, b: f64) -> Double {
    let sum = a + b;
    let from_b = sum - a;
    Double(sum, (a - (sum - from_b)) + (b - from_b))
}

impl From<f64> for Double {
    fn from(x: f64) -> Self {
        double(x)
    }
}

impl Neg for Double {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl<T: Into<Double>> Add<T> for Double {
    type Output = Self;
    fn add(self, other: T) -> Self {
        let other = other.into();
        let high = exact_sum(self.0, other.0);
        exact_sum(high.0, high.1 + self.1 + other.1)
    }
}

impl<T: Into<Double>> Sub<T> for Double {
    type Output = Self;
    fn sub(self, other: T) -> Self {
        self.add(-other.into())
    }
}

impl<T: Into<Double>> Mul<T> for Double {
    type Output = Self;
    fn mul(self, other: T) -> Self {
        let other = other.into();
        let product = self.0 * other.0;
        exact_sum(product, self.0.mul_add(other.0, -product) + self.0 * other.1 + self.1 * other.0)
    }
}

impl<T: Into<Double>> Div<T> for Double {
    type Output = Self;
    fn div(self, other: T) -> Self {
        let other = other.into();
        let guess = self.0 / other.0;
        exact_sum(guess, (self - other * guess).0 / other.0)
    }
}

impl Double {
    pub fn sqrt(self) -> Self {
        let guess = self.0.sqrt();
        (self / guess + guess) * 0.5
    }

    /// For results in the normal range.
    pub fn exp(self) -> Self {
        let k = (self.0 / LN_2.0).round();
        let r = self - LN_2 * k;
        let series = (1..22).rfold(double(1.0), |rest, n| rest * r / f64::from(n) + 1.0);
        series * (k / 2.0).floor().exp2() * (k / 2.0).ceil().exp2()
    }

    /// By the series of atanh, so that the error is relative near 1 too.
    pub fn ln(x: f64) -> Self {
        let k = x.log2().round();
        let m = double(x * (-k / 2.0).floor().exp2() * (-k / 2.0).ceil().exp2());
        let s = (m - 1.0) / (m + 1.0);
        let term = |n: i32| double(1.0) / f64::from(2 * n + 1);
        LN_2 * k + (0..18).rfold(double(0.0), |rest, n| rest * s * s + term(n)) * s * 2.0
    }

    /// For angles up to pi/2.
    pub fn cos_sin(self) -> [Self; 2] {
        let series = |odd: i32| {
            let divisor = |n: i32| f64::from((2 * n + odd) * (2 * n + odd - 1));
            (1..16).rfold(double(1.0), |rest, n| -rest * self * self / divisor(n) + 1.0)
        };
        [series(0), series(1) * self]
    }

    /// How far `z` is from the normal quantile of `p`, by one step of Newton's method.
    pub fn quantile_error(p: f64, z: f64) -> f64 {
        let (tail, z) = (p.min(1.0 - p), double(z.abs()));
        let log_inverse_density = z * z * 0.5 + (Self::ln(PI.0 * 2.0) + PI.1 / PI.0) * 0.5;
        // Each side is a mass over the density at z: of the centre, or of the tail.
        let (of_z, of_p) = if z.0 < 4.0 {
            let term = |rest: Self, n: i32| rest * z * z / f64::from(2 * n + 1) + 1.0;
            ((1..60).rfold(double(1.0), term) * z, (double(0.5) - tail) * log_inverse_density.exp())
        } else {
            let fraction = (1..80).rfold(z, |rest, n| double(f64::from(n)) / rest + z);
            (double(1.0) / fraction, (Self::ln(tail) + log_inverse_density).exp())
        };
        (of_z - of_p).0.abs()
    }
}
