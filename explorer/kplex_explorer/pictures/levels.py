"""What the table and the plot of the shrinking graph show."""

import math
from dataclasses import dataclass, field

from kplex.levels import Level, Tally


@dataclass(frozen=True)
class LevelsScene:
    """The whole graph's size, its levels, and the moment on show: `now`, after `rounds_done`."""

    vertices: int = 0
    edges: int = 0
    levels: tuple[Level, ...] = ()
    shown_lb: int | None = None
    now: Tally = field(default=Tally(0, 0))
    rounds_done: float = 0.0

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
