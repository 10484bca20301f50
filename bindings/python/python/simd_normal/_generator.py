"""The `Generator`, and the ways to make one."""

import copy
import math
import operator
from typing import Any, Literal, Self, SupportsIndex, TypeAlias

import numpy as np
from numpy import float32, float64
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import ArrayLike, DTypeLike

from ._arguments import FLOATS, NORMALS, Array, Size, allocate, check_out, data_type
from ._bit_generator import BitGenerator, Entropy, stream_sequence
from ._elementwise import draw
from ._multivariate import draw_vectors
from ._native import Kind, Locked

Method: TypeAlias = Literal["box-muller", "polar", "inverse-cdf", "ziggurat"]
Workers: TypeAlias = SupportsIndex | None

_METHODS = {
    "box-muller": Kind.BoxMuller,
    "polar": Kind.Polar,
    "inverse-cdf": Kind.InverseCdf,
    "ziggurat": Kind.Ziggurat,
}
_BOX_MULLER, _LOG_NORMAL = Kind.BoxMuller, Kind.LogNormal
_EXPONENTIAL, _UNIFORM = Kind.Exponential, Kind.Uniform
_SCALARS = {float, int, float64}


def _kind_of(method: str) -> Kind:
    try:
        return _METHODS[method]
    except (KeyError, TypeError):
        raise ValueError(f"method must be one of {list(_METHODS)}, but is {method!r}") from None


class Generator(np.random.Generator):
    """A `numpy.random.Generator` whose commonest methods run on vector kernels.

    Make one with `default_rng` or `stream`. The methods defined here behave as NumPy's
    do and give the bits of the Rust crate; all others are NumPy's own, on the same
    random words. Those defined here also take these keywords:

    dtype
        float64 or float32.
    out
        A contiguous array of that dtype, which is filled and returned.
    workers
        The most threads to fill on, or -1 for every core. It changes no value.

    A call that raises leaves `out` and the generator as they were. A generator may be
    shared between threads.
    """

    # Pickles name the class, and so must not depend on the package's layout.
    __module__ = "simd_normal"

    def __init__(self, bit_generator: BitGenerator) -> None:
        if not isinstance(bit_generator, BitGenerator):
            raise TypeError(
                f"bit_generator must be a simd_normal.BitGenerator, but is {bit_generator!r}; "
                "default_rng takes a seed from any other"
            )
        super().__init__(bit_generator)
        self._bits = bit_generator
        locked = Locked(bit_generator._sampler, bit_generator.lock)
        self._one, self._fill = locked.one, locked.fill

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._bits,)

    def __copy__(self) -> Self:
        return type(self)(copy.copy(self._bits))

    def _draw(
        self,
        kind: Kind,
        names: tuple[str, str],
        a: Any,
        b: Any,
        size: Size | None,
        dtype: DTypeLike | None,
        out: Array | None,
        workers: Workers,
        dtypes: tuple[str, ...] = FLOATS,
    ) -> Any:
        """Takes the commonest calls straight to the kernel."""
        if workers is None and type(a) in _SCALARS and type(b) in _SCALARS:
            if size is None and out is None and dtype is float64:
                return self._one(kind, a, b)
            if (dtype is float64 or dtype is float32) and (size is None) != (out is None):
                if out is None:
                    out = result = allocate(size, dtype)
                else:
                    result = check_out(out, np.dtype(dtype), None)
                self._fill(kind, result if result.ndim else result[None], a, b)
                return out
        named = {names[0]: a, names[1]: b}
        return draw(self._bits, kind, named, size, data_type(dtype, dtypes), out, workers)

    def standard_normal(
        self,
        size: Size | None = None,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        *,
        workers: Workers = None,
        method: Method = "box-muller",
    ) -> Any:
        """Normal samples of mean 0 and deviation 1. See `normal` for the keywords."""
        one = size is None and out is None and workers is None and dtype is float64
        if one and method == "box-muller":
            return self._one(_BOX_MULLER, 0.0, 1.0)
        names = ("loc", "scale")
        return self._draw(_kind_of(method), names, 0.0, 1.0, size, dtype, out, workers, NORMALS)

    def normal(
        self,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        workers: Workers = None,
        method: Method = "box-muller",
    ) -> Any:
        """Normal samples of mean `loc` and deviation `scale`, which broadcast.

        `method` is "box-muller", "polar", "inverse-cdf" or "ziggurat", which is the
        fastest for float64. Each gives its own values.

        `dtype` may also be complex64 or complex128: samples are circular about `loc`,
        with E|z - loc|^2 = scale^2. It may be float16 or `ml_dtypes.bfloat16`: the
        float32 sample is rounded once.
        """
        # Loops call this for one value at a time, where each Python call counts.
        one = size is None and out is None and workers is None and dtype is float64
        if one and type(loc) is float and type(scale) is float and method == "box-muller":
            return self._one(_BOX_MULLER, loc, scale)
        names = ("loc", "scale")
        return self._draw(_kind_of(method), names, loc, scale, size, dtype, out, workers, NORMALS)

    def lognormal(
        self,
        mean: ArrayLike = 0.0,
        sigma: ArrayLike = 1.0,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        workers: Workers = None,
    ) -> Any:
        """The exponentials of normal samples of this `mean` and `sigma`, which broadcast."""
        return self._draw(_LOG_NORMAL, ("mean", "sigma"), mean, sigma, size, dtype, out, workers)

    def standard_exponential(
        self,
        size: Size | None = None,
        dtype: DTypeLike | None = float64,
        method: Literal["zig", "inv"] = "zig",
        out: Array | None = None,
        *,
        workers: Workers = None,
    ) -> Any:
        """Exponential samples of mean 1. Both of NumPy's methods give the same values."""
        return self._draw(_EXPONENTIAL, ("", "scale"), 0.0, 1.0, size, dtype, out, workers)

    def exponential(
        self,
        scale: ArrayLike = 1.0,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        workers: Workers = None,
    ) -> Any:
        """Exponential samples of mean `scale`, which broadcasts."""
        return self._draw(_EXPONENTIAL, ("", "scale"), 0.0, scale, size, dtype, out, workers)

    def random(
        self,
        size: Size | None = None,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        *,
        workers: Workers = None,
    ) -> Any:
        """Uniform samples on [0, 1)."""
        if size is None and out is None and workers is None and dtype is float64:
            return self._one(_UNIFORM, 0.0, 1.0)
        return self._draw(_UNIFORM, ("low", "high"), 0.0, 1.0, size, dtype, out, workers)

    def uniform(
        self,
        low: ArrayLike = 0.0,
        high: ArrayLike = 1.0,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        workers: Workers = None,
    ) -> Any:
        """Uniform samples on [low, high), which broadcast. Only equal bounds give `high`."""
        return self._draw(_UNIFORM, ("low", "high"), low, high, size, dtype, out, workers)

    def truncated_normal(
        self,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        low: ArrayLike = -math.inf,
        high: ArrayLike = math.inf,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        workers: Workers = None,
    ) -> Any:
        """Normal samples, given that they lie in [low, high]. All four parameters broadcast.

        The bounds are in the data's units, not in deviations as `scipy.stats.truncnorm`
        has them. Either may be infinite, and the interval may be as narrow or as far out
        as floats allow. A NaN, a negative `scale` or an empty interval is a ValueError.
        """
        named = {"loc": loc, "scale": scale, "low": low, "high": high}
        return draw(self._bits, Kind.Truncated, named, size, data_type(dtype, FLOATS), out, workers)

    def multivariate_normal(
        self,
        mean: ArrayLike,
        cov: ArrayLike,
        size: Size | None = None,
        check_valid: Literal["warn", "raise", "ignore"] = "warn",
        tol: float = 1e-8,
        *,
        method: Literal["svd", "eigh", "cholesky"] = "svd",
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        workers: Workers = None,
    ) -> Array:
        """Normal vectors of this `mean` and `cov`, along the last axis.

        `check_valid`, `tol` and `method` decide as in NumPy which matrices are refused or
        warned of. The factor is the crate's for every `method`, and is the same
        on every machine. Only a matrix that is indefinite by more than rounding is left
        to NumPy's own factor.
        """

        def numpys(shape: tuple[int, ...], checked: bool) -> Array:
            check = check_valid if checked else "ignore"
            arguments: Any = (mean, cov, shape, check, tol)
            return np.random.Generator.multivariate_normal(self, *arguments, method=method)

        usual = method in ("svd", "eigh", "cholesky") and check_valid in ("warn", "raise", "ignore")
        kind = data_type(dtype, FLOATS)
        return draw_vectors(self._bits, mean, cov, size, kind, out, workers, usual, numpys)


