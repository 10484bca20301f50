"""A NumPy `Generator` with vector-speed Gaussian random numbers. Not for cryptography.

>>> import simd_normal
>>> rng = simd_normal.default_rng(42)
>>> rng.normal(10.0, 2.0, size=(1000, 252)).shape
(1000, 252)

A seed gives the bits that it gives in the Rust crate of the same minor version.
"""

# Dask takes the package of a bit generator for an array library, and needs these two.
from numpy import arange as arange

from . import random as random
from ._bit_generator import BitGenerator
from ._generator import Generator, default_rng, stream
from ._key import Children, Key
from ._native import __version__ as __version__
from ._quantile import normal_quantile

__all__ = [
    "BitGenerator",
    "Children",
    "Generator",
    "Key",
    "default_rng",
    "normal_quantile",
    "stream",
]
