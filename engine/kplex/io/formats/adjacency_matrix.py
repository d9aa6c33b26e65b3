"""Adjacency matrices written out as tables, with or without labels."""

from array import array
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex.compiler.arrays import Int32s
from kplex.graph import Graph
from kplex.io.build import WEIGHTS_IGNORED, Mask, build_bipartite, build_graph, numbered_labels
from kplex.io.document import FETCH_AGAIN, Document, quoted
from kplex.io.tables.cells import TableRow, TextTable, tie_value
from kplex.io.tables.matrix_labels import find_frame, names_total, spelling, trimmed_sample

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

    def is_hollow(self) -> bool:
        return not (self.rows == self.columns).any()


def read_matrix(table: TextTable) -> Graph:
    document, sample = table.document, trimmed_sample(table)
    names, labelled = find_frame(sample)
    body, line = sample[bool(names) :], sample[0].line.number
    row_names, width, entries = _read_rows(table, body, names, labelled)
    document.note(f"The table was taken for an adjacency matrix; {_IF_EDGES}.")
    if names:
        names, row_names, entries = _without_totals(document, names, row_names, entries)
        width = len(names)
    for side in (names or [], row_names if labelled else []):
        if "" in side or len(set(side)) < len(side):
            cause = "the matrix's labels are repeated or missing"
            raise document.error(cause, "Give each vertex its own label", line)
    if document.weight is not None:
        document.note("A matrix's weights are its cells, so --weight changed nothing.")
    if (entries.values != 1).any():
        document.note(WEIGHTS_IGNORED)
    height = len(row_names)
    if names and labelled:
        names = _respelled(names, row_names)
        names, row_names = _matched(names, row_names, entries)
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
        if strays := [name for name in row_names if name not in position]:
            cause = f"the matrix has a row {quoted(strays[0])} but no such column"
            raise document.error(cause, "Label rows and columns alike", line)
        order = np.array([position[name] for name in row_names], np.int32)
        entries = entries._replace(rows=order[entries.rows])
    return _one_mode(
        document, names or (row_names if labelled else numbered_labels(width)), entries
    )


def _one_mode(document: Document, labels: Sequence[str], entries: _Entries) -> Graph:
    rows, columns, values = entries
    symmetric = entries.is_symmetric()
    halved = not symmetric and ((rows <= columns).all() or (rows >= columns).all())
    if halved:
        document.note("Only one triangle is filled in, so the ties were given no directions.")
    directed = not (symmetric or halved)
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
        for column, value in _present(document, row, row.cells[labelled:], length):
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


def _present(
    document: Document, row: TableRow, cells: list[str], width: int
) -> list[tuple[int, float]]:
    if len(cells) < width or any(cells[width:]):
        raise document.unexpected(row.line, f"a matrix row of {width} values")
    values = {column: tie_value(cell) for column, cell in enumerate(cells) if cell != "0"}
    if None in values.values():
        raise document.unexpected(row.line, "only numbers after the label of a matrix row")
    return [(column, value) for column, value in values.items() if value]


def _without_totals(
    document: Document, names: list[str], row_names: list[str], entries: _Entries
) -> tuple[list[str], list[str], _Entries]:
    """A last row or column is a margin if it adds up the others, and its label agrees."""

    def is_margin(labels: list[str], along: Int32s, across: Int32s) -> bool:
        last = along == len(labels) - 1
        if len(labels) < 3 or not last.any():
            return False
        gaps = np.bincount(across, np.where(last, -entries.values, entries.values))
        adds_up = bool(np.allclose(gaps, 0, atol=1e-6 * np.abs(entries.values).max()))
        # By any name: no vertex is tied to others by exactly their totals, if those vary.
        varied = len(set(entries.values[last].tolist())) > 2
        return (adds_up and varied) or (names_total(labels[-1]) and (adds_up or varied))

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
    spelled = {spelling(name): name for name in row_names}
    respelled = [spelled.get(spelling(name), name) for name in names]
    numbered = all(map(str.isdigit, row_names))
    fits = len(set(respelled)) == len(names) and not (numbered and len(names) != len(row_names))
    return respelled if fits else names


def _matched(
    names: list[str], row_names: list[str], entries: _Entries
) -> tuple[list[str], list[str]]:
    """One set of labels for a square of one mode whose sides are labelled differently."""
    if len(names) == len(row_names) > 2 and set(names).isdisjoint(row_names):
        even = entries.is_hollow() or (entries.rows == entries.columns).sum() == len(names)
        counted = any(row_names == list(numbered_labels(len(names), first)) for first in (0, 1))
        if counted and even:
            return names, names
        if even and entries.is_symmetric():
            return row_names, row_names
    return names, row_names


def _is_cut_square(entries: _Entries, size: int) -> bool:
    """Whether a matrix that is not square starts as one of a single mode does."""
    corner = entries.only((entries.rows < size) & (entries.columns < size))
    return corner.is_hollow() or (size > 3 and corner.is_symmetric())
