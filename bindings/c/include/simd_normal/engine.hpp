// 64 bits from any engine. Part of simd_normal.hpp.

#ifndef SIMD_NORMAL_ENGINE_HPP
#define SIMD_NORMAL_ENGINE_HPP

#include <cstdint>
#include <type_traits>
#include <utility>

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

/// Whether an engine is congruential with an even modulus. A modulus of 0 stands for a power of two.
template <class Generator, class = void>
inline constexpr bool has_even_modulus = false;
template <class Generator>
inline constexpr bool has_even_modulus<Generator, std::void_t<decltype(+Generator::multiplier), std::enable_if_t<Generator::modulus % 2 == 0>>> = true;

/// Boost's `rand48` is one too, but hides its modulus. It is known by its injected class name, and
/// by a member that all of Boost's engines have, so that this header need not declare `boost`.
template <class Generator, class = void>
inline constexpr bool is_rand48 = false;
template <class Generator>
inline constexpr bool is_rand48<Generator, std::void_t<decltype(+Generator::rand48::has_fixed_range)>> = true;

template <class Adaptor>
using base_of = std::decay_t<decltype(std::declval<Adaptor &>().base())>;

/// Whether an engine's low bits have short periods: it is such an engine, or adapts one.
template <class Generator, class = void>
inline constexpr bool has_weak_low_bits = has_even_modulus<Generator> || is_rand48<Generator>;
template <class Generator>
inline constexpr bool has_weak_low_bits<Generator, std::void_t<base_of<Generator>>> = has_weak_low_bits<base_of<Generator>>;
/// Boost's `xor_combine_engine` is sound if a sound engine reaches its lowest bit.
template <class Generator>
inline constexpr bool has_weak_low_bits<Generator, std::enable_if_t<Generator::shift1 + Generator::shift2 >= 0 && std::is_class_v<typename Generator::base2_type>>> =
    (has_weak_low_bits<typename Generator::base1_type> && (has_weak_low_bits<typename Generator::base2_type> || Generator::shift2 > 0)) ||
    (has_weak_low_bits<typename Generator::base2_type> && Generator::shift1 > 0);

template <class Generator, class = void>
inline constexpr bool is_quasi_random = false;
template <class Generator>
inline constexpr bool is_quasi_random<Generator, std::void_t<decltype(std::declval<Generator &>().dimension())>> = true;

/// 64 bits, all of which are random. An engine with weak low bits has its word mixed, by the
/// output function of SplitMix64 (Steele, Lea and Flood, 2014).
template <class Generator>
inline std::uint64_t word_of(Generator &generator) {
    static_assert(!is_quasi_random<Generator>,
                  "a quasi-random engine's low bits are not random: scale its points to (0, 1), and pass them to simd_normal::normal_quantile");
    std::uint64_t word = raw_word_of(generator);
    if constexpr (has_weak_low_bits<Generator>) {
        word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9;
        word = (word ^ word >> 27) * 0x94d049bb133111eb;
        word ^= word >> 31;
    }
    return word;
}

}  // namespace simd_normal::detail

#endif  // SIMD_NORMAL_ENGINE_HPP
