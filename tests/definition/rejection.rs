// The check of the program in `docs/reproducibility.md`, which includes this block.
{
    let (mut sampler, mut words, mut buf) = (Sampler::new(1), Sampler::new(1), [0.0; 20_000]);
    for a in [1e-300, 0.001, 0.5, 0.9, 1.0, 1.01, 2.0, 100.0, 1e300] {
        sampler.fill_with(&mut buf, &Gamma::new(a, 1.5)?);
        assert!(buf.iter().all(|&x| x == gamma(a, 1.5, [(); 2].map(|()| words.next_u64()))));
        sampler.fill_with(&mut buf, &StudentT::new(a)?);
        assert!(buf.iter().all(|&x| x == student_t(a, [(); 3].map(|()| words.next_u64()))));
    }
    for low in [-9.0, -1.5, -0.3, 0.3, 2.0, 60.0] {
        for (high, unit) in [(0.1, 1.0), (2.0, 1e-310), (4.0, 1e305), (f64::INFINITY, 1.0)] {
            let all @ [mu, sigma, low, high] = [0.3, 1.7, low, low + high].map(|x| x * unit);
            sampler.fill_with(&mut buf, &TruncatedNormal::by_rejection(mu, sigma, low, high)?);
            assert!(buf.iter().all(|&x| x == truncated(all, words.next_u64())));
        }
    }
}
