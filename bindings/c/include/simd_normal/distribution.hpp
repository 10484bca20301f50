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
};

/// A kind of distribution, for `sampler::fill_each`. Its parameters are those of the function of
/// `distribution` that has its name.
enum class family : int {
    normal = SIMD_NORMAL_FAMILY_NORMAL,
    log_normal = SIMD_NORMAL_FAMILY_LOG_NORMAL,
    truncated_normal = SIMD_NORMAL_FAMILY_TRUNCATED_NORMAL,
    truncated_by_rejection = SIMD_NORMAL_FAMILY_TRUNCATED_BY_REJECTION,
    gamma = SIMD_NORMAL_FAMILY_GAMMA,
    chi_squared = SIMD_NORMAL_FAMILY_CHI_SQUARED,
    student_t = SIMD_NORMAL_FAMILY_STUDENT_T,
};

/// A distribution of float or double, for `sampler::fill`. It is made once; copies and
/// threads share it.
template <class T = double>
class distribution {
public:
    static distribution normal(T mu = 0, T sigma = 1, method how = method::box_muller) {
        return make(simd_normal_normal_new_f32, simd_normal_normal_new_f64, mu, sigma, static_cast<int>(how));
    }
    static distribution log_normal(T mu, T sigma) {
        return make(simd_normal_log_normal_new_f32, simd_normal_log_normal_new_f64, mu, sigma);
    }
    static distribution truncated_by_rejection(T mu, T sigma, T low, T high) {
        return make(simd_normal_truncated_by_rejection_new_f32, simd_normal_truncated_by_rejection_new_f64, mu, sigma, low, high);
    }
    /// By inverse transform, which is slower, but smooth in the parameters.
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
    /// is a vector of all the elements. For parameters that change, see `sampler::fill_each`.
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
        simd_normal_distribution *handle = nullptr;
        detail::check(simd_normal_distribution_with_method(get(), static_cast<int>(how), &handle));
        distribution result(handle);
        result.vector_ = vector_, result.shape_ = shape_;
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
        return result;
    }

    std::shared_ptr<simd_normal_distribution> handle_;
    /// The elements in one sample.
    std::size_t vector_ = 1;
    /// That of its parameters for each element.
    detail::kept_shape shape_;
};

}  // namespace simd_normal

#endif  // SIMD_NORMAL_DISTRIBUTION_HPP
