"""Who the reductions remove, by name: in each generation, and from each community."""

import bisect
import functools
from collections.abc import Sequence

import numpy as np

from kplex.compiler.arrays import Int32s
from kplex.explain.removal_order import RemovalOrder
from kplex.layout.communities import Communities
from kplex.reduce.levels import ReductionRound, RemovalCounts
from kplex.stepping.instance import Instance, RemainingGraph
from kplex_explorer.pictures.shrinking import CommunityRow
from kplex_explorer.session.snapshot import Generation

_MOST_NAMED, _LARGE_COMMUNITIES, _LAST_COMMUNITIES = 4, 12, 3


class WhoGoes:
    """Reads names and communities from the order of removals. A `place` is a round's index.

    Nothing is said of communities until `communities` is set.
    """

    def __init__(self, instance: Instance, removals: RemovalOrder) -> None:
        self._instance, self._removals = instance, removals
        self.communities: Communities | None = None
        self.graph_after = functools.lru_cache(maxsize=2)(self._graph_after)
        self._cached_rows = functools.lru_cache(maxsize=2)(self._rows)

    def generation(self, place: int, number: int) -> Generation:
        """The account of one generation of a round."""
        graph, cascade = self._instance.graph, self._removals.cascade(place)
        start, end = cascade.count_until(number - 1), cascade.count_until(number)
        going = cascade.vertices[start:end]
        degrees = graph.offsets[going + 1] - graph.offsets[going]
        notable = going[np.argsort(-degrees, kind="stable")[:_MOST_NAMED]].tolist()
        hardest_hit = None
        if communities := self.communities:
            losses = np.bincount(communities.of_vertex[going])
            hub = graph.labels[int(communities.hubs[losses.argmax()])]
            hardest_hit = hub, int(losses.max())
        return Generation(
            self._instance.reduction.rounds[place],
            number,
            cascade.generations,
            len(going),
            tuple(graph.labels[v] for v in notable),
            hardest_hit,
        )

    def _graph_after(self, place: int, generation: int) -> tuple[RemainingGraph, RemovalCounts]:
        """What is left once a generation of a round has gone, and its counts."""
        instance, cascade = self._instance, self._removals.cascade(place)
        if place:
            done = instance.reduction.rounds[place - 1]
            was = instance.remains(done.lb, done.number)
        else:
            was = RemainingGraph(instance.ordering.order, *instance.graph.edge_indices())
        stays = np.ones(instance.graph.vertex_count, bool)
        stays[cascade.vertices[: cascade.count_until(generation)]] = False
        kept = stays[was.tails] & stays[was.heads]
        left = RemainingGraph(was.vertices[stays[was.vertices]], was.tails[kept], was.heads[kept])
        before = self._removals.tallies[place]
        by_degree = before.by_degree + cascade.edges_until(generation)
        return left, RemovalCounts(len(left.vertices), len(left.tails), by_degree, before.by_cone)

    def community_rows(self, vertices_left: int) -> tuple[CommunityRow, ...]:
        """The large communities and the last ones, when so many vertices are left."""
        return self._cached_rows(vertices_left) if self.communities else ()

    def _rows(self, vertices_left: int) -> tuple[CommunityRow, ...]:
        communities, graph = self.communities, self._instance.graph
        assert communities
        if len(sizes := np.asarray(communities.sizes)) < 2:
            return ()
        losers = communities.of_vertex[self._first_to_go(graph.vertex_count - vertices_left)]
        left = sizes - np.bincount(losers, minlength=len(sizes))
        last_loss = np.zeros(len(sizes), np.int64)
        np.maximum.at(last_loss, losers, np.arange(len(losers)))
        ranking = np.lexsort((-last_loss, -left))
        is_shown = np.zeros(len(sizes), bool)
        is_shown[np.argsort(-sizes, kind="stable")[:_LARGE_COMMUNITIES]] = True
        is_shown[ranking[:_LAST_COMMUNITIES]] = True
        rounds = self._instance.reduction.rounds[: self._round_of(len(losers) - 1) + 1]
        return tuple(
            CommunityRow(
                c,
                graph.labels[int(communities.hubs[c])],
                int(sizes[c]),
                int(left[c]),
                "" if left[c] else self._when(int(last_loss[c]), rounds),
            )
            for c in ranking[is_shown[ranking]].tolist()
        )

    def _first_to_go(self, count: int) -> Int32s:
        rounds = self._round_of(count - 1) + 1 if count else 0
        going = [self._removals.cascade(place).vertices for place in range(rounds)]
        return np.concatenate([np.zeros(0, np.int32), *going])[:count]

    def _round_of(self, turn: int) -> int:
        """The place of the round that removes a vertex after `turn` others."""
        tallies = self._removals.tallies
        return bisect.bisect_right(tallies, turn - tallies[0].vertices, key=_fewer_left) - 1

    def _when(self, turn: int, rounds: Sequence[ReductionRound]) -> str:
        """When the vertex that followed `turn` others went, in a unit that tells `rounds` apart."""
        place, tallies = self._round_of(turn), self._removals.tallies
        done = self._instance.reduction.rounds[place]
        if rounds[0].lb != rounds[-1].lb:
            return f"gone at lb {done.lb}"
        if len(rounds) > 1:
            return f"gone in round {done.number}"
        earlier = tallies[0].vertices - tallies[place].vertices
        generation = self._removals.cascade(place).generation[turn - earlier]
        return f"gone: generation {generation}" if generation else "gone: constraints"


def _fewer_left(tally: RemovalCounts) -> int:
    return -tally.vertices
