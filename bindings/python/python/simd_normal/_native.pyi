from collections.abc import Sequence
from typing import Any, final

from numpy.random import BitGenerator
from numpy.typing import ArrayLike, DTypeLike

from ._types import Array, KeptIds, Method, Size, Workers

__version__: str
LAWS: list[str]

@final
class Factor:
    @property
    def least_tol(self) -> float: ...

@final
class Keys:
    def __new__(cls, parts: Sequence[int]) -> Keys: ...
    @staticmethod
    def of_seed(seed: int) -> Keys: ...
    @property
    def parts(self) -> tuple[int, int, int, int, int]: ...
    def child(self, id: int) -> Keys: ...
    def children(self, ids: KeptIds, shape: Sequence[int]) -> Keys: ...
    def checkpoint(self) -> bytes: ...
    def draw(
        self,
        normal: bool,
        a: ArrayLike,
        b: ArrayLike,
        size: Size | None,
        dtype: DTypeLike | None,
        out: Array | None,
    ) -> Any: ...

@final
class Stream:
    def __new__(
        cls, seed: int | tuple[int, int] | bytes, bit_generator: BitGenerator
    ) -> Stream: ...
    @property
    def method(self) -> Method: ...
    def restore(self, method: Method, checkpoint: bytes | None = None, /) -> None: ...
    def checkpoint(self) -> bytes: ...
    def normal(
        self,
        loc: ArrayLike,
        scale: ArrayLike,
        size: Size | None,
        dtype: DTypeLike | None,
        out: Array | None,
        workers: Workers,
        method: Method | None,
    ) -> Any: ...
    def draw(
        self,
        law: int,
        size: Size | None,
        dtype: DTypeLike | None,
        out: Array | None,
        workers: Workers,
        /,
        *parameters: ArrayLike,
    ) -> Any: ...
    def factor(self, cov: Array, dtype: DTypeLike | None, last: Factor | None) -> Factor: ...
    def vectors(
        self,
        means: Array,
        covs: Array,
        passed: list[tuple[int, Factor]],
        tol: float,
        wanted: tuple[Size | None, DTypeLike | None, Array | None, Workers],
    ) -> tuple[Array | None, list[int]]: ...
    def canonical(
        self,
        terms: Array,
        precisions: Array,
        wanted: tuple[Size, DTypeLike | None, Array | None, Workers],
    ) -> Array: ...

def addresses() -> list[tuple[str, int]]: ...
def check_out(out: object, dtype: DTypeLike) -> None: ...
def quantile(values: Array) -> None: ...
