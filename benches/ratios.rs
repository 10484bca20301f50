//! Prints speed-ups as ratios of best interleaved rounds, in about two minutes.
//!
//! `cargo bench --bench ratios --features rayon -- [section]...`

mod common;

use std::hint::black_box;
use std::time::Duration;

use common::baseline::each_from;
use common::loops::OneAtATime;
use common::robert::Robert;
use common::rounds::{Timed, best_times, timed};
use common::*;
use nalgebra::{DMatrix, DMatrixView, DMatrixViewMut, DVector, SMatrix, SVector};
use rand::distr::uniform::SampleUniform;
use rand::{Rng, RngExt};
use rand_distr::{Exp1, Open01, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;
use simd_normal::*;
use statrs::distribution::ContinuousCDF;

const LEN: usize = 4096;

/// Rows of a table. Each is compared with the last reference above it.
#[derive(Default)]
struct Rows {
    labels: Vec<(String, usize)>,
    contenders: Vec<Timed<'static>>,
    reference: usize,
}

impl Rows {
    fn reference(&mut self, label: &str, contender: Timed<'static>) {
        self.reference = self.labels.len();
        self.row(&format!("*{label}*"), contender);
    }

    fn row(&mut self, label: &str, contender: Timed<'static>) {
        self.labels.push((label.to_owned(), self.reference));
        self.contenders.push(contender);
    }
}

fn filling<F: Both>(
    sampler: Sampler,
    distribution: impl Distribution<F> + 'static,
) -> Timed<'static> {
    let mut sampler = sampler;
    timed(LEN, 0, move |buf| sampler.fill_with(buf, &distribution))
}

fn normals<F: Both>(len: usize, offset: usize) -> Timed<'static> {
    let (mut sampler, (mu, sigma)) = (Sampler::new(1), parameters::<F>());
    timed(len, offset, move |buf| sampler.fill_normal(buf, mu, sigma))
}

fn methods<F: Both>(rows: &mut Rows)
where
    StandardNormal: rand_distr::Distribution<F>,
    Open01: rand_distr::Distribution<F>,
{
    let (mu, sigma) = parameters::<F>();
    rows.reference("baseline", timed(LEN, 0, baseline::<F>()));
    rows.row("textbook Box–Muller", timed(LEN, 0, textbook_box_muller::<F>()));
    rows.row("textbook polar", timed(LEN, 0, textbook_polar::<F>()));
    for method in
        [Method::Auto, Method::Ziggurat, Method::BoxMuller, Method::Polar, Method::InverseCdf]
    {
        for backend in Backend::available() {
            let sampler = Sampler::new(1).with_backend(backend).unwrap();
            let normal = Normal::new(mu, sigma).unwrap().with_method(method);
            rows.row(&format!("{method:?}, {backend}"), filling(sampler, normal));
        }
    }
}

fn calls<F: Both>(rows: &mut Rows)
where
    StandardNormal: rand_distr::Distribution<F>,
{
    let (mu, sigma) = parameters::<F>();
    rows.reference("baseline", timed(LEN, 0, baseline::<F>()));
    rows.row("4096 a call", normals::<F>(LEN, 0));
    rows.row("4096 a call, free function", timed(LEN, 0, move |buf| fill_normal(buf, mu, sigma)));
    rows.row("4096 a call, misaligned", normals::<F>(LEN, 1));
    rows.row("100 a call, misaligned", normals::<F>(100, 1));
    rows.row("16 a call", normals::<F>(16, 0));
    let mut sampler = Sampler::new(1);
    rows.row(
        "one at a time",
        timed(LEN, 0, move |buf| buf.fill_with(|| sampler.normal(mu, sigma))),
    );

    let normal = rand_distr::Normal::new(mu, sigma).unwrap();
    let mixed =
        move |z, rng: &mut Xoshiro256PlusPlus| (normal.from_zscore(z), black_box(rng.next_u64())).0;
    rows.reference("baseline and `next_u64`", timed(LEN, 0, each_from(mixed)));
    let mut sampler = Sampler::new(1);
    let mut mixed = move || (sampler.normal(mu, sigma), black_box(sampler.next_u64())).0;
    rows.row("`normal` and `next_u64`", timed(LEN, 0, move |buf| buf.fill_with(&mut mixed)));
}

