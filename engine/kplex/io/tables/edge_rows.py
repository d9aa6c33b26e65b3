"""The rows of an edge table, one by one, checked for their width.

The weights in an edge table, and what a weight of zero means.
"""

import contextlib
import io
import math
import re
import warnings
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from kplex.compiler.arrays import Int32s
from kplex.errors import AmbiguousTable, InputError
from kplex.headings import names_time
from kplex.io.build import Mask
from kplex.io.document import Document, quoted
from kplex.io.tables.cells import BLANKS, MISSING, TableRow, TextTable, is_marked, tie_value
from kplex.io.tables.scan_labels import ScannedTies, UsualRowShape, unusual_rows
from kplex.io.tables.table_layout import CHOOSE_COLUMNS, TableLayout, value_columns, widest
from kplex.text import counted


def edge_rows(
    table: TextTable,
    layout: TableLayout,
    listing: ScannedTies | None = None,
    weight: int | None = None,
) -> Iterator[TableRow]:
    """Each has a cell for both ends, though perhaps an empty one.

    Given a `listing`, a large table's usual rows go straight into it, with the column `weight`.
    """
    document, (tail, head) = table.document, layout.ends
    spaced, start = table.separator == BLANKS, layout.body[0].line.start
    # A header split at spaces may have more words than the table has columns.
    width = len(
        layout.body[0].cells if spaced and layout.header else widest(layout.header, layout.body)
    )
    numeric = all(row.cells[0].isdigit() for row in layout.body)
    last = max(tail, head)
    usual = UsualRowShape(
        width, (tail, head), weight, special=(layout.header or [])[tail : tail + 1]
    )
    for row in unusual_rows(table, start, usual, listing) if listing else table.rows(start):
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
        if len(cells) != width and row.line.start != start:
            _check_width(table, layout, row, width)
        yield row


def _holds_separator(cells: list[str]) -> bool:
    """A short row is a vertex without a tie, unless it is an edge that is split another way."""
    return any(mark in cell for cell in cells for mark in ",;|\t")


def _check_width(table: TextTable, layout: TableLayout, row: TableRow, width: int) -> None:
    """Uneven rows are adjacency lists, or labels with a separator in them: not plain edges."""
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


Weights = NDArray[np.float64]

_ATTRIBUTE = re.compile(r"""['"]+([^'"]+)['"]+: *(?:np\.\w+\()?([^,})]*)""")
# In a larger file, weights that nobody asked for are read only if the sample has a zero.
_SMALL_FILE = 1 << 22
_NEARLY_ALL = 0.9


def read_weights(table: TextTable, layout: TableLayout, rows: int) -> Weights | None:
    """A weight for each row, or NaN; None if there are none, or if they cannot matter."""
    document, position = table.document, layout.weight
    if not document.wants_weights:
        if position is None or not _may_have_zeros(table, layout, position):
            return None
        with contextlib.suppress(InputError):
            return _column(table, layout, position, rows)
        return None
    keys = {key: None for row in layout.body for key in _attributes(row.line.text)}
    if position is None and (key := str(document.weight or "weight")) in keys:
        found = ((_attributes(row.line.text), row.line) for row in edge_rows(table, layout))
        return np.array([_weight(document, at.get(key, ""), line.number) for at, line in found])
    if position is None or position >= max(len(row.cells) for row in layout.body):
        choices = [c.name or c.position + 1 for c in value_columns(layout.columns, layout.ends)]
        raise document.no_weights([*choices, *keys])
    if position in layout.ends:
        cause = f"column {position + 1} cannot be both an end and the weight"
        raise document.error(cause, "Correct --weight, or name the ends with --columns")
    if document.weight is None:
        document.note(f"Column {layout.columns[position]} was taken for the weight.")
    return _column(table, layout, position, rows)


def real_ties(document: Document, n: int, tails: Int32s, heads: Int32s, weights: Weights) -> Mask:
    """In a list of all pairs, a zero or a gap means no tie. Elsewhere it is a value."""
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


def check_ties_are_evident(
    document: Document, layout: TableLayout, n: int, tails: Int32s, heads: Int32s
) -> None:
    """A list of all pairs with several columns of zeros does not say which of them is the tie."""
    values = value_columns(layout.columns, layout.ends) if layout.weight is None else []
    choices = [quoted(c.name) for c in values if "0" in c.counts and not names_time(c.name)]
    if len(choices) > 1 and _lists_all_pairs(n, tails[tails != heads], heads[tails != heads]):
        cause = "all pairs are listed, and several columns could say which of them are tied"
        raise AmbiguousTable(
            str(document.error(cause, f"Give --weight one of {', '.join(choices)}"))
        )


def _lists_all_pairs(n: int, tails: Int32s, heads: Int32s) -> bool:
    """Pairs within one set of vertices, between two, or from those who answered to all others."""
    askers, asked = (int(np.count_nonzero(np.bincount(side))) for side in (tails, heads))
    across = askers * asked - (askers + asked - n)
    within = n * (n - 1) // 2
    if len(tails) < _NEARLY_ALL * min(across, within) or min(askers, asked) < 2:
        return False
    low, high = np.minimum(tails, heads).astype(np.int64), np.maximum(tails, heads)
    if len(np.unique(low * n + high)) >= _NEARLY_ALL * within:
        return True
    return len(np.unique(tails.astype(np.int64) * n + heads)) >= _NEARLY_ALL * across


def _may_have_zeros(table: TextTable, layout: TableLayout, position: int) -> bool:
    sampled = layout.columns[position].cells
    return len(table.document.data) < _SMALL_FILE or 0 in map(tie_value, sampled)


def _attributes(text: str) -> dict[str, str]:
    """networkx's `{'weight': 2}`."""
    return dict(_ATTRIBUTE.findall(text, text.find("{"))) if "{" in text else {}


def _column(table: TextTable, layout: TableLayout, position: int, rows: int) -> Weights:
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
    listing = ScannedTies()
    for line, cells in edge_rows(table, layout, listing, position):
        cell = "".join(cells[position : position + 1])
        listing.weights.append(_weight(table.document, cell, line.number))
    return np.asarray(listing.weights)


def _weight(document: Document, cell: str, line: int) -> float:
    if cell.lower() in MISSING:
        return math.nan
    value = tie_value(cell)
    return document.weight_value(cell, line) if value is None else value
