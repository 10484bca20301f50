// Standard normals from anywhere, turned into vectors in place. Part of simd_normal.hpp.

#ifndef SIMD_NORMAL_CORRELATE_HPP
#define SIMD_NORMAL_CORRELATE_HPP

#include <cstddef>
#include <vector>

#include "distribution.hpp"

namespace simd_normal {

namespace detail {

template <class Single, class Double, class Range, class T>
void correlate_by(Single for_float, Double for_double, const distribution<T> &normal, const elements<Range> &z) {
    z.use([&](T *first, std::size_t size) { call<T>(for_float, for_double, normal.get(), first, size); });
}

template <class Single, class Double, class Range, class Vectors, class Matrices>
void correlate_by(Single for_float, Double for_double, Range &z, std::size_t dimension, const Vectors &vectors, const Matrices &matrices) {
    using T = element<Range>;
    const elements all(z);
    const values<T, Vectors> terms(vectors);
    const values<T, Matrices> entries(matrices);
    check_vectors(all.shape(), dimension, "vectors", "z");
    check_vectors(terms.shape(), dimension, "vectors", "the array of means or linear terms");
    check_matrices(entries.shape(), dimension);
    if (terms.shape().rank > 1 && terms.size() > dimension) check_arrays(all.shape(), terms.shape());
    check_stack(all.shape(), entries.shape(), dimension);
    all.use([&](T *first, std::size_t size) {
        call<T>(for_float, for_double, first, size, dimension, terms.data(), terms.size(), entries.data(), entries.size());
    });
}

}  // namespace detail

/// Turns the standard normals in `z` into samples of a multivariate normal. Vectors lie along the fastest axis.
template <class Range>
void correlate(const distribution<detail::element<Range>> &normal, Range &&z) {
    const detail::elements all(z);
    detail::check_vectors(all.shape(), normal.dimension(), "vectors", "z");
    detail::correlate_by(simd_normal_correlate_f32, simd_normal_correlate_f64, normal, all);
}

/// The same, where vectors lie along the slowest axis: all the first components come first.
template <class Range>
void correlate_planar(const distribution<detail::element<Range>> &normal, Range &&z) {
    const detail::elements all(z);
    detail::check_planes(all.shape(), normal.dimension());
    detail::correlate_by(simd_normal_correlate_planar_f32, simd_normal_correlate_planar_f64, normal, all);
}

/// The same with no distribution made. `means` and `covariances` each hold one item for all vectors,
/// or one for each, and may not overlap `z`.
template <class Range, class Means = std::vector<detail::element<Range>>, class Matrices = std::vector<detail::element<Range>>>
void correlate_each(Range &&z, std::size_t dimension, const Means &means, const Matrices &covariances) {
    detail::correlate_by(simd_normal_correlate_each_f32, simd_normal_correlate_each_f64, z, dimension, means, covariances);
}

/// As `correlate_each`, for the normal whose covariance is the inverse of a precision Q, and whose
/// mean is that inverse times a linear term b.
template <class Range, class Terms = std::vector<detail::element<Range>>, class Matrices = std::vector<detail::element<Range>>>
void correlate_canonical(Range &&z, std::size_t dimension, const Terms &linear_terms, const Matrices &precisions) {
    detail::correlate_by(simd_normal_correlate_canonical_f32, simd_normal_correlate_canonical_f64, z, dimension, linear_terms, precisions);
}

}  // namespace simd_normal

#endif  // SIMD_NORMAL_CORRELATE_HPP
