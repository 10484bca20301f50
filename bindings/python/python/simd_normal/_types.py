"""The names that annotations share."""

from collections.abc import Sequence
from typing import Any, Literal, SupportsIndex, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
# The first id, the step and their number; or native integers and the bytes in each.
KeptIds: TypeAlias = tuple[int, int, int] | tuple[bytes, int]
Method: TypeAlias = Literal["auto", "box-muller", "polar", "inverse-cdf", "ziggurat"]
Size: TypeAlias = SupportsIndex | Sequence[SupportsIndex]
Workers: TypeAlias = SupportsIndex | None
