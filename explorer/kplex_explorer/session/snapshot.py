"""All that the screen knows of the search, frozen. Importing this loads no kernel."""

from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING

from kplex.compiler.arrays import Int32s
from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import Vertex, Vertices
from kplex.explain.steps import Step
from kplex.options import Options
from kplex.progress.forecast import NO_FORECAST, Forecast
from kplex.reduce.levels import ReductionLevel, ReductionRound, RemovalCounts
from kplex_explorer.pictures.answer import ComparedSet
from kplex_explorer.pictures.graph_scene import RemainingEdges
from kplex_explorer.pictures.map import MapScene
from kplex_explorer.pictures.shrinking import CommunityRow, RemovalWave
from kplex_explorer.pictures.tree import TreeOverview

if TYPE_CHECKING:
    from kplex.graph import Graph

PACES = (0.5, 1.0, 2.0, 4.0, 8.0, 16.0)
_SECONDS_BEFORE_OUTLOOK = 1.0
WHOLE_GRAPH = 0
"""The lb that stands for the graph before any reduction."""


class RunMode(StrEnum):
    """What the session is doing.

    It plays step by step, runs at full speed, seeks a given node, or replays the reductions.
    """

    PAUSED = "paused"
    PLAYING = "playing"
    RUNNING = "running"
    SEEKING = "seeking"
    REPLAYING = "replaying"


@dataclass(frozen=True)
class ConstrainedAnswer:
    """The best k-plex with or without some vertex, and the answer to compare it with."""

    options: Options
    members: Vertices
    answer: ComparedSet


@dataclass(frozen=True)
class BreakpointSettings:
    """The breakpoints, as the user set them."""

    improvement: bool = False
    depth: int | None = None
    vertex: Vertex | None = None
    dise_only: bool = False


@dataclass(frozen=True)
class AllLargestPage:
    """One of the largest k-plexes, beside the first of them."""

    members: Vertices
    first: ComparedSet
    has_others: bool


@dataclass(frozen=True)
class Generation:
    """One of a round's `total` generations: how many vertices go, and the best connected of them.

    `hardest_hit` is the hub of the community that loses most, and how many it loses.
    """

    round: ReductionRound
    number: int
    total: int
    vertices: int
    notable: Vertices
    hardest_hit: tuple[Vertex, int] | None


@dataclass(frozen=True)
class Reply:
    """The reply to a question, shown in place of the step until the next move."""

    title: str
    text: str
    details: tuple[str, ...] = ()
    node: int | None = None
    """Where the matter was decided."""
    constrained_answer: ConstrainedAnswer | None = None
    page: AllLargestPage | None = None
    groups: tuple[Vertices, ...] = ()


@dataclass(frozen=True)
class Snapshot:
    """The state of a session at one instant, which other threads may read.

    `shown_lb` and `remains` describe the graph shown, and are None before any reduction. While a
    `wave` of removals is animated they describe its result, and `tally` and `map` the current
    frame.
    """

    graph: "Graph"
    order: Int32s
    explanation: Explanation
    steps: tuple[Step, ...]
    step_number: int
    best: Vertices
    is_best_local: bool
    tree: TreeOverview
    levels: tuple[ReductionLevel, ...]
    shown_lb: int | None
    remains: RemainingEdges | None
    is_browsing_levels: bool
    wave: RemovalWave | None
    generation: Generation | None
    communities: tuple[CommunityRow, ...]
    tally: RemovalCounts
    rounds_done: float
    map: MapScene
    visited: int
    tallies: dict[str, int]
    seconds: float
    optimum: int | None
    upper_bound: int
    is_proven_early: bool
    """Whether ub has met the lb of this step, although branches remain."""
    forecast: Forecast | None
    mode: RunMode
    is_status_only: bool
    """Only the status line is worth drawing, as a fuller snapshot follows at once."""
    target: int | None
    steps_a_second: float
    breakpoint_settings: BreakpointSettings
    bookmarks: frozenset[int]
    selected: Vertex | None
    answer: Reply | None

    @property
    def constrained_answer(self) -> ConstrainedAnswer | None:
        return self.answer.constrained_answer if self.answer else None

    @property
    def step(self) -> Step:
        return self.steps[self.step_number]

    @property
    def node(self) -> int:
        return self.explanation.node

    @property
    def page(self) -> AllLargestPage | None:
        return self.answer.page if self.answer else None

    @property
    def groups(self) -> tuple[Vertices, ...]:
        """The disjoint groups on show, if any."""
        return self.answer.groups if self.answer else ()

    @property
    def has_pages(self) -> bool:
        return self.page is not None and self.page.has_others

    @property
    def shown_solution(self) -> Vertices:
        """The k-plex on screen: the reply's if it has one, else the best so far."""
        other = self.constrained_answer or self.page
        return other.members if other else self.best

    @property
    def bounds(self) -> str:
        """The status line's text for lb, and for the upper bound until the optimum is known."""
        if self.explanation.options.is_listing:
            return f"lb {self.lb} · {self.tallies['listed']:,} listed"
        if self.is_proven_early:
            return f"lb {self.lb} = ub, proven optimal"
        return f"lb {self.lb}" + f" · ub {self.upper_bound}" * (self.optimum is None)

    @property
    def lb(self) -> int:
        """The lower bound at this step. In a listing that is not the size of `best`."""
        return self.explanation.lb if self.explanation.options.is_listing else len(self.best)

    @property
    def proof(self) -> str:
        """The status line's text for a finished search."""
        return "complete" if self.explanation.options.is_listing else f"optimal {self.optimum}"

    @property
    def time_left(self) -> str:
        """The estimate of the time left, during a run at the furthest node; otherwise empty."""
        if self.mode != RunMode.RUNNING or self.optimum is not None or self.node + 1 < self.visited:
            return ""
        return str(self.forecast or NO_FORECAST * (self.seconds > _SECONDS_BEFORE_OUTLOOK))

    @property
    def is_decided(self) -> bool:
        """Whether the steps so far have told the node's verdict."""
        return has_reached_step(self.steps, self.step_number, "verdict")


def early_proof(size: int, is_running: bool) -> Reply:
    """What is said when ub meets lb before the tree is finished."""
    return Reply(
        "Proven optimal",
        f"ub has met lb at {size:,}, so the best k-plex is proven optimal. Branches remain, but "
        f"none can hold a larger one. {'The run' if is_running else 'Pressing r'} searches them "
        "all the same.",
    )


def has_reached_step(steps: tuple[Step, ...], step_number: int, kind: str) -> bool:
    """Whether a step of this kind is among the steps up to and including `step_number`."""
    return any(step.kind == kind for step in steps[: step_number + 1])
