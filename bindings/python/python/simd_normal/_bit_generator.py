"""The bit generator: seeds, state and pickles."""

import os
import threading
from collections.abc import Mapping, Sequence
from typing import Any, Self, TypeAlias, get_args

import numpy as np
from numpy.random import SeedSequence
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import NDArray

from ._attributes import POSITION, get_state, set_state, with_position
from ._brief import brief
from ._native import Stream
from ._types import Method

Entropy: TypeAlias = int | np.integer[Any] | Sequence[int] | NDArray[np.integer[Any]]

_NAME = "simd_normal.BitGenerator"
# Begins the spawn key of a stream, whose children must differ from all others.
_STREAM = 2**32 - 1
# The same for the generator of a key.
_KEY = 2**32 - 2

# NumPy counts a sequence's children without a lock. Bit generators can share a sequence, so one
# lock serves them all.
_spawning = threading.RLock()


def _unlock_in_child() -> None:
    global _spawning
    _spawning = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_unlock_in_child)


def key_sequence(parts: Sequence[int]) -> SeedSequence:
    """The seed sequence from which the generator of a key spawns."""
    return SeedSequence(list(parts), spawn_key=(_KEY,))


def stream_sequence(seed: int, id: int) -> SeedSequence:
    """The seed sequence that stands for `Sampler::stream(seed, id)`."""
    return SeedSequence(seed, spawn_key=(_STREAM, id >> 32, id % 2**32))


def _seed_of(sequence: ISeedSequence) -> int | tuple[int, int] | bytes:
    """The arguments of Rust's `Sampler::new`, `stream` or `from_seed`.

    As in NumPy, an integer, a list of it and their `SeedSequence` give the same stream.
    """
    if type(sequence) is SeedSequence and sequence.pool_size == 4:
        seed = _plain(sequence.entropy)
        if isinstance(seed, list) and len(seed) == 1:
            seed = seed[0]
        if isinstance(seed, int) and seed < 2**64:
            match [_integer(part) for part in sequence.spawn_key]:
                case []:
                    return seed
                case [first, int(high), int(low)] if first == _STREAM and max(high, low) < 2**32:
                    return seed, high << 32 | low
    return sequence.generate_state(4, np.uint64).astype("<u8").tobytes()


def _integer(part: Any) -> int | None:
    """A part of a spawn key as a number. NumPy also takes sequences and hexadecimal there."""
    try:
        return int(part)
    except (TypeError, ValueError):
        return None


def _plain(value: Any) -> Any:
    """Entropy without NumPy's types, whose pickles change between its versions."""
    if isinstance(value, np.ndarray | np.integer):
        return value.tolist()
    return [_plain(part) for part in value] if isinstance(value, list | tuple) else value


def _unpickled(sequence: Any) -> Any:
    """The seed sequence of a pickle. NumPy 1 passes a name in its place."""
    if isinstance(sequence, str):
        return None
    return SeedSequence(**sequence) if isinstance(sequence, dict) else sequence


