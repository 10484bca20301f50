"""The factor that a generator keeps, and the matrices that are left to NumPy."""

import itertools
import tracemalloc
import warnings
from functools import partial

import numpy as np
import pytest
import scipy.sparse

from simd_normal import default_rng

COV = np.array([[2.0, 1.0], [1.0, 3.0]])


def test_a_kept_factor_never_outlives_its_numbers(rng):
    cov = COV.copy()
    for step in range(12):
        cov[1, 1] += step % 3 == 0
        options = {"dtype": "f4" if step % 4 == 3 else "f8", "size": 3}
        if step == 8:
            rng.bit_generator.state = default_rng(1, method="ziggurat").bit_generator.state
        fresh = default_rng()
        fresh.bit_generator.state = rng.bit_generator.state
        got = rng.multivariate_normal([step, 0], cov, **options)
        assert np.array_equal(got, fresh.multivariate_normal([step, 0], cov, **options))


def test_a_kept_matrix_is_still_judged_by_each_calls_options(rng):
    for _ in range(2):
        rng.multivariate_normal([0, 0], np.ones((2, 2)))
        with pytest.raises(np.linalg.LinAlgError):
            rng.multivariate_normal([0, 0], np.ones((2, 2)), method="cholesky")
    rough = [[1, 1 + 1e-6], [1 + 1e-6, 1]]
    for _ in range(2):
        rng.multivariate_normal([0, 0], rough, check_valid="raise", tol=1e-3)
        rng.multivariate_normal([0, 0], rough, check_valid="ignore")
        for _ in range(2):
            with pytest.warns(RuntimeWarning, match="positive-semidefinite"):
                rng.multivariate_normal([0, 0], rough)


@pytest.mark.parametrize("method", ["svd", "eigh", "cholesky"])
def test_a_definite_matrix_is_factored_only_by_the_crate(method, rng, monkeypatch):
    for name in ["svd", "eigh", "cholesky"]:
        monkeypatch.setattr(np.linalg, name, lambda *_, **__: pytest.fail("LAPACK was called"))
    z = default_rng(42).standard_normal(2)
    got = rng.multivariate_normal([5, 0], COV, method=method)
    assert got == pytest.approx([5 + 2**0.5 * z[0], 0.5**0.5 * z[0] + 2.5**0.5 * z[1]])


@pytest.mark.parametrize("cov", [COV, [COV, COV]])
def test_a_mean_that_is_not_finite_changes_no_other_value(cov, rng):
    expected = default_rng(42).multivariate_normal([0, 0], cov, 2)
    expected[1, 0] = np.inf
    assert np.array_equal(rng.multivariate_normal([[0, 0], [np.inf, 0]], cov), expected)


def test_what_is_left_to_numpys_factor(rng):
    mean, cov = [0, 0], [[1, 2], [2, 1]]
    expected = np.random.Generator.multivariate_normal(default_rng(42), mean, cov, 3, "ignore")
    assert np.array_equal(rng.multivariate_normal(mean, cov, 3, "ignore"), expected)


def products(*shape):
    root = np.random.default_rng(1).normal(size=(*shape, 3 * shape[-1]))
    return root @ root.swapaxes(-1, -2)


@pytest.mark.parametrize("n", [2, 30, 200])
def test_rounding_asymmetry_needs_no_decomposition(n, rng, monkeypatch):
    p, a = products(n), np.random.default_rng(2).normal(size=(n, n)) + 3 * n**0.5 * np.eye(n)
    matrices = [np.linalg.inv(p), np.corrcoef(np.hstack([p, a])), a @ p @ a.T]
    for name in ["svd", "eigh", "cholesky"]:
        monkeypatch.setattr(np.linalg, name, lambda *_, **__: pytest.fail("LAPACK was called"))
    for cov in matrices:
        assert np.isfinite(rng.multivariate_normal(np.zeros(n), cov, check_valid="raise")).all()


@pytest.mark.parametrize("scale", [1e-3, 1.0, 1e4])
def test_asymmetry_is_refused_exactly_where_numpy_refuses_it(scale, rng):
    def is_taken(generator, cov):
        try:
            return generator.multivariate_normal(np.zeros(6), cov, check_valid="raise").size == 6
        except ValueError:
            return False

    noise, outcomes = np.random.default_rng(3).normal(size=(6, 6)), set()
    for size in np.logspace(-13, -3, 80):
        cov = scale * (products(6) + size * noise)
        outcomes.add(theirs := is_taken(np.random.default_rng(), cov))
        assert is_taken(rng, cov) == theirs, size
    assert outcomes == {True, False}


