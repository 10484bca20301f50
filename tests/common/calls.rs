//! Every public call that reaches a kernel on the back end of the process, and is no plain fill of
//! one of the `cases`. The pinned values, Valgrind and the test of floating-point flags each run them
//! at many lengths. A new call is one more row in [`calls`].

use simd_normal::rand_core::Rng;
use simd_normal::*;

use super::cases::{Real, bits, draw, truncated};

/// A name, and the values that the call gives for a length. That also picks its other sizes, and
/// the place of any awkward input.
pub type Call<F> = (&'static str, fn(usize) -> Vec<F>);

type InPlace<F> = fn(&mut [F], usize, &[F], &[F]) -> Result<(), Error>;

/// Calls whose arguments are all valid.
pub fn calls<F: Real>() -> Vec<Call<F>> {
    vec![
        ("call-normal", |len| {
            let mut sampler = sampler(len);
            (0..len).map(|_| sampler.normal(F::of(10.0), F::of(2.0))).collect()
        }),
        ("call-fill-normal", |len| {
            filled(len, |buf| sampler(len).fill_normal(buf, F::of(10.0), F::of(2.0)))
        }),
        ("call-fill-bytes", |len| {
            let mut bytes = vec![0; 7 * len];
            sampler(len).fill_bytes(&mut bytes);
            bytes.into_iter().map(|byte| F::of(byte.into())).collect()
        }),
        ("call-add", |len| {
            let mut signal = normals(len, len);
            sampler(len).add_with(&mut signal, &Exponential::new(F::of(1.5)).unwrap());
            signal
        }),
        ("call-draws", |len| {
            let interval = truncated::<F>([0.0, 1.0, len as f64 / 4.0 - 3.0, f64::INFINITY]);
            sampler(len).into_draws(interval).skip(9 * len).take(len).collect()
        }),
        ("call-key-normal", |len| normals(len, len)),
        ("call-key-uniform", |len| {
            filled(len, |buf| key(len).fill_uniform(buf, F::of(-1.0), F::of(2.0)))
        }),
        ("call-key-normal-at", |len| {
            filled(len, |buf| key(len).fill_normal_at(len % 11, buf, F::of(10.0), F::of(2.0)))
        }),
        ("call-key-uniform-at", |len| {
            filled(len, |buf| key(len).fill_uniform_at(len % 11, buf, F::of(-1.0), F::of(2.0)))
        }),
        ("call-children", |len| {
            let ids: Vec<u64> = (0..len as u64).map(|id| id << 29).collect();
            let children = key(len).children(&ids);
            filled(len * (1 + len % 5), |buf| children.fill_normal(buf, F::of(0.0), F::of(1.0)))
        }),
        ("call-quantile", |len| {
            let awkward = [0.0, 1.0, F::TINY, 1e-30, 0.5, 1.0 - F::EPS];
            let quantiles = |p: f64| {
                let mut buf = filled(len, |buf| key(len).fill_uniform(buf, F::of(0.1), F::of(1.0)));
                buf.iter_mut().skip(len % 17).step_by(17).for_each(|to| *to = F::of(p));
                normal_quantile(&mut buf);
                // Each is also taken alone.
                buf.push(F::of(p));
                normal_quantile(&mut buf[len..]);
                buf
            };
            awkward.into_iter().flat_map(quantiles).collect()
        }),
        ("call-correlate", |len| with_vectors(len, |normal, z| normal.correlate(z))),
        ("call-correlate-planar", |len| with_vectors(len, |normal, z| normal.correlate_planar(z))),
        ("call-from-cholesky", |len| {
            let (n, count) = shape(len);
            let mut lower = normals::<F>(len, n * n);
            (0..n).for_each(|row| lower[row * n..][row + 1..n].fill(F::of(0.0)));
            let normal = MultivariateNormal::from_cholesky(&normals(0, n), &lower).unwrap();
            draw(&mut sampler(len), &normal, n * count)
        }),
        ("call-from-precision", |len| {
            let (n, count) = shape(len);
            let normal = MultivariateNormal::from_precision(&normals(0, n), &definite(n, 1));
            draw(&mut sampler(len), &normal.unwrap(), n * count)
        }),
        ("call-to-f32", |len| {
            let (n, count) = shape(len);
            let normal = MultivariateNormal::new(&normals(0, n), &definite(n, 1)).unwrap();
            let samples = draw(&mut sampler(len), &normal.to_f32().unwrap(), n * count);
            samples.into_iter().map(|sample| F::of(sample.into())).collect()
        }),
        ("call-each", |len| batch(len, MultivariateNormal::correlate_each, false)),
        ("call-each-shared", |len| batch(len, MultivariateNormal::correlate_each, true)),
        ("call-canonical", |len| batch(len, MultivariateNormal::correlate_canonical, false)),
        ("call-canonical-shared", |len| batch(len, MultivariateNormal::correlate_canonical, true)),
        ("call-definite", |len| {
            let (n, count) = (shape(len).0, shape(len).1 % 21);
            let (mut z, matrices) = (normals(len, n * count), definite::<f32>(n, count));
            let left = MultivariateNormal::correlate_definite(&mut z, n, &normals(0, n), &matrices);
            assert!(left.unwrap().is_empty());
            z
        }),
        ("call-each-singular", |len| {
            let samples = |entry: f64| {
                let (outcome, z) = spoilt(len, MultivariateNormal::correlate_each, |_| entry);
                outcome.map(|()| z).unwrap()
            };
            [samples(1.0), samples(0.0)].concat()
        }),
    ]
}

/// Calls with one invalid item among valid ones. Each checks that the refusal names it.
pub fn refusals<F: Real>() -> Vec<Call<F>> {
    vec![
        ("refusal-in-a-batch", |len| {
            let (each, canonical): (InPlace<F>, InPlace<F>) =
                (MultivariateNormal::correlate_each, MultivariateNormal::correlate_canonical);
            let indefinite = |on_diagonal| if on_diagonal { 1.0 } else { 2.0 };
            let outcomes = [
                spoilt(len, each, indefinite),
                spoilt(len, each, |_| f64::NAN),
                spoilt(len, canonical, indefinite),
                spoilt(len, canonical, |_| 1.0),
                spoilt(len, canonical, |_| f64::INFINITY),
            ];
            let unchanged = outcomes[0].1.clone();
            for (outcome, z) in outcomes {
                let message = outcome.expect_err("an invalid matrix").to_string();
                assert!(message.starts_with(&format!("at index {}: ", len % BATCH)), "{message}");
                assert_eq!(bits(&z), bits(&unchanged));
            }
            unchanged
        }),
        ("refusal-of-an-element", |len| {
            let (count, place) = (71 + len % 3, len % 71);
            let with = |usual: f64, value: f64| -> Vec<F> {
                (0..count).map(|at| F::of(if at == place { value } else { usual })).collect()
            };
            let (zero, one, highs) = (F::of(0.0), F::of(1.0), with(1.0, 1.0));
            let bounded =
                |low| Elementwise::truncated_normal(zero, one, &with(0.0, low), &highs).err();
            for error in [
                Elementwise::normal(&with(0.0, f64::NAN), one).err(),
                Elementwise::normal(zero, &with(1.0, -1.0)).err(),
                Elementwise::gamma(&with(1.0, f64::INFINITY), one).err(),
                bounded(2.0),
                bounded(f64::NAN),
            ] {
                let message = error.expect("an invalid element").to_string();
                assert!(message.contains(&format!("[{place}]")), "{message}");
            }
            vec![F::of(place as f64)]
        }),
    ]
}

fn sampler(len: usize) -> Sampler {
    Sampler::new(len as u64)
}

fn key(len: usize) -> Key {
    Key::new(42).child(len as u64)
}

fn filled<F: Real>(len: usize, fill: impl FnOnce(&mut [F])) -> Vec<F> {
    let mut buf = vec![F::of(f64::NAN); len];
    fill(&mut buf);
    buf
}

/// They are the same on every back end.
fn normals<F: Real>(seed: usize, len: usize) -> Vec<F> {
    filled(len, |buf| key(seed).fill_normal(buf, F::of(0.0), F::of(1.0)))
}

/// A dimension and a count of vectors. Short lengths give the dimensions up to 18, and long ones
/// some beyond each block's edge.
fn shape(len: usize) -> (usize, usize) {
    if len <= 70 { (1 + 7 * len % 18, len) } else { (19 + len % 47, 9 + len % 101) }
}

/// `count` dense matrices, each definite and unlike the others.
fn definite<F: Real>(n: usize, count: usize) -> Vec<F> {
    let entry = |index: usize, i: usize, j: usize| {
        ((1 + i) * (1 + j)) as f64 / (1.0 + (i.abs_diff(j) * (1 + index)) as f64) / 3.0
    };
    (0..count * n * n).map(|at| F::of(entry(at / (n * n), at / n % n, at % n))).collect()
}

fn with_vectors<F: Real>(len: usize, call: fn(&MultivariateNormal<F>, &mut [F])) -> Vec<F> {
    let (n, count) = shape(len);
    let mut z = normals(len, n * count);
    call(&MultivariateNormal::new(&normals(0, n), &definite(n, 1)).unwrap(), &mut z);
    z
}

fn batch<F: Real>(len: usize, call: InPlace<F>, shared: bool) -> Vec<F> {
    let (n, count) = shape(len);
    let count = if shared { count } else { count % 21 };
    let (mut z, matrices) = (normals(len, n * count), definite(n, if shared { 1 } else { count }));
    call(&mut z, n, &normals(0, n * count), &matrices).unwrap();
    z
}

/// Two groups of eight, and one more.
const BATCH: usize = 17;

/// A batch in which one matrix has the entries that `entry(on_diagonal)` gives.
fn spoilt<F: Real>(
    len: usize,
    call: InPlace<F>,
    entry: impl Fn(bool) -> f64,
) -> (Result<(), Error>, Vec<F>) {
    let n = 2 + len / BATCH % 4;
    let (mut z, mut matrices) = (normals(len, n * BATCH), definite(n, BATCH));
    for (at, to) in matrices[len % BATCH * n * n..][..n * n].iter_mut().enumerate() {
        *to = F::of(entry(at / n == at % n));
    }
    (call(&mut z, n, &normals(0, n), &matrices), z)
}
