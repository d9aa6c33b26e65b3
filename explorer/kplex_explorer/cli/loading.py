"""Brings in the engine and a graph, under a progress line."""

import contextlib
import gc
import os
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING

from kplex.text import printable
from kplex_explorer.cli.existence import require_existing
from kplex_explorer.cli.status import Status, watched_status
from kplex_explorer.inputs.sources import Source

if TYPE_CHECKING:
    from kplex.graph import Graph

_BAR_WIDTH = 20


@contextlib.contextmanager
def engine_running(*sources: Source) -> Iterator[Status]:
    """Surrounds all use of the kernels. A source that names nothing is refused first."""
    for source in sources:
        require_existing(source)
    with watched_status() as status:
        if "numba" not in sys.modules:
            _import_engine_quickly()
        from kplex.jit import watch_compiling

        with watch_compiling(status.set_compiling):
            yield status


def _import_engine_quickly() -> None:
    # Nothing here calls BLAS, whose threads are slow to start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # numba's many objects live for ever. Collecting among them, now or at exit, only takes time.
    gc.disable()
    # numba would import numpy.ma at its first call, inside the time measured for reading.
    import numpy.ma  # noqa: F401

    import kplex.reading.read
    import kplex.solve  # noqa: F401

    gc.freeze()
    gc.enable()


def progress_bar(fraction: float | None) -> str:
    """Goes before the words of a status. It is empty if the fraction is not known."""
    if fraction is None:
        return ""
    bar = ("█" * round(fraction * _BAR_WIDTH)).ljust(_BAR_WIDTH, "░")
    return f"{bar} {fraction:4.0%} "


def load(source: Source, status: Status, data: bytes | None = None) -> "Graph":
    name = printable(os.path.basename(source.name))

    def show(fraction: float) -> None:
        status.show(f"{progress_bar(fraction)}reading {name}")

    show(0.0)
    return source.load(show, data)


def load_with_notes(source: Source, status: Status) -> "Graph":
    """Each liberty that the reader took with a user's file goes to standard error."""
    graph = load(source, status)
    for liberty in () if source.is_plain_sample else graph.notes:
        status.note(f"{graph.name}: {liberty}")
    return graph
