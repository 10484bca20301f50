/* Keys through C: against Random123, child by child, and their refusals. */

#include <Random123/philox.h>
#include <math.h>
#include <simd_normal.h>
#include <string.h>

#include "check.h"

#define OK(call) CHECK((call) == SIMD_NORMAL_OK)
#define REFUSED(code, words, call) \
    CHECK(simd_normal_key_##call == SIMD_NORMAL_##code && strstr(simd_normal_last_error(), words))

/* The layout of docs/reproducibility.md. */
static philox4x32_ctr_t block(simd_normal_key key, uint32_t purpose, uint32_t count) {
    const philox4x32_ctr_t counter = {{key.parts[3], purpose << 29 | count, key.parts[2], key.parts[4]}};
    const philox4x32_key_t secret = {{key.parts[0], key.parts[1]}};
    return philox4x32(counter, secret);
}

static uint64_t word(simd_normal_key key, uint32_t purpose, uint32_t index) {
    const philox4x32_ctr_t numbers = block(key, purpose, index / 2);
    return (uint64_t)numbers.v[index % 2 * 2 + 1] << 32 | numbers.v[index % 2 * 2];
}

static void as_random123_has_it(void) {
    enum { LEN = 3001 };
    static double normals[LEN], uniforms[LEN];
    const simd_normal_key root = {{0, 0, 0, 42, 1}}, key = simd_normal_key_child(root, UINT64_MAX - 1);
    const simd_normal_key seeded = simd_normal_key_new(UINT64_C(1) << 32 | 42);
    CHECK(sizeof key == 20 && !memcmp(&seeded, &root, sizeof root));
    CHECK(!memcmp(key.parts, block(root, 5, 0).v, 12) && key.parts[3] == UINT32_MAX - 1 && key.parts[4] == UINT32_MAX);
    OK(simd_normal_key_fill_normal_f64(key, normals, LEN, 0, 1));
    OK(simd_normal_key_fill_uniform_f64(key, uniforms, LEN, 0, 1));
    for (uint32_t i = 0; i < LEN; i++) {
        CHECK(normals[i] == simd_normal_ziggurat_for_cpp_f64(word(key, 0, i)));
        CHECK(uniforms[i] == (double)(word(key, 3, i) >> 11) * 0x1p-53);
    }

    uint8_t seed[32];
    uint64_t ours, theirs;
    simd_normal_sampler *sampler = simd_normal_key_sampler(key), *same;
    for (uint32_t i = 0; i < 32; i++) seed[i] = (uint8_t)(word(key, 6, i / 8) >> i % 8 * 8);
    OK(simd_normal_from_seed(seed, &same));
    OK(simd_normal_next_u64(sampler, &ours) | simd_normal_next_u64(same, &theirs));
    CHECK(ours == theirs);
    simd_normal_free(sampler);
    simd_normal_free(same);
}

#define CHILDREN_ARE_EACH_CHILD(REAL, FILL)                                            \
    do {                                                                               \
        REAL all[40][3], one[3];                                                       \
        OK(simd_normal_key_children_##FILL(key, ids, 40, all[0], 120, 1, 2));          \
        for (int i = 0; i < 40; i++) {                                                 \
            OK(simd_normal_key_##FILL(simd_normal_key_child(key, ids[i]), one, 3, 1, 2)); \
            CHECK(!memcmp(one, all[i], sizeof one));                                   \
        }                                                                              \
    } while (0)

int main(void) {
    const simd_normal_key key = simd_normal_key_new(42);
    const double zeros[6] = {0};
    double buf[6] = {0};
    uint64_t ids[40];
    for (uint64_t i = 0; i < 40; i++) ids[i] = i * UINT64_C(0x9e3779b97f4a7c15);
    as_random123_has_it();
    CHILDREN_ARE_EACH_CHILD(double, fill_normal_f64);
    CHILDREN_ARE_EACH_CHILD(float, fill_normal_f32);
    CHILDREN_ARE_EACH_CHILD(double, fill_uniform_f64);
    CHILDREN_ARE_EACH_CHILD(float, fill_uniform_f32);

    REFUSED(BAD_PARAMETER, "sigma must be finite and not negative, but is -1.0", fill_normal_f64(key, buf, 6, 0, -1));
    REFUSED(BAD_PARAMETER, "mu must be finite, but is NaN", children_fill_normal_f64(key, ids, 2, buf, 6, NAN, 1));
    REFUSED(BAD_PARAMETER, "low = 2.0", fill_uniform_f64(key, buf, 6, 2, 1));
    REFUSED(BAD_LENGTH, "length 6, which is not a multiple of the number of ids, 4", children_fill_normal_f64(key, ids, 4, buf, 6, 0, 1));
    REFUSED(BAD_LENGTH, "the number of ids, 0", children_fill_uniform_f64(key, NULL, 0, buf, 6, 0, 1));
    REFUSED(BAD_LENGTH, "1073741825 values from one key", fill_normal_f64(key, buf, ((size_t)1 << 30) + 1, 0, 1));
    REFUSED(NULL_POINTER, "buf", fill_normal_f32(key, NULL, 6, 0, 1));
    REFUSED(NULL_POINTER, "ids", children_fill_normal_f64(key, NULL, 2, buf, 6, 0, 1));
    CHECK(!memcmp(buf, zeros, sizeof buf));
    OK(simd_normal_key_children_fill_normal_f64(key, NULL, 0, NULL, 0, 0, 1));
    return 0;
}
