// The ziggurat on any engine. Part of simd_normal.hpp.

#ifndef SIMD_NORMAL_ZIGGURAT_DISTRIBUTION_HPP
#define SIMD_NORMAL_ZIGGURAT_DISTRIBUTION_HPP

#include <array>
#include <cstdint>
#include <type_traits>

#include "engine.hpp"
#include "normal_interface.hpp"
#include "ziggurat_widths.hpp"

namespace simd_normal {

namespace detail {

/// `value`, rounded to its type and hidden from the compiler, which can then neither fuse nor
/// reorder the arithmetic around it.
template <class T>
inline T rounded(T value) noexcept {
#if defined(__GNUC__) && defined(__SSE2_MATH__)
    constexpr bool in_register = !std::is_same_v<T, long double>;
    if constexpr (in_register) __asm__("" : "+x"(value));
#elif defined(__GNUC__) && defined(__aarch64__)
    constexpr bool in_register = true;
    __asm__("" : "+w"(value));
#else
    constexpr bool in_register = false;
#endif
    if constexpr (in_register) {
        return value;
    } else {
        const volatile T stored = value;
        return stored;
    }
}

/// The widths, times the worth of a step of the integer that multiplies them.
template <class T>
inline constexpr std::array<T, 1024> steps = [] {
    std::array<T, 1024> result{};
    for (std::size_t i = 0; i < result.size(); i++) {
        result[i] = static_cast<T>(layer_widths[i] * (std::is_same_v<T, float> ? 0x1p-22 : 0x1p-51));
    }
    return result;
}();

/// One word in 340 comes here. `const` lets the caller keep its engine in registers, and
/// Windows' convention its floats.
template <class T>
#if defined(__GNUC__) && defined(__x86_64__) && defined(__LP64__)
__attribute__((cold, const, noinline, ms_abi))
#elif defined(__GNUC__)
__attribute__((cold, const, noinline))
#endif
T without_layer(std::uint64_t word) noexcept {
    return pick<T>(simd_normal_ziggurat_from_bits_f32, simd_normal_ziggurat_from_bits_f64)(word);
}

/// What `simd_normal_ziggurat_from_bits` gives. The low ten bits pick a layer, and the sample is
/// its width times an odd integer from the bits above.
template <class T>
inline T ziggurat(std::uint64_t word) noexcept {
    const auto index = static_cast<std::size_t>(word & 1023);
    if (index < first_layer) return without_layer<T>(word);
    if constexpr (std::is_same_v<T, float>) {
        return static_cast<float>(static_cast<std::int32_t>(word) >> 9 | 1) * steps<T>[index];
    } else {
        return static_cast<double>(static_cast<std::int64_t>(word >> 12 | 1) - (std::int64_t{1} << 51)) * steps<T>[index];
    }
}

}  // namespace detail

/// The fast substitute for `std::normal_distribution`, on the standard's engines and
/// Boost's pseudo-random ones. A generator of your own needs random low bits: the manual has a
/// line that mends one.
///
/// A sample takes 64 bits, and nothing is kept from one to the next. The values are the same
/// with every compiler and flag, unless doubles are computed on the x87.
/// In `double`, a `sampler` gives those of its ziggurat fill.
template <class T = double>
class ziggurat_distribution : public detail::normal_interface<ziggurat_distribution<T>, T> {
    using base = detail::normal_interface<ziggurat_distribution<T>, T>;

public:
    using result_type = T;
    using param_type = typename base::param_type;

    ziggurat_distribution() = default;
    explicit ziggurat_distribution(T mean, T stddev = 1) : base(mean, stddev) {}
    explicit ziggurat_distribution(const param_type &given) : base(given) {}

    template <class Generator>
    T operator()(Generator &generator) const {
        return (*this)(generator, this->param());
    }
    template <class Generator>
    T operator()(Generator &generator, const param_type &given) const {
        const T z = detail::rounded(detail::ziggurat<detail::sampled_as<T>>(detail::word_of(generator)));
        return detail::rounded(detail::rounded(z * given.stddev()) + given.mean());
    }
};

}  // namespace simd_normal

#endif  // SIMD_NORMAL_ZIGGURAT_DISTRIBUTION_HPP
