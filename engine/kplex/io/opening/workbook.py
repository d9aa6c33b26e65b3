"""Excel workbooks. The sheet becomes text with tabs, and is then read as any other table."""

import csv
import io
import re
from functools import reduce

from kplex.errors import AmbiguousTable
from kplex.io.document import CHOICES_SHOWN, Document, quoted
from kplex.io.opening.guards import check_inflated, guarded, zip_members
from kplex.text import counted

_EDGE_WORDS = r"(edge|link|tie|arc|adjacency)(s| ?list)?"
_EDGE_SHEET = re.compile(rf"\b{_EDGE_WORDS}\b", re.IGNORECASE)
_SIDE_SHEET = re.compile(
    r"\b(read ?-?me|about|notes?|info(rmation)?|instructions?|description|legend|code ?book"
    r"|meta ?data|licen[cs]e|nodes?|vertices|attributes)\b",
    re.IGNORECASE,
)
_ERROR = re.compile(r"#(?:N/A|NAME\?|GETTING_DATA|(?:DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC|FIELD)!)")
_ERROR_TYPE = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=)["']e["']""")
_UNCALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c(?=[\s>])(?:[^<>]*?\sr\s*=\s*["']([A-Za-z]+)(\d+))?[^<>]*+(?<!/)>"""
)
_CELL = re.compile(rb"""<(?:\w+:)?c(?=[\s>/])(?:[^<>]*?\sr\s*=\s*["']([A-Za-z]+))?""")
_ROW = re.compile(rb"""<(?:\w+:)?row\b(?:[^<>]*?\sr\s*=\s*["'](\d+))?""")
_SHARED_TEXT = re.compile(rb"""\st=["']s["'][^<>]*>\s*<(?:\w+:)?v>(\d+)""")
_NUMBER = re.compile(r"[-+.\deE]*")
_BYTES_PER_CELL = 4


def sheet_to_text(document: Document) -> None:
    """Replace a workbook's bytes by its sheet of edges, as text with tabs."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with guarded(document, "workbook"):
        book = CalamineWorkbook.from_filelike(_inspected(document))
        listed = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        sheets = {each.name: book.get_sheet_by_name(each.name) for each in listed}
        widths = {name: sheet.width for name, sheet in sheets.items() if sheet.height}
        hidden = {each.name for each in listed if each.visible != SheetVisibleEnum.Visible}
        document.sheets = tuple(widths)
        document.sheet = _choose_sheet(document, widths, hidden)
        values = sheets[document.sheet].to_python(skip_empty_area=False)
    rows = _table(document, [[_text(value) for value in row] for row in values])
    text = io.StringIO()
    # An empty row stays a line, so that messages give the sheet's own row numbers.
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
        row if any(row) else [] for row in rows
    )
    document.data = text.getvalue().encode(errors="backslashreplace")


def _inspected(document: Document) -> io.BytesIO:
    """The workbook packed afresh, so that calamine meets only sizes that have been checked."""
    import zipfile

    packed, parts = io.BytesIO(), zip_members(document)
    shared = b"".join(part for name, part in parts.items() if "sharedstrings" in name.lower())
    lengths = [len(text) for text in re.split(rb"<(?:\w+:)?si\b", shared)[1:]]
    with zipfile.ZipFile(packed, "w") as archive:
        for name, part in parts.items():
            if b"<!ENTITY" in part.replace(b"\0", b""):  # Zero bytes would hide it in UTF-16.
                cause = "it declares an XML entity, which could expand past any limit"
                raise document.error(cause, "Save the table as CSV")
            if b"sheetData" in part:
                # calamine sets aside the whole rectangle, and copies a shared text to each cell.
                check_inflated(document, _BYTES_PER_CELL * _area(part))
                check_inflated(document, sum(lengths[int(i)] for i in _SHARED_TEXT.findall(part)))
                if _UNCALCULATED.search(part):
                    document.note("Formulas with no saved result were read as empty cells.")
                if b'"e"' in part or b"'e'" in part:
                    # As text they can be counted; calamine would empty them without a word.
                    part = _ERROR_TYPE.sub(rb'\1"str"', part)
            archive.writestr(name, part)
    packed.seek(0)
    return packed


def _area(sheet: bytes) -> int:
    """An upper bound on the cells from A1 to the last filled row and column of a sheet's XML."""
    letters, numbers = set[bytes](), set[bytes]()
    for cell in _FILLED_CELL.finditer(sheet):
        letters.add(cell[1] or b"")
        numbers.add(cell[2] or b"0")
    height, unplaced = max(map(int, numbers), default=0), 0
    if b"" in letters:  # A cell or row that gives no place follows the one before it.
        letters = set(_CELL.findall(sheet))
        rows = _ROW.findall(sheet)
        height = max([height, *(int(row or 0) for row in rows)]) + len(rows)
        unplaced = max(len(_CELL.findall(row)) for row in re.split(rb"</(?:\w+:)?row>", sheet))
    places = (reduce(lambda at, letter: 26 * at + letter % 32, name, 0) for name in letters)
    return height * (max(places, default=0) + unplaced)


def _choose_sheet(document: Document, widths: dict[str, int], hidden: set[str]) -> str:
    """The filled sheet that was asked for, else the only one that is likely to hold edges."""
    if not widths:
        raise document.error("the workbook is empty", "Add a row for each edge")
    remedy = f"Give --sheet one of {', '.join(map(quoted, list(widths)[:CHOICES_SHOWN]))}"
    if (asked := document.sheet) is not None:
        for name in widths:
            if name.strip().casefold() == str(asked).strip().casefold():
                return name
        raise document.error(
            f"the workbook has no filled sheet called {quoted(str(asked))}", remedy
        )
    likely = list(widths)
    words = {name: name.replace("_", " ").strip() for name in widths}
    for preferred in (
        widths.keys() - hidden,
        {name for name in widths if re.fullmatch(_EDGE_WORDS, words[name], re.IGNORECASE)},
        {name for name in widths if widths[name] > 1},
        {name for name in widths if _EDGE_SHEET.search(words[name])},
        {name for name in widths if not _SIDE_SHEET.search(words[name])},
    ):
        likely = [name for name in likely if name in preferred] or likely
    if len(likely) > 1:
        raise AmbiguousTable(str(document.error("the workbook has several sheets", remedy)))
    rest = "; --sheet picks another" if len(widths) > 1 else ""
    document.note(f"Read the workbook's sheet {quoted(likely[0])}{rest}.")
    return likely[0]


def _table(document: Document, rows: list[list[str]]) -> list[list[str]]:
    """A sheet's rows without the empty columns around a matrix, and with error cells emptied."""
    if len(rows) > 1 and rows[1][:2] == ["Vertex 1", "Vertex 2"]:
        rows[0] = [""] * len(rows[0])  # NodeXL names groups of columns above its headings.
    filled = [i for i, column in enumerate(zip(*rows, strict=True)) if any(column)] or [0]
    # A matrix must start in the first column. An edge table's columns are numbered from A.
    is_numbered = any(str(at).isdigit() for at in (*(document.columns or ()), document.weight))
    is_matrix = not is_numbered and _may_be_matrix(rows, filled)
    rows = [row[filled[0] * is_matrix : filled[-1] + 1] for row in rows]
    errors = [
        (row, i)
        for row in rows
        for i, cell in enumerate(row)
        if cell[:1] == "#" and _ERROR.fullmatch(cell)
    ]
    if errors:
        row, i = errors[0]
        cells = counted(len(errors), "error cell")
        document.note(f"Took {cells}, such as {row[i]}, for a missing value.")
    for row, i in errors:
        row[i] = ""
    return rows


def _may_be_matrix(rows: list[list[str]], filled: list[int]) -> bool:
    """Whether the filled columns are about square, or wide and all numbers after the first."""
    used = [row for row in rows if any(row)]
    is_wide = len(filled) > 3 and all(_NUMBER.fullmatch(used[-1][i]) for i in filled[1:])
    return is_wide or (len(filled) > 2 and abs(len(used) - len(filled)) <= 1)


def _text(value: object) -> str:
    if isinstance(value, float):
        return str(int(value) if value.is_integer() else value)
    return " ".join(str(value).splitlines()).strip()
