"""A refused call raises without the GIL too, and in a parallel loop leaves no row unwritten."""

from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
import pytest

from simd_normal import Key


@numba.njit(nogil=True)
def three(key, scale):
    return key.normal(0.0, scale, 3) if scale != -3 else np.repeat(key.normal(size=-1), 3)


@numba.njit(nogil=True, parallel=True)
def rows(key, scales, out, last):
    for i in numba.prange(len(scales)):
        out[i] = three(key.child(i), scales[i])
    return three(key, last)


def outside_a_loop():
    with pytest.raises(ValueError, match="^scale < 0: it is -1.0$"):
        three(Key(42), -1.0)
    with pytest.raises(ValueError, match="negative dimensions"):
        three(Key(42), -3.0)


def in_a_loop():
    scales, out = np.where(np.arange(100) % 7, 1.0, -1.0), np.zeros((100, 3))
    scales[::14] = -3
    expected = Key(42).children(range(100)).normal(size=3)
    expected[::7] = np.nan
    rows(Key(42), scales, out, 1.0)
    assert np.array_equal(out, expected, equal_nan=True)
    with pytest.raises(ValueError, match="^scale < 0: it is -2.0$"):
        rows(Key(42), scales, out, -2.0)


if __name__ == "__main__":
    with ThreadPoolExecutor(1) as pool:
        for check in outside_a_loop, in_a_loop, outside_a_loop:
            check()
            pool.submit(check).result()
    print(numba.threading_layer())
