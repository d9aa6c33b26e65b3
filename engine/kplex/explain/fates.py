"""When and why a vertex or an edge left the graph, read from Algorithm 2's time stamps."""

import bisect
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from kplex.errors import InputError
from kplex.explain.generations import cascade_of
from kplex.explain.vertex_facts import Whereabouts
from kplex.graph import Vertex
from kplex.reduce.ordering import AVOIDED, CANNOT_JOIN, TOO_FAR
from kplex.reduce.reduction import Reduction
from kplex.reduce.removal_kernels import STILL_THERE, UNCOUNTED
from kplex.stepping.instance import Instance
from kplex.text import counted, named

# A removal's round, generation and place in that round. Property 2 follows every generation.
_Turn = tuple[int, int, int]

_MOST_CAUSES_SHOWN = 12
_WHY_BARRED = {
    AVOIDED: "it is to be avoided",
    CANNOT_JOIN: "it makes no k-plex with the required vertices",
    TOO_FAR: "it shares too few neighbours with a required vertex to beat lb {lb} (Property 2)",
}


@dataclass(frozen=True)
class Removal:
    """The removal of one vertex or edge by the reduction. It prints in words.

    Attributes
    ----------
    ends
        The vertex alone, or the two ends of the edge.
    lb
        The size of the best solution at the time.
    round
        The round of the reduction at that lb, from 1.
    count
        The vertex's neighbours at that time, or the edge's common neighbours.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> print(kplex.Search(nx.karate_club_graph(), k=4).explain_vertex(11).removal)
    #11 went in round 1 at lb 6, with 1 neighbour (Property 1)
    """

    ends: tuple[Vertex, ...]
    lb: int
    round: int
    count: int

    @property
    def rule(self) -> str:
        """ "property 1" for a vertex, "property 2" for an edge, or "constraint"."""
        return f"property {len(self.ends)}"

    def __str__(self) -> str:
        return (
            f"{_name(self.ends)} went in round {self.round} at lb {self.lb}, "
            f"with {counted(self.count, _support(self.ends))} ({self.rule.capitalize()})"
        )


@dataclass(frozen=True)
class ConstraintRemoval(Removal):
    """The removal of a vertex that `containing` or `avoiding` ruled out before the reduction.

    Attributes
    ----------
    ends, lb, round, count
        As in `Removal`.
    why
        The reason, in words.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> kplex.Search(nx.karate_club_graph(), k=4, avoiding=0).explain_vertex(0).removal.why
    'it is to be avoided'
    """

    why: str

    @property
    def rule(self) -> str:
        return "constraint"

    def __str__(self) -> str:
        return f"{_name(self.ends)} was set aside at the start, as {self.why}"


@dataclass(frozen=True)
class _CascadeRemoval(Removal):
    """A vertex's removal by Property 1, whose `count` is as of the start of its generation."""

    generation: int

    def __str__(self) -> str:
        return (
            f"{_name(self.ends)} went in round {self.round} at lb {self.lb}, generation "
            f"{self.generation}, with {counted(self.count, 'neighbour')} (Property 1)"
        )


