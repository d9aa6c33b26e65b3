"""A node's whole account as titled sections of plain lines, for any kind of output.

What happened at one node of the search.
"""

from dataclasses import dataclass
from itertools import groupby

from kplex.drawing import surface
from kplex.explain import sentences
from kplex.explain.node_facts import NodeFacts
from kplex.explain.sentences import scope_sentence, verdict_sentence
from kplex.options import BOUNDS
from kplex.rules import RULES
from kplex.text import braced, counted, listed, named

Section = tuple[str, list[str]]

_MOST_NAMES, _MOST_DROPS_A_RULE = 16, 8


def report(e: NodeFacts) -> list[Section]:
    heading = [
        sentences.verdict_sentence(e),
        f"S = {braced(e.S, 80)}",
        f"C = {braced(e.C, _MOST_NAMES)}",
        sentences.scope_sentence(e),
    ]
    sections = [
        (f"Node {e.node:,} · lb {e.lb} · {e.options}", heading),
        ("The three bounds here", bound_lines(e)),
        ("Filtered from C", _filters(e)),
        ("Overlapped partition Π′", _overlapped(e)),
        (f"Picks against the budget β = lb − |S| = {e.lb} − {len(e.S)} = {e.beta}", _picks(e)),
        ("Edges that Algorithm 2 removed, so their ends count as non-adjacent", _reduced(e)),
        ("Local search", _local_search(e)),
        ("Reduction", _reduction(e)),
    ]
    return [section for section in sections if section[1]]


def _local_search(e: NodeFacts) -> list[str]:
    return [sentences.local_sentence(e), sentences.resume_sentence(e)] if e.local_round else []


def _reduction(e: NodeFacts) -> list[str]:
    rounds = e.reduction.rounds if e.reduction else ()
    lines = [sentences.round_sentence(done, e.k) for done in rounds[:_MOST_NAMES]]
    if len(rounds) > _MOST_NAMES:
        lines.append(f"… and {counted(len(rounds) - _MOST_NAMES, 'more round')}.")
    return lines


def _filters(e: NodeFacts) -> list[str]:
    lines = [sentences.unreached_sentence(e)] if e.unreached else []
    for rule, group in groupby(e.drops, lambda drop: drop.rule):
        drops, title = list(group), RULES[rule].title
        lines += [f"{title}: {drop}" for drop in drops[:_MOST_DROPS_A_RULE]]
        if rest := [drop.vertex for drop in drops[_MOST_DROPS_A_RULE:]]:
            lines.append(f"{title}: also {listed(rest, 12)}")
    return lines


def _overlapped(e: NodeFacts) -> list[str]:
    if not (e.S and e.C):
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


def bound_lines(e: NodeFacts) -> list[str]:
    if e.beta < 0 or not e.C:
        return []
    return [
        f"{BOUNDS[bound].title:<7} {_outcome(e, bound)}; ub = {e.sum_of(bound)}"
        for bound in e.budgeted
    ]


def _outcome(e: NodeFacts, bound: str) -> str:
    """What Algorithm 5 does with that bound here."""
    B = e.budgeted[bound].rest
    return f"leaves {counted(len(B), 'branch', 'branches')}" if B else "prunes"


def _reduced(e: NodeFacts) -> list[str]:
    pairs = sorted("–".join(sorted(map(named, pair))) for pair in e.reduced_edges)
    return [listed(pairs, _MOST_NAMES, str)] if pairs else []


@dataclass(frozen=True, repr=False)
class Explanation(NodeFacts):
    """A `NodeFacts` with its words. Printing it tells the story; the fields hold the numbers."""

    @property
    def sentence(self) -> str:
        """The verdict and its cause, with the node's numbers."""
        return verdict_sentence(self)

    @property
    def scope(self) -> str:
        """Which k-plexes this node answers for. Its verdict says nothing about the others."""
        return scope_sentence(self)

    def __str__(self) -> str:
        return "\n".join(
            line for title, lines in report(self) for line in (title, *(f"  {x}" for x in lines))
        )

    def __repr__(self) -> str:
        return str(self)  # so that the prompt shows the whole account

    def _repr_html_(self) -> str:
        return str(surface("notebook").explanation_html(self))
