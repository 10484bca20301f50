/*
 * simd-normal: Gaussian random numbers at vector speed, with the bits of the Rust crate.
 * Not for cryptography.
 *
 * A function that returns `int` gives SIMD_NORMAL_OK (0) or another `simd_normal_status`.
 * After an error, simd_normal_last_error() says what was wrong, and every buffer, sampler
 * and result is as it was.
 *
 * A pointer may be NULL only where its length is 0, or to be freed; any other NULL, and any
 * misaligned pointer, is an error. What cannot be checked is up to the caller: a handle is
 * live, an array is as long as its length says, and one that is written overlaps no other
 * argument. One thread at a time may use a sampler or draws. Any number may share a
 * distribution or a key.
 */

#ifndef SIMD_NORMAL_H
#define SIMD_NORMAL_H

/* Written by cbindgen: `cargo run --example header > include/simd_normal.h`. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/**
 * What a function that can fail returns.
 */
typedef enum {
  SIMD_NORMAL_OK = 0,
  /**
   * A handle, a result or an array that is not empty is NULL.
   */
  SIMD_NORMAL_NULL_POINTER = 1,
  /**
   * A pointer is not aligned for its type.
   */
  SIMD_NORMAL_MISALIGNED = 2,
  /**
   * A length overflows, is too small, or is not a whole number of vectors.
   */
  SIMD_NORMAL_BAD_LENGTH = 3,
  /**
   * A method, a back end or a family is none of those named here.
   */
  SIMD_NORMAL_UNKNOWN_VALUE = 4,
  /**
   * A distribution's parameters are refused.
   */
  SIMD_NORMAL_BAD_PARAMETER = 5,
  /**
   * A distribution of one float type was asked to fill the other.
   */
  SIMD_NORMAL_WRONG_TYPE = 6,
  /**
   * The bytes are not a whole checkpoint.
   */
  SIMD_NORMAL_BAD_CHECKPOINT = 7,
  /**
   * This CPU lacks the back end, or the operating system gave no seed.
   */
  SIMD_NORMAL_UNAVAILABLE = 8,
  /**
   * Something else failed, such as starting threads.
   */
  SIMD_NORMAL_INTERNAL = 9,
  /**
   * There is no memory for a distribution's matrix or parameters.
   */
  SIMD_NORMAL_OUT_OF_MEMORY = 10,
} simd_normal_status;

/**
 * An algorithm for normal samples. Each gives its own values for a seed.
 */
typedef enum {
  /**
   * The fastest for float on AVX-512.
   */
  SIMD_NORMAL_BOX_MULLER = 0,
  /**
   * Marsaglia's polar method. Skipping takes linear time.
   */
  SIMD_NORMAL_POLAR = 1,
  /**
   * Inverse transform.
   */
  SIMD_NORMAL_INVERSE_CDF = 2,
  /**
   * The fastest for double, with the same bits on every back end.
   */
  SIMD_NORMAL_ZIGGURAT = 3,
  /**
   * The default: Box-Muller for float, and the ziggurat for double.
   */
  SIMD_NORMAL_AUTO = 4,
} simd_normal_method;

/**
 * A set of instructions that the kernels run on. A process uses the fastest, unless the environment
 * variable SIMD_NORMAL_BACKEND is avx512, avx2, portable or scalar.
 */
typedef enum {
  SIMD_NORMAL_AVX512 = 0,
  SIMD_NORMAL_AVX2 = 1,
  /**
   * SSE2, NEON, or plain floats. Runs everywhere.
   */
  SIMD_NORMAL_PORTABLE = 2,
  /**
   * Slow, but fused on every CPU.
   */
  SIMD_NORMAL_SCALAR = 3,
} simd_normal_backend;

/**
 * A distribution of float or of double, whose parameters have been checked. It keeps no
 * pointer to them. Free it with simd_normal_distribution_free.
 */
typedef struct simd_normal_distribution simd_normal_distribution;

/**
 * A reproducible source of samples. A seed gives the same values however the draws are
 * split into calls or threads.
 */
typedef struct simd_normal_sampler simd_normal_sampler;

/**
 * A source of single doubles, for simd_normal_draw_f64. Only the library makes one, and it is
 * larger than this. The values that wait lie from `next` up to `end`: a loop may read them
 * itself, and then move `next` past those that it used.
 */
typedef struct {
  const double *next;
  const double *end;
} simd_normal_draws_f64;

/**
 * As simd_normal_draws_f64, for float.
 */
