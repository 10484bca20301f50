// As bussi.c.

#include <cmath>
#include <cstdio>
#include <simd_normal.hpp>

int main() {
    const double degrees = 7.5, kept = 0.25, share = (1 - kept) * 3.0 / degrees;
    const auto chi_squared = simd_normal::distribution<>::chi_squared(degrees - 1);
    double energy = 3.0, z[1], rest[1];
    for (int step = 0; step < 20000; step++) {
        const auto now = simd_normal::key(42).child(step);
        now.fill_normal(z);
        now.sampler().fill(rest, chi_squared);
        const double root = std::sqrt(kept * energy) + z[0] * std::sqrt(share);
        std::printf("%.17g\n", energy = root * root + share * rest[0]);
    }
}
