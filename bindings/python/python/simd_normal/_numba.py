"""Keys in code that Numba compiles. Numba imports this by itself, as an entry point."""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.core.typing.npydecl import parse_dtype
from numba.extending import (
    NativeValue,
    box,
    intrinsic,
    models,
    overload,
    overload_method,
    register_jitable,
    register_model,
    typeof_impl,
    unbox,
)

from . import _native
from ._key import Key

_PARTS = types.UniTuple(types.uint32, 5)


class KeyType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="simd_normal.Key")


_KEY = KeyType()


def init() -> None:
    """Names the functions of `src/compiled.rs`. Cached code finds them by those names."""
    for name, address in _native.addresses():
        binding.add_symbol(f"simd_normal_numba_{name}", address)


@typeof_impl.register(Key)
def _typeof(value: Key, context: Any) -> KeyType:
    return _KEY


@register_model(KeyType)
class _Model(models.StructModel):
    def __init__(self, manager: Any, kind: KeyType) -> None:
        super().__init__(manager, kind, [("parts", _PARTS)])


@unbox(KeyType)
def _unbox(kind: KeyType, key: Any, c: Any) -> Any:
    parts = c.pyapi.call_method(key, "to_parts")
    result = cgutils.create_struct_proxy(kind)(c.context, c.builder)
    with c.builder.if_then(cgutils.is_not_null(c.builder, parts)):
        result.parts = c.unbox(_PARTS, parts).value
        c.pyapi.decref(parts)
    return NativeValue(result._getvalue(), is_error=c.pyapi.c_api_error())


@box(KeyType)
def _box(kind: KeyType, key: Any, c: Any) -> Any:
    parts = c.box(_PARTS, c.builder.extract_value(key, 0))
    maker = c.pyapi.unserialize(c.pyapi.serialize_object(Key.from_parts))
    result = c.pyapi.call_function_objargs(maker, [parts])
    c.pyapi.decref(maker)
    c.pyapi.decref(parts)
    return result


def _call(builder: Any, name: str, returns: Any, *arguments: Any) -> Any:
    kind = ir.FunctionType(returns, [argument.type for argument in arguments])
    function = cgutils.get_or_insert_function(builder.module, kind, f"simd_normal_numba_{name}")
    return builder.call(function, arguments)


@intrinsic
def _derive(typing: Any, parent: Any, number: Any) -> Any:
    """The child of a key, or with None for that the key of a seed."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        result = cgutils.alloca_once(builder, context.get_value_type(_KEY))
        if parent == _KEY:
            key = cgutils.alloca_once_value(builder, arguments[0])
            _call(builder, "child", ir.VoidType(), key, arguments[1], result)
        else:
            _call(builder, "new", ir.VoidType(), arguments[1], result)
        return builder.load(result)

    return _KEY(parent, types.uint64), emit


def _emit_fill(builder: Any, arguments: Any, data: Any, length: Any, bits: int) -> Any:
    key, normal, a, b = arguments[:4]
    int32 = ir.IntType(32)
    given = cgutils.alloca_once_value(builder, key), builder.zext(normal, int32), a, b
    return _call(
        builder,
        "fill",
        int32,
        *given,
        builder.bitcast(data, cgutils.voidptr_t),
        length,
        int32(bits // 8),
    )


@intrinsic
def _fill(typing: Any, key: Any, normal: Any, a: Any, b: Any, out: Any) -> Any:
    """Fills a contiguous array, and gives the status."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(out)(context, builder, arguments[4])
        return _emit_fill(builder, arguments, array.data, array.nitems, out.dtype.bitwidth)

    return types.int32(key, types.boolean, types.float64, types.float64, out), emit


@intrinsic
def _one(typing: Any, key: Any, normal: Any, a: Any, b: Any, like: Any) -> Any:
    """The status and one value of the type of `like`, with no array to allocate."""
    returns = types.Tuple([types.int32, like])

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value = cgutils.alloca_once_value(builder, arguments[4])
        status = _emit_fill(builder, arguments, value, cgutils.intp_t(1), like.bitwidth)
        return context.make_tuple(builder, returns, [status, builder.load(value)])

    return returns(key, types.boolean, types.float64, types.float64, like), emit


