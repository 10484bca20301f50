/* The part of pinned.c that is compiled for each float type. */

static uint64_t TYPED(digest)(const REAL *values, size_t len) {
    uint64_t hash = EMPTY;
    for (size_t i = 0; i < len; i++) hash = add_value(hash, values[i]);
    return hash;
}

/* Checks a distribution that has just been made, and frees it. */
static void TYPED(check)(const char *name, int status, simd_normal_distribution **made) {
    static REAL buf[50000 + 21];
    size_t dimension;
    OK(status);
    OK(simd_normal_distribution_dimension(*made, &dimension));
    size_t len = (50000 + dimension - 1) / dimension * dimension;
    simd_normal_sampler *sampler = on_backend(simd_normal_new(42));
    simd_normal_distribution *cycled;
    OK(simd_normal_distribution_cycled(*made, &cycled));
    OK(TYPED(simd_normal_fill)(sampler, buf, len, cycled));
    simd_normal_distribution_free(cycled);
    expect(name, TYPE, TYPED(digest)(buf, len));
    simd_normal_free(sampler);
    simd_normal_distribution_free(*made);
}

/* A Brownian path that stands still after `rank` steps, by its covariance or its factor. */
static int TYPED(path)(size_t n, size_t rank, int factored, simd_normal_distribution **made) {
    REAL mean[MOST], matrix[MOST * MOST];
    for (size_t i = 0; i < n; i++) {
        mean[i] = (REAL)i;
        for (size_t j = 0; j < n; j++) {
            size_t shared = 1 + (i < j ? i : j);
            matrix[i * n + j] = (REAL)(factored ? j <= i : shared < rank ? shared : rank);
        }
    }
    return factored ? TYPED(simd_normal_multivariate_from_cholesky)(mean, matrix, n, made)
                    : TYPED(simd_normal_multivariate_new)(mean, matrix, n, 0, made);
}

static int TYPED(by)(int method, int status, simd_normal_distribution **made) {
    simd_normal_distribution *first = *made;
    OK(status);
    status = simd_normal_distribution_with_method(first, method, made);
    simd_normal_distribution_free(first);
    return status;
}

/* The same for a fill from the caller's arrays. */
static void TYPED(check_each)(const char *name, int family, int method, const TYPED(simd_normal_parameter) *given, size_t count) {
    static REAL buf[50000 + 21];
    size_t dimension = 1;
    for (size_t i = 0; i < count; i++) dimension = given[i].len > 1 ? given[i].len : dimension;
    size_t len = (50000 + dimension - 1) / dimension * dimension;
    simd_normal_sampler *sampler = on_backend(simd_normal_new(42));
    OK(TYPED(simd_normal_fill_each_repeating)(sampler, buf, len, family, method, given, count, 1, true));
    expect(name, TYPE, TYPED(digest)(buf, len));
    simd_normal_free(sampler);
}

