"""A sparse graph as nodes and links."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from kplex_explorer.pictures.arrays import Floats, Ints
from kplex_explorer.pictures.captions import Caption
from kplex_explorer.pictures.network import Cast, Dot

# With more misses than this, those in C are left to the caption; and then those in S too.
_MOST_MISSES_DRAWN = 10


class Line(IntEnum):
    """What a line between two vertices stands for. Later kinds are painted over earlier ones."""

    RECEDED = 0
    PLAIN = 1
    INNER = 2
    """Within S, or without an S within the best solution."""
    BRIGHT = 3
    MISS = 4


@dataclass(frozen=True, eq=False)
class Links:
    """Dot i stands at `stage[places[i]]` in the unit square. Line i joins `tails[i]` to `heads[i]`.

    The stage keeps the points of vertices that are out of view, so that nothing moves when they
    come back. The lines of the vertex in question, `subject`, have it as their tail.
    """

    dots: tuple[Dot, ...]
    stage: Floats
    places: Ints
    tails: Ints
    heads: Ints
    kinds: Ints
    subject: int | None
    misses: Caption = ()
    neighbours: Caption = ()


def links_of(cast: Cast, stage: Floats, places: Ints, is_whole: bool) -> Links:
    network, subject = cast.network, cast.subject
    in_play = np.outer(cast.matters, cast.matters) & network.linked
    if subject is None:
        best = np.array([dot.is_best for dot in cast.dots], np.bool_)
        inner = cast.in_S if cast.is_at_a_node else best
        is_inner = np.outer(inner, inner) & network.linked
        kinds = np.select([is_inner, in_play], [Line.INNER, Line.PLAIN], Line.RECEDED)
        tails, heads = np.nonzero(np.triu(network.original))
        return Links(cast.dots, stage, places, tails, heads, kinds[tails, heads], None)

    missed = network.missing[subject] & cast.matters
    for fewer in (cast.in_S, False):
        if missed.sum() > _MOST_MISSES_DRAWN:
            missed &= fewer
    drawn = np.triu(in_play)
    drawn[:, subject] = False
    is_gone = ~network.present & network.present[subject]
    drawn[subject] = (network.linked[subject] & ~is_gone) | missed
    tails, heads = np.nonzero(drawn)
    kinds = np.select([tails != subject, missed[heads]], [Line.RECEDED, Line.MISS], Line.BRIGHT)
    captions = cast.misses_of(subject, is_whole), cast.neighbours_of(subject, is_whole)
    return Links(cast.dots, stage, places, tails, heads, kinds, subject, *captions)
