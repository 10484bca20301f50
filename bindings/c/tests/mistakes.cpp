// Calls that the compiler must speak up about. MISTAKE picks one, and 0 picks none.

#include <boost/random/sobol.hpp>
#include <simd_normal.hpp>

namespace sn = simd_normal;

int main() {
    [[maybe_unused]] boost::random::sobol points(2);
    [[maybe_unused]] const sn::key key(42);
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
#else
    (void)key.children({1, 2}), (void)key.children(std::vector<char>(3)), (void)sn::sampler::stream(1, 2u);
#endif
}
