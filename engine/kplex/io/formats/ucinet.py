"""UCINET's DL: full and half matrices, edge lists and node lists, with one mode or two."""

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kplex.graph import Graph
from kplex.headings import USUAL_WEIGHTS
from kplex.io.build import WEIGHTS_IGNORED, Tie, build_bipartite, build_graph, numbered_labels
from kplex.io.document import FETCH_AGAIN, Document, DocumentLine, quoted, whole
from kplex.io.weights import choose_weight

_LAYOUTS = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el1": "edgelist1",
    "el2": "edgelist2",
    "nl1": "nodelist1",
    "nl2": "nodelist2",
}
_DATA = re.compile(rb"(?<!\S)data[ \t]*:", re.IGNORECASE)
_WORD = re.compile(r'"([^"\n]*)"|([^\s,]+)')
_LABELS = re.compile(
    r"(?<![^\s,])(?:(row|col|matrix|level)(?:umn)?[ \t]+)?labels[ \t]*(:?\s*embedded\b:?|:)",
    re.IGNORECASE,
)
_SETTING = re.compile(
    r"\b(?:(n[rcm]?)\s*=?\s*(\d+)\b|(format|diagonal)(?:\s*[=:]\s*|\s+)(\w+))", re.IGNORECASE
)
_AFTER_LABELS = re.compile(r"^[ \t]*(?:format\s*=|diagonal\s*=?\s*(?:pre|ab)sent)", re.I | re.M)


class _UcinetHeader(NamedTuple):
    """The settings that stand before "DATA:", and the offset `end` at which the data starts.

    `labels` and `embedded` go by side: "row", "col" or "matrix". A side is embedded if its
    labels stand among the data.
    """

    rows: int
    columns: int
    two_mode: bool
    matrices: int
    layout: str
    diagonal: bool
    labels: dict[str, list[str]]
    embedded: set[str]
    end: int


def read_ucinet(document: Document) -> Graph:
    """Read one of the file's matrices or lists. Two modes give a bipartite graph."""
    header = _parse_header(document)
    row_labels, column_labels = (header.labels.get(side, []) for side in ("row", "col"))
    if header.two_mode:
        rows = _Vertices(document, header.rows, row_labels)
        columns = _Vertices(document, header.columns, column_labels)
    else:
        if row_labels and column_labels and row_labels != column_labels:
            cause = "the rows and the columns have different labels"
            raise document.error(cause, "Label them alike, or give NR and NC for two modes")
        rows = columns = _Vertices(document, header.rows, row_labels or column_labels)
    listed = "list" in header.layout
    read = _listed_ties if listed else _matrix_ties
    ties = list(read(document, header, _chosen_matrix(document, header), rows, columns))
    tails, heads = [tail for tail, _, _ in ties], [head for _, head, _ in ties]
    values = [value for _, _, value in ties]
    if not set(values) <= {None, 1}:
        document.note(WEIGHTS_IGNORED)
    valued = header.matrices > 1 or set(values) != {None}
    weights = [1 if value is None else value for value in values] if valued else None
    labels = rows.labels()
    full = header.layout == "fullmatrix"
    if header.two_mode and full and header.rows == header.columns:
        # NR and NC of one size are one mode if both sides have the same labels or, where there
        # are none, if the diagonal is empty.
        across, named = columns.labels(), isinstance(labels, list)
        if set(labels) == set(across) and (named or all(tail != head for tail, head, _ in ties)):
            document.note("The rows and the columns were taken for the same vertices.")
            place = {label: i for i, label in enumerate(labels)}
            heads = [place[across[head]] for head in heads]
            header = header._replace(two_mode=False)
    if header.two_mode:
        return build_bipartite(document, labels, columns.labels(), tails, heads, weights=weights)
    return build_graph(
        document, labels, tails, heads, weights=weights, directed=listed, listed_twice=full
    )


def _words(text: str) -> list[str]:
    return [bare or inner for inner, bare in _WORD.findall(text)]


def _parse_header(document: Document) -> _UcinetHeader:
    data = _DATA.search(document.data)
    if not data:
        raise document.error('the DL file has no "DATA:"', FETCH_AGAIN)
    plain, *parts = _LABELS.split(document.data[: data.start()].decode())
    labels: dict[str, list[str]] = {}
    embedded: set[str] = set()
    for side, how, text in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        sides = [side.lower().replace("level", "matrix")] if side else ["row", "col"]
        if how == ":":
            end = after.start() if (after := _AFTER_LABELS.search(text)) else len(text)
            labels |= dict.fromkeys(sides, _words(text[:end]))
            text = text[end:]
        else:
            embedded.update(sides)
        plain += f" {text}"
    settings = {(a or c).lower(): (b or d).lower() for a, b, c, d in _SETTING.findall(plain)}
    if unknown := _words(_SETTING.sub(" ", plain))[1:]:
        cause = f"the DL header has {quoted(unknown[0])}, which is not understood"
        raise document.error(cause, "Remove it, or export the graph as an edge list")
    rows, columns = (whole(settings.get(key, settings.get("n", ""))) for key in ("nr", "nc"))
    if rows is None or columns is None:
        raise document.error("the DL header gives no size", 'Add one, as in "DL N=34"')
    if (rows == 0) != (columns == 0):
        raise document.error(
            f"the DL header has NR={rows} and NC={columns}", "Correct the one that is 0"
        )
    layout = settings.get("format", "fullmatrix")
    layout = _LAYOUTS.get(layout, layout)
    if layout not in _LAYOUTS.values():
        cause = f"the DL format {quoted(layout)} is not supported"
        raise document.error(cause, f"Export it as one of {', '.join(_LAYOUTS.values())}")
    alike = labels.get("row") == labels.get("col") and "row" in labels
    may_differ = layout == "fullmatrix" and "n" not in settings and not alike
    two_mode = rows != columns or layout.endswith("2") or may_differ
    document.check_size(rows + columns if two_mode else rows, 0)
    matrices, diagonal = whole(settings.get("nm", "1")) or 1, settings.get("diagonal") != "absent"
    return _UcinetHeader(
        rows, columns, two_mode, matrices, layout, diagonal, labels, embedded, data.end()
    )


