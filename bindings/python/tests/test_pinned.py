"""The crate's pinned values, checkpoints and our stored pickle hold through Python."""

import os
import pickle
import platform
import struct
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pinned import digest, name_of, read_pins

import simd_normal


def brownian(dimension, rank):
    steps = np.arange(dimension)
    cov = np.minimum(1 + np.minimum.outer(steps, steps), rank)
    return lambda rng, n, **kw: rng.multivariate_normal(steps, cov, -(-n // dimension), **kw)


def rejection(*parameters):
    return lambda rng, n, **kw: rng.truncated_normal(*parameters, n, method="rejection", **kw)


CASES = {
    "box-muller": lambda rng, n, **kw: rng.normal(10, 2, n, **kw),
    "polar": lambda rng, n, **kw: rng.normal(10, 2, n, method="polar", **kw),
    "inverse-cdf": lambda rng, n, **kw: rng.normal(10, 2, n, method="inverse-cdf", **kw),
    "ziggurat": lambda rng, n, **kw: rng.normal(10, 2, n, method="ziggurat", **kw),
    "uniform": lambda rng, n, **kw: rng.uniform(-1, 2, n, **kw),
    "exponential": lambda rng, n, **kw: rng.exponential(1 / 1.5, n, **kw),
    "log-normal": lambda rng, n, **kw: rng.lognormal(0.5, 0.75, n, **kw),
    "truncated-centre": lambda rng, n, **kw: rng.truncated_normal(1, 2, -1, 4, n, **kw),
    "truncated-tail": lambda rng, n, **kw: rng.truncated_normal(high=-5.5, size=n, **kw),
    "truncated-narrow": lambda rng, n, **kw: rng.truncated_normal(0, 1, 1, 1.0625, n, **kw),
    "truncated-far": lambda rng, n, **kw: rng.truncated_normal(low=40, size=n, **kw),
    "rejection-centre": rejection(1, 2, -1, 4),
    "rejection-tail": rejection(0, 1, -np.inf, -1.5),
    "rejection-narrow": rejection(0, 1, 1, 1.0625),
    "rejection-far": rejection(0, 1, 40, np.inf),
    "multivariate-3": brownian(3, 3),
    "multivariate-19-singular": brownian(19, 17),
}


@pytest.mark.parametrize("case", CASES)
def test_each_distribution(case, dtype, pins):
    rng = simd_normal.default_rng(42, method="box-muller")
    values = CASES[case](rng, 50_000, dtype=dtype)
    assert values.dtype == dtype
    assert digest(values.astype("<f8").tobytes()) == pins[case, name_of(dtype)]


@pytest.mark.parametrize(("name", "kind"), [("scalar", "fused"), ("PORTABLE", "unfused")])
def test_the_environment_chooses_the_back_end(name, kind):
    if kind == "unfused" and platform.machine() != "x86_64":
        pytest.skip("Portable may be fused here")
    values = "simd_normal.default_rng(42).normal(10, 2, 50_000, dtype='f4').astype('<f8')"
    printed = subprocess.check_output(
        [sys.executable, "-c", f"import simd_normal, sys; sys.stdout.buffer.write({values})"],
        env=os.environ | {"SIMD_NORMAL_BACKEND": name},
    )
    assert digest(printed) == read_pins(kind)["box-muller", "f32"]


def test_the_default_depends_on_the_type(rng, dtype, pins):
    name = "box-muller" if dtype == np.float32 else "ziggurat"
    values = rng.normal(10, 2, 50_000, dtype=dtype)
    assert digest(values.astype("<f8").tobytes()) == pins[name, name_of(dtype)]
    for method, first in (
        (None, values[0]),
        (
            "box-muller",
            simd_normal.default_rng(42).normal(10, 2, 9, dtype=dtype, method="box-muller")[0],
        ),
    ):
        assert simd_normal.default_rng(42, method=method).normal(10, 2, dtype=dtype) == first


@pytest.mark.parametrize("case", CASES)
def test_any_count_of_workers_gives_the_same_values_and_state(case, dtype):
    def outcome(workers):
        rng = simd_normal.default_rng(1)
        CASES[case](rng, 5, dtype=dtype)
        values = CASES[case](rng, 1_000_003, dtype=dtype, workers=workers)
        return values.tobytes(), rng.bit_generator.state

    assert outcome(None) == outcome(2) == outcome(7) == outcome(-1)


def test_the_quantile(dtype, pins):
    points = [0.999]
    while points[-1] * 0.99 > 100 * float(np.finfo(dtype).smallest_subnormal):
        points.append(points[-1] * 0.99)
    values = simd_normal.normal_quantile(np.array(points, dtype))
    assert digest(values.astype("<f8").tobytes()) == pins["quantile", name_of(dtype)]


@pytest.mark.parametrize(
    ("name", "rng"), [("new", simd_normal.default_rng(42)), ("stream", simd_normal.stream(42, 7))]
)
def test_the_words_that_numpy_draws(name, rng, pins):
    pairs = [(rng.bit_generator.random_raw(), rng.integers(2**32, dtype="u4")) for _ in range(500)]
    assert digest(b"".join(struct.pack("<QQ", *pair) for pair in pairs)) == pins[name, "words"]


def test_numpys_doubles_are_our_uniforms(rng):
    theirs = np.random.Generator(simd_normal.BitGenerator(42))
    assert np.array_equal(theirs.random(100), rng.random(100))


def test_the_crates_stored_checkpoint_opens_whole(rng, root):
    stored = (root / "tests/fixtures/checkpoint-v1.bin").read_bytes()
    rng.bit_generator.state = {**rng.bit_generator.state, "state": stored}
    assert rng.bit_generator.state["state"] == stored

    rng.bit_generator.state = {"bit_generator": "simd_normal.BitGenerator", "state": stored}
    same = simd_normal.default_rng(42, method="box-muller")
    same.integers(2**32, dtype="u4")
    same.standard_normal(3)
    same.standard_exponential(5, np.float32)
    same.truncated_normal(0, 1, -1, 1, 7)
    assert np.allclose(rng.normal(size=100), same.normal(size=100), rtol=1e-14)


def test_the_stored_pickle_opens_whole():
    restored = pickle.loads((Path(__file__).parent / "generator-v1.pickle").read_bytes())
    same = simd_normal.stream(42, 7, method="box-muller")
    same.standard_normal(3, method="ziggurat")
    same.spawn(2)
    assert type(restored) is simd_normal.Generator
    assert restored.bit_generator.state == same.bit_generator.state
    assert restored.spawn(1)[0].random() == same.spawn(1)[0].random()


def test_the_stored_settings_open_and_go_on(fused):
    """Generators of version 0.1 with each setting, with their states, classes and next values."""
    rows = pickle.loads((Path(__file__).parent / "settings-v1.pickle").read_bytes())
    assert len(rows) == 8
    for method, gamma, stored, state, kind, normals, gammas in rows:
        by_state = simd_normal.default_rng(0)
        by_state.bit_generator.state = state
        for rng in stored, by_state:
            assert rng.bit_generator.state["method"] == method
            assert np.allclose(rng.normal(size=40), normals, 0, 0 if fused else 1e-14)
            draws = rng if gamma == "simd" else np.random.Generator(rng.bit_generator)
            assert np.allclose(draws.gamma(2.5, size=5), gammas, 1e-14, 0)
        assert kind(1).state["method"] == ("auto" if kind is simd_normal.BitGenerator else method)
