"""`children`, `normal` and `uniform` in code that Numba compiles."""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.core.ir import Assign, Expr, Var
from numba.core.ir_utils import build_definitions, mk_unique_var
from numba.core.rewrites import Rewrite, register_rewrite
from numba.core.typing.npydecl import parse_dtype
from numba.extending import (
    intrinsic,
    make_attribute_wrapper,
    models,
    overload,
    overload_method,
    register_jitable,
    register_model,
)

from ._numba import KeyType, Refused, TooWide, call, key_type, require
from ._numba_raising import can_raise

# The status for an `out` that is misaligned.
_BAD_OUT = 4


class ChildrenType(types.Type):
    """A key, and ids that are a range or an array in C's order."""

    def __init__(self, ids: Any) -> None:
        self.ids = ids
        super().__init__(name=f"simd_normal.Children[{ids}]")


@register_model(ChildrenType)
class _Model(models.StructModel):
    def __init__(self, manager: Any, kind: ChildrenType) -> None:
        super().__init__(manager, kind, [("key", key_type), ("ids", kind.ids)])


make_attribute_wrapper(ChildrenType, "ids", "_ids")


@intrinsic
def _pair(typing: Any, key: Any, ids: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        result = cgutils.create_struct_proxy(signature.return_type)(context, builder)
        result.key, result.ids = arguments
        context.nrt.incref(builder, ids, arguments[1])
        return result._getvalue()

    return ChildrenType(ids)(key, ids), emit


@overload_method(KeyType, "children", strict=False)
def _children(key: Any, ids: Any) -> Callable[..., Any]:
    kinds = types.Array | types.RangeType | types.List | types.ListType | types.UniTuple
    require("ids", ids, kinds, "an array, a list or a range")
    require("an id", ids.dtype, types.Integer, "an integer")
    if isinstance(ids, types.RangeType):
        return lambda key, ids: _pair(key, ids)
    # As in Python, the ids are copied, so that they may change afterwards.
    if isinstance(ids, types.Array):
        return lambda key, ids: _pair(key, ids.copy())
    return lambda key, ids: _pair(key, np.array(list(ids)))


def _is_absent(kind: Any) -> bool:
    return kind is None or isinstance(kind, types.NoneType | types.Omitted)


def _shape(keys: Any, size: Any) -> Any:
    """The shape of the ids, followed by `size`."""
    raise NotImplementedError("only compiled code calls this")


@overload(_shape, strict=False)
def _compile_shape(keys: Any, size: Any) -> Callable[..., Any]:
    if isinstance(size, types.Integer):
        return lambda keys, size: _shape(keys, None) + (np.intp(size),)
    if not _is_absent(size):
        return lambda keys, size: _shape(keys, None) + size
    if keys == key_type:
        return lambda keys, size: ()
    if isinstance(keys.ids, types.RangeType):
        return lambda keys, size: (np.intp(len(keys._ids)),)
    return lambda keys, size: keys._ids.shape


def _possible(shape: Any) -> Any:
    """`shape`, with 1 for a negative length wherever `np.empty`'s refusal of it would be lost."""
    raise NotImplementedError("only compiled code calls this")


@overload(_possible, strict=False)
def _compile_possible(shape: Any) -> Callable[..., Any]:
    if len(shape) == 0:
        return lambda shape: shape
    return lambda shape: (
        (1 if shape[0] < 0 and not can_raise() else np.intp(shape[0]),) + _possible(shape[1:])
    )


def _emit_fill(
    context: Any, builder: Any, keys: Any, arguments: Any, data: Any, length: Any, bits: int
) -> Any:
    given, normal, a, b = arguments[:4]
    int32, word = ir.IntType(32), ir.IntType(64)
    out = builder.bitcast(data, cgutils.voidptr_t), length, int32(bits // 8)
    rest = builder.zext(normal, int32), a, b, *out
    if keys == key_type:
        return call(builder, "fill", int32, cgutils.alloca_once_value(builder, given), *rest)
    children = cgutils.create_struct_proxy(keys)(context, builder, given)
    key, element = cgutils.alloca_once_value(builder, children.key), keys.ids.dtype
    if isinstance(keys.ids, types.RangeType):
        ids = context.make_helper(builder, keys.ids, children.ids)
        first, step = (
            context.cast(builder, x, element, types.int64) for x in (ids.start, ids.step)
        )
        count = context.compile_internal(
            builder, lambda ids: len(ids), types.intp(keys.ids), [children.ids]
        )
        described = cgutils.voidptr_t(None), int32(0), first, step, count
    else:
        ids = context.make_array(keys.ids)(context, builder, children.ids)
        width = int32(element.bitwidth // (-8 if element.signed else 8))
        first = builder.bitcast(ids.data, cgutils.voidptr_t)
        described = first, width, word(0), word(0), ids.nitems
    return call(builder, "fill_children", int32, key, *rest, *described)


@intrinsic
def _fill(typing: Any, keys: Any, normal: Any, a: Any, b: Any, out: Any) -> Any:
    """Fills a contiguous array, and gives the status."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array, bits = context.make_array(out)(context, builder, arguments[4]), out.dtype.bitwidth
        return _emit_fill(context, builder, keys, arguments, array.data, array.nitems, bits)

    return types.int32(keys, types.boolean, types.float64, types.float64, out), emit


@intrinsic
def _one(typing: Any, key: Any, normal: Any, a: Any, b: Any, like: Any) -> Any:
    """The status and one value of the type of `like`, with no array to allocate."""
    returns = types.Tuple([types.int32, like])

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value, one = cgutils.alloca_once_value(builder, arguments[4]), cgutils.intp_t(1)
        status = _emit_fill(context, builder, key, arguments, value, one, like.bitwidth)
        return context.make_tuple(builder, returns, [status, builder.load(value)])

    return returns(key, types.boolean, types.float64, types.float64, like), emit


@register_jitable
def _failed(status: int, normal: bool, a: float, b: float) -> bool:
    """Raises for a bad `Status` of `src/compiled.rs`, or else tells whether it is one."""
    if status == 0 or not can_raise():
        return status != 0
    if status == 1 and normal:
        raise Refused("scale < 0: it is {}", b)
    if status == 1:
        raise Refused("high - low < 0: low is {} and high is {}", a, b)
    if status == 2:
        if np.isfinite(float(b) - float(a)):
            raise TooWide(
                "high - low range exceeds valid bounds of float32: low is {} and high is {}", a, b
            )
        raise TooWide("high - low range exceeds valid bounds: low is {} and high is {}", a, b)
    if status == 3:
        raise ValueError("size asks for more values from one key than its 2**30")
    if status == 6:
        raise Refused("samples could overflow float32 with loc = {} and scale = {}", a, b)
    if np.isinf(np.float32(a)) and np.isfinite(a):
        raise Refused("loc is {}, which float32 rounds to infinity", a)
    raise Refused("scale is {}, which float32 rounds to infinity", b)


@register_jitable
def _fill_through_copy(keys: Any, normal: bool, a: float, b: float, out: Any) -> None:
    """Python refuses a strided or misaligned `out`, but in `prange` an exception can be lost."""
    values = np.empty(out.shape, out.dtype)
    if _failed(_fill(keys, normal, a, b, values), normal, a, b):
        values.fill(np.nan)
    out[...] = values


def _draw(keys: Any, normal: bool, a: Any, b: Any, size: Any, dtype: Any, out: Any) -> Any:
    """Stands for `normal` or `uniform` in compiled code."""
    raise NotImplementedError("only compiled code calls this")


@overload(_draw)
def _compile_draw(keys: Any, normal: Any, a: Any, b: Any, size: Any, dtype: Any, out: Any) -> Any:
    for parameter in a, b:
        require("a parameter", parameter, types.Integer | types.Float, "a real number")
    # As in Python, `out` must have the type that `dtype` says.
    is_double = _is_absent(dtype) or getattr(dtype, "typing_key", None) is float
    element = types.float64 if is_double else parse_dtype(dtype)
    if element not in (types.float32, types.float64):
        raise TypingError(f"in compiled code dtype must be float32 or float64, but is {dtype}")
    scalar, sized = np.float32 if element == types.float32 else np.float64, not _is_absent(size)

    def one(keys: Any, normal: Any, a: Any, b: Any, size: Any, dtype: Any, out: Any) -> Any:
        status, value = _one(keys, normal, a, b, scalar(0))
        return scalar(np.nan) if _failed(status, normal, a, b) else value

    def many(keys: Any, normal: Any, a: Any, b: Any, size: Any, dtype: Any, out: Any) -> Any:
        shape = _shape(keys, size)
        result = np.empty(_possible(shape), scalar)
        if result.shape != shape or _failed(_fill(keys, normal, a, b, result), normal, a, b):
            result.fill(np.nan)
        return result

    def into(keys: Any, normal: Any, a: Any, b: Any, size: Any, dtype: Any, out: Any) -> Any:
        shape = _shape(keys, size)
        if not _begins_with(out.shape, shape) or sized and len(shape) != out.ndim:
            if can_raise():
                raise Refused("out has shape {}, but the ids and size give {}", out.shape, shape)
            out.fill(np.nan)
            return out
        status = _fill(keys, normal, a, b, out) if out.flags.c_contiguous else _BAD_OUT
        if status == _BAD_OUT:
            _fill_through_copy(keys, normal, a, b, out)
        elif _failed(status, normal, a, b):
            out.fill(np.nan)
        return out

    if _is_absent(out):
        return one if keys == key_type and not sized else many
    require("out", out, types.Array, "an array")
    if out.dtype != element or not out.mutable:
        raise TypingError(f"out must be a writable array of {element}, but is {out}")
    return into


def _begins_with(shape: Any, start: Any) -> Any:
    raise NotImplementedError("only compiled code calls this")


@overload(_begins_with, strict=False)
def _compile_begins_with(shape: Any, start: Any) -> Callable[..., Any]:
    rank = len(start)
    return lambda shape, start: shape[:rank] == start


@overload_method(KeyType, "normal")
@overload_method(ChildrenType, "normal")
def _normal(
    keys: Any,
    loc: Any = 0.0,
    scale: Any = 1.0,
    size: Any = None,
    dtype: Any = None,
    out: Any = None,
) -> Callable[..., Any]:
    def normal(
        keys: Any,
        loc: Any = 0.0,
        scale: Any = 1.0,
        size: Any = None,
        dtype: Any = None,
        out: Any = None,
    ) -> Any:
        return _draw(keys, True, loc, scale, size, dtype, out)

    return normal


@overload_method(KeyType, "uniform")
@overload_method(ChildrenType, "uniform")
def _uniform(
    keys: Any, low: Any = 0.0, high: Any = 1.0, size: Any = None, dtype: Any = None, out: Any = None
) -> Callable[..., Any]:
    def uniform(
        keys: Any,
        low: Any = 0.0,
        high: Any = 1.0,
        size: Any = None,
        dtype: Any = None,
        out: Any = None,
    ) -> Any:
        return _draw(keys, False, low, high, size, dtype, out)

    return uniform


@register_rewrite("after-inference")
class _ResultIsOut(Rewrite):
    """Turns `row = key.normal(out=x)` into the call and `row = x`.

    With `parallel=True`, Numba drops writes to an array that it takes for a new one which nothing
    reads, and a method has no other way to tell it of an alias.
    """

    def match(self, function: Any, block: Any, kinds: Any, signatures: Any) -> bool:
        self.function, self.block, self.kinds = function, block, kinds
        return any(self._out_of(statement) is not None for statement in block.body)

    def _out_of(self, statement: Any) -> Any:
        call = getattr(statement, "value", None)
        if not isinstance(statement, Assign) or not isinstance(call, Expr) or call.op != "call":
            return None
        owner = getattr(self.kinds[call.func.name], "this", None)
        if not isinstance(owner, KeyType | ChildrenType) or "$drawn" in statement.target.name:
            return None
        out = call.args[4] if len(call.args) == 5 else dict(call.kws).get("out")
        return out if out is not None and isinstance(self.kinds[out.name], types.Array) else None

    def apply(self) -> Any:
        statements, self.block.body = self.block.body, []
        for statement in statements:
            self.block.append(statement)
            if (out := self._out_of(statement)) is not None:
                self.block.append(Assign(out, statement.target, statement.loc))
                statement.target = Var(self.block.scope, mk_unique_var("$drawn"), statement.loc)
                self.kinds[statement.target.name] = self.kinds[out.name]
        self.function._definitions = build_definitions(self.function.blocks)
        return self.block
