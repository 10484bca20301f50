"""Whether an exception from compiled code would reach its caller.

In a parallel loop it would not: it ends that thread's share of the loop, and can then be lost.
Everywhere else it does, with the GIL or without. Numba has no call that tells the two apart, so
this asks the threading layer. Only a call that has been refused comes here.
"""

import ctypes
import functools
from collections.abc import Callable
from importlib import import_module
from typing import Any

import numba
from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ._numba import call

# The layers on which the thread that starts a loop takes a share of it. Each has a function that
# gives 0 outside a loop: OpenMP's `omp_get_level`, and oneTBB's `task::current_context`.
_IN_LOOP = {
    "omp": ("omp_get_level", ctypes.c_int),
    "tbb": ("_ZN3tbb6detail2r115current_contextEv", ctypes.c_void_p),
}


@functools.cache
def _in_loop(layer: str) -> Callable[[], int | None]:
    name, returns = _IN_LOOP[layer]
    pool = ctypes.CDLL(import_module(f"numba.np.ufunc.{layer}pool").__file__)
    return ctypes.PYFUNCTYPE(returns)((name, pool))


@ctypes.CFUNCTYPE(None, ctypes.POINTER(ctypes.c_bool))
def _is_outside_loops(answer: Any) -> None:
    """For a thread of Python's. If this fails, ctypes prints why, and the answer stays false."""
    try:
        layer = numba.threading_layer()
    except ValueError:
        # No parallel loop has run yet.
        layer = None
    answer[0] = layer not in _IN_LOOP or not _in_loop(layer)()


binding.add_symbol(
    "simd_normal_numba_is_outside_loops", ctypes.cast(_is_outside_loops, ctypes.c_void_p).value
)


@intrinsic
def can_raise(typing: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        # The threads of a layer's pool have no state in Python.
        kind, name = ir.FunctionType(cgutils.voidptr_t, []), "PyGILState_GetThisThreadState"
        state = builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [])
        answer = cgutils.alloca_once_value(builder, cgutils.false_byte)
        with builder.if_then(cgutils.is_not_null(builder, state)):
            python = context.get_python_api(builder)
            gil = python.gil_ensure()
            # A ufunc goes on to its next element while an exception is set.
            with python.err_push():
                call(builder, "is_outside_loops", ir.VoidType(), answer)
            python.gil_release(gil)
        return cgutils.is_not_null(builder, builder.load(answer))

    return types.boolean(), emit