def test_float32_samples_keep_a_float64_matrixs_small_variance(rng):
    cov = np.array([[1336227.01, -1336226.98], [-1336226.98, 1336227.07]])
    for matrix in [cov, np.broadcast_to(cov, (20_000, 2, 2))]:
        x = rng.multivariate_normal([0, 0], matrix, 20_000, dtype="f4")
        # 5 standard errors.
        assert x.dtype == np.float32 and x.sum(1).var() == pytest.approx(0.12, rel=0.05)


@pytest.mark.parametrize("dtype", ["f8", "f4"])
@pytest.mark.parametrize("n", [1, 3, 20])
@pytest.mark.parametrize(
    ("vectors", "matrices", "size"),
    [
        ((), (), None),
        ((), (), 5),
        ((11,), (), None),
        ((), (11,), None),
        ((11,), (11,), 11),
        ((4, 1), (3,), None),
        ((), (3, 1), (2, 3, 4)),
        ((2, 1), (2, 9), None),
        ((1,), (1, 1), (2, 2)),
        ((), (3,), (0, 3)),
    ],
)
def test_stacks_broadcast_and_take_the_next_normals(vectors, matrices, size, n, dtype, rng):
    b, q = np.random.default_rng(4).normal(size=(*vectors, n)), products(*matrices, n)
    shape = np.broadcast_shapes(vectors, matrices, () if size is None else size)
    z = default_rng(42).standard_normal((2, *shape, n, 1), dtype)
    inverse, error = np.linalg.inv(q), 200 * np.finfo(dtype).eps
    got = rng.multivariate_normal(b, q, size, dtype=dtype)
    assert got.shape == (*shape, n) and got.dtype == dtype
    assert np.allclose(got, b + (np.linalg.cholesky(q) @ z[0])[..., 0], 0, error)
    out = np.empty_like(got)
    assert rng.multivariate_normal_canonical(b, q, size, dtype=dtype, out=out, workers=2) is out
    expected = inverse @ b[..., None] + np.linalg.cholesky(inverse) @ z[1]
    assert np.allclose(out, expected[..., 0], error, error)


