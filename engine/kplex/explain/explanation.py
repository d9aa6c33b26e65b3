"""`Explanation`, the account of one node of the search, and its layout as sections of text."""

from dataclasses import dataclass
from itertools import groupby

from kplex.drawing import window_module
from kplex.explain import sentences
from kplex.explain.node_facts import NodeFacts
from kplex.options import BOUNDS
from kplex.rules import RULES
from kplex.text import braced, counted, listed, named

Section = tuple[str, list[str]]

_MOST_NAMES, _MOST_DROPS_A_RULE = 16, 8


@dataclass(frozen=True, repr=False)
class Explanation(NodeFacts):
    """What happened at one node of the search, and why. Printing it gives the whole account.

    A node tries to extend the k-plex S with candidates from C, to beat the best size so far, lb. It
    filters C, and splits it into parts of which only a few vertices can join. If the budget β = lb
    − |S| pays for all of C, the node is pruned. Otherwise it branches on the rest, B. To "miss" a
    vertex is not to be adjacent to it. Algorithm numbers are those of the paper that `max_kplex`
    cites.

    Attributes
    ----------
    node
        The node's number, in visiting order. The root is 0.
    parent
        The parent's number, or None at the root.
    options
        The `Options` of the search.
    k
        Each member may miss at most k − 1 of the others.
    lb
        The size of the best k-plex when the node was entered.
    vertex
        The vertex that joined S or left C on the way here. None at the root.
    joined
        Whether `vertex` joined S, rather than left C.
    S
        The members so far, in the order in which they joined.
    delta
        For each member, in the order of S, how many other members it misses (δ).
    C
        The candidates that are left after filtering.
    drops
        A `DroppedCandidate` for each one that a rule filtered out, in order.
    unreached
        At a child of the root, how many more were too far away to be looked at.
    overlapped
        For each member, the candidates that it misses: its π in the overlapped partition Π′.
    partitions
        For "dise", "pub" and "col", the `Partition` that gives that bound. The root has no "col".
    budgeted
        For each bound, the `Partition` that Algorithm 5 makes within the budget.
    parts
        Each `Part` that the search itself picked within the budget, in order.
    singles
        The candidates in no part that the rest of the budget paid for, at 1 each.
    B
        The candidates to branch on. Empty unless the node branched.
    verdict
        "pruned", "branched", "improved" or "listed".
    reason
        For a prune, "bound", "no candidates", "degree", "reach", "pool", "lost required" or "not
        maximal". For a branch, "branched", "required" or "large enough". Otherwise the verdict.
    ruling
        A `RulePrune` if a rule pruned the node, rather than the bound; otherwise None.
    ball
        A `ReachTest` if the reach rule ran here; otherwise None.
    weak_member
        The member that failed the degree rule, and its degree; or None.
    pivot
        With the binary rule, the bound if B's one vertex joins, and whether that vertex was in no
        part; or None.
    pivot_is_weakest
        Whether that vertex was chosen for its low degree, and not by the bound.
    reduced_edges
        The pairs that count as non-adjacent here only because Algorithm 2 removed their edge.
    solution
        The first solution at the root, the new one wherever lb rises, or the one listed; otherwise
        empty.
    local_round
        The round of the local search that found `solution`, if it did; otherwise None.
    reduction
        The `ReductionLevel` at the root, or the one that a rise of lb here led to; otherwise None.
    extender
        In a listing, an excluded vertex that could join any k-plex of this node, and how many of S
        ∪ C it misses; or None.
    loosest
        Where a listing branches, the vertex that misses the most of S ∪ C, and how many; or None.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> node = kplex.Search(nx.karate_club_graph(), k=4).explain(1)
    >>> node.S, node.lb, node.ub["dise"], node.verdict
    ((8,), 6, 6, 'pruned')
    """

    @property
    def sentence(self) -> str:
        """The verdict and its cause, with the node's numbers."""
        return sentences.verdict_sentence(self)

    @property
    def scope(self) -> str:
        """Which k-plexes this node covers. Its verdict says nothing about the others."""
        return sentences.scope_sentence(self)

    def __str__(self) -> str:
        return "\n".join(
            line for title, lines in report(self) for line in (title, *(f"  {x}" for x in lines))
        )

    def __repr__(self) -> str:
        return str(self)  # so that the prompt shows the whole account

    def _repr_html_(self) -> str:
        return str(window_module("notebook").explanation_html(self))


