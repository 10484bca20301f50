//! The loops that engines have, each written once for the baseline and for this crate.

#![allow(dead_code, reason = "each program uses a part")]

use std::hint::black_box;

use rand_distr::num_traits;
use simd_normal::{Distribution, Draws, Float, Sampler};

use super::baseline::Normals;
use super::rounds::{Timed, timed};

const LEN: usize = 4096;

pub trait Real: Float + num_traits::Float {}
impl<F: Float + num_traits::Float> Real for F {}

fn hidden<F: Real>(value: f64) -> F {
    black_box(F::from(value).expect("floats convert"))
}

/// Values from 1 to 2.
pub fn column<F: Real>() -> Vec<F> {
    (0..LEN).map(|i| hidden(1.0 + i as f64 / LEN as f64)).collect()
}

/// `Draws`, behind a reference as a struct's field would be.
pub struct OneAtATime<F, D>(pub Draws<F, D>);

impl<F: Real, D: Distribution<F>> Normals<F> for OneAtATime<F, D> {
    #[inline(never)]
    fn fold<I: Iterator, S>(
        &mut self,
        items: I,
        mut state: S,
        step: impl Fn(S, I::Item, F) -> S,
    ) -> S {
        for item in items {
            state = step(state, item, self.0.draw());
        }
        state
    }
}

impl<F: Real> Normals<F> for Sampler {
    #[inline(never)]
    fn fold<I: Iterator, S>(
        &mut self,
        items: I,
        mut state: S,
        step: impl Fn(S, I::Item, F) -> S,
    ) -> S {
        for item in items {
            state = step(state, item, self.normal(F::zero(), F::one()));
        }
        state
    }
}

/// `out[i] = z`.
pub fn stored<F: Real>(mut normals: impl Normals<F> + 'static) -> Timed<'static> {
    timed(LEN, 0, move |out: &mut [F]| normals.fold(out.iter_mut(), (), |(), x, z| *x = z))
}

/// `x[i] += a f[i] + s[i] z`.
pub fn langevin<F: Real>(mut normals: impl Normals<F> + 'static) -> Timed<'static> {
    let (a, forces, deviations) = (hidden::<F>(1e-3), column::<F>(), column::<F>());
    timed(LEN, 0, move |xs: &mut [F]| {
        let items = xs.iter_mut().zip(&forces).zip(&deviations);
        normals.fold(items, (), move |(), ((x, &f), &s), z| *x = *x + (a * f + s * z));
    })
}

/// The same, over slices.
pub fn langevin_by_slices<F: Real>(mut draws: Draws<F>) -> Timed<'static> {
    let (a, forces, deviations) = (hidden::<F>(1e-3), column::<F>(), column::<F>());
    timed(LEN, 0, move |xs: &mut [F]| {
        let mut done = 0;
        while done < xs.len() {
            let some = draws.draw_slice(xs.len() - done);
            let items = xs[done..].iter_mut().zip(&forces[done..]).zip(&deviations[done..]);
            items.zip(some).for_each(|(((x, &f), &s), &z)| *x = *x + (a * f + s * z));
            done += some.len();
        }
    })
}

/// `v += s z; out[i] = v`.
pub fn path<F: Real>(mut normals: impl Normals<F> + 'static) -> Timed<'static> {
    let s = hidden::<F>(0.1);
    timed(LEN, 0, move |out: &mut [F]| {
        normals.fold(out.iter_mut(), F::zero(), move |v, x, z| {
            *x = v + s * z;
            *x
        });
    })
}

/// Walks from 0 until a barrier, again and again. One lasts about 400 steps.
pub fn barrier<F: Real>(mut normals: impl Normals<F> + 'static) -> Timed<'static> {
    let s = hidden::<F>(0.05);
    timed(LEN, 0, move |_: &mut [F]| {
        normals.fold(0..LEN, F::zero(), move |v, step, z| match v + s * z {
            v if v.abs() < F::one() => v,
            _ => (black_box(step), F::zero()).1,
        });
    })
}

/// Random-walk Metropolis on a standard normal. `exponential` gives the thresholds.
pub fn metropolis<F: Real>(
    mut normals: impl Normals<F> + 'static,
    mut exponential: impl FnMut() -> F + 'static,
) -> Timed<'static> {
    let (s, half) = (hidden::<F>(2.4), hidden::<F>(0.5));
    timed(LEN, 0, move |out: &mut [F]| {
        let items = out.iter_mut().map(|slot| (slot, exponential()));
        normals.fold(items, F::zero(), move |x, (slot, threshold), z| {
            let y = x + s * z;
            *slot = if half * (y * y - x * x) < threshold { y } else { x };
            *slot
        });
    })
}

/// `x[i] += s z`.
pub fn added<F: Real>(mut normals: impl Normals<F> + 'static, s: F) -> Timed<'static> {
    timed(LEN, 0, move |xs: &mut [F]| {
        normals.fold(xs.iter_mut(), (), move |(), x, z| *x = *x + s * z)
    })
}

/// `out[i] = mu[i] + s[i] z`.
pub fn each<F: Real>(mut normals: impl Normals<F> + 'static) -> Timed<'static> {
    let (means, deviations) = (column::<F>(), column::<F>());
    timed(LEN, 0, move |out: &mut [F]| {
        let items = out.iter_mut().zip(&means).zip(&deviations);
        normals.fold(items, (), |(), ((x, &mu), &s), z| *x = mu + s * z);
    })
}
