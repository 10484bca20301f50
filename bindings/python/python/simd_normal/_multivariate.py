"""Which covariances NumPy refuses or warns of, found out without its slow decompositions."""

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


def _passes(cov: Array, options: Options, numpys: NumPys) -> bool:
    """Whether NumPy takes this matrix without a word."""
    method, check_valid, tol = options
    # All but Cholesky's method take eigenvalues that are a little below 0.
    shift = tol / 4 if method != "cholesky" and isinstance(tol, float) and tol > 0 else 0.0
    try:
        lower = np.linalg.cholesky(cov + shift * np.eye(len(cov)))
        if np.isfinite(lower).all() and (cov == cov.T).all():
            return True
    except np.linalg.LinAlgError:
        pass
    try:
        numpys((0,), "ignore" if check_valid == "ignore" else "raise")
    except ValueError:
        return False
    return True


class Covariances:
    """A generator's last factor, and the options with which its matrix has passed."""

    _last: tuple[Factor | None, Options | None] = (None, None)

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
        last, passed = self._last
        if not (ordinary := _is_ordinary(mean, cov, options)):
            numpys((0,), options[1])
        numbers = cov if ordinary and cov.itemsize <= 8 else cov.astype(np.float64)
        factor = stream.factor(numbers, dtype, last)
        if factor is not last:
            self._last = factor, (passed := None)
        if ordinary and not factor.definite and passed != options:
            if _passes(numbers, options, numpys):
                self._last = factor, options
            else:
                numpys((0,), options[1])
        return factor
