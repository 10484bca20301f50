"""The `Generator`, and the ways to make one."""

import math
from typing import Any, Literal, Self, SupportsIndex, TypeAlias

import numpy as np
from numpy import float64
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import ArrayLike, DTypeLike

from ._attributes import get_state, set_state, without_ours
from ._bit_generator import BitGenerator, Entropy, stream_sequence
from ._brief import brief
from ._multivariate import Covariances
from ._native import LAWS
from ._stacks import delivered, dense, stacked
from ._types import Array, Method, Size, Workers
from ._words import word

_LOGNORMAL, _EXPONENTIAL = LAWS.index("lognormal"), LAWS.index("exponential")
_UNIFORM = LAWS.index("uniform")
_INVERSION, _REJECTION = LAWS.index("truncated_normal"), LAWS.index("truncated_by_rejection")
_GAMMA, _CHISQUARE, _T = LAWS.index("gamma"), LAWS.index("chisquare"), LAWS.index("standard_t")


def _as_numpy_casts(shape: ArrayLike, dtype: DTypeLike | None) -> ArrayLike:
    """For float32 alone, NumPy's `standard_gamma` takes objects and long doubles."""
    is_wide = getattr(getattr(shape, "dtype", None), "char", "") in ("O", "g")
    return np.asarray(shape, float64) if is_wide and np.dtype(dtype) == np.float32 else shape


class Generator(np.random.Generator):
    """A `numpy.random.Generator` whose commonest methods run on vector kernels.

    Make one with `default_rng` or `stream`. The methods defined here behave as NumPy's
    do and give the bits of the Rust crate. All others are NumPy's own, on the same random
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

    def __init__(self, bit_generator: BitGenerator) -> None:
        if not isinstance(bit_generator, BitGenerator):
            raise TypeError(
                f"bit_generator must be a simd_normal.BitGenerator, but is {brief(bit_generator)}; "
                "default_rng takes a seed from any other"
            )
        super().__init__(bit_generator)
        self._bits = bit_generator
        self._stream = bit_generator._stream
        self._covariances = Covariances()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._rebuild, (self._bits,), without_ours(self.__getstate__())

    @classmethod
    def _rebuild(cls, bit_generator: BitGenerator) -> Self:
        """Skips a subclass's constructor. Stored pickles call this by name."""
        made = cls.__new__(cls)
        Generator.__init__(made, bit_generator)
        return made

    def __getstate__(self) -> dict[str, Any]:
        return get_state(self, self._bits)

    def __setstate__(self, state: dict[str, Any] | None) -> None:
        set_state(self, self._bits, state or {})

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

        `method` is "auto", "box-muller", "polar", "inverse-cdf" or "ziggurat". Each gives its
        own values. None is the generator's own.

        `dtype` may also be complex64 or complex128: samples are circular about `loc`,
        with E|z - loc|^2 = scale^2. It may be float16 or `ml_dtypes.bfloat16`: the
        float32 sample is rounded once, and parameters that could overflow are a ValueError.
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
        as floats allow. A NaN, a negative `scale` or `low` above `high` is a ValueError.

        The default `method` moves smoothly with the parameters, and is the faster on one fixed
        interval. "rejection" has other values, and is faster if each element has its own. The
        generator's own method plays no part.

        `dtype` may also be float16 or `ml_dtypes.bfloat16`. In every type a sample lies within the
        bounds as they were given. Bounds that hold no value of the type are a ValueError, and so
        are parameters that could overflow it.
        """
        if method == "inversion":
            law = _INVERSION
        elif method == "rejection":
            law = _REJECTION
        else:
            raise ValueError(f"method must be 'inversion' or 'rejection', but is {brief(method)}")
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
        return self._stream.draw(_GAMMA, size, dtype, out, workers, shape, 1.0)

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
        return self._stream.draw(_GAMMA, size, dtype, out, workers, shape, scale)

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
        return self._stream.draw(_CHISQUARE, size, dtype, out, workers, df)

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
        return self._stream.draw(_T, size, dtype, out, workers, df)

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
        on every machine. Only a matrix that is indefinite by more than rounding is left to
        NumPy's own factor. The last factor is kept, so a loop with one `cov` pays for it once.

        Unlike NumPy's, it takes stacks: a `mean` of shape (..., n) and a `cov` of shape
        (..., n, n) broadcast with each other, and to `size`. Each vector takes the next n
        normals. A stack is judged and sampled as a loop over its matrices would be.

        The dtype of `cov` says how it was rounded. The keyword `dtype` is that of the samples.
        """
        means, covs, options = np.asarray(mean), dense("cov", cov), (method, check_valid, tol)
        return self._covariances.draw(self._stream, means, covs, options, size, dtype, out, workers)

    def multivariate_normal_canonical(
        self,
        linear: ArrayLike,
        precision: ArrayLike,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = float64,
        out: Array | None = None,
        workers: Workers = None,
    ) -> Array:
        """Normal vectors of covariance `inv(precision)` and mean `inv(precision) @ linear`.

        That is the Gibbs step of a regression, and no inverse is formed. Stacks broadcast as in
        `multivariate_normal`. A precision that is not symmetric and positive definite raises
        `ValueError`.
        """
        terms, precisions = np.asarray(linear), dense("precision", precision)
        terms, precisions, shape = stacked(("linear", "precision"), terms, precisions, size, out)
        return delivered(
            self._stream.canonical(terms, precisions, (shape, dtype, out, workers)), out
        )


Seed: TypeAlias = (
    Entropy | ISeedSequence | np.random.BitGenerator | np.random.Generator | np.random.RandomState
)
_WRAPPERS = (np.random.Generator, np.random.RandomState)


def default_rng(seed: Seed | None = None, *, method: Method | None = None) -> Generator:
    """A `Generator` for any seed that `numpy.random.default_rng` takes.

    An integer below 2**64 gives the stream of Rust's `Sampler::new(seed)`, and None
    takes a seed from the operating system. One of this package's generators is returned
    as it is, and one of its bit generators is wrapped. From any other, 256 bits are
    drawn as the seed.

    `method` becomes that of every normal, log-normal and multivariate draw, of copies
    and of children. The default, "auto", is the ziggurat for float64 and Box-Muller for the
    narrower types. A generator of this package keeps the `method` that it has.
    """
    bits = seed._bit_generator if isinstance(seed, _WRAPPERS) else seed  # type: ignore[union-attr]
    if isinstance(bits, BitGenerator):
        if method not in (None, own := bits._stream.method):
            raise ValueError(f"method is {brief(method)}, but seed is a generator by {own!r}")
        return seed if isinstance(seed, Generator) else Generator(bits)
    if isinstance(bits, np.random.BitGenerator):
        # A bad method must not cost the other its values.
        BitGenerator(0, method=method)
        bits = np.random.Generator(bits).integers(2**64, size=4, dtype=np.uint64)
    return Generator(BitGenerator(bits, method=method))


def stream(
    seed: SupportsIndex,
    id: SupportsIndex,
    *,
    method: Method | None = None,
) -> Generator:
    """Stream number `id` of `seed`, as Rust's `Sampler::stream`: one for each task or rank.

    Both are integers below 2**64, and all pairs give unrelated streams. `method` is
    as for `default_rng`.
    """
    sequence = stream_sequence(word("seed", seed), word("id", id))
    return Generator(BitGenerator(sequence, method=method))
