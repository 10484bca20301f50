/* Opens the checkpoint on standard input, draws 5 normals, and writes the new checkpoint. */

#include <simd_normal.h>

#include "../check.h"

int main(void) {
    uint8_t bytes[4096];
    double five[5];
    simd_normal_sampler *sampler;
    size_t size = fread(bytes, 1, sizeof bytes, stdin);
    CHECK(!simd_normal_from_bytes(bytes, size, &sampler));
    CHECK(!simd_normal_fill_normal_f64(sampler, five, 5, 0, 1));
    CHECK(!simd_normal_checkpoint_size(sampler, &size) && !simd_normal_to_bytes(sampler, bytes, size));
    simd_normal_free(sampler);
    return fwrite(bytes, 1, size, stdout) != size;
}
