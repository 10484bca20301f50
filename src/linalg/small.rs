//! A small matrix in each lane: its factor and one sample, with no allocation.
//!
//! A lane has the bits that `cholesky.rs` and then `product.rs` or `precision.rs` would give.
//! It is vouched for only if they would surely take its matrix as clearly definite.

use core::array::from_fn;
use core::mem::MaybeUninit;

use super::cholesky::LARGEST_SQUARE;
use super::given::{averaged, rounding};
use super::{factor, precision};
use crate::backend::Engine;
use crate::real::Real;
use crate::simd::scalar::Scalar;
use crate::simd::{Doubles, Job, Mask, Register, Vector, rare, scratch};

/// The most dimensions.
pub(crate) const SMALL: usize = 16;
/// The most for a matrix that is alone, beyond which vectors are better spent across its rows.
pub(crate) const SMALL_ALONE: usize = 12;
/// The matrices that are taken at once.
pub(crate) const LANES: usize = 8;

/// What the vectors and matrices are.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    MeanAndCovariance,
    /// A linear term and a precision.
    Canonical,
}

type Rows<const W: usize> = [[[f64; W]; SMALL]; BOUNDS + 1];

/// The rows after the matrix's.
const NORMALS: usize = SMALL;
const VECTOR: usize = SMALL + 1;
const DEVIATIONS: usize = SMALL + 2;
const RECIPROCALS: usize = SMALL + 3;
const BOUNDS: usize = SMALL + 4;

/// Replaces `W` vectors of `z` with samples, but only those of the lanes that it returns as bits.
/// `item(lane)` is a lane's vector and matrix.
#[inline(always)]
pub(crate) fn correlate<'a, F: Real, M: Real, const W: usize>(
    form: Form,
    z: &mut [F],
    item: impl Fn(usize) -> (&'a [F], &'a [M]),
) -> u32 {
    let (n, mut room) = ((z.len() / W).min(SMALL), MaybeUninit::uninit());
    let rows: &mut Rows<W> = scratch(&mut room);
    // A precision is factored from its last row up.
    let place = |i: usize| if form == Form::Canonical { n - 1 - i } else { i } % SMALL;
    let (mut vectors, mut matrices) = ([&z[..0]; W], [&[][..]; W]);
    for lane in 0..W {
        let (vector, matrix) = item(lane);
        (vectors[lane], matrices[lane]) = (&vector[..n], &matrix[..n * n]);
    }
    for i in 0..n {
        rows[VECTOR][place(i)] = from_fn(|lane| vectors[lane][i].widen());
        rows[NORMALS][place(i)] = from_fn(|lane| z[lane * n + i].widen());
        for j in 0..n {
            rows[place(i)][place(j)] = from_fn(|lane| matrices[lane][i * n + j].widen());
        }
    }
    let limit =
        if form == Form::Canonical { precision::clear_below(n, M::EPS) } else { factor::CLEAR };
    let (task, flat) = (
        Task { n, form, single: F::SINGLE, rounding: rounding(M::SINGLE), limit },
        rows.as_flattened_mut().as_flattened_mut(),
    );
    let sound = if W == 1 { one(&task, flat) } else { many(&task, flat) };
    for i in 0..n {
        for lane in (0..W).filter(|lane| sound >> lane & 1 == 1) {
            z[lane * n + i] = F::narrow(rows[NORMALS][place(i)][lane]);
        }
    }
    sound
}

#[derive(Clone, Copy)]
struct Task {
    n: usize,
    form: Form,
    /// Whether the samples are `f32`.
    single: bool,
    rounding: f64,
    /// The trace below which a matrix is clearly definite.
    limit: f64,
}

#[inline(never)]
fn one(task: &Task, rows: &mut [f64]) -> u32 {
    Engine::chosen().run(Lanes::<1>(task, rows))
}

#[inline(never)]
fn many(task: &Task, rows: &mut [f64]) -> u32 {
    Engine::chosen().run(Lanes::<LANES>(task, rows))
}

struct Lanes<'a, const W: usize>(&'a Task, &'a mut [f64]);

impl<const W: usize> Job for Lanes<'_, W> {
    type Output = u32;

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) -> u32 {
        if const { W == 1 } {
            self.in_parts::<_, 1>(Scalar::<false>(0), cpu)
        } else if const { R::WORDS == LANES } {
            self.in_parts::<R, 1>(cpu, cpu)
        } else {
            self.in_parts::<R, 2>(cpu, cpu)
        }
    }
}

impl<const W: usize> Lanes<'_, W> {
    /// The product fuses if `own`, the CPU's register, does.
    #[inline(always)]
    fn in_parts<R: Register, const N: usize>(self, cpu: R, own: impl Register) -> u32 {
        let (Self(&task, rows), width, mut sound) = (self, Doubles::<R, N>::LEN, 0);
        let (rows, n) =
            (&mut rows.as_chunks_mut().0.as_chunks_mut().0.as_chunks_mut().0[0], task.n.min(SMALL));
        for part in 0..W / width {
            let mut part = Part::<R, N, W> { cpu, n, rows, lane: part * width };
            let definite = part.factorise(task);
            if !definite.any() {
                continue;
            }
            match task.form {
                Form::Canonical => part.solve(),
                Form::MeanAndCovariance if task.single => part.multiply::<f32, _>(own),
                Form::MeanAndCovariance => part.multiply::<f64, _>(own),
            }
            sound |= ((definite & part.is_finite(task.single)).each_lane() as u32) << part.lane;
        }
        sound
    }
}

