"""The sentences for a node: what a teacher would say at each moment, with its real numbers."""

from collections import Counter
from collections.abc import Sequence

from kplex.explaining.visit import Visit
from kplex.explaining.working import Drop, Part, Vertices, Working
from kplex.levels import Round
from kplex.options import BOUNDS
from kplex.rules import RULES
from kplex.text import braced, counted, listed, named


def vertices(count: int) -> str:
    return counted(count, "vertex", "vertices")


def start_sentence(e: Visit) -> str:
    source = (
        "the warm-start rule, which peels many neighbourhoods, finds"
        if e.options.uses("warm-start")
        else "peeling off vertices of least degree ends in"
    )
    return (
        f"First, {source} a {e.k}-plex of {e.lb}: {braced(e.solution)}. "
        f"So lb = {e.lb}, and only a larger one matters from here on."
    )


def round_sentence(done: Round, k: int) -> str:
    clauses = []
    if done.vertices_by_degree:
        clauses.append(
            f"Property 1 removes {vertices(done.vertices_by_degree)} of degree ≤ lb − k = "
            f"{done.lb - k}, and with that {counted(done.edges_with_vertices, 'edge')}."
        )
    if done.edges_by_cone:
        clauses.append(
            f"Property 2 removes {counted(done.edges_by_cone, 'edge')} with at most "
            f"lb − 2k = {done.lb - 2 * k} common neighbours."
        )
    left = f"{vertices(done.vertices)} and {counted(done.edges, 'edge')}"
    return f"{' '.join(clauses)} That leaves {left}."


def enter_sentence(e: Visit) -> str:
    if e.vertex is None:
        return f"The search begins with S empty, and {vertices(len(e.C))} left as candidates."
    v, arrived = named(e.vertex), len(e.C) + len(e.drops) + e.unreached
    candidates = counted(arrived, "candidate")
    if not e.joined:
        return f"The branch with {v} is done, so {v} leaves C. S stays, with {candidates}."
    if len(e.S) == 1:
        return f"{v} starts a new S, with the {candidates} inside it in the degeneracy order."
    return f"{v} joins, so S = {braced(e.S)}, with {candidates}."


def drops_sentence(drops: Sequence[Drop]) -> str:
    """For drops by one rule, or by the two filters of Algorithm 4, line 1."""
    if len(drops) <= 2:
        return f"Out of C: {'; '.join(map(str, drops))}."
    return f"{listed([drop.vertex for drop in drops], 4)} leave C. For one, {drops[0]}."


def unreached_sentence(e: Visit) -> str:
    v, dropped = named(e.vertex), counted(e.unreached, "candidate")
    if e.ball:
        return (
            f"Reach rule: a better solution's component around {v} lies within "
            f"{counted(e.ball.radius, 'hop')}. Of the {vertices(e.ball.size)} there, "
            f"{e.ball.kept:,} can keep {counted(e.lb + 1 - e.k, 'neighbour')}. "
            f"That drops {dropped}, none of which could form a separate component beside it."
        )
    return (
        f"Property 2 drops {dropped} with no neighbour in common with {v}: "
        f"0 + 2k − 2 = {2 * e.k - 2} ≤ lb {e.lb}."
    )


def overlap_sentence(e: Visit) -> str:
    budget = f"The budget is β = lb {e.lb} − |S| {len(e.S)} = {e.beta}."
    if opening := BOUNDS[e.options.bound].opening:
        return f"{opening.format(k=e.k)} {budget}"
    marks = Counter(v for members in e.overlapped.values() for v in members)
    shared = [v for v, count in marks.items() if count > 1]
    overlap = f"{listed(shared, 4)} {'is' if len(shared) == 1 else 'are'} in more than one"
    return (
        "Each member's π holds the candidates not adjacent to it"
        f"{'; ' + overlap if shared else ''}. {budget}"
    )


