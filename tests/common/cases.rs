//! Every distribution in both types. A new one is one more row in [`cases`].

use simd_normal::*;

pub const METHODS: [Method; 4] =
    [Method::BoxMuller, Method::Polar, Method::InverseCdf, Method::Ziggurat];

pub trait Real: Float {
    const NAME: &str;
    const BITS: u32;
    const EPS: f64;
    const MAX: f64;
    /// The smallest positive value.
    const TINY: f64;
    fn of(value: f64) -> Self;
    fn get(self) -> f64 {
        self.into()
    }
}

impl Real for f32 {
    const NAME: &str = "f32";
    const BITS: u32 = 32;
    const EPS: f64 = f32::EPSILON as f64;
    const MAX: f64 = f32::MAX as f64;
    const TINY: f64 = f32::from_bits(1) as f64;
    fn of(value: f64) -> Self {
        value as f32
    }
}

impl Real for f64 {
    const NAME: &str = "f64";
    const BITS: u32 = 64;
    const EPS: f64 = f64::EPSILON;
    const MAX: f64 = f64::MAX;
    const TINY: f64 = f64::from_bits(1);
    fn of(value: f64) -> Self {
        value
    }
}

pub struct Case<F> {
    pub name: &'static str,
    pub distribution: Box<dyn Distribution<F>>,
    pub dimension: usize,
    /// The bits of the stream that an element takes.
    pub width: u32,
}

impl<F: Real> Case<F> {
    /// The bits of the next `samples` samples.
    pub fn bits(&self, sampler: &mut Sampler, samples: usize) -> Vec<u64> {
        bits(&draw(sampler, &*self.distribution, samples * self.dimension))
    }
}

/// Every distribution, and every kernel that one can run.
pub fn cases<F: Real>() -> Vec<Case<F>> {
    fn case<F: Real>(name: &'static str, distribution: impl Distribution<F> + 'static) -> Case<F> {
        Case { name, distribution: Box::new(distribution), dimension: 1, width: F::BITS }
    }
    let (of, end) = (F::of, f64::INFINITY);
    let normal = |method| Normal::new(of(10.0), of(2.0)).unwrap().with_method(method);
    let vectors = |name, dimension: usize, rank: usize, method| {
        // A Brownian path that stands still after `rank` steps.
        let entry = |at: usize| of((1 + (at / dimension).min(at % dimension)).min(rank) as f64);
        let covariance: Vec<F> = (0..dimension * dimension).map(entry).collect();
        let mean: Vec<F> = (0..dimension).map(|i| of(i as f64)).collect();
        let normal = MultivariateNormal::new(&mean, &covariance).unwrap();
        Case { dimension, ..case(name, normal.with_method(method)) }
    };
    // The precision of the same path, if it never stands still.
    let entry = |at: usize| match (at / 19).abs_diff(at % 19) {
        0 => {
            if at == 19 * 19 - 1 {
                1.0
            } else {
                2.0
            }
        }
        1 => -1.0,
        _ => 0.0,
    };
    let column = |len: usize, value: &dyn Fn(usize) -> f64| -> Vec<F> {
        (0..len).map(|i| of(value(i))).collect()
    };
    let path =
        MultivariateNormal::from_precision(&column(19, &|i| i as f64), &column(19 * 19, &entry));
    // Among these intervals are open, narrow and far ones.
    let means: &[F] = column(21, &|i| (i as f64 - 10.0) / 2.0).leak();
    let sigmas: &[F] = column(21, &|i| (i + 1) as f64 / 8.0).leak();
    let small: &[F] = column(21, &|i| (i + 1) as f64 / 28.0).leak();
    let degrees: &[F] = column(21, &|i| (i + 2) as f64 / 2.0).leak();
    let highs: &[F] = column(21, &|i| [end, 2.0, 0.125, 1.0][i % 4]).leak();
    let each = |name, made: Result<Elementwise<'static, F>, Error>, method| Case {
        dimension: 21,
        ..case(name, made.unwrap().with_method(method).cycled())
    };
    let in_words = |words: u32, case| Case { width: 64 * words, ..case };
    vec![
        case("box-muller", normal(Method::BoxMuller)),
        case("polar", normal(Method::Polar)),
        case("inverse-cdf", normal(Method::InverseCdf)),
        case("ziggurat", normal(Method::Ziggurat)),
        case("uniform", Uniform::new(of(-1.0), of(2.0)).unwrap()),
        case("exponential", Exponential::new(of(1.5)).unwrap()),
        case(
            "log-normal",
            LogNormal::new(of(0.5), of(0.75)).unwrap().with_method(Method::BoxMuller),
        ),
        case("truncated-centre", truncated::<F>([1.0, 2.0, -1.0, 4.0])),
        case("truncated-tail", truncated::<F>([0.0, 1.0, -end, -5.5])),
        case("truncated-narrow", truncated::<F>([0.0, 1.0, 1.0, 1.0625])),
        case("truncated-far", truncated::<F>([0.0, 1.0, 40.0, end])),
        vectors("multivariate-3", 3, 3, Method::BoxMuller),
        vectors("multivariate-19-singular", 19, 17, Method::BoxMuller),
        case(
            "log-normal-ziggurat",
            LogNormal::new(of(0.5), of(0.75)).unwrap().with_method(Method::Ziggurat),
        ),
        vectors("multivariate-3-polar", 3, 3, Method::Polar),
        Case {
            dimension: 19,
            ..case("multivariate-19-precision", path.unwrap().with_method(Method::Ziggurat))
        },
        each("each-normal", Elementwise::normal(means, sigmas), Method::BoxMuller),
        each("each-log-normal-polar", Elementwise::log_normal(of(0.5), small), Method::Polar),
        each(
            "each-truncated",
            Elementwise::truncated_normal(means, sigmas, of(0.0), highs),
            Method::BoxMuller,
        ),
        in_words(2, case("gamma", Gamma::new(of(1.25), of(2.0)).unwrap())),
        in_words(2, case("gamma-small", Gamma::new(of(0.375), of(2.0)).unwrap())),
        in_words(2, case("chi-squared", ChiSquared::new(of(2.0)).unwrap())),
        in_words(3, case("student-t", StudentT::new(of(5.0)).unwrap())),
        // Among these shapes are 1/2 and 1, and some on either side.
        in_words(2, each("each-gamma", Elementwise::gamma(sigmas, small), Method::BoxMuller)),
        in_words(3, each("each-student-t", Elementwise::student_t(degrees), Method::BoxMuller)),
        in_words(1, case("rejection-centre", by_rejection::<F>([1.0, 2.0, -1.0, 4.0]))),
        in_words(1, case("rejection-tail", by_rejection::<F>([0.0, 1.0, -end, -1.5]))),
        in_words(1, case("rejection-narrow", by_rejection::<F>([0.0, 1.0, 1.0, 1.0625]))),
        in_words(1, case("rejection-far", by_rejection::<F>([0.0, 1.0, 40.0, end]))),
        in_words(
            1,
            each(
                "each-rejection",
                Elementwise::truncated_by_rejection(means, sigmas, of(0.0), highs),
                Method::BoxMuller,
            ),
        ),
        in_words(2, each("each-chi-squared", Elementwise::chi_squared(degrees), Method::BoxMuller)),
        each(
            "each-repeated",
            Elementwise::normal(&means[..7], &sigmas[..7]).map(|each| each.repeat_each(3)),
            Method::Ziggurat,
        ),
    ]
}

