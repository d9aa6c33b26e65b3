"""The sentences that explain a node, one function for each moment, with the node's own numbers."""

from collections import Counter
from collections.abc import Sequence

from kplex.explain.node_facts import BoundWorking, DroppedCandidate, NodeFacts, Part, Vertices
from kplex.options import BOUNDS
from kplex.reduce.levels import ReductionRound
from kplex.rules import RULES
from kplex.text import braced, counted, listed, named, ordinal


def vertices(count: int) -> str:
    """A number of vertices in words, such as "1 vertex"."""
    return counted(count, "vertex", "vertices")


def start_sentence(e: NodeFacts) -> str:
    """Says where the first lb comes from."""
    if e.options.is_listing:
        return (
            f"This search lists every maximal {e.k}-plex of more than "
            f"{vertices(e.lb)}. So lb is {e.lb} and never rises, and the rules "
            "cut only what cannot beat it."
        )
    if e.options.constraints and not e.solution:
        return f"There is no {e.k}-plex {e.options.constraints}, so there is nothing to search."
    source = (
        "the warm-start rule, which peels many neighbourhoods, finds"
        if e.options.uses("warm-start")
        else "peeling off vertices of least degree ends in"
    )
    if e.options.containing:
        source = f"adding the closest vertices to {listed(e.options.containing, 3)} gives"
    return (
        f"First, {source} a {e.k}-plex of {vertices(e.lb)}: {braced(e.solution)}. "
        f"So lb is {e.lb}, and only a larger one matters from here on."
    )


def round_sentence(done: ReductionRound, k: int) -> str:
    """Says what one round of the reduction removes, and what it leaves."""
    clauses = []
    if done.barred:
        clauses.append(f"Who must be in or out rules out {vertices(done.barred)}.")
    if weak := done.vertices_by_degree - done.barred:
        clauses.append(
            f"Property 1 removes {vertices(weak)} with at most "
            f"{counted(done.lb - k, 'neighbour')} (lb − k), and "
            f"{counted(done.edges_with_vertices, 'edge')} with them."
        )
    if done.edges_by_cone:
        clauses.append(
            f"Property 2 removes {counted(done.edges_by_cone, 'edge')} with at most "
            f"{counted(done.lb - 2 * k, 'common neighbour')} (lb − 2k)."
        )
    left = f"{vertices(done.vertices)} and {counted(done.edges, 'edge')}"
    return f"{' '.join(clauses)} That leaves {left}."


def scope_sentence(e: NodeFacts) -> str:
    """Says which k-plexes a node covers."""
    only = f" Only those {e.options.constraints} count." if e.options.constraints else ""
    if not e.S:
        return f"The root covers every {e.k}-plex that the reduction has left.{only}"
    held = named(e.S[0]) if len(e.S) == 1 else "all of S"
    return (
        f"This node covers only the {e.k}-plexes that hold {held} and otherwise only "
        f"vertices of C. Any other with {held} belongs to another branch, or cannot beat "
        f"lb {e.lb}.{only}"
    )


def enter_sentence(e: NodeFacts) -> str:
    """Says how the search came to a node."""
    if e.vertex is None:
        return f"The search begins with S empty, and {vertices(len(e.C))} left as candidates."
    v, arrived = named(e.vertex), len(e.C) + len(e.drops) + e.unreached
    if not e.joined:
        move = f"The branch with {v} is done, so {v} leaves C."
    elif len(e.S) == 1:
        return (
            f"{v} starts a new S. The search takes the vertices in a fixed order, and this node "
            f"covers only the {e.k}-plexes in which {v} comes last. The others belong to "
            "other branches."
        )
    else:
        move = f"{v} joins, so S = {braced(e.S, 5)}."
    return (
        f"{move} This node covers only {e.k}-plexes that hold all of S and otherwise only its "
        f"{counted(arrived, 'candidate')}. The others belong to other branches."
    )


def drops_sentence(drops: Sequence[DroppedCandidate]) -> str:
    """Says why candidates leave C, by one rule or by the two filters of Algorithm 4, line 1."""
    if len(drops) == 1:
        return f"One candidate leaves C: {drops[0]}."
    return f"{listed([drop.vertex for drop in drops], 3)} leave C. For example, {drops[0]}."


def unreached_sentence(e: NodeFacts) -> str:
    """Says why the vertices far from a root vertex are dropped without being looked at."""
    v, dropped = named(e.vertex), counted(e.unreached, "candidate")
    if e.ball:
        return (
            f"The reach rule drops {dropped}. In a better solution, {v}'s component lies within "
            f"{counted(e.ball.radius, 'hop')}, where {e.ball.kept:,} of {vertices(e.ball.size)} "
            f"can keep {counted(e.lb + 1 - e.k, 'neighbour')}. None of those dropped could form "
            "another component."
        )
    return (
        f"Property 2 drops {dropped} too far from {v}. With no neighbour in common, a {e.k}-plex "
        f"with both has at most 2k − 2 = {2 * e.k - 2} vertices, which does not beat lb {e.lb}."
    )