static void TYPED(sweeps)(const REAL *means, const REAL *sigmas, const REAL *small, const REAL *highs) {
    const REAL zero = 0, half = 0.5;
    REAL degrees[21];
    for (int i = 0; i < 21; i++) degrees[i] = (REAL)((i + 2) / 2.0);
    const TYPED(simd_normal_parameter) four[] = {{means, 21}, {sigmas, 21}, {&zero, 1}, {highs, 21}}, logs[] = {{&half, 1}, {small, 21}},
                                       gammas[] = {{sigmas, 21}, {small, 21}}, nu = {degrees, 21};
    TYPED(check_each)("each-normal", SIMD_NORMAL_FAMILY_NORMAL, SIMD_NORMAL_BOX_MULLER, four, 2);
    TYPED(check_each)("each-log-normal-polar", SIMD_NORMAL_FAMILY_LOG_NORMAL, SIMD_NORMAL_POLAR, logs, 2);
    TYPED(check_each)("each-truncated", SIMD_NORMAL_FAMILY_TRUNCATED_NORMAL, 0, four, 4);
    TYPED(check_each)("each-rejection", SIMD_NORMAL_FAMILY_TRUNCATED_BY_REJECTION, 0, four, 4);
    TYPED(check_each)("each-gamma", SIMD_NORMAL_FAMILY_GAMMA, 0, gammas, 2);
    TYPED(check_each)("each-chi-squared", SIMD_NORMAL_FAMILY_CHI_SQUARED, 0, &nu, 1);
    TYPED(check_each)("each-student-t", SIMD_NORMAL_FAMILY_STUDENT_T, 0, &nu, 1);

    static REAL ones[50001];
    simd_normal_sampler *a = on_backend(simd_normal_new(42)), *b = on_backend(simd_normal_new(42));
    for (int i = 0; i < 50001; i++) OK(TYPED(simd_normal_truncated_normal)(a, means[i % 21], sigmas[i % 21], 0, highs[i % 21], ones + i));
    expect("each-rejection", TYPE, TYPED(digest)(ones, 50001));
    for (int i = 0; i < 50001; i++) OK(TYPED(simd_normal_gamma)(b, sigmas[i % 21], small[i % 21], ones + i));
    expect("each-gamma", TYPE, TYPED(digest)(ones, 50001));
    simd_normal_free(a);
    simd_normal_free(b);
}

static void TYPED(each_element_and_methods)(void) {
    REAL means[21], sigmas[21], small[21], highs[21], steps[MOST], precision[MOST * MOST], zero = 0, half = 0.5;
    const REAL ends[] = {INFINITY, 2, 0.125, 1};
    simd_normal_distribution *d;
    for (int i = 0; i < 21; i++) {
        means[i] = (REAL)((i - 10) / 2.0), sigmas[i] = (REAL)((i + 1) / 8.0), small[i] = (REAL)((i + 1) / 28.0);
        highs[i] = ends[i % 4], steps[i % MOST] = (REAL)(i % MOST);
    }
    for (int at = 0; at < MOST * MOST; at++) {
        int apart = abs(at / MOST - at % MOST);
        precision[at] = (REAL)(apart ? -(apart == 1) : 1 + (at < MOST * MOST - 1));
    }
    TYPED(sweeps)(means, sigmas, small, highs);
    TYPED(check)("rejection-centre", TYPED(simd_normal_truncated_by_rejection_new)(1, 2, -1, 4, &d), &d);
    TYPED(check)("each-gamma", TYPED(simd_normal_gamma_each_new)(sigmas, 21, small, 21, &d), &d);
    TYPED(check)("gamma", TYPED(simd_normal_gamma_new)(1.25, 2, &d), &d);
    TYPED(check)("gamma-small", TYPED(simd_normal_gamma_new)(0.375, 2, &d), &d);
    TYPED(check)("chi-squared", TYPED(simd_normal_chi_squared_new)(2, &d), &d);
    TYPED(check)("student-t", TYPED(simd_normal_student_t_new)(5, &d), &d);
    TYPED(check)("each-normal", TYPED(by)(SIMD_NORMAL_BOX_MULLER, TYPED(simd_normal_normal_each_new)(means, 21, sigmas, 21, &d), &d), &d);
    simd_normal_distribution *seven;
    OK(TYPED(by)(SIMD_NORMAL_ZIGGURAT, TYPED(simd_normal_normal_each_new)(means, 7, sigmas, 7, &seven), &seven));
    TYPED(check)("each-repeated", simd_normal_distribution_repeat_each(seven, 3, &d), &d);
    simd_normal_distribution_free(seven);
    TYPED(check)("each-truncated", TYPED(simd_normal_truncated_normal_each_new)(means, 21, sigmas, 21, &zero, 1, highs, 21, &d), &d);
    TYPED(check)("each-log-normal-polar",
                 TYPED(by)(SIMD_NORMAL_POLAR, TYPED(simd_normal_log_normal_each_new)(&half, 1, small, 21, &d), &d), &d);
    TYPED(check)("log-normal-ziggurat", TYPED(by)(SIMD_NORMAL_ZIGGURAT, TYPED(simd_normal_log_normal_new)(0.5, 0.75, &d), &d), &d);
    TYPED(check)("multivariate-19-precision",
                 TYPED(by)(SIMD_NORMAL_ZIGGURAT, TYPED(simd_normal_multivariate_from_precision)(steps, precision, MOST, &d), &d), &d);
}