fn short<F: Both>(rows: &mut Rows)
where
    StandardNormal: rand_distr::Distribution<F>,
{
    let (mu, sigma) = parameters::<F>();
    for len in [4096, 252, 16, 2] {
        rows.reference(&format!("baseline, {len} a call"), timed(len, 0, baseline::<F>()));
        for mut sampler in vector_samplers() {
            let label = format!("`fill_normal`, {}", sampler.backend());
            rows.row(&label, timed(len, 0, move |buf| sampler.fill_normal(buf, mu, sigma)));
        }
    }
}

/// A sampler on each back end that has vectors.
fn vector_samplers() -> impl Iterator<Item = Sampler> {
    let backends = Backend::available().filter(|&backend| backend != Backend::Scalar);
    backends.map(|backend| Sampler::new(1).with_backend(backend).unwrap())
}

/// Users' own loops.
fn engines<F: Both>(rows: &mut Rows)
where
    Exp1: rand_distr::Distribution<F>,
{
    let ((_, sigma), zero, one) = (parameters::<F>(), F::of(0.0), F::of(1.0));
    let normal = |sigma| Normal::new(zero, sigma).unwrap();
    let draws = |sampler: Sampler| sampler.into_draws(normal(one));
    let mut group = |name: &str, theirs, ours: &[(&str, &dyn Fn(Sampler) -> Timed<'static>)]| {
        rows.reference(name, theirs);
        for (call, ours) in ours {
            for sampler in vector_samplers() {
                rows.row(&format!("{call}, {}", sampler.backend()), ours(sampler));
            }
        }
    };
    let single = |sampler| OneAtATime(draws(sampler));
    let iterated = |sampler| {
        let mut z = draws(sampler);
        timed(LEN, 0, move |out: &mut [F]| out.iter_mut().zip(&mut z).for_each(|(x, z)| *x = z))
    };
    group(
        "stored",
        loops::stored::<F>(generator()),
        &[("`draw`", &|each| loops::stored(single(each))), ("`zip`", &iterated)],
    );
    group(
        "Langevin",
        loops::langevin::<F>(generator()),
        &[
            ("`draw`", &|each| loops::langevin(single(each))),
            ("`draw_slice`", &|each| loops::langevin_by_slices(draws(each))),
            ("`Sampler::normal`", &loops::langevin::<F>),
        ],
    );
    group("path", loops::path::<F>(generator()), &[("`draw`", &|each| loops::path(single(each)))]);
    group(
        "barrier",
        loops::barrier::<F>(generator()),
        &[("`draw`", &|each| loops::barrier(single(each)))],
    );

    let mut rng = generator();
    let metropolis = |sampler: Sampler| {
        let mut waits = sampler.clone().into_draws(Exponential::new(one).unwrap());
        waits.nth(1 << 30);
        loops::metropolis(single(sampler), move || waits.draw())
    };
    rng.long_jump();
    group(
        "Metropolis",
        loops::metropolis::<F>(generator(), move || rng.sample(Exp1)),
        &[("`draw`", &metropolis)],
    );

    let added = |mut sampler: Sampler| {
        let noise = normal(sigma);
        timed(LEN, 0, move |signal| sampler.add_with(signal, &noise))
    };
    group("added noise", loops::added(generator(), sigma), &[("`add_with`", &added)]);

    let each = |mut sampler: Sampler| {
        let (means, deviations) = (loops::column::<F>(), loops::column::<F>());
        timed(LEN, 0, move |out| {
            let each = Elementwise::normal(&means, &deviations).unwrap();
            sampler.fill_with(out, &each);
        })
    };
    group("mu and sigma for each", loops::each::<F>(generator()), &[("`Elementwise`", &each)]);
}

/// On a generator that the program owns.
fn own_generator<F: Both>(rows: &mut Rows)
where
    StandardNormal: rand_distr::Distribution<F>,
{
    let ((mu, sigma), ours) = (parameters::<F>(), simd_normal::StandardNormal);
    rows.reference("xoshiro256++, inlined", borrowed::inlined(StandardNormal, mu, sigma));
    rows.row("`rng.sample`", borrowed::inlined(ours, mu, sigma));
    rows.reference("`SmallRng` behind `&mut R`, a call each", borrowed::lent::<F>(StandardNormal));
    rows.row("`rng.sample`", borrowed::lent::<F>(ours));

    let theirs = rand_distr::LogNormal::new(mu, sigma).unwrap();
    let theirs = each_from(move |z, _: &mut _| theirs.from_zscore(z));
    rows.reference("`rand_distr::LogNormal`", timed(LEN, 0, theirs));
    let (ours, mut rng) = (LogNormal::new(mu, sigma).unwrap(), generator());
    let ours = move |buf: &mut [F]| {
        // In registers, as the baseline's generator is.
        let (ours, mut own) = (ours, rng.clone());
        for x in buf {
            *x = rand_distr::Distribution::sample(&ours, &mut own);
        }
        rng = own;
    };
    rows.row("`sample`", timed(LEN, 0, ours));
}

/// Noise for each time step and id, with the keys' derivation timed too.
fn keys<F: Both>(rows: &mut Rows) {
    let (mu, sigma) = parameters::<F>();
    for len in [3, 12, 252] {
        let theirs = borrowed::seeded(StandardNormal, len, mu, sigma);
        rows.reference(&format!("a `SmallRng` for each id, {len} values"), theirs);
        for backend in vector_samplers().map(|sampler| sampler.backend()) {
            rows.row(
                &format!("`children`, {backend}"),
                borrowed::children(backend, len, mu, sigma),
            );
        }
        rows.row("one key at a time", borrowed::each_key(len, mu, sigma));
    }
}

/// `Elementwise` whose parameters repeat, beside the same parameters written out.
fn elements<F: Both>(rows: &mut Rows) {
    type Make<F> = for<'a> fn(&'a [F]) -> Result<Elementwise<'a, F>, Error>;
    const TOTAL: usize = 3 * 5 * 1024;
    let families: [(&str, Make<F>); 3] = [
        ("normal", |a| Elementwise::normal(F::of(0.0), a)),
        ("gamma", |a| Elementwise::gamma(a, a)),
        ("rejection", |a| Elementwise::truncated_by_rejection(a, a, F::of(0.0), F::of(9.0))),
    ];
    for (name, make) in families {
        let added = |len: usize, count: usize| {
            let values: Vec<F> = (0..len).map(|at| F::of(1.5 + (at % 7) as f64 / 8.0)).collect();
            let mut sampler = Sampler::new(1);
            timed(TOTAL, 0, move |signal| {
                sampler.add_with(signal, &make(&values).unwrap().repeat_each(count).cycled());
            })
        };
        rows.reference(&format!("`add_with`, {name}, full slices"), added(TOTAL, 1));
        for len in [3, 160] {
            rows.row(&format!("`cycled`, {len} values"), added(len, 1));
        }
        for count in [2, 3, 5, 10, 256] {
            rows.row(&format!("`repeat_each({count})`"), added(TOTAL / count, count));
        }
    }
}

