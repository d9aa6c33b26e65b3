"""Which moments of a search a shared page holds, and what it says about the rest."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from kplex.explaining.narration import vertices
from kplex.text import braced, counted
from kplex_explorer.driving.scenes import Subject
from kplex_explorer.driving.shrinking import has_waves
from kplex_explorer.driving.touring import Tour
from kplex_explorer.pictures.board import Board, Saying

MOST_NODES_WHOLE = 60
# Each improvement of a large graph brings maps, which are most of a page's size.
_MOST_IMPROVEMENTS = 40


class Story:
    """The boards of a tour that has searched. `chapters` fills as they are told.

    `subject` takes the main place at the steps of a node.
    """

    def __init__(self, tour: Tour, chosen: Collection[int], subject: Subject | None = None) -> None:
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
        board = tour.board(Subject.ANSWER)
        if tour.timeline.finished:
            return board
        best = tour.instance.solution(tour.instance.lb)
        text = (
            f"{self._stop} The best after {counted(tour.timeline.visited, 'node')} has "
            f"{vertices(len(best))}, and a larger one may exist: {braced(best, 12)}."
        )
        return replace(board, saying=Saying("Not proven", text))
