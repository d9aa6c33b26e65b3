"""Reads edge lists and edge tables: one edge to a row, perhaps with a weight."""

import contextlib
import io
import math
import re
import warnings
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from kplex.compiler.arrays import Int32s
from kplex.errors import AmbiguousTable, InputError
from kplex.graph import Graph, NumberLabels
from kplex.headings import names_time
from kplex.io.build import WEIGHTS_IGNORED, Mask, build_bipartite, build_graph
from kplex.io.document import Document, DocumentLine, quoted, whole, wholes
from kplex.io.formats.neighbour_lists import read_nominations
from kplex.io.tables import count_line
from kplex.io.tables.cells import (
    BLANKS,
    MISSING,
    TOTAL,
    TableRow,
    TextTable,
    is_marked,
    number,
    tie_value,
)
from kplex.io.tables.scan_labels import ScannedTies, UsualRowShape, unusual_rows
from kplex.io.tables.scan_numbers import LARGEST_NUMBER, NumberLineShape, scan_pairs
from kplex.io.tables.suspect_labels import fill_missing_ends, note_suspect_labels
from kplex.io.tables.table_layout import (
    CHOOSE_COLUMNS,
    TableLayout,
    find_layout,
    unclear_ends_error,
    value_columns,
)
from kplex.text import counted

_BIPARTITE = re.compile(rb"^% *bip\b", re.MULTILINE)
_DIRECTED = re.compile(rb"^(?:% *asym\b|# *Directed graph)", re.MULTILINE)
_UNDIRECTED = re.compile(rb"^(?:% *sym\b|# *Undirected graph)", re.MULTILINE)
Weights = NDArray[np.float64]

_ATTRIBUTE = re.compile(r"""['"]+([^'"]+)['"]+: *(?:np\.\w+\()?([^,})]*)""")
# In a larger file, weights that nobody asked for are read only if the sample has a zero.
_SMALL_FILE = 1 << 22
_NEARLY_ALL = 0.9


class _NotNumeric(Exception):
    """Raised when a row is not two plain numbers, so that the table must be read as text."""


def read_edge_list(table: TextTable) -> Graph:
    """Read an edge table, with any header, counts, missing ends and weights that it has."""
    document, layout = table.document, find_layout(table)
    if not layout.ends:
        raise unclear_ends_error(document, layout)
    if len(layout.ends) > 2:
        return read_nominations(table, layout)
    first = layout.body[0]
    _note_columns(table, layout)
    names: list[str] | None = None  # Without names, the ends are the vertices' own numbers.
    try:
        tails, heads = _numeric_pairs(table, layout)
    except _NotNumeric:
        names, tails, heads = _named_pairs(table, layout)
    weights = _read_weights(table, layout, len(tails))
    has_both_ends = None
    if names:
        names, tails, heads, has_both_ends = fill_missing_ends(document, names, tails, heads)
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
        count_line.check_commented_count(document, preamble, len(tails))
    left_count, right_count = count_line.commented_sizes(document, preamble)
    if _BIPARTITE.search(preamble):
        left, (tails,) = _renumber(names, range(1, left_count + 1), tails)
        right, (heads,) = _renumber(names, range(1, right_count + 1), heads)
        return build_bipartite(document, left, right, tails, heads, weights=weights)
    declared, rows = range(1, left_count + 1), slice(None)
    if table.counts:
        declared = count_line.declared_alone(document, table.counts, tails, heads, names)
    elif commented := count_line.declared_in_comment(document, preamble, tails, heads):
        declared = commented
    elif guessing and not layout.header and len(counts := wholes(first.cells)) == 2:
        ids = count_line.declared_in_row(document, first.line, counts, tails[1:], heads[1:], names)
        if ids is not None:
            declared, rows = ids, slice(1, None)
    labels, (tails, heads) = _renumber(names, declared, tails[rows], heads[rows])
    kept = None if has_both_ends is None else has_both_ends[rows]
    if weights is None:
        _check_tie_column_is_clear(document, layout, len(labels), tails, heads)
    else:
        weights = weights[rows]
        ties = _present_ties(document, len(labels), tails, heads, weights)
        kept = ties if kept is None else kept & ties
    if kept is not None and not kept.all():
        tails, heads = tails[kept], heads[kept]
        weights = None if weights is None else weights[kept]
    stated = _DIRECTED.search(preamble) or _UNDIRECTED.search(preamble)
    directed = stated.re is _DIRECTED if stated else None
    return build_graph(document, labels, tails, heads, weights=weights, directed=directed)


def _note_columns(table: TextTable, layout: TableLayout) -> None:
    """Note which columns were taken for the ends, and that others were ignored."""
    last = layout.body[-1]
    tail, head = layout.ends
    values = [cell for at, cell in enumerate(last.cells) if at not in layout.ends]
    if any(values) or last.line.text.rstrip().endswith("}"):
        table.document.note(WEIGHTS_IGNORED)
    if values and not table.document.columns:
        table.document.note(f"Columns {tail + 1} and {head + 1} were taken for the edges' ends.")