def pick_sentence(working: Working, part: Part, bound: str) -> str:
    size, members = len(part.members), braced(part.members, 4)
    if part.owner is None:
        return f"No two of {members} are adjacent, so at most {part.cost} can join."
    owner, room = named(part.owner), working.room(part.owner)
    limit = (
        f"{owner} can miss only {room} more, so at most {room} of {members} can join"
        if size > room
        else f"{owner} has room to miss {members}, so this part saves nothing"
    )
    why = BOUNDS[bound].choice.format(part=part.name, size=size, cost=part.cost, dise=part.dise)
    return f"{limit}. {why}"


def singles_sentence(e: Visit) -> str:
    spare = e.beta - sum(part.cost for part in e.parts)
    return (
        f"The budget still has {spare}. At 1 each, it covers {listed(e.singles, 5)}, "
        "taken innermost first."
    )


def verdict_sentence(e: Visit) -> str:
    size = len(e.S)
    if e.verdict == "improved":
        return f"Improved: S is a {e.k}-plex of {size}, which beats lb {e.lb}."
    if e.ruling:
        return f"Pruned by the {RULES[e.ruling.rule].title}: {e.ruling}."
    if e.verdict == "pruned" and not e.C:
        if e.node == 0:
            return f"Pruned: the reduction left nothing that could beat lb {e.lb}."
        return f"Pruned: no candidate is left, and |S| {size} ≤ lb {e.lb}."
    if e.verdict == "pruned":
        can_join = sum(part.cost for part in e.parts) + len(e.singles)
        if can_join == len(e.C):
            return f"Pruned: even with all of C, |S| {size} + |C| {can_join} ≤ lb {e.lb}."
        owners = [part.owner for part in e.parts if len(part.members) > part.cost]
        cause = "independent sets" if owners[0] is None else f"the room of {listed(owners, 3)}"
        return (
            f"Pruned by {BOUNDS[e.options.bound].title}: given {cause}, at most {can_join} of the "
            f"{len(e.C):,} candidates can join, and |S| {size} + {can_join} ≤ lb {e.lb}."
        )
    # Under the binary rule, B is the pivot and not what the budget left.
    which = "" if e.pivot else f", B = {braced(e.B, 4)}"
    return (
        f"Branched: the budget β = {e.beta} covers all but {e.uncovered:,} of the "
        f"{counted(len(e.C), 'candidate')}{which}, so a {e.k}-plex above lb {e.lb} is not "
        "ruled out."
    )


def branch_sentence(e: Visit) -> str:
    first = named(e.B[0])
    if e.pivot:
        ub, among_r = e.pivot
        rivals = "R, the candidates in no part" if among_r else "all candidates"
        return (
            f"Binary rule: with {first} the bound would be {ub}, the lowest among {rivals}. "
            "One branch puts it in S, and the other leaves it out."
        )
    if len(e.B) == 1:
        return f"Any better solution here must use {first}, the one vertex of B. Branch on it."
    return (
        f"Any better solution here must use a vertex of B = {braced(e.B)}. "
        f"Branch on each, from the innermost, {first}, outwards."
    )


def resume_sentence(e: Visit) -> str:
    lb = len(e.S)
    if not e.reduction:
        return f"lb is now {lb}. With inprocessing off, the graph stays and the search goes on."
    nothing = "" if e.reduction.rounds else f"At lb {lb} nothing more can be removed. "
    return (
        f"{nothing}A root vertex can raise lb by only 1, so {named(e.S[0])} is done: "
        "back to the root, and on to the next."
    )


def slack_sentence(working: Working, best: Vertices, proven: bool) -> str:
    """How far each bound is above the largest k-plex between S and S ∪ C."""
    size = f"{len(best)}" if proven else f"at least {len(best)} (time ran out)"
    slack = ", ".join(
        f"{BOUNDS[bound].title} {ub} (+{ub - len(best)})" for bound, ub in working.ub.items()
    )
    return (
        f"Within S ∪ C, the largest {working.k}-plex that contains S has {size}: "
        f"{braced(best, 8)}. The bounds: {slack}."
    )
