"""However a program spells an argument, the value is the one that NumPy would read."""

import array
import ctypes
import enum
import io
import itertools
import multiprocessing
from decimal import Decimal
from fractions import Fraction

import ml_dtypes
import numpy as np
import pandas as pd
import pytest
import scipy.io
from astropy import units
from test_like_numpy import assert_alike

from simd_normal import default_rng, normal_quantile

pytestmark = pytest.mark.filterwarnings("ignore")


class Level(enum.IntEnum):
    TWO = 2


class Doubled(float):
    def __float__(self):
        return 2 * self.real


class Tagged(np.ndarray):
    pass


class Exported:
    def __array__(self, dtype=None, copy=None):
        return np.array([1.0, 2.0, 3.0], dtype)


def through_matlab(values):
    file = io.BytesIO()
    scipy.io.savemat(file, {"x": np.array(values, float)})
    file.seek(0)
    return scipy.io.loadmat(file)["x"]


def shared(values):
    return np.ctypeslib.as_array(multiprocessing.RawArray("d", values))


def misaligned(values):
    return np.frombuffer(b"x" + np.array(values, float).tobytes(), offset=1)


CODES = "?bBhHiIlLqQefd"
THREE = [1.0, 2.0, 3.0]
SCALARS = [
    *(np.dtype(code).type(2) for code in CODES + "g"),
    *(np.array(2, code) for code in [*CODES, "g", ">f8", "O", "D"]),
    *(Level.TWO, Doubled(1.5), Fraction(1, 2), Decimal("0.5"), ml_dtypes.bfloat16(2), None),
    *(
        50 * units.percent,
        2 * units.m,
        np.ma.masked,
        np.ma.array(2.0),
        np.ma.array(-2.0, mask=True),
    ),
    *(np.array(2.0).view(Tagged), np.timedelta64(2, "s"), ctypes.c_double(2)),
]
ARRAYS = [
    *(np.array(THREE, code) for code in [*CODES, "g", ">f8", ">f2", ">u4", ml_dtypes.bfloat16]),
    *(THREE, tuple(THREE), range(1, 4), [np.float32(1), 2, True], [Fraction(1, 2)] * 3, [None] * 3),
    *(np.array(THREE).view(Tagged), np.matrix(THREE), THREE * units.percent, Exported()),
    *(np.ma.array([1.0, -2.0, 3.0], mask=mask) for mask in [[0, 1, 0], [1, 0, 0], False]),
    *(pd.Series(THREE), pd.Series(THREE, dtype="Float32"), pd.Index([1, 2, 3])),
    *(array.array("f", THREE), (ctypes.c_double * 3)(*THREE), memoryview(np.array(THREE))),
    *(shared(THREE), through_matlab(THREE), misaligned(THREE), np.array(THREE)[::-1]),
    np.broadcast_to(2.0, (2, 3)),
]
DTYPES = [
    *(float, None, "d", "f", "f8", "f4", "=f4", "<f8", ">f8", ">f4", "float32", "double", "single"),
    *(np.double, np.single, np.dtype("f4"), np.dtype("f8").newbyteorder("<"), np.float32(1)),
    *(ctypes.c_double, ctypes.c_float, b"f4", np.longdouble, "i4", object, [], 3),
]


def standard_values(make, shape):
    return make(1).standard_normal(shape)


@pytest.mark.parametrize("value", SCALARS + ARRAYS, ids=lambda value: type(value).__name__)
def test_a_parameter_is_read_as_numpy_reads_it(value):
    for other, size in itertools.product([1.0, [1.0, 1.0, 1.0]], [None, (2, 3)]):
        for name in ["normal", "lognormal"]:
            assert_alike(name, value, other, size)
            assert_alike(name, other, value, size)
        assert_alike("exponential", value, size)
        if not isinstance(value, units.Quantity | np.ma.MaskedArray):
            assert_alike("uniform", np.multiply(other, 0), value, size)

        # Each generator's own standard values give away the parameters that it read.
        def read(make, other=other, size=size):
            loc = make(1).normal(value, np.multiply(other, 0), size)
            noise = make(1).normal(np.multiply(other, 0), value, size)
            return loc, noise / standard_values(make, np.shape(noise))

        try:
            expected = read(np.random.default_rng)
        except (TypeError, ValueError):
            continue
        np.testing.assert_allclose(read(default_rng), expected, rtol=1e-15)


