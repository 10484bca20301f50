"""Stacks of vectors and matrices, which broadcast with each other and with `size`."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._brief import brief
from ._types import Array, Size

Shape: TypeAlias = tuple[int, ...]


def dense(name: str, given: ArrayLike) -> Array:
    if type(given) is not np.ndarray and hasattr(given, "toarray"):
        raise ValueError(f"{name} must be dense, but is {brief(given)}: pass {name}.toarray()")
    return np.asarray(given)


def numbers(name: str, array: Array) -> Array:
    """An array that the native part reads, and whose type still says how it was rounded."""
    if array.dtype.kind == "c":
        raise TypeError(f"{name} must be real, but has the dtype {array.dtype}")
    if array.dtype.kind in "fiu" and array.itemsize <= 8 or array.dtype.name == "bfloat16":
        return array
    return array.astype(float)


def stacked(
    names: tuple[str, str], vectors: Array, matrices: Array, size: Size | None, out: Array | None
) -> tuple[Array, Array, Shape]:
    """The vectors and the matrices without their repeats, and the result's leading shape."""
    last = vectors.shape[-1:]
    if last in ((), (0,)) or matrices.shape[-2:] != 2 * last:
        raise ValueError(
            f"{names[0]} must have a shape (..., n) and {names[1]} a shape (..., n, n), with n "
            f"above 0, but they have {vectors.shape} and {matrices.shape}"
        )
    shape = _broadcast(names, [vectors.shape[:-1], matrices.shape[:-2]], size, out)
    return numbers(names[0], _once(vectors, 1)), numbers(names[1], _once(matrices, 2)), shape


def _once(array: Array, own_axes: int) -> Array:
    """An axis of stride 0 holds one item."""
    if 0 not in (strides := array.strides[:-own_axes]):
        return array
    return array[tuple(slice(None if stride else 1) for stride in strides)]


def _broadcast(
    names: tuple[str, str], stacks: list[Shape], size: Size | None, out: Array | None
) -> Shape:
    if size is None and out is None and stacks[0] == stacks[1]:
        return stacks[0]
    if size is not None:
        stacks.append(np.empty(size, "V0").shape)
    elif out is not None:
        stacks.append(np.shape(out)[:-1])
    try:
        shape: Shape | None = np.broadcast_shapes(*stacks)
    except ValueError:
        shape = None
    if shape is None or stacks[2:] not in ([], [shape]):
        raise ValueError(
            f"the stacks of {names[0]}, {stacks[0]}, and of {names[1]}, {stacks[1]}, must "
            f"broadcast to {f'the size {brief(stacks[2])}' if stacks[2:] else 'one shape'}"
        )
    return shape


def delivered(result: Array, out: Array | None) -> Array:
    if out is None or out is result:
        return result
    np.copyto(out.view(np.ndarray), result)
    return out
