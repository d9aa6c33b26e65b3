"""Splits the lines of a table into cells, and works out what separates them."""

import contextlib
import csv
import functools
import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from kplex.errors import InputError
from kplex.headings import named_ends
from kplex.io.build import DIRECTIONS_MERGED
from kplex.io.document import Document, DocumentLine, whole, wholes

# Any run of spaces and tabs.
BLANKS = " "

SAMPLE_LINES = 24
_ERRORS = ("#N/A", "#NAME?", "#DIV/0!", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "#CALC!")
SPREADSHEET_ERROR = re.compile("|".join(map(re.escape, _ERRORS)))
# What a cell holds in place of a value, in lower case.
MISSING = frozenset({"", "-", "na", "n/a", "nan", "null", "none", *map(str.lower, _ERRORS)})
TOTAL = re.compile(
    r"(?:(?:grand|sub|row|col|column)\W*)?(?:totals?|sums?|summe|gesamt|all):?", re.I
)

_TRUTHS = {"false": 0.0, "no": 0.0, "true": 1.0, "yes": 1.0, "x": 1.0}
_FIRST_ROWS, _WINDOWS, _WINDOW_ROWS = 600, 20, 30
_PLAIN_ROWS = 24
# On a tie the earlier wins: commas also occur inside names and numbers, and spaces more so.
_SEPARATORS = ("\t", ";", ",", "|", BLANKS)
_NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_COMMENT = re.compile(r"[ \t]*(?:[#%]+(?: |$)|[#%]{2}|// |```\w*$)")
_EXCEL_SEPARATOR = re.compile(r'"?sep=([,;|:\t])"?$', re.IGNORECASE)
# Commas after two plain fields belong to a weight, a date or networkx's attributes.
_SPACED = re.compile(r"[ \t]*(?:\d+ +\d+(?:\s|$)|[^\s,;]+ \S+ \{.*\}$|\(.*\) \(.*\))")
_SPACED_CELL = re.compile(r'"((?:[^"]|"")*)"(?=[ \t\n])|(\([^()]*\)(?=\s)|[^ \t\n]+)')
_QUOTED_ROW = re.compile(r'^"((?:[^"\n]|"")*)"[,;]*\n', re.MULTILINE)
_RULE = re.compile(r"^(?=.*(?:---|===)|.*\|.*-.*\|)[-=+:| \t]+\n", re.MULTILINE)
_OUTER_BARS = re.compile(r"^[ \t]*\|(.*)\|[ \t]*$", re.MULTILINE)
_ROW_COUNT = re.compile(r"^\(\d+ rows?\)$", re.MULTILINE)


class TableRow(NamedTuple):
    """A row's cells, and the line on which it starts."""

    line: DocumentLine
    cells: list[str]


