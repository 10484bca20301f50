"""Runs the same programs in Python and compiled, serial and parallel, and compares them."""

import numba
import numpy as np

from simd_normal import Key
from simd_normal.numba import key_type


def ids_that_change(key, ids, x):
    kids = key.children(ids)
    ids.sort()
    kids.normal(out=x)


def ids_in_a_list(key, ids, x):
    listed = [id for id in ids]
    kids = key.children(listed)
    listed[0] = 0
    x[:] = kids.uniform(-1, 2, 3, dtype=float)


def a_row_for_each_id(key, ids, x):
    for i in numba.prange(len(ids)):
        key.child(ids[i]).normal(1.0, 2.0, out=x[i])


def blocks_of_children(key, ids, x):
    for i in numba.prange(len(ids) // 4):
        rows = key.children(ids[4 * i : 4 * i + 4]).uniform(out=x[4 * i : 4 * i + 4])
        rows *= 2


def buffers():
    """Python takes only the first. The others must get the same value at each index."""
    yield np.zeros((20, 3))
    yield np.zeros((20, 3), order="F")
    yield np.zeros((20, 6))[::-1, ::2]
    yield np.frombuffer(bytearray(481), float, 60, 1).reshape(20, 3)


if __name__ == "__main__":
    key, ids = Key(42), np.random.default_rng(1).permutation(20)
    for program in ids_that_change, ids_in_a_list, a_row_for_each_id, blocks_of_children:
        program(key, ids.copy(), expected := next(buffers()))
        assert expected.all()
        for parallel in False, True:
            # One signature for every layout, so that each program is compiled once.
            kinds = key_type, numba.int64[::1], numba.float64[:, :]
            compiled = numba.njit([kinds], parallel=parallel)(program)
            for x in buffers():
                compiled(key, ids.copy(), x)
                assert np.array_equal(x, expected), (program, parallel, x.strides)
    print(numba.threading_layer())
