"""A small search as textbooks draw it: every node, with the bound that decided it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import Vertex
from kplex_explorer.pictures.argument import is_bounded
from kplex_explorer.pictures.ruler import RulerBar

MOST_NODES = 64


@dataclass(frozen=True)
class SmallTreeNode:
    """One node of the tree. `ub` is None unless a bound decided it, and `lb` is that on entry."""

    node: int
    parent: int | None
    depth: int
    vertex: Vertex | None
    joined: bool
    verdict: str
    ub: int | None
    lb: int
    solution_size: int
    sentence: str

    @classmethod
    def of(cls, e: Explanation, depth: int) -> "SmallTreeNode":
        ub = None
        if is_bounded(e):
            ub = RulerBar.of(e.options.bound, e, e.parts).total
        elif e.reason in ("bound", "branched", "no candidates"):
            ub = len(e.S) + len(e.C)
        size = len(e.solution)
        return cls(
            e.node, e.parent, depth, e.vertex, e.joined, e.verdict, ub, e.lb, size, e.sentence
        )

    @property
    def comparison(self) -> tuple[str, ...]:
        """What the node says: ub against lb, the size of a solution, or a sign for its verdict."""
        if self.verdict in ("improved", "listed"):
            return "★", str(self.solution_size)
        if self.ub is None:
            return ({"pruned": "✕", "branched": "↓"}.get(self.verdict, "?"),)
        return str(self.ub), ">" if self.ub > self.lb else "≤", str(self.lb)

    def undecided(self) -> "SmallTreeNode":
        return replace(self, verdict="undecided", ub=None, solution_size=0, sentence="")


def columns_of(nodes: Sequence[SmallTreeNode]) -> dict[int, float]:
    """Each node's column, from 0. Subtrees stand as close as they can, centred under the parent."""
    children: dict[int | None, list[int]] = {}
    for node in nodes:
        children.setdefault(node.parent, []).append(node.node)

    def levels_of(top: int) -> list[dict[int, float]]:
        """The columns of each level of a subtree, with its top at 0."""
        levels: list[dict[int, float]] = []
        for child in children.get(top, ()):
            below = levels_of(child)
            pairs = zip(levels, below, strict=False)
            shift = max((max(a.values()) + 1 - min(b.values()) for a, b in pairs), default=0)
            levels += [{} for _ in below[len(levels) :]]
            for level, added in zip(levels, below, strict=False):
                level.update({node: x + shift for node, x in added.items()})
        middle = max(levels[0].values()) / 2 if levels else 0
        return [{top: 0}, *({node: x - middle for node, x in each.items()} for each in levels)]

    columns = {node: x for level in levels_of(nodes[0].node) for node, x in level.items()}
    least = min(columns.values())
    return {node: x - least for node, x in columns.items()}
