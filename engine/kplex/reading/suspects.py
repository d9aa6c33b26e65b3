"""Points out labels that are kept exactly, but that the file's author may not have meant."""

import unicodedata

from kplex.reading.cells import SPREADSHEET_ERROR, number
from kplex.reading.document import Document, quoted

_MISSING_VALUES = {"na", "n/a", "nan", "null", "none", "-"}


def note_suspect_labels(document: Document, labels: list[str]) -> None:
    """Notes the first label that may be a missing value, and the first two that look alike."""
    for label in labels:
        if label.lower() in _MISSING_VALUES or SPREADSHEET_ERROR.match(label):
            document.note(f"{quoted(label)} was kept as a label, not taken for a missing value.")
            break
    seen: dict[str | float, str] = {}
    for label in labels:
        other = seen.setdefault(_appearance(label), label)
        if other != label:
            pair = f"{quoted(other)} and {quoted(label)}"
            document.note(f"Labels that look alike, such as {pair}, were kept apart.")
            break


def _appearance(label: str) -> str | float:
    # Longer numbers are ids, which a float would round into one another.
    value = number(label) if len(label) < 16 else None
    return unicodedata.normalize("NFKC", label).casefold() if value is None else value
