"""Parameters that float32, or a mode of the CPU, cannot hold."""

import contextlib
import ctypes
import itertools
import platform
import re

import numpy as np
import pytest

from simd_normal import Key, default_rng

METHODS = {
    "normal": ["loc", "scale"],
    "lognormal": ["mean", "sigma"],
    "exponential": ["scale"],
    "uniform": ["low", "high"],
    "truncated_normal": ["loc", "scale", "low", "high"],
    "standard_gamma": ["shape"],
    "gamma": ["shape", "scale"],
    "chisquare": ["df"],
    "standard_t": ["df"],
}


def ours():
    return default_rng(1)


@pytest.mark.parametrize(
    ("method", "parameters", "name"),
    [
        ("gamma", (1e40, 1e-46), "shape"),
        ("gamma", (1e30, 1e-46), "scale"),
        ("gamma", (1e30, 1e-45), "scale"),
        ("gamma", (1e-5, 1e39), "scale"),
        ("standard_gamma", (1e39,), "shape"),
        ("chisquare", (1e39,), "df"),
        ("normal", (-1e39, 1.0), "loc"),
        ("normal", (0.0, 1e39), "scale"),
        ("lognormal", (1e39, 1.0), "mean"),
        ("normal", (0.0, 1e200), "scale"),
        ("exponential", (1e39,), "scale"),
        ("uniform", (0.0, 1e39), "high"),
        ("truncated_normal", (0.5, 2.2e-160, 1, 2), "scale"),
        ("truncated_normal", (1e39, 1, 0, 1), "loc"),
    ],
)
def test_a_refusal_names_the_argument_its_value_and_the_type(method, parameters, name):
    rng, out = ours(), np.zeros(5000, "f4")
    value = repr(parameters[METHODS[method].index(name)]).replace("+", "")
    last = [np.append(np.full(4999, at + 1.0), each) for at, each in enumerate(parameters)]
    for given in parameters, last:
        with pytest.raises((ValueError, OverflowError), match="float32") as caught:
            getattr(rng, method)(*given, dtype="f4", out=out)
        assert f"{name} is {value}" in str(caught.value)
    assert not out.any() and rng.bit_generator.state == ours().bit_generator.state


def test_keys_and_the_other_types_refuse_too():
    for owner, (dtype, loc) in itertools.product(
        [ours(), Key(1)], [("f4", 1e39), ("f2", [0, 1e39]), ("c8", 1e39j), ("c8", [0, 1 + 1e39j])]
    ):
        with pytest.raises(ValueError, match=re.escape("loc is 1e39, which float32 rounds")):
            owner.normal(loc, dtype=dtype)


def test_rounding_that_does_no_harm_is_taken():
    for method, given, same in [
        ("standard_t", (1e40,), (np.inf,)),
        ("truncated_normal", (0, 1, -1e300, 1e300), (0, 1, -np.inf, np.inf)),
        ("lognormal", (-1e300, 1), (-np.inf, 1)),
        ("lognormal", (-1e300, 3e38), (-np.inf, 1)),
        ("gamma", (2, [1] * 8 + [1e-300]), (2, [1] * 8 + [0])),
        (
            "truncated_normal",
            (0.7, 0, 0.7, [1] * 9),
            (np.nextafter(*np.float32([0.7, 1])), 0, 0, 1),
        ),
        ("normal", (1e-50, 1), (0, 1)),
        ("gamma", (1e-50, 1), (0, 1)),
        ("gamma", (2, 1e-39), (2, np.float32(1e-39))),
    ]:
        assert np.array_equal(*(getattr(ours(), method)(*x, 9, dtype="f4") for x in (given, same)))


@pytest.mark.parametrize("scale", [2e-38, 1e-42, 1e-31, 0.3])
def test_an_exponential_has_one_formula(scale):
    many = ours().exponential(np.full(5000, scale), dtype="f4")
    assert np.array_equal(many, ours().exponential(scale, 5000, dtype="f4")) and many.min() > 0


@pytest.mark.parametrize("method", ["inversion", "rejection"])
def test_bounds_are_rounded_inwards(method):
    for sign, low in itertools.product([1, -1], [0.7, np.full(5000, 0.7)]):
        bounds = (low, 1) if sign > 0 else (-1, -low)
        x = ours().truncated_normal(0, 0.002, *bounds, 5000, dtype="f4", method=method)
        assert (sign * x.astype(float)).min() >= 0.7
    with pytest.raises(ValueError, match="^no float32 lies between low = 0.7 and high = 0.7$"):
        ours().truncated_normal(0, 1, 0.7, 0.7, dtype="f4", method=method)


def test_what_could_overflow_a_half_is_refused():
    for call in [
        lambda: ours().truncated_normal(7500, 15000, 0, np.inf, dtype="f2"),
        lambda: ours().truncated_normal([0, -7500], 15000, -1e6, 0, dtype="f2"),
        lambda: ours().normal(6e4, 5e3, dtype="f2"),
        lambda: Key(1).normal([0, -6e4], 5e3, dtype="f2"),
    ]:
        with pytest.raises(ValueError, match="could overflow float16"):
            call()
    assert np.isfinite(ours().truncated_normal(0, 100, 65000, np.inf, 999, dtype="f2")).all()


