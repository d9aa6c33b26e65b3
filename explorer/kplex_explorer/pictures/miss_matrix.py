"""A dense graph as a matrix in which the misses are the marks."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kplex.explain import sentences
from kplex.explain.node_facts import Vertices
from kplex_explorer.pictures.arrays import Flags
from kplex_explorer.pictures.roles import IN_S, MISS, Role
from kplex_explorer.pictures.small_graph import DrawnVertex, SmallGraphScene
from kplex_explorer.pictures.text import Caption, most_missing

CUT = "⊗"
"""The mark of an edge that reduction took."""


@dataclass(frozen=True, eq=False)
class MissMatrix:
    """Who misses whom: a row for each vertex, and a column for each row listed in `columns`.

    `missing` and `cut` are rows × columns; `cut` marks the edges that reduction took. `subject` is
    the row of the vertex in question.
    """

    vertices: tuple[DrawnVertex, ...]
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
        return tuple(
            self.vertices[self.columns[c]].label for c in np.flatnonzero(self.missing[row])
        )

    def legend(
        self, shown: "MissMatrix", out_of_view: Iterable[tuple[str, str]] = ()
    ) -> list[tuple[str, str]]:
        """The sign and the meaning of each entry, for this matrix as `shown`: whole or folded."""
        entries = [(MISS, "no edge"), *[(CUT, "edge cut")] * bool(shown.cut.any()), *out_of_view]
        folded = len(self.vertices) - len(shown.vertices)
        return entries + [(f"+{folded}", "with no miss")] * bool(folded)

    def folded(self) -> "MissMatrix":
        """A copy without the rows and columns that have no mark. The vertex in question stays."""
        has_mark = np.array(self.counts) > 0
        has_mark[list(self.columns)] |= self.missing.any(axis=0)
        rows = [row for row in range(len(self.vertices)) if has_mark[row] or row == self.subject]
        moved = {row: place for place, row in enumerate(rows)}
        kept = [place for place, row in enumerate(self.columns) if row in moved]
        return replace(
            self,
            vertices=tuple(self.vertices[row] for row in rows),
            columns=tuple(moved[self.columns[place]] for place in kept),
            missing=self.missing[rows][:, kept],
            cut=self.cut[rows][:, kept],
            subject=None if self.subject is None else moved[self.subject],
        )


def misses_of(scene: SmallGraphScene) -> MissMatrix:
    """A scene as a matrix: members first, then those just filtered, the parts, and the rest.

    Where there is no S, the members are those of the best solution.
    """
    network, vertices, matters = scene.network, scene.vertices, scene.matters
    counts = (network.missing & matters).sum(axis=1).tolist()

    def precedence(place: int) -> tuple[bool, bool, int, int]:
        drawn = vertices[place]
        part = len(vertices) if drawn.part is None else drawn.part
        is_member = drawn.role in IN_S if scene.is_at_a_node else drawn.is_best
        return not is_member, drawn.role is not Role.DROPPED, part, -counts[place]

    rows = sorted(range(len(vertices)), key=precedence)
    counted = [place for place in rows if matters[place]]
    scope = "S ∪ C has " * scene.is_at_a_node + sentences.vertices(len(counted))
    worst = most_missing(tuple(vertices[i].label for i in counted), [counts[i] for i in counted])
    return MissMatrix(
        tuple(vertices[place] for place in rows),
        tuple(row for row, place in enumerate(rows) if matters[place]),
        network.missing[rows][:, counted],
        network.cut[rows][:, counted],
        None if scene.subject is None else rows.index(scene.subject),
        (f"{scope}. ", *worst),
        () if scene.subject is None else scene.misses_of(scene.subject),
    )