class _Vertices:
    """The vertices of the rows or the columns. As in UCINET, a label's case does not matter."""

    def __init__(self, document: Document, count: int, labels: list[str]) -> None:
        self._document, self._count, self._labels = document, count, list(labels)
        self._index = {label.casefold(): i for i, label in enumerate(labels)}
        if labels and not len(labels) == len(self._index) == count:
            cause = f"the header calls for {count:,} labels, but has {len(self._index):,} different"
            raise document.error(cause, "Give each vertex one, in quotes if it has a space")

    def find(self, word: str, line: DocumentLine, embedded: bool) -> int:
        """The position of a vertex that is given by its number or, if `embedded`, by its label."""
        if not embedded:
            return self._document.vertex_index(word, self._count, line)
        if word.casefold() not in self._index:
            if len(self._labels) == self._count:
                cause = f"{quoted(word)} is one label more than the {self._count:,} in the header"
                raise self._document.error(cause, "Correct it, or the count", line.number)
            self._index[word.casefold()] = len(self._labels)
            self._labels.append(word)
        return self._index[word.casefold()]

    def labels(self) -> Sequence[str]:
        if 0 < len(self._labels) < self._count:
            unnamed = self._count - len(self._labels)
            self._document.note(
                f"Left out vertices that the header counts but no line names: {unnamed:,}."
            )
        return self._labels or numbered_labels(self._count)


def _chosen_matrix(document: Document, header: _UcinetHeader) -> int:
    """The position of the matrix that `weight` names or numbers; else 0, for the first."""
    labels = header.labels.get("matrix", [])[: header.matrices]
    if header.matrices > len(document.data):
        raise document.error(f"the header declares {header.matrices:,} matrices", FETCH_AGAIN)
    names = labels + [str(i + 1) for i in range(len(labels), header.matrices)]
    if document.weight is None:
        if len(names) > 1:
            others = ", ".join(map(quoted, names[1:12]))
            document.note(f"Read the first matrix, {quoted(names[0])}; --weight picks {others}.")
        return 0
    if len(names) == 1 and document.weight in USUAL_WEIGHTS:
        return 0
    if str(document.weight) not in names and document.weight in range(1, len(names) + 1):
        return int(document.weight) - 1
    return names.index(choose_weight(document, names))


def _listed_ties(
    document: Document, header: _UcinetHeader, chosen: int, rows: _Vertices, columns: _Vertices
) -> Iterator[Tie]:
    """The ties of the chosen edge list or node list. A line "!" separates the lists."""
    matrix = 0
    for line in document.lines(header.end):
        fields, value = _words(line.text), None
        if fields == ["!"]:
            matrix += 1
        elif fields:
            if matrix >= header.matrices:
                raise document.unexpected(line, "no more matrices than the header's NM")
            if header.layout.startswith("edge"):
                if len(fields) > 3:
                    raise document.unexpected(line, "two vertices and perhaps a value")
                if len(fields) == 3:
                    value = document.weight_value(fields.pop(), line.number)
            tail = rows.find(fields[0], line, "row" in header.embedded)
            heads = [columns.find(word, line, "col" in header.embedded) for word in fields[1:]]
            # The lists fill in a matrix, in which 0 is no tie.
            if matrix == chosen and value != 0:
                yield from ((tail, head, value) for head in heads)
    if matrix + 1 < header.matrices:
        cause = f'the header declares {header.matrices:,} matrices, but too few "!" separate them'
        raise document.error(cause, FETCH_AGAIN)


def _matrix_ties(
    document: Document, header: _UcinetHeader, chosen: int, rows: _Vertices, columns: _Vertices
) -> Iterator[Tie]:
    """The ties of the chosen matrix, whose values run on from line to line."""
    stream = ((word, line) for line in document.lines(header.end) for word in _words(line.text))

    def take() -> tuple[str, DocumentLine]:
        for item in stream:
            return item
        raise document.error("the matrix has fewer values than its size calls for", FETCH_AGAIN)

    for matrix in range(header.matrices):
        order: Sequence[int] = range(header.columns)
        if "col" in header.embedded:
            order = [columns.find(*take(), embedded=True) for _ in order]
        for row in range(header.rows):
            tail = rows.find(*take(), embedded=True) if "row" in header.embedded else row
            for column in _columns_of(header, row):
                word, line = take()
                value = document.weight_value(word, line.number)
                if matrix == chosen and abs(value) > 0:
                    yield tail, order[column], value
    for _, line in stream:
        raise document.unexpected(line, "no more values than the matrix's size calls for")


def _columns_of(header: _UcinetHeader, row: int) -> Iterator[int]:
    """The columns for which a row of a full or half matrix has values."""
    before = range(0 if header.layout == "upperhalf" else min(row, header.columns))
    after = range(row + 1, 0 if header.layout == "lowerhalf" else header.columns)
    return itertools.chain(before, [row] * (header.diagonal and row < header.columns), after)
