"""What the pictures of the search tree show."""

from dataclasses import dataclass

from kplex.explaining.working import Vertex


@dataclass(frozen=True, slots=True)
class TreeRow:
    """A node; or, if `hidden`, that many siblings left out, of which `node` is the nearest."""

    node: int
    depth: int
    vertex: Vertex | None = None
    joined: bool = True
    reason: str = ""
    size: int | None = None
    is_unfolded: bool = False
    hidden: int = 0


@dataclass(frozen=True)
class TreeScene:
    """`is_decided` is false while the current node's verdict has yet to be told."""

    rows: tuple[TreeRow, ...] = ()
    node: int = 0
    is_decided: bool = True
    selected: Vertex | None = None
    bookmarks: frozenset[int] = frozenset()


@dataclass(frozen=True)
class DepthProfile:
    """The mean depth in each of some equal buckets of the first `nodes` nodes.

    `improvements` and `position` are node numbers.
    """

    depths: tuple[float, ...] = ()
    nodes: int = 0
    improvements: tuple[int, ...] = ()
    position: int = 0

    def column_of(self, node: int, width: int) -> int:
        """The middle of the columns that a node takes up."""
        return min((2 * node + 1) * width // (2 * self.nodes), width - 1)

    def node_at(self, column: int, width: int) -> int:
        """The last improvement marked in a column, or else the node at its middle."""
        marked = [node for node in self.improvements if self.column_of(node, width) == column]
        return max(marked, default=(2 * column + 1) * self.nodes // (2 * width))


@dataclass(frozen=True)
class Tree:
    rows: tuple[TreeRow, ...]
    profile: DepthProfile
