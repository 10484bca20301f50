"""Keys: noise that is a pure function of a seed and a few integers."""

from collections.abc import Sequence
from typing import Any, Self, SupportsIndex, final

from numpy import float64
from numpy.typing import ArrayLike, DTypeLike

from ._bit_generator import BitGenerator, key_sequence
from ._generator import Generator
from ._native import Keys
from ._types import Array, Method, Size
from ._words import word, words


class _Keyed:
    """What a key and its children share."""

    __slots__ = ("_keys",)
    _keys: Keys

    @classmethod
    def _of(cls, keys: Keys) -> Self:
        made = object.__new__(cls)
        made._keys = keys
        return made

    def normal(
        self,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
    ) -> Any:
        """Normal samples of mean `loc` and deviation `scale`, the same at every call.

        `size` is the shape of each key's samples. The arguments are those of
        `Generator.normal`, but `out` must be in C's order.
        """
        return self._keys.draw(True, loc, scale, size, dtype, out)

    def uniform(
        self,
        low: ArrayLike = 0.0,
        high: ArrayLike = 1.0,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
    ) -> Any:
        """Uniform samples on [low, high), the same at every call. See `normal`."""
        return self._keys.draw(False, low, high, size, dtype, out)


@final
class Children(_Keyed):
    """Many children of a key, as `Key.children` gives them.

    A result has the shape of the ids followed by `size`, and the parameters broadcast to
    that. Each id gets what `Key.child` of it would give.
    """

    __module__ = "simd_normal"
    __slots__ = ()

    def __init__(self) -> None:
        raise TypeError("Children are made by Key.children")


@final
class Key(_Keyed):
    """A name for some noise, such as "seed 42, time step 7, particle 1000".

    A key has no state, so its values do not depend on order, threads or chunks. A key that
    is used twice gives the same noise twice: take a `child` for each use. It is hashable,
    it pickles, and it can be an argument of code that Numba compiles.

    >>> now = Key(42).child(7)
    >>> now.children([5, 1000]).normal(size=3)[1] == now.child(1000).normal(size=3)
    array([ True,  True,  True])
    """

    # Pickles name the class, and so must not depend on the package's layout.
    __module__ = "simd_normal"
    __slots__ = ()

    def __init__(self, seed: SupportsIndex) -> None:
        """`seed` is an integer from 0 to 2**64 - 1."""
        self._keys = Keys.of_seed(word("seed", seed))

    @classmethod
    def from_parts(cls, parts: Sequence[SupportsIndex]) -> Self:
        """The key that `to_parts` gave these for, in any language."""
        numbers = [word("parts", part) for part in parts]
        if len(numbers) != 5 or max(numbers) >= 2**32:
            raise ValueError(f"parts must be five integers below 2**32, but is {parts!r}")
        return cls._of(Keys(numbers))

    def to_parts(self) -> tuple[int, int, int, int, int]:
        """The key as five integers, to store or to pass to another language."""
        return self._keys.parts

    def child(self, id: SupportsIndex) -> Self:
        """The key for `id` under this one: a time step, a particle, a path."""
        return self._of(self._keys.child(word("id", id)))

    def children(self, ids: ArrayLike | range) -> Children:
        """The children for an array, a list or a range of ids, to draw for all at once."""
        array = words("ids", ids)
        return Children._of(self._keys.children(array.tobytes(), array.shape))

    def generator(self, *, method: Method | None = None) -> Generator:
        """The generator that this key seeds, for every other distribution.

        `method` is as for `default_rng`.
        """
        bits = BitGenerator(key_sequence(self.to_parts()), method=method)
        bits._restore(bits._stream.method, self._keys.checkpoint())
        return Generator(bits)

    def __eq__(self, other: object) -> bool:
        return self.to_parts() == other.to_parts() if isinstance(other, Key) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.to_parts())

    def __reduce__(self) -> tuple[Any, ...]:
        return Key.from_parts, (self.to_parts(),)

    def __repr__(self) -> str:
        return f"Key.from_parts({self.to_parts()})"
