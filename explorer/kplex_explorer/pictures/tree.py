"""The search tree as a list of rows, and which of them a pane has room for."""

from dataclasses import dataclass, replace

from kplex.explain.node_facts import Vertex
from kplex.explain.vertex_facts import OutsiderGroup
from kplex_explorer.pictures.icicle import IcicleScene

# Beside a long path, this many rows are kept for the current node and those around it.
_LEAST_NEIGHBOURS = 3


@dataclass(frozen=True, slots=True)
class TreeRow:
    """One row of the search tree: a node or, if `hidden`, that many siblings that are left out.

    Of such siblings, `node` is the nearest.
    """

    node: int
    depth: int
    vertex: Vertex | None = None
    joined: bool = True
    reason: str = ""
    size: int | None = None
    is_unfolded: bool = False
    hidden: int = 0


@dataclass(frozen=True)
class TreeOverview:
    """What a snapshot holds of the search tree: its rows, its icicle, and who is outside S ∪ C.

    The last two take replaying, so they are None if not asked for, or during a run.
    """

    rows: tuple[TreeRow, ...]
    icicle: IcicleScene | None = None
    outsiders: tuple[OutsiderGroup, ...] | None = None


@dataclass(frozen=True)
class TreeScene:
    """The search tree's rows around the current `node`.

    `is_decided` is false while that node's verdict has yet to be told.
    """

    rows: tuple[TreeRow, ...] = ()
    node: int = 0
    is_decided: bool = True
    selected: Vertex | None = None
    bookmarks: frozenset[int] = frozenset()

    @property
    def path(self) -> list[int]:
        """The places in `rows` of the root, the nodes between, and the current node."""
        path = [next(i for i, r in enumerate(self.rows) if r.node == self.node and not r.hidden)]
        for place in reversed(range(path[0])):
            if self.rows[place].depth < self.rows[path[-1]].depth:
                path.append(place)
        return path[::-1]

    def before_verdict(self) -> "TreeScene":
        """The tree as it stood on entering the current node: no later row, and its path open."""
        path = self.path
        rows = enumerate(self.rows[: path[-1] + 1])
        return replace(self, rows=tuple(replace(r, size=None) if i in path else r for i, r in rows))

    def in_view(self, height: int, scroll: int = 0) -> list[TreeRow | int]:
        """The path from the root, and as many rows around the current one as fit.

        A number stands for that many levels of a path that is too long.
        """
        path, cut = self.path, 0
        if len(path) > (most := max(3, height - _LEAST_NEIGHBOURS + 1)):
            cut = len(path) - most + 1
            path = [path[0], *path[cut + 1 :]]
        shown, centre = set(path), path[-1] + scroll
        others = range(path[1] if cut else 0, len(self.rows))
        for place in sorted(others, key=lambda place: abs(place - centre)):
            if len(shown) + bool(cut) >= height:
                break
            shown.add(place)
        rows: list[TreeRow | int] = [self.rows[place] for place in sorted(shown)]
        rows[1:1] = [cut] * bool(cut)
        return rows[-height:]
