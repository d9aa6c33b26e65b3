"""The state of one search being explored. Only the controller's thread touches it.

The commands reach the engine only through here, so that importing them does not load numba.
"""

import bisect
import functools
import math
from collections.abc import Callable, Iterable

from kplex.errors import InputError
from kplex.explain.custom_node import BestCompletion, best_at_node, node_graph
from kplex.explain.explain_node import explain
from kplex.explain.explanation import Explanation
from kplex.explain.fates import FateFinder
from kplex.explain.follow_set import Following, follow
from kplex.explain.node_facts import Vertex
from kplex.explain.removal_order import RemovalOrder
from kplex.explain.steps import Step, closing_step, steps_of
from kplex.explain.vertex_facts import Whereabouts
from kplex.explain.whereabouts import locate
from kplex.explain.why_no_kplex import obstacle
from kplex.graph import Graph
from kplex.layout.communities import find_communities
from kplex.options import Options
from kplex.progress.tracker import TimelineProgressTracker
from kplex.queries.all_largest import AllLargest
from kplex.stepping.instance import Instance
from kplex.stepping.moves import Move, TimelineMoves
from kplex.stepping.outline import TreeOutline
from kplex.stepping.timeline import Breakpoints, Timeline
from kplex_explorer.pictures.shrinking import MOST_WITHOUT_WAVES
from kplex_explorer.session.map_layout import MapLayout
from kplex_explorer.session.reduction_animation import ReductionAnimation
from kplex_explorer.session.snapshot import (
    PACES,
    WHOLE_GRAPH,
    BreakpointSettings,
    Generation,
    Reply,
    RunMode,
    Snapshot,
    has_reached_step,
)
from kplex_explorer.session.tree_folding import TreeFolding
from kplex_explorer.session.who_goes import WhoGoes

_SECONDS_FOR_TRUE_BEST = 2.0
# A shorter search ends before an early proof could save any waiting.
_SECONDS_BEFORE_EARLY_PROOF = 1.0


