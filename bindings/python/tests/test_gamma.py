"""The switch `gamma="simd"`."""

import copy
import itertools
import json
import pickle
from pathlib import Path

import dask.array as da
import numpy as np
import pytest
from pinned import digest, name_of
from scipy import stats

import simd_normal
from simd_normal import BitGenerator, Key, default_rng

CALLS = {"standard_gamma": 1, "gamma": 2, "chisquare": 1, "standard_t": 1}


def ours(seed=42):
    return default_rng(seed, gamma="simd")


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


@pytest.mark.parametrize("name", CALLS)
def test_by_default_it_is_numpys_own(name):
    numpys, rng = np.random.Generator(BitGenerator(1)), default_rng(1)
    arguments = [2.5] * CALLS[name] + [40]
    assert np.array_equal(getattr(rng, name)(*arguments), getattr(numpys, name)(*arguments))
    for parameter, size in itertools.product([0.3, 1, 7.5, 0, [0.5, 2]], [None, 2, (1500, 2)]):
        if parameter != 0 or CALLS[name] == 2:
            given = [parameter] * CALLS[name] + [size]
            got, expected = getattr(rng, name)(*given), getattr(numpys, name)(*given)
            assert type(got) is type(expected) and np.array_equal(got, expected)
    for size in None, 5:
        assert np.array_equal(*(each.standard_gamma(0.7, size, "f4") for each in (rng, numpys)))
    with pytest.raises(TypeError, match="workers needs"):
        getattr(rng, name)(2.5, workers=2)
    switched = ours()
    switched.bit_generator.state = rng.bit_generator.state
    assert np.array_equal(getattr(switched, name)(*arguments), getattr(numpys, name)(*arguments))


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


def restored(rng):
    other = default_rng(0)
    other.bit_generator.state = json.loads(json.dumps(rng.bit_generator.state, default=list))
    return other


@pytest.mark.parametrize("method", ["box-muller", "ziggurat"])
@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, restored, lambda rng: pickle.loads(pickle.dumps(rng))]
)
def test_it_survives(method, duplicate):
    twin = duplicate(default_rng(42, method=method, gamma="simd"))
    assert twin.gamma(2.5) == ours().gamma(2.5)
    for each in [twin, twin.spawn(1)[0], default_rng(type(twin.bit_generator)(5))]:
        assert "gamma='simd'" in repr(each) and "gamma='simd'" in repr(each.bit_generator)
        assert each.bit_generator.state.get("method", "box-muller") == method


def test_it_is_taken_wherever_method_is():
    for rng in [
        simd_normal.stream(1, 2, gamma="simd"),
        Key(1).generator(gamma="simd"),
        default_rng(BitGenerator(1, gamma="simd")),
        default_rng(np.random.PCG64(1), gamma="simd"),
    ]:
        assert rng.bit_generator.state["gamma"] == "simd"
    for words, call in [
        ("gamma must be .* 'fast'", lambda: default_rng(1, gamma="fast")),
        ("gamma is 'numpy', but seed", lambda: default_rng(ours(), gamma="numpy")),
    ]:
        with pytest.raises(ValueError, match=words):
            call()


def test_a_released_pickle_opens_with_numpys():
    stored = pickle.loads((Path(__file__).parent / "generator-v1.pickle").read_bytes())
    assert "gamma" not in repr(stored) and "gamma" not in stored.bit_generator.state


def test_dask_draws_by_it():
    drawn = da.random.default_rng(BitGenerator(42, gamma="simd")).gamma(2.5, size=40, chunks=10)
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


@pytest.mark.parametrize("name", CALLS)
def test_a_bound_method_follows_the_state(name):
    rng = default_rng(1)
    draw, numpys = getattr(rng, name), rng.bit_generator.state
    rng.bit_generator.state = ours().bit_generator.state
    assert draw(2.5) == getattr(ours(), name)(2.5)
    rng.bit_generator.state = numpys
    assert draw(2.5) == getattr(np.random.Generator(BitGenerator(1)), name)(2.5)
