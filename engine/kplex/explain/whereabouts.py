"""Says where each vertex is at the current node: in S, in C, or left out, and why."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from kplex.compiler.arrays import Int32s
from kplex.compiler.trace import CAPACITY, COUNT, EVENT_WIDTH
from kplex.explain import sentences
from kplex.explain.explain_node import DROP_EVENTS, explain
from kplex.explain.explanation import Explanation
from kplex.explain.fates import FateFinder
from kplex.explain.vertex_facts import OutsiderGroup, Place, Whereabouts
from kplex.graph import Vertex
from kplex.kernel import codes
from kplex.kernel.state import B_ROW, C_ROW, JOINED, NUMBER, OUTCOME, VERTEX, VERTICES
from kplex.rules import RULES
from kplex.stepping.cursor import Cursor
from kplex.stepping.instance import Instance
from kplex.stepping.timeline import Timeline
from kplex.stepping.workspace import elements
from kplex.text import named

_MOST_NAMED = 40


class _PlacedVertices(NamedTuple):
    """Vertices outside S ∪ C, by rank, that one node left out for one reason."""

    place: Place
    node: int
    reason: str
    ranks: Int32s


class _OutsideSubproblem(NamedTuple):
    """The vertices that are in the graph but not in a root vertex's sub-problem."""

    outer: Int32s
    dropped: Int32s
    unreached: Int32s


@dataclass
class _WhereaboutsCache:
    """Results that take a pass over the whole graph, kept for as long as they are valid."""

    removed: dict[int, Int32s] = field(default_factory=dict)  # by lb
    outside: dict[tuple[int, int], _OutsideSubproblem] = field(default_factory=dict)  # by root, lb


_CACHES: WeakKeyDictionary[Instance, _WhereaboutsCache] = WeakKeyDictionary()


def outsiders(timeline: Timeline) -> tuple[OutsiderGroup, ...]:
    """Every vertex outside the current node's S ∪ C, the latest decision first."""
    labels = timeline.instance.labels
    groups = sorted(_groups(timeline), key=lambda group: -group.node)
    return tuple(
        OutsiderGroup(place, node, len(ranks), labels(ranks[:_MOST_NAMED]), reason)
        for place, node, reason, ranks in groups
        if len(ranks)
    )


def locate(timeline: Timeline, vertex: Vertex) -> Whereabouts:
    """Where a vertex is at the current node, and why. The timeline stays where it stands."""
    cursor, rank, v = timeline.cursor, timeline.instance.rank(vertex), named(vertex)
    for group in _groups(timeline):
        if rank in group.ranks:
            return Whereabouts(vertex, group.place, group.node, _why(timeline, vertex, group))
    for frame in cursor.frames[1 : cursor.depth + 1].tolist():
        if frame[JOINED] and cursor.sub.ranks[frame[VERTEX]] == rank:
            sentence = f"{v} is in S. It joined {_at(cursor, frame[NUMBER])}."
            return Whereabouts(vertex, "S", frame[NUMBER], sentence)
    return Whereabouts(vertex, "C", cursor.node, f"{v} is in C: it is still a candidate here.")


def _groups(timeline: Timeline) -> Iterator[_PlacedVertices]:
    """All the vertices outside the current node's S ∪ C, in groups that may be empty."""
    timeline.settle()
    cursor, instance = timeline.cursor, timeline.instance
    cache = _CACHES.setdefault(instance, _WhereaboutsCache())
    if cursor.depth:
        if (key := (cursor.root, cursor.lb)) not in cache.outside:
            cache.outside = {key: _outside_subproblem(cursor)}
        yield from _on_the_path(cursor, cache.outside[key])
    for lb in timeline.lbs[: timeline.lbs.index(instance.reduced_at(cursor.lb)) + 1]:
        if lb not in cache.removed:
            cache.removed[lb] = instance.ranks_removed(lb)
        when = "by the first reduction" if lb == instance.first_lb else f"when lb rose to {lb}"
        yield _PlacedVertices(
            "removed", node_reaching(timeline, lb), f"removed {when}", cache.removed[lb]
        )


