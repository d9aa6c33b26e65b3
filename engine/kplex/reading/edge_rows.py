"""The rows of an edge table, one by one, checked for their width."""

from collections.abc import Iterator

from kplex.errors import AmbiguousTable
from kplex.reading.cells import BLANKS, Row, Table, is_marked
from kplex.reading.document import quoted
from kplex.reading.layout import CHOOSE_COLUMNS, Layout, widest
from kplex.reading.scan_labels import Listing, UsualRow, unusual_rows


def edge_rows(
    table: Table, layout: Layout, listing: Listing | None = None, weight: int | None = None
) -> Iterator[Row]:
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
    usual = UsualRow(width, (tail, head), weight, special=(layout.header or [])[tail : tail + 1])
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


def _check_width(table: Table, layout: Layout, row: Row, width: int) -> None:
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