/// A truncated normal on one interval, beside Robert's sampler.
fn one_interval<F: Both>(rows: &mut Rows) {
    let (zero, one, end) = (black_box(F::of(0.0)), black_box(F::of(1.0)), f64::INFINITY);
    for (low, high) in
        [(-2.0, 2.0), (0.0, end), (-1.0, 1.0), (1.0, 1.001), (2.0, end), (10.0, 11.0)]
    {
        let (name, [low, high]) = (format!("Robert on [{low}, {high}]"), [low, high].map(F::of));
        rows.reference(&name, gamma::sampled(Robert::<F, false>([zero, one, low, high])));
        let rejection = TruncatedNormal::by_rejection(zero, one, low, high).unwrap();
        for each in vector_samplers() {
            rows.row(&format!("a fill, {}", each.backend()), filling(each, rejection));
        }
        rows.row("`rng.sample`", gamma::sampled(rejection));
        let inversion = TruncatedNormal::new(zero, one, low, high).unwrap();
        for each in vector_samplers() {
            rows.row(&format!("inversion: a fill, {}", each.backend()), filling(each, inversion));
        }
        rows.row("inversion: `rng.sample`", gamma::sampled(inversion));
    }
}

/// The same with an interval for each element. Set-up and checks are timed.
fn intervals<F: Both>(rows: &mut Rows) {
    fn group<F: Both, const EITHER_WAY: bool>(
        rows: &mut Rows,
        name: &str,
        bounds: fn(f64) -> [f64; 2],
    ) {
        let robert = |parameters| Robert::<F, EITHER_WAY>(parameters);
        let inversion = |[a, b, c, d]: [F; 4]| TruncatedNormal::new(a, b, c, d).unwrap();
        let all = &truncated::intervals::<F>(bounds);
        let rejection = |[a, b, c, d]: [F; 4]| TruncatedNormal::by_rejection(a, b, c, d).unwrap();
        rows.reference(&format!("Robert: {name}"), truncated::renewed::<_, _, false>(all, robert));
        for sampler in vector_samplers() {
            let label = format!("`Elementwise`, {}", sampler.backend());
            rows.row(
                &label,
                truncated::each(sampler, all, |[a, b, c, d]| {
                    Elementwise::truncated_by_rejection(a, b, c, d)
                }),
            );
        }
        rows.row("one at a time", truncated::renewed::<_, _, false>(all, rejection));
        for sampler in vector_samplers() {
            let label = format!("inversion: `Elementwise`, {}", sampler.backend());
            rows.row(
                &label,
                truncated::each(sampler, all, |[a, b, c, d]| {
                    Elementwise::truncated_normal(a, b, c, d)
                }),
            );
        }
        rows.row("inversion: one at a time", truncated::renewed::<_, _, false>(all, inversion));
        rows.reference("Robert in a chain", truncated::renewed::<_, _, true>(all, robert));
        rows.row("one at a time", truncated::renewed::<_, _, true>(all, rejection));
    }
    const END: f64 = f64::INFINITY;
    group::<F, true>(rows, "probit", |x| if x > 0.0 { [0.0, END] } else { [-END, 0.0] });
    group::<F, false>(rows, "all on [0, inf)", |_| [0.0, END]);
    group::<F, true>(rows, "ordinal, width 1", |x| [x.floor(), x.floor() + 1.0]);
    group::<F, false>(rows, "[-3, 9]", |_| [-3.0, 9.0]);
    group::<F, true>(rows, "rounded to 0.1", |x| {
        [-0.05, 0.05].map(|by| (x * 10.0).round() / 10.0 + by)
    });
    group::<F, false>(rows, "[40, 50]", |_| [40.0, 50.0]);
}

