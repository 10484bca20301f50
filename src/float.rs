//! The public bound for code that is generic over the float type.

use core::fmt::{Debug, Display};
use core::ops::{Add, Div, Mul, Neg, Sub};

use crate::entries::Compiled;

/// `f32` or `f64`. This trait is sealed.
///
/// ```
/// use simd_normal::{Float, Sampler};
///
/// fn noise<F: Float>(len: usize, sigma: F) -> Vec<F> {
///     let mut buf = vec![F::default(); len];
///     Sampler::new(1).fill_normal(&mut buf, F::default(), sigma);
///     buf
/// }
///
/// assert_eq!(noise(3, 0.5_f32).len(), 3);
/// ```
#[expect(private_bounds, reason = "seals the trait and hides the kernels")]
pub trait Float:
    Compiled
    + Copy
    + Debug
    + Default
    + Display
    + PartialOrd
    + Into<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Send
    + Sync
    + 'static
{
}

impl Float for f32 {}
impl Float for f64 {}
