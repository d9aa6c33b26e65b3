"""A node set up by hand, from any graph and any S, and run through the search's own functions."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np

from kplex.compiler.activity import work_clock
from kplex.errors import InputError
from kplex.explain.explain_node import drops_in, run_bounds, working_fields
from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import BoundWorking, Partition, Vertices
from kplex.graph import Graph, Vertex
from kplex.kernel import codes
from kplex.kernel.advance import advance
from kplex.kernel.retrace import plant
from kplex.kernel.state import EMPTY_MEANS, LB, VERTICES, WORDS, AdjacencyLists
from kplex.kplex_check import missed_in, missing_too_many
from kplex.options import Options
from kplex.stepping.cursor import NO_LIMITS, new_marks, no_records
from kplex.stepping.instance import Instance, kernel_settings
from kplex.stepping.workspace import Workspace, no_trace, traced
from kplex.text import counted, listed, named

# In a larger graph, vertices that miss k members of S are dropped without being listed.
_MOST_LISTED = 2000
_EFFORT_BETWEEN_LOOKS_AT_THE_CLOCK = 2_000_000


@dataclass(frozen=True)
class BestCompletion:
    """The largest k-plex that holds a node's S and otherwise only its candidates.

    Attributes
    ----------
    vertices
        The largest one found.
    proven
        Whether none is larger. It is False if time ran out.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> search = kplex.Search(nx.karate_club_graph(), k=4)
    >>> search.seek(1)
    >>> best = search.true_best()
    >>> len(best.vertices), best.proven
    (6, True)
    """

    vertices: Vertices
    proven: bool


def require_kplex(graph: Graph, S: Vertices, k: int) -> None:
    """Raise an `InputError` that names the cause, unless S is a k-plex of the graph."""
    for v in S:
        graph.index_of(v)
        if S.count(v) > 1:
            raise InputError(f"S names {named(v)} twice")
    for v in missing_too_many(graph, S, k):
        raise InputError(
            f"S is no {k}-plex: {named(v)} is not adjacent to {listed(missed_in(graph, v, S))}, "
            f"but may miss at most k − 1 = {counted(k - 1, 'member')}"
        )


def bounds_for(graph: Graph, S: Iterable[Vertex], k: int) -> BoundWorking:
    """The candidates, Π′ and the three bounds for S, in its given order.

    >>> star = Graph.from_edges([("hub", leaf) for leaf in "abcd"])
    >>> bounds_for(star, ["hub", "a"], k=2).ub
    {'dise': 3, 'pub': 3, 'col': 4}
    """
    node = _CustomNode(graph, tuple(S), k)
    fields = working_fields(node, node.labels.__getitem__)
    drops = drops_in(node.events, node.labels.__getitem__, fields["S"], k, 0)
    return BoundWorking(**fields, k=k, drops=tuple(drops))


def budgeted_partitions(graph: Graph, S: Iterable[Vertex], k: int, lb: int) -> dict[str, Partition]:
    """Algorithm 5 for each bound, with β = lb − |S|. Each `rest` is that bound's B."""
    node = _CustomNode(graph, (members := tuple(S)), k)
    if lb < len(members):
        raise InputError(f"S is already larger than lb = {lb}, so there is no budget")
    return run_bounds(node, node.labels.__getitem__, lb - len(members))


def best_containing(graph: Graph, S: Iterable[Vertex], k: int, time_limit: float) -> BestCompletion:
    """Search for the largest k-plex that holds S: the true value that the bounds estimate."""
    node, best = _CustomNode(graph, (members := tuple(S)), k), members
    node.status[LB] = len(best)
    no_lists = AdjacencyLists(
        np.zeros(1, np.int64), np.zeros(1, np.int32), np.zeros(1, np.uint64), 0
    )
    limits = NO_LIMITS._replace(root_end=0, effort=_EFFORT_BETWEEN_LOOKS_AT_THE_CLOCK)
    state = (node.settings, no_lists, new_marks(0), node.stack, node.sub)
    deadline = work_clock() + time_limit
    while (stop := advance(*state, limits, no_records(), None, no_trace())) != codes.OUT_OF_ROOTS:
        if stop == codes.FOUND_BETTER:
            best = tuple(node.labels[v] for v in node.members)
            node.status[LB] = len(best)
            node.search_below()
        if work_clock() > deadline:
            return BestCompletion(best, proven=False)
    return BestCompletion(best, proven=True)


def node_graph(instance: Instance, e: Explanation) -> Graph:
    """A node's S ∪ C as the search saw it, in the degeneracy order."""
    graph, chosen = instance.graph_at(e.lb), {*e.S, *e.C}
    return graph.subgraph(v for v in graph.labels if v in chosen)


def best_at_node(instance: Instance, e: Explanation, time_limit: float) -> BestCompletion:
    """Search for the largest k-plex between a node's S and S ∪ C."""
    if not e.C:
        return BestCompletion(e.S, proven=True)
    return best_containing(node_graph(instance, e), e.S, e.k, time_limit)


class _CustomNode(Workspace):
    """A workspace whose top node has the given S. `events` is the trace of setting it up."""

    def __init__(self, graph: Graph, S: Vertices, k: int) -> None:
        options = Options(k, rules="fast")
        require_kplex(graph, S, k)
        if not graph.vertex_count:
            raise InputError("the graph has no vertices")
        super().__init__(kernel_settings(options, graph.vertex_count))
        if graph.vertex_count > _MOST_LISTED:
            graph = _near(graph, S, k)
        self.labels, n = graph.labels, graph.vertex_count
        words = (n + 63) // 64
        self.facts[[VERTICES, WORDS, EMPTY_MEANS]] = n, words, codes.PRUNED_EMPTY
        self.make_room()
        tails, heads = graph.edge_indices()
        rows, columns = np.r_[tails, heads, :n], np.r_[heads, tails, :n]
        masks = np.uint64(1) << (columns % 64).astype(np.uint64)
        np.bitwise_or.at(self.sub.matrix, rows * words + columns // 64, masks)
        members = np.array([graph.index_of(v) for v in S], np.int32)
        self.events = traced(partial(plant, self.settings, self.stack, self.sub, members))


def _near(graph: Graph, S: Vertices, k: int) -> Graph:
    """The subgraph of the vertices that miss fewer than k members of S."""
    hits = np.zeros(graph.vertex_count, np.int64)
    for index in map(graph.index_of, S):
        hits[graph.neighbours(index)] += 1
        hits[index] += 1
    return graph.subgraph(graph.labels[i] for i in np.flatnonzero(len(S) - hits < k).tolist())
