//! Every distribution, type and back end, from short buffers to very long ones.
//!
//! `cargo bench --bench fill -- f32/4096` runs a part.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/common/cases.rs"]
mod cases;
mod common;

use std::hint::black_box;
use std::time::Duration;

use common::{Both, baseline, textbook_box_muller, textbook_polar};
use criterion::{Criterion, SamplingMode, Throughput, criterion_group};
use rand_distr::{Distribution, Open01, StandardNormal};
use simd_normal::{Backend, Sampler, Uniform};

fn fills<F: Both + cases::Real>(criterion: &mut Criterion)
where
    StandardNormal: Distribution<F>,
    Open01: Distribution<F>,
{
    for len in [16, 100, 4096, 1 << 24] {
        let mut group = criterion.benchmark_group(format!("{}/{len}", F::NAME));
        group.sampling_mode(SamplingMode::Flat);
        let mut buf = vec![F::default(); len];
        let mut bench = |name: &str, dimension: usize, fill: &mut dyn FnMut(&mut [F])| {
            let whole = &mut buf[..len / dimension * dimension];
            group.throughput(Throughput::Elements(whole.len() as u64));
            group.bench_function(name, |bencher| bencher.iter(|| fill(black_box(whole))));
        };
        bench("baseline", 1, &mut baseline());
        bench("textbook-box-muller", 1, &mut textbook_box_muller());
        bench("textbook-polar", 1, &mut textbook_polar());
        for backend in Backend::available() {
            let mut sampler = Sampler::new(1).with_backend(backend).unwrap();
            // The methods run at every length, and the rest of the family at one.
            let count = if len == 4096 { usize::MAX } else { cases::METHODS.len() };
            for case in cases::cases::<F>().into_iter().take(count) {
                let name = format!("{}/{backend}", case.name);
                bench(&name, case.dimension, &mut |buf| {
                    sampler.fill_with(buf, &*case.distribution)
                });
            }
            if len == 4096 {
                let unit = Uniform::new(F::default(), <F as Both>::of(1.0)).unwrap();
                let points = cases::draw(&mut sampler, &unit, len);
                bench(&format!("quantile/{backend}"), 1, &mut |buf| {
                    buf.copy_from_slice(&points);
                    sampler.normal_quantile(buf);
                });
            }
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400));
    targets = fills::<f32>, fills::<f64>
}

fn main() {
    println!("CPU: {}", common::cpu::cpu_name());
    benches();
    Criterion::default().configure_from_args().final_summary();
}