fn family<F: Both + SampleUniform>(rows: &mut Rows)
where
    Exp1: rand_distr::Distribution<F>,
    StandardNormal: rand_distr::Distribution<F>,
{
    let ((mu, sigma), new, of) = (parameters::<F>(), || Sampler::new(1), F::of);
    let theirs = rand_distr::Uniform::new(mu, sigma).unwrap();
    rows.reference("`rand::distr::Uniform`", gamma::sampled(theirs));
    rows.row("Uniform", filling(new(), Uniform::new(mu, sigma).unwrap()));
    rows.reference("`rand_distr::Exp`", gamma::sampled(rand_distr::Exp::new(sigma).unwrap()));
    rows.row("Exponential", filling(new(), Exponential::new(sigma).unwrap()));

    let theirs = rand_distr::LogNormal::new(mu, sigma).unwrap();
    rows.reference(
        "`rand_distr::LogNormal`",
        timed(LEN, 0, each_from(move |z, _: &mut _| theirs.from_zscore(z))),
    );
    rows.row("LogNormal", filling(new(), LogNormal::new(mu, sigma).unwrap()));

    let mut points = vec![F::default(); LEN];
    new().fill_with(&mut points, &Uniform::new(of(1e-9), of(1.0)).unwrap());
    let (copy, standard) = (points.clone(), statrs::distribution::Normal::standard());
    let theirs = move |buf: &mut [f64]| {
        buf.iter_mut().zip(&copy).for_each(|(z, &p)| *z = standard.inverse_cdf(p.into()));
    };
    rows.reference("`statrs` inverse CDF", timed(LEN, 0, theirs));
    let ours = move |buf: &mut [F]| {
        buf.copy_from_slice(&points);
        normal_quantile(buf);
    };
    rows.row("`normal_quantile`", timed(LEN, 0, ours));

    multivariate::<F, 4>(rows);
    multivariate::<F, 16>(rows);
    multivariate::<F, 64>(rows);
}

