"""Works out, from a sample of its rows, a table's header and which columns are ends and weight."""

from typing import NamedTuple

from kplex import headings
from kplex.errors import AmbiguousTable
from kplex.io.document import CHOICES_SHOWN, Document, DocumentLine, quoted, whole, wholes
from kplex.io.tables.cells import BLANKS, MISSING, TableRow, TextTable, is_marked, number, tie_value
from kplex.io.tables.columns import ColumnSample, sample_columns
from kplex.io.tables.endpoint_columns import find_ends

CHOOSE_COLUMNS = "name the two columns with --columns"

# Fewer rows than this share a style by accident.
_ENOUGH = 4


class TableLayout(NamedTuple):
    """Where a table's edges start, and which columns hold what, by their positions from 0.

    `body` is the first rows below the header, and `width` the number of cells that each should
    have. `ends` is empty if undecided. It has more than two if the first names those in the
    rest. `reason` says why they were chosen, or why none were.
    """

    header: list[str] | None
    body: list[TableRow]
    width: int
    columns: list[ColumnSample]
    ends: tuple[int, ...]
    weight: int | None
    reason: str


def find_layout(table: TextTable) -> TableLayout:
    """Find the header, the ends and the weight, as far as the caller has not chosen them."""
    document = table.document
    header, body = find_header(table)
    if not body:
        raise document.error("the table is empty below its header", "Add a row for each edge")
    columns = sample_columns(header, table.spread_sample(body[0].line.start))
    # A line of counts may be narrower than the edges.
    may_be_counts = len(body) > 1 and len(body[0].cells) == 2 and wholes(body[0].cells)
    width = len(header or body[1 if may_be_counts else 0].cells)
    # Cells beyond the usual width are a fault to report, not columns to choose from.
    usual = columns[:width]
    if document.columns:
        ends = tuple(_chosen_end(document, column, header) for column in document.columns)
        if len(ends) != 2 or ends[0] == ends[1]:
            raise document.error("an edge needs two different columns", "Correct --columns")
        reason = "they were chosen"
    elif len(usual) < 2:
        ends, reason = (0, 1), "there are no others"
    else:
        found, reason = find_ends(usual, headed=bool(header))
        ends = tuple(column.position for column in found)
    weight = _weight_column(document, header, columns, ends)
    return TableLayout(header, body, width, columns, ends, weight, reason)


def unclear_ends_error(document: Document, layout: TableLayout) -> AmbiguousTable:
    """The refusal of a table whose ends are not evident, with the choices."""
    choices = ", ".join(
        f"{column.position + 1} {quoted(column.name or next(iter(column.counts), ''))}"
        for column in layout.columns[:CHOICES_SHOWN]
    )
    more = ", …" if len(layout.columns) > CHOICES_SHOWN else ""
    cause = f"it is not clear which columns are the ends of the edges: {layout.reason}"
    remedy = f"If the rows are edges, {CHOOSE_COLUMNS}, from {choices}{more}"
    if layout.columns[0].is_key:
        flags = "--format adjlist" + " --header" * bool(layout.header)
        remedy += f". If each is a vertex and its neighbours, use {flags}"
    return AmbiguousTable(str(document.error(cause, remedy)))


def value_columns(columns: list[ColumnSample], ends: tuple[int, ...]) -> list[ColumnSample]:
    """The columns that could be weights."""
    return [
        column
        for column in columns
        if column.position not in ends
        and column.counts
        and (column.is_numeric or None not in map(tie_value, column.counts))
    ]


def _chosen_end(document: Document, column: str | int, header: list[str] | None) -> int:
    if (position := _position(column, header)) is None:
        remedy = "Give a name from the header, or a number from 1"
        raise document.error(f"there is no column {quoted(str(column))}", remedy)
    return position


def _position(column: str | int, header: list[str] | None) -> int | None:
    """The position of a column that is given by its heading or its number from 1."""
    position = _heading_position(column, header or []) if isinstance(column, str) else None
    if position is None and (ordinal := whole(str(column))):
        return ordinal - 1
    return position


