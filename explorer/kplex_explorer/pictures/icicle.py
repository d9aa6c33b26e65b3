"""The search tree as an icicle: width is the number of nodes, and height is depth.

Nodes are numbered in visiting order, so a subtree is a range of numbers and they are the x axis.
"""

from dataclasses import dataclass
from functools import cached_property

from kplex.explaining.working import Vertex


@dataclass(frozen=True, slots=True)
class Box:
    """A node with its visited subtree."""

    node: int
    size: int
    depth: int
    vertex: Vertex | None
    joined: bool
    verdict: str

    def holds(self, node: int) -> bool:
        return self.node <= node < self.node + self.size


@dataclass(frozen=True)
class Icicle:
    """The first box is the top of the zoom. `way` leads from the root to the current node."""

    boxes: tuple[Box, ...]
    way: tuple[Box, ...]
    improvements: tuple[int, ...]
    position: int
    is_whole: bool

    @property
    def top(self) -> Box:
        return self.boxes[0]

    @property
    def above(self) -> tuple[Box, ...]:
        return self.way[: self.top.depth]

    @cached_property
    def branches(self) -> list[Box]:
        """The top node's branches, the one that took the most work first."""
        children = (box for box in self.boxes if box.depth == self.top.depth + 1)
        return sorted(children, key=lambda box: -box.size)

    def share(self, node: float) -> float:
        """How far across a node lies, from 0 to 1."""
        return (node - self.top.node) / self.top.size
