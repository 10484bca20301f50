"""Seeds and ids, which are 64-bit words."""

import operator
import sys
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from ._brief import brief
from ._types import KeptIds


def word(name: str, value: SupportsIndex, bits: int = 64) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, but is {brief(value)}") from None
    if not 0 <= number < 1 << bits:
        raise ValueError(f"{name} must be from 0 to 2**{bits} - 1, but is {number}")
    return number


def kept_ids(ids: Any) -> tuple[KeptIds, tuple[int, ...]]:
    """An array, a list or a range of ids as the native part keeps it, and its shape.

    An array is copied once, in its own type, so that it may change afterwards.
    """
    if not isinstance(ids, range) or not ids:
        array = _integers("ids", ids)
        # The copy comes first, since it fails at once if the ids are too many.
        kept = array.tobytes()
        if array.dtype.kind == "i" and array.size:
            word("ids", np.frombuffer(kept, array.dtype).min())
        return (kept, array.itemsize), array.shape
    first, last = word("ids", ids[0]), word("ids", ids[-1])
    if (count := (last - first) // ids.step + 1) > sys.maxsize:
        raise ValueError(f"ids are too many for an array: they are {ids!r}")
    return (first, ids.step % 2**64, count), (count,)


def _integers(name: str, values: Any) -> NDArray[np.integer[Any]]:
    array = np.asarray(values)
    if array.dtype.kind == "b":
        raise TypeError(f"{name} must be integers, but are booleans: use np.flatnonzero of a mask")
    if array.dtype.kind not in "iu":
        # NumPy makes floats of an empty list, and of one with both small and very large integers.
        each = array if isinstance(values, np.ndarray) else np.array(values, object)
        words = (word(name, value) for value in each.flat)
        return np.fromiter(words, np.uint64, each.size).reshape(each.shape)
    return array.astype(array.dtype.newbyteorder("="), copy=False)