/// Gamma and Student's t: fills, a borrowed generator, and keys.
fn gammas<F: Both>(rows: &mut Rows)
where
    StandardNormal: rand_distr::Distribution<F>,
    Exp1: rand_distr::Distribution<F>,
    Open01: rand_distr::Distribution<F>,
{
    let (of, scale) = (F::of, black_box(F::of(2.0)));
    let theirs = move |shape| rand_distr::Gamma::new(shape, scale).unwrap();
    let ours = move |shape| Gamma::new(shape, scale).unwrap();
    let mut group = |name: String, theirs, fill: &dyn Fn(Sampler) -> Timed<'static>, borrowed| {
        rows.reference(&name, theirs);
        vector_samplers().for_each(|each| rows.row(&format!("{}", each.backend()), fill(each)));
        rows.row("`rng.sample`", borrowed);
    };
    for shape in [0.1, 0.6, 1.0, 1.01, 1.5, 2.5, 10.0] {
        let (theirs, ours) = (gamma::sampled(theirs(of(shape))), ours(of(shape)));
        group(format!("shape {shape}"), theirs, &|each| filling(each, ours), gamma::sampled(ours));
    }
    for (low, high) in [(1.0, 20.0), (0.2, 5.0)] {
        let shapes = gamma::shapes(of(low), of(high));
        let (theirs, ours) = (gamma::renewed(&shapes, theirs), gamma::renewed(&shapes, ours));
        let name = format!("a shape for each, {low} to {high}");
        group(name, theirs, &|each| gamma::each(each, &shapes, scale), ours);
    }
    let (t, their_t) =
        (StudentT::new(of(5.0)).unwrap(), rand_distr::StudentT::new(of(5.0)).unwrap());
    group(
        "t, 5 degrees".into(),
        gamma::sampled(their_t),
        &|each| filling(each, t),
        gamma::sampled(t),
    );
    rows.reference("a `SmallRng` for each id, shape 2.5", gamma::seeded(theirs(of(2.5))));
    rows.row("`child(i).rng()`", gamma::keyed(ours(of(2.5))));
}

/// The reference is the faster of a fixed-size product for each vector and one
/// product for the whole buffer.
fn multivariate<F: Both, const D: usize>(rows: &mut Rows) {
    let (mean, covariance) = (SVector::<F, D>::repeat(F::of(1.0)), covariance::<F>(D));
    let factor = DMatrix::from_row_slice(D, D, &covariance).cholesky().unwrap().l();
    let fixed = SMatrix::<F, D, D>::from_column_slice(factor.as_slice());
    let mut standard = each_from(|z, _: &mut _| z);
    let mut each = timed(LEN, 0, move |buf: &mut [F]| {
        standard(buf);
        for vector in buf.chunks_exact_mut(D) {
            let z = SVector::<F, D>::from_column_slice(vector);
            vector.copy_from_slice((fixed * z + mean).as_slice());
        }
    });
    let (mut z, mut standard) = (vec![F::default(); LEN], each_from(|z, _: &mut _| z));
    let mut whole = timed(LEN, 0, move |buf: &mut [F]| {
        standard(&mut z);
        buf.chunks_exact_mut(D).for_each(|vector| vector.copy_from_slice(mean.as_slice()));
        let z = DMatrixView::from_slice(&z, D, LEN / D);
        DMatrixViewMut::from_slice(buf, D, LEN / D).gemm(F::of(1.0), &factor, &z, F::of(1.0));
    });
    rows.reference(
        &format!("`rand_distr` and `nalgebra`, {D}"),
        Box::new(move || each().min(whole())),
    );
    let ours = MultivariateNormal::new(mean.as_slice(), &covariance).unwrap();
    rows.row(&format!("MultivariateNormal, {D}"), filling(Sampler::new(1), ours));
}

