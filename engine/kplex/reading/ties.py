"""Which of the listed ties become edges: those that are heavy enough, and go both ways."""

import math
import numbers

import numpy as np
from numpy.typing import NDArray

from kplex.arrays import Int32s
from kplex.reading.document import Document
from kplex.text import counted

Mask = NDArray[np.bool_]


def check_choices(document: Document) -> None:
    least, weight = document.min_weight, document.weight
    if least is not None and not (isinstance(least, numbers.Real) and math.isfinite(least)):
        raise document.error(f"the least weight {least!r} is no number", "Give one such as 0.5")
    if isinstance(weight, bool) or not isinstance(weight, str | numbers.Integral | None):
        raise document.error(f"{weight!r} cannot name a weight", "Give a name or a column's number")


def heavy_enough(document: Document, weights: NDArray[np.floating], joins_two: Mask) -> Mask:
    """NaN stands for a tie without a weight. Loops are not counted, since they go anyway."""
    assert document.min_weight is not None
    least = float(document.min_weight)
    # As a Python float, the threshold takes the weights' precision: a float32 0.7 reaches 0.7.
    kept: Mask = weights >= least
    missing = np.isnan(weights)
    if unweighed := np.count_nonzero(missing & joins_two):
        document.note(f"Dropped {counted(int(unweighed), 'tie')} without a weight.")
    known = weights[joins_two & ~missing]
    light = int(np.count_nonzero(known < least))
    note = f"Dropped {light:,} of {counted(len(known), 'tie')} for a weight below {least:g}"
    document.note(
        f"{note}; the largest is {known.max():g}." if 0 < light == len(known) else f"{note}."
    )
    return kept


def returned(document: Document, n: int, tails: Int32s, heads: Int32s, one_way: Mask) -> Mask:
    """The ties whose reverse is listed too. An undirected one is its own reverse."""
    forth, back = tails.astype(np.int64) * n + heads, heads.astype(np.int64) * n + tails
    kept: Mask = np.isin(back, np.concatenate([forth, back[~one_way]]))
    if lone := len(np.unique(forth[~kept])):
        document.note(f"Dropped {counted(lone, 'tie')} that went only one way.")
        if not kept[tails != heads].any():
            document.note("No tie goes both ways. If each is listed once, leave out --mutual.")
    else:
        document.note("Every tie goes both ways, so --mutual changed nothing.")
    return kept
