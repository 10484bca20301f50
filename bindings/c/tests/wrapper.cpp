// The C++ header: the pinned values, ownership, exceptions, and the standard's requirements.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <simd_normal.hpp>
#include <sstream>

#include "check.h"

namespace sn = simd_normal;

static void pinned_values() {
    sn::sampler doubles(42);
    doubles.set_backend(sn::backend::scalar);
    sn::sampler singles = doubles, named = doubles;
    CHECK(singles.get_backend() == sn::backend::scalar && sn::is_fused(singles.get_backend()));
    std::vector<double> vector(2);
    std::array<float, 2> array{};
    double plain[2];
    doubles.fill_normal(vector, 10, 2);
    singles.fill_normal(array, 10, 2);
    named.fill(plain, sn::distribution<>::normal(10, 2, sn::method::box_muller));
    CHECK(vector[0] == 11.165539494240221 && vector[1] == 12.528005356709562);
    CHECK(array[0] == 13.009575f && array[1] == 9.504118f);
    CHECK(plain[0] == 9.504118141431922 && plain[1] == 9.545758686197246);
}

template <class T>
static void every_distribution_splits_skips_and_resumes() {
    using D = sn::distribution<T>;
    for (const D &each : {D::normal(), D::log_normal(0, 1), D::truncated_normal(0, 1, 2, 3), D::uniform(0, 1), D::exponential(2),
                          D::truncated_by_rejection(0, 1, 2, 3), D::gamma(0.5f, 2), D::chi_squared(2.5), D::student_t(5), D::gamma_each({0.25, 3}, 2),
                          D::multivariate({0, 5}, {2, 1, 1, 2}), D::from_cholesky({0, 5}, {2, 0, 1, 2})}) {
        sn::sampler whole = sn::sampler::stream(1, 2), part = whole;
        std::vector<T> all(100 * each.dimension()), last(each.dimension());
        whole.par_fill(all, each.cycled());
        part.skip(99, each);
        part = sn::sampler::from_bytes(part.to_bytes());
        CHECK(part != whole);
        part.fill(last, each);
        CHECK(part == whole && std::equal(last.rbegin(), last.rend(), all.rbegin()));
    }
}

static void refusals() {
    CHECK(throws(SIMD_NORMAL_BAD_PARAMETER, "gamma family", [] { (void)sn::distribution<>::gamma_each({1, 2}, 1).with_method(sn::method::polar); }));
    sn::sampler sampler(1);
    std::vector<double> buf(3);
    const auto pair = sn::distribution<>::multivariate({0, 0}, {1, 0, 0, 1});
    CHECK(throws(SIMD_NORMAL_BAD_PARAMETER, "but is -1.0", [&] { sampler.fill_normal(buf, 0, -1); }));
    CHECK(throws(SIMD_NORMAL_BAD_PARAMETER, "sigma", [&] { sampler.par_fill_normal(buf, 0, -1); }));
    CHECK(throws(SIMD_NORMAL_BAD_PARAMETER, "mu", [&] { sn::fill_normal(buf, NAN); }));
    CHECK(throws(SIMD_NORMAL_BAD_PARAMETER, "sigma", [] { sn::normal_distribution<float>(0, -1); }));
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "dimension 2", [&] { sampler.fill(buf, pair); }));
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "has 3 entries", [] { sn::distribution<>::multivariate({0, 0}, {1, 0, 1}); }));
    CHECK(throws(SIMD_NORMAL_BAD_PARAMETER, "use the argument `tolerance`", [] { sn::distribution<>::multivariate({0, 0}, {1, 0.5, 0.48, 1}); }));
    CHECK(throws(SIMD_NORMAL_BAD_CHECKPOINT, "not a checkpoint", [] { sn::sampler::from_bytes(std::string("hello")); }));
    CHECK(sampler == sn::sampler(1) && buf == std::vector<double>(3));
    const sn::sampler moved = std::move(sampler);
    CHECK(throws(SIMD_NORMAL_NULL_POINTER, "sampler", [&] { sampler(); }) && moved == sn::sampler(1));
}

// Code that was written for std::normal_distribution.
template <class Normal, class Generator>
static void as_the_standard_has_it(Generator generator) {
    using T = typename Normal::result_type;
    static_assert(std::is_same_v<typename Normal::param_type::distribution_type, Normal>);
    Normal normal(T(0.1), 2), other;
    CHECK(other.mean() == 0 && other.stddev() == 1 && other != normal && normal.min() < 0 && normal.max() > 0);
    std::stringstream text;
    text << normal;
    CHECK(text >> other && other == normal && Normal(normal.param()) == normal);
    other.param(typename Normal::param_type(5, 3));
    other.reset();

    // Six standard errors each: a false alarm once in 10^8 seeds.
    const int n = 40000;
    double sum = 0, squares = 0, tail = 0;
    for (int i = 0; i < n; i++) {
        const double z = i % 2 ? (normal(generator) - 0.1) / 2 : (normal(generator, other.param()) - 5) / 3;
        sum += z, squares += z * z, tail += z < -2;
    }
    CHECK(std::abs(sum / n) < 0.03 && std::abs(squares / n - 1) < 0.043 && std::abs(tail / n - 0.02275) < 0.0045);
}

