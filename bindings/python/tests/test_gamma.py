"""The gamma family."""

import itertools

import dask.array as da
import numpy as np
import pytest
from pinned import digest, name_of
from scipy import stats

from simd_normal import BitGenerator, default_rng

CALLS = {"standard_gamma": 1, "gamma": 2, "chisquare": 1, "standard_t": 1}


def ours(seed=42):
    return default_rng(seed)


def test_the_bits_are_the_crates(pins, dtype):
    steps = np.arange(1, 22)
    for name, method, parameters, size in [
        ("gamma", "gamma", (1.25, 2), 50_000),
        ("gamma-small", "gamma", (0.375, 2), 50_000),
        ("chi-squared", "chisquare", (2,), 50_000),
        ("student-t", "standard_t", (5,), 50_000),
        ("each-gamma", "gamma", (steps / 8, steps / 28), (2381, 21)),
        ("each-student-t", "standard_t", ((steps + 1) / 2,), (2381, 21)),
    ]:
        values = getattr(ours(), method)(*parameters, size, dtype=dtype)
        assert digest(values.astype("<f8").tobytes()) == pins[name, name_of(dtype)]


def outcome(call, arguments):
    """The error, or the type and the shape, and which values are 0, infinite or NaN."""
    try:
        got = call(*arguments)
    except (TypeError, ValueError) as error:
        said = str(error).split(":")[0]
        return type(error), said if said.endswith(" 0") else ""
    marks = np.where(np.isfinite(got) & (got != 0), 1.0, got)
    return type(got), np.shape(got), str(marks.tolist())


@pytest.mark.parametrize("name", CALLS)
def test_edge_cases_and_errors_are_numpys(name):
    numbers = [0, -0.0, -1, 0.5, 3, np.nan, True, np.float32(2)]
    numbers += [] if name == "standard_t" else [np.inf]
    arrays = [[], [2], [[1], [4]], [0.5, 0, 2], [1, np.nan, 3], [1, 2, -1], np.arange(1, 5), [1j]]
    arrays += [np.ma.masked_invalid([1, np.nan, 2])]
    for *parameters, size in itertools.product(
        *[numbers + arrays] * CALLS[name], [None, 3, (2, 0)]
    ):
        got, expected = (
            outcome(getattr(rng, name), [*parameters, size])
            for rng in (ours(), np.random.default_rng(1))
        )
        # Of a broken rule and parameters that do not broadcast, either may be named.
        compared = (
            1 if len({np.shape(each) for each in parameters} - {()}) > 1 and len(got) == 2 else 3
        )
        assert got[:compared] == expected[:compared], (parameters, size)
    with pytest.raises(TypeError):
        getattr(ours(), name)(None)


def test_infinite_degrees_give_a_normal():
    z = default_rng(42).standard_normal(300, method="ziggurat")[2::3]
    assert np.array_equal(ours().standard_t(np.inf, 100), z)
    assert ours().standard_t([np.inf, np.nan] * 50)[::2].tolist() == z[::2].tolist()


@pytest.mark.parametrize("name", CALLS)
def test_splits_threads_out_and_arrays_change_no_value(name, dtype):
    def drawn(rng, first, **keywords):
        return getattr(rng, name)(first, *[1.5] * (CALLS[name] - 1), dtype=dtype, **keywords)

    whole, rng, out = drawn(ours(), 0.75, size=700_001), ours(), np.full(700_000, 0.75, dtype)
    assert drawn(rng, 0.75) == whole[0]
    assert drawn(rng, out, out=out, workers=3) is out and np.array_equal(out, whole[1:])
    assert np.array_equal(drawn(ours(), 0.75, size=len(whole), workers=2), whole)
    assert np.array_equal(drawn(ours(), [0.75, np.nan] * 50)[::2], whole[:100:2])
    state = rng.bit_generator.state
    with pytest.raises(ValueError):
        drawn(rng, [1, -1], out=out[:2])
    assert rng.bit_generator.state == state and np.array_equal(out, whole[1:])


def test_dask_draws_by_it():
    drawn = da.random.default_rng(BitGenerator(42)).gamma(2.5, size=40, chunks=10)
    expected = [child.gamma(2.5, size=10) for child in ours().spawn(4)]
    assert np.array_equal(drawn.compute(scheduler="processes"), np.ravel(expected))


def test_scipy_draws_by_it():
    for law, own in [
        (stats.t(5), ours().standard_t(5, 9)),
        (stats.gamma(0.3), ours().standard_gamma(0.3, 9)),
        (stats.chi2(2.5), ours().chisquare(2.5, 9)),
    ]:
        assert np.array_equal(law.rvs(9, random_state=ours()), own)
    # Two tests at 1e-5 each.
    vectors = stats.multivariate_t([0, 0], np.eye(2), df=4).rvs(20_000, random_state=ours())
    assert stats.kstest((vectors**2).mean(1), stats.f(2, 4).cdf).pvalue > 1e-5
    matrices = stats.wishart(3.5, np.eye(2)).rvs(5000, random_state=ours())
    assert stats.kstest(matrices[:, 1, 1], stats.chi2(3.5).cdf).pvalue > 1e-5