@dataclass(frozen=True)
class TextTable:
    """A document that is read as a table, with its separator and its first rows.

    `sample` holds the first rows, without comments and empty rows. `counts` are the rows above
    them that hold one number each.
    """

    document: Document
    separator: str
    sample: list[TableRow]
    counts: Sequence[TableRow] = ()

    @property
    def first_numbers(self) -> list[int]:
        """The first row, if it is whole numbers split by spaces or tabs; else an empty list."""
        return wholes(self.sample[0].line.text.split()) if self.separator in " \t" else []

    def count_later_lines(self) -> int:
        """The number of lines below the first row."""
        return self.document.data.rstrip().count(b"\n", self.sample[0].line.start)

    def rows(self, start: int, line: int | None = None) -> Iterator[TableRow]:
        """The rows from a byte offset on. `line` is the number of the first, if it is known."""
        return _split(self.document, self.document.lines(start, line), self.separator)

    def spread_sample(self, start: int) -> list[list[str]]:
        """A bounded number of rows from all over the file, since its top may be one vertex's."""
        data = self.document.data
        top = [row.cells for row in itertools.islice(self.rows(start), _PLAIN_ROWS)]
        if all(len(cells) == 2 and "".join(cells).isdecimal() and all(cells) for cells in top):
            return top  # pairs of numbers leave nothing to weigh, and most large files are such
        rows = list(itertools.islice(self.rows(start), _FIRST_ROWS))
        if len(rows) == _FIRST_ROWS:
            for offset in range(start, len(data), (len(data) - start) // _WINDOWS):
                at = data.find(b"\n", max(offset, rows[-1].line.start)) + 1
                window = _split(self.document, self.document.lines(at, 1), self.separator)
                # A window may open inside a quoted cell.
                with contextlib.suppress(InputError):
                    rows += list(itertools.islice(window, _WINDOW_ROWS))
        width = len(rows[0].cells) if rows else 0
        return [r.cells for r in rows if len(r.cells) == width or not is_marked(r.line.text)]

    def split(self, line: DocumentLine) -> list[str]:
        """The cells of one line; none if it cannot be split."""
        try:
            return next(_split(self.document, [line], self.separator)).cells
        except (InputError, StopIteration):
            return []


def number(cell: str) -> float | None:
    """The value of a cell, with a decimal point or comma, or None."""
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None


def tie_value(cell: str) -> float | None:
    """The value of a number, or of a word such as `TRUE`; 0 if it is missing; else None."""
    word = cell.lower()
    return 0.0 if word in MISSING else _TRUTHS.get(word, number(cell))


def is_marked(text: str) -> bool:
    """Whether a line starts as `#text` does, which may be a comment or a label."""
    return text.lstrip().startswith(("#", "%")) and not SPREADSHEET_ERROR.match(text)


def open_table(document: Document) -> TextTable:
    """Find a decoded document's separator, and split its first rows."""
    _unquote_rows(document)
    _remove_borders(document)
    lines = _first_lines(document)
    if _rewrite_pairs(document, [line.text for line in lines if not is_marked(line.text)]):
        separator, lines = "\t", _first_lines(document)
    elif lines and (declared := _EXCEL_SEPARATOR.match(lines[0].text)):
        separator, lines = declared[1], lines[1:]
    else:
        separator = _find_separator([line.text for line in lines])
    rows = _split(document, document.lines(lines[0].start), separator) if lines else iter(())
    sample = list(itertools.islice(rows, SAMPLE_LINES))
    if plain := [row.cells for row in sample if not is_marked(row.line.text)]:
        numeric = all(cells[0].isdigit() for cells in plain[1:] or plain)
        sample = [row for row in sample if not _is_comment_row(row, len(plain[-1]), numeric)]
    if not sample:
        raise document.error("the file is empty but for comments and separators", "Add the edges")
    counts = list(itertools.takewhile(_is_lone_number, sample))
    if len(counts) > 2 or len(counts) == len(sample):
        counts = []
    return TextTable(document, separator, sample[len(counts) :], counts)


def _first_lines(document: Document) -> list[DocumentLine]:
    content = (x for x in document.lines() if x.text.strip() and not _COMMENT.match(x.text))
    return list(itertools.islice(content, SAMPLE_LINES))


def _unquote_rows(document: Document) -> None:
    """Take the quotes off rows that a spreadsheet saved as one cell each."""
    rows = [_QUOTED_ROW.fullmatch(line.text) for line in _first_lines(document)]
    # A comma before a space is more often part of a name.
    if rows and all(row and re.search(r"[\t;|]|,\S", row[1]) for row in rows):
        text = _QUOTED_ROW.sub(lambda row: row[1].replace('""', '"') + "\n", document.data.decode())
        document.data = text.encode()
        document.note("Each row was one quoted cell, which was split into columns.")


def _remove_borders(document: Document) -> None:
    """Blank the lines drawn around a table's cells, as in Markdown or a database's output."""
    texts = [line.text for line in _first_lines(document)]
    if not any(map(_RULE.fullmatch, texts[:4])):
        return
    kept = [text for text in texts if not _RULE.fullmatch(text)]
    text = _RULE.sub("\n", document.data.decode())
    if any("|" in row for row in kept):
        text = _ROW_COUNT.sub("", _OUTER_BARS.sub(r"\1", text))
    document.data = text.encode()
    # One row above a rule is a header, unless every row has a rule below it.
    ruled = [at for at, row in enumerate(texts[1:4], 1) if _RULE.fullmatch(row)]
    above = texts[ruled[0] - 1] if ruled else ""
    if document.header is None and [above] == kept[:1] and re.search(r"\w.*\||\|.*\w", above):
        document.header = len(texts) - len(kept) <= 3 or None


def _is_lone_number(row: TableRow) -> bool:
    # A 0 or a 1 is the tip of a triangular matrix.
    return (whole(row.cells[0]) or 0) > 1 and not any(row.cells[1:])


def _is_comment_row(row: TableRow, width: int, numeric: bool) -> bool:
    """Whether a row that starts with "#" or "%" is unlike the others, and so is a comment."""
    if not is_marked(row.line.text):
        return False
    return len(row.cells) != width or (numeric and not named_ends(row.cells))


def _find_separator(texts: list[str]) -> str:
    """The separator that splits the first lines most evenly."""
    texts = [text for text in texts if not (is_marked(text) or text.strip().isdigit())] or texts
    joined = "".join(texts)
    present = [mark for mark in _SEPARATORS[:-1] if mark in joined]
    if not present or all(_SPACED.match(text) for text in texts[1:] or texts):
        return BLANKS

    def regularity(separator: str) -> tuple[bool, float]:
        try:
            rows = [_line_cells(text, separator) for text in texts]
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


def _line_cells(text: str, separator: str) -> list[str]:
    if separator == BLANKS:
        return _spaced_cells(text)
    text = _quote_attributes(text, separator)
    return next(csv.reader([text], delimiter=separator, skipinitialspace=True))


def _quote_attributes(text: str, separator: str) -> str:
    """Put networkx's dictionary at the end of a row in quotes, so that its commas split nothing."""
    if not text.endswith("}\n"):
        return text
    ends, found, rest = text.partition(separator + "{'")
    attributes = rest[:-1].replace('"', '""')
    return f'{ends}{separator}"{{\'{attributes}"\n' if found else text


def _spaced_cells(text: str) -> list[str]:
    """Fields up to a remark or networkx's dictionary of attributes."""
    if '"' in text or "(" in text or not text.isascii():
        cells = [bare or inner.replace('""', '"') for inner, bare in _SPACED_CELL.findall(text)]
    else:
        cells = text.split()
    for position in range(2, len(cells)):
        if cells[position].startswith(("#", "{")):
            return cells[:position]
    return cells


def _split(document: Document, lines: Iterable[DocumentLine], separator: str) -> Iterator[TableRow]:
    """Split lines into rows, passing over comments and empty rows."""
    if separator == BLANKS:
        for line in lines:
            if line.text.strip() and not _COMMENT.match(line.text):
                yield TableRow(line, _spaced_cells(line.text))
        return
    # A quoted cell may span lines; a row is known by its first.
    spanned: list[DocumentLine] = []

    def texts() -> Iterator[str]:
        for line in lines:
            if spanned or not _COMMENT.match(line.text):
                spanned.append(line)
                text = padded_quote.sub('"', line.text) if '" ' in line.text else line.text
                yield _quote_attributes(text, separator)

    padded_quote = re.compile(f'" +(?={re.escape(separator)}|$)')
    try:
        for cells in csv.reader(texts(), delimiter=separator, skipinitialspace=True, strict=True):
            if any(stripped := [cell.strip() for cell in cells]):
                yield TableRow(spanned[0], stripped)
            spanned.clear()
    except csv.Error as error:
        remedy = 'Close the quotation marks, and double any " inside them'
        line_number = spanned[0].number if spanned else None
        raise document.error(f"the row cannot be split ({error})", remedy, line_number) from None


# Pairs as programs print them, `(a, b)` or `a -> b`, are first rewritten as cells.
_ITEM = r"""\s*(?:'([^'\n]*)'|"([^"\n]*)"|([^\s,'"()\[\]{}][^,\n()\[\]{}]*?))\s*"""
_PAIR = re.compile(rf"[(\[{{]{_ITEM},{_ITEM}(?:,\s*(\{{[^\n}}]*\}}|[^,\n()\[\]{{}}]+))?[)\]}}]")
# One pair, or several with commas between them. `(0, 0) (0, 1)` is an edge between two tuples.
_BETWEEN_PAIRS = re.compile(r"\s*(?:\w*\()?[\[{]?\s*(?:\0\s*,\s*)*\0?\s*[\]}]?\)?\s*")
_ARROW = re.compile(r" *(?:<?(?:-{1,2}|=)>|(?<= )-{1,2}(?= )|--|[→↔]) *")
_VALUES = re.compile(r":?((?: +-?[\d.]+)+)$")
_ATTRIBUTES = re.compile(r"(?: +\[\w+ *=.*\])?;?$")
_VALUE_AFTER = re.compile(r"([)\]])[:,]? *(-?[\d.]+(?:e-?\d+)?)$")
_ONE_WAY = re.compile(r"(?<!<)(?<!<-)[-=]>|→")


def _rewrite_pairs(document: Document, texts: list[str]) -> bool:
    """Rewrite the document with tabs if its first lines, `texts`, are printed pairs. Say if so."""
    rewritten: Callable[[str], str]
    if any(map(_PAIR.search, texts)) and all(map(_is_bracketed, texts)):
        rewritten = _brackets_to_cells
    elif texts and all(map(_is_arrow, texts)) and not document.plain_name.endswith(".sif"):
        valued = not any(" " in _arrow_sides(text)[0] for text in texts)
        rewritten = functools.partial(_arrow_to_cells, valued=valued)
        if any(map(_ONE_WAY.search, texts)) and not document.mutual:
            document.note(DIRECTIONS_MERGED)
    else:
        return False
    document.data = "".join(rewritten(line.text) for line in document.lines()).encode()
    return True


def _value_inside(text: str) -> str:
    """`(a, b): 2` becomes `(a, b, 2)`."""
    return _VALUE_AFTER.sub(r", \2\1", text)


def _is_bracketed(text: str) -> bool:
    return bool(_BETWEEN_PAIRS.fullmatch(_PAIR.sub("\0", _value_inside(text))))


def _brackets_to_cells(text: str) -> str:
    if not _is_bracketed(text):
        return text
    rows = ("\t".join(filter(None, pair)) for pair in _PAIR.findall(_value_inside(text)))
    return "\n".join(rows) + "\n"


def _arrow_sides(text: str) -> list[str]:
    return _ARROW.split(_ATTRIBUTES.sub("", text.strip()))


def _is_arrow(text: str) -> bool:
    """In a line with other separators, an arrow is a cell or part of a label."""
    sides = _arrow_sides(text)
    return len(sides) == 2 and all(sides) and not re.search(r"[\t,;|]", "".join(sides))


def _arrow_to_cells(text: str, *, valued: bool) -> str:
    """Rewrite `a -> b` with tabs. If `valued`, numbers after `b` become cells of their own."""
    sides = _arrow_sides(text)
    if valued and len(sides) == 2:
        sides[1] = _VALUES.sub(lambda values: "\t" + "\t".join(values[1].split()), sides[1])
    return "\t".join(sides) + "\n"