typedef struct {
  const float *next;
  const float *end;
} simd_normal_draws_f32;

/**
 * A name for some noise, such as "seed 42, time step 7, particle 1000". It has no state and
 * nothing to free, and its parts mean the same in every release and language.
 *
 * A key that is used twice gives the same noise twice: take a child for each use.
 */
typedef struct {
  uint32_t parts[5];
} simd_normal_key;

/**
 * A parameter of simd_normal_fill_each_f64: a value for each element, or one for all.
 */
typedef struct {
  const double *values;
  size_t len;
} simd_normal_parameter_f64;

/**
 * As simd_normal_parameter_f64, for float.
 */
typedef struct {
  const float *values;
  size_t len;
} simd_normal_parameter_f32;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Turns the standard normals in `z` into samples of a multivariate `distribution`, in place.
 * They may come from a key, another generator or quantiles. `z` holds whole vectors, one
 * after another.
 */
int simd_normal_correlate_f64(const simd_normal_distribution *distribution, double *z, size_t len);

/**
 * As simd_normal_correlate_f64, for float.
 */
int simd_normal_correlate_f32(const simd_normal_distribution *distribution, float *z, size_t len);

/**
 * As simd_normal_correlate_f64, with the same bits, where `z` holds the first components of all
 * vectors, then all the second ones, and so on.
 */
int simd_normal_correlate_planar_f64(const simd_normal_distribution *distribution,
                                     double *z,
                                     size_t len);

/**
 * As simd_normal_correlate_planar_f64, for float.
 */
int simd_normal_correlate_planar_f32(const simd_normal_distribution *distribution,
                                     float *z,
                                     size_t len);

/**
 * Turns the standard normals in `z` into vectors of `dimension` components, with no distribution
 * made. `means` and `covariances` each hold one item for all vectors, or one for each, and may not
 * overlap `z`. Every length counts numbers. Many small matrices are much faster in one call.
 */
int simd_normal_correlate_each_f64(double *z,
                                   size_t len,
                                   size_t dimension,
                                   const double *means,
                                   size_t means_len,
                                   const double *covariances,
                                   size_t covariances_len);

/**
 * As simd_normal_correlate_each_f64, for float.
 */
int simd_normal_correlate_each_f32(float *z,
                                   size_t len,
                                   size_t dimension,
                                   const float *means,
                                   size_t means_len,
                                   const float *covariances,
                                   size_t covariances_len);

/**
 * As simd_normal_correlate_each_f64, for the normal whose covariance is the inverse of a precision
 * Q, and whose mean is that inverse times a linear term b. That is the Gibbs step of a regression.
 */
int simd_normal_correlate_canonical_f64(double *z,
                                        size_t len,
                                        size_t dimension,
                                        const double *linear_terms,
                                        size_t linear_terms_len,
                                        const double *precisions,
                                        size_t precisions_len);

/**
 * As simd_normal_correlate_canonical_f64, for float.
 */
int simd_normal_correlate_canonical_f32(float *z,
                                        size_t len,
                                        size_t dimension,
                                        const float *linear_terms,
                                        size_t linear_terms_len,
                                        const float *precisions,
                                        size_t precisions_len);

/**
 * The normal of mean `mu` and deviation `sigma`, sampled by a `simd_normal_method`.
 */
int simd_normal_normal_new_f64(double mu,
                               double sigma,
                               int method,
                               simd_normal_distribution **result);

/**
 * As simd_normal_normal_new_f64, for float.
 */
int simd_normal_normal_new_f32(float mu,
                               float sigma,
                               int method,
                               simd_normal_distribution **result);

/**
 * The distribution whose logarithm is normal with this mean and deviation.
 */
int simd_normal_log_normal_new_f64(double mu, double sigma, simd_normal_distribution **result);

/**
 * As simd_normal_log_normal_new_f64, for float.
 */
int simd_normal_log_normal_new_f32(float mu, float sigma, simd_normal_distribution **result);

/**
 * The normal, given that it lies in [low, high], by rejection, which is the faster to make.
 * The bounds are in the data's units, and either may be infinite.
 */
int simd_normal_truncated_by_rejection_new_f64(double mu,
                                               double sigma,
                                               double low,
                                               double high,
                                               simd_normal_distribution **result);

/**
 * As simd_normal_truncated_by_rejection_new_f64, for float.
 */
int simd_normal_truncated_by_rejection_new_f32(float mu,
                                               float sigma,
                                               float low,
                                               float high,
                                               simd_normal_distribution **result);