/// Set-up is timed for each entry of the matrix, and sampling for each component.
fn large<F: Both>(rows: &mut Rows) {
    for n in [500, 2000] {
        let (mean, entries) = (vec![F::of(1.0); n], covariance::<F>(n));
        let matrix = DMatrix::from_row_slice(n, n, &entries);
        let factor = matrix.clone().cholesky().unwrap().l();
        let ours = MultivariateNormal::new(&mean, &entries).unwrap();
        let theirs = move |_: &mut [F]| drop(black_box(matrix.clone().cholesky()));
        rows.reference(&format!("`nalgebra`'s Cholesky, {n}"), timed(n * n, 0, theirs));
        let new = move |_: &mut [F]| drop(black_box(MultivariateNormal::new(&mean, &entries)));
        rows.row(&format!("`MultivariateNormal::new`, {n}"), timed(n * n, 0, new));

        const VECTORS: usize = 96;
        let (mut z, mut standard) = (vec![F::default(); n * VECTORS], each_from(|z, _: &mut _| z));
        let theirs = move |buf: &mut [F]| {
            standard(&mut z);
            let z = DMatrixView::from_slice(&z, n, VECTORS);
            DMatrixViewMut::from_slice(buf, n, VECTORS).gemm(F::of(1.0), &factor, &z, F::of(0.0));
        };
        rows.reference(&format!("`rand_distr` and `nalgebra`, {n}"), timed(n * VECTORS, 0, theirs));
        let mut sampler = Sampler::new(1);
        let fill = move |buf: &mut [F]| sampler.fill_with(buf, &ours);
        rows.row(&format!("MultivariateNormal, {n}"), timed(n * VECTORS, 0, fill));
    }
}

/// One vector from a new precision, as a Gibbs step draws it. The time is for a call.
fn precision<F: Both>(rows: &mut Rows) {
    for n in [5, 50, 300] {
        let (mean, entries) = (vec![F::of(1.0); n], covariance::<F>(n));
        let (matrix, mut standard) =
            (DMatrix::from_row_slice(n, n, &entries), each_from(|z, _: &mut _| z));
        let (mut z, mut buf) = (DVector::<F>::zeros(n), mean.clone());
        let theirs = move || {
            standard(z.as_mut_slice());
            matrix.clone().cholesky().unwrap().l_dirty().tr_solve_lower_triangular_mut(&mut z)
        };
        rows.reference(&format!("Cholesky and a solve, {n}"), each_call(theirs));
        let mut sampler = Sampler::new(1);
        let ours = move || {
            sampler
                .fill_with(&mut buf, &MultivariateNormal::from_precision(&mean, &entries).unwrap());
        };
        rows.row("`from_precision`", each_call(ours));
    }
}

