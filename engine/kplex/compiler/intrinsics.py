"""Operations that numba lacks: bare pointers, prefetching, and a choice without a branch."""

from collections.abc import Callable
from typing import Any, Protocol

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic
from numpy.typing import NDArray


class Ints(Protocol):
    """A pointer into an array of integers: one register, and no test for a negative index."""

    def __getitem__(self, index: int) -> int: ...
    def __setitem__(self, index: int, value: int) -> None: ...


def _pointer(typing: Any, array: Any, start: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.gep(context.make_array(array)(context, builder, args[0]).data, [args[1]])

    return types.CPointer(array.dtype)(array, types.int64), emit


pointer: Callable[[NDArray[Any], int], Ints] = intrinsic(_pointer)
"""`pointer(array, start)` points at `array[start]`."""


def _prefetch(typing: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(array)(context, builder, args[0]).data
        address = builder.bitcast(builder.gep(data, [args[1]]), cgutils.voidptr_t)
        for_writing, keep_close, is_data = map(cgutils.int32_t, (1, 3, 1))
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, for_writing, keep_close, is_data])
        return context.get_dummy_value()

    return types.none(array, types.int64), emit


prefetch: Callable[[NDArray[Any], Any], None] = intrinsic(_prefetch)
"""`prefetch(array, index)` starts to load that element. An index out of range does no harm."""


def _either(typing: Any, condition: Any, if_true: Any, if_false: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        chosen = builder.select(*args)
        chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
        return chosen

    return types.int64(types.boolean, types.int64, types.int64), emit


either: Callable[[bool, int, int], int] = intrinsic(_either)
"""`either(condition, a, b)`, for conditions too erratic for the branch predictor."""