class BitGenerator(np.random.BitGenerator):
    """Eight lanes of xoshiro256++, and the samples that wait from a part-used block.

    `seed` is anything that NumPy's bit generators take. An integer below 2**64 means
    Rust's `Sampler::new`, and None takes a seed from the operating system. `method` is
    as for `default_rng`.
    """

    # Pickles name the class, and so must not depend on the package's layout.
    __module__ = "simd_normal"

    _stream: Stream
    _of_class: Method = "auto"

    def __init__(
        self,
        seed: Entropy | ISeedSequence | None = None,
        *,
        method: Method | None = None,
    ) -> None:
        if hasattr(self, "_stream"):
            raise RuntimeError("a BitGenerator is seeded once: make a new one, or set its state")
        try:
            super().__init__(seed)  # type: ignore[arg-type]
        except (TypeError, ValueError) as error:
            raise type(error)(f"seed cannot be {brief(seed)}: {error!s:.200}") from None
        self._stream = Stream(_seed_of(self.seed_seq), self)
        method = self._of_class if method is None else method
        if method != BitGenerator._of_class:
            self._restore(method)

    def _restore(self, method: Method, checkpoint: bytes | None = None) -> None:
        self._stream.restore(method, checkpoint)
        if type(self) in _CLASSES.values():
            self.__class__ = _CLASSES[method]

    def spawn(self, n_children: int) -> list[Self]:
        """Independent bit generators, with the same `method`."""
        with _spawning:
            children = super().spawn(n_children)
        if (own := self._stream.method) != self._of_class:
            for child in children:
                child._restore(own)
        return children

    @property
    def state(self) -> dict[str, Any]:
        """The exact position, and the "method" of its normals.

        Its "state" is the bytes of a checkpoint, which Rust and C open too. They may be
        set as a list of integers, which is what JSON makes of them. Bare bytes may be set in
        place of the whole state, and the method then stays.
        """
        stream = self._stream
        return {"bit_generator": _NAME, "state": stream.checkpoint(), "method": stream.method}

    @state.setter
    def state(self, value: Mapping[str, Any] | bytes | bytearray | memoryview) -> None:
        if isinstance(value, bytes | bytearray | memoryview):
            self._restore(self._stream.method, bytes(value))
            return
        if not isinstance(value, Mapping):
            raise TypeError(f"state must be a dict or a checkpoint's bytes, but is {brief(value)}")
        if POSITION in value:
            self.state = value[POSITION]
            return
        if (name := value.get("bit_generator")) != _NAME:
            raise ValueError(f"state must be for {_NAME}, but is for {brief(name)}")
        checkpoint = value.get("state")
        wanted = "state['state'] must be a checkpoint's bytes, or a list of them"
        if not isinstance(checkpoint, bytes | bytearray | memoryview | list | tuple):
            raise TypeError(f"{wanted}, but is {brief(checkpoint)}")
        try:
            checkpoint = bytes(checkpoint)
        except (TypeError, ValueError) as error:
            raise type(error)(f"{wanted}, but is {brief(checkpoint)}: {error}") from None
        # Version 0.1 left out the method if it was Box-Muller. Its key "gamma" has no use now.
        self._restore(value.get("method", "box-muller"), checkpoint)

    @classmethod
    def _unpickle(cls, sequence: Any) -> Self:
        """Stored pickles of versions 0.1 and 0.2 call this by name."""
        return cls(_unpickled(sequence))

    @classmethod
    def _rebuild(cls, sequence: Any, state: Mapping[str, Any] | None = None) -> Self:
        """Skips a subclass's constructor. Stored pickles call this by name."""
        made = cls.__new__(cls)
        BitGenerator.__init__(made, _unpickled(sequence))
        if state is not None:
            made.state = state
        return made

    def __reduce__(self) -> tuple[Any, ...]:
        sequence: Any = self.seed_seq
        if type(sequence) is SeedSequence:
            sequence = {name: _plain(value) for name, value in sequence.state.items()}
        public = BitGenerator if type(self) in _CLASSES.values() else type(self)
        position = self.state
        return public._rebuild, (sequence, position), with_position(self.__getstate__(), position)

    def __getstate__(self) -> dict[str, Any]:
        return get_state(self, self)

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        set_state(self, self, state)


def _class_for(method: Method) -> type[BitGenerator]:
    if method == BitGenerator._of_class:
        return BitGenerator
    attribute = "_" + method.replace("-", "_")
    names = {"__module__": "simd_normal", "__qualname__": f"BitGenerator.{attribute}"}
    made = type("BitGenerator", (BitGenerator,), {**names, "_of_class": method})
    # Stored pickles of such a class name the first attribute. Some of version 0.1 name the second.
    setattr(BitGenerator, attribute, made)
    setattr(BitGenerator, f"{attribute}_simd", made)
    return made


# Dask sends a worker only the type and a seed, so each method has a type of its own.
_CLASSES = {method: _class_for(method) for method in get_args(Method)}
