// Arrays of several axes, from real libraries: each element meets its own parameter and its own
// id, or the call is refused.

#include <blitz/array.h>

#include <Eigen/Dense>
#include <boost/multi_array.hpp>
#include <numeric>
#include <set>
#include <simd_normal.hpp>
#include <unordered_set>
#include <unsupported/Eigen/CXX11/Tensor>
#include <valarray>
#include <xtensor/xarray.hpp>

#include "check.h"

namespace sn = simd_normal;
using D = sn::distribution<double>;
using Eigen::MatrixXd;
using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

template <class Range>
static bool refused(Range &&buf, const D &from, const char *words) {
    sn::sampler sampler(1);
    return throws(SIMD_NORMAL_BAD_LENGTH, words, [&] { sampler.fill(buf, from); }) &&
           throws(SIMD_NORMAL_BAD_LENGTH, words, [&] { sampler.add(buf, from); }) &&
           throws(SIMD_NORMAL_BAD_LENGTH, words, [&] { sampler.par_fill(buf, from); }) && sampler == sn::sampler(1);
}

template <class Range>
static Range &filled(Range &buf, const D &from) {
    sn::sampler(1).fill(buf, from);
    return buf;
}

/// A matrix that shows its sides and no more.
struct plain {
    std::size_t m, n;
    std::vector<double> values = std::vector<double>(m * n);
    double *data() { return values.data(); }
    const double *data() const { return values.data(); }
    std::size_t size() const { return m * n; }
    std::size_t rows() const { return m; }
    std::size_t cols() const { return n; }
};

struct indexed : plain {
    double &operator()(std::size_t i, std::size_t j) { return values.at(i * n + j); }
};

static void vectors() {
    const std::vector<double> mean{0, 100, 200};
    for (const D &from : {D::multivariate(mean, std::vector<double>(9)), D::normal_each(mean, 0).with_method(sn::method::ziggurat)}) {
        MatrixXd tall = MatrixXd::Zero(1000, 3), wide(3, 1000), paths(6, 10);
        RowMajor rows(1000, 3);
        CHECK(refused(tall, from, "(3, 1000) would fit") && tall.isZero(0));
        CHECK(refused(RowMajor(3, 1000), from, "(1000, 3) would fit"));
        CHECK(refused(Eigen::Tensor<double, 2>(1000, 3), from, "(3, 1000) would fit"));
        CHECK(refused(blitz::Array<double, 2>(1000, 3, blitz::fortranArray), from, "(3, 1000) would fit"));
        CHECK(refused(boost::multi_array<double, 2>(boost::extents[1000][3], boost::fortran_storage_order()), from, "(3, 1000) would fit"));
        CHECK(refused(plain{1000, 3}, from, "an order that its type does not show"));
        CHECK(refused(indexed{{3, 1000}}, from, "(1000, 3) would fit"));
        CHECK(filled(wide, from)(1, 999) == 100 && filled(rows, from)(999, 2) == 200 && filled(paths, from.cycled())(4, 9) == 100);
        indexed own{{1000, 3}};
        blitz::Array<double, 2> array(1000, 3);
        CHECK(filled(own, from)(999, 1) == 100 && filled(array, from)(999, 1) == 100);
    }
}

static void parameters() {
    const xt::xarray<double> mu{{1, 2, 3}, {4, 5, 6}};
    const D from = D::normal_each(mu, 0);
    for (const std::size_t samples : {1u, 4u}) {
        auto out = xt::xarray<double>::from_shape({samples, 2, 3});
        CHECK(filled(out, from)(samples - 1, 1, 0) == 4);
    }
    std::vector<double> flat(12);
    RowMajor rows(2, 3);
    CHECK(refused(flat, from, "`cycled`") && filled(flat, from.cycled())[9] == 4 && filled(rows, from)(1, 0) == 4);
    CHECK(refused(xt::xarray<double>::from_shape({2, 3, 4}), from, "the parameters are (2, 3)"));
    CHECK(refused(xt::xarray<double>::from_shape({4, 3, 2}), from, "buf is (4, 3, 2)"));
    CHECK(refused(xt::xarray<double, xt::layout_type::column_major>::from_shape({2, 3, 1}), from, "wrong shape"));
    CHECK(refused(Eigen::Tensor<double, 2>(2, 3), from, "wrong shape"));
    CHECK(refused(plain{2, 3}, from, "does not show"));
    Eigen::Tensor<double, 2, Eigen::RowMajor> tensor(2, 3);
    boost::multi_array<double, 2> c_order(boost::extents[2][3]), f_order(boost::extents[2][3], boost::fortran_storage_order());
    CHECK(filled(tensor, from)(1, 0) == 4 && filled(c_order, from)[1][0] == 4);
    CHECK(refused(f_order, from, "wrong shape") && refused(c_order, D::normal_each(f_order, 0), "wrong shape"));
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "they must be alike", [&] { D::normal_each(mu, RowMajor::Ones(3, 2).eval()); }));

    // Two arrays of one type and shape are alike, whatever its order is.
    plain means{2, 3, {1, 2, 3, 4, 5, 6}}, same{2, 3};
    CHECK(filled(same, D::normal_each(means, 0)).values == means.values);
    CHECK(refused(plain{3, 2}, D::normal_each(means, 0), "wrong shape"));
}