def bound_title(e: NodeFacts, parts: Sequence[Part]) -> str:
    """Names what made the search's `parts`: its bound, or a rule in its place or after it."""
    if e.options.uses("colouring"):
        return RULES["colouring"].title
    has_stars = any(part.rule == "stars" for part in parts)
    return BOUNDS[e.options.bound].title + " + stars" * has_stars


def overlap_sentence(e: NodeFacts) -> str:
    """Introduces the parts and the budget, before the first pick."""
    budget = (
        f"S has {counted(len(e.S), 'member')} and lb is {e.lb}, so the node is pruned if at most "
        f"{e.beta} can join. That is the budget β."
    )
    if e.options.uses("colouring"):
        return (
            "The colouring rule splits C into independent sets, and only one vertex of each can "
            f"join. {budget}"
        )
    if opening := BOUNDS[e.options.bound].opening:
        return f"{opening.format(k=e.k)} {budget}"
    marks = Counter(v for members in e.overlapped.values() for v in members)
    shared = [v for v, count in marks.items() if count > 1]
    overlap = f" {listed(shared, 3)} {'is' if len(shared) == 1 else 'are'} in more than one."
    return f"Each member's π holds the candidates that it misses.{overlap * bool(shared)} {budget}"


def pick_sentence(working: BoundWorking, part: Part, bound: str) -> str:
    """Says what a part costs, and why the bound picks it."""
    size, members = len(part.members), listed(part.members, 4)
    if part.rule == "stars":
        return (
            f"By the star rule, {named(part.members[0])} misses {listed(part.members[1:], 4)}, and "
            f"has room for {part.cost - 1 or 'none'} of them. So at most {_few(part.cost)} of "
            f"these {size} can join."
        )
    if part.rule == "conflicts":
        v = named(part.members[0])
        return (
            f"By the conflict rule, {v} goes free with {counted(part.cost, 'independent set')}: "
            f"{listed(part.members[1:], 4)}. If {v} joins, one set after another is left with a "
            f"single choice, until one has none. So at most {_few(part.cost)} of these {size} "
            "can join."
        )
    if part.owner is None:
        if size == 1:
            return f"{members} is a set by itself, which costs 1."
        return f"No two of {members} are adjacent, so at most {_few(part.cost)} of them can join."
    if size > part.cost:
        room = f"only {_few(part.cost)} of them"
    else:
        room = f"{'it' if size == 1 else 'them all'}, so this part saves nothing"
    why = BOUNDS[bound].choice.format(size=size, cost=part.cost, dise=part.dise)
    return f"{named(part.owner)} misses {members}, and has room for {room}. {why}".rstrip()


def _few(count: int) -> str:
    return "one" if count == 1 else str(count)


def paid_pick_sentence(e: NodeFacts, number: int) -> str:
    """Explains the search's pick of that number, from 1, and what it does to the budget."""
    part, before = e.parts[number - 1], e.beta - sum(part.cost for part in e.parts[: number - 1])
    return (
        f"{ordinal(number)} pick: {pick_sentence(e, part, e.options.bound)} "
        f"The budget falls from {before} to {before - part.cost}."
    )


def singles_sentence(e: NodeFacts) -> str:
    """Says which single candidates the rest of the budget pays for."""
    spare = e.beta - sum(part.cost for part in e.parts)
    return (
        f"The budget has {spare} left. A candidate in no part costs 1, so that pays for "
        f"{listed(e.singles, 5)}{', the innermost' if len(e.singles) < _unpicked(e) else ''}."
    )


def _unpicked(e: NodeFacts) -> int:
    return len(e.C) - sum(len(part.members) for part in e.parts)


def verdict_sentence(e: NodeFacts) -> str:
    """Says what became of a node, and why."""
    if e.verdict == "listed":
        whole = "S and C together are" if e.C else "S is"
        return (
            f"Listed. {whole} a {e.k}-plex of {vertices(len(e.solution))}, "
            f"and no other vertex can join it: {braced(e.solution, 12)}."
        )
    if e.extender:
        x, misses = e.extender
        fit = (
            f"misses only {misses} of S and C, who {'has' if misses == 1 else 'have'} room for it"
            if misses
            else "is adjacent to all of S and C"
        )
        return (
            f"Not maximal. {named(x)}, which is left to other branches, {fit}. "
            f"So it could join any {e.k}-plex of this node."
        )
    if e.reason == "large enough":
        return f"Branched. S already beats lb {e.lb}, so no bound can prune. {_too_loose(e)}"
    if e.verdict == "improved":
        return f"Improved. S is a {e.k}-plex of {vertices(len(e.S))}, which beats lb {e.lb}."
    if e.reason == "required":
        return f"Branched. S still lacks {listed(e.awaited, 3)}, which every solution must hold."
    if e.reason == "lost required":
        lost = listed([v for v in e.awaited if v not in e.C], 3)
        why = "C no longer has" if e.S else "the reduction took"
        return (
            f"Pruned. Every solution must hold {lost}, which {why}. So none beats lb {e.lb} here."
        )
    if e.ruling:
        return f"Pruned by the {RULES[e.ruling.rule].title}: {e.ruling}."
    if not e.S and not e.C:
        return f"Pruned. The reduction left nothing that could beat lb {e.lb}."
    has = f"S has {counted(len(e.S), 'member')}" if e.S else "S is empty"
    if not e.C:
        return f"Pruned. {has} and no candidate is left. That does not beat lb {e.lb}."
    can_join = sum(part.cost for part in e.parts) + _unpicked(e)
    joining = f"{counted(can_join, 'candidate')} can join it, which makes {len(e.S) + can_join:,}"
    if e.verdict == "pruned":
        return f"Pruned. {has} and at most {joining}. That does not beat lb {e.lb}."
    return (
        f"Branched. {has} and, by this count, up to {joining}. "
        f"That is {e.uncovered:,} too many to prune at lb {e.lb}."
    )