@dataclass(frozen=True, repr=False)
class Fate:
    """Whether, when and why the reductions removed a vertex or an edge. It prints in words.

    Attributes
    ----------
    ends
        The vertex alone, or the two ends of the edge.
    k
        The search's k.
    as_of
        The lb of the latest reduction that this answer covers.
    original
        In the original graph, the vertex's neighbours or the edge's common neighbours.
    causes
        A `Removal` for each of those that it lost, earliest first.
    removal
        Its own `Removal`, or None if it is still there. An edge that went with one of its ends has
        that vertex's.
    at_node
        For a vertex, its `Whereabouts` at the node at which the search stands.
    generation
        For a vertex that Property 1 removed, its generation within the round, from 1; otherwise
        None. A generation is all the vertices that fail once the earlier ones have gone. The words
        go by generations. `causes` and `removal` go by the solver's order, one vertex at a time,
        so their counts may differ from those in the words.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> fate = kplex.Search(nx.karate_club_graph(), k=4).explain_vertex(11)
    >>> fate.removed, fate.lb, fate.rule
    (True, 6, 'property 1')
    """

    ends: tuple[Vertex, ...]
    k: int
    as_of: int
    original: int
    causes: tuple[Removal, ...]
    removal: Removal | None
    at_node: Whereabouts | None = field(default=None, compare=False)
    generation: int | None = None
    # With a generation: what it lost before that began, and then its own removal.
    _by_generations: tuple[Removal, ...] = field(default=(), compare=False)

    @property
    def removed(self) -> bool:
        """Whether it has left the graph."""
        return self.removal is not None

    @property
    def lb(self) -> int | None:
        """The lb at which it was removed, or None."""
        return self.removal.lb if self.removal else None

    @property
    def rule(self) -> str | None:
        """What removed it: "property 1", "property 2", "constraint" or None."""
        return self.removal.rule if self.removal else None

    @property
    def sentence(self) -> str:
        """What became of it and why, with the numbers."""
        name, gone, is_vertex = _name(self.ends, "Edge"), self.removal, len(self.ends) == 1
        left = counted(self.original, _support(self.ends))
        if self._losses:
            left = f"{self.original - len(self._losses):,} of its {left}"
        if not gone:
            return f"{name} is still in the graph at lb {self.as_of}, with {left}."
        if len(gone.ends) < len(self.ends):
            return f"{name} left with one of its ends: {gone}."
        if isinstance(gone, ConstraintRemoval):
            return f"{gone}."
        allowance, symbol = (self.k, "k") if is_vertex else (2 * self.k, "2k")
        when = f", in generation {self.generation}" if self.generation else ""
        gone = self._by_generations[-1] if self._by_generations else gone
        return (
            f"{name} left in round {gone.round} at lb {gone.lb}, by {gone.rule.capitalize()}"
            f"{when}. "
            f"It had {left}, so a {self.k}-plex with it has at most {gone.count} + {symbol} = "
            f"{gone.count + allowance} vertices. That does not beat lb {gone.lb}."
            f"{self._decisive_sentence(gone)}"
        )

    @property
    def _losses(self) -> tuple[Removal, ...]:
        """What it lost, in the order that the words go by."""
        return self._by_generations[:-1] if self._by_generations else self.causes

    @property
    def _decisive(self) -> tuple[Removal, ...]:
        """The losses up to the one that made it fail its property; more may precede its turn."""
        gone = self.removal
        if not gone or len(gone.ends) < len(self.ends) or isinstance(gone, ConstraintRemoval):
            return ()
        return self._losses[: max(0, self.original + self.k * len(self.ends) - gone.lb)]

    def _decisive_sentence(self, gone: Removal) -> str:
        """Names the loss that made it fail its property, if that was at the lb of its removal."""
        if not self._decisive or self._decisive[-1].lb < gone.lb:
            return ""
        later = len(self._losses) - len(self._decisive)
        what = _support(self.ends)
        more = f" It lost {counted(later, f'more {what}')} before it was removed." if later else ""
        return f" Losing {_name(self._decisive[-1].ends)} left it with too few {what}s.{more}"

    def __repr__(self) -> str:
        lines, shown = [self.sentence], self._decisive or self._losses
        if shown:
            what = "The removals that led there" if self._decisive else "What it lost"
            lines.append(f"{what}, latest first:")
            lines += [f"  {cause}" for cause in shown[::-1][:_MOST_CAUSES_SHOWN]]
        if len(shown) > _MOST_CAUSES_SHOWN:
            lines.append(f"  … and {len(shown) - _MOST_CAUSES_SHOWN:,} earlier")
        return "\n".join(lines)


def _name(ends: tuple[Vertex, ...], edge: str = "edge") -> str:
    return (f"{edge} " if len(ends) == 2 else "") + "–".join(map(named, ends))


def _support(ends: tuple[Vertex, ...]) -> str:
    return "neighbour" if len(ends) == 1 else "common neighbour"


