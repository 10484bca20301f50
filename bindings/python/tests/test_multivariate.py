"""The factor that a generator keeps, and the matrices that are left to NumPy."""

import numpy as np
import pytest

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


@pytest.mark.parametrize(("mean", "cov"), [([0, 0], [[1, 2], [2, 1]]), ([np.inf, 0], COV)])
def test_what_is_left_to_numpys_factor(mean, cov, rng):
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


@pytest.mark.parametrize("dtype", ["f8", "f4"])
def test_a_stack_has_the_bits_of_its_parts(dtype, rng):
    means, covs, other = products(19, 4)[:, 0], products(19, 4).astype(dtype), default_rng(42)
    parts = [
        other.multivariate_normal(*pair, dtype=dtype) for pair in zip(means, covs, strict=True)
    ]
    assert np.array_equal(rng.multivariate_normal(means, covs, dtype=dtype), parts)


@pytest.mark.parametrize("name", ["multivariate_normal", "multivariate_normal_canonical"])
@pytest.mark.parametrize(
    ("words", "vector", "matrix", "size"),
    [
        ("at index 2: .* indefinite", [0, 0], [COV, COV, -COV], (1, 3)),
        ("at index 1: .* not symmetric", [0, 0], [COV, np.triu(COV), COV], (4, 3)),
        (r"\[1, 0\] must be finite, but is nan", [[0, 0], [np.nan, 0], [0, 0]], [COV] * 3, (4, 3)),
        (r"\(3,\) and \(3, 2, 2\)", [0, 0, 0], [COV] * 3, (4, 3)),
        (r"\(3,\), must broadcast to the size \(3, 1\)", [0, 0], [COV] * 3, (3, 1)),
    ],
)
def test_a_refused_stack_changes_nothing(name, words, vector, matrix, size, rng):
    out, before = np.zeros((*size, 2)), rng.bit_generator.state
    with pytest.raises(ValueError, match=words):
        getattr(rng, name)(vector, matrix, size, out=out)
    assert rng.bit_generator.state == before and not out.any()
