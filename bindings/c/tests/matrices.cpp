// Normals that are correlated in place, in Eigen's matrices.

#include <Eigen/Dense>
#include <simd_normal.hpp>
#include <unsupported/Eigen/CXX11/Tensor>

#include "check.h"

namespace sn = simd_normal;
using D = sn::distribution<>;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

static MatrixXd normals(Eigen::Index rows, Eigen::Index cols, int id) {
    MatrixXd z(rows, cols);
    sn::key(42).child(id).fill_normal(z);
    return z;
}

static MatrixXd definite(Eigen::Index n, int id) {
    const MatrixXd root = normals(n, 3 * n, id);
    return root * root.transpose();
}

template <class Work>
static bool refused(const char *words, Work work) {
    try {
        work();
    } catch (const sn::error &error) {
        return std::string(error.what()).find(words) != std::string::npos;
    }
    return false;
}

static void values_are_those_of_eigens_cholesky(Eigen::Index n) {
    const auto size = static_cast<std::size_t>(n);
    const MatrixXd covariance = definite(n, 1), z = normals(n, 11, 2), means = normals(n, 11, 3);
    const VectorXd mean = means.col(0);
    const D normal = D::multivariate(mean, covariance);
    MatrixXd columns = z, planes = z.transpose(), shared = z, padded = MatrixXd::Zero(n + 2, 11);
    padded.topRows(n) = z;
    sn::correlate(normal, columns), sn::correlate_planar(normal, planes);
    sn::correlate_each(shared, size, means.col(0), covariance);
    sn::correlate_each(padded.topRows(n), size, mean, RowMajor(covariance));
    CHECK(columns.isApprox((covariance.llt().matrixL() * z).colwise() + mean, 1e-13));
    CHECK(columns == planes.transpose() && columns == shared && columns == padded.topRows(n) && padded.bottomRows(2).isZero(0));

    MatrixXd side_by_side(n, 11 * n), each = z, canonical = z;
    for (int i = 0; i < 11; i++) side_by_side.middleCols(i * n, n) = definite(n, 10 + i);
    sn::correlate_each(each, size, means, side_by_side), sn::correlate_canonical(canonical, size, means, side_by_side);
    for (int i = 0; i < 11; i++) {
        const MatrixXd own = definite(n, 10 + i), inverse = own.inverse();
        CHECK(each.col(i).isApprox(means.col(i) + own.llt().matrixL() * z.col(i), 1e-13));
        CHECK(canonical.col(i).isApprox(inverse * means.col(i) + inverse.llt().matrixL() * z.col(i), 1e-12));
    }
}

static void wrong_shapes_and_matrices_are_refused() {
    const MatrixXd covariance = definite(3, 1), stacked = covariance.replicate(10, 1);
    const VectorXd mean = VectorXd::Zero(3);
    const D normal = D::multivariate(mean, covariance);
    MatrixXd wide = MatrixXd::Ones(3, 10), tall = wide.transpose();
    CHECK(refused("z is (10, 3)", [&] { sn::correlate(normal, tall); }));
    CHECK(refused("slowest axis", [&] { sn::correlate_planar(normal, wide); }));
    CHECK(refused("z is (10, 3)", [&] { sn::correlate_each(tall, 3, mean, covariance); }));
    CHECK(refused("linear terms is (10, 3)", [&] { sn::correlate_canonical(wide, 3, tall, covariance); }));
    CHECK(refused("matrices of 3 x 3", [&] { sn::correlate_each(wide, 3, mean, stacked); }));
    CHECK(refused("means has length 2", [&] { sn::correlate_each(wide, 3, {0, 0}, covariance); }));
    CHECK(refused("overlaps z", [&] { sn::correlate_each(wide, 3, wide.col(4), covariance); }));
    CHECK(refused("to every variance", [&] { sn::correlate_each(wide, 2, {0, 0}, {1, 2, 2, 1}); }));
    CHECK(refused("singular", [&] { sn::correlate_canonical(wide, 2, {0, 0}, {1, 1, 1, 1}); }));
    CHECK(refused("must be a multivariate normal", [&] { sn::correlate(D::normal(), wide); }));
    CHECK(refused("z has length 10", [&] { sn::correlate(normal, wide.row(0)); }));
    const Eigen::Matrix<double, 3, 3, Eigen::RowMajor> by_rows = covariance;
    CHECK(refused("shape and order", [&] { sn::correlate_each(wide.leftCols(3), 3, by_rows, covariance); }));
    Eigen::Tensor<double, 3> grid(2, 3, 4);
    Eigen::Tensor<double, 4> along(2, 2, 3, 4), across(2, 2, 4, 3);
    grid.setZero(), along.setConstant(1), across.setConstant(1);
    CHECK(refused("shape and order", [&] { sn::correlate_each(grid, 2, {0, 7}, across); }));
    sn::correlate_each(grid, 2, {0, 7}, along);
    CHECK(grid(1, 2, 3) == 7);
    CHECK(wide.isOnes(0) && tall.isOnes(0));
}

int main() {
    for (const Eigen::Index n : {1, 3, 20}) values_are_those_of_eigens_cholesky(n);
    wrong_shapes_and_matrices_are_refused();
    Eigen::Vector2f z(1, -1);
    sn::correlate_each(z, 2, Eigen::Vector2f(0, 5), Eigen::Matrix2f{{4, 2}, {2, 10}});
    sn::correlate(sn::distribution<float>::multivariate({0, 0}, {1, 0, 0, 4}).with_method(sn::method::polar), z);
    CHECK(z == Eigen::Vector2f(2, 6));
}