def _weight_column(
    document: Document, header: list[str] | None, columns: list[ColumnSample], ends: tuple[int, ...]
) -> int | None:
    """The chosen column, else the one that is headed like a weight, else the only one left."""
    if document.weight is not None:
        return _position(document.weight, header)
    if len(ends) != 2:
        return None
    values = value_columns(columns, ends)
    named = [c for c in values if headings.names_weight(c.name)]
    if named:
        plain = [c for c in named if c.name.casefold() == "weight"]
        return (plain or named)[0].position if plain or len(named) == 1 else None
    values = [
        c
        for c in values
        if c.position > min(ends) and not (c.is_epoch or headings.names_time(c.name))
        if "id" not in headings.words(c.name)
    ]
    # Without headings, the custom is that the weight follows the ends.
    return values[0].position if len(values) == 1 or (values and not header) else None


def find_header(table: TextTable) -> tuple[list[str] | None, list[TableRow]]:
    """The header if there is one, and the sample's rows below it."""
    document = table.document
    if document.header is False:
        return None, table.sample
    rows = skip_titles(table)
    header = None if _has_known_names(document, rows) else _header_in_comment(table, rows[0])
    if header is None and (document.header or _is_header(table, rows)):
        header, rows = rows[0], rows[1:]
    if header is None:
        return None, rows
    document.note(f"Line {header.line.number} was taken for a header.")
    return [""] * _lacks_index_heading(header.cells, rows) + header.cells, rows


def skip_titles(table: TextTable) -> list[TableRow]:
    """The sample without the rows above its header."""
    rows = table.sample
    start = next((i for i in range(len(rows)) if _has_known_names(table.document, rows[i:])), 0)
    if any(_filled_cells(row) >= _filled_cells(rows[start]) for row in rows[:start]):
        # Rows as full as the would-be header may be edges; a gap or a change of width says not.
        adjoining = rows[start - 1].line.number + 1 == rows[start].line.number
        if adjoining and (start > 3 or len(rows[0].cells) == len(rows[start].cells)):
            start = 0
    if start == 0 and _groups_columns(rows):
        start = 1
    elif start == 0 and table.separator != BLANKS:
        start = next((i for i, row in enumerate(rows) if not _is_title(row, rows[i + 1 :])), 0)
    if start:
        table.document.note(f"The text above line {rows[start].line.number} was taken for a title.")
    return rows[start:]


def _heading_position(name: str, header: list[str]) -> int | None:
    """The position of a heading, whatever its letter case and any comment mark before it."""
    folded = [cell.casefold().lstrip("#% ") for cell in header]
    if name in header:
        return header.index(name)
    wanted = name.casefold().lstrip("#% ").strip()
    return folded.index(wanted) if wanted in folded else None


def _groups_columns(rows: list[TableRow]) -> bool:
    """Whether a spreadsheet's merged cells stand above the headings of columns of numbers."""
    if len(rows) < 3 or not 2 * _filled_cells(rows[0]) <= _filled_cells(rows[1]) > 2:
        return False
    worded = all(number(cell) is None for row in rows[:2] for cell in row.cells)
    return worded and any(number(cell) is not None for cell in rows[2].cells)


def _filled_cells(row: TableRow) -> int:
    return sum(map(bool, row.cells))


def _is_title(row: TableRow, later: list[TableRow]) -> bool:
    text = "".join(row.cells)
    return _filled_cells(row) == 1 and number(text) is None and not _recurs([text], later)


def _recurs(cells: list[str], rows: list[TableRow]) -> bool:
    return any(cell in row.cells for row in rows for cell in cells if cell)


def _has_given_names(document: Document, cells: list[str]) -> bool:
    given = (*(document.columns or ()), document.weight)
    names = [name for name in given if isinstance(name, str) and whole(name) is None]
    return any(_heading_position(name, cells) is not None for name in names)


def _has_known_names(document: Document, rows: list[TableRow]) -> bool:
    """Whether the first row has the names that the user gave, or the usual ones."""
    cells = rows[0].cells
    if _has_given_names(document, cells):
        return True
    ends = headings.named_ends(cells)
    if ends is None:
        return False
    # Vertices may be called "start" and "end" too; a header repeats only as a whole.
    return not _recurs([cells[end] for end in ends], [r for r in rows if r.cells != cells])


