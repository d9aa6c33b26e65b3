"""Lets a kernel say what it does. The search passes a constant False, so there this vanishes."""

from collections.abc import Callable
from typing import Any

from numba.core import types
from numba.extending import intrinsic

from kplex.compiler.intrinsics import Ints
from kplex.kernel.codes import EVENT_WIDTH

# The trace's first row is its header. COUNT goes on rising when CAPACITY is used up.
COUNT, CAPACITY = range(2)

Trace = tuple[bool, Ints]
"""Whether to trace, and the rows to write."""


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


note: Callable[[Trace, tuple[int, ...]], None] = intrinsic(_note)
"""`note(trace, (event, vertex, *numbers))` appends a row, if tracing is on."""
