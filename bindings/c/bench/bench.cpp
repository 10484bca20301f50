// Times the C and C++ interfaces beside Rust, libstdc++, Boost, GSL, oneMKL and Random123.
// `run` builds it. Contenders take turns, and the best round of each counts.

#include <Random123/philox.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>
#include <mkl_vsl.h>

#include <Random123/boxmuller.hpp>
#include <Random123/uniform.hpp>
#include <algorithm>
#include <boost/random/normal_distribution.hpp>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <functional>
#include <numeric>
#include <simd_normal.hpp>

// From extras/peers.
extern "C" double time_fill_normal(bool is_double, std::size_t len);
extern "C" void rust_gibbs(bool is_double, bool chain, void *out, const void *rows, std::size_t len);
extern "C" void print_cpu();

constexpr int LEN = 4096, STEP = 3000, ROWS = 100000;
volatile double MU = 1, SIGMA = 2;

using Clock = std::chrono::steady_clock;
/// A contender's name, and a round of it in nanoseconds a sample. A name in stars is the baseline
/// of the rows below it.
using Row = std::pair<const char *, std::function<double()>>;

template <class T, int N = LEN, class Fill>
static std::function<double()> timed(Fill fill) {
    return [fill]() mutable {
        alignas(64) static T buf[N];
        fill(buf);
        const auto began = Clock::now();
        for (int call = 0; call < 8; call++) {
            fill(buf);
            asm volatile("" : : "r"(buf) : "memory");
        }
        return std::chrono::duration<double, std::nano>(Clock::now() - began).count() / 8 / N;
    };
}

/// xoshiro256++ (Blackman and Vigna), for Boost's ziggurat.
struct xoshiro {
    using result_type = std::uint64_t;
    static constexpr result_type min() { return 0; }
    static constexpr result_type max() { return UINT64_MAX; }
    static result_type turned(result_type x, int by) { return x << by | x >> (64 - by); }
    result_type operator()() {
        const result_type word = turned(a + d, 23) + a, shifted = b << 17;
        c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted, d = turned(d, 45);
        // Or GCC pairs the words in vectors, whose loads wait for their stores.
        asm("" : "+r"(a), "+r"(b), "+r"(c), "+r"(d));
        return word;
    }
    result_type a = 0x9e3779b97f4a7c15, b = 2, c = 3, d = 4;
};

/// A Langevin step, with a standard normal from `next` for each element.
template <class T, class Next>
static std::function<double()> langevin(Next next) {
    return timed<T, STEP>([next, s = std::vector<T>(STEP, T(SIGMA))](T *x) mutable {
        for (int i = 0; i < STEP; i++) x[i] += s[i] * next();
    });
}

/// A recurrence, which is fast only if its sum stays in a register.
template <class T, class Next>
static std::function<double()> path(Next next) {
    return timed<T, STEP>([next, s = T(SIGMA)](T *out) mutable {
        T v = 0;
        for (int i = 0; i < STEP; i++) out[i] = v += s * next();
    });
}

/// A time step's noise for particles with shuffled ids.
template <class T, class Fill>
static std::function<double()> keyed(Fill fill) {
    std::vector<std::uint64_t> ids(STEP / 3);
    std::iota(ids.begin(), ids.end(), 0);
    std::shuffle(ids.begin(), ids.end(), std::mt19937(1));
    return timed<T, STEP>([fill, ids, step = std::uint32_t{0}](T *out) mutable { fill(step++, ids.data(), out); });
}

/// The means of a probit model, then its lower bounds, and then its upper ones.
template <class T>
static const T *probit() {
    static std::vector<T> all(3 * ROWS);
    simd_normal::sampler sampler(2);
    for (int i = 0; i < ROWS; i++) {
        all[i] = sampler.normal<T>();
        const bool yes = sampler.normal<T>(all[i]) > 0;
        all[ROWS + i] = yes ? 0 : -INFINITY, all[2 * ROWS + i] = yes ? INFINITY : 0;
    }
    return all.data();
}

