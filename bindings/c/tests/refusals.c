/* Each bad argument gets its code and its message, and nothing is lost. */

#include <math.h>
#include <pthread.h>
#include <simd_normal.h>
#include <string.h>

#include "check.h"

static simd_normal_sampler *s, *no_sampler;
static simd_normal_distribution *no_distribution;
static simd_normal_draws_f32 *no_draws;
static double buf[8], zeros[8];
static uint8_t before[1024];
static size_t size;

static void refused(int line, int got, int wanted, const char *words) {
    uint8_t after[sizeof before];
    if (got != wanted || !strstr(simd_normal_last_error(), words)) {
        fprintf(stderr, "line %d: %d, %s\n", line, got, simd_normal_last_error());
        exit(1);
    }
    CHECK(!simd_normal_to_bytes(s, after, sizeof after) && !memcmp(before, after, size));
    CHECK(!memcmp(buf, zeros, sizeof buf) && !no_sampler && !no_distribution && !no_draws);
}
#define REFUSED(code, words, call) refused(__LINE__, simd_normal_##call, SIMD_NORMAL_##code, words)

static void *has_no_error(void *result) {
    *(int *)result = !*simd_normal_last_error();
    return NULL;
}

int main(void) {
    const double ones[] = {1, 1, 1, 1}, indefinite[] = {1, 2, 2, 1}, upper[] = {1, 1, 0, 1};
    double *misaligned = (double *)((uintptr_t)buf + 4);
    float *singles = (float *)(void *)buf;
    simd_normal_distribution *pair;
    uint8_t three[3];
    CHECK(!*simd_normal_last_error());
    s = simd_normal_new(1);
    CHECK(!simd_normal_fill_bytes(s, three, sizeof three) && !simd_normal_checkpoint_size(s, &size));
    CHECK(!simd_normal_to_bytes(s, before, sizeof before));
    CHECK(!simd_normal_multivariate_new_f64(ones, ones, 2, 0, &pair));

    REFUSED(NULL_POINTER, "sampler must not be NULL", fill_normal_f64(NULL, buf, 8, 0, 1));
    REFUSED(NULL_POINTER, "buf must not be NULL", fill_normal_f32(s, NULL, 1, 0, 1));
    REFUSED(NULL_POINTER, "buf", par_fill_normal_f64(s, NULL, 1, 0, 1));
    REFUSED(NULL_POINTER, "buf", fill_unseeded_f64(NULL, 1, 0, 1));
    REFUSED(NULL_POINTER, "buf", quantile_f32(NULL, 1));
    REFUSED(NULL_POINTER, "distribution", fill_f64(s, buf, 8, NULL));
    REFUSED(NULL_POINTER, "distribution", skip(s, 1, NULL));
    REFUSED(NULL_POINTER, "sampler", clone(NULL, &no_sampler));
    REFUSED(NULL_POINTER, "sampler", set_backend(NULL, SIMD_NORMAL_SCALAR));
    REFUSED(NULL_POINTER, "seed", from_seed(NULL, &no_sampler));
    REFUSED(NULL_POINTER, "bytes", fill_bytes(s, NULL, 1));
    REFUSED(NULL_POINTER, "mean", multivariate_new_f64(NULL, ones, 2, 0, &no_distribution));
    REFUSED(NULL_POINTER, "result", normal_f64(s, 0, 1, NULL));
    REFUSED(NULL_POINTER, "result", next_u64(s, NULL));
    REFUSED(NULL_POINTER, "result", uniform_new_f64(0, 1, NULL));
    REFUSED(NULL_POINTER, "result", from_bytes(before, size, NULL));
    REFUSED(MISALIGNED, "buf must be aligned to 8 bytes", fill_normal_f64(s, misaligned, 2, 0, 1));
    REFUSED(MISALIGNED, "result", normal_f64(s, 0, 1, misaligned));
    REFUSED(BAD_LENGTH, "of buf overflows", fill_normal_f64(s, buf, SIZE_MAX, 0, 1));
    REFUSED(BAD_LENGTH, "of buf overflows", par_fill_normal_f32(s, singles, SIZE_MAX / 8 + 1, 0, 1));
    REFUSED(BAD_LENGTH, "overflows", multivariate_new_f64(ones, ones, SIZE_MAX / 2, 0, &no_distribution));
    REFUSED(BAD_LENGTH, "length 7, which is not a multiple of the dimension 2", fill_f64(s, buf, 7, pair));
    REFUSED(BAD_LENGTH, "length 7", par_fill_f64(s, buf, 7, pair));
    REFUSED(BAD_LENGTH, "but is 64", to_bytes(s, (uint8_t *)buf, sizeof buf));
    REFUSED(UNKNOWN_VALUE, "method must be a simd_normal_method, but is 5", normal_new_f64(0, 1, 5, &no_distribution));
    REFUSED(UNKNOWN_VALUE, "but is -1", set_backend(s, -1));
    REFUSED(BAD_PARAMETER, "sigma must be finite and not negative, but is -1.0", fill_normal_f64(s, buf, 8, 0, -1));
    REFUSED(BAD_PARAMETER, "mu must be finite, but is NaN", normal_f32(s, NAN, 1, singles));
    REFUSED(BAD_PARAMETER, "sigma", fill_unseeded_f64(buf, 8, 0, INFINITY));
    REFUSED(BAD_PARAMETER, "88.72", log_normal_new_f32(0, 10, &no_distribution));
    REFUSED(BAD_PARAMETER, "low = 2.0", truncated_normal_new_f64(0, 1, 2, 1, &no_distribution));
    REFUSED(BAD_PARAMETER, "rate", exponential_new_f64(0, &no_distribution));
    REFUSED(BAD_PARAMETER, "scale must be finite and positive, but is -1.0", gamma_new_f64(1, -1, &no_distribution));
    REFUSED(BAD_PARAMETER, "k must be", chi_squared_new_f32(0, &no_distribution));
    REFUSED(BAD_PARAMETER, "nu must be positive, but is NaN", student_t_new_f64(NAN, &no_distribution));
    REFUSED(BAD_PARAMETER, "shape[2] must be", gamma_each_new_f64(upper, 4, ones, 1, &no_distribution));
    REFUSED(BAD_PARAMETER, "low = 2.0", truncated_by_rejection_new_f64(0, 1, 2, 1, &no_distribution));
    REFUSED(BAD_PARAMETER, "low = 2.0", truncated_normal_f64(s, 0, 1, 2, 1, buf));
    REFUSED(BAD_PARAMETER, "mu must be finite, but is NaN", truncated_normal_f32(s, NAN, 1, 0, 1, singles));
    REFUSED(BAD_PARAMETER, "shape must be finite and positive, but is 0.0", gamma_f64(s, 0, 1, buf));
    REFUSED(NULL_POINTER, "result", truncated_normal_f64(s, 0, 1, 0, 1, NULL));
    REFUSED(NULL_POINTER, "sampler", gamma_f32(NULL, 1, 1, singles));
    REFUSED(MISALIGNED, "result", gamma_f64(s, 1, 1, misaligned));

    const simd_normal_parameter_f64 given[] = {{ones, 2}, {ones, 1}, {upper, 4}, {buf + 6, 2}, {NULL, 1}, {NULL, 0}};
    const int gamma = SIMD_NORMAL_FAMILY_GAMMA, t = SIMD_NORMAL_FAMILY_STUDENT_T;
    REFUSED(UNKNOWN_VALUE, "family must be a simd_normal_family, but is 7", fill_each_f64(s, buf, 8, 7, 0, given, 2));
    REFUSED(UNKNOWN_VALUE, "method", fill_each_f64(s, buf, 8, SIMD_NORMAL_FAMILY_NORMAL, 5, given, 2));
    REFUSED(BAD_PARAMETER, "method is Ziggurat", fill_each_f64(s, buf, 8, gamma, SIMD_NORMAL_ZIGGURAT, given, 2));
    REFUSED(BAD_LENGTH, "(shape, scale), but their count is 3", fill_each_f64(s, buf, 8, gamma, 0, given, 3));
    REFUSED(BAD_LENGTH, "length 7, which is not a multiple of the dimension 2", fill_each_repeating_f64(s, buf, 7, gamma, 0, given, 2, 1, true));
    REFUSED(BAD_LENGTH, "length 8, but the parameters are for 2 elements: ask for `cycled`", fill_each_f64(s, buf, 8, gamma, 0, given, 2));
    REFUSED(BAD_LENGTH, "for 6 elements", fill_each_repeating_f64(s, buf, 8, gamma, 0, given, 2, 3, false));
    REFUSED(BAD_LENGTH, "would overflow", fill_each_repeating_f64(s, buf, 8, gamma, 0, given, 2, SIZE_MAX, false));
    simd_normal_distribution *polar;
    CHECK(!simd_normal_normal_new_f64(0, 1, SIMD_NORMAL_POLAR, &polar));
    REFUSED(BAD_PARAMETER, "n is 18446744073709551615, but polar", skip(s, UINT64_MAX, polar));
    REFUSED(BAD_PARAMETER, "no parameters for each element", distribution_repeat_each(polar, 3, &no_distribution));
    simd_normal_distribution_free(polar);
    REFUSED(BAD_LENGTH, "dimension 0", fill_each_f64(s, buf, 8, t, 0, given + 5, 1));
    REFUSED(BAD_PARAMETER, "scale[2] must be", fill_each_f64(s, buf, 8, gamma, 0, given + 1, 2));
    REFUSED(BAD_PARAMETER, "overlaps buf", fill_each_f64(s, buf, 8, t, 0, given + 3, 1));
    REFUSED(BAD_PARAMETER, "nu[0] must be", fill_each_f64(s, buf, 6, t, 0, given + 3, 1));
    REFUSED(NULL_POINTER, "nu must not be NULL", fill_each_f64(s, buf, 8, t, 0, given + 4, 1));
    REFUSED(NULL_POINTER, "parameters", fill_each_f32(s, singles, 8, t, 0, NULL, 1));
    REFUSED(NULL_POINTER, "sampler", fill_each_f64(NULL, buf, 2, t, 0, given, 1));
    REFUSED(OK, "sampler", fill_each_f64(s, NULL, 0, t, 0, given + 5, 1));
    REFUSED(BAD_PARAMETER, "indefinite", multivariate_new_f64(ones, indefinite, 2, 0, &no_distribution));
    REFUSED(BAD_PARAMETER, "length 0", multivariate_new_f64(NULL, NULL, 0, 0, &no_distribution));
    REFUSED(BAD_PARAMETER, "upper triangular", multivariate_from_cholesky_f64(ones, upper, 2, &no_distribution));
    REFUSED(BAD_PARAMETER, "precision is singular", multivariate_from_precision_f64(ones, ones, 2, &no_distribution));
    REFUSED(BAD_PARAMETER, "mu has length 2, but sigma has length 3", normal_each_new_f64(ones, 2, ones, 3, &no_distribution));
    REFUSED(BAD_PARAMETER, "high[2] = 0.0", truncated_normal_each_new_f64(ones, 1, ones, 1, ones, 1, upper, 4, &no_distribution));
    REFUSED(BAD_PARAMETER, "sigma", normal_from_bits_f64(1, 0, -1, buf));
    REFUSED(NULL_POINTER, "sigma", log_normal_each_new_f64(ones, 2, NULL, 1, &no_distribution));
    REFUSED(NULL_POINTER, "draws", draws_refill_f64(NULL));
    REFUSED(NULL_POINTER, "draws", draws_sampler_f32(NULL, &no_sampler));
    REFUSED(UNKNOWN_VALUE, "but is 7", distribution_with_method(pair, 7, &no_distribution));
    REFUSED(BAD_LENGTH, "length 7", add_f64(s, buf, 7, pair));
    REFUSED(WRONG_TYPE, "_f32", draws_new_f32(s, pair, &no_draws));
    REFUSED(WRONG_TYPE, "_f32", fill_f32(s, singles, 8, pair));
    REFUSED(BAD_CHECKPOINT, "truncated", from_bytes(before, size - 1, &no_sampler));
    if (!simd_normal_backend_is_available(SIMD_NORMAL_AVX512)) {
        REFUSED(UNAVAILABLE, "Avx512 is not available", set_backend(s, SIMD_NORMAL_AVX512));
    }
    CHECK(!simd_normal_backend_is_available(9) && !strcmp(simd_normal_backend_name(9), "unknown"));

    /* These are fine, and leave the last error alone. */
    REFUSED(BAD_LENGTH, "a wrapper's", set_last_error(SIMD_NORMAL_BAD_LENGTH, "a wrapper's"));
    REFUSED(OK, "a wrapper's", fill_normal_f64(s, NULL, 0, 0, 1));
    REFUSED(OK, "a wrapper's", par_fill_f64(s, NULL, 0, pair));
    simd_normal_free(NULL);
    simd_normal_distribution_free(NULL);

    pthread_t thread;
    int clean = 0;
    CHECK(!pthread_create(&thread, NULL, has_no_error, &clean) && !pthread_join(thread, NULL) && clean);
    simd_normal_free(s);
    simd_normal_distribution_free(pair);
    return 0;
}
