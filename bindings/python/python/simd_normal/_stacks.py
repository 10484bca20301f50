"""Stacks of vectors and matrices, which broadcast with each other and with `size`."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._brief import brief
from ._types import Array, Size

Shape: TypeAlias = tuple[int, ...]
_IN_TURN = np.empty(0)


def numbers(name: str, given: ArrayLike) -> Array:
    array = np.asarray(given)
    if array.dtype.kind == "c":
        raise TypeError(f"{name} must be real, but has the dtype {array.dtype}")
    return array if array.dtype.kind in "fiu" and array.itemsize <= 8 else array.astype(float)


def batch_shape(
    names: tuple[str, str], vectors: Array, matrices: Array, size: Size | None, out: Array | None
) -> Shape:
    """The shape of the result, without its last axis."""
    last = vectors.shape[-1:]
    if last in ((), (0,)) or matrices.shape[-2:] != 2 * last:
        raise ValueError(
            f"{names[0]} must have a shape (..., n) and {names[1]} a shape (..., n, n), with n "
            f"above 0, but they have {vectors.shape} and {matrices.shape}"
        )
    stacks = [vectors.shape[:-1], matrices.shape[:-2]]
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


def arranged(
    name: str, vectors: Array, matrices: Array, shape: Shape
) -> tuple[Array, Array, Array]:
    """The vectors, the matrices and the order of `Stream.stacked`."""
    n, count = vectors.shape[-1], math.prod(shape)
    is_each = matrices.size in (n * n, count * n * n)
    if count == 0:
        return _IN_TURN, _IN_TURN, _IN_TURN
    if is_each and vectors.size in (n, count * n):
        return vectors, matrices, _IN_TURN
    if not (is_finite := np.isfinite(vectors)).all():
        index = np.argwhere(~is_finite)[0].tolist()
        raise ValueError(f"{name}{index} must be finite, but is {vectors[tuple(index)]}")
    # The axes along which a matrix repeats go last, so that each is factored once.
    stack = (1,) * (len(shape) + 2 - matrices.ndim) + matrices.shape[:-2]
    axes = sorted(range(len(shape)), key=lambda axis: not is_each and stack[axis] == 1)
    if vectors.size != n:
        vectors = np.broadcast_to(vectors, (*shape, n)).transpose(*axes, -1)
    return (
        vectors,
        matrices,
        _IN_TURN if is_each else np.arange(count).reshape(shape).transpose(axes),
    )