static void TYPED(distributions)(void) {
    TYPED(each_element_and_methods)();
    static const char *methods[] = {"box-muller", "polar", "inverse-cdf", "ziggurat"};
    simd_normal_distribution *d;
    for (int method = 0; method < 4; method++) {
        TYPED(check)(methods[method], TYPED(simd_normal_normal_new)(10, 2, method, &d), &d);
    }
    TYPED(check)(sizeof(REAL) == 4 ? "box-muller" : "ziggurat", TYPED(simd_normal_normal_new)(10, 2, SIMD_NORMAL_AUTO, &d), &d);
    TYPED(check)("uniform", TYPED(simd_normal_uniform_new)(-1, 2, &d), &d);
    TYPED(check)("exponential", TYPED(simd_normal_exponential_new)(1.5, &d), &d);
    TYPED(check)("log-normal", TYPED(by)(SIMD_NORMAL_BOX_MULLER, TYPED(simd_normal_log_normal_new)(0.5, 0.75, &d), &d), &d);
    TYPED(check)("truncated-centre", TYPED(simd_normal_truncated_normal_new)(1, 2, -1, 4, &d), &d);
    TYPED(check)("truncated-far", TYPED(simd_normal_truncated_normal_new)(0, 1, 40, INFINITY, &d), &d);
    TYPED(check)("multivariate-3", TYPED(by)(SIMD_NORMAL_BOX_MULLER, TYPED(path)(3, 3, 0, &d), &d), &d);
    TYPED(check)("multivariate-19-singular", TYPED(by)(SIMD_NORMAL_BOX_MULLER, TYPED(path)(19, 17, 0, &d), &d), &d);

    static REAL points[80000];
    size_t len = 0;
    for (double p = 0.999; p > 100 * TINY; p *= 0.99) points[len++] = (REAL)p;
    simd_normal_sampler *sampler = on_backend(simd_normal_new(0));
    OK(TYPED(simd_normal_sampler_quantile)(sampler, points, len));
    expect("quantile", TYPE, TYPED(digest)(points, len));
    simd_normal_free(sampler);
}

/* The calls of tests/common/calls.rs that correlate a key's normals, on the back end of the process. */
static void TYPED(correlated)(void) {
    enum { N = 66, COUNT = 110 };
    static const char *names[] = {"call-correlate", "call-correlate-planar", "call-each", "call-canonical", "call-canonical-shared"};
    static const size_t long_lengths[] = {127, 257, 1025};
    static REAL z[N * COUNT], vectors[N * COUNT], matrices[21 * N * N];
    simd_normal_sampler *any = simd_normal_new(0);
    OK(simd_normal_get_backend(any, &backend));
    simd_normal_free(any);
    OK(TYPED(simd_normal_key_fill_normal)(simd_normal_key_child(simd_normal_key_new(42), 0), vectors, N * COUNT, 0, 1));
    for (int call = 0; call < 5; call++) {
        uint64_t hash = EMPTY;
        for (size_t at = 0; at < 74; at++) {
            const size_t len = at <= 70 ? at : long_lengths[at - 71], n = len <= 70 ? 1 + 7 * len % 18 : 19 + len % 47;
            const size_t all = len <= 70 ? len : 9 + len % 101, each = call == 2 || call == 3, count = each ? all % 21 : all;
            const size_t entries = (each ? count : 1) * n * n;
            for (size_t e = 0; e < entries; e++) {
                const size_t i = e / n % n, j = e % n, apart = i > j ? i - j : j - i;
                matrices[e] = (REAL)((double)((1 + i) * (1 + j)) / (1 + (double)(apart * (1 + e / (n * n)))) / 3);
            }
            OK(TYPED(simd_normal_key_fill_normal)(simd_normal_key_child(simd_normal_key_new(42), len), z, n * count, 0, 1));
            if (call < 2) {
                simd_normal_distribution *normal;
                OK(TYPED(simd_normal_multivariate_new)(vectors, matrices, n, 0, &normal));
                OK((call ? TYPED(simd_normal_correlate_planar) : TYPED(simd_normal_correlate))(normal, z, n * count));
                simd_normal_distribution_free(normal);
            } else {
                OK((call == 2 ? TYPED(simd_normal_correlate_each) : TYPED(simd_normal_correlate_canonical))(z, n * count, n, vectors, n * count, matrices, entries));
            }
            for (size_t i = 0; i < n * count; i++) hash = add_value(hash, z[i]);
        }
        expect(names[call], TYPE, hash);
    }
}

