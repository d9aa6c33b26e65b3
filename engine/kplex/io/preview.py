"""The first rows of a table and how they would be read, for people to check or to choose from."""

import contextlib
from dataclasses import dataclass

from kplex.errors import InputError
from kplex.io.detect_format import table_format, text_format
from kplex.io.document import Columns, Document
from kplex.io.format_records import EDGE_TABLES
from kplex.io.opening.decode import decode
from kplex.io.opening.signatures import binary_format
from kplex.io.opening.unpack import Source, load, source_name
from kplex.io.tables.cells import open_table
from kplex.io.tables.table_layout import find_layout

PREVIEW_ROWS = 12


@dataclass(frozen=True)
class TablePreview:
    """The first rows of an edge table, and the columns that would be read from it.

    `rows` are all as wide as `names`, and start with the header if there is one. A column
    without a heading has the name "". `ends` and `weight` are positions from 0, whereas
    `read_graph` numbers columns from 1. `ends` is None if undecided, and the sentence `reason`
    says why.
    """

    rows: tuple[tuple[str, ...], ...]
    header: bool
    names: tuple[str, ...]
    ends: tuple[int, int] | None
    weight: int | None
    reason: str


def list_sheets(source: Source, sheet: str | None = None) -> tuple[tuple[str, ...], int | None]:
    """A workbook's filled sheets, and the position of the one that would be read, if any."""
    document = Document(source_name(source), sheet=sheet)
    with contextlib.suppress(InputError):  # reading will name the cause
        load(document, source)
    names = document.sheets
    return names, next((i for i, name in enumerate(names) if name == document.sheet), None)


def preview_table(
    source: Source,
    *,
    format: str | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    weight: str | int | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> TablePreview | None:
    """Show how `read_graph` would read an edge table; None for any other kind of file.

    Unclear columns are reported in the preview, and never raise `AmbiguousTable`.
    """
    header = False if format == "pairs" else header
    document = Document(
        source_name(source), columns=columns, header=header, weight=weight, sheet=sheet
    )
    load(document, source)
    if binary_format(document):
        return None
    decode(document, encoding)
    format = format or text_format(document)
    if format not in (None, *EDGE_TABLES):
        return None
    table = open_table(document)
    if (format or table_format(table)) not in EDGE_TABLES:
        return None
    layout = find_layout(table)
    if len(layout.ends) > 2:
        return None
    top = [layout.header] if layout.header else []
    rows = (top + [row.cells for row in layout.body])[:PREVIEW_ROWS]
    width = max(map(len, rows))
    padded = tuple((*cells, *[""] * (width - len(cells))) for cells in rows)
    names = padded[0] if top else ("",) * width
    taken = layout.weight if layout.weight is not None and layout.weight < width else None
    ends = (layout.ends[0], layout.ends[1]) if layout.ends else None
    verdict = "The ends are not clear"
    if ends:
        verdict = f"Columns {ends[0] + 1} and {ends[1] + 1} are the ends"
    return TablePreview(padded, bool(top), names, ends, taken, f"{verdict}: {layout.reason}.")
