// A substitute for the standard's normal distribution. Part of simd_normal.hpp.
// On another engine, the latency of one quantile limits it. Scalar or narrower registers do not help.

#ifndef SIMD_NORMAL_NORMAL_DISTRIBUTION_HPP
#define SIMD_NORMAL_NORMAL_DISTRIBUTION_HPP

#include <type_traits>

#include "engine.hpp"
#include "normal_interface.hpp"
#include "sampler.hpp"

namespace simd_normal {

/// A substitute for `std::normal_distribution`: a RandomNumberDistribution with no state.
///
/// On a `sampler` it gives the values of `fill_normal`. On any other generator it takes 64
/// bits a sample through the quantile, and `ziggurat_distribution` is much faster. As there, the
/// generator's low bits must be random.
template <class T = double>
class normal_distribution : public detail::normal_interface<normal_distribution<T>, T> {
    using base = detail::normal_interface<normal_distribution<T>, T>;

public:
    using result_type = T;
    using param_type = typename base::param_type;

    normal_distribution() = default;
    explicit normal_distribution(T mean, T stddev = 1) : base(mean, stddev) {}
    explicit normal_distribution(const param_type &given) : base(given) {}

    template <class Generator>
    T operator()(Generator &generator) const {
        return (*this)(generator, this->param());
    }
    template <class Generator>
    T operator()(Generator &generator, const param_type &given) const {
        if constexpr (std::is_same_v<T, long double>) {
            return normal_distribution<double>()(generator) * given.stddev() + given.mean();
        } else if constexpr (std::is_base_of_v<sampler, Generator>) {
            return generator.template normal<T>(given.mean(), given.stddev());
        } else {
            // The library does the arithmetic, so that no compiler flag can change it.
            T value = 0;
            detail::call<T>(simd_normal_normal_from_bits_f32, simd_normal_normal_from_bits_f64, detail::word_of(generator),
                            given.mean(), given.stddev(), &value);
            return value;
        }
    }
};

}  // namespace simd_normal

#endif  // SIMD_NORMAL_NORMAL_DISTRIBUTION_HPP
