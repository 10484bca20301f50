"""The names that annotations share."""

from collections.abc import Sequence
from typing import Any, Literal, SupportsIndex, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Method: TypeAlias = Literal["box-muller", "polar", "inverse-cdf", "ziggurat"]
Size: TypeAlias = SupportsIndex | Sequence[SupportsIndex]
Workers: TypeAlias = SupportsIndex | None
