"""Questions on Properties 1 and 2, each applied once to the graph as it stands."""

from kplex.explain.node_facts import Vertex
from kplex.graph import Graph
from kplex.text import listed, named
from kplex_explorer.teaching.questions.question import Question, marking, yes_or_no

_TIE = "You used < instead of ≤. What can only tie lb goes too."


def weak_vertices(graph: Graph, k: int, lb: int) -> Question:
    """Asks which vertices Property 1 removes."""
    degrees = {v: len(graph.neighbours(graph.index_of(v))) for v in graph.labels}

    def up_to(most: int) -> list[Vertex]:
        return [v for v, degree in degrees.items() if degree <= most]

    weak = up_to(lb - k)
    who = ", ".join(f"{named(v)} has {degrees[v]}" for v in weak) or "no vertex has so few"
    return marking(
        f"k = {k}, lb = {lb}. Mark each vertex whose degree, as it is now, removes it.",
        list(degrees),
        weak,
        f"A vertex goes if degree + k ≤ lb, so with degree {lb - k} or less: {who}.",
        [
            (up_to(lb - k - 1), _TIE),
            (up_to(lb - k + 1), "You added k − 1. With the vertex itself it is k."),
            (up_to(lb), "You forgot to add k."),
            ([v for v in degrees if v not in weak], "You marked those that stay."),
        ],
    )


def weak_edge(graph: Graph, k: int, lb: int, u: Vertex, v: Vertex) -> Question:
    """Asks whether Property 2 removes the edge from `u` to `v`."""
    common = [w for w in graph.labels if graph.has_edge(u, w) and graph.has_edge(v, w)]
    ub = len(common) + 2 * k
    if ub <= lb:
        slip = _TIE if ub == lb else "Count only the neighbours that both ends share."
    else:
        slip = "Add k for each end, so 2k." if ub - k <= lb else "You may have lost a neighbour."
    return yes_or_no(
        f"k = {k}, lb = {lb}. Is the edge {named(u)}–{named(v)} removed?",
        ("yes, it goes", "no, it stays"),
        ub <= lb,
        f"Common neighbours: {listed(common) or 'none'}. "
        f"{len(common)} + 2k = {ub} {'≤' if ub <= lb else '>'} lb {lb}.",
        slip,
    )
