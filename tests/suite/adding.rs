//! `add_with` is a fill and a sum.

use crate::common::*;
use simd_normal::*;

for_both_types!(each_element_gains_the_value_of_a_fill);

fn each_element_gains_the_value_of_a_fill<F: Real>() {
    for case in cases::<F>() {
        for mut sampler in samplers(1) {
            for len in (0..70_usize).chain([1023, 1024, 1025, 2049, 10_000]) {
                let (len, mut filler) = (len.next_multiple_of(case.dimension), sampler.clone());
                // One element on either side must stay as it is.
                let mut signal: Vec<F> = (0..len + 2).map(|i| F::of(0.3 * i as f64)).collect();
                let mut expected = signal.clone();
                for (x, noise) in
                    expected[1..].iter_mut().zip(draw(&mut filler, &case.distribution, len))
                {
                    *x = *x + noise;
                }
                sampler.add_with(&mut signal[1..=len], &case.distribution);
                assert!(bits(&signal) == bits(&expected), "{}, {len}", case.name);
                assert_eq!(sampler.to_bytes(), filler.to_bytes());
            }
        }
    }
}

#[test]
fn vectors_longer_than_the_buffer_on_the_stack() {
    const N: usize = 1100;
    let lower: Vec<f64> = (0..N * N).map(|at| f64::from(at % N <= at / N)).collect();
    let walk = MultivariateNormal::from_cholesky(&[0.0; N], &lower).unwrap();
    for vectors in [1, 50] {
        let mut signal = vec![0.0; vectors * N];
        Sampler::new(1).add_with(&mut signal, &walk);
        assert!(signal == draw(&mut Sampler::new(1), &walk, vectors * N));
    }
}

#[test]
#[should_panic = "signal has length 3, which is not a multiple of the dimension 2"]
fn part_of_a_vector_is_refused() {
    let pair = MultivariateNormal::new(&[0.0; 2], &[1.0, 0.0, 0.0, 1.0]).unwrap();
    Sampler::new(1).add_with(&mut [0.0; 3], &pair);
}
