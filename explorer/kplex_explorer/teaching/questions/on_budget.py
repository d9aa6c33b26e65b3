"""Questions on lb: whether a bound prunes, how the budget β is spent, and what is left for B."""

from dataclasses import replace
from typing import TYPE_CHECKING

from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import Vertices
from kplex.options import Options
from kplex.text import braced, counted, named
from kplex_explorer.teaching.questions.question import Question, marking, typing, yes_or_no

if TYPE_CHECKING:
    from kplex.graph import Graph

_VERDICTS = "yes, pruned", "no, it branches"
_TIE = "You used < instead of ≤. A tie cannot beat lb, so it prunes."
_OVERSPENT = "That spends more than β."


def node_of(graph: "Graph", k: int, S: Vertices, lb: int) -> Explanation:
    """Explains S as if a search had met it as a node, with this lb and DisePUB as its bound."""
    from kplex.explain.custom_node import bounds_for, budgeted_partitions

    budgeted = budgeted_partitions(graph, S, k, lb)
    run = budgeted["dise"]
    return Explanation(
        **vars(bounds_for(graph, S, k)),
        node=1,
        parent=0,
        lb=lb,
        options=Options(k, rules="paper"),
        vertex=S[-1] if S else None,
        joined=True,
        verdict="branched" if run.rest else "pruned",
        reason="branched" if run.rest else "bound",
        parts=run.parts,
        singles=run.singles,
        B=run.rest,
        budgeted=budgeted,
    )


def prunes(ub: int, lb: int) -> Question:
    why = "≤ lb {}: nothing here can beat lb" if ub <= lb else "> lb {}: a better one may be here"
    return yes_or_no(
        f"A node has ub = {ub}, and lb = {lb}. Is it pruned?",
        _VERDICTS,
        ub <= lb,
        f"ub {ub} {why.format(lb)}.",
        _TIE if ub == lb else "That is the wrong way round: a small ub prunes.",
    )


def beta_of(e: Explanation) -> Question:
    return typing(
        f"lb = {e.lb}. What is the budget β: how many may join S without beating lb?",
        e.beta,
        f"β = lb − |S| = {e.lb} − {len(e.S)} = {e.beta}.",
        [
            (e.lb, "You forgot |S|."),
            (e.beta + 1, "That many would beat lb."),
            (e.beta - 1, "You used < instead of ≤. Reaching lb does not beat it."),
        ],
    )


def singles_bought(e: Explanation) -> Question:
    """Asks how many singles the rest of β buys, once the picks are in view."""
    spent, covered, singles = _spending(e)
    return typing(
        f"β = {e.beta}, and the picks are made. How many singles does the rest of β buy?",
        singles,
        f"The picks cost {spent}, which leaves {e.beta} − {spent} = {e.beta - spent}. A single "
        f"costs 1, and {counted(len(e.C) - covered, 'candidate is', 'candidates are')} in no pick.",
        [
            (e.beta, "You forgot to pay for the picks."),
            (e.beta - covered, "You paid the parts' sizes instead of their costs."),
            (e.beta - spent, "There are not that many left to buy."),
            *((more, _OVERSPENT) for more in range(e.beta - spent + 1, len(e.C) + 1)),
        ],
    )


def branching_set(e: Explanation) -> Question:
    """Asks for B, once the picks are in view. Any choice of singles is accepted."""
    (spent, _, singles), among = _spending(e), sorted(e.C, key=named)
    picked = {v for part in e.parts for v in part.members}
    left = [v for v in among if v not in picked]
    took = f"The solver's B is {braced(sorted(e.B, key=named))}." if e.B else "B is empty: pruned."
    question = marking(
        f"β = {e.beta}. Spend what the picks leave of it on any singles, and mark B.",
        among,
        left if e.uncovered else (),
        f"In no pick: {braced(left, 8)}. β − costs = {e.beta} − {spent} buys "
        f"{counted(singles, 'single')}, and {e.uncovered} must go to B. "
        f"{'' if e.pivot else took}".rstrip(),
        [(left, "You forgot the singles: what is left of β buys one each.")],
    )
    # A set of the wrong size has its cause in the sums, whichever vertices it holds.
    return replace(
        question,
        any_of=e.uncovered,
        too_few=_OVERSPENT,
        too_many="Some of β is left unspent.",
    )


def is_pruned(e: Explanation) -> Question:
    spent, covered, singles = _spending(e)
    is_yes = e.verdict == "pruned"
    if is_yes:
        slip = _TIE if spent + singles == e.beta else "A part counts its cost, not its size."
    else:
        slip = _OVERSPENT
    return yes_or_no(
        f"Is this node pruned? lb = {e.lb}, |S| = {len(e.S)} and |C| = {len(e.C)}.",
        _VERDICTS,
        is_yes,
        f"Of β = {e.beta}, the parts take {spent} and cover {covered}; the rest buys "
        f"{counted(singles, 'single')}. That leaves {len(e.C)} − {covered} − "
        f"{singles} = {e.uncovered}. So it {'is pruned' if is_yes else 'branches'}.",
        slip,
    )


def _spending(e: Explanation) -> tuple[int, int, int]:
    """What the parts cost, how many candidates they cover, and how many singles are bought."""
    covered = sum(len(part.members) for part in e.parts)
    # Not `e.singles`: the binary rule only counts them, and never names them.
    return sum(part.cost for part in e.parts), covered, len(e.C) - covered - e.uncovered
