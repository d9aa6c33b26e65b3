"""Lets a kernel say what it does. The search passes a constant False, so there this vanishes."""

from kplex.compiler.intrinsics import Ints

# A row holds an event's kind, its vertex and up to three numbers.
EVENT_WIDTH = 5
# The trace's first row is its header. COUNT goes on rising when CAPACITY is used up.
COUNT, CAPACITY = range(2)

Trace = tuple[bool, Ints]
"""Whether to trace, and the rows to write."""


def note(trace: Trace, event: tuple[int, ...]) -> None:
    """Append `(kind, vertex, *numbers)` as a row, if tracing is on."""
    is_on, rows = trace
    if is_on:
        rows[COUNT] += 1
        if rows[COUNT] <= rows[CAPACITY]:
            for column, field in enumerate(event):
                rows[rows[COUNT] * EVENT_WIDTH + column] = field
