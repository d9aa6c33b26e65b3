"""Finds the weight among the named values on edges, in any format that has them."""

import math
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from kplex.headings import USUAL_WEIGHTS
from kplex.io.document import Document


def choose_weight(document: Document, names: Iterable[Any]) -> Any:
    """The name that was asked for, in any letter case; else one of the usual names."""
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
    """Each edge's weight, or None if weights are not wanted."""
    if not (document.wants_weights and edges):
        return None
    name = choose_weight(document, dict.fromkeys(name for values in edges for name in values))
    return [
        document.weight_value(values.get(name, defaults.get(name)), lines[i] if lines else None)
        for i, values in enumerate(edges)
    ]


def column_weights(
    document: Document, start: int, column: int, is_edge: Callable[[str], bool]
) -> "array[float] | None":
    """A second pass over lines already read, if weights are wanted. `is_edge` gets field 1."""
    if not document.wants_weights:
        return None
    weights = array("d")
    for line in document.lines(start):
        if (fields := line.text.split()) and is_edge(fields[0]):
            value = fields[column] if len(fields) > column else None
            weights.append(document.weight_value(value, line.number))
    if not all(map(math.isnan, weights)):
        check_sole_weight(document)
    return weights


def check_sole_weight(document: Document) -> None:
    """Where an edge has one value and no name for it, that is its weight or its third column."""
    if document.weight is not None and str(document.weight).lower() not in (*USUAL_WEIGHTS, "3"):
        raise document.no_weights(USUAL_WEIGHTS[:1])
