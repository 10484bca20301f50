/* A want of memory is a status. This is for Linux, and not for Valgrind. */

#define _POSIX_C_SOURCE 200809L
#include <simd_normal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "check.h"

enum { N = 1500 };
static double mean[N], matrix[N * N];

int main(void) {
    simd_normal_distribution *made, *none = NULL;
    for (int i = 0; i < N; i++) matrix[i * N + i] = 1;
    CHECK(!simd_normal_multivariate_from_cholesky_f64(mean, matrix, N, &made));

    unsigned long pages;
    struct rlimit limit;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fscanf(file, "%lu", &pages) == 1 && !getrlimit(RLIMIT_AS, &limit));
    limit.rlim_cur = pages * (unsigned long)sysconf(_SC_PAGESIZE) + (1 << 20);
    CHECK(!setrlimit(RLIMIT_AS, &limit));

    CHECK(simd_normal_multivariate_new_f64(mean, matrix, N, 0, &none) == SIMD_NORMAL_OUT_OF_MEMORY);
    CHECK(simd_normal_multivariate_from_cholesky_f64(mean, matrix, N, &none) == SIMD_NORMAL_OUT_OF_MEMORY);
    CHECK(simd_normal_multivariate_from_precision_f64(mean, matrix, N, &none) == SIMD_NORMAL_OUT_OF_MEMORY);
    CHECK(simd_normal_normal_each_new_f64(matrix, N * N, matrix, 1, &none) == SIMD_NORMAL_OUT_OF_MEMORY);
    CHECK(simd_normal_distribution_with_method(made, SIMD_NORMAL_ZIGGURAT, &none) == SIMD_NORMAL_OUT_OF_MEMORY);
    return none != NULL;
}
