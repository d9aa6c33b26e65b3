"""A node cut into steps, each of them one thing that a teacher would say."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from kplex.bounds import BOUNDS
from kplex.explain import sentences as say
from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import DroppedCandidate, Vertices
from kplex.reduce.levels import ReductionRound
from kplex.rules import RULES

# Thousands of rounds, as on a long chain, are shown as the first ones and the last.
_MOST_ROUNDS = 50
_GAINFUL, _INNERMOST = "take only parts with dise above 1", "we take the innermost ones"


@dataclass(frozen=True)
class Step:
    """One step in the explanation of a node: a title, a text and its lines of pseudocode.

    `kind` is start, round, enter, filter, overlap, pick, singles, verdict, branch, local, resume or
    optimal. `algorithm` and `lines` are the paper's; `addition` says what we do there beyond its
    text. `drops` and `picks` say how many of the node's have happened by the end of this step.
    """

    kind: str
    title: str
    text: str
    algorithm: int
    lines: tuple[int, ...]
    addition: str = ""
    drops: int = 0
    picks: int = 0
    round: ReductionRound | None = None


def steps_of(e: Explanation) -> tuple[Step, ...]:
    """A node's steps, in the order in which they happen."""
    steps = [*_opening(e), *_filtering(e)]
    later = [*_bounding(e), *_ending(e), *_local_search(e)]
    return (*steps, *(replace(step, drops=len(e.drops)) for step in later))


def closing_step(e: Explanation, best: Vertices, listed: int = 0) -> Step:
    """The step after the last node, which says what the search has proven."""
    if e.options.is_listing:
        title, text = "Complete", say.listing_complete_sentence(e, listed)
    else:
        title, text = "Optimal", say.optimal_sentence(e, best)
    return Step("optimal", title, text, 4, (15,), drops=len(e.drops), picks=len(e.parts))


def _opening(e: Explanation) -> Iterator[Step]:
    if e.node == 0:
        addition = RULES["warm-start"].addition if e.options.uses("warm-start") else ""
        title = "Fix lb" if e.options.is_listing else "First solution"
        yield Step("start", title, say.start_sentence(e), 3, (1,), addition)
        yield from _rounds(e)
        yield Step("enter", "Enter the root", say.enter_sentence(e), 3, (3,))
    else:
        addition = "" if e.joined else RULES["binary"].addition
        yield Step("enter", "Enter the node", say.enter_sentence(e), 4, (7,), addition)


def _rounds(e: Explanation) -> Iterator[Step]:
    rounds = e.reduction.rounds if e.reduction else ()
    for done in (*rounds[: _MOST_ROUNDS - 1], *rounds[_MOST_ROUNDS - 1 :][-1:]):
        lines = (2,) * bool(done.vertices_by_degree) + (3,) * bool(done.edges_by_cone)
        title = f"Reduce at lb {done.lb}, round {done.number} of {len(rounds)}"
        yield Step("round", title, say.round_sentence(done, e.k), 2, lines, round=done)


def _filter_kind(drop: DroppedCandidate) -> str:
    return "" if drop.rule in ("loss", "saturated") else drop.rule


def _filtering(e: Explanation) -> Iterator[Step]:
    # Only once the peel rule has run is it known who shares a neighbour with the root vertex.
    dropped, unreached_after = 0, sum(drop.rule == "peel" for drop in e.drops)
    groups = [(rule, list(group)) for rule, group in groupby(e.drops, _filter_kind)]
    for rule, drops in [*groups, ("", [])]:
        if e.unreached and dropped == unreached_after:
            addition = RULES["reach" if e.ball else "property 2"].addition
            yield Step("filter", "Filter C", say.unreached_sentence(e), 4, (1,), addition, dropped)
        if drops:
            dropped += len(drops)
            title = f"Filter C: {RULES[rule].title}" if rule else "Filter C"
            addition = max(RULES[drop.rule].addition for drop in drops)  # the loss filter has none
            yield Step("filter", title, say.drops_sentence(drops), 4, (1,), addition, dropped)


def _bounding(e: Explanation) -> Iterator[Step]:
    if e.reason not in ("bound", "branched") or not e.C:
        return
    addition = BOUNDS[e.options.bound].addition or _GAINFUL * bool(e.pivot)
    if e.S and e.options.uses("colouring"):
        addition = RULES["colouring"].addition
        yield Step("overlap", "Colour C", say.overlap_sentence(e), 5, (1,), addition)
    elif e.S:
        yield Step("overlap", "Build Π′", say.overlap_sentence(e), 5, (1, 2, 3, 4, 5, 6))
    lines = (15, 16) if addition else (10, 11, 15, 16)  # an addition replaces the paper's choice
    for number in range(1, len(e.parts) + 1):
        text = say.paid_pick_sentence(e, number)
        if rule := e.parts[number - 1].rule:
            lines, addition = (15, 16), RULES[rule].addition
        yield Step("pick", f"Pick {number}", text, 5, lines, addition, picks=number)
    if e.singles:
        text = say.singles_sentence(e)
        yield Step("singles", "Spend the rest", text, 5, (20,), _INNERMOST, picks=len(e.parts))


def _ending(e: Explanation) -> Iterator[Step]:
    picks = len(e.parts)
    if e.verdict == "improved":
        yield Step("verdict", "Verdict", e.sentence, 4, (8, 9))
        yield from _rounds(e)
        yield Step("resume", "Go on", say.resume_sentence(e), 4, (11,) if e.reduction else (13,))
        return
    addition = RULES[e.ruling.rule].addition if e.ruling else ""
    if e.verdict == "listed" or e.extender:
        addition = "list S ∪ C if it is a k-plex that no excluded vertex extends"
    yield Step("verdict", "Verdict", e.sentence, 4, (4,) if e.C else (2,), addition, picks=picks)
    if e.B:
        addition = RULES["weakest" if e.pivot_is_weakest else "binary"].addition if e.pivot else ""
        yield Step("branch", "Branch", say.branch_sentence(e), 4, (5, 6), addition, picks=picks)


def _local_search(e: Explanation) -> Iterator[Step]:
    if e.local_round:
        addition = RULES["local-search"].addition
        found = Step("local", "Local search", say.local_sentence(e), 4, (8, 9), addition)
        resume = Step("resume", "Go on", say.resume_sentence(e), 4, (11,))
        yield from (replace(step, picks=len(e.parts)) for step in (found, *_rounds(e), resume))