Seed: TypeAlias = (
    Entropy | ISeedSequence | np.random.BitGenerator | np.random.Generator | np.random.RandomState
)


def default_rng(seed: Seed | None = None) -> Generator:
    """A `Generator` for any seed that `numpy.random.default_rng` takes.

    An integer below 2**64 gives the stream of Rust's `Sampler::new(seed)`, and None
    takes a seed from the operating system. One of this package's generators is returned
    as it is, and one of its bit generators is wrapped. From any other, 256 bits are
    drawn as the seed.
    """
    if isinstance(seed, Generator):
        return seed
    if isinstance(seed, np.random.Generator | np.random.RandomState):
        seed = seed._bit_generator  # type: ignore[union-attr]
    if isinstance(seed, BitGenerator):
        return Generator(seed)
    if isinstance(seed, np.random.BitGenerator):
        seed = np.random.Generator(seed).integers(2**64, size=4, dtype=np.uint64)
    return Generator(BitGenerator(seed))


def _word(name: str, value: SupportsIndex) -> int:
    try:
        word = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, but is {value!r}") from None
    if not 0 <= word < 2**64:
        raise ValueError(f"{name} must be from 0 to 2**64 - 1, but is {word}")
    return word


def stream(seed: SupportsIndex, id: SupportsIndex) -> Generator:
    """Stream number `id` of `seed`, as Rust's `Sampler::stream`: one for each task or rank.

    Both are integers below 2**64, and all pairs give unrelated streams.
    """
    return Generator(BitGenerator(stream_sequence(_word("seed", seed), _word("id", id))))