def node_reaching(timeline: Timeline, lb: int) -> int:
    """The node that found a solution of that size, and so set off the reduction at that lb."""
    return [0, *timeline.improvements][timeline.lbs.index(lb)]


def _outside_subproblem(cursor: Cursor) -> _OutsideSubproblem:
    # Gathering notes each inner vertex once at most. Rows stay an array, as there may be many.
    trace = np.zeros((cursor.root + 2, EVENT_WIDTH), np.int64)
    trace[0, CAPACITY] = cursor.root + 1
    cursor.gather_root(trace.reshape(-1))
    kinds, ranks = trace[1 : trace[0, COUNT] + 1, :2].T
    dropped = ranks[np.isin(kinds, list(DROP_EVENTS))].astype(np.int32)
    left = cursor.instance.ranks_left(cursor.lb)
    inside = int(left.searchsorted(np.int32(cursor.root))) + 1
    seen = np.concatenate([dropped, cursor.sub.ranks[: cursor.facts[VERTICES]]])
    unreached = np.delete(left[:inside], left.searchsorted(seen))
    return _OutsideSubproblem(left[inside:], dropped, unreached)


def _on_the_path(cursor: Cursor, outside: _OutsideSubproblem) -> Iterator[_PlacedVertices]:
    """The vertices that the nodes from the root to the current one have left out."""
    frames, ranks = cursor.frames[: cursor.depth + 1].tolist(), cursor.sub.ranks
    root = named(cursor.instance.label(cursor.root))
    yield _PlacedVertices("other branch", 0, "left to later branches of the root", outside.outer)
    is_weak = frames[1][OUTCOME] == codes.PRUNED_BY_DEGREE and cursor.facts[VERTICES] == 1
    far = f"not looked at, as {root} has too few neighbours" if is_weak else f"too far from {root}"
    yield _PlacedVertices("unreached", frames[1][NUMBER], far, outside.unreached)
    for depth in range(1, len(frames)):
        frame = frames[depth]
        parent, node, moved = frames[depth - 1][NUMBER], frame[NUMBER], frame[VERTEX]
        # A parent's B holds the branches that it has not yet begun.
        later = cursor.frame_set(depth - 1, B_ROW)
        if not frame[JOINED]:
            reason = f"tried in the other branch of node {parent:,}"
            yield _PlacedVertices("other branch", parent, reason, ranks[[moved]])
        elif later.any():
            reason = f"left to later branches of node {parent:,}"
            yield _PlacedVertices("other branch", parent, reason, ranks[elements(later)])
        lost = cursor.frame_set(depth - 1, C_ROW) & ~later & ~cursor.frame_set(depth, C_ROW)
        filtered = ranks[[v for v in elements(lost) if v != moved]]
        if depth == 1:
            filtered = np.concatenate([outside.dropped, filtered])
        yield _PlacedVertices("filtered", node, f"filtered {_at(cursor, node)}", filtered)


def _at(cursor: Cursor, node: int) -> str:
    return "here" if node == cursor.node else f"at node {node:,}"


def _why(timeline: Timeline, vertex: Vertex, group: _PlacedVertices) -> str:
    v, cursor, instance = named(vertex), timeline.cursor, timeline.instance
    if group.place == "other branch":
        return (
            f"{v} is not ruled out: it was {group.reason}. Branches share out the work, so the "
            "k-plexes that hold it are tried there."
        )
    if group.place == "removed":
        fates = FateFinder(instance.reduction, instance.reduced_at(cursor.lb))
        removal = fates.first_removal([instance.rank(vertex)])
        return f"{removal}. That was in the reduction {_at(cursor, group.node)}."
    e = _explain_earlier(timeline, group.node)
    if group.place == "filtered":
        drop = next(drop for drop in e.drops if drop.vertex == vertex)
        return f"{v} was {group.reason} ({RULES[drop.rule].title}): {drop}."
    why = sentences.unreached_sentence(e) if e.unreached else e.sentence
    return f"{v} was {group.reason}, so it was left out {_at(cursor, group.node)}. {why}"


def _explain_earlier(timeline: Timeline, node: int) -> Explanation:
    here = timeline.cursor.save()
    try:
        timeline.seek(node)
        return explain(timeline.cursor)
    finally:
        timeline.cursor.restore(here)
