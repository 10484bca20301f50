/* The static library brings no libm and no Rust runtime into the program. */

#include <errno.h>
#include <math.h>
#include <simd_normal.h>
#include <string.h>

#include "check.h"

/* From another Rust static library, which panics and catches that. */
int other_library(void);

int main(void) {
    volatile double zero = 0, two = 2;
    static double buf[1 << 19];
    simd_normal_sampler *s = simd_normal_new(1);
    CHECK(!simd_normal_par_fill_normal_f64(s, buf, 1 << 19, 0, 1) && buf[(1 << 19) - 1] != 0);
    CHECK(simd_normal_fill_normal_f64(s, buf, 1, 0, -1) && strstr(simd_normal_last_error(), "sigma"));
    simd_normal_free(s);
#ifdef OTHER
    CHECK(other_library() == 7);
#else
    errno = 0;
    CHECK(isnan(fmod(two, zero)));
#ifndef _WIN32 /* MinGW's own sets no errno. */
    CHECK(errno == EDOM);
#endif
    printf("%a\n", cbrt(two));
#endif
    return zero > two;
}
