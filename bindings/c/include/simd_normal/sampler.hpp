// The sampler, and the fills. Part of simd_normal.hpp.

#ifndef SIMD_NORMAL_SAMPLER_HPP
#define SIMD_NORMAL_SAMPLER_HPP

#include <algorithm>
#include <array>
#include <cstdint>
#include <istream>
#include <memory>
#include <ostream>
#include <string_view>
#include <utility>
#include <vector>

#include "distribution.hpp"

namespace simd_normal {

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

/// For the deleted overloads, in which a seed or an id would be cut to an integer.
template <class... Numbers>
using if_any_is_real = std::enable_if_t<(std::is_floating_point_v<Numbers> || ...)>;

template <class Sequence>
using seed_sequence = decltype(std::declval<Sequence &>().generate(std::declval<std::uint32_t *>(), std::declval<std::uint32_t *>()));

template <class Sequence>
std::array<std::uint8_t, 32> seed_of(Sequence &sequence) {
    std::uint32_t words[8] = {};
    sequence.generate(words, words + 8);
    std::array<std::uint8_t, 32> bytes{};
    for (std::size_t i = 0; i < bytes.size(); i++) bytes[i] = static_cast<std::uint8_t>(words[i / 4] >> (i % 4 * 8));
    return bytes;
}

}  // namespace detail

/// A reproducible source of samples, and a RandomNumberEngine. A copy repeats the
/// original's values; use `stream` for independent ones. Fills take any range of float
/// or double that is contiguous or shows its strides.
class sampler {
public:
    using result_type = std::uint64_t;

    static constexpr result_type default_seed = 0;

