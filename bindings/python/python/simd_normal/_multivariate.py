"""The multivariate normal: NumPy's checks, and the crate's factor."""

import contextlib
from collections.abc import Callable
from typing import SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, DType, Size, allocate, check_out, shape_of, worker_count
from ._bit_generator import BitGenerator
from ._native import Kind, Sampler, Vectors
from ._threads import in_parts


def _plainly_valid(mean: Array, cov: Array) -> bool:
    """Whether NumPy's checks are sure to pass, found out without its slow decomposition."""
    real = mean.dtype.kind in "fiu" and cov.dtype.kind in "fiu"
    if real and mean.ndim == 1 and mean.size and cov.shape == 2 * mean.shape:
        with contextlib.suppress(np.linalg.LinAlgError):
            factor = np.linalg.cholesky(cov.astype(np.float64, copy=False))
            return bool(np.isfinite(factor).all() and (cov == cov.T).all())
    return False


def draw_vectors(
    bits: BitGenerator,
    mean: ArrayLike,
    cov: ArrayLike,
    size: Size | None,
    dtype: DType,
    out: Array | None,
    workers: SupportsIndex | None,
    usual_options: bool,
    numpys: Callable[[tuple[int, ...], bool], Array],
) -> Array:
    """`numpys(shape, checked)` is NumPy's own method, with the caller's other arguments."""
    threads, means, matrix = worker_count(workers), np.asarray(mean), np.asarray(cov)
    if not (usual_options and _plainly_valid(means, matrix)):
        numpys((0,), True)  # Warns or raises, and draws nothing.

    dimension, single = len(means), dtype == np.float32
    shape = (*(() if size is None else shape_of(size)), dimension)
    if out is None:
        result = allocate(shape, dtype)
    else:
        result = check_out(out, dtype, None if size is None else shape)
        if result.shape[-1:] != (dimension,) or not result.flags.c_contiguous:
            raise ValueError(
                f"out must be in C's order with a last axis of {dimension}, "
                f"but has shape {result.shape} and strides {result.strides}"
            )
    try:
        vectors = Vectors(
            np.require(means, float, ["C", "A"]), np.require(matrix, float, ["C", "A"]), single
        )
    except ValueError:
        # NumPy still samples a matrix that is indefinite, or a mean that is not finite.
        result[...] = numpys(result.shape[:-1], False)
    else:
        rows = result.reshape(-1, dimension)

        def fill(own: Sampler, start: int, stop: int) -> None:
            own.fill_vectors(vectors, rows[start:stop])

        with bits.lock:
            in_parts(bits._sampler, Kind.BoxMuller, single, len(rows), threads, fill, dimension)
    return result if out is None else out