def test_units_masks_and_long_doubles(rng):
    assert rng.normal(50 * units.percent, 0) == 0.5
    assert rng.normal(50 * units.percent, 0, dtype=complex) == 0.5
    assert rng.normal(2 * units.m, 0, dtype=complex) == 2
    assert rng.truncated_normal(50 * units.percent, 0) == 0.5
    assert normal_quantile(50 * units.percent) == 0 == normal_quantile(np.longdouble(0.5))
    assert np.isnan(rng.normal(np.ma.masked, 1)) and np.isnan(normal_quantile(np.ma.masked))
    assert rng.normal(np.longdouble(3), 0) == 3 == rng.normal("3", 0)
    assert rng.uniform(0, np.ma.array([1.0, -1.0], mask=[0, 1])).shape == (2,)


@pytest.mark.parametrize("name", ["standard_normal", "standard_exponential", "random"])
def test_every_spelling_of_a_dtype(name):
    for dtype, size in itertools.product(DTYPES, [None, 3]):
        assert_alike(name, size, dtype)


def test_arrays_from_elsewhere_are_filled(tmp_path):
    mapped = np.memmap(tmp_path / "out", float, "w+", shape=3)
    marked = np.zeros(3, np.dtype(float).newbyteorder("<" if np.little_endian else ">"))
    for out in [shared(3), mapped, marked, through_matlab(THREE)[0], np.zeros(3).view(Tagged)]:
        for draw in [
            lambda **out: default_rng(1).normal(1, 2, 3, **out),
            lambda **out: default_rng(1).normal(THREE, **out),
            lambda **out: default_rng(1).multivariate_normal(THREE, np.eye(3), **out),
            lambda **out: normal_quantile([0.1, 0.5, 0.7], **out),
        ]:
            assert draw(out=out) is out and np.array_equal(out, draw())
    assert normal_quantile(shared([0.5])) == 0


def test_equal_covariances_give_equal_vectors():
    cov = [[2, 1], [1, 3]]
    expected = default_rng(0).multivariate_normal([0, 0], cov)
    assert expected == pytest.approx(np.linalg.cholesky(cov) @ default_rng(0).normal(size=2))
    for spelling in [
        through_matlab(cov),
        shared(np.ravel(cov)).reshape(2, 2),
        misaligned(cov).reshape(2, 2),
        pd.DataFrame(cov),
        np.matrix(cov),
        *(np.array(cov, code) for code in ["f", "e", "g", "B", ">f8", "O"]),
    ]:
        for mean in [[0, 0], shared(2), np.zeros(2, "?"), np.zeros(2, "g")]:
            assert np.array_equal(default_rng(0).multivariate_normal(mean, spelling), expected)


def test_broadcasting_is_numpys_for_any_strides():
    rng = np.random.default_rng(1)
    for _ in range(300):
        shape = tuple(rng.choice([1, 2, 3, 7, 130], rng.integers(1, 4)))

        def operand(shape=shape):
            own = [each if rng.random() < 0.6 else 1 for each in shape[rng.integers(len(shape)) :]]
            whole = (9 * rng.random([2 * each for each in own])).astype(rng.choice(list("dfih")))
            whole = np.asarray(whole, order=rng.choice(["C", "F"]))
            steps = [slice(None, None, rng.choice([2, -2])) for _ in own]
            return whole[tuple(steps)] if rng.random() < 0.5 else whole[tuple(map(slice, own))]

        loc, scale, order = operand(), operand(), rng.choice(["C", "F"])
        z = default_rng(1).standard_normal(out=np.empty(shape, order=order))
        got = default_rng(1).normal(loc, scale, out=np.empty(shape, order=order), workers=3)
        assert np.array_equal(got, z * scale.astype(float) + loc.astype(float))


@pytest.mark.parametrize("shape", [(5000, 1, 3), (700, 3, 2), (9, 50, 7), (3, 40, 127)])
def test_a_column_serves_its_rows(shape, dtype):
    column = np.arange(shape[0] * shape[1] * 2, dtype=dtype).reshape(*shape[:2], 2)[..., :1]
    for loc in column, column[:, :1], column[::-1]:
        got = default_rng(1).normal(loc, 0, shape, dtype=dtype)
        assert np.array_equal(got, np.broadcast_to(loc, shape))
