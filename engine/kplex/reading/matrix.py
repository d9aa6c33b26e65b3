"""Adjacency matrices written out as tables, with or without labels."""

from array import array
from typing import NamedTuple

from kplex.graph import Graph
from kplex.reading import headings
from kplex.reading.build import WEIGHTS_IGNORED, build_bipartite, build_graph, numbered_labels
from kplex.reading.cells import SAMPLE_LINES, Row, Table, number
from kplex.reading.document import FETCH_AGAIN, Document, quoted
from kplex.reading.layout import skip_titles

_WORDS = {"0": 0, "1": 1, "": 0, "-": 0, "na": 0, "nan": 0, "false": 0, "true": 1, "x": 1}
_IF_EDGES = "if its rows are edges, use --format csv"
# Narrower tables of numbers are much more often edges with weights and times.
_WIDE = 5


class _Frame(NamedTuple):
    """The column labels if there are any, and whether each row starts with a label."""

    names: list[str] | None
    labelled: bool


def is_matrix(table: Table) -> bool:
    if all(len(row.cells) < 3 for row in table.sample):
        return False
    rows = _trimmed_sample(table)
    frame = _frame(rows)
    if frame.names and headings.named_ends(frame.names):
        return False
    body = rows[1:] if frame.names else rows
    if frame.names and frame.labelled and _mirrors(frame.names, body):
        return _mostly_values(body)
    if _has_misplaced_labels(rows):
        return True
    grid = [[_value(cell) for cell in row.cells[frame.labelled :]] for row in body]
    if len(grid) < 2 or any(None in values or len(values) != len(grid[0]) for values in grid):
        return False
    width = len(grid[0])
    binary = all(value in (0, 1) for values in grid for value in values)
    if frame.labelled:
        return binary or not (rows[0].cells[0] or body[0].cells[0].isdigit())
    square = len(grid) == width or len(table.sample) == SAMPLE_LINES <= width + 1
    hollow = all(values[i] == 0 for i, values in enumerate(grid[:width]))
    if width < _WIDE:
        return len(grid) > 2 and (binary or (square and hollow))
    return binary or hollow or (square and any(0 in values[2:] for values in grid))


def read_matrix(table: Table) -> Graph:
    document, rows = table.document, _trimmed_sample(table)
    names, labelled = _frame(rows)
    first = rows[1] if names else rows[0]
    width = len(names or first.cells[labelled:])
    row_names: list[str] = []
    tails, heads = array("i"), array("i")
    for row in table.rows(first.line.start):
        document.report_parsed(row.line.start)
        present = _present(document, row, row.cells[labelled:], width)
        tails.extend([len(row_names)] * len(present))
        heads.extend(present)
        row_names.append(row.cells[0])
    document.note(f"The table was taken for an adjacency matrix; {_IF_EDGES}.")
    for side in (names or [], row_names if labelled else []):
        if "" in side or len(set(side)) < len(side):
            cause = "the matrix's labels are repeated or missing"
            raise document.error(cause, "Give each vertex its own label", rows[0].line.number)
    square = len(row_names) == width
    # R and others rewrite column names. Read as bipartite, each vertex would be split in two.
    one_sided = square and width > 2 and _is_hollow(tails, heads) and _is_symmetric(tails, heads)
    if names and labelled:
        names = _respelled(names, row_names)
    if names and labelled and set(names).isdisjoint(row_names) and not one_sided:
        return build_bipartite(document, row_names, names, tails, heads)
    if not square:
        cause = f"the adjacency matrix has {width:,} columns but {len(row_names):,} rows"
        raise document.error(cause, f"{FETCH_AGAIN}; {_IF_EDGES}", rows[0].line.number)
    if names and labelled:
        position = {name: i for i, name in enumerate(names)}
        if strays := [name for name in row_names if name not in position]:
            cause = f"the matrix has a row {quoted(strays[0])} but no such column"
            raise document.error(cause, "Label rows and columns alike", rows[0].line.number)
        tails = array("i", (position[row_names[tail]] for tail in tails))
    labels = names or (row_names if labelled else numbered_labels(width))
    symmetric = _is_symmetric(tails, heads)
    return build_graph(
        document, labels, tails, heads, directed=not symmetric, listed_twice=symmetric
    )


