// Distributions. Part of simd_normal.hpp.

#ifndef SIMD_NORMAL_DISTRIBUTION_HPP
#define SIMD_NORMAL_DISTRIBUTION_HPP

#include <cstddef>
#include <memory>
#include <string>
#include <tuple>
#include <vector>

#include "ranges.hpp"

namespace simd_normal {

enum class method : int {
    box_muller = SIMD_NORMAL_BOX_MULLER,
    polar = SIMD_NORMAL_POLAR,
    inverse_cdf = SIMD_NORMAL_INVERSE_CDF,
    ziggurat = SIMD_NORMAL_ZIGGURAT,
    /// The default: Box-Muller for float, and the ziggurat for double.
    automatic = SIMD_NORMAL_AUTO,
};

/// A kind of distribution, for `sampler::fill_each`. Its parameters are those of the function of
/// `distribution` that has its name.
enum class family : int {
#define SIMD_NORMAL_ROW_(name, constant) name = constant,
    SIMD_NORMAL_FAMILIES_(SIMD_NORMAL_ROW_)
#undef SIMD_NORMAL_ROW_
};

/// How the parameters of `sampler::fill_each` repeat in a buffer that is longer than they are.
struct repeats {
    std::size_t neighbours = 1;
    bool cycles = false;

    constexpr repeats cycled() const noexcept { return {neighbours, true}; }
};

/// The parameters start again when they end: three deviations serve every x, y and z.
constexpr repeats cycled() noexcept { return {1, true}; }
/// Each parameter serves `count` neighbours: with 3, a particle's deviation serves its x, y and z.
constexpr repeats repeat_each(std::size_t count) noexcept { return {count, false}; }

/// A distribution of float or double, for `sampler::fill`. It is made once; copies and
/// threads share it.
template <class T = double>
class distribution {
public:
    static distribution normal(T mu = 0, T sigma = 1, method how = method::automatic) {
        return make(simd_normal_normal_new_f32, simd_normal_normal_new_f64, mu, sigma, static_cast<int>(how));
    }
    static distribution log_normal(T mu, T sigma) {
        return make(simd_normal_log_normal_new_f32, simd_normal_log_normal_new_f64, mu, sigma);
    }
    static distribution truncated_by_rejection(T mu, T sigma, T low, T high) {
        return make(simd_normal_truncated_by_rejection_new_f32, simd_normal_truncated_by_rejection_new_f64, mu, sigma, low, high);
    }
    /// By inverse transform: smooth in the parameters, and mostly the faster in a long fill.
    static distribution truncated_normal(T mu, T sigma, T low, T high) {
        return make(simd_normal_truncated_normal_new_f32, simd_normal_truncated_normal_new_f64, mu, sigma, low, high);
    }
    static distribution uniform(T low, T high) {
        return make(simd_normal_uniform_new_f32, simd_normal_uniform_new_f64, low, high);
    }
    static distribution exponential(T rate) {
        return make(simd_normal_exponential_new_f32, simd_normal_exponential_new_f64, rate);
    }
    static distribution gamma(T shape, T scale = 1) {
        return make(simd_normal_gamma_new_f32, simd_normal_gamma_new_f64, shape, scale);
    }
    static distribution chi_squared(T k) { return make(simd_normal_chi_squared_new_f32, simd_normal_chi_squared_new_f64, k); }
    static distribution student_t(T nu) { return make(simd_normal_student_t_new_f32, simd_normal_student_t_new_f64, nu); }

    /// Both are ranges. Each correlation may be off by `tolerance`.
    template <class Mean = std::vector<T>, class Matrix = std::vector<T>>
    static distribution multivariate(const Mean &mean, const Matrix &covariance, T tolerance = 0) {
        const values<Mean> center(mean);
        const values<Matrix> matrix(covariance);
        return make(simd_normal_multivariate_new_f32, simd_normal_multivariate_new_f64, center.data(), matrix.data(),
                    side(center.size(), "covariance", matrix.size()), tolerance);
    }
    /// `precision` is the inverse of the covariance.
    template <class Mean = std::vector<T>, class Matrix = std::vector<T>>
    static distribution from_precision(const Mean &mean, const Matrix &precision) {
        const values<Mean> center(mean);
        const values<Matrix> matrix(precision);
        return make(simd_normal_multivariate_from_precision_f32, simd_normal_multivariate_from_precision_f64,
                    center.data(), matrix.data(), side(center.size(), "precision", matrix.size()));
    }
    /// `lower` is zero above its diagonal. It is row-major, unless its type shows otherwise.
    template <class Mean = std::vector<T>, class Matrix = std::vector<T>>
    static distribution from_cholesky(const Mean &mean, const Matrix &lower) {
        const values<Mean> center(mean);
        const values<Matrix> matrix(lower);
        const std::size_t n = side(center.size(), "lower", matrix.size());
        const std::vector<T> turned = by_rows(matrix, n);
        return make(simd_normal_multivariate_from_cholesky_f32, simd_normal_multivariate_from_cholesky_f64,
                    center.data(), turned.empty() ? matrix.data() : turned.data(), n);
    }