/**
 * The same distribution by inverse transform. Its samples move smoothly with the parameters,
 * and a long fill is mostly faster.
 */
int simd_normal_truncated_normal_new_f64(double mu,
                                         double sigma,
                                         double low,
                                         double high,
                                         simd_normal_distribution **result);

/**
 * As simd_normal_truncated_normal_new_f64, for float.
 */
int simd_normal_truncated_normal_new_f32(float mu,
                                         float sigma,
                                         float low,
                                         float high,
                                         simd_normal_distribution **result);

/**
 * The uniform distribution on [low, high).
 */
int simd_normal_uniform_new_f64(double low, double high, simd_normal_distribution **result);

/**
 * As simd_normal_uniform_new_f64, for float.
 */
int simd_normal_uniform_new_f32(float low, float high, simd_normal_distribution **result);

/**
 * The exponential distribution of mean 1 / rate.
 */
int simd_normal_exponential_new_f64(double rate, simd_normal_distribution **result);

/**
 * As simd_normal_exponential_new_f64, for float.
 */
int simd_normal_exponential_new_f32(float rate, simd_normal_distribution **result);

/**
 * The gamma distribution of mean shape * scale. A small shape can give samples of 0.
 */
int simd_normal_gamma_new_f64(double shape, double scale, simd_normal_distribution **result);

/**
 * As simd_normal_gamma_new_f64, for float.
 */
int simd_normal_gamma_new_f32(float shape, float scale, simd_normal_distribution **result);

/**
 * The chi-square distribution with `k` degrees of freedom, which need not be whole.
 */
int simd_normal_chi_squared_new_f64(double k, simd_normal_distribution **result);

/**
 * As simd_normal_chi_squared_new_f64, for float.
 */
int simd_normal_chi_squared_new_f32(float k, simd_normal_distribution **result);

/**
 * Student's t with `nu` degrees of freedom. Infinite degrees give a standard normal.
 */
int simd_normal_student_t_new_f64(double nu, simd_normal_distribution **result);

/**
 * As simd_normal_student_t_new_f64, for float.
 */
int simd_normal_student_t_new_f32(float nu, simd_normal_distribution **result);

/**
 * The normal of vectors with `dimension` components. `covariance` is square, and may be
 * singular or spoilt by rounding. Each correlation may also be off by `tolerance`, which
 * is usually 0. This takes O(dimension^3) time.
 */
int simd_normal_multivariate_new_f64(const double *mean,
                                     const double *covariance,
                                     size_t dimension,
                                     double tolerance,
                                     simd_normal_distribution **result);

/**
 * As simd_normal_multivariate_new_f64, for float.
 */
int simd_normal_multivariate_new_f32(const float *mean,
                                     const float *covariance,
                                     size_t dimension,
                                     float tolerance,
                                     simd_normal_distribution **result);

/**
 * The normal of vectors `mean + L z`, where `lower` is L: square, row-major, and zero
 * above its diagonal. This takes O(dimension^2) time.
 */
int simd_normal_multivariate_from_cholesky_f64(const double *mean,
                                               const double *lower,
                                               size_t dimension,
                                               simd_normal_distribution **result);

/**
 * As simd_normal_multivariate_from_cholesky_f64, for float.
 */
int simd_normal_multivariate_from_cholesky_f32(const float *mean,
                                               const float *lower,
                                               size_t dimension,
                                               simd_normal_distribution **result);

/**
 * The normal of vectors whose covariance is the inverse of `precision`, which is square and
 * not singular. This takes O(dimension^3) time.
 */
int simd_normal_multivariate_from_precision_f64(const double *mean,
                                                const double *precision,
                                                size_t dimension,
                                                simd_normal_distribution **result);

/**
 * As simd_normal_multivariate_from_precision_f64, for float.
 */
int simd_normal_multivariate_from_precision_f32(const float *mean,
                                                const float *precision,
                                                size_t dimension,
                                                simd_normal_distribution **result);

/**
 * A new distribution like this one, whose normals are sampled by a `simd_normal_method`.
 * One that is truncated, uniform, exponential or of the gamma family is refused.
 */
int simd_normal_distribution_with_method(const simd_normal_distribution *distribution,
                                         int method,
                                         simd_normal_distribution **result);

/**
 * The elements in one sample: 1, unless the samples are vectors.
 */
int simd_normal_distribution_dimension(const simd_normal_distribution *distribution,
                                       size_t *result);

