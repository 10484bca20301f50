// Values one at a time. Part of simd_normal.hpp.

#ifndef SIMD_NORMAL_DRAWS_HPP
#define SIMD_NORMAL_DRAWS_HPP

#include <memory>
#include <type_traits>

#include "sampler.hpp"

namespace simd_normal {

/// The values of a fill, one at a time and at nearly its speed. For a distribution of vectors,
/// they are the elements in order. A copy repeats the original's values.
///
/// One that has been moved from may only be assigned to or destroyed.
template <class T = double>
class draws {
public:
    using result_type = T;

    /// Begins where `from` stands, and moves that to an unrelated stream.
    draws(simd_normal::sampler &from, const distribution<T> &values) {
        make(simd_normal_draws_new_f32, simd_normal_draws_new_f64, from.get(), values.get());
    }
    draws(simd_normal::sampler &&from, const distribution<T> &values) : draws(from, values) {}
    /// A const sampler, such as that of other draws, cannot move on, and so would give the same draws again.
    draws(const simd_normal::sampler &, const distribution<T> &) = delete;

    draws(const draws &other) { make(simd_normal_draws_clone_f32, simd_normal_draws_clone_f64, other.handle_.get()); }
    draws(draws &&) noexcept = default;
    draws &operator=(const draws &other) { return *this = draws(other); }
    draws &operator=(draws &&) noexcept = default;

    T operator()() noexcept {
        if constexpr (std::is_same_v<T, float>) {
            return simd_normal_draw_f32(handle_.get());
        } else {
            return simd_normal_draw_f64(handle_.get());
        }
    }

    /// The sampler that a fill of as many values as have been drawn would have left. A vector
    /// that is begun counts as drawn. It is a copy, and const, so that nothing draws from a temporary.
    const simd_normal::sampler sampler() const {
        return simd_normal::sampler::make(detail::pick<T>(simd_normal_draws_sampler_f32, simd_normal_draws_sampler_f64), handle_.get());
    }

private:
    using handle_type = std::conditional_t<std::is_same_v<T, float>, simd_normal_draws_f32, simd_normal_draws_f64>;
    struct deleter {
        void operator()(handle_type *handle) const noexcept {
            detail::pick<T>(simd_normal_draws_free_f32, simd_normal_draws_free_f64)(handle);
        }
    };

    template <class Single, class Double, class... Arguments>
    void make(Single for_float, Double for_double, Arguments... arguments) {
        handle_type *handle = nullptr;
        detail::call<T>(for_float, for_double, arguments..., &handle);
        handle_.reset(handle);
    }

    std::unique_ptr<handle_type, deleter> handle_;
};

}  // namespace simd_normal

#endif  // SIMD_NORMAL_DRAWS_HPP
