// Keys. Part of simd_normal.hpp.

#ifndef SIMD_NORMAL_KEY_HPP
#define SIMD_NORMAL_KEY_HPP

#include <array>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <string_view>
#include <vector>

#include "sampler.hpp"

namespace simd_normal {

namespace detail {

template <class Ids, class = void>
inline constexpr bool is_mask = false;
template <class Ids>
inline constexpr bool is_mask<Ids, std::enable_if_t<std::is_same_v<
    typename std::iterator_traits<decltype(std::begin(std::declval<const Ids &>()))>::value_type, bool>>> = true;

/// The fills of a key and of its children, each of which has `fill(normal, buf, a, b)`.
template <class Keys>
class keyed_fills {
public:
    /// Normal samples, by the ziggurat. A shorter fill gives the start of a longer one.
    template <class Range, class T = element<Range>>
    void fill_normal(Range &&buf, std::common_type_t<T> mu = 0, std::common_type_t<T> sigma = 1) const {
        static_cast<const Keys &>(*this).fill(true, elements(buf), mu, sigma);
    }
    /// Uniform samples on [low, high).
    template <class Range, class T = element<Range>>
    void fill_uniform(Range &&buf, std::common_type_t<T> low = 0, std::common_type_t<T> high = 1) const {
        static_cast<const Keys &>(*this).fill(false, elements(buf), low, high);
    }

    /// The same calls on a pointer and a length. Give both parameters, or neither.
    template <class P, class N, class... Two, class = if_pointer_and_length<P, N, Two...>>
    void fill_normal(P &&first, N len, Two... mu_and_sigma) const {
        fill_normal(range_of(+first, static_cast<std::size_t>(len)), mu_and_sigma...);
    }
    template <class P, class N, class... Two, class = if_pointer_and_length<P, N, Two...>>
    void fill_uniform(P &&first, N len, Two... low_and_high) const {
        fill_uniform(range_of(+first, static_cast<std::size_t>(len)), low_and_high...);
    }
    /// A buffer knows its length. If the integer is the first parameter, give the second too.
    template <class Range, class N, class = if_lone_integer<Range, N>>
    void fill_normal(Range &&, N not_a_length) const = delete;
    template <class Range, class N, class = if_lone_integer<Range, N>>
    void fill_uniform(Range &&, N not_a_length) const = delete;
};

}  // namespace detail

/// Some children of a key, as `key::children` gives them. A fill cuts its buffer into one equal
/// part for each id, and each part gets what `key::child` of that id would give it.
class key_children : public detail::keyed_fills<key_children> {
    friend class key;
    friend class detail::keyed_fills<key_children>;

    template <class Iterator>
    key_children(simd_normal_key parent, Iterator first, Iterator last) : parent_(parent) {
        static_assert(std::is_integral_v<std::decay_t<decltype(*first)>>, "ids are integers");
        ids_.assign(first, last);
    }

    template <class Range, class T>
    void fill(bool normal, const detail::elements<Range> &all, T a, T b) const {
        if (!ids_.empty() && all.size() % ids_.size() == 0) detail::check_parts(all.shape(), all.size() / ids_.size());
        all.use([&](T *first, std::size_t size) {
            detail::call<T>(normal ? simd_normal_key_children_fill_normal_f32 : simd_normal_key_children_fill_uniform_f32,
                            normal ? simd_normal_key_children_fill_normal_f64 : simd_normal_key_children_fill_uniform_f64,
                            parent_, ids_.data(), ids_.size(), first, size, a, b);
        });
    }

    simd_normal_key parent_;
    std::vector<std::uint64_t> ids_;
};

/// A name for some noise, such as "seed 42, time step 7, particle 1000". It has no state, so its
/// values do not depend on order, threads or ranks.
///
/// A key that is used twice gives the same noise twice: take a `child` for each use.
class key : public detail::keyed_fills<key> {
public:
    explicit key(std::uint64_t seed = 0) noexcept : value_(simd_normal_key_new(seed)) {}
    template <class Real, class = detail::if_any_is_real<Real>>
    explicit key(Real a_seed_is_an_integer_with_no_fraction) = delete;
    explicit key(simd_normal_key value) noexcept : value_(value) {}
    static key from_parts(const std::array<std::uint32_t, 5> &parts) noexcept {
        return key(simd_normal_key{{parts[0], parts[1], parts[2], parts[3], parts[4]}});
    }

    /// The key for `id` under this one. A negative integer stands for itself plus 2^64.
    template <class Id>
    [[nodiscard]] key child(Id id) const noexcept {
        static_assert(!std::is_floating_point_v<Id>, "an id is an integer: count the steps, not the time");
        return key(simd_normal_key_child(value_, static_cast<std::uint64_t>(id)));
    }

    /// The children for any range of integers, which is copied.
    template <class Ids = std::initializer_list<std::uint64_t>, std::enable_if_t<!detail::is_mask<Ids>, int> = 0>
    [[nodiscard]] key_children children(const Ids &ids) const {
        return {value_, std::begin(ids), std::end(ids)};
    }
    template <class Id>
    [[nodiscard]] key_children children(const Id *ids, std::size_t count) const {
        return {value_, ids, ids + count};
    }
    template <class Ids, std::enable_if_t<detail::is_mask<Ids>, int> = 0>
    key_children children(const Ids &ids_are_integers_and_no_mask) const = delete;
    key_children children(const bool *ids_are_integers_and_no_mask, std::size_t) const = delete;

    /// The sampler that this key seeds, for long runs and for the other distributions.
    simd_normal::sampler sampler() const { return {simd_normal::sampler::adopt{}, simd_normal_key_sampler(value_)}; }

    /// Five numbers that mean this key in every release and language.
    std::array<std::uint32_t, 5> to_parts() const noexcept {
        return {value_.parts[0], value_.parts[1], value_.parts[2], value_.parts[3], value_.parts[4]};
    }
    /// The key for the C functions.
    simd_normal_key get() const noexcept { return value_; }

    friend bool operator==(const key &a, const key &b) noexcept { return a.to_parts() == b.to_parts(); }
    friend bool operator!=(const key &a, const key &b) noexcept { return !(a == b); }

private:
    friend class detail::keyed_fills<key>;

    template <class Range, class T>
    void fill(bool normal, const detail::elements<Range> &all, T a, T b) const {
        all.use([&](T *first, std::size_t size) {
            detail::call<T>(normal ? simd_normal_key_fill_normal_f32 : simd_normal_key_fill_uniform_f32,
                            normal ? simd_normal_key_fill_normal_f64 : simd_normal_key_fill_uniform_f64, value_, first, size, a, b);
        });
    }

    simd_normal_key value_;
};

}  // namespace simd_normal

template <>
struct std::hash<simd_normal::key> {
    std::size_t operator()(const simd_normal::key &key) const noexcept {
        const auto parts = key.to_parts();
        return std::hash<std::string_view>()({reinterpret_cast<const char *>(parts.data()), sizeof parts});
    }
};

#endif  // SIMD_NORMAL_KEY_HPP
