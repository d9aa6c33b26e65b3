"""A search of its own, walked for a file or a notebook, so that nobody's position moves.

One picture of a search, for a figure.

Which moments of a search a shared page holds, and what it says about the rest.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

from kplex.compiler.jit import work_clock
from kplex.errors import InputError
from kplex.explain.sentences import vertices
from kplex.graph import Graph
from kplex.options import Options
from kplex.text import braced, counted
from kplex_explorer.pictures.argument import has_argument
from kplex_explorer.pictures.board import Board, Picture, StepCaption
from kplex_explorer.pictures.shrinking import level_seconds, waves_of
from kplex_explorer.session import scenes
from kplex_explorer.session import scenes as graph_scenes
from kplex_explorer.session.commands.shrinking import has_waves
from kplex_explorer.session.scenes import ViewSubject, board_of
from kplex_explorer.session.session import Session
from kplex_explorer.session.snapshot import RunMode

_BEYOND_ANY_NODE = 1 << 60
_SECONDS_A_FRAME = 0.9
_JUST_BEFORE_ITS_END = 1 - 1e-9


class HeadlessSearch(Session):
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

    def board(self, subject: ViewSubject | None = None) -> Board:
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
        self.show, self.mode = show, RunMode.REPLAYING
        try:
            for wave in waves_of(rounds, before, seconds):
                frames = max(1, round(wave.seconds / _SECONDS_A_FRAME))
                for frame in range(1, frames + 1):
                    show.seconds = begun + wave.seconds * frame / frames * _JUST_BEFORE_ITS_END
                    yield self.board()
                begun += wave.seconds
        finally:
            self.show, self.mode = None, RunMode.PAUSED


_LOOK_AHEAD = 200


def still(tour: HeadlessSearch, node: int | None, picture: str | None) -> Board:
    """At a node's verdict or, without a node, at the end. The argument is the first choice."""
    if picture == "argument" and node is None:
        raise InputError("an argument belongs to one node, so name the node")
    for _ in tour.search([node or 0], to_the_end=node is None or picture == "tree"):
        pass
    if node is None:
        tour.stand_at_the_end()
    else:
        tour.stand_at(node)
    is_argued = node is not None and has_argument(tour.explanation)
    picture = picture or ("argument" if is_argued else "graph")
    if picture == "argument" and not is_argued:
        raise InputError(_no_argument(tour))
    if picture == "graph":
        tour.lay_out()
    s, board = tour.snapshot(), tour.board()
    main: Picture | None
    if picture == "argument":
        main = scenes.partition_scene(s, is_predicting=False)
    elif picture == "tree":
        main = s.tree.icicle
    else:
        main = graph_scenes.graph_scene(s) if node else graph_scenes.shrinking_scene(s)
    text = board.saying.text
    if not tour.timeline.finished and (node is None or picture == "tree"):
        text = (
            f"The time limit of {tour.seconds:g} s stopped the search after "
            f"{counted(s.visited, 'node')}, so lb {tour.instance.lb} is not proven optimal."
        )
    return replace(board, saying=StepCaption("", text), main=main, beside=())


def _no_argument(tour: HeadlessSearch) -> str:
    e = tour.explanation
    refusal = f"node {e.node:,} has no argument to draw, as no partition decided it. {e.sentence}"
    for node in range(e.node + 1, e.node + _LOOK_AHEAD):
        tour.timeline.seek(node)
        if has_argument(tour.explanation):
            return f"{refusal} The next node with one is {node:,}."
        if tour.timeline.at_end:
            break
    return refusal


MOST_NODES_WHOLE = 60
# Each improvement of a large graph brings maps, which are most of a page's size.
_MOST_IMPROVEMENTS = 40


class SharedPageContents:
    """The boards of a tour that has searched. `chapters` fills as they are told.

    `subject` takes the main place at the steps of a node.
    """

    def __init__(
        self, tour: HeadlessSearch, chosen: Collection[int], subject: ViewSubject | None = None
    ) -> None:
        self._tour, self._chosen, self._subject = tour, frozenset(chosen), subject
        timeline = tour.timeline
        self._is_whole = timeline.finished and timeline.visited <= MOST_NODES_WHOLE
        self._improvements = timeline.improvements[-_MOST_IMPROVEMENTS:]
        self.chapters: dict[int, str] = {}
        """Titles, by the place of their first board."""
        self.places: dict[int, int] = {}
        """For each node that is told, the place of its first board."""

    @property
    def note(self) -> str:
        timeline = self._tour.timeline
        if self._is_whole:
            return f"This is the whole search: {counted(timeline.visited, 'node')}."
        held, found = ["the shrinking"], len(timeline.improvements)
        if found > len(self._improvements):
            held.append(f"the last {len(self._improvements)} of {found} improvements")
        elif found:
            held.append(counted(found, "improvement"))
        if chosen := self._chosen - {0}:
            held.append(counted(len(chosen), "chosen node"))
        left_out = timeline.visited - len(self._nodes)
        end = "the answer" if timeline.finished else "the best so far"
        note = (
            f"This holds {', '.join(held)} and {end}. "
            f"It leaves out {left_out:,} of {counted(timeline.visited, 'node')}."
        )
        return note if timeline.finished else f"{note} {self._stop}"

    def boards(self) -> Iterator[Board]:
        tour, told, previous = self._tour, 0, -1
        tour.lay_out()
        for node in self._nodes:
            tour.stand_at(node)
            self.chapters[told], self.places[node] = self._title(), told
            for board in self._of_node():
                if skipped := node - previous - 1:
                    hint = f"{counted(skipped, 'node')} before this one left out"
                    board = replace(board, saying=replace(board.saying, hint=hint))
                told, previous = told + 1, node - 1
                yield board
            previous = node
        self.chapters[told] = "The answer" if tour.timeline.finished else "The best so far"
        yield self._ending()

    @property
    def _nodes(self) -> list[int]:
        every = range(self._tour.timeline.visited if self._is_whole else 1)
        return sorted({*every, *self._improvements, *self._chosen})

    @property
    def _stop(self) -> str:
        return f"The search was stopped by its time limit of {self._tour.seconds:g} s."

    def _title(self) -> str:
        e = self._tour.explanation
        if e.node == 0:
            return "The first solution and the shrinking"
        verdict = f"lb rises to {e.next_lb}" if e.solution else e.verdict
        verdict += " by local search" * bool(e.local_round)
        return f"Node {e.node:,}: {verdict}"

    def _of_node(self) -> Iterator[Board]:
        tour = self._tour
        node = tour.explanation.node
        is_in_full = self._is_whole or node == 0 or node in self._chosen
        for number, step in enumerate(tour.steps):
            tour.step_number = number
            if done := step.round:
                if not has_waves(tour, tour.rounds_until(done.lb, 1) - 1):
                    yield tour.board()
                elif done.number == 1:
                    yield from tour.waves(done.lb)
            elif step.kind == ("local" if tour.explanation.local_round else "verdict") or (
                is_in_full and step.kind != "optimal"
            ):
                yield tour.board(self._subject)

    def _ending(self) -> Board:
        tour = self._tour
        tour.stand_at_the_end()
        board = tour.board(ViewSubject.ANSWER)
        if tour.timeline.finished:
            return board
        best = tour.instance.solution(tour.instance.lb)
        text = (
            f"{self._stop} The best after {counted(tour.timeline.visited, 'node')} has "
            f"{vertices(len(best))}, and a larger one may exist: {braced(best, 12)}."
        )
        return replace(board, saying=StepCaption("Not proven", text))