/**
 * Frees a distribution. NULL is fine.
 */
void simd_normal_distribution_free(simd_normal_distribution *distribution);

/**
 * Moves `sampler` on exactly as if `n` samples had been drawn, in O(log n) time for all
 * but the polar method, which refuses more than 2^40 elements. A multivariate sample is a whole vector.
 */
int simd_normal_skip(simd_normal_sampler *sampler,
                     uint64_t n,
                     const simd_normal_distribution *distribution);

/**
 * Draws that give the values of a fill from `distribution`, beginning where `sampler` stands.
 * For vectors those are the elements in order. `sampler` moves to an unrelated stream, so it
 * never repeats them, and either argument may be freed. Free the result with simd_normal_draws_free_f64.
 */
int simd_normal_draws_new_f64(simd_normal_sampler *sampler,
                              const simd_normal_distribution *distribution,
                              simd_normal_draws_f64 **result);

/**
 * As simd_normal_draws_new_f64, for float.
 */
int simd_normal_draws_new_f32(simd_normal_sampler *sampler,
                              const simd_normal_distribution *distribution,
                              simd_normal_draws_f32 **result);

/**
 * Makes sure that at least one value waits. Earlier pointers to values are then stale.
 */
int simd_normal_draws_refill_f64(simd_normal_draws_f64 *draws);

/**
 * As simd_normal_draws_refill_f64, for float.
 */
int simd_normal_draws_refill_f32(simd_normal_draws_f32 *draws);

/**
 * A copy, which repeats the values of `draws`.
 */
int simd_normal_draws_clone_f64(const simd_normal_draws_f64 *draws, simd_normal_draws_f64 **result);

/**
 * As simd_normal_draws_clone_f64, for float.
 */
int simd_normal_draws_clone_f32(const simd_normal_draws_f32 *draws, simd_normal_draws_f32 **result);

/**
 * A new sampler: the one that a fill of as many values as have been drawn would have left.
 * A vector that is begun counts as drawn. This is how to take a checkpoint, or to go on in their
 * stream. It is a copy, so use either it or the draws from then on.
 */
int simd_normal_draws_sampler_f64(const simd_normal_draws_f64 *draws, simd_normal_sampler **result);

/**
 * As simd_normal_draws_sampler_f64, for float.
 */
int simd_normal_draws_sampler_f32(const simd_normal_draws_f32 *draws, simd_normal_sampler **result);

/**
 * Frees draws. NULL is fine.
 */
void simd_normal_draws_free_f64(simd_normal_draws_f64 *draws);

/**
 * As simd_normal_draws_free_f64, for float.
 */
void simd_normal_draws_free_f32(simd_normal_draws_f32 *draws);

/**
 * A normal for each element. Each parameter has a value for each, or one for all; they are
 * copied. A sample is a vector of all the elements, and each has the value that a fill of
 * length 1 would give it. A buffer holds one sample: for a longer one, see
 * simd_normal_distribution_cycled and simd_normal_distribution_repeat_each. For parameters
 * that change, see simd_normal_fill_each_f64.
 */
int simd_normal_normal_each_new_f64(const double *mu,
                                    size_t mu_len,
                                    const double *sigma,
                                    size_t sigma_len,
                                    simd_normal_distribution **result);

/**
 * As simd_normal_normal_each_new_f64, for float.
 */
int simd_normal_normal_each_new_f32(const float *mu,
                                    size_t mu_len,
                                    const float *sigma,
                                    size_t sigma_len,
                                    simd_normal_distribution **result);

/**
 * As simd_normal_normal_each_new_f64, for the log-normal.
 */
int simd_normal_log_normal_each_new_f64(const double *mu,
                                        size_t mu_len,
                                        const double *sigma,
                                        size_t sigma_len,
                                        simd_normal_distribution **result);

/**
 * As simd_normal_log_normal_each_new_f64, for float.
 */
int simd_normal_log_normal_each_new_f32(const float *mu,
                                        size_t mu_len,
                                        const float *sigma,
                                        size_t sigma_len,
                                        simd_normal_distribution **result);

/**
 * As simd_normal_normal_each_new_f64, for the truncated normal.
 */
int simd_normal_truncated_normal_each_new_f64(const double *mu,
                                              size_t mu_len,
                                              const double *sigma,
                                              size_t sigma_len,
                                              const double *low,
                                              size_t low_len,
                                              const double *high,
                                              size_t high_len,
                                              simd_normal_distribution **result);

