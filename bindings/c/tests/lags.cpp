// Short periods in an engine's low bits show as correlations at lags that are powers of two.

#include <boost/random.hpp>
#include <numeric>
#include <simd_normal.hpp>

#include "check.h"

namespace sn = simd_normal;
namespace br = boost::random;

constexpr std::size_t PRODUCTS = 1 << 17, MOST_LAG = 1 << 20, LEN = PRODUCTS + MOST_LAG;
using words = std::vector<std::uint64_t>;

/// An engine that gives stored words, so that a slow one need run only once.
struct replay {
    using result_type = std::uint64_t;
    static constexpr result_type min() { return 0; }
    static constexpr result_type max() { return UINT64_MAX; }
    result_type operator()() { return *next++; }
    const result_type *next;
};

/// The mean, the tail count, and the correlations of signs and of squares at each lag. The bounds
/// are 6.5 standard errors. With 13,000 of them, a false alarm has a chance below 1e-5 in all.
template <class Distribution>
static bool looks_independent(const words &drawn) {
    replay engine{drawn.data()};
    static std::vector<double> signs(LEN), squares(LEN);
    double sum = 0, tail = 0;
    for (std::size_t i = 0; i < LEN; i++) {
        const double z = Distribution()(engine);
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

/// How many of the distributions look independent on a default `Engine`.
template <class Engine, class... Distributions>
static int passes_of() {
    // Some engines are too large for the stack.
    const auto engine = std::make_unique<Engine>(), again = std::make_unique<Engine>();
    words drawn(LEN);
    for (std::uint64_t &word : drawn) word = sn::detail::word_of(*engine);
    replay stored{drawn.data()};
    const auto same = [&](auto normal) { return normal(*again) == normal(stored); };
    for (int i = 0; i < 100; i++) CHECK((same(Distributions()) && ...));
    return (looks_independent<Distributions>(drawn) + ...);
}

template <class Engine>
static int passes() {
    return passes_of<Engine, sn::normal_distribution<float>, sn::normal_distribution<double>, sn::ziggurat_distribution<float>,
                     sn::ziggurat_distribution<double>>();
}

template <class Engine>
static void on_one() {
    const bool sound = passes<Engine>() == 4;
    if (!sound) std::fprintf(stderr, "%s\n", __PRETTY_FUNCTION__);
    CHECK(sound);
}

template <class... Engines>
static void on() {
    (on_one<Engines>(), ...);
}

/// A congruential generator that no header can recognise, with or without the manual's line.
template <bool MENDED>
struct hand_written : replay {
    result_type operator()() {
        result_type x = state = state * 6364136223846793005 + 1442695040888963407;
        if (MENDED) x = (x ^ x >> 32) * 0x9e3779b97f4a7c15, x ^= x >> 32;
        return x;
    }
    result_type state = 1;
};

/// Boost's `rand48` in disguise. It shows only at lags of 2^17 and more.
struct planted {
    using result_type = std::uint32_t;
    static constexpr result_type min() { return 0; }
    static constexpr result_type max() { return INT32_MAX; }
    result_type operator()() { return hidden(); }
    br::rand48 hidden;
};

// Mixing changes an engine's values, so the sound ones must be left alone.
struct rand48 : hand_written<true> {};
template <class... Engines>
constexpr bool none_is_mixed = (!sn::detail::has_weak_low_bits<Engines> && ...);
static_assert(none_is_mixed<rand48, br::ecuyer1988, br::taus88, br::kreutzer1986, br::hellekalek1995,
                            br::xor_combine_engine<br::rand48, 0, br::mt19937, 0>>);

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
    on<quick, drand48, multiplicative, decimal, boosts, hand_written<true>, std::discard_block_engine<quick, 3, 2>,
       std::shuffle_order_engine<drand48, 4>, std::independent_bits_engine<std::discard_block_engine<quick, 5, 4>, 64, std::uint64_t>,
       br::discard_block_engine<boosts, 3, 2>>();

    CHECK(passes<planted>() < 4);
    CHECK(passes<hand_written<false>>() < 4);
}
