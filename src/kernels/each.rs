//! Parameters for each element: their extremes, their order, and `z * sigma + mu`.

use bytemuck::cast_slice;

use crate::parameter::{Cycle, Parameter};
use crate::real::Real;
use crate::simd::{Job, Register, Vector};

/// The least and the greatest of at least one value, or `None` if any is NaN.
pub(crate) struct Extremes<'a, F>(pub(crate) &'a [F]);

impl<F: Real> Job for Extremes<'_, F> {
    type Output = Option<[F; 2]>;
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) -> Self::Output {
        let (values, len) = (self.0, Vector::<F, R, 4>::LEN);
        if values.len() < len {
            return one_by_one(values);
        }
        // The last vector may overlap the one before, which does no harm.
        let mut least = Vector::<F, R, 4>::load(cpu, &values[values.len() - len..]);
        let (mut greatest, mut nan) = (least, sign_if_nan(least));
        for chunk in values.chunks_exact(len) {
            let x = Vector::<F, R, 4>::load(cpu, chunk);
            (least, greatest, nan) = (least.min(x), greatest.max(x), nan.or(sign_if_nan(x)));
        }
        if nan.any_sign::<F>() {
            return None;
        }
        let ([a, b, c, d], [e, f, g, h]) = (least.registers, greatest.registers);
        let least = [a.min::<F>(b).min::<F>(c.min::<F>(d)).raw()];
        let greatest = [e.max::<F>(f).max::<F>(g.max::<F>(h)).raw()];
        Some([one_by_one(cast_slice(&least))?[0], one_by_one(cast_slice(&greatest))?[1]])
    }
}

/// Only the magnitude of a NaN carries into the sign bit when the fraction is filled up.
#[inline(always)]
fn sign_if_nan<F: Real, R: Register>(x: Vector<F, R, 4>) -> R {
    let fractions = if F::SINGLE { F::FRACTION_MASK << 32 } else { 0 } | F::FRACTION_MASK;
    let [a, b, c, d] = x.and_bits(!F::SIGN_MASK).add_word(fractions).registers;
    a.or(b).or(c.or(d))
}

#[inline(always)]
fn one_by_one<F: Real>(values: &[F]) -> Option<[F; 2]> {
    let (mut least, mut greatest, mut nan) = (values[0], values[0], false);
    for &x in values {
        least = if x < least { x } else { least };
        greatest = if x > greatest { x } else { greatest };
        nan |= x.widen().is_nan();
    }
    (!nan).then_some([least, greatest])
}

/// The greatest of some lower bounds and the least of as many upper ones, unless a pair is crossed or
/// has a NaN.
pub(crate) struct NearestBounds<'a, F>(pub(crate) &'a [F], pub(crate) &'a [F]);

impl<F: Real> Job for NearestBounds<'_, F> {
    type Output = Option<[F; 2]>;
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) -> Self::Output {
        let (len, any) = (Vector::<F, R, 2>::LEN, Vector::<F, R, 2>::new([cpu; 2]));
        let (mut lows, mut highs) = (self.0.chunks_exact(len), self.1.chunks_exact(len));
        let (mut greatest, mut least) = (any.splat(f64::NEG_INFINITY), any.splat(f64::INFINITY));
        let mut in_order = greatest.less(least);
        for (low, high) in (&mut lows).zip(&mut highs) {
            let (low, high) = (Vector::<F, R, 2>::load(cpu, low), Vector::load(cpu, high));
            (greatest, least, in_order) = (
                greatest.max(low),
                least.min(high),
                in_order
                    & !high.less(low)
                    & low.less(f64::INFINITY)
                    & high.greater(f64::NEG_INFINITY),
            );
        }
        let (mut nearest, mut in_order) = ([greatest.first(), least.first()], in_order.all());
        let mut include = |low: F, high: F| {
            nearest = [
                if low > nearest[0] { low } else { nearest[0] },
                if high < nearest[1] { high } else { nearest[1] },
            ];
        };
        for lane in 1..len.min(self.0.len()) {
            include(greatest.lane(lane), least.lane(lane));
        }
        for (&low, &high) in lows.remainder().iter().zip(highs.remainder()) {
            include(low, high);
            in_order &= low <= high;
        }
        in_order.then_some(nearest)
    }
}

/// Turns the standard values in `buf` into samples.
pub(crate) struct ScaleEach<'a, F> {
    pub(crate) mu: Parameter<'a, F>,
    pub(crate) sigma: Parameter<'a, F>,
    pub(crate) cycle: Cycle,
    pub(crate) buf: &'a mut [F],
}

impl<F: Real> Job for ScaleEach<'_, F> {
    type Output = ();
    const MAY_FUSE: bool = false;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let Self { mu, sigma, mut cycle, mut buf } = self;
        let len = Vector::<F, R, 2>::LEN;
        if cycle.period <= SHORT && buf.len() >= 2 * (cycle.period + len) {
            let whole = buf.split_off_mut(..buf.len() - buf.len() % len).expect("it is shorter");
            scale_short_samples(cpu, [mu, sigma], cycle, whole);
            cycle = cycle.after(whole.len());
        }
        while !buf.is_empty() {
            let (range, run) = cycle.next_run(&mut buf);
            let (mu, sigma) = (mu.of(range.clone()), sigma.of(range));
            let mut at = 0;
            while at + len <= run.len() {
                let z = Vector::<F, R, 2>::load(cpu, &run[at..]);
                (z * load(cpu, sigma, at) + load(cpu, mu, at)).store(&mut run[at..]);
                at += len;
            }
            while at < run.len() {
                run[at] = run[at] * sigma.at(at) + mu.at(at);
                at += 1;
            }
        }
    }
}

/// Samples up to this long leave too much of each to single floats, if taken one by one.
const SHORT: usize = 128;

/// Scales whole vectors, which may reach over several samples. The parameters are repeated for
/// one vector's length, so that it can be loaded from any element on.
#[inline(always)]
fn scale_short_samples<F: Real, R: Register>(
    cpu: R,
    parameters: [Parameter<F>; 2],
    Cycle { period, first }: Cycle,
    buf: &mut [F],
) {
    let (len, mut rows) = (Vector::<F, R, 2>::LEN, [[F::zeroed(); SHORT + 32]; 2]);
    for (row, parameter) in rows.iter_mut().zip(parameters) {
        (0..period).for_each(|at| row[at] = parameter.at(at));
        (0..len).for_each(|at| row[period + at] = row[at]);
    }
    let (mut at, step) = (first, len % period);
    for part in buf.chunks_exact_mut(len) {
        let (mu, sigma) = (
            Vector::<F, R, 2>::load(cpu, &rows[0][at..]),
            Vector::<F, R, 2>::load(cpu, &rows[1][at..]),
        );
        (Vector::<F, R, 2>::load(cpu, part) * sigma + mu).store(part);
        at = if at + step < period { at + step } else { at + step - period };
    }
}

#[inline(always)]
fn load<F: Real, R: Register>(cpu: R, parameter: Parameter<F>, at: usize) -> Vector<F, R, 2> {
    match parameter {
        Parameter::All(value) => Vector::new([cpu.splat(value); 2]),
        Parameter::Each(values) => Vector::load(cpu, &values[at..]),
    }
}
