// Errors, and calls of the C functions. Part of simd_normal.hpp.

#ifndef SIMD_NORMAL_ERROR_HPP
#define SIMD_NORMAL_ERROR_HPP

#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <type_traits>

#include "../simd_normal.h"

namespace simd_normal {

/// Why a call was refused. `what()` names the argument and its value.
class error : public std::runtime_error {
public:
    error(simd_normal_status status, const std::string &message)
        : std::runtime_error(message), status_(status) {}
    simd_normal_status status() const noexcept { return status_; }

private:
    simd_normal_status status_;
};

namespace detail {

[[noreturn]] inline void fail(int status, const std::string &message) {
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    throw error(static_cast<simd_normal_status>(status), message);
#else
    std::fprintf(stderr, "simd_normal: error %d: %s\n", status, message.c_str());
    std::abort();
#endif
}

[[noreturn]] inline void fail(int status) { fail(status, simd_normal_last_error()); }

inline void check(int status) {
    if (status != SIMD_NORMAL_OK) fail(status);
}

/// The C function for `T`.
template <class T, class Single, class Double>
constexpr auto pick([[maybe_unused]] Single for_float, [[maybe_unused]] Double for_double) noexcept {
    static_assert(std::is_same_v<T, float> || std::is_same_v<T, double>, "samples are float or double, and not const");
    if constexpr (std::is_same_v<T, float>) {
        return for_float;
    } else {
        return for_double;
    }
}

/// Calls it, and fails if it does.
template <class T, class Single, class Double, class... Arguments>
inline void call(Single for_float, Double for_double, Arguments... arguments) {
    check(pick<T>(for_float, for_double)(arguments...));
}

}  // namespace detail

}  // namespace simd_normal

#endif  // SIMD_NORMAL_ERROR_HPP