def _note_lone_first_edge(table: TextTable, first: TableRow, tails: Int32s, heads: Int32s) -> None:
    """Note that the first row may be a header, if its labels occur in no other row."""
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


def _numeric_pairs(table: TextTable, layout: TableLayout) -> tuple[Int32s, Int32s]:
    """The ends of the edges as vertex numbers, by the compiled scan. May raise `_NotNumeric`."""
    first = layout.body[0]
    if layout.ends != (0, 1) or not all(map(_is_canonical, first.cells[:2])):
        raise _NotNumeric
    shape = NumberLineShape(max(2, layout.width), separator=ord(table.separator))

    def read_unusual(line: DocumentLine) -> tuple[int, int] | None:
        if line.start == first.line.start and len(first.cells) == 2:
            return int(first.cells[0]), int(first.cells[1])
        if line.text.strip() and not is_marked(line.text):
            raise _NotNumeric
        return None

    return scan_pairs(table.document, first.line.start, shape, read_unusual)


def _is_canonical(label: str) -> bool:
    """Whether a label comes back unchanged from being stored as a number."""
    value = whole(label)
    return value is not None and value <= LARGEST_NUMBER and label == str(value)


def _named_pairs(table: TextTable, layout: TableLayout) -> tuple[list[str], Int32s, Int32s]:
    """The labels, and the edges' ends as positions among them. An empty end has the label ""."""
    tail, head = layout.ends
    ties = ScannedTies()
    index, tails, heads = ties.index, ties.tails, ties.heads
    for _, cells in _edge_rows(table, layout, ties):
        tails.append(index.setdefault(cells[tail], len(index)))
        heads.append(index.setdefault(cells[head], len(index)))
    if not tails:
        raise table.document.error("the table is empty below its header", "Add a row for each edge")
    return list(index), np.asarray(tails), np.asarray(heads)


