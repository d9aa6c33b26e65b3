"""Rewrites pairs that are printed, as `(a, b)` or `a -> b`, into rows of cells split by tabs."""

import functools
import re
from collections.abc import Callable

from kplex.reading.document import Document

_ITEM = r"""\s*(?:'([^'\n]*)'|"([^"\n]*)"|([^\s,'"()\[\]{}][^,\n()\[\]{}]*?))\s*"""
_PAIR = re.compile(rf"[(\[{{]{_ITEM},{_ITEM}(?:,\s*(\{{[^\n}}]*\}}|[^,\n()\[\]{{}}]+))?[)\]}}]")
# One pair, or several with commas between them. `(0, 0) (0, 1)` is an edge between two tuples.
_BETWEEN_PAIRS = re.compile(r"\s*(?:\w*\()?[\[{]?\s*(?:\0\s*,\s*)*\0?\s*[\]}]?\)?\s*")
_ARROW = re.compile(r" *(?:<?(?:-{1,2}|=)>|(?<= )-{1,2}(?= )|--|[→↔]) *")
_VALUES = re.compile(r":?((?: +-?[\d.]+)+)$")
_ATTRIBUTES = re.compile(r"(?: +\[\w+ *=.*\])?;?$")
_VALUE_AFTER = re.compile(r"([)\]])[:,]? *(-?[\d.]+(?:e-?\d+)?)$")
_ONE_WAY = re.compile(r"(?<!<)(?<!<-)[-=]>|→")


def rewrite(document: Document, texts: list[str]) -> bool:
    """`texts` are the first lines. Returns whether the document's data was rewritten."""
    rewritten: Callable[[str], str]
    if any(map(_PAIR.search, texts)) and all(map(_is_bracketed, texts)):
        rewritten = _unbracket
    elif texts and all(map(_is_arrow, texts)) and not document.hint.endswith(".sif"):
        valued = not any(" " in _sides(text)[0] for text in texts)
        rewritten = functools.partial(_unarrow, valued=valued)
        if any(map(_ONE_WAY.search, texts)) and not document.mutual:
            document.note("The edges have directions, which were merged.")
    else:
        return False
    document.data = "".join(rewritten(line.text) for line in document.lines()).encode()
    return True


def _value_inside(text: str) -> str:
    """`(a, b): 2` becomes `(a, b, 2)`."""
    return _VALUE_AFTER.sub(r", \2\1", text)


def _is_bracketed(text: str) -> bool:
    return bool(_BETWEEN_PAIRS.fullmatch(_PAIR.sub("\0", _value_inside(text))))


def _unbracket(text: str) -> str:
    if not _is_bracketed(text):
        return text
    rows = ("\t".join(filter(None, pair)) for pair in _PAIR.findall(_value_inside(text)))
    return "\n".join(rows) + "\n"


def _sides(text: str) -> list[str]:
    return _ARROW.split(_ATTRIBUTES.sub("", text.strip()))


def _is_arrow(text: str) -> bool:
    """In a line with other separators, an arrow is a cell or part of a label."""
    sides = _sides(text)
    return len(sides) == 2 and all(sides) and not re.search(r"[\t,;|]", "".join(sides))


def _unarrow(text: str, *, valued: bool) -> str:
    """Where labels are single words, numbers after the second are values."""
    sides = _sides(text)
    if valued and len(sides) == 2:
        sides[1] = _VALUES.sub(lambda values: "\t" + "\t".join(values[1].split()), sides[1])
    return "\t".join(sides) + "\n"
