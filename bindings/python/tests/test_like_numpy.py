"""The same calls on NumPy's generator and ours give the same types, shapes and exceptions."""

import inspect
import itertools
import re
import warnings

import numpy as np
import pytest

import simd_normal

NAN, INF = float("nan"), float("inf")
VALUES = [
    *(0.0, -0.0, 1, 2.5, -1.0, True, NAN, INF, -INF, 1e308, 800.0, 5e-324, 10**400),
    *("x", 1j, np.float32(2), np.int8(3), np.array(2.0), np.array([2.0]), np.array([1j])),
    *([], [1, 2, 3], [[1.0], [2.0]], [1.0, -1.0, 2.0], [1.0, NAN, INF], [1.0, 2.0], [[1], [2, 3]]),
    *(np.arange(1, 7, dtype=">f4")[::2], np.array([1, 2, 3], object), np.array(["a"])),
]
SIZES = [None, 0, 3, (), (2, 3), [2, 1], (0, 3), np.int64(3), np.array([2, 3]), -1, 2.5, "x", 2**62]


def built_in(error):
    return next(kind for kind in type(error).__mro__ if not kind.__name__.startswith("_"))


def outcome(rng, name, *args, **kwargs):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = getattr(rng, name)(*args, **kwargs)
        except Exception as error:
            return built_in(error)
    invalid = any("positive-semidefinite" in str(each.message) for each in caught)
    return (
        type(result),
        np.shape(result),
        np.asarray(result).dtype,
        np.isnan(result).tolist(),
        invalid,
    )


def assert_alike(name, *args, **kwargs):
    ours = simd_normal.default_rng(1)
    before = ours.bit_generator.state
    got = outcome(ours, name, *args, **kwargs)
    assert got == outcome(np.random.default_rng(1), name, *args, **kwargs), (args, kwargs)
    if isinstance(got, type):
        assert ours.bit_generator.state == before, (args, kwargs)


@pytest.mark.parametrize("name", ["normal", "lognormal", "uniform"])
def test_two_parameters(name):
    for a, b in itertools.product(VALUES, VALUES):
        # Whether infinities cancel depends on the sign of the sample.
        if (
            all(
                isinstance(x, float | list)
                and np.isin(np.array(x, object), [INF, -INF, 1e308]).any()
                for x in (a, b)
            )
            and name != "uniform"
        ):
            continue
        for size in [None, (2, 3)]:
            assert_alike(name, a, b, size)
    for a, size in itertools.product([0.5, [0.5, 0.25, 0.125], [[0.5]]], SIZES):
        assert_alike(name, a, 1.0, size)


def test_exponential():
    assert_alike("exponential", None)
    for scale, size in [
        *itertools.product(VALUES, [None, (2, 3)]),
        *itertools.product([1, [1, 2, 3]], SIZES),
    ]:
        assert_alike("exponential", scale, size)


def unfit_outs():
    read_only = np.zeros(3)
    read_only.flags.writeable = False
    return {
        "read-only": read_only,
        "strided": np.zeros(6)[::2],
        "misaligned": np.zeros(25, np.uint8)[1:].view(np.float64),
        "byte-swapped": np.zeros(3, np.dtype(float).newbyteorder()),
    }


@pytest.mark.parametrize("name", ["standard_normal", "standard_exponential", "random"])
def test_size_dtype_and_out(name):
    for size, dtype in itertools.product(
        SIZES, [np.float64, np.float32, "f4", float, None, int, "nonsense"]
    ):
        assert_alike(name, size, dtype)
    outs = [
        np.zeros(3),
        np.zeros(3, "f4"),
        np.zeros((2, 3), order="F"),
        np.zeros(()),
        np.zeros(0),
    ]
    for size, dtype, out in itertools.product(
        [None, 3, (2, 3)], ["f4", np.float64], [*outs, *unfit_outs().values()]
    ):
        assert_alike(name, size, dtype, out=out)