static void only_a_shape_that_shows_the_pairing_repeats_parameters() {
    const Eigen::Vector3d column(1, 2, 3);
    const Eigen::RowVectorXd row = column.transpose();
    MatrixXd square(3, 3), particles(2, 3), replicas(6, 10);
    RowMajor rows(3, 3);
    CHECK(filled(square, D::normal_each(column, 0))(2, 0) == 3 && filled(rows, D::normal_each(row, 0))(0, 2) == 3);
    CHECK(refused(square, D::normal_each(row, 0), "lies along axis 1") && refused(rows, D::normal_each(column, 0), "lies along axis 0"));
    CHECK(refused(square, D::normal_each(column, row), "lies along axis 1"));
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "lies along axis 1", [&] { sn::sampler(1).fill_each(square, sn::family::normal, row, 0); }));
    CHECK(filled(square, D::normal_each(row, 0).repeat_each(3))(0, 2) == 3);
    CHECK(refused(replicas, D::normal_each(column, 0), "`cycled`"));
    const D pairs = D::normal_each(column, 0).repeat_each(2);
    Eigen::Tensor<double, 3> steps(2, 3, 5);
    CHECK(filled(particles, pairs)(1, 1) == 2 && filled(steps, pairs)(0, 2, 4) == 3 && filled(replicas, pairs.cycled())(3, 9) == 2);
    CHECK(refused(MatrixXd(3, 2), D::normal_each(1, 0).repeat_each(2), "neighbours of 2 must lie along the fastest axis"));
    CHECK(refused(MatrixXd(3, 2), pairs, "neighbours of 2 must lie along the fastest axis"));
}

/// A fill from the program's own arrays has the rules of a distribution that copies them.
static void sweeps() {
    const auto normal = sn::family::normal;
    sn::sampler sampler(1);
    MatrixXd mu(2, 3), out(2, 3), tall = MatrixXd::Zero(1000, 3), wide(3, 1000);
    mu << 1, 2, 3, 4, 5, 6;
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "(3, 1000) would fit", [&] { sampler.fill_each(tall, normal, mu.row(1), 0); }));
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "the parameters are (2, 3)", [&] { sampler.fill_each(RowMajor(2, 3), normal, mu, 0); }));
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "they must be alike", [&] { sampler.fill_each(out, normal, mu, RowMajor(mu)); }));
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "their count is 1", [&] { sampler.fill_each(out, normal, mu); }));
    CHECK(throws(SIMD_NORMAL_BAD_PARAMETER, "mu at 0x", [&] { sampler.fill_each(mu, normal, mu, 1); }));
    CHECK(sampler == sn::sampler(1) && tall.isZero(0) && mu(1, 2) == 6);

    sampler.fill_each(out, normal, sn::method::ziggurat, (2 * mu).eval(), 0);
    sampler.fill_each(wide, normal, mu.row(1), 0);
    sampler.fill_each(tall.row(7), normal, sn::range_of(mu.data(), 3), 0.0f);
    CHECK(out == 2 * mu && wide(2, 999) == 6 && tall(7, 1) == 4 && tall.row(8).isZero(0));
}

static void pointers() {
    std::vector<double> expected(6);
    sn::sampler(1).fill_normal(expected, 10, 2);
    std::valarray<double> array(6);
    std::vector<std::array<double, 3>> points(2);
    double plain_array[6], *first = &array[0];
    sn::sampler(1).fill_normal(first, array.size(), 10, 2.0);
    sn::sampler(1).fill(points[0].data(), 6, D::normal(10, 2));
    sn::sampler(1).par_fill_normal(plain_array, 6, 10, 2);
    CHECK(array[5] == expected[5] && points[1][2] == expected[5] && plain_array[5] == expected[5]);
    // After an array, two numbers are the parameters.
    sn::sampler(1).fill_normal(plain_array, 3, 0);
    CHECK(plain_array[5] == 3);
    sn::fill_normal(first, 6, 0.5, 0);
    sn::normal_quantile(first, 5);
    sn::sampler(1).add(first, 6, D::normal_each(sn::range_of(plain_array, 6), 0));
    CHECK(array[4] == 3 && array[5] == 3.5);
    sn::sampler(1).fill_normal(first, 6);
    CHECK(array[5] * 2 + 10 == expected[5]);
}

static void keys() {
    const sn::key now = sn::key(42).child(7);
    std::vector<int> ids(1000);
    std::iota(ids.rbegin(), ids.rend(), 0);
    MatrixXd kicks(3, 1000), tall = MatrixXd::Zero(1000, 3);
    Eigen::Vector3d kick;
    now.children(ids).fill_normal(kicks, 0.0, 0.1);
    now.child(2).fill_normal(kick, 0.0, 0.1);
    CHECK(kicks.col(997) == kick);
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "(3, 1000) would fit", [&] { now.children(ids).fill_normal(tall); }) && tall.isZero(0));
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "number of ids, 2", [&] { now.children({1, 2}).fill_normal(kick); }));
    CHECK(throws(SIMD_NORMAL_BAD_PARAMETER, "sigma", [&] { now.fill_normal(kick, 0, -1); }));
    now.child(2).fill_normal(tall.row(5), 0.0, 0.1);
    CHECK(tall.row(5).transpose() == kick && tall.row(6).isZero(0));

    float both[2], one;
    now.children(std::set<unsigned>{9, 4}).fill_uniform(both, 5, 6);
    now.child(9).fill_uniform(&one, 1, 5, 6);
    CHECK(both[1] == one && one >= 5 && one < 6);
    now.children(ids.data(), 2).fill_normal(both);
    now.child(998).fill_normal(&one, 1);
    CHECK(both[1] == one);

    const std::unordered_set<sn::key> all{now, sn::key::from_parts(now.to_parts()), sn::key(now.get()), sn::key(7).child(42)};
    CHECK(all.size() == 2 && now != sn::key(42));
    CHECK(now.sampler() == sn::key(42).child(7).sampler() && now.sampler() != now.child(0).sampler());
}

int main() {
    vectors();
    parameters();
    only_a_shape_that_shows_the_pairing_repeats_parameters();
    sweeps();
    pointers();
    keys();
}