def report(e: NodeFacts) -> list[Section]:
    """A node's whole account, as titled sections of plain lines. Empty sections are left out."""
    heading = [
        sentences.verdict_sentence(e),
        f"S = {braced(e.S, 80)}",
        f"C = {braced(e.C, _MOST_NAMES)}",
        sentences.scope_sentence(e),
    ]
    local = [sentences.local_sentence(e), sentences.resume_sentence(e)] if e.local_round else []
    sections = [
        (f"Node {e.node:,} · lb {e.lb} · {e.options}", heading),
        ("The three bounds here", _bounds(e)),
        ("The bound that the search used", _rule_bound(e)),
        ("Filtered from C", _filters(e)),
        ("Overlapped partition Π′", _overlapped(e)),
        (f"Picks against the budget β = lb − |S| = {e.lb} − {len(e.S)} = {e.beta}", _picks(e)),
        ("Edges that Algorithm 2 removed, so their ends count as non-adjacent", _reduced(e)),
        ("Local search", local),
        ("Reduction", _reduction(e)),
    ]
    return [section for section in sections if section[1]]


def _bounds(e: NodeFacts) -> list[str]:
    lines = []
    for bound, run in e.budgeted.items() if e.beta >= 0 and e.C else ():
        outcome = f"leaves {counted(len(run.rest), 'branch', 'branches')}" if run.rest else "prunes"
        lines.append(f"{BOUNDS[bound].title:<7} {outcome}; ub = {e.sum_of(bound)}")
    return lines


def _rule_bound(e: NodeFacts) -> list[str]:
    if not any(part.rule for part in e.parts):
        return []
    costs = sum(part.cost for part in e.parts)
    rest = len(e.C) - sum(len(part.members) for part in e.parts)
    return [
        f"{sentences.bound_title(e, e.parts)}: |S| + costs + the rest = "
        f"{len(e.S)} + {costs} + {rest} = {len(e.S) + costs + rest}"
    ]


def _filters(e: NodeFacts) -> list[str]:
    lines = [sentences.unreached_sentence(e)] if e.unreached else []
    for rule, group in groupby(e.drops, lambda drop: drop.rule):
        drops, title = list(group), RULES[rule].title
        lines += [f"{title}: {drop}" for drop in drops[:_MOST_DROPS_A_RULE]]
        if rest := [drop.vertex for drop in drops[_MOST_DROPS_A_RULE:]]:
            lines.append(f"{title}: also {listed(rest, 12)}")
    return lines


def _overlapped(e: NodeFacts) -> list[str]:
    if not (e.S and e.C) or e.options.uses("colouring"):
        return []
    return [
        f"π0 = {braced(e.pi0, _MOST_NAMES)}",
        *(
            f"{part.name} = {braced(part.members, _MOST_NAMES)}  δ {delta}, "
            f"room {e.k - 1 - delta}, cost {part.cost}, dise {part.dise:.3g}"
            for part, delta in zip(e.parts_after(()), e.delta, strict=True)
            if part.members
        ),
    ]


def _picks(e: NodeFacts) -> list[str]:
    if e.reason not in ("bound", "branched") or not e.C:
        return []
    lines = [sentences.paid_pick_sentence(e, number + 1) for number in range(len(e.parts))]
    if e.singles:
        lines.append(sentences.singles_sentence(e))
    if e.B:
        lines.append(sentences.branch_sentence(e))
    lines.append(f"B = {braced(e.B, _MOST_NAMES)}")
    return lines


def _reduced(e: NodeFacts) -> list[str]:
    pairs = sorted("–".join(sorted(map(named, pair))) for pair in e.reduced_edges)
    return [listed(pairs, _MOST_NAMES, str)] if pairs else []


def _reduction(e: NodeFacts) -> list[str]:
    rounds = e.reduction.rounds if e.reduction else ()
    lines = [sentences.round_sentence(done, e.k) for done in rounds[:_MOST_NAMES]]
    if len(rounds) > _MOST_NAMES:
        lines.append(f"… and {counted(len(rounds) - _MOST_NAMES, 'more round')}.")
    return lines