template <class T>
static void draws_and_added_noise_are_a_fill() {
    using D = sn::distribution<T>;
    std::vector<T> means{1, 2, 3};
    const D all[] = {D::normal(1, 2, sn::method::ziggurat), D::log_normal(0, 1).with_method(sn::method::polar),
                     D::from_precision({0, 5}, {2, 1, 1, 2}).with_method(sn::method::ziggurat),
                     D::normal_each(means, 2).with_method(sn::method::polar), D::log_normal_each(0, means),
                     D::truncated_normal_each(means, 1, 0, INFINITY)};
    means.assign(99, -1);
    for (const D &each : all) {
        sn::sampler filler(1), adder(1);
        sn::draws<T> z(sn::sampler(1), each);
        CHECK(z.sampler() == filler);
        for (const std::size_t samples : {1u, 15u, 16u, 3000u}) {
            std::vector<T> filled(samples * each.dimension()), added(filled.size());
            filler.fill(filled, each.cycled());
            adder.add(added, each.cycled());
            CHECK(added == filled && z() == filled[0]);
            z = sn::draws<T>(z);
            CHECK(std::all_of(filled.begin() + 1, filled.end(), [&](T x) { return x == z(); }));
            CHECK(z.sampler() == filler && adder == filler);
        }
    }
    CHECK(throws(SIMD_NORMAL_BAD_PARAMETER, "sigma[1]", [] { D::normal_each(0, {1, -1}); }));
    CHECK(throws(SIMD_NORMAL_BAD_PARAMETER, "no choice", [&] { return all[5].with_method(sn::method::polar); }));
}

static void draws_move_their_source_on() {
    const auto normal = sn::distribution<>::normal();
    sn::sampler source(1);
    source.set_backend(sn::backend::scalar);
    source();
    // Taking the sampler back leaves its unused words as they were, and yet it must not repeat.
    std::set<double> seen;
    for (int step = 0; step < 100; step++) {
        sn::sampler filler = source;
        sn::draws<double> z(source, normal), other(source, normal);
        const double first = z();
        CHECK(first == filler.normal() && source.get_backend() == sn::backend::scalar);
        seen.insert({first, other(), source.normal()});
        if (step % 2 == 0) source = z.sampler();
    }
    CHECK(seen.size() == 300);

    // Metropolis on N(0, 1). Its mean has a standard error below 0.015, and this allows six.
    double x = 0, sum = 0;
    source = sn::sampler(42);
    for (int step = 0; step < 20000; step++) {
        const double y = x + 2.4 * sn::draws<double>(source, normal)();
        if (std::exp((x * x - y * y) / 2) > std::ldexp(static_cast<double>(source()), -64)) x = y;
        sum += x;
    }
    CHECK(std::abs(sum / 20000) < 0.09);
}

// As the manual defines it. The leftovers of a float normal differ between back ends.
static void the_source_of_draws_moves_alike_on_every_back_end() {
    for (const auto backend : {sn::backend::avx512, sn::backend::avx2, sn::backend::portable, sn::backend::scalar}) {
        if (!sn::is_available(backend)) continue;
        sn::sampler source(1);
        source.set_backend(backend);
        source.normal<float>();
        const std::vector<std::uint8_t> bytes = source.to_bytes();
        sn::key key(0);
        for (std::size_t at = 8; at < 40; at += 8) {
            std::uint64_t word = 0;
            for (std::size_t i = 0; i < 8; i++) word |= std::uint64_t{bytes[at + i]} << 8 * i;
            key = key.child(word);
        }
        // Only the second slot holds anything: 31 floats by Box-Muller.
        key = key.child(0).child(256 * 2 + 31 * 4).child(0).child(0);
        const sn::draws<double> z(source, sn::distribution<>::normal());
        CHECK(source == key.sampler());
    }
}

// A skip over one sample passes what a fill of one takes, also for a single particle.
static void one_particle_has_its_neighbours() {
    using D = sn::distribution<>;
    const std::vector<double> one{2};
    const D polar = D::normal_each(0, one).with_method(sn::method::polar);
    for (const D &each : {polar, D::gamma_each(one, 1), D::truncated_normal_each(0, one, -1, 1)}) {
        const D xyz = each.repeat_each(3);
        sn::sampler filler(1), skipper(1), plain(1);
        std::vector<double> x(6), y(6);
        filler.fill(x, xyz), skipper.skip(2, xyz), plain.fill(y, each);
        CHECK(xyz.dimension() == 3 && xyz.repeat_each(2).dimension() == 6 && filler == skipper && x == y);
    }
}

