// The ziggurat on one word. Part of simd_normal.hpp.

#ifndef SIMD_NORMAL_ZIGGURAT_HPP
#define SIMD_NORMAL_ZIGGURAT_HPP

#include <array>
#include <cstdint>
#include <type_traits>

#include "error.hpp"
#include "ziggurat_widths.hpp"

namespace simd_normal::detail {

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
    return pick<T>(simd_normal_ziggurat_for_cpp_f32, simd_normal_ziggurat_for_cpp_f64)(word);
}

/// The standard normal of a word. The low ten bits pick a layer, and the sample is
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

}  // namespace simd_normal::detail

#endif  // SIMD_NORMAL_ZIGGURAT_HPP
