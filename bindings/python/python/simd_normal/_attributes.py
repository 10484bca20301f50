"""What a subclass or a program has put on an instance, as copies and pickles carry it."""

from typing import Any, TypeAlias

# Those of `__dict__`, and those of `__slots__`.
Attributes: TypeAlias = tuple[dict[str, Any], dict[str, Any]]

# These follow from the bit generator, and are made anew.
_OURS = ("_bits", "_stream", "_covariances")


def without_ours(state: Any) -> Any:
    """What a `__getstate__` gave, which may hold the instance's whole `__dict__`."""
    if type(state) is tuple:
        return tuple(map(without_ours, state))
    if type(state) is dict:
        return {name: value for name, value in state.items() if name not in _OURS}
    return state


def attributes_of(instance: object) -> Attributes | None:
    state: Any = without_ours(object.__getstate__(instance))
    named, slots = state if isinstance(state, tuple) else (state, {})
    return (named, slots) if named or slots else None


def set_attributes(instance: object, named: dict[str, Any], slots: dict[str, Any]) -> None:
    vars(instance).update(named)
    for name, value in slots.items():
        setattr(instance, name, value)
