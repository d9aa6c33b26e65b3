"""The operations of `intrinsics.py` and `trace.py`, as machine code."""

from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from kplex.compiler import bitsets, intrinsics, machine_bitsets, trace
from kplex.compiler.trace import CAPACITY, COUNT, EVENT_WIDTH


def _pointer(typing: Any, array: Any, start: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.gep(context.make_array(array)(context, builder, args[0]).data, [args[1]])

    return types.CPointer(array.dtype)(array, types.int64), emit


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


def _either(typing: Any, condition: Any, if_true: Any, if_false: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        chosen = builder.select(*args)
        chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
        return chosen

    return types.int64(types.boolean, types.int64, types.int64), emit


def _count_bits(typing: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.ctpop(args[0])

    return types.int64(types.uint64), emit


def _element(typing: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(array)(context, builder, args[0]).data
        value = builder.load(builder.gep(data, [args[1]]))
        return context.cast(builder, value, array.dtype, types.int64)

    return types.int64(array, types.int64), emit


def _note(typing: Any, trace: Any, event: Any) -> Any:
    # Emitted in place: as a function, it would be compiled anew for each kind of event.
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        rows, number = builder.extract_value(args[0], 1), context.get_value_type(types.int64)
        with builder.if_then(builder.extract_value(args[0], 0), likely=False):
            count_slot, capacity_slot = (builder.gep(rows, [number(i)]) for i in (COUNT, CAPACITY))
            count = builder.add(builder.load(count_slot), number(1))
            builder.store(count, count_slot)
            with builder.if_then(builder.icmp_signed("<=", count, builder.load(capacity_slot))):
                row = builder.gep(rows, [builder.mul(count, number(EVENT_WIDTH))])
                for i, kind in enumerate(event):
                    field = context.cast(
                        builder, builder.extract_value(args[1], i), kind, types.int64
                    )
                    builder.store(field, builder.gep(row, [number(i)]))
        return context.get_dummy_value()

    return types.none(trace, event), emit


COMPILED_VERSIONS: dict[object, Any] = {
    bitsets.rows_at: machine_bitsets.rows_at,
    intrinsics.pointer: intrinsic(_pointer),
    intrinsics.count_bits: intrinsic(_count_bits),
    intrinsics.element: intrinsic(_element),
    intrinsics.prefetch: intrinsic(_prefetch),
    intrinsics.either: intrinsic(_either),
    trace.note: intrinsic(_note),
}
"""For each operation's Python function, what takes its place in machine code."""
