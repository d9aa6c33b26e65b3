"""Recognises a table as a matrix, and finds the labels around its values."""

import itertools
import re
from typing import NamedTuple

import numpy as np

from kplex import headings
from kplex.io.tables.cells import SAMPLE_LINES, TableRow, TextTable, number, tie_value
from kplex.io.tables.header import skip_titles

# Narrower tables of numbers are much more often edges with weights and times.
_WIDE = 5
_TOTAL = re.compile(r"(?:(?:grand|row|col|column)\W*)?(?:totals?|sums?|summe|gesamt|all)", re.I)


class MatrixLabels(NamedTuple):
    """The column labels if there are any, and whether each row starts with a label."""

    names: list[str] | None
    labelled: bool


def is_matrix(table: TextTable) -> bool:
    if all(len(row.cells) < 3 for row in table.sample):
        return False
    rows = trimmed_sample(table)
    frame = find_frame(rows)
    if frame.names and headings.named_ends(frame.names):
        return False
    body = rows[1:] if frame.names else rows
    if _is_triangle(body, frame.labelled):
        return True
    if frame.names and frame.labelled and _mirrors(frame.names, body):
        return _mostly_values(body)
    if _has_misplaced_labels(rows):
        return True
    grid = [[tie_value(cell) for cell in row.cells[frame.labelled :]] for row in body]
    if len(grid) < 2 or any(None in values or len(values) != len(grid[0]) for values in grid):
        return False
    if frame.names and names_total(frame.names[-1]) and len(grid[0]) > 3:
        grid = [values[:-1] for values in grid]
    width = len(grid[0])
    binary = all(value in (0, 1) for values in grid for value in values)
    if frame.labelled:
        if len({row.cells[0] for row in body}) < len(body) - 1:
            return False
        cornered = not (rows[0].cells[0] or body[0].cells[0].isdigit())
        return binary or cornered or _is_two_mode(frame.names, grid) or _is_mirrored(grid)
    square = len(grid) == width or len(table.sample) == SAMPLE_LINES <= width + 1
    hollow = all(values[i] == 0 for i, values in enumerate(grid[:width]))
    if square and _is_mirrored(grid):
        return True
    if width < _WIDE:
        return len(grid) > 2 and (binary or (square and hollow))
    return binary or hollow or (square and any(0 in values[2:] for values in grid))


def trimmed_sample(table: TextTable) -> list[TableRow]:
    """The first rows, less the empty column that a separator at the end of each line makes."""
    rows = skip_titles(table)
    if len(rows[0].cells) > 2 and not any(row.cells[-1] for row in rows):
        return [TableRow(row.line, row.cells[:-1]) for row in rows]
    return rows


def names_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(label))


def spelling(label: str) -> str:
    """What is left of a label whichever way R, or a change of case, rewrote it."""
    plain = "".join(filter(str.isalnum, label.casefold())) or label
    return re.sub(r"^[xv](?=\d)", "", plain)


def find_frame(rows: list[TableRow]) -> MatrixLabels:
    top, later = rows[0].cells, rows[1:]
    if not later:
        return MatrixLabels(None, False)
    width = len(later[0].cells)
    worded = all(number(cell) is None for cell in top) and None in map(tie_value, top)
    labels = {row.cells[0] for row in later}
    if not top[0] and len(top) > width and _mirrors(top[1:], later):
        return MatrixLabels(top[1:], True)
    if len(top) == width - 1 and worded:
        return MatrixLabels(top, True)
    words_down = any(tie_value(label) is None for label in labels)
    # Words followed by numbers are an edge and its weights, though the next edge starts alike.
    uniform = len({number(cell) is None for cell in top[1:]}) == 1
    mirrored = number(top[0]) is None and (uniform or not top[0]) and _mirrors(top[1:], later)
    cornered = mirrored or (not top[0] and all(labels))
    if cornered or (worded and words_down):
        return MatrixLabels(top[1:], True)
    # pandas numbers the columns that have no names.
    counted = top == [str(i) for i in range(width)] and len(later) >= min(width, SAMPLE_LINES - 1)
    return MatrixLabels(top if worded or counted else None, words_down)


def _mirrors(names: list[str], rows: list[TableRow]) -> bool:
    """Whether the rows start with the columns' names, bar perhaps a last one that is cut short."""
    labels = [spelling(row.cells[0]) for row in rows if not names_total(row.cells[0])]
    distinct = len({row.cells[0] for row in rows}) >= len(rows) - 1
    known = set(labels[:-1] or labels) <= set(map(spelling, names))
    return distinct and known and len(labels) <= len(names)


def _is_triangle(rows: list[TableRow], labelled: bool) -> bool:
    """Whether each row has one value more than the last, or each one fewer."""
    widths = [len(row.cells) for row in rows]
    steps = {b - a for a, b in itertools.pairwise(widths)}
    values = [tie_value(cell) for row in rows for cell in row.cells[labelled:]]
    # Lists of neighbours may grow like this too, but they hold no fractions and few zeros.
    unlike_vertices = values.count(0) >= len(rows) or any(v and v % 1 for v in values)
    return len(rows) > 2 and steps in ({1}, {-1}) and None not in values and unlike_vertices


def _is_mirrored(grid: list[list[float | None]]) -> bool:
    """Whether the values are symmetric about an even diagonal, as correlations are."""
    size = range(min(len(grid), len(grid[0])))
    corner = np.array([grid[i][: len(size)] for i in size], np.float64)
    even = any(np.allclose(corner.diagonal(), value) for value in (0, 1))
    return len(size) > 2 and even and np.allclose(corner, corner.T)


def _is_two_mode(names: list[str] | None, grid: list[list[float | None]]) -> bool:
    """Counts of visits or purchases have many zeros, unlike the traits in a table of nodes."""
    if not names or len(names) < 3 or any(map(headings.names_value, names)):
        return False
    return 5 * sum(values.count(0) for values in grid) >= len(grid) * len(names)


def _mostly_values(rows: list[TableRow]) -> bool:
    """A few faulty cells are to be reported, and must not change the format."""
    cells = [cell for row in rows for cell in row.cells[1:]]
    return 2 * sum(tie_value(cell) is not None for cell in cells) > len(cells)


def _has_misplaced_labels(rows: list[TableRow]) -> bool:
    """Whether a column other than the first repeats the header. Its rows are not edges."""
    words = {cell for cell in rows[0].cells if tie_value(cell) is None}
    columns = zip(*(row.cells for row in rows[1:]), strict=False)
    repeated = any(2 < len(column) == len(words.intersection(column)) for column in columns)
    return repeated and _mostly_values(rows[1:])
