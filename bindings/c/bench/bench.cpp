// Times the C and C++ interfaces beside Rust, libstdc++, GSL and oneMKL. `run` builds it.
// Contenders take turns, and the best round of each counts.

#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>
#include <mkl_vsl.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <functional>
#include <simd_normal.hpp>

// From extras/peers.
extern "C" double time_fill_normal(bool is_double, std::size_t len);
extern "C" void print_cpu();

constexpr int LEN = 4096;
volatile double MU = 1, SIGMA = 2;

using Clock = std::chrono::steady_clock;
/// A contender's name, and a round of it in nanoseconds a sample.
using Row = std::pair<const char *, std::function<double()>>;

template <class T, class Fill>
static std::function<double()> timed(Fill fill) {
    return [fill]() mutable {
        alignas(64) static T buf[LEN];
        fill(buf);
        const auto began = Clock::now();
        for (int call = 0; call < 8; call++) {
            fill(buf);
            asm volatile("" : : "r"(buf) : "memory");
        }
        return std::chrono::duration<double, std::nano>(Clock::now() - began).count() / 8 / LEN;
    };
}

template <class T, class Next>
static std::function<double()> one_by_one(Next next) {
    return timed<T>([next](T(&buf)[LEN]) mutable { std::generate(buf, buf + LEN, std::ref(next)); });
}

/// The best of oneMKL's fastest generators and methods, with `len` values a call.
template <class T>
static std::function<double()> mkl(int len, T mu, T sigma) {
    std::vector<std::function<double()>> rounds;
    for (int generator : {VSL_BRNG_SFMT19937, VSL_BRNG_ARS5, VSL_BRNG_MCG59}) {
        for (int method : {VSL_RNG_METHOD_GAUSSIAN_ICDF, VSL_RNG_METHOD_GAUSSIAN_BOXMULLER2}) {
            VSLStreamStatePtr stream;
            if (vslNewStream(&stream, generator, 1) != VSL_STATUS_OK) throw std::runtime_error("vslNewStream failed");
            rounds.push_back(timed<T>([=](T *buf) {
                for (T *at = buf; at < buf + LEN; at += len) {
                    if constexpr (std::is_same_v<T, float>) {
                        vsRngGaussian(method, stream, len, at, mu, sigma);
                    } else {
                        vdRngGaussian(method, stream, len, at, mu, sigma);
                    }
                }
            }));
        }
    }
    return [rounds] {
        double best = 1e9;
        for (const auto &round : rounds) best = std::min(best, round());
        return best;
    };
}

template <class T>
static std::vector<Row> rows() {
    namespace sn = simd_normal;
    const T mu = static_cast<T>(MU), sigma = static_cast<T>(SIGMA);
    const auto ziggurat = sn::distribution<T>::normal(mu, sigma, sn::method::ziggurat);
    const sn::normal_distribution<T> ours(mu, sigma);
    std::normal_distribution<T> standard(mu, sigma);
    gsl_rng *gsl = gsl_rng_alloc(gsl_rng_taus2);
    sn::sampler sampler(1);
    std::mt19937_64 twister(1);
    return {
        {"Rust, `fill_normal`", [] { return time_fill_normal(std::is_same_v<T, double>, LEN); }},
        {"C, `fill_normal`", timed<T>([=](T(&buf)[LEN]) mutable { sampler.fill_normal(buf, mu, sigma); })},
        {"C, ziggurat", timed<T>([=](T(&buf)[LEN]) mutable { sampler.fill(buf, ziggurat); })},
        {"oneMKL", mkl<T>(LEN, mu, sigma)},
        {"one at a time: ours", one_by_one<T>([=]() mutable { return ours(sampler); })},
        {"one at a time: ours on `mt19937_64`", one_by_one<T>([=]() mutable { return ours(twister); })},
        {"one at a time: `std::normal_distribution`", one_by_one<T>([=]() mutable { return standard(twister); })},
        {"one at a time: GSL's ziggurat", one_by_one<T>([=] { return static_cast<T>(mu + gsl_ran_gaussian_ziggurat(gsl, sigma)); })},
        {"one at a time: oneMKL", mkl<T>(1, mu, sigma)},
    };
}

int main() {
    const std::vector<Row> all[] = {rows<float>(), rows<double>()};
    std::vector<std::array<double, 2>> best(all[0].size(), {1e9, 1e9});
    for (const auto end = Clock::now() + std::chrono::seconds(10); Clock::now() < end;) {
        for (std::size_t row = 0; row < best.size(); row++) {
            for (int type : {0, 1}) best[row][type] = std::min(best[row][type], all[type][row].second());
        }
    }
    print_cpu();
    std::puts("| Sampler | float ns | double ns |\n| --- | ---: | ---: |");
    for (std::size_t row = 0; row < best.size(); row++) {
        std::printf("| %s | %.3f | %.3f |\n", all[0][row].first, best[row][0], best[row][1]);
    }
}
