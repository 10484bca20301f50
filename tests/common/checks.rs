//! P-values, and one threshold for a whole run.

use statrs::distribution::{ChiSquared, ContinuousCDF, DiscreteCDF, Poisson};
use statrs::function::erf::erfc;

/// The chance that one run of checks rejects a perfect sampler.
pub const FALSE_ALARM: f64 = 1e-4;

/// A family of tests, with its least p-value times the family's size (Bonferroni).
#[derive(Debug)]
pub struct Check {
    pub name: &'static str,
    pub p: f64,
}

impl Check {
    pub fn of(name: &'static str, p_values: impl IntoIterator<Item = f64>) -> Self {
        let p_values: Vec<f64> = p_values.into_iter().collect();
        assert!(!p_values.is_empty() && p_values.iter().all(|p| !p.is_nan()), "{name}");
        let least = p_values.iter().fold(1.0, |least, &p| p.min(least));
        Self { name, p: (least * p_values.len() as f64).min(1.0) }
    }
}

/// The names of the checks that fail.
pub fn failures(checks: &[Check]) -> Vec<&'static str> {
    let threshold = FALSE_ALARM / checks.len() as f64;
    checks.iter().filter(|check| check.p < threshold).map(|check| check.name).collect()
}

#[track_caller]
pub fn assert_pass(what: &str, checks: &[Check]) {
    assert!(failures(checks).is_empty(), "{what}: {checks:#?}");
}

/// The chance that a standard normal is above `z`.
pub fn upper_tail(z: f64) -> f64 {
    erfc(z / std::f64::consts::SQRT_2) / 2.0
}

/// For a sum of `n` independent terms of mean 0 and this variance.
pub fn sum_p(sum: f64, n: f64, variance: f64) -> f64 {
    2.0 * upper_tail(sum.abs() / (n * variance).sqrt())
}

/// For `count` events of chance `p` in `n` trials; two-sided.
pub fn count_p(count: u64, n: f64, p: f64) -> f64 {
    if n * p > 1e5 {
        return sum_p(count as f64 - n * p, n, p * (1.0 - p));
    }
    let poisson = Poisson::new(n * p).unwrap();
    2.0 * poisson.cdf(count).min(at_least_p(count, n * p))
}

/// The chance of `count` or more rare events where `mean` are expected.
pub fn at_least_p(count: u64, mean: f64) -> f64 {
    count.checked_sub(1).map_or(1.0, |fewer| Poisson::new(mean).unwrap().sf(fewer))
}

/// Pearson's chi-square; two-sided, since too even a spread is a fault too.
pub fn chi_square_p(counts: &[u64], chance: impl Fn(usize) -> f64) -> f64 {
    let n = counts.iter().sum::<u64>() as f64;
    let term =
        |(bin, &count): (usize, &u64)| (count as f64 - n * chance(bin)).powi(2) / (n * chance(bin));
    let statistic = counts.iter().enumerate().map(term).sum();
    let law = ChiSquared::new(counts.len() as f64 - 1.0).unwrap();
    2.0 * law.cdf(statistic).min(law.sf(statistic))
}

/// That `values` are uniform on [0, 1].
pub fn uniform_p(values: impl IntoIterator<Item = f64>, bins: usize) -> f64 {
    let mut counts = vec![0; bins];
    values.into_iter().for_each(|u| counts[((u * bins as f64) as usize).min(bins - 1)] += 1);
    chi_square_p(&counts, |_| 1.0 / bins as f64)
}
