"""Reads and recognises adjacency matrices written out as tables, with or without labels."""

import itertools
import re
from array import array
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex import headings
from kplex.compiler.arrays import Int32s
from kplex.graph import Graph
from kplex.io.build import WEIGHTS_IGNORED, Mask, build_bipartite, build_graph, numbered_labels
from kplex.io.document import FETCH_AGAIN, Document, quoted
from kplex.io.tables.cells import (
    SAMPLE_LINES,
    SPREADSHEET_ERROR,
    TOTAL,
    TableRow,
    TextTable,
    number,
    tie_value,
)
from kplex.io.tables.table_layout import skip_titles

# Narrower tables of numbers are much more often edges with weights and times.
_WIDE = 5
_IF_EDGES = "if its rows are edges, use --format csv"


class _Entries(NamedTuple):
    """The cells that are not zero."""

    rows: Int32s
    columns: Int32s
    values: NDArray[np.float64]

    def only(self, kept: Mask) -> "_Entries":
        return _Entries(self.rows[kept], self.columns[kept], self.values[kept])

    def is_symmetric(self) -> bool:
        forth, back = np.lexsort((self.columns, self.rows)), np.lexsort((self.rows, self.columns))
        pairs = ((self.rows, self.columns), (self.columns, self.rows))
        mirrored = all(np.array_equal(a[forth], b[back]) for a, b in pairs)
        return mirrored and np.allclose(self.values[forth], self.values[back], rtol=1e-9, atol=0)

    def has_zero_diagonal(self) -> bool:
        return not (self.rows == self.columns).any()


def read_matrix(table: TextTable) -> Graph:
    """Read a full or triangular matrix. Different labels on its two sides make it bipartite."""
    document, sample = table.document, _trimmed_sample(table)
    names, labelled = _find_labels(sample)
    body, line = sample[bool(names) :], sample[0].line.number
    row_names, width, entries = _read_rows(table, body, names, labelled)
    document.note(f"The table was taken for an adjacency matrix; {_IF_EDGES}.")
    if names:
        names, row_names, entries = _without_totals(document, names, row_names, entries)
        width = len(names)
    for side in (names or [], row_names if labelled else []):
        if "" in side or any(map(SPREADSHEET_ERROR.fullmatch, side)) or len(set(side)) < len(side):
            cause = "the matrix's labels are repeated or missing"
            raise document.error(cause, "Give each vertex its own label", line)
    if document.weight is not None:
        document.note("A matrix's weights are its cells, so --weight changed nothing.")
    if (entries.values != 1).any():
        document.note(WEIGHTS_IGNORED)
    height = len(row_names)
    if names and labelled:
        names = _respelled(names, row_names)
        names, row_names = _shared_labels(names, row_names, entries)
        two_mode = set(names).isdisjoint(row_names)
    else:
        two_mode = height != width and not _is_cut_square(entries, min(height, width))
    if two_mode:
        left = row_names if labelled else numbered_labels(height)
        right = names or numbered_labels(width)
        return build_bipartite(document, left, right, *entries[:2], weights=entries.values)
    if height != width:
        cause = f"the adjacency matrix has {width:,} columns but {height:,} rows"
        raise document.error(cause, f"{FETCH_AGAIN}; {_IF_EDGES}", line)
    if names and labelled:
        position = {name: i for i, name in enumerate(names)}
        if unmatched := [name for name in row_names if name not in position]:
            cause = f"the matrix has a row {quoted(unmatched[0])} but no such column"
            raise document.error(cause, "Label rows and columns alike", line)
        order = np.array([position[name] for name in row_names], np.int32)
        entries = entries._replace(rows=order[entries.rows])
    labels = names or (row_names if labelled else numbered_labels(width))
    return _one_mode(document, labels, entries)


