//! One draw from each of many matrices, against `nalgebra` and faer with their memory reused.
//!
//! `cargo run --release --features matrices --example matrices`

#[allow(dead_code)]
#[path = "../../../benches/common/rounds.rs"]
mod rounds;

use std::hint::black_box;
use std::time::{Duration, Instant};

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::{Mat, MatMut, MatRef, Par};
use nalgebra::{DMatrix, DVectorViewMut};
use rounds::{Timed, best_times};
use simd_normal::{MultivariateNormal as Ours, Sampler};

struct Case {
    n: usize,
    canonical: bool,
    normals: Vec<f64>,
    vectors: Vec<f64>,
    matrices: Vec<f64>,
}

impl Case {
    fn new(n: usize, canonical: bool) -> Self {
        let (count, mut sampler) = ((1_000_000 / n.pow(3)).clamp(3, 1000), Sampler::new(1));
        let mut normals =
            |len: usize| (0..len).map(|_| sampler.normal(0.0, 1.0)).collect::<Vec<f64>>();
        let product = |_| {
            let x = DMatrix::from_vec(n, 2 * n, normals(2 * n * n));
            Vec::from((&x * x.transpose()).data)
        };
        let matrices = (0..count).flat_map(product).collect();
        Self { n, canonical, normals: normals(count * n), vectors: normals(count * n), matrices }
    }

    /// Nanoseconds for each matrix, if `draw` takes `at_once` of them.
    fn timed<'a>(
        &'a self,
        at_once: usize,
        mut draw: impl FnMut(&mut [f64], &[f64], &[f64]) + 'a,
    ) -> Timed<'a> {
        let (mut z, len) = (self.normals.clone(), at_once * self.n);
        Box::new(move || {
            z.copy_from_slice(&self.normals);
            let (began, given) =
                (Instant::now(), self.vectors.chunks(len).zip(self.matrices.chunks(len * self.n)));
            z.chunks_mut(len)
                .zip(given)
                .for_each(|(z, (vector, matrix))| draw(black_box(z), vector, matrix));
            began.elapsed().as_secs_f64() * 1e9 / (z.len() / self.n) as f64
        })
    }

    fn ours(&self, at_once: usize) -> Timed<'_> {
        let call = if self.canonical { Ours::correlate_canonical } else { Ours::correlate_each };
        self.timed(at_once, move |z, vectors, matrices| call(z, self.n, vectors, matrices).unwrap())
    }

    fn nalgebra(&self) -> Timed<'_> {
        let (n, mut room) = (self.n, Some(DMatrix::zeros(self.n, self.n)));
        let mut solved = vec![0.0; n];
        self.timed(1, move |z, vector, matrix| {
            let mut own = room.take().unwrap();
            own.copy_from_slice(matrix);
            let lower = own.cholesky().unwrap().unpack_dirty();
            if self.canonical {
                solved.copy_from_slice(vector);
                lower.solve_lower_triangular_unchecked_mut(&mut DVectorViewMut::from_slice(
                    &mut solved,
                    n,
                ));
                z.iter_mut().zip(&solved).for_each(|(z, solved)| *z += solved);
                lower
                    .tr_solve_lower_triangular_unchecked_mut(&mut DVectorViewMut::from_slice(z, n));
            } else {
                multiply(z, vector, |j| &lower.as_slice()[j * n..][..n]);
            }
            room = Some(lower);
        })
    }

    fn faer(&self) -> Timed<'_> {
        let (n, mut lower, mut solved) = (self.n, Mat::zeros(self.n, self.n), vec![0.0; self.n]);
        let mut room =
            MemBuffer::new(cholesky_in_place_scratch::<f64>(n, Par::Seq, Default::default()));
        self.timed(1, move |z, vector, matrix| {
            lower.copy_from_triangular_lower(MatRef::from_column_major_slice(matrix, n, n));
            let stack = MemStack::new(&mut room);
            cholesky_in_place(
                lower.as_mut(),
                Default::default(),
                Par::Seq,
                stack,
                Default::default(),
            )
            .unwrap();
            if self.canonical {
                solved.copy_from_slice(vector);
                let column = MatMut::from_column_major_slice_mut(&mut solved, n, 1);
                solve_lower_triangular_in_place(lower.as_ref(), column, Par::Seq);
                z.iter_mut().zip(&solved).for_each(|(z, solved)| *z += solved);
                let column = MatMut::from_column_major_slice_mut(z, n, 1);
                solve_upper_triangular_in_place(lower.transpose(), column, Par::Seq);
            } else {
                multiply(z, vector, |j| lower.col_as_slice(j));
            }
        })
    }
}

/// `mean + L z` in place, over the triangle alone.
fn multiply<'a>(z: &mut [f64], mean: &[f64], column: impl Fn(usize) -> &'a [f64]) {
    for j in (0..z.len()).rev() {
        let normal = std::mem::replace(&mut z[j], mean[j]);
        z[j..].iter_mut().zip(&column(j)[j..]).for_each(|(z, entry)| *z += entry * normal);
    }
}

fn main() {
    println!(
        "| Form | Dimensions | nalgebra, ns | faer, ns | one at a time | a batch | `new`, over nalgebra's Cholesky |"
    );
    for (canonical, n) in [false, true]
        .into_iter()
        .flat_map(|form| [2, 3, 5, 10, 16, 20, 30, 50, 100, 300, 1000].map(|n| (form, n)))
    {
        let case = Case::new(n, canonical);
        let make = if canonical { Ours::from_precision } else { Ours::new };
        let made = case.timed(1, |_, mean, matrix| drop(black_box(make(mean, matrix))));
        let factored = case.timed(1, |_, _, matrix| {
            drop(black_box(DMatrix::from_column_slice(n, n, matrix).cholesky()))
        });
        let mut all = [case.nalgebra(), case.faer(), case.ours(1), case.ours(1000), factored, made];
        let ns = best_times(&mut all, Duration::from_millis(400));
        let (peer, form) = (ns[0].min(ns[1]), if canonical { "precision" } else { "covariance" });
        let gains = [peer / ns[2], peer / ns[3], ns[4] / ns[5]].map(|gain| format!("{gain:.2}×"));
        println!("| {form} | {n} | {:.0} | {:.0} | {} |", ns[0], ns[1], gains.join(" | "));
    }
}