def test_multivariate_normal():
    means = [[0, 0], [0.0], 0.0, [], [NAN, 0], [1j, 0], np.zeros(2, "f4")]
    covs = [
        np.eye(2),
        [[1, 1], [1, 1]],
        [[1, 2], [2, 1]],
        [[1, 0.5], [0, 1]],
        [[1, 1 + 1e-6], [1 + 1e-6, 1]],
        [[2]],
        [1, 1],
        np.zeros((2, 2)),
    ]
    for mean, cov, check, method in itertools.product(
        means, covs, ["warn", "raise", "ignore", "x"], ["svd", "eigh", "cholesky", "x"]
    ):
        assert_alike("multivariate_normal", mean, cov, 3, check, method=method)
    for size in [None, 0, 3, (), (2, 3), [2, 1], np.int64(3), -1, 2.5]:
        assert_alike("multivariate_normal", [0, 0], np.eye(2), size)


def test_seeds():
    seeds = [
        None,
        0,
        2**64 - 1,
        2**64,
        2**200,
        np.uint8(3),
        True,
        [1, 2],
        [],
        np.arange(3),
        np.random.SeedSequence(5),
    ]
    for seed in [*seeds, np.random.PCG64(1), np.random.default_rng(1)]:
        assert type(simd_normal.default_rng(seed)) is simd_normal.Generator
    for seed in [-1, 1.5, "x", [-1], [1.5], {}]:
        with pytest.raises((TypeError, ValueError)) as theirs:
            np.random.default_rng(seed)
        with pytest.raises(theirs.type, match="seed"):
            simd_normal.default_rng(seed)


@pytest.mark.parametrize("fault", unfit_outs())
def test_an_unfit_out_is_named_and_nothing_is_lost(fault, rng):
    out, before = unfit_outs()[fault], rng.bit_generator.state
    for call in [
        rng.normal,
        rng.lognormal,
        rng.uniform,
        rng.exponential,
        rng.truncated_normal,
        lambda out: rng.normal([1, 2, 3], out=out),
        lambda out: rng.multivariate_normal([0, 0, 0], np.eye(3), out=out),
        lambda out: simd_normal.normal_quantile([0.1, 0.2, 0.3], out),
    ]:
        with pytest.raises(ValueError, match=f"out must .* is {fault}"):
            call(out=out)
    assert not out.any() and rng.bit_generator.state == before


def numpys_own_tests():
    """The tests in NumPy's wheel that pin no values and need no fixture or `jumped`."""
    from numpy.random.tests import test_generator_mt19937, test_smoke

    for name, test in inspect.getmembers(test_smoke.RNG, inspect.isfunction):
        if name.startswith("test_") and name != "test_jump" and test.__code__.co_argcount == 1:
            yield pytest.param(test_smoke, "TestPCG64", name, id=f"smoke-{name}")
    for group, wanted in {
        "TestRandomDist": r".*(normal_0|exponential_0|uniform_.*range.*|unsupported_type|type_error"
        r"|scalar_exception_propagation)",
        "TestSingleEltArrayInput": r"test_(one|two)_arg_funcs",
        "TestThread": r"test_(normal|exp)",
    }.items():
        for name in dir(getattr(test_generator_mt19937, group)):
            if re.fullmatch(wanted, name):
                yield pytest.param(test_generator_mt19937, group, name, id=f"{group}-{name}")


def test_numpys_own_are_found():
    groups = {each.values[1] for each in numpys_own_tests()}
    assert groups == {"TestPCG64", "TestRandomDist", "TestSingleEltArrayInput", "TestThread"}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("module", "group", "name"), list(numpys_own_tests()))
def test_numpys_own(module, group, name, monkeypatch):
    for replaced in ["MT19937", "PCG64"]:
        monkeypatch.setattr(module, replaced, simd_normal.BitGenerator, raising=False)
    monkeypatch.setattr(module, "Generator", simd_normal.Generator)
    monkeypatch.setattr(module, "random", simd_normal.default_rng(1), raising=False)
    tests = getattr(module, group)()
    for setup in ["setup_class", "setup_method"]:
        getattr(tests, setup, lambda: None)()
    getattr(tests, name)()
