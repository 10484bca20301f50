"""What the package adds to NumPy: broadcasting with the same bits, types, `out` and more."""

import tracemalloc

import ml_dtypes
import numpy as np
import pytest
from scipy import special, stats

import simd_normal
from simd_normal import default_rng, normal_quantile

PAIRS = {
    "normal": ([-1.0, 0.1, 1e30], [[0.0], [3.3]]),
    "lognormal": ([-1.0, 0.1, 800.0], [[0.0], [3.3]]),
    "uniform": ([-1.0, 0.1, 100.0], [[100.0], [100.00001]]),
    "exponential": ([[0.0, 49.0, 0.3], [1.0, 1e30, 7.0]],),
    "truncated_normal": (0.5, [1.0, 2.0, 3.0], [[-1.0], [30.0]], 31.0),
}


@pytest.mark.parametrize("name", PAIRS)
def test_broadcast_parameters_give_the_values_of_scalar_ones(name, dtype):
    shape, given = (4000, 2, 3), PAIRS[name]
    if name == "lognormal" and dtype == np.float32:
        given = [-1.0, 0.1, -np.inf], given[1]
    whole = getattr(default_rng(1), name)(*given, shape, dtype=dtype)
    for i, j in np.ndindex(2, 3):
        scalars = [np.broadcast_to(each, (2, 3))[i, j] for each in given]
        alone = getattr(default_rng(1), name)(*scalars, shape, dtype=dtype)
        assert np.array_equal(whole[:, i, j], alone[:, i, j]), scalars


@pytest.mark.parametrize("name", PAIRS)
def test_broadcast_parameters_on_several_workers(name):
    one, many = (
        getattr(default_rng(1), name)(*PAIRS[name], (70_001, 2, 3), workers=n) for n in (1, 3)
    )
    assert np.array_equal(one, many)


def test_float64_overflows_as_numpys_does():
    z, huge = default_rng(1).standard_normal(999), np.finfo(float).max / 2
    with np.errstate(over="ignore"):
        assert np.array_equal(default_rng(1).normal(0, huge, 999), z * huge)
        wide, expected = default_rng(1).lognormal(0, 300, 999), np.exp(z * 300)
    assert np.allclose(wide, expected, rtol=4 * np.finfo(float).eps, atol=np.finfo(float).tiny)


def test_equal_bounds_give_that_bound(dtype):
    assert (default_rng(1).uniform(2, 2, 9, dtype=dtype) == 2).all()


def test_single_values_and_split_fills_are_one_stream(rng):
    parts = [
        rng.normal(1, 2),
        *rng.normal(1, 2, 20),
        rng.normal(np.array(1), 2),
        *rng.normal([1, 1], 2),
    ]
    assert parts == default_rng(42).normal(1, 2, 24).tolist()


def test_out_is_filled_in_the_order_of_its_memory_and_may_be_a_parameter():
    z, loc = default_rng(1).standard_normal((3, 2)).T, np.arange(6.0).reshape(2, 3)
    out = np.zeros((2, 3), order="F")
    assert default_rng(1).normal(loc, out=out) is out and np.array_equal(out, z + loc)
    assert default_rng(1).normal(out=out) is out and np.array_equal(out, z)
    walk = np.arange(50_000.0)
    expected = default_rng(1).normal(walk[::-1])
    assert np.array_equal(default_rng(1).normal(walk[::-1], out=walk), expected)


@pytest.mark.parametrize(
    ("kind", "real"), [(np.complex64, np.float32), (np.complex128, np.float64)]
)
def test_complex_normals_are_circular(kind, real):
    parts = default_rng(1).normal(0, 3 * np.sqrt(0.5), (600_000, 2), dtype=real)
    for loc, scale, workers in [
        (0, 3, 1),
        (1 + 2j, 3, 3),
        (np.array([1, 2]), np.full((300_000, 1), 3), 2),
    ]:
        z = default_rng(1).normal(loc, scale, (300_000, 2), dtype=kind, workers=workers)
        assert np.array_equal(z, parts.view(kind).reshape(-1, 2) + np.asarray(loc, kind))
    # Six standard errors: a false alarm once in 10^8 seeds.
    z = default_rng(1).standard_normal(10**6, kind)
    assert abs(np.mean(abs(z) ** 2) - 1) < 6e-3 and abs(np.mean(z * z)) < 6e-3
    assert type(default_rng(1).standard_normal(dtype=kind)) is complex


