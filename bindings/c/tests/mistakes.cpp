// Calls that the compiler must speak up about. MISTAKE picks one, and 0 picks none.

#include <boost/random/sobol.hpp>
#include <simd_normal.hpp>

namespace sn = simd_normal;

int main() {
    [[maybe_unused]] boost::random::sobol points(2);
    [[maybe_unused]] const sn::key key(42);
    [[maybe_unused]] double x[60];
    std::vector<double> v(60);
    sn::sampler sampler(1);
    sn::draws<> z(sampler, sn::distribution<>::normal());
#if MISTAKE == 1
    sn::normal_distribution<>()(points);
#elif MISTAKE == 2
    sn::ziggurat_distribution<float>()(points);
#elif MISTAKE == 3
    (void)sn::key(0.25);
#elif MISTAKE == 4
    (void)sn::sampler(0.25f);
#elif MISTAKE == 5
    (void)sn::sampler::stream(42, 0.25);
#elif MISTAKE == 6
    (void)key.children(std::vector<bool>(3));
#elif MISTAKE == 7
    const bool mask[3] = {};
    (void)key.children(mask, 3);
#elif MISTAKE == 8
    sampler.fill_normal(x, 60);
#elif MISTAKE == 9
    sampler.par_fill_normal(v, v.size());
#elif MISTAKE == 10
    key.children({1, 2}).fill_normal(v, v.size());
#elif MISTAKE == 11
    sn::fill_normal(x, 60);
#elif MISTAKE == 12
    z.sampler().gamma(2);
#elif MISTAKE == 13
    sn::draws<>(std::as_const(sampler), sn::distribution<>::normal());
#elif MISTAKE == 14
    sn::draws<> y(z.sampler(), sn::distribution<>::normal());
#else
    sampler.fill_normal(x, 60.0), sampler.fill_normal(v, 60, 1), sampler.fill_normal(v.data(), 60), key.fill_uniform(x, 60, 0, 1);
    sampler = z.sampler(), z = sn::draws<>(sampler, sn::distribution<>::gamma(2));
    z = sn::draws<>(key.sampler(), sn::distribution<>::gamma(2));
    (void)key.children({1, 2}), (void)key.children(std::vector<char>(3)), (void)sn::sampler::stream(1, 2u);
#endif
}