def _trimmed_sample(table: Table) -> list[Row]:
    """The first rows, less the empty column that a separator at the end of each line makes."""
    rows = skip_titles(table)
    if len(rows[0].cells) > 2 and not any(row.cells[-1] for row in rows):
        return [Row(row.line, row.cells[:-1]) for row in rows]
    return rows


def _value(cell: str) -> float | None:
    value = _WORDS.get(cell.lower())
    return number(cell) if value is None else value


def _frame(rows: list[Row]) -> _Frame:
    top, later = rows[0].cells, rows[1:]
    if not later:
        return _Frame(None, False)
    width = len(later[0].cells)
    worded = all(number(cell) is None for cell in top) and None in map(_value, top)
    labels = {row.cells[0] for row in later}
    if len(top) == width - 1 and worded:
        return _Frame(top, True)
    words_down = any(_value(label) is None for label in labels)
    # Words followed by numbers are an edge and its weights, though the next edge starts alike.
    uniform = len({number(cell) is None for cell in top[1:]}) == 1
    mirrored = number(top[0]) is None and (uniform or not top[0]) and _mirrors(top[1:], later)
    cornered = mirrored or (not top[0] and all(labels))
    if cornered or (worded and words_down):
        return _Frame(top[1:], True)
    # pandas numbers the columns that have no names.
    counted = top == [str(i) for i in range(width)] and len(later) >= min(width, SAMPLE_LINES - 1)
    return _Frame(top if worded or counted else None, words_down)


def _mirrors(names: list[str], rows: list[Row]) -> bool:
    """Whether the rows start with the columns' names, bar perhaps a last one that is cut short."""
    labels = [row.cells[0].casefold() for row in rows]
    return len(rows) <= len(names) and set(labels[:-1] or labels) <= set(map(str.casefold, names))


def _respelled(names: list[str], row_names: list[str]) -> list[str]:
    """Column names as the rows spell them, where the two differ in letter case alone."""
    spelling = {name.casefold(): name for name in row_names}
    if len(spelling) == len(names) and spelling.keys() == set(map(str.casefold, names)):
        return [spelling[name.casefold()] for name in names]
    return names


def _mostly_values(rows: list[Row]) -> bool:
    """A few faulty cells are to be reported, and must not change the format."""
    cells = [cell for row in rows for cell in row.cells[1:]]
    return 2 * sum(_value(cell) is not None for cell in cells) > len(cells)


def _has_misplaced_labels(rows: list[Row]) -> bool:
    """Whether a column other than the first repeats the header. Its rows are not edges."""
    words = {cell for cell in rows[0].cells if _value(cell) is None}
    columns = zip(*(row.cells for row in rows[1:]), strict=False)
    repeated = any(2 < len(column) == len(words.intersection(column)) for column in columns)
    return repeated and _mostly_values(rows[1:])


def _present(document: Document, row: Row, cells: list[str], width: int) -> list[int]:
    if len(cells) < width or any(cells[width:]):
        raise document.unexpected(row.line, f"a matrix row of {width} values")
    values = {column: _value(cell) for column, cell in enumerate(cells) if cell != "0"}
    if None in values.values():
        raise document.unexpected(row.line, "only numbers after the label of a matrix row")
    if any(value not in (0, 1) for value in values.values()):
        document.note(WEIGHTS_IGNORED)
    return [column for column, value in values.items() if value]


def _is_symmetric(tails: "array[int]", heads: "array[int]") -> bool:
    return set(zip(tails, heads, strict=True)) == set(zip(heads, tails, strict=True))


def _is_hollow(tails: "array[int]", heads: "array[int]") -> bool:
    return all(tail != head for tail, head in zip(tails, heads, strict=True))
