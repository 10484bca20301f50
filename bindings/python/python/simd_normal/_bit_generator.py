"""The bit generator: seeds, state and pickles."""

from collections.abc import Mapping, Sequence
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.random import SeedSequence
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import NDArray

from ._native import Sampler

Entropy: TypeAlias = int | np.integer[Any] | Sequence[int] | NDArray[np.integer[Any]]

_NAME = "simd_normal.BitGenerator"
# Begins the spawn key of a stream, whose children must differ from all others.
_STREAM = 2**32 - 1


def stream_sequence(seed: int, id: int) -> SeedSequence:
    """The seed sequence that stands for `Sampler::stream(seed, id)`."""
    return SeedSequence(seed, spawn_key=(_STREAM, id >> 32, id % 2**32))


def _seeded(sequence: ISeedSequence) -> Sampler:
    """As in NumPy, an integer, a list of it and their `SeedSequence` give the same stream."""
    if type(sequence) is SeedSequence and sequence.pool_size == 4:
        seed = _plain(sequence.entropy)
        if isinstance(seed, list) and len(seed) == 1:
            seed = seed[0]
        if isinstance(seed, int) and seed < 2**64:
            match [int(part) for part in sequence.spawn_key]:
                case []:
                    return Sampler(seed)
                case [first, high, low] if first == _STREAM and max(high, low) < 2**32:
                    return Sampler.stream(seed, high << 32 | low)
    return Sampler.from_seed(sequence.generate_state(4, np.uint64).astype("<u8").tobytes())


def _plain(value: Any) -> Any:
    """Entropy without NumPy's types, whose pickles change between its versions."""
    if isinstance(value, np.ndarray | np.integer):
        return value.tolist()
    return [_plain(part) for part in value] if isinstance(value, list | tuple) else value


class BitGenerator(np.random.BitGenerator):
    """Eight lanes of xoshiro256++, and the samples that wait from a part-used block.

    `seed` is anything that NumPy's bit generators take. An integer below 2**64 means
    Rust's `Sampler::new`, and None takes a seed from the operating system.
    """

    # Pickles name the class, and so must not depend on the package's layout.
    __module__ = "simd_normal"

    _sampler: Sampler

    def __init__(self, seed: Entropy | ISeedSequence | None = None) -> None:
        if hasattr(self, "_sampler"):
            raise RuntimeError("a BitGenerator is seeded once: make a new one, or set its state")
        try:
            super().__init__(seed)  # type: ignore[arg-type]
        except (TypeError, ValueError) as error:
            raise type(error)(f"seed cannot be {seed!r}: {error}") from None
        self._sampler = _seeded(self.seed_seq)
        self._sampler.attach(self.capsule)

    @property
    def state(self) -> dict[str, Any]:
        """The exact position. Its "state" is a checkpoint, which Rust and C open too."""
        with self.lock:
            return {"bit_generator": _NAME, "state": self._sampler.to_bytes()}

    @state.setter
    def state(self, value: Mapping[str, Any]) -> None:
        if not isinstance(value, Mapping):
            raise TypeError(f"state must be a dict, but is {value!r}")
        if (name := value.get("bit_generator")) != _NAME:
            raise ValueError(f"state must be for {_NAME}, but is for {name!r}")
        if not isinstance(checkpoint := value.get("state"), bytes | bytearray | memoryview):
            raise TypeError(f"state['state'] must be a checkpoint's bytes, but is {checkpoint!r}")
        restored = Sampler.from_bytes(bytes(checkpoint))
        with self.lock:
            self._sampler.assign(restored)

    @classmethod
    def _unpickle(cls, sequence: Any) -> Self:
        """Stored pickles call this by name."""
        # NumPy 1 passes a name in place of the arguments of `__reduce__`.
        if isinstance(sequence, str):
            return cls()
        return cls(SeedSequence(**sequence) if isinstance(sequence, dict) else sequence)

    def __reduce__(self) -> tuple[Any, ...]:
        sequence: Any = self.seed_seq
        if type(sequence) is SeedSequence:
            sequence = {name: _plain(value) for name, value in sequence.state.items()}
        return self._unpickle, (sequence,), self.state

    def __getstate__(self) -> dict[str, Any]:
        return self.state

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        self.state = state
