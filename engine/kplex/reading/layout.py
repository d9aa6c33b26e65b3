"""Works out, from a table's first rows, where its edges start and which columns hold their ends."""

from typing import NamedTuple

from kplex.reading import headings
from kplex.reading.cells import BLANKS, Row, Table, number
from kplex.reading.document import Columns, Document, quoted, whole

CHOOSE_COLUMNS = "name the two columns with --columns"


class Layout(NamedTuple):
    """`body` is the sample's rows of edges, and `ends` the positions of two columns."""

    header: list[str] | None
    body: list[Row]
    ends: tuple[int, int]


def find_layout(table: Table, *, headed: bool) -> Layout:
    """With `headed` false, no row is taken for a title or a header."""
    document, rows = table.document, table.sample
    header = None
    if headed:
        rows = skip_titles(table)
        if _is_header(document, rows):
            document.note(f"Line {rows[0].line.number} was taken for a header.")
            header, rows = rows[0].cells, rows[1:]
            if _lacks_index_heading(header, rows):
                header = ["", *header]
    if not rows:
        raise document.error("the table is empty below its header", "Add a row for each edge")
    if document.columns:
        ends = _chosen_ends(document, document.columns, header)
    else:
        named = header and (headings.named_ends(header) or headings.twin_ends(header))
        ends = named or _likely_ends(header, rows)
    return Layout(header, rows, ends)


def skip_titles(table: Table) -> list[Row]:
    """The sample without the rows above its header."""
    rows = table.sample
    start = next((i for i in range(len(rows)) if _is_named(table.document, rows[i:])), 0)
    if any(_filled(row) >= _filled(rows[start]) for row in rows[:start]):
        # Rows as full as the would-be header may be edges; a gap or a change of width says not.
        adjoining = rows[start - 1].line.number + 1 == rows[start].line.number
        if adjoining and (start > 3 or len(rows[0].cells) == len(rows[start].cells)):
            start = 0
    if start == 0 and table.separator != BLANKS:
        start = next((i for i, row in enumerate(rows) if not _is_title(row, rows[i + 1 :])), 0)
    if start:
        table.document.note(f"The text above line {rows[start].line.number} was taken for a title.")
    return rows[start:]


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _is_title(row: Row, later: list[Row]) -> bool:
    text = "".join(row.cells)
    return _filled(row) == 1 and number(text) is None and not _recurs([text], later)


def _recurs(cells: list[str], rows: list[Row]) -> bool:
    return any(cell in row.cells for row in rows for cell in cells if cell)


def _is_named(document: Document, rows: list[Row]) -> bool:
    """Whether the first row has the names that the user gave, or the usual ones."""
    cells = rows[0].cells
    if names := [column for column in document.columns or () if isinstance(column, str)]:
        found = [_position(name, cells) is not None for name in names if whole(name) is None]
        if found:
            return any(found)
    ends = headings.named_ends(cells)
    if ends is None:
        return False
    # Vertices may be called "start" and "end" too; a header repeats only as a whole.
    return not _recurs([cells[end] for end in ends], [r for r in rows if r.cells != cells])


def _is_header(document: Document, rows: list[Row]) -> bool:
    first, later = rows[0].cells, rows[1:]
    if _is_named(document, rows):
        return True
    if not later or len(first) < 2:
        return False
    if not first[0] and all(row.cells[0] for row in later):
        return True
    if all(map(str.isdigit, first)) or _recurs(first[:2], later):
        return False
    if _lacks_index_heading(first, later):
        return True
    words_above_numbers = [
        number(cell) is None and bool(cell) and _is_numeric(later, column)
        for column, cell in enumerate(first)
    ]
    if all(words_above_numbers[:2]) or any(words_above_numbers[2:]):
        return True
    if any(map(headings.names_value, first)) and len(first) > 2 and not _recurs(first, later):
        return True
    if all(map(headings.names_role, first[:2])):
        return not any(headings.names_role(cell) for row in later for cell in row.cells[:2])
    if twins := headings.twin_ends(first):
        stem = first[twins[0]][:-1]
        return not any(cell.startswith(stem) for row in later for cell in row.cells)
    return False


def _lacks_index_heading(header: list[str], rows: list[Row]) -> bool:
    """R numbers its rows, and gives that column no heading."""
    return {len(row.cells) for row in rows} == {len(header) + 1} and _counts_up(rows)


def _is_numeric(rows: list[Row], column: int) -> bool:
    """Whether a column holds numbers, but for the odd stray cell."""
    cells = [row.cells[column] for row in rows if column < len(row.cells) and row.cells[column]]
    return 3 * sum(number(cell) is not None for cell in cells) > 2 * len(cells)


def _counts_up(rows: list[Row]) -> bool:
    numbers = [whole(row.cells[0]) for row in rows]
    return any(numbers == list(range(first, first + len(rows))) for first in (0, 1))


def _likely_ends(header: list[str] | None, rows: list[Row]) -> tuple[int, int]:
    """The first two columns that are not empty, an index or named as a value."""
    width = len(rows[-1].cells)
    if width <= 2:
        return 0, 1
    columns = [c for c in range(width) if any(any(row.cells[c : c + 1]) for row in rows)]
    if header:
        indexed = not header[0] or (headings.names_index(header[0]) and _counts_up(rows))
        columns = [c for c in columns if not any(map(headings.names_value, header[c : c + 1]))]
    else:
        indexed = _counts_up(rows) and not (_is_numeric(rows, 1) or _is_numeric(rows, 2))
    if indexed and len(columns) > 2:
        columns = [column for column in columns if column]
    return (columns[0], columns[1]) if len(columns) > 1 else (0, 1)


def _position(name: str, header: list[str]) -> int | None:
    folded = [cell.casefold() for cell in header]
    if name in header:
        return header.index(name)
    return folded.index(wanted) if (wanted := name.strip().casefold()) in folded else None


def _chosen_ends(document: Document, columns: Columns, header: list[str] | None) -> tuple[int, int]:
    ends = []
    for column in columns:
        position = _position(column, header or []) if isinstance(column, str) else None
        if position is None and (ordinal := whole(str(column))):
            position = ordinal - 1
        if position is None:
            remedy = "Give a name from the header, or a number from 1"
            raise document.error(f"there is no column {quoted(str(column))}", remedy)
        ends.append(position)
    if len(ends) != 2 or ends[0] == ends[1]:
        raise document.error("an edge needs two different columns", "Correct --columns")
    return ends[0], ends[1]