class FateFinder:
    """Looks up the `Fate` of vertices and edges, up to the reduction at `lb`.

    Its public methods take labels, except `first_removal`. The others take ranks.
    """

    def __init__(self, reduction: Reduction, lb: int) -> None:
        self._reduction, self._lb, self._end = reduction, lb, reduction.end_times[lb]
        self._graph, self._ordering = reduction.graph, reduction.ordering

    @classmethod
    def so_far(cls, instance: Instance) -> "FateFinder":
        """A finder that covers every reduction that the search has made."""
        return cls(instance.reduction, instance.reduced_at(instance.lb))

    def of_vertex(self, label: Vertex) -> Fate:
        v = self._rank(label)
        time, neighbours = self._vertex_time(v), self._neighbours(v)
        edges = sorted((self._edge_time(v, u), v, u) for u in neighbours)
        removal = self._vertex_removal(v) if time < self._end else None
        fate = self._fate((label,), edges, time, removal)
        if removal is None or isinstance(removal, ConstraintRemoval):
            return fate
        turn, own = self._in_cascade(v)
        lost = sorted((self._loss(v, u) for u in neighbours), key=lambda loss: loss[0])
        earlier = [gone for when, gone in lost if gone and when[:2] < turn[:2]]
        return replace(fate, generation=turn[1], _by_generations=(*earlier, own))

    def _loss(self, v: int, u: int) -> tuple[_Turn, Removal | None]:
        """When and how the edge from v to u is cut, or else u is removed. None if u stays."""
        edge, time = self._edge_number(u, v), self._edge_time(u, v)
        if edge is not None and self._reduction.cone_stamp[edge] != UNCOUNTED:
            return (self._round_at(time), STILL_THERE, u), self._edge_removal(v, u)
        return self._in_cascade(u) if self._vertex_time(u) < self._end else ((0, 0, 0), None)

    def _in_cascade(self, v: int) -> tuple[_Turn, Removal]:
        """A removed vertex's turn and removal, when its round goes by generations."""
        place, gone = self._round_at(self._vertex_time(v)), self._vertex_removal(v)
        cascade = cascade_of(self._reduction, place)
        i = cascade.place_of(int(self._ordering.order[v]))
        generation, count = int(cascade.generation[i]), int(cascade.neighbours[i])
        if generation:
            gone = _CascadeRemoval(gone.ends, gone.lb, gone.round, count, generation)
        return (place, generation, i), gone

    def _round_at(self, time: int) -> int:
        return bisect.bisect_right(self._reduction.round_starts, time) - 1

    def of_edge(self, one: Vertex, other: Vertex) -> Fate:
        if not self._graph.has_edge(one, other):
            raise InputError(f"the graph has no edge between {one!r} and {other!r}")
        u, v = self._rank(one), self._rank(other)
        time, common = self._edge_time(u, v), set(self._neighbours(u)) & set(self._neighbours(v))
        first_to_go = sorted(min((self._edge_time(x, w), x, w) for x in (u, v)) for w in common)
        removal = self._edge_removal(u, v) if time < self._end else None
        return self._fate((one, other), first_to_go, time, removal)

    def first_removal(self, ranks: Sequence[int]) -> Removal | None:
        """The first of these vertices, or of the edges between them, to go."""
        time, ends = min((self._vertex_time(v), [v]) for v in ranks)
        if max(ranks) < self._reduction.core:
            (offsets, adjacent, edge), removals = self._reduction.base, self._reduction.removals
            slots = np.concatenate([np.arange(offsets[v], offsets[v + 1]) for v in ranks])
            edges = edge[slots[np.isin(adjacent[slots], ranks)]]
            if (times := removals.edge_time[edges]).min(initial=time) < time:
                first, time = edges[times.argmin()], int(times.min())
                ends = [int(removals.outer[first]), int(removals.inner[first])]
        if time >= self._end:
            return None
        return self._vertex_removal(*ends) if len(ends) == 1 else self._edge_removal(*ends)

    def _fate(
        self,
        ends: tuple[Vertex, ...],
        supports: list[tuple[int, int, int]],
        time: int,
        removal: Removal | None,
    ) -> Fate:
        """`supports` has the time and the ends of the edge by which each neighbour is lost."""
        until = min(time, self._end)
        causes = tuple(self._edge_removal(u, v) for when, u, v in supports if when < until)
        return Fate(ends, self._reduction.k, self._lb, len(supports), causes, removal)

    def _rank(self, label: Vertex) -> int:
        return int(self._ordering.rank[self._graph.index_of(label)])

    def _neighbours(self, v: int) -> list[int]:
        rank, index = self._ordering.rank, int(self._ordering.order[v])
        return list(rank[self._graph.neighbours(index)].tolist())

    def _vertex_time(self, v: int) -> int:
        if v >= self._reduction.core:
            return self._graph.vertex_count - 1 - v
        return int(self._reduction.removals.vertex_time[v])

    def _edge_number(self, u: int, v: int) -> int | None:
        if max(u, v) >= self._reduction.core:
            return None
        offsets, adjacent, edge = self._reduction.base
        place = adjacent[offsets[u] : offsets[u + 1]].searchsorted(np.int32(v))
        return int(edge[offsets[u] + place])

    def _edge_time(self, u: int, v: int) -> int:
        edge = self._edge_number(u, v)
        own = STILL_THERE if edge is None else int(self._reduction.removals.edge_time[edge])
        return min(own, self._vertex_time(u), self._vertex_time(v))

    def _vertex_removal(self, v: int) -> Removal:
        in_core = v < self._reduction.core
        degrees = self._reduction.removals.degree if in_core else self._ordering.inner_degree
        gone = self._removal((v,), self._vertex_time(v), int(degrees[v]))
        if v < self._ordering.allowed:
            return gone
        why = _WHY_BARRED[int(self._ordering.barred[v - self._ordering.allowed])]
        return ConstraintRemoval(**vars(gone), why=why.format(lb=gone.lb))

    def _edge_removal(self, u: int, v: int) -> Removal:
        edge = self._edge_number(u, v)
        cone = UNCOUNTED if edge is None else int(self._reduction.cone_stamp[edge])
        if cone == UNCOUNTED:
            return self._vertex_removal(min(u, v, key=self._vertex_time))
        return self._removal((u, v), self._edge_time(u, v), cone)

    def _removal(self, ranks: tuple[int, ...], time: int, count: int) -> Removal:
        done = self._reduction.rounds[self._round_at(time)]
        ends = tuple(self._graph.labels[int(self._ordering.order[v])] for v in ranks)
        return Removal(ends, done.lb, done.number, count)
