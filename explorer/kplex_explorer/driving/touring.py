"""A search of its own, walked for a file or a notebook, so that nobody's position moves."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

from kplex.errors import InputError
from kplex.graph import Graph
from kplex.jit import work_clock
from kplex.options import Options
from kplex.text import counted
from kplex_explorer.driving.boards import board_of
from kplex_explorer.driving.scenes import Subject
from kplex_explorer.driving.session import Session
from kplex_explorer.driving.snapshot import Mode
from kplex_explorer.pictures.board import Board
from kplex_explorer.pictures.waves import level_seconds, waves_of

_BEYOND_ANY_NODE = 1 << 60
_SECONDS_A_FRAME = 0.9
_JUST_BEFORE_ITS_END = 1 - 1e-9


class Tour(Session):
    """The search stops `seconds` after it began, but not before node `at_least`."""

    def __init__(
        self,
        graph: Graph,
        options: Options,
        seconds: float,
        at_least: int = 0,
        poll: Callable[[], None] = lambda: None,
    ) -> None:
        super().__init__(graph, options, poll)
        self.seconds, self._at_least, self._poll = seconds, at_least, poll
        self._deadline = work_clock() + seconds
        self.folding.wants_icicle = True

    def search(self, chosen: Collection[int], to_the_end: bool = True) -> Iterator[None]:
        """As far as the limit allows. Refuses chosen nodes that it does not get to."""
        timeline, last = self.timeline, max(chosen, default=0)
        for _ in self.moves.go_to(_BEYOND_ANY_NODE if to_the_end else min(last, _BEYOND_ANY_NODE)):
            if timeline.visited > self._at_least and work_clock() > self._deadline:
                break
            yield
        if last < timeline.visited:
            return
        nodes = counted(timeline.visited, "node")
        if timeline.finished:
            raise InputError(f"there is no node {last:,}: this search has {nodes}, numbered from 0")
        raise InputError(
            f"node {last:,} was not reached: the time limit of {self.seconds:g} s ended the "
            f"search after {nodes}. Allow more time"
        )

    def lay_out(self) -> None:
        if self.mapper.needs_layout:
            self.mapper.lay_out(self._poll)

    def stand_at(self, node: int) -> None:
        """At the verdict of a visited node."""
        self.timeline.seek(node)
        self.show_verdict()

    def stand_at_the_end(self) -> None:
        self.stand_at(self.timeline.visited - 1)
        self.step_number = len(self.steps) - 1

    def board(self, subject: Subject | None = None) -> Board:
        """Without the terminal's keys, and without giving the optimum away before its proof."""
        s = self.snapshot()
        board = board_of(s if s.step.kind == "optimal" else replace(s, optimum=None), subject)
        return replace(board, saying=replace(board.saying, hint=""))

    def waves(self, lb: int) -> Iterator[Board]:
        """Stills of the reduction at one lb: at least one of each wave, and more of a long one."""
        rounds = self.instance.reduction.levels[lb].rounds
        first = self.rounds_until(lb, 1) - 1
        before = self.removals.tallies[first]
        seconds = level_seconds(rounds, before)
        show, begun = self.new_show(), 0.0
        show.add(rounds, first, seconds)
        self.show, self.mode = show, Mode.REPLAYING
        try:
            for wave in waves_of(rounds, before, seconds):
                frames = max(1, round(wave.seconds / _SECONDS_A_FRAME))
                for frame in range(1, frames + 1):
                    show.seconds = begun + wave.seconds * frame / frames * _JUST_BEFORE_ITS_END
                    yield self.board()
                begun += wave.seconds
        finally:
            self.show, self.mode = None, Mode.PAUSED