def _header_in_comment(table: TextTable, first: TableRow) -> TableRow | None:
    """The comment just above the rows, if it has a heading for each of their columns."""
    above = table.document.data[: first.line.start]
    start = above.rstrip().rfind(b"\n") + 1
    text = above[start:].decode(errors="replace").strip()
    if not is_marked(text):
        return None
    line_number = table.document.line_number(start)
    line = DocumentLine(line_number, start, len(above), text.lstrip("#% \t") + "\n")
    for cells in (table.split(line), line.text.replace(",", " ").split()):
        known = sum(headings.names_value(cell) or headings.names_role(cell) for cell in cells)
        named = headings.named_ends(cells) or any(headings.paired(cells)) or 2 * known > len(cells)
        if len(cells) == len(first.cells) and (named or _has_given_names(table.document, cells)):
            return TableRow(line, cells)
    return None


def _is_header(table: TextTable, rows: list[TableRow]) -> bool:
    """Whether the first row is a header, judged by its words and by the cells below them."""
    first, later = rows[0].cells, rows[1:]
    if _has_known_names(table.document, rows):
        return True
    if len(first) < 2:
        return False
    if not later:
        worded = len(first) > 2 and all(map(headings.stem, first[1:]))
        return worded and (not first[0] or _reads_as_headings(first, []))
    if not first[0] and all(row.cells[0] for row in later):
        return True
    # pandas numbers the columns that have no names.
    is_numbering = first == [str(i) for i in range(len(first))]
    if all(map(str.isdigit, first)) and not is_numbering:
        return False
    below = sample_columns(first, table.spread_sample(later[0].line.start))
    if is_numbering:
        return _is_unlike_numbers(below)
    if any(c.name in d.counts for c in below[:2] for d in below):
        return False
    if _lacks_index_heading(first, later):
        return True
    odd = list(map(_is_word_above_numbers, below))
    weighted = odd[-1] and headings.names_weight(below[-1].name)
    if all(odd[:2]) or any(odd[2:]) or (odd[0] and len(first) > 2) or weighted:
        return True
    if _recurs(first, later):
        return False
    return _reads_as_headings(first, later) or _differs_in_style(below) or _heads_categories(below)


def _is_word_above_numbers(column: ColumnSample) -> bool:
    name = column.name
    worded = name.lower() not in MISSING and number(name) is None
    return worded and (column.is_numeric or (column.is_date and not name[0].isdigit()))


def _is_unlike_numbers(below: list[ColumnSample]) -> bool:
    worded = [c for c in below if c.counts and not c.is_numeric and c.name not in c.counts]
    return bool(worded) or any(c.is_numeric and not c.holds_labels for c in below[2:])


def _reads_as_headings(first: list[str], later: list[TableRow]) -> bool:
    """Whether the first row has words for values or roles, or names such as `node1`, `node2`."""
    if len(first) > 2 and any(len(cell) > 1 and headings.names_value(cell) for cell in first):
        return True
    if all(headings.names_role(cell) or headings.names_key(cell) for cell in first[:2]):
        return not any(headings.names_role(cell) for row in later for cell in row.cells[:2])
    stem = headings.stem(first[-1])
    numbered = len(first) > 2 and "" != stem == headings.stem(first[-2]) != first[-1].casefold()
    stems = [first[tail][:-1] for tail, _ in headings.paired(first)] + [first[-1][:-1]] * numbered
    cells = [cell for row in later for cell in row.cells]
    return any(not any(cell.startswith(start) for cell in cells) for start in stems)


def _differs_in_style(below: list[ColumnSample]) -> bool:
    """Whether two headings are written as none of the cells below them is."""
    unlike = [_style(c.name) not in set(map(_style, c.counts)) for c in below if c.counts]
    return len(below[0].cells) >= _ENOUGH and sum(unlike) >= max(2, len(unlike) - 1)


def _heads_categories(below: list[ColumnSample]) -> bool:
    """Whether, beyond the ends, a word stands alone above others that all recur."""
    return any(
        not c.is_numeric and c.counts.total() >= _ENOUGH and min(c.counts.values()) > 1
        for c in below[2:]
    )


def _style(cell: str) -> tuple[bool, ...]:
    return cell[:1].isupper(), cell.isupper(), " " in cell, any(map(str.isdigit, cell))


def _lacks_index_heading(header: list[str], rows: list[TableRow]) -> bool:
    """Whether the rows start with a number that has no heading, as R writes them."""
    if {len(row.cells) for row in rows} != {len(header) + 1}:
        return False
    names = [row.cells[0] for row in rows]
    return len(set(names)) == len(names) and all(map(str.isdigit, names))