/**
 * As simd_normal_truncated_normal_each_new_f64, for float.
 */
int simd_normal_truncated_normal_each_new_f32(const float *mu,
                                              size_t mu_len,
                                              const float *sigma,
                                              size_t sigma_len,
                                              const float *low,
                                              size_t low_len,
                                              const float *high,
                                              size_t high_len,
                                              simd_normal_distribution **result);

/**
 * As simd_normal_normal_each_new_f64, for the gamma distribution.
 */
int simd_normal_gamma_each_new_f64(const double *shape,
                                   size_t shape_len,
                                   const double *scale,
                                   size_t scale_len,
                                   simd_normal_distribution **result);

/**
 * As simd_normal_gamma_each_new_f64, for float.
 */
int simd_normal_gamma_each_new_f32(const float *shape,
                                   size_t shape_len,
                                   const float *scale,
                                   size_t scale_len,
                                   simd_normal_distribution **result);

/**
 * A new distribution like this one, whose parameters for each element start again when they end:
 * three deviations serve the x, y and z of every particle. A buffer may then hold any whole
 * number of samples, as it always may for the other distributions.
 */
int simd_normal_distribution_cycled(const simd_normal_distribution *distribution,
                                    simd_normal_distribution **result);

/**
 * A new distribution like this one, in which each of the parameters for each element serves
 * `count` neighbours: with 3, a particle's deviation serves its x, y and z. A sample is `count`
 * times as long. A distribution that no `_each_new` function made is refused.
 */
int simd_normal_distribution_repeat_each(const simd_normal_distribution *distribution,
                                         size_t count,
                                         simd_normal_distribution **result);

/**
 * Fills `buf` with `len` normal samples of mean `mu` and deviation `sigma`, by the default
 * method: Box-Muller for float, and the ziggurat for double.
 */
int simd_normal_fill_normal_f64(simd_normal_sampler *sampler,
                                double *buf,
                                size_t len,
                                double mu,
                                double sigma);

/**
 * As simd_normal_fill_normal_f64, for float.
 */
int simd_normal_fill_normal_f32(simd_normal_sampler *sampler,
                                float *buf,
                                size_t len,
                                float mu,
                                float sigma);

/**
 * One normal sample: the value that a fill would write next.
 */
int simd_normal_normal_f64(simd_normal_sampler *sampler, double mu, double sigma, double *result);

/**
 * As simd_normal_normal_f64, for float.
 */
int simd_normal_normal_f32(simd_normal_sampler *sampler, float mu, float sigma, float *result);

/**
 * One normal sample that lies in [low, high]: the value that a fill from
 * simd_normal_truncated_by_rejection_new_f64 would write next. It allocates nothing.
 */
int simd_normal_truncated_normal_f64(simd_normal_sampler *sampler,
                                     double mu,
                                     double sigma,
                                     double low,
                                     double high,
                                     double *result);

/**
 * As simd_normal_truncated_normal_f64, for float.
 */
int simd_normal_truncated_normal_f32(simd_normal_sampler *sampler,
                                     float mu,
                                     float sigma,
                                     float low,
                                     float high,
                                     float *result);

/**
 * One gamma sample: the value that a fill would write next. It allocates nothing.
 */
int simd_normal_gamma_f64(simd_normal_sampler *sampler, double shape, double scale, double *result);

/**
 * As simd_normal_gamma_f64, for float.
 */
int simd_normal_gamma_f32(simd_normal_sampler *sampler, float shape, float scale, float *result);

/**
 * The normal sample for 64 random bits from another generator: `sigma` times
 * simd_normal_ziggurat_from_bits_f64, plus `mu`.
 */
int simd_normal_normal_from_bits_f64(uint64_t bits, double mu, double sigma, double *result);

/**
 * As simd_normal_normal_from_bits_f64, for float.
 */
int simd_normal_normal_from_bits_f32(uint64_t bits, float mu, float sigma, float *result);

/**
 * Fills `buf` with `len` elements from `distribution`. Vectors lie one after another, and
 * `len` must hold a whole number of them.
 */
int simd_normal_fill_f64(simd_normal_sampler *sampler,
                         double *buf,
                         size_t len,
                         const simd_normal_distribution *distribution);

/**
 * As simd_normal_fill_f64, for float.
 */
int simd_normal_fill_f32(simd_normal_sampler *sampler,
                         float *buf,
                         size_t len,
                         const simd_normal_distribution *distribution);

/**
 * Adds to each element of `buf` the value that simd_normal_fill_f64 would write there.
 */
