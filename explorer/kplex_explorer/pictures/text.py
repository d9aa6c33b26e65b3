"""Text for pictures: labels cut to a width, short numbers, round ticks, and captions."""

import math

from rich.cells import cell_len, set_cell_size

from kplex.explain.node_facts import Vertex, Vertices
from kplex.text import named, printable

_UNITS = ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k"))


Caption = tuple[str | Vertices, ...]
"""Words and lists of vertices, run together. A painter may cut a list short."""


def clip(label: object, width: int) -> str:
    """A label made printable and cut to at most `width` cells. Show it as `Text`, not markup."""
    if width <= 0:
        return ""
    text = printable(label)
    if cell_len(text) <= width:
        return text
    # Long labels often share their beginning, as paths and dotted names do.
    tail = set_cell_size(text[::-1], width // 2 if width > 4 else 0).rstrip()[::-1]
    return set_cell_size(text, width - 1 - cell_len(tail)).rstrip() + "…" + tail


def move_name(vertex: Vertex | None, joined: bool) -> str:
    """The name of the branch that leads to a node: the vertex that joins or is left out."""
    if vertex is None:
        return "root"
    return named(vertex) if joined else f"not {named(vertex)}"


def compact(count: float) -> str:
    """At most five characters.

    >>> compact(9_999), compact(12_345), compact(999_999), compact(33_900_000)
    ('9,999', '12.3k', '1M', '33.9M')
    """
    if count < 10_000:
        return f"{round(count):,}"
    rounded = float(f"{count:.3g}")
    scale, suffix = next(pair for pair in _UNITS if rounded >= pair[0])
    return f"{rounded / scale:.3g}{suffix}"


def percent(count: int, whole: int) -> str:
    """A share as a percentage, which is never 0% or 100% unless it is exactly that."""
    share = 100 * count / (whole or 1)
    if count in (0, whole) or 1 <= share <= 99:
        return f"{share:.0f}%"
    return "<0.1%" if share < 0.1 else f"{min(share, 99.9):.1f}%"


def most_missing(labels: Vertices, counts: list[int]) -> Caption:
    """Who misses the most, given how many each misses."""
    most = max(counts, default=0)
    if not most:
        return ("Nobody misses anybody.",)
    worst = tuple(v for v, count in zip(labels, counts, strict=True) if count == most)
    if len(worst) == len(labels):
        return (f"Each misses exactly {most}.",)
    if len(worst) == 1:
        return (worst, f" misses the most: {most}.")
    return (worst, f" miss the most: {most} each.")


def round_step(least: float) -> float:
    """The step between an axis's ticks: 1, 2 or 5 times a power of ten, and at least `least`."""
    unit = 10.0 ** math.floor(math.log10(least))
    return next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= least)
