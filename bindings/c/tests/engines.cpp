// The distributions on the standard's engines and Boost's. It is built with several flags.

#include <boost/random.hpp>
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
        const std::uint64_t word = high << 10 | i % 1024;
        CHECK(sn::detail::ziggurat<double>(word) == simd_normal_ziggurat_for_cpp_f64(word));
        CHECK(sn::detail::ziggurat<float>(word) == simd_normal_ziggurat_for_cpp_f32(word));
        given one{word};
        double scaled = 0;
        CHECK(!simd_normal_normal_from_bits_f64(word, 0.1, 0.3, &scaled) && scaled == sn::normal_distribution<>(0.1, 0.3)(one));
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
    (is_normal_and_keeps_no_state<sn::ziggurat_distribution<float>, Engines>(), ...);
    (is_normal_and_keeps_no_state<sn::ziggurat_distribution<long double>, Engines>(), ...);
}

int main() {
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
