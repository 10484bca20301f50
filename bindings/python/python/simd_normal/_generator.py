"""The `Generator`, and the ways to make one."""

import copy
import math
from typing import Any, Literal, Self, SupportsIndex, TypeAlias

import numpy as np
from numpy import float64
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import ArrayLike, DTypeLike

from ._bit_generator import BitGenerator, Entropy, stream_sequence
from ._multivariate import Covariances
from ._native import LAWS
from ._types import Array, Gamma, Method, Size, Workers
from ._words import word

_LOGNORMAL, _EXPONENTIAL = LAWS.index("lognormal"), LAWS.index("exponential")
_UNIFORM = LAWS.index("uniform")
_INVERSION, _REJECTION = LAWS.index("truncated_normal"), LAWS.index("truncated_by_rejection")
_STANDARD_GAMMA, _GAMMA = LAWS.index("standard_gamma"), LAWS.index("gamma")
_CHISQUARE, _T = LAWS.index("chisquare"), LAWS.index("standard_t")
_NUMPYS: Any = np.random.Generator


def _as_numpy_casts(shape: ArrayLike, dtype: DTypeLike | None) -> ArrayLike:
    """For float32 alone, NumPy's `standard_gamma` takes objects and long doubles."""
    is_wide = getattr(getattr(shape, "dtype", None), "char", "") in ("O", "g")
    return np.asarray(shape, float64) if is_wide and np.dtype(dtype) == np.float32 else shape


def _refuse_keywords(dtype: DTypeLike | None, out: Array | None, workers: Workers) -> None:
    """Raises if a call that goes to NumPy's method has a keyword that only ours takes."""
    if dtype is not float64 or out is not None or workers is not None:
        name = "dtype" if dtype is not float64 else "out" if out is not None else "workers"
        raise TypeError(f'the keyword {name} needs a generator with gamma="simd"')


