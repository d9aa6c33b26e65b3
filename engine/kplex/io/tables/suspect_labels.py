"""Labels that the file's author may not have meant: missing values, and look-alikes."""

import itertools
import re
import unicodedata

import numpy as np

from kplex.compiler.arrays import Int32s
from kplex.io.build import Mask
from kplex.io.document import Document, quoted, whole
from kplex.io.tables.cells import MISSING, SPREADSHEET_ERROR, number
from kplex.text import counted

# As R, pandas and databases write them.
_MISSING_MARKS = frozenset({"", "NA", "NaN", "nan", "NULL", "None", "<NA>", "\\N"})
# These search labels that stand between zero bytes.
_MAY_BE_MISSING = re.compile(rf"\0(?:{'|'.join(map(re.escape, MISSING))})\0")
_NOT_PLAIN_DIGITS = re.compile(r"\0(?![1-9][0-9]*\0|0\0)([-+.,0-9][-+.,0-9eE]{0,14})(?=\0)")


def fill_missing_ends(
    document: Document, names: list[str], tails: Int32s, heads: Int32s
) -> tuple[list[str], Int32s, Int32s, Mask | None]:
    """Remove the labels that stand for a missing value, and mask the rows that had one.

    A row with one end declares a vertex. It becomes a loop, and is false in the mask, which is
    None if no end is missing.
    """
    gaps = [i for i, name in enumerate(names) if name in _MISSING_MARKS]
    gaps = [gap for gap in gaps if _means_missing(document, names, gap, tails, heads)]
    errors = [i for i, name in enumerate(names) if name[:1] == "#" and is_error(document, name)]
    gaps += errors
    if not gaps:
        return names, tails, heads, None
    no_tail, no_head = np.isin(tails, gaps), np.isin(heads, gaps)
    lacking = no_tail | no_head
    if lacking.all():
        raise document.error("no row has both ends of an edge", "Name two columns with --columns")
    # A row with neither end borrows a vertex that is there anyway.
    spare = tails[np.argmin(lacking)]
    tails = np.where(no_tail, np.where(no_head, spare, heads), tails)
    heads = np.where(no_head, tails, heads)
    rows = counted(int(lacking.sum()), "row")
    document.note(f"A missing value in {rows} left a vertex without an edge there.")
    kept = np.ones(len(names), np.bool_)
    kept[gaps] = False
    position = np.cumsum(kept, dtype=np.int32) - 1
    return list(itertools.compress(names, kept)), position[tails], position[heads], ~lacking


def is_error(document: Document, label: str) -> bool:
    """Whether a label is a spreadsheet's error value, such as `#N/A`. If so, a note says so."""
    if found := bool(SPREADSHEET_ERROR.fullmatch(label)):
        document.note(f"The error value {quoted(label)} was taken for a missing value.")
    return found


def _means_missing(
    document: Document, names: list[str], gap: int, tails: Int32s, heads: Int32s
) -> bool:
    """Whether a label such as `NA` is written or used as no other is. If not, it may be Namibia."""
    name = names[gap]
    if not name:
        return True
    other = names[tails[0]] if tails[0] != gap else names[heads[0]]
    if f'"{other}"'.encode() in document.data and " " not in other and "," not in other:
        return f'"{name}"'.encode() not in document.data
    if (tails == gap).any():
        return False
    if all(label == name or str(whole(label)) == label for label in names):
        return True
    partners = tails[heads == gap]
    tied = np.concatenate([tails[heads != gap], heads])
    return len(partners) > 1 and not np.isin(partners, tied).any()


def note_suspect_labels(document: Document, labels: list[str]) -> None:
    """Notes the first label that may be a missing value, and the first two that look alike."""
    # Searching one text spares most files the loops, which take seconds for a million labels.
    joined = "\0".join(["", *labels, ""])
    for label in labels if _MAY_BE_MISSING.search(joined.lower()) else ():
        if label.lower() in MISSING and label != "Nan":  # a name; no program writes NaN so
            document.note(f"{quoted(label)} was kept as a label, not taken for a missing value.")
            break
    seen: dict[str | float, str] = {}
    for label in labels if _may_look_alike(joined) else ():
        other = seen.setdefault(_appearance(label), label)
        if other != label:
            pair = f"{quoted(other)} and {quoted(label)}"
            document.note(f"Labels that look alike, such as {pair}, were kept apart.")
            break


def _may_look_alike(joined: str) -> bool:
    if any(number(found[1]) is not None for found in _NOT_PLAIN_DIGITS.finditer(joined)):
        return True
    folded = _folded(joined)
    if folded == joined:
        return False
    return len(set(folded[1:-1].split("\0"))) < joined.count("\0") - 1


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def _appearance(label: str) -> str | float:
    """A key that is equal for labels that look alike, such as `7` and `7.0`, or `Ash` and `ash`."""
    # Longer numbers are ids, which a float would round into one another.
    value = number(label) if len(label) < 16 else None
    return _folded(label) if value is None else value
