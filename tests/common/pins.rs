//! Known answers. They guard stability and prove nothing else. A line of the fixtures changes
//! only for a change that `CHANGELOG.md` names.
//!
//! This needs only the crate and `rand`, so that `extras/probe` can run it on any target.

use simd_normal::rand_core::{Rng, SeedableRng};
use simd_normal::*;

use super::calls::{Call, calls, refusals};
use super::cases::{Real, bits, cases, draw, truncated};

const FUSED: &str = include_str!("../fixtures/pinned-fused.txt");
const UNFUSED: &str = include_str!("../fixtures/pinned-unfused.txt");
const CHECKPOINT: &[u8] = include_bytes!("../fixtures/checkpoint-v1.bin");

/// 64-bit FNV-1a of the words' little-endian bytes.
fn digest(words: &[u64]) -> u64 {
    let bytes = words.iter().flat_map(|word| word.to_le_bytes());
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

fn line<F: Real>(name: &str, values: &[F]) -> String {
    format!("{name} {} {:?} {:?} {:016x}\n", F::NAME, values[0], values[1], digest(&bits(values)))
}

/// Covariances that span several panels of the factorisation, and each kind of repair.
fn factored<F: Real>() -> Vec<(&'static str, MultivariateNormal<F>)> {
    const N: usize = 101;
    let mean = [F::of(0.0); N];
    let matrix = |entry: &dyn Fn(f64, f64) -> f64| -> Vec<F> {
        (0..N * N).map(|at| F::of(entry((at / N) as f64, (at % N) as f64))).collect()
    };
    let new =
        |entry: &dyn Fn(f64, f64) -> f64| MultivariateNormal::new(&mean, &matrix(entry)).unwrap();
    let kernel = |a: f64, b: f64| 1.0 / (1.0 + (a - b) * (a - b) / 4000.0);
    let printed = |scale: f64| move |a, b| (kernel(a, b) * scale).round() / scale;
    vec![
        ("factor-dense", new(&|a, b| (1.0 + a) * (1.0 + b) / (1.0 + (a - b).abs()))),
        ("factor-singular", new(&|a, b| (1.0 + a.min(b)).min(70.0) / 3.0)),
        ("factor-posterior", new(&|a, b| kernel(a, b) - kernel(a, 50.25) * kernel(50.25, b))),
        ("factor-printed", new(&printed(if F::BITS == 32 { 1e4 } else { 1e6 }))),
        (
            "factor-typed",
            MultivariateNormal::with_tolerance(&mean, &matrix(&printed(100.0)), F::of(0.005))
                .unwrap(),
        ),
    ]
}

fn lines<F: Real>(on: &impl Fn(Sampler) -> Sampler) -> String {
    let mut text = String::new();
    let cases = cases::<F>();
    for case in &cases {
        // Long enough to take the rare branches.
        let len = 50_000_usize.next_multiple_of(case.dimension);
        text += &line(case.name, &draw(&mut on(Sampler::new(42)), &*case.distribution, len));
    }
    // A pinned mix keeps the cases that it had.
    for (name, without) in
        [("resumed-mixed-and-skipped", "ziggurat"), ("resumed-with-ziggurat", "")]
    {
        let mut resumed = on(Sampler::from_bytes(CHECKPOINT).unwrap());
        let mut mixed = Vec::new();
        for case in cases[..13].iter().filter(|case| case.name != without) {
            mixed.extend(draw(&mut resumed, &*case.distribution, 21 * case.dimension));
            resumed.skip(if case.name == "polar" { 1000 } else { 1 << 60 }, &*case.distribution);
        }
        text += &line(name, &mixed);
    }
    for (name, distribution) in factored::<F>() {
        let distribution = distribution.with_method(Method::BoxMuller);
        text += &line(
            name,
            &draw(&mut on(Sampler::new(42)), &distribution, 55 * distribution.dimension()),
        );
    }

    let shrinking = std::iter::successors(Some(0.999), |p| Some(p * 0.99));
    let mut points: Vec<F> = shrinking.take_while(|&p| p > 100.0 * F::TINY).map(F::of).collect();
    on(Sampler::new(0)).normal_quantile(&mut points);
    text + &line("quantile", &points)
}

/// The lines that are the same on every back end: keys, and samples of single words.
fn stateless_lines<F: Real>(backend: Backend) -> String {
    let (now, mut text) = (Key::new(42).child(7), String::new());
    let (mu, sigma, mut buf) = (F::of(10.0), F::of(2.0), vec![F::default(); 30_000]);
    for (name, ids) in [("key", 1), ("children-3", 10_000), ("children-12", 2500)] {
        let children = now.children(0..ids).with_backend(backend).unwrap();
        children.fill_normal(&mut buf, mu, sigma);
        text += &line(&format!("{name}-normal"), &buf);
        children.fill_uniform(&mut buf, F::of(-1.0), F::of(2.0));
        text += &line(&format!("{name}-uniform"), &buf);
    }
    // Short fills of one key.
    for (id, part) in (0..).zip(buf.chunks_mut(6)) {
        now.children(&[id << 31]).with_backend(backend).unwrap().fill_normal(part, mu, sigma);
    }
    text += &line("child-6-normal", &buf);
    text += &line("key-sampler", &draw::<F>(&mut now.sampler(), &StandardNormal, 100));
    let gamma = Gamma::new(F::of(2.5), sigma).unwrap();
    let keyed = |id| rand::RngExt::sample(&mut now.child(id).rng(), gamma);
    text += &line("key-rng", &(0..1000).map(keyed).collect::<Vec<F>>());

    fn sampled<F: Real>(name: &str, distribution: impl rand::distr::Distribution<F>) -> String {
        line(name, &distribution.sample_iter(Sampler::new(42)).take(30_000).collect::<Vec<_>>())
    }
    text + &sampled::<F>("sampled-standard", StandardNormal)
        + &sampled("sampled-normal", Normal::new(mu, sigma).unwrap())
        + &sampled("sampled-log-normal", LogNormal::new(F::of(0.5), F::of(0.75)).unwrap())
        + &sampled("sampled-truncated-centre", truncated::<F>([1.0, 2.0, -1.0, 4.0]))
        + &sampled("sampled-truncated-far", truncated::<F>([0.0, 1.0, 40.0, f64::INFINITY]))
}

/// The lines of the calls that run on the back end of the process.
fn process_lines<F: Real>() -> String {
    let of_call = |(name, call): Call<F>| {
        line(name, &(0..=70).chain([127, 257, 1025]).flat_map(call).collect::<Vec<F>>())
    };
    calls().into_iter().chain(refusals()).map(of_call).collect()
}

/// The lines of the calls that can be given a back end.
fn lines_on(backend: Backend) -> String {
    let on = |sampler: Sampler| sampler.with_backend(backend).unwrap();
    let mut text = lines::<f32>(&on) + &lines::<f64>(&on);
    let seeds = [
        ("new", Sampler::new(42)),
        ("stream", Sampler::stream(42, 7)),
        ("from-seed", Sampler::from_seed([42; 32])),
    ];
    for (name, sampler) in seeds {
        let mut sampler = on(sampler);
        let words: Vec<u64> =
            (0..500).flat_map(|_| [sampler.next_u64(), sampler.next_u32().into()]).collect();
        text +=
            &format!("{name} words {:016x} {:08x} {:016x}\n", words[0], words[1], digest(&words));
    }
    text + &stateless_lines::<f32>(backend) + &stateless_lines::<f64>(backend)
}

/// Each line names a draw, and gives its first two values and a digest of all. They are those of
/// the back end of the process.
pub fn listing() -> String {
    lines_on(Sampler::new(0).backend()) + &process_lines::<f32>() + &process_lines::<f64>()
}

/// Checks every line on the back end of the process, and on the others of this CPU those lines that
/// can run there. It returns the back ends.
pub fn verify() -> Vec<Backend> {
    assert_eq!(Sampler::from_bytes(CHECKPOINT).unwrap().to_bytes(), CHECKPOINT);
    let check = |&backend: &Backend| {
        let is_chosen = backend == Sampler::new(0).backend();
        let got = if is_chosen { listing() } else { lines_on(backend) };
        let pinned = if backend.is_fused() { FUSED } else { UNFUSED };
        let changed: Vec<&str> =
            got.lines().filter(|line| !pinned.lines().any(|old| old == *line)).collect();
        assert!(
            changed.is_empty(),
            "{backend} gives lines that are not pinned:\n{}",
            changed.join("\n")
        );
        assert!(
            !is_chosen || got.lines().count() == pinned.lines().count(),
            "a pinned line is no longer checked"
        );
    };
    Backend::available().inspect(check).collect()
}
