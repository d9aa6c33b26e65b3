"""A search without a screen, from which figures, shared pages and notebooks are drawn."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

from kplex.compiler.activity import work_clock
from kplex.errors import InputError
from kplex.graph import Graph
from kplex.options import Options
from kplex.text import counted
from kplex_explorer.pictures.board import Board
from kplex_explorer.pictures.shrinking import level_seconds, waves_of
from kplex_explorer.session.scenes import ViewSubject, board_of
from kplex_explorer.session.session import Session
from kplex_explorer.session.snapshot import RunMode

_BEYOND_ANY_NODE = 1 << 60
_SECONDS_A_FRAME = 0.9
_JUST_BEFORE_ITS_END = 1 - 1e-9


class HeadlessSearch(Session):
    """A session that code steps through, so that drawing never moves the user's own search.

    It searches for at most `seconds`, but always as far as node `at_least`.
    """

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

    def search_ahead(self, chosen: Collection[int], to_the_end: bool = True) -> Iterator[None]:
        """Search to the end, or to the last chosen node, yielding between slices of work.

        It stops at the time limit, and raises `InputError` if a chosen node was not reached.
        """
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
        """Work out the map's layout now, if the graph is large enough to need one."""
        if self.map_layout.needs_layout:
            self.map_layout.lay_out(self._poll)

    def go_to_verdict(self, node: int) -> None:
        """Go to the step that gives the verdict of a visited node."""
        self.timeline.seek(node)
        self.show_verdict()

    def go_to_end(self) -> None:
        """Go to the last step of the last node visited."""
        self.go_to_verdict(self.timeline.visited - 1)
        self.show_last_step()

    def board(self, subject: ViewSubject | None = None) -> Board:
        """The current step's board, without hints on keys, or the optimum before its proof."""
        s = self.snapshot()
        board = board_of(s if s.step.kind == "optimal" else replace(s, optimum=None), subject)
        return replace(board, caption=replace(board.caption, hint=""))

    def waves(self, lb: int) -> Iterator[Board]:
        """Frames of the reduction at one lb: one for each wave, and more for a long one."""
        rounds = self.instance.reduction.levels[lb].rounds
        first = self.rounds_until(lb, 1) - 1
        before = self.removals.tallies[first]
        seconds = level_seconds(rounds, before)
        animation, begun = self.new_animation(), 0.0
        animation.add(rounds, first, seconds)
        self.animation, self.mode = animation, RunMode.REPLAYING
        try:
            for wave in waves_of(rounds, before, seconds):
                frames = max(1, round(wave.seconds / _SECONDS_A_FRAME))
                for frame in range(1, frames + 1):
                    animation.seconds = begun + wave.seconds * frame / frames * _JUST_BEFORE_ITS_END
                    yield self.board()
                begun += wave.seconds
        finally:
            self.animation, self.mode = None, RunMode.PAUSED
