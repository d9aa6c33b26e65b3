"""Works out, from a sample of its rows, where a table's edges start and what its columns hold."""

from typing import NamedTuple

from kplex import headings
from kplex.errors import AmbiguousTable
from kplex.io.document import Document, quoted, whole, wholes
from kplex.io.tables.cells import TableRow, TextTable, tie_value
from kplex.io.tables.columns import ColumnSample, profile
from kplex.io.tables.endpoint_columns import find_ends
from kplex.io.tables.header import find_header, position_of

CHOOSE_COLUMNS = "name the two columns with --columns"

_CHOICES_SHOWN = 12


class TableLayout(NamedTuple):
    """`body` is the first rows below the header. Columns are given by their positions.

    `ends` is empty if undecided. It has more than two if the first names those in the rest.
    """

    header: list[str] | None
    body: list[TableRow]
    columns: list[ColumnSample]
    ends: tuple[int, ...]
    weight: int | None
    reason: str


def find_layout(table: TextTable) -> TableLayout:
    document = table.document
    header, body = find_header(table)
    if not body:
        raise document.error("the table is empty below its header", "Add a row for each edge")
    columns = profile(header, table.survey(body[0].line.start))
    # Cells beyond the usual width are a fault to report, not columns to choose from.
    usual = columns[: len(widest(header, body))]
    if document.columns:
        ends = tuple(_chosen(document, column, header) for column in document.columns)
        if len(ends) != 2 or ends[0] == ends[1]:
            raise document.error("an edge needs two different columns", "Correct --columns")
        reason = "they were chosen"
    elif len(usual) < 2:
        ends, reason = (0, 1), "there are no others"
    else:
        found, reason = find_ends(usual, headed=bool(header))
        ends = tuple(column.position for column in found)
    return TableLayout(
        header, body, columns, ends, _weight(document, header, columns, ends), reason
    )


def widest(header: list[str] | None, body: list[TableRow]) -> list[str]:
    """A row of the width that all must have. A line of counts may be narrower than the edges."""
    first = body[0].cells
    may_be_counts = len(body) > 1 and len(first) == 2 and wholes(first)
    return header or (body[1].cells if may_be_counts else first)


def undecided(document: Document, layout: TableLayout) -> AmbiguousTable:
    """The refusal of a table whose ends are not evident, with the choices."""
    choices = ", ".join(
        f"{column.position + 1} {quoted(column.name or next(iter(column.counts), ''))}"
        for column in layout.columns[:_CHOICES_SHOWN]
    )
    more = ", …" if len(layout.columns) > _CHOICES_SHOWN else ""
    cause = f"it is not clear which columns are the ends of the edges: {layout.reason}"
    remedy = f"If the rows are edges, {CHOOSE_COLUMNS}, from {choices}{more}"
    if not layout.header and layout.columns[0].is_key:
        remedy += ". If each is a vertex and its neighbours, use --format adjlist"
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


def _chosen(document: Document, column: str | int, header: list[str] | None) -> int:
    position = _position(column, header)
    if position is None:
        remedy = "Give a name from the header, or a number from 1"
        raise document.error(f"there is no column {quoted(str(column))}", remedy)
    return position


def _position(column: str | int, header: list[str] | None) -> int | None:
    position = position_of(column, header or []) if isinstance(column, str) else None
    if position is None and (ordinal := whole(str(column))):
        return ordinal - 1
    return position


def _weight(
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