def _one_mode(document: Document, labels: Sequence[str], entries: _Entries) -> Graph:
    """The graph of a matrix whose rows and columns are the same vertices."""
    rows, columns, values = entries
    symmetric = entries.is_symmetric()
    triangular = not symmetric and ((rows <= columns).all() or (rows >= columns).all())
    if triangular:
        document.note("Only one triangle is filled in, so the ties were given no directions.")
    directed = not (symmetric or triangular)
    return build_graph(
        document, labels, rows, columns, weights=values, directed=directed, listed_twice=symmetric
    )


def _read_rows(
    table: TextTable, body: list[TableRow], names: list[str] | None, labelled: bool
) -> tuple[list[str], int, _Entries]:
    """The rows' first cells, the number of columns, and the entries."""
    document = table.document
    lengths = [len(row.cells) - labelled for row in body[:3]]
    # The rows of a triangle grow or shrink by one. Those that shrink have lost their left ends.
    step = lengths[1] - lengths[0] if len(set(lengths)) == 3 else 0
    width = len(names) if names else lengths[0]
    row_names: list[str] = []
    rows, columns, values = array("i"), array("i"), array("d")
    for i, row in enumerate(table.rows(body[0].line.start)):
        document.report_parsed(row.line.start)
        length = lengths[0] + step * i if step else width
        skipped = width - length if step < 0 else 0
        for column, value in _nonzero_cells(document, row, row.cells[labelled:], length):
            rows.append(i)
            columns.append(skipped + column)
            values.append(value)
        row_names.append(row.cells[0])
    if step > 0 and not names:
        width = len(row_names)
    if columns and not 0 <= min(columns) <= max(columns) < width:
        cause = f"the triangle is wider than the matrix's {width:,} columns"
        raise document.error(cause, "Write out the whole matrix", body[0].line.number)
    return row_names, width, _Entries(np.asarray(rows), np.asarray(columns), np.asarray(values))


def _nonzero_cells(
    document: Document, row: TableRow, cells: list[str], width: int
) -> list[tuple[int, float]]:
    """The column and the value of each cell of a row that is not 0."""
    if len(cells) < width or any(cells[width:]):
        raise document.unexpected(row.line, f"a matrix row of {width} values")
    values = {column: tie_value(cell) for column, cell in enumerate(cells) if cell != "0"}
    if None in values.values():
        raise document.unexpected(row.line, "only numbers after the label of a matrix row")
    return [(column, value) for column, value in values.items() if value]


def _without_totals(
    document: Document, names: list[str], row_names: list[str], entries: _Entries
) -> tuple[list[str], list[str], _Entries]:
    """The labels and entries, less a last row or column that holds the totals of the others."""

    def is_margin(labels: list[str], along: Int32s, across: Int32s) -> bool:
        last = along == len(labels) - 1
        if len(labels) < 3 or not last.any():
            return False
        gaps = np.bincount(across, np.where(last, -entries.values, entries.values))
        adds_up = bool(np.allclose(gaps, 0, atol=1e-6 * np.abs(entries.values).max()))
        # By any name: no vertex is tied to others by exactly their totals, if those vary.
        varied = len(set(entries.values[last].tolist())) > 2
        return adds_up or varied if TOTAL.fullmatch(labels[-1]) else adds_up and varied

    total_column = is_margin(names, entries.columns, entries.rows)
    total_row = is_margin(row_names, entries.rows, entries.columns)
    if total_column or total_row:
        label = names[-1] if total_column else row_names[-1]
        document.note(f"The totals, under {quoted(label)}, were left out.")
    names, row_names = names[: len(names) - total_column], row_names[: len(row_names) - total_row]
    inside = (entries.rows < len(row_names)) & (entries.columns < len(names))
    return names, row_names, entries.only(inside)


def _respelled(names: list[str], row_names: list[str]) -> list[str]:
    """Column names as the rows spell them, where R or a change of case rewrote them."""
    if set(names) == set(row_names):
        return names
    spelled = {_plain_spelling(name): name for name in row_names}
    respelled = [spelled.get(_plain_spelling(name), name) for name in names]
    numbered = all(map(str.isdigit, row_names))
    fits = len(set(respelled)) == len(names) and not (numbered and len(names) != len(row_names))
    return respelled if fits else names


