// As key.c.

#include <iostream>
#include <simd_normal.hpp>

int main() {
    constexpr std::uint64_t large = std::uint64_t{1} << 40;
    std::array<std::uint32_t, 5> parts{};
    for (auto &part : parts) std::cin >> part;
    const auto key = simd_normal::key::from_parts(parts).child(large + 7);
    std::array<float, 3> single;
    std::array<double, 12> x;
    key.fill_normal(single, 0.5f, 1.75f);
    key.fill_normal(&x[0], 3, 0.3, 1.7);
    key.fill_uniform(&x[3], 3, -1, 2);
    key.children({5, large}).fill_normal(&x[6], 6, 0.3, 1.7);
    std::cout.precision(17);
    for (const auto part : key.to_parts()) std::cout << part << '\n';
    for (const double value : single) std::cout << value << '\n';
    for (const double value : x) std::cout << value << '\n';
}
