"""Draws with one value for each element: shapes, broadcasting and the narrow types.

Whatever needs casting or broadcasting passes through `nditer`'s small buffers, so a
fill makes no temporary of the output's size. Every check comes before the first draw.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import Array, DType, Size, allocate, check_out, parameter, shape_of, worker_count
from ._bit_generator import BitGenerator
from ._native import Kind, Sampler
from ._threads import in_parts

_CHUNK = 1 << 14
# Gives a complex sample's two parts half of its variance each.
_EACH_PART = math.sqrt(0.5)


def _chunks(
    out: Array | None, wide: type, inputs: Sequence[Array], span: tuple[int, int] | None = None
) -> Iterator[Sequence[Array]]:
    """Flat pieces in C's order: of `out` as `wide`, if it is given, and of `inputs` as float64."""
    outputs = [] if out is None else [out]
    op_flags: Any = [["writeonly", "aligned"]] * len(outputs)
    op_flags += [["readonly", "aligned"]] * len(inputs)
    with np.nditer(
        [*outputs, *inputs],
        ["external_loop", "buffered", "delay_bufalloc", "ranged", "zerosize_ok"],
        op_flags,
        [wide] * len(outputs) + [np.float64] * len(inputs),
        order="C",
        casting="unsafe",
        buffersize=_CHUNK,
    ) as iterator:
        if span is not None:
            iterator.iterrange = span  # type: ignore[misc]
        iterator.reset()
        for pieces in iterator:
            each = pieces if isinstance(pieces, tuple) else (pieces,)
            # Not the flag "contig", with which NumPy 1 reads beyond a broadcast scalar.
            yield [*each[: len(outputs)], *map(np.ascontiguousarray, each[len(outputs) :])]


def _shapes(named: dict[str, Array]) -> str:
    return ", ".join(f"{name} has shape {each.shape}" for name, each in named.items() if each.ndim)


def _common_shape(named: dict[str, Array]) -> tuple[int, ...]:
    try:
        return np.broadcast(*named.values()).shape
    except ValueError:
        raise ValueError(f"shape mismatch: {_shapes(named)}") from None


def _result(
    named: dict[str, Array], shape: tuple[int, ...], size: Size | None, dtype: DType, out: object
) -> Array:
    """The array to fill, which the parameters' common `shape` must broadcast to."""
    if out is None:
        result = allocate(shape if size is None else size, dtype)
    else:
        result = check_out(out, dtype, None if size is None else shape_of(size))
    axes = zip(shape[::-1], result.shape[::-1], strict=False)
    if len(shape) > result.ndim or any(own not in (1, wanted) for own, wanted in axes):
        target = f"{'size' if out is None else 'out.shape'} {result.shape}"
        raise ValueError(f"shape mismatch: {_shapes(named)}, which is not compatible with {target}")
    return result


def _parts(array: Array) -> Array:
    """A complex array as a real one, with a last axis of 2."""
    return array[..., np.newaxis].view(array.real.dtype)


def draw(
    bits: BitGenerator,
    kind: Kind,
    named: dict[str, ArrayLike],
    size: Size | None,
    dtype: DType,
    out: Array | None,
    workers: SupportsIndex | None,
) -> Any:
    """Samples of `kind`, whose parameters are `named` in their native order."""
    threads, is_complex = worker_count(workers), dtype.kind == "c"
    single = dtype.itemsize < (16 if is_complex else 8)
    arrays = {
        name: parameter(name, value, np.complex128 if is_complex and name == "loc" else np.float64)
        for name, value in named.items()
    }
    shape = _common_shape(arrays)
    # Where only the scale has a rule, it holds even if broadcasting leaves nothing to draw.
    ruled = list(arrays.values())[0 if kind in (Kind.Uniform, Kind.Truncated) else 1 :]
    for pieces in _chunks(None, float, ruled):
        _native.check(kind, single, pieces)
    result = _result(arrays, shape, size, dtype, out)
    inputs = [
        each.copy() if np.may_share_memory(each, result) else each for each in arrays.values()
    ]

    target = result
    if not result.flags.c_contiguous:
        target, inputs = result.T, [np.broadcast_to(each, result.shape).T for each in inputs]
    if is_complex:
        loc, scale = inputs
        centred = loc.size == 1 and loc.item() == 0
        loc = np.zeros(()) if centred else _parts(loc if loc.dtype.kind == "c" else loc + 0j)
        target, inputs = _parts(target), [loc, scale[..., np.newaxis]]
    with bits.lock:
        _fill(bits._sampler, kind, target, inputs, _EACH_PART if is_complex else 1.0, threads)

    if out is not None:
        return out
    if size is None and result.ndim == 0:
        return complex(result[()]) if is_complex else float(result[()])
    return result


def _fill(
    sampler: Sampler, kind: Kind, target: Array, inputs: list[Array], gain: float, threads: int
) -> None:
    """Fills the real, C-ordered `target`. `gain` multiplies the second parameter."""
    wide = np.float64 if target.itemsize == 8 else np.float32
    scalars = [float(each.item()) for each in inputs if each.size == 1]
    all_scalar = len(scalars) == len(inputs)
    if all_scalar:
        scalars[1] *= gain

    def fill(own: Sampler, start: int, stop: int) -> None:
        if all_scalar and target.dtype == wide:
            return own.fill(kind, target.reshape(-1)[start:stop], *scalars)
        # A sample beyond a narrow type's range is infinite, as it is in a wide one.
        with np.errstate(all="ignore"):
            for piece, *each in _chunks(target, wide, [] if all_scalar else inputs, (start, stop)):
                if all_scalar:
                    own.fill(kind, piece, *scalars)
                else:
                    own.fill_each(kind, piece, each if gain == 1 else [each[0], each[1] * gain])

    if target.size:
        in_parts(sampler, kind, wide is np.float32, target.size, threads, fill)
