"""Questions on a set S: misses, rooms and candidates."""

from collections.abc import Sequence

from kplex.explain.custom_node import bounds_for
from kplex.explain.node_facts import Vertex, Vertices
from kplex.graph import Graph
from kplex.kplex_check import missed_in, missing_too_many
from kplex.text import braced, listed, named
from kplex_explorer.teaching.questions.question import (
    NEIGHBOURS,
    Question,
    marking,
    typing,
    yes_or_no,
)

_ITSELF = "You counted the vertex itself. It misses only others."
_K = "That allows k misses. The limit is k − 1."


def is_kplex(graph: Graph, k: int, S: Vertices) -> Question:
    worst = max(S, key=lambda v: len(missed_in(graph, v, S)))
    missed = missed_in(graph, worst, S)
    count = len(missed)
    who = f"{named(worst)} misses the most: {listed(missed)}" if missed else "Nobody misses anybody"
    slips = {k: _K, k - 1: "Exactly k − 1 misses are allowed, and no vertex misses itself."}
    return yes_or_no(
        f"Is {braced(S, 8)} a {k}-plex?",
        ("yes", "no"),
        not missing_too_many(graph, S, k),
        f"{who}, and {count} {'≤' if count < k else '>'} k − 1 = {k - 1}.",
        slips.get(count, "Count each member's misses inside the set only."),
    )


def whom_missed(graph: Graph, vertex: Vertex, among: Sequence[Vertex]) -> Question:
    missed = missed_in(graph, vertex, among)
    slips: list[tuple[Sequence[Vertex], str]] = [
        ([v for v in among if v != vertex and v not in missed], NEIGHBOURS)
    ]
    if vertex in among:
        slips.append(((*missed, vertex), _ITSELF))
    name = named(vertex)
    why = f"has no edge to {listed(missed, 12)}" if missed else "has an edge to each of them"
    return marking(f"Mark each vertex that {name} misses.", among, missed, f"{name} {why}.", slips)


def room_of(graph: Graph, k: int, S: Vertices, member: Vertex) -> Question:
    room, missed = bounds_for(graph, S, k).room(member), missed_in(graph, member, S)
    delta, everywhere = len(missed), len(missed_in(graph, member, graph.labels))
    return typing(
        f"What is the room of {named(member)}: how many more may it miss? k = {k}.",
        room,
        f"In S, {named(member)} misses {listed(missed) or 'nobody'}, so δ = {delta} and "
        f"room = k − 1 − δ = {k} − 1 − {delta} = {room}.",
        [
            (room + 1, _K),
            (room - 1, _ITSELF),
            (delta, "That is δ, the misses that it has already."),
            (k - 1, "You forgot the misses that it has already."),
            (k - len(S) + delta, "You counted its neighbours instead of its misses."),
            (k - 1 - everywhere, "Only misses inside S use up room."),
        ],
    )


def saturated(graph: Graph, k: int, S: Vertices) -> Question:
    room = bounds_for(graph, S, k).room
    return marking(
        f"Mark each saturated member: those with no room left. k = {k}.",
        S,
        [u for u in S if not room(u)],
        f"room = {k - 1} − δ: {', '.join(f'{named(u)} {room(u)}' for u in S)}.",
        [
            ([u for u in S if room(u)], "You marked those that still have room."),
            ([u for u in S if room(u) <= 1], _ITSELF),
            ([], _K),
        ],
    )


def non_candidates(graph: Graph, k: int, S: Vertices) -> Question:
    working, others = bounds_for(graph, S, k), [v for v in graph.labels if v not in S]
    missed = {v: missed_in(graph, v, S) for v in others}
    full = [u for u in S if not working.room(u)]
    barred = {v for v in others if set(full) & set(missed[v])}
    out = [v for v in others if v not in working.C]

    def missing(least: int) -> set[Vertex]:
        return {v for v in others if len(missed[v]) >= least}

    reasons = []
    if lossy := [v for v in out if v in missing(k)]:
        reasons.append(f"More than k − 1 = {k - 1} misses in S: {listed(lossy)}.")
    if rest := [v for v in out if v not in lossy]:
        owners = [u for u in full if any(u in missed[v] for v in rest)]
        reasons.append(f"Missed by {listed(owners)}, with no room left: {listed(rest)}.")
    return marking(
        f"Strike out each vertex that cannot join S. k = {k}.",
        others,
        out,
        " ".join([*reasons, f"C = {braced([v for v in others if v not in out], 10)}."]),
        [
            (working.C, "You marked the candidates. Mark those that cannot join."),
            (missing(k), "A saturated member has no room, so whoever it misses is out."),
            (missing(k + 1) | barred, _K),
            (missing(k - 1) | barred, "A candidate may miss exactly k − 1 members."),
            (missing(1), "One miss does not bar a vertex, unless that member has no room."),
        ],
    )
