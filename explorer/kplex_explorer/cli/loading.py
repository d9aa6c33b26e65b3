"""Imports the engine and reads a command's graph, while a progress line is shown."""

import contextlib
import difflib
import gc
import importlib
import os
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING

from kplex.compiler import activity
from kplex.errors import InputError
from kplex.io.document import LEAVE_OUT_WEIGHTS, MAX_BYTES
from kplex.io.notes import may_change_answer
from kplex.text import printable
from kplex_explorer.cli.progress_line import ProgressLine, open_progress_line
from kplex_explorer.inputs.published import all_published
from kplex_explorer.inputs.samples import all_samples
from kplex_explorer.inputs.sources import GraphSource, require_fetched

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex.io.edge_weights import EdgeWeights


_BAR_WIDTH = 20


def require_existing(source: GraphSource) -> None:
    """Raise `InputError` unless the source can be read. Imports nothing slow."""
    name = source.name
    if name == "-" and (sys.stdin is None or sys.stdin.isatty()):
        raise InputError("- reads a graph from standard input, but nothing is piped in")
    if name == "-" or source.sample:
        return
    if os.path.isdir(name):
        raise InputError(f"{name} is a folder. Name a graph file inside it.")
    if not os.path.exists(name):
        require_fetched(source)
        known = {each.name: f"the sample {each.name}" for each in all_samples()}
        known |= {each.name: f"{each.name}, from `kplex get`" for each in all_published()}
        near = difflib.get_close_matches(name, known, n=1)
        advice = f"Did you mean {known[near[0]]}?" if near else "See `kplex samples`."
        raise InputError(f"no such file or sample: {name!r}. {advice}")
    if not os.access(name, os.R_OK):
        raise InputError(f"cannot read {name}: permission denied")


@contextlib.contextmanager
def using_engine(*sources: GraphSource) -> Iterator[ProgressLine]:
    """Import the engine and yield a progress line, for a block that calls kernels.

    Any of `sources` that names nothing is refused first.
    """
    for source in sources:
        require_existing(source)
    with open_progress_line() as status:
        if "kplex.solve" not in sys.modules:
            # Modules live for ever. Collecting among them, now or at exit, only takes time.
            with activity.collector_paused():
                importlib.import_module("kplex.solve")
                gc.freeze()
        with activity.watch_compiling(status.set_compiling):
            yield status


def prepare_engine() -> None:
    """Set up this process for a quick start of numpy and, if it is needed, numba."""
    # Nothing here calls BLAS, whose threads are slow to start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    activity.freezes_numba = True


def progress_bar(fraction: float | None) -> str:
    """A bar and a percentage for the progress line, or "" if the fraction is not known."""
    if fraction is None:
        return ""
    bar = ("█" * round(fraction * _BAR_WIDTH)).ljust(_BAR_WIDTH, "░")
    return f"{bar} {fraction:4.0%} "


def load(source: GraphSource, status: ProgressLine, data: bytes | None = None) -> "Graph":
    """Read the graph, showing how far it has got. `data` replaces the file's contents."""
    name = printable(os.path.basename(source.name))

    def show(fraction: float) -> None:
        status.show(f"{progress_bar(fraction)}reading {name}")

    show(0.0)
    return source.load(show, data)


def piped_bytes(source: GraphSource) -> bytes | None:
    """A pipe's contents, kept so that they can be read twice. None for a file."""
    if source.is_file:
        return None
    if source.name == "-":
        return sys.stdin.buffer.read(MAX_BYTES + 1)
    with open(source.name, "rb") as pipe:
        return pipe.read(MAX_BYTES + 1)


def load_with_notes(
    source: GraphSource, status: ProgressLine, data: bytes | None = None
) -> "Graph":
    """Read the graph, and print to standard error the notes that may change the answer."""
    graph = load(source, status, data)
    for note in _notes_to_print(source, graph):
        status.note(f"{graph.name}: {note}")
    return graph


def _notes_to_print(source: GraphSource, graph: "Graph") -> list[str]:
    return [] if source.is_plain_sample else list(filter(may_change_answer, graph.notes))


def load_with_weights(
    source: GraphSource, status: ProgressLine
) -> "tuple[Graph, EdgeWeights | None]":
    """Read the graph as `load_with_notes` does, and then its weights, if it has any."""
    from kplex.io.build import WEIGHTS_IGNORED
    from kplex.io.edge_weights import edge_weights

    data = piped_bytes(source)
    graph = load(source, status, data)
    for note in _notes_to_print(source, graph):
        # The weights are about to be written, so "ignored" would mislead.
        said = "The search does not use the edges' weights." if note == WEIGHTS_IGNORED else note
        status.note(f"{graph.name}: {said}")
    try:
        return graph, edge_weights(graph, lambda: load(source, status, data))
    except InputError as error:
        if WEIGHTS_IGNORED in graph.notes:
            # That advice is for one who asked for weights.
            is_unfound = LEAVE_OUT_WEIGHTS in str(error)
            cause = "No value on the edges is a number throughout." if is_unfound else error
            status.note(f"the GraphML will have no weights. {cause}")
        return graph, None
