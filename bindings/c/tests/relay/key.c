/* Reads a key, and prints a child and that child's values. `.ci/relay.py` has the protocol. */

#include <inttypes.h>
#include <simd_normal.h>
#include <stdio.h>

int main(void) {
    const uint64_t ids[] = {5, UINT64_C(1) << 40};
    simd_normal_key key;
    double x[12];
    float single[3];
    for (int i = 0; i < 5; i++) {
        if (scanf("%" SCNu32, &key.parts[i]) != 1) return 1;
    }
    key = simd_normal_key_child(key, ids[1] + 7);
    if (simd_normal_key_fill_normal_f32(key, single, 3, 0.5f, 1.75f) || simd_normal_key_fill_normal_f64(key, x, 3, 0.3, 1.7) ||
        simd_normal_key_fill_uniform_f64(key, x + 3, 3, -1, 2) || simd_normal_key_children_fill_normal_f64(key, ids, 2, x + 6, 6, 0.3, 1.7))
        return 1;
    for (int i = 0; i < 5; i++) printf("%" PRIu32 "\n", key.parts[i]);
    for (int i = 0; i < 15; i++) printf("%.17g\n", i < 3 ? single[i] : x[i - 3]);
    return 0;
}
