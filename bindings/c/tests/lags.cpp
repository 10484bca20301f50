// Short periods in an engine's low bits show as correlations at lags that are powers of two.

#include <boost/random.hpp>
#include <numeric>
#include <simd_normal.hpp>

#include "check.h"

namespace sn = simd_normal;
namespace br = boost::random;

constexpr std::size_t PRODUCTS = 1 << 17, MOST_LAG = 1 << 20, LEN = PRODUCTS + MOST_LAG;
using words = std::vector<std::uint64_t>;

/// The mean, the tail count, and the correlations of signs and of squares at each lag. The bounds
/// are 6.5 standard errors. With 7,000 of them, a false alarm has a chance below 1e-5 in all.
template <class T>
static bool looks_independent(const words &drawn) {
    static std::vector<double> signs(LEN), squares(LEN);
    double sum = 0, tail = 0;
    for (std::size_t i = 0; i < LEN; i++) {
        const double z = sn::detail::ziggurat<T>(drawn[i]);
        sum += z, tail += z * z > 9, signs[i] = std::copysign(1.0, z), squares[i] = (z * z - 1) / std::sqrt(2.0);
    }
    const double expected = LEN * 0.0026997960632602;
    bool holds = std::abs(sum) < 6.5 * std::sqrt(LEN) && std::abs(tail - expected) < 6.5 * std::sqrt(expected);
    for (const double *values : {signs.data(), squares.data()}) {
        for (std::size_t lag = 1; lag <= MOST_LAG; lag *= 2) {
            holds &= std::abs(std::inner_product(values, values + PRODUCTS, values + lag, 0.0)) < 6.5 * std::sqrt(PRODUCTS);
        }
    }
    return holds;
}

/// In how many types a default `Engine` looks independent, with its words mixed or as they come.
template <class Engine, bool MIXED = true>
static int passes() {
    // Some engines are too large for the stack.
    const auto engine = std::make_unique<Engine>(), again = std::make_unique<Engine>();
    words drawn(LEN);
    for (std::uint64_t &word : drawn) word = MIXED ? sn::detail::word_of(*engine) : sn::detail::raw_word_of(*engine);
    for (std::size_t i = 0; MIXED && i < 100; i += 2) {
        CHECK(sn::normal_distribution<float>()(*again) == sn::detail::ziggurat<float>(drawn[i]));
        CHECK(sn::ziggurat_distribution<double>()(*again) == sn::detail::ziggurat<double>(drawn[i + 1]));
    }
    return looks_independent<float>(drawn) + looks_independent<double>(drawn);
}

template <class Engine>
static void on_one() {
    const bool sound = passes<Engine>() == 2;
    if (!sound) std::fprintf(stderr, "%s\n", __PRETTY_FUNCTION__);
    CHECK(sound);
}

template <class... Engines>
static void on() {
    (on_one<Engines>(), ...);
}

/// What the engines that programs write for themselves have in common.
template <class Word, Word MAX = (std::numeric_limits<Word>::max)()>
struct own {
    using result_type = Word;
    static constexpr Word min() { return 0; }
    static constexpr Word max() { return MAX; }
};

struct quick_and_dirty : own<std::uint32_t> {
    result_type operator()() { return state = state * 1664525 + 1013904223; }
    result_type state = 1;
};

struct knuths : own<std::uint64_t> {
    result_type operator()() { return state = state * 6364136223846793005 + 1442695040888963407; }
    result_type state = 1;
};

/// Its weak bits show only at lags of 2^17 and more.
struct libcs : own<std::uint32_t, INT32_MAX> {
    result_type operator()() { return static_cast<result_type>(nrand48(state)); }
    unsigned short state[3] = {1, 2, 3};
};

/// A host's uniform, whose last 11 bits or more are zeros.
template <class Real>
struct scaled : own<std::uint64_t> {
    result_type operator()() { return static_cast<result_type>(std::uniform_real_distribution<Real>()(host) * 0x1p64); }
    std::mt19937_64 host;
};

template <class Distribution>
struct bound : br::variate_generator<br::rand48, Distribution> {
    bound() : br::variate_generator<br::rand48, Distribution>(br::rand48(), Distribution()) {}
};

int main() {
    on<std::minstd_rand0, std::minstd_rand, std::mt19937, std::mt19937_64, std::ranlux24_base, std::ranlux48_base, std::ranlux24,
       std::ranlux48, std::knuth_b, std::default_random_engine>();
    on<br::minstd_rand0, br::minstd_rand, br::rand48, br::ecuyer1988, br::knuth_b, br::kreutzer1986, br::taus88, br::hellekalek1995,
       br::mt11213b, br::mt19937, br::mt19937_64>();
    on<br::lagged_fibonacci607, br::lagged_fibonacci1279, br::lagged_fibonacci2281, br::lagged_fibonacci3217, br::lagged_fibonacci4423,
       br::lagged_fibonacci9689, br::lagged_fibonacci19937, br::lagged_fibonacci23209, br::lagged_fibonacci44497>();
    on<br::ranlux_base, br::ranlux_base_01, br::ranlux64_base, br::ranlux64_base_01, br::ranlux3, br::ranlux4, br::ranlux3_01,
       br::ranlux4_01, br::ranlux64_3, br::ranlux64_4, br::ranlux64_3_01, br::ranlux64_4_01, br::ranlux24_base, br::ranlux48_base,
       br::ranlux24, br::ranlux48>();

    struct derived : br::rand48 {};
    on<derived, br::discard_block_engine<br::rand48, 3, 2>, br::shuffle_order_engine<br::rand48, 4>,
       br::independent_bits_engine<br::rand48, 64, std::uint64_t>, br::independent_bits_engine<br::rand48, 32, std::uint32_t>,
       br::xor_combine_engine<br::rand48, 0, br::discard_block_engine<br::rand48, 2, 1>, 0>>();

    using quick = std::linear_congruential_engine<std::uint32_t, 1664525, 1013904223, 0>;
    using drand48 = std::linear_congruential_engine<std::uint64_t, 0x5deece66d, 11, std::uint64_t{1} << 48>;
    using multiplicative = std::linear_congruential_engine<std::uint64_t, 0xf1357aea2e62a9c5, 0, 0>;
    using decimal = std::linear_congruential_engine<std::uint64_t, 31415821, 1, 100000000>;
    using boosts = br::linear_congruential_engine<std::uint32_t, 69069, 1, 0>;
    on<quick, drand48, multiplicative, decimal, boosts, std::discard_block_engine<quick, 3, 2>,
       std::shuffle_order_engine<drand48, 4>, std::independent_bits_engine<std::discard_block_engine<quick, 5, 4>, 64, std::uint64_t>,
       br::discard_block_engine<boosts, 3, 2>>();

    on<quick_and_dirty, knuths, libcs, scaled<double>, scaled<float>, bound<br::uniform_int_distribution<>>,
       bound<br::uniform_real_distribution<>>>();

    CHECK((passes<libcs, false>() < 2 && passes<knuths, false>() < 2));
}