pub fn truncated<F: Real>(parameters: [f64; 4]) -> TruncatedNormal<F> {
    let [mu, sigma, low, high] = parameters.map(F::of);
    TruncatedNormal::new(mu, sigma, low, high).unwrap()
}

pub fn by_rejection<F: Real>(parameters: [f64; 4]) -> TruncatedNormal<F> {
    let [mu, sigma, low, high] = parameters.map(F::of);
    TruncatedNormal::by_rejection(mu, sigma, low, high).unwrap()
}

pub fn standard<F: Real>(method: Method) -> Normal<F> {
    Normal::new(F::of(0.0), F::of(1.0)).unwrap().with_method(method)
}

/// The sampler for `seed` on every back end of this CPU.
pub fn samplers(seed: u64) -> impl Iterator<Item = Sampler> {
    Backend::available().map(move |backend| Sampler::new(seed).with_backend(backend).unwrap())
}

/// `sampler` on the fastest back end that gives the reference bits.
pub fn fused(sampler: Sampler) -> Sampler {
    sampler.with_backend(Backend::available().find(|backend| backend.is_fused()).unwrap()).unwrap()
}

/// The next `len` elements, drawn into a buffer of NaN.
pub fn draw<F: Real>(
    sampler: &mut Sampler,
    distribution: &(impl Distribution<F> + ?Sized),
    len: usize,
) -> Vec<F> {
    let mut buf = vec![F::of(f64::NAN); len];
    sampler.fill_with(&mut buf, distribution);
    buf
}

pub fn bits<F: Real>(values: &[F]) -> Vec<u64> {
    values.iter().map(|value| value.get().to_bits()).collect()
}

pub fn widened<F: Real>(values: Vec<F>) -> Vec<f64> {
    values.into_iter().map(F::get).collect()
}