    sampler() : sampler(default_seed) {}
    explicit sampler(std::uint64_t value) : handle_(simd_normal_new(value)) {}
    template <class Real, class = detail::if_any_is_real<Real>>
    explicit sampler(Real a_seed_is_an_integer_with_no_fraction) = delete;
    /// `from_seed` of eight words of a seed sequence, each as four little-endian bytes.
    template <class Sequence, class = detail::seed_sequence<Sequence>>
    explicit sampler(Sequence &sequence) : sampler(from_seed(detail::seed_of(sequence))) {}
    /// Stream number `id` of the seed `value`: one for each path, task or rank.
    static sampler stream(std::uint64_t value, std::uint64_t id) { return {adopt{}, simd_normal_stream(value, id)}; }
    template <class Seed, class Id, class = detail::if_any_is_real<Seed, Id>>
    static sampler stream(Seed an_integer_with_no_fraction, Id) = delete;
    static sampler from_seed(const std::array<std::uint8_t, 32> &bytes) { return make(simd_normal_from_seed, bytes.data()); }
    static sampler from_os() { return make(simd_normal_from_os); }
    /// Opens a checkpoint, from any range of bytes or characters.
    template <class Bytes>
    static sampler from_bytes(const Bytes &bytes) {
        static_assert(sizeof(detail::element<const Bytes>) == 1, "a checkpoint is bytes");
        const auto copy = detail::elements<const Bytes>(bytes).to_vector();
        return make(simd_normal_from_bytes, reinterpret_cast<const std::uint8_t *>(copy.data()), copy.size());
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
    /// Starts again as a new sampler would, on the same back end.
    void seed(result_type value = default_seed) { restart(sampler(value)); }
    template <class Sequence, class = detail::seed_sequence<Sequence>>
    void seed(Sequence &sequence) {
        restart(sampler(sequence));
    }
    /// Moves on by `n` words, in O(log n) time.
    void discard(unsigned long long n) {
        // A jump takes as long as a few hundred words. Each uniform double is one.
        if (n > 256) return skip(n, distribution<double>::uniform(0, 1));
        while (n-- > 0) (*this)();
    }

    /// The value that `fill_normal` would write next.
    template <class T = double>
    T normal(std::common_type_t<T> mu = 0, std::common_type_t<T> sigma = 1) {
        T value = 0;
        detail::call<T>(simd_normal_normal_f32, simd_normal_normal_f64, get(), mu, sigma, &value);
        return value;
    }
    /// The value that a fill from `truncated_by_rejection` would write next.
    template <class T = double>
    T truncated_normal(std::common_type_t<T> mu, std::common_type_t<T> sigma, std::common_type_t<T> low, std::common_type_t<T> high) {
        T value = 0;
        detail::call<T>(simd_normal_truncated_normal_f32, simd_normal_truncated_normal_f64, get(), mu, sigma, low, high, &value);
        return value;
    }
    /// The value that a fill from `gamma` would write next.
    template <class T = double>
    T gamma(std::common_type_t<T> shape, std::common_type_t<T> scale = 1) {
        T value = 0;
        detail::call<T>(simd_normal_gamma_f32, simd_normal_gamma_f64, get(), shape, scale, &value);
        return value;
    }
    template <class Range, class T = detail::element<Range>>
    void fill_normal(Range &&buf, std::common_type_t<T> mu = 0, std::common_type_t<T> sigma = 1) {
        detail::elements(buf).use([&](T *first, std::size_t size) {
            detail::call<T>(simd_normal_fill_normal_f32, simd_normal_fill_normal_f64, get(), first, size, mu, sigma);
        });
    }
    template <class Range>
    void fill(Range &&buf, const distribution<detail::element<Range>> &from) {
        apply(simd_normal_fill_f32, simd_normal_fill_f64, buf, from);
    }
    /// Fills from parameters that are numbers, or ranges that do not overlap `buf`. They are read
    /// during the call, and nothing is allocated unless a range has gaps.
    template <class Range, class... Parameters>
    void fill_each(Range &&buf, family kind, const Parameters &...parameters) {
        fill_each(buf, kind, method::automatic, parameters...);
    }
    /// The same for a normal or a log-normal, sampled by `how`.
    template <class Range, class... Parameters>
    void fill_each(Range &&buf, family kind, method how, const Parameters &...parameters) {
        fill_each(buf, kind, how, repeats{}, parameters...);
    }
    /// The same for ranges that are shorter than `buf`: pass `cycled()` or `repeat_each(count)`
    /// before the parameters, with a method before it or without.
    template <class Range, class... Parameters>
    void fill_each(Range &&buf, family kind, method how, repeats again, const Parameters &...parameters) {
        sweep(buf, kind, how, again, detail::values<detail::element<Range>, Parameters>(parameters)...);
    }
    /// Adds to each element the value that `fill` would write there.
    template <class Range>
    void add(Range &&signal, const distribution<detail::element<Range>> &noise) {
        apply(simd_normal_add_f32, simd_normal_add_f64, signal, noise);
    }
    /// `fill_normal` on every core, with the same values.
    template <class Range, class T = detail::element<Range>>
    void par_fill_normal(Range &&buf, std::common_type_t<T> mu = 0, std::common_type_t<T> sigma = 1) {
        par_fill(buf, distribution<T>::normal(mu, sigma));
    }
    /// `fill` on every core, with the same values.
    template <class Range>
    void par_fill(Range &&buf, const distribution<detail::element<Range>> &from) {
        apply(simd_normal_par_fill_f32, simd_normal_par_fill_f64, buf, from);
    }

    /// The same calls on a pointer and a length. Give both `mu` and `sigma`, or neither.
    template <class P, class N, class... Two, class = detail::if_pointer_and_length<P, N, Two...>>
    void fill_normal(P &&first, N len, Two... mu_and_sigma) {
        fill_normal(range_of(+first, static_cast<std::size_t>(len)), mu_and_sigma...);
    }
    template <class P, class N, class... Two, class = detail::if_pointer_and_length<P, N, Two...>>
    void par_fill_normal(P &&first, N len, Two... mu_and_sigma) {
        par_fill_normal(range_of(+first, static_cast<std::size_t>(len)), mu_and_sigma...);
    }
    /// A buffer knows its length. If the integer is the mean, give `sigma` too.
    template <class Range, class N, class = detail::if_lone_integer<Range, N>>
    void fill_normal(Range &&, N not_a_length) = delete;
    template <class Range, class N, class = detail::if_lone_integer<Range, N>>
    void par_fill_normal(Range &&, N not_a_length) = delete;
    template <class T>
    void fill(T *first, std::size_t len, const distribution<T> &from) {
        fill(range_of(first, len), from);
    }
    template <class T>
    void add(T *first, std::size_t len, const distribution<T> &noise) {
        add(range_of(first, len), noise);
    }
    template <class T>
    void par_fill(T *first, std::size_t len, const distribution<T> &from) {
        par_fill(range_of(first, len), from);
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

    /// Writes the checkpoint, as one word of hexadecimal digits.
    template <class Char, class Traits>
    friend std::basic_ostream<Char, Traits> &operator<<(std::basic_ostream<Char, Traits> &out, const sampler &from) {
        for (const std::uint8_t byte : from.to_bytes()) out.put(out.widen(digits[byte >> 4])).put(out.widen(digits[byte & 15]));
        out.width(0);
        return out;
    }
    /// Goes on from what `<<` wrote, on the same back end. Anything else sets `failbit`, and
    /// leaves the sampler as it was.
    template <class Char, class Traits>
    friend std::basic_istream<Char, Traits> &operator>>(std::basic_istream<Char, Traits> &in, sampler &to) {
        std::vector<std::uint8_t> bytes;
        std::size_t count = 0;
        for (in >> std::ws; in.good() && !Traits::eq_int_type(in.peek(), Traits::eof()); in.ignore()) {
            const std::size_t digit = digits.find(in.narrow(Traits::to_char_type(in.peek()), ' '));
            if (digit == digits.npos) break;
            if (count++ % 2 == 0) bytes.push_back(0);
            bytes.back() = static_cast<std::uint8_t>(std::size_t{bytes.back()} << 4 | digit);
        }
        simd_normal_sampler *handle = nullptr;
        if (count % 2 == 0 && simd_normal_from_bytes(bytes.data(), bytes.size(), &handle) == SIMD_NORMAL_OK) {
            to.restart({adopt{}, handle});
        } else {
            in.setstate(std::ios_base::failbit);
        }
        return in;
    }

private:
    template <class T>
    friend class draws;
    friend class key;

    static constexpr std::string_view digits = "0123456789abcdef";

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

    void restart(sampler other) {
        if (get()) other.set_backend(get_backend());
        *this = std::move(other);
    }

    template <class Single, class Double, class Range, class T>
    void apply(Single for_float, Double for_double, Range &buf, const distribution<T> &from) {
        const detail::elements all(buf);
        const auto fill_from = [&](const distribution<T> &source) {
            all.use([&](T *first, std::size_t size) { detail::call<T>(for_float, for_double, get(), first, size, source.get()); });
        };
        if (from.neighbours_ == 0) {
            detail::check_vectors(all.shape(), from.vector_);
        } else if (detail::check_parameters(all.shape(), from.shape_.view(), from.vector_, from.neighbours_)) {
            return fill_from(from.cycled());
        }
        fill_from(from);
    }

    template <class Range, class... Values>
    void sweep(Range &buf, family kind, method how, repeats again, const Values &...given) {
        using T = detail::element<Range>;
        using parameter = std::conditional_t<std::is_same_v<T, float>, simd_normal_parameter_f32, simd_normal_parameter_f64>;
        const parameter parameters[] = {{given.data(), given.size()}...};
        const detail::elements all(buf);
        const detail::shape common = detail::common_shape({given.shape()...});
        again.cycles |= detail::check_parameters(all.shape(), common, (std::max)({given.size()...}), again.neighbours);
        all.use([&](T *first, std::size_t size) {
            detail::call<T>(simd_normal_fill_each_repeating_f32, simd_normal_fill_each_repeating_f64, get(), first, size,
                            static_cast<int>(kind), static_cast<int>(how), parameters, sizeof...(given), again.neighbours, again.cycles);
        });
    }

    std::unique_ptr<simd_normal_sampler, deleter> handle_;
};

/// Normal samples that cannot be repeated, from a sampler for each thread.
template <class Range, class T = detail::element<Range>>
void fill_normal(Range &&buf, std::common_type_t<T> mu = 0, std::common_type_t<T> sigma = 1) {
    detail::elements(buf).use([&](T *first, std::size_t size) {
        detail::call<T>(simd_normal_fill_unseeded_f32, simd_normal_fill_unseeded_f64, first, size, mu, sigma);
    });
}

template <class P, class N, class... Two, class = detail::if_pointer_and_length<P, N, Two...>>
void fill_normal(P &&first, N len, Two... mu_and_sigma) {
    simd_normal::fill_normal(range_of(+first, static_cast<std::size_t>(len)), mu_and_sigma...);
}

/// A buffer knows its length. If the integer is the mean, give `sigma` too.
template <class Range, class N, class = detail::if_lone_integer<Range, N>>
void fill_normal(Range &&, N not_a_length) = delete;

/// Replaces each probability with its standard normal quantile.
template <class Range>
void normal_quantile(Range &&buf) {
    detail::elements(buf).use([](detail::element<Range> *first, std::size_t size) {
        detail::call<detail::element<Range>>(simd_normal_quantile_f32, simd_normal_quantile_f64, first, size);
    });
}

template <class T>
void normal_quantile(T *first, std::size_t len) {
    simd_normal::normal_quantile(range_of(first, len));
}

}  // namespace simd_normal

#endif  // SIMD_NORMAL_SAMPLER_HPP
