/* The crate's pinned values hold through C, on every back end. Usage: pinned FIXTURES */

#include <inttypes.h>
#include <math.h>
#include <simd_normal.h>
#include <string.h>

#include "check.h"

#define OK(call) CHECK((call) == SIMD_NORMAL_OK)
#define MOST 19

static const char *fixtures;
static int backend;

/* 64-bit FNV-1a of words as little-endian bytes. */
static const uint64_t EMPTY = UINT64_C(0xcbf29ce484222325);
static uint64_t add_word(uint64_t hash, uint64_t word) {
    for (int i = 0; i < 64; i += 8) hash = (hash ^ (word >> i & 255)) * UINT64_C(0x100000001b3);
    return hash;
}

static uint64_t add_value(uint64_t hash, double value) {
    uint64_t word;
    memcpy(&word, &value, sizeof word);
    return add_word(hash, word);
}

static void expect(const char *name, const char *type, uint64_t hash) {
    char path[4096], row_name[64], row_type[64];
    uint64_t pinned;
    int found = 0;
    snprintf(path, sizeof path, "%s/pinned-%sfused.txt", fixtures, simd_normal_backend_is_fused(backend) ? "" : "un");
    FILE *file = fopen(path, "r");
    CHECK(file);
    while (fscanf(file, "%63s %63s %*s %*s %" SCNx64, row_name, row_type, &pinned) == 3) {
        found |= !strcmp(name, row_name) && !strcmp(type, row_type) && pinned == hash;
    }
    fclose(file);
    if (!found) fprintf(stderr, "%s %s on %s\n", name, type, simd_normal_backend_name(backend));
    CHECK(found);
}

static simd_normal_sampler *on_backend(simd_normal_sampler *sampler) {
    int found = -1;
    OK(simd_normal_set_backend(sampler, backend));
    OK(simd_normal_get_backend(sampler, &found));
    CHECK(found == backend);
    return sampler;
}

#define REAL float
#define TYPED(name) name##_f32
#define TYPE "f32"
#define TINY 0x1p-149
#include "pinned_typed.h"
#define REAL double
#define TYPED(name) name##_f64
#define TYPE "f64"
#define TINY 0x1p-1074
#include "pinned_typed.h"

static void words(const char *name, simd_normal_sampler *sampler) {
    uint64_t hash = EMPTY, wide;
    uint32_t narrow;
    for (int i = 0; i < 500; i++) {
        OK(simd_normal_next_u64(on_backend(sampler), &wide));
        OK(simd_normal_next_u32(sampler, &narrow));
        hash = add_word(add_word(hash, wide), narrow);
    }
    expect(name, "words", hash);
    simd_normal_free(sampler);
}

int main(int argc, char **argv) {
    CHECK(argc == 2 && simd_normal_backend_is_available(SIMD_NORMAL_SCALAR));
    fixtures = argv[1];
    for (backend = SIMD_NORMAL_AVX512; backend <= SIMD_NORMAL_SCALAR; backend++) {
        if (!simd_normal_backend_is_available(backend)) continue;
        simd_normal_sampler *seeded;
        uint8_t seed[32];
        memset(seed, 42, sizeof seed);
        OK(simd_normal_from_seed(seed, &seeded));
        words("from-seed", seeded);
        words("new", simd_normal_new(42));
        words("stream", simd_normal_stream(42, 7));
        distributions_f32();
        distributions_f64();
        printf("simd-normal %s: the pinned values hold on %s\n", simd_normal_version(), simd_normal_backend_name(backend));
    }
    correlated_f32();
    correlated_f64();
    other_ways_f32();
    other_ways_f64();
    return 0;
}
