/* What the C and C++ tests share. */

#include <stdio.h>
#include <stdlib.h>

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), exit(1)))

#ifdef SIMD_NORMAL_HPP
#ifdef __cpp_exceptions
#include <cstring>

template <class Action>
static bool throws(simd_normal_status status, const char *words, Action action) {
    try {
        action();
    } catch (const simd_normal::error &error) {
        return error.status() == status && std::strstr(error.what(), words);
    }
    return false;
}
#endif
#endif
