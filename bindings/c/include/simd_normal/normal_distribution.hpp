// A substitute for the standard's normal distribution. Part of simd_normal.hpp.

#ifndef SIMD_NORMAL_NORMAL_DISTRIBUTION_HPP
#define SIMD_NORMAL_NORMAL_DISTRIBUTION_HPP

#include <cstdint>
#include <cstring>
#include <istream>
#include <limits>
#include <ostream>
#include <type_traits>

#include "engine.hpp"
#include "ziggurat.hpp"

namespace simd_normal {

namespace detail {

/// A `long double` is a standard `double`, scaled in its own precision.
template <class T>
using sampled_as = std::conditional_t<std::is_same_v<T, long double>, double, T>;

template <class T>
auto bits_of(T value) noexcept {
    std::conditional_t<sizeof(T) == 4, std::uint32_t, std::uint64_t> bits;
    std::memcpy(&bits, &value, sizeof bits);
    return bits;
}

/// A RandomNumberDistribution by the ziggurat, under the name `Derived`.
template <class Derived, class T>
class any_engine_normal {
public:
    using result_type = T;

    class param_type {
    public:
        using distribution_type = Derived;

        param_type() = default;
        /// Throws if the crate refuses them. A `stddev` of 0 is allowed.
        explicit param_type(T mean, T stddev = 1) : mean_(mean), stddev_(stddev) {
            check(status(mean, stddev));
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

    any_engine_normal() = default;
    explicit any_engine_normal(T mean, T stddev = 1) : param_(mean, stddev) {}
    explicit any_engine_normal(const param_type &given) : param_(given) {}

    template <class Generator>
    T operator()(Generator &generator) const {
        return (*this)(generator, param_);
    }
    template <class Generator>
    T operator()(Generator &generator, const param_type &given) const {
        const T z = rounded(ziggurat<sampled_as<T>>(word_of(generator)));
        return rounded(rounded(z * given.stddev()) + given.mean());
    }

    void reset() noexcept {}
    T mean() const noexcept { return param_.mean(); }
    T stddev() const noexcept { return param_.stddev(); }
    param_type param() const noexcept { return param_; }
    void param(const param_type &given) noexcept { param_ = given; }
    T(min)() const noexcept { return std::numeric_limits<T>::lowest(); }
    T(max)() const noexcept { return (std::numeric_limits<T>::max)(); }

    friend bool operator==(const Derived &a, const Derived &b) noexcept { return a.param() == b.param(); }
    friend bool operator!=(const Derived &a, const Derived &b) noexcept { return !(a == b); }

    template <class Char, class Traits>
    friend std::basic_ostream<Char, Traits> &operator<<(std::basic_ostream<Char, Traits> &out, const Derived &from) {
        const auto flags = out.flags(std::ios_base::scientific);
        const auto precision = out.precision(std::numeric_limits<T>::max_digits10);
        out.width(0);
        out << from.mean() << out.widen(' ') << from.stddev();
        out.flags(flags);
        out.precision(precision);
        return out;
    }
    template <class Char, class Traits>
    friend std::basic_istream<Char, Traits> &operator>>(std::basic_istream<Char, Traits> &in, Derived &to) {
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
    static int status(T mean, T stddev) noexcept {
        using Real = sampled_as<T>;
        const auto mu = static_cast<Real>(mean), sigma = static_cast<Real>(stddev);
        const auto large = bits_of((std::numeric_limits<Real>::max)() / 16);
        if (bits_of(mu) << 1 <= large << 1 && bits_of(sigma) <= large) return SIMD_NORMAL_OK;
        Real unused = 0;
        return pick<Real>(simd_normal_normal_from_bits_f32, simd_normal_normal_from_bits_f64)(0, mu, sigma, &unused);
    }

    param_type param_;
};

}  // namespace detail

/// A substitute for `std::normal_distribution`, on any pseudo-random engine.
///
/// A sample takes 64 bits, and nothing is kept from one to the next. The values are the same
/// with every compiler and flag, unless doubles are computed on the x87.
/// In `double`, a `sampler` gives those of its `fill_normal`.
template <class T = double>
class normal_distribution : public detail::any_engine_normal<normal_distribution<T>, T> {
public:
    using detail::any_engine_normal<normal_distribution, T>::any_engine_normal;
};

/// The same, by the name of its algorithm. It is no alias, since C++17 deduces no type for one.
template <class T = double>
class ziggurat_distribution : public detail::any_engine_normal<ziggurat_distribution<T>, T> {
public:
    using detail::any_engine_normal<ziggurat_distribution, T>::any_engine_normal;
};

template <class T, class... Deviation, class = std::enable_if_t<std::is_arithmetic_v<T>>>
normal_distribution(T, Deviation...) -> normal_distribution<T>;
template <class T, class... Deviation, class = std::enable_if_t<std::is_arithmetic_v<T>>>
ziggurat_distribution(T, Deviation...) -> ziggurat_distribution<T>;

}  // namespace simd_normal

#endif  // SIMD_NORMAL_NORMAL_DISTRIBUTION_HPP
