"""Finds a table's header: below its titles, behind a comment's mark, or nowhere."""

from kplex import headings
from kplex.io.document import Document, DocumentLine, whole
from kplex.io.tables.cells import BLANKS, MISSING, TableRow, TextTable, is_marked, number
from kplex.io.tables.columns import ColumnSample, profile

# Fewer rows than this share a style by accident.
_ENOUGH = 4


def find_header(table: TextTable) -> tuple[list[str] | None, list[TableRow]]:
    """The header if there is one, and the sample's rows below it."""
    document = table.document
    if document.header is False:
        return None, table.sample
    rows = skip_titles(table)
    header = None if _is_named(document, rows) else _commented(table, rows[0])
    if header is None and (document.header or _is_header(table, rows)):
        header, rows = rows[0], rows[1:]
    if header is None:
        return None, rows
    document.note(f"Line {header.line.number} was taken for a header.")
    return [""] * _lacks_index_heading(header.cells, rows) + header.cells, rows


def skip_titles(table: TextTable) -> list[TableRow]:
    """The sample without the rows above its header."""
    rows = table.sample
    start = next((i for i in range(len(rows)) if _is_named(table.document, rows[i:])), 0)
    if any(_filled(row) >= _filled(rows[start]) for row in rows[:start]):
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


def position_of(name: str, header: list[str]) -> int | None:
    folded = [cell.casefold().lstrip("#% ") for cell in header]
    if name in header:
        return header.index(name)
    wanted = name.casefold().lstrip("#% ").strip()
    return folded.index(wanted) if wanted in folded else None


def _groups_columns(rows: list[TableRow]) -> bool:
    """Whether a spreadsheet's merged cells stand above the headings of columns of numbers."""
    if len(rows) < 3 or not 2 * _filled(rows[0]) <= _filled(rows[1]) > 2:
        return False
    worded = all(number(cell) is None for row in rows[:2] for cell in row.cells)
    return worded and any(number(cell) is not None for cell in rows[2].cells)


def _filled(row: TableRow) -> int:
    return sum(map(bool, row.cells))


def _is_title(row: TableRow, later: list[TableRow]) -> bool:
    text = "".join(row.cells)
    return _filled(row) == 1 and number(text) is None and not _recurs([text], later)


def _recurs(cells: list[str], rows: list[TableRow]) -> bool:
    return any(cell in row.cells for row in rows for cell in cells if cell)


def _has_given_names(document: Document, cells: list[str]) -> bool:
    given = (*(document.columns or ()), document.weight)
    names = [name for name in given if isinstance(name, str) and whole(name) is None]
    return any(position_of(name, cells) is not None for name in names)


def _is_named(document: Document, rows: list[TableRow]) -> bool:
    """Whether the first row has the names that the user gave, or the usual ones."""
    cells = rows[0].cells
    if _has_given_names(document, cells):
        return True
    ends = headings.named_ends(cells)
    if ends is None:
        return False
    # Vertices may be called "start" and "end" too; a header repeats only as a whole.
    return not _recurs([cells[end] for end in ends], [r for r in rows if r.cells != cells])


def _commented(table: TextTable, first: TableRow) -> TableRow | None:
    """The comment just above the rows, if it has a heading for each of their columns."""
    above = table.document.data[: first.line.start]
    start = above.rstrip().rfind(b"\n") + 1
    text = above[start:].decode(errors="replace").strip()
    if not is_marked(text):
        return None
    line = DocumentLine(
        table.document.line_number(start), start, len(above), text.lstrip("#% \t") + "\n"
    )
    for cells in (table.split(line), line.text.replace(",", " ").split()):
        known = sum(headings.names_value(cell) or headings.names_role(cell) for cell in cells)
        named = headings.named_ends(cells) or any(headings.twins(cells)) or 2 * known > len(cells)
        if len(cells) == len(first.cells) and (named or _has_given_names(table.document, cells)):
            return TableRow(line, cells)
    return None


def _is_header(table: TextTable, rows: list[TableRow]) -> bool:
    first, later = rows[0].cells, rows[1:]
    if _is_named(table.document, rows):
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
    below = profile(first, table.survey(later[0].line.start))
    if is_numbering:
        return _is_unlike_numbers(below)
    if any(c.name in d.counts for c in below[:2] for d in below):
        return False
    if _lacks_index_heading(first, later):
        return True
    odd = list(map(_is_word_above_numbers, below))
    if all(odd[:2]) or any(odd[2:]) or (odd[0] and len(first) > 2):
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
    if len(first) > 2 and any(len(cell) > 1 and headings.names_value(cell) for cell in first):
        return True
    if all(headings.names_role(cell) or headings.names_key(cell) for cell in first[:2]):
        return not any(headings.names_role(cell) for row in later for cell in row.cells[:2])
    stem = headings.stem(first[-1])
    numbered = len(first) > 2 and "" != stem == headings.stem(first[-2]) != first[-1].casefold()
    stems = [first[tail][:-1] for tail, _ in headings.twins(first)] + [first[-1][:-1]] * numbered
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
    """R names its rows, and gives that column no heading."""
    if {len(row.cells) for row in rows} != {len(header) + 1}:
        return False
    names = [row.cells[0] for row in rows]
    return len(set(names)) == len(names) and all(map(str.isdigit, names))
