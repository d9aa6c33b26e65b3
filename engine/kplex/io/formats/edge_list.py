"""Edge lists and edge tables: one edge to a row."""

import contextlib
import re
from collections.abc import Sequence

import numpy as np

from kplex.compiler.arrays import Int32s
from kplex.graph import Graph, NumberLabels
from kplex.io.build import WEIGHTS_IGNORED, build_bipartite, build_graph
from kplex.io.document import DocumentLine, whole, wholes
from kplex.io.formats.neighbour_lists import read_nominations
from kplex.io.tables.cells import TableRow, TextTable, is_marked, number
from kplex.io.tables.count_line import (
    check_commented_count,
    commented_sizes,
    declared_alone,
    declared_in_comment,
    declared_vertices,
)
from kplex.io.tables.edge_rows import check_ties_are_evident, edge_rows, read_weights, real_ties
from kplex.io.tables.scan_labels import ScannedTies
from kplex.io.tables.scan_numbers import LARGEST_NUMBER, NumberLineShape, scan_pairs
from kplex.io.tables.suspect_labels import fill_missing_ends, note_suspect_labels
from kplex.io.tables.table_layout import TableLayout, find_layout, undecided, widest

_BIPARTITE = re.compile(rb"^% *bip\b", re.MULTILINE)
_DIRECTED = re.compile(rb"^(?:% *asym\b|# *Directed graph)", re.MULTILINE)
_UNDIRECTED = re.compile(rb"^(?:% *sym\b|# *Undirected graph)", re.MULTILINE)


class _NotNumeric(Exception):
    """A row needs the general reader."""


def read_edge_list(table: TextTable) -> Graph:
    document, layout = table.document, find_layout(table)
    if not layout.ends:
        raise undecided(document, layout)
    if len(layout.ends) > 2:
        return read_nominations(table, layout)
    first = layout.body[0]
    _note_columns(table, layout)
    names, tails, heads = _pairs(table, layout)
    weights = read_weights(table, layout, len(tails))
    whole_rows = None
    if names:
        names, tails, heads, whole_rows = fill_missing_ends(document, names, tails, heads)
        if all(map(_is_canonical, names)):
            numbers = np.array(list(map(int, names)), np.int32)
            names, tails, heads = None, numbers[tails], numbers[heads]
    if names:
        note_suspect_labels(document, names)
    if document.header is None and not layout.header and len(tails) > 1:
        _note_lone_first_edge(table, first, tails, heads)
    preamble = document.data[: first.line.start]
    guessing = document.header is not False
    if guessing:
        check_commented_count(document, preamble, len(tails))
    left_count, right_count = commented_sizes(document, preamble)
    if _BIPARTITE.search(preamble):
        left, (tails,) = _number(names, range(1, left_count + 1), tails)
        right, (heads,) = _number(names, range(1, right_count + 1), heads)
        return build_bipartite(document, left, right, tails, heads, weights=weights)
    declared, rows = range(1, left_count + 1), slice(None)
    if table.counts:
        declared = declared_alone(document, table.counts, tails, heads, names)
    elif commented := declared_in_comment(document, preamble, tails, heads):
        declared = commented
    elif guessing and not layout.header and len(counts := wholes(first.cells)) == 2:
        vertices = declared_vertices(document, first.line, counts, tails[1:], heads[1:], names)
        if vertices is not None:
            declared, rows = vertices, slice(1, None)
    labels, (tails, heads) = _number(names, declared, tails[rows], heads[rows])
    kept = None if whole_rows is None else whole_rows[rows]
    if weights is None:
        check_ties_are_evident(document, layout, len(labels), tails, heads)
    else:
        weights = weights[rows]
        ties = real_ties(document, len(labels), tails, heads, weights)
        kept = ties if kept is None else kept & ties
    if kept is not None and not kept.all():
        tails, heads = tails[kept], heads[kept]
        weights = None if weights is None else weights[kept]
    directed = _is_directed(preamble)
    return build_graph(document, labels, tails, heads, weights=weights, directed=directed)


def _is_directed(preamble: bytes) -> bool | None:
    if _DIRECTED.search(preamble):
        return True
    return False if _UNDIRECTED.search(preamble) else None


