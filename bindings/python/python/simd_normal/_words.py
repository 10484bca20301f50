"""Seeds and ids, which are 64-bit words."""

import operator
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray


def word(name: str, value: SupportsIndex) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, but is {value!r}") from None
    if not 0 <= number < 2**64:
        raise ValueError(f"{name} must be from 0 to 2**64 - 1, but is {number}")
    return number


def words(name: str, values: Any) -> NDArray[np.uint64]:
    """An array, a list or a range of them."""
    if isinstance(values, range) and values:
        first, _ = word(name, values[0]), word(name, values[-1])
        # Unsigned sums wrap, so this holds for a negative step too.
        steps = np.arange(len(values), dtype=np.uint64) * np.uint64(values.step % 2**64)
        return steps + np.uint64(first)
    array = np.asarray(values)
    if array.dtype.kind == "b":
        raise TypeError(f"{name} must be integers, but are booleans: use np.flatnonzero of a mask")
    if array.dtype.kind not in "iu":
        # NumPy makes floats of an empty list, and of one with both small and very large integers.
        each = array if isinstance(values, np.ndarray) else np.array(values, object)
        return np.array([word(name, value) for value in each.flat], np.uint64).reshape(each.shape)
    if array.dtype.kind == "i" and array.size:
        word(name, array.min())
    return array.astype(np.uint64, copy=False)