@pytest.mark.parametrize("kind", [np.float16, ml_dtypes.bfloat16])
def test_narrow_normals_are_rounded_once(kind):
    for loc, workers in [(0.3, 1), ([0.3, 7.0], 3)]:
        wide = default_rng(1).normal(loc, 1.7, (400_000, 2), dtype=np.float32)
        out = np.zeros(wide.shape, kind)
        default_rng(1).normal(loc, 1.7, dtype=kind, out=out, workers=workers)
        assert np.array_equal(out.view(np.uint16), wide.astype(kind).view(np.uint16))
    assert type(default_rng(1).standard_normal(dtype=kind)) is float


@pytest.mark.parametrize(("low", "high"), [(0, 4), (21, np.inf), (-np.inf, -79)])
def test_truncated_normal_is_scipys(low, high, rng):
    law = stats.truncnorm((low - 1) / 2, (high - 1) / 2, 1, 2)
    assert stats.kstest(rng.truncated_normal(1, 2, low, high, 50_000), law.cdf).pvalue > 1e-4


def test_the_quantile_is_scipys(dtype):
    p = np.array([[0, 1e-30, 0.025], [0.5, 1, 2]], dtype)
    expected = special.ndtri(p.astype(float))
    for got in [
        normal_quantile(p),
        normal_quantile(p.T).T,
        normal_quantile(p[:, ::-1])[:, ::-1],
        normal_quantile(p, p),
    ]:
        assert got.dtype == dtype
        assert np.allclose(got, expected, rtol=8 * np.finfo(dtype).eps, atol=0, equal_nan=True)
    assert normal_quantile(0.975) == pytest.approx(1.959963984540054, rel=2e-15)


@pytest.mark.parametrize(
    ("error", "words", "call"),
    [
        (
            ValueError,
            "scale < 0: it is -2",
            lambda rng, out: rng.normal(0, np.r_[np.ones(39_999), -2], out=out),
        ),
        (ValueError, "sigma < 0", lambda rng, out: rng.lognormal(0, -1, out=out)),
        (
            ValueError,
            "low = 2.0 must not be above high = 1.0",
            lambda rng, out: rng.truncated_normal(0, 1, np.r_[np.zeros(39_999), 2], 1, out=out),
        ),
        (ValueError, "scale must be .* -1", lambda rng, out: rng.truncated_normal(0, -1, out=out)),
        (ValueError, "loc must be finite", lambda rng, out: rng.truncated_normal(np.nan, out=out)),
        (ValueError, "loc has shape", lambda rng, out: rng.normal([1, 2], out=out)),
        (ValueError, "method .* 'fast'", lambda rng, out: rng.normal(method="fast", out=out)),
        (ValueError, "workers .* 0", lambda rng, out: rng.normal(workers=0, out=out)),
        (TypeError, "workers .* 1.5", lambda rng, out: rng.normal(workers=1.5, out=out)),
        (
            TypeError,
            "out .* float64, but dtype is float32",
            lambda rng, out: rng.normal(dtype="f4", out=out),
        ),
        (TypeError, "dtype", lambda rng, out: rng.uniform(size=3, dtype=np.float16)),
        (MemoryError, "size", lambda rng, out: rng.normal(size=2**56)),
        (MemoryError, "size", lambda rng, out: rng.multivariate_normal([0], [[1]], 2**56)),
        (
            ValueError,
            "last axis of 3",
            lambda rng, out: rng.multivariate_normal([0, 0, 0], np.eye(3), out=out),
        ),
        (ValueError, "p has shape", lambda rng, out: normal_quantile([0.1, 0.2], out)),
        (ValueError, "id .* -1", lambda rng, out: simd_normal.stream(1, -1)),
        (TypeError, "seed .* 1.5", lambda rng, out: simd_normal.stream(1.5, 1)),
        (TypeError, "bit_generator", lambda rng, out: simd_normal.Generator(np.random.PCG64())),
    ],
)
def test_bad_input_is_named_and_nothing_is_lost(error, words, call, rng):
    out, before = np.zeros(40_000), rng.bit_generator.state
    with pytest.raises(error, match=words):
        call(rng, out)
    assert not out.any() and rng.bit_generator.state == before


def test_a_fill_makes_no_temporary_of_the_outputs_size(rng):
    n = 4_000_000
    out, each = np.empty(n), np.ones(n, np.float32)
    for call in [
        lambda: rng.normal(out=out, workers=2),
        lambda: rng.normal(each, each, out=out),
        lambda: rng.uniform(0, each, out=out),
        lambda: rng.truncated_normal(0, each, out=out),
        lambda: rng.normal(dtype=np.float16, out=out.view(np.float16)),
        lambda: rng.normal(1j, each, dtype=np.complex64, out=out.view(np.complex64)),
        lambda: rng.multivariate_normal([0, 0], np.eye(2), out=out.reshape(-1, 2)),
        lambda: normal_quantile(out, out),
    ]:
        tracemalloc.start()
        call()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < out.nbytes / 20
