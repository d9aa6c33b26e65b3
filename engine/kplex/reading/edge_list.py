"""Edge lists and edge tables: one edge to a row."""

import contextlib
import re
from array import array
from collections.abc import Sequence

import numpy as np

from kplex.arrays import Int32s
from kplex.graph import Graph, NumberLabels
from kplex.reading.build import WEIGHTS_IGNORED, build_bipartite, build_graph
from kplex.reading.cells import BLANKS, Row, Table, is_marked
from kplex.reading.count_line import check_commented_count, commented_sizes, declared_vertices
from kplex.reading.document import Line, quoted, whole, wholes
from kplex.reading.layout import CHOOSE_COLUMNS, Layout, find_layout
from kplex.reading.scan import LARGEST_NUMBER, Shape, scan_pairs
from kplex.reading.suspects import note_suspect_labels

_BIPARTITE = re.compile(rb"^% *bip\b", re.MULTILINE)
_DIRECTED = re.compile(rb"^(?:% *asym\b|# *Directed graph)", re.MULTILINE)


class _NotNumeric(Exception):
    """A row needs the general reader."""


def read_edge_list(table: Table, *, headed: bool = True) -> Graph:
    """With `headed` false, every row is an edge."""
    document = table.document
    layout = find_layout(table, headed=headed)
    first = layout.body[0]
    _note_columns(table, layout)
    names, tails, heads = _pairs(table, layout)
    if names:
        note_suspect_labels(document, names)
        if headed and not (layout.header or wholes(first.cells[:2])):
            _note_lone_first_edge(table, first, tails, heads)
    preamble = document.data[: first.line.start]
    if headed:
        check_commented_count(document, preamble, len(tails))
    left_count, right_count = commented_sizes(document, preamble)
    if _BIPARTITE.search(preamble):
        left, (tails,) = _number(names, range(1, left_count + 1), tails)
        right, (heads,) = _number(names, range(1, right_count + 1), heads)
        return build_bipartite(document, left, right, tails, heads)
    declared = range(1, left_count + 1)
    may_be_counts = headed and not layout.header and len(first.cells) == 2
    if may_be_counts and (counts := wholes(first.cells)):
        numbers = declared_vertices(document, first.line, counts, tails[1:], heads[1:], names)
        if numbers is not None:
            tails, heads, declared = tails[1:], heads[1:], numbers
    labels, (tails, heads) = _number(names, declared, tails, heads)
    return build_graph(document, labels, tails, heads, directed=bool(_DIRECTED.search(preamble)))


def _note_columns(table: Table, layout: Layout) -> None:
    last = layout.body[-1]
    tail, head = layout.ends
    if sum(map(bool, last.cells)) > 2 or last.line.text.rstrip().endswith("}"):
        table.document.note(WEIGHTS_IGNORED)
    if len(last.cells) > 2 and not table.document.columns:
        table.document.note(f"Columns {tail + 1} and {head + 1} were taken for the edges' ends.")


def _note_lone_first_edge(table: Table, first: Row, tails: Int32s, heads: Int32s) -> None:
    """Vertices 0 and 1 are the first row's. If they never recur, it may be a header after all."""
    if len(tails) > 1 and min(tails[1:].min(), heads[1:].min()) > 1:
        doubt = f"if it is a header, {CHOOSE_COLUMNS}"
        table.document.note(f"Line {first.line.number} was read as an edge; {doubt}.")


def _pairs(table: Table, layout: Layout) -> tuple[list[str] | None, Int32s, Int32s]:
    """Labels and positions among them; or None and the labels themselves, if all are numbers."""
    with contextlib.suppress(_NotNumeric):
        return None, *_numeric_pairs(table, layout)
    names, tails, heads = _named_pairs(table, layout)
    if not all(map(_is_canonical, names)):
        return names, tails, heads
    numbers = np.array(list(map(int, names)), np.int32)
    return None, numbers[tails], numbers[heads]


def _numeric_pairs(table: Table, layout: Layout) -> tuple[Int32s, Int32s]:
    first = layout.body[0]
    if layout.ends != (0, 1) or not all(map(_is_canonical, first.cells[:2])):
        raise _NotNumeric
    shape = Shape(max(2, len(_widest(layout))), separator=ord(table.separator))

    def read_odd(line: Line) -> tuple[int, int] | None:
        if line.start == first.line.start and len(first.cells) == 2:
            return int(first.cells[0]), int(first.cells[1])
        if line.text.strip() and not is_marked(line.text):
            raise _NotNumeric
        return None

    return scan_pairs(table.document, first.line.start, shape, read_odd)


def _is_canonical(label: str) -> bool:
    """Whether a label comes back unchanged from being stored as a number."""
    number = whole(label)
    return number is not None and number <= LARGEST_NUMBER and label == str(number)


def _widest(layout: Layout) -> list[str]:
    """A row of the width that all must have. A line of counts may be narrower than the edges."""
    first = layout.body[0].cells
    may_be_counts = len(layout.body) > 1 and len(first) == 2 and wholes(first)
    return layout.header or (layout.body[1].cells if may_be_counts else first)


def _named_pairs(table: Table, layout: Layout) -> tuple[list[str], Int32s, Int32s]:
    document, (tail, head) = table.document, layout.ends
    spaced = table.separator == BLANKS
    # A header split at spaces may have more words than the table has columns.
    width = len(layout.body[0].cells if spaced and layout.header else _widest(layout))
    numeric = all(row.cells[0].isdigit() for row in layout.body)
    index: dict[str, int] = {}
    tails, heads = array("i"), array("i")
    for row in table.rows(layout.body[0].line.start):
        cells = row.cells
        if is_marked(row.line.text):
            if numeric or len(cells) != width:
                document.note('Lines that start with "#" or "%" were taken for comments.')
                continue
            document.note('A "#" or "%" with no space after it was taken for part of a label.')
        if cells == layout.header:
            document.note("Repeats of the header were skipped.")
            continue
        if len(cells) <= max(tail, head) or not (cells[tail] and cells[head]):
            wanted = f"a vertex in each of columns {tail + 1} and {head + 1}"
            raise document.unexpected(row.line, wanted)
        if len(cells) != width and tails:
            _check_width(table, layout, row, width)
        tails.append(index.setdefault(cells[tail], len(index)))
        heads.append(index.setdefault(cells[head], len(index)))
    if not tails:
        raise document.error("the table is empty below its header", "Add a row for each edge")
    return list(index), np.asarray(tails), np.asarray(heads)


def _check_width(table: Table, layout: Layout, row: Row, width: int) -> None:
    """Uneven rows are adjacency lists, or labels with a separator in them: not plain edges."""
    only_trailing_differ = not any(row.cells[width:]) and (
        len(row.cells) > width or (layout.header and table.separator != BLANKS)
    )
    if not (table.document.columns or only_trailing_differ):
        cause = f"{quoted(row.line.text)} has {len(row.cells)} fields, where others have {width}"
        remedy = f"Put labels that hold a separator in double quotes, or {CHOOSE_COLUMNS}"
        raise table.document.error(cause, remedy, row.line.number)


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
