"""A graph made ready for the search: ordered, reduced, and with a best solution (Algorithm 3)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from kplex.compiler.arrays import Int32s
from kplex.graph import Graph, Vertex
from kplex.kernel.state import X_ROWS, AdjacencyLists, SearchSettings
from kplex.kplex_check import is_kplex
from kplex.local_search.schedule import LocalSearch
from kplex.options import BOUNDS, FAST_RULES, Options
from kplex.reduce.constraints import constrained
from kplex.reduce.ordering import DegeneracyOrder
from kplex.reduce.reduction import Reduction
from kplex.reduce.warm_start import warm_start
from kplex.stepping.listing_queue import ListingQueue

# With a smaller lb / k, a star costs nearly its size, and the star rule only slows the search.
STARS_FROM_LB_OVER_K = 12


@dataclass(frozen=True, eq=False)
class RemainingGraph:
    """What a reduction has left: vertices and edges by their positions in the original graph."""

    vertices: Int32s
    tails: Int32s
    heads: Int32s


@dataclass(frozen=True, eq=False)
class InheritedStart:
    """What a search takes over from another: the order's inner end, and the best solution."""

    order: Int32s
    best: Int32s


def kernel_settings(options: Options, vertex_count: int) -> SearchSettings:
    """The options as the kernels read them."""
    # Any k ≥ n admits every set, and a huge one would overflow the kernels' integers.
    k = min(options.k, vertex_count + 1)
    rules = sum(rule.flag for name, rule in FAST_RULES.items() if options.uses(name))
    planes, x_rows = (k - 1).bit_length(), X_ROWS if options.is_listing else 0
    return SearchSettings(
        k,
        BOUNDS[options.bound].code,
        rules,
        planes,
        len(options.containing),
        x_rows,
        STARS_FROM_LB_OVER_K * k,
    )


class Instance:
    """All that the cursors of one search share: the graph, its order, reductions and solutions.

    `poll` is called now and then during long reductions, and may raise.
    """

    def __init__(
        self,
        graph: Graph,
        options: Options,
        poll: Callable[[], None],
        start: InheritedStart | None = None,
    ) -> None:
        options = options.in_graph(graph)
        self.graph, self.options, self._poll = graph, options, poll
        self.settings = kernel_settings(options, graph.vertex_count)
        if options.constraints:
            self.ordering, first = constrained(graph, options, self.settings.k)
        else:
            self.ordering = DegeneracyOrder.of(graph)
            first = self.ordering.first_solution(self.settings.k)
        if start:
            first = max(start.best, first, key=len)
            self.ordering = self.ordering.starting_with(graph, start.order)
        elif options.uses("warm-start"):
            first = warm_start(graph, self.ordering, self.settings.k, first)
        self.first_lb = len(first)
        self.solutions: dict[int, Int32s] = {}
        self.collector: ListingQueue | None = None
        if options.fixed_lb is not None:
            self.first_lb = min(options.fixed_lb, graph.vertex_count)
            self.solutions[self.first_lb] = first[:0]  # no solution stands behind this lb
        else:
            self._keep(first)
        self.reduction = Reduction(
            graph, self.ordering, self.settings.k, self.first_lb, options.uses("peel")
        )
        self.local_search = LocalSearch(
            self.settings.k, self.first_lb, options.uses("local-search")
        )

    @property
    def lb(self) -> int:
        return max(self.solutions)

    def accept(self, ranks: Int32s) -> None:
        """Keep a solution of the search, unless one of its size is known."""
        if len(ranks) not in self.solutions:
            self._keep(self.ordering.order[ranks])

    def search_locally(self, node: int) -> None:
        """Run the round of the local search that is due after that node. Reduce if it raises lb."""
        best = self.ordering.rank[self.solutions[self.lb]]
        if (found := self.local_search.run(node, self.lists(self.lb), best)) is not None:
            self.accept(found)
            self.lists(self.lb)

    def _keep(self, indices: Int32s) -> None:
        if not is_kplex(self.graph, indices, self.settings.k):
            raise AssertionError("the solver found a set that is no k-plex; please report this")
        ranks = self.ordering.rank[indices]
        held = np.count_nonzero(ranks < self.settings.required)
        if len(ranks) and (held < self.settings.required or ranks.max() >= self.ordering.allowed):
            raise AssertionError("the solver broke a constraint; please report this")
        self.solutions[len(indices)] = np.sort(indices)

    def solution(self, size: int) -> tuple[Vertex, ...]:
        """The labels of the solution of that size."""
        return tuple(self.graph.labels[index] for index in self.solutions[size].tolist())

    def rank(self, label: Vertex) -> int:
        return int(self.ordering.rank[self.graph.index_of(label)])

    def label(self, rank: int) -> Vertex:
        return self.graph.labels[int(self.ordering.order[rank])]

    def labels(self, ranks: Int32s) -> tuple[Vertex, ...]:
        return tuple(self.graph.labels[index] for index in self.ordering.order[ranks].tolist())

    def reduced_at(self, lb: int) -> int:
        """The lb at which the graph was last reduced, when the search has reached `lb`."""
        return lb if self.options.inprocessing else self.first_lb

    def lists(self, lb: int) -> AdjacencyLists:
        """The graph that the search sees at this lb. Reduces, if that is still to do."""
        self.reduction.reduce(self.reduced_at(lb), self._poll)
        return self.reduction.lists_at(self.reduced_at(lb))

    def ranks_left(self, lb: int) -> Int32s:
        """The vertices that the search sees at this lb."""
        self.lists(lb)
        end = self.reduction.end_times[self.reduced_at(lb)]
        return np.flatnonzero(self.reduction.removals.vertex_time >= end).astype(np.int32)

    def ranks_removed(self, lb: int) -> Int32s:
        """The vertices that the reduction at this lb took."""
        reduction, times = self.reduction, self.reduction.removals.vertex_time
        start = max((time for at, time in reduction.end_times.items() if at < lb), default=0)
        went = (times >= start) & (times < reduction.end_times[lb])
        end = self.graph.vertex_count if lb == self.first_lb else reduction.core
        return np.append(np.flatnonzero(went), np.arange(reduction.core, end)).astype(np.int32)

    def graph_at(self, lb: int) -> Graph:
        """What the search sees at this lb, innermost vertex first."""
        ranks, lists = self.ranks_left(lb), self.lists(lb)
        adjacent = ranks.searchsorted(lists.adjacent[: lists.offsets[-1]]).astype(np.int32)
        offsets = np.append(lists.offsets[ranks], lists.offsets[-1])
        return Graph(self.labels(ranks), offsets, adjacent, self.graph.name)

    def remains(self, lb: int, round_number: int | None = None) -> RemainingGraph:
        """What was left at a reduced lb, or already after one of its rounds."""
        reduction, order = self.reduction, self.ordering.order
        time, rounds = reduction.end_times[lb], reduction.levels[lb].rounds
        if round_number is not None and round_number < len(rounds):
            time = reduction.round_starts[reduction.rounds.index(rounds[round_number])]
        removals = reduction.removals
        edges = np.flatnonzero(removals.edge_time >= time)
        vertices = order[np.flatnonzero(removals.vertex_time >= time)]
        return RemainingGraph(vertices, order[removals.outer[edges]], order[removals.inner[edges]])

    def first_root(self) -> int:
        """The rank of the first root vertex: with S empty, β buys the lb innermost ones."""
        left = self.ranks_left(self.first_lb)
        required = self.settings.required
        if len(left) <= self.first_lb or left.searchsorted(required) < required:
            return self.reduction.core
        return max(int(left[self.first_lb]), required - 1)
