"""The shrinking picture: what the reductions took from the graph, and the timing of its waves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from kplex.reduce.levels import ReductionLevel, ReductionRound, RemovalCounts
from kplex.text import named
from kplex_explorer.pictures.board import Scene
from kplex_explorer.pictures.colours import DARK_COLOURS
from kplex_explorer.pictures.text import compact

# With no more vertices than this, a graph is drawn one by one, and a round is plain in one step.
MOST_WITHOUT_WAVES = 60

_SECONDS_TO_READ = 0.55
# Below 1, so that the largest sweep leaves time for the others.
_EVENNESS = 0.7


@dataclass(frozen=True)
class CommunityRow:
    """What is `left` of one community. If nothing is, `went` says when its last vertex went."""

    number: int
    hub: object
    size: int
    left: int
    went: str = ""

    @property
    def colour(self) -> int:
        """Its number, or -1 if it is too small to have a colour of its own on the map."""
        return self.number if self.number < len(DARK_COLOURS.communities) else -1

    @property
    def name(self) -> str:
        return named(self.hub)

    @property
    def state(self) -> str:
        return self.went or f"{compact(self.left)} of {compact(self.size)}"


@dataclass(frozen=True)
class ShrinkingScene(Scene):
    """The graph's size before any reduction, its `levels` at each lb, and the moment on show.

    `now` holds the counts at that moment, which is after `rounds_done` rounds. `communities`
    has the large ones, those that held out longest first, or none if the graph is small.
    """

    vertices: int = 0
    edges: int = 0
    levels: tuple[ReductionLevel, ...] = ()
    shown_lb: int | None = None
    now: RemovalCounts = field(default=RemovalCounts(0, 0))
    rounds_done: float = 0.0
    communities: tuple[CommunityRow, ...] = ()

    def community_rows(self, room: int) -> list[CommunityRow | None]:
        """At most `room` rows: the last communities to go and the first, with None for a gap."""
        rows = self.communities
        if len(rows) <= room or room < 3:
            return list(rows[: max(0, room)])
        tail = (room - 1) // 2
        return [*rows[: room - 1 - tail], None, *rows[-tail:]]

    def shares(self) -> list[tuple[str, int, str]]:
        """What has become of the edges by now: a name, a count and a reason for each share."""
        return [
            ("Property 1 took", self.now.by_degree, "too few neighbours"),
            ("Property 2 took", self.now.by_cone, "too few common neighbours"),
            ("still left", self.now.edges, ""),
        ]

    def sizes(self) -> list[tuple[int, int]]:
        """The vertices and edges at the start, and after each round."""
        later = [(done.vertices, done.edges) for level in self.levels for done in level.rounds]
        return [(self.vertices, self.edges), *later]

    def table(self) -> list[tuple[int | None, int, int, int]]:
        """Each lb with its vertices, edges and rounds. The one on show is as of this moment."""
        rows: list[tuple[int | None, int, int, int]] = [(None, self.vertices, self.edges, 0)]
        earlier = 0
        for level in self.levels:
            size, rounds = (level.vertices, level.edges), len(level.rounds)
            if level.lb == self.shown_lb:
                size = self.now.vertices, self.now.edges
                rounds = min(rounds, math.ceil(self.rounds_done) - earlier)
            rows.append((level.lb, *size, rounds))
            earlier += len(level.rounds)
        return rows


@dataclass(frozen=True)
class RemovalWave:
    """What goes at one lb between two moments, each a number of edges gone.

    `vertices` and `edges_by_cone` say what Properties 1 and 2 take. A wave has only one of them,
    unless they take turns too quickly to be told apart.
    """

    lb: int
    first_round: int
    last_round: int
    start: int
    end: int
    vertices: int
    edges_by_cone: int
    seconds: float = 0.0

    def joined(self, later: "RemovalWave") -> "RemovalWave":
        return replace(
            self,
            last_round=later.last_round,
            end=later.end,
            vertices=self.vertices + later.vertices,
            edges_by_cone=self.edges_by_cone + later.edges_by_cone,
            seconds=self.seconds + later.seconds,
        )


def waves_of(
    rounds: Sequence[ReductionRound], before: RemovalCounts, seconds: float
) -> list[RemovalWave]:
    """Cuts consecutive rounds at one lb into waves that take so many seconds in all."""
    sweeps, start = [], before.gone
    for done in rounds:
        middle = start + done.edges_with_vertices
        end, place = middle + done.edges_by_cone, (done.lb, done.number, done.number)
        if done.vertices_by_degree:
            sweeps.append(RemovalWave(*place, start, middle, done.vertices_by_degree, 0))
        if done.edges_by_cone:
            sweeps.append(RemovalWave(*place, middle, end, 0, done.edges_by_cone))
        start = end
    weights = [(sweep.end - sweep.start + sweep.vertices) ** _EVENNESS for sweep in sweeps]
    waves: list[RemovalWave] = []
    pace, was_brief = seconds / (sum(weights) or 1), False
    for sweep, weight in zip(sweeps, weights, strict=True):
        wave = replace(sweep, seconds=pace * weight)
        is_brief = wave.seconds < _SECONDS_TO_READ
        waves.append(waves.pop().joined(wave) if is_brief and was_brief else wave)
        was_brief = is_brief
    return waves


def _share_lost(rounds: Sequence[ReductionRound], before: RemovalCounts) -> float:
    return 1 - (rounds[-1].vertices + rounds[-1].edges) / (before.vertices + before.edges)


def round_seconds(done: ReductionRound, before: RemovalCounts) -> float:
    """How long one round's animation lasts."""
    return max(0.25, 4 * _share_lost([done], before))


def level_seconds(rounds: Sequence[ReductionRound], before: RemovalCounts) -> float:
    """How long a level's animation lasts. The first is longest, as it introduces the others."""
    shortest, longest = (0.2, 2.0) if before.gone else (0.5, 8.0)
    return max(shortest, longest * _share_lost(rounds, before))