    /// A normal for each element. Each parameter is a number or a range, and is copied. A sample
    /// is a vector of all the elements. For a flat buffer that is longer, see `cycled` and
    /// `repeat_each`. For parameters that change, see `sampler::fill_each`.
    template <class Mu = std::vector<T>, class Sigma = std::vector<T>>
    static distribution normal_each(const Mu &mu, const Sigma &sigma) {
        return each(simd_normal_normal_each_new_f32, simd_normal_normal_each_new_f64, values<Mu>(mu), values<Sigma>(sigma));
    }
    template <class Mu = std::vector<T>, class Sigma = std::vector<T>>
    static distribution log_normal_each(const Mu &mu, const Sigma &sigma) {
        return each(simd_normal_log_normal_each_new_f32, simd_normal_log_normal_each_new_f64,
                    values<Mu>(mu), values<Sigma>(sigma));
    }
    template <class Mu = std::vector<T>, class Sigma = std::vector<T>, class Low = std::vector<T>, class High = std::vector<T>>
    static distribution truncated_normal_each(const Mu &mu, const Sigma &sigma, const Low &low, const High &high) {
        return each(simd_normal_truncated_normal_each_new_f32, simd_normal_truncated_normal_each_new_f64,
                    values<Mu>(mu), values<Sigma>(sigma), values<Low>(low), values<High>(high));
    }
    template <class Shape = std::vector<T>, class Scale = std::vector<T>>
    static distribution gamma_each(const Shape &shape, const Scale &scale) {
        return each(simd_normal_gamma_each_new_f32, simd_normal_gamma_each_new_f64, values<Shape>(shape), values<Scale>(scale));
    }

    /// The same distribution, with its normals sampled by `how`. One that is truncated, uniform,
    /// exponential or of the gamma family is refused.
    [[nodiscard]] distribution with_method(method how) const {
        return changed(simd_normal_distribution_with_method, static_cast<int>(how));
    }
    /// The same distribution, whose parameters for each element start again when they end.
    [[nodiscard]] distribution cycled() const { return changed(simd_normal_distribution_cycled); }
    /// The same distribution, in which each of those parameters serves `count` neighbours.
    [[nodiscard]] distribution repeat_each(std::size_t count) const {
        distribution result = changed(simd_normal_distribution_repeat_each, count);
        result.neighbours_ *= count;
        return result;
    }

    /// The elements in one sample.
    std::size_t dimension() const {
        std::size_t result = 0;
        detail::check(simd_normal_distribution_dimension(get(), &result));
        return result;
    }
    const simd_normal_distribution *get() const noexcept { return handle_.get(); }

private:
    friend class sampler;
    template <class Range>
    using values = detail::values<T, Range>;

    explicit distribution(simd_normal_distribution *handle) : handle_(handle, simd_normal_distribution_free) {}

    template <class Single, class Double, class... Arguments>
    static distribution make(Single for_float, Double for_double, Arguments... arguments) {
        simd_normal_distribution *handle = nullptr;
        detail::call<T>(for_float, for_double, arguments..., &handle);
        distribution result(handle);
        result.vector_ = result.dimension();
        return result;
    }

    template <class Function, class... Arguments>
    distribution changed(Function function, Arguments... arguments) const {
        simd_normal_distribution *handle = nullptr;
        detail::check(function(get(), arguments..., &handle));
        distribution result(handle);
        result.vector_ = vector_, result.shape_ = shape_, result.neighbours_ = neighbours_;
        return result;
    }

    static std::size_t side(std::size_t n, const std::string &matrix_name, std::size_t entries) {
        if (n != 0 && (entries % n != 0 || entries / n != n)) {
            detail::fail(SIMD_NORMAL_BAD_LENGTH, "wrong shape: mean has length " + std::to_string(n) + ", but " +
                                                     matrix_name + " has " + std::to_string(entries) + " entries");
        }
        return n;
    }

    /// The rows of a column-major matrix that is lower triangular; otherwise nothing.
    template <class Matrix>
    static std::vector<T> by_rows(const values<Matrix> &matrix, std::size_t n) {
        // A copy, or GCC warns that a flat matrix's axes, which are never read, are uninitialised.
        const detail::kept_shape kept(matrix.shape());
        const detail::shape shape = kept.view();
        if (shape.rank != 2 || shape.unknown || shape.is_row_major()) return {};
        std::vector<T> rows(n * n);
        for (std::size_t at = 0; at < n * n; at++) {
            rows[at] = matrix.data()[at % n * n + at / n];
            if (at % n > at / n && (rows[at] < 0 || rows[at] > 0)) return {};
        }
        return rows;
    }

    template <class Single, class Double, class... Values>
    static distribution each(Single for_float, Double for_double, const Values &...given) {
        distribution result = std::apply([&](auto... arguments) { return make(for_float, for_double, arguments...); },
                                         std::tuple_cat(std::make_tuple(given.data(), given.size())...));
        result.shape_ = detail::kept_shape(detail::common_shape({given.shape()...}));
        result.neighbours_ = 1;
        return result;
    }

    std::shared_ptr<simd_normal_distribution> handle_;
    /// The components of a vector, or the values of a parameter.
    std::size_t vector_ = 1;
    /// The elements that each such value serves; 0 if there are no parameters for each element.
    std::size_t neighbours_ = 0;
    /// That of its parameters for each element.
    detail::kept_shape shape_;
};

// Each family has a constructor here, and so one in C.
#define SIMD_NORMAL_ROW_(name, constant) static_assert(sizeof(&distribution<>::name) != 0);
SIMD_NORMAL_FAMILIES_(SIMD_NORMAL_ROW_)
#undef SIMD_NORMAL_ROW_

}  // namespace simd_normal

#endif  // SIMD_NORMAL_DISTRIBUTION_HPP