def _note_columns(table: TextTable, layout: TableLayout) -> None:
    last = layout.body[-1]
    tail, head = layout.ends
    values = [cell for at, cell in enumerate(last.cells) if at not in layout.ends]
    if any(values) or last.line.text.rstrip().endswith("}"):
        table.document.note(WEIGHTS_IGNORED)
    if values and not table.document.columns:
        table.document.note(f"Columns {tail + 1} and {head + 1} were taken for the edges' ends.")


def _note_lone_first_edge(table: TextTable, first: TableRow, tails: Int32s, heads: Int32s) -> None:
    """Words that never recur may be a header after all. So may pandas' `0,1`, if 0 never does."""
    ends = first.cells[:2]
    if ends == ["0", "1"] and table.separator == ",":
        lone = min(tails[1:].min(), heads[1:].min()) > 0
    else:
        # Text labels are numbered as they come.
        worded = all(number(cell) is None for cell in ends)
        lone = worded and min(tails[1:].min(), heads[1:].min()) > 1 >= max(tails[0], heads[0])
    if lone:
        doubt = "if it is a header, use --header"
        table.document.note(f"Line {first.line.number} was read as an edge; {doubt}.")


def _pairs(table: TextTable, layout: TableLayout) -> tuple[list[str] | None, Int32s, Int32s]:
    """Labels and positions among them; or None and the labels themselves, if all are numbers."""
    with contextlib.suppress(_NotNumeric):
        return None, *_numeric_pairs(table, layout)
    return _named_pairs(table, layout)


def _numeric_pairs(table: TextTable, layout: TableLayout) -> tuple[Int32s, Int32s]:
    first = layout.body[0]
    if layout.ends != (0, 1) or not all(map(_is_canonical, first.cells[:2])):
        raise _NotNumeric
    shape = NumberLineShape(
        max(2, len(widest(layout.header, layout.body))), separator=ord(table.separator)
    )

    def read_odd(line: DocumentLine) -> tuple[int, int] | None:
        if line.start == first.line.start and len(first.cells) == 2:
            return int(first.cells[0]), int(first.cells[1])
        if line.text.strip() and not is_marked(line.text):
            raise _NotNumeric
        return None

    return scan_pairs(table.document, first.line.start, shape, read_odd)


def _is_canonical(label: str) -> bool:
    """Whether a label comes back unchanged from being stored as a number."""
    value = whole(label)
    return value is not None and value <= LARGEST_NUMBER and label == str(value)


def _named_pairs(table: TextTable, layout: TableLayout) -> tuple[list[str], Int32s, Int32s]:
    """An end that is left empty has the label ""."""
    tail, head = layout.ends
    listing = ScannedTies()
    index, tails, heads = listing.index, listing.tails, listing.heads
    for _, cells in edge_rows(table, layout, listing):
        tails.append(index.setdefault(cells[tail], len(index)))
        heads.append(index.setdefault(cells[head], len(index)))
    if not tails:
        raise table.document.error("the table is empty below its header", "Add a row for each edge")
    return list(index), np.asarray(tails), np.asarray(heads)


def _number(
    names: list[str] | None, declared: range, *ends: Int32s
) -> tuple[Sequence[str], list[Int32s]]:
    """Labels, and the ends as positions: among the declared vertices, else those that occur."""
    largest = max(int(side.max()) for side in ends)
    if names is None and largest in declared and min(int(s.min()) for s in ends) in declared:
        return NumberLabels(declared), [s - declared.start if declared.start else s for s in ends]
    if largest < 8 * len(ends[0]) + 1024:
        occurs = np.zeros(largest + 1, np.bool_)
        for side in ends:
            occurs[side] = True
        used = np.flatnonzero(occurs)
        position = np.cumsum(occurs, dtype=np.int32) - 1
        renumbered = [side if len(used) > largest else position[side] for side in ends]
    else:
        ordered = np.sort(np.concatenate(ends))
        used = ordered[np.append(True, ordered[1:] != ordered[:-1])].astype(np.int64)
        renumbered = [used.searchsorted(side).astype(np.int32) for side in ends]
    return NumberLabels(used) if names is None else [names[i] for i in used], renumbered
