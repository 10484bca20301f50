"""Makes `Key` known to Numba before anything is compiled, as `key: Key` in a jitclass needs.

`key_type` stands for a key in a signature or a typed container.
"""

from ._numba import key_type

__all__ = ["key_type"]
