"""Which covariances NumPy refuses or warns of, found out without its slow decompositions."""

import warnings
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import DTypeLike

from ._native import Factor, Stream
from ._types import Array

# `method`, `check_valid` and `tol`.
Options: TypeAlias = tuple[str, str, float]
# NumPy's own method, given a size and `check_valid`.
NumPys: TypeAlias = Callable[[tuple[int, ...], str], Array]


def _is_ordinary(mean: Array, cov: Array, options: Options) -> bool:
    """Whether only the numbers in `cov` are left for NumPy to object to."""
    return (
        mean.dtype.kind in "fiu"
        and cov.dtype.kind in "fiu"
        and mean.ndim == 1
        and mean.size > 0
        and cov.shape == 2 * mean.shape
        and options[0] in ("svd", "eigh", "cholesky")
        and options[1] in ("warn", "raise", "ignore")
    )


def _is_sure(factor: Factor, options: Options) -> bool:
    """Whether NumPy would have nothing to say."""
    method, check_valid, tol = options
    if method == "svd" and check_valid == "ignore":
        return factor.least_tol < np.inf
    return factor.least_tol <= (tol if isinstance(tol, float) and tol > 0 else 0.0) < np.inf


def _objection(cov: Array, options: Options, numpys: NumPys) -> str | None:
    """What NumPy would warn of. What it would raise is raised."""
    method, check_valid, tol = options
    # All but Cholesky's method take eigenvalues that are a little below 0.
    shift = tol / 4 if method != "cholesky" and isinstance(tol, float) and tol > 0 else 0.0
    try:
        lower = np.linalg.cholesky(cov + shift * np.eye(len(cov)))
        if np.isfinite(lower).all() and (method != "svd" or (cov == cov.T).all()):
            return None
    except np.linalg.LinAlgError:
        pass
    try:
        numpys((0,), "ignore" if check_valid == "ignore" else "raise")
    except ValueError as error:
        if check_valid != "warn" or isinstance(error, np.linalg.LinAlgError):
            raise
        return str(error)
    return None


class Covariances:
    """A generator's last factor, with the options and the outcome of its last check."""

    _last: tuple[Factor | None, Options | None, str | None] = (None, None, None)

    def factor(
        self,
        stream: Stream,
        mean: Array,
        cov: Array,
        dtype: DTypeLike | None,
        options: Options,
        numpys: NumPys,
    ) -> Factor:
        """The crate's factor, once NumPy has had its say. That draws nothing."""
        last, checked, objection = self._last
        if not (ordinary := _is_ordinary(mean, cov, options)):
            numpys((0,), options[1])
        numbers = cov if ordinary and cov.itemsize <= 8 else cov.astype(np.float64)
        factor = stream.factor(numbers, dtype, last)
        if factor is not last:
            self._last = factor, (checked := None), None
        if ordinary and not _is_sure(factor, options):
            if checked != options:
                self._last = factor, options, (objection := _objection(numbers, options, numpys))
            if objection:
                warnings.warn(objection, RuntimeWarning, stacklevel=3)
        return factor