class Session:
    """A search, and where the user is in it: the node, the step, the selection and the reply.

    Commands change it, and `snapshot` freezes it for the screen. `poll` is called during long
    preparations, and may raise to cancel them.
    """

    def __init__(self, graph: Graph, options: Options, poll: Callable[[], None]) -> None:
        self.instance = Instance(graph, options, poll)
        if options.constraints and not self.instance.lb:
            raise InputError(obstacle(graph, self.instance.options) or "every vertex is avoided")
        self.timeline = Timeline(self.instance)
        self.progress = TimelineProgressTracker(self.timeline)
        self.outline = TreeOutline(self.timeline)
        self.moves = TimelineMoves(self.timeline, self.outline)
        self.folding = TreeFolding(self.timeline, self.outline)
        self.mode, self.steps_a_second = RunMode.PAUSED, PACES[1]
        self.is_status_only = self.has_paused_at_proof = False
        self.target: int | None = None
        self.breakpoint_settings, self.bookmarks = BreakpointSettings(), frozenset[int]()
        self.selected: Vertex | None = None
        self.answer: Reply | None = None
        self.all_largest: AllLargest | None = None
        self.read_again: Callable[[], Graph] | None = None
        """Reads the input once more, for the weights that a `Graph` does not keep."""
        self.page = 0
        self.groups: Reply | None = None
        self.browsed_lb: int | None = None
        self.removals = RemovalOrder(self.instance.reduction)
        self.map_layout = MapLayout(self.instance, self.removals)
        self.who_goes = WhoGoes(self.instance, self.removals)
        self.generation: int | None = None  # only part of the way through a round's step
        self.animation: ReductionAnimation | None = None
        self._explanation = explain(self.timeline.cursor)
        self._steps = steps_of(self._explanation)
        self.step_number = 0
        self._remains = functools.lru_cache(maxsize=4)(self.instance.remains)

    @property
    def explanation(self) -> Explanation:
        """The account of the current node."""
        self._catch_up()
        return self._explanation

    @property
    def steps(self) -> tuple[Step, ...]:
        """The current node's steps. The search's last node has a closing step as well."""
        self._catch_up()
        if not self.timeline.at_end:
            return self._steps
        best = self.instance.solution(self.instance.lb)
        return *self._steps, closing_step(self._explanation, best, self.timeline.tallies["listed"])

    @property
    def is_moving(self) -> bool:
        """Whether a snapshot should leave out what would slow the search."""
        return self.is_status_only or self.mode in (RunMode.RUNNING, RunMode.SEEKING)

    @property
    def is_proven_early(self) -> bool:
        """Whether a search of some length has proven its best k-plex, though branches remain."""
        timeline = self.timeline
        has_lasted = timeline.seconds > _SECONDS_BEFORE_EARLY_PROOF
        return has_lasted and not timeline.finished and self.progress.is_proven

    def _catch_up(self) -> None:
        """After a move, explain the node that it reached, and show its verdict."""
        self.timeline.settle()
        if self.timeline.cursor.node != self._explanation.node:
            self._explanation = explain(self.timeline.cursor)
            self._steps = steps_of(self._explanation)
            self.show_verdict()

    def show_verdict(self) -> None:
        """Go to the step that gives the current node's verdict."""
        self.generation = None
        self.step_number = [step.kind for step in self.steps].index("verdict")

    def show_last_step(self) -> None:
        self.step_number, self.generation = len(self.steps) - 1, None

    def begin_move(self, mode: RunMode = RunMode.SEEKING) -> None:
        """Set the mode, and put away the reply and the browsed lb, which a move would outdate."""
        self.mode, self.answer, self.browsed_lb, self.generation = mode, None, None, None

    def new_animation(self) -> ReductionAnimation:
        return ReductionAnimation(self.removals, self.steps_a_second)

    def rounds_until(self, lb: int, round_number: int | None) -> int:
        """How many reduction rounds are done after that one or, for None, after all of that lb."""
        last = (lb, round_number or math.inf)
        rounds = self.instance.reduction.rounds
        return bisect.bisect_right(rounds, last, key=lambda done: (done.lb, done.number))

    @property
    def _browsed(self) -> int | None:
        """The lb of the graph shown, if the user or an animation has left the current step's."""
        if self.animation and self.mode in (RunMode.RUNNING, RunMode.REPLAYING):
            return self.animation.wave.lb
        return self.browsed_lb

    def shown_level(self) -> tuple[int, int | None]:
        """The lb of the graph shown, and the round if the current step is a reduction round."""
        if self.answer and self.answer.groups:
            return WHOLE_GRAPH, None
        if self._browsed is not None:
            return self._browsed, None
        e, steps = self.explanation, self.steps
        if done := steps[self.step_number].round:
            return done.lb, done.number
        if steps[self.step_number].kind == "start":
            return WHOLE_GRAPH, None
        has_resumed = has_reached_step(steps, self.step_number, "resume")
        return self.instance.reduced_at(e.next_lb if has_resumed else e.lb), None

    def _shown_generation(self, lb: int, round_number: int | None) -> Generation | None:
        """The generation at which the step stands, or which a wave of Property 1 has reached."""
        if self.generation and round_number:
            return self.who_goes.generation(
                self.rounds_until(lb, round_number) - 1, self.generation
            )
        if not self.animation or (wave := self.animation.wave).edges_by_cone:
            return None
        place = self.rounds_until(wave.lb, wave.first_round) - 1
        cascade, gone = self.removals.cascade(place), self.removals.tallies[place].gone
        if wave.last_round > wave.first_round or cascade.generations < 2:
            return None
        turn = cascade.edges_gone[:-1].searchsorted(self.animation.moment - gone)
        number = int(cascade.generation[turn])
        return self.who_goes.generation(place, number) if number else None

    def breakpoints(self) -> Breakpoints:
        """The user's breakpoint settings, in the form that the engine takes."""
        stops, instance, rank = self.breakpoint_settings, self.instance, None
        if stops.vertex is not None:
            rank = int(instance.ordering.rank[instance.graph.index_of(stops.vertex)])
        return Breakpoints(stops.improvement, stops.depth, rank, stops.dise_only)

    def finish(self) -> Move:
        """Go to the last step of all, past any breakpoint."""
        self.begin_move()
        yield from self.moves.run(Breakpoints())
        self.show_last_step()
        return True

    def fates(self) -> FateFinder:
        return FateFinder.so_far(self.instance)

    def vertex_called(self, typed: str) -> Vertex:
        return self.instance.graph.find_vertex(typed)

    def locate(self, vertex: Vertex) -> Whereabouts:
        return locate(self.timeline, vertex)

    def follow(self, vertices: Iterable[Vertex]) -> Following:
        return follow(self.timeline, self.outline, vertices)

    def local_graph(self, most: int) -> Graph:
        """S ∪ C, or the whole graph if reduction has left nothing of that."""
        e = self.explanation
        size = len(e.S) + len(e.C)
        if not size and 0 < self.instance.graph.vertex_count <= most:
            return self.instance.graph
        if not 0 < size <= most:
            raise InputError(f"this takes 1 to {most:,} vertices, and S ∪ C has {size:,}")
        return node_graph(self.instance, e)

    def true_best(self) -> BestCompletion:
        """The largest k-plex that extends the current node's S, as far as a short search tells."""
        return best_at_node(self.instance, self.explanation, _SECONDS_FOR_TRUE_BEST)

    def snapshot(self) -> Snapshot:
        """A frozen copy of all that the screen needs to draw the current state."""
        instance, timeline = self.instance, self.timeline
        e, steps = self.explanation, self.steps
        lb, round_number = self.shown_level()
        has_improved = has_reached_step(
            steps, self.step_number, "local" if e.local_round else "verdict"
        )
        best_size = e.next_lb if has_improved else e.lb
        if self._browsed is not None:
            best_size = max(self._browsed, instance.first_lb)
        is_listed = has_improved and e.verdict == "listed"
        levels = tuple(instance.reduction.levels.values())
        if e.node == timeline.frontier.node and self._browsed is None:
            levels = tuple(level for level in levels if level.lb <= lb)
        remains = self._remains(lb, round_number) if lb else None
        rounds_done: float = (done := self.rounds_until(lb, round_number))
        tally = self.removals.tallies[done]
        if self.generation and round_number:
            remains, tally = self.who_goes.graph_after(done - 1, self.generation)
            rounds_done -= 1 - self.generation / (self.removals.cascade(done - 1).generations + 1)
        if animation := self.animation:
            tally, rounds_done = animation.progress()
            map_scene = self.map_layout.frame(*animation.flash, animation.moment, animation.seconds)
        else:
            map_scene = self.map_layout.static_scene(remains)
        # The layout finds the communities on its own thread, so by now they cost nothing.
        if instance.graph.vertex_count > MOST_WITHOUT_WAVES and not self.map_layout.needs_layout:
            self.who_goes.communities = self.who_goes.communities or find_communities(
                instance.graph
            )
        self.progress.catch_up()
        return Snapshot(
            graph=instance.graph,
            order=instance.ordering.order,
            explanation=e,
            steps=steps,
            step_number=self.step_number,
            best=e.solution if is_listed else instance.solution(best_size),
            is_best_local=instance.local_search.has_found(best_size),
            tree=self.folding.tree(self.is_moving),
            levels=levels,
            shown_lb=lb or None,
            remains=remains,
            is_browsing_levels=self._browsed is not None,
            wave=animation.wave if animation else None,
            generation=self._shown_generation(lb, round_number),
            communities=self.who_goes.community_rows(tally.vertices),
            tally=tally,
            rounds_done=rounds_done,
            map=map_scene,
            visited=timeline.visited,
            tallies=timeline.tallies,
            seconds=timeline.seconds,
            optimum=instance.lb if timeline.finished else None,
            upper_bound=self.progress.upper_bound,
            is_proven_early=self.is_proven_early and best_size == instance.lb,
            forecast=None if timeline.finished else self.progress.forecast,
            mode=self.mode,
            is_status_only=self.is_status_only,
            target=self.target,
            steps_a_second=self.steps_a_second,
            breakpoint_settings=self.breakpoint_settings,
            bookmarks=self.bookmarks,
            selected=self.selected,
            answer=self.answer,
        )
