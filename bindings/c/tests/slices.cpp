// Eigen 5's slices, some of which give wrong strides.

#include <Eigen/Dense>
#include <simd_normal.hpp>

#include "check.h"

static_assert(EIGEN_MAJOR_VERSION >= 5);

template <class Matrix, class Rows, class Columns>
static void each_element_is_found(Rows rows, Columns columns) {
    Matrix got = Matrix::Zero(5, 7), wanted = got;
    simd_normal::sampler sampler(1);
    sampler.fill_normal(got(rows, columns), 7, 0);
    const Matrix means = Matrix::Random(5, 7), picked = means(rows, columns);
    for (int at = 0; at < 35; at++) wanted(at) = 7 * (picked.array() == means(at)).any();
    CHECK(got == wanted);

    Matrix copy = 0 * picked;
    sampler.fill_each(copy, simd_normal::family::normal, means(rows, columns), 0);
    CHECK(copy == picked);
}

template <class Matrix>
static void in_order() {
    using Eigen::seq;
    each_element_is_found<Matrix>(1, seq(0, 3, 2));
    each_element_is_found<Matrix>(seq(0, 4, 2), 3);
    each_element_is_found<Matrix>(2, seq(6, 0, -3));
    each_element_is_found<Matrix>(seq(1, 3, 2), seq(0, 6, 3));
}

int main() {
    in_order<Eigen::MatrixXd>();
    in_order<Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>>();
}
