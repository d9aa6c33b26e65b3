"""What stands before "DATA:" in a UCINET DL file."""

import re
from typing import NamedTuple

from kplex.reading.document import FETCH_AGAIN, Document, quoted, whole

LAYOUTS = (
    "fullmatrix",
    "upperhalf",
    "lowerhalf",
    "edgelist1",
    "edgelist2",
    "nodelist1",
    "nodelist2",
)
_SHORT_LAYOUTS = dict(zip(("fm", "uh", "lh", "el1", "el2", "nl1", "nl2"), LAYOUTS, strict=True))
_DATA = re.compile(rb"(?<!\S)data[ \t]*:", re.IGNORECASE)
_WORD = re.compile(r'"([^"\n]*)"|([^\s,]+)')
_LABELS = re.compile(
    r"(?<![^\s,])(?:(row|col|matrix|level)(?:umn)?[ \t]+)?labels[ \t]*(:?\s*embedded\b:?|:)",
    re.IGNORECASE,
)
_SETTING = re.compile(
    r"\b(?:(n[rcm]?)\s*=?\s*(\d+)\b|(format|diagonal)(?:\s*[=:]\s*|\s+)(\w+))", re.IGNORECASE
)
_AFTER_LABELS = re.compile(r"^[ \t]*(?:format\s*=|diagonal\s*=?\s*(?:pre|ab)sent)", re.I | re.M)


class Header(NamedTuple):
    """`labels` and `embedded` go by side: "row", "col" or "matrix"."""

    rows: int
    columns: int
    two_mode: bool
    matrices: int
    layout: str
    diagonal: bool
    labels: dict[str, list[str]]
    embedded: set[str]
    end: int


def words(text: str) -> list[str]:
    return [bare or inner for inner, bare in _WORD.findall(text)]


def parse_header(document: Document) -> Header:
    data = _DATA.search(document.data)
    if not data:
        raise document.error('the DL file has no "DATA:"', FETCH_AGAIN)
    plain, *parts = _LABELS.split(document.data[: data.start()].decode())
    labels: dict[str, list[str]] = {}
    embedded: set[str] = set()
    for side, how, text in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        sides = [side.lower().replace("level", "matrix")] if side else ["row", "col"]
        if how == ":":
            end = after.start() if (after := _AFTER_LABELS.search(text)) else len(text)
            labels |= dict.fromkeys(sides, words(text[:end]))
            text = text[end:]
        else:
            embedded.update(sides)
        plain += f" {text}"
    settings = {(a or c).lower(): (b or d).lower() for a, b, c, d in _SETTING.findall(plain)}
    if unknown := words(_SETTING.sub(" ", plain))[1:]:
        cause = f"the DL header has {quoted(unknown[0])}, which is not understood"
        raise document.error(cause, "Remove it, or export the graph as an edge list")
    rows, columns = (whole(settings.get(key, settings.get("n", ""))) for key in ("nr", "nc"))
    if rows is None or columns is None:
        raise document.error("the DL header gives no size", 'Add one, as in "DL N=34"')
    layout = settings.get("format", "fullmatrix")
    layout = _SHORT_LAYOUTS.get(layout, layout)
    if layout not in LAYOUTS:
        cause = f"the DL format {quoted(layout)} is not supported"
        raise document.error(cause, f"Export it as one of {', '.join(LAYOUTS)}")
    alike = labels.get("row") == labels.get("col") and "row" in labels
    two_mode = rows != columns or layout.endswith("2") or ("n" not in settings and not alike)
    document.check_size(rows + columns if two_mode else rows, 0)
    matrices, diagonal = whole(settings.get("nm", "1")) or 1, settings.get("diagonal") != "absent"
    return Header(rows, columns, two_mode, matrices, layout, diagonal, labels, embedded, data.end())