static void parameters_repeat_only_if_asked() {
    const std::vector<double> means{0, 0, 0, 1}, by_particle{0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1}, in_turn{0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1};
    const auto each = sn::distribution<>::normal_each(means, 0);
    const auto normal = sn::family::normal;
    std::vector<double> v(12), twice(24);
    sn::sampler sampler(1);
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "`cycled`", [&] { sampler.add(v, each); }));
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "`repeat_each`", [&] { sampler.fill_each(v, normal, means, 0); }));
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "for 12 elements", [&] { sampler.fill(twice, each.repeat_each(3)); }));
    CHECK(sampler == sn::sampler(1));
    CHECK((sampler.fill(v, each.repeat_each(3).with_method(sn::method::polar)), v == by_particle));
    CHECK((sampler.fill(v, each.cycled()), v == in_turn));
    CHECK((sampler.fill_each(v, normal, sn::repeat_each(3), means, 0), v == by_particle));
    CHECK((sampler.fill_each(v, normal, sn::method::polar, sn::cycled(), means, 0), v == in_turn));
    sampler.fill_each(twice, normal, sn::repeat_each(3).cycled(), means, 0);
    CHECK(std::equal(by_particle.begin(), by_particle.end(), twice.begin() + 12));
}

// C++17 deduces the type, as it does for the standard's.
static_assert(std::is_same_v<decltype(sn::normal_distribution(0.0f, 1.0f)), sn::normal_distribution<float>>);
static_assert(std::is_same_v<decltype(sn::ziggurat_distribution(1.0)), sn::ziggurat_distribution<double>>);
static_assert(std::is_same_v<decltype(sn::normal_distribution()), sn::normal_distribution<double>>);

// Code that was written for std::mt19937_64.
template <class Engine>
static void as_an_engine() {
    Engine first = {}, second(Engine::default_seed);
    CHECK(first == second && first() == second());
    const int value = 7;
    first.seed(value);
    CHECK(first == Engine(value) && first != second);
    first.seed();
    CHECK(first == Engine());
    std::seed_seq sequence{1, 2, 3}, other{1, 2, 4};
    first.seed(sequence);
    CHECK(first == Engine(sequence) && first != Engine(other));

    for (const unsigned long long n : {0u, 1u, 256u, 257u, 5000u}) {
        Engine stepped(first);
        for (unsigned long long i = 0; i < n; i++) stepped();
        first.discard(n);
        CHECK(first == stepped && first() == stepped());
    }
    std::stringstream text;
    std::wstringstream wide;
    int after = 0;
    text << std::hex << first << ' ' << 5;
    CHECK(text >> second >> after && second == first && after == 5);
    second();
    CHECK(wide << second && wide >> first && first == second);
    CHECK(!(std::istringstream("12 x") >> first));
    std::independent_bits_engine<Engine, 20, std::uint32_t> adapted(sequence);
    CHECK(adapted() < 1u << 20);
}

static void a_bad_state_changes_nothing() {
    sn::sampler sampler(1);
    std::ostringstream text;
    text << sn::sampler(2);
    CHECK(!(std::istringstream(text.str().substr(2)) >> sampler) && sampler == sn::sampler(1));
    sn::normal_distribution<> normal;
    CHECK(!(std::istringstream("0 -1") >> normal) && normal.stddev() == 1);
}

static struct at_exit {
    ~at_exit() { CHECK(throws(SIMD_NORMAL_BAD_PARAMETER, "rate", [] { sn::distribution<>::exponential(-1); })); }
} destroyed_last;

int main() {
    draws_and_added_noise_are_a_fill<float>();
    draws_and_added_noise_are_a_fill<double>();
    draws_move_their_source_on();
    the_source_of_draws_moves_alike_on_every_back_end();
    one_particle_has_its_neighbours();
    parameters_repeat_only_if_asked();
    as_an_engine<std::mt19937_64>();
    as_an_engine<sn::sampler>();
    a_bad_state_changes_nothing();
    pinned_values();
    every_distribution_splits_skips_and_resumes<float>();
    every_distribution_splits_skips_and_resumes<double>();
    refusals();
    as_the_standard_has_it<std::normal_distribution<>>(sn::sampler(1));
    as_the_standard_has_it<sn::normal_distribution<>>(sn::sampler(1));
    as_the_standard_has_it<sn::normal_distribution<float>>(std::mt19937(1));
    as_the_standard_has_it<sn::normal_distribution<>>(std::minstd_rand(1));
    as_the_standard_has_it<sn::ziggurat_distribution<>>(std::mt19937_64(1));
    as_the_standard_has_it<sn::ziggurat_distribution<float>>(std::minstd_rand(1));

    sn::sampler one(3), many(3), fresh = sn::sampler::from_os();
    std::vector<double> filled(50), single(50);
    many.fill_normal(filled, 1, 2);
    std::generate(single.begin(), single.end(), [&] { return sn::normal_distribution<>(1, 2)(one); });
    CHECK(filled == single);
    std::shuffle(single.begin(), single.end(), one);
    CHECK(filled != single && std::is_permutation(filled.begin(), filled.end(), single.begin()));
    CHECK(fresh != sn::sampler::from_os() && sn::sampler::from_seed({}) == sn::sampler(0));
}
