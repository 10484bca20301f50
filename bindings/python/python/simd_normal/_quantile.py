"""The normal quantile of a caller's own uniforms."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import Array, check_out, parameter


def normal_quantile(p: ArrayLike, out: Array | None = None) -> Any:
    """The value that a standard normal falls below with each probability in `p`.

    This is `scipy.special.ndtri` within 8 epsilon, with the bits of the Rust crate:
    0 gives -inf, 1 gives inf, and anything outside gives nan.

    The result is float32 if `p` is, and otherwise float64. `out` is a contiguous array
    of that type or of float64, and may be `p` itself.
    """
    probabilities = parameter("p", p)
    dtype = np.dtype(np.float32 if probabilities.dtype.type is np.float32 else np.float64)
    if out is None:
        result = np.array(probabilities, dtype, order="A")
    else:
        wider = isinstance(out, np.ndarray) and out.dtype == np.float64
        result = check_out(out, np.dtype(np.float64) if wider else dtype, None)
        try:
            np.copyto(result, probabilities)
        except ValueError:
            shapes = f"p has shape {probabilities.shape}, and out {result.shape}"
            raise ValueError(f"shape mismatch: {shapes}") from None
    _native.quantile(result if result.ndim else result[None])
    return result[()] if out is None else out
