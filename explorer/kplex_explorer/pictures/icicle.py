"""The search tree as an icicle: width is the number of nodes, and height is depth.

Nodes are numbered in visiting order, so a subtree is a range of numbers and they are the x axis.
"""

from dataclasses import dataclass, replace
from functools import cached_property

from kplex.explain.node_facts import Vertex
from kplex.text import counted
from kplex_explorer.pictures.board import Scene
from kplex_explorer.pictures.small_tree import SmallTreeNode
from kplex_explorer.pictures.text import clip, move_name

_VERDICT_COLOURS = {"improved": "yellow", "listed": "yellow", "branched": "blue"}


@dataclass(frozen=True, slots=True)
class IcicleBox:
    """One box of the icicle: a node, with the `size` of its visited subtree."""

    node: int
    size: int
    depth: int
    vertex: Vertex | None
    joined: bool
    verdict: str

    def holds(self, node: int) -> bool:
        return self.node <= node < self.node + self.size


@dataclass(frozen=True)
class IcicleScene(Scene):
    """The icicle's boxes, of which the first is the node that it is zoomed to.

    `way` leads from the root to the current node, `position`. `improvements` are the nodes that
    raised lb, and `is_whole` says that the search has finished. `small_tree` has every node
    of a search that is small enough to be drawn as a tree instead.
    """

    boxes: tuple[IcicleBox, ...]
    way: tuple[IcicleBox, ...]
    improvements: tuple[int, ...]
    position: int
    is_whole: bool
    small_tree: tuple[SmallTreeNode, ...] = ()

    @property
    def top(self) -> IcicleBox:
        return self.boxes[0]

    @property
    def above(self) -> tuple[IcicleBox, ...]:
        return self.way[: self.top.depth]

    @cached_property
    def branches(self) -> list[IcicleBox]:
        """The top node's branches, the one that took the most work first."""
        children = (box for box in self.boxes if box.depth == self.top.depth + 1)
        return sorted(children, key=lambda box: -box.size)

    @property
    def title(self) -> str:
        way = [move_name(box.vertex, box.joined) for box in (*self.above, self.top)]
        zoom = " › ".join(way if len(way) <= 5 else [way[0], "…", *way[-3:]])
        return f"Zoomed to {zoom}." if self.above else "Where did the work go?"

    @property
    def headline(self) -> str:
        here = f"You are at node {self.position:,} (▼)."
        if not self.branches:
            return f"Nothing has been visited below this node{' yet' * (not self.is_whole)}. {here}"
        heaviest = self.branches[0]
        return (
            f"The branch with most work{' so far' * (not self.is_whole)} is "
            f"{clip(move_name(heaviest.vertex, heaviest.joined), 24)}: "
            f"{heaviest.size:,} of {counted(self.top.size, 'node')}. {here}"
        )

    @property
    def legend(self) -> list[tuple[str, str, str]]:
        """The sign, the name of the colour and the meaning of each entry of the legend."""
        entries = [("█", "orange", "way to here")]
        if self.branches and not self.branches[0].holds(self.position):
            entries.append(("█", "green", "most work"))
        if self.improvements:
            entries.append(("★", "yellow", "lb rose"))
        return [*entries, ("█", "blue", "branched"), ("█", "muted", "pruned")]

    def colour_of(self, box: IcicleBox) -> str:
        """The name, in `Colours`, of a box's colour."""
        if box.holds(self.position):
            return "orange"
        return "green" if box in self.branches[:1] else _VERDICT_COLOURS.get(box.verdict, "muted")

    def before_verdict(self) -> "IcicleScene":
        """The icicle as it stood on entering the current node, which gives no verdict away."""
        here = self.position

        def so_far(box: IcicleBox) -> IcicleBox:
            verdict = "undecided" if box.node == here else box.verdict
            return replace(box, size=min(box.size, here + 1 - box.node), verdict=verdict)

        boxes = tuple(so_far(box) for box in self.boxes if box.node <= here)
        earlier = tuple(node for node in self.improvements if node < here)
        nodes = (*self.small_tree[:here], *(n.undecided() for n in self.small_tree[here:][:1]))
        way = tuple(map(so_far, self.way))
        return IcicleScene(boxes, way, earlier, here, is_whole=False, small_tree=nodes)

    def labels(self, box: IcicleBox) -> tuple[str, str, str]:
        """The labels that a box could have, from the longest to its name alone."""
        name, amount = move_name(box.vertex, box.joined), f"{box.size / self.top.size:.0%}"
        if box.size == 1:
            amount = box.verdict
        elif box.node == self.top.node or self.top.size < 100:
            amount = counted(box.size, "node")
        return f"{name} · {amount}", f"{name} {amount}", name

    def share(self, node: float) -> float:
        """How far across a node lies, from 0 to 1."""
        return (node - self.top.node) / self.top.size
