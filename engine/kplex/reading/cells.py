"""Splits the lines of a table into cells, and works out what separates them."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from kplex.reading.document import Document, Line
from kplex.reading.headings import named_ends

# Any run of spaces and tabs.
BLANKS = " "

SAMPLE_LINES = 24
SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:DIV/0|NULL|NUM|REF|VALUE)!)")

# On a tie the earlier wins: commas also occur inside names and numbers, and spaces more so.
_SEPARATORS = ("\t", ";", ",", "|", BLANKS)
_NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_COMMENT = re.compile(r"[ \t]*(?:[#%]+(?: |$)|[#%]{2}|// )")
_EXCEL_SEPARATOR = re.compile(r'"?sep=([,;|:\t])"?$', re.IGNORECASE)
# Commas after two plain fields belong to a weight, a date or networkx's attributes.
_SPACED = re.compile(r"[ \t]*(?:\d+ +\d+(?:\s|$)|[^\s,;]+ \S+ \{.*\}$)")
_SPACED_CELL = re.compile(r'"((?:[^"]|"")*)"(?=[ \t\n])|([^ \t\n]+)')


class Row(NamedTuple):
    line: Line
    cells: list[str]


@dataclass(frozen=True)
class Table:
    """`sample` holds the first rows, without comments and empty rows."""

    document: Document
    separator: str
    sample: list[Row]

    def rows(self, start: int, line: int | None = None) -> Iterator[Row]:
        return _split(self.document, self.document.lines(start, line), self.separator)


def number(cell: str) -> float | None:
    """The value of a cell, with a decimal point or comma, or None."""
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None


def is_marked(text: str) -> bool:
    """Whether a line starts as `#text` does, which may be a comment or a label."""
    return text.lstrip().startswith(("#", "%")) and not SPREADSHEET_ERROR.match(text)


def open_table(document: Document) -> Table:
    content = (x for x in document.lines() if x.text.strip() and not _COMMENT.match(x.text))
    lines = list(itertools.islice(content, SAMPLE_LINES))
    if lines and (declared := _EXCEL_SEPARATOR.match(lines[0].text)):
        separator, lines = declared[1], lines[1:]
    else:
        separator = _separator([line.text for line in lines])
    rows = _split(document, document.lines(lines[0].start), separator) if lines else iter(())
    sample = list(itertools.islice(rows, SAMPLE_LINES))
    if plain := [row.cells for row in sample if not is_marked(row.line.text)]:
        numeric = all(cells[0].isdigit() for cells in plain[1:] or plain)
        sample = [row for row in sample if not _is_remark(row, len(plain[-1]), numeric)]
    if not sample:
        raise document.error("the file is empty but for comments and separators", "Add the edges")
    return Table(document, separator, sample)


def _is_remark(row: Row, width: int, numeric: bool) -> bool:
    if not is_marked(row.line.text):
        return False
    return len(row.cells) != width or (numeric and not named_ends(row.cells))


def _separator(texts: list[str]) -> str:
    texts = [text for text in texts if not is_marked(text)] or texts
    joined = "".join(texts)
    present = [mark for mark in _SEPARATORS[:-1] if mark in joined]
    if not present or all(_SPACED.match(text) for text in texts[1:] or texts):
        return BLANKS

    def regularity(separator: str) -> tuple[bool, float]:
        try:
            rows = [_cells_alone(text, separator) for text in texts]
        except csv.Error:
            return False, 0
        widths = Counter(len(cells) for cells in rows if len(cells) > 1)
        usual: float = max(widths.values(), default=0)
        if separator in ";," and widths.total() == len(rows):
            # Uneven rows are then a fault to report, not a sign that spaces separate.
            usual = max(usual, len(rows) - 0.5)
        headed = any(named_ends([cell.strip() for cell in cells]) for cells in rows[:1])
        return headed and usual > len(rows) / 2, usual

    spaced = [] if re.search(r"[,;]", texts[-1]) and len(texts[0].split()) == 1 else [BLANKS]
    return max(present + spaced, key=regularity)


def _cells_alone(text: str, separator: str) -> list[str]:
    if separator == BLANKS:
        return _spaced_cells(text)
    return next(csv.reader([text], delimiter=separator, skipinitialspace=True))


def _spaced_cells(text: str) -> list[str]:
    """Fields up to a remark or networkx's dictionary of attributes."""
    if '"' in text or not text.isascii():
        cells = [bare or inner.replace('""', '"') for inner, bare in _SPACED_CELL.findall(text)]
    else:
        cells = text.split()
    for position in range(2, len(cells)):
        if cells[position].startswith(("#", "{")):
            return cells[:position]
    return cells


def _split(document: Document, lines: Iterable[Line], separator: str) -> Iterator[Row]:
    if separator == BLANKS:
        for line in lines:
            if line.text.strip() and not _COMMENT.match(line.text):
                yield Row(line, _spaced_cells(line.text))
        return
    # A quoted cell may span lines; a row is known by its first.
    spanned: list[Line] = []

    def texts() -> Iterator[str]:
        for line in lines:
            if spanned or not _COMMENT.match(line.text):
                spanned.append(line)
                yield padded_quote.sub('"', line.text) if '" ' in line.text else line.text

    padded_quote = re.compile(f'" +(?={re.escape(separator)}|$)')
    try:
        for cells in csv.reader(texts(), delimiter=separator, skipinitialspace=True, strict=True):
            if any(stripped := [cell.strip() for cell in cells]):
                yield Row(spanned[0], stripped)
            spanned.clear()
    except csv.Error as error:
        remedy = 'Close the quotation marks, and double any " inside them'
        line_number = spanned[0].number if spanned else None
        raise document.error(f"the row cannot be split ({error})", remedy, line_number) from None
