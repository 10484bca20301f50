"""Where Dask looks for `default_rng`, given the package of a bit generator."""

from ._generator import default_rng

__all__ = ["default_rng"]
