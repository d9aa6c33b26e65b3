"""The search as an object to step, rewind and question."""

import numbers
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from kplex.drawing import window_module
from kplex.errors import InputError
from kplex.explain.custom_node import BestCompletion, best_at_node
from kplex.explain.explain_node import explain
from kplex.explain.explanation import Explanation
from kplex.explain.fates import Fate, FateFinder
from kplex.explain.follow_set import follow
from kplex.explain.vertex_facts import SetFate
from kplex.explain.whereabouts import locate
from kplex.graph import Graph, Vertex
from kplex.io.convert import GraphLike, as_graph
from kplex.kernel.codes import UNLIMITED
from kplex.options import Options, for_listing, rule_names, seconds_allowed, vertex_tuple
from kplex.progress.tracker import TimelineProgressTracker
from kplex.reduce.levels import ReductionLevel
from kplex.stepping.instance import Instance
from kplex.stepping.outline import TreeOutline
from kplex.stepping.timeline import Timeline
from kplex.text import counted


class Search:
    """One deterministic run of DiseMKP, to step through, rewind and question.

    Nodes are numbered in visiting order, from the root, 0. At each node, S is the k-plex being
    built, C holds the candidates that may still join it, and lb is the size of the best k-plex so
    far.

    Parameters
    ----------
    G
        The graph, in any form that `max_kplex` takes.
    k
        Each member may miss at most k − 1 of the others.
    min_size
        If given, this is the search of `list_kplexes`: `best` stays empty, and a node whose verdict
        is "listed" has its k-plex in `solution`.
    bound, rules, without, inprocessing
        How to search, as in `max_kplex`, but the rules default to the paper's.
    containing, avoiding
        A vertex or several that the k-plex must hold, or must not.
    weight, min_weight, mutual, sheet
        Which ties of `G` count as edges, as in `max_kplex`.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> search = kplex.Search(nx.karate_club_graph(), k=4)
    >>> first = search.step()
    >>> first.S, first.verdict, first.ub["dise"], first.lb
    ((8,), 'pruned', 6, 6)
    >>> search.run()
    >>> search.finished, len(search.best)
    (True, 8)
    >>> search.explain(search.improvements[-1]).sentence
    'Improved. S is a 4-plex of 8 vertices, which beats lb 7.'
    >>> search.explain_vertex(11).rule
    'property 1'
    """

    def __init__(
        self,
        G: GraphLike,
        k: int,
        *,
        min_size: int | None = None,
        bound: str = "dise",
        rules: str = "paper",
        without: str | Iterable[str] = (),
        inprocessing: bool = True,
        containing: Vertex | Iterable[Vertex] = (),
        avoiding: Vertex | Iterable[Vertex] = (),
        weight: str | int | None = None,
        min_weight: float | None = None,
        mutual: bool = False,
        sheet: str | None = None,
    ) -> None:
        constraints = vertex_tuple(containing), vertex_tuple(avoiding)
        options = Options(k, bound, rules, inprocessing, rule_names(without), *constraints)
        graph = as_graph(G, weight, min_weight, mutual, sheet)
        self._instance = Instance(graph, for_listing(options, min_size), poll=lambda: None)
        self._timeline = Timeline(self._instance)
        self._tracked_at = 0

    @property
    def node(self) -> int:
        """The number of the current node."""
        return self._timeline.cursor.node

    @property
    def nodes(self) -> int:
        """How many nodes have been visited. Going back does not lower it."""
        return self._timeline.visited

    @property
    def finished(self) -> bool:
        """Whether the whole tree has been visited, which proves `best` optimal."""
        return self._timeline.finished

    @property
    def best(self) -> tuple[Vertex, ...]:
        """The largest k-plex among the visited nodes and the first solution."""
        return self._instance.solution(self._instance.lb)

    @property
    def upper_bound(self) -> int:
        """No k-plex is larger. It falls as the search goes on, to the size of `best`."""
        return self._updated_tracker().upper_bound

    @property
    def estimated_nodes(self) -> int | None:
        """The likely size of the whole tree, by sampling; None while there is no telling."""
        if self.finished:
            return self.nodes
        forecast = self._updated_tracker().forecast
        return forecast.nodes if forecast else None

    def _updated_tracker(self) -> TimelineProgressTracker:
        self._tracker.catch_up()
        if not self.finished and self._tracked_at != self.nodes:
            self._tracker.finish_estimates()
            self._tracked_at = self.nodes
        return self._tracker

    @cached_property
    def _tracker(self) -> TimelineProgressTracker:
        return TimelineProgressTracker(self._timeline)

    @property
    def improvements(self) -> tuple[int, ...]:
        """The visited nodes that raised lb, or after which the local search did."""
        return tuple(self._timeline.improvements)

    @property
    def reductions(self) -> tuple[ReductionLevel, ...]:
        """What Algorithm 2 left at each lb so far."""
        return tuple(self._instance.reduction.levels.values())

    def step(self) -> Explanation | None:
        """Go to the next node and explain it. After the last node, return None."""
        node = self.node
        self.run(1)
        return self.explain() if self.node > node else None

    def run(self, nodes: int | None = None) -> None:
        """Go forward at full speed, by `nodes` nodes or to the end."""
        budget = UNLIMITED if nodes is None else _count("the number of nodes", nodes)
        self._timeline.seek(self.node + budget)

    def seek(self, node: int) -> None:
        """Go to the node whose number is `node`, backwards or forwards."""
        self._timeline.seek(_count("a node's number", node))
        if self.node != node:
            raise InputError(
                f"there is no node {node:,}: this search has {counted(self.nodes, 'node')}, "
                f"numbered 0 to {self.nodes - 1:,}"
            )

    def explain(self, node: int | None = None) -> Explanation:
        """What happened at the current node, or at `node` after going there."""
        if node is not None:
            self.seek(node)
        return explain(self._timeline.cursor)

    def true_best(self, time_limit: float | None = 10.0) -> BestCompletion:
        """The largest k-plex between the current node's S and S ∪ C: what its bounds estimate.

        After `time_limit` seconds, the best so far is returned as not `proven`. None is no limit.
        """
        return best_at_node(self._instance, self.explain(), seconds_allowed(time_limit))

    def explain_vertex(self, vertex: Vertex) -> Fate:
        """Whether, when and why the reductions so far have removed `vertex`.

        The answer's `at_node` says where the vertex is at the current node, and why.
        """
        fate = FateFinder.so_far(self._instance).of_vertex(vertex)
        return replace(fate, at_node=locate(self._timeline, vertex))

    def explain_edge(self, u: Vertex, v: Vertex) -> Fate:
        """Whether, when and why the reductions so far have removed the edge from `u` to `v`."""
        return FateFinder.so_far(self._instance).of_edge(u, v)

    def explain_set(self, vertices: Iterable[Vertex]) -> SetFate:
        """Go to the node that found the set `vertices` or ruled it out, searching on if need be."""
        following = follow(self._timeline, self._outline, vertices)
        try:
            while True:
                next(following)
        except StopIteration as end:
            fate: SetFate = end.value
            return fate

    @cached_property
    def _outline(self) -> TreeOutline:
        return TreeOutline(self._timeline)

    def graph_at(self, lb: int) -> Graph:
        """What was left of the graph at `lb`, which must be one of those in `reductions`."""
        if lb not in self._instance.reduction.levels:
            known = ", ".join(map(str, self._instance.reduction.levels))
            raise InputError(f"the graph has been reduced at lb {known}, but not at {lb!r}")
        return self._instance.graph_at(lb)

    def __repr__(self) -> str:
        state = f"{len(self.best)} {'optimal' if self.finished else 'so far'}"
        if self._instance.options.is_listing:
            state = f"{self._timeline.tallies['listed']:,} listed"
        return f"<Search {self._instance.options}: at node {self.node:,}, {state}>"

    def _repr_html_(self) -> str:
        return str(window_module("notebook").search_html(self._timeline, self.explain()))


def _count(name: str, value: int) -> int:
    """`value`, checked to be a whole number of at least 0, and capped for the kernel."""
    if not isinstance(value, numbers.Integral) or value < 0:
        raise InputError(f"{name} must be a whole number of at least 0, not {value!r}")
    return min(int(value), UNLIMITED)
