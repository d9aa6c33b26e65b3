"""Finds the weights of a file's edges, among their named values or in a column of their lines."""

import math
import numbers
from array import array
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from kplex.headings import USUAL_WEIGHTS
from kplex.io.document import Document


def check_weight_options(document: Document) -> None:
    """Refuse a `weight` or `min_weight` of the wrong type."""
    least, weight = document.min_weight, document.weight
    if least is not None and not (isinstance(least, numbers.Real) and math.isfinite(least)):
        raise document.error(f"the least weight {least!r} is no number", "Give one such as 0.5")
    if isinstance(weight, bool) or not isinstance(weight, str | numbers.Integral | None):
        raise document.error(f"{weight!r} cannot name a weight", "Give a name or a column's number")


def choose_weight(document: Document, names: Iterable[Any]) -> Any:
    """Which of `names` is the weight: the one asked for, in any letter case, else a usual one."""
    names = list(names)
    if document.weight in names:
        return document.weight
    for wanted in USUAL_WEIGHTS if document.weight is None else (str(document.weight),):
        for name in names:
            if str(name).casefold() == wanted.casefold():
                return name
    raise document.no_weights(names)


def attribute_weights(
    document: Document,
    edges: Sequence[Mapping[Any, object]],
    defaults: Mapping[Any, object],
    lines: Sequence[int] = (),
) -> list[float] | None:
    """Each edge's weight, from its named values; None if weights are not wanted."""
    if not (document.wants_weights and edges):
        return None
    name = choose_weight(document, dict.fromkeys(name for values in edges for name in values))
    return [
        document.weight_value(values.get(name, defaults.get(name)), lines[i] if lines else None)
        for i, values in enumerate(edges)
    ]


def column_weights(
    document: Document, start: int, column: int, skipped: str
) -> "array[float] | None":
    """Each line's weight, from one of its fields; None if weights are not wanted.

    It reads from the offset `start`, and passes over lines that begin with one of the
    characters `skipped`.
    """
    if not document.wants_weights:
        return None
    weights = array("d")
    for line in document.lines(start):
        if (fields := line.text.split()) and fields[0][0] not in skipped:
            value = fields[column] if len(fields) > column else None
            weights.append(document.weight_value(value, line.number))
    if not all(map(math.isnan, weights)):
        check_sole_weight(document)
    return weights


def check_sole_weight(document: Document) -> None:
    """Refuse a `weight` other than "weight", "value" or 3, where edges have one unnamed value."""
    if document.weight is not None and str(document.weight).lower() not in (*USUAL_WEIGHTS, "3"):
        raise document.no_weights(USUAL_WEIGHTS[:1])