@register_jitable
def _check(status: int, normal: bool, a: float, b: float, count: int) -> None:
    if status == 0:
        return
    if count > 2**30:
        raise ValueError("size asks for more than 2**30 values from one key:", count)
    if normal:
        raise ValueError("scale < 0: it is", b)
    if status == 2:
        raise OverflowError("high - low range exceeds valid bounds: low and high are", a, b)
    raise ValueError("high - low < 0: low and high are", a, b)


def _require(name: str, kind: Any, allowed: Any, wanted: str) -> None:
    if not isinstance(kind, allowed):
        raise TypingError(f"in compiled code {name} must be {wanted}, but is {kind}")


@overload(Key)
def _new(seed: Any) -> Callable[..., Any]:
    _require("seed", seed, types.Integer, "an integer")

    def new(seed: Any) -> Any:
        if seed < 0:
            raise ValueError("seed must be from 0 to 2**64 - 1, but is", seed)
        return _derive(None, seed)

    return new


@overload_method(KeyType, "child")
def _child(key: Any, id: Any) -> Callable[..., Any]:
    _require("id", id, types.Integer, "an integer")

    def child(key: Any, id: Any) -> Any:
        if id < 0:
            raise ValueError("id must be from 0 to 2**64 - 1, but is", id)
        return _derive(key, id)

    return child


def _is_absent(kind: Any) -> bool:
    return kind is None or isinstance(kind, types.NoneType | types.Omitted)


def _draw(key: Any, normal: bool, a: Any, b: Any, size: Any, dtype: Any, out: Any) -> Any:
    """Stands for `normal` or `uniform` in compiled code."""
    raise NotImplementedError("only compiled code calls this")


@overload(_draw)
def _compile_draw(key: Any, normal: Any, a: Any, b: Any, size: Any, dtype: Any, out: Any) -> Any:
    for parameter in a, b:
        _require("a parameter", parameter, types.Integer | types.Float, "a real number")
    # As in Python, `out` must have the type that `dtype` says.
    element = types.float64 if _is_absent(dtype) else parse_dtype(dtype)
    if element not in (types.float32, types.float64):
        raise TypingError(f"in compiled code dtype must be float32 or float64, but is {dtype}")
    scalar = np.float32 if element == types.float32 else np.float64

    def one(key: Any, normal: Any, a: Any, b: Any, size: Any, dtype: Any, out: Any) -> Any:
        status, value = _one(key, normal, a, b, scalar(0))
        _check(status, normal, a, b, 1)
        return value

    def many(key: Any, normal: Any, a: Any, b: Any, size: Any, dtype: Any, out: Any) -> Any:
        result = np.empty(size, scalar)
        _check(_fill(key, normal, a, b, result), normal, a, b, result.size)
        return result

    def into(key: Any, normal: Any, a: Any, b: Any, size: Any, dtype: Any, out: Any) -> Any:
        if not out.flags.c_contiguous:
            raise ValueError("out must be contiguous, in C's order")
        _check(_fill(key, normal, a, b, out), normal, a, b, out.size)
        return out

    if _is_absent(out):
        return one if _is_absent(size) else many
    _require("out", out, types.Array, "an array")
    if out.dtype != element or not (out.mutable and out.aligned and _is_absent(size)):
        raise TypingError(f"out must be a writable array of {element}, with no size, but is {out}")
    return into


@overload_method(KeyType, "normal")
def _normal(
    key: Any, loc: Any = 0.0, scale: Any = 1.0, size: Any = None, dtype: Any = None, out: Any = None
) -> Callable[..., Any]:
    def normal(
        key: Any,
        loc: Any = 0.0,
        scale: Any = 1.0,
        size: Any = None,
        dtype: Any = None,
        out: Any = None,
    ) -> Any:
        return _draw(key, True, loc, scale, size, dtype, out)

    return normal


@overload_method(KeyType, "uniform")
def _uniform(
    key: Any, low: Any = 0.0, high: Any = 1.0, size: Any = None, dtype: Any = None, out: Any = None
) -> Callable[..., Any]:
    def uniform(
        key: Any,
        low: Any = 0.0,
        high: Any = 1.0,
        size: Any = None,
        dtype: Any = None,
        out: Any = None,
    ) -> Any:
        return _draw(key, False, low, high, size, dtype, out)

    return uniform
