// The distributions on the standard's engines and Boost's. It is built with several flags.

#include <boost/random.hpp>
#include <numeric>
#include <simd_normal.hpp>

#include "check.h"

namespace sn = simd_normal;

/// An engine of one word.
struct given {
    using result_type = std::uint64_t;
    static constexpr result_type min() { return 0; }
    static constexpr result_type max() { return UINT64_MAX; }
    result_type operator()() const { return word; }
    result_type word;
};

static void the_header_is_the_library() {
    std::mt19937_64 engine(1);
    for (std::uint64_t i = 0; i < 20 * 1024; i++) {
        const std::uint64_t high = i < 1024 ? 0 : i < 2048 ? UINT64_MAX : engine();
        given one{high << 10 | i % 1024};
        CHECK(sn::ziggurat_distribution<double>()(one) == simd_normal_ziggurat_from_bits_f64(one.word));
        CHECK(sn::ziggurat_distribution<float>()(one) == simd_normal_ziggurat_from_bits_f32(one.word));
    }
}

static void a_sampler_gives_its_fill() {
    std::vector<double> filled(20000);
    sn::sampler(42).fill(filled, sn::distribution<>::normal(0.1, 0.3, sn::method::ziggurat));
    sn::sampler sampler(42);
    const sn::ziggurat_distribution<> normal(0.1, 0.3);
    for (const double value : filled) CHECK(normal(sampler) == value);
}

/// The bounds are six standard errors, so a false alarm has a chance below 1e-6 in all.
template <class Distribution, class Engine>
static void is_normal_and_keeps_no_state() {
    const Distribution normal(1, 2);
    Engine engine, copy = engine;
    const auto first = normal(engine);
    CHECK(normal(copy) == first);
    const int n = 40000;
    double sum = 0, squares = 0, tail = 0;
    for (int i = 0; i < n; i++) {
        const auto z = static_cast<double>((normal(engine) - 1) / 2);
        sum += z, squares += z * z, tail += z < -2;
    }
    CHECK(std::abs(sum / n) < 0.03 && std::abs(squares / n - 1) < 0.043 && std::abs(tail / n - 0.02275) < 0.0045);
}

template <class... Engines>
static void on() {
    (is_normal_and_keeps_no_state<sn::normal_distribution<>, Engines>(), ...);
    (is_normal_and_keeps_no_state<sn::normal_distribution<long double>, Engines>(), ...);
    (is_normal_and_keeps_no_state<sn::ziggurat_distribution<float>, Engines>(), ...);
    (is_normal_and_keeps_no_state<sn::ziggurat_distribution<double>, Engines>(), ...);
    (is_normal_and_keeps_no_state<sn::ziggurat_distribution<long double>, Engines>(), ...);
}

/// Mean, tail count, and the correlation of squares at the lags that short periods show at. The
/// bounds are 6.5 standard errors, so a false alarm has a chance below 1e-6 in all.
template <class Distribution, class Engine>
static bool shows_no_low_bits(unsigned seed) {
    const int n = 1 << 18, most_lag = 1024;
    Engine engine(seed);
    std::vector<double> squares(n + most_lag);
    double sum = 0, tail = 0;
    for (double &square : squares) {
        const double z = Distribution()(engine);
        sum += z, tail += z * z > 9, square = z * z - 1;
    }
    const double count = n + most_lag, expected = count * 0.0026997960632602;
    bool holds = std::abs(sum) < 6.5 * std::sqrt(count) && std::abs(tail - expected) < 6.5 * std::sqrt(expected);
    for (int lag = 1; lag <= most_lag; lag *= 2) {
        holds &= std::abs(std::inner_product(squares.begin(), squares.begin() + n, squares.begin() + lag, 0.0)) < 6.5 * 2 * std::sqrt(n);
    }
    return holds;
}

template <class... Engines>
static void on_congruential() {
    for (const unsigned seed : {1, 2, 42}) {
        CHECK((shows_no_low_bits<sn::normal_distribution<>, Engines>(seed) && ...));
        CHECK((shows_no_low_bits<sn::ziggurat_distribution<float>, Engines>(seed) && ...));
        CHECK((shows_no_low_bits<sn::ziggurat_distribution<double>, Engines>(seed) && ...));
    }
}

/// A congruential generator that no header can recognise, with or without the manual's line.
template <bool MENDED>
struct hand_written : given {
    explicit hand_written(unsigned seed) : given{seed} {}
    result_type operator()() {
        result_type x = word = word * 6364136223846793005 + 1442695040888963407;
        if (MENDED) x = (x ^ x >> 32) * 0x9e3779b97f4a7c15, x ^= x >> 32;
        return x;
    }
};

static void weak_low_bits_are_mixed() {
    using quick = std::linear_congruential_engine<std::uint32_t, 1664525, 1013904223, 0>;
    using drand48 = std::linear_congruential_engine<std::uint64_t, 0x5deece66d, 11, std::uint64_t{1} << 48>;
    using multiplicative = std::linear_congruential_engine<std::uint64_t, 0xf1357aea2e62a9c5, 0, 0>;
    using decimal = std::linear_congruential_engine<std::uint64_t, 31415821, 1, 100000000>;
    using boosts = boost::random::linear_congruential_engine<std::uint32_t, 69069, 1, 0>;
    on_congruential<quick, drand48, multiplicative, decimal, boosts, boost::rand48, std::minstd_rand0, hand_written<true>,
                    std::discard_block_engine<quick, 3, 2>, std::shuffle_order_engine<drand48, 4>,
                    std::independent_bits_engine<std::discard_block_engine<quick, 5, 4>, 64, std::uint64_t>,
                    boost::random::discard_block_engine<boosts, 3, 2>>();
    CHECK(!(shows_no_low_bits<sn::ziggurat_distribution<>, hand_written<false>>(1)));
}

int main() {
    weak_low_bits_are_mixed();
    the_header_is_the_library();
    a_sampler_gives_its_fill();
    on<sn::sampler, std::mt19937, std::minstd_rand, std::ranlux48_base>();
    on<boost::mt19937, boost::mt19937_64, boost::ecuyer1988, boost::taus88, boost::rand48, boost::lagged_fibonacci607,
       boost::random::ranlux3_01>();

    // Boost's engine has the standard's words, and so must give the same samples.
    boost::mt19937 theirs(5);
    std::mt19937 standard(5);
    CHECK(sn::normal_distribution<>()(theirs) == sn::normal_distribution<>()(standard));
    boost::variate_generator<boost::mt19937 &, sn::ziggurat_distribution<>> bound(theirs, sn::ziggurat_distribution<>());
    CHECK(bound() == sn::ziggurat_distribution<>()(standard));
}