/// Truncated normals from `next`, where each mean waits for the last draw.
template <class T, class Next>
static std::function<double()> chain(Next next) {
    return timed<T, ROWS>([next, all = probit<T>(), sigma = T(MU)](T *out) mutable {
        T last = 0;
        for (int i = 0; i < ROWS; i++) out[i] = last = next(all[i] + T(0.01) * last, sigma, all[ROWS + i], all[2 * ROWS + i]);
    });
}

template <class T>
static std::function<double()> in_rust(bool is_chain) {
    return timed<T, ROWS>([=, all = probit<T>()](T *out) { rust_gibbs(std::is_same_v<T, double>, is_chain, out, all, ROWS); });
}

/// Gammas from `next`, each with its own shape.
template <class T, class Next>
static std::function<double()> gammas(Next next) {
    std::vector<T> shapes(LEN);
    simd_normal::sampler(2).fill(shapes, simd_normal::distribution<T>::uniform(1, 20));
    return timed<T>([next, shapes, scale = T(SIGMA)](T *out) mutable {
        for (int i = 0; i < LEN; i++) out[i] = next(shapes[i], scale);
    });
}

/// Philox4x32-10, with as many bits for each value as its type takes.
template <class T, bool NORMAL>
static void random123(std::uint32_t step, const std::uint64_t *ids, T *out) {
    using Word = std::conditional_t<sizeof(T) == 4, std::uint32_t, std::uint64_t>;
    for (int i = 0; i < STEP / 3; i++, out += 3) {
        Word words[4];
        for (std::uint32_t block = 0; block < sizeof words / 16; block++) {
            const auto bits = r123::Philox4x32()({{std::uint32_t(ids[i]), std::uint32_t(ids[i] >> 32), step, block}}, {{42, 0}});
            std::memcpy(words + 2 * block, bits.data(), 16);
        }
        if constexpr (NORMAL) {
            const auto first = r123::boxmuller(words[0], words[1]), second = r123::boxmuller(words[2], words[3]);
            out[0] = first.x, out[1] = first.y, out[2] = second.x;
        } else {
            for (int j = 0; j < 3; j++) out[j] = r123::uneg11<T>(words[j]);
        }
    }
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
    const sn::normal_distribution<T> ours;
    const sn::ziggurat_distribution<T> layers;
    std::normal_distribution<T> standard;
    boost::random::normal_distribution<T> boosts;
    xoshiro fastest;
    sn::draws<T> z(sn::sampler(1), sn::distribution<T>::normal(0, 1, sn::method::ziggurat));
    gsl_rng *gsl = gsl_rng_alloc(gsl_rng_taus2);
    sn::sampler sampler(1);
    std::mt19937_64 twister(1);
    return {
        {"*Langevin: `std::normal_distribution` on `mt19937_64`*", langevin<T>([=]() mutable { return standard(twister); })},
        {"Rust, `fill_normal`", [] { return time_fill_normal(std::is_same_v<T, double>, LEN); }},
        {"C, `fill_normal`", timed<T>([=](T(&buf)[LEN]) mutable { sampler.fill_normal(buf, mu, sigma); })},
        {"C, ziggurat", timed<T>([=](T(&buf)[LEN]) mutable { sampler.fill(buf, ziggurat); })},
        {"oneMKL", mkl<T>(LEN, mu, sigma)},
        {"Langevin: `normal_distribution` on `mt19937_64`", langevin<T>([=]() mutable { return ours(twister); })},
        {"`ziggurat_distribution` on `mt19937_64`", langevin<T>([=]() mutable { return layers(twister); })},
        {"Boost's ziggurat on `mt19937_64`", langevin<T>([=]() mutable { return boosts(twister); })},
        {"`std::normal_distribution` on a `sampler`", langevin<T>([=]() mutable { return standard(sampler); })},
        {"`normal_distribution` on a `sampler`", langevin<T>([=]() mutable { return ours(sampler); })},
        {"`draws`, by the ziggurat", langevin<T>(z)},
        {"Boost's ziggurat on xoshiro256++", langevin<T>([=]() mutable { return boosts(fastest); })},
        {"`ziggurat_distribution` on xoshiro256++", langevin<T>([=]() mutable { return layers(fastest); })},
        {"GSL's ziggurat", langevin<T>([=] { return static_cast<T>(gsl_ran_gaussian_ziggurat(gsl, 1)); })},
        {"a path, by `draws`", path<T>(z)},
        {"a path, by Boost", path<T>([=]() mutable { return boosts(fastest); })},
        {"keys, 3 normals an id: `children`", keyed<T>([](std::uint32_t step, const std::uint64_t *ids, T *out) {
             const simd_normal_key now = simd_normal_key_child(simd_normal_key_new(42), step);
             sn::detail::call<T>(simd_normal_key_children_fill_normal_f32, simd_normal_key_children_fill_normal_f64, now, ids,
                                 std::size_t{STEP / 3}, out, std::size_t{STEP}, T(0), T(1));
         })},
        {"a `child` at a time", keyed<T>([](std::uint32_t step, const std::uint64_t *ids, T *out) {
             const sn::key now = sn::key(42).child(step);
             for (int i = 0; i < STEP / 3; i++) now.child(ids[i]).fill_normal(out + 3 * i, 3);
         })},
        {"Random123's Philox, with its Box–Muller", keyed<T>(random123<T, true>)},
        {"Random123's Philox, uniforms alone", keyed<T>(random123<T, false>)},
        {"*`std::gamma_distribution` on `mt19937_64`, shape 2.5*",
         timed<T>([=, gamma = std::gamma_distribution<T>(T(2.5), sigma)](T(&buf)[LEN]) mutable {
             for (T &x : buf) x = gamma(twister);
         })},
        {"a fill of `gamma`", timed<T>([=, gamma = sn::distribution<T>::gamma(T(2.5), sigma)](T(&buf)[LEN]) mutable { sampler.fill(buf, gamma); })},
        {"*the same with new parameters, shapes 1 to 20*",
         gammas<T>([=](T shape, T scale) mutable { return std::gamma_distribution<T>(shape, scale)(twister); })},
        {"`sampler.gamma`", gammas<T>([=](T shape, T scale) mutable { return sampler.gamma<T>(shape, scale); })},
        {"*a truncated chain, by `erfc` and GSL's quantile*", chain<T>([=](double mean, double deviation, double low, double high) mutable {
             const auto below = [&](double x) { return std::erfc((mean - x) / deviation * M_SQRT1_2) / 2; };
             const double first = below(low), u = (static_cast<double>(fastest() >> 12) + 0.5) * 0x1p-52;
             return static_cast<T>(mean + deviation * gsl_cdf_ugaussian_Pinv(first + u * (below(high) - first)));
         })},
        {"in Rust, on xoshiro256++", in_rust<T>(true)},
        {"`sampler.truncated_normal`", chain<T>([=](T mean, T deviation, T low, T high) mutable {
             return sampler.truncated_normal<T>(mean, deviation, low, high);
         })},
        {"*a probit sweep of 100,000 in Rust*", in_rust<T>(false)},
        {"`fill_each`", timed<T, ROWS>([=, all = probit<T>()](T(&buf)[ROWS]) mutable {
             const auto row = [&](int at) { return sn::range_of(all + at * ROWS, ROWS); };
             sampler.fill_each(buf, sn::family::truncated_by_rejection, row(0), 1, row(1), row(2));
         })},
    };
}

int main() {
    const std::vector<Row> all[] = {rows<float>(), rows<double>()};
    std::vector<std::array<double, 2>> best(all[0].size(), {1e9, 1e9});
    for (const auto end = Clock::now() + std::chrono::seconds(20); Clock::now() < end;) {
        for (std::size_t row = 0; row < best.size(); row++) {
            for (int type : {0, 1}) best[row][type] = std::min(best[row][type], all[type][row].second());
        }
    }
    print_cpu();
    std::puts("| Sampler | float ns | speed-up | double ns | speed-up |\n| --- | ---: | ---: | ---: | ---: |");
    for (std::size_t row = 0, standard = 0; row < best.size(); row++) {
        if (all[0][row].first[0] == '*') standard = row;
        std::printf("| %s |", all[0][row].first);
        for (int type : {0, 1}) std::printf(" %.2f | %.2f× |", best[row][type], best[standard][type] / best[row][type]);
        std::puts("");
    }
}