def _shared_labels(
    names: list[str], row_names: list[str], entries: _Entries
) -> tuple[list[str], list[str]]:
    """One set of labels for a square of one mode whose sides are labelled differently."""
    if len(names) == len(row_names) > 2 and set(names).isdisjoint(row_names):
        even = entries.has_zero_diagonal() or (entries.rows == entries.columns).sum() == len(names)
        counted = any(row_names == list(numbered_labels(len(names), first)) for first in (0, 1))
        if counted and even:
            return names, names
        if even and entries.is_symmetric():
            return row_names, row_names
    return names, row_names


def _is_cut_square(entries: _Entries, size: int) -> bool:
    """Whether a matrix that is not square starts as one of a single mode does."""
    corner = entries.only((entries.rows < size) & (entries.columns < size))
    return corner.has_zero_diagonal() or (size > 3 and corner.is_symmetric())


class _MatrixLabels(NamedTuple):
    """The column labels if there are any, and whether each row starts with a label."""

    names: list[str] | None
    labelled: bool


def is_matrix(table: TextTable) -> bool:
    """Whether a table's first rows look like an adjacency matrix, and not like edges."""
    if all(len(row.cells) < 3 for row in table.sample):
        return False
    rows = _trimmed_sample(table)
    sides = _find_labels(rows)
    if sides.names and headings.named_ends(sides.names):
        return False
    body = rows[1:] if sides.names else rows
    if _is_triangle(body, sides.labelled):
        return True
    if rows[0].cells[0] and _lists_choices(body):
        return False
    if sides.names and sides.labelled and _labels_match(sides.names, body):
        return _mostly_values(body)
    if _has_misplaced_labels(rows):
        return True
    grid = [[tie_value(cell) for cell in row.cells[sides.labelled :]] for row in body]
    if len(grid) < 2 or any(None in values or len(values) != len(grid[0]) for values in grid):
        return False
    if sides.names and TOTAL.fullmatch(sides.names[-1]) and len(grid[0]) > 3:
        grid = [values[:-1] for values in grid]
    width = len(grid[0])
    binary = all(value in (0, 1) for values in grid for value in values)
    if sides.labelled:
        if len({row.cells[0] for row in body}) < len(body) - 1:
            return False
        cornered = not (rows[0].cells[0] or body[0].cells[0].isdigit())
        return binary or cornered or _is_two_mode(sides.names, grid) or _is_symmetric(grid)
    square = len(grid) == width or len(table.sample) == SAMPLE_LINES <= width + 1
    zero_diagonal = all(values[i] == 0 for i, values in enumerate(grid[:width]))
    if square and _is_symmetric(grid):
        return True
    if width < _WIDE:
        return len(grid) > 2 and (binary or (square and zero_diagonal))
    return binary or zero_diagonal or (square and any(0 in values[2:] for values in grid))


def _trimmed_sample(table: TextTable) -> list[TableRow]:
    """The first rows, less the empty column that a separator at the end of each line makes."""
    rows = skip_titles(table)
    if len(rows[0].cells) > 2 and not any(row.cells[-1] for row in rows):
        return [TableRow(row.line, row.cells[:-1]) for row in rows]
    return rows


def _plain_spelling(label: str) -> str:
    """What is left of a label whichever way R, or a change of case, rewrote it."""
    plain = "".join(filter(str.isalnum, label.casefold())) or label
    return re.sub(r"^[xv](?=\d)", "", plain)


