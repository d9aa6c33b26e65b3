"""Pajek networks and projects."""

import itertools
import re
from array import array
from collections.abc import Iterator, Sequence

import numpy as np

from kplex.graph import Graph
from kplex.io.build import WEIGHTS_IGNORED, Tie, build_graph, numbered_labels
from kplex.io.document import FETCH_AGAIN, Document, DocumentLine, wholes
from kplex.io.tables.cells import number
from kplex.io.vertex_names import distinct_labels
from kplex.io.weights import check_sole_weight

_VERTEX = re.compile(r'\s*(\S+)(?:\s+(?:"(.*?)"(?=\s)|(\S+)))?')
_EDGE_SECTIONS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
# The other objects of a project have a *Vertices line of their own.
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")


def read_pajek(document: Document) -> Graph:
    """Read the file's one network, from its sections of vertices, edges, arcs and matrices."""
    sizes: list[int] = []
    names: dict[int, str] = {}
    ends, weights, one_way = array("i"), array("d"), array("b")
    seen: set[str] = set()
    valued = False
    for heading, kind, lines in _network_sections(document):
        if kind == "vertices":
            if sizes:
                cause, remedy = "a second network starts here", "Keep one network to a file"
                raise document.error(cause, remedy, heading.number)
            sizes = _sizes(document, heading)
            names = _names(document, lines, sizes[0])
        elif kind in _EDGE_SECTIONS and sizes:
            if kind == "matrix":
                ties = _matrix_ties(document, heading, lines, sizes)
            else:
                ties = (_lists if kind.endswith("list") else _pairs)(document, lines, sizes[0])
            for tail, head, value in ties:
                ends.extend((tail, head))
                valued |= value is not None
                weights.append(1 if value is None else value)
            added = len(weights) - len(one_way)
            directed = kind.startswith("arcs") or (kind == "matrix" and len(sizes) == 1)
            one_way.extend(itertools.repeat(directed, added))
            seen.add(kind if added else "empty")
        elif kind not in ("network", "description"):
            raise document.unexpected(heading, "*Vertices, and then *Edges or *Arcs")
    if not seen:
        raise document.error("the file has no *Edges or *Arcs section", FETCH_AGAIN)
    if valued:
        check_sole_weight(document)
    square = seen - {"empty"} == {"matrix"} and len(sizes) == 1
    return build_graph(
        document,
        _labels(document, names, sizes[0]),
        ends[::2],
        ends[1::2],
        weights=weights if valued else None,
        directed=None if square else np.asarray(one_way, np.bool_),
        listed_twice=square,
    )


def _network_sections(
    document: Document,
) -> Iterator[tuple[DocumentLine, str, Iterator[DocumentLine]]]:
    """The sections of the network, without those of a project's partitions and vectors."""
    skipping, previous = False, ""
    for heading, kind, lines in _sections(document):
        starts_network = kind == "network" or kind == previous == "vertices"
        skipping, previous = kind in _OTHER_OBJECTS or (skipping and not starts_network), kind
        if skipping:
            document.note("Partitions, vectors and the like were ignored.")
        else:
            yield heading, kind, lines


def _sections(document: Document) -> Iterator[tuple[DocumentLine, str, Iterator[DocumentLine]]]:
    """Each `*Heading` line, its first word in lower case, and the lines below it."""
    latest = 0

    def section(line: DocumentLine) -> int:
        nonlocal latest
        latest += line.text.lstrip().startswith("*")
        return latest

    for _, lines in itertools.groupby(document.content_lines("%#"), section):
        heading = next(lines)
        kind = re.match(r"\s*\*([a-z]+)", heading.text.lower())
        yield heading, kind[1] if kind else "", lines  # noqa: B031


def _sizes(document: Document, heading: DocumentLine) -> list[int]:
    """The number of vertices and, in a two-mode network, how many are on the first side."""
    sizes = wholes(heading.text.split()[1:3])
    if not sizes or sizes[-1] > sizes[0]:
        raise document.unexpected(heading, 'a count, as in "*Vertices 34"')
    document.check_size(sizes[0], 0, heading.number)
    return sizes


def _names(document: Document, lines: Iterator[DocumentLine], n: int) -> dict[int, str]:
    """The labels in a section of vertices, by position."""
    names: dict[int, str] = {}
    for line in lines:
        vertex = _VERTEX.match(line.text)
        assert vertex  # The line is not blank.
        index = document.vertex_index(vertex[1], n, line)
        if index in names:
            raise document.unexpected(line, "a vertex not listed before, or *Edges")
        names[index] = vertex[2] or vertex[3] or vertex[1]
    return names


def _labels(document: Document, names: dict[int, str], n: int) -> Sequence[str]:
    """The vertices' names, or their numbers where they have none."""
    if names:
        by_number = {str(index + 1): name for index, name in names.items() if name}
        return distinct_labels(document, list(numbered_labels(n)), {"label": by_number})
    return numbered_labels(n)


def _pairs(document: Document, lines: Iterator[DocumentLine], n: int) -> Iterator[Tie]:
    """The ties of an `*Edges` or `*Arcs` section: one to a line."""
    for line in lines:
        fields, value = line.text.split(), None
        if len(fields) < 2:
            raise document.unexpected(line, "two vertex numbers")
        if len(fields) > 2:
            document.note(WEIGHTS_IGNORED)
            # The value may be left out before a drawing parameter, such as "c Blue".
            if document.wants_weights and not (fields[2].isalpha() and len(fields) > 3):
                value = number(fields[2]) or document.weight_value(fields[2], line.number)
        tail = document.vertex_index(fields[0], n, line)
        yield tail, document.vertex_index(fields[1], n, line), value


def _lists(document: Document, lines: Iterator[DocumentLine], n: int) -> Iterator[Tie]:
    """The ties of an `*Edgeslist` or `*Arcslist` section: a vertex, then its neighbours."""
    for line in lines:
        if "-" in line.text:
            document.note("Minus signs before the vertices in lists were ignored.")
        fields = (field.removeprefix("-") for field in line.text.split())
        tail, *heads = (document.vertex_index(field, n, line) for field in fields)
        yield from ((tail, head, None) for head in heads)


def _matrix_ties(
    document: Document, heading: DocumentLine, lines: Iterator[DocumentLine], sizes: list[int]
) -> Iterator[Tie]:
    """The ties of a `*Matrix` section: its cells other than 0."""
    rows, first_column = sizes[-1], sizes[1] if len(sizes) > 1 else 0
    width = sizes[0] - first_column
    values = []
    for line in lines:
        document.report_parsed(line.start)
        row = [number(field) for field in line.text.split()]
        if None in row:
            raise document.unexpected(line, "only numbers in a matrix row")
        values += row
    if len(values) != rows * width:
        cause = f"the matrix needs {rows * width:,} values, but has {len(values):,}"
        raise document.error(cause, FETCH_AGAIN, heading.number)
    if not set(values) <= {0, 1}:
        document.note(WEIGHTS_IGNORED)
    for slot in itertools.compress(itertools.count(), values):
        yield slot // width, first_column + slot % width, values[slot]
