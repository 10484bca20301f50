// Prints digests of the header's values, which no compiler, library or flag may change.
// They are in `values.txt`. Then it makes an error, which must stop it.

#include <cinttypes>
#include <cstring>
#include <simd_normal.hpp>

namespace sn = simd_normal;

template <class Distribution, class Generator>
static void print(const char *name) {
    using T = typename Distribution::result_type;
    Generator generator(1);
    const Distribution normal(T(1) / 10, T(3) / 10);
    std::uint64_t hash = 0;
    for (int i = 0; i < 20000; i++) {
        const T value = normal(generator);
        std::conditional_t<sizeof value == 4, std::uint32_t, std::uint64_t> bits;
        std::memcpy(&bits, &value, sizeof bits);
        hash = (hash ^ bits) * 0x100000001b3 + (hash >> 40);
    }
    std::printf("%s f%d %016" PRIx64 "\n", name, int(8 * sizeof(T)), hash);
}

template <class D>
static void print_all() {
    print<D, sn::sampler>("sampler");
    print<D, std::mt19937_64>("mt19937_64");
    print<D, std::mt19937>("mt19937");
    print<D, std::minstd_rand>("minstd_rand");
    print<D, std::ranlux24_base>("ranlux24_base");
    print<D, std::ranlux48_base>("ranlux48_base");
    print<D, std::knuth_b>("knuth_b");
}

int main() {
    print_all<sn::normal_distribution<float>>();
    print_all<sn::normal_distribution<double>>();
    std::fflush(stdout);
    return sn::normal_distribution<>(0, std::strtod("nan", nullptr)).mean() > 0;
}
