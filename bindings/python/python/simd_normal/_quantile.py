"""The normal quantile of a caller's own uniforms."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._types import Array


def _probabilities(p: ArrayLike) -> Array:
    """An array of floats or integers. One that already is an array is not copied."""
    try:
        array = np.asarray(p, None if hasattr(p, "__array__") else np.float64)
        if array.dtype == object and not isinstance(p, np.ndarray):
            array = array.astype(np.float64)
        if not (np.can_cast(array.dtype, np.float64) or isinstance(p, np.floating)):
            raise TypeError(f"its dtype is {array.dtype}")
        if array.ndim:
            return array
        # As a generator reads a scalar: this converts units, and refuses None.
        single = array.dtype.type is np.float32
        return np.array(float(p), np.float32 if single else np.float64)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError) as error:
        kind = next(each for each in type(error).__mro__ if each.__module__ == "builtins")
        raise kind(f"p cannot be read as float64: {error}") from None


def normal_quantile(p: ArrayLike, out: Array | None = None) -> Any:
    """The value that a standard normal falls below with each probability in `p`.

    This is `scipy.special.ndtri` within 8 epsilon, with the bits of the Rust crate:
    0 gives -inf, 1 gives inf, and anything outside gives nan.

    The result is float32 if `p` is, and otherwise float64. `out` is a contiguous array
    of that type or of float64, and may be `p` itself.
    """
    probabilities = _probabilities(p)
    dtype = np.dtype(np.float32 if probabilities.dtype.type is np.float32 else np.float64)
    if out is None:
        result = np.array(probabilities, dtype, order="A")
    else:
        wider = isinstance(out, np.ndarray) and out.dtype == np.float64
        _native.check_out(out, np.float64 if wider else dtype)
        result = np.asarray(out)
        try:
            np.copyto(result, probabilities)
        except ValueError:
            shapes = f"p has shape {probabilities.shape}, and out {result.shape}"
            raise ValueError(f"shape mismatch: {shapes}") from None
    _native.quantile(result)
    return result[()] if out is None else out
