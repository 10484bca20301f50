// simd-normal for C++17: owning types and exceptions over simd_normal.h.
// A call that throws leaves its buffer and its sampler as they were.

#ifndef SIMD_NORMAL_HPP
#define SIMD_NORMAL_HPP

#include <array>
#include <cstddef>
#include <cstdint>
#include <istream>
#include <iterator>
#include <limits>
#include <memory>
#include <ostream>
#include <random>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "simd_normal.h"

namespace simd_normal {

/// Why a call was refused. `what()` names the argument and its value.
class error : public std::runtime_error {
public:
    error(simd_normal_status status, const std::string &message)
        : std::runtime_error(message), status_(status) {}
    simd_normal_status status() const noexcept { return status_; }

private:
    simd_normal_status status_;
};

enum class method : int {
    box_muller = SIMD_NORMAL_BOX_MULLER,
    polar = SIMD_NORMAL_POLAR,
    inverse_cdf = SIMD_NORMAL_INVERSE_CDF,
    ziggurat = SIMD_NORMAL_ZIGGURAT,
};

enum class backend : int {
    avx512 = SIMD_NORMAL_AVX512,
    avx2 = SIMD_NORMAL_AVX2,
    portable = SIMD_NORMAL_PORTABLE,
    scalar = SIMD_NORMAL_SCALAR,
};

inline bool is_available(backend each) noexcept { return simd_normal_backend_is_available(static_cast<int>(each)); }
inline bool is_fused(backend each) noexcept { return simd_normal_backend_is_fused(static_cast<int>(each)); }
inline const char *name(backend each) noexcept { return simd_normal_backend_name(static_cast<int>(each)); }
inline const char *version() noexcept { return simd_normal_version(); }

namespace detail {

inline void check(int status) {
    if (status != SIMD_NORMAL_OK) throw error(static_cast<simd_normal_status>(status), simd_normal_last_error());
}

/// Calls the C function for `T`, and throws if it fails.
template <class T, class Single, class Double, class... Arguments>
void call([[maybe_unused]] Single for_float, [[maybe_unused]] Double for_double, Arguments... arguments) {
    static_assert(std::is_same_v<T, float> || std::is_same_v<T, double>, "samples are float or double, and not const");
    if constexpr (std::is_same_v<T, float>) {
        check(for_float(arguments...));
    } else {
        check(for_double(arguments...));
    }
}

/// The elements of a contiguous range.
template <class Range>
using element = std::remove_pointer_t<decltype(std::data(std::declval<Range &>()))>;

template <class Range>
std::size_t length(const Range &range) {
    return static_cast<std::size_t>(std::size(range));
}

}  // namespace detail

/// A distribution of float or double, for `sampler::fill`. It is made once; copies and
/// threads share it.
template <class T = double>
class distribution {
public:
    static distribution normal(T mu = 0, T sigma = 1, method how = method::box_muller) {
        return make(simd_normal_normal_new_f32, simd_normal_normal_new_f64, mu, sigma, static_cast<int>(how));
    }
    static distribution log_normal(T mu, T sigma) {
        return make(simd_normal_log_normal_new_f32, simd_normal_log_normal_new_f64, mu, sigma);
    }
    static distribution truncated_normal(T mu, T sigma, T low, T high) {
        return make(simd_normal_truncated_normal_new_f32, simd_normal_truncated_normal_new_f64, mu, sigma, low, high);
    }
    static distribution uniform(T low, T high) {
        return make(simd_normal_uniform_new_f32, simd_normal_uniform_new_f64, low, high);
    }
    static distribution exponential(T rate) {
        return make(simd_normal_exponential_new_f32, simd_normal_exponential_new_f64, rate);
    }
    /// Both are contiguous ranges. Each correlation may be off by `tolerance`.
    template <class Mean = std::vector<T>, class Matrix = std::vector<T>>
    static distribution multivariate(const Mean &mean, const Matrix &covariance, T tolerance = 0) {
        return make(simd_normal_multivariate_new_f32, simd_normal_multivariate_new_f64, std::data(mean),
                    std::data(covariance), side(mean, "covariance", covariance), tolerance);
    }
    /// `lower` is row-major, and zero above its diagonal.
    template <class Mean = std::vector<T>, class Matrix = std::vector<T>>
    static distribution from_cholesky(const Mean &mean, const Matrix &lower) {
        return make(simd_normal_multivariate_from_cholesky_f32, simd_normal_multivariate_from_cholesky_f64,
                    std::data(mean), std::data(lower), side(mean, "lower", lower));
    }

    /// The elements in one sample.
    std::size_t dimension() const {
        std::size_t result = 0;
        detail::check(simd_normal_distribution_dimension(get(), &result));
        return result;
    }
    const simd_normal_distribution *get() const noexcept { return handle_.get(); }

private:
    explicit distribution(simd_normal_distribution *handle) : handle_(handle, simd_normal_distribution_free) {}

    template <class Single, class Double, class... Arguments>
    static distribution make(Single for_float, Double for_double, Arguments... arguments) {
        simd_normal_distribution *handle = nullptr;
        detail::call<T>(for_float, for_double, arguments..., &handle);
        return distribution(handle);
    }

