"""Values in messages, which must stay short whatever was passed."""

import reprlib

_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = _SHORT.maxlong = 100


def brief(value: object) -> str:
    """`repr`, with the middle of a long value left out."""
    return _SHORT.repr(value)