@pytest.mark.parametrize(
    ("method", "refused", "taken"),
    [
        ("normal", (0, 1e38), (0, 3e37)),
        ("normal", (-3.4e38, 1e36), (-3.4028234e38, 1e30)),
        ("lognormal", (88, 1), (79, 1)),
        ("lognormal", (0, 30), (0, 9)),
        ("exponential", (1e38,), (7e36,)),
        ("gamma", (2, 1e38), (2, 5e36)),
        ("gamma", (1e30, 1e10), (1e30, 1e8)),
    ],
)
def test_what_could_overflow_float32_is_refused(method, refused, taken):
    rng, out = ours(), np.zeros(5000, "f4")
    for kind in None, "f4", "f8":
        last = [np.append(np.ones(4999), each).astype(kind) for each in refused]
        place = r".*, at index \[4999\]$" if kind else ""
        with pytest.raises(ValueError, match=f"^samples could overflow float32{place}"):
            getattr(rng, method)(*(last if kind else refused), dtype="f4", out=out)
    assert not out.any() and rng.bit_generator.state == ours().bit_generator.state
    assert np.isfinite(getattr(rng, method)(*refused, 5000)).all()
    assert np.isfinite(getattr(rng, method)(*taken, 5000, dtype="f4")).all()


def test_keys_and_complex_samples_do_not_overflow_either():
    for owner, (dtype, loc, scale) in itertools.product(
        [ours(), Key(1)],
        [("f4", 0, 1e38), ("f4", 0, [1, 1e38]), ("c8", 0, 1e38), ("c8", [0, 3.4e38j], 1e36)],
    ):
        with pytest.raises(ValueError, match="could overflow float32"):
            owner.normal(loc, scale, dtype=dtype)
    assert np.isinf(ours().normal([0, np.inf], [np.inf, 1e38], dtype="f4")).all()


def test_a_refusal_gives_its_cause_and_the_index():
    for call, message in [
        (
            lambda: ours().truncated_normal(0, 0.1, 1, 0.3, dtype="f4"),
            "the range is empty: low = 1.0 must not be above high = 0.3",
        ),
        (lambda: ours().normal(0, [1, 2, -3]), "scale < 0: it is -3.0, at index [2]"),
        (lambda: ours().chisquare([[1, 2], [0, 3]]), "df <= 0: it is 0.0, at index [1, 0]"),
    ]:
        with pytest.raises(ValueError, match=f"^{re.escape(message)}$"):
            call()


def test_a_variance_that_vanishes_keeps_its_deviation():
    x = ours().multivariate_normal([0, 0], [[1e-50, 0], [0, 1]], 2000, dtype="f4")
    # Six standard errors.
    assert abs(x[:, 0].astype(float).std() / 1e-25 - 1) < 0.095


@pytest.mark.parametrize("kind", [object, np.longdouble])
def test_standard_gamma_casts_as_numpy_does(kind):
    got = ours().standard_gamma(np.array([1.5, 2.5], kind), dtype="f4")
    assert np.array_equal(got, ours().standard_gamma([1.5, 2.5], dtype="f4"))


@contextlib.contextmanager
def mode(bits):
    """Sets bits of MXCSR, which is the last word of glibc's `fenv_t`."""
    if platform.machine() != "x86_64" or platform.libc_ver()[0] != "glibc":
        pytest.skip("the mode is set through glibc on x86-64")
    libm, usual, changed = ctypes.CDLL("libm.so.6"), *((ctypes.c_uint32 * 8)() for _ in "ab")
    libm.fegetenv(usual), libm.fegetenv(changed)
    changed[7] |= bits
    libm.fesetenv(changed)
    try:
        yield
    finally:
        libm.fesetenv(usual)


@pytest.mark.parametrize("bits", [0, 0x40, 0x8040], ids=["usual", "DAZ", "DAZ and FTZ"])
@pytest.mark.parametrize("method", METHODS)
def test_a_fill_ends_or_changes_nothing(method, bits, dtype):
    numbers = [0.0, 1e-310, 1e-40, 2.0, 1e39, 1e308, -1e-310]
    for parameters in itertools.product(numbers, repeat=len(METHODS[method])):
        rng, out = ours(), np.full(2100, np.nan, dtype)
        before = rng.bit_generator.state
        last = [np.append(np.full(2099, at + 1.0), each) for at, each in enumerate(parameters)]
        for given in last, parameters:
            try:
                with mode(bits):
                    assert (numbers[1] > 0) == (not bits)
                    getattr(rng, method)(*given, dtype=dtype, out=out)
            except (ValueError, OverflowError):
                assert np.isnan(out).all() and rng.bit_generator.state == before, parameters
            else:
                assert not np.isnan(out).any(), parameters
                rng.bit_generator.state, out[:] = before, np.nan
