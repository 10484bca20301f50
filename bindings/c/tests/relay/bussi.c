/* Prints the kinetic energies of a Bussi thermostat, which `.ci/relay.py` checks. A program scales
   its velocities to each. `kept` is exp(-dt / tau), and the degrees of freedom need not be whole.
   Over time the energy has the target mean, here 3, and the variance 2 * target^2 / degrees. */

#include <math.h>
#include <simd_normal.h>
#include <stdio.h>

int main(void) {
    const double degrees = 7.5, kept = 0.25, share = (1 - kept) * 3.0 / degrees;
    double energy = 3.0, z, rest;
    simd_normal_distribution *chi_squared;
    if (simd_normal_chi_squared_new_f64(degrees - 1, &chi_squared)) return 1;
    for (uint64_t step = 0; step < 20000; step++) {
        const simd_normal_key now = simd_normal_key_child(simd_normal_key_new(42), step);
        simd_normal_sampler *s = simd_normal_key_sampler(now);
        if (simd_normal_key_fill_normal_f64(now, &z, 1, 0, 1) || simd_normal_fill_f64(s, &rest, 1, chi_squared)) return 1;
        simd_normal_free(s);
        const double root = sqrt(kept * energy) + z * sqrt(share);
        printf("%.17g\n", energy = root * root + share * rest);
    }
    simd_normal_distribution_free(chi_squared);
    return 0;
}