int simd_normal_add_f64(simd_normal_sampler *sampler,
                        double *buf,
                        size_t len,
                        const simd_normal_distribution *distribution);

/**
 * As simd_normal_add_f64, for float.
 */
int simd_normal_add_f32(simd_normal_sampler *sampler,
                        float *buf,
                        size_t len,
                        const simd_normal_distribution *distribution);

/**
 * simd_normal_fill_normal_f64 on every core, with the same values. The environment
 * variable RAYON_NUM_THREADS sets another number of threads. A buffer under 2 MiB is
 * filled on the calling thread. This works in the child of a fork.
 */
int simd_normal_par_fill_normal_f64(simd_normal_sampler *sampler,
                                    double *buf,
                                    size_t len,
                                    double mu,
                                    double sigma);

/**
 * As simd_normal_par_fill_normal_f64, for float.
 */
int simd_normal_par_fill_normal_f32(simd_normal_sampler *sampler,
                                    float *buf,
                                    size_t len,
                                    float mu,
                                    float sigma);

/**
 * simd_normal_fill_f64 on every core, with the same values.
 */
int simd_normal_par_fill_f64(simd_normal_sampler *sampler,
                             double *buf,
                             size_t len,
                             const simd_normal_distribution *distribution);

/**
 * As simd_normal_par_fill_f64, for float.
 */
int simd_normal_par_fill_f32(simd_normal_sampler *sampler,
                             float *buf,
                             size_t len,
                             const simd_normal_distribution *distribution);

/**
 * Fills `buf` with normal samples that cannot be repeated, by the fastest method. Each
 * thread has a sampler for this, which the operating system seeds, and seeds again in the
 * child of a fork.
 */
int simd_normal_fill_unseeded_f64(double *buf, size_t len, double mu, double sigma);

/**
 * As simd_normal_fill_unseeded_f64, for float.
 */
int simd_normal_fill_unseeded_f32(float *buf, size_t len, float mu, float sigma);

/**
 * Replaces each probability in `buf` with the value that a standard normal falls below
 * with that probability. 0 and 1 give infinities, and anything outside gives NaN.
 */
int simd_normal_quantile_f64(double *buf, size_t len);

/**
 * As simd_normal_quantile_f64, for float.
 */
int simd_normal_quantile_f32(float *buf, size_t len);

/**
 * simd_normal_quantile_f64 on the back end of `sampler`. It draws nothing.
 */
int simd_normal_sampler_quantile_f64(const simd_normal_sampler *sampler, double *buf, size_t len);

/**
 * As simd_normal_sampler_quantile_f64, for float.
 */
int simd_normal_sampler_quantile_f32(const simd_normal_sampler *sampler, float *buf, size_t len);

/**
 * The key for `seed`.
 */
simd_normal_key simd_normal_key_new(uint64_t seed);

/**
 * The key for `id` under this one: for a time step, a particle or a path. Children can have
 * children, and different keys give independent values.
 */
simd_normal_key simd_normal_key_child(simd_normal_key key, uint64_t id);

/**
 * The sampler that a key seeds, for the other distributions. Never NULL; free it with
 * simd_normal_free.
 */
simd_normal_sampler *simd_normal_key_sampler(simd_normal_key key);

/**
 * Fills `buf` with the key's normal samples, by the ziggurat. A shorter fill gives the start of
 * a longer one. `len` is at most 2^30.
 */
int simd_normal_key_fill_normal_f64(simd_normal_key key,
                                    double *buf,
                                    size_t len,
                                    double mu,
                                    double sigma);

/**
 * As simd_normal_key_fill_normal_f64, for float.
 */
int simd_normal_key_fill_normal_f32(simd_normal_key key,
                                    float *buf,
                                    size_t len,
                                    float mu,
                                    float sigma);

/**
 * As simd_normal_key_fill_normal_f64, for uniform samples on [low, high).
 */
int simd_normal_key_fill_uniform_f64(simd_normal_key key,
                                     double *buf,
                                     size_t len,
                                     double low,
                                     double high);

/**
 * As simd_normal_key_fill_uniform_f64, for float.
 */
int simd_normal_key_fill_uniform_f32(simd_normal_key key,
                                     float *buf,
                                     size_t len,
                                     float low,
                                     float high);

/**
 * Cuts `buf` into `count` equal parts, and fills each as the child for its id would. With few
 * values for each id, this is several times as fast as a child at a time.
 */