def _find_labels(rows: list[TableRow]) -> _MatrixLabels:
    """Work out whether the first row and the first column of a matrix hold labels."""
    top, later = rows[0].cells, rows[1:]
    if not later:
        return _MatrixLabels(None, False)
    width = len(later[0].cells)
    worded = all(number(cell) is None for cell in top) and None in map(tie_value, top)
    labels = {row.cells[0] for row in later}
    if not top[0] and len(top) > width and _labels_match(top[1:], later):
        return _MatrixLabels(top[1:], True)
    if len(top) == width - 1 and worded:
        return _MatrixLabels(top, True)
    words_down = any(tie_value(label) is None for label in labels)
    # Words followed by numbers are an edge and its weights, though the next edge starts alike.
    uniform = len({number(cell) is None for cell in top[1:]}) == 1
    mirrored = number(top[0]) is None and (uniform or not top[0]) and _labels_match(top[1:], later)
    cornered = mirrored or (not top[0] and all(labels))
    if cornered or (worded and words_down):
        return _MatrixLabels(top[1:], True)
    # pandas numbers the columns that have no names.
    counted = top == [str(i) for i in range(width)] and len(later) >= min(width, SAMPLE_LINES - 1)
    return _MatrixLabels(top if worded or counted else None, words_down)


def _labels_match(names: list[str], rows: list[TableRow]) -> bool:
    """Whether the rows start with the columns' names, bar perhaps a last one that is cut short."""
    labels = [_plain_spelling(row.cells[0]) for row in rows if not TOTAL.fullmatch(row.cells[0])]
    distinct = len({row.cells[0] for row in rows}) >= len(rows) - 1
    known = set(labels[:-1] or labels) <= set(map(_plain_spelling, names))
    return distinct and known and len(labels) <= len(names)


def _lists_choices(rows: list[TableRow]) -> bool:
    """Whether each row is a vertex's number, then those of different others, then empty cells."""
    filled = [[cell for cell in row.cells if cell] for row in rows]
    packed = all(all(row.cells[: len(cells)]) for row, cells in zip(rows, filled, strict=True))
    distinct = all(len(set(cells)) == len(cells) and "".join(cells).isdigit() for cells in filled)
    keyed = len({row.cells[0] for row in rows}) == len(rows) > 2
    return packed and distinct and keyed and not all(row.cells[-1] for row in rows)


def _is_triangle(rows: list[TableRow], labelled: bool) -> bool:
    """Whether each row has one value more than the last, or each one fewer."""
    widths = [len(row.cells) for row in rows]
    steps = {b - a for a, b in itertools.pairwise(widths)}
    values = [tie_value(cell) for row in rows for cell in row.cells[labelled:]]
    # Lists of neighbours may grow like this too, but they hold no fractions and few zeros.
    unlike_vertices = values.count(0) >= len(rows) or any(v and v % 1 for v in values)
    return len(rows) > 2 and steps in ({1}, {-1}) and None not in values and unlike_vertices


def _is_symmetric(grid: list[list[float | None]]) -> bool:
    """Whether the values are symmetric about an even diagonal, as correlations are."""
    size = range(min(len(grid), len(grid[0])))
    corner = np.array([grid[i][: len(size)] for i in size], np.float64)
    even = any(np.allclose(corner.diagonal(), value) for value in (0, 1))
    return len(size) > 2 and even and np.allclose(corner, corner.T)


def _is_two_mode(names: list[str] | None, grid: list[list[float | None]]) -> bool:
    """Whether a labelled table ties two kinds of thing, and is not a table of nodes.

    Counts of visits or purchases have many zeros, unlike the traits in a table of nodes.
    """
    if not names or len(names) < 3 or any(map(headings.names_value, names)):
        return False
    return 5 * sum(values.count(0) for values in grid) >= len(grid) * len(names)


def _mostly_values(rows: list[TableRow]) -> bool:
    """Whether most cells are values. A few faulty ones must not change the format."""
    cells = [cell for row in rows for cell in row.cells[1:]]
    return 2 * sum(tie_value(cell) is not None for cell in cells) > len(cells)


def _has_misplaced_labels(rows: list[TableRow]) -> bool:
    """Whether a column other than the first repeats the header. Its rows are not edges."""
    words = {cell for cell in rows[0].cells if tie_value(cell) is None}
    columns = zip(*(row.cells for row in rows[1:]), strict=False)
    repeated = any(2 < len(column) == len(words.intersection(column)) for column in columns)
    return repeated and _mostly_values(rows[1:])