/* Every other way to draw gives the values of the plain fill. */
static void TYPED(other_ways)(void) {
    enum { LEN = 600000 };
    static REAL plain[LEN], other[LEN];
    simd_normal_sampler *a = simd_normal_new(1), *b, *c, *d, *e;
    simd_normal_distribution *normal, *path;
    OK(TYPED(simd_normal_normal_new)(10, 2, SIMD_NORMAL_AUTO, &normal));
    OK(simd_normal_clone(a, &b) | simd_normal_clone(a, &c) | simd_normal_clone(a, &d));
    OK(TYPED(simd_normal_fill_normal)(a, plain, LEN, 10, 2));
    OK(TYPED(simd_normal_par_fill_normal)(b, other, LEN, 10, 2));
    CHECK(!memcmp(plain, other, sizeof plain));
    memset(other, 0, sizeof other);
    OK(TYPED(simd_normal_par_fill)(c, other, LEN, normal));
    CHECK(!memcmp(plain, other, sizeof plain));
    OK(simd_normal_skip(d, 1001, normal));
    OK(TYPED(simd_normal_normal)(d, 10, 2, other));
    CHECK(other[0] == plain[1001]);

    /* Draws, one at a time and then through their pointers. */
    TYPED(simd_normal_draws) *draws;
    OK(TYPED(simd_normal_draws_new)(d, normal, &draws));
    for (int i = 1002; i < 9000; i++) CHECK(TYPED(simd_normal_draw)(draws) == plain[i]);
    for (const REAL *wanted = plain + 9000; wanted < plain + 20000;) {
        OK(TYPED(simd_normal_draws_refill)(draws));
        size_t some = (size_t)(draws->end - draws->next + 1) / 2;
        CHECK(some > 0 && !memcmp(draws->next, wanted, some * sizeof *wanted));
        draws->next += some, wanted += some;
    }
    TYPED(simd_normal_draws_free)(draws);

    OK(TYPED(path)(2, 2, 1, &path));
    OK(TYPED(simd_normal_fill)(a, other, 2, path) | TYPED(simd_normal_fill_normal)(b, plain, 2, 0, 1));
    CHECK(other[0] == plain[0] && other[1] == plain[0] + plain[1] + 1);

    OK(simd_normal_from_os(&e));
    OK(TYPED(simd_normal_fill_normal)(e, plain, 4, 0, 1) | TYPED(simd_normal_fill_unseeded)(other, 4, 0, 1));
    CHECK(memcmp(plain, other, 4 * sizeof *plain));
    other[0] = (REAL)0.975;
    OK(TYPED(simd_normal_quantile)(other, 1));
    CHECK(other[0] > 1.95996 && other[0] < 1.95997);

    simd_normal_sampler *all[] = {a, b, c, d, e};
    for (int i = 0; i < 5; i++) simd_normal_free(all[i]);
    simd_normal_distribution_free(normal);
    simd_normal_distribution_free(path);
}

#undef REAL
#undef TYPED
#undef TYPE
#undef TINY