def branch_sentence(e: NodeFacts) -> str:
    """Says which candidates a node branches on, and why."""
    if sentence := _listing_branch_sentence(e):
        return sentence
    first = named(e.B[0])
    if e.reason == "required":
        return f"{first} is required, so it joins next. No branch leaves it out."
    if e.pivot_is_weakest:
        return (
            f"Over 72% of C must join to beat lb {e.lb}, so the weakest rule branches on "
            f"{first}, which has few neighbours in S and C. One branch puts it in S, and "
            "the other leaves it out."
        )
    if e.pivot:
        ub, among_r = e.pivot
        rivals = "the candidates in no part" if among_r else "all candidates"
        return (
            f"The binary rule branches on {first}. With it the bound would be {ub}, the lowest "
            f"among {rivals}. One branch puts it in S, and the other leaves it out."
        )
    if len(e.B) == 1:
        return (
            f"The budget pays for every candidate but {first}, so any better solution here must "
            "use it. Branch on it."
        )
    return (
        f"The budget does not pay for B = {braced(e.B, 5)}, so any better solution here must use "
        f"one of them. Branch on each, from the innermost, {first}, outwards."
    )


def _listing_branch_sentence(e: NodeFacts) -> str | None:
    """Says how a listing branches. None if the bound chose the branches."""
    if not e.loosest or e.pivot:
        return None
    if not e.options.uses("binary"):
        return f"Branch on every candidate: B = {braced(e.B, 5)}." if e.beta < 0 else None
    why = ", the candidate with the most misses among those it misses" * (e.loosest[0] in e.S)
    return (
        f"{_too_loose(e)} Branch on {named(e.B[0])}{why}. One branch puts it in S, and the other "
        "leaves it out."
    )


def _too_loose(e: NodeFacts) -> str:
    assert e.loosest
    v, misses = e.loosest
    return f"S and C together are no {e.k}-plex, as {named(v)} misses {misses:,} of them."


def local_sentence(e: NodeFacts) -> str:
    """Says what the local search found after a node."""
    return (
        f"After this node, round {e.local_round} of the local search adds, swaps and drops "
        f"vertices, and finds a {e.k}-plex of {vertices(e.next_lb)}: {braced(e.solution)}. "
        f"So lb rises from {e.lb} to {e.next_lb}."
    )


def resume_sentence(e: NodeFacts) -> str:
    """Says where the search goes on after an improvement."""
    lb = e.next_lb
    if not e.reduction and not e.local_round:
        return f"lb is now {lb}. With inprocessing off, the graph stays and the search goes on."
    is_unchanged = bool(e.reduction and not e.reduction.rounds)
    nothing = f"At lb {lb} nothing more can be removed. " * is_unchanged
    why = "A root vertex can raise lb by only 1"
    if e.local_round:
        why = f"This root vertex could have reached at most {e.lb + 1}"
    return f"{nothing}{why}, so {named(e.S[0])} is done: back to the root, and on to the next."


def slack_sentence(working: BoundWorking, best: Vertices, proven: bool) -> str:
    """Says how far each bound is above the largest k-plex between S and S ∪ C."""
    size = f"{len(best)}" if proven else f"at least {len(best)} (time ran out)"
    slack = ", ".join(
        f"{BOUNDS[bound].title} {ub} (+{ub - len(best)})" for bound, ub in working.ub.items()
    )
    return (
        f"Within S ∪ C, the largest {working.k}-plex that contains S has {size}: "
        f"{braced(best, 8)}. The bounds: {slack}."
    )


def optimal_sentence(e: NodeFacts, best: Vertices) -> str:
    """Says that the search is over, and what it has proven."""
    claim = f"the best {e.options.constraints}" if e.options.constraints else "optimal"
    return (
        f"No branch is left after {counted(e.node + 1, 'node')}, so the {e.k}-plex of "
        f"{vertices(len(best))} is {claim}: {braced(best, 12)}."
    )


def listing_complete_sentence(e: NodeFacts, count: int) -> str:
    """Says that a listing is over, and how many k-plexes it found."""
    found = counted(count, f"maximal {e.k}-plex", f"maximal {e.k}-plexes")
    return (
        f"No branch is left after {counted(e.node + 1, 'node')}, so the list is complete: "
        f"{found} of more than {vertices(e.lb)}."
    )
