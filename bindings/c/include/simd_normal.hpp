// simd-normal for C++17: owning types and exceptions over simd_normal.h.
// A call that throws leaves its buffer and its sampler as they were. Where exceptions are
// turned off, an error prints its message and aborts.

#ifndef SIMD_NORMAL_HPP
#define SIMD_NORMAL_HPP

#if __cplusplus < 201703L && !(defined(_MSVC_LANG) && _MSVC_LANG >= 201703L)
#error "simd_normal.hpp needs C++17: pass -std=c++17, or set CMAKE_CXX_STANDARD to 17. simd_normal.h needs only C99."
#else

// For the engines that `normal_distribution` runs on.
#include <random>

#include "simd_normal/correlate.hpp"
#include "simd_normal/draws.hpp"
#include "simd_normal/key.hpp"
#include "simd_normal/normal_distribution.hpp"

#endif
#endif  // SIMD_NORMAL_HPP
