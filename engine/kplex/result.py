"""What a solve reports, while it runs and when it ends."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Self

from kplex.drawing import surface
from kplex.options import Options
from kplex.progress.forecast import Forecast
from kplex.reduce.levels import ReductionLevel


@dataclass(frozen=True)
class Progress:
    """`size` is the best so far; `vertices` and `edges` count what is left of the graph.

    `upper_bound` never rises. `forecast` is None while there is no telling how long is left.
    """

    size: int
    nodes: int
    seconds: float
    vertices: int
    edges: int
    upper_bound: int | None = None
    forecast: Forecast | None = None


@dataclass(frozen=True)
class Result:
    """A k-plex, checked against the original graph. No k-plex is larger than `upper_bound`.

    `seconds` leaves out reading, imports and compiling. `stopped_by` says what ended the search
    early, if anything did, and `estimated_nodes` is then the likely size of the whole tree.
    `obstacle` says why no k-plex holds the required vertices, if none does.
    """

    vertices: tuple[Hashable, ...]
    upper_bound: int
    nodes: int
    seconds: float
    options: Options
    reductions: tuple[ReductionLevel, ...] = field(repr=False)
    threads: int = 1
    stopped_by: str | None = None
    estimated_nodes: int | None = None
    obstacle: str | None = field(default=None, repr=False)

    @property
    def size(self) -> int:
        return len(self.vertices)

    @property
    def optimal(self) -> bool:
        return self.size == self.upper_bound

    @property
    def membership(self) -> dict[str, dict[Hashable, int]]:
        return {"in_solution": dict.fromkeys(self.vertices, 1)}

    def _with_edges(self, edges: bytes | None) -> Self:
        """Keeps the edges among the members for the picture. They are no field of the result."""
        vars(self)["_edges"] = edges
        return self

    def _with_members_of(self, other: "Result") -> Self:
        return replace(self, vertices=other.vertices)._with_edges(vars(other).get("_edges"))

    def _repr_html_(self) -> str | None:
        edges = vars(self).get("_edges")
        return None if edges is None else str(surface("notebook").result_html(self, edges))
