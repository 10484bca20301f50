"""`truncated_normal` by either method, and in the types of 16 bits."""

import ml_dtypes
import numpy as np
import pytest
from pinned import digest, name_of

import simd_normal

methods = pytest.mark.parametrize("method", ["inversion", "rejection"])
halves = pytest.mark.parametrize("half", [np.float16, ml_dtypes.bfloat16])


def drawn(*parameters, **keywords):
    return simd_normal.default_rng(1).truncated_normal(*parameters, **keywords)


def test_rejection_for_each_element_has_the_crates_bits(rng, dtype, pins):
    i = np.arange(21)
    highs = np.array([np.inf, 2, 0.125, 1])[i % 4]
    values = rng.truncated_normal(
        (i - 10) / 2, (i + 1) / 8, 0, highs, (2381, 21), dtype=dtype, method="rejection"
    )
    assert digest(values.astype("<f8").tobytes()) == pins["each-rejection", name_of(dtype)]


def test_the_default_is_inversion_whatever_the_generators_method_is():
    own = simd_normal.default_rng(1, method="ziggurat").truncated_normal(0, 1, 1, 2, 9)
    assert (own == drawn(0, 1, 1, 2, 9, method="inversion")).all()
    assert (own != drawn(0, 1, 1, 2, 9, method="rejection")).all()


@pytest.mark.parametrize("method", ["ziggurat", None, ["rejection"]])
def test_another_method_is_refused(method):
    with pytest.raises(ValueError, match="method must be 'inversion' or 'rejection', but is"):
        drawn(method=method)


@methods
def test_one_value_out_and_workers_agree(method, dtype):
    means = np.random.default_rng(0).normal(size=600_000).astype(dtype)
    whole = drawn(means, 1, 0, dtype=dtype, method=method)
    assert whole[0] == drawn(means[0], 1, 0, dtype=dtype, method=method)
    drawn(means, 1, 0, dtype=dtype, method=method, out=means, workers=3)
    assert (means == whole).all()


@methods
@halves
@pytest.mark.parametrize(
    ("scale", "low", "high"),
    [
        (0.02, -0.04, 0.04),
        (1, np.nextafter(1, 2), 1.02),
        (1, -1.02, np.nextafter(-1, -2)),
        (1e-7, 1e-300, np.inf),
        (1e5, -65504, 65504),
        (1, 0.9999, 1.0001),
        (1, np.linspace(-2, 2, 5000), np.linspace(-2, 2, 5000) + 0.02),
        (np.array([[1.0], [2.0]]), 0.1, 0.3),
    ],
)
def test_a_half_is_the_nearest_value_within_the_bounds(method, half, scale, low, high):
    with np.errstate(invalid="ignore"):
        every = np.arange(2**16, dtype=np.uint16).view(half).astype(float)
    every = np.unique(every[~np.isnan(every)])
    least, most = every[every.searchsorted(low)], every[every.searchsorted(high, "right") - 1]
    single = drawn(0, scale, low, high, (2, 5000), dtype="f4", method=method)
    got = drawn(0, scale, low, high, (2, 5000), dtype=half, method=method)
    assert got.dtype == half and (got == single.clip(least, most).astype("f4").astype(half)).all()
    assert ((low <= got.astype(float)) & (got.astype(float) <= high)).all()


@methods
@halves
def test_halves_alone_in_place_and_on_threads(method, half):
    rng, keywords = simd_normal.default_rng(1), {"dtype": half, "method": method}
    assert {rng.truncated_normal(0, 1, 0.9996, 1.0009, **keywords) for _ in range(200)} == {1.0}
    lows = np.random.default_rng(0).uniform(-1, 1, 1_200_000).astype(half)
    wanted = drawn(0, 1, lows, 1.1, **keywords)
    drawn(0, 1, lows, 1.1, out=lows, workers=2, **keywords)
    assert (lows == wanted).all() and lows.astype(float).max() <= 1.1


@methods
@halves
@pytest.mark.parametrize("low", [1.0001, np.r_[np.zeros(4999), 1.0001]])
def test_bounds_that_hold_no_half_are_refused(method, half, low, rng):
    out, state = np.zeros(5000, half), rng.bit_generator.state
    words = f"no {np.dtype(half).name} lies between low = 1.0001 and high = 1.0002"
    with pytest.raises(ValueError, match=words):
        rng.truncated_normal(0, 1, low, 1.0002, dtype=half, out=out, method=method)
    assert not out.any() and rng.bit_generator.state == state


def test_what_no_float16_or_real_type_can_hold_is_refused():
    with pytest.raises(ValueError, match="no float16"):
        drawn(0, 1, 70_000, dtype="f2")
    with pytest.raises(TypeError, match="float64, float32, float16, bfloat16"):
        drawn(dtype=complex)
