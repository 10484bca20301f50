// Views with strides, from real libraries, as buffers and as parameters.

#include <Eigen/Dense>
#include <simd_normal.hpp>
#if __cplusplus > 202002L && __has_include(<mdspan>)
#include <mdspan>
#define HAS_MDSPAN
#else
#include <boost/multi_array.hpp>
#include <xtensor/xarray.hpp>
#include <xtensor/xview.hpp>
#endif

#include "check.h"

namespace sn = simd_normal;
using D = sn::distribution<double>;
using Eigen::MatrixXd;
using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

constexpr double UNTOUCHED = 0.25;

template <class Range>
static void use(int way, Range &&buf) {
    sn::sampler sampler(1);
    if (way == 0) sampler.fill_normal(buf, 10, 2);
    if (way == 1) sampler.par_fill(buf, D::exponential(1));
    if (way == 2) sampler.add(buf, D::normal());
    if (way == 3) sn::fill_normal(buf, 7, 0);
    if (way == 4) sn::normal_quantile(buf);
}

/// Each call on `view` changes the `places` of `memory`, in that order, and no others.
template <class View>
static void changes(double *memory, std::size_t size, View &&view, const std::vector<std::size_t> &places) {
    for (int way = 0; way < 5; way++) {
        std::vector<double> plain(places.size(), UNTOUCHED), expected(size, UNTOUCHED);
        use(way, plain);
        for (std::size_t i = 0; i < places.size(); i++) expected[places[i]] = plain[i];
        std::fill_n(memory, size, UNTOUCHED);
        use(way, view);
        CHECK(std::equal(expected.begin(), expected.end(), memory));
    }
}

static std::vector<double> sample(const D &from) {
    std::vector<double> values(from.dimension());
    sn::sampler(1).fill(values, from);
    return values;
}

static void eigen_buffers() {
    MatrixXd m(3, 4);
    changes(m.data(), 12, m, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11});
    changes(m.data(), 12, m.row(1), {1, 4, 7, 10});
    changes(m.data(), 12, m.col(2), {6, 7, 8});
    changes(m.data(), 12, m.topLeftCorner(2, 2), {0, 1, 3, 4});
    changes(m.data(), 12, m.block(1, 1, 1, 3), {4, 7, 10});
    changes(m.data(), 12, m.block<2, 2>(1, 2).transpose(), {7, 8, 10, 11});
    changes(m.data(), 12, m.row(2).segment(1, 2).array(), {5, 8});
    changes(m.data(), 12, m.diagonal(), {0, 4, 8});
    changes(m.data(), 12, m.middleRows(1, 0), {});
    changes(m.data(), 12, Eigen::Ref<MatrixXd>(m.bottomRightCorner(2, 2)), {7, 8, 10, 11});
    changes(m.data(), 12, Eigen::Map<Eigen::VectorXd, 0, Eigen::InnerStride<5>>(m.data(), 3), {0, 5, 10});
    RowMajor r(3, 4);
    changes(r.data(), 12, r.col(1), {1, 5, 9});
    changes(r.data(), 12, r.rightCols(2), {2, 3, 6, 7, 10, 11});

    m.setZero();
    sn::sampler sampler(1);
    CHECK(throws(SIMD_NORMAL_BAD_PARAMETER, "sigma", [&] { sampler.fill_normal(m.row(1), 0, -1); }));
    CHECK(m.isZero(0) && sampler == sn::sampler(1));
}

static void eigen_parameters() {
    MatrixXd all(3, 3), lower(2, 2);
    all << 2, 1, 99, 1, 3, 99, 5, 7, 99;
    lower << 2, 0, 1, 3;
    const auto mean = all.row(2).head(2);
    const auto square = all.topLeftCorner(2, 2);
    CHECK(sample(D::multivariate(mean, square)) == sample(D::multivariate({5, 7}, {2, 1, 1, 3})));
    CHECK(sample(D::from_precision(mean, square)) == sample(D::from_precision({5, 7}, {2, 1, 1, 3})));
    CHECK(sample(D::normal_each(mean, all.diagonal().head(2))) == sample(D::normal_each({5, 7}, {2, 3})));
    const auto by_rows = sample(D::from_cholesky({5, 7}, {2, 0, 1, 3}));
    CHECK(sample(D::from_cholesky(mean, lower)) == by_rows);
    CHECK(sample(D::from_cholesky(mean, RowMajor(lower))) == by_rows);
    CHECK(sample(D::from_cholesky(mean, MatrixXd(lower.transpose()))) == by_rows);

    // Each element meets its own parameters, or the call is refused.
    MatrixXd out(2, 2);
    RowMajor other(2, 2);
    sn::sampler sampler(1);
    sampler.fill(out, D::normal_each(lower, 0));
    CHECK(out == lower);
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "along axis 0 of 2", [&] { sampler.fill(other, D::normal_each(lower, 0)); }));
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "wrong shape", [&] { D::normal_each(lower, RowMajor(lower)); }));
}

/// Every other element, with nothing but its iterators to tell.
struct alternate {
    struct iterator {
        double *at;
        double &operator*() const { return *at; }
        iterator operator+(std::ptrdiff_t n) const { return {at + 2 * n}; }
    };
    double *first;
    double *data() const { return first; }
    std::size_t size() const { return 3; }
    iterator begin() const { return {first}; }
};

struct column : alternate {
    int stride() const { return 2; }
};

/// Here the stride lies between rows.
struct grid {
    double *first;
    int pitch;
    double *data() const { return first; }
    std::size_t size() const { return 6; }
    int rows() const { return 2; }
    int cols() const { return 3; }
    int stride() const { return pitch; }
};

static void other_libraries() {
    double memory[24];
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "not contiguous", [&] { use(0, alternate{memory}); }));
    CHECK(throws(SIMD_NORMAL_BAD_LENGTH, "not contiguous", [&] { use(0, grid{memory, 4}); }));
    changes(memory, 24, grid{memory, 3}, {0, 1, 2, 3, 4, 5});
    changes(memory, 24, column{{memory}}, {0, 2, 4});
#ifdef HAS_MDSPAN
    using extents = std::dextents<int, 2>;
    changes(memory, 24, std::mdspan(memory, 2, 2), {0, 1, 2, 3});
    changes(memory, 24, std::mdspan(memory + 1, std::layout_stride::mapping(extents(2, 2), std::array{2, 8})), {1, 3, 9, 11});
    std::puts("with mdspan");
#else
    changes(memory, 24, boost::multi_array_ref<double, 2>(memory, boost::extents[2][2]), {0, 1, 2, 3});
    auto x = xt::xarray<double>::from_shape({2, 3, 4});
    changes(x.data(), 24, xt::view(x, 1, 2), {20, 21, 22, 23});
    changes(x.data(), 24, xt::view(x, xt::all(), xt::range(1, 3), 1), {5, 9, 17, 21});
    changes(x.data(), 24, xt::view(x, 0, 0, xt::range(3, 0, -1)), {3, 2, 1});
    x(0, 0, 1) = 5, x(1, 0, 1) = 7;
    CHECK(sample(D::normal_each(xt::view(x, xt::all(), 0, 1), 0)) == (std::vector<double>{5, 7}));
#endif
}

int main() {
    eigen_buffers();
    eigen_parameters();
    other_libraries();
}
