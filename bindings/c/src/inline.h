/*
 * On Unix's x86-64, even a rare call makes a compiler keep a loop's floats in memory. Windows'
 * convention preserves ten of their registers. Names that end in _ are not for programs.
 */
#if defined(__GNUC__) && defined(__x86_64__) && defined(__LP64__)
#define SIMD_NORMAL_ASIDE static __attribute__((cold, noinline, unused, ms_abi))
#elif defined(__GNUC__)
#define SIMD_NORMAL_ASIDE static __attribute__((cold, noinline, unused))
#else
#define SIMD_NORMAL_ASIDE static inline
#endif

SIMD_NORMAL_ASIDE void simd_normal_aside_f64_(simd_normal_draws_f64 *draws) {
  simd_normal_draws_refill_f64(draws);
}

/**
 * The next value. This cannot fail, and does not check for NULL.
 */
static inline double simd_normal_draw_f64(simd_normal_draws_f64 *draws) {
  if (draws->next == draws->end) simd_normal_aside_f64_(draws);
  return *draws->next++;
}

SIMD_NORMAL_ASIDE void simd_normal_aside_f32_(simd_normal_draws_f32 *draws) {
  simd_normal_draws_refill_f32(draws);
}

/**
 * As simd_normal_draw_f64, for float.
 */
static inline float simd_normal_draw_f32(simd_normal_draws_f32 *draws) {
  if (draws->next == draws->end) simd_normal_aside_f32_(draws);
  return *draws->next++;
}

#undef SIMD_NORMAL_ASIDE
