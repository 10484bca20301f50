// A substitute for the standard's normal distribution. Part of simd_normal.hpp.

#ifndef SIMD_NORMAL_NORMAL_DISTRIBUTION_HPP
#define SIMD_NORMAL_NORMAL_DISTRIBUTION_HPP

#include <cstdint>
#include <cstring>
#include <istream>
#include <limits>
#include <ostream>
#include <type_traits>

#include "sampler.hpp"

namespace simd_normal {

namespace detail {

template <class T>
auto bits_of(T value) noexcept {
    std::conditional_t<sizeof(T) == 4, std::uint32_t, std::uint64_t> bits;
    std::memcpy(&bits, &value, sizeof bits);
    return bits;
}

/// A uniform integer from 0 to `most`. The standard leaves the way open, so this fixes one: that
/// of libstdc++. A larger range is built from digits, the highest first; a smaller one is cut
/// from equal shares. What falls outside is drawn again.
template <class Generator, class Word = std::common_type_t<decltype((Generator::max)()), std::uint64_t>>
Word uniform_up_to(Generator &generator, std::common_type_t<Word> most) {
    constexpr Word least = (Generator::min)(), span = (Generator::max)() - least;
    const auto digit = [&] { return static_cast<Word>(generator()) - least; };
    if constexpr (span == UINT64_MAX) {
        return digit();
    } else {
        while (most != span) {
            if (most < span) {
                const Word value = digit() / (span / (most + 1));
                if (value <= most) return value;
            } else if constexpr (span < UINT64_MAX) {
                const Word high = uniform_up_to(generator, most / (span + 1)) * (span + 1), low = digit();
                if (low <= most - high) return high + low;
            }
        }
        return digit();
    }
}

}  // namespace detail

/// A substitute for `std::normal_distribution`: a RandomNumberDistribution with no state.
///
/// On a `sampler` it gives the values of `fill_normal`. On any other generator it takes 64
/// bits a sample through the quantile.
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
            detail::check(status(mean, stddev));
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
            // The library does the arithmetic, so that no compiler flag can change it.
            const auto bits = static_cast<std::uint64_t>(detail::uniform_up_to(generator, UINT64_MAX));
            T value = 0;
            detail::call<T>(simd_normal_normal_from_bits_f32, simd_normal_normal_from_bits_f64, bits, given.mean(), given.stddev(), &value);
            return value;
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
            if (status(mu, sigma) == SIMD_NORMAL_OK) {
                to.param(param_type(mu, sigma));
            } else {
                in.setstate(std::ios_base::failbit);
            }
        }
        return in;
    }

private:
    /// Only what is out of the ordinary is worth a call. The test is on the bits, since
    /// -ffast-math takes for granted that no value is NaN.
    static int status(T mu, T sigma) noexcept {
        const auto large = detail::bits_of((std::numeric_limits<T>::max)() / 16);
        if (detail::bits_of(mu) << 1 <= large << 1 && detail::bits_of(sigma) <= large) return SIMD_NORMAL_OK;
        T unused = 0;
        return detail::pick<T>(simd_normal_normal_from_bits_f32, simd_normal_normal_from_bits_f64)(0, mu, sigma, &unused);
    }

    param_type param_;
};

}  // namespace simd_normal

#endif  // SIMD_NORMAL_NORMAL_DISTRIBUTION_HPP
