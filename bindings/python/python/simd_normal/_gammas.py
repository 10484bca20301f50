"""The methods that `gamma="simd"` puts in the place of NumPy's."""

from typing import Any

from numpy import float64
from numpy.typing import ArrayLike, DTypeLike

from ._native import LAWS, Stream
from ._types import Array, Size, Workers

NAMES = ("standard_gamma", "gamma", "chisquare", "standard_t")
_GAMMA, _CHISQUARE, _T = LAWS.index("gamma"), LAWS.index("chisquare"), LAWS.index("standard_t")


class Gammas:
    """A generator binds these as attributes of its own, so that NumPy's cost nothing extra."""

    def __init__(self, stream: Stream) -> None:
        self._stream = stream

    def standard_gamma(
        self,
        shape: ArrayLike,
        size: Size | None = None,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        *,
        workers: Workers = None,
    ) -> Any:
        """Gamma samples of this `shape`, which broadcasts, and of scale 1."""
        return self._stream.draw(_GAMMA, size, dtype, out, workers, shape, 1.0)

    def gamma(
        self,
        shape: ArrayLike,
        scale: ArrayLike = 1.0,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        workers: Workers = None,
    ) -> Any:
        """Gamma samples of mean `shape * scale`, which broadcast."""
        return self._stream.draw(_GAMMA, size, dtype, out, workers, shape, scale)

    def chisquare(
        self,
        df: ArrayLike,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        workers: Workers = None,
    ) -> Any:
        """Chi-square samples with `df` degrees of freedom, which broadcast."""
        return self._stream.draw(_CHISQUARE, size, dtype, out, workers, df)

    def standard_t(
        self,
        df: ArrayLike,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        workers: Workers = None,
    ) -> Any:
        """Student's t with `df` degrees of freedom, which broadcast and may be infinite."""
        return self._stream.draw(_T, size, dtype, out, workers, df)
