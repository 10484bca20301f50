// 64 bits from any engine. Part of simd_normal.hpp.

#ifndef SIMD_NORMAL_ENGINE_HPP
#define SIMD_NORMAL_ENGINE_HPP

#include <cstdint>
#include <type_traits>
#include <utility>

namespace simd_normal {
class sampler;
}

namespace simd_normal::detail {

/// A uniform integer from 0 to `most`, from digits that go from 0 to `span`. The standard leaves
/// the way open, so this fixes one: that of libstdc++. A larger range is built from digits, the
/// highest first; a smaller one is cut from equal shares. What falls outside is drawn again.
///
/// `span` is a function, which the compiler can fold even where Boost's is not `constexpr`.
template <int Depth, class Word, class Digit, class Span>
inline Word uniform_up_to(Word most, Digit digit, Span span) {
    while (most != span()) {
        if (most < span()) {
            const Word value = digit() / (span() / (most + 1));
            if (value <= most) return value;
        } else {
            // The first few levels are functions of their own, so that they can be inlined.
            const Word high = uniform_up_to<Depth + (Depth < 2)>(most / (span() + 1), digit, span) * (span() + 1), low = digit();
            if (low <= most - high) return high + low;
        }
    }
    return digit();
}

template <class Generator>
inline std::uint64_t raw_word_of(Generator &generator) {
    using Result = decltype(generator());
    if constexpr (std::is_floating_point_v<Result>) {
        // Boost has such engines, and each of their values has 24 bits or more.
        std::uint64_t word = 0;
        for (int i = 0; i < 3; i++) {
            const Result unit = (generator() - (generator.min)()) / ((generator.max)() - (generator.min)());
            word = word << 24 | (static_cast<std::uint32_t>(unit * 0x1p24f) & 0xffffff);
        }
        return word;
    } else {
        using Word = std::common_type_t<decltype((generator.max)()), std::uint64_t>;
        const auto digit = [&] { return static_cast<Word>(generator()) - static_cast<Word>((generator.min)()); };
        const auto span = [&] { return static_cast<Word>((generator.max)()) - static_cast<Word>((generator.min)()); };
        if (span() == UINT64_MAX) return static_cast<std::uint64_t>(digit());
        if (span() != UINT32_MAX) return static_cast<std::uint64_t>(uniform_up_to<0, Word>(UINT64_MAX, digit, span));
        const Word high = digit();
        return static_cast<std::uint64_t>(high << 32 | digit());
    }
}

template <class Generator, class = void>
inline constexpr bool is_quasi_random = false;
template <class Generator>
inline constexpr bool is_quasi_random<Generator, std::void_t<decltype(std::declval<Generator &>().dimension())>> = true;

/// 64 bits, all of which are random. Many engines have weak or fixed low bits, so the words of all
/// but our own go through a step of SplitMix64 (Steele, Lea and Flood, 2014).
template <class Generator>
inline std::uint64_t word_of(Generator &generator) {
    static_assert(!is_quasi_random<Generator>,
                  "mixing would undo a quasi-random engine's even spread: scale its points to (0, 1), and pass them to simd_normal::normal_quantile");
    std::uint64_t word = raw_word_of(generator);
    if constexpr (!std::is_convertible_v<Generator *, const sampler *>) {
        word += 0x9e3779b97f4a7c15;
        word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9;
        word = (word ^ word >> 27) * 0x94d049bb133111eb;
        word ^= word >> 31;
    }
    return word;
}

}  // namespace simd_normal::detail

#endif  // SIMD_NORMAL_ENGINE_HPP
