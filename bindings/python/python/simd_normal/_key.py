"""Keys: noise that is a pure function of a seed and a few integers."""

import sys
from collections.abc import Sequence
from typing import Any, Self, SupportsIndex, final

import numpy as np
from numpy import float64
from numpy.typing import ArrayLike, DTypeLike

from ._bit_generator import BitGenerator, key_sequence
from ._brief import brief
from ._generator import Generator
from ._native import Keys
from ._types import Array, KeptIds, Method, Size
from ._words import kept_ids, word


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
    __slots__ = ("_ids",)
    _ids: tuple[KeptIds, tuple[int, ...]]

    def __init__(self) -> None:
        raise TypeError("Children are made by Key.children")

    def __reduce__(self) -> tuple[Any, ...]:
        ids: Any
        match self._ids:
            case (first, step, count), _:
                last = (first + step * (count - 1)) % 2**64
                step = (last - first) // (count - 1) if count > 1 else 1
                ids = range(first, last + step, step)
            case (stored, width), shape:
                ids = np.frombuffer(stored, f"u{width}").reshape(shape)
        return Key.from_parts(self._keys.parts).children, (ids,)


class _NumbaType:
    """Numba asks a value of an unknown class for this, even before it has loaded its extensions."""

    def __get__(self, key: object, owner: type) -> Any:
        if "numba" not in sys.modules:
            return None
        from ._numba import key_type

        return None if key is None else key_type


@final
class Key(_Keyed):
    """A name for some noise, such as "seed 42, time step 7, particle 1000".

    A key has no state, so its values do not depend on order, threads or chunks. A key that
    is used twice gives the same noise twice: take a `child` for each use. It is hashable,
    it pickles, and it works in code that Numba compiles.

    >>> now = Key(42).child(7)
    >>> now.children([5, 1000]).normal(size=3)[1] == now.child(1000).normal(size=3)
    array([ True,  True,  True])
    """

    # Pickles name the class, and so must not depend on the package's layout.
    __module__ = "simd_normal"
    __slots__ = ()
    _numba_type_ = _NumbaType()

    def __init__(self, seed: SupportsIndex) -> None:
        """`seed` is an integer from 0 to 2**64 - 1."""
        self._keys = Keys.of_seed(word("seed", seed))

    @classmethod
    def from_parts(cls, parts: Sequence[SupportsIndex]) -> Self:
        """The key that `to_parts` gave these for, in any language."""
        numbers = [word("parts", part, 32) for part in parts]
        if len(numbers) != 5:
            raise ValueError(f"parts must be five integers below 2**32, but is {brief(parts)}")
        return cls._of(Keys(numbers))

    def to_parts(self) -> tuple[int, int, int, int, int]:
        """The key as five integers, to store or to pass to another language."""
        return self._keys.parts

    def child(self, id: SupportsIndex) -> Self:
        """The key for `id` under this one: a time step, a particle, a path."""
        return self._of(self._keys.child(word("id", id)))

    def children(self, ids: ArrayLike | range) -> Children:
        """The children for an array, a list or a range of ids, to draw for all at once."""
        kept = kept_ids(ids)
        children = Children._of(self._keys.children(*kept))
        children._ids = kept
        return children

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