def outcome(call):
    """The bits of the result or the type of the error, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = np.array(call())
        except ValueError as error:
            return type(error)
    verdicts = [str(each.message) for each in caught if "semidefinite" in str(each.message)]
    return np.where(np.isnan(result), 0, result).tobytes(), verdicts


AWKWARD = [
    COV,
    np.ones((2, 2)),
    np.zeros((2, 2)),
    [[1, 2], [2, 1]],
    [[1, 1 + 1e-6], [1 + 1e-6, 1]],
    [[1, 1 + 5e-5], [1 + 5e-5, 1]],
    [[2, 1], [1 + 1e-6, 3]],
    [[1, 0.5], [0, 1]],
    [[2.49966714e-13, -5e-11], [-5e-11, 1e-8]],
    [[np.nan, 0], [0, 1]],
    [[3e38, 0], [0, 1]],
]


@pytest.mark.parametrize(("stored", "dtype"), list(itertools.product(["f8", "f4"], repeat=2)))
@pytest.mark.parametrize("repeats", [1, 50])
def test_a_stack_behaves_as_a_loop_over_its_matrices(stored, dtype, repeats):
    ways = itertools.product(["warn", "raise", "ignore"], [1e-8, 1e-3], ["svd", "eigh", "cholesky"])
    cases = itertools.product([*ways, ("warn", 1e-8, "nonsense"), ("x", 1e-8, "svd")], AWKWARD)
    for place, ((check_valid, tol, method), awkward) in enumerate(cases):
        means, covs = products(9, 2)[:, :1], products(9, 2).astype(stored)
        covs[place % 9] = awkward
        means[place % 7, 0, 0] = [1, 1, np.nan][place % 3]
        options = {"check_valid": check_valid, "tol": tol, "method": method, "dtype": dtype}
        rng, other, out = default_rng(1), default_rng(1), np.zeros((9, repeats, 2), dtype)

        def loop(other=other, means=means, covs=covs, options=options):
            pairs = zip(means[:, 0], covs, strict=True)
            return [other.multivariate_normal(*pair, repeats, **options) for pair in pairs]

        got = outcome(partial(rng.multivariate_normal, means, covs[:, None], out=out, **options))
        assert got == outcome(loop), (options, awkward)
        expected = default_rng(1) if isinstance(got, type) else other
        assert rng.bit_generator.state == expected.bit_generator.state
        assert out.any() != isinstance(got, type)


@pytest.mark.parametrize("n", [3, 20])
def test_matrices_that_take_turns_give_the_bits_of_single_calls(n, dtype, rng):
    means, covs, other = products(4, n)[:, 0], products(4, n), default_rng(42)
    for name in ["multivariate_normal", "multivariate_normal_canonical"]:
        pairs = 777 * list(zip(means, covs, strict=True))
        parts = [getattr(other, name)(*pair, dtype=dtype) for pair in pairs]
        got = getattr(rng, name)(means, covs, (777, 4), dtype=dtype)
        assert np.array_equal(got.reshape(-1, n), parts)


def test_a_matrix_is_judged_by_its_own_dtype_and_not_by_its_values(rng):
    canonical, q = rng.multivariate_normal_canonical, np.array([[100001, 1e5], [1e5, 100001]])
    # Each bound is 6 standard errors.
    x = canonical(q @ [1000.3, 999.6], q, 10_000, dtype="f4")
    assert x.mean(0, float) == pytest.approx([1000.3, 999.6], abs=0.043)
    x = canonical([0, 0], [[2e6 + 1, 2e6], [2e6, 2e6 + 1]], 10_000, dtype="f4")
    assert x.std(0, float) == pytest.approx([0.5**0.5] * 2, abs=0.03)
    walk = np.array([[0.1, -0.1, 0], [-0.1, 0.3, -0.2], [0, -0.2, 0.2]], "f4")
    with pytest.raises(ValueError, match="singular"):
        canonical(np.zeros(3), walk)
    # As float32 it is rounded, and so is repaired to equal components.
    rough = np.array([[1, 1 + 5e-5], [1 + 5e-5, 1]], "f4")
    x = rng.multivariate_normal([0, 0], rough, 100, "ignore")
    assert x.dtype == np.float64 and np.allclose(x[:, 0], x[:, 1], 0, 1e-14)


@pytest.mark.parametrize("name", ["multivariate_normal", "multivariate_normal_canonical"])
def test_an_axis_of_stride_0_is_one_matrix(name, rng):
    cov = products(200)
    tracemalloc.start()
    got = getattr(rng, name)(np.ones(200), np.broadcast_to(cov, (2000, 200, 200)))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert np.array_equal(got, getattr(default_rng(42), name)(np.ones(200), cov, 2000))
    assert peak < 2 * got.nbytes
    # No memory could hold a copy of this one.
    assert getattr(rng, name)([0, 0], np.broadcast_to(COV, (2**40, 1, 2, 2)), (2**40, 0)).size == 0


@pytest.mark.parametrize("name", ["multivariate_normal", "multivariate_normal_canonical"])
def test_a_sparse_matrix_is_told_to_become_dense(name, rng):
    with pytest.raises(ValueError, match=r"toarray\(\)$"):
        getattr(rng, name)([0, 0], scipy.sparse.csr_array(COV))


def test_what_float32_cannot_hold_is_refused(rng):
    for mean, cov in [([0, 0], 1e76 * COV), ([0, 0], [COV] * 8 + [1e76 * COV]), ([1e39, 0], COV)]:
        with pytest.raises(ValueError, match="float32"):
            rng.multivariate_normal(mean, cov, dtype="f4")


@pytest.mark.parametrize(
    ("words", "vector", "matrix", "size"),
    [
        ("at index 2: .* indefinite", [0, 0], [COV, COV, -COV], (1, 3)),
        ("at index 1: .* not symmetric", [0, 0], [COV, np.triu(COV), COV], (4, 3)),
        (r"is NaN, at index \[1, 0\]", [[0, 0], [np.nan, 0], [0, 0]], [COV] * 3, (4, 3)),
        (r"\(3,\) and \(3, 2, 2\)", [0, 0, 0], [COV] * 3, (4, 3)),
        (r"\(3,\), must broadcast to the size \(3, 1\)", [0, 0], [COV] * 3, (3, 1)),
    ],
)
def test_a_refused_stack_of_precisions_changes_nothing(words, vector, matrix, size, rng):
    out, before = np.zeros((*size, 2)), rng.bit_generator.state
    with pytest.raises(ValueError, match=words):
        rng.multivariate_normal_canonical(vector, matrix, size, out=out)
    assert rng.bit_generator.state == before and not out.any()


def test_a_refusal_of_a_stack_gives_the_index(rng):
    with pytest.raises(ValueError, match="semidefinite.*\nat index 2 of the stack"):
        rng.multivariate_normal([0, 0], [COV, COV, -COV], check_valid="raise")
