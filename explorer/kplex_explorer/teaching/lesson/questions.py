"""The questions that only the lesson asks. The shared ones are in `teaching.questions`."""

from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import BoundWorking, Part, Vertex, Vertices
from kplex.text import braced, listed, named
from kplex_explorer.inputs.example import ExampleQuestion
from kplex_explorer.teaching.questions import on_parts
from kplex_explorer.teaching.questions.question import Question, choosing, marking, typing
from kplex_explorer.teaching.vertex_standing import VertexStanding


def from_example(question: ExampleQuestion) -> Question:
    """A question that is written in an example file."""
    why = question.why or f"The answer is: {question.choices[question.right]}"
    return choosing(question.text, question.choices, [question.right], why)


def violators(standing: VertexStanding) -> Question:
    k, counts = standing.k, {v: len(standing.missed[v]) for v in standing.S}
    return marking(
        f"Mark each vertex of S that misses too many for a {k}-plex.",
        standing.S,
        standing.violators,
        f"Each may miss k − 1 = {k - 1}. Too many: {listed(standing.violators)}.",
        [
            ([v for v in counts if counts[v] >= k - 1], "Exactly k − 1 misses are allowed."),
            ([v for v in counts if counts[v] > k], "That allows k misses. The limit is k − 1."),
        ],
    )


def lb_to_prune(working: BoundWorking) -> Question:
    size, ub = len(working.S), len(working.S) + len(working.C)
    return typing(
        "With ub = |S| + |C|, what is the smallest lb that prunes this S?",
        ub,
        f"ub = {size} + {ub - size} = {ub}, and we prune if ub ≤ lb.",
        [(ub + 1, "A tie cannot beat lb, so it prunes too."), (ub - size, "You forgot |S|.")],
    )


def col(working: BoundWorking) -> Question:
    ub, size = working.ub["col"], len(working.S)
    return typing(
        f"Find each group's cost. What is COL? Here |S| = {size}.",
        ub,
        f"COL = {working.sum_of('col')}.",
        [
            (ub - size, "You forgot |S|."),
            (size + len(working.C), "You added the sizes. At most k of a group can join."),
        ],
    )


def pick(
    working: BoundWorking, done: tuple[Part, ...], part: Part, left: int | None = None
) -> Question:
    """Asks for the next pick or, where there is no choice to make, for its cost."""
    return on_parts.which_part(working, done, part, left) or on_parts.cost_of(working, part)


def tie(working: BoundWorking) -> Question:
    """Asks which parts tie for the largest dise."""
    rated = [part for part in working.parts_after(()) if part.members]
    best = max(part.dise for part in rated)
    tied = [part.owner for part in rated if part.dise == best]
    why = ", ".join(f"{p.name} {len(p.members)}/{p.cost}" for p in rated)
    return marking("Mark each member whose part has the largest dise.", working.S, tied, f"{why}.")


def name_B(e: Explanation) -> Question:
    among, picked = sorted(e.C, key=named), {v for part in e.parts for v in part.members}
    return marking(
        "Mark each vertex of B.",
        among,
        e.B,
        f"In no pick, and not bought as a single: B = {braced(e.B)}.",
        [
            ([v for v in among if v not in picked], "A single is paid for too."),
            ([v for v in among if v not in e.B], "You marked those that are paid for."),
        ],
    )


def size_of_B(e: Explanation) -> Question:
    costs = " + ".join(str(part.cost) for part in e.parts)
    covered = sum(len(part.members) for part in e.parts)
    return typing(
        "How many vertices are left for B?",
        len(e.B),
        f"β = {e.beta}. The picks cost {costs} and cover {covered}. With {len(e.singles)} for "
        f"singles, {len(e.C)} − {covered} − {len(e.singles)} = {len(e.B)} are left.",
        [(0, "That spends more than β."), (len(e.C) - covered, "You forgot the singles.")],
    )


def which_branch(B: Vertices) -> Question:
    first, last = named(B[0]), named(B[-1])
    return choosing(
        f"Which branch looks at the k-plexes that hold S, {first} and {last}?",
        [f"that of {first}", f"that of {last}", "both", "neither"],
        [1],
        f"{last} comes after {first} in B. So {first}'s branch leaves {last} out, while {last}'s "
        f"is still offered {first}.",
        [(2, "That would do the work twice."), (3, "Then a solution could be lost.")],
    )


def still_possible(vertex: Vertex, later: Vertices) -> Question:
    """Asks whether the vertex of a pruned branch can still be in a better k-plex."""
    v = named(vertex)
    return choosing(
        f"S = {{{v}}} is pruned. Can {v} still be in a k-plex that beats lb?",
        ["yes", "no"],
        [0],
        f"Sets with {v} and any of {listed(later, 8)} belong to later branches.",
        [(1, "Pruning speaks only for this node's S and C.")],
    )
