// Distributions. Part of simd_normal.hpp.

#ifndef SIMD_NORMAL_DISTRIBUTION_HPP
#define SIMD_NORMAL_DISTRIBUTION_HPP

#include <cstddef>
#include <initializer_list>
#include <memory>
#include <string>
#include <vector>

#include "ranges.hpp"

namespace simd_normal {

enum class method : int {
    box_muller = SIMD_NORMAL_BOX_MULLER,
    polar = SIMD_NORMAL_POLAR,
    inverse_cdf = SIMD_NORMAL_INVERSE_CDF,
    ziggurat = SIMD_NORMAL_ZIGGURAT,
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
        const values center(mean), matrix(covariance);
        return make(simd_normal_multivariate_new_f32, simd_normal_multivariate_new_f64, center.data(), matrix.data(),
                    side(center, "covariance", matrix), tolerance);
    }
    /// `precision` is the inverse of the covariance.
    template <class Mean = std::vector<T>, class Matrix = std::vector<T>>
    static distribution from_precision(const Mean &mean, const Matrix &precision) {
        const values center(mean), matrix(precision);
        return make(simd_normal_multivariate_from_precision_f32, simd_normal_multivariate_from_precision_f64,
                    center.data(), matrix.data(), side(center, "precision", matrix));
    }
    /// `lower` is zero above its diagonal. It is row-major, unless its type shows otherwise.
    template <class Mean = std::vector<T>, class Matrix = std::vector<T>>
    static distribution from_cholesky(const Mean &mean, const Matrix &lower) {
        const values center(mean), matrix(lower);
        const std::size_t n = side(center, "lower", matrix);
        const std::vector<T> turned = by_rows(matrix, n);
        return make(simd_normal_multivariate_from_cholesky_f32, simd_normal_multivariate_from_cholesky_f64,
                    center.data(), turned.empty() ? matrix.data() : turned.data(), n);
    }

    /// A normal for each element. Each parameter is a number or a range, and is copied. A sample
    /// is a vector of all the elements.
    template <class Mu = std::vector<T>, class Sigma = std::vector<T>>
    static distribution normal_each(const Mu &mu, const Sigma &sigma) {
        const values a(mu), b(sigma);
        return make(simd_normal_normal_each_new_f32, simd_normal_normal_each_new_f64, a.data(), a.size(), b.data(), b.size())
            .shaped({&a, &b});
    }
    template <class Mu = std::vector<T>, class Sigma = std::vector<T>>
    static distribution log_normal_each(const Mu &mu, const Sigma &sigma) {
        const values a(mu), b(sigma);
        return make(simd_normal_log_normal_each_new_f32, simd_normal_log_normal_each_new_f64, a.data(), a.size(), b.data(), b.size())
            .shaped({&a, &b});
    }
    template <class Mu = std::vector<T>, class Sigma = std::vector<T>, class Low = std::vector<T>, class High = std::vector<T>>
    static distribution truncated_normal_each(const Mu &mu, const Sigma &sigma, const Low &low, const High &high) {
        const values a(mu), b(sigma), c(low), d(high);
        return make(simd_normal_truncated_normal_each_new_f32, simd_normal_truncated_normal_each_new_f64, a.data(), a.size(),
                    b.data(), b.size(), c.data(), c.size(), d.data(), d.size())
            .shaped({&a, &b, &c, &d});
    }
    template <class Shape = std::vector<T>, class Scale = std::vector<T>>
    static distribution gamma_each(const Shape &shape, const Scale &scale) {
        const values a(shape), b(scale);
        return make(simd_normal_gamma_each_new_f32, simd_normal_gamma_each_new_f64, a.data(), a.size(), b.data(), b.size())
            .shaped({&a, &b});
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
    using values = detail::values<T>;

    explicit distribution(simd_normal_distribution *handle) : handle_(handle, simd_normal_distribution_free) {}

    template <class Single, class Double, class... Arguments>
    static distribution make(Single for_float, Double for_double, Arguments... arguments) {
        simd_normal_distribution *handle = nullptr;
        detail::call<T>(for_float, for_double, arguments..., &handle);
        distribution result(handle);
        result.vector_ = result.dimension();
        return result;
    }

    static std::size_t side(const values &mean, const std::string &matrix_name, const values &matrix) {
        const std::size_t n = mean.size(), entries = matrix.size();
        if (n != 0 && (entries % n != 0 || entries / n != n)) {
            detail::fail(SIMD_NORMAL_BAD_LENGTH, "wrong shape: mean has length " + std::to_string(n) + ", but " +
                                                     matrix_name + " has " + std::to_string(entries) + " entries");
        }
        return n;
    }

    /// The rows of a column-major matrix that is lower triangular; otherwise nothing.
    static std::vector<T> by_rows(const values &matrix, std::size_t n) {
        const detail::shape shape = matrix.shape.view();
        if (shape.rank != 2 || shape.unknown || shape.is_row_major()) return {};
        std::vector<T> rows(n * n);
        for (std::size_t at = 0; at < n * n; at++) {
            rows[at] = matrix.data()[at % n * n + at / n];
            if (at % n > at / n && (rows[at] < 0 || rows[at] > 0)) return {};
        }
        return rows;
    }

    /// Elements pair up in the order of storage, so parameters of several axes must agree on it.
    distribution shaped(std::initializer_list<const values *> parameters) && {
        for (const values *each : parameters) {
            const detail::shape own = each->shape.view(), before = shape_.view();
            if (own.rank == 0) continue;
            if (before.rank != 0 && !own.begins_with(before)) {
                detail::refuse_shape("a parameter is " + before.text() + ", but another is " + own.text() + ": they must be alike");
            }
            shape_ = each->shape;
        }
        return std::move(*this);
    }

    void check_buffer(detail::shape buf) const {
        const detail::shape parameters = shape_.view();
        parameters.rank == 0 ? detail::check_vectors(buf, vector_) : detail::check_arrays(buf, parameters);
    }

    std::shared_ptr<simd_normal_distribution> handle_;
    /// The elements in one sample.
    std::size_t vector_ = 1;
    /// That of its parameters for each element.
    detail::kept_shape shape_;
};

}  // namespace simd_normal

#endif  // SIMD_NORMAL_DISTRIBUTION_HPP