int simd_normal_key_children_fill_normal_f64(simd_normal_key key,
                                             const uint64_t *ids,
                                             size_t count,
                                             double *buf,
                                             size_t len,
                                             double mu,
                                             double sigma);

/**
 * As simd_normal_key_children_fill_normal_f64, for float.
 */
int simd_normal_key_children_fill_normal_f32(simd_normal_key key,
                                             const uint64_t *ids,
                                             size_t count,
                                             float *buf,
                                             size_t len,
                                             float mu,
                                             float sigma);

/**
 * As simd_normal_key_children_fill_normal_f64, for uniform samples on [low, high).
 */
int simd_normal_key_children_fill_uniform_f64(simd_normal_key key,
                                              const uint64_t *ids,
                                              size_t count,
                                              double *buf,
                                              size_t len,
                                              double low,
                                              double high);

/**
 * As simd_normal_key_children_fill_uniform_f64, for float.
 */
int simd_normal_key_children_fill_uniform_f32(simd_normal_key key,
                                              const uint64_t *ids,
                                              size_t count,
                                              float *buf,
                                              size_t len,
                                              float low,
                                              float high);

/**
 * The fills above, for the Fortran module, where a pure procedure that writes cannot return
 * a value. `which` is the sum of 1 for float, 2 for uniform and 4 for children.
 */
void simd_normal_key_fill_for_fortran(const simd_normal_key *key,
                                      const uint64_t *ids,
                                      size_t count,
                                      void *buf,
                                      size_t len,
                                      double a,
                                      double b,
                                      int which,
                                      int *status);

/**
 * Whether `backend` is a `simd_normal_backend` that this CPU can run.
 */
bool simd_normal_backend_is_available(int backend);

/**
 * Whether `backend` is a `simd_normal_backend` whose multiply-add rounds once. All of
 * those give the same bits.
 */
bool simd_normal_backend_is_fused(int backend);

/**
 * The name of a `simd_normal_backend`, or "unknown". Never NULL.
 */
const char *simd_normal_backend_name(int backend);

/**
 * The sampler for `seed`. Never NULL; free it with simd_normal_free.
 */
simd_normal_sampler *simd_normal_new(uint64_t seed);

/**
 * Stream number `id` of `seed`: one for each path, task or rank. All pairs give unrelated
 * streams. Never NULL.
 */
simd_normal_sampler *simd_normal_stream(uint64_t seed, uint64_t id);

/**
 * The sampler for the 32 bytes at `seed`.
 */
int simd_normal_from_seed(const uint8_t *seed, simd_normal_sampler **result);

/**
 * A sampler that the operating system seeds.
 */
int simd_normal_from_os(simd_normal_sampler **result);

/**
 * A copy, which repeats the values of `sampler`.
 */
int simd_normal_clone(const simd_normal_sampler *sampler, simd_normal_sampler **result);

/**
 * Frees a sampler. NULL is fine.
 */
void simd_normal_free(simd_normal_sampler *sampler);

/**
 * The `simd_normal_backend` that `sampler` runs on.
 */
int simd_normal_get_backend(const simd_normal_sampler *sampler, int *result);

/**
 * Moves `sampler` to a `simd_normal_backend`, at the same place in its stream.
 */
int simd_normal_set_backend(simd_normal_sampler *sampler, int backend);

/**
 * The length of the checkpoint of `sampler`, in bytes.
 */
int simd_normal_checkpoint_size(const simd_normal_sampler *sampler, size_t *result);

/**
 * Writes a checkpoint, from which any later release goes on exactly, in C, Rust or Python.
 * `len` must be at least simd_normal_checkpoint_size, which is how much is written.
 */
int simd_normal_to_bytes(const simd_normal_sampler *sampler, uint8_t *bytes, size_t len);

/**
 * The sampler that a checkpoint of exactly `len` bytes holds, on the back end of the process.
 */
int simd_normal_from_bytes(const uint8_t *bytes, size_t len, simd_normal_sampler **result);

/**
 * The next 64 random bits.
 */
int simd_normal_next_u64(simd_normal_sampler *sampler, uint64_t *result);

/**
 * The next 32 random bits.
 */
int simd_normal_next_u32(simd_normal_sampler *sampler, uint32_t *result);

/**
 * Fills `bytes` with random bytes.
 */
int simd_normal_fill_bytes(simd_normal_sampler *sampler, uint8_t *bytes, size_t len);

/**
 * The message of this thread's last error, or "" if it has had none. Never NULL.
 * It stays valid until the thread's next error.
 */