def _renumber(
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


def _edge_rows(
    table: TextTable,
    layout: TableLayout,
    ties: ScannedTies | None = None,
    weight: int | None = None,
) -> Iterator[TableRow]:
    """The rows that hold edges, checked for their width. Each has a cell for both ends.

    Given `ties`, a large table's usual rows go straight into it, with the column `weight`.
    """
    document, (tail, head) = table.document, layout.ends
    spaced, start = table.separator == BLANKS, layout.body[0].line.start
    # A header split at spaces may have more words than the table has columns.
    width = len(layout.body[0].cells) if spaced and layout.header else layout.width
    numeric = all(row.cells[0].isdigit() for row in layout.body)
    last = max(tail, head)
    heading = (layout.header or [])[tail : tail + 1]
    usual = UsualRowShape(width, (tail, head), weight, special=heading)
    for row in unusual_rows(table, start, usual, ties) if ties else table.rows(start):
        cells = row.cells
        if is_marked(row.line.text):
            if numeric or len(cells) != width:
                document.note('Lines that start with "#" or "%" were taken for comments.')
                continue
            document.note('A "#" or "%" with no space after it was taken for part of a label.')
        if cells == layout.header and not cells[0].isdigit():
            document.note("Repeats of the header were skipped.")
            continue
        if len(cells) <= last:
            if spaced or not layout.header or last >= width or _holds_separator(cells):
                wanted = f"a vertex in each of columns {tail + 1} and {head + 1}"
                raise document.unexpected(row.line, wanted)
            cells += [""] * (width - len(cells))
        if not (cells[tail] and cells[head]) and _holds_totals(cells):
            document.note("Rows of totals were left out.")
            continue
        if len(cells) != width and row.line.start != start:
            _check_width(table, layout, row, width)
        yield row


def _holds_totals(cells: list[str]) -> bool:
    """Whether a row holds a word such as `Total` and then only numbers."""
    label, *values = [cell for cell in cells if cell] or [""]
    return bool(TOTAL.fullmatch(label) and values) and None not in map(number, values)


def _holds_separator(cells: list[str]) -> bool:
    """Whether a short row may be an edge that is split another way, and not a lone vertex."""
    return any(mark in cell for cell in cells for mark in ",;|\t")


def _check_width(table: TextTable, layout: TableLayout, row: TableRow, width: int) -> None:
    """Refuse a row of another width: it is a list of neighbours, or a label holds a separator."""
    only_trailing_differ = not any(row.cells[width:]) and (
        len(row.cells) > width or (layout.header and table.separator != BLANKS)
    )
    if not (table.document.columns or only_trailing_differ):
        cause = f"{quoted(row.line.text)} has {len(row.cells)} fields, where others have {width}"
        remedy = (
            f"Put labels that hold a separator in double quotes, or {CHOOSE_COLUMNS}. "
            "If each row is a vertex and its neighbours, use --format adjlist"
        )
        raise AmbiguousTable(str(table.document.error(cause, remedy, row.line.number)))


def _read_weights(table: TextTable, layout: TableLayout, rows: int) -> Weights | None:
    """A weight for each row, or NaN; None if there are none, or if they cannot matter."""
    document, position = table.document, layout.weight
    if not document.wants_weights:
        if position is not None and _may_have_zeros(table, layout, position):
            with contextlib.suppress(InputError):
                return _read_column(table, layout, position, rows)
        return None
    keys = {key: None for row in layout.body for key in _attributes(row.line.text)}
    if position is None and (key := str(document.weight or "weight")) in keys:
        found = ((_attributes(row.line.text), row.line) for row in _edge_rows(table, layout))
        return np.array([_weight(document, at.get(key, ""), line.number) for at, line in found])
    if position is None or position >= max(len(row.cells) for row in layout.body):
        choices = [c.name or c.position + 1 for c in value_columns(layout.columns, layout.ends)]
        raise document.no_weights([*choices, *keys])
    if position in layout.ends:
        cause = f"column {position + 1} cannot be both an end and the weight"
        raise document.error(cause, "Correct --weight, or name the ends with --columns")
    if document.weight is None:
        document.note(f"Column {layout.columns[position]} was taken for the weight.")
    return _read_column(table, layout, position, rows)


def _present_ties(
    document: Document, n: int, tails: Int32s, heads: Int32s, weights: Weights
) -> Mask:
    """A mask of the rows that are ties. A weight of 0 or none is no tie if all pairs are listed."""
    joins_two = tails != heads
    tied: Mask = (weights != 0) & ~np.isnan(weights)
    if tied[joins_two].all():
        return np.ones_like(tied)
    if tied.any() and _lists_all_pairs(n, tails[joins_two], heads[joins_two]):
        rows = counted(int(np.count_nonzero(~tied)), "row")
        document.note(f"All pairs are listed, so 0 or no value was taken for no tie, in {rows}.")
        return tied
    zeros = int(np.count_nonzero((weights == 0) & joins_two))
    if zeros and document.min_weight is None:
        document.note(
            f"Kept {counted(zeros, 'edge')} of weight 0; --min-weight can drop such ties."
        )
    return np.ones_like(tied)


def _check_tie_column_is_clear(
    document: Document, layout: TableLayout, n: int, tails: Int32s, heads: Int32s
) -> None:
    """Refuse a list of all pairs in which several columns could say which pairs are tied."""
    values = value_columns(layout.columns, layout.ends) if layout.weight is None else []
    choices = [quoted(c.name) for c in values if "0" in c.counts and not names_time(c.name)]
    if len(choices) > 1 and _lists_all_pairs(n, tails[tails != heads], heads[tails != heads]):
        cause = "all pairs are listed, and several columns could say which of them are tied"
        remedy = f"Give --weight one of {', '.join(choices)}"
        raise AmbiguousTable(str(document.error(cause, remedy)))


def _lists_all_pairs(n: int, tails: Int32s, heads: Int32s) -> bool:
    """Whether nearly all pairs are listed: within one set of vertices, or from tails to heads."""
    tail_count, head_count = (int(np.count_nonzero(np.bincount(side))) for side in (tails, heads))
    across = tail_count * head_count - (tail_count + head_count - n)
    within = n * (n - 1) // 2
    if len(tails) < _NEARLY_ALL * min(across, within) or min(tail_count, head_count) < 2:
        return False
    low, high = np.minimum(tails, heads).astype(np.int64), np.maximum(tails, heads)
    if len(np.unique(low * n + high)) >= _NEARLY_ALL * within:
        return True
    return len(np.unique(tails.astype(np.int64) * n + heads)) >= _NEARLY_ALL * across


def _may_have_zeros(table: TextTable, layout: TableLayout, position: int) -> bool:
    sampled = layout.columns[position].cells
    return len(table.document.data) < _SMALL_FILE or 0 in map(tie_value, sampled)


def _attributes(text: str) -> dict[str, str]:
    """The keys and values of the dictionary with which networkx ends a row: `{'weight': 2}`."""
    return dict(_ATTRIBUTE.findall(text, text.find("{"))) if "{" in text else {}


def _read_column(table: TextTable, layout: TableLayout, position: int, rows: int) -> Weights:
    """The weights in one column, for all `rows`."""
    # numpy is much quicker, and can be trusted if it finds a number in just as many rows.
    stream = io.BytesIO(table.document.data)
    stream.seek(layout.body[0].line.start)
    delimiter = None if table.separator == BLANKS else table.separator
    with contextlib.suppress(ValueError), warnings.catch_warnings(action="ignore"):
        weights = np.loadtxt(
            stream, delimiter=delimiter, usecols=position, quotechar='"', comments=None, ndmin=1
        )
        if len(weights) == rows and not (delimiter is None and b"(" in table.document.data):
            return weights
    ties = ScannedTies()
    for line, cells in _edge_rows(table, layout, ties, position):
        cell = "".join(cells[position : position + 1])
        ties.weights.append(_weight(table.document, cell, line.number))
    return np.asarray(ties.weights)


def _weight(document: Document, cell: str, line: int) -> float:
    if cell.lower() in MISSING:
        return math.nan
    value = tie_value(cell)
    return document.weight_value(cell, line) if value is None else value
