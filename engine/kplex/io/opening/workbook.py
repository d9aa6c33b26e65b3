"""Excel workbooks. The sheet becomes text with tabs, and is then read as any other table."""

import csv
import io
import re
import warnings
from collections.abc import Iterator
from typing import Any

from kplex.io.document import Document, quoted
from kplex.io.opening.guards import check_inflated, guarded, zip_members

_EDGE_SHEET = re.compile(r"\b(edge|link|tie|arc|adjacency)(s|list)?\b", re.IGNORECASE)
_UNCALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_MOST_ROWS = 1 << 20


def sheet_to_text(document: Document) -> None:
    """Replace a workbook's bytes by its sheet of edges, as text with tabs."""
    import openpyxl

    with guarded(document, "workbook"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # About styles and extensions that it passes over.
        book = openpyxl.load_workbook(
            _inspected(document), read_only=True, data_only=True, keep_links=False
        )
        rows = list(_rows(document, _choose_sheet(document, book.worksheets)))
    width = max(map(len, rows))
    check_inflated(document, width * len(rows))
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    # An empty row stays a line, so that messages give the sheet's own row numbers.
    writer.writerows(row and row + [""] * (width - len(row)) for row in rows)
    document.data = text.getvalue().encode(errors="backslashreplace")


def _inspected(document: Document) -> io.BytesIO:
    """The workbook packed afresh, so that openpyxl meets only sizes that have been checked."""
    import zipfile

    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, part in zip_members(document).items():
            if b"<!ENTITY" in part.replace(b"\0", b""):  # Zero bytes would hide it in UTF-16.
                cause = "it declares an XML entity, which could expand past any limit"
                raise document.error(cause, "Save the table as CSV")
            if _UNCALCULATED.search(part):
                document.note("Formulas with no saved result were read as empty cells.")
            archive.writestr(name, part)
    return packed


def _choose_sheet(document: Document, sheets: list[Any]) -> Any:
    """The only filled sheet, or the only one that is named like a list of edges."""
    filled = [sheet for sheet in sheets if any(_rows(document, sheet))]
    if not filled:
        raise document.error("the workbook is empty", "Add a row for each edge")
    shown = [sheet for sheet in filled if sheet.sheet_state == "visible"] or filled
    likely = [s for s in shown if _EDGE_SHEET.search(s.title.replace("_", " "))] or shown
    if len(likely) > 1:
        cause = f"the workbook has several sheets: {', '.join(quoted(s.title) for s in shown[:12])}"
        raise document.error(cause, 'Call only the one to read "Edges", or save it as CSV')
    rest = ", and none of the others" if len(filled) > 1 else ""
    document.note(f"Read the workbook's sheet {quoted(likely[0].title)}{rest}.")
    return likely[0]


def _rows(document: Document, sheet: Any) -> Iterator[list[str]]:
    """A sheet's rows as text, without their trailing empty cells."""
    # Some programs declare a size that is too small, and rows would be lost.
    sheet.reset_dimensions()
    size = 0
    for count, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if count > _MOST_ROWS:
            raise ValueError("a sheet has more rows than Excel allows")
        cells = [_text(value) for value in values]
        size += len(cells) + sum(map(len, cells))
        check_inflated(document, size)
        while cells and not cells[-1]:
            cells.pop()
        yield cells


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else " ".join(str(value).splitlines()).strip()
