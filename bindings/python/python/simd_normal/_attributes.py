"""What a subclass or a program has put on an instance, as copies and pickles carry it."""

from collections.abc import Mapping
from typing import Any

# `__getstate__` holds the bit generator's state under this name, so that `__setstate__` can go back
# to it, as with NumPy's classes. A pickle holds it apart, where a subclass cannot lose it.
POSITION = "_position"
_OURS = (POSITION, "_bits", "_stream", "_covariances")


def without_ours(state: Any) -> Any:
    """What a `__getstate__` gave, which may hold the instance's whole `__dict__`."""
    if type(state) is dict:
        return {name: value for name, value in state.items() if name not in _OURS} or None
    return state


def with_position(state: Any, position: Mapping[str, Any]) -> Any:
    """NumPy 1 pickles its own generator with this alone, which it sets as the `state`."""
    own = without_ours(state)
    return {**(own or {}), POSITION: position} if own is None or type(own) is dict else own


def get_state(instance: object, bits: Any) -> dict[str, Any]:
    state: Any = object.__getstate__(instance)
    named, slots = state if isinstance(state, tuple) else (state, {})
    return {**(without_ours({**named, **slots}) or {}), POSITION: bits.state}


def set_state(instance: object, bits: Any, state: Mapping[str, Any]) -> None:
    # The pickles of versions 0.1 and 0.2 hold only the bit generator's own state.
    for name, value in ({POSITION: state} if _is_of_bits(state) else state).items():
        if name == POSITION:
            bits.state = value
        else:
            object.__setattr__(instance, name, value)


def _is_of_bits(state: Mapping[str, Any]) -> bool:
    return "bit_generator" in state and "state" in state
