"""The first rows of a table and how they would be read, for people to check or to choose from."""

from dataclasses import dataclass

from kplex.io.detect_format import signed_format, table_format
from kplex.io.document import Columns, Document
from kplex.io.opening.decode import decode
from kplex.io.opening.signatures import binary_format
from kplex.io.opening.unpack import Source, load, source_name
from kplex.io.tables.cells import open_table
from kplex.io.tables.table_layout import find_layout

PREVIEW_ROWS = 12


@dataclass(frozen=True)
class TablePreview:
    """Positions count from 0, whereas `read_graph` numbers columns from 1.

    `rows` are all as wide as `names`, and start with the header if there is one. A column
    without a heading has the name "". `ends` is None if undecided; `reason` is a sentence.
    """

    rows: tuple[tuple[str, ...], ...]
    header: bool
    names: tuple[str, ...]
    ends: tuple[int, int] | None
    weight: int | None
    reason: str


def preview_table(
    source: Source,
    *,
    format: str | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    weight: str | int | None = None,
    encoding: str | None = None,
) -> TablePreview | None:
    """None unless the file is a table with an edge to a row. Never raises `AmbiguousTable`."""
    header = False if format == "pairs" else header
    document = Document(source_name(source), columns=columns, header=header, weight=weight)
    load(document, source)
    if binary_format(document):
        return None
    decode(document, encoding)
    format = format or signed_format(document)
    if format not in (None, "csv", "edgelist", "pairs"):
        return None
    table = open_table(document)
    if (format or table_format(table)) not in ("csv", "edgelist", "pairs"):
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
    if not layout.ends:
        return TablePreview(
            padded, bool(top), names, None, taken, f"The ends are not clear: {layout.reason}."
        )
    tail, head = layout.ends
    reason = f"Columns {tail + 1} and {head + 1} are the ends: {layout.reason}."
    return TablePreview(padded, bool(top), names, (tail, head), taken, reason)
