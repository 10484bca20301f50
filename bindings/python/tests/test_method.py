"""A generator's own method for normals."""

import copy
import json
import pickle

import dask.array as da
import numpy as np
import pytest
from scipy import stats

import simd_normal
from simd_normal import BitGenerator, default_rng

METHODS = ["auto", "box-muller", "polar", "inverse-cdf", "ziggurat"]


def restored(rng):
    other = default_rng(0, method="polar")
    other.bit_generator.state = json.loads(json.dumps(rng.bit_generator.state, default=list))
    return other


@pytest.mark.parametrize("method", METHODS)
def test_it_is_the_default_of_every_draw_of_normals(method, dtype):
    z = default_rng(1).standard_normal((50, 2), dtype, method=method)
    for expected, draw in [
        (z, lambda rng: rng.standard_normal((50, 2), dtype)),
        (z, lambda rng: rng.normal(np.zeros((50, 2)), dtype=dtype)),
        (np.exp(z), lambda rng: rng.lognormal(size=(50, 2), dtype=dtype)),
        (np.exp(z), lambda rng: rng.lognormal([0, 0], size=(50, 2), dtype=dtype)),
        (np.exp(z), lambda rng: rng.lognormal([0, np.inf], size=(50, 2), dtype=dtype)[:, :1]),
        (z, lambda rng: rng.multivariate_normal([0, 0], np.eye(2), 50, dtype=dtype)),
    ]:
        got = draw(default_rng(1, method=method))
        assert np.allclose(got, expected[:, : got.shape[1]], 4 * np.finfo(dtype).eps, 0)
    assert default_rng(1, method=method).normal(method="polar") == default_rng(1).normal(
        method="polar"
    )
    assert simd_normal.stream(1, 2, method=method).normal() == simd_normal.stream(1, 2).normal(
        method=method
    )
    assert stats.norm.rvs(random_state=default_rng(1, method=method)) == default_rng(1).normal(
        method=method
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "duplicate",
    [
        copy.deepcopy,
        restored,
        lambda rng: pickle.loads(pickle.dumps(rng)),
        lambda rng: pickle.loads(pickle.dumps(rng, 0)),
        lambda rng: default_rng(pickle.loads(pickle.dumps(np.random.Generator(rng.bit_generator)))),
    ],
)
def test_it_survives(method, duplicate):
    rng, plain = default_rng(1, method=method), default_rng(1)
    assert rng.normal() == plain.normal(method=method)
    twin = duplicate(rng)
    assert np.array_equal(twin.normal(size=40), plain.normal(size=40, method=method))
    # Dask makes children from the type and a seed alone.
    for child in [twin.spawn(1)[0], default_rng(type(twin.bit_generator)(5))]:
        assert child.bit_generator.state["method"] == method


def test_a_subclass_passes_it_on():
    class Own(BitGenerator):
        pass

    child = Own(1, method="ziggurat").spawn(1)[0]
    assert type(child) is Own and child.state["method"] == "ziggurat"


def test_pickles_name_only_the_public_classes():
    assert b"_ziggurat" not in pickle.dumps(default_rng(1, method="ziggurat"))
    assert set(default_rng(1).bit_generator.state) == {"bit_generator", "state", "method"}


def test_dask_draws_by_it():
    def drawn(**method):
        return da.random.default_rng(BitGenerator(42, **method)).normal(size=40, chunks=10)

    expected = [child.normal(size=10, method="polar") for child in default_rng(42).spawn(4)]
    assert np.array_equal(drawn(method="polar").compute(scheduler="processes"), np.ravel(expected))
    assert drawn(method="polar").name != drawn().name


def test_a_bad_or_conflicting_method_is_refused(rng):
    other = np.random.PCG64(1)
    state = rng.bit_generator.state
    for words, call in [
        ("method .* 'fast'", lambda: default_rng(other, method="fast")),
        ("method is 'ziggurat', but seed", lambda: default_rng(rng, method="ziggurat")),
        ("method .* 3", lambda: setattr(rng.bit_generator, "state", {**state, "method": 3})),
    ]:
        with pytest.raises(ValueError, match=words):
            call()
    assert rng.bit_generator.state == state and other.state == np.random.PCG64(1).state