/// The lanes that fit in a vector.
struct Part<'a, R, const N: usize, const W: usize> {
    cpu: R,
    n: usize,
    rows: &'a mut Rows<W>,
    lane: usize,
}

impl<R: Register, const N: usize, const W: usize> Part<'_, R, N, W> {
    #[inline(always)]
    fn get(&self, row: usize, column: usize) -> Doubles<R, N> {
        Doubles::load(self.cpu, &self.rows[row][column][self.lane..])
    }

    #[inline(always)]
    fn set(&mut self, row: usize, column: usize, value: Doubles<R, N>) {
        value.store(&mut self.rows[row][column][self.lane..]);
    }

    /// With magnitudes in place of the factor's entries, a solve bounds that of any noise.
    #[inline(always)]
    fn factorise(&mut self, task: Task) -> Mask<f64, R, N> {
        let mut squares = self.get(0, 0).splat(0.0);
        let mut sound = squares.less(1.0);
        for j in 0..self.n {
            self.set(DEVIATIONS, j, self.get(j, j).max(0.0).sqrt());
        }
        for j in 0..self.n {
            let (mut pivot, mut bound) = (self.get(j, j), self.get(DEVIATIONS, j));
            let allowed = bound * task.rounding;
            for k in 0..j {
                let entry = self.get(j, k);
                (pivot, bound) = (pivot - entry * entry, bound + entry.abs() * self.get(BOUNDS, k));
            }
            sound = sound & pivot.greater(0.0);
            let mut one = pivot.splat(1.0);
            if !sound.all() {
                rare();
                if !sound.any() {
                    return sound;
                }
                // A lane that has failed goes on with zeros, which raise no flag.
                (pivot, one) = (sound.select(pivot, 1.0), sound.select(1.0, 0.0));
            }
            let root = pivot.sqrt();
            let reciprocal = one / root;
            bound = bound * reciprocal;
            squares = squares + bound * bound;
            self.set(j, j, root);
            self.set(RECIPROCALS, j, reciprocal);
            self.set(BOUNDS, j, bound);
            for i in j + 1..self.n {
                let limit = allowed * self.get(DEVIATIONS, i);
                let (mut rest, close) = averaged([self.get(i, j), self.get(j, i)], limit);
                for k in 0..j {
                    rest = rest - self.get(i, k) * self.get(j, k);
                }
                self.set(i, j, rest * reciprocal);
                sound = sound & close;
            }
        }
        sound & squares.less(task.limit / LARGEST_SQUARE)
    }

    #[inline(always)]
    fn multiply<F: Real, Own: Register>(&mut self, own: Own) {
        for i in (0..self.n).rev() {
            let mut sum = Vector::<F, Own, N>::new([own.splat_word(0); N]);
            for j in 0..i + 1 {
                sum = self.narrowed(own, i, j).mul_add(self.narrowed(own, NORMALS, j), sum);
            }
            let samples = sum + (self.narrowed::<F, Own>(own, VECTOR, i) + 0.0);
            for lane in 0..Doubles::<R, N>::LEN {
                self.rows[NORMALS][i][self.lane + lane] = samples.lane(lane).widen();
            }
        }
    }

    /// An entry in the first lanes of a vector of `F`.
    #[inline(always)]
    fn narrowed<F: Real, Own: Register>(
        &self,
        own: Own,
        row: usize,
        column: usize,
    ) -> Vector<F, Own, N> {
        let (wide, mut lanes) = (self.get(row, column), [F::narrow(0.0); 2 * LANES]);
        if W == 1 {
            return Vector::new([own.splat(F::narrow(wide.first())); N]);
        }
        (0..Doubles::<R, N>::LEN).for_each(|lane| lanes[lane] = F::narrow(wide.lane(lane)));
        Vector::load(own, &lanes)
    }

    #[inline(always)]
    fn solve(&mut self) {
        for i in 0..self.n {
            let mut rest = self.get(VECTOR, i);
            for k in 0..i {
                rest = rest - self.get(i, k) * self.get(VECTOR, k);
            }
            self.set(VECTOR, i, rest * self.get(RECIPROCALS, i));
        }
        for i in (0..self.n).rev() {
            let mut rest = self.get(VECTOR, i) + self.get(NORMALS, i);
            for k in (i + 1..self.n).rev() {
                rest = rest - self.get(k, i) * self.get(NORMALS, k);
            }
            self.set(NORMALS, i, rest * self.get(RECIPROCALS, i) + 0.0);
        }
    }

    #[inline(always)]
    fn is_finite(&self, single: bool) -> Mask<f64, R, N> {
        let largest = if single { f32::LARGEST } else { f64::LARGEST };
        let mut finite = self.get(NORMALS, 0).abs().less(largest);
        for i in 1..self.n {
            finite = finite & self.get(NORMALS, i).abs().less(largest);
        }
        finite
    }
}
