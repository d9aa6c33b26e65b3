"""Files in which a row is a vertex and its neighbours: adjacency lists, nominations and SIF."""

import re
from array import array
from collections.abc import Iterable, Iterator

import numpy as np

from kplex.graph import Graph
from kplex.io.build import build_graph
from kplex.io.document import Document, DocumentLine, quoted
from kplex.io.tables.cells import MISSING, SPREADSHEET_ERROR, TextTable, is_marked
from kplex.io.tables.nominations import LIST_SEPARATOR
from kplex.io.tables.suspect_labels import is_error, note_suspect_labels
from kplex.io.tables.table_layout import TableLayout, find_header
from kplex.text import counted

_COLON = re.compile(
    r'\s*("[^"]*"|[^:,;\t]+?)\s*(?::|->)(?:\s+|$|(?=[\[{])|(?=[^:/]*,))(.*)', re.DOTALL
)
_QUOTES = "\"' "


def is_adjlist(table: TextTable) -> bool:
    """Whether each row is a vertex and its neighbours.

    Either a colon follows the vertex, or the rows vary in length and name one another.
    """
    if _has_colons(table):
        return True
    widths = {sum(map(bool, row.cells)) for row in table.sample}
    if len(widths) < 3 or len({len(row.cells) for row in table.sample}) < 3:
        return False
    rows = table.spread_sample((table.counts or table.sample)[0].line.start)
    row_vertices = {cells[0] for cells in rows}
    named = [cell in row_vertices for cells in rows for cell in cells[1:] if cell]
    return len(row_vertices) == len(rows) > 4 and 5 * sum(named) > 4 * len(named)


def read_adjlist(table: TextTable) -> Graph:
    """Read rows of a vertex and its neighbours, with or without a colon between them."""
    document = table.document
    start = (table.counts or table.sample)[0].line.start
    if _has_colons(table):
        lines = (x for x in document.lines(start) if x.text.strip() and not is_marked(x.text))
        return _build_from_rows(document, (_after_colon(document, line) for line in lines))
    later = "".join(cell for row in table.sample[1:] for cell in row.cells)
    above_numbers = later.isdigit() and not table.sample[0].cells[0].isdigit()
    if (document.header or above_numbers) and (body := find_header(table)[1]):
        start = body[0].line.start
    rows = (row for row in table.rows(start) if not is_marked(row.line.text))
    return _build_from_rows(document, ((row.line, row.cells) for row in rows))


def read_nominations(table: TextTable, layout: TableLayout) -> Graph:
    """Read a survey: in each row, one column is a person and others are those they named."""
    document, (vertex, *chosen) = table.document, layout.ends
    listed, chosen = chosen[0] == chosen[1], sorted(set(chosen))
    places = f"column{'s' * (len(chosen) > 1)} {', '.join(str(at + 1) for at in chosen)}"
    document.note(
        f"Each row was taken for a vertex, in column {vertex + 1}, that names others in {places}."
    )
    row_vertices = layout.columns[vertex]

    def is_missing(cell: str) -> bool:
        """Surveys code a missing number as 0, or as one below it."""
        coded = row_vertices.is_numeric and (cell == "0" or cell.startswith("-"))
        return (coded or cell.lower() in MISSING) and cell not in row_vertices.counts

    def rows() -> Iterator[tuple[DocumentLine, list[str]]]:
        for line, cells in table.rows(layout.body[0].line.start):
            if layout.header and any(cells[len(layout.header) :]):
                raise document.unexpected(line, f"at most {len(layout.header)} fields")
            named = [cells[at] for at in chosen if at < len(cells)]
            if listed:
                named = [name for cell in named for name in LIST_SEPARATOR.split(cell)]
            if row_vertices.is_numeric:
                named = [name.removesuffix(".0") for name in named]
            if cells != layout.header:
                chosen_names = [name for name in named if not is_missing(name)]
                yield line, ["".join(cells[vertex : vertex + 1]), *chosen_names]

    return _build_from_rows(document, rows(), surveyed=True)


def read_sif(table: TextTable) -> Graph:
    """Read Cytoscape's rows `source relation target...`. Spaces separate only if no tabs do."""
    document = table.document
    separator = "\t" if b"\t" in document.data else None

    def rows() -> Iterator[tuple[DocumentLine, list[str]]]:
        for line in document.lines():
            cells = [cell for field in line.text.split(separator) if (cell := field.strip())]
            if not cells or line.text.startswith("# "):
                continue
            if len(cells) == 2:
                raise document.unexpected(line, "a vertex alone, or with a relation and targets")
            yield line, cells[:1] + cells[2:]

    document.note("The kinds of relation were ignored.")
    return _build_from_rows(document, rows())


def _has_colons(table: TextTable) -> bool:
    """Whether the first rows are written `a: b c` or `a -> b c`."""
    matches = [_COLON.match(row.line.text) for row in table.sample]
    row_vertices = {match[1] for match in matches if match}
    # A second colon belongs to labels such as `GO: 12`, or to attributes.
    plain = all(match and ":" not in match[2] for match in matches)
    lists = [re.split(r"[\s,;]+", match[2].strip()) for match in matches if match]
    if not plain or all(len(set(named)) < len(named) for named in lists):
        return False
    if "->" in table.sample[0].line.text:
        # An arrow more often joins the ends of one edge, which its values follow.
        return len(row_vertices) == len(matches) and len(set(map(len, lists))) > 1
    return True


def _after_colon(document: Document, line: DocumentLine) -> tuple[DocumentLine, list[str]]:
    """Split a line `a: b c` into the vertex and its neighbours."""
    match = _COLON.match(line.text)
    if not match:
        raise document.unexpected(line, "a vertex, a colon and its neighbours")
    vertex, rest = match[1], match[2].strip().rstrip(",").strip("[]{}")
    spaced = " " not in vertex and not re.search("[,;]", rest)
    named = rest.split() if spaced else LIST_SEPARATOR.split(rest)
    return line, [label.strip(_QUOTES) for label in (vertex, *named)]


def _build_from_rows(
    document: Document, rows: Iterable[tuple[DocumentLine, list[str]]], *, surveyed: bool = False
) -> Graph:
    """The graph of rows of a vertex and its neighbours. In a survey, ties have directions."""
    index: dict[str, int] = {}
    row_vertices = set()
    tails, heads = array("i"), array("i")
    for line, (vertex, *named) in rows:
        if not vertex or SPREADSHEET_ERROR.fullmatch(vertex):
            raise document.unexpected(line, "a vertex before its neighbours")
        row_vertices.add(vertex)
        tail = index.setdefault(vertex, len(index))
        known = (label for label in named if label and not is_error(document, label))
        heads.extend(index.setdefault(label, len(index)) for label in known)
        tails.extend([tail] * (len(heads) - len(tails)))
    if not index:
        raise document.error("the file is empty but for comments", "Add the edges")
    labels = list(index)
    note_suspect_labels(document, labels)
    if surveyed and (absent := [label for label in labels if label not in row_vertices]):
        names = counted(len(absent), "name")
        document.note(f"Kept {names} that no row starts with, such as {quoted(absent[0])}.")
    first, second = np.asarray(tails, np.int64), np.asarray(heads, np.int64)
    twice = np.array_equal(np.sort(first << 32 | second), np.sort(second << 32 | first))
    directed = False if twice else (surveyed or None)
    return build_graph(document, labels, tails, heads, directed=directed, listed_twice=twice)