/// The time of a call.
fn each_call<T>(mut call: impl FnMut() -> T + 'static) -> Timed<'static> {
    Box::new(move || {
        let began = std::time::Instant::now();
        (0..16).for_each(|_| drop(black_box(call())));
        began.elapsed().as_secs_f64() * 1e9 / 16.0
    })
}

/// Here the time is for a call, not an element.
fn setup<F: Both>(rows: &mut Rows) {
    let ((mu, sigma), of) = (parameters::<F>(), |value| black_box(F::of(value)));
    let mut fill = normals::<F>(2000, 0);
    rows.reference("2,000 samples", Box::new(move || 2000.0 * fill()));
    rows.row("`Sampler::stream`", each_call(|| Sampler::stream(1, black_box(u64::MAX))));
    let (mut sampler, normal) = (Sampler::new(1), Normal::new(mu, sigma).unwrap());
    let mut n = u64::MAX;
    let skip = move || {
        n = n.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1 << 63;
        sampler.skip(n, &normal);
    };
    rows.row("`skip`, n above 2^63", each_call(skip));
    for (low, high) in [(-1.0, 1.0), (10.0, 10.1)] {
        let new = move || TruncatedNormal::new(of(0.0), of(1.0), of(low), of(high));
        rows.row(&format!("`TruncatedNormal::new` on [{low}, {high}]"), each_call(new));
    }
}

fn memory<F: Both>(rows: &mut Rows) {
    let (len, (mu, _)) = ((1 << 30) / size_of::<F>(), parameters::<F>());
    rows.reference("`slice::fill`, 1 GiB", timed(len, 0, move |buf| buf.fill(mu)));
    rows.row("`fill_normal`, 1 GiB", normals::<F>(len, 0));
    rows.row("`fill_normal`, 4096", normals::<F>(LEN, 0));
}

#[cfg(feature = "rayon")]
fn threads<F: Both>(rows: &mut Rows) {
    let (mu, sigma) = parameters::<F>();
    let just_parallel = (2 << 20) / size_of::<F>();
    for method in [Method::Auto, Method::Polar] {
        for (size, len) in [("4096", LEN), ("2 MiB", just_parallel), ("2^22", 1 << 22)] {
            let normal = Normal::new(mu, sigma).unwrap().with_method(method);
            let (mut one, mut many) = (Sampler::new(1), Sampler::new(1));
            let serial = timed(len, 0, move |buf| one.fill_with(buf, &normal));
            rows.reference(&format!("{method:?}, {size}, serial"), serial);
            let parallel = timed(len, 0, move |buf| many.par_fill_with(buf, &normal));
            rows.row(&format!("{method:?}, {size}, parallel"), parallel);
        }
    }
}

fn section(name: &str, seconds: u64, builders: [fn(&mut Rows); 2]) {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    if !wanted.is_empty() && !wanted.iter().any(|arg| arg == name) {
        return;
    }
    let mut rows = Rows::default();
    builders.iter().for_each(|build| build(&mut rows));
    let times = best_times(&mut rows.contenders, Duration::from_secs(seconds));
    let cells = |row: usize| {
        format!("{:8.3} | {:7.2}× |", times[row], times[rows.labels[row].1] / times[row])
    };
    println!("\n| {name:<40} |   f32 ns | speed-up |   f64 ns | speed-up |");
    println!("| {:-<40} |{}", "", " -------: |".repeat(4));
    let half = times.len() / 2;
    for (row, (label, _)) in rows.labels[..half].iter().enumerate() {
        println!("| {label:<40} | {} {}", cells(row), cells(half + row));
    }
}

fn main() {
    println!(
        "CPU: {}. Best back end: {}. Each speed-up is over the *row* above it.",
        cpu::cpu_name(),
        Sampler::new(1).backend()
    );
    section("methods", 10, [methods::<f32>, methods::<f64>]);
    section("calls", 5, [calls::<f32>, calls::<f64>]);
    section("short", 3, [short::<f32>, short::<f64>]);
    section("engines", 12, [engines::<f32>, engines::<f64>]);
    section("generator", 4, [own_generator::<f32>, own_generator::<f64>]);
    section("keys", 6, [keys::<f32>, keys::<f64>]);
    section("elements", 6, [elements::<f32>, elements::<f64>]);
    section("interval", 6, [one_interval::<f32>, one_interval::<f64>]);
    section("intervals", 10, [intervals::<f32>, intervals::<f64>]);
    section("family", 8, [family::<f32>, family::<f64>]);
    section("gamma", 10, [gammas::<f32>, gammas::<f64>]);
    section("large", 12, [large::<f32>, large::<f64>]);
    section("precision", 4, [precision::<f32>, precision::<f64>]);
    section("setup", 2, [setup::<f32>, setup::<f64>]);
    section("memory", 8, [memory::<f32>, memory::<f64>]);
    #[cfg(feature = "rayon")]
    section("threads", 8, [threads::<f32>, threads::<f64>]);
}
