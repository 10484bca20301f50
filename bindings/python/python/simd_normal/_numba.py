"""Keys as values in code that Numba compiles. Numba imports this by itself, as an entry point."""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.core.imputils import lower_constant
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    as_numba_type,
    box,
    infer_getattr,
    intrinsic,
    lower_getattr,
    make_attribute_wrapper,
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


# Cached code names this class by its module.
class KeyType(types.Hashable):
    def __init__(self) -> None:
        super().__init__(name="simd_normal.Key")


key_type = KeyType()
as_numba_type.register(Key, key_type)
# Cached code finds the functions of `src/compiled.rs` by these names.
for _name, _address in _native.addresses():
    binding.add_symbol(f"simd_normal_numba_{_name}", _address)


def init() -> None:
    """The entry point. Importing this module has done all."""


class Refused(ValueError):
    """Makes a sentence of the values that compiled code raises, which cannot format them."""

    def __init__(self, template: str, *values: object) -> None:
        super().__init__(template.format(*values))


class TooWide(Refused, OverflowError):
    pass


@typeof_impl.register(Key)
def _typeof(value: Key, context: Any) -> KeyType:
    return key_type


@register_model(KeyType)
class _Model(models.StructModel):
    def __init__(self, manager: Any, kind: KeyType) -> None:
        super().__init__(manager, kind, [("parts", _PARTS)])


make_attribute_wrapper(KeyType, "parts", "_parts")


@lower_constant(KeyType)
def _constant(context: Any, builder: Any, kind: KeyType, key: Key) -> Any:
    result = cgutils.create_struct_proxy(kind)(context, builder)
    result.parts = context.get_constant_generic(builder, _PARTS, key.to_parts())
    return result._getvalue()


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


def call(builder: Any, name: str, returns: Any, *arguments: Any) -> Any:
    """Calls a function of `src/compiled.rs`, or another that has been given such a name."""
    kind = ir.FunctionType(returns, [argument.type for argument in arguments])
    function = cgutils.get_or_insert_function(builder.module, kind, f"simd_normal_numba_{name}")
    return builder.call(function, arguments)


def require(name: str, kind: Any, allowed: Any, wanted: str) -> None:
    if not isinstance(kind, allowed):
        raise TypingError(f"in compiled code {name} must be {wanted}, but is {kind}")


@intrinsic
def _derive(typing: Any, parent: Any, number: Any) -> Any:
    """The child of a key, or with None for that the key of a seed.

    Any integer is taken as its 64 bits. Numba makes a sum of `uint64` and `int64` signed, and
    loses an exception in `prange`, so a refusal would leave rows unwritten.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        result = cgutils.alloca_once(builder, context.get_value_type(key_type))
        if parent == key_type:
            key = cgutils.alloca_once_value(builder, arguments[0])
            call(builder, "child", ir.VoidType(), key, arguments[1], result)
        else:
            call(builder, "new", ir.VoidType(), arguments[1], result)
        return builder.load(result)

    return key_type(parent, types.int64 if number.signed else types.uint64), emit


@intrinsic
def _of_parts(typing: Any, parts: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        result = cgutils.create_struct_proxy(key_type)(context, builder)
        result.parts = arguments[0]
        return result._getvalue()

    return key_type(_PARTS), emit


# With `strict`, Numba would want these annotations on each lambda too.
@overload(Key, strict=False)
def _new(seed: Any) -> Callable[..., Any]:
    require("seed", seed, types.Integer, "an integer")
    return lambda seed: _derive(None, seed)


@overload_method(KeyType, "child", strict=False)
def _child(key: Any, id: Any) -> Callable[..., Any]:
    require("id", id, types.Integer, "an integer")
    return lambda key, id: _derive(key, id)


def _is_class(kind: Any) -> bool:
    return isinstance(kind, types.Function) and kind.typing_key is Key


@infer_getattr
class _ClassAttributes(AttributeTemplate):
    """`Key.from_parts`. To Numba, the class is a function."""

    key = types.Function

    def resolve_from_parts(self, owner: Any) -> Any:
        return self.context.resolve_value_type(_from_parts) if _is_class(owner) else None


@lower_getattr(types.Function, "from_parts")
def _no_value(context: Any, builder: Any, kind: Any, owner: Any) -> Any:
    return context.get_dummy_value()


@register_jitable
def _from_parts(parts: Any) -> Any:
    if len(parts) != 5:
        raise Refused("parts must be five integers, but are {}", len(parts))
    return _of_parts(
        (_part(parts[0]), _part(parts[1]), _part(parts[2]), _part(parts[3]), _part(parts[4]))
    )


@register_jitable
def _part(number: int) -> Any:
    if number < 0 or number >= 2**32 or number % 1:
        raise Refused("parts must be integers from 0 to 2**32 - 1, but one is {}", number)
    return types.uint32(number)


@overload_method(KeyType, "to_parts", strict=False)
def _to_parts(key: Any) -> Callable[..., Any]:
    return lambda key: key._parts


@overload_method(KeyType, "__hash__", strict=False)
def _hash(key: Any) -> Callable[..., Any]:
    return lambda key: hash(key._parts)


@overload(operator.eq, strict=False)
def _equal(a: Any, b: Any) -> Callable[..., Any] | None:
    return (lambda a, b: a._parts == b._parts) if a == b == key_type else None


@overload(operator.ne, strict=False)
def _unequal(a: Any, b: Any) -> Callable[..., Any] | None:
    return (lambda a, b: a._parts != b._parts) if a == b == key_type else None


@overload(isinstance, strict=False)
def _is_instance(var: Any, typs: Any) -> Callable[..., Any] | None:
    """Numba's own refuses to look at a type that is not built in."""
    if var != key_type:
        return None
    found = any(map(_is_class, typs if isinstance(typs, types.BaseTuple) else [typs]))
    return lambda var, typs: found


# It needs all of the above.
from . import _numba_draws as _numba_draws  # noqa: E402