class Generator(np.random.Generator):
    """A `numpy.random.Generator` whose commonest methods run on vector kernels.

    Make one with `default_rng` or `stream`. The methods defined here behave as NumPy's
    do and give the bits of the Rust crate; with `gamma="simd"`, so do `standard_gamma`,
    `gamma`, `chisquare` and `standard_t`. All others are NumPy's own, on the same random
    words. All of ours also take these keywords:

    dtype
        float64 or float32.
    out
        A contiguous array of that dtype, which is filled and returned.
    workers
        The most threads to fill on, or -1 for every core. It changes no value.

    A call that refuses its arguments leaves `out` and the generator as they were. A
    generator may be shared between threads.
    """

    # Pickles name the class, and so must not depend on the package's layout.
    __module__ = "simd_normal"
    # Every call looks this up, which is fastest in a slot.
    __slots__ = ("_stream", "__dict__", "__weakref__")

    def __init__(self, bit_generator: BitGenerator) -> None:
        if not isinstance(bit_generator, BitGenerator):
            raise TypeError(
                f"bit_generator must be a simd_normal.BitGenerator, but is {bit_generator!r}; "
                "default_rng takes a seed from any other"
            )
        super().__init__(bit_generator)
        self._bits = bit_generator
        self._stream = bit_generator._stream
        self._covariances = Covariances()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._bits,)

    def __repr__(self) -> str:
        plain, gamma = super().__repr__(), self._stream.gamma
        return plain if gamma == "numpy" else plain.replace(")", f", gamma={gamma!r})", 1)

    def __copy__(self) -> Self:
        return type(self)(copy.copy(self._bits))

    def standard_normal(
        self,
        size: Size | None = None,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        *,
        workers: Workers = None,
        method: Method | None = None,
    ) -> Any:
        """Normal samples of mean 0 and deviation 1. See `normal` for the keywords."""
        return self._stream.normal(0.0, 1.0, size, dtype, out, workers, method)

    def normal(
        self,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        workers: Workers = None,
        method: Method | None = None,
    ) -> Any:
        """Normal samples of mean `loc` and deviation `scale`, which broadcast.

        `method` is "box-muller", "polar", "inverse-cdf" or "ziggurat", which is the
        fastest for float64. Each gives its own values. None is the generator's own.

        `dtype` may also be complex64 or complex128: samples are circular about `loc`,
        with E|z - loc|^2 = scale^2. It may be float16 or `ml_dtypes.bfloat16`: the
        float32 sample is rounded once.
        """
        return self._stream.normal(loc, scale, size, dtype, out, workers, method)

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
        return self._stream.draw(_LOGNORMAL, size, dtype, out, workers, mean, sigma)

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
        return self._stream.draw(_EXPONENTIAL, size, dtype, out, workers, 1.0)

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
        return self._stream.draw(_EXPONENTIAL, size, dtype, out, workers, scale)

    def random(
        self,
        size: Size | None = None,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        *,
        workers: Workers = None,
    ) -> Any:
        """Uniform samples on [0, 1)."""
        return self._stream.draw(_UNIFORM, size, dtype, out, workers, 0.0, 1.0)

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
        return self._stream.draw(_UNIFORM, size, dtype, out, workers, low, high)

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
        method: Literal["inversion", "rejection"] = "inversion",
    ) -> Any:
        """Normal samples, given that they lie in [low, high]. All four parameters broadcast.

        The bounds are in the data's units, not in deviations as `scipy.stats.truncnorm`
        has them. Either may be infinite, and the interval may be as narrow or as far out
        as floats allow. A NaN, a negative `scale` or an empty interval is a ValueError.

        `method="rejection"` is fast on every interval. "inversion" has other values, which
        move smoothly with the parameters. The generator's own method plays no part.

        `dtype` may also be float16 or `ml_dtypes.bfloat16`: the float32 sample is rounded to
        the nearest value within the bounds, and bounds that hold none are a ValueError.
        """
        if method == "inversion":
            law = _INVERSION
        elif method == "rejection":
            law = _REJECTION
        else:
            raise ValueError(f"method must be 'inversion' or 'rejection', but is {method!r}")
        return self._stream.draw(law, size, dtype, out, workers, loc, scale, low, high)

    def standard_gamma(
        self,
        shape: ArrayLike,
        size: Size | None = None,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        *,
        workers: Workers = None,
    ) -> Any:
        """Gamma samples of this `shape`, which broadcasts, and of scale 1."""
        if dtype is not float64 and type(shape) is not float:
            shape = _as_numpy_casts(shape, dtype)
        drawn = self._stream.draw(_STANDARD_GAMMA, size, dtype, out, workers, shape, 1.0)
        if drawn is not None:
            return drawn
        if workers is not None:
            _refuse_keywords(float64, None, workers)
        return _NUMPYS.standard_gamma(self, shape, size, dtype, out)

    def gamma(
        self,
        shape: ArrayLike,
        scale: ArrayLike = 1.0,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        workers: Workers = None,
    ) -> Any:
        """Gamma samples of mean `shape * scale`, which broadcast."""
        drawn = self._stream.draw(_GAMMA, size, dtype, out, workers, shape, scale)
        if drawn is not None:
            return drawn
        _refuse_keywords(dtype, out, workers)
        return _NUMPYS.gamma(self, shape, scale, size)

    def chisquare(
        self,
        df: ArrayLike,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        workers: Workers = None,
    ) -> Any:
        """Chi-square samples with `df` degrees of freedom, which broadcast."""
        drawn = self._stream.draw(_CHISQUARE, size, dtype, out, workers, df)
        if drawn is not None:
            return drawn
        _refuse_keywords(dtype, out, workers)
        return _NUMPYS.chisquare(self, df, size)

    def standard_t(
        self,
        df: ArrayLike,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        workers: Workers = None,
    ) -> Any:
        """Student's t with `df` degrees of freedom, which broadcast and may be infinite."""
        drawn = self._stream.draw(_T, size, dtype, out, workers, df)
        if drawn is not None:
            return drawn
        _refuse_keywords(dtype, out, workers)
        return _NUMPYS.standard_t(self, df, size)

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
        on every machine. Only a matrix that is indefinite by more than rounding, or a mean
        that is not finite, is left to NumPy's own factor. The last factor is kept, so a
        loop with one `cov` pays for it once.
        """
        means, matrix = np.asarray(mean), np.asarray(cov)

        def numpys(shape: tuple[int, ...], check: Any) -> Array:
            arguments: Any = (means, matrix, shape, check, tol)
            return np.random.Generator.multivariate_normal(self, *arguments, method=method)

        options = (method, check_valid, tol)
        factor = self._covariances.factor(self._stream, means, matrix, dtype, options, numpys)
        if means.dtype.kind not in "fiu" or means.itemsize > 8:
            means = means.astype(float64)
        result, filled = self._stream.vectors(means, factor, size, dtype, out, workers)
        if not filled:
            result[...] = numpys(result.shape[:-1], "ignore")
        return result


Seed: TypeAlias = (
    Entropy | ISeedSequence | np.random.BitGenerator | np.random.Generator | np.random.RandomState
)
_WRAPPERS = (np.random.Generator, np.random.RandomState)


def default_rng(
    seed: Seed | None = None, *, method: Method | None = None, gamma: Gamma | None = None
) -> Generator:
    """A `Generator` for any seed that `numpy.random.default_rng` takes.

    An integer below 2**64 gives the stream of Rust's `Sampler::new(seed)`, and None
    takes a seed from the operating system. One of this package's generators is returned
    as it is, and one of its bit generators is wrapped. From any other, 256 bits are
    drawn as the seed.

    `method` becomes that of every normal, log-normal and multivariate draw, of copies
    and of children. It is "box-muller" unless it is given, and "ziggurat" is the fastest
    for float64.

    With `gamma="simd"`, `standard_gamma`, `gamma`, `chisquare` and `standard_t` are the
    crate's, which are much faster and have other values. The default is "numpy". A generator
    of this package keeps the `method` and the `gamma` that it has.
    """
    bits = seed._bit_generator if isinstance(seed, _WRAPPERS) else seed  # type: ignore[union-attr]
    if isinstance(bits, BitGenerator):
        if method not in (None, own := bits._stream.method):
            raise ValueError(f"method is {method!r}, but seed is a generator by {own!r}")
        if gamma not in (None, kept := bits._stream.gamma):
            raise ValueError(f"gamma is {gamma!r}, but seed is a generator by {kept!r}")
        return seed if isinstance(seed, Generator) else Generator(bits)
    if isinstance(bits, np.random.BitGenerator):
        # A bad setting must not cost the other its values.
        BitGenerator(0, method=method, gamma=gamma)
        bits = np.random.Generator(bits).integers(2**64, size=4, dtype=np.uint64)
    return Generator(BitGenerator(bits, method=method, gamma=gamma))


def stream(
    seed: SupportsIndex,
    id: SupportsIndex,
    *,
    method: Method | None = None,
    gamma: Gamma | None = None,
) -> Generator:
    """Stream number `id` of `seed`, as Rust's `Sampler::stream`: one for each task or rank.

    Both are integers below 2**64, and all pairs give unrelated streams. `method` and
    `gamma` are as for `default_rng`.
    """
    sequence = stream_sequence(word("seed", seed), word("id", id))
    return Generator(BitGenerator(sequence, method=method, gamma=gamma))
