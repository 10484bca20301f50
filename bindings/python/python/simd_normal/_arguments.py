"""Checks of arguments, with the exceptions that NumPy raises."""

import operator
import os
from collections.abc import Sequence
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Array: TypeAlias = NDArray[Any]
DType: TypeAlias = np.dtype[Any]
Size: TypeAlias = SupportsIndex | Sequence[SupportsIndex]

FLOATS = ("float64", "float32")
NORMALS = (*FLOATS, "complex128", "complex64", "float16", "bfloat16")


def _naming(error: Exception, message: str) -> Exception:
    """An exception of the same built-in type that names the argument."""
    built_in = next(kind for kind in type(error).__mro__ if kind.__module__ == "builtins")
    return built_in(f"{message}: {error}")  # type: ignore[no-any-return]


def data_type(dtype: DTypeLike | None, allowed: Sequence[str]) -> DType:
    try:
        found = np.dtype(dtype)
    except TypeError as error:
        raise _naming(error, f"dtype cannot be {dtype!r}") from None
    if found.type.__name__ not in allowed or not found.isnative:
        raise TypeError(f"Unsupported dtype {found!r}: it must be one of {', '.join(allowed)}")
    return found


def parameter(name: str, value: ArrayLike, widest: type = np.float64) -> Array:
    """An array that can be cast to `widest`. One that already is an array is not copied."""
    try:
        array = np.asarray(value, None if hasattr(value, "__array__") else widest)
        if array.dtype == object and not isinstance(value, np.ndarray):
            array = array.astype(widest)
        if not np.can_cast(array.dtype, widest):
            raise TypeError(f"its dtype is {array.dtype}")
        if array.ndim == 0 and widest is np.float64:
            float(value)  # type: ignore[arg-type]  # Refuses None, which an array takes for NaN.
        return array
    except (TypeError, ValueError, OverflowError) as error:
        raise _naming(error, f"{name} cannot be read as {widest.__name__}") from None


def allocate(size: Any, dtype: DType | type) -> Array:
    try:
        return np.empty(size, dtype)
    except (TypeError, ValueError, OverflowError, MemoryError) as error:
        raise _naming(error, f"size cannot be {size!r}") from None


def shape_of(size: Size) -> tuple[int, ...]:
    """The shape that `size` stands for, by way of an array whose elements take no room."""
    return allocate(size, np.dtype([])).shape


def check_out(out: object, dtype: DType, shape: tuple[int, ...] | None) -> Array:
    """`out` as a plain array, if it can be filled. Fortran's order is allowed, as in NumPy."""
    if not isinstance(out, np.ndarray):
        raise TypeError(f"out must be a NumPy array, but is a {type(out).__name__}")
    flags = out.flags
    if not (flags.forc and flags.behaved and out.dtype.isnative):
        faults = {
            "strided": not flags.forc,
            "read-only": not flags.writeable,
            "misaligned": not flags.aligned,
            "byte-swapped": not out.dtype.isnative,
        }
        raise ValueError(
            "out must be contiguous, writable, aligned and in machine byte-order, but is "
            + " and ".join(fault for fault, found in faults.items() if found)
        )
    if out.dtype != dtype:
        raise TypeError(f"out has the wrong type: it is {out.dtype}, but dtype is {dtype}")
    if shape is not None and out.shape != shape:
        raise ValueError(f"size must match out.shape: they are {shape} and {out.shape}")
    return np.asarray(out)


def worker_count(workers: SupportsIndex | None) -> int:
    if workers is None:
        return 1
    try:
        count = operator.index(workers)
    except TypeError:
        raise TypeError(f"workers must be an integer, but is {workers!r}") from None
    if count == -1:
        affinity = getattr(os, "sched_getaffinity", None)
        return len(affinity(0)) if affinity else os.cpu_count() or 1
    if count < 1:
        raise ValueError(f"workers must be positive, or -1 for every core, but is {count}")
    return count
