// Prints what a Gibbs sampler draws, one value at a time and in sweeps. `.ci/relay.py` checks that.
// No call may allocate: every `malloc` of the process passes through here, as glibc allows.

#include <Eigen/Dense>
#include <cmath>
#include <cstdio>
#include <simd_normal.hpp>

extern "C" void *__libc_malloc(std::size_t);
static volatile int allocations;
extern "C" void *malloc(std::size_t size) {
    allocations = allocations + 1;
    return __libc_malloc(size);
}

int main() {
    using simd_normal::family;
    simd_normal::sampler sampler(42);
    Eigen::MatrixXd means(5, 4), z(5, 4), t(5, 4);
    std::vector<double> degrees(20);
    double x = 0;
    if (allocations == 0) return 1;
    for (int step = 0; step < 50; step++) {
        const int before = allocations;
        x = sampler.truncated_normal(x / 2, 1, 0.25, INFINITY);
        const float w = sampler.gamma<float>(static_cast<float>(x), 2);
        for (std::size_t i = 0; i < 20; i++) means.data()[i] = x - static_cast<double>(i) / 4, degrees[i] = x + static_cast<double>(i);
        sampler.fill_each(z, family::truncated_by_rejection, means, 1, 0, 3);
        sampler.fill_each(t, family::student_t, degrees);
        if (allocations != before) return 2;
        std::printf("%.17g %.17g %.17g %.17g\n", x, static_cast<double>(w), z(4, 3), t(4, 3));
    }
}
