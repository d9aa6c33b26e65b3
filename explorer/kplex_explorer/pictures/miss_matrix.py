"""A dense graph as a matrix in which the misses are the marks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kplex.explain.node_facts import Vertices
from kplex.explain.sentences import vertices
from kplex_explorer.pictures.arrays import Flags
from kplex_explorer.pictures.roles import IN_S, Role
from kplex_explorer.pictures.small_graph import DrawnVertex, SmallGraphScene
from kplex_explorer.pictures.text import Caption, most_missing


@dataclass(frozen=True, eq=False)
class MissMatrix:
    """A row for each of `dots`, and a column for each row listed in `columns`.

    `missing` and `cut` are rows × columns. `subject` is the row of the vertex in question.
    """

    dots: tuple[DrawnVertex, ...]
    columns: tuple[int, ...]
    missing: Flags
    cut: Flags
    subject: int | None = None
    heading: Caption = ()
    caption: Caption = ()

    @cached_property
    def counts(self) -> list[int]:
        return [int(count) for count in self.missing.sum(axis=1)]

    def missed_by(self, row: int) -> Vertices:
        return tuple(self.dots[self.columns[c]].label for c in np.flatnonzero(self.missing[row]))

    def folded(self) -> "MissMatrix":
        """Without the rows and columns that have no mark, but for the vertex in question."""
        has_mark = np.array(self.counts) > 0
        has_mark[list(self.columns)] |= self.missing.any(axis=0)
        rows = [row for row in range(len(self.dots)) if has_mark[row] or row == self.subject]
        moved = {row: place for place, row in enumerate(rows)}
        kept = [place for place, row in enumerate(self.columns) if row in moved]
        return MissMatrix(
            tuple(self.dots[row] for row in rows),
            tuple(moved[self.columns[place]] for place in kept),
            self.missing[rows][:, kept],
            self.cut[rows][:, kept],
            None if self.subject is None else moved[self.subject],
            self.heading,
            self.caption,
        )


def misses_of(cast: SmallGraphScene) -> MissMatrix:
    """Members come first, then those just filtered, the parts, and whoever misses the most.

    Where there is no S, the members are those of the best solution.
    """
    network, dots, matters = cast.network, cast.dots, cast.matters
    counts = (network.missing & matters).sum(axis=1).tolist()

    def precedence(place: int) -> tuple[bool, bool, int, int]:
        dot = dots[place]
        part = len(dots) if dot.part is None else dot.part
        is_member = dot.role in IN_S if cast.is_at_a_node else dot.is_best
        return not is_member, dot.role is not Role.DROPPED, part, -counts[place]

    rows = sorted(range(len(dots)), key=precedence)
    counted = [place for place in rows if matters[place]]
    scope = "S ∪ C has " * cast.is_at_a_node + vertices(len(counted))
    worst = most_missing(tuple(dots[i].label for i in counted), [counts[i] for i in counted])
    return MissMatrix(
        tuple(dots[place] for place in rows),
        tuple(row for row, place in enumerate(rows) if matters[place]),
        network.missing[rows][:, counted],
        network.cut[rows][:, counted],
        None if cast.subject is None else rows.index(cast.subject),
        (f"{scope}. ", *worst),
        () if cast.subject is None else cast.misses_of(cast.subject),
    )