    template <class Mean, class Matrix>
    static std::size_t side(const Mean &mean, const std::string &matrix_name, const Matrix &matrix) {
        const std::size_t n = detail::length(mean), entries = detail::length(matrix);
        if (n != 0 && (entries % n != 0 || entries / n != n)) {
            throw error(SIMD_NORMAL_BAD_LENGTH, "wrong shape: mean has length " + std::to_string(n) + ", but " +
                                                    matrix_name + " has " + std::to_string(entries) + " entries");
        }
        return n;
    }

    std::shared_ptr<simd_normal_distribution> handle_;
};

/// A reproducible source of samples, and a UniformRandomBitGenerator. A copy repeats the
/// original's values; use `stream` for independent ones. Fills take any contiguous range
/// of float or double.
class sampler {
public:
    using result_type = std::uint64_t;

    explicit sampler(std::uint64_t seed = 0) : handle_(simd_normal_new(seed)) {}
    /// Stream number `id` of `seed`: one for each path, task or rank.
    static sampler stream(std::uint64_t seed, std::uint64_t id) { return {adopt{}, simd_normal_stream(seed, id)}; }
    static sampler from_seed(const std::array<std::uint8_t, 32> &seed) { return make(simd_normal_from_seed, seed.data()); }
    static sampler from_os() { return make(simd_normal_from_os); }
    /// Opens a checkpoint, from any contiguous range of bytes or characters.
    template <class Bytes>
    static sampler from_bytes(const Bytes &bytes) {
        static_assert(sizeof(*std::data(bytes)) == 1, "a checkpoint is bytes");
        return make(simd_normal_from_bytes, reinterpret_cast<const std::uint8_t *>(std::data(bytes)), detail::length(bytes));
    }

    sampler(const sampler &other) : sampler(make(simd_normal_clone, other.get())) {}
    sampler(sampler &&) noexcept = default;
    sampler &operator=(const sampler &other) { return *this = sampler(other); }
    sampler &operator=(sampler &&) noexcept = default;

    static constexpr result_type(min)() noexcept { return 0; }
    static constexpr result_type(max)() noexcept { return UINT64_MAX; }
    result_type operator()() {
        result_type word = 0;
        detail::check(simd_normal_next_u64(get(), &word));
        return word;
    }

    /// The value that `fill_normal` would write next.
    template <class T = double>
    T normal(std::common_type_t<T> mu = 0, std::common_type_t<T> sigma = 1) {
        T value = 0;
        detail::call<T>(simd_normal_normal_f32, simd_normal_normal_f64, get(), mu, sigma, &value);
        return value;
    }
    template <class Range, class T = detail::element<Range>>
    void fill_normal(Range &&buf, std::common_type_t<T> mu = 0, std::common_type_t<T> sigma = 1) {
        detail::call<T>(simd_normal_fill_normal_f32, simd_normal_fill_normal_f64, get(), std::data(buf), detail::length(buf), mu, sigma);
    }
    template <class Range>
    void fill(Range &&buf, const distribution<detail::element<Range>> &from) {
        detail::call<detail::element<Range>>(simd_normal_fill_f32, simd_normal_fill_f64, get(), std::data(buf), detail::length(buf), from.get());
    }
    /// `fill_normal` on every core, with the same values.
    template <class Range, class T = detail::element<Range>>
    void par_fill_normal(Range &&buf, std::common_type_t<T> mu = 0, std::common_type_t<T> sigma = 1) {
        par_fill(buf, distribution<T>::normal(mu, sigma));
    }
    /// `fill` on every core, with the same values.
    template <class Range>
    void par_fill(Range &&buf, const distribution<detail::element<Range>> &from) {
        detail::call<detail::element<Range>>(simd_normal_par_fill_f32, simd_normal_par_fill_f64, get(), std::data(buf), detail::length(buf), from.get());
    }
    /// Moves on as if `n` samples had been drawn.
    template <class T>
    void skip(std::uint64_t n, const distribution<T> &from) {
        detail::check(simd_normal_skip(get(), n, from.get()));
    }

    std::vector<std::uint8_t> to_bytes() const {
        std::size_t size = 0;
        detail::check(simd_normal_checkpoint_size(get(), &size));
        std::vector<std::uint8_t> bytes(size);
        detail::check(simd_normal_to_bytes(get(), bytes.data(), size));
        return bytes;
    }
    backend get_backend() const {
        int result = 0;
        detail::check(simd_normal_get_backend(get(), &result));
        return static_cast<backend>(result);
    }
    void set_backend(backend wanted) { detail::check(simd_normal_set_backend(get(), static_cast<int>(wanted))); }

    /// The C handle, which this still owns. Null after a move, when other calls throw.
    simd_normal_sampler *get() noexcept { return handle_.get(); }
    const simd_normal_sampler *get() const noexcept { return handle_.get(); }

