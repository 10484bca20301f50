"""The route of `multivariate_normal`. Each matrix gets NumPy's verdict, and the crate's factor.

NumPy's slow decompositions run only on a matrix that the crate cannot vouch for.
"""

import math
import sys
import warnings
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike

from ._native import Factor, Stream
from ._stacks import delivered, numbers, stacked
from ._types import Array, Size, Workers

# `method`, `check_valid` and `tol`.
Options: TypeAlias = tuple[str, str, float]
_CHECKS = ("warn", "raise", "ignore")
# Nothing is ever drawn from it.
_IDLE = np.random.SFC64(0)


class _OfNormals(np.random.Generator):
    """NumPy's own method, on normals that have been drawn already."""

    def __init__(self, normals: Array) -> None:
        super().__init__(_IDLE)
        self.normals = normals

    def standard_normal(self, *_: Any, **__: Any) -> Any:
        return self.normals


_NO_NORMALS = _OfNormals(np.empty(0))


def _ask_numpy(mean: Array, cov: Array, check_valid: Any, options: Any) -> None:
    _NO_NORMALS.multivariate_normal(mean, cov, 0, check_valid, options[2], method=options[0])


def _is_ordinary(mean: Array, cov: Array, options: Options) -> bool:
    """Whether only the numbers in `cov` are left for NumPy to object to."""
    return (
        mean.dtype.kind in "fiu"
        and cov.dtype.kind in "fiu"
        and max(mean.itemsize, cov.itemsize) <= 8
        and mean.ndim > 0
        and mean.size > 0
        and cov.shape[-2:] == 2 * mean.shape[-1:]
        and options[0] in ("svd", "eigh", "cholesky")
        and options[1] in _CHECKS
    )


def _sure_tol(options: Options) -> float:
    """The greatest `least_tol` of a matrix about which NumPy would have nothing to say."""
    method, check_valid, tol = options
    if method == "svd" and check_valid == "ignore":
        return sys.float_info.max
    return min(tol, sys.float_info.max) if isinstance(tol, float) and tol > 0 else 0.0


def _passes(covs: Array, options: Options) -> bool:
    """Whether Cholesky's method shows that NumPy would pass them all."""
    method, _, tol = options
    # All but Cholesky's method take eigenvalues that are a little below 0.
    shift = tol / 4 if method != "cholesky" and isinstance(tol, float) and tol > 0 else 0.0
    try:
        lower = np.linalg.cholesky(covs + shift * np.eye(covs.shape[-1]))
    except np.linalg.LinAlgError:
        return False
    return bool(
        np.isfinite(lower).all() and (method != "svd" or (covs == covs.swapaxes(-1, -2)).all())
    )


def _objections(covs: Array, indices: Sequence[int], options: Options) -> list[str]:
    """What NumPy would warn of, in a loop over these matrices. What it would raise is raised."""
    n, check_valid, found = covs.shape[-1], options[1], []
    doubtful = covs.reshape(-1, n, n)[indices] if covs.ndim > 2 else covs[None]
    if _passes(doubtful, options):
        return []
    for index, cov in zip(indices, doubtful, strict=True):
        try:
            if len(indices) == 1 or not _passes(cov, options):
                _ask_numpy(
                    np.zeros(n), cov, "ignore" if check_valid == "ignore" else "raise", options
                )
        except ValueError as error:
            if check_valid != "warn" or isinstance(error, np.linalg.LinAlgError):
                if covs.ndim > 2:
                    error.add_note(f"at index {index} of the stack of matrices")
                raise
            found.append(str(error))
    return found


def _by_numpys_factor(result: Array, means: Array, covs: Array, index: int, method: Any) -> None:
    """Turns the normals of one matrix's vectors into samples."""
    if covs.ndim > 2:
        place = np.unravel_index(index, stack := covs.shape[:-2])
        own = (
            ...,
            *(i if n > 1 else slice(None) for i, n in zip(place, stack, strict=True)),
            slice(None),
        )
        result, means, covs = result[own], np.broadcast_to(means, result.shape)[own], covs[place]
    draw = _OfNormals(result.astype(float)).multivariate_normal
    result[...] = (
        draw(np.zeros(len(covs)), covs, result.shape[:-1], "ignore", method=method) + means
    )


class Covariances:
    """A generator's last single matrix, with the options and the outcome of its last check."""

    _last: tuple[Factor | None, Options | None, Sequence[str]] = (None, None, ())

    def draw(
        self,
        stream: Stream,
        means: Array,
        covs: Array,
        options: Options,
        size: Size | None,
        dtype: DTypeLike | None,
        out: Array | None,
        workers: Workers,
    ) -> Array:
        is_stack = means.ndim > 1 or covs.ndim > 2
        if is_stack:
            means, covs, size = shaped = stacked(("mean", "cov"), means, covs, size, out)
        if not _is_ordinary(means, covs, options):
            mean, cov = (np.zeros(1), np.ones((1, 1))) if is_stack else (means, covs)
            _ask_numpy(mean, cov, "ignore" if options[1] in _CHECKS else options[1], options)
            means, covs = numbers("mean", means.real), numbers("cov", covs.real)
        wanted, tol = (size, dtype, out, workers), _sure_tol(options)

        if covs.size == means.shape[-1] ** 2:
            passed, objections = self._one(stream, covs, dtype, options, tol)
        else:
            indices: Sequence[int] = range(math.prod(covs.shape[:-2]))
            if len(indices) == math.prod(shaped[2]):
                # With a matrix for each vector, only a doubtful one needs an object.
                result, indices = stream.vectors(means, covs, [], tol, wanted)
                if result is not None:
                    return delivered(result, out)
            flat = covs.reshape(-1, *covs.shape[-2:])
            passed = [(index, stream.factor(flat[index], dtype, None)) for index in indices]
            doubtful = [index for index, factor in passed if factor.least_tol > tol]
            objections = _objections(flat, doubtful, options) if doubtful else ()
        for objection in objections:
            warnings.warn(objection, RuntimeWarning, stacklevel=3)

        result, left = stream.vectors(means, covs, passed, tol, wanted)
        if result is None:
            raise ValueError("an array was changed while the call was reading its arguments")
        for index in left:
            _by_numpys_factor(result, means, covs, index, options[0])
        return delivered(result, out)

    def _one(
        self, stream: Stream, cov: Array, dtype: DTypeLike | None, options: Options, tol: float
    ) -> tuple[list[tuple[int, Factor]], Sequence[str]]:
        last, checked, objections = self._last
        factor = stream.factor(cov, dtype, last)
        if factor is not last or checked != options:
            self._last = factor, None, ()
            objections = _objections(cov, [0], options) if factor.least_tol > tol else ()
            self._last = factor, options, objections
        return [(0, factor)], objections