const char *simd_normal_last_error(void);

/**
 * The library's version, such as "0.3.0".
 */
const char *simd_normal_version(void);

/**
 * Makes `message` this thread's last error, and returns `status`. This is for wrappers in
 * other languages, whose own checks should be reported as the library's are.
 */
int simd_normal_set_last_error(int status, const char *message);

/**
 * Fills `buf` from a `simd_normal_family`, whose `count` parameters may differ from element to
 * element. It allocates nothing, and keeps no pointer. The arrays are as long as `buf`, and
 * may not overlap it. `method` is SIMD_NORMAL_AUTO, or for the normal and the log-normal any
 * `simd_normal_method`. The other families take 0 too.
 */
int simd_normal_fill_each_f64(simd_normal_sampler *sampler,
                              double *buf,
                              size_t len,
                              int family,
                              int method,
                              const simd_normal_parameter_f64 *parameters,
                              size_t count);

/**
 * As simd_normal_fill_each_f64, for float.
 */
int simd_normal_fill_each_f32(simd_normal_sampler *sampler,
                              float *buf,
                              size_t len,
                              int family,
                              int method,
                              const simd_normal_parameter_f32 *parameters,
                              size_t count);

/**
 * As simd_normal_fill_each_f64, for arrays that are shorter than `buf`. Each of their values
 * serves `repeat_each` neighbouring elements. If `cycled`, they start again when they end.
 */
int simd_normal_fill_each_repeating_f64(simd_normal_sampler *sampler,
                                        double *buf,
                                        size_t len,
                                        int family,
                                        int method,
                                        const simd_normal_parameter_f64 *parameters,
                                        size_t count,
                                        size_t repeat_each,
                                        bool cycled);

/**
 * As simd_normal_fill_each_repeating_f64, for float.
 */
int simd_normal_fill_each_repeating_f32(simd_normal_sampler *sampler,
                                        float *buf,
                                        size_t len,
                                        int family,
                                        int method,
                                        const simd_normal_parameter_f32 *parameters,
                                        size_t count,
                                        size_t repeat_each,
                                        bool cycled);

/**
 * The standard normal sample for 64 bits from any generator, by the ziggurat. They are mixed
 * first, so weak low bits do no harm. It is the same on every CPU, and its tails reach 9 deviations.
 */
double simd_normal_ziggurat_from_bits_f64(uint64_t bits);

/**
 * As simd_normal_ziggurat_from_bits_f64, for float.
 */
float simd_normal_ziggurat_from_bits_f32(uint64_t bits);

/**
 * For simd_normal.hpp, which has mixed the word itself. Not for programs.
 */
double simd_normal_ziggurat_for_cpp_f64(uint64_t word);

/**
 * As simd_normal_ziggurat_for_cpp_f64, for float.
 */
float simd_normal_ziggurat_for_cpp_f32(uint64_t word);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

/**
 * A kind of distribution for simd_normal_fill_each_f64. Its parameters are those of its `_new`
 * function, in that order.
 */
typedef enum {
  SIMD_NORMAL_FAMILY_NORMAL = 0,
  SIMD_NORMAL_FAMILY_LOG_NORMAL = 1,
  SIMD_NORMAL_FAMILY_TRUNCATED_NORMAL = 2,
  SIMD_NORMAL_FAMILY_TRUNCATED_BY_REJECTION = 3,
  SIMD_NORMAL_FAMILY_GAMMA = 4,
  SIMD_NORMAL_FAMILY_CHI_SQUARED = 5,
  SIMD_NORMAL_FAMILY_STUDENT_T = 6,
} simd_normal_family;

#define SIMD_NORMAL_FAMILIES_(ROW) \
  ROW(normal, SIMD_NORMAL_FAMILY_NORMAL) \
  ROW(log_normal, SIMD_NORMAL_FAMILY_LOG_NORMAL) \
  ROW(truncated_normal, SIMD_NORMAL_FAMILY_TRUNCATED_NORMAL) \
  ROW(truncated_by_rejection, SIMD_NORMAL_FAMILY_TRUNCATED_BY_REJECTION) \
  ROW(gamma, SIMD_NORMAL_FAMILY_GAMMA) \
  ROW(chi_squared, SIMD_NORMAL_FAMILY_CHI_SQUARED) \
  ROW(student_t, SIMD_NORMAL_FAMILY_STUDENT_T)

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

#endif  /* SIMD_NORMAL_H */