    friend bool operator==(const sampler &a, const sampler &b) { return a.to_bytes() == b.to_bytes(); }
    friend bool operator!=(const sampler &a, const sampler &b) { return !(a == b); }

private:
    struct adopt {};
    struct deleter {
        void operator()(simd_normal_sampler *handle) const noexcept { simd_normal_free(handle); }
    };

    sampler(adopt, simd_normal_sampler *handle) : handle_(handle) {}

    template <class Function, class... Arguments>
    static sampler make(Function function, Arguments... arguments) {
        simd_normal_sampler *handle = nullptr;
        detail::check(function(arguments..., &handle));
        return {adopt{}, handle};
    }

    std::unique_ptr<simd_normal_sampler, deleter> handle_;
};

/// Normal samples that cannot be repeated, from a sampler for each thread.
template <class Range, class T = detail::element<Range>>
void fill_normal(Range &&buf, std::common_type_t<T> mu = 0, std::common_type_t<T> sigma = 1) {
    detail::call<T>(simd_normal_fill_unseeded_f32, simd_normal_fill_unseeded_f64, std::data(buf), detail::length(buf), mu, sigma);
}

/// Replaces each probability with its standard normal quantile.
template <class Range>
void normal_quantile(Range &&buf) {
    detail::call<detail::element<Range>>(simd_normal_quantile_f32, simd_normal_quantile_f64, std::data(buf), detail::length(buf));
}

/// A substitute for `std::normal_distribution`: a RandomNumberDistribution with no state.
///
/// On a `sampler` it gives the values of `fill_normal`. On any other generator it takes 64
/// bits a sample through the quantile, which is slower.
template <class T = double>
class normal_distribution {
public:
    using result_type = T;

    class param_type {
    public:
        using distribution_type = normal_distribution;

        param_type() = default;
        /// Throws if the crate refuses them. A `stddev` of 0 is allowed.
        explicit param_type(T mean, T stddev = 1) : mean_(mean), stddev_(stddev) {
            // Only what is out of the ordinary is worth a call.
            constexpr T large = (std::numeric_limits<T>::max)() / 16;
            if (!(-large <= mean && mean <= large && 0 <= stddev && stddev <= large)) distribution<T>::normal(mean, stddev);
        }
        T mean() const noexcept { return mean_; }
        T stddev() const noexcept { return stddev_; }
        friend bool operator==(const param_type &a, const param_type &b) noexcept {
            return a.mean_ == b.mean_ && a.stddev_ == b.stddev_;
        }
        friend bool operator!=(const param_type &a, const param_type &b) noexcept { return !(a == b); }

    private:
        T mean_ = 0, stddev_ = 1;
    };

    normal_distribution() = default;
    explicit normal_distribution(T mean, T stddev = 1) : param_(mean, stddev) {}
    explicit normal_distribution(const param_type &given) : param_(given) {}

    template <class Generator>
    T operator()(Generator &generator) const {
        return (*this)(generator, param_);
    }
    template <class Generator>
    T operator()(Generator &generator, const param_type &given) const {
        if constexpr (std::is_base_of_v<sampler, Generator>) {
            return generator.template normal<T>(given.mean(), given.stddev());
        } else {
            // One bit is the sign, and the others the chance of a lower sample.
            const std::uint64_t word = std::uniform_int_distribution<std::uint64_t>()(generator);
            double z[] = {(static_cast<double>(word >> 1) + 0.5) * 0x1p-64};
            normal_quantile(z);
            return static_cast<T>(word & 1 ? -z[0] : z[0]) * given.stddev() + given.mean();
        }
    }

    void reset() noexcept {}
    T mean() const noexcept { return param_.mean(); }
    T stddev() const noexcept { return param_.stddev(); }
    param_type param() const noexcept { return param_; }
    void param(const param_type &given) noexcept { param_ = given; }
    T(min)() const noexcept { return std::numeric_limits<T>::lowest(); }
    T(max)() const noexcept { return (std::numeric_limits<T>::max)(); }

    friend bool operator==(const normal_distribution &a, const normal_distribution &b) noexcept { return a.param_ == b.param_; }
    friend bool operator!=(const normal_distribution &a, const normal_distribution &b) noexcept { return !(a == b); }

    template <class Char, class Traits>
    friend std::basic_ostream<Char, Traits> &operator<<(std::basic_ostream<Char, Traits> &out, const normal_distribution &from) {
        const auto flags = out.flags(std::ios_base::scientific);
        const auto precision = out.precision(std::numeric_limits<T>::max_digits10);
        out.width(0);
        out << from.mean() << out.widen(' ') << from.stddev();
        out.flags(flags);
        out.precision(precision);
        return out;
    }
    template <class Char, class Traits>
    friend std::basic_istream<Char, Traits> &operator>>(std::basic_istream<Char, Traits> &in, normal_distribution &to) {
        T mu = 0, sigma = 0;
        if (in >> std::ws >> mu >> std::ws >> sigma) {
            try {
                to.param(param_type(mu, sigma));
            } catch (const error &) {
                in.setstate(std::ios_base::failbit);
            }
        }
        return in;
    }

private:
    param_type param_;
};

}  // namespace simd_normal

#endif  // SIMD_NORMAL_HPP
