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
