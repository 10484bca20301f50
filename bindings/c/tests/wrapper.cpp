// The C++ header: the pinned values, ownership, exceptions, and the standard's requirements.

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>
#include <simd_normal.hpp>
#include <sstream>

#include "check.h"

namespace sn = simd_normal;

template <class Action>
static bool throws(simd_normal_status status, const char *words, Action action) {
    try {
        action();
    } catch (const sn::error &error) {
        return error.status() == status && std::strstr(error.what(), words);
    }
    return false;
}

static void pinned_values() {
    sn::sampler doubles(42);
    doubles.set_backend(sn::backend::scalar);
    sn::sampler singles = doubles, ziggurat = doubles;
    CHECK(singles.get_backend() == sn::backend::scalar && sn::is_fused(singles.get_backend()));
    std::vector<double> vector(2);
    std::array<float, 2> array{};
    double plain[2];
    doubles.fill_normal(vector, 10, 2);
    singles.fill_normal(array, 10, 2);
    ziggurat.fill(plain, sn::distribution<>::normal(10, 2, sn::method::ziggurat));
    CHECK(vector[0] == 9.504118141431922 && vector[1] == 9.545758686197246);
    CHECK(array[0] == 13.009575f && array[1] == 9.504118f);
    CHECK(plain[0] == 11.165539494240221 && plain[1] == 12.528005356709562);
}

template <class T>
static void every_distribution_splits_skips_and_resumes() {
    using D = sn::distribution<T>;
    for (const D &each : {D::normal(), D::log_normal(0, 1), D::truncated_normal(0, 1, 2, 3), D::uniform(0, 1), D::exponential(2),
                          D::multivariate({0, 5}, {2, 1, 1, 2}), D::from_cholesky({0, 5}, {2, 0, 1, 2})}) {
        sn::sampler whole = sn::sampler::stream(1, 2), part = whole;
        std::vector<T> all(100 * each.dimension()), last(each.dimension());
        whole.par_fill(all, each);
        part.skip(99, each);
        part = sn::sampler::from_bytes(part.to_bytes());
        CHECK(part != whole);
        part.fill(last, each);
        CHECK(part == whole && std::equal(last.rbegin(), last.rend(), all.rbegin()));
    }
}

static void refusals() {
    sn::sampler sampler(1);
    std::vector<double> buf(3);
    const auto pair = sn::distribution<>::multivariate({0, 0}, {1, 0, 0, 1});
    CHECK(throws(SIMD_NORMAL_BAD_PARAMETER, "but is -1.0", [&] { sampler.fill_normal(buf, 0, -1); }));
    CHECK(throws(SIMD_NORMAL_BAD_PARAMETER, "sigma", [&] { sampler.par_fill_normal(buf, 0, -1); }));
    CHECK(throws(SIMD_NORMAL_BAD_PARAMETER, "mu", [&] { sn::fill_normal(buf, NAN); }));
    CHECK(throws(SIMD_NORMAL_BAD_PARAMETER, "sigma", [] { sn::normal_distribution<float>(0, -1); }));
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "dimension 2", [&] { sampler.fill(buf, pair); }));
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "has 3 entries", [] { sn::distribution<>::multivariate({0, 0}, {1, 0, 1}); }));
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

int main() {
    pinned_values();
    every_distribution_splits_skips_and_resumes<float>();
    every_distribution_splits_skips_and_resumes<double>();
    refusals();
    as_the_standard_has_it<std::normal_distribution<>>(sn::sampler(1));
    as_the_standard_has_it<sn::normal_distribution<>>(sn::sampler(1));
    as_the_standard_has_it<sn::normal_distribution<float>>(std::mt19937(1));
    as_the_standard_has_it<sn::normal_distribution<>>(std::minstd_rand(1));

    sn::sampler one(3), many(3), fresh = sn::sampler::from_os();
    std::vector<double> filled(50), single(50);
    many.fill_normal(filled, 1, 2);
    std::generate(single.begin(), single.end(), [&] { return sn::normal_distribution<>(1, 2)(one); });
    CHECK(filled == single);
    std::shuffle(single.begin(), single.end(), one);
    CHECK(filled != single && std::is_permutation(filled.begin(), filled.end(), single.begin()));
    CHECK(fresh != sn::sampler::from_os() && sn::sampler::from_seed({}) == sn::sampler(0));
}
